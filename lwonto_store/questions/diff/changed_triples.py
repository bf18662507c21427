"""The triples that only one of two documents has, whatever their order and the labels of their blank nodes.

Lines are compared as text, so nothing is parsed that is the same on both sides. Most blank nodes of a large ontology
are simple: a restriction or an annotated axiom, which points to no other. Those are compared by their lines too, and
only the others and the changed ones get canonical labels.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from lwonto_store.ntriples.canonical import canonicalize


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
    before, after = _Parts(old), _Parts(new)
    one, other = before.blank_lines_beyond(after), after.blank_lines_beyond(before)
    return ChangedTriples(
        (before.ground - after.ground) | (one - other), (after.ground - before.ground) | (other - one)
    )


class _Parts:
    """A document as its lines with no blank node, its simple blank nodes, and the lines of all other blank nodes."""

    def __init__(self, ntriples: bytes) -> None:
        self.ground: set[bytes] = set()
        self._tangled: list[bytes] = []
        # For each blank node, its lines with the label cut out: at the start, or before the last two characters.
        cut: defaultdict[bytes, list[bytes]] = defaultdict(list)
        for line in set(ntriples.split(b"\n")):
            if line.find(b"_:") < 0:
                self.ground.add(line)
                continue
            subject, predicate, value = line.split(b" ", 2)
            starts, ends = subject[0] == _UNDERSCORE, value[0] == _UNDERSCORE
            if (starts and ends) or value.startswith(b"<<("):
                self._tangled.append(line)
            elif starts:
                cut[subject].append(line[len(subject) :])
            elif ends:
                cut[value[:-2]].append(b"%b %b " % (subject, predicate))
            else:
                self.ground.add(line)
        self.ground.discard(b"")
        for label in {word for line in self._tangled for word in line.split(b" ")} & cut.keys():
            self._tangled += _restored(label, cut.pop(label))
        self._simple: defaultdict[frozenset[bytes], list[bytes]] = defaultdict(list)
        for label, pieces in cut.items():
            self._simple[frozenset(pieces)].append(label)

    def blank_lines_beyond(self, other: _Parts) -> set[bytes]:
        """The lines with blank nodes under canonical labels, without the simple nodes that the other has too."""
        lines = list(self._tangled)
        for pieces, labels in self._simple.items():
            for label in labels[len(other._simple.get(pieces, ())) :]:
                lines += _restored(label, list(pieces))
        return set(canonicalize(lines)[0])


_UNDERSCORE = ord("_")


def _restored(label: bytes, pieces: list[bytes]) -> list[bytes]:
    return [label + piece if piece.startswith(b" ") else b"%b%b ." % (piece, label) for piece in pieces]
