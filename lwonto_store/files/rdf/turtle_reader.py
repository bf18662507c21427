"""Reads Turtle and its relatives: N-Triples, N-Quads, TriG and N3."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.files import formats
from lwonto_store.files.decoding import checked_text
from lwonto_store.files.mending import FileFault, count_skipped, mended_text, raise_or_warn
from lwonto_store.files.nesting import check_brackets
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.rdf.expansion import text_of
from lwonto_store.files.rdf.named_graphs import QUAD, one_graph
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document
from lwonto_store.problems import listed

_N3_SIGNS = rb"=>|<=|\s=\s|\sis\s+\S+\s+of\s|\shas\s|\s\?\w|@for(?:All|Some)|\s\{"
_TWO_HASHES = rb"\A@prefix : <[^<>#\n]*#[^<>#\n]*#> \."
_TERM = rb'(?:<[^<>\s]*+>|_:\S+|"(?:[^"\\\n]++|\\.)*+"(?:@[\w-]++|\^\^<[^<>\s]*+>)?)[ \t]*+'
_BEYOND_NTRIPLES = rb"(?m)^(?![ \t]*+(?:(?:%b){3}\.)?[ \t]*+(?:#.*)?\r?$)" % _TERM
_MOST_FAULTS = 10_000


def read_turtle(data: bytes, syntaxes: tuple[str, ...], name: str, base: str, options: ReadOptions) -> Document:
    """The document in the first of these syntaxes that it fits; else the faults of the one that it fits best."""
    # Of all brackets, only those of triple terms make the parser recurse.
    if data.count(b"<<(") > options.max_depth:
        check_brackets(data, name, options.max_depth)
    outcome = _attempt(data, syntaxes, [], name, base, options)
    if isinstance(outcome, Document):
        return outcome
    # The OWL API declares a prefix with two #, which it then does not use. If it is used, this attempt fails too.
    if (trimmed := re.sub(_TWO_HASHES, b"", data)) != data and not re.search(rb"(?i)prefix\s*:", trimmed):
        document = _attempt(trimmed, syntaxes, [], name, base, options)
        if isinstance(document, Document):
            return document
    faults: list[FileFault] = []
    text = mended_text(checked_text(data, name), base, faults).encode()
    if faults:
        outcome = _attempt(text, syntaxes, faults, name, base, options)
        if isinstance(outcome, Document):
            return outcome
    syntax = outcome
    # N-Triples forbids relative IRIs, but some .nt files have them.
    is_relative = syntax == "ntriples" and not re.search(_BEYOND_NTRIPLES, text)
    parser = ox.parse(text, _rdf_format("turtle" if is_relative else syntax), base_iri=base)
    nquads = text_of(_valid_quads(parser, syntax, faults, options), ox.RdfFormat.N_QUADS, data, name, options)
    return _document(nquads, parser, syntax, faults, name, options)


def _attempt(
    data: bytes, syntaxes: tuple[str, ...], faults: list[FileFault], name: str, base: str, options: ReadOptions
) -> Document | str:
    """The document, or else the syntax in which the parser got furthest."""
    reached: dict[str, int] = {}
    for syntax in syntaxes:
        # N3 accepts many typing errors of Turtle, so it is tried only if the text looks like N3.
        if syntax == "n3" and reached and not re.search(_N3_SIGNS, _line(data, max(reached.values()))):
            continue
        parser = ox.parse(data, _rdf_format(syntax), base_iri=base)
        try:
            if syntax in ("n3", "trig") and not faults and options.graph is None:
                # Most such files have no graph in braces. The first one stops the writer of triples.
                with suppress(ValueError, OSError):
                    return Document(text_of(parser, ox.RdfFormat.N_TRIPLES, data, name, options), parser.prefixes)
                parser = ox.parse(data, _rdf_format(syntax), base_iri=base)
            return _document(
                text_of(parser, ox.RdfFormat.N_QUADS, data, name, options), parser, syntax, faults, name, options
            )
        except SyntaxError as error:
            reached[syntax] = error.lineno or data.count(b"\n") + 1
    return max(reached, key=reached.__getitem__)


def parser_message(error: SyntaxError) -> str:
    """What pyoxigraph says is wrong, without the place."""
    return re.sub(r"^Parser error (?:at|between) line[^:]*: ", "", error.msg)


def _rdf_format(syntax: str) -> ox.RdfFormat | None:
    return ox.RdfFormat.from_media_type(formats.by_name(syntax).media_type)


def _line(data: bytes, number: int) -> bytes:
    lines = data.split(b"\n", number)
    return b" " + lines[min(number, len(lines)) - 1] + b" "


def _document(
    text: bytes, parser: ox.QuadParser, syntax: str, faults: list[FileFault], name: str, options: ReadOptions
) -> Document:
    if syntax == "n3":
        text = _without_formulas(text, faults)
    if faults and not text:
        raise InputError(listed(name, [fault.message(with_remedy=False) for fault in faults]))
    warnings = raise_or_warn(faults, name, options.lenient)
    if syntax in ("nquads", "trig"):
        text, merged = one_graph(text, name, options)
        warnings += merged
    return Document(text, parser.prefixes, warnings, skipped=count_skipped(faults))


def _valid_quads(
    parser: ox.QuadParser, syntax: str, faults: list[FileFault], options: ReadOptions
) -> Iterator[ox.Quad]:
    """After an error the parser goes on from the next full stop."""
    errors = 0
    while errors < _MOST_FAULTS:
        try:
            yield next(parser)
        except StopIteration:
            return
        except SyntaxError as error:
            errors += 1
            if not faults or (faults[-1].line != error.lineno or not faults[-1].skips):
                cause = f"not valid {formats.by_name(syntax).title}: {parser_message(error)}"
                faults.append(FileFault(error.lineno, cause, "the rest of the statement was skipped"))
            # Later errors mostly follow from this one.
            if not options.lenient:
                return
    faults.append(FileFault(None, f"more than {_MOST_FAULTS:,} errors", "the rest of the file was skipped"))


def _without_formulas(nquads: bytes, faults: list[FileFault]) -> bytes:
    """A formula quotes its triples and does not assert them. The parser gives each as a graph with a blank name."""
    quads = re.findall(QUAD, nquads)
    formulas = {graph for _, graph in quads if graph}
    if not formulas:
        return nquads
    faults.append(
        FileFault(None, f"{len(formulas):,} N3 formulas in braces are not RDF", "statements with them were skipped")
    )
    asserted = (triple + b" ." for triple, graph in quads if not graph)
    return nt.join([line for line in asserted if formulas.isdisjoint(nt.terms(line))])
