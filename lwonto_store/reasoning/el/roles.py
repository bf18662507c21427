"""The roles of the EL layer as numbers: their hierarchy, which is the constraint graph's, and their chains."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.graph import ConstraintGraph
from lwonto_store.logic.nodes import inverse_role


class Roles:
    """A role has its number in the graph, and equivalent roles share one. Any other role gets a number after those."""

    def __init__(self, graph: ConstraintGraph) -> None:
        self._graph, self._in_graph = graph, graph.nodes.role_count
        self._numbers: dict[Role | tuple[int, int], int] = {}
        self._unused = count(self._in_graph)
        self._above: dict[int, frozenset[int]] = {}
        self._composed: dict[int, dict[int, tuple[int, ...]]] = {}
        self._pairs: set[tuple[int, int, int]] = set()
        """Each `r o s SubPropertyOf t`. A longer chain is cut into pairs."""
        self.chain_ends: set[tuple[int, int]] = set()
        """The last role of each stated chain, with the role that the chain implies."""

    def number(self, role: Role) -> int:
        """The number of a role."""
        if (number := self._numbers.get(role)) is None:
            nodes = self._graph.nodes
            known = role.property in nodes.property_index
            number = self._graph.roles.representative[nodes.role_index(role)] if known else next(self._unused)
            self._numbers[role] = number
        return number

    def add_chain(self, chain: Sequence[Role], upper: Role) -> None:
        """Takes in `upper SubPropertyChain chain`, of two or more roles."""
        first, *middle, last = map(self.number, chain)
        for second in middle:
            both = self._numbers.setdefault((first, second), next(self._unused))
            self._pairs.add((first, second, both))
            first = both
        self._pairs.add((first, last, self.number(upper)))
        self.chain_ends.add((last, self.number(upper)))

    def above(self, role: int) -> frozenset[int]:
        """The role, and all that it is below."""
        if (found := self._above.get(role)) is None:
            found = frozenset(self._graph.roles.above([role]) if role < self._in_graph else [role])
            self._above[role] = found
        return found

    def domain_node(self, role: int) -> int | None:
        """The graph's node for `∃r`."""
        return (
            self._graph.concepts.representative[self._graph.nodes.role_start[role]] if role < self._in_graph else None
        )

    def range_node(self, role: int) -> int | None:
        """The graph's node for `∃r⁻`."""
        return self.domain_node(inverse_role(role)) if role < self._in_graph else None

    @cached_property
    def only_transitive(self) -> frozenset[int]:
        """The transitive roles that no other chain can use.

        Their links are never composed, which would be quadratic along a path. What holds at its end is passed back.
        """
        transitive = {first for first, second, upper in self._pairs if first == second == upper}
        in_chains = {role for pair in self._pairs if len(set(pair)) > 1 for role in pair[:2]}
        return frozenset(role for role in transitive if in_chains.isdisjoint(self.above(role)))

    def composed(self, first: int) -> dict[int, tuple[int, ...]]:
        """For each role that can follow this one in a chain, the lowest roles that the two imply together."""
        if (found := self._composed.get(first)) is None:
            implied: dict[int, set[int]] = {}
            for one, other, upper in self._pairs:
                if one in self.above(first) and not (one == other == upper and upper in self.only_transitive):
                    for second in self._graph.roles.below([other]) if other < self._in_graph else [other]:
                        implied.setdefault(second, set()).add(upper)
            found = self._composed[first] = {second: self._lowest(uppers) for second, uppers in implied.items()}
        return found

    def _lowest(self, roles: set[int]) -> tuple[int, ...]:
        return tuple(role for role in roles if not any(role in self.above(other) for other in roles - {role}))
