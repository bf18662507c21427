"""The triples that only one of two documents has, whatever their order and the labels of their blank nodes.

Lines are compared as text, so nothing is parsed that is the same on both sides. Nearly all blank nodes of an ontology
form trees: expressions, lists and annotated axioms. Each tree gets the number of its shape, from the leaves up, and
trees of one shape cancel out. Only the other blank nodes get canonical labels, which costs several times as much.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import NamedTuple

from lwonto_store.ntriples.canonical import canonicalize
from lwonto_store.ntriples.lines import blank_nodes

_UNDERSCORE = ord("_")


class ChangedTriples(NamedTuple):
    """Lines of N-Triples with no line break. A blank node comes with all its lines and those of the nodes it joins."""

    removed: set[bytes]
    added: set[bytes]

    def __bool__(self) -> bool:
        return bool(self.removed or self.added)


def changed_triples(old: bytes, new: bytes) -> ChangedTriples:
    """What went and what came between two N-Triples texts.

    >>> changed_triples(b"<a:> <p:> _:x .\\n<a:> <p:> <b:> .\\n", b"<a:> <p:> _:y .\\n")
    ChangedTriples(removed={b'<a:> <p:> <b:> .'}, added=set())
    """
    if old == new:
        return ChangedTriples(set(), set())
    shapes: dict[bytes, int] = {}
    before, after = _Forest(old, shapes), _Forest(new, shapes)
    one, other = before.loose_lines(), after.loose_lines()
    return ChangedTriples(
        (before.ground - after.ground).union(before.trees_beyond(after), one - other),
        (after.ground - before.ground).union(after.trees_beyond(before), other - one),
    )


class _Forest:
    """A document as its lines with no blank node, its trees of blank nodes, and the blank nodes that are in no tree."""

    def __init__(self, ntriples: bytes, shapes: dict[bytes, int]) -> None:
        self.ground: set[bytes] = set()
        self._lines: defaultdict[bytes, list[bytes]] = defaultdict(list)
        """For each blank node, the lines that have no other one."""
        self._links: defaultdict[bytes, list[tuple[bytes, bytes]]] = defaultdict(list)
        """For each blank node, the predicates that lead to another one, with that node."""
        self._quoting: list[bytes] = []
        for line in set(ntriples.split(b"\n")):
            if line.find(b"_:") < 0:
                self.ground.add(line)
                continue
            subject, predicate, value = line.split(b" ", 2)
            if value[0] == _UNDERSCORE:
                if subject[0] == _UNDERSCORE:
                    self._links[subject].append((predicate, value[:-2]))
                else:
                    self._lines[value[:-2]].append(line)
            elif value.startswith(b"<<("):
                self._quoting.append(line)
            elif subject[0] == _UNDERSCORE:
                self._lines[subject].append(line)
            else:
                self.ground.add(line)
        self.ground.discard(b"")
        self._roots: defaultdict[int, list[bytes]] = defaultdict(list)
        self._loose: set[bytes] = set()
        self._number_the_trees(shapes)

    def _number_the_trees(self, shapes: dict[bytes, int]) -> None:
        """A node that two others point to, one on a cycle and one in a triple term stay loose, with all above them."""
        parents = {child: node for node, links in self._links.items() for _, child in links}
        uses = Counter(child for links in self._links.values() for _, child in links)
        shared = blank_nodes(self._quoting).union(child for child, count in uses.items() if count > 1)
        waiting = {node: len(links) for node, links in self._links.items()}
        nodes = {*self._lines, *self._links, *parents}
        numbers: dict[bytes, int] = {}
        ready = list(nodes - waiting.keys())
        for node in ready:
            if node in shared:
                continue
            size = len(node)
            parts = [each[size:] if each[0] == _UNDERSCORE else each[: -size - 2] for each in self._lines.get(node, ())]
            if node in waiting:
                parts += [b"%d%b" % (numbers[child], predicate) for predicate, child in self._links[node]]
            parts.sort()
            numbers[node] = number = shapes.setdefault(b"\n".join(parts), len(shapes))
            if (parent := parents.get(node)) is None:
                self._roots[number].append(node)
            else:
                waiting[parent] -= 1
                if not waiting[parent]:
                    ready.append(parent)
        self._loose = nodes - numbers.keys()

    def trees_beyond(self, other: _Forest) -> list[bytes]:
        """The lines of the trees that the other does not have, or has fewer of."""
        return self._lines_from(
            [root for shape, roots in self._roots.items() for root in roots[len(other._roots.get(shape, ())) :]]
        )

    def loose_lines(self) -> set[bytes]:
        """The other lines with blank nodes, under canonical labels."""
        return set(canonicalize([*self._quoting, *self._lines_from(list(self._loose))])[0])

    def _lines_from(self, nodes: list[bytes]) -> list[bytes]:
        lines: list[bytes] = []
        for node in nodes:
            lines += self._lines.get(node, ())
            for predicate, child in self._links.get(node, ()):
                lines.append(b"%b %b %b ." % (node, predicate, child))
                if child not in self._loose:
                    nodes.append(child)
        return lines
