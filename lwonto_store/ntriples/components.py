"""Groups each statement with its blank nodes. Whatever compares, labels, stores or picks blank nodes starts here.

Two blank nodes are joined if they are in one line, also inside a triple term. A *component* is a set of joined blank
nodes with all the lines that they are in. `canonical` writes a node's component into its label, so that lines with
such labels can be grouped again without a search.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lwonto_store.ntriples.lines import ground_and_cut


class Component(NamedTuple):
    """Some joined blank nodes, and their lines."""

    nodes: list[bytes]
    pieces: list[list[bytes]]
    """Each line, as `lines.around_blank_nodes` cuts it."""

    def lines(self) -> list[bytes]:
        """The lines, whole."""
        return [b"".join(pieces) for pieces in self.pieces]


def grouped(lines: Iterable[bytes]) -> tuple[list[bytes], Iterator[Component]]:
    """The lines that have no blank node, and the components of the others.

    >>> ground, components = grouped([b'<a:> <p:> "_:x" .', b"<a:> <p:> _:x .", b"_:y <p:> _:x .", b"_:z <p:> <a:> ."])
    >>> ground, [component.nodes for component in components]
    ([b'<a:> <p:> "_:x" .'], [[b'_:y', b'_:x'], [b'_:z']])
    """
    ground, cut = ground_and_cut(lines)
    return ground, _components(cut)


def _components(cut: list[list[bytes]]) -> Iterator[Component]:
    by_first_node: defaultdict[bytes, list[list[bytes]]] = defaultdict(list)
    neighbours: defaultdict[bytes, list[bytes]] = defaultdict(list)
    for pieces in cut:
        by_first_node[pieces[1]].append(pieces)
        if len(pieces) > 3:
            first, *others = pieces[1::2]
            neighbours[first] += others
            for other in others:
                neighbours[other].append(first)

    seen = set()
    for start in neighbours:
        if start not in seen:
            seen.add(start)
            nodes = [start]
            for node in nodes:
                for other in neighbours[node]:
                    if other not in seen:
                        seen.add(other)
                        nodes.append(other)
            yield Component(nodes, [pieces for node in nodes for pieces in by_first_node.pop(node, ())])
    for node, own in by_first_node.items():
        yield Component([node], own)
