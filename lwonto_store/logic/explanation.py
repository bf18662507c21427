"""Why a theory entails something: a minimal set of its stated constraints, in the order of the chain.

Every entailment is a path, two paths to a group, or a path to an empty node ([Algebra], Theorem 1), and the stated
constraints along those paths entail it. We then try without each in turn. Fewer constraints never entail more, so one
that was needed stays needed, and one pass leaves a minimal set.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence

from lwonto_store.logic.constraints import (
    AtLeast,
    Constraint,
    Disjoint,
    Empty,
    Inclusion,
    RoleInclusion,
    concepts_of,
    is_tautology,
    pairwise,
    role_inclusion,
    term_of,
)
from lwonto_store.logic.graph import ConstraintGraph
from lwonto_store.logic.theory import Theory

InTime = Callable[[], bool]
"""Says whether a search may go on. `logic` has no clock of its own."""


def no_time_limit() -> bool:
    """The `InTime` that lets every search go on."""
    return True


def explain(theory: Theory, goals: Sequence[Constraint], in_time: InTime = no_time_limit) -> list[Constraint] | None:
    """Stated constraints that entail the goals, while no part of them does. None if the goals do not follow.

    Of a stated group of disjoint concepts, only the pair that matters is given. If the time runs out, the
    constraints still entail the goals, but some may be needless.

    >>> chain = Theory.of([Inclusion("A", "B"), Inclusion("B", "C"), Inclusion("C", "D")])
    >>> explain(chain, [Inclusion("A", "C")])
    [Inclusion(lower='A', upper='B'), Inclusion(lower='B', upper='C')]
    """
    if not all(map(theory.entails, goals)):
        return None
    support = list(dict.fromkeys(step for goal in pairwise(goals) for step in _support(theory.graph, goal)))
    if len(support) < 2:
        return support
    runs = _runs(support, goals)
    for index in reversed(range(len(runs))):
        if not in_time():
            break
        rest = Theory.of(summary for summary, _ in runs[:index] + runs[index + 1 :])
        if all(map(rest.entails, goals)):
            del runs[index]
    return [step for _, steps in runs for step in steps]


class _Search:
    """A lazy search for the paths up with the fewest stated constraints. `across` also steps from `∃r` to `∃r⁻`."""

    def __init__(self, graph: ConstraintGraph, start: int, across: bool = False) -> None:
        self.graph, self.start = graph, start
        self._across = across
        self._entry: dict[int, tuple[int, Constraint | None]] = {}
        self.distance: dict[int, int] = {}

    def __iter__(self) -> Iterator[int]:
        pending: deque[tuple[int, int, int, Constraint | None]] = deque([(self.start, 0, self.start, None)])
        while pending:
            node, distance, previous, step = pending.popleft()
            if node in self.distance:
                continue
            self.distance[node], self._entry[node] = distance, (previous, step)
            yield node
            for upper, reason in self._arcs(node):
                if reason is None:
                    pending.appendleft((upper, distance, node, None))
                else:
                    pending.append((upper, distance + 1, node, reason))

    def _arcs(self, node: int) -> Iterator[tuple[int, Constraint | None]]:
        graph, nodes = self.graph, self.graph.nodes
        for upper in graph.stated[node]:
            yield upper, Inclusion(nodes.concept(node), nodes.concept(upper))
        if (role := nodes.role_of(node)) is not None:
            for upper in graph.free_arcs(node):
                parent = nodes.role_of(upper)
                if parent is None or parent == role:
                    yield upper, None
                else:
                    yield upper, role_inclusion(nodes.role(role), nodes.role(parent))
            if self._across and (inverse := nodes.inverse(node)) is not None:
                yield inverse, None

    def steps(self, node: int) -> list[Constraint]:
        """The stated constraints on the path to a node that the search has reached."""
        steps = []
        while node != self.start:
            node, step = self._entry[node]
            if step is not None:
                steps.append(step)
        return steps[::-1]


def _support(graph: ConstraintGraph, goal: Constraint) -> list[Constraint]:
    """Stated constraints that entail the goal, which the graph is known to entail."""
    nodes = graph.nodes
    if is_tautology(goal):
        return []
    starts = [nodes.least_above(concept) for concept in concepts_of(goal)]
    one, other = starts[0], starts[-1]
    if isinstance(goal, Inclusion) and one is not None:
        if (end := nodes.greatest_below(goal.upper)) is not None and graph.concepts.reaches(one, end):
            search = _Search(graph, one)
            return search.steps(next(node for node in search if node == end))
        if not graph.is_empty(one):
            assert isinstance(goal.lower, AtLeast) and isinstance(goal.upper, AtLeast)
            return _support(graph, role_inclusion(goal.lower.role, goal.upper.role))
    elif isinstance(goal, RoleInclusion) and other is not None:
        lower, upper = map(nodes.role_index, goal)
        if graph.roles.reaches(lower, upper):
            return _role_steps(graph, lower, upper)
    elif isinstance(goal, Disjoint):
        if one is not None and other is not None and (steps := _clash(graph, other, one)):
            return steps
        one = one if one is not None and graph.is_empty(one) else other
    assert one is not None
    return _why_empty(graph, one)


def _role_steps(graph: ConstraintGraph, lower: int, upper: int) -> list[Constraint]:
    """The stated property inclusions on a shortest path from one role to the other."""
    previous = {lower: lower}
    pending = [lower]
    for role in pending:
        for parent in graph.roles.arcs[role]:
            if parent not in previous:
                previous[parent] = role
                pending.append(parent)
    steps: list[Constraint] = []
    while upper != lower:
        steps.append(role_inclusion(graph.nodes.role(previous[upper]), graph.nodes.role(upper)))
        upper = previous[upper]
    return steps[::-1]


def _clash(graph: ConstraintGraph, one: int, other: int) -> list[Constraint]:
    """The paths from two nodes to the nearest two members of one group, and that pair. Nothing if there are none."""
    ours, theirs = _Search(graph, one), _Search(graph, other)
    groups = {group for node in ours for group in graph.groups_of[node]}
    groups &= {group for node in theirs for group in graph.groups_of[node]}
    found = []
    for group in groups:
        left, right = (
            sorted((search.distance[member], member) for member in graph.groups[group] if member in search.distance)[:2]
            for search in (ours, theirs)
        )
        found += [(near + far, a, b) for near, a in left for far, b in right if a != b]
    if not found:
        return []
    _, a, b = min(found)
    return [*ours.steps(a), *theirs.steps(b), graph.disjointness((a, b))]


def _why_empty(graph: ConstraintGraph, node: int) -> list[Constraint]:
    """The path from an empty node to the nearest cause: a stated emptiness, or two sides of a group."""
    stated = set(graph.stated_empty)
    search = _Search(graph, node, across=True)
    for root in search:
        if root in stated:
            return [*search.steps(root), Empty(graph.nodes.concept(root))]
        if graph.rank[root] == 0 and (clash := _clash(graph, root, root)):
            return [*search.steps(root), *clash]
    raise AssertionError("every empty node leads to a root cause")


def _runs(steps: list[Constraint], goals: Sequence[Constraint]) -> list[tuple[Constraint, list[Constraint]]]:
    """The steps in runs that are needed either whole or not at all, each with one constraint that sums it up.

    A term that only joins two neighbouring steps can be stepped over, so a long chain is tried as a whole.
    """
    uses = Counter(term_of(concept) for constraint in (*steps, *goals) for concept in concepts_of(constraint))
    runs: list[tuple[Constraint, list[Constraint]]] = []
    for step in steps:
        summary = _joined(runs[-1][0], step) if runs and uses[term_of(concepts_of(step)[0])] == 2 else None
        if summary is None:
            runs.append((step, [step]))
        else:
            runs[-1][1].append(step)
            runs[-1] = (summary, runs[-1][1])
    return runs


def _joined(one: Constraint, other: Constraint) -> Constraint | None:
    """The inclusion that two give when the second starts where the first ends."""
    if isinstance(one, Inclusion) and isinstance(other, Inclusion) and one.upper == other.lower:
        return Inclusion(one.lower, other.upper)
    if (
        isinstance(one, RoleInclusion)
        and isinstance(other, RoleInclusion)
        and one.upper.property == other.lower.property
    ):
        return RoleInclusion(one.lower, other.upper.inverse() if one.upper.inverted else other.upper)
    return None
