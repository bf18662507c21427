import json

import pytest
import rdflib

from lwonto_store import Ontology, OntologyStore
from lwonto_store.integration.data import Data
from lwonto_store.integration.validation import further
from lwonto_store.integration.validation.shapes import shacl
from lwonto_store.integration.validation.validation import Validation
from tests.conformance.answers.split import Simulated
from tests.fixtures import lwonto

HEAD = """@prefix : <urn:a:> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> ."""


@pytest.mark.parametrize(
    ("constraints", "data", "kinds"),
    [
        (":A SubClassOf :B; :p Domain :A", ":x :p :y .", []),
        (":A SubClassOf :B; :B SubClassOf :p max 1", ":x a :A; :p 1, 2 .", ["contradiction"]),
        (":A SubClassOf :B; :B SubClassOf :p min 2", ":x a :A; :p 1 .", ["missing"]),
        (":q SubPropertyOf :p; :r SubPropertyOf :p; :p Functional", ":x :q :y; :r :z .", ["contradiction"]),
        (":q SubPropertyOf :p; :p Functional", ":x :q :y; :p :y .", []),
        (":q InverseOf :p; :A SubClassOf :p min 1", ":x a :A . :y :q :x .", []),
        (":p Range :A; :A DisjointWith :B", ":x :p [ a :B ] .", ["contradiction"]),
        (":p InverseFunctional", ":x :p 'k' . :y :p 'k' .", ["contradiction"]),
        (":p Functional", ":x :p 1, 01 .", []),
        (":p Range :A", ":x :p 'a name' .", ["contradiction"]),
        (":A DisjointWith :B", ":Mine rdfs:subClassOf :A . :x a :Mine, :B .", ["contradiction"]),
        (":A SubClassOf :p min 1; :p Range owl:Nothing", ":x a :A .", ["contradiction", "missing"]),
        ("DisjointClasses: :A, :B, :C", ":x a :A, :B, :C . :y a :A .", ["contradiction"] * 3),
        (":p Range xsd:nonNegativeInteger", ":x :p 5, '7'^^xsd:int, -1, '5' .", ["contradiction"] * 2),
        (":p Range xsd:integer", ":x :p 'five'^^xsd:integer .", ["contradiction"]),
        (":p Range xsd:string", ":x :p 'a', 'b'@en .", ["contradiction"]),
        (":p Range xsd:date", ":x :p '2024-02-29'^^xsd:date .", []),
        (":p Range xsd:date", ":x :p '2023-02-29'^^xsd:date .", ["contradiction"]),
    ],
)
def test_a_file_the_store_and_pyshacl_give_the_same_verdict(constraints, data, kinds):
    ontology, content = Ontology.from_text(constraints.split("; "), {"": "urn:a:"}), (HEAD + data).encode()
    with OntologyStore() as store:
        store.load(content, "data", unversioned=True)
        for source in (content, Data.stored(store, "data")):
            assert [each.kind for each in Validation(ontology, source).violations] == kinds
    graph = rdflib.Graph().parse(data=shacl(ontology).ntriples, format="nt")
    verdict = pytest.importorskip("pyshacl").validate(
        rdflib.Graph().parse(data=content, format="turtle"), shacl_graph=graph
    )
    assert verdict[0] == (not kinds)


def test_a_violation_has_its_individual_its_constraint_and_its_reason(lwonto):
    status, out, _ = lwonto("validate library.ttl --data holdings.ttl --format json")
    assert status == 1
    assert json.loads(out)["violations"][1] == {
        "individual": "http://example.org/data/draft",
        "constraint": "lib:Work SubClassOf lib:title min 1",
        "kind": "missing",
        "reason": "it is a lib:Book, so a lib:Work, but has no value of lib:title",
    }


def test_what_is_merely_missing_need_not_fail(lwonto, tmp_path):
    (tmp_path / "draft.ttl").write_text("<urn:i:1> a <http://example.org/library#Book> .")
    assert lwonto("validate library.ttl --data draft.ttl").status == 1
    assert lwonto("validate library.ttl --data draft.ttl --fail-on contradiction").status == 0
    assert lwonto("validate library.ttl --data holdings.ttl --fail-on contradiction").status == 1


def test_a_past_revision_of_the_data_is_validated_as_it_was(lwonto):
    lwonto("load holdings.ttl --as data")
    lwonto("load calls.ttl --as data")
    assert lwonto("validate library.ttl --data data@1").status == 1
    status, _, err = lwonto("validate library.ttl --data data")
    assert status == 0 and "uses no term of the ontology" in err


@pytest.mark.parametrize(
    "options", ["", "--data calls.ttl --endpoint http://127.0.0.1/", "--data calls.ttl --graph urn:g"]
)
def test_the_data_is_given_in_one_way(lwonto, options):
    status, _, err = lwonto(f"validate library.ttl {options}")
    assert status == 2 and "--endpoint" in err


def test_the_shapes_are_valid_shacl_core(lwonto):
    pyshacl = pytest.importorskip("pyshacl")
    assert lwonto("shacl library.ttl --explicit -o shapes.ttl").status == 0
    assert not pyshacl.validate("holdings.ttl", shacl_graph="shapes.ttl", meta_shacl=True)[0]


@pytest.mark.parametrize(("axiom", "status"), [(":A SubClassOf :B", 0), (":A SubClassOf :p only :B", 3)])
def test_a_complete_verdict_can_be_required(axiom, status, tmp_path):
    Ontology.from_text(axiom, {"": "urn:a:"}).write(tmp_path / "o.ttl")
    (tmp_path / "data.ttl").write_text(f"{HEAD} :x a :A .")
    done = lwonto("validate", tmp_path / "o.ttl", "--data", tmp_path / "data.ttl", "--require-complete")
    assert (done.status, "only the constraints were checked" in done.err) == (status, status == 3)


SAME_AS = "<http://www.w3.org/2002/07/owl#sameAs>"
PARENTS = ":child some :Person SubClassOf :Parent; :Rock DisjointWith :Parent"


@pytest.mark.parametrize(
    ("axioms", "data", "expected"),
    [
        (PARENTS, ":b :child :k; a :Rock. :k a :Person. :d :child :d; a :Rock.", ["b contradiction"]),
        (PARENTS, ":raises rdfs:domain :Parent. :c :raises :k; a :Rock.", ["c contradiction"]),
        (f"{PARENTS}; :Parent SubClassOf :name min 1", ":b :child :k. :k a :Person.", ["b missing"]),
        (":Parent SubClassOf :name min 1", f":a a :Parent; :name 'Ann'; {SAME_AS} :a2.", []),
        (":A SubClassOf :p value :red; :p Range :C; :C SubClassOf :name min 1", ":a a :A; :p :k. :k :name 1.", []),
        (
            ":r SubPropertyChain :p o :q; :r Range :A; :A DisjointWith :B",
            ":x :p :y. :y :q :z. :z a :B.",
            ["z contradiction"],
        ),
    ],
)
def test_a_class_has_the_members_that_a_query_finds(axioms, data, expected):
    ontology, content = Ontology.from_text(axioms.split("; "), {"": "urn:a:"}), (HEAD + data).encode()
    with OntologyStore() as store:
        store.load(content, "data", unversioned=True)
        for source in (content, Data.stored(store, "data"), Simulated(content)):
            found = Validation(ontology, source).violations
            assert [f"{each.individual.removeprefix('urn:a:')} {each.kind}" for each in found] == expected


def test_equal_names_share_their_classes_or_the_answer_is_incomplete():
    ontology = Ontology.from_text(":A DisjointWith :B", {"": "urn:a:"})
    content = f"{HEAD} :a a :A; {SAME_AS} :b. :b a :B.".encode()
    assert [each.individual for each in Validation(ontology, content).violations] == ["urn:a:a", "urn:a:b"]
    assert "sameAs" in Validation(ontology, Simulated(content)).gaps[0]


def test_a_blank_node_is_a_member_by_a_definition_too():
    ontology = Ontology.from_text(PARENTS.split("; "), {"": "urn:a:"})
    with OntologyStore() as store:
        store.load((HEAD + "[] :child [ a :Person ]; a :Rock.").encode(), "data", unversioned=True)
        (violation,) = Validation(ontology, Data.stored(store, "data")).violations
    assert violation.reason == "it is inferred to be a :Parent, and is a :Rock"


def test_an_endpoint_with_more_types_than_are_fetched_is_not_called_complete(monkeypatch):
    monkeypatch.setattr(further, "MAX_FETCHED", 2)
    data = Simulated(f"{HEAD} :a a :A; {SAME_AS} :b. :c a :A. :d a :A.")
    assert "only 2 were checked" in Validation(Ontology.from_text(":A DisjointWith :B", {"": "urn:a:"}), data).gaps[-1]
