"""What the URL of another store says: which service it is, which graph it names, and where its other services are."""

from __future__ import annotations

import re
from urllib.parse import parse_qs, quote, unquote_plus, urlsplit

import pyoxigraph as ox

from lwonto_store.errors import InputError

_GRAPH_STORE = re.compile(r"/(store|data|get|[\w-]*graph-(crud|store)[\w-]*|rdf-graphs/service)/?$")
_RDF4J = re.compile(r"(.*)/statements/?|(.*/repositories/[^/]+)(?:/rdf-graphs/service)?/?")
_NAMING = ("graph", "default", "context", "graph-uri", "context-uri")
"""The parameters that name a graph: two of the Graph Store Protocol, then RDF4J's, Virtuoso's and Blazegraph's."""
_DATASET = "default-graph-uri"


class Address:
    """A store's URL and one of its graphs. `graph` is None for the default graph."""

    def __init__(self, url: str, graph: str | None) -> None:
        self._parts = urlsplit(url)
        given = parse_qs(self._parts.query, keep_blank_values=True)
        named = [(key, value) for key in _NAMING for value in given.get(key, ())]
        if named and graph is not None:
            raise InputError("the URL names a graph already; leave out --graph")
        if not named and graph is None:
            named = [(_DATASET, value) for value in given.get(_DATASET, ()) if value]
        self.is_merge = len(named) > 1
        """Whether the URL makes a default graph of several graphs, which can be read but not replaced."""
        if self.is_merge and named[0][0] != _DATASET:
            raise InputError("the URL names several graphs; name one")
        if len(named) == 1 and named[0][0] != "default" and named[0] != ("context", "null"):
            graph = named[0][1]
        self.graph = None if graph is None else checked_graph(graph)
        dropped = _NAMING if self.is_merge else (*_NAMING, _DATASET)
        fields = self._parts.query.split("&")
        self._kept = [field for field in fields if field and unquote_plus(field.partition("=")[0]) not in dropped]
        self.path = self._parts.path
        self.looks_like_graph_store = bool(given.keys() & {"graph", "default"} or _GRAPH_STORE.search(self.path))
        found = _RDF4J.fullmatch(self.path)
        self.repository = (found[1] or found[2] or "") if found else None
        """The path of the repository, if the URL is laid out as those of RDF4J and GraphDB are."""

    def url(self, path: str | None = None, *parameters: str) -> str:
        """The URL of a service of this server. It names no graph but by these parameters, and keeps all others."""
        query = "&".join([*self._kept, *parameters])
        return self._parts._replace(path=self.path if path is None else path, query=query).geturl()

    def beside(self, names: str, other: str) -> str:
        """The path with its last segment replaced by `other`, if it matches the regular expression `names`."""
        return re.sub(f"/({names})/?$", f"/{other}", self.path)


def graph_parameter(graph: str | None) -> str:
    """How the Graph Store Protocol names a graph."""
    return f"graph={quote(graph, safe='')}" if graph else "default"


def context_parameter(graph: str | None) -> str:
    """How RDF4J names a graph at /statements. Without this parameter, a request there is about all graphs."""
    return "context=" + (quote(f"<{graph}>", safe="") if graph else "null")


def checked_graph(graph: str) -> str:
    """The graph's IRI, without angle brackets."""
    try:
        return ox.NamedNode(graph.removeprefix("<").removesuffix(">")).value
    except ValueError:
        raise InputError(f"a graph of another store is named by a full IRI, not by {graph!r}") from None
