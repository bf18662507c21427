"""The language: roles, concepts and the four forms of constraint. A class or a property is its IRI, a string."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import combinations
from typing import Any, NamedTuple

MAX_NUMBER = 10**18
"""The largest number in a restriction, so that a persisted graph can hold numbers in 64 bits."""
MAX_SPELLED_OUT = 40
"""A group of disjoint concepts up to this size is shown as pairs, and a larger one on one line."""


class Role(NamedTuple):
    """A property `P`, or its inverse `P⁻`."""

    property: str
    inverted: bool = False

    def inverse(self) -> Role:
        """The same property, read the other way."""
        return Role(self.property, not self.inverted)


class AtLeast(NamedTuple):
    """The concept `≥n r`: whatever has at least `number` values of the role."""

    role: Role
    number: int = 1


Concept = str | AtLeast


class Inclusion(NamedTuple):
    """`e ⊑ f`."""

    lower: Concept
    upper: Concept


class Disjoint(NamedTuple):
    """`e ⊑ ¬f` for every two members, which are distinct and sorted. Build it with `disjoint`."""

    members: tuple[Concept, ...]


class Empty(NamedTuple):
    """`e ⊑ ⊥`."""

    concept: Concept


class RoleInclusion(NamedTuple):
    """`r ⊑ s`, with `r` not inverted. Build it with `role_inclusion`."""

    lower: Role
    upper: Role


Constraint = Inclusion | Disjoint | Empty | RoleInclusion


def concept_order(concept: Concept) -> tuple[Any, ...]:
    """The fixed order of concepts: classes, then restrictions."""
    return (0, concept) if isinstance(concept, str) else (1, concept)


def constraint_order(constraint: Constraint) -> tuple[Any, ...]:
    """The fixed order of constraints, which makes results deterministic."""
    if isinstance(constraint, Inclusion):
        lower, upper = constraint
        return (1, type(lower) is not str, lower, type(upper) is not str, upper)
    if isinstance(constraint, Disjoint):
        return (2, *map(concept_order, constraint.members))
    if isinstance(constraint, Empty):
        return (3, concept_order(constraint.concept))
    return (0, constraint)


def role_inclusion(lower: Role, upper: Role) -> RoleInclusion:
    """`r ⊑ s`, in the one form that it shares with `r⁻ ⊑ s⁻`."""
    return RoleInclusion(lower.inverse(), upper.inverse()) if lower.inverted else RoleInclusion(lower, upper)


def empty(concept: Concept) -> Empty:
    """`e ⊑ ⊥`, in the one form that `∃P ⊑ ⊥` shares with `∃P⁻ ⊑ ⊥`."""
    if isinstance(concept, AtLeast) and concept.number == 1:
        return Empty(AtLeast(Role(concept.role.property)))
    return Empty(concept)


def disjoint(members: Iterable[Concept]) -> list[Constraint]:
    """The constraints that make the members pairwise disjoint. One that is listed twice is empty.

    >>> disjoint(["B", "A", "B"])
    [Empty(concept='B'), Disjoint(members=('A', 'B'))]
    """
    counts = Counter(members)
    result: list[Constraint] = [empty(member) for member, count in counts.items() if count > 1]
    if len(counts) > 1:
        result.append(Disjoint(tuple(sorted(counts, key=concept_order))))
    return result


def is_tautology(constraint: Constraint) -> bool:
    """Whether it holds in every ontology, as `A ⊑ A` and `≥3 r ⊑ ≥2 r` do."""
    if isinstance(constraint, Disjoint | Empty):
        return False
    lower, upper = constraint
    if isinstance(lower, AtLeast) and isinstance(upper, AtLeast):
        return lower.role == upper.role and lower.number >= upper.number
    return lower == upper


def pairwise(constraints: Iterable[Constraint], up_to: float = float("inf")) -> Iterator[Constraint]:
    """The same constraints, with each group of at most `up_to` disjoint concepts spelled out in pairs."""
    for constraint in constraints:
        if isinstance(constraint, Disjoint) and 2 < len(constraint.members) <= up_to:
            yield from map(Disjoint, combinations(constraint.members, 2))
        else:
            yield constraint


def concepts_of(constraint: Constraint) -> tuple[Concept, ...]:
    """The concepts that it names. A role stands for the concept `∃r`."""
    if isinstance(constraint, Disjoint):
        return constraint.members
    if isinstance(constraint, RoleInclusion):
        return (AtLeast(constraint.lower), AtLeast(constraint.upper))
    return constraint


def term_of(concept: Concept) -> str:
    """The class, or the property that is counted."""
    return concept if isinstance(concept, str) else concept.role.property


def renamed(constraint: Constraint, name: Callable[[str], str]) -> list[Constraint]:
    """What the constraint says once its terms have new names. Where two merge it may say nothing, or more."""

    def role(old: Role) -> Role:
        return Role(name(old.property), old.inverted)

    def concept(old: Concept) -> Concept:
        return name(old) if isinstance(old, str) else AtLeast(role(old.role), old.number)

    if isinstance(constraint, Disjoint):
        return disjoint(map(concept, constraint.members))
    if isinstance(constraint, Empty):
        return [Empty(concept(constraint.concept))]
    new: Constraint
    if isinstance(constraint, RoleInclusion):
        new = RoleInclusion(role(constraint.lower), role(constraint.upper))
    else:
        new = Inclusion(concept(constraint.lower), concept(constraint.upper))
    return [] if is_tautology(new) else [new]


def with_converses(constraints: Collection[Constraint]) -> Iterator[tuple[Constraint, bool]]:
    """The constraints in the fixed order, each with whether its converse is there too. That one is then left out."""
    for constraint in sorted(constraints, key=constraint_order):
        # An inclusion is a tuple, so reversing it gives its converse.
        if type(constraint) is Inclusion and constraint[::-1] in constraints:
            if concept_order(constraint.lower) < concept_order(constraint.upper):
                yield constraint, True
        elif type(constraint) is RoleInclusion and (converse := role_inclusion(*constraint[::-1])) in constraints:
            if constraint <= converse:
                yield constraint, True
        else:
            yield constraint, False
