"""One graph's triples as they are stored and as the index has them, and the translation of changes between the two.

The two differ in literals, which Oxigraph normalises, and in blank nodes. A canonical label changes with what is said
of the node; its label in the index must not, because clients hold on to it from one write to the next.
"""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping
from functools import cached_property
from hashlib import sha256
from typing import NamedTuple

from lwonto_store.ntriples import lines
from lwonto_store.ntriples.canonical import STEM, canonicalize, is_spread, stem_of
from lwonto_store.ntriples.chunks import Content


class Delta(NamedTuple):
    """Lines, with the index's labels, to take out of a graph and then to put in."""

    removed: Collection[bytes]
    added: Collection[bytes]


class State:
    """The triples of a graph. An unversioned graph needs no canonical labels, and is stored with the index's."""

    def __init__(self, graph: str, versioned: bool, content: Content, aliases: Mapping[bytes, bytes]) -> None:
        self.graph = graph
        self.versioned = versioned
        self.content = content
        self.aliases = aliases
        """The label in the index of each blank node that did not get the usual one."""
        self._salt = b"_:g" + sha256(graph.encode()).hexdigest()[:12].encode()

    @classmethod
    def of(cls, graph: str, versioned: bool, ntriples: bytes = b"") -> State:
        """The graph with exactly these triples, and blank nodes that no other graph has."""
        given = lines.split(ntriples)
        distinct = canonicalize(given)[0] if versioned else set(_numbered(graph, given))
        return cls(graph, versioned, Content.of(distinct), {})

    def copied_to(self, graph: str, versioned: bool) -> State:
        """Another graph with the same triples, and in the index the very same blank nodes."""
        given = self.indexed()
        distinct, labels = canonicalize(given) if versioned else (given, {})
        aliases: dict[bytes, bytes] = {}
        copy = State(graph, versioned, Content.of(distinct), aliases)
        aliases.update((label, shared) for shared, label in labels.items() if shared != copy._usual_label(label))
        return copy

    def with_new_blank_nodes(self) -> State:
        """The same triples, with blank nodes that the index has never had."""
        given = with_fresh_labels(self.indexed())
        return State(self.graph, False, Content.of(given), {}).copied_to(self.graph, self.versioned)

    def _usual_label(self, label: bytes) -> bytes:
        return self._salt + label[2:]

    def _index_label(self, label: bytes) -> bytes:
        return self.aliases.get(label) or self._usual_label(label)

    @cached_property
    def _aliased(self) -> dict[bytes, bytes]:
        return {alias: label for label, alias in self.aliases.items()}

    def _stored_label(self, label: bytes) -> bytes:
        """The stored label of a node of the index; for a new node, one that no stored line has."""
        if not self.versioned:
            return label
        if label in self._aliased:
            return self._aliased[label]
        stored = b"_:" + label[len(self._salt) :]
        return stored if label.startswith(self._salt) and stored not in self.aliases else b"_:new" + label[2:]

    def place(self, subject: bytes) -> int:
        """The number of the chunk that holds the lines of a subject of the index."""
        return self.content.place(self._stored_label(subject) if subject.startswith(b"_:") else subject)

    def indexed(self, places: Collection[int] | None = None) -> list[bytes]:
        """The lines of all or some chunks, with the index's labels."""
        stored = lines.split(self.content.text(places))
        return lines.relabel(stored, self._index_label) if self.versioned else stored

    def delta_to(self, new: State) -> Delta:
        """What the index must do to go from this state to another."""
        places = self.content.places_unlike(new.content) if self.versioned == new.versioned else None
        if places is not None and self.aliases is not new.aliases:
            moved = {label for label, _ in self.aliases.items() ^ new.aliases.items()}
            places = None if any(map(is_spread, moved)) else places | set(map(self.content.place, moved))
        before, after = set(self.indexed(places)), set(new.indexed(places))
        removed, added = before - after, after - before
        # 1.5 and 1.50 are one triple to the index, which must keep it while either is stored.
        if affected := {lines.subject_and_predicate(line) for line in removed if lines.is_typed(line)}:
            added.update(
                line for line in after if lines.is_typed(line) and lines.subject_and_predicate(line) in affected
            )
        return Delta(removed, added)

    def mismatch(self, found: Collection[bytes]) -> Delta:
        """What would turn this state into these lines of the index."""
        expected, actual = set(lines.as_indexed(self.indexed())), set(found)
        return Delta(expected - actual, actual - expected)

    def changed(self, delta: Delta) -> State:
        """The state after a change that is given in the index's terms. It costs as much as the chunks it touches."""
        to_remove, to_add = (lines.relabel(part, self._stored_label) for part in delta)
        keys = {lines.subject_and_predicate(line) for line in (*to_remove, *to_add)}
        places = {self.content.place(lines.subject(key)) for key in keys}
        near = [line for line in lines.split(self.content.text(places)) if lines.subject_and_predicate(line) in keys]
        stored = dict(zip(near, lines.as_indexed(near), strict=True))
        wanted = dict(zip(lines.as_indexed(to_add), to_add, strict=True))
        unwanted = set(lines.as_indexed(to_remove)) - wanted.keys()
        removed = {line for line, form in stored.items() if form in unwanted}
        added = {wanted[form] for form in wanted.keys() - stored.values()}
        if not removed and not added:
            return self
        if self.versioned and (touched := lines.blank_nodes(removed | added)):
            return self._relabelled(removed, added, touched)
        return State(self.graph, self.versioned, self.content.changed(removed, added), self.aliases)

    def _relabelled(self, removed: set[bytes], added: set[bytes], touched: set[bytes]) -> State:
        """The state after a change that gives some components new canonical labels."""
        old = self._components(touched)
        new, labels = canonicalize(old - removed | added)
        if copies := self._components(set(labels.values())) - old:  # Copies of a component are numbered together.
            old |= copies
            new, labels = canonicalize(old - removed | added)
        aliases = dict(self.aliases)
        for label in lines.blank_nodes(old):
            aliases.pop(label, None)
        for former, label in labels.items():
            alias = b"_:" + former[5:] if former.startswith(b"_:new") else self._index_label(former)
            if alias != self._usual_label(label):
                aliases[label] = alias
        return State(self.graph, True, self.content.changed(old | removed, new), aliases)

    def _components(self, labels: set[bytes]) -> set[bytes]:
        """The stored lines of these nodes' components, and of their copies."""
        labels = {label for label in labels if not label.startswith(b"_:new")}
        stems = {label[:STEM] for label in labels}
        places = None if any(map(is_spread, labels)) else set(map(self.content.place, labels))
        return {line for line in lines.split(self.content.text(places)) if stem_of(line) in stems}


def with_fresh_labels(given: list[bytes]) -> list[bytes]:
    """The lines with blank nodes that the index has never had."""
    salt = b"_:a" + os.urandom(8).hex().encode()
    return lines.relabel(given, lambda label: salt + label[2:])


def _numbered(graph: str, given: list[bytes]) -> list[bytes]:
    """Numbers blank nodes in order of appearance, salted so that only the same data gets the same labels."""
    numbers: dict[bytes, bytes] = {}
    numbered = lines.relabel(given, lambda label: numbers.setdefault(label, b"_:%d" % len(numbers)))
    if not numbers:
        return numbered
    salt = sha256(graph.encode() + lines.join(numbered)).hexdigest()[:16].encode()
    return lines.relabel(numbered, lambda label: b"_:u%bx%b" % (salt, label[2:]))
