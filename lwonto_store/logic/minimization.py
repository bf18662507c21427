"""An irredundant set of constraints with the same meaning.

An empty concept is said to be empty, and nothing else is said of it. Among the rest, an inclusion follows from the
others just if another path joins its ends, so the transitive reduction of the collapsed graph keeps exactly those that
are needed ([Algebra], section 4.2); `cycles` joins the nodes within a cycle. Beyond the paper, a disjoint pair goes if
one at or above its ends implies it. Of two that imply each other the earlier stays, so nothing is lost. Stated
constraints are preferred.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, islice

from lwonto_store.logic.cliques import cliques
from lwonto_store.logic.constraints import Constraint, Empty, Inclusion, role_inclusion
from lwonto_store.logic.cycles import Arc, mirrored, spanning_arcs, star
from lwonto_store.logic.graph import ConstraintGraph, opposed, unseparated
from lwonto_store.logic.hierarchy import Hierarchy, Rows
from lwonto_store.logic.nodes import forward_role, inverse_role
from lwonto_store.logic.theory import Theory

MAX_PIECES = 20_000
"""A group stays whole if taking out its redundant pairs would split it into more groups than this."""


def minimize(theory: Theory) -> Theory:
    """The same meaning, with no constraint that follows from the others.

    >>> chain = Theory.of([Inclusion("A", "B"), Inclusion("B", "C"), Inclusion("A", "C")])
    >>> sorted(minimize(chain).constraints)
    [Inclusion(lower='A', upper='B'), Inclusion(lower='B', upper='C')]
    """
    return Theory(theory.vocabulary, irredundant(theory.graph))


def irredundant(graph: ConstraintGraph, stated_cycles: bool = False) -> Iterator[Constraint]:
    """The constraints of `minimize`. With `stated_cycles`, equivalent concepts are joined by stated arcs only."""
    nodes, concept = graph.nodes, graph.nodes.concept
    for lower, upper in _role_arcs(graph, stated_cycles):
        yield role_inclusion(nodes.role(lower), nodes.role(upper))
    for lower, upper in _concept_arcs(graph, stated_cycles):
        yield Inclusion(concept(lower), concept(upper))
    yield from map(graph.disjointness, _pairs(graph))
    yield from map(graph.disjointness, _wide_groups(graph))
    yield from (Empty(concept(node)) for node in _empty_nodes(graph))


def _reduction(
    hierarchy: Hierarchy, stated: Rows, is_empty: Callable[[int], bool], linked: set[Arc]
) -> tuple[list[Arc], dict[int, list[Arc]]]:
    """One stated arc for each link of the transitive reduction that is not yet `linked`; and each cycle's arcs."""
    representative = hierarchy.representative
    kept: list[Arc] = []
    cycles: dict[int, list[Arc]] = {}
    direct: dict[int, set[int]] = {}
    for node, uppers in enumerate(stated):
        if not uppers or is_empty(node):
            continue
        own = representative[node]
        branches = len(hierarchy.parents[own]) > 1
        if branches and own not in direct:
            direct[own] = set(hierarchy.direct_parents(own))
        for upper in uppers:
            link = (own, representative[upper])
            if link[1] == own:
                cycles.setdefault(own, []).append((node, upper))
            elif link not in linked and (not branches or link[1] in direct[own]):
                linked.add(link)
                kept.append((node, upper))
    return kept, cycles


def _role_arcs(graph: ConstraintGraph, stated_cycles: bool) -> Iterator[Arc]:
    """Each arc here also stands for its mirror image between the inverses, so only one of the two is given."""
    representative = graph.roles.representative
    kept, cycles = _reduction(graph.roles, graph.roles.arcs, graph.role_is_empty, set())
    given = set()
    for lower, upper in kept:
        if (representative[lower], representative[upper]) not in given:
            given.add(tuple(representative[role] for role in mirrored((lower, upper))))
            yield lower, upper
    for own, arcs in cycles.items():
        inverse = representative[inverse_role(own)]
        if inverse < own:
            continue
        if stated_cycles:
            yield from spanning_arcs(arcs, [], mirror=inverse == own)
        elif inverse == own:
            # The roles are symmetric: one says so, and the others are equivalent to it.
            plain = [(forward_role(lower), forward_role(upper)) for lower, upper in arcs]
            yield from star([arc for arc in plain if arc[0] != arc[1]], [])
            symmetric = min((forward_role(lower) for lower, upper in arcs if lower == inverse_role(upper)), default=own)
            yield symmetric, inverse_role(symmetric)
        else:
            yield from star(arcs, [])


def _concept_arcs(graph: ConstraintGraph, stated_cycles: bool) -> Iterator[Arc]:
    representative = graph.concepts.representative
    linked: set[Arc] = set()
    free_in_cycle: dict[int, list[Arc]] = {}
    for node in range(len(graph.nodes.classes), len(graph.nodes)):
        for upper in graph.free_arcs(node):
            if representative[node] == representative[upper]:
                free_in_cycle.setdefault(representative[node], []).append((node, upper))
            else:
                linked.add((representative[node], representative[upper]))
    kept, cycles = _reduction(graph.concepts, graph.stated, graph.is_empty, linked)
    yield from kept
    for own, arcs in cycles.items():
        free = free_in_cycle.get(own, [])
        yield from spanning_arcs(arcs, free) if stated_cycles else star(arcs, free)


def _pairs(graph: ConstraintGraph) -> Iterator[Sequence[int]]:
    """The stated disjoint pairs that neither a higher pair nor a wider group implies."""
    representative, groups_of = graph.concepts.representative, graph.groups_of
    wide = sum(len(group) > 2 for group in graph.groups)  # The groups are sorted by size, so the pairs start here.
    pairs: dict[Arc, Sequence[int]] = {}
    partners: dict[int, set[int]] = {}
    for pair in islice(graph.groups, wide, None):
        if not any(map(graph.is_empty, pair)):
            one, other = sorted((representative[pair[0]], representative[pair[1]]))
            pairs.setdefault((one, other), pair)
            partners.setdefault(one, set()).add(other)
            partners.setdefault(other, set()).add(one)

    @lru_cache(maxsize=4096)
    def above(node: int) -> tuple[set[int], dict[int, int]]:
        members = graph.members_above(node)
        return set(members), {group: member for member in members for group in groups_of[member] if group < wide}

    for ends, pair in pairs.items():
        one, other = graph.concepts.top_down(ends)
        ours, our_sides = above(one)
        if len(ours) > 1 or len(groups_of[one]) > 1:
            theirs, their_sides = above(other)
            if (
                len(partners[one] & theirs) > 1
                or any(not theirs.isdisjoint(partners.get(member, ())) for member in ours if member != one)
                or opposed(our_sides, their_sides)
            ):
                continue
        yield pair


def _wide_groups(graph: ConstraintGraph) -> Iterator[Sequence[int]]:
    """The stated groups of three or more, without the pairs that a higher disjointness or an earlier group implies."""
    for group, stated in enumerate(graph.groups):
        if len(stated) == 2:
            return
        members = [member for member in stated if not graph.is_empty(member)]
        if len(members) < 2:
            continue
        if not (partitions := list(_separations(graph, group, members))):
            yield members
            continue
        pieces = list(islice(cliques(unseparated(len(members), range(len(members)), partitions)), MAX_PIECES + 1))
        if len(pieces) > MAX_PIECES:
            yield members
        else:
            yield from ([members[place] for place in piece] for piece in pieces)


def _separations(graph: ConstraintGraph, group: int, members: list[int]) -> Iterator[list[list[int]]]:
    """For each other group, the members' indices in blocks that it already makes disjoint from each other."""
    representative = graph.concepts.representative
    reaching: dict[int, list[int]] = {}
    for place, member in enumerate(members):
        for side in graph.members_above(member):
            reaching.setdefault(side, []).append(place)
    sides_of: dict[int, list[int]] = {}
    for side in reaching:
        for other in graph.groups_of[side]:
            sides_of.setdefault(other, []).append(side)
    own = {representative[member] for member in members}
    for other, sides in sides_of.items():
        if other == group or len(sides) < 2:
            continue
        blocks = [reaching[side] for side in sides if other < group or side not in own]
        # A pair that a later group states too must stay here, so the members shared with it form one block.
        if tied := [place for side in sides if other > group and side in own for place in reaching[side]]:
            blocks.append(tied)
        if len(blocks) > 1:
            yield blocks


def _empty_nodes(graph: ConstraintGraph) -> Iterator[int]:
    """The empty nodes whose emptiness the free arcs do not give."""
    nodes, roles = graph.nodes, graph.roles
    settled = set()
    for node in dict.fromkeys([*graph.stated_empty, *graph.empty_nodes]):
        role = nodes.role_of(node)
        if role is None:
            yield node
        elif graph.role_is_empty(role):
            if node == nodes.role_start[forward_role(role)]:
                yield node
        else:
            representative, offset = roles.representative[role], node - nodes.role_start[role]
            if (representative, offset) in settled:
                continue
            settled.add((representative, offset))
            above = [node - 1, *(nodes.role_start[parent] + offset for parent in roles.parents[representative])]
            if not _clash(graph, above):
                yield node


def _clash(graph: ConstraintGraph, nodes: Iterable[int]) -> bool:
    """Whether one of the nodes is empty, or two are disjoint."""
    listed = list(nodes)
    return any(map(graph.is_empty, listed)) or any(graph.disjoint(*pair) for pair in combinations(listed, 2))
