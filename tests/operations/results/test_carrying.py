"""What each operation carries beside its constraints, and what it says it left out."""

import random

import pytest

from lwonto_store import Ontology, OntologyStore, Reasoner
from lwonto_store.operations.alignment import Alignment, aligned
from lwonto_store.owl.axioms import Declaration
from lwonto_store.store import excerpts
from tests.fixtures import from_turtle

BIKES = """
<http://example.org/bikes> a owl:Ontology ; owl:versionIRI <http://example.org/bikes/1> ;
    <http://purl.org/dc/terms/license> <http://example.org/free> ; rdfs:label "Bikes" .
:nick a owl:AnnotationProperty . :source a owl:AnnotationProperty .
:partOf a owl:ObjectProperty, owl:TransitiveProperty .
:Wheel rdfs:label "wheel" ; :nick "roundy" ; :source [ rdfs:label "a manual" ] ;
    rdfs:subClassOf :Part, :Item, [ owl:onProperty :partOf ; owl:someValuesFrom :Bike ] .
:Part rdfs:subClassOf :Item . :Bike :nick "cycle" .
[ owl:onProperty :partOf ; owl:someValuesFrom :Wheel ] rdfs:subClassOf :Part .
:w1 a owl:NamedIndividual, :Wheel ; :partOf :b1 ; :nick "front" .
[] a owl:Axiom ; owl:annotatedSource :Wheel ; owl:annotatedProperty :nick ; owl:annotatedTarget "roundy" ;
    :source "p. 1" .
[] a owl:Axiom ; owl:annotatedSource :Wheel ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :Part ;
    :source "p. 2" .
[] a owl:Axiom ; owl:annotatedSource :Wheel ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :Item ;
    :source "p. 3" .
[] a owl:Axiom ; owl:annotatedSource :Wheel ; owl:annotatedProperty rdfs:subClassOf ; :source "p. 4" ;
    owl:annotatedTarget [ owl:onProperty :partOf ; owl:someValuesFrom :Bike ] .
"""
SOME = 'Annotations: :source "p. 4" :Wheel SubClassOf :partOf some :Bike'
NICK = 'Annotations: :source "p. 1" :Wheel :nick "roundy"'
PARENT = 'Annotations: :source "p. 2" :Wheel SubClassOf :Part'
IMPLIED = 'Annotations: :source "p. 3" :Wheel SubClassOf :Item'
GENERAL = ":partOf some :Wheel SubClassOf :Part"
FACTS = {":w1 Type :Wheel", ":w1 :partOf :b1"}


@pytest.fixture(scope="module")
def bikes():
    return from_turtle(BIKES)


def said(ontology):
    """The axioms of its document, as another program would read them."""
    back = Ontology.read(ontology.serialize().encode())
    return {back.text_of(axiom) for axiom in back.axioms if not isinstance(axiom, Declaration)}


def parents(ontology):
    return {line for line in said(ontology) if line.count(" ") == 2 and " SubClassOf " in line}


@pytest.mark.parametrize("operation", [Ontology.minimize, lambda one: one | one, lambda one: one.select([])])
def test_all_is_carried_but_the_annotations_of_an_axiom_that_is_no_longer_stated(bikes, operation):
    result = operation(bikes)
    assert {line for line in said(bikes) ^ said(result) if "_:" not in line} == {IMPLIED}
    assert '"a manual"' in result.serialize() and not result.report.lost_in_sources
    assert str(result.left_out).startswith("left out of the result: the annotations of 1 axiom")


def test_the_closure_states_every_axiom_and_so_leaves_out_nothing(bikes):
    assert IMPLIED in said(bikes.closure()) and not bikes.closure().left_out


def test_a_fragment_has_the_axioms_that_name_only_chosen_terms(bikes):
    fragment = bikes.project([":Wheel", ":Bike", ":partOf"])
    assert {SOME, NICK, ":partOf Transitive", ':Bike :nick "cycle"'} <= said(fragment)
    assert ":Part" not in fragment.serialize() and "w1" not in fragment.serialize()
    assert " min " not in "".join(said(fragment)) and '"a manual"' in fragment.serialize()
    assert (fragment.left_out, fragment.report.lost_in_sources) == ((1, 2, 0), 3)
    assert fragment.constraints == [":Wheel SubClassOf :partOf min 1"]


def test_a_fragment_on_everything_has_lost_nothing(bikes):
    fragment = bikes.project([*bikes.terms, ":w1", ":b1"])
    assert {SOME, PARENT, GENERAL, *FACTS, ':w1 :nick "front"'} <= said(fragment)
    assert not fragment.report.lost_in_sources and len(fragment.report.axioms) == len(bikes.report.axioms)


def test_a_rule_is_carried_with_its_variables():
    ontology = Ontology.from_text(["Rule: :A(?x), :p(?x, ?y) -> :B(?y)", ":C SubClassOf :A"], {"": "http://a/"})
    ontology = ontology.select(":p Domain :A\n:B DisjointWith :C")
    assert [each.kind for each in ontology.project([":A", ":B", ":p"]).report.axioms] == ["Rule"]
    assert not ontology.project([":A", ":p"]).report.axioms


def test_two_axioms_that_share_a_restriction_are_carried_one_by_one():
    ontology = from_turtle(
        "_:r owl:onProperty :p ; owl:someValuesFrom :C ; rdfs:subClassOf :D . :A rdfs:subClassOf _:r ."
    )
    store = OntologyStore()
    store.save(ontology, "g")
    for each in (ontology, store["g"]):
        assert said(each.project([":A", ":p", ":C"])) == {":A SubClassOf :p some :C"}
        assert said(each.project([":D", ":p", ":C"])) == {":p some :C SubClassOf :D"}


def test_an_intersection_has_what_every_operand_states_and_a_difference_only_annotations(bikes):
    other = from_turtle(":Wheel rdfs:subClassOf [ owl:onProperty :partOf ; owl:someValuesFrom :Bike ] . :w1 a :Wheel .")
    assert {SOME, NICK, ":w1 Type :Wheel"} <= said(bikes & other) and ":partOf Transitive" not in said(bikes & other)
    assert NICK in said(bikes - other) and not (bikes - other).report.axioms and (bikes - other).report.lost_in_sources


def test_a_renaming_reaches_all_that_is_carried_also_through_an_alignment(bikes):
    new = "http://example.org/Cycle"
    renamed, _ = aligned([bikes], [Alignment.read(f":Bike,<{new}>".encode())])
    for result in (bikes.rename({":Bike": f"<{new}>"}), renamed[0].minimize()):
        assert ":Bike" not in result.serialize() and len(said(result)) >= len(said(bikes)) - 1
        assert any(new in each.axiom.terms for each in result.report.axioms)


def test_select_and_deprecate_take_any_axiom(bikes):
    texts = [":Bike SubClassOf :has some :Wheel", ":b1 Type :Bike", ':Bike rdfs:label "bike"', ":has Asymmetric"]
    more = bikes.select(texts)
    assert set(texts) <= said(more) and ":Bike SubClassOf :has min 1" in more.constraints
    assert more.implies("'bike' SubClassOf :has some :Wheel")
    fewer = more.deprecate(texts)
    assert said(fewer) == said(bikes.minimize()) and fewer.equivalent(bikes) and not fewer.report.lost_in_sources
    assert fewer.names.labels(fewer.terms) == bikes.names.labels(bikes.terms)
    assert "is not stated" in bikes.deprecate(":Bike SubClassOf :partOf some :Bike").warnings[0]


def test_deprecate_drops_the_axiom_that_a_named_constraint_was_read_from_and_says_so(bikes):
    result = bikes.deprecate(":Wheel SubClassOf :partOf min 1")
    assert "p. 4" not in result.serialize() and GENERAL in said(result)
    assert result.warnings[-1].endswith("dropped with it: :Wheel SubClassOf :partOf some :Bike")


def test_the_triples_state_each_direct_named_parent():
    ontology = from_turtle(
        """:waters rdfs:domain :Pipe . :Pipe owl:equivalentClass :Tube ; rdfs:subClassOf :Item .
        :Hose rdfs:subClassOf :Item, [ owl:onProperty :waters ; owl:minCardinality 1 ] ."""
    )
    expected = {":Hose SubClassOf :Pipe", ":Hose SubClassOf :Tube", ":Pipe SubClassOf :Item", ":Tube SubClassOf :Item"}
    assert parents(ontology.project(ontology.terms)) == parents(ontology | ontology) == expected
    assert parents(ontology.minimize()) == {":Pipe SubClassOf :Item"}


def test_a_plain_property_that_annotates_is_given_no_kind():
    result = from_turtle(":in a rdf:Property ; owl:inverseOf :has . :A a owl:Class ; :in :section .").minimize()
    assert ":in a rdf:Property" in result.serialize() and Ontology.read(result.serialize().encode()).equivalent(result)
    related = from_turtle(":in rdfs:subPropertyOf :near . :A a owl:Class ; :in :section .").minimize()
    assert "ObjectProperty" not in related.serialize() and not related.select([]).report.axioms


def test_a_union_knows_that_facts_of_one_operand_clash_under_another():
    data, schema = from_turtle(":x :p :y ; a :B ."), from_turtle(":p rdfs:domain :A . :A owl:disjointWith :B .")
    assert data.report.complete and schema.report.complete and not (data | schema).report.complete
    assert Reasoner(data | schema, "individuals").consistent().verdict == "no"


def test_a_result_imports_what_its_operands_do_and_a_fragment_counts_that_as_lost():
    one = from_turtle("<a:one> a owl:Ontology ; owl:imports <a:two> . :A a owl:Class .")
    assert Ontology.read(one.minimize().serialize().encode()).report.unread_imports == ("a:two",)
    assert one.project(":A").report.lost_in_sources == 1 and "imports" not in one.project(":A").serialize()
    assert (one | from_turtle("<a:two> a owl:Ontology .")).report.complete


def test_a_long_chain_of_operations_needs_no_deep_recursion(bikes):
    for number in range(350):
        bikes = bikes.minimize() if number % 50 else bikes.select(f":C{number} SubClassOf :Part")
    assert {SOME, ":C0 SubClassOf :Part"} <= said(bikes)


OPERATIONS = [
    Ontology.minimize,
    lambda one: one.project([":Wheel", ":Part", ":partOf", ":w1"]),
    lambda one: one & one,
    lambda one: one.rename({":Bike": ":Cycle"}),
    lambda one: (one | one).project([":Wheel", ":Bike", ":partOf"], keep_header=True),
]


@pytest.mark.parametrize("operation", OPERATIONS)
def test_the_same_triples_give_the_same_bytes_in_any_order_and_from_a_store(bikes, operation, tmp_path, monkeypatch):
    monkeypatch.setattr(excerpts, "LARGE", 0)
    filler = "".join(f':F{number} rdfs:label "{number}" .\n' for number in range(600))
    document = from_turtle(BIKES + filler).document()
    lines = document.ntriples.replace(b"_:", b"_:z").splitlines(keepends=True)
    random.Random(0).shuffle(lines)
    expected = operation(Ontology.from_document(document)).document()
    assert operation(Ontology.from_document(document._replace(ntriples=b"".join(lines)))).document() == expected
    for _ in range(2):  # The second time, the indexes come from the disk.
        with OntologyStore(tmp_path / "store") as store:
            store.save(document, "bikes")
            assert operation(store["bikes"]).document() == expected


def test_a_stored_fragment_reads_few_chunks_and_follows_an_update(bikes, monkeypatch):
    monkeypatch.setattr(excerpts, "LARGE", 0)
    store = OntologyStore()
    store.save(from_turtle(BIKES + "".join(f':F{number} rdfs:label "f" .\n' for number in range(20_000))), "bikes")
    note = "[] a owl:Axiom ; owl:annotatedSource :Bike ; owl:annotatedProperty :nick ; owl:annotatedTarget 'cycle'"
    store.update(f"INSERT DATA {{ GRAPH lwg:bikes {{ {note} ; :source 'p. 5' }} }}", prefixes=bikes.prefixes)
    ontology, content = store["bikes"], store.graph_store.view().find("bikes").content
    read, compressed = [], content.compressed
    monkeypatch.setattr(content, "compressed", lambda ids: read.extend(ids) or compressed(ids))
    assert 'Annotations: :source "p. 5" :Bike :nick "cycle"' in said(ontology.project(":Bike"))
    assert 0 < len(set(read)) < 10 < len(content.ids)
