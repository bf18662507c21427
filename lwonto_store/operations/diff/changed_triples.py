"""The triples that only one of two documents has, whatever their order and the labels of their blank nodes.

Lines are compared as text, so nothing is parsed that is the same on both sides. Components of blank nodes that have
the same shape cancel out.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from lwonto_store.ntriples.canonical import shape_of
from lwonto_store.ntriples.components import Component, grouped
from lwonto_store.ntriples.lines import split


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
    old_ground, components = grouped(dict.fromkeys(split(old)))
    unmatched: defaultdict[bytes, list[Component]] = defaultdict(list)
    for component in components:
        unmatched[shape_of(component).text].append(component)
    new_ground, components = grouped(dict.fromkeys(split(new)))
    removed, added = set(old_ground).difference(new_ground), set(new_ground).difference(old_ground)
    for component in components:
        if twins := unmatched.get(shape_of(component).text):
            twins.pop()
        else:
            added.update(component.lines())
    removed.update(line for twins in unmatched.values() for component in twins for line in component.lines())
    return ChangedTriples(removed, added)
