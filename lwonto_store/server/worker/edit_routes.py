"""/edits: a stored graph with a list of changes. Nothing is kept for a client: each request brings all its changes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from lwonto_store.errors import InputError
from lwonto_store.model.edits import sheet
from lwonto_store.model.edits.changes import ACTIONS, EntityChange, changes_of
from lwonto_store.model.edits.edited_ontology import draft_of
from lwonto_store.ontology import Ontology
from lwonto_store.server.messages import Request, Response, json_response
from lwonto_store.server.workbench.browsing import MAX_ROWS, ROWS
from lwonto_store.server.worker import documents, json_checks, negotiation
from lwonto_store.server.worker.notes import Notes, with_notes
from lwonto_store.server.worker.revisions import check_conditions, written_response
from lwonto_store.server.worker.session import Session
from lwonto_store.store.graph_names import check_target
from lwonto_store.store.view import View

_TEXT = {"type": "string"}
_NUMBER = {"type": "integer", "minimum": 0}
_CHANGE = {
    "type": "object",
    "required": ["action", "term"],
    "properties": {
        "action": {"enum": ACTIONS},
        "term": _TEXT,
        "field": _TEXT | {"description": "As /edits/sheet names it"},
        "value": {"type": ["string", "boolean", "null"], "description": "For create, the kind"},
        "old": _TEXT | {"description": "The member or the text that the value replaces"},
        "property": _TEXT | {"description": "For set, that of the old text"},
        "language": _TEXT | {"description": "For set, that of the old text"},
    },
}
EDITED = {"graph": _TEXT, "changes": {"type": "array", "items": _CHANGE}}
"""The keys of an edited graph, which may also be an operand."""
BODIES: dict[str, Mapping[str, Any]] = {
    "/edits/sheet": EDITED | {"term": _TEXT},
    "/edits/individuals": EDITED | {"text": _TEXT, "offset": _NUMBER, "limit": _NUMBER | {"maximum": MAX_ROWS}},
    "/edits/export": EDITED | {"format": _TEXT},
    "/edits/save": EDITED | {"message": _TEXT, "tag": _TEXT},
}


def edited(view: View, given: Mapping[str, Any]) -> Ontology:
    """The operand `{"graph": name, "changes": […]}`."""
    json_checks.only_keys(given, EDITED, "an edited graph")
    changes = changes_of(given["changes"])
    return draft_of(view.ontology(json_checks.text("graph", given.get("graph")))).ontology(changes)


def term_sheet(session: Session, request: Request) -> Response:
    """The editable fields of a term, after the changes in the request."""
    given, name, changes = _read(request)
    with draft_of(session.store.get(name)).model(changes) as model:
        return json_response(sheet.sheet(model, json_checks.text("term", given.get("term"))))


def individuals(session: Session, request: Request) -> Response:
    """A page of the individuals, after the changes in the request."""
    given, name, changes = _read(request)
    offset, limit = given.get("offset", 0), given.get("limit", ROWS)
    if type(offset) is not int or type(limit) is not int or offset < 0 or not 0 <= limit <= MAX_ROWS:
        raise InputError(f"offset and limit are whole numbers from 0, and limit is at most {MAX_ROWS:,}")
    with draft_of(session.store.get(name)).model(changes) as model:
        return json_response(sheet.individuals(model, json_checks.optional_text(given, "text") or "", offset, limit))


def export(session: Session, request: Request) -> Response:
    """The graph after the changes in the request, as a file. Nothing is stored."""
    given, name, changes = _read(request)
    offer = negotiation.choose(
        negotiation.RDF, request.headers.get("accept"), json_checks.optional_text(given, "format")
    )
    with draft_of(session.store.get(name)).model(changes) as model:
        document = model.document()
    warnings: list[str] = []
    body = documents.written(document, offer, warnings)
    return with_notes(Response(200, body, offer.media_type), Notes(warnings), request)


def save(session: Session, request: Request) -> Response:
    """Stores the changes in the request as a new revision."""
    given, name, changes = _read(request)
    tag, message = json_checks.optional_text(given, "tag"), json_checks.optional_text(given, "message")
    check_target(name, tag)
    # The conditions come first, so that a stale client learns of the other write, and not that a change fails.
    with session.writing(request):
        check_conditions(session, request, name)
        base = session.store.get(name)
    with draft_of(base).model(changes) as model:
        document = model.document()
    _, revision, hash = base.origin[0]
    with session.committing(request):
        written = session.store.save(document, name, tag=tag, message=message, unversioned=not revision, if_match=hash)
    return written_response(written)


def _read(request: Request) -> tuple[dict[str, Any], str, tuple[EntityChange, ...]]:
    request.fields()
    given, path = json_checks.json_object(request.body), request.path.removesuffix("/")
    json_checks.only_keys(given, BODIES[path], path)
    return given, json_checks.text("graph", given.get("graph")), changes_of(given.get("changes", []))
