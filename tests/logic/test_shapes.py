"""Hard shapes: nothing recurses on depth, groups stay groups, and large results are refused."""

import random

import pytest

from lwonto_store.errors import LimitError
from lwonto_store.logic.closure import closure
from lwonto_store.logic.constraints import AtLeast, Disjoint, Empty, Inclusion, Role, RoleInclusion
from lwonto_store.logic.difference import difference
from lwonto_store.logic.editing import without
from lwonto_store.logic.explanation import explain
from lwonto_store.logic.intersection import intersect
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.projection import project
from lwonto_store.logic.theory import Theory

COUNT = 5000
NAMES = [f"C{number:05}" for number in range(COUNT)]
LINKS = [Inclusion(lower, upper) for lower, upper in zip(NAMES, NAMES[1:], strict=False)]
ENDS = Inclusion(NAMES[0], NAMES[-1])


def test_a_deep_chain():
    chain = Theory.of([*LINKS, ENDS])
    assert minimize(chain).constraints == set(LINKS)
    assert project(chain, ENDS).constraints == {ENDS}
    assert explain(Theory.of(LINKS), [ENDS]) == LINKS
    assert intersect([chain, Theory.of(LINKS[1:], chain.vocabulary)]).constraints == set(LINKS[1:])


def test_a_deep_chain_of_properties():
    links = [RoleInclusion(Role(lower), Role(upper)) for lower, upper in LINKS]
    assert explain(Theory.of(links), [RoleInclusion(Role(NAMES[0]), Role(NAMES[-1]))]) == links


def test_ranks_run_down_a_deep_chain():
    theory = Theory.of([*LINKS, Disjoint(tuple(NAMES[-2:]))])
    assert theory.graph.rank[theory.empty_terms[NAMES[0]]] == COUNT - 2


def test_a_long_cycle_becomes_a_star():
    assert len(minimize(Theory.of([*LINKS, Inclusion(NAMES[-1], NAMES[0])])).constraints) == 2 * (COUNT - 1)


def test_a_class_with_many_parents_keeps_only_the_lowest():
    lowers, uppers = NAMES[:20], NAMES[20:40]
    needed = {*map(Inclusion, lowers, uppers), *(Inclusion("A", lower) for lower in lowers)}
    assert minimize(Theory.of([*needed, *(Inclusion("A", upper) for upper in uppers)])).constraints == needed


@pytest.mark.parametrize("seed", range(5))
def test_a_dense_hierarchy_is_minimised_to_its_transitive_reduction(seed):
    chance, names = random.Random(seed), NAMES[:80]
    parents, ancestors = {}, {}
    for at, name in enumerate(names):
        parents[name] = chance.sample(names[:at], min(at, chance.choice([1, 1, 2, 30])))
        ancestors[name] = set(parents[name]).union(*map(ancestors.get, parents[name]))
    stated = [Inclusion(name, parent) for name in names for parent in parents[name]]
    needed = {link for link in stated if not any(link.upper in ancestors[other] for other in parents[link.lower])}
    assert minimize(Theory.of(stated)).constraints == needed


def test_a_large_group_stays_a_group():
    group = Theory.of([Disjoint(tuple(NAMES))])
    assert minimize(group).constraints == group.constraints
    assert project(group, NAMES[::2]).constraints == {Disjoint(tuple(NAMES[::2]))}
    other = Theory.of([Disjoint(tuple(NAMES[1:]))], group.vocabulary)
    assert intersect([group, other]).constraints == other.constraints
    rest = minimize(without(group, [Disjoint(tuple(NAMES[:2]))]))
    assert not rest.entails(Disjoint(tuple(NAMES[:2]))) and rest.entails(Disjoint(tuple(NAMES[1:])))


def test_a_large_number_is_one_node():
    theory = Theory.of([Inclusion("A", AtLeast(Role("p"), 10**9)), Empty(AtLeast(Role("p"), 10**9 + 1))])
    assert len(theory.graph.nodes) == 5 and theory.entails(Inclusion("A", AtLeast(Role("p"), 12345)))


def test_closure_and_difference_refuse_past_their_limit_and_point_to_diff():
    chain = Theory.of(LINKS)
    with pytest.raises(LimitError, match="diff"):
        closure(chain)
    with pytest.raises(LimitError, match="diff"):
        difference(chain, Theory.of([]))
    assert len(closure(Theory.of(LINKS[:3]), limit=6).constraints) == 6
    with pytest.raises(LimitError):
        closure(Theory.of(LINKS[:3]), limit=5)
