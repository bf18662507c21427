"""The table of the routes that need the store. The gateway dispatches by it, and the OpenAPI document is made of it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from lwonto_store.server.messages import federation_at
from lwonto_store.server.worker import (
    browse_routes,
    edit_routes,
    graph_store_protocol,
    history_routes,
    pub_routes,
    sparql_protocol,
    verb_routes,
)
from lwonto_store.server.worker.session import Handler


class Route(NamedTuple):
    """`handler` runs in the worker. A GET route also answers HEAD."""

    method: str
    path: str
    handler: Handler
    summary: str
    parameters: tuple[str, ...] = ()
    """Those of the URL and the headers, as `openapi.PARAMETERS` describes them."""
    writes: bool = False
    """True if it always writes, so that it is refused before its body is read. `Session.writing` guards any write."""
    limit: str = "max_query_bytes"
    """The setting that bounds its body."""


_UNDER_AN_ONTOLOGY = ("ontology", "reasoner", "require_complete", "same_as", "partial", "provenance")
_QUERY = ("query", "default-graph-uri", "named-graph-uri", "sources", *_UNDER_AN_ONTOLOGY, "prefix", "format")
_OF_A_FEDERATION = ("federation", *_UNDER_AN_ONTOLOGY, "prefix", "format")
_UPDATE = ("using-graph-uri", "using-named-graph-uri", "message")
_GRAPH = ("graph", "default")
_CONDITIONS = ("If-Match", "If-None-Match")
_UPLOAD = (*_GRAPH, "tag", "message", "unversioned", *graph_store_protocol.READING, *_CONDITIONS)
FEDERATION = "/sources/{federation}/sparql"
_VERB = "/operations/{verb}"
_PUB = "/pub/{name}"
_PUBLISHED = ("format", "lang", "Accept-Datetime", "If-None-Match")

ROUTES = (
    Route("GET", "/sparql", sparql_protocol.answer, "Run a query; with none, the service description", _QUERY),
    Route("POST", "/sparql", sparql_protocol.answer, "Run a query or an update", (*_QUERY[1:], *_UPDATE)),
    Route(
        "GET",
        FEDERATION,
        sparql_protocol.answer,
        "Query a federation; with no query, describe it",
        ("query", *_OF_A_FEDERATION),
    ),
    Route("POST", FEDERATION, sparql_protocol.answer, "Query a federation", _OF_A_FEDERATION),
    Route(
        "GET", "/store", graph_store_protocol.get, "A graph's triples", (*_GRAPH, "revision", "format", *_CONDITIONS)
    ),
    Route("PUT", "/store", graph_store_protocol.write, "Replace a graph", _UPLOAD, True, "max_bytes"),
    Route("POST", "/store", graph_store_protocol.write, "Add to a graph", _UPLOAD, True, "max_bytes"),
    Route("DELETE", "/store", graph_store_protocol.delete, "Drop a graph", (*_GRAPH, *_CONDITIONS), True),
    Route("GET", "/graphs", history_routes.graphs, "The stored graphs", ("default", "dropped")),
    Route("GET", "/history", history_routes.log, "A graph's revisions, oldest first", ("graph",)),
    Route(
        "GET",
        "/changelog",
        history_routes.changelog,
        "Release notes from tag to tag",
        ("graph", "since", "map", "term_namespaces", "names", "reasoner", "format"),
    ),
    Route("POST", "/tag", history_routes.tag, "Name a revision", ("graph", "revision", "tag", "move"), True),
    Route("DELETE", "/tag", history_routes.untag, "Remove a tag", ("graph", "tag"), True),
    Route(
        "POST",
        "/restore",
        history_routes.restore,
        "Make an earlier revision the present one",
        ("graph", "revision", "tag", "message", *_CONDITIONS),
        True,
    ),
    Route("POST", "/prune", history_routes.prune, "Erase old revisions, or a graph", ("graph", "keep", "all"), True),
    Route("GET", "/prefixes", history_routes.prefixes, "The prefixes that a query may use undeclared"),
    Route(
        "GET", "/imports", history_routes.imported, "The stored ontology that an owl:imports names", ("iri", "format")
    ),
    Route("GET", "/pub", pub_routes.ontologies, "A page that lists the published ontologies"),
    Route(
        "GET",
        _PUB,
        pub_routes.resource,
        "A release as a page or as RDF",
        ("name", *_PUBLISHED, "page", "notes", "timemap"),
    ),
    Route("GET", _PUB + "/{term}", pub_routes.resource, "A term as a page or as RDF", ("name", "term", *_PUBLISHED)),
    Route("GET", "/operations", verb_routes.table, "The operations and questions"),
    Route("GET", _VERB, verb_routes.row, "One operation or question", ("verb",)),
    Route("POST", _VERB, verb_routes.call, "Run an operation or a question", ("verb", *_CONDITIONS), limit="max_bytes"),
    *(
        Route("POST", path, browse_routes.page, view.summary, limit="max_bytes")
        for path, view in browse_routes.VIEWS.items()
    ),
    Route("POST", "/edits/sheet", edit_routes.term_sheet, "What can be changed of a term, after some changes"),
    Route("POST", "/edits/individuals", edit_routes.individuals, "The individuals, after some changes"),
    Route("POST", "/edits/export", edit_routes.export, "The graph as a file, after some changes"),
    Route("POST", "/edits/save", edit_routes.save, "Store some changes as one revision", ("If-Match",), True),
)

_BY_PATH = {route.path: {other.method: other for other in ROUTES if other.path == route.path} for route in ROUTES}


def routes_at(path: str) -> Mapping[str, Route]:
    """The routes of a path by their methods; none if the path is a page's."""
    if path.startswith("/pub/") and path != "/pub/":
        return _BY_PATH[_PUB]
    if federation_at(path):
        return _BY_PATH[FEDERATION]
    return _BY_PATH.get(path.removesuffix("/")) or (_BY_PATH[_VERB] if path.startswith("/operations/") else {})
