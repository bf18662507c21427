"""Compares the triples of ontologies, whatever the labels of their blank nodes."""

import pyoxigraph as ox

from lwonto_store.owl.axioms import LogicalAxiom
from tests.fixtures import from_turtle


def graph_of(ontology):
    """Canonical by pyoxigraph, since merge itself uses the product's own labelling."""
    dataset = ox.Dataset(ontology.document().quads())
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))


def assert_is(ontology, turtle):
    assert graph_of(ontology) == graph_of(from_turtle(turtle)), ontology.serialize()


def some(role, filler):
    return f"[ a owl:Restriction ; owl:onProperty {role} ; owl:someValuesFrom {filler} ]"


def logical(ontology):
    return {ontology.text_of(axiom) for axiom in ontology.axioms if isinstance(axiom, LogicalAxiom)}
