"""Moves a graph from and to another store, by the SPARQL Protocol or the Graph Store Protocol."""

from __future__ import annotations

import io
import re
from typing import TYPE_CHECKING
from urllib.parse import parse_qs, urlencode, urlsplit

import pyoxigraph as ox

from ..data.connection import Connection, WrongProtocolError, is_html
from ..data.endpoint import Endpoint, checked_graph
from ..data.source import DEFAULT_TIMEOUT
from ..errors import InputError, RemoteError
from ..store.lines import with_valid_cardinality
from ..syntax.document import Document
from ..syntax.read import ReadOptions, read_document
from ..syntax.web import Response

if TYPE_CHECKING:
    from ..ontology import Ontology

PROTOCOLS = ("sparql", "graph-store")
_GRAPH_STORE = re.compile(r"/(store|data|get|[\w-]*graph-(crud|store)[\w-]*|rdf-graphs/service)/?$")
_TRIPLES = "SELECT DISTINCT ?s ?p ?o WHERE { ?s ?p ?o }"
_RDF = "text/turtle, application/n-triples;q=0.9, application/rdf+xml;q=0.5"


def pull(
    url: str, graph: str | None = None, *, protocol: str | None = None, timeout: float = DEFAULT_TIMEOUT
) -> Document:
    """All the triples of a named graph, or of the default graph. It raises rather than give a part."""
    store = _OtherStore(url, graph, protocol, timeout)
    try:
        document = store.get() if store.is_graph_store else store.select()
    except WrongProtocolError as first:
        if protocol:
            raise
        try:
            document = store.select() if store.is_graph_store else store.get()
        except RemoteError:
            raise first from None
    if not document.ntriples:
        where = f"the graph <{store.graph}>" if store.graph else "its default graph"
        raise RemoteError(f"{url} has no triples in {where}; name the graph with --graph IRI")
    return document._replace(
        ntriples=b"".join(with_valid_cardinality(line[:-1]) + b"\n" for line in io.BytesIO(document.ntriples))
    )


def push(
    content: Ontology | Document,
    url: str,
    graph: str | None = None,
    *,
    protocol: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
) -> None:
    """Replaces a named graph, or the default graph, in one request: so blank nodes stay joined."""
    document = content if isinstance(content, Document) else content.document()
    store = _OtherStore(url, graph, protocol, timeout)
    # A PUT is never tried on what answers queries: Virtuoso's endpoint, for one, lets it hang.
    probe = None if protocol == "graph-store" or store.is_graph_store else store.probe()
    if probe is not None and _is_virtuoso(probe):
        store.put_in_virtuoso(document)
    elif protocol == "sparql" or (probe is not None and "sparql-results" in probe.headers.get("content-type", "")):
        store.update(document)
    else:
        first, second = (store.put, store.update) if probe is None else (store.update, store.put)
        try:
            first(document)
        except WrongProtocolError as fault:
            if protocol:
                raise
            try:
                second(document)
            except RemoteError:
                raise fault from None


class _OtherStore:
    def __init__(self, url: str, graph: str | None, protocol: str | None, timeout: float) -> None:
        if protocol not in (None, *PROTOCOLS):
            raise InputError(f"the protocol is one of {', '.join(PROTOCOLS)}, not {protocol!r}")
        self._connection, self._timeout = Connection(url, timeout), timeout
        self._parts = urlsplit(url)
        given = parse_qs(self._parts.query, keep_blank_values=True)
        self._names_graph = bool(given.keys() & {"graph", "default"})
        if graph is not None and self._names_graph:
            raise InputError("the URL names a graph already; leave out --graph")
        graph = given["graph"][0] if "graph" in given else graph
        self.graph = None if graph is None else checked_graph(graph)
        looks_so = self._names_graph or bool(_GRAPH_STORE.search(self._parts.path))
        self.is_graph_store = protocol == "graph-store" if protocol else looks_so

    def _beside(self, pattern: str, replacement: str) -> str:
        """Another service of the same server."""
        query = "" if self._names_graph else self._parts.query
        return self._parts._replace(
            path=re.sub(f"/({pattern})/?$", f"/{replacement}", self._parts.path), query=query
        ).geturl()

    def _address(self, url: str | None = None) -> str:
        if url is None and self._names_graph:
            return self._connection.url
        parts = urlsplit(url or self._connection.url)
        own = urlencode({"graph": self.graph}) if self.graph else "default"
        return parts._replace(query="&".join(filter(None, (parts.query, own)))).geturl()

    def _endpoint(self) -> Endpoint:
        return Endpoint(self._beside("update", "query"), self.graph, self._timeout)

    def select(self) -> Document:
        return self._endpoint().document()

    def get(self) -> Document:
        url = self._connection.url
        response = self._connection.send("GET", self._address(), {"Accept": _RDF})
        if _is_virtuoso(response) and response.status == 200:
            # Its graph store cuts a graph short as its endpoint does, but has no pages.
            query = "sparql-auth" if "-auth" in self._parts.path else "sparql"
            return Endpoint(self._beside(r"sparql-graph-crud[\w-]*", query), self.graph, self._timeout).document()
        if response.status == 404:
            raise WrongProtocolError(
                f"{url} has no such graph, or is not a graph store (404); check the address and --graph"
            )
        self._connection.accepted(response)
        if is_html(response):
            raise RemoteError(f"{url} answered with an HTML page; give the address of the store's endpoint itself")
        if "x-sparql-maxrows" in response.headers:
            raise RemoteError(
                f"{url} cuts the graph short; give the address of its SPARQL endpoint, which can be paged"
            )
        options = ReadOptions(
            f"the answer of {url}", media_type=response.headers.get("content-type"), base=response.url, allow_empty=True
        )
        try:
            document = read_document(response.body, options)
        except InputError as fault:
            raise RemoteError(f"{url} gave no whole graph: {fault}") from None
        if b"-ns#type> <http://www.w3.org/ns/sparql-service-description#Service> ." in document.ntriples:
            raise WrongProtocolError(f"{url} describes a SPARQL endpoint; use --protocol sparql")
        return document

    def probe(self) -> Response:
        """The answer to a query that asks nothing."""
        headers = {"Content-Type": "application/x-www-form-urlencoded", "Accept": "application/sparql-results+json"}
        return self._connection.send("POST", self._connection.url, headers, b"query=ASK%7B%7D")

    def put(self, document: Document) -> None:
        response = self._write("PUT", self._address(), "text/turtle", document.ntriples)
        # Stores do confirm with a page of HTML, but so does a login page.
        if not self.is_graph_store or (response.status == 200 and is_html(response)):
            self._require_all(document, len(set(io.BytesIO(self.get().ntriples))))

    def put_in_virtuoso(self, document: Document) -> None:
        """Its updates take no blank nodes, and only a few thousand triples."""
        if self.graph is None:
            raise InputError(f"{self._connection.url} is a Virtuoso, which has no default graph; give --graph IRI")
        address = self._address(self._beside("sparql|sparql-auth", "sparql-graph-crud-auth"))
        self._write("PUT", address, "text/turtle", document.ntriples)
        self._require_all(document, self._endpoint().count(_TRIPLES))

    def update(self, document: Document) -> None:
        target, data = "DEFAULT", document.ntriples.decode()
        if self.graph:
            target, data = f"GRAPH <{self.graph}>", f"GRAPH <{self.graph}> {{\n{data}}}"
        text = f"DROP SILENT {target} ;\nINSERT DATA {{\n{data}\n}}"
        response = self._write("POST", self._beside("query", "update"), "application/sparql-update", text.encode())
        if response.status == 200 and is_html(response):
            self._require_all(document, self._endpoint().count(_TRIPLES))

    def _write(self, method: str, url: str, media_type: str, body: bytes) -> Response:
        response = self._connection.send(method, url, {"Content-Type": media_type}, body)
        return self._connection.accepted(response, (200, 201, 202, 204))

    def _require_all(self, document: Document, found: int) -> None:
        sent = ox.Store()
        sent.bulk_extend(document.quads())
        if found < len(sent):
            raise RemoteError(
                f"{self._connection.url} took the graph, but now has {found:,} of its {len(sent):,} triples"
            )


def _is_virtuoso(response: Response) -> bool:
    return response.headers.get("server", "").startswith("Virtuoso")
