"""Edges `A SubClassOf p some B` among chosen terms, and which of them are the most specific.

An edge is left out if it follows from another by the fragment's classes and properties, or from two others along a
property that is stated to be transitive.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from lwonto_store.logic.constraints import Role
from lwonto_store.logic.nodes import is_inverted
from lwonto_store.logic.theory import Theory
from lwonto_store.owl.axioms import SubClassOf
from lwonto_store.owl.expressions import SomeValuesFrom
from lwonto_store.reasoning.lightweight import classes_at

Edges = Mapping[str, set[tuple[str, str]]]
"""For a class A that is not empty, each property p and class B for which `A SubClassOf p some B` follows."""


def most_specific(edges: Edges, fragment: Theory, transitive: Collection[str]) -> Iterator[SubClassOf]:
    """The edges that follow from no others by the fragment's hierarchies or by a transitive property.

    Of equivalent terms only the first is used.
    """
    graph, nodes = fragment.graph, fragment.graph.nodes
    used = {edge for own in edges.values() for edge in own}
    above = {
        iri: classes_at(fragment, graph.concepts.above([nodes.class_index[iri]]))
        for iri in {*edges, *(filler for _, filler in used)}
    }
    wider = {
        iri: {nodes.property_of(up) for up in graph.roles.above([nodes.role_index(Role(iri))]) if not is_inverted(up)}
        for iri in {name for name, _ in used}
    }
    repeated_classes, repeated_properties = _repeated(above), _repeated(wider)

    def reaches(lower: str, name: str, upper: str) -> bool:
        return upper in above[lower] or (name, upper) in edges.get(lower, ())

    for lower in sorted(edges.keys() - repeated_classes):
        inherited = (edges[upper] for upper in above[lower] if upper in edges and lower not in above[upper])
        own = {
            (name, filler)
            for name, filler in edges[lower].difference(*inherited)
            if name not in repeated_properties and filler not in repeated_classes
        }
        implied = {
            (other, upper)
            for name, filler in own
            for other in wider[name]
            for upper in above[filler]
            if (other, upper) != (name, filler)
        }
        for name, filler in sorted(own - implied):
            # The class in the middle must not be on a cycle with either end, or all edges of a cycle would go.
            if name not in transitive or not any(
                (name, filler) in edges.get(middle, ())
                and not reaches(middle, name, lower)
                and not reaches(filler, name, middle)
                for along, middle in edges[lower]
                if along == name
            ):
                yield SubClassOf(lower, SomeValuesFrom(Role(name), filler))


def _repeated(above: Mapping[str, set[str]]) -> set[str]:
    """The terms that are equivalent to an earlier one."""
    return {term for term, uppers in above.items() if any(up < term and term in above.get(up, ()) for up in uppers)}
