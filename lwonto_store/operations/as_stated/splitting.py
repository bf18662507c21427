"""Takes one statement out of an axiom that makes several, such as one pair out of a group of disjoint classes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations, permutations
from typing import Any

from lwonto_store.logic.cliques import cliques
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import NOTHING

_Group = ax.DisjointClasses | ax.DisjointProperties | ax.DifferentIndividuals


def parts(axiom: ax.Axiom) -> list[ax.Axiom]:
    """Simpler axioms that together say the same; none if it says only one thing."""
    match axiom:
        case ax.EquivalentClasses(members):
            return [ax.SubClassOf(*pair) for pair in permutations(members, 2)]
        case ax.EquivalentProperties(roles):
            return [ax.SubPropertyOf(*pair) for pair in permutations(roles, 2)]
        case ax.InverseProperties((one, other)):
            return [ax.SubPropertyOf(one, other.inverse()), ax.SubPropertyOf(other, one.inverse())]
        case ax.DisjointUnion(whole, members):
            union = ax.EquivalentClasses((whole, ex.joined(ex.UnionOf, list(members) or [NOTHING])))
            return [union, ax.DisjointClasses(members)] if len(members) > 1 else [union]
        case ax.SubClassOf(ex.UnionOf(operands), upper):
            return [ax.SubClassOf(each, upper) for each in operands]
        case ax.SubClassOf(lower, upper):
            return [ax.SubClassOf(lower, each) for each in _conjuncts(upper)]
        case ax.PropertyDomain(role, domain):
            return [ax.PropertyDomain(role, each) for each in _conjuncts(domain)]
        case ax.PropertyRange(role, range_):
            return [ax.PropertyRange(role, each) for each in _conjuncts(range_)]
        case ax.ClassAssertion(individual, expression):
            return [ax.ClassAssertion(individual, each) for each in _conjuncts(expression)]
        case ax.DisjointClasses() | ax.DisjointProperties() | ax.DifferentIndividuals() if len(axiom.members) > 2:
            return [axiom.replace(members=pair, annotations=()) for pair in combinations(axiom.members, 2)]
    return []


def _conjuncts(expression: ex.Expression) -> list[ex.Expression]:
    match expression:
        case ex.IntersectionOf(operands):
            return list(operands)
        case ex.ExactCardinality(role, number, filler) if number:
            return [ex.MinCardinality(role, number, filler), ex.MaxCardinality(role, number, filler)]
    return []


def simplest_parts(axiom: ax.Axiom) -> Iterator[ax.Axiom]:
    """Axioms that together say the same, and have no parts."""
    if found := parts(axiom):
        for part in found:
            yield from simplest_parts(part)
    else:
        yield axiom.bare()


def remainder(axiom: ax.Axiom, is_dropped: Callable[[ax.Axiom], bool]) -> list[ax.Axiom]:
    """What the axiom says besides those of its simplest parts that are dropped. It is split no more than it must be."""
    if not (found := parts(axiom)):
        return [] if is_dropped(axiom) else [axiom]
    if isinstance(axiom, _Group):
        return _smaller_groups(axiom, [not is_dropped(pair) for pair in found])
    left = [each for part in found for each in remainder(part, is_dropped)]
    return [axiom] if left == found else left


def _smaller_groups(group: _Group, stays: list[bool]) -> list[ax.Axiom]:
    members: tuple[Any, ...] = group.members
    masks = [0] * len(members)
    for (one, other), kept in zip(combinations(range(len(members)), 2), stays, strict=True):
        if kept:
            masks[one] |= 1 << other
            masks[other] |= 1 << one
    return [group.replace(members=[members[at] for at in places]) for places in cliques(masks)]
