"""Queries a SPARQL endpoint. An answer is checked against its count, and paged to the end if it is cut short."""

from __future__ import annotations

import re
import time
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import LimitError, RemoteError
from lwonto_store.integration.data import virtuoso_literals as literals
from lwonto_store.integration.data.address import checked_graph
from lwonto_store.integration.data.connection import Connection, Credentials, RefusedError, WrongProtocolError, is_html
from lwonto_store.integration.data.paging import Pages
from lwonto_store.integration.data.replies import RESULTS, TSV, Table, table_in
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.terms import Row

_DURATION_AS_NUMBER = re.compile(rb'"-?[0-9][^"]*"\^\^<http://www.w3.org/2001/XMLSchema#\w*[dD]uration>')
_ANY_ROW = "SELECT ?s WHERE { ?s ?p ?o } LIMIT 1"
ABSENT_GRAPH = "urn:uuid:6c0c1f0e-52c4-4f55-9d0b-7a1d3f6b8e21"
"""A graph that no store has. A server that gives triples for it ignores the names of graphs."""


class Request(NamedTuple):
    """A query that an endpoint answered, with the rows and bytes of its reply, and the seconds that all tries took."""

    query: str
    rows: int
    bytes: int
    seconds: float


class TooManyRowsError(LimitError):
    """A query has more rows than its caller would take."""


class _RoundedError(Exception):
    """A reply shows only some digits of the numbers in these columns."""


class Endpoint:
    """A SPARQL endpoint's default graph, or one of its named graphs. Threads may share it.

    `parameters` go with each query. `on_request` is told of each reply, in the thread that asked.
    """

    def __init__(
        self,
        url: str,
        graph: str | None,
        timeout: float,
        parameters: Mapping[str, str] | None = None,
        *,
        credentials: Credentials | None = None,
        on_request: Callable[[Request], None] | None = None,
    ) -> None:
        self.connection = Connection(url, timeout, credentials)
        self.graph = None if graph is None else checked_graph(graph)
        self._parameters, self._on_request = dict(parameters or {}), on_request
        self._is_graph_checked = False
        self._is_virtuoso: bool | None = None
        self._accept = RESULTS
        self._most_rows = 1
        """The most rows that a reply has had. A server's limit is a number of rows, so a shorter reply is whole."""
        self._warnings: list[str] = []

    @property
    def warnings(self) -> list[str]:
        """What the user must know of the answers so far."""
        return list(dict.fromkeys(self._warnings))

    def is_virtuoso(self) -> bool:
        """Whether the server is Virtuoso. If it has not answered yet, it is asked something."""
        if self._is_virtuoso is None and self.graph:
            self._check_graph()
        if self._is_virtuoso is None:
            self._send(_ANY_ROW)
        return bool(self._is_virtuoso)

    def ask(self, query: str) -> bool:
        """The answer to an ASK query."""
        table = self._send(query)
        if table.boolean is None:  # Virtuoso answers with a table, of one row for yes.
            return bool(table.rows) and getattr(table.rows[0][0], "value", "0") not in ("0", "false")
        return table.boolean

    def matches(self, pattern: str) -> bool:
        """Whether a graph pattern that binds ?s has a solution."""
        return bool(self._send(f"SELECT ?s WHERE {{ {pattern} }} LIMIT 1").rows)

    def select(self, select: str) -> Iterator[Row]:
        """All the rows of a SELECT that has no declarations."""
        return iter(self.table(select).rows)

    def table(
        self,
        select: str,
        *,
        base: str | None = None,
        limit: int | None = None,
        is_ordered: bool = False,
        most: int | None = None,
    ) -> Table:
        """All the rows of a SELECT that has no declarations, with every digit of their numbers.

        `limit` is its own LIMIT. If it `is_ordered`, this raises rather than lose the order. More than `most` rows
        raise `TooManyRowsError`.
        """
        rounded: list[str] = []
        variables: list[str] = []
        digits = literals.all_digits

        def send(query: str) -> Table:
            table = self._send(f"BASE <{base}>\n{query}" if base else query)
            variables[:] = variables or table.variables
            if self._is_virtuoso and (more := [n for n in literals.rounded_columns(*table[:2]) if n not in rounded]):
                raise _RoundedError(*more)
            return table

        while True:
            columns = [f"?{name}" for name in variables] + [f"({digits(n)} AS ?{n}_digits)" for n in rounded]
            wider = f"SELECT {' '.join(columns)} WHERE {{ {{ {select}\n}} }}"
            try:
                rows = self._all_rows(wider if rounded else select, send, limit, is_ordered, most)
                break
            except _RoundedError as error:
                rounded += error.args
            except RefusedError:  # A server may forbid its built-in functions.
                if not rounded or digits is literals.most_digits:
                    raise
                digits = literals.most_digits
                self._warnings.append(f"{self.connection.url} gave only 16 of the 17 digits that a double can have")
        return Table(variables, literals.restored_rows(variables, rounded, rows) if self._is_virtuoso else rows)

    def _all_rows(
        self, select: str, send: Callable[[str], Table], limit: int | None, is_ordered: bool, most: int | None
    ) -> list[Row]:
        variables, rows, _ = send(select)
        pages = Pages(select, send, self.connection.url)
        # Some servers cut an answer short without a word, so a header is not enough to go by.
        total = len(rows) if len(rows) < self._most_rows or len(rows) == limit else pages.count()
        if most is not None and total > most:
            raise TooManyRowsError(f"{self.connection.url} has more than {most:,} rows for a query")
        if total == len(rows):
            return rows
        if is_ordered:
            raise RemoteError(
                f"{self.connection.url} cuts its answer short at {len(rows):,} of {total:,} rows, and pages "
                "would not keep their order; raise its limit on rows, add a LIMIT, or leave out ORDER BY"
            )
        return pages.rows(variables, len(rows), total, sorts_inside=bool(self._is_virtuoso))

    def count(self, select: str) -> int:
        """The number of rows of a SELECT that has no declarations."""
        return Pages(select, self._send, self.connection.url).count()

    def triples(self, pattern: str) -> Document:
        """The triples that a graph pattern binds to ?s, ?p and ?o. It raises rather than give a part."""
        rows = dict.fromkeys(self.select(f"SELECT DISTINCT ?s ?p ?o WHERE {{ {pattern} }}"))
        try:
            document = Document.of([ox.Triple(*row) for row in rows])  # type: ignore[arg-type]
        except TypeError:
            raise RemoteError(f"{self.connection.url} answered with rows that are not triples") from None
        if self._is_virtuoso and _DURATION_AS_NUMBER.search(document.ntriples):
            self._warnings.append(f"{self.connection.url} gave durations as bare numbers of months or seconds")
        return document._replace(warnings=tuple(self.warnings))

    def _send(self, query: str) -> Table:
        if self.graph and not self._is_graph_checked:
            self._check_graph()
        return self._send_for(self.graph, query)

    def _check_graph(self) -> None:
        """Raises if the server ignores the protocol's way to choose a graph, and so would answer from others."""
        try:
            is_ignored = bool(self._send_for(ABSENT_GRAPH, _ANY_ROW).rows)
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
        url, start = self.connection.url, time.monotonic()
        response = self.connection.accepted(self.connection.post_form(url, form, self._accept))
        seconds = time.monotonic() - start
        if is_html(response):
            raise RemoteError(f"{url} answered with an HTML page; give the address of the SPARQL endpoint itself")
        if re.search(r"turtle|n-triples|rdf\+xml", response.headers.get("content-type", "")):
            raise WrongProtocolError(f"{url} answered a query with triples; give the address of a SPARQL endpoint")
        try:
            table = table_in(response)
        except (ValueError, SyntaxError, LookupError, TypeError, AttributeError, RecursionError) as error:
            cause = self.connection.without_secrets(str(error))
            raise RemoteError(f"the answer of {url} is cut short, or is not a SPARQL result ({cause})") from None
        self._is_virtuoso = literals.is_virtuoso(response)
        # TSV is much shorter than JSON, but not every server writes whole terms in it, as the standard asks.
        if response.headers.get("server", "").startswith("Oxigraph"):
            self._accept = TSV
        self._most_rows = max(self._most_rows, len(table.rows))
        if self._on_request:
            self._on_request(Request(query, len(table.rows), len(response.body), seconds))
        return table
