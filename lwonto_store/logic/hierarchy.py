"""Reachability in a directed graph of integers, in linear space and with no recursion.

Each cycle is collapsed into its representative, by Tarjan's algorithm for strongly connected components. Each
representative then hangs from its deepest parent, which gives a spanning forest. Numbering that forest in preorder
makes "is below in the forest" a comparison of two integers. A path that leaves the forest does so at a junction, a node
with a parent that is not above it in the forest. So a search need only visit the junctions.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from heapq import heappop, heappush

from lwonto_store.lazy import cached_property

Rows = Sequence[Sequence[int]]
"""For each node, a list of nodes."""
NONE = -1
_MAX_PAIR_TESTS = 100
"""Past this many pairs of parents, one walk up from all of them is cheaper than a test of each pair."""


class Hierarchy:
    """The preorder that arcs from lower to upper nodes give.

    >>> hierarchy = Hierarchy([[1, 3], [2], [1], []])
    >>> hierarchy.reaches(0, 2), hierarchy.reaches(2, 1), hierarchy.reaches(1, 3)
    (True, True, False)
    """

    arcs: Rows
    """The upper ends of each node's arcs, with no repeats."""
    representative: Sequence[int]
    """The least node on a cycle with this one."""
    parents: Rows
    """For a representative, the other representatives that its cycle has arcs to."""
    depth: Sequence[int]
    """The length of the longest chain of parents, so that sorting by it puts upper nodes first."""
    first: Sequence[int]
    end: Sequence[int]
    """The node's subtree in the forest is numbered from `first` up to `end`."""
    junction: Sequence[int]
    """The nearest junction on the way up the forest, or NONE."""

    def __init__(self, arcs: Rows) -> None:
        count = len(arcs)
        representative, order = _strong_components(arcs)
        parents = arcs if len(order) == count else _collapsed(arcs, representative)
        depth, tree = [0] * count, [NONE] * count
        for node in order:
            if above := parents[node]:
                tree[node] = deepest = above[0] if len(above) == 1 else max(above, key=depth.__getitem__)
                depth[node] = depth[deepest] + 1
        # One more slot than nodes: index NONE is the root above the whole forest.
        size = [1] * (count + 1)
        for node in reversed(order):
            size[tree[node]] += size[node]
        first, end, free, junction = [0] * count, [0] * count, [0] * (count + 1), [NONE] * (count + 1)
        for node in order:
            parent = tree[node]
            first[node] = start = free[parent]
            end[node] = free[parent] = start + size[node]
            free[node] = start + 1
            above = parents[node]
            branches = len(above) > 1 and not all(first[other] <= start < end[other] for other in above)
            junction[node] = node if branches else junction[parent]
        junction.pop()
        if len(order) < count:
            depth, first, end, junction = (
                [column[node] for node in representative] for column in (depth, first, end, junction)
            )
        self.arcs, self.representative, self.parents = arcs, representative, parents
        self.depth, self.first, self.end, self.junction = depth, first, end, junction

    def reaches(self, lower: int, upper: int) -> bool:
        """Whether a path, which may be of no arcs, leads from `lower` to `upper`."""
        first, junction = self.first, self.junction
        start, end = first[upper], self.end[upper]
        if start <= first[lower] < end:
            return True
        if junction[lower] == NONE:
            return False
        depth, parents = self.depth, self.parents
        level = depth[upper]
        pending = [junction[lower]]
        seen = {NONE}
        for node in pending:
            if depth[node] > level:
                for parent in parents[node]:
                    if start <= first[parent] < end:
                        return True
                    if junction[parent] not in seen:
                        seen.add(junction[parent])
                        pending.append(junction[parent])
        return False

    def above(self, nodes: Iterable[int]) -> set[int]:
        """The nodes, and all that they reach."""
        return reachable(self.arcs, nodes)

    def below(self, nodes: Iterable[int]) -> set[int]:
        """The nodes, and all that reach them."""
        return reachable(self.children, nodes)

    def nearest(self, start: int, is_wanted: Callable[[int], bool]) -> list[int]:
        """The first wanted node on each path up from a representative, which may itself be that node."""
        pending, seen, found = [start], {start}, []
        for node in pending:
            if is_wanted(node):
                found.append(node)
            else:
                pending += [parent for parent in self.parents[node] if parent not in seen]
                seen.update(self.parents[node])
        return found

    def top_down(self, nodes: Iterable[int]) -> list[int]:
        """The nodes, each after those strictly above it."""
        return sorted(nodes, key=self.depth.__getitem__)

    @cached_property
    def children(self) -> Rows:
        """The lower ends of the arcs into each node."""
        rows: list[list[int]] = [[] for _ in range(len(self.arcs))]
        for node, uppers in enumerate(self.arcs):
            for upper in uppers:
                rows[upper].append(node)
        return rows

    def direct_parents(self, representative: int) -> Sequence[int]:
        """The representative's parents that no other parent reaches: its arcs in the transitive reduction."""
        parents = self.parents[representative]
        if len(parents) < 2:
            return parents
        first, end, depth, highest_child = self.first, self.end, self.depth, self._highest_child
        deepest = max(parents, key=depth.__getitem__)
        parents = [node for node in parents if node == deepest or not first[node] <= first[deepest] < end[node]]
        # Another parent can reach this one only through a child of it that is higher than the representative.
        suspects = [node for node in parents if highest_child[node] < depth[representative]]
        if len(suspects) * len(parents) > _MAX_PAIR_TESTS:
            implied = reachable(self.parents, (upper for node in parents for upper in self.parents[node]))
        else:
            implied = {node for node in suspects if any(o != node and self.reaches(o, node) for o in parents)}
        return [node for node in parents if node not in implied]

    @cached_property
    def _highest_child(self) -> list[int]:
        """The least depth among each representative's children."""
        depth = self.depth
        highest = [len(depth)] * len(depth)
        for node, parents in enumerate(self.parents):
            for parent in parents:
                if depth[node] < highest[parent]:
                    highest[parent] = depth[node]
        return highest

    def subtrees(self, node: int) -> list[int]:
        """The roots of the separate subtrees that together hold all that reaches the node."""
        first, end, depth = self.first, self.end, self.depth
        places, lowers = self._crossings
        roots: list[int] = []
        starts: list[int] = []
        # Shallow roots come first, so a subtree is never met before one that contains it.
        pending = [(depth[node], self.representative[node])]
        while pending:
            root = heappop(pending)[1]
            start, stop = first[root], end[root]
            at = bisect_right(starts, start)
            if at and start < end[roots[at - 1]]:
                continue
            starts.insert(at, start)
            roots.insert(at, root)
            for lower in lowers[bisect_left(places, start) : bisect_left(places, stop)]:
                if not start <= first[lower] < stop:
                    heappush(pending, (depth[lower], lower))
        return roots

    @cached_property
    def _crossings(self) -> tuple[list[int], list[int]]:
        """The arcs outside the forest: the preorder numbers of their upper ends, sorted, and their lower ends."""
        first, end = self.first, self.end
        crossings = sorted(
            (first[parent], node)
            for node, junction in enumerate(self.junction)
            if junction == node
            for parent in self.parents[node]
            if not first[parent] <= first[node] < end[parent]
        )
        return [place for place, _ in crossings], [node for _, node in crossings]


def reachable(arcs: Rows, nodes: Iterable[int]) -> set[int]:
    """The nodes, and all that the arcs lead to from them."""
    seen = set(nodes)
    pending = list(seen)
    for node in pending:
        for other in arcs[node]:
            if other not in seen:
                seen.add(other)
                pending.append(other)
    return seen


def _strong_components(arcs: Rows) -> tuple[list[int], list[int]]:
    """Each node's representative, and the representatives from the top down. Tarjan's algorithm, on explicit stacks."""
    representative = [NONE] * len(arcs)
    low = [0] * len(arcs)
    order: list[int] = []
    open_nodes: list[int] = []
    for root, uppers in enumerate(arcs):
        if representative[root] != NONE:
            continue
        if not uppers or (len(uppers) == 1 and representative[uppers[0]] != NONE):
            representative[root] = root
            order.append(root)
            continue
        open_nodes.append(root)
        low[root] = 1
        path = [(root, 1, iter(uppers))]
        while path:
            node, place, remaining = path[-1]
            for upper in remaining:
                if representative[upper] != NONE:
                    continue
                if not low[upper]:
                    open_nodes.append(upper)
                    low[upper] = len(open_nodes)
                    path.append((upper, low[upper], iter(arcs[upper])))
                    break
                low[node] = min(low[node], low[upper])
            else:
                path.pop()
                if low[node] < place:
                    low[path[-1][0]] = min(low[path[-1][0]], low[node])
                    continue
                cycle = open_nodes[place - 1 :]
                del open_nodes[place - 1 :]
                order.append(least := min(cycle))
                for member in cycle:
                    representative[member] = least
    return representative, order


def _collapsed(arcs: Rows, representative: list[int]) -> Rows:
    """The arcs between representatives, once each cycle is one node."""
    parents: list[Sequence[int]] = [()] * len(arcs)
    gathered: dict[int, set[int]] = {}
    for node, uppers in enumerate(arcs):
        if len(uppers) == 1 and representative[node] == node and representative[uppers[0]] == uppers[0]:
            parents[node] = uppers
        elif uppers:
            gathered.setdefault(representative[node], set()).update(map(representative.__getitem__, uppers))
    for node, found in gathered.items():
        parents[node] = sorted(found - {node})
    return parents
