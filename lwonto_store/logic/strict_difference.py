"""A largest part of one theory that has no consequence in common with another.

[Algebra], Theorem 5, cuts the first graph until nothing is shared, and leaves open which arcs go. We build up instead,
and refuse a constraint if the part would then share a consequence. Only nodes below it, or emptied by it, gain
consequences, so only those are tested. More constraints never entail less, so one that was refused could not be added
later: the part is maximal.
"""

from __future__ import annotations

from functools import cache
from itertools import islice

from lwonto_store.logic.cliques import MAX_CONSTRAINTS, too_large
from lwonto_store.logic.comparison import aligned
from lwonto_store.logic.constraints import Constraint, Disjoint, Empty, Inclusion, pairwise
from lwonto_store.logic.cycles import Arc, mirrored
from lwonto_store.logic.difference import not_entailed
from lwonto_store.logic.graph import ConstraintGraph, opposed
from lwonto_store.logic.hierarchy import reachable
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.theory import Theory

_VISITS_PER_CONSTRAINT = 40
"""How many nodes may be visited for each constraint that the limit allows."""


def strict_difference(first: Theory, second: Theory, limit: int = MAX_CONSTRAINTS) -> Theory:
    """The first's stated constraints, in the fixed order, without those that would add a consequence of the second.

    >>> long = Theory.of([Inclusion("A", "B"), Inclusion("B", "C")])
    >>> set(strict_difference(long, Theory.of([Inclusion("A", "C")])).constraints)
    {Inclusion(lower='A', upper='B')}
    """
    _, theirs = aligned(first, second, first.vocabulary, limit)
    part = _GrowingGraph(theirs, limit)
    unshared = (piece for stated in first.graph.constraints() for piece in not_entailed(stated, second))
    candidates = list(islice(pairwise(unshared), limit + 1))
    if len(candidates) > limit:
        raise too_large("difference", limit)
    return minimize(Theory(first.vocabulary, [constraint for constraint in candidates if part.accepts(constraint)]))


class _GrowingGraph:
    """A constraint graph that grows one constraint at a time. Only what lies below a new one is looked at again."""

    def __init__(self, theirs: ConstraintGraph, limit: int) -> None:
        self.theirs, self.nodes, self.limit = theirs, theirs.nodes, limit
        self.their_sides = cache(theirs.sides)
        self.visits = 0
        count = len(self.nodes)
        self.uppers: list[list[int]] = [[] for _ in range(count)]
        self.lowers: list[list[int]] = [[] for _ in range(count)]
        self.partners: list[list[int]] = [[] for _ in range(count)]
        self.empty: set[int] = set()
        for node in filter(self.nodes.counts_above_one, range(count)):
            self.uppers[node].append(node - 1)
            self.lowers[node - 1].append(node)

    def accepts(self, constraint: Constraint) -> bool:
        """Add the constraint, unless the part would then entail something that they entail."""
        nodes = self.nodes
        arcs: list[Arc] = []
        pairs: list[Arc] = []
        emptied: list[int] = []
        if isinstance(constraint, Inclusion):
            arcs = [(nodes.index(constraint.lower), nodes.index(constraint.upper))]
        elif isinstance(constraint, Disjoint):
            one, other = map(nodes.index, constraint.members)
            pairs = [(one, other), (other, one)]
        elif isinstance(constraint, Empty):
            emptied = [nodes.index(constraint.concept)]
        else:
            lower, upper = map(nodes.role_index, constraint)
            for sub, parent in ((lower, upper), mirrored((lower, upper))):
                arcs += zip(nodes.of_role(sub), nodes.of_role(parent), strict=True)
        additions = [(self.uppers[lower], upper) for lower, upper in arcs]
        additions += [(self.lowers[upper], lower) for lower, upper in arcs]
        additions += [(self.partners[one], other) for one, other in pairs]
        for row, node in additions:
            row.append(node)
        touched = reachable(self.lowers, [arc[0] for arc in arcs + pairs]) - self.empty
        newly_empty = self._emptied_by([*emptied, *filter(self._clashes, touched)])
        if any(map(self._constrained, newly_empty)) or any(map(self._shares, touched - newly_empty)):
            for row, _ in additions:
                row.pop()
            return False
        self.empty |= newly_empty
        return True

    def _above(self, node: int) -> set[int]:
        above = reachable(self.uppers, [node])
        self._spend(len(above))
        return above

    def _spend(self, visits: int) -> None:
        self.visits += visits
        if self.visits > self.limit * _VISITS_PER_CONSTRAINT:
            raise too_large("difference", self.limit)

    def _clashes(self, node: int) -> bool:
        """Whether the node reaches an empty node, or both members of a disjoint pair."""
        above = self._above(node)
        return not above.isdisjoint(self.empty) or any(not above.isdisjoint(self.partners[other]) for other in above)

    def _emptied_by(self, seeds: list[int]) -> set[int]:
        found: set[int] = set()
        while seeds:
            fresh = reachable(self.lowers, seeds) - found - self.empty
            found |= fresh
            seeds = [inverse for inverse in map(self.nodes.inverse, fresh) if inverse is not None]
        return found

    def _constrained(self, node: int) -> bool:
        """Whether they entail anything of the node. Once it is empty, the part entails all of that."""
        theirs = self.theirs
        return (
            bool(theirs.empty_nodes)
            or self._agreed_above(node, theirs.concepts.above([node]))
            or bool(self.their_sides(node))
        )

    def _agreed_above(self, node: int, above: set[int]) -> bool:
        """Whether they entail that the node is below one of `above`, where that is no tautology."""
        role = self.nodes.role_of(node)
        trivial = range(node if role is None else self.nodes.role_start[role], node + 1)
        return any(upper not in trivial and self.theirs.below(node, upper) for upper in above)

    def _shares(self, node: int) -> bool:
        """Whether they entail an inclusion or a disjointness that the part entails of this live node."""
        above, theirs = self._above(node), self.theirs
        if self._agreed_above(node, above):
            return True
        disjoint = reachable(self.lowers, (partner for upper in above for partner in self.partners[upper]))
        self._spend(len(disjoint))
        if theirs.is_empty(node):
            return bool(disjoint)
        sides = self.their_sides(node)
        return any(theirs.is_empty(other) or (sides and opposed(sides, self.their_sides(other))) for other in disjoint)
