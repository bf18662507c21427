import pytest

from lwonto_store import Reasoner
from lwonto_store.owl.goals import goals_of
from lwonto_store.owl.value import order
from lwonto_store.reasoning.el import doubting
from lwonto_store.reasoning.el.prover import no_limit
from lwonto_store.reasoning.stated_axioms import logical_axioms
from tests.fixtures import from_lines
from tests.reasoning import random_el


def ruled_out(ontology):
    stated, kinds = sorted(logical_axioms(ontology).all, key=order), ontology.reading.kinds
    return set(doubting.needed(stated, stated, lambda axiom: goals_of([axiom], kinds), kinds, no_limit))


def follows_from_the_others(ontology, axiom):
    return Reasoner(ontology.restated("without", remove=[axiom]), "el").implies(axiom)


def test_no_axiom_is_ruled_out_that_follows_from_the_others():
    count = 0
    for seed in range(100):
        ontology = random_el.read(random_el.Writer(seed, wild=seed % 2).axioms())
        if Reasoner(ontology, "el").consistent():
            found = ruled_out(ontology)
            assert not [axiom for axiom in found if follows_from_the_others(ontology, axiom)], seed
            count += len(found)
    assert count > 500


@pytest.mark.parametrize(
    ("others", "axiom"),
    [
        (":A EquivalentTo :B and (:p some :C)", ":A SubClassOf :p some :C"),
        (":p Transitive; :A SubClassOf :p some :B; :B SubClassOf :p some :C", ":A SubClassOf :p some :C"),
        (":A SubClassOf :p some :B; :p some :B SubClassOf :C; :C DisjointWith :D", ":A DisjointWith :D"),
        (":p Domain :A; :A SubClassOf :q Self; :r SubPropertyChain :q o :p", ":p SubPropertyOf :r"),
        (":p Domain :A; :A SubClassOf :q some owl:Nothing", ":p SubPropertyOf :r"),
    ],
)
def test_each_way_to_follow_is_seen(others, axiom):
    ontology = from_lines(f"{others}; {axiom}")
    (asked,) = ontology.parse_axioms(axiom)
    assert follows_from_the_others(ontology, asked) and asked not in ruled_out(ontology)
