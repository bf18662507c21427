"""The SPARQL service description: what the endpoint speaks, its functions, its graphs and its federations."""

from __future__ import annotations

from collections.abc import Iterator

import pyoxigraph as ox

from lwonto_store.namespaces import LW, RDF, RDFS
from lwonto_store.ntriples.document import Document
from lwonto_store.server.messages import Request, Response
from lwonto_store.server.worker import documents, negotiation
from lwonto_store.server.worker.session import Session

_SD = "http://www.w3.org/ns/sparql-service-description#"
_FORMATS = "http://www.w3.org/ns/formats/"
_RESULTS = ("SPARQL_Results_JSON", "SPARQL_Results_XML", "SPARQL_Results_CSV", "SPARQL_Results_TSV")
_SYNTAXES = ("Turtle", "RDF_XML", "N-Triples", "JSON-LD", "N-Quads", "TriG", "N3")
_SERVICE, _DATASET, _A = ox.BlankNode("service"), ox.BlankNode("dataset"), ox.NamedNode(RDF + "type")


def describe(session: Session, request: Request, format: str | None) -> Response:
    """The SPARQL service description."""
    offer = negotiation.choose(negotiation.RDF, request.headers.get("accept"), format)
    document = Document.of(_triples(session, request), {"sd": _SD, "lw": LW, "formats": _FORMATS})
    return Response(200, documents.written(document, offer, []), offer.media_type, [("Vary", "Accept")])


def _sd(name: str) -> ox.NamedNode:
    return ox.NamedNode(_SD + name)


def _triples(session: Session, request: Request) -> Iterator[ox.Triple]:
    yield ox.Triple(_SERVICE, _A, _sd("Service"))
    if endpoint := request.endpoint:
        yield ox.Triple(_SERVICE, _sd("endpoint"), ox.NamedNode(endpoint))
    yield ox.Triple(_SERVICE, _sd("supportedLanguage"), _sd("SPARQL11Query"))
    for name in (*_RESULTS, *_SYNTAXES):
        yield ox.Triple(_SERVICE, _sd("resultFormat"), ox.NamedNode(_FORMATS + name))
    yield ox.Triple(_SERVICE, _sd("defaultDataset"), _DATASET)
    yield ox.Triple(_DATASET, _A, _sd("Dataset"))
    yield ox.Triple(_DATASET, _sd("defaultGraph"), ox.BlankNode("default"))
    yield ox.Triple(ox.BlankNode("default"), _A, _sd("Graph"))
    if request.federation is None:
        yield from _of_the_store(session, request)


def _of_the_store(session: Session, request: Request) -> Iterator[ox.Triple]:
    """What a federation lacks: updates, SERVICE, functions and named graphs."""
    if request.refusal is None or request.refusal.status == 401:
        yield ox.Triple(_SERVICE, _sd("supportedLanguage"), _sd("SPARQL11Update"))
    yield ox.Triple(_SERVICE, _sd("feature"), _sd("EmptyGraphs"))
    if session.settings.allow_hosts:
        yield ox.Triple(_SERVICE, _sd("feature"), _sd("BasicFederatedQuery"))
    if origin := request.origin:
        for name, _ in session.settings.sources:
            yield ox.Triple(_SERVICE, ox.NamedNode(RDFS + "seeAlso"), ox.NamedNode(f"{origin}/sources/{name}/sparql"))
    for function in session.store.engine.functions:
        iri, kind = ox.NamedNode(function.iri), "Aggregate" if function.kind == "aggregate" else "Function"
        yield ox.Triple(_SERVICE, _sd(f"extension{kind}"), iri)
        yield ox.Triple(iri, _A, _sd(kind))
        yield ox.Triple(iri, ox.NamedNode(RDFS + "label"), ox.Literal(function.signature))
        yield ox.Triple(iri, ox.NamedNode(RDFS + "comment"), ox.Literal(function.doc))
    for number, name in enumerate(session.store.graph_store.view().graph_names()):
        graph = ox.BlankNode(f"graph{number}")
        yield ox.Triple(_DATASET, _sd("namedGraph"), graph)
        yield ox.Triple(graph, _A, _sd("NamedGraph"))
        yield ox.Triple(graph, _sd("name"), ox.NamedNode(name))
