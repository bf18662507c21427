"""Moves a graph from and to another store, by the SPARQL Protocol or the Graph Store Protocol.

A pull may try several ways to read. A push chooses its way by reading, and then sends one write: if that is
refused, the push fails. No other write is tried, since the same request means different things to different stores.

No PUT goes to an address that gives triples for a graph that no store has, since a PUT there could replace every graph.
RDF4J and GraphDB choose a graph at `/statements` by `context` and ignore `graph`. So every GET and PUT there names its
context, which is `null` for the default graph.
"""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import InputError, LimitError, RemoteError
from lwonto_store.files.web import Response
from lwonto_store.integration.data.address import Address, context_parameter, graph_parameter
from lwonto_store.integration.data.connection import Connection, WrongProtocolError, is_html, with_charset
from lwonto_store.integration.data.endpoint import ABSENT_GRAPH, Endpoint
from lwonto_store.integration.data.graph_store import RemoteGraphs
from lwonto_store.integration.data.replies import RESULTS
from lwonto_store.integration.data.source import DEFAULT_TIMEOUT
from lwonto_store.integration.data.virtuoso_literals import is_virtuoso
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document
from lwonto_store.queries.printer import escaped

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

PROTOCOLS = ("sparql", "graph-store")
_ANY = "?s ?p ?o"
_DEFAULT_GRAPH_NAMES = (
    "http://www.bigdata.com/rdf#nullGraph",
    "http://qlever.cs.uni-freiburg.de/builtin-functions/default-graph",
)
"""What Blazegraph and QLever call the graph that an update writes to by default. Their queries read all graphs."""


def pull(
    url: str, graph: str | None = None, *, protocol: str | None = None, timeout: float = DEFAULT_TIMEOUT
) -> Document:
    """All the triples of a named graph, or of the default graph. It raises rather than give a part."""
    store = _OtherStore(url, graph, protocol, timeout)
    document = store.read()
    if not document.ntriples:
        where = f"the graph <{store.graph}>" if store.graph else "its default graph"
        raise RemoteError(f"{url} has no triples in {where}; name the graph with --graph IRI")
    return document._replace(ntriples=nt.join(list(map(nt.with_valid_cardinality, nt.split(document.ntriples)))))


def push(
    content: Ontology | Document,
    url: str,
    graph: str | None = None,
    *,
    protocol: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    warn: Callable[[str], None] | None = None,
) -> None:
    """Replaces a named graph, or the default graph, in one request, so that blank nodes stay joined.

    Before a default graph that is not empty is replaced, `warn` is called, by default `warnings.warn`.
    If it raises, nothing is written.
    """
    document = content if isinstance(content, Document) else content.document()
    store = _OtherStore(url, graph, protocol, timeout)
    write = store.choose_write()
    if store.graph is None and (warning := store.default_graph_warning(write)):
        (warn or warnings.warn)(warning)
    for warning in document.unrecorded():
        (warn or warnings.warn)(warning)
    store.replace(write, document)


class _Write(NamedTuple):
    """The one request that replaces a graph."""

    url: str
    is_update: bool
    graphs: RemoteGraphs | None = None
    """Where the graph can be read; None for the SPARQL endpoint."""
    is_checked: bool = False
    """Whether the triples are counted afterwards, even if the answer is a plain success."""


class _OtherStore:
    """One graph of another store, with the services through which it may be reached."""

    def __init__(self, url: str, graph: str | None, protocol: str | None, timeout: float) -> None:
        if protocol not in (None, *PROTOCOLS):
            raise InputError(f"the protocol is one of {', '.join(PROTOCOLS)}, not {protocol!r}")
        self._connection = Connection(url, timeout)
        self._url, self._protocol = url, protocol
        self._address = address = Address(url, graph)
        self.graph = address.graph
        self._graphs = RemoteGraphs(self._connection, lambda name: address.url(None, graph_parameter(name)))
        statements = None if address.repository is None else f"{address.repository}/statements"
        self._statements = RemoteGraphs(
            self._connection, lambda name: address.url(statements, context_parameter(name), "infer=false")
        )
        if address.repository is not None:
            self._endpoint = Endpoint(address.url(address.repository), None, timeout, {"infer": "false"})
        else:
            path = re.sub(r"/sparql-graph-crud(-auth)?/?$", r"/sparql\1", address.beside("update", "query"))
            self._endpoint = Endpoint(address.url(path), None, timeout)

    def read(self) -> Document:
        """The graph, from the first service that turns out to be there."""
        ways = [self._get, self._select] if self._address.looks_like_graph_store else [self._select, self._get]
        if self._protocol:
            ways = [self._select if self._protocol == "sparql" else self._get]
        if self._address.repository is not None and not self._address.is_merge:
            ways.insert(0, self._get_statements)
        faults: list[RemoteError] = []
        for way in ways:
            try:
                return way()
            except RemoteError as fault:
                if not faults and not isinstance(fault, WrongProtocolError):
                    raise
                faults.append(fault)
        raise faults[0]

    def _get_statements(self) -> Document:
        document = self._statements.triples_in(self._statements.fetch(self.graph))
        if self._statements.ignores_names():
            raise WrongProtocolError(f"{self._url} does not choose graphs by `context`, as RDF4J does")
        return document

    def _get(self) -> Document:
        response = self._graphs.fetch(self.graph)
        if is_virtuoso(response) and response.status == 200:
            return self._select()  # Its graph store cuts a graph short as its endpoint does, but has no pages.
        document = self._graphs.triples_in(response)
        if not self._graphs.ignores_names():
            return document
        if not self._statements.ignores_names():  # This is RDF4J's /statements under another path.
            return self._statements.triples(self.graph)
        if self.graph is None:
            return document
        warning = f"{self._url} gives the same triples for any graph, so they may not be those of <{self.graph}>"
        return document._replace(warnings=(*document.warnings, warning))

    def _select(self) -> Document:
        pattern = self._pattern()
        document = self._endpoint.triples(pattern or _ANY)
        if pattern:
            return document
        warning = f"the default graph of {self._url} seems to merge its named graphs; choose one with --graph IRI"
        return document._replace(warnings=(*document.warnings, warning))

    def _pattern(self) -> str | None:
        """The pattern of the graph's triples. None if queries see the default graph only merged with the others."""
        if self.graph:
            # The name stands in the query, since a server may ignore a parameter but must refuse what it cannot parse.
            return _in_graph(self.graph)
        if self._address.is_merge:
            return _ANY
        named = f"GRAPH ?g {{ {_ANY} }}"
        unmerged = f"{{ SELECT {_ANY} WHERE {{ {named} }} LIMIT 1000 }} FILTER NOT EXISTS {{ {_ANY} }}"
        try:
            if not self._endpoint.matches(named) or self._endpoint.matches(unmerged):
                return _ANY
        except WrongProtocolError:  # A store without named graphs may refuse the keyword GRAPH.
            return _ANY
        return next(filter(self._endpoint.matches, map(_in_graph, _DEFAULT_GRAPH_NAMES)), None)

    def choose_write(self) -> _Write:
        """The request that replaces this graph and no other. Choosing it changes nothing in the store."""
        address = self._address
        if address.is_merge:
            raise InputError("the URL names several graphs; name the one to replace")
        if address.repository is not None:
            return self._write_to_rdf4j()
        if self._protocol == "graph-store":
            return self._put()
        if self._protocol is None and address.looks_like_graph_store:
            try:
                return self._put()
            except WrongProtocolError:  # It was only read from, and may be an endpoint with such a path.
                if not _is_result(self._probe()):
                    raise
        probe = self._probe()
        if is_virtuoso(probe):
            return self._write_to_virtuoso()
        if _is_result(probe):
            if self.graph:  # Blazegraph without named graphs refuses this, and must not be told to drop one.
                self._endpoint.matches(_in_graph(self.graph))
        elif self._protocol is None and self._is_graph_store():
            return self._put()._replace(is_checked=True)
        is_fuseki = "fuseki-request-id" in probe.headers and address.path.strip("/").count("/") > 0
        return _Write(address.url(address.beside("query|sparql" if is_fuseki else "query", "update")), is_update=True)

    def _probe(self) -> Response:
        return self._connection.post_form(self._endpoint.connection.url, {"query": "ASK {}"}, RESULTS)

    def _is_graph_store(self) -> bool:
        """Whether the service acts as a graph store: 404 for a graph that no store has, and triples for a real one."""
        if self._graphs.fetch(ABSENT_GRAPH).status != 404:
            return False
        answers = map(self._graphs.fetch, dict.fromkeys([self.graph, None]))
        return any(answer.status == 200 and not is_html(answer) for answer in answers)

    def _put(self) -> _Write:
        absent = self._graphs.fetch(ABSENT_GRAPH)
        if is_virtuoso(absent):
            return self._write_to_virtuoso()
        if self._protocol is None and absent.status in (400, 405) and _is_result(self._probe()):
            raise WrongProtocolError(f"{self._url} is a SPARQL endpoint")
        return self._put_in(self._graphs)

    def _put_in(self, graphs: RemoteGraphs) -> _Write:
        if graphs.ignores_names():
            raise WrongProtocolError(
                f"{self._url} gives triples for a graph that it does not have, so a PUT could replace other graphs; "
                "nothing was written; give the address of its update endpoint, with --protocol sparql"
            )
        return _Write(graphs.locate(self.graph), is_update=False, graphs=graphs)

    def _write_to_rdf4j(self) -> _Write:
        if self._protocol != "sparql" and self._address.path.rstrip("/").endswith("/rdf-graphs/service"):
            return self._put_in(self._graphs)._replace(graphs=self._statements)
        if self._protocol == "graph-store":
            return self._put_in(self._statements)
        url = self._address.url(f"{self._address.repository}/statements")
        return _Write(url, is_update=True, graphs=self._statements)

    def _write_to_virtuoso(self) -> _Write:
        """A PUT to Virtuoso's graph store.

        Its updates take no blank nodes and only a few thousand triples, and a PUT to its SPARQL endpoint hangs.
        """
        if self.graph is None:
            raise InputError(f"{self._url} is a Virtuoso, which has no default graph; give --graph IRI")
        path = self._address.beside("sparql|sparql-auth", "sparql-graph-crud-auth")
        return _Write(self._address.url(path, graph_parameter(self.graph)), is_update=False, is_checked=True)

    def default_graph_warning(self, write: _Write) -> str | None:
        """What to say before the default graph is replaced; None if it is known to be empty."""
        is_filled: bool | None
        try:
            if write.graphs:
                is_filled = bool(write.graphs.triples(None).ntriples)
            else:
                pattern = self._pattern()
                is_filled = self._endpoint.matches(pattern) if pattern else None
        except (RemoteError, LimitError):
            is_filled = None
        if is_filled is False:
            return None
        state = "is not empty" if is_filled else "may not be empty"
        return f"replacing the default graph of {self._url.partition('?')[0]}, which {state}; --graph IRI names another"

    def replace(self, write: _Write, document: Document) -> None:
        """Sends the write, and raises unless the store has taken it."""
        if write.is_update:
            text = _replacing_update(self.graph, document)
            method, media_type, body = "POST", with_charset("application/sparql-update", text), text.encode()
        else:
            method, media_type, body = "PUT", "text/turtle", document.ntriples
        response = self._connection.send(method, write.url, {"Content-Type": media_type}, body)
        try:
            self._connection.accepted(response, (200, 201, 202, 204))
        except WrongProtocolError as fault:
            tried, other = ("a SPARQL update", "graph-store") if write.is_update else ("a PUT", "sparql")
            raise RemoteError(f"{fault} (only {tried} was tried; the other way is --protocol {other})") from None
        # Stores do confirm with a page of HTML, but so does a login page.
        if write.is_checked or (response.status == 200 and is_html(response)):
            self._check_count(write, document)

    def _check_count(self, write: _Write, document: Document) -> None:
        if write.graphs:
            found = len(set(io.BytesIO(write.graphs.triples(self.graph).ntriples)))
        else:
            found = self._endpoint.count(f"SELECT DISTINCT {_ANY} WHERE {{ {self._pattern() or _ANY} }}")
        # A store may merge literals of equal value, as Oxigraph does, so that is how the sent triples are counted.
        sent = ox.Store()
        sent.bulk_extend(document.quads())
        if found < len(sent):
            raise RemoteError(f"{self._url} took the graph, but now has {found:,} of its {len(sent):,} triples")


def _in_graph(graph: str) -> str:
    return f"GRAPH <{graph}> {{ {_ANY} }}"


def _is_result(response: Response) -> bool:
    return response.status == 200 and "sparql-results" in response.headers.get("content-type", "")


def _replacing_update(graph: str | None, document: Document) -> str:
    data = escaped(document.ntriples.decode())
    if graph is None:
        return f"DROP SILENT DEFAULT ;\nINSERT DATA {{\n{data}\n}}"
    return f"DROP SILENT GRAPH <{graph}> ;\nINSERT DATA {{\nGRAPH <{graph}> {{\n{data}}}\n}}"
