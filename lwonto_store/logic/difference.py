"""What one theory entails and another does not.

A path of ours that they do not entail has an arc that they do not entail, so only nodes below such an arc lose an
inclusion. A disjoint pair is ours alone only if they lack the disjointness of the two members that it reaches, or the
inclusion in one of them. We list these candidates and test each. The list is reduced by dropping only, so each
constraint returned is in the difference, though together they may entail a shared one. The difference of [Algebra],
section 5, is `strict_difference`.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import islice

from lwonto_store.logic.cliques import MAX_CONSTRAINTS, cliques, places, too_large
from lwonto_store.logic.comparison import Order, Surplus, aligned
from lwonto_store.logic.constraints import Constraint, Disjoint, Inclusion, empty, role_inclusion
from lwonto_store.logic.cycles import Arc
from lwonto_store.logic.graph import ConstraintGraph, opposed
from lwonto_store.logic.minimization import irredundant
from lwonto_store.logic.theory import Theory

_TRIES_PER_CONSTRAINT = 20
"""How many pairs may be tested for each constraint that the limit allows. Shared pairs cost time too."""


def difference(first: Theory, second: Theory, limit: int = MAX_CONSTRAINTS) -> Theory:
    """Constraints that the first entails and the second does not, enough to entail all such constraints.

    >>> long = Theory.of([Inclusion("A", "B"), Inclusion("B", "C")])
    >>> sorted(difference(long, Theory.of([Inclusion("A", "B")])).constraints)
    [Inclusion(lower='A', upper='C'), Inclusion(lower='B', upper='C')]
    """
    ours, theirs = aligned(first, second, first.vocabulary, limit)
    nodes, concept = ours.nodes, ours.nodes.concept
    roles = _only_ours(Surplus(Order.of_roles(ours), Order.of_roles(theirs)), limit)
    concepts = _only_ours(Surplus(Order.of_concepts(ours), Order.of_concepts(theirs)), limit)
    pairs = set(islice(_disjoint_pairs(ours, theirs, concepts, limit), limit + 1))
    if len(pairs) + sum(map(len, concepts.values())) > limit:
        raise too_large("difference", limit)
    found: list[Constraint] = [empty(concept(node)) for node in ours.empty_nodes if not theirs.is_empty(node)]
    found += (role_inclusion(nodes.role(role), nodes.role(upper)) for role in roles for upper in roles[role])
    found += (Inclusion(concept(node), concept(upper)) for node in concepts for upper in concepts[node])
    found += map(ours.disjointness, pairs)
    return Theory(first.vocabulary, irredundant(Theory(nodes.vocabulary, found).graph, stated_cycles=True))


def not_entailed(constraint: Constraint, theory: Theory) -> list[Constraint]:
    """The constraint, if the theory does not entail it. Of a group, the parts that the theory does not entail."""
    if isinstance(constraint, Disjoint):
        members = constraint.members
        return [Disjoint(tuple(members[at] for at in part)) for part in cliques(theory.graph.compatible(members))]
    return [] if theory.entails(constraint) else [constraint]


def _only_ours(surplus: Surplus, limit: int) -> dict[int, set[int]]:
    """For each node that is empty in neither order, what it reaches in ours only."""
    ours, theirs, hierarchy = surplus.ours, surplus.theirs, surplus.ours.hierarchy
    representative = hierarchy.representative
    result: dict[int, set[int]] = {}
    by_representatives: dict[Arc, set[int]] = {}
    total = 0
    for node in hierarchy.top_down(surplus.lowers):
        if ours.is_empty(node) or theirs.is_empty(node):
            continue
        key = (representative[node], theirs.hierarchy.representative[node])
        if key not in by_representatives:
            # Through an arc that they entail too, the node loses only what the arc's upper end loses.
            shared = [u for u in hierarchy.arcs[node] if representative[u] != key[0] and (node, u) not in surplus.arcs]
            candidates = hierarchy.above(set(hierarchy.arcs[node]).difference(shared))
            candidates.update(*(result.get(upper, ()) for upper in shared))
            by_representatives[key] = {upper for upper in candidates if not theirs.below(node, upper)}
        result[node] = by_representatives[key]
        total += len(result[node])
        if total > limit:
            raise too_large("difference", limit)
    return result


def _disjoint_pairs(
    ours: ConstraintGraph, theirs: ConstraintGraph, lost: dict[int, set[int]], limit: int
) -> Iterator[Arc]:
    """Each pair that is disjoint for us only, once. `lost` is what `_only_ours` gives for concepts."""
    sides = cache(theirs.sides)

    @cache
    def below(member: int) -> list[int]:
        live = {node for node in ours.concepts.below([member]) if not ours.is_empty(node) and not theirs.is_empty(node)}
        # If `≥n r` reaches the same sides of theirs as the next smaller number, its pairs follow from that one's.
        repeats = {node for node in live if node - 1 in live and ours.nodes.counts_above_one(node)}
        return [node for node in live if node not in repeats or sides(node) != sides(node - 1)]

    cut_off: dict[int, list[int]] = {}
    members = {member for group in ours.groups for member in group}
    for node, uppers in lost.items():
        for member in uppers & members:
            cut_off.setdefault(member, []).append(node)
    seen: set[Arc] = set()
    tries = 0
    for group in ours.groups:
        unshared = theirs.compatible([ours.nodes.concept(member) for member in group])
        for at, member in enumerate(group):
            blocks = [(below(member), below(group[other])) for other in places(unshared[at]) if other > at]
            if member in cut_off:
                blocks += [(cut_off[member], below(other)) for other in group if other != member]
            tries += sum(len(one) * len(other) for one, other in blocks)
            if tries > limit * _TRIES_PER_CONSTRAINT:
                raise too_large("difference", limit)
            for one, other in ((a, b) for left, right in blocks for a in left for b in right):
                pair = (one, other) if one < other else (other, one)
                if pair not in seen and not opposed(sides(one), sides(other)):
                    seen.add(pair)
                    yield pair
