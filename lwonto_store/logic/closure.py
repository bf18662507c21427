"""Every consequence of a theory, written out.

This lists the cases of entailment that `graph` gives ([Algebra], Theorem 1): a live node is below all that it reaches
and disjoint from all below another side of a group that it reaches. An empty node is below, and disjoint from,
everything.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from lwonto_store.logic.cliques import MAX_CONSTRAINTS, too_large
from lwonto_store.logic.constraints import Constraint, Inclusion, empty, is_tautology, pairwise, role_inclusion
from lwonto_store.logic.graph import ConstraintGraph
from lwonto_store.logic.nodes import Nodes, is_inverted
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import is_data_property, is_value


def closure(theory: Theory, limit: int = MAX_CONSTRAINTS) -> Theory:
    """All that the theory entails over 1 and its own numbers, but for tautologies and what OWL cannot say of values.

    >>> len(closure(Theory.of([Inclusion("A", "B"), Inclusion("B", "C")])).constraints)
    3
    """
    graph = ConstraintGraph(Nodes(theory.vocabulary, theory.constraints, every_number=True), theory.constraints)
    nodes, concept = graph.nodes, graph.nodes.concept
    # Counting first keeps a refusal quick and small.
    size = 0
    for _, uppers, opponents in _consequences(graph):
        if (size := size + len(uppers) + len(opponents)) > limit + len(nodes):
            raise too_large("closure", limit)
    found: set[Constraint] = set(pairwise(theory.constraints))
    found.update(empty(concept(node)) for node in graph.empty_nodes if not is_value(concept(node), nodes.vocabulary))
    for node, uppers, opponents in _consequences(graph):
        found.update(Inclusion(concept(node), concept(upper)) for upper in uppers)
        found.update(graph.disjointness((node, other)) for other in opponents)
    for role in range(0, 2 * len(nodes.properties), 2):
        found.update(role_inclusion(nodes.role(role), nodes.role(upper)) for upper in _roles_above(graph, role))
    found = {constraint for constraint in found if not is_tautology(constraint)}
    if len(found) > limit:
        raise too_large("closure", limit)
    return Theory(theory.vocabulary, found)


def _consequences(graph: ConstraintGraph) -> Iterator[tuple[int, set[int], list[int]]]:
    """Each node, with those above it and the later ones that it is disjoint from."""
    nodes, concepts = graph.nodes, graph.concepts
    values = {node for node in range(len(nodes)) if is_value(nodes.concept(node), nodes.vocabulary)}
    things = set(range(len(nodes))) - values
    empty_things = things.intersection(graph.empty_nodes)
    below = lru_cache(maxsize=1024)(lambda member: concepts.below([member]))
    for node in range(len(nodes)):
        if node in values:
            if not nodes.follows_smaller(node):
                yield node, {upper for upper in concepts.above([node]) if nodes.role_of(upper) is None}, []
            continue
        uppers = opponents = things
        if not graph.is_empty(node):
            uppers = concepts.above([node]) & things
            others = (
                member
                for group, side in graph.sides(node).items()
                for member in graph.groups[group]
                if concepts.leader[member] != side
            )
            opponents = empty_things.union(*map(below, others)) & things
        yield node, uppers, [other for other in opponents if other > node]


def _roles_above(graph: ConstraintGraph, role: int) -> set[int]:
    """An empty property is below every property of its kind."""
    if not graph.role_is_empty(role):
        return graph.roles.above([role])
    data = [is_data_property(graph.nodes.vocabulary[term]) for term in graph.nodes.properties]
    own = data[role // 2]
    return {other for other in range(2 * len(data)) if data[other // 2] == own and not (own and is_inverted(other))}
