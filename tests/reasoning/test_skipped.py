"""What a reader leaves out of a file makes a "no" incomplete."""

import json

import pytest

from lwonto_store import Ontology, OntologyStore, Reasoner
from lwonto_store.files.read import ReadOptions, read_document
from lwonto_store.integration.data import Data

EX = "http://example.org/"
TURTLE = f"""@prefix : <{EX}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . :Cat a owl:Class . :Pet a owl:Class .
"""
BROKEN = TURTLE + ":Cat rdfs:subClassOf ) :Pet .\n"
OBO = "format-version: 1.2\nontology: zoo\n{}\n[Term]\nid: ZOO:1\n{}\n"
EATS = '\n[Typedef]\nid: eats\nexpand_expression_to: "ZOO:3 some ?Y" []'
RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'
SKIPPING = {
    "turtle": BROKEN,
    "n3": TURTLE + "{ ?x a :Cat } => { ?x a :Pet } .",
    "rdfxml": f'<rdf:RDF {RDF}><rdf:Description rdf:about="{EX}Cat" parent="Pet"/></rdf:RDF>',
    "jsonld": json.dumps({"@context": {"is": {"@id": "_:p"}}, "@id": EX + "Cat", "@type": EX + "C", "is": "Pet"}),
    "functional": f"Prefix(:=<{EX}>) Ontology(SubClassOf(:Cat DataSomeValuesFrom(:p :q rdfs:Literal)))",
    "obographs": json.dumps({"graphs": [{"nodes": [{"id": EX + "Cat", "type": "CLASS"}], "edges": [{"sub": "a"}]}]}),
    "obo line": OBO.format("", "is_a ZOO"),
    "obo axioms": OBO.format("owl-axioms: Ontology(SubClassOf(", ""),
    "obo xref macro": OBO.format("treat-xrefs-as-is_a: PET", "xref: PET:1"),
    "obo relation macro": OBO.format("", "relationship: eats ZOO:2\n" + EATS),
}
ONLY_MENDING = {
    "iri": TURTLE + f"<{EX}big cat> a owl:Class .",
    "language": TURTLE + ':Cat rdfs:label "cat"@en_GB .',
    "unused xref macro": OBO.format("treat-xrefs-as-is_a: PET", "xref: FARM:1"),
    "unused relation macro": OBO.format("", EATS),
}


def read(text):
    return Ontology.read(text.encode(), lenient=True)


@pytest.mark.parametrize("case", SKIPPING)
def test_each_reader_counts_what_it_leaves_out_and_warns(case):
    ontology = read(SKIPPING[case])
    assert ontology.report.skipped == 1 and ontology.warnings
    assert "reading skipped or did not expand 1 part" in ontology.report_line()


@pytest.mark.parametrize("case", ONLY_MENDING)
def test_what_is_only_mended_leaves_the_reading_complete(case):
    assert read(ONLY_MENDING[case]).report.complete


@pytest.mark.parametrize("layer", ["lightweight", "individuals", "el", "auto"])
def test_a_no_is_incomplete_with_each_layer_and_question(layer):
    for text, complete in ((TURTLE, True), (BROKEN, False)):
        reasoner = Reasoner(read(text), layer)
        answers = [reasoner.implies(":Cat SubClassOf :Pet"), reasoner.check(), reasoner.classify()]
        assert [answer.to_json()["complete"] for answer in answers] == [complete] * 3


def test_a_skip_in_an_import_counts(tmp_path):
    (tmp_path / "pets.ttl").write_text(BROKEN + ":pets a owl:Ontology .")
    (tmp_path / "zoo.ttl").write_text(TURTLE + ":zoo a owl:Ontology ; owl:imports :pets .")
    assert read_document(tmp_path / "zoo.ttl", ReadOptions(lenient=True, imports=True)).skipped == 1


def test_results_are_no_more_complete_than_their_operands():
    broken, whole = read(BROKEN), read(TURTLE)
    derived = [broken.minimize(), whole.union(broken), broken.project([":Cat"]), broken.minimize(constraints_only=True)]
    as_stated = [whole.merge(broken), broken.select(":Dog SubClassOf :Pet", as_stated=True)]
    read_back = [read(each.serialize()) for each in derived]
    assert [each.report.losses for each in (*derived, *as_stated, *read_back)] == [1] * 10


def test_a_stored_graph_remembers_a_skip_until_a_whole_file_replaces_it(tmp_path):
    def verdict(store):
        return Reasoner(store.get("pets"), "el").implies(":Cat SubClassOf :Pet").verdict

    with OntologyStore(tmp_path) as store:
        store.load(BROKEN.encode(), "pets", lenient=True)
    with OntologyStore(tmp_path) as store:
        assert verdict(store) == "cannot tell"
        store.update(f"INSERT DATA {{ GRAPH lwg:pets {{ <{EX}Dog> a owl:Class }} }}")
        assert verdict(store) == "cannot tell"
        store.load(TURTLE.encode(), "pets")
        assert verdict(store) == "no"
        store.add(read(BROKEN), "pets")
        assert verdict(store) == "cannot tell"


@pytest.mark.parametrize("keyword", ["ADD", "COPY", "MOVE"])
@pytest.mark.parametrize("target", ["new", "whole"])
def test_a_skip_goes_with_the_triples_into_another_graph(keyword, target, tmp_path):
    with OntologyStore(tmp_path) as store:
        store.load(BROKEN.encode(), "pets", lenient=True)
        store.load(TURTLE.encode(), "whole")
        for _ in range(2):
            store.update(f"{keyword} SILENT lwg:pets TO lwg:{target}")
    with OntologyStore(tmp_path) as store:
        assert store.get(target).report.skipped == 1


def test_a_merge_may_miss_a_conflict_in_what_was_skipped_of_a_side():
    theirs, ancestor = read(TURTLE + ":Cat owl:disjointWith :Pet ."), read(TURTLE)
    assert Reasoner(ancestor, "el").conflicts(theirs, ancestor).complete
    assert not Reasoner(read(BROKEN), "el").conflicts(theirs, ancestor).complete


@pytest.mark.parametrize("layer", ["individuals", "el"])
def test_a_skip_in_the_data_counts(layer):
    for facts, complete in ((":tom a :Cat .", True), (":tom a :Cat . :tom a ) :Pet .", False)):
        data = Data.of(read(TURTLE + facts).document())
        assert Reasoner(read(TURTLE), layer, data=data).types(":tom").complete == complete
