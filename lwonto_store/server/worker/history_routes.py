"""The routes that tell of the stored graphs and their revisions, and that tag and restore one.

A graph in `/graphs` has the count `skipped` if reading left out parts of its file.
"""

from __future__ import annotations

from typing import cast

from lwonto_store.answer import Answer
from lwonto_store.errors import InputError, UnknownGraphError
from lwonto_store.server.messages import JSON, Fields, Request, Response, json_response
from lwonto_store.server.worker import documents, negotiation
from lwonto_store.server.worker.graph_store_protocol import named_graph
from lwonto_store.server.worker.notes import Notes, with_notes
from lwonto_store.server.worker.revisions import check_conditions, written_response
from lwonto_store.server.worker.session import Session
from lwonto_store.server.worker.verb_calls import VerbCalls
from lwonto_store.store.graph_names import DEFAULT
from lwonto_store.store.records import GraphInfo
from lwonto_store.verbs import find_verb

CHANGELOG = (negotiation.Offer("markdown", "text/markdown"), negotiation.Offer("json", JSON))


def graphs(session: Session, request: Request) -> Response:
    """Lists the stored graphs; with `default`, the default graph too; with `dropped`, those that were dropped."""
    view, fields = session.store.graph_store.view(), Fields(request.query)
    rows = view.dropped() if fields.flag("dropped") else view.graphs()
    if "default" in fields:
        rows.append(GraphInfo(view.find(DEFAULT), ()))
    return json_response([row.to_json() for row in rows])


def log(session: Session, request: Request) -> Response:
    """Lists the revisions of a graph."""
    return json_response([row.to_json() for row in session.store.log(named_graph(Fields(request.query)))])


def changelog(session: Session, request: Request) -> Response:
    """The verb `changelog`, with its parameters in the URL."""
    fields = request.fields("graph", "since", "map", "term_namespaces", "names", "reasoner", "format")
    offer = negotiation.choose(CHANGELOG, request.headers.get("accept"), fields.one("format"))
    given: dict[str, object] = {key: fields.one(key) for key in ("since", "map", "names", "reasoner")}
    given |= {"graph": _required(fields, "graph"), "term_namespaces": fields.get("term_namespaces")}
    notes = cast(Answer, VerbCalls(session, {}).run(find_verb("changelog"), given, ()).result)
    return Response(200, notes.render(offer.format).encode(), offer.media_type)


def prefixes(session: Session, request: Request) -> Response:
    """The store's prefixes."""
    return json_response(dict(session.store.graph_store.view().prefixes))


def imported(session: Session, request: Request) -> Response:
    """The stored ontology that has an ontology IRI or version IRI."""
    fields = request.fields("iri", "format")
    iri = _required(fields, "iri")
    if (document := session.store.find_import(iri)) is None:
        raise UnknownGraphError(f"no stored ontology has the ontology IRI or version IRI <{iri}>")
    warnings: list[str] = []
    offer = negotiation.choose((*negotiation.RDF, documents.WHOLE), request.headers.get("accept"), fields.one("format"))
    body = documents.written(document, offer, warnings)
    return with_notes(Response(200, body, offer.media_type), Notes(warnings), request)


def tag(session: Session, request: Request) -> Response:
    """Puts a tag on a revision."""
    fields = request.fields("graph", "revision", "tag", "move")
    name, tag, move = _revision(fields), _required(fields, "tag"), fields.flag("move")
    with session.committing(request):
        return json_response(session.store.tag(name, tag, move=move).to_json())


def untag(session: Session, request: Request) -> Response:
    """Removes a tag."""
    fields = request.fields("graph", "tag")
    name, tag = _required(fields, "graph"), _required(fields, "tag")
    with session.committing(request):
        return json_response(session.store.untag(name, tag).to_json())


def restore(session: Session, request: Request) -> Response:
    """Makes an earlier revision's triples the present ones."""
    fields = request.fields("graph", "revision", "tag", "message")
    name, tag, message = _revision(fields), fields.one("tag"), fields.one("message")
    with session.committing(request):
        if not request.headers.keys().isdisjoint(("if-match", "if-none-match")):
            check_conditions(session, request, f"<{session.store.graph_store.view().find(name).graph}>")
        return written_response(session.store.restore(name, tag=tag, message=message))


def prune(session: Session, request: Request) -> Response:
    """Erases old revisions of a graph, or all of it."""
    fields = request.fields("graph", "keep", "all")
    name, keep, everything = _required(fields, "graph"), fields.one("keep"), fields.flag("all")
    if keep is not None and not (keep.isascii() and keep.isdecimal() and len(keep) < 19):
        raise InputError(f"the parameter keep is a number of revisions, not {keep!r}")
    with session.committing(request):
        return json_response(
            session.store.prune(name, keep=None if keep is None else int(keep), all=everything).to_json()
        )


def _revision(fields: Fields) -> str:
    name, pick = _required(fields, "graph"), fields.one("revision")
    return name if pick is None else f"{name}@{pick}"


def _required(fields: Fields, name: str) -> str:
    if (value := fields.one(name)) is None:
        raise InputError(f"the parameter {name} is missing from the URL")
    return value
