"""How the meaning of one theory differs from another's, found without building a closure.

A theory entails all of ours just if it entails each constraint of an equivalent set. So it is enough to test our stated
constraints, and, if one fails, to name the failures in our minimised theory. [Algebra] compares versions by their
difference, which can be quadratic in size.
"""

from __future__ import annotations

from typing import NamedTuple

from lwonto_store.logic.constraints import MAX_SPELLED_OUT, Constraint, Disjoint, pairwise
from lwonto_store.logic.difference import not_entailed
from lwonto_store.logic.minimization import irredundant
from lwonto_store.logic.theory import Theory


class Change(NamedTuple):
    """One direction of a comparison: what our theory has that theirs does not."""

    meaning: set[Constraint]
    """The constraints of our minimised theory, and our stated disjoint pairs, that theirs does not entail."""
    consequences: set[Constraint]
    """Our other stated constraints that theirs does not entail. They follow from our minimised theory."""
    wording: set[Constraint]
    """Our stated constraints that theirs does not state, but entails all the same."""


def change(ours: Theory, theirs: Theory) -> Change:
    """What is lost in going from our theory to theirs.

    >>> from lwonto_store.logic.constraints import Inclusion
    >>> change(Theory.of([Inclusion("A", "B")]), Theory.of([Inclusion("B", "A")])).meaning
    {Inclusion(lower='A', upper='B')}
    """
    ours_only = set(pairwise(ours.constraints - theirs.constraints, MAX_SPELLED_OUT))
    ours_only.difference_update(pairwise(theirs.constraints - ours.constraints, MAX_SPELLED_OUT))
    parts = {constraint: not_entailed(constraint, theirs) for constraint in ours_only}
    wording = {constraint for constraint, lost in parts.items() if not lost}
    if len(wording) == len(parts):
        return Change(set(), set(), wording)
    unstated = (constraint for constraint in irredundant(ours.graph) if constraint not in theirs.constraints)
    meaning = set(pairwise((part for each in unstated for part in not_entailed(each, theirs)), MAX_SPELLED_OUT))
    stated = set(pairwise((part for lost in parts.values() for part in lost), MAX_SPELLED_OUT))
    # A disjointness decides which data is valid, so each stated one is named even if a higher one implies it.
    meaning.update(constraint for constraint in stated if isinstance(constraint, Disjoint))
    return Change(meaning, stated - meaning, wording)
