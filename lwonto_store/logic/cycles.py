"""Chooses few arcs that keep the nodes of a cycle equivalent. Free arcs hold anyway, and need not be given.

The fewest such arcs are NP-hard to find among given ones ([Algebra], section 4.2), so we settle for arcs of which none
can go. Nodes are equivalent if all reach one hub and the hub reaches all. `star` makes such arcs up. `spanning_arcs`
takes a search tree into the hub and one out of it, then drops each arc whose ends stay joined without it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from lwonto_store.logic.hierarchy import Hierarchy
from lwonto_store.logic.nodes import inverse_role, is_inverted

Arc = tuple[int, int]

_MAX_ARCS_TO_CHECK = 50
"""The check that stated arcs are irredundant takes quadratic time, so a larger cycle always becomes a star."""


def mirrored(arc: Arc) -> Arc:
    """`r⁻ → s⁻`, for the arc `r → s` between roles."""
    return inverse_role(arc[0]), inverse_role(arc[1])


def star(stated: Sequence[Arc], free: Sequence[Arc]) -> list[Arc]:
    """Irredundant arcs through one hub, so that n equivalent nodes take n - 1 equivalences.

    >>> star([(1, 2), (2, 3), (3, 1)], [])
    [(2, 1), (3, 1), (1, 2), (1, 3)]
    """
    # With free arcs, several stars may be equally good. Stated arcs that are already irredundant are then kept.
    if free and len(stated) <= _MAX_ARCS_TO_CHECK and spanning_arcs(stated, free) == sorted(stated):
        return list(stated)
    degree = Counter(node for arc in stated for node in arc)
    members = sorted({*degree, *(node for arc in free for node in arc)}, key=lambda node: (-degree[node], node))
    if not members:
        return []
    place = {node: at for at, node in enumerate(members)}
    rows: list[list[int]] = [[] for _ in members]
    for lower, upper in free:
        rows[place[lower]].append(place[upper])
    given = Hierarchy(rows)
    representatives = sorted(set(given.representative))
    entered = {parent for parents in given.parents for parent in parents}
    tops = [node for node in representatives if not given.parents[node]]
    bottoms = [node for node in representatives if node not in entered]
    # Under the free arcs, each top needs an arc out and each bottom an arc in. The hub is a bottom and a top that it
    # reaches; if possible, one node that is both.
    bottom = next((node for node in tops if node not in entered), bottoms[0])
    top = next(node for node in tops if given.reaches(bottom, node))
    arcs = [(node, bottom) for node in tops if node != top] + [(top, node) for node in bottoms if node != bottom]
    if top != bottom and given.above(node for node in bottoms if node != bottom).isdisjoint(set(tops) - {top}):
        arcs.append((top, bottom))
    return [(members[lower], members[upper]) for lower, upper in arcs]


def spanning_arcs(stated: Sequence[Arc], free: Sequence[Arc], mirror: bool = False) -> list[Arc]:
    """Irredundant arcs, all of them stated. With `mirror`, an arc also gives the arc between the inverse roles."""

    def given(arcs: Iterable[Arc]) -> list[Arc]:
        listed = list(arcs)
        return [*free, *listed, *(map(mirrored, listed) if mirror else ())]

    root = stated[0][0]
    outwards = _search_tree([*free, *stated], root).values()
    inwards = [(lower, upper) for upper, lower in _search_tree((arc[::-1] for arc in [*free, *stated]), root).values()]
    kept = {mirrored(arc) if mirror and is_inverted(arc[0]) else arc for arc in {*outwards, *inwards}.difference(free)}
    for arc in sorted(kept):
        if arc[1] in _search_tree(given(kept - {arc}), arc[0]):
            kept.remove(arc)
    return sorted(kept)


def _search_tree(arcs: Iterable[Arc], root: int) -> dict[int, Arc]:
    """For each node that the root leads to, the arc by which a breadth-first search enters it."""
    leaving: dict[int, list[int]] = {}
    for lower, upper in arcs:
        leaving.setdefault(lower, []).append(upper)
    entry: dict[int, Arc] = {}
    pending = [root]
    for node in pending:
        for upper in leaving.get(node, ()):
            if upper != root and upper not in entry:
                entry[upper] = (node, upper)
                pending.append(upper)
    return entry
