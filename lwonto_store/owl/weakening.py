"""The constraints that an inclusion between class expressions soundly entails, and whether they say all of it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from ..logic.constraints import AtLeast, Concept, Constraint, Inclusion, disjoint, empty, is_tautology
from ..logic.vocabulary import OBJECT_VALUED
from .declarations import LITERAL, NOTHING, THING, TOP, Declarations
from .expressions import Compound, Expression


class Meaning(NamedTuple):
    """What the logic holds of an axiom."""

    constraints: list[Constraint]
    whole: bool


def together(meanings: Iterable[Meaning]) -> Meaning:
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
    """The left-hand and right-hand rules."""

    def __init__(self, declarations: Declarations) -> None:
        self._declarations = declarations

    def inclusion(self, lower: Expression, upper: Expression) -> Meaning:
        left, right = self._lower(lower), self._upper(upper)
        if right.whole and not right.inside and not right.outside:
            return Meaning([], True)
        constraints: list[Constraint] = []
        whole = left.whole and (right.whole or not left.concepts)
        for concept in left.concepts:
            for other in right.inside:
                if concept == THING or (self._is_datatype(other) and not _is_range(concept)):
                    whole = False
                elif not is_tautology(constraint := Inclusion(concept, other)):
                    constraints.append(constraint)
            for other in right.outside:
                whole &= _keep_apart(concept, other, constraints)
        return Meaning(constraints, whole)

    def equivalence(self, one: Expression, other: Expression) -> Meaning:
        return together([self.inclusion(one, other), self.inclusion(other, one)])

    def disjointness(self, members: Sequence[Expression]) -> Meaning:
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
        return isinstance(concept, str) and self._declarations.is_datatype(concept)

    def _unqualified(self, restriction: Compound) -> bool:
        assert restriction.role is not None
        if restriction.operands == (LITERAL,):
            return not self._declarations.kinds.get(restriction.role.property, 0) & OBJECT_VALUED
        return all(filler in TOP for filler in restriction.operands)

    def _lower(self, expression: Expression) -> _Lower:
        if isinstance(expression, str):
            # Literals are the top of the data values only: to take them for everything here would strengthen.
            if expression == LITERAL or self._is_datatype(expression):
                return _Lower([], False)
            return _Lower([] if expression == NOTHING else [THING if expression in TOP else expression], True)
        operator, role = expression.operator, expression.role
        if operator == "or" or (operator == "and" and len(expression.operands) == 1):
            parts = [self._lower(operand) for operand in expression.operands]
            return _Lower([concept for part in parts for concept in part.concepts], all(part.whole for part in parts))
        if role is not None and self._declarations.is_logical(role) and operator in ("min", "some"):
            number = expression.number if operator == "min" else 1
            if number == 0 or self._unqualified(expression):
                return _Lower([AtLeast(role, number) if number else THING], True)
        return _Lower([], False)

    def _upper(self, expression: Expression) -> _Upper:
        if isinstance(expression, str):
            if expression == NOTHING:
                return _Upper([], [THING], True)
            return _Upper([] if expression in TOP else [expression], [], True)
        operator, role, number = expression.operator, expression.role, expression.number
        if operator in ("and", "facets") or (operator == "or" and len(expression.operands) == 1):
            parts = [self._upper(operand) for operand in expression.operands]
            return _Upper(
                [concept for part in parts for concept in part.inside],
                [concept for part in parts for concept in part.outside],
                operator != "facets" and all(part.whole for part in parts),
            )
        if operator == "not":
            return _Upper([], *self._lower(expression.operands[0]))
        if role is None or not self._declarations.is_logical(role):
            return _Upper([], [], False)
        whole = self._unqualified(expression)
        if operator == "only":
            if expression.operands == (NOTHING,):
                return _Upper([], [AtLeast(role)], True)
            return _Upper([], [], whole)
        if operator in ("some", "value", "Self"):
            return _Upper([AtLeast(role)], [], whole and operator == "some")
        least: list[Concept] = [AtLeast(role, number)] if operator != "max" and number else []
        most: list[Concept] = [AtLeast(role, number + 1)] if operator != "min" and whole else []
        return _Upper(least, most, whole or (operator == "min" and not number))


def _is_range(concept: Concept) -> bool:
    return isinstance(concept, AtLeast) and concept.role.inverted


def _keep_apart(one: Concept, other: Concept, constraints: list[Constraint]) -> bool:
    """Add that the two are disjoint. False if both are everything, which the logic cannot say."""
    if one == other == THING:
        return False
    constraints += disjoint([one, other]) if THING not in (one, other) else [empty(other if one == THING else one)]
    return True
