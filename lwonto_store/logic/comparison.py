"""Two theories side by side: their graphs over one numbering, and where one says what the other does not."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import chain
from typing import NamedTuple

from lwonto_store.lazy import cached_property
from lwonto_store.logic.graph import ConstraintGraph
from lwonto_store.logic.hierarchy import Hierarchy
from lwonto_store.logic.nodes import Nodes
from lwonto_store.logic.projection import restricted
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import Vocabulary, merged


def aligned(
    first: Theory, second: Theory, vocabulary: Vocabulary, limit: int, numbers: Iterable[int] = ()
) -> tuple[ConstraintGraph, ConstraintGraph]:
    """The graphs of what each entails over the vocabulary. A node means the same concept in both."""
    parts = [
        theory
        if all(vocabulary.get(term, 0) & kinds == kinds for term, kinds in theory.vocabulary.items())
        else restricted(theory, vocabulary, limit)
        for theory in (first, second)
    ]
    nodes = Nodes(
        merged([vocabulary, *(part.vocabulary for part in parts)]),
        parts[0].listed + parts[1].listed,
        chain(numbers, first.graph.nodes.numbers, second.graph.nodes.numbers),
    )
    return ConstraintGraph(nodes, parts[0].listed), ConstraintGraph(nodes, parts[1].listed)


class Order(NamedTuple):
    """The entailed inclusions among roles, or among concepts: a hierarchy, with the empty nodes below everything."""

    hierarchy: Hierarchy
    is_empty: Callable[[int], bool]
    below: Callable[[int, int], bool]

    @classmethod
    def of_roles(cls, graph: ConstraintGraph) -> Order:
        """The order of the graph's roles."""
        return cls(graph.roles, graph.role_is_empty, graph.role_below)

    @classmethod
    def of_concepts(cls, graph: ConstraintGraph) -> Order:
        """The order of the graph's concepts."""
        return cls(graph.concepts, graph.is_empty, graph.below)


class Surplus:
    """The arcs of our order that theirs does not entail."""

    def __init__(self, ours: Order, theirs: Order) -> None:
        self.ours, self.theirs = ours, theirs
        their_arcs = theirs.hierarchy.arcs
        self.arcs = {
            (node, upper)
            for node, uppers in enumerate(ours.hierarchy.arcs)
            if uppers != their_arcs[node] and not ours.is_empty(node)
            for upper in uppers
            if not theirs.below(node, upper)
        }

    @cached_property
    def lowers(self) -> set[int]:
        """The nodes at or below such an arc. Only these can reach more in our order than in theirs."""
        return self.ours.hierarchy.below(lower for lower, _ in self.arcs) if self.arcs else set()

    @cached_property
    def uppers(self) -> set[int]:
        """The nodes at or above such an arc. Only these can be reached by more in our order than in theirs."""
        return self.ours.hierarchy.above(upper for _, upper in self.arcs)
