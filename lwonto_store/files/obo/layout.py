"""Lays out the header and the stanzas of an OBO file as the OWL API does, so that its next save makes a small diff."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from operator import itemgetter
from typing import NamedTuple

from lwonto_store.files.obo import tags
from lwonto_store.files.obo.clauses import Clause, clause_text
from lwonto_store.files.obo.earlier_file import EarlierFile, is_named_in_comments
from lwonto_store.files.obo.hash_order import place_of_axiom, place_of_said
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.triple_mapping.plain_classes import Said

_RANKS = {kind: {tag: rank for rank, tag in enumerate(order)} for kind, order in tags.ORDER.items()}


class Line(NamedTuple):
    """A clause that is ready to be sorted and written. Many stanzas may share one."""

    key: tuple[int, bool, str, str, str, str]
    text: str
    clause: Clause
    source: Said | ax.Axiom | None
    """What it says, which decides among lines with one key."""

    @classmethod
    def of(cls, kind: str | None, clause: Clause, source: Said | ax.Axiom | None = None) -> Line:
        """The line for a kind of stanza. The OWL API sorts by tag and then by two values, first ignoring case."""
        tag, values = clause.tag, clause.values
        first, second = values[0], values[1] if len(values) > 1 else ""
        if tag == "xref":
            first, second = f"{first} {second or 'null'}", ""
        is_differentia = tag == "intersection_of" and bool(second)
        key = (_RANKS[kind][tag], is_differentia, first.lower(), first, second.lower(), second)
        return cls(key, clause_text(clause), clause, source)


class Stanza(NamedTuple):
    """The lines of a term, other than its id."""

    kind: str
    term: str
    identifier: str
    annotations: int
    """How many the term has."""
    lines: list[Line]


class Layout:
    """The text of a file. `subclass_axioms` is how many the ontology has."""

    def __init__(self, stanzas: Collection[Stanza], subclass_axioms: int, earlier: EarlierFile) -> None:
        self._stanzas, self._subclass_axioms = stanzas, subclass_axioms
        self._names, self._comments = earlier.comments()
        self._unquoted = earlier.unquoted()
        self._named: set[str] = set()
        for stanza in stanzas:
            if names := [line for line in stanza.lines if line.clause.tag == "name"]:
                first = min(names, key=lambda line: (self._place(stanza, line), line.key)) if names[1:] else names[0]  # noqa: B023
                self._names[stanza.identifier] = first.clause.values[0]
                self._named.add(stanza.identifier)

    def text(self, header: Collection[Clause]) -> str:
        """The terms come before the relations, and each in the order of their ids."""
        if all(clause.tag != "format-version" for clause in header):
            header = [*header, Clause("format-version", ("1.2",))]
        blocks = ["\n".join(map(self._text, sorted({Line.of(None, clause) for clause in header})))]
        for stanza in sorted(self._stanzas, key=lambda each: (each.kind != tags.TERM, each.identifier)):
            blocks.append("\n".join(self._lines(stanza)))
        return "\n\n".join([*blocks, ""])

    def _lines(self, stanza: Stanza) -> Iterator[str]:
        yield f"[{stanza.kind}]"
        comment = "" if stanza.identifier in self._named else self._comment((stanza.identifier,))
        yield clause_text(Clause("id", (stanza.identifier,))) + comment
        lines = sorted(stanza.lines, key=itemgetter(0))
        if len(set(map(itemgetter(0), lines))) < len(lines):
            lines.sort(key=lambda line: (line.key, self._place(stanza, line), line.text))
        yield from map(self._text, {line.text: line for line in lines}.values())

    def _text(self, line: Line) -> str:
        tag, values, _, _ = line.clause
        if tag in tags.COMMENTED:
            return line.text + self._comment(values)
        if tag == "property_value" and values in self._unquoted:
            return line.text.replace(f'"{values[1]}"', values[1], 1)
        return line.text

    def _place(self, stanza: Stanza, line: Line) -> int:
        if isinstance(line.source, ax.SubClassOf):
            return place_of_axiom(line.source, self._subclass_axioms)
        if line.source is None or isinstance(line.source, ax.Axiom):
            return 0
        return place_of_said(stanza.term, line.source, stanza.annotations, self._subclass_axioms)

    def _comment(self, identifiers: tuple[str, ...]) -> str:
        """The names of the ids, if any is known."""
        *relations, last = identifiers
        if last in self._names or not (comment := self._comments.get(identifiers)):
            shown = (*filter(is_named_in_comments, relations), last)
            comment = " ".join([self._names[each] for each in shown if each in self._names]).strip()
        return comment and " ! " + comment.replace("\n", " ")
