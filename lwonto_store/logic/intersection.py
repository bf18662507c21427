"""What several theories all entail, found without building the closure of any.

The result is the constraints that hold in both graphs ([Algebra], Theorem 4, which compares the two closures). Arcs of
one graph that the other entails are shared. Where they may not lead to all that a node reaches in both graphs, it gets
arcs to the lowest such nodes, and by induction from the top its paths are then the shared inclusions. Two nodes are
disjoint in both graphs just if a group of each separates them, so we go through pairs of groups, and keep the highest
nodes that reach each pair.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import chain, islice, product
from typing import NamedTuple

from lwonto_store.logic.cliques import MAX_CONSTRAINTS, cliques, too_large
from lwonto_store.logic.comparison import Order, Surplus, aligned
from lwonto_store.logic.constraints import Constraint, Inclusion, empty, is_tautology, role_inclusion
from lwonto_store.logic.graph import ConstraintGraph, bits
from lwonto_store.logic.hierarchy import NONE
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import is_value, shared

# An empty concept is disjoint from everything. So emptiness counts as one more group, with these two sides.
_EMPTINESS, _EMPTY, _LIVE = -1, -1, -2


class _Sides(NamedTuple):
    """A node, with the side that it reaches of one group in each of the two graphs."""

    node: int
    ours: int
    theirs: int


def intersect(theories: Sequence[Theory], limit: int = MAX_CONSTRAINTS) -> Theory:
    """What every theory entails over the terms that they have in common.

    >>> long = Theory.of([Inclusion("A", "B"), Inclusion("B", "C")])
    >>> short = Theory.of([Inclusion("A", "C"), Inclusion("B", "A")])
    >>> sorted(intersect([long, short]).constraints)
    [Inclusion(lower='A', upper='C'), Inclusion(lower='B', upper='C')]
    """
    numbers = {number for theory in theories for number in theory.graph.nodes.numbers}
    vocabulary = reduce(shared, (theory.vocabulary for theory in theories))
    result = theories[0]
    for theory in theories[1:]:
        first, second = aligned(result, theory, vocabulary, limit, numbers)
        result = Theory(first.nodes.vocabulary, _common(first, second, limit))
    return minimize(result)


def _common(first: ConstraintGraph, second: ConstraintGraph, limit: int) -> Iterator[Constraint]:
    nodes, concept = first.nodes, first.nodes.concept
    for lower, uppers in enumerate(_Meet(Order.of_roles(first), Order.of_roles(second)).arcs):
        yield from (role_inclusion(nodes.role(lower), nodes.role(upper)) for upper in uppers)
    meet = _Meet(Order.of_concepts(first), Order.of_concepts(second))
    for lower, uppers in enumerate(meet.arcs):
        for upper in uppers:
            if not is_tautology(inclusion := Inclusion(concept(lower), concept(upper))):
                yield inclusion
    yield from (empty(concept(node)) for node in first.empty_nodes if second.is_empty(node))
    # A group that both entail, with nothing below its members in one graph only, needs no further look.
    unsettled = []
    for ours, theirs, surplus in zip((first, second), (second, first), meet.surpluses, strict=True):
        stated = set(map(tuple, theirs.groups))
        doubtful = {_EMPTINESS} if any(not theirs.is_empty(node) for node in ours.empty_nodes) else set()
        for group, members in enumerate(ours.groups):
            constraint = ours.disjointness(members)
            agreed = tuple(members) in stated or theirs.entails(constraint)
            if agreed:
                yield constraint
            if not agreed or not surplus.uppers.isdisjoint(members):
                doubtful.add(group)
        unsettled.append(doubtful)
    if all(unsettled):
        groups = list(islice(_common_groups(first, second, unsettled, meet), limit + 1))
        if len(groups) > limit:
            raise too_large("intersection", limit)
        yield from map(first.disjointness, groups)


class _Meet:
    """Arcs whose paths are the inclusions that two orders share. A node that is empty in both has none."""

    def __init__(self, first: Order, second: Order) -> None:
        self.orders = (first, second)
        self.surpluses = (Surplus(first, second), Surplus(second, first))
        count = len(first.hierarchy.arcs)
        self.keys = list(zip(_representatives(first), _representatives(second), strict=True))
        self.equivalents: dict[tuple[int, int], list[int]] = {}
        for node, key in enumerate(self.keys):
            if key != (NONE, NONE):
                self.equivalents.setdefault(key, []).append(node)
        self.arcs: list[Sequence[int]] = [self._shared_arcs(node) for node in range(count)]
        for members in self.equivalents.values():
            if not self._arcs_suffice(members):
                head, *others = members
                self.arcs[head] = [*self.arcs[head], *others, *self._next_above(head)]
                for other in others:
                    self.arcs[other] = [*self.arcs[other], head]

    def _shared_arcs(self, node: int) -> Sequence[int]:
        return [
            upper
            for order, surplus in zip(self.orders, self.surpluses, strict=True)
            if not order.is_empty(node)
            for upper in order.hierarchy.arcs[node]
            if (node, upper) not in surplus.arcs
        ]

    def _arcs_suffice(self, members: list[int]) -> bool:
        """Whether the shared arcs already lead to all that these equivalent nodes reach in both orders."""
        node = members[0]
        for surplus in self.surpluses:
            ours, theirs = surplus.ours, surplus.theirs
            if ours.is_empty(node):
                continue
            if node not in surplus.lowers:
                return True
            if len(members) == 1 and len(uppers := ours.hierarchy.arcs[node]) == 1:
                (upper,) = uppers
                is_shared = theirs.is_empty(upper) if theirs.is_empty(node) else theirs.hierarchy.arcs[node] == uppers
                if is_shared:
                    return True
        return False

    def _next_above(self, node: int) -> list[int]:
        """The lowest nodes that are strictly above this one in both orders."""
        first, second = self.orders
        near, far = (first, second) if _depth(first, node) <= _depth(second, node) else (second, first)
        common = [
            upper
            for upper in near.hierarchy.above([node])
            if self.keys[upper] != self.keys[node] and far.below(node, upper)
        ]
        lowest: list[int] = []
        for upper in sorted(common, key=lambda other: (-_depth(first, other) - _depth(second, other), other)):
            if not any(first.below(kept, upper) and second.below(kept, upper) for kept in lowest):
                lowest.append(upper)
        return lowest


def _representatives(order: Order) -> list[int]:
    return [
        NONE if order.is_empty(node) else representative
        for node, representative in enumerate(order.hierarchy.representative)
    ]


def _depth(order: Order, node: int) -> int:
    """An empty node is below everything, so it counts as deeper than any other."""
    return len(order.hierarchy.depth) if order.is_empty(node) else order.hierarchy.depth[node]


def _common_groups(
    first: ConstraintGraph, second: ConstraintGraph, unsettled: list[set[int]], meet: _Meet
) -> Iterator[list[int]]:
    """Two nodes are disjoint in both graphs if a group of each separates them. Only the highest such nodes matter."""

    @lru_cache(maxsize=65536)
    def sides(node: int) -> list[dict[int, int]]:
        result = []
        for graph, groups in zip((first, second), unsettled, strict=True):
            found = {_EMPTINESS: _EMPTY} if graph.is_empty(node) else {_EMPTINESS: _LIVE, **graph.sides(node)}
            result.append({group: side for group, side in found.items() if group in groups})
        return result

    entries: dict[tuple[int, int], list[_Sides]] = {}
    for key, members in meet.equivalents.items():
        ours, theirs = sides(members[0])
        if not ours or not theirs:
            continue
        # The pairs of groups in which no parent has the same sides. In those, this node is among the highest.
        fresh: set[tuple[int, int]] | None = None
        for parent in {upper for member in members for upper in meet.arcs[member] if meet.keys[upper] != key}:
            our_new, their_new = (
                [group for group, side in own.items() if inherited.get(group) != side]
                for own, inherited in zip((ours, theirs), sides(parent), strict=True)
            )
            new = set(chain(product(our_new, theirs), product(ours, their_new)))
            fresh = new if fresh is None else fresh & new
        for groups in product(ours, theirs) if fresh is None else fresh:
            entries.setdefault(groups, []).append(_Sides(members[0], ours[groups[0]], theirs[groups[1]]))
    nodes = first.nodes
    for groups, found in entries.items():
        if groups == (_EMPTINESS, _EMPTINESS):
            # OWL has no way to say that data values are disjoint, and no need to.
            found = [entry for entry in found if not is_value(nodes.concept(entry.node), nodes.vocabulary)]
        if len(found) > 1:
            yield from _separated(found)


def _separated(entries: list[_Sides]) -> Iterator[list[int]]:
    """Groups that cover the pairs of entries whose sides differ in both graphs."""
    ours = Counter(entry.ours for entry in entries if entry.ours != _EMPTY)
    theirs = Counter(entry.theirs for entry in entries if entry.theirs != _EMPTY)
    both = Counter((one, other) for _, one, other in entries if _EMPTY not in (one, other))
    # An entry that shares a side with every other is in no pair. Dropping it first keeps the masks small.
    entries = [e for e in entries if ours[e.ours] + theirs[e.theirs] - both[e.ours, e.theirs] < len(entries)]
    same: dict[tuple[str, int], list[int]] = {}
    for place, entry in enumerate(entries):
        for graph, side in (("ours", entry.ours), ("theirs", entry.theirs)):
            if side != _EMPTY:
                same.setdefault((graph, side), []).append(place)
    masks = {key: bits(found) for key, found in same.items()}
    everyone = (1 << len(entries)) - 1
    apart = [everyone & ~(masks.get(("ours", one), 0) | masks.get(("theirs", other), 0)) for _, one, other in entries]
    yield from ([entries[place].node for place in clique] for clique in cliques(apart))
