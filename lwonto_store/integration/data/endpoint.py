"""Queries a SPARQL endpoint. An answer is checked against its count, and paged to the end if it is cut short."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import RemoteError
from lwonto_store.files.nesting import json_integer
from lwonto_store.integration.data import virtuoso
from lwonto_store.integration.data.address import checked_graph
from lwonto_store.integration.data.connection import Connection, WrongProtocolError, is_html
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.terms import Row, Term

RESULTS = "application/sparql-results+json, application/sparql-results+xml;q=0.5"
_PROLOGUE = re.compile(r"(?:\s*(?:PREFIX\s+[^\s:]*:|BASE)\s*<[^>]*>)*", re.I)
_DURATION_AS_NUMBER = re.compile(rb'"-?[0-9][^"]*"\^\^<http://www.w3.org/2001/XMLSchema#\w*[dD]uration>')
ABSENT_GRAPH = "urn:uuid:6c0c1f0e-52c4-4f55-9d0b-7a1d3f6b8e21"
"""A graph that no store has. A server that gives triples for it ignores the names of graphs."""


class Table(NamedTuple):
    """The result of one request: rows, or the answer to an ASK."""

    variables: Sequence[str]
    rows: list[Row]
    boolean: bool | None = None


class Endpoint:
    """A SPARQL endpoint's default graph, or one of its named graphs. `parameters` go with each query."""

    def __init__(
        self, url: str, graph: str | None, timeout: float, parameters: Mapping[str, str] | None = None
    ) -> None:
        self.connection = Connection(url, timeout)
        self.graph = None if graph is None else checked_graph(graph)
        self._was_paged = False
        self._parameters = dict(parameters or {})
        self._is_graph_checked = False
        self._is_virtuoso = False
        self._warnings: list[str] = []

    @property
    def warnings(self) -> list[str]:
        """What the user must know of the answers so far."""
        return list(dict.fromkeys(self._warnings))

    def warn_if_virtuoso(self, weakness: str) -> None:
        """Notes a weakness that the answers so far may have, if Virtuoso gave them."""
        if self._is_virtuoso:
            self._warnings.append(f"{self.connection.url} is Virtuoso, which {weakness}")

    def ask(self, query: str) -> bool:
        """The answer to an ASK query."""
        table = self._send(query)
        if table.boolean is None:  # Virtuoso answers with a table, of one row for yes.
            return bool(table.rows) and getattr(table.rows[0][0], "value", "0") not in ("0", "false")
        return table.boolean

    def matches(self, pattern: str) -> bool:
        """Whether a graph pattern that binds ?s has a solution."""
        return bool(self._send(f"SELECT ?s WHERE {{ {pattern} }} LIMIT 1").rows)

    def select(self, query: str) -> Iterator[Row]:
        """All the rows of a SELECT query, with every digit of their numbers."""
        return self._selected(query, self._send(query))

    def table(self, query: str, *, is_ordered: bool = False) -> tuple[Sequence[str], list[Row]]:
        """The variables and all the rows of a SELECT. If it `is_ordered`, it raises rather than lose the order."""
        first, self._was_paged = self._send(query), False
        rows = list(self._selected(query, first))
        if is_ordered and self._was_paged:
            raise RemoteError(
                f"{self.connection.url} cuts its answer short at {len(first.rows):,} of {len(rows):,} rows, and pages "
                "would not keep their order; raise its limit on rows, add a LIMIT, or leave out ORDER BY"
            )
        return first.variables, rows

    def _selected(self, query: str, first: Table) -> Iterator[Row]:
        rows = self._all_rows(query, first)
        return self._restored(query, first.variables, list(rows)) if self._is_virtuoso else rows

    def _restored(self, query: str, variables: Sequence[str], rows: list[Row]) -> Iterator[Row]:
        """Virtuoso's rows. If it rounded numbers, it is asked again with a further column for their digits."""
        rounded = [name for at, name in enumerate(variables) if any(virtuoso.is_rounded(row[at]) for row in rows)]
        if not rounded:
            return (tuple(map(virtuoso.restored, row)) for row in rows)
        prologue, body = _split(query)

        def with_digits(expression: Callable[[str], str]) -> list[Row]:
            columns = [f"?{name}" for name in variables]
            columns += [f"({expression(name)} AS ?{name}_digits)" for name in rounded]
            wider = f"{prologue} SELECT {' '.join(columns)} WHERE {{ {{ {body} }} }}"
            return list(self._all_rows(wider, self._send(wider)))

        try:
            rows = with_digits(virtuoso.all_digits)
        except RemoteError:  # A server may forbid its built-in functions.
            rows = with_digits("STR(?{})".format)
            self._warnings.append(f"{self.connection.url} gave only 16 of the 17 digits that a double can have")

        def merged(row: Row) -> Row:
            digits = dict(zip(rounded, row[len(variables) :], strict=True))
            return tuple(virtuoso.restored(row[at], digits.get(name)) for at, name in enumerate(variables))

        return map(merged, rows)

    def _all_rows(self, query: str, first: Table) -> Iterator[Row]:
        variables, rows, _ = first
        # Some servers cut an answer short without a word, so a header is not enough to go by.
        total = self.count(query) if rows else 0
        if total == len(rows):
            yield from rows
            return
        self._was_paged = True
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

    def triples(self, pattern: str) -> Document:
        """The triples that a graph pattern binds to ?s, ?p and ?o. It raises rather than give a part."""
        rows = list(self.select(f"SELECT DISTINCT ?s ?p ?o WHERE {{ {pattern} }}"))
        if self._was_paged:
            if len(set(rows)) != len(rows):
                raise self._partial("pages that overlap")
            # SPARQL lets a server label blank nodes afresh on each page. If it did, their number is wrong.
            for at, variable in ((0, "?s"), (2, "?o")):
                blank = {row[at] for row in rows if isinstance(row[at], ox.BlankNode)}
                query = f"SELECT DISTINCT {variable} WHERE {{ {{ {pattern} }} FILTER(isBlank({variable})) }}"
                if blank and len(blank) != self.count(query):
                    raise self._partial("pages whose blank nodes cannot be joined")
        try:
            document = Document.of([ox.Triple(*row) for row in rows])  # type: ignore[arg-type]
        except TypeError:
            raise RemoteError(f"{self.connection.url} answered with rows that are not triples") from None
        if self._is_virtuoso and _DURATION_AS_NUMBER.search(document.ntriples):
            self._warnings.append(f"{self.connection.url} gave durations as bare numbers of months or seconds")
        return document._replace(warnings=tuple(dict.fromkeys(self._warnings)))

    def _partial(self, what: str) -> RemoteError:
        return RemoteError(
            f"{self.connection.url} cuts its answer short, and paging gave {what}; "
            "raise its limit on rows, or try again if the data was being changed"
        )

    def _send(self, query: str) -> Table:
        if self.graph and not self._is_graph_checked:
            self._check_graph()
        return self._send_for(self.graph, query)

    def _check_graph(self) -> None:
        """Raises if the server ignores the protocol's way to choose a graph, and so would answer from others."""
        try:
            is_ignored = bool(self._send_for(ABSENT_GRAPH, "SELECT ?s WHERE { ?s ?p ?o } LIMIT 1").rows)
        except WrongProtocolError:  # Some servers refuse a graph that they do not have.
            is_ignored = False
        if is_ignored:
            raise RemoteError(
                f"{self.connection.url} ignores default-graph-uri, so it cannot be queried for one graph; "
                "pull the graph first, or leave out --graph"
            )
        self._is_graph_checked = True

    def _send_for(self, graph: str | None, query: str) -> Table:
        form = {"query": query, **self._parameters}
        if graph:
            form["default-graph-uri"] = graph
        url = self.connection.url
        response = self.connection.accepted(self.connection.post_form(url, form, RESULTS))
        self._is_virtuoso = virtuoso.is_virtuoso(response)
        if is_html(response):
            raise RemoteError(f"{url} answered with an HTML page; give the address of the SPARQL endpoint itself")
        if re.search(r"turtle|n-triples|rdf\+xml", response.headers.get("content-type", "")):
            raise WrongProtocolError(f"{url} answered a query with triples; give the address of a SPARQL endpoint")
        try:
            return _from_xml(response.body) if response.body.lstrip()[:1] == b"<" else _from_json(response.body)
        except (ValueError, SyntaxError, LookupError, TypeError, AttributeError, RecursionError) as error:
            raise RemoteError(f"the answer of {url} is cut short, or is not a SPARQL result ({error})") from None


def _split(query: str) -> tuple[str, str]:
    end = _PROLOGUE.match(query).end()  # type: ignore[union-attr]
    return query[:end], query[end:] + "\n"


def _from_json(body: bytes) -> Table:
    result = json.loads(body, parse_int=json_integer)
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
