"""What every kind of use can do once it is read: say where it mentions terms, and take their successors."""

from __future__ import annotations

import codecs
import re
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from lwonto_store.errors import InputError, counted, listing
from lwonto_store.files.decoding import declared_encoding
from lwonto_store.lazy import cached_property
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.queries.algebra import Pattern

Kind = Literal["query", "update", "data", "shapes", "alignment", "terms", "ontology"]
EXAMPLES = 3
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


class Place(NamedTuple):
    """How often a use has something: on which lines of a text, or else with a few of its triples."""

    times: int = 0
    lines: Sequence[int] = ()
    examples: Sequence[str] = ()

    @classmethod
    def of_all(cls, places: Iterable[Place]) -> Place:
        """Several places as one."""
        listed = list(places)
        examples = dict.fromkeys(example for each in listed for example in each.examples)
        lines = sorted({line for each in listed for line in each.lines})
        return cls(sum(each.times for each in listed), lines, list(examples)[:EXAMPLES])

    def __str__(self) -> str:
        if self.lines:
            return f"{'lines' if self.lines[1:] else 'line'} {listing(map(str, self.lines))}"
        times = counted(self.times, "time") if self.times != 1 else "once"
        return f"{times}, as in {self.examples[0]}" if self.examples else times if self.times else ""

    def to_json(self) -> dict[str, object]:
        """The keys that a finding has for its place."""
        return {"count": self.times, "lines": list(self.lines), "examples": list(self.examples)}


class Migrated(NamedTuple):
    """A use under the new names, with how often each term was replaced, and where one was left as it is."""

    use: Use
    replaced: Mapping[str, int]
    left: Mapping[str, Place]


class Use(ABC):
    """A use that has been read."""

    name: str
    kind: Kind
    warnings: Sequence[str] = ()
    gaps: Sequence[str] = ()
    """Why it may have more than was read."""
    differs = False
    """After a migration, whether anything was changed."""
    restated: Sequence[str] = ()
    """After a migration, the terms that took more than an exchange of names or of a triple's ends."""

    def patterns(self) -> Sequence[Pattern]:
        """What its queries match against data."""
        return ()

    @abstractmethod
    def places(self, terms: Collection[str]) -> dict[str, Place]:
        """Where it has each of these IRIs that it has."""

    @abstractmethod
    def migrated(self, successors: Successors) -> Migrated:
        """The same use with each term's successor in its place."""

    @abstractmethod
    def content(self, syntax: str | None = None) -> bytes:
        """The bytes of its file: in its own syntax, or if it has triples, in this one."""


class Mention(NamedTuple):
    """An IRI, and the characters of a text that stand for it."""

    term: str
    start: int
    end: int


Edit = tuple[int, int, str]
"""The start and the end of some characters, and what takes their place."""


class TextUse(Use):
    """A use that is edited in place, so that its comments, layout, line ends and encoding stay."""

    mentions: Sequence[Mention] = ()

    def __init__(self, name: str, kind: Kind, text: str, saved: bytes = b"", encoding: str | None = None) -> None:
        self.name, self.kind, self.text = name, kind, text
        self._mark = next((mark for mark in _MARKS if saved.startswith(mark)), b"")
        self._encoding = _MARKS.get(self._mark) or encoding or declared_encoding(text[:4096].encode()) or "utf-8"

    @cached_property
    def _line_ends(self) -> list[int]:
        return [found.start() for found in re.finditer(r"\r\n?|\n", self.text)]

    def places(self, terms: Collection[str]) -> dict[str, Place]:
        return self._places(each for each in self.mentions if each.term in terms)

    def _places(self, mentions: Iterable[Mention]) -> dict[str, Place]:
        lines: dict[str, list[int]] = {}
        for term, start, _ in mentions:
            lines.setdefault(term, []).append(bisect_left(self._line_ends, start) + 1)
        return {term: Place(len(own), sorted(set(own))) for term, own in lines.items()}

    def migrated(self, successors: Successors) -> Migrated:
        changed = [each for each in self.mentions if each.term in successors.changed]
        done = {each for each in changed if successors.of(each.term) and self._can_replace(each, successors)}
        pieces, at = list[str](), 0
        for start, end, new in sorted(self._edits(done, successors)) if done else ():
            pieces += self.text[at:start], new
            at = end
        result = TextUse(self.name, self.kind, self._joined([*pieces, self.text[at:]]), self._mark, self._encoding)
        result.differs = bool(done)
        replaced = {term: place.times for term, place in self._places(done).items()}
        return Migrated(result, replaced, self._places(each for each in changed if each not in done))

    def _joined(self, pieces: Sequence[str]) -> str:
        """The text of pieces that are in turn kept and new."""
        return "".join(pieces)

    def _can_replace(self, mention: Mention, successors: Successors) -> bool:
        """Whether the successor can stand there, even if it is an inverse."""
        return True

    def _edits(self, done: Collection[Mention], successors: Successors) -> Iterable[Edit]:
        """The edits, none of which overlap, that replace these mentions."""
        return ()

    def content(self, syntax: str | None = None) -> bytes:
        try:
            return self._mark + self.text.encode(self._encoding)
        except UnicodeEncodeError as error:
            lacking = error.object[error.start]
            raise InputError(f"{self.name}: {self._encoding} cannot hold {lacking!r}; save the file as UTF-8") from None
