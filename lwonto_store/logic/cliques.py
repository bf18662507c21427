"""Covers a set of disjoint pairs with few groups (cliques), and sets the limit on the size of a result."""

from __future__ import annotations

from collections.abc import Iterator

from lwonto_store.errors import LimitError

MAX_CONSTRAINTS = 500_000
"""The default limit on the constraints that one operation may derive."""


def too_large(operation: str, limit: int) -> LimitError:
    """The error for an operation that passes its limit, with the way out."""
    advice = "use diff to compare, or project on fewer terms first"
    if operation in ("projection", "intersection"):
        advice = "keep the classes that are stated to be disjoint, so that one constraint stands for many pairs"
    return LimitError(f"the {operation} needs more than {limit:,} constraints; {advice}, or raise --limit")


def cliques(masks: list[int]) -> Iterator[list[int]]:
    """Groups that cover each pair exactly once, where bit `j` of `masks[i]` pairs `i` with `j`.

    Greedy: a group takes the first place that is paired with all its members so far, and its pairs are then removed.

    >>> list(cliques([0b1110, 0b0101, 0b0011, 0b0001]))
    [[0, 1, 2], [0, 3]]
    """
    masks = masks.copy()
    for place in range(len(masks)):
        while candidates := masks[place]:
            members, taken = [place], 1 << place
            while candidates:
                bit = candidates & -candidates  # the lowest bit that is set
                taken |= bit
                members.append(bit.bit_length() - 1)
                candidates &= masks[members[-1]]
            for member in members:
                masks[member] &= ~taken
            yield members


def places(mask: int) -> Iterator[int]:
    """The indices of the bits that are set, the lowest first."""
    while mask:
        bit = mask & -mask
        mask ^= bit
        yield bit.bit_length() - 1
