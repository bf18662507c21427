"""Fragments: all that a theory entails about some of its terms. Only the graph above those terms is visited.

The projection is the entailments among the chosen nodes ([Algebra], Theorem 3). A path between two of them splits at
each chosen node on it, so arcs to the nearest chosen nodes above keep the whole order. Two live nodes are disjoint just
if they reach two sides of a group, and that passes downwards, so it is enough to state it of the highest chosen nodes
below each side. Emptiness is copied.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import islice

from lwonto_store.logic.cliques import MAX_CONSTRAINTS, cliques, too_large
from lwonto_store.logic.constraints import Constraint, Inclusion, Role, empty, is_tautology, role_inclusion
from lwonto_store.logic.cycles import Arc
from lwonto_store.logic.graph import ConstraintGraph, bits
from lwonto_store.logic.hierarchy import Hierarchy
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import DATATYPE, PROPERTY, Vocabulary

_SLACK_PER_NODE = 4
"""The limit is meant for what a projection multiplies, so this many constraints for each node do not count."""


def project(theory: Theory, terms: Iterable[str], limit: int = MAX_CONSTRAINTS) -> Theory:
    """The part of the theory's consequences that uses only these terms and the built-in datatypes.

    >>> chain = Theory.of([Inclusion("A", "B"), Inclusion("B", "C")])
    >>> set(project(chain, ["A", "C"]).constraints)
    {Inclusion(lower='A', upper='C')}
    """
    return minimize(restricted(theory, {term: theory.vocabulary[term] for term in terms}, limit))


def restricted(theory: Theory, vocabulary: Vocabulary, limit: int) -> Theory:
    """The projection before it is minimised. The vocabulary may hold terms that the theory does not."""
    graph, nodes = theory.graph, theory.graph.nodes
    built_in = {nodes.classes[node]: DATATYPE for node in nodes.built_in}
    vocabulary = {**built_in, **vocabulary}
    allowed = limit + len(nodes) * _SLACK_PER_NODE
    derived = list(islice(_consequences(graph, vocabulary), allowed + 1))
    if len(derived) > allowed:
        raise too_large("projection", limit)
    return Theory(vocabulary, derived)


def _consequences(graph: ConstraintGraph, vocabulary: Vocabulary) -> Iterator[Constraint]:
    nodes, concept = graph.nodes, graph.nodes.concept
    roles = [
        nodes.role_index(Role(term, inverted))
        for term, kinds in vocabulary.items()
        if kinds & PROPERTY and term in nodes.property_index
        for inverted in (False, True)
    ]
    live_roles = sorted(role for role in roles if not graph.role_is_empty(role))
    for lower, upper in _Fragment(graph.roles, live_roles, lambda _: False).arcs():
        yield role_inclusion(nodes.role(lower), nodes.role(upper))
    chosen = sorted(node for term, kinds in vocabulary.items() for node in nodes.of_term(term, kinds))
    yield from (empty(concept(node)) for node in chosen if graph.is_empty(node))
    live = [node for node in chosen if not graph.is_empty(node)]
    fragment = _Fragment(graph.concepts, live, lambda representative: bool(graph.groups_of[representative]))
    for lower, upper in fragment.arcs():
        if not is_tautology(inclusion := Inclusion(concept(lower), concept(upper))):
            yield inclusion
    yield from map(graph.disjointness, _groups(graph, fragment))


class _Fragment:
    """Some chosen nodes of a hierarchy, and what lies next above each when the others are hidden."""

    def __init__(self, hierarchy: Hierarchy, chosen: Sequence[int], is_marked: Callable[[int], bool]) -> None:
        self.hierarchy, self.chosen = hierarchy, set(chosen)
        self._is_marked = is_marked
        self.members: dict[int, list[int]] = {}
        """The chosen nodes, by their representative."""
        for node in chosen:
            self.members.setdefault(hierarchy.representative[node], []).append(node)
        self._shortcuts: dict[int, int] = {}
        self.nearest = {representative: self._nearest(representative) for representative in self.members}
        """For each representative of those: the chosen ones next above it, and the marked hidden ones on the way."""

    def arcs(self) -> Iterator[Arc]:
        """Arcs among the chosen nodes that keep their order. The hierarchy's own are used where it has them."""
        representative, arcs = self.hierarchy.representative, self.hierarchy.arcs
        for own, members in self.members.items():
            stated = [(node, upper) for node in members for upper in arcs[node] if upper in self.chosen]
            yield from stated
            linked = {representative[upper] for _, upper in stated}
            yield from ((members[0], self.members[upper][0]) for upper in self.nearest[own][0] if upper not in linked)
            if len(members) > 1:
                yield from zip(members, members[1:] + members[:1], strict=True)

    def _nearest(self, representative: int) -> tuple[list[int], list[int]]:
        parents = self.hierarchy.parents
        chosen, marked = [], []
        pending, seen = [representative], set()
        for node in pending:
            for parent in parents[node]:
                if (stop := parent if parent in self.members else self._past_chain(parent)) in seen:
                    continue
                seen.add(stop)
                if stop in self.members:
                    chosen.append(stop)
                else:
                    pending.append(stop)
                    if self._is_marked(stop):
                        marked.append(stop)
        return chosen, marked

    def _past_chain(self, node: int) -> int:
        """The end of a run of hidden nodes that have one parent each. Remembered, as many may lie below one run."""
        parents, shortcuts = self.hierarchy.parents, self._shortcuts
        run = []
        while node not in shortcuts and node not in self.members and not self._is_marked(node):
            if len(above := parents[node]) != 1:
                break
            run.append(node)
            node = above[0]
        node = shortcuts.get(node, node)
        shortcuts.update(dict.fromkeys(run, node))
        return node


def _groups(graph: ConstraintGraph, fragment: _Fragment) -> Iterator[Collection[int]]:
    """Each stated disjointness, moved down to the highest chosen nodes below its members."""
    reaches = graph.concepts.reaches
    highest: dict[int, list[int]] = {}
    for representative, (chosen, marked) in fragment.nearest.items():
        if graph.groups_of[representative]:
            highest[representative] = [fragment.members[representative][0]]
        for side in marked:
            if not any(reaches(upper, side) for upper in chosen):
                highest.setdefault(side, []).append(fragment.members[representative][0])
    sides_of: dict[int, list[int]] = {}
    for side in highest:
        for group in graph.groups_of[side]:
            sides_of.setdefault(group, []).append(side)
    representative_of = graph.concepts.representative
    for group, sides in sides_of.items():
        if len(sides) < 2:
            continue
        blocks = [highest[side] for side in sides]
        if any(len(fragment.members.get(side, ())) > 1 for side in sides):
            stated = {
                representative_of[member]: [member] for member in graph.groups[group] if member in fragment.chosen
            }
            blocks = [stated.get(side, block) for side, block in zip(sides, blocks, strict=True)]
        yield from _across(blocks)


def _across(blocks: list[list[int]]) -> Iterator[Collection[int]]:
    """Groups that make each node disjoint from those of the other blocks."""
    members = [node for block in blocks for node in block]
    if len(members) == len(blocks):
        yield members
    elif len(blocks) == 2:
        yield from ((one, other) for one in blocks[0] for other in blocks[1])
    else:
        everyone = bits(range(len(members)))
        apart: list[int] = []
        for block in blocks:
            own = bits(range(len(apart), len(apart) + len(block)))
            apart += [everyone & ~own] * len(block)
        yield from ([members[at] for at in clique] for clique in cliques(apart))
