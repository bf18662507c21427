"""The constraints that an axiom soundly entails, and whether they say all of it.

For an inclusion, the left-hand rules find concepts that lie inside its lower side, and the right-hand rules find
concepts that its upper side lies inside or outside of. Each pair of the two is a constraint that follows.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple, TypeVar, assert_never

from lwonto_store.logic.constraints import (
    AtLeast,
    Concept,
    Constraint,
    Inclusion,
    Role,
    disjoint,
    empty,
    is_tautology,
    role_inclusion,
)
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import BOTTOM_PROPERTIES, LITERAL, NOTHING, THING, TOP, TOP_PROPERTIES
from lwonto_store.owl.kinds import Kinds

T = TypeVar("T")


class Meaning(NamedTuple):
    """The constraints that follow from an axiom. If `whole`, they are equivalent to it."""

    constraints: Sequence[Constraint]
    whole: bool


_IGNORED, _SAYS_NOTHING = Meaning((), False), Meaning((), True)


def _together(meanings: Iterable[Meaning]) -> Meaning:
    listed = list(meanings)
    return Meaning([each for meaning in listed for each in meaning.constraints], all(each.whole for each in listed))


class _Lower(NamedTuple):
    """Concepts that each lie inside an expression. THING may be one."""

    concepts: list[Concept]
    whole: bool


class _Upper(NamedTuple):
    """Concepts that an expression lies inside, and concepts that it lies outside. THING may be one of the latter."""

    inside: list[Concept]
    outside: list[Concept]
    whole: bool


class Weakening:
    """Reads the axioms of an ontology, or with `as_asked` those of a question or a command.

    There a tautology stays, a double negation cancels out, and a datatype may stand wherever a class does.
    """

    def __init__(self, kinds: Kinds, *, as_asked: bool = False) -> None:
        self._kinds, self._as_asked = kinds, as_asked

    def meaning(self, axiom: ax.Axiom) -> Meaning:
        """The axiom's constraints. A declaration or an annotation has none, and counts as whole."""
        match axiom:
            case ax.SubClassOf(lower, upper):
                return self._inclusion(lower, upper)
            case ax.PropertyDomain(role, domain):
                return self._inclusion(ex.MinCardinality(role, 1), domain)
            case ax.PropertyRange(role, range_):
                return self._inclusion(ex.MinCardinality(role.inverse(), 1), range_)
            case ax.EquivalentClasses(members):
                return _together(self._inclusion(*pair) for pair in _both_ways(members))
            case ax.DatatypeDefinition(datatype, str(other_name)) if self._as_asked:
                return self.meaning(ax.EquivalentClasses((datatype, other_name)))
            case ax.DisjointClasses(members):
                return self._disjointness(members)
            case ax.DisjointUnion(whole, members):
                union = ax.EquivalentClasses((whole, ex.joined(ex.UnionOf, list(members) or [NOTHING])))
                return _together([self.meaning(union), self._disjointness(members)])
            case ax.SubPropertyOf(role, other):
                return self._role_inclusion(role, other)
            case ax.EquivalentProperties(roles):
                return _together(self._role_inclusion(*pair) for pair in _both_ways(roles))
            case ax.InverseProperties(roles):
                return self.meaning(ax.EquivalentProperties((roles[0], roles[1].inverse())))
            case ax.SymmetricProperty(role):
                return self._role_inclusion(role, role.inverse())
            case ax.FunctionalProperty(role) if self._kinds.is_logical(role):
                return Meaning([empty(AtLeast(role, 2))], True)
            case ax.InverseFunctionalProperty(role):
                return self.meaning(ax.FunctionalProperty(role.inverse()))
        return _IGNORED if isinstance(axiom, ax.LogicalAxiom) else _SAYS_NOTHING

    def _role_inclusion(self, lower: Role, upper: Role) -> Meaning:
        is_logical = self._kinds.is_logical
        if upper.property in TOP_PROPERTIES or lower.property in BOTTOM_PROPERTIES:
            return _SAYS_NOTHING
        if is_logical(lower) and upper.property in BOTTOM_PROPERTIES:
            return Meaning([empty(AtLeast(lower))], True)
        if not is_logical(lower) or not is_logical(upper):
            return _IGNORED
        return Meaning([role_inclusion(lower, upper)], True) if lower != upper or self._as_asked else _SAYS_NOTHING

    def _inclusion(self, lower: ex.Expression, upper: ex.Expression) -> Meaning:
        left, right = self._lower(lower), self._upper(upper)
        if right.whole and not right.inside and not right.outside:
            return _SAYS_NOTHING
        constraints: list[Constraint] = []
        whole = left.whole and (right.whole or not left.concepts)
        for concept in left.concepts:
            for other in right.inside:
                if concept == THING or (self._is_datatype(other) and not _is_range(concept)):
                    whole = False
                elif not is_tautology(constraint := Inclusion(concept, other)) or self._as_asked:
                    constraints.append(constraint)
            for other in right.outside:
                whole &= _keep_apart(concept, other, constraints)
        return Meaning(constraints, whole)

    def _disjointness(self, members: Sequence[ex.Expression]) -> Meaning:
        sides = [self._lower(member) for member in members]
        whole = all(side.whole for side in sides)
        simple = [side.concepts[0] for side in sides if len(side.concepts) == 1 and THING not in side.concepts]
        others = [side.concepts for side in sides if len(side.concepts) > 1 or THING in side.concepts]
        constraints = disjoint(simple)
        for ones, theirs in [*combinations(others, 2), *((concepts, simple) for concepts in others)]:
            for one in ones:
                for other in theirs:
                    whole &= _keep_apart(one, other, constraints)
        return Meaning(constraints, whole)

    def _is_datatype(self, concept: Concept) -> bool:
        return isinstance(concept, str) and self._kinds.is_datatype(concept) and not self._as_asked

    def _lower(self, expression: ex.Expression) -> _Lower:
        match expression:
            case str():
                # Literals are the top of the data values only: to take them for everything here would strengthen.
                if expression == LITERAL or self._is_datatype(expression):
                    return _Lower([], False)
                return _Lower([] if expression == NOTHING else [THING if expression in TOP else expression], True)
            case ex.UnionOf(operands):
                parts = [self._lower(operand) for operand in operands]
                return _Lower([each for part in parts for each in part.concepts], all(part.whole for part in parts))
            case ex.SomeValuesFrom(role, filler):
                return self._lower(ex.MinCardinality(role, 1, filler))
            case ex.MinCardinality(role, number, counted) if self._kinds.is_logical(role):
                if number == 0 or self._kinds.covers_values(role, counted):
                    return _Lower([AtLeast(role, number) if number else THING], True)
            case ex.ComplementOf(operand) if self._as_asked:
                inside, outside, whole = self._upper(operand)
                if whole and not inside:
                    return _Lower(outside, True)
        return _Lower([], False)

    def _upper(self, expression: ex.Expression) -> _Upper:
        match expression:
            case str():
                if expression == NOTHING:
                    return _Upper([], [THING], True)
                return _Upper([] if expression in TOP else [expression], [], True)
            case ex.IntersectionOf(operands):
                parts = [self._upper(operand) for operand in operands]
                inside = [each for part in parts for each in part.inside]
                return _Upper(inside, [each for part in parts for each in part.outside], all(p.whole for p in parts))
            case ex.DatatypeRestriction(datatype):
                return self._upper(datatype)._replace(whole=False)
            case ex.ComplementOf(ex.ComplementOf(operand)) if self._as_asked:
                return self._upper(operand)
            case ex.ComplementOf(ex.MaxCardinality(role, number, counted)) if self._as_asked:
                return self._upper(ex.MinCardinality(role, number + 1, counted))
            case ex.ComplementOf(operand):
                return _Upper([], *self._lower(operand))
            case ex.UnionOf() | ex.OneOf():
                return _Upper([], [], False)
            case ex.Restriction(role) if not self._kinds.is_logical(role):
                return _Upper([], [], False)
            case ex.SomeValuesFrom(role, filler):
                return _Upper([AtLeast(role)], [], self._kinds.covers_values(role, filler))
            case ex.HasValue(role) | ex.HasSelf(role):
                return _Upper([AtLeast(role)], [], False)
            case ex.AllValuesFrom(role, filler):
                if filler == NOTHING:
                    return _Upper([], [AtLeast(role)], True)
                return _Upper([], [], self._kinds.covers_values(role, filler))
            case ex.Cardinality():
                return self._count(expression)
        assert_never(expression)

    def _count(self, count: ex.Cardinality) -> _Upper:
        """At least n values in a filler are at least n values. At most n in a filler say nothing of the others."""
        role, number, whole = count.role, count.number, self._kinds.covers_values(count.role, count.filler)
        least: list[Concept] = [AtLeast(role, number)] if number and not isinstance(count, ex.MaxCardinality) else []
        if isinstance(count, ex.MinCardinality):
            return _Upper(least, [], whole or not number)
        return _Upper(least, [AtLeast(role, number + 1)] if whole else [], whole)


def _both_ways(members: Sequence[T]) -> list[tuple[T, T]]:
    """The inclusions that make the first member equivalent to each other one, or to itself if it is alone."""
    first, *others = members
    return [pair for other in others or [first] for pair in ((first, other), (other, first))]


def _is_range(concept: Concept) -> bool:
    return isinstance(concept, AtLeast) and concept.role.inverted


def _keep_apart(one: Concept, other: Concept, constraints: list[Constraint]) -> bool:
    """Add that the two are disjoint. False if both are everything, which the logic cannot say."""
    if one == other == THING:
        return False
    constraints += disjoint([one, other]) if THING not in (one, other) else [empty(other if one == THING else one)]
    return True
