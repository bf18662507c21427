"""Results are idiomatic OWL 2, with declarations, labels and a header."""

import pyoxigraph as ox
import pytest

from tests.fixtures import PREFIXES, from_lines, from_turtle

SPARQL_PREFIXES = PREFIXES.replace("@prefix", "PREFIX").replace("> .", ">")
ONE = '"1"^^xsd:nonNegativeInteger'


def has(ontology, pattern):
    store = ox.Store()
    store.load(ontology.serialize(), ox.RdfFormat.TURTLE)
    return bool(store.query(f"{SPARQL_PREFIXES} ASK {{ {pattern} }}"))


@pytest.mark.parametrize(
    ("text", "pattern"),
    [
        (":p Domain :A", ":p rdfs:domain :A"),
        (":p Range xsd:string", ":p a owl:DatatypeProperty ; rdfs:range xsd:string"),
        (":p Range :A", ":p a owl:ObjectProperty ; rdfs:range :A . :A a owl:Class"),
        (":p Functional", ":p a owl:FunctionalProperty"),
        (":p InverseFunctional", ":p a owl:InverseFunctionalProperty"),
        (":A SubClassOf :p max 1", f":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality {ONE} ]"),
        (":p InverseOf :q", ":p owl:inverseOf :q"),
        (":p Symmetric", ":p a owl:SymmetricProperty"),
        (":p SubPropertyOf :q; :q SubPropertyOf :p", ":p owl:equivalentProperty :q"),
        (":A EquivalentTo :B", ":A owl:equivalentClass :B"),
        ("DisjointClasses: :A, :B, :C", "[] a owl:AllDisjointClasses ; owl:members (:A :B :C)"),
        (":p SubPropertyOf :q; :q Range xsd:int", ":p a owl:DatatypeProperty"),
    ],
)
def test_constraints_take_their_usual_owl_form(text, pattern):
    assert has(from_lines(text).minimize(), pattern)


def test_cardinalities_are_non_negative_integers():
    assert ONE in from_lines(":A SubClassOf :p min 1").serialize()


def test_equivalent_classes_take_one_equivalence_less_than_their_number():
    cycle = from_lines(";".join(f":C{n} SubClassOf :C{(n + 1) % 6}" for n in range(6))).minimize()
    assert len(cycle.constraints) == 5 and all("EquivalentTo" in line for line in cycle.constraints)


def test_a_fragment_declares_each_term_and_keeps_only_its_own_annotations():
    source = from_turtle(
        """:o a owl:Ontology . :A a owl:Class ; rdfs:label "a"@en ; rdfs:comment "say \\"a\\"\\n" ;
        <http://www.w3.org/2004/02/skos/core#definition> "first" . :B a owl:Class ; rdfs:label "b" ."""
    )
    fragment = source.project(":A")
    assert has(fragment, ':A a owl:Class ; rdfs:label "a"@en ; rdfs:comment "say \\"a\\"\\n" ; ?definition "first"')
    assert has(fragment, "<http://www.w3.org/2004/02/skos/core#definition> a owl:AnnotationProperty")
    assert has(fragment, '?o a owl:Ontology ; ?from :o ; rdfs:comment ?how FILTER(CONTAINS(?how, "project"))')
    assert not has(fragment, ":B ?p ?o")


def test_labels_follow_a_renamed_term():
    renamed = from_turtle(':A a owl:Class ; rdfs:label "a" . :B a owl:Class ; rdfs:label "b" .').rename(
        {":A": ":B", ":B": ":C"}
    )
    assert has(renamed, ':B rdfs:label "a" . :C rdfs:label "b" FILTER NOT EXISTS { :B rdfs:label "b" }')


def test_an_iri_that_is_a_class_and_a_property_is_declared_as_both():
    assert has(from_turtle(":x a owl:Class, owl:ObjectProperty .").project(":x"), ":x a owl:Class, owl:ObjectProperty")
