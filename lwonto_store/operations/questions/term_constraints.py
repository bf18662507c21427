"""The constraints about one term: those that are stated, and those that follow."""

from __future__ import annotations

from collections.abc import Iterator

from lwonto_store.logic.constraints import (
    MAX_SPELLED_OUT,
    AtLeast,
    Constraint,
    Inclusion,
    RoleInclusion,
    empty,
    role_inclusion,
)
from lwonto_store.logic.graph import ConstraintGraph
from lwonto_store.owl.constraint_text import concept_text, line


def stated(graph: ConstraintGraph, term: str) -> list[str]:
    """What is stated of the term itself, with full IRIs."""
    nodes, concept = graph.nodes, graph.nodes.concept
    found: list[str] = []
    for role in _roles(graph, term)[:1]:
        found += (line(role_inclusion(nodes.role(role), nodes.role(upper))) for upper in graph.roles.arcs[role])
    for node in nodes.of_term(term):
        found += (_inclusion(graph, node, upper, node in graph.stated[upper]) for upper in graph.stated[node])
        if node in graph.stated_empty:
            found.append(line(empty(concept(node))))
        for group in (graph.groups[index] for index in graph.groups_of[graph.concepts.representative[node]]):
            if node in group and len(group) > MAX_SPELLED_OUT:
                found.append(line(graph.disjointness(group)))
            elif node in group:
                found += (_disjointness(graph, node, other) for other in group if other != node)
    return list(dict.fromkeys(found))


def uses(graph: ConstraintGraph, term: str) -> list[str]:
    """The stated inclusions that have the term on their right side only."""
    nodes, concept = graph.nodes, graph.nodes.concept
    found: list[Constraint] = []
    for role in _roles(graph, term):
        below = map(nodes.role, graph.roles.children[role])
        found += (RoleInclusion(each, nodes.role(role)) for each in below if not each.inverted)
    for node in nodes.of_term(term):
        lowers = (lower for lower in graph.concepts.children[node] if node in graph.stated[lower])
        found += (Inclusion(concept(lower), concept(node)) for lower in lowers if lower not in graph.stated[node])
    return list(map(line, found))


def entailed(graph: ConstraintGraph, term: str) -> list[str]:
    """All that is above the term, and what those are stated to be disjoint from, unless it is stated of the term.

    An empty term is below everything, so only its emptiness is listed.
    """
    known = set(stated(graph, term))
    return [text for text in dict.fromkeys(_consequences(graph, term)) if text not in known]


def _consequences(graph: ConstraintGraph, term: str) -> Iterator[str]:
    nodes, concept, depth, representative = (
        graph.nodes,
        graph.nodes.concept,
        graph.concepts.depth,
        graph.concepts.representative,
    )
    for lower in _roles(graph, term)[:1]:
        uppers = () if graph.role_is_empty(lower) else sorted(graph.roles.above([lower]) - {lower})
        yield from (line(role_inclusion(nodes.role(lower), nodes.role(upper))) for upper in uppers)
    for node in nodes.of_term(term):
        own, role = concept(node), nodes.role_of(node)
        if graph.is_empty(node):
            if not (nodes.counts_above_one(node) and graph.is_empty(node - 1)):
                yield line(empty(own))
        elif not nodes.counts_above_one(node):
            above = graph.concepts.above([node]) - {node}
            for upper in sorted(above, key=lambda each: (each >= len(nodes.classes), -depth[each], each)):
                other = nodes.role_of(upper)
                by_role = role is not None and other is not None and graph.roles.reaches(role, other)
                if not by_role or nodes.counts_above_one(upper):
                    yield _inclusion(graph, node, upper, representative[node] == representative[upper])
            for group, side in graph.sides(node).items():
                members = graph.groups[group]
                if node not in members:
                    yield from (_disjointness(graph, node, each) for each in members if representative[each] != side)


def _roles(graph: ConstraintGraph, term: str) -> list[int]:
    index = graph.nodes.property_index.get(term)
    return [] if index is None else [2 * index, 2 * index + 1]


def _inclusion(graph: ConstraintGraph, node: int, upper: int, mutual: bool) -> str:
    own, other = graph.nodes.concept(node), graph.nodes.concept(upper)
    return f"{concept_text(own)} EquivalentTo {concept_text(other)}" if mutual else line(Inclusion(own, other))


def _disjointness(graph: ConstraintGraph, node: int, other: int) -> str:
    """Their disjointness, with `node` on the left where the grammar allows it."""
    own, theirs = graph.nodes.concept(node), graph.nodes.concept(other)
    if any(isinstance(each, AtLeast) and each.number > 1 for each in (own, theirs)):
        return line(graph.disjointness((node, other)))
    return f"{concept_text(own)} DisjointWith {concept_text(theirs)}"
