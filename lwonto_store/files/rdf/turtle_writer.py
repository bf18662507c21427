"""Writes Turtle for people to read: prefixed names, one block a subject, blank nodes and lists in place."""

from __future__ import annotations

import re
from collections import Counter

from lwonto_store.files.short_names import ShortNames
from lwonto_store.namespaces import RDF, XSD
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document

_TYPE, _FIRST, _REST, _NIL = (f"<{RDF}{name}>" for name in ("type", "first", "rest", "nil"))
_MAX_DEPTH = 24
"""A blank node below this depth gets a label and a block of its own, which also bounds the recursion."""
_WIDTH = 100
_INDENT = "    "
# Only canonical forms go bare, since some parsers rewrite the others.
_BARE = {f"<{XSD}integer>": re.compile("0|-?[1-9][0-9]*"), f"<{XSD}boolean>": re.compile("true|false")}


def write_turtle(document: Document) -> bytes:
    """The same document always gives the same bytes, whatever the labels of its blank nodes."""
    return _TurtleWriter(document).text().encode()


class _TurtleWriter:
    def __init__(self, document: Document) -> None:
        self._names = ShortNames(document.prefixes)
        self._unwritten: dict[str, list[str]] = {}
        """For each subject, its predicates and objects in turn."""
        self._mentions: Counter[str] = Counter()
        self._not_lists: set[str] = set()
        self._deferred: list[str] = []
        shared: dict[str, str] = {}
        for subject, predicate, value in nt.decoded_terms(document.ntriples):
            self._unwritten.setdefault(subject, []).extend((shared.setdefault(predicate, predicate), value))
            if value[0] == "_":
                self._mentions[value] += 1
            elif value[0] == "<" and value[1] == "<":
                # A node inside a triple term needs its label. Counting it twice keeps it from being written in place.
                self._mentions.update(2 * [part for part in nt.tokens(value) if part[0] == "_"])

    def text(self) -> str:
        blocks = []
        subjects = list(self._unwritten)
        # Only cycles of blank nodes are left for the second round.
        for round_ in ([subject for subject in subjects if self._mentions.get(subject) != 1], subjects):
            for subject in round_:
                self._deferred.append(subject)
                while self._deferred:
                    if (each := self._deferred.pop()) in self._unwritten:
                        blocks.append(self._block(each))
        prefixes = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in sorted(self._names.used.items()))
        return "\n".join([prefixes, *blocks] if prefixes else blocks) or "# No triples.\n"

    def _block(self, subject: str) -> str:
        head = "[]" if subject[0] == "_" and subject not in self._mentions else self._names[subject]
        return head + " " + f" ;\n{_INDENT}".join(self._statements(subject, 1)) + " .\n"

    def _statements(self, subject: str, depth: int) -> list[str]:
        flat = iter(self._unwritten.pop(subject, ()))
        values: dict[str, list[str]] = {_TYPE: []}
        for predicate, value in zip(flat, flat, strict=True):
            values.setdefault(predicate, []).append(value)
        statements = []
        for predicate, objects in values.items():
            if not objects:
                continue
            verb = "a" if predicate == _TYPE else self._names[predicate]
            if len(objects) == 1:
                statements.append(f"{verb} {self._value(objects[0], depth)}")
                continue
            texts = [self._value(value, depth + 1) for value in objects]
            joint = ", " if _fit(texts, depth, verb) else ",\n" + _INDENT * (depth + 1)
            statements.append(f"{verb} {joint.join(texts)}")
        return statements

    def _value(self, term: str, depth: int) -> str:
        if term[0] == '"':
            return self._literal(term)
        if term[0] == "_":
            return self._blank_node(term, depth)
        if term[1] == "<":
            parts = nt.tokens(term)
            return " ".join(part if part in ("<<(", ")>>") else self._value(part, depth) for part in parts)
        return "()" if term == _NIL else self._names[term]

    def _literal(self, term: str) -> str:
        if term[-1] != ">":
            return term
        string, _, datatype = term.rpartition("^^")
        bare = _BARE.get(datatype)
        if bare and bare.fullmatch(string[1:-1]):
            return string[1:-1]
        return f"{string}^^{self._names[datatype]}"

    def _blank_node(self, node: str, depth: int) -> str:
        if self._mentions[node] != 1 or node in self._names:
            return self._names[node]
        if depth > _MAX_DEPTH:
            self._deferred.append(node)
            return self._names[node]
        if members := self._take_list(node):
            opening, joint, closing, texts = "(", "", ")", [self._value(member, depth + 1) for member in members]
        else:
            opening, joint, closing, texts = "[", " ;", "]", self._statements(node, depth + 1)
        if not texts:
            return "[]"
        if _fit(texts, depth):
            return f"{opening} {(joint + ' ').join(texts)} {closing}"
        inside = "\n" + _INDENT * (depth + 1)
        return f"{opening}{inside}{(joint + inside).join(texts)}\n{_INDENT * depth}{closing}"

    def _take_list(self, node: str) -> list[str]:
        """The members of the well-formed list that starts here, if its cells say nothing else."""
        cells: dict[str, str] = {}
        while node != _NIL:
            flat = self._unwritten.get(node, [])
            cell = dict(zip(flat[::2], flat[1::2], strict=True)) if len(flat) == 4 else {}
            if cell.keys() != {_FIRST, _REST} or self._mentions[node] != 1 or node in self._not_lists or node in cells:
                self._not_lists.update(cells)
                return []
            cells[node], node = cell[_FIRST], cell[_REST]
        for each in cells:
            del self._unwritten[each]
        return list(cells.values())


def _fit(texts: list[str], depth: int, lead: str = "") -> bool:
    width = len(_INDENT) * depth + len(lead) + sum(map(len, texts)) + 2 * len(texts)
    return width <= _WIDTH and not any("\n" in text for text in texts)
