"""The IRIs and literals of one document in an OWL syntax: its prefixes expanded, and what is not valid noted."""

from __future__ import annotations

import re
from collections.abc import Callable

from lwonto_store.files.mending import FileFault, count_skipped, mended_iri, mended_language, raise_or_warn, resolved
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.rdf.expansion import expansion_error
from lwonto_store.namespaces import OWL, RDF, RDFS, XSD
from lwonto_store.ntriples.document import Document
from lwonto_store.owl.expressions import Literal
from lwonto_store.problems import clipped

PREDEFINED = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD}
"""The standard declares these prefixes in every document."""
STRING = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"'
"""A string of functional or Manchester syntax, for a pattern in which a dot matches a line break."""
_GROWTH = 200


class GrammarError(Exception):
    """The document breaks its grammar. The reader that catches this knows the place."""


class TermReader:
    """Reads the IRIs and literals of a document. `line` gives the line that is being read, for a fault."""

    def __init__(self, name: str, base: str, size: int, options: ReadOptions, line: Callable[[], int]) -> None:
        self.prefixes = dict(PREDEFINED)
        self._name, self._base, self._lenient, self._line = name, base, options.lenient, line
        self._faults: list[FileFault] = []
        self._max_size = _GROWTH * size + options.max_entity_bytes
        self._spent = 0

    def iri(self, text: str) -> str:
        """The absolute IRI."""
        if (found := resolved(text, self._base)) is None:
            mended = mended_iri(text, self._base, self._line(), self._faults)
            found = resolved(mended, self._base) or mended
        if len(found) > _GROWTH:
            self.spend(len(found))
        return found

    def expanded(self, name: str) -> str:
        """The IRI of a prefixed name. One with no colon has the empty prefix."""
        prefix, _, local = name.partition(":") if ":" in name else ("", "", name)
        if prefix not in self.prefixes:
            raise GrammarError(f"undefined prefix in {clipped(name)}")
        return self.iri(self.prefixes[prefix] + local)

    def spend(self, size: int) -> None:
        """Counts text that prefixes or entities add, since a long one that is used often multiplies a file."""
        self._spent += size
        if self._spent > self._max_size:
            raise expansion_error(self._name, self._max_size)

    def literal(self, text: str, language: str | None, datatype: str | None) -> Literal:
        """The literal. A language counts for more than a datatype."""
        if language:
            try:
                return Literal.of(text, language=language)
            except ValueError:
                return Literal.of(text, language=mended_language(language, self._line(), self._faults) or None)
        return Literal.of(text, None if datatype in (RDF + "PlainLiteral", RDF + "langString") else datatype)

    def quoted(self, string: str, language: str | None, datatype: str | None) -> Literal:
        """The literal of a `STRING`. Only a quote and a backslash are escaped; any other backslash is itself."""
        text = re.sub(r'\\(["\\])', r"\1", string[1:-1]) if "\\" in string else string[1:-1]
        if datatype == RDF + "PlainLiteral" and (tagged := re.fullmatch(r"(?s)(.*)@([A-Za-z0-9-]*)", text)):
            text, language = tagged.groups()
        return self.literal(text, language, datatype)

    def document(self, ntriples: bytes, warnings: tuple[str, ...] = (), skipped: int = 0) -> Document:
        """The document that was read. InputError if it had faults, unless reading is lenient."""
        warnings = raise_or_warn(self._faults, self._name, self._lenient) + warnings
        return Document(ntriples, self.prefixes, warnings, skipped=skipped + count_skipped(self._faults))


class LineCounter:
    """Gives the lines of places in a text. It counts from the place that was asked for last."""

    def __init__(self, text: str) -> None:
        self._text, self._place, self._line = text, 0, 1

    def at(self, place: int) -> int:
        """The line of this offset."""
        self._line += self._text.count("\n", self._place, place) - self._text.count("\n", place, self._place)
        self._place = place
        return self._line
