"""The axioms about anonymous individuals, in the groups that must be compared as wholes.

`:ann :has [ a :Cat ]` is two axioms, and neither means anything without the other. Their blank node has another label
in each document. So the axioms are written as triples, which `ntriples.canonical` groups and labels by their shape.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from lwonto_store.ntriples.canonical import STEM, canonicalize
from lwonto_store.ntriples.lines import bare_line_of
from lwonto_store.ntriples.literals import literal
from lwonto_store.ntriples.nodes import Node, Triple, is_blank
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.manchester.printer import Printer
from lwonto_store.owl.value import Value

Stated = ax.Axiom | ax.Malformed
PLACE = "place:"
"""How the predicates begin that lead from the node of an axiom to its individuals."""


class Cluster(NamedTuple):
    """The axioms that anonymous individuals join, in an order that no label decides."""

    axioms: list[Stated]
    triples: list[Triple]
    """Their shape. A plain fact is its own triple, and any other axiom is a node that points to its individuals."""


def clusters_of(axioms: Iterable[Stated]) -> dict[str, Cluster]:
    """One cluster of each shape, under a key that it has in any document. Each axiom must be `is_about_anonymous`."""
    graphs = {axiom: _as_triples(axiom, f"_:a{number}") for number, axiom in enumerate(axioms)}
    _, labels = canonicalize(bare_line_of(triple).encode() for triples in graphs.values() for triple in triples)

    def labelled(node: Node) -> Node:
        return labels[node.encode()].decode() if is_blank(node) else node

    shapes = {axiom: sorted((labelled(s), p, labelled(o)) for s, p, o in triples) for axiom, triples in graphs.items()}
    copies: dict[str, Cluster] = {}
    for axiom, triples in sorted(shapes.items(), key=lambda item: item[1]):
        copy, _, _ = next(filter(is_blank, triples[0])).rpartition("x")
        cluster = copies.setdefault(copy, Cluster([], []))
        cluster.axioms.append(axiom)
        cluster.triples.extend(triples)
    return {copy[:STEM]: cluster for copy, cluster in copies.items()}


def _as_triples(axiom: Stated, node: Node) -> list[Triple]:
    match axiom:
        case ax.ClassAssertion(individual, str(name)):
            return [(_node(individual), TYPE, name)]
        case ax.PropertyAssertion(subject, (name, False), value):
            return [(_node(subject), name, _node(value))]
    links = {(node, place, _node(individual)) for place, individual in _places(axiom, PLACE)}
    return [(node, f"form:{len(links)}", literal(Printer(labels=False).axiom(axiom))), *links]


def _node(thing: ex.Thing) -> Node:
    if isinstance(thing, ex.Anonymous):
        return f"_:i{thing.label}"
    return thing if isinstance(thing, str) else thing.written


def _places(part: Any, path: str, is_ordered: bool = True) -> Iterator[tuple[str, ex.Anonymous]]:
    """Where each anonymous individual stands. Those of one set share a place, since only their labels order them."""
    if isinstance(part, ex.Anonymous):
        yield path, part
    elif isinstance(part, Value):
        for number, field in enumerate(part.inner()):
            yield from _places(field, f"{path}/{number}", isinstance(part, ex.BuiltInAtom))
    elif isinstance(part, tuple):
        for number, member in enumerate(part):
            yield from _places(member, f"{path}/{number}" if is_ordered or type(member) is not ex.Anonymous else path)
