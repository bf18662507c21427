"""/store: whole graphs by the SPARQL 1.1 Graph Store Protocol."""

from __future__ import annotations

import uuid

from lwonto_store.errors import InputError
from lwonto_store.files.imports import with_imports
from lwonto_store.server.messages import Fields, Request, Response
from lwonto_store.server.worker import documents, negotiation
from lwonto_store.server.worker.notes import Notes, with_notes
from lwonto_store.server.worker.revisions import check_conditions, entity_tag, tags, written_response
from lwonto_store.server.worker.session import Session, read_options
from lwonto_store.store.graph_names import DEFAULT, check_target, short

_OFFERS = (*negotiation.RDF, documents.WHOLE)
READING = ("format", "base", "lenient", "encoding", "input_graph", "merge_graphs", "imports")
"""The parameters of a write that say how its body is read."""


def get(session: Session, request: Request) -> Response:
    """A graph, or one of its revisions, in the syntax that the client accepts."""
    fields = request.fields("graph", "default", "revision", "format")
    view = session.store.graph_store.view()
    name, pick = named_graph(fields), fields.one("revision")
    found = view.find(name, pick)
    offer = negotiation.choose(_OFFERS, request.headers.get("accept"), fields.one("format"))
    tag = entity_tag(found, offer.media_type, request)
    headers = [("ETag", f'"{tag}"'), ("Cache-Control", "no-cache")]
    current = {"*", tag, found.hash}  # A bare hash stands for the revision in every syntax.
    if current.isdisjoint(tags(request, "if-match") or {"*"}):
        return Response(412, f"{short(found.graph)} has the hash {found.hash}\n".encode(), "text/plain", headers)
    if not current.isdisjoint(tags(request, "if-none-match") or ()):
        return Response(304, headers=[*headers, ("Vary", "Accept, Prefer")])
    warnings: list[str] = []
    body = documents.written(view.document(name, pick), offer, warnings)
    return with_notes(Response(200, body, offer.media_type, headers), Notes(warnings), request)


def write(session: Session, request: Request) -> Response:
    """PUT replaces a graph. POST adds to it, and with no graph named makes a new one."""
    fields = request.fields("graph", "default", "tag", "message", "unversioned", *READING)
    replaces, tag = request.method == "PUT", fields.one("tag")
    unnamed = not replaces and fields.keys().isdisjoint(("graph", "default"))
    name = uuid.uuid4().urn if unnamed else named_graph(fields)
    graph = check_target(name, tag)
    base = fields.one("base") or (graph if graph.startswith(("http://", "https://")) else None)
    options = read_options(session.settings)._replace(
        format=fields.one("format"),
        base=base,
        lenient=fields.flag("lenient"),
        encoding=fields.one("encoding"),
        graph=fields.one("input_graph"),
        merge_graphs=fields.flag("merge_graphs"),
    )
    document = documents.uploaded(request, options)
    if fields.flag("imports"):
        document = with_imports(document, None, options._replace(find_import=session.store.find_import))
    store, unversioned, message = session.store, fields.flag("unversioned"), fields.one("message")
    with session.committing(request):
        check_conditions(session, request, name)
        save = store.save if replaces else store.add
        written = save(document, name, tag=tag, message=message, unversioned=unversioned)
        # Only a replacement has read the graph as OWL already; an addition of one triple must stay cheap.
        report = store.get(f"<{graph}>").report_line() if replaces and written.revision else None
    response = written_response(written, more={"report": report} if report else None)
    return with_notes(response, Notes(written.warnings, [f"{short(graph)}: {report}"] if report else []), request)


def delete(session: Session, request: Request) -> Response:
    """Drops a graph."""
    name = named_graph(request.fields("graph", "default"))
    with session.committing(request):
        check_conditions(session, request, name)
        session.store.drop(name)
    return Response(204)


def named_graph(fields: Fields) -> str:
    """The graph that `?graph=` or `?default` names."""
    name = fields.one("graph")
    if (name is None) != ("default" in fields) or name == "":
        raise InputError("name one graph: either with ?graph=IRI or with ?default")
    return DEFAULT if name is None else name
