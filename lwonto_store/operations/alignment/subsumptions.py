"""The direct subsumptions among one source's terms, in a hierarchy that holds another source's terms too."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence

from lwonto_store.logic.constraints import Constraint, Inclusion, Role, role_inclusion
from lwonto_store.logic.hierarchy import Hierarchy
from lwonto_store.logic.theory import Theory
from lwonto_store.reasoning.taxonomy import Taxonomy


def direct_subsumptions(
    taxonomy: Taxonomy, theory: Theory, vocabularies: Sequence[Collection[str]]
) -> list[list[Constraint]]:
    """For each vocabulary, subsumptions from which all others among its terms follow. Empty terms are left out.

    Those of classes come from the taxonomy, and those of properties from the theory's constraints.
    """
    number = {iri: node for node, iri in enumerate(taxonomy.classes)}
    arcs: list[list[int]] = []
    for node, iri in enumerate(taxonomy.classes):
        same = taxonomy.equivalents(iri)
        uppers = [*same[1:], *taxonomy.parents(iri)] if number[same[0]] == node else same[:1]
        arcs.append([number[upper] for upper in uppers])
    classes, graph = Hierarchy(arcs), theory.graph
    roles = {iri: graph.nodes.role_index(Role(iri)) for iri in graph.nodes.property_index}
    found: list[list[Constraint]] = []
    for terms in vocabularies:
        own_classes = {iri: node for iri, node in number.items() if iri in terms}
        own_roles = {iri: role for iri, role in roles.items() if iri in terms and not graph.role_is_empty(role)}
        found.append(
            [
                *(Inclusion(lower, upper) for lower, upper in _direct(classes, own_classes)),
                *(role_inclusion(Role(lower), Role(upper)) for lower, upper in _direct(graph.roles, own_roles)),
            ]
        )
    return found


def _direct(hierarchy: Hierarchy, nodes: Mapping[str, int]) -> Iterator[tuple[str, str]]:
    """The transitive reduction on some named nodes. The first of several equivalent terms stands for them all."""
    groups: dict[int, list[str]] = {}
    for term in sorted(nodes):
        groups.setdefault(hierarchy.representative[nodes[term]], []).append(term)
    place = {node: at for at, node in enumerate(groups)}
    nearest: dict[int, set[int]] = {}  # For a node, the places of the next groups strictly above it.
    for node in hierarchy.top_down(set(hierarchy.representative)):
        above = ({place[parent]} if parent in place else nearest[parent] for parent in hierarchy.parents[node])
        nearest[node] = set[int]().union(*above)
    members, reduced = list(groups.values()), Hierarchy([sorted(nearest[node]) for node in groups])
    for at, (first, *others) in enumerate(members):
        for other in others:
            yield from ((first, other), (other, first))
        yield from ((first, members[parent][0]) for parent in reduced.direct_parents(at))
