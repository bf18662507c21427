"""Data behind a SPARQL endpoint. An answer is checked against its count, and paged to the end if it is cut short."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple
from urllib.parse import urlencode

import pyoxigraph as ox

from ..errors import InputError, RemoteError
from ..syntax.document import Document
from .connection import Connection, WrongProtocolError, is_html
from .source import Data, Row, Term

_ACCEPT = "application/sparql-results+json, application/sparql-results+xml;q=0.5"
_PROLOGUE = re.compile(r"(?:\s*(?:PREFIX\s+[^\s:]*:|BASE)\s*<[^>]*>)*", re.I)


class Table(NamedTuple):
    variables: Sequence[str]
    rows: list[Row]
    boolean: bool | None = None


class Endpoint(Data):
    def __init__(self, url: str, graph: str | None, timeout: float) -> None:
        self.connection = Connection(url, timeout)
        self.graph = None if graph is None else checked_graph(graph)
        self.paged = False
        """Whether an answer had to be fetched in pages."""

    def ask(self, query: str) -> bool:
        table = self._send(query)
        if table.boolean is None:  # Virtuoso answers with a table, of one row for yes.
            return bool(table.rows) and getattr(table.rows[0][0], "value", "0") not in ("0", "false")
        return table.boolean

    def select(self, query: str) -> Iterator[Row]:
        variables, rows, _ = self._send(query)
        # Some servers cut an answer short without a word, so a header is not enough to go by.
        total = self.count(query) if rows else 0
        if total == len(rows):
            yield from rows
            return
        self.paged = True
        prologue, body = _split(query)
        listed = " ".join(f"?{name}" for name in variables)
        # Sorted in a subquery, since Virtuoso refuses to sort for an OFFSET past 10,000.
        ordered = (
            f"{prologue} SELECT {listed} WHERE {{ {{ SELECT {listed} WHERE {{ {{ {body} }} }} ORDER BY {listed} }} }}"
        )
        size, done, last = len(rows), 0, None
        while done < total:
            rows = self._send(f"{ordered} LIMIT {size} OFFSET {done}").rows
            if not rows or rows == last:
                break
            done, last = done + len(rows), rows
            yield from rows
        if done != total:
            raise self._partial(f"{done:,} of {total:,} rows")

    def count(self, query: str) -> int:
        """The number of rows that a query has."""
        prologue, body = _split(query)
        rows = self._send(f"{prologue} SELECT (COUNT(*) AS ?rows) WHERE {{ {{ {body} }} }}").rows
        number = getattr(rows[0][0], "value", "") if len(rows) == 1 and len(rows[0]) == 1 else ""
        if not number.isdecimal():
            raise RemoteError(f"{self.connection.url} does not count its answers, so they may be cut short")
        return int(number)

    def document(self) -> Document:
        return self.triples("?s ?p ?o")

    def triples(self, pattern: str) -> Document:
        rows = list(self.select(f"SELECT DISTINCT ?s ?p ?o WHERE {{ {pattern} }}"))
        if self.paged:
            if len(set(rows)) != len(rows):
                raise self._partial("pages that overlap")
            # A label means nothing outside its page, though the servers that need paging keep theirs.
            for at, variable in ((0, "?s"), (2, "?o")):
                blank = {row[at] for row in rows if isinstance(row[at], ox.BlankNode)}
                query = f"SELECT DISTINCT {variable} WHERE {{ {{ {pattern} }} FILTER(isBlank({variable})) }}"
                if blank and len(blank) != self.count(query):
                    raise self._partial("pages whose blank nodes cannot be joined")
        try:
            return Document.of([ox.Triple(*row) for row in rows])  # type: ignore[arg-type]
        except TypeError:
            raise RemoteError(f"{self.connection.url} answered with rows that are not triples") from None

    def _partial(self, what: str) -> RemoteError:
        return RemoteError(
            f"{self.connection.url} cuts its answer short, and paging gave {what}; "
            "raise its limit on rows, or try again if the data was being changed"
        )

    def _send(self, query: str) -> Table:
        form = {"query": query} | ({"default-graph-uri": self.graph} if self.graph else {})
        headers = {"Accept": _ACCEPT, "Content-Type": "application/x-www-form-urlencoded"}
        url = self.connection.url
        response = self.connection.accepted(self.connection.send("POST", url, headers, urlencode(form).encode()))
        if is_html(response):
            raise RemoteError(f"{url} answered with an HTML page; give the address of the SPARQL endpoint itself")
        if re.search(r"turtle|n-triples|rdf\+xml", response.headers.get("content-type", "")):
            raise WrongProtocolError(f"{url} answered a query with triples; give the address of a SPARQL endpoint")
        try:
            return _from_xml(response.body) if response.body.lstrip()[:1] == b"<" else _from_json(response.body)
        except (ValueError, SyntaxError, LookupError, TypeError, AttributeError, RecursionError) as error:
            raise RemoteError(f"the answer of {url} is cut short, or is not a SPARQL result ({error})") from None


def checked_graph(graph: str) -> str:
    try:
        return ox.NamedNode(graph.removeprefix("<").removesuffix(">")).value
    except ValueError:
        raise InputError(f"a graph of another store is named by a full IRI, not by {graph!r}") from None


def _split(query: str) -> tuple[str, str]:
    end = _PROLOGUE.match(query).end()  # type: ignore[union-attr]
    return query[:end], query[end:] + "\n"


def _from_json(body: bytes) -> Table:
    result = json.loads(body)
    if isinstance(result.get("boolean"), bool):
        return Table((), [], result["boolean"])
    variables = result["head"]["vars"]
    rows = [
        tuple(_term(row[name]) if name in row else None for name in variables) for row in result["results"]["bindings"]
    ]
    return Table(variables, rows)


def _term(term: Any) -> Term:
    # Oxigraph's own parser refuses Virtuoso's labels, such as nodeID://b1.
    kind, value = term["type"], term["value"]
    if kind == "uri":
        return ox.NamedNode(value)
    if kind == "bnode":
        return ox.BlankNode("b" + re.sub(r"[^A-Za-z0-9]", lambda found: f"_{ord(found[0]):x}_", value))
    if kind == "triple":
        return ox.Triple(*(_term(value[part]) for part in ("subject", "predicate", "object")))  # type: ignore[arg-type]
    if term.get("xml:lang"):
        return ox.Literal(value, language=term["xml:lang"])
    return ox.Literal(value, datatype=ox.NamedNode(term["datatype"])) if "datatype" in term else ox.Literal(value)


def _from_xml(body: bytes) -> Table:
    if not body.rstrip().endswith(b"sparql>") or b"<!ENTITY" in body:
        raise ValueError("it is not a whole <sparql> element")
    result = ox.parse_query_results(body, ox.QueryResultsFormat.XML)
    if isinstance(result, ox.QueryBoolean):
        return Table((), [], bool(result))
    return Table([variable.value for variable in result.variables], list(map(tuple, result)))
