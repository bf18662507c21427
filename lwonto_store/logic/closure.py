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
    """All that the theory entails, with restrictions counted to 1 and to the numbers that it uses.

    Tautologies are left out, and so is what OWL cannot say of data values.

    >>> len(closure(Theory.of([Inclusion("A", "B"), Inclusion("B", "C")])).constraints)
    3
    """
    graph = ConstraintGraph(Nodes(theory.vocabulary, theory.constraints, every_number=True), theory.constraints)
    nodes, concept = graph.nodes, graph.nodes.concept
    # Counting first keeps a refusal quick and small.
    size = 0
    for _, uppers, disjoint in _consequences(graph):
        size += len(uppers) + len(disjoint)
        if size > limit + len(nodes):
            raise too_large("closure", limit)
    found: set[Constraint] = set(pairwise(theory.constraints))
    found.update(empty(concept(node)) for node in graph.empty_nodes if not is_value(concept(node), nodes.vocabulary))
    for node, uppers, disjoint in _consequences(graph):
        found.update(Inclusion(concept(node), concept(upper)) for upper in uppers)
        found.update(graph.disjointness((node, other)) for other in disjoint)
    for role in nodes.forward_roles():
        found.update(role_inclusion(nodes.role(role), nodes.role(upper)) for upper in _roles_above(graph, role))
    found = {constraint for constraint in found if not is_tautology(constraint)}
    if len(found) > limit:
        raise too_large("closure", limit)
    return Theory(theory.vocabulary, found)


def _consequences(graph: ConstraintGraph) -> Iterator[tuple[int, set[int], list[int]]]:
    """Each node, with those above it and the later ones that it is disjoint from."""
    nodes, concepts = graph.nodes, graph.concepts
    values = {node for node in range(len(nodes)) if is_value(nodes.concept(node), nodes.vocabulary)}
    objects = set(range(len(nodes))) - values
    empty_objects = objects.intersection(graph.empty_nodes)
    below = lru_cache(maxsize=1024)(lambda member: concepts.below([member]))
    for node in range(len(nodes)):
        if node in values:
            if not nodes.counts_above_one(node):
                yield node, {upper for upper in concepts.above([node]) if nodes.role_of(upper) is None}, []
            continue
        uppers = disjoint = objects
        if not graph.is_empty(node):
            uppers = concepts.above([node]) & objects
            others = (
                member
                for group, side in graph.sides(node).items()
                for member in graph.groups[group]
                if concepts.representative[member] != side
            )
            disjoint = empty_objects.union(*map(below, others)) & objects
        yield node, uppers, [other for other in disjoint if other > node]


def _roles_above(graph: ConstraintGraph, role: int) -> set[int]:
    """An empty property is below every property of its kind."""
    if not graph.role_is_empty(role):
        return graph.roles.above([role])
    nodes = graph.nodes
    every_role = range(nodes.role_count)
    data_roles = {each for each in every_role if is_data_property(nodes.vocabulary[nodes.property_of(each)])}
    if role in data_roles:
        return {each for each in data_roles if not is_inverted(each)}
    return set(every_role) - data_roles
