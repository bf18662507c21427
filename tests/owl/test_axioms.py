"""The model of OWL: its values, and their ways to triples and to text and back."""

import copy
import pickle
import random
from typing import get_args

import pyoxigraph as ox
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lwonto_store import LwontoError, Ontology
from lwonto_store.logic.constraints import Role
from lwonto_store.ntriples.lines import triple_of
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl import snapshot
from lwonto_store.owl.triple_mapping.contents import Header, read_contents, write_contents
from tests import random_axioms
from tests.fixtures import EX, from_lines, from_turtle, lwonto
from tests.random_axioms import DECLARATIONS, FORMS, axioms_of_form

DECLARED = Ontology.from_axioms(DECLARATIONS, {"": random_axioms.EX})
A, B, C = (EX + name for name in "ABC")
each_form = pytest.mark.parametrize("form", FORMS, ids=lambda form: form.__name__)


def test_the_random_axioms_have_every_form():
    assert set(FORMS) == set(get_args(ax.Axiom)) - {ax.Characteristic} | set(ax.CHARACTERISTICS.values())


@each_form
@settings(max_examples=25)
@given(data=st.data())
def test_to_triples_and_back_and_to_text_and_back_is_the_identity(form, data):
    axiom = data.draw(axioms_of_form(form))
    lines = write_contents(Header(), [*DECLARATIONS, axiom], DECLARED.reading.kinds).splitlines(keepends=True)
    random.Random(len(lines)).shuffle(lines)
    contents = read_contents(b"".join(lines))
    assert set(contents.axioms) - set(DECLARATIONS) == {axiom} and not contents.other_triples
    assert DECLARED.parse_axioms(DECLARED.text_of(axiom)) == [axiom]


@settings(max_examples=40)
@given(st.lists(random_axioms.axioms, max_size=4))
def test_renaming_there_and_back_and_a_snapshot_change_nothing(axioms):
    for axiom in axioms:
        moved = axiom.renamed(lambda iri: iri.replace("example.org", "example.net"))
        assert moved.terms == {iri.replace("example.org", "example.net") for iri in axiom.terms}
        assert moved.renamed(lambda iri: iri.replace("example.net", "example.org")) == axiom
    reading = Ontology.from_axioms([*DECLARATIONS, *axioms]).reading
    restored = snapshot.loads(snapshot.dumps(reading)).report.axioms
    assert [(each.axiom, each.kept) for each in restored] == [(each.axiom, each.kept) for each in reading.report.axioms]


def test_the_order_of_a_set_does_not_count_but_the_form_does():
    assert ex.UnionOf((A, B, A)) == ex.UnionOf((B, A)) != ex.IntersectionOf((A, B))
    assert ex.SomeValuesFrom(Role(A), B) != ex.AllValuesFrom(Role(A), B)


def test_an_axiom_cannot_be_changed_but_can_be_copied():
    axiom = ax.SubClassOf(A, ex.UnionOf((B, C)), annotations=(ax.Annotation(EX + "note", ex.Literal.of("x")),))
    with pytest.raises(AttributeError):
        axiom.lower = B
    assert copy.deepcopy(axiom) == pickle.loads(pickle.dumps(axiom)) == axiom != axiom.bare()
    assert axiom.terms == {A, B, C}


def test_two_disjoint_classes_that_merge_are_empty():
    merged = ax.DisjointClasses((A, B, C)).renamed(lambda iri: A if iri == B else iri)
    assert Ontology.from_axioms([merged]).implies(f"<{A}> SubClassOf owl:Nothing")


ANONYMOUS = ":p a owl:ObjectProperty . :a :p _:x, _:y, _:z . _:x a :A . _:y a :A . _:z a :B ; :p _:x ."


def test_axioms_are_equal_whatever_their_blank_node_labels():
    other = ANONYMOUS.replace("_:x", "_:w").replace("_:y", "_:x").replace("_:z", "_:y")
    assert from_turtle(ANONYMOUS).axioms == from_turtle(other).axioms
    assert len(from_turtle(ANONYMOUS).axioms) == 8


def canonical(ntriples):
    dataset = ox.Dataset(ox.parse(ntriples, ox.RdfFormat.N_TRIPLES))
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


@pytest.mark.parametrize(
    "turtle",
    [
        ANONYMOUS,
        ":p a owl:ObjectProperty . :a :p [ a :A ], [ a :A ] .",
        ':o a owl:Ontology ; owl:imports :i ; owl:versionIRI :v ; :by [ :name "x" ] . :i a owl:Ontology .',
        ":A :seeList (1 2 :B) ; rdfs:subClassOf [ owl:intersectionOf [ rdf:first :B ] ] .",
        "[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B .",
        ":A :says <<( :a :p 1 )>> ; a rdf:Bag ; rdf:_1 :B .",
    ],
)
def test_triples_that_belong_to_no_axiom_are_kept(turtle):
    ontology = from_turtle(turtle)
    header, statements, kinds, *_ = ontology.contents
    written = write_contents(header, [statement.content for statement in statements], kinds)
    assert canonical(written) == canonical(ontology.document().ntriples)
    held = {triple for statement in statements for triple in statement.triples}
    lines = ontology.document().ntriples.decode().splitlines()
    assert held.union(ontology.contents.header_triples) == set(map(triple_of, lines))


def test_an_annotation_may_point_to_a_copy_of_an_expression():
    some = "[ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :B ]"
    ontology = from_turtle(
        f""":A rdfs:subClassOf {some} . [] a owl:Axiom ; owl:annotatedSource :A ; rdfs:comment "why" ;
        owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget {some} ."""
    )
    assert list(map(ontology.text_of, ontology.axioms)) == ['Annotations: rdfs:comment "why" :A SubClassOf :p some :B']
    assert not ontology.contents.other_triples


def test_a_named_class_is_equivalent_to_each_of_its_own_constructors():
    ontology = from_turtle(":A owl:oneOf (:a :b), (:c :d) ; owl:unionOf (:B :C) .")
    wanted = {":A EquivalentTo {:a, :b}", ":A EquivalentTo {:c, :d}", ":A EquivalentTo :B or :C"}
    assert set(map(ontology.text_of, ontology.axioms)) == wanted and not ontology.contents.other_triples


def test_a_constraint_knows_the_axioms_that_it_was_read_from():
    ontology = from_lines(":A SubClassOf :B and :p some :C; :A EquivalentTo :B and :C; DisjointClasses: :X, :Y, :Z")

    def behind(text):
        return set(map(ontology.text_of, ontology.axioms_behind(text)))

    assert behind(":A SubClassOf :B") == {":A SubClassOf :B and (:p some :C)", ":A EquivalentTo :B and :C"}
    assert behind(":Z DisjointWith :X") == {"DisjointClasses: :X, :Y, :Z"} and not behind(":B SubClassOf :A")


@pytest.mark.parametrize(
    "text",
    [
        ":A SubClassOf :p only (:B and :q some :C)",
        ":p Transitive",
        ":a Type :A",
        ":a :p :b",
        ":r SubPropertyChain :p o :q",
    ],
)
def test_any_axiom_follows_if_it_is_stated(text):
    ontology = from_lines(f"{text}; :X SubClassOf :Y")
    assert ontology.implies(text) and ontology.parse_axioms(ontology.explain(text).lines) == ontology.parse_axioms(text)
    answer = from_lines(":X SubClassOf :Y").ask(text)
    assert not answer and not answer.complete
    assert not ontology.intersect(from_lines(":X SubClassOf :Y")).implies(text)


def test_a_stated_axiom_about_datatypes_follows_though_a_question_reads_it_as_a_constraint():
    assert from_turtle(":p rdfs:range [ owl:datatypeComplementOf xsd:int ] .").implies(":p Range not xsd:int")
    assert from_lines(":p Range not xsd:int").constraints == ["inverse :p min 1 DisjointWith xsd:int"]


def test_an_annotation_is_no_question():
    with pytest.raises(LwontoError, match="annotates"):
        DECLARED.implies(':A rdfs:label "x"')


def test_a_map_renames_the_axioms_outside_the_logic_too(tmp_path):
    for name in ("Bike", "Cycle"):
        from_lines(f":Wheel SubClassOf :partOf some :{name}; :mine Type :{name}").write(tmp_path / f"{name}.ttl")
    (tmp_path / "map.csv").write_text(f"old,new\n{EX}Bike,{EX}Cycle\n")
    files = tmp_path / "Bike.ttl", tmp_path / "Cycle.ttl"
    assert lwonto("diff", *files).status == 1
    assert lwonto("diff", *files, "--map", tmp_path / "map.csv").status == 0
