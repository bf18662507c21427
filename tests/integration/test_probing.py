"""probe finds what holds in data, and nothing that does not."""

import random

import pyoxigraph as ox
import pytest

from lwonto_store import Data, LwontoError, Ontology, Validation, probe, void
from lwonto_store.integration.probing.observed import SUPPORT
from lwonto_store.owl.axioms import LogicalAxiom
from tests.fixtures import EX, PREFIXES, lwonto

STAFF = """:ann a :Manager, :Person ; :worksFor :acme ; :heads :acme ; :age 51 ; :size 1.5 ; :name "Ann"@en ; :odd 1 .
:bob a :Person ; :worksFor :acme ; :age 30 ; :size 2 ; :born "soon"^^xsd:date ; :odd :ann ; rdfs:label "Bob" .
:acme a :Company ; :employs :ann, :bob ."""


def data(turtle):
    return Data.read((PREFIXES + turtle).encode())


@pytest.mark.parametrize(
    ("constraint", "holds"),
    [
        (":Manager SubClassOf :Person", True),
        (":Person SubClassOf :Manager", False),
        (":Manager DisjointWith :Company", True),
        (":worksFor Domain :Person", True),
        (":worksFor Domain :Manager", False),
        (":worksFor Range :Company", True),
        (":heads SubPropertyOf :worksFor", True),
        (":worksFor SubPropertyOf :heads", False),
        (":employs InverseOf :worksFor", True),
        (":worksFor Functional", True),
        (":worksFor InverseFunctional", False),
        (":Company SubClassOf :employs exactly 2", True),
        (":Person SubClassOf :name min 1", False),
        (":age Range xsd:integer", True),
        (":size Range xsd:decimal", True),
        (":name Range rdf:langString", True),
        (":born Range xsd:date", False),
        (":odd Range xsd:integer", False),
        (":odd Range :Person", False),
    ],
)
def test_a_constraint_is_observed_exactly_if_the_data_has_no_case_against_it(constraint, holds):
    assert probe(data(STAFF)).implies(constraint) == holds


def test_each_axiom_has_its_count_and_the_header_says_that_it_was_observed():
    observed = probe(data(STAFF))
    logical = [axiom for axiom in observed.axioms if isinstance(axiom, LogicalAxiom)]
    support = {
        observed.text_of(axiom.bare()): [(a.property, a.value.text) for a in axiom.annotations] for axiom in logical
    }
    assert all(support.values()) and support[":age Range xsd:integer"] == [(SUPPORT, "2")]
    assert "lw:observed true" in observed.serialize() or "observed> true" in observed.serialize()


def random_data(seed):
    chance = random.Random(seed)
    individuals = [*(f":i{n}" for n in range(chance.randint(1, 5))), "_:b"]
    values = [
        "1",
        "2",
        "2.5",
        '"a"',
        '"b"@en',
        '"x"^^xsd:integer',
        '"2020-01-01"^^xsd:date',
        '"7"^^xsd:int',
        '"u"^^:own',
    ]
    lines = [f"{chance.choice(individuals)} a :{chance.choice('ABC')} ." for _ in range(chance.randint(0, 9))]
    for name, pool in (
        ("p", individuals),
        ("q", individuals),
        ("d", chance.sample(values, 2)),
        ("m", values + individuals),
    ):
        lines += (f"{chance.choice(individuals)} :{name} {chance.choice(pool)} ." for _ in range(chance.randint(0, 6)))
    return data("\n".join(lines))


@pytest.mark.parametrize("seed", range(60))
def test_the_data_validates_against_what_was_found_and_what_was_not_found_is_broken(seed):
    source = random_data(seed)
    observed = probe(source)
    assert Validation(observed, source, explicit=True) and Validation(observed, source) and not observed.check().empty
    classes = [term for term in observed.classes if term.startswith(EX)]
    candidates = [
        f"<{a}> {word} <{b}>" for a in classes for b in classes for word in ("SubClassOf", "DisjointWith") if a != b
    ]
    for role in (role for role in (f"<{EX}p>", f"<{EX}q>") if role[1:-1] in observed.terms):
        candidates += [f"{role} Functional", *(f"{role} {word} <{a}>" for a in classes for word in ("Domain", "Range"))]
    for text in candidates:
        assert observed.implies(text) == bool(Validation(Ontology.from_text(text), source, explicit=True)), text


def test_void_counts_the_triples_of_each_partition():
    store = ox.Store()
    store.load(void(data(STAFF), endpoint="http://example.org/sparql?key=secret").ntriples, ox.RdfFormat.N_TRIPLES)
    assert store.query(
        f"""PREFIX : <http://rdfs.org/ns/void#> ASK {{ ?d :triples 18 ; :distinctSubjects 3 ; :classes 3 ;
        :sparqlEndpoint <http://example.org/sparql> ; :classPartition [ :class <{EX}Person> ; :entities 2 ] ;
        :propertyPartition [ :property <{EX}employs> ; :triples 2 ; :distinctSubjects 1 ; :distinctObjects 2 ] }}"""
    )


def test_too_many_classes_are_refused_with_the_way_out_and_empty_data_gets_a_warning():
    with pytest.raises(LwontoError, match="min-support"):
        probe(data(STAFF), limit=2)
    assert "nothing was observed" in probe(data("")).warnings[0]


def test_the_command_stores_the_ontology_and_writes_the_description(tmp_path):
    (tmp_path / "staff.ttl").write_text(PREFIXES + STAFF)
    store = "--store", tmp_path / "store"
    assert lwonto(*store, "load", tmp_path / "staff.ttl", "--as", "staff", "--unversioned").status == 0
    assert lwonto(*store, "probe", "--data", "staff", "--into", "seen", "--void", tmp_path / "void.rdf").status == 0
    assert lwonto(*store, "implies", "seen", ":worksFor Domain :Person").out == "yes\n"
    assert "classPartition" in (tmp_path / "void.rdf").read_text()


def test_the_result_is_named_as_that_of_any_operation_is():
    assert "<urn:named> a owl:Ontology" in probe(data(STAFF), ontology_iri="urn:named").serialize()
