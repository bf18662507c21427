"""OBO Graphs JSON is read as the axioms that it was written from, and written as ROBOT writes it."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lwonto_store.errors import InputError
from lwonto_store.files.write import format_for, write_document
from lwonto_store.namespaces import OBO_IN_OWL
from lwonto_store.ntriples.document import Document
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.triple_mapping.contents import write_standalone
from tests.files.obo_samples import OBO, said
from tests.files.samples import canonical, read
from tests.random_axioms import DECLARATIONS, axioms

A, B, C, P, Q, ONE, TWO = (f"{OBO}X_{number}" for number in range(1, 8))
META = {
    "definition": {"val": "The first.", "xrefs": ["book:1"]},
    "comments": ["c"],
    "subsets": [OBO + "x#core"],
    "synonyms": [{"pred": "hasExactSynonym", "val": "uno", "synonymType": OBO + "x#ES", "xrefs": ["book:2"]}],
    "xrefs": [{"val": "Y:1"}],
    "basicPropertyValues": [{"pred": OBO + "x#see", "val": "http://example.org/"}, {"pred": OBO + "x#n", "val": "4"}],
    "deprecated": True,
}
GRAPH = {
    "id": OBO + "x.owl",
    "meta": {"version": OBO + "x/1/x.owl"},
    "nodes": [{"id": A, "lbl": "one", "type": "CLASS", "meta": META}, {"id": P, "type": "PROPERTY"}],
    "edges": [
        {"sub": "X:1", "pred": "is_a", "obj": B},
        {"sub": A, "pred": P, "obj": C},
        {"sub": P, "pred": "subPropertyOf", "obj": Q},
        {"sub": P, "pred": "inverseOf", "obj": Q},
        {"sub": ONE, "pred": P, "obj": TWO},
        {"sub": ONE, "pred": "type", "obj": A},
    ],
    "equivalentNodesSets": [{"nodeIds": [A, C]}],
    "logicalDefinitionAxioms": [
        {"definedClassId": B, "genusIds": [A], "restrictions": [{"propertyId": P, "fillerId": C}]}
    ],
    "domainRangeAxioms": [
        {
            "predicateId": P,
            "domainClassIds": [A],
            "rangeClassIds": [B],
            "allValuesFromEdges": [{"sub": A, "pred": P, "obj": B}],
        }
    ],
    "propertyChainAxioms": [{"predicateId": P, "chainPredicateIds": [Q, Q]}],
}
SAME = """ontology: x
data-version: 1
[Term]
id: X:1
name: one
def: "The first." [book:1]
comment: c
subset: core
synonym: "uno" EXACT ES [book:2]
xref: Y:1
property_value: see http://example.org/
property_value: n "4" xsd:string
is_obsolete: true
is_a: X:2
relationship: X:4 X:3
relationship: X:4 X:2 {all_only="true"}
equivalent_to: X:3
[Term]
id: X:2
intersection_of: X:1
intersection_of: X:4 X:3
[Typedef]
id: X:4
is_a: X:5
inverse_of: X:5
domain: X:1
range: X:2
holds_over_chain: X:5 X:5
[Instance]
id: X:6
instance_of: X:1
relationship: X:4 X:7
"""


def test_a_graph_says_what_the_same_ontology_says_in_obo():
    document = read(json.dumps({"graphs": [GRAPH]}))
    ours, theirs = said(document), said(read(SAME))
    assert ours <= theirs and not document.warnings
    # OBO adds only ids, and the labels of its tags.
    added = {each for each in theirs - ours if "oboInOwl#id" not in repr(each)}
    assert all(isinstance(each, ax.AnnotationAssertion) and "X_" not in each.subject for each in added)


def test_of_several_graphs_one_or_all_are_chosen():
    text = json.dumps({"graphs": [GRAPH, {"id": "http://example.org/y", "nodes": [{"id": "Y:1", "type": "CLASS"}]}]})
    with pytest.raises(InputError, match="several graphs"):
        read(text)
    assert b"X_1" not in read(text, graph="http://example.org/y").ntriples
    assert b"X_1" in (merged := read(text, merge_graphs=True).ntriples) and b"Y_1" in merged


def test_a_definition_with_a_broken_part_is_never_read_in_part():
    text = json.dumps(
        {"graphs": [{"logicalDefinitionAxioms": [{"definedClassId": A, "genusIds": [B], "restrictions": [None]}]}]}
    )
    with pytest.raises(InputError, match=r"logicalDefinitionAxioms\[0\]: a member of restrictions is missing"):
        read(text)
    assert b"equivalentClass" not in read(text, lenient=True).ntriples


def node_with(*values):
    node = {"id": A, "type": "CLASS", "lbl": "pot", "meta": {"basicPropertyValues": list(values)}}
    return json.dumps({"graphs": [{"nodes": [node]}]})


def test_an_annotation_with_no_value_is_left_out_alone():
    document = read(node_with({"pred": P}))
    assert said(document) == said(read(node_with())) and not document.skipped
    assert "no val were left out, in nodes[0]" in document.warnings[0]


def test_lenient_reading_skips_a_broken_annotation_alone():
    with pytest.raises(InputError, match="pred is missing"):
        read(node_with({"val": "a"}))
    assert said(read(node_with({"val": "a"}), lenient=True)) == said(read(node_with()))


def test_the_id_of_a_successor_is_an_iri():
    assert f"IAO_0100001> <{B}>" in read(node_with({"pred": OBO + "IAO_0100001", "val": "X:2"})).ntriples.decode()


def test_json_ld_with_a_term_called_graphs_is_still_json_ld():
    assert read('{"graphs": [{"nodes": 1}], "@id": "a:b", "@context": {"@vocab": "a:"}}').ntriples.count(b"\n") == 2


@settings(max_examples=50, derandomize=True, deadline=None)
@given(st.data())
def test_any_value_in_any_place_gives_an_error_or_valid_triples(data):
    document = parent = json.loads(json.dumps({"graphs": [GRAPH]}))
    while True:
        key = data.draw(st.sampled_from(list(parent) if isinstance(parent, dict) else range(len(parent))))
        if not isinstance(parent[key], dict | list) or data.draw(st.integers(0, 7)) == 7:
            break
        parent = parent[key]
    parent[key] = data.draw(st.sampled_from([None, 1, True, "", "a b", "\ud800", [], [[]], {}]) | st.text(max_size=5))
    try:
        canonical(read(json.dumps(document), format="obographs"))
    except InputError as error:
        assert "the input" in str(error)


def test_unknown_keys_within_a_graph_are_named():
    node = {"id": "X:1", "label": "a", "meta": {"synonym": [{"val": "b"}], "definition": {"val": "c", "refs": ["d"]}}}
    (warning,) = read(json.dumps({"graphs": [{"nodes": [node]}]})).warnings
    assert warning.endswith("skipped: label, meta.synonym, refs")


def written(text, warn=pytest.fail):
    (graph,) = json.loads(write_document(read(text), "obographs", warn=warn))["graphs"]
    return graph


def of_axioms(text, warn=pytest.fail):
    return written(f"Prefix(:=<{OBO}X_>) Prefix(oio:=<{OBO_IN_OWL}>) Ontology({text})", warn)


def test_a_graph_that_was_read_is_written_with_all_that_it_said():
    text = json.dumps({"graphs": [GRAPH]})
    graph = written(text)
    assert said(read(json.dumps({"graphs": [graph]}))) >= said(read(text))
    assert graph["nodes"][0]["meta"]["synonyms"] == META["synonyms"] and graph["meta"] == GRAPH["meta"]


def test_only_its_own_extension_names_the_format():
    assert (format_for("a.obojson"), format_for("a.json"), format_for("a.json", "obographs")) == (
        "obographs",
        "jsonld",
        "obographs",
    )


def test_edges_are_in_robots_order_and_keep_their_annotations():
    graph = of_axioms("""InverseObjectProperties(:5 :4) SubObjectPropertyOf(:4 :5) ObjectPropertyAssertion(:4 :6 :7)
        ClassAssertion(:1 :6) SubClassOf(:1 ObjectSomeValuesFrom(:4 :2)) SubClassOf(:2 :3)
        SubClassOf(Annotation(oio:hasDbXref "a:1") :1 :3)""")
    edges = [(edge["sub"], edge["pred"], edge["obj"]) for edge in graph["edges"]]
    assert edges[:4] == [(A, "is_a", C), (A, P, B), (B, "is_a", C), (ONE, "type", A)]
    assert edges[4:] == [(ONE, P, TWO), (P, "subPropertyOf", Q), (Q, "inverseOf", P)]
    assert graph["edges"][0]["meta"] == {"xrefs": [{"val": "a:1"}]}


def test_a_definition_with_a_part_that_has_no_place_is_left_out_whole_and_counted():
    warnings = []
    nested = "ObjectSomeValuesFrom(:4 ObjectSomeValuesFrom(:4 :3))"
    graph = of_axioms(f"EquivalentClasses(:1 ObjectIntersectionOf(:2 {nested}))", warnings.append)
    assert "logicalDefinitionAxioms" not in graph and warnings[0].endswith("EquivalentClasses axioms: 1")


def test_of_several_labels_one_in_english_is_taken():
    warnings = []
    labels = " ".join(f"AnnotationAssertion(rdfs:label :1 {each})" for each in ('"cat"@en', '"gato"@es'))
    assert of_axioms(labels, warnings.append)["nodes"] == [{"id": A, "lbl": "cat"}]
    assert "further labels and definitions: 1" in warnings[0]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(axioms, max_size=6))
def test_nothing_is_added_to_any_axioms_and_none_is_left_out_in_silence(chosen):
    document, warnings = Document(write_standalone([*DECLARATIONS, *chosen])), []
    back = read(write_document(document, "obographs", warn=warnings.append))
    given, found = (
        {each.bare() for each in said(side) if isinstance(each, ax.LogicalAxiom)} for side in (document, back)
    )
    assert found <= given and (warnings or found == given)
