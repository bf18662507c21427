"""Reads JSON-LD, and reports what a JSON-LD processor would drop in silence."""

from __future__ import annotations

import re
from collections import deque
from itertools import count
from operator import itemgetter
from typing import Any

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.files.decoding import checked_text, line_at
from lwonto_store.files.mending import FileFault, count_skipped, mended_iri, mended_language, raise_or_warn, resolved
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.rdf.expansion import text_of
from lwonto_store.files.rdf.jsonld_limits import check_limits
from lwonto_store.files.rdf.named_graphs import QUAD, one_graph
from lwonto_store.files.rdf.turtle_reader import parser_message
from lwonto_store.ntriples.document import Document
from lwonto_store.problems import clipped

_IRI = rb"<https?://[a-z0-9.-]++/[/-9A-Za-z_.:(),=?&~+-]*+(?:>|#[/-9A-Za-z_.-]*+>)"
_NODE = rb"(?:%s|_:[A-Za-z0-9]++)" % _IRI
_LITERAL = rb'"(?:[^"]*+(?<!\\)|(?:[^"\\]++|\\.)*+)"(?:@[a-z]{2}(?:-[a-z]{2})?|\^\^(?!.{9,60}String>)%s|)' % _IRI
_PLAIN_TRIPLES = rb"(?m)^(?:%s %s (?:%s|%s) \.\n)++" % (_NODE, _IRI, _NODE, _LITERAL)
"""Lines that are surely valid and in the default graph, as nearly all are. Only the others are parsed again."""


def read_jsonld(data: bytes, name: str, base: str, options: ReadOptions) -> Document:
    """The triples of JSON-LD. Invalid IRIs and language tags are errors, unless reading is lenient."""
    check_limits(data, name, options)
    # The strict parser leaves out each triple with a bad IRI or tag; the lenient one lets us see and report it.
    parser = ox.parse(data, ox.RdfFormat.JSON_LD, base_iri=base, lenient=True)
    counter = count()
    try:
        # This counts the quads without a step of Python for each.
        counted = map(itemgetter(0), zip(parser, counter, strict=False))
        nquads = text_of(counted, ox.RdfFormat.N_QUADS, data, name, options)
    except SyntaxError as error:
        raise _explained(error, data, name) from None
    unusual = re.sub(_PLAIN_TRIPLES, b"", nquads)
    warnings: tuple[str, ...] = ()
    skipped = 0
    if nquads.count(b"\n") != next(counter) or not _is_valid(unusual):
        mender = _Mender(data, base)
        quads = ox.parse(data, ox.RdfFormat.JSON_LD, base_iri=base, lenient=True)
        nquads = unusual = ox.serialize(filter(None, map(mender.quad, quads)), format=ox.RdfFormat.N_QUADS) or b""
        warnings = raise_or_warn(mender.faults, name, options.lenient)
        skipped = count_skipped(mender.faults) + len(mender.unmapped)
        if mender.unmapped:
            keys = clipped(", ".join(sorted(mender.unmapped)))
            warnings += (f"{name}: the context maps these keys to no IRI, so they were skipped: {keys}",)
    if not nquads and b'"@' not in data and data.strip(b"[]{} \r\n\t"):
        raise InputError(f"{name} is JSON, but not JSON-LD: it has no @context and gives no triple")
    has_graphs = options.graph is not None or any(found[2] for found in re.finditer(QUAD, unusual))
    ntriples, merged = one_graph(nquads, name, options) if has_graphs else (nquads, ())
    return Document(ntriples, parser.prefixes, warnings + merged, skipped=skipped)


def _explained(error: SyntaxError, data: bytes, name: str) -> InputError:
    checked_text(data, name)
    if "LoadDocumentCallback" in error.msg:
        found = re.search(rb'"@(?:context|import)"\s*:\s*(?:\[\s*(?:\{[^{}]*\}\s*,\s*)*)?"([^"]*)"', data)
        place = f"{name}, line {line_at(data, found.start(1))}" if found else name
        url = f" {clipped(found[1].decode())}" if found else ""
        return InputError(
            f"{place}: the JSON-LD context{url} is remote, and is never fetched; put its content in place of the URL"
        )
    place = f"{name}, line {error.lineno}" if error.lineno else name
    return InputError(f"{place}: not valid JSON-LD: {clipped(parser_message(error))}")


def _is_valid(nquads: bytes) -> bool:
    try:
        deque(ox.parse(nquads, ox.RdfFormat.N_QUADS), maxlen=0)
    except SyntaxError:
        return False
    return True


class _Mender:
    def __init__(self, data: bytes, base: str) -> None:
        self.faults: list[FileFault] = []
        self.unmapped: set[str] = set()
        self._data, self._base = data, base
        self._iris: dict[str, ox.NamedNode] = {}
        self._tags: dict[str, str] = {}
        self._labels: dict[str, ox.BlankNode] = {}

    def quad(self, quad: ox.Quad) -> ox.Quad | None:
        if ":" not in quad.predicate.value or quad.predicate.value.startswith("_:"):
            self.unmapped.add(quad.predicate.value)
            return None
        return ox.Quad(*map(self._term, (quad.subject, quad.predicate, quad.object, quad.graph_name)))

    def _term(self, term: Any) -> Any:
        if isinstance(term, ox.BlankNode):
            return self._labels.setdefault(term.value, ox.BlankNode())
        if isinstance(term, ox.NamedNode):
            if term.value not in self._iris:
                iri = resolved(term.value) or mended_iri(term.value, self._base, self._line(term.value), self.faults)
                self._iris[term.value] = ox.NamedNode(resolved(iri, self._base) or iri)
            return self._iris[term.value]
        if not isinstance(term, ox.Literal):
            return term
        if term.language is None:
            return ox.Literal(term.value, datatype=self._term(term.datatype))
        if term.language not in self._tags:
            self._tags[term.language] = mended_language(term.language, self._line(term.language), self.faults)
        return ox.Literal(term.value, language=self._tags[term.language] or None, direction=term.direction)

    def _line(self, text: str) -> int | None:
        """Where the text, or else its last part, is first written."""
        if len(self.faults) < 200:
            for part in (text, re.split("[/#]", text)[-1]):
                if (offset := self._data.find(part.encode() + b'"')) >= 0:
                    return line_at(self._data, offset)
        return None
