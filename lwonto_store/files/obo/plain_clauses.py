"""Turns the common clauses of a term straight into lines of N-Triples, several times faster than through axioms.

A plain clause has no escape, no qualifier and no unusual spacing. For these, this module and `clause_meaning` give the
same triples, and a test holds them to that.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from lwonto_store.files.obo import tags
from lwonto_store.files.obo.clause_meaning import ANNOTATION, CLASS, MERGED, REASON, REPLACED_BY, TRUE, ClauseMeaning
from lwonto_store.namespaces import OWL, RDFS
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.triple_mapping.to_triples import TripleWriter

_ID = r'([^ !{"\[]+)'
_END = r"(?: !.*)?"
_XREF = re.compile(r'[^ !{"\],]+')
_ONE_ID = re.compile(_ID + _END)
_PROPERTY_VALUE = re.compile(rf'{_ID} (?:"([^"]*)" xsd:string|{_ID}){_END}')
_XREFS = rf"\[((?:{_XREF.pattern}(?:, {_XREF.pattern})*)?)\]"
_DEFINITION = re.compile(rf'"([^"]*)" {_XREFS}')
_SYNONYM = re.compile(rf'"([^"]*)" ({"|".join(tags.SCOPES)}) (?:{_ID} )?{_XREFS}')
_REIFIED = f" <{TYPE}> <{OWL}Axiom> .\n"
_SOURCE, _PROPERTY, _TARGET = (f" <{OWL}annotated{part}> " for part in ("Source", "Property", "Target"))


class PlainClauses:
    """Each of `writers` takes a tag, a term in angle brackets and a printable value with no backslash.

    It gives the lines of the clause, or None if the clause is not plain. A line that they annotate goes to the writer.
    """

    def __init__(self, meaning: ClauseMeaning, writer: TripleWriter) -> None:
        self._writer = writer
        self._meaning, self._ids, self._tag = meaning, meaning.ids, meaning.tag
        self._blanks = 0
        self._ends: dict[tuple[str, str], str] = {}
        self.writers: dict[str, Callable[[str, str, str], str | None]] = {
            **dict.fromkeys(("name", "comment", "created_by", "creation_date"), self._text),
            **dict.fromkeys(("id", "xref", "namespace"), self._word),
            **dict.fromkeys(tags.SUCCESSORS, self._successor),
            **dict.fromkeys(("is_a", "property_value"), self._repeated),
            "alt_id": self._alt_id,
            "def": self._definition,
            "synonym": self._synonym,
        }

    def _text(self, tag: str, subject: str, value: str) -> str | None:
        if not value or "!" in value or "{" in value or '"' in value or value[0] == " " or value[-1] == " ":
            return None
        return f'{subject} <{self._tag(tag)}> "{value}" .\n'

    def _word(self, tag: str, subject: str, value: str) -> str | None:
        return f'{subject} <{self._tag(tag)}> "{value}" .\n' if _XREF.fullmatch(value) else None

    def _successor(self, tag: str, subject: str, value: str) -> str | None:
        found = _ONE_ID.fullmatch(value)
        iri = found and self._ids.if_valid(found[1])
        return iri and f"{subject} <{self._tag(tag)}> <{iri}> .\n"

    def _repeated(self, tag: str, subject: str, value: str) -> str | None:
        """Many terms have the same parent or contributor, so the end of such a line is made only once."""
        if (end := self._ends.get((tag, value))) is None:
            if (end := self._is_a(value) if tag == "is_a" else self._property_value(value)) is None:
                return None
            self._ends[tag, value] = end
        return subject + end

    def _is_a(self, value: str) -> str | None:
        found = _ONE_ID.fullmatch(value)
        return found and f" <{RDFS}subClassOf> <{self._meaning.term(found[1], CLASS)}> .\n"

    def _alt_id(self, tag: str, subject: str, value: str) -> str | None:
        if not (found := _ONE_ID.fullmatch(value)):
            return None
        old = self._meaning.term(found[1], CLASS)
        self._meaning.declare_merging()
        return (
            f'{subject} <{self._tag(tag)}> "{found[1]}" .\n<{old}> <{OWL}deprecated> {TRUE.written} .\n'
            f"<{old}> <{REPLACED_BY}> {subject} .\n<{old}> <{REASON}> <{MERGED}> .\n"
        )

    def _property_value(self, value: str) -> str | None:
        if not (found := _PROPERTY_VALUE.fullmatch(value)):
            return None
        relation, text, target = found.groups()
        written = f"<{self._ids[target]}>" if target else f'"{text}"'
        return f" <{self._meaning.term(relation, ANNOTATION)}> {written} .\n"

    def _definition(self, tag: str, subject: str, value: str) -> str | None:
        found = _DEFINITION.fullmatch(value)
        return found and self._cited(subject, self._tag(tag), found[1], None, found[2])

    def _synonym(self, tag: str, subject: str, value: str) -> str | None:
        found = _SYNONYM.fullmatch(value)
        return found and self._cited(subject, self._tag(found[2]), found[1], found[3], found[4])

    def _cited(self, subject: str, predicate: str, text: str, type_: str | None, xrefs: str) -> str:
        main = f'{subject} <{predicate}> "{text}" .\n'
        if not type_ and not xrefs:
            return main
        self._writer.lines.append(main)
        self._writer.annotated.append(main)
        self._blanks += 1
        node = f"_:p{self._blanks}"
        lines = f"{node}{_REIFIED}{node}{_SOURCE}{subject} .\n{node}{_PROPERTY}<{predicate}> .\n"
        lines += f'{node}{_TARGET}"{text}" .\n'
        if type_:
            lines += f"{node} <{self._tag('has_synonym_type')}> <{self._ids[type_]}> .\n"
        if xrefs:
            start = f'{node} <{self._tag("xref")}> "'
            lines += start + xrefs.replace(", ", f'" .\n{start}') + '" .\n'
        return lines
