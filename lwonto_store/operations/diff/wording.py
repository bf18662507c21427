"""The findings of a diff as sections of lines for people, and those as plain text or Markdown."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from lwonto_store.namespaces import OBO_IN_OWL, RDFS, SKOS, XSD
from lwonto_store.ntriples.nodes import is_literal, unbracketed
from lwonto_store.operations.diff.findings import Findings
from lwonto_store.operations.diff.own_triples import HEADER, ONTOLOGY_IRI
from lwonto_store.operations.diff.term_changes import AnnotationChange, TermChange
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.names import Names, in_quotes
from lwonto_store.owl.spelling import Spelling
from lwonto_store.owl.terms.properties import DEFINITIONS, DEPRECATED, REPLACED_BY, SUCCESSORS, SYNONYMS

_WORDS = {
    RDFS + "label": "label",
    RDFS + "comment": "comment",
    SKOS + "prefLabel": "preferred label",
    **SYNONYMS,
    **dict.fromkeys(DEFINITIONS, "definition"),
    **dict.fromkeys(REPLACED_BY, "replaced by"),
    OBO_IN_OWL + "hasDbXref": "cross-reference",
    OBO_IN_OWL + "inSubset": "subset",
    TYPE: "type",
    ONTOLOGY_IRI: "ontology IRI",
}
"""What curators call the common annotation properties."""
_SHOWN_FOR_A_NEW_TERM = ("definition", "comment")
_TERM_SECTIONS = {
    "removed": ("-", "Terms removed"),
    "added": ("+", "Terms added"),
    "obsoleted": ("!", "Terms made obsolete"),
    "changed": ("~", "Terms whose annotations changed"),
}


class Entry(NamedTuple):
    """An axiom, or a term with its label and what changed of it."""

    text: str
    label: str = ""
    details: Sequence[str] = ()
    term: str = ""
    """The IRI, if it is a term."""


class Section(NamedTuple):
    """Entries of one kind."""

    title: str
    sign: str
    entries: Sequence[Entry]
    of_terms: bool = False


class Notes(NamedTuple):
    """The notes of a release, before they are set in Markdown or HTML."""

    meaning: str
    bump: str
    reasons: Sequence[tuple[str, str]]
    """Why the bump is no smaller, each with a case or with no text."""
    sections: Sequence[Section]
    doubts: Sequence[str]
    remarks: Sequence[str]


class Wording:
    """Writes terms and values with the prefixes of both releases, in a style of `Spelling`."""

    def __init__(self, findings: Findings, style: str) -> None:
        self._findings, self._style = findings, style
        old, new = findings.old.names, findings.new.names
        self._names = Names({**old.prefixes, **new.prefixes})
        self._spelling = Spelling([new, old], style)
        self._heading = self._spelling if style == "iris" else Spelling([new, old])
        self._short: Callable[[str], str] = cache(self._names.short)

    def term_sections(self) -> Iterator[Section]:
        """The terms by what became of them, and then the header."""
        changes = self._findings.terms
        if empty := self._findings.newly_empty:
            yield Section("Terms that are newly empty", "!", self._entries({term: [] for term in empty}), True)
        for status, (sign, title) in _TERM_SECTIONS.items():
            details = {each.term: self._details(each) for each in changes if each.status == status and each.term}
            if listed := {term: lines for term, lines in details.items() if lines or status != "changed"}:
                yield Section(title, sign, self._entries(listed), True)
        for header in (each for each in changes if each.term == HEADER and each.annotations):
            lines = self._spelling.lines(self._details(header))
            yield Section("The header", "~", [Entry("the ontology", "", lines)], True)

    def _entries(self, details: Mapping[str, Sequence[str]]) -> list[Entry]:
        headings = self._heading.lines(list(map(self._short, details)))
        lines = iter(self._spelling.lines([line for each in details.values() for line in each]))
        return [
            Entry(heading, self._label(term), [next(lines) for _ in own], term)
            for heading, (term, own) in zip(headings, details.items(), strict=True)
        ]

    def _label(self, term: str) -> str:
        return " ".join(self._findings.labels.get(term, "").split())

    def _details(self, change: TermChange) -> list[str]:
        if change.status == "added":
            shown = (each for each in change.annotations if _WORDS.get(each.property) in _SHOWN_FOR_A_NEW_TERM)
            return [self._annotation(each) for each in shown if each.new and not each.on]
        how = "replaced by the inverse of" if change.inverse else "replaced by"
        successors = [f"{how} {self._successor(value)}" for value in change.replaced_by]
        if change.status == "removed":
            return successors
        successors += (f"consider {self._successor(value)}" for value in change.consider)
        others = (
            each for each in change.annotations if change.status == "changed" or not _is_implied_by_obsoleting(each)
        )
        return successors + list(map(self._annotation, others))

    def _successor(self, value: str) -> str:
        label = self._label(unbracketed(value)) if self._style != "labels" else ""
        return f"{self._value(value)} {in_quotes(label)}" if label else self._value(value)

    def _annotation(self, change: AnnotationChange) -> str:
        what = self._word(change.property)
        if change.on:
            predicate, _, value = change.on.partition(" ")
            what += f" (on {self._word(unbracketed(predicate))} {self._value(value)})"
        if change.old and change.new:
            return f"~ {what}: {self._value(change.old)} -> {self._value(change.new)}"
        return f"{'-' if change.old else '+'} {what}: {self._value(change.old or change.new or '')}"

    def _word(self, predicate: str) -> str:
        return _WORDS.get(predicate) or self._short(predicate)

    def _value(self, value: str) -> str:
        if is_literal(value) and not value.endswith(">"):
            return value
        if value.startswith("<") and " " not in value:
            return self._short(unbracketed(value))
        return self._names.shortened(value.replace(f'"^^<{XSD}string>', '"'))


def _is_implied_by_obsoleting(change: AnnotationChange) -> bool:
    """Whether the heading of an obsolete term and its successors already say this."""
    return not (change.old or change.on) and change.property in (DEPRECATED, *SUCCESSORS)


def as_text(sections: Iterable[Section]) -> list[str]:
    """The lines of the sections, each after an empty one."""
    text = []
    for section in sections:
        text += ["", f"{section.title} ({len(section.entries):,})"]
        for entry in section.entries:
            text.append(f"  {section.sign} {entry.text}" + (f" {in_quotes(entry.label)}" if entry.label else ""))
            text += (f"      {line}" for line in entry.details)
    return text


def as_markdown(sections: Iterable[Section], most: int | None = None) -> list[str]:
    """The same as Markdown, with up to `most` lines of each section. Text from an ontology is escaped."""
    text = []
    for section in sections:
        lines = list(_bullets(section)) if section.of_terms else [f"{section.sign} {e.text}" for e in section.entries]
        shown = lines[:most]
        if not section.of_terms:
            fence = _backticks("\n".join(shown), 3)
            shown = [f"{fence}diff", *shown, fence]
        text += ["", f"### {section.title} ({len(section.entries):,})", "", *shown]
        if most is not None and len(lines) > most:
            text += ["", f"And {len(lines) - most:,} more; the text and JSON formats list them all."]
    return text


def _bullets(section: Section) -> Iterator[str]:
    for entry in section.entries:
        yield f"- {code(entry.text)} {plain(entry.label)}".rstrip()
        yield from (f"  - {code(line)}" for line in entry.details)


def code(text: str) -> str:
    """One line as a code span of Markdown."""
    ticks = _backticks(text, 1)
    return f"{ticks} {text} {ticks}" if "`" in text else f"`{text}`"


def plain(text: str) -> str:
    """Any text as one line of Markdown that has no markup, and no address that would be made a link."""
    return re.sub(r"[\\`*_\[\]<>&|~#!@$]|:(?=/)|(?<=www)\.|^[-+=]|(?<=\d)[.)](?= )", r"\\\g<0>", " ".join(text.split()))


def _backticks(text: str, least: int) -> str:
    """A run that is longer than any inside the text, so that no literal can close it."""
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])
