"""Reads whole graphs of another store with GET, and finds out whether it tells them apart."""

from __future__ import annotations

from collections.abc import Callable

from lwonto_store.errors import InputError, RemoteError
from lwonto_store.files.read import ReadOptions, read_document
from lwonto_store.files.web import Response
from lwonto_store.integration.data.connection import Connection, WrongProtocolError, is_html
from lwonto_store.integration.data.endpoint import ABSENT_GRAPH
from lwonto_store.ntriples.document import Document

_RDF = "text/turtle, application/n-triples;q=0.9, application/rdf+xml;q=0.5"
_SERVICE = b"-ns#type> <http://www.w3.org/ns/sparql-service-description#Service> ."


class RemoteGraphs:
    """A service that has a URL for each graph. `locate` gives it for a graph's IRI, or for None, the default graph."""

    def __init__(self, connection: Connection, locate: Callable[[str | None], str]) -> None:
        self._connection = connection
        self.locate = locate

    def fetch(self, graph: str | None) -> Response:
        """The answer to a GET of the graph, whatever its status."""
        return self._connection.get(self.locate(graph), _RDF)

    def triples_in(self, response: Response) -> Document:
        """The whole graph in an answer of `fetch`."""
        url = self._connection.url
        if response.status == 404:
            raise WrongProtocolError(
                f"{url} has no such graph, or is not a graph store (404); check the address and --graph"
            )
        self._connection.accepted(response, (200, 204))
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
            return read_document(response.body, options)
        except InputError as fault:
            raise RemoteError(f"{url} gave no whole graph: {fault}") from None

    def triples(self, graph: str | None) -> Document:
        """All the triples of a graph; none if there is no such graph."""
        response = self.fetch(graph)
        return Document(b"") if response.status == 404 else self.triples_in(response)

    def ignores_names(self) -> bool:
        """Whether the service gives triples for a graph that no store has. A PUT there could replace anything."""
        response = self.fetch(ABSENT_GRAPH)
        if response.status in (400, 403, 404, 405):
            return False
        ntriples = self.triples_in(response).ntriples
        if _SERVICE in ntriples:
            raise WrongProtocolError(f"{self._connection.url} describes a SPARQL endpoint; use --protocol sparql")
        return bool(ntriples)
