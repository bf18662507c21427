"""A result that carries a transitive property does not count it, which OWL 2 DL forbids."""

from lwonto_store import Ontology
from tests.fixtures import from_lines

PARTS = from_lines(":A SubClassOf :p some :B; :C SubClassOf :q only owl:Nothing; :p Transitive; :p SubPropertyOf :q")


def test_a_fragment_says_some_and_only_for_it_and_for_those_above():
    fragment = PARTS.project(drop_terms=":B")
    assert "Cardinality" not in fragment.serialize() and "someValuesFrom owl:Thing" in fragment.serialize()
    assert Ontology.read(fragment.serialize().encode()).constraints == fragment.constraints


def test_a_closure_stays_equivalent_without_the_consequences_that_count_it():
    closure = PARTS.select([":D SubClassOf owl:Nothing", ":A SubClassOf :r min 2"]).closure()
    back = Ontology.read(closure.serialize().encode())
    assert back.equivalent(closure) and not any(":p min 2" in line for line in back.constraints)
    assert any(":p min 2" in line for line in closure.constraints)
