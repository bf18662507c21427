"""Reads OWL functional syntax."""

from __future__ import annotations

import re

from lwonto_store.errors import InputError
from lwonto_store.files.nesting import too_deep
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.owl.builder import Builder, Part
from lwonto_store.files.owl.plain_axioms import GAP, NAME_CHARACTER, PlainAxioms
from lwonto_store.files.owl.term_reader import STRING, GrammarError, LineCounter, TermReader
from lwonto_store.ntriples.document import Document
from lwonto_store.owl.expressions import Anonymous
from lwonto_store.problems import clipped

_FULL_IRI = r"<[^<>\n]*+>"
_IRI = rf"{_FULL_IRI}|[\w.-]*+:{NAME_CHARACTER}*+"
_TOKEN = re.compile(
    rf"(?s){GAP}(?:(?P<open>[A-Za-z]*+){GAP}\(|(?P<close>\))|(?P<anonymous>_:{NAME_CHARACTER}++)|(?P<iri>{_IRI})"
    rf"|(?P<literal>(?P<string>{STRING})(?:\s*+@(?P<language>[\w-]++)|\s*+\^\^\s*+(?P<datatype>{_IRI}))?)"
    rf"|(?P<number>[0-9]{{1,100}}+(?!{NAME_CHARACTER}))|(?P<other>\S{{0,60}}))"
)
_PREFIX = re.compile(rf"{GAP}Prefix{GAP}\({GAP}([\w.-]*+):{GAP}={GAP}({_FULL_IRI}){GAP}\)")
_BARE_BRACKET = "a bracket with no keyword"
"""The name of such a part, which is worded for the message that refuses it anywhere but in a key."""
_CUT_SHORT = "the file ends too early; it may be cut short"


def read_functional(text: str, name: str, base: str, options: ReadOptions, *, with_header: bool = True) -> Document:
    """The triples of a document. The labels of its blank nodes start with `f`."""
    return _Reader(text, name, base, options).read(with_header)


class _Reader:
    def __init__(self, text: str, name: str, base: str, options: ReadOptions) -> None:
        self._text, self._name, self._max_depth = text, name, options.max_depth
        self._at = 0
        """Where the last token ends."""
        self._lines = LineCounter(text)
        self._terms = TermReader(name, base, len(text), options, lambda: self._lines.at(self._at))
        self._builder = Builder(strict=True)

    def read(self, with_header: bool) -> Document:
        try:
            iris = self._header()
            self._axioms()
        except GrammarError as fault:
            place = f"{self._name}, line {self._lines.at(self._at)}"
            raise InputError(f"{place}: not valid OWL functional syntax: {fault}") from None
        subject = iris[0] if iris else Anonymous("")
        ntriples = self._builder.finish(subject if with_header else None, iris[1] if len(iris) > 1 else None)
        return self._terms.document(ntriples, self._builder.warnings(self._name), self._builder.skipped.total())

    def _header(self) -> list[str]:
        """Reads the prefixes, and gives the ontology's IRI and version IRI, as far as it has them."""
        while found := _PREFIX.match(self._text, self._at):
            self._at = found.end()
            self._terms.prefixes[found[1]] = self._iri(found[2])
        if (token := self._next())["open"] != "Ontology":
            raise self._unexpected(token, "Prefix(name:=<IRI>) or Ontology(")
        iris: list[str] = []
        while len(iris) < 2 and self._peek()["iri"]:
            iris.append(self._iri(self._next()["iri"]))
        return iris

    def _axioms(self) -> None:
        plain = PlainAxioms(self._builder, self._terms.prefixes)
        while True:
            if self._max_depth >= PlainAxioms.DEPTH:
                self._at = plain.read(self._text, self._at)
            if (token := self._next())["close"]:
                break
            if not token["open"]:
                raise self._unexpected(token, "an axiom")
            self._builder.add(self._construct(token["open"]))
        plain.finish()
        if (token := self._next())["other"] != "":
            raise self._unexpected(token, "nothing after the bracket that closes the ontology")

    def _construct(self, name: str) -> Part:
        """Reads up to the bracket that closes the construct which was just opened."""
        around: list[tuple[str, list[Part]]] = []
        parts: list[Part] = []
        while True:
            if len(around) + 2 > self._max_depth:
                raise too_deep(f"{self._name}, line {self._lines.at(self._at)}", self._max_depth)
            token = self._next()
            if token.lastgroup == "open":
                around.append((name, parts))
                name, parts = token["open"], []
            elif token.lastgroup == "close":
                built = self._built(name, parts, len(around))
                if not around:
                    return built
                name, parts = around.pop()
                parts.append(built)
            else:
                parts.append(self._leaf(token))

    def _built(self, name: str, parts: list[Part], depth: int) -> Part:
        """Keys and facets are spelled here otherwise than in OWL/XML, whose shapes the builder has."""
        if not name:
            return Part(_BARE_BRACKET, tuple(parts))
        if name == "HasKey":
            if len(parts) < 3 or any(part.name != _BARE_BRACKET for part in parts[-2:]):
                raise GrammarError("HasKey takes a class, (object properties) and (data properties)")
            data = [self._builder.build("DataProperty", [key], depth) for key in parts[-1].value]
            parts[-2:] = [*parts[-2].value, *data]
        elif name == "DatatypeRestriction":
            facets = (parts[at : at + 2] for at in range(1, len(parts), 2))
            parts[1:] = [self._builder.build("FacetRestriction", facet, depth) for facet in facets]
        return self._builder.build(name, parts, depth)

    def _leaf(self, token: re.Match[str]) -> Part:
        match token.lastgroup:
            case "iri":
                return Part("IRI", self._iri(token["iri"]))
            case "literal":
                datatype = token["datatype"] and self._iri(token["datatype"])
                return Part("Literal", self._terms.quoted(token["string"], token["language"], datatype))
            case "anonymous":
                return Part("AnonymousIndividual", Anonymous(token["anonymous"]))
            case "number":
                return Part("cardinality", int(token["number"]))
        raise self._unexpected(token, "an IRI, a prefixed name, a literal or a bracket")

    def _iri(self, token: str) -> str:
        return self._terms.iri(token[1:-1]) if token[0] == "<" else self._terms.expanded(token)

    def _peek(self) -> re.Match[str]:
        token = _TOKEN.match(self._text, self._at)
        assert token, "the last alternative matches anywhere"
        return token

    def _next(self) -> re.Match[str]:
        token = self._peek()
        self._at = token.end()
        return token

    def _unexpected(self, token: re.Match[str], expected: str) -> GrammarError:
        found = self._text[token.start(token.lastgroup or 0) : token.end()]
        if found.startswith('"') and token["other"]:
            return GrammarError("a string starts here and never ends; the file may be cut short")
        if token["other"] is not None and token.end() == len(self._text):
            return GrammarError(_CUT_SHORT)
        return GrammarError(f"expected {expected}, but found {clipped(found, 60)!r}")
