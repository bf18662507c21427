"""Reduces a goal to what saturation can decide: inclusions between expressions, or facts that leave no model."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations, permutations

from lwonto_store.logic.constraints import Constraint, Disjoint, Empty, Inclusion, Role, RoleInclusion
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import NOTHING, THING, TOP_PROPERTIES
from lwonto_store.owl.constraint_text import expression_of
from lwonto_store.owl.goals import Goal

MARKED = "marked"
"""A class that no axiom names, since it is no IRI."""


def both(one: ex.Expression, other: ex.Expression) -> ex.Expression:
    """The intersection of two expressions."""
    return ex.joined(ex.IntersectionOf, [one, other])


def _chain_inclusion(chain: Sequence[Role], upper: Role) -> list[tuple[ex.Expression, ex.Expression]]:
    """A chain implies a role just if it does so for values in a class of which nothing is known."""
    lower: ex.Expression = MARKED
    for role in reversed(chain):
        lower = ex.SomeValuesFrom(role, lower)
    return [] if upper.property in TOP_PROPERTIES else [(lower, ex.SomeValuesFrom(upper, MARKED))]


def inclusions_of(goal: Goal) -> Iterable[tuple[ex.Expression, ex.Expression]] | None:
    """Inclusions that all hold just if the goal does. None if it has no such form."""
    if not isinstance(goal, Constraint) and ex.is_about_anonymous(goal):
        return None  # In a goal a blank node means "something", and not the ontology's node of that label.
    match goal:
        case Inclusion(one, other):
            return [(expression_of(one), expression_of(other))]
        case Empty(concept):
            return [(expression_of(concept), NOTHING)]
        case Disjoint(concepts):
            return inclusions_of(ax.DisjointClasses(tuple(map(expression_of, concepts))))
        case RoleInclusion(role, implied) | ax.SubPropertyOf(role, implied):
            return _chain_inclusion([role], implied)
        case ax.SubClassOf(lower, upper):
            return [(lower, upper)]
        case ax.EquivalentClasses(members):
            return [(members[place - 1], member) for place, member in enumerate(members)]
        case ax.DisjointClasses(members):
            # The first pair of a large group mostly settles it, so the others are not listed.
            return ((both(*pair), NOTHING) for pair in combinations(members, 2))
        case ax.DisjointUnion(whole, members):
            union = ex.joined(ex.UnionOf, list(members) or [NOTHING])
            return [(whole, union), (union, whole), *((both(*pair), NOTHING) for pair in combinations(members, 2))]
        case ax.PropertyDomain(role, domain):
            return [(ex.MinCardinality(role, 1), domain)]
        case ax.PropertyRange(role, range_):
            return [(ex.MinCardinality(role.inverse(), 1), range_)]
        case ax.EquivalentProperties(roles):
            return [pair for role, implied in permutations(roles, 2) for pair in _chain_inclusion([role], implied)]
        case ax.SubPropertyChain(chain, implied):
            return _chain_inclusion(chain, implied)
        case ax.TransitiveProperty(role):
            return _chain_inclusion([role, role], role)
        case ax.ReflexiveProperty(role):
            return [(THING, ex.HasSelf(role))]
        case ax.IrreflexiveProperty(role):
            return [(ex.HasSelf(role), NOTHING)]
        case ax.ClassAssertion(individual, expression):
            return [(ex.OneOf((individual,)), expression)]
        case ax.PropertyAssertion(subject, role, value):
            return [(ex.OneOf((subject,)), ex.HasValue(role, value))]
        case ax.SameIndividual(same):
            return [(ex.OneOf((same[0],)), ex.OneOf((other,))) for other in same[1:]]
    return None


def denials_of(goal: Goal) -> list[ax.Assertion] | None:
    """Facts that each leave no model just if the goal holds. None if it has no such form."""
    if isinstance(goal, Constraint) or ex.is_about_anonymous(goal):
        return None
    match goal:
        case ax.DifferentIndividuals(different):
            return [ax.SameIndividual(pair) for pair in combinations(different, 2)]
        case ax.NegativePropertyAssertion(subject, role, value):
            return [ax.PropertyAssertion(subject, role, value)]
        case ax.ClassAssertion(individual, ex.ComplementOf(operand)):
            return [ax.ClassAssertion(individual, operand)]
    return None
