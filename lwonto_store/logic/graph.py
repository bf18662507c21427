"""The constraint graph, in which entailment is reachability.

Each arc is a true inclusion, so every yes is sound. Conversely, `e ⊑ f` follows only if `e` is empty or reaches `f`
([Algebra], Theorem 1). The paper's nodes for negations mirror the others, so we leave them out: a path from `e` to `¬f`
exists just if the two reach different members of one group. Property inclusions are our addition; with them a no can be
incomplete, as `Theory.counted_superproperties` says.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence

from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import (
    AtLeast,
    Concept,
    Constraint,
    Disjoint,
    Empty,
    Inclusion,
    Role,
    RoleInclusion,
    is_tautology,
    role_inclusion,
)
from lwonto_store.logic.emptiness import NOT_EMPTY, ranks
from lwonto_store.logic.hierarchy import NONE, Hierarchy, Rows
from lwonto_store.logic.nodes import Nodes, inverse_role


class ConstraintGraph:
    """An arc for each `e ⊑ f`, and the free arcs: `≥n r → ≥m r` for n > m, and `≥n r → ≥n s` for `r ⊑ s`.

    Disjointness stays in groups, and no closure is built. The graph depends only on the set of constraints.
    """

    nodes: Nodes
    roles: Hierarchy
    concepts: Hierarchy
    stated: Rows
    """For each node, the upper ends of its stated inclusions."""
    stated_empty: Sequence[int]
    groups: Rows
    """The members of each stated disjointness, the largest groups first."""
    groups_of: Rows
    """For a representative, the groups that it or an equivalent is a member of."""
    next_stop: Sequence[int]
    """The nearest node upwards that is in a group, or at which paths to such nodes branch; NONE if there is none."""
    rank: Sequence[int]
    """For an empty node, how many steps it lies from the cause; else NOT_EMPTY. See `emptiness.ranks`."""

    def __init__(self, nodes: Nodes, constraints: Iterable[Constraint]) -> None:
        self.nodes = nodes
        classes, index = nodes.class_index, nodes.index
        stated: dict[int, list[int]] = {}
        role_arcs: list[set[int]] = [set() for _ in range(nodes.role_count)]
        groups: list[tuple[int, ...]] = []
        stated_empty = set()
        for constraint in constraints:
            if type(constraint) is Inclusion:
                lower, upper = constraint
                stated.setdefault(classes[lower] if type(lower) is str else index(lower), []).append(
                    classes[upper] if type(upper) is str else index(upper)
                )
            elif type(constraint) is Disjoint:
                groups.append(
                    tuple([classes[each] if type(each) is str else index(each) for each in constraint.members])
                )
            elif type(constraint) is Empty:
                stated_empty.add(index(constraint.concept))
            elif type(constraint) is RoleInclusion:
                sub, parent = map(nodes.role_index, constraint)
                role_arcs[sub].add(parent)
                role_arcs[inverse_role(sub)].add(inverse_role(parent))
        rows: list[Sequence[int]] = [()] * len(nodes)
        for node, uppers in stated.items():
            rows[node] = uppers if len(uppers) == 1 else sorted(set(uppers))
        self.stated = rows
        self.stated_empty = sorted(stated_empty)
        self.groups = sorted(dict.fromkeys(sorted(groups)), key=len, reverse=True)
        self.roles = Hierarchy([sorted(uppers) for uppers in role_arcs])
        arcs = rows.copy()
        for node in range(len(nodes.classes), len(nodes)):
            if free := self.free_arcs(node):
                arcs[node] = sorted({*free, *rows[node]})
        self.concepts = Hierarchy(arcs)
        self.groups_of, self.next_stop = _index_groups(self.concepts, self.groups)
        self.rank = ranks(nodes, self.concepts, self.groups, self.stated_empty)

    def free_arcs(self, node: int) -> list[int]:
        """The upper ends of the node's arcs that follow from numbers and property inclusions alone."""
        role = self.nodes.role_of(node)
        if role is None:
            return []
        start = self.nodes.role_start
        offset = node - start[role]
        uppers = [start[upper] + offset for upper in self.roles.arcs[role]]
        if offset:
            uppers.append(node - 1)  # the same role, with the next smaller number
        return uppers

    def constraints(self) -> Iterator[Constraint]:
        """The stated constraints, in the fixed order."""
        nodes, concept = self.nodes, self.nodes.concept
        for role in nodes.forward_roles():
            yield from (role_inclusion(nodes.role(role), nodes.role(upper)) for upper in self.roles.arcs[role])
        for node, uppers in enumerate(self.stated):
            for upper in uppers:
                yield Inclusion(concept(node), concept(upper))
        yield from map(self.disjointness, sorted(map(tuple, self.groups)))
        yield from (Empty(concept(node)) for node in self.stated_empty)

    def disjointness(self, members: Iterable[int]) -> Disjoint:
        """The constraint that these distinct nodes are disjoint."""
        return Disjoint(tuple(map(self.nodes.concept, sorted(members))))

    def class_node(self, term: str) -> int | None:
        """The node of a class; None if the graph lacks it."""
        return self.nodes.class_index.get(term)

    @cached_property
    def empty_nodes(self) -> list[int]:
        """The nodes that can have no instance, in order."""
        return [node for node, rank in enumerate(self.rank) if rank != NOT_EMPTY]

    def is_empty(self, node: int) -> bool:
        """Whether `node ⊑ ⊥` is entailed."""
        return self.rank[node] != NOT_EMPTY

    def role_is_empty(self, role: int) -> bool:
        """Whether the role can relate nothing."""
        return self.rank[self.nodes.role_start[role]] != NOT_EMPTY

    def below(self, lower: int, upper: int) -> bool:
        """Whether `lower ⊑ upper` is entailed."""
        return self.rank[lower] != NOT_EMPTY or self.concepts.reaches(lower, upper)

    def role_below(self, lower: int, upper: int) -> bool:
        """Whether `lower ⊑ upper` is entailed of two roles."""
        return self.role_is_empty(lower) or self.roles.reaches(lower, upper)

    def disjoint(self, one: int, other: int) -> bool:
        """Whether `one ⊑ ¬other` is entailed."""
        return self.is_empty(one) or self.is_empty(other) or opposed(self.sides(one), self.sides(other))

    def members_above(self, node: int) -> list[int]:
        """The representatives that the node reaches and that are in a group."""
        next_stop, parents, groups_of = self.next_stop, self.concepts.parents, self.groups_of
        if next_stop[node] == NONE:
            return []
        stops = [next_stop[node]]
        seen = {NONE}
        for stop in stops:
            for parent in parents[stop]:
                if next_stop[parent] not in seen:
                    seen.add(next_stop[parent])
                    stops.append(next_stop[parent])
        return [stop for stop in stops if groups_of[stop]]

    def sides(self, node: int) -> dict[int, int]:
        """For a node that is not empty: each group that it reaches, with the side that it reaches there."""
        return {group: member for member in self.members_above(node) for group in self.groups_of[member]}

    def entails(self, constraint: Constraint) -> bool:
        """Whether the constraint follows. It may name terms and numbers that the graph does not."""
        if isinstance(constraint, Inclusion):
            return self._includes(constraint)
        if isinstance(constraint, RoleInclusion):
            return self._role_includes(*constraint)
        if isinstance(constraint, Empty):
            return self._is_empty(constraint.concept)
        return not any(self.compatible(constraint.members))

    def compatible(self, members: Sequence[Concept]) -> list[int]:
        """For each concept, a bit mask of the others that it is not entailed to be disjoint from."""
        live = {
            place: self.nodes.least_above(member) for place, member in enumerate(members) if not self._is_empty(member)
        }
        reaching: dict[int, dict[int, list[int]]] = {}
        for place, node in live.items():
            for group, side in ({} if node is None else self.sides(node)).items():
                reaching.setdefault(group, {}).setdefault(side, []).append(place)
        return unseparated(len(members), live, (list(sides.values()) for sides in reaching.values() if len(sides) > 1))

    def _is_empty(self, concept: Concept) -> bool:
        node = self.nodes.least_above(concept)
        return node is not None and self.is_empty(node)

    def _includes(self, inclusion: Inclusion) -> bool:
        lower, upper = inclusion
        start, goal = self.nodes.least_above(lower), self.nodes.greatest_below(upper)
        if start is None:
            return is_tautology(inclusion)
        if self.is_empty(start) or (goal is not None and self.concepts.reaches(start, goal)):
            return True
        return (
            isinstance(lower, AtLeast)
            and isinstance(upper, AtLeast)
            and lower.number >= upper.number
            and self._role_includes(lower.role, upper.role)
        )

    def _role_includes(self, lower: Role, upper: Role) -> bool:
        if lower == upper or self._is_empty(AtLeast(lower)):
            return True
        known = lower.property in self.nodes.property_index and upper.property in self.nodes.property_index
        return known and self.roles.reaches(self.nodes.role_index(lower), self.nodes.role_index(upper))


def opposed(one: dict[int, int], other: dict[int, int]) -> bool:
    """Whether two nodes with these sides reach different members of one group."""
    return any(one[group] != other[group] for group in one.keys() & other.keys())


def bits(places: Iterable[int]) -> int:
    """The integer in which just these bits are set."""
    return sum(1 << place for place in places)


def unseparated(count: int, live: Collection[int], partitions: Iterable[Sequence[Sequence[int]]]) -> list[int]:
    """For each index below `count`, a bit mask of the other live indices that share its block in every partition.

    A partition need not hold every index, and does not separate one that it lacks from any other.
    """
    partial = []
    for blocks in partitions:
        if len(blocks) == len(live):
            return [0] * count
        partial.append(blocks)
    everyone = bits(live)
    masks = [everyone ^ (1 << place) if place in live else 0 for place in range(count)]
    for blocks in partial:
        block_masks = [bits(block) for block in blocks]
        outside = everyone ^ sum(block_masks)
        for block, mask in zip(blocks, block_masks, strict=True):
            for place in block:
                masks[place] &= outside | mask
    return masks


def _index_groups(concepts: Hierarchy, groups: Rows) -> tuple[Rows, list[int]]:
    """Computes `groups_of` and `next_stop`, from the top down."""
    count, representative = len(concepts.representative), concepts.representative
    groups_of: list[Sequence[int]] = [()] * count
    next_stop = [NONE] * count
    memberships: dict[int, list[int]] = {}
    for group, members in enumerate(groups):
        for member in members:
            memberships.setdefault(representative[member], []).append(group)
    for node in concepts.top_down(range(count)) if groups else ():
        if node in memberships:
            groups_of[node] = memberships[node]
            next_stop[node] = node
        elif len(parents := concepts.parents[node]) == 1:
            next_stop[node] = next_stop[parents[0]]
        elif representative[node] != node:
            next_stop[node] = next_stop[representative[node]]
        elif stops := {next_stop[parent] for parent in parents} - {NONE}:
            next_stop[node] = stops.pop() if len(stops) == 1 else node
    return groups_of, next_stop
