"""Finds the empty concepts of a constraint graph, and the rank of each.

A concept is empty if it is stated to be, reaches two members of a group, reaches an empty concept, or is `∃r` for an
empty `∃r⁻` ([Algebra], Definitions 7 and 8). We find the highest nodes of the first two kinds, and a breadth-first
search downwards applies the other two rules until nothing changes. It meets each node first at its least rank.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import deque
from collections.abc import Iterable, Sequence
from functools import lru_cache

from lwonto_store.logic.hierarchy import Hierarchy, Rows
from lwonto_store.logic.nodes import Nodes

NOT_EMPTY = -1


def ranks(nodes: Nodes, concepts: Hierarchy, groups: Rows, stated_empty: Iterable[int]) -> list[int]:
    """Each node's rank, or NOT_EMPTY.

    Rank 0 is stated to be empty, or is where two sides of a disjointness first meet. Each arc down from there adds
    one, and so does the step between `∃P` and `∃P⁻`. Equivalent concepts have the same rank.
    """
    rank = [NOT_EMPTY] * len(nodes)
    pending = deque((node, 0) for node in stated_empty)
    subtrees = lru_cache(maxsize=4096)(concepts.subtrees)
    pending.extend((node, 0) for group in groups for node in _meeting_points(concepts, map(subtrees, group)))
    while pending:
        node, steps = pending.popleft()
        if rank[node] != NOT_EMPTY:
            continue
        rank[node] = steps
        for child in concepts.children[node]:
            if concepts.representative[child] == concepts.representative[node]:
                pending.appendleft((child, steps))
            else:
                pending.append((child, steps + 1))
        if (inverse := nodes.inverse(node)) is not None:
            pending.append((inverse, steps + 1))
    return rank


def _meeting_points(concepts: Hierarchy, members: Iterable[Sequence[int]]) -> list[int]:
    """The representatives that reach two members of a group, while none of their parents does.

    Each member is given as the roots of its `Hierarchy.subtrees`.
    """
    first, end = concepts.first, concepts.end
    subtrees = sorted([(first[root], root) for roots in members for root in roots])
    # One member's subtrees are separate, so a subtree inside another belongs to a second member.
    clashes: list[int] = []
    covered = 0
    for start, root in subtrees:
        if start >= covered:
            covered = end[root]
        elif not clashes or start >= end[clashes[-1]]:
            clashes.append(root)
    if not clashes:
        return []
    starts = [first[root] for root in clashes]

    def clashing(node: int) -> bool:
        at = bisect_right(starts, first[node])
        return at > 0 and first[node] < end[clashes[at - 1]]

    return [root for root in clashes if not any(map(clashing, concepts.parents[root]))]
