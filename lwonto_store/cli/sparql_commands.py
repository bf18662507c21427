"""The commands query and update, and the formats of a query's results."""

from __future__ import annotations

import io
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from typing import Any

import pyoxigraph as ox

from lwonto_store.cli import answering_commands, output, terminal
from lwonto_store.cli.inputs import Inputs, add_prefix_option, is_file, opened, prefixes
from lwonto_store.errors import InputError
from lwonto_store.namespaces import STANDARD_PREFIXES, XSD
from lwonto_store.progress import step
from lwonto_store.sparql.xml_results import well_formed

_RESULT_FORMATS = {
    "json": ox.QueryResultsFormat.JSON,
    "csv": ox.QueryResultsFormat.CSV,
    "tsv": ox.QueryResultsFormat.TSV,
    "xml": ox.QueryResultsFormat.XML,
}
_SIGNED_NUMBER = r"[+-][0-9.]+(?:[eE][+-]?[0-9]+)?"

_HAS_DATA = "ASK { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"


def add_arguments(parser: ArgumentParser) -> None:
    """Adds the arguments of the command that the parser is for."""
    parser.add_argument("text", nargs="?", metavar="TEXT", help="the SPARQL, or - for standard input")
    parser.add_argument("--file", metavar="FILE", help="read the SPARQL from this file")
    if parser.get_default("command") == "update":
        add_prefix_option(parser)
        parser.add_argument("-m", "--message", metavar="TEXT", help="a note on the new revisions")
        return
    formats = "table (on a terminal), tsv (elsewhere), csv, json or xml; for a graph, turtle or another syntax"
    parser.add_argument("--format", help=formats)
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file, in the format of its extension")
    parser.add_argument("--raw-csv", action="store_true", help="do not mark cells that a spreadsheet would compute")
    what = "with rows, exit with 1 if the query gives a row, a triple or a yes"
    parser.add_argument("--fail-on", choices=("rows", "never"), default="never", help=what)
    answering_commands.add_ontology_options(parser)


def run(arguments: Namespace) -> int:
    """Runs the command, and gives its exit status."""
    has_rows = False

    def serialize(results: Any, known: Mapping[str, str]) -> bytes:
        nonlocal has_rows
        if arguments.fail_on == "rows":
            from lwonto_store.queries.results import looked_at

            results, has_rows = looked_at(results)
        return _serialized(results, arguments, known)

    is_on_data = arguments.command == "query" and answering_commands.is_on_data(arguments)
    status = answering_commands.answer(arguments, serialize) if is_on_data else _on_store(arguments, serialize)
    return 1 if has_rows else status


def _on_store(arguments: Namespace, serialize: answering_commands.Serialize) -> int:
    if (arguments.text is None) == (arguments.file is None):
        raise InputError(
            f"give the {arguments.command} as TEXT, as - for standard input, or with --file, but in only one way"
        )
    if arguments.text and re.fullmatch(r"\S+\.\w+", arguments.text) and is_file(arguments.text):
        raise InputError(f"{arguments.text} is a file; write --file {arguments.text}")
    from_file = "-" if arguments.text == "-" else arguments.file
    text, declared = Inputs(arguments).text(from_file) if from_file else arguments.text, prefixes(arguments)
    with opened(arguments) as backend, step(f"Running the {arguments.command}"):
        if arguments.command == "update":
            backend.update(text, declared, arguments.message, terminal.warn)
            return 0
        if arguments.fail_on == "rows" and not backend.query(_HAS_DATA, {}, lambda _: None):
            raise InputError("there is nothing to check, as the store is empty or absent; name a file with --data")
        known = {**STANDARD_PREFIXES, **backend.prefixes(), **declared}
        content = serialize(backend.query(text, declared, terminal.warn), known)
    terminal.deliver(content, arguments.output)
    return 0


def _serialized(results: Any, arguments: Namespace, known: Mapping[str, str]) -> bytes:
    is_boolean = isinstance(results, ox.QueryBoolean)
    if not is_boolean and not hasattr(results, "variables"):
        from lwonto_store.files.write import format_for, write_document
        from lwonto_store.ntriples.document import Document

        if arguments.format in ("csv", "tsv", "table"):
            raise InputError(
                f"this query gives a graph, which cannot be written as {arguments.format}; use --format turtle"
            )
        syntax = format_for(arguments.output or "", arguments.format)
        lines = sorted(set(Document.of(results).ntriples.splitlines(keepends=True)))
        return write_document(Document(b"".join(lines), known), syntax, warn=terminal.warn)
    to_terminal = sys.stdout.isatty() and not arguments.output
    format = arguments.format or (
        "table" if to_terminal else output.format_of(arguments.output, ("tsv", "csv", "json", "xml"))
    )
    if format not in (*_RESULT_FORMATS, "table", "text"):
        raise InputError(f"this query gives rows, not a graph; use --format table, {', '.join(_RESULT_FORMATS)}")
    if is_boolean and format not in ("json", "xml"):
        return b"true\n" if results else b"false\n"
    if format not in _RESULT_FORMATS:
        return _table(results, known).encode()
    content: bytes = results.serialize(format=_RESULT_FORMATS[format])
    if format == "xml":
        content = well_formed(content)
    if format == "csv" and not arguments.raw_csv:
        return _without_formulas(content)
    return content if content.endswith(b"\n") else content + b"\n"


def _table(results: Any, known: Mapping[str, str]) -> str:
    from lwonto_store.owl.names import Names

    names = Names(known)

    def cell(term: Any) -> str:
        if isinstance(term, ox.Literal) and term.datatype.value in (XSD + "integer", XSD + "decimal", XSD + "boolean"):
            return term.value
        return "" if term is None else names.shortened(str(term))

    heading = list(map(str, results.variables))
    return terminal.table(heading, [list(map(cell, row)) for row in results]) if heading else "\n"


def _without_formulas(content: bytes) -> bytes:
    """A cell that a spreadsheet would compute gets a leading apostrophe, which makes it text."""
    may_have_formulas = re.search(rb'(?:^|[,\n])"?[=+@\t\r-]', content)
    if not may_have_formulas:
        return content
    import csv

    def is_formula(cell: str) -> bool:
        return cell.startswith(tuple("=+-@\t\r")) and not re.fullmatch(_SIGNED_NUMBER, cell)

    csv.field_size_limit(max(csv.field_size_limit(), len(content) + 1))
    rows = list(csv.reader(io.StringIO(content.decode(), newline="")))
    if not (count := sum(is_formula(cell) for row in rows for cell in row)):
        return content
    terminal.warn(f"{count:,} cells got a leading ' so that a spreadsheet shows them as text; --raw-csv leaves it out")
    output = io.StringIO(newline="")
    csv.writer(output).writerows([f"'{cell}" if is_formula(cell) else cell for cell in row] for row in rows)
    return output.getvalue().encode()
