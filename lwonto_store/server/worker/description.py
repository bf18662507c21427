"""The SPARQL service description: what the endpoint speaks, its functions, and its graphs."""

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


def describe(session: Session, request: Request, format: str | None) -> Response:
    """The SPARQL service description."""
    offer = negotiation.choose(negotiation.RDF, request.headers.get("accept"), format)
    document = Document.of(_triples(session, request), {"sd": _SD, "lw": LW, "formats": _FORMATS})
    return Response(200, documents.written(document, offer, []), offer.media_type, [("Vary", "Accept")])


def _triples(session: Session, request: Request) -> Iterator[ox.Triple]:
    def sd(name: str) -> ox.NamedNode:
        return ox.NamedNode(_SD + name)

    service, dataset, a = ox.BlankNode("service"), ox.BlankNode("dataset"), ox.NamedNode(RDF + "type")
    yield ox.Triple(service, a, sd("Service"))
    if endpoint := request.endpoint:
        yield ox.Triple(service, sd("endpoint"), ox.NamedNode(endpoint))
    yield ox.Triple(service, sd("supportedLanguage"), sd("SPARQL11Query"))
    if request.refusal is None or request.refusal.status == 401:
        yield ox.Triple(service, sd("supportedLanguage"), sd("SPARQL11Update"))
    yield ox.Triple(service, sd("feature"), sd("EmptyGraphs"))
    if session.settings.allow_hosts:
        yield ox.Triple(service, sd("feature"), sd("BasicFederatedQuery"))
    for name in (*_RESULTS, *_SYNTAXES):
        yield ox.Triple(service, sd("resultFormat"), ox.NamedNode(_FORMATS + name))
    for function in session.store.engine.functions:
        iri, kind = ox.NamedNode(function.iri), "Aggregate" if function.kind == "aggregate" else "Function"
        yield ox.Triple(service, sd(f"extension{kind}"), iri)
        yield ox.Triple(iri, a, sd(kind))
        yield ox.Triple(iri, ox.NamedNode(RDFS + "label"), ox.Literal(function.signature))
        yield ox.Triple(iri, ox.NamedNode(RDFS + "comment"), ox.Literal(function.doc))
    yield ox.Triple(service, sd("defaultDataset"), dataset)
    yield ox.Triple(dataset, a, sd("Dataset"))
    yield ox.Triple(dataset, sd("defaultGraph"), ox.BlankNode("default"))
    yield ox.Triple(ox.BlankNode("default"), a, sd("Graph"))
    for number, name in enumerate(session.store.graph_store.view().graph_names()):
        graph = ox.BlankNode(f"graph{number}")
        yield ox.Triple(dataset, sd("namedGraph"), graph)
        yield ox.Triple(graph, a, sd("NamedGraph"))
        yield ox.Triple(graph, sd("name"), ox.NamedNode(name))
