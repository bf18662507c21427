"""What is said of an individual that the header mentions is not counted among the axioms, but it is reasoned with."""

import pytest

from lwonto_store import Ontology, OntologyStore, Reasoner

HEADER = """@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . :o a owl:Ontology ; <http://purl.org/dc/terms/creator> :ann .
:wrote a owl:ObjectProperty . :by a owl:ObjectProperty . :Author a owl:Class . :Person a owl:Class . :ann a :Author .
"""
BOTH = ":ann a :Person . [ owl:intersectionOf (:Author :Person) ] rdfs:subClassOf :Writer . "
FOLLOWING = {
    ":ann Type :Author": "",
    ":ann Type :Person": ":Author rdfs:subClassOf :Person .",
    ":ann Type :Writer": BOTH,
    ":ann Type :wrote some :Book": ":ann :wrote [ a :Book ] .",
    ":Ode SubClassOf :by some :Author": ":Ode rdfs:subClassOf [ owl:onProperty :by ; owl:hasValue :ann ] .",
}


def read(text):
    ontology = Ontology.read((HEADER + text).encode())
    assert ontology.report.axioms.counts.metadata
    return ontology


@pytest.mark.parametrize("goal", FOLLOWING)
def test_what_follows_is_found_or_left_open(goal):
    ontology = read(FOLLOWING[goal])
    verdicts = [
        Reasoner(ontology, layer).implies(goal).verdict for layer in ("lightweight", "individuals", "el", "auto")
    ]
    assert "no" not in verdicts and verdicts[2:] == ["yes", "yes"]


def test_what_is_stated_needs_no_layer_and_what_does_not_follow_is_a_no():
    assert read("").implies(":ann Type :Author")
    assert Reasoner(read(""), "el").implies(":ann Type :Person").verdict == "no"


def test_types_instances_and_clashes():
    reasoner = Reasoner(read(BOTH), "el")
    assert reasoner.instance_of(":ann", ":Writer") and len(reasoner.instances(":Writer").iris) == 1
    assert not Reasoner(read(BOTH + ":Writer rdfs:subClassOf owl:Nothing ."), "el").consistent()


@pytest.mark.parametrize(
    ("said", "clashes"),
    [
        ("a :Person, :Team", True),
        ("a :Team ; :born 1970", True),
        ("a :Nobody", True),
        ("a :Person ; :born 1970", False),
    ],
)
def test_a_blank_node_whose_classes_clash_is_no_mere_annotation(said, clashes):
    ontology = read(
        f""":o <http://purl.org/dc/terms/creator> [ {said} ] . :Person owl:disjointWith :Team .
        :born a owl:DatatypeProperty ; rdfs:domain :Person . :Nobody rdfs:subClassOf owl:Nothing ."""
    )
    assert bool(Reasoner(ontology, "individuals").consistent()) != clashes
    assert Reasoner(ontology, "lightweight").consistent().complete != clashes


def test_a_stored_graph_keeps_them(tmp_path):
    with OntologyStore(tmp_path) as store:
        store.load((HEADER + BOTH).encode(), "books")
        store.get("books")
    with OntologyStore(tmp_path) as store:
        assert Reasoner(store.get("books"), "el").implies(":ann Type :Writer")
