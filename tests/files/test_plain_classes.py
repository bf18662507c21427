"""Taking the plain classes out as text changes nothing that is read or written."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lwonto_store.files.write import write_document
from lwonto_store.namespaces import OWL
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.triple_mapping import plain_classes
from lwonto_store.owl.triple_mapping.contents import read_contents
from tests.files.samples import read

START = """@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix : <http://purl.obolibrary.org/obo/X_> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
:1 a owl:Class . :2 a owl:Class . :3 a owl:Class . :n a owl:AnnotationProperty . :p a owl:ObjectProperty .
"""
CLASSES = st.sampled_from([":1", ":2", ":3"])
VALUES = CLASSES | st.sampled_from(["'a'", "'B'", "'a'@de", "'a\\n\"'", "1", "'a b'", "'a'", "[]", "'a'@en--ltr"])
NOTES = st.tuples(st.sampled_from(["rdfs:label", "rdfs:comment", ":n", ":n", ":undeclared"]), VALUES)
PAIRS = (
    NOTES
    | st.tuples(st.sampled_from(["rdfs:subClassOf", "owl:equivalentClass", "owl:disjointWith"]), CLASSES)
    | st.tuples(
        st.just("rdfs:subClassOf"),
        CLASSES | st.sampled_from(["owl:Thing", ":4", "[ owl:onProperty :p ; owl:someValuesFrom :2 ]"]),
    )
    | st.sampled_from([("a", "owl:Class"), ("a", ":2"), (":p", ":1"), ("owl:onDatatype", "xsd:int")])
)


@st.composite
def statements(draw):
    subject, (predicate, value) = draw(CLASSES), draw(PAIRS)
    text = f"{subject} {predicate} {value} ."
    for notes in draw(st.lists(st.lists(NOTES, max_size=2), max_size=2)):
        annotated = f"owl:annotatedSource {subject} ; owl:annotatedTarget {value} ; owl:annotatedProperty "
        annotated += "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>" if predicate == "a" else predicate
        text += f"[] a owl:Axiom ; {' ; '.join([annotated, *map(' '.join, notes)])} ."
    return text


DOCUMENTS = st.lists(statements(), max_size=6).map(lambda texts: read(START + "\n".join(texts)))


@settings(max_examples=100, derandomize=True, deadline=None)
@given(DOCUMENTS)
def test_the_two_parts_have_the_axioms_of_the_whole(document):
    classes, rest = plain_classes.divided(document.ntriples)
    whole = read_contents(document.ntriples)
    taken = {plain_classes.axiom_of(term, each) for term, said in classes.items() for each in said}
    assert {*taken, *rest.axioms, *(ax.Declaration(term, OWL + "Class") for term in classes)} == set(whole.axioms)
    assert len(rest.other_triples) == len(whole.other_triples)


@pytest.mark.parametrize("syntax", ["functional", "obo", "obographs"])
@settings(max_examples=60, derandomize=True, deadline=None)
@given(document=DOCUMENTS)
def test_a_file_is_the_same_if_no_class_is_taken_for_plain(syntax, document):
    fast = write_document(document, syntax, warn=str)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain_classes, "_parts", lambda *_: None)
        assert write_document(document, syntax, warn=str) == fast


def test_the_usual_statements_of_a_class_are_plain():
    text = """:1 rdfs:label 'a' ; rdfs:subClassOf :2, [ owl:onProperty :p ; owl:someValuesFrom :3 ] .
        [] a owl:Axiom ; owl:annotatedSource :1 ; owl:annotatedProperty rdfs:label ; owl:annotatedTarget 'a' ; :n 1 ."""
    classes, rest = plain_classes.divided(read(START + text).ntriples)
    assert sorted(map(len, classes.values())) == [0, 0, 2]
    assert [type(each) for each in rest.axioms if not isinstance(each, ax.Declaration)] == [ax.SubClassOf]


def test_both_directions_of_an_axiom_are_written_in_one_order():
    one, other = ":1 owl:disjointWith :2 .", ":2 owl:disjointWith :1 ."
    texts = {write_document(read(START + text), "functional") for text in (one + other, other + one)}
    assert len(texts) == 1 and texts.pop().count(b"DisjointClasses") == 2
