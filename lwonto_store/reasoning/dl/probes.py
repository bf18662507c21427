"""The counter-examples to a goal. The goal follows from an ontology exactly if none of them is possible in it."""

from __future__ import annotations

from itertools import combinations, permutations
from typing import assert_never

from lwonto_store.logic.constraints import AtLeast, Concept, Disjoint, Empty, Inclusion, Role, RoleInclusion
from lwonto_store.namespaces import LW
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import LITERAL, NOTHING, THING
from lwonto_store.owl.constraint_text import expression_of
from lwonto_store.owl.goals import Goal
from lwonto_store.owl.kinds import Kinds

PROBE = LW + "probe:"
"""The namespace of the classes and individuals that are made up for a question."""
_MARKED, SOMEONE, _OTHER = PROBE + "marked", PROBE + "x", PROBE + "y"

Probe = list[ax.Assertion]
"""Facts that together contradict a goal."""


def probes_against(goal: Goal, kinds: Kinds) -> list[Probe] | None:
    """One probe for each way in which the goal can fail. None for a rule, a key or the definition of a datatype."""

    def some(role: Role) -> ex.Expression:
        return ex.SomeValuesFrom(role, LITERAL if kinds.is_data_property(role.property) else THING)

    def described(concept: Concept) -> ex.Expression:
        return some(concept.role) if isinstance(concept, AtLeast) and concept.number == 1 else expression_of(concept)

    match goal:
        case Inclusion(AtLeast(Role(iri, True), 1), str(upper)) if kinds.is_data_property(iri):
            return probes_against(ax.PropertyRange(Role(iri), upper), kinds)
        case Inclusion(lower, upper_concept):
            return [_outside(described(lower), described(upper_concept))]
        case Empty(concept):
            return [_member(described(concept))]
        case Disjoint(concepts):
            return [_member(*pair) for pair in combinations(map(described, concepts), 2)]
        case ax.SubClassOf(inner, outer):
            return [_outside(inner, outer)]
        case ax.EquivalentClasses(classes):
            return [_outside(*pair) for pair in permutations(classes, 2)]
        case ax.DisjointClasses(classes):
            return [_member(*pair) for pair in combinations(classes, 2)]
        case ax.DisjointUnion(whole, classes):
            union = ex.joined(ex.UnionOf, list(classes) or [NOTHING])
            overlaps = [_member(*pair) for pair in combinations(classes, 2)]
            return [_outside(whole, union), _outside(union, whole), *overlaps]
        case ax.PropertyDomain(role, domain):
            return [_outside(some(role), domain)]
        case ax.PropertyRange(role, range_):
            return [_member(ex.SomeValuesFrom(role, ex.ComplementOf(range_)))]
        case RoleInclusion(role, other) | ax.SubPropertyOf(role, other):
            return [_path_without(other, role)]
        case ax.SubPropertyChain(chain, role):
            return [_path_without(role, *chain)]
        case ax.EquivalentProperties(roles):
            return [_path_without(*pair) for pair in permutations(roles, 2)]
        case ax.InverseProperties(roles):
            return [_path_without(*pair) for pair in permutations((roles[0], roles[1].inverse()))]
        case ax.DisjointProperties(roles):
            return [[_link(one), _link(other)] for one, other in combinations(roles, 2)]
        case ax.Characteristic(role):
            return [_against_characteristics(role)[type(goal)]]
        case ax.ClassAssertion(individual, expression):
            return [[ax.ClassAssertion(individual, ex.ComplementOf(expression))]]
        case ax.PropertyAssertion(subject, role, value):
            return [[ax.NegativePropertyAssertion(subject, role, value)]]
        case ax.NegativePropertyAssertion(subject, role, value):
            return [[ax.PropertyAssertion(subject, role, value)]]
        case ax.SameIndividual(individuals):
            return [[ax.DifferentIndividuals((individuals[0], each))] for each in individuals[1:]]
        case ax.DifferentIndividuals(individuals):
            return [[ax.SameIndividual(pair)] for pair in combinations(individuals, 2)]
        case ax.HasKey() | ax.DatatypeDefinition() | ax.Rule():
            return None
    assert_never(goal)


def _against_characteristics(role: Role) -> dict[type[ax.Characteristic], Probe]:
    return {
        ax.FunctionalProperty: _member(ex.MinCardinality(role, 2)),
        ax.InverseFunctionalProperty: _member(ex.MinCardinality(role.inverse(), 2)),
        ax.ReflexiveProperty: _path_without(role),
        ax.IrreflexiveProperty: [ax.PropertyAssertion(SOMEONE, role, SOMEONE)],
        ax.SymmetricProperty: _path_without(role, role.inverse()),
        ax.AsymmetricProperty: [_link(role), _link(role.inverse())],
        ax.TransitiveProperty: _path_without(role, role, role),
    }


def _member(*classes: ex.Expression) -> Probe:
    return [ax.ClassAssertion(SOMEONE, ex.joined(ex.IntersectionOf, list(classes)))]


def _outside(inner: ex.Expression, outer: ex.Expression) -> Probe:
    return _member(inner, ex.ComplementOf(outer))


def _path_without(role: Role, *path: Role) -> Probe:
    """If the path links two things and the role does not, a new class can be made to hold just the second of them."""
    start: ex.Expression = _MARKED
    for step in reversed(path):
        start = ex.SomeValuesFrom(step, start)
    return _outside(start, ex.SomeValuesFrom(role, _MARKED))


def _link(role: Role) -> ax.Assertion:
    ends = (_OTHER, SOMEONE) if role.inverted else (SOMEONE, _OTHER)
    return ax.PropertyAssertion(ends[0], Role(role.property), ends[1])
