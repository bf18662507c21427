"""Reads JSON-LD, and notices what a JSON-LD processor drops without a word."""

from __future__ import annotations

import json
import re
import sys
from graphlib import CycleError, TopologicalSorter
from operator import attrgetter
from typing import Any

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.syntax.decoding import checked_text, line_at
from lwonto_store.syntax.document import Document
from lwonto_store.syntax.mending import Fault, mended_iri, mended_language, resolved, settled
from lwonto_store.syntax.named_graphs import one_graph
from lwonto_store.syntax.nesting import check_json, too_deep
from lwonto_store.syntax.options import ReadOptions
from lwonto_store.syntax.problems import clipped
from lwonto_store.syntax.turtle_reader import parser_message


def read_jsonld(data: bytes, name: str, base: str, options: ReadOptions) -> Document:
    check_json(data, name, options.max_depth)
    _check_contexts(data, name, options.max_depth)
    # The strict parser leaves out each triple with a bad IRI or tag; the lenient one lets us see and report it.
    parser = ox.parse(data, ox.RdfFormat.JSON_LD, base_iri=base, lenient=True)
    try:
        quads = list(parser)
    except SyntaxError as error:
        raise _explained(error, data, name) from None
    nquads = ox.serialize(quads, format=ox.RdfFormat.N_QUADS) or b""
    graphs = set(map(attrgetter("graph_name"), quads))
    warnings: tuple[str, ...] = ()
    if not _is_valid(nquads, len(quads)):
        mender = _Mender(data, base)
        nquads = ox.serialize(filter(None, map(mender.quad, quads)), format=ox.RdfFormat.N_QUADS) or b""
        warnings = settled(mender.faults, name, options.lenient)
        if mender.unmapped:
            keys = clipped(", ".join(sorted(mender.unmapped)))
            warnings += (f"{name}: the context maps these keys to no IRI, so they were skipped: {keys}",)
    if not nquads and b'"@' not in data and data.strip(b"[]{} \r\n\t"):
        raise InputError(f"{name} is JSON, but not JSON-LD: it has no @context and gives no triple")
    has_graphs = options.graph is not None or any(isinstance(each, ox.NamedNode | ox.BlankNode) for each in graphs)
    ntriples, merged = one_graph(nquads, name, options) if has_graphs else (nquads, ())
    return Document(ntriples, parser.prefixes, warnings + merged)


def _check_contexts(data: bytes, name: str, max_depth: int) -> None:
    """The parser recurses when a term is defined by one that comes later, so such chains count as nesting."""
    if b"\\u00" in data:
        data = re.sub(rb"\\u00([467][0-9A-Fa-f])", lambda found: bytes([int(found[1], 16)]), data)
    text, end = data.decode("latin-1"), 0
    decoder = json.JSONDecoder(strict=False, parse_int=str)
    for found in re.finditer(r'"@context"\s*:\s*', text):
        if found.start() < end:
            continue
        try:
            context, end = decoder.raw_decode(text, found.end())
        except ValueError:
            return
        except RecursionError:
            raise too_deep(name, sys.getrecursionlimit()) from None
        pending = [(context, 0)]
        while pending:
            part, depth = pending.pop()
            if isinstance(part, dict):
                depth += _longest_chain(part)
                pending += [(each.get("@context"), depth) for each in part.values() if isinstance(each, dict)]
            elif isinstance(part, list):
                pending += [(each, depth) for each in part]
            if depth > max_depth:
                raise too_deep(f"{name}, in a context", max_depth)


def _longest_chain(context: dict[str, Any]) -> int:
    needs = {}
    for term, definition in context.items():
        parts = (term, *definition.values()) if isinstance(definition, dict) else (term, definition)
        used = {word for part in parts if isinstance(part, str) for word in (part, part.partition(":")[0])}
        needs[term] = [word for word in used if word in context and word != term]
    lengths: dict[str, int] = {}
    try:
        for term in TopologicalSorter(needs).static_order():
            lengths[term] = 1 + max(map(lengths.__getitem__, needs[term]), default=0)
    except CycleError:
        return len(context)
    return max(lengths.values(), default=0)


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


def _is_valid(nquads: bytes, count: int) -> bool:
    try:
        return len(list(ox.parse(nquads, ox.RdfFormat.N_QUADS))) == count
    except SyntaxError:
        return False


class _Mender:
    def __init__(self, data: bytes, base: str) -> None:
        self.faults: list[Fault] = []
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
