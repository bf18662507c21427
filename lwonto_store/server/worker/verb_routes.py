"""/operations: the table of verbs, and a call of any of them."""

from __future__ import annotations

import json
from collections.abc import Mapping
from functools import cache
from hashlib import sha256
from typing import Any

from lwonto_store.answer import Answer
from lwonto_store.errors import InputError
from lwonto_store.ontology import Ontology
from lwonto_store.server.messages import FORM, JSON, HttpError, Request, Response, json_bytes, json_response
from lwonto_store.server.worker import documents, json_checks, negotiation
from lwonto_store.server.worker.notes import Notes, with_notes
from lwonto_store.server.worker.revisions import check_conditions, tags, written_response
from lwonto_store.server.worker.session import Session
from lwonto_store.server.worker.verb_calls import VerbCalls, VerbResult
from lwonto_store.server.worker.verb_descriptions import described, offers
from lwonto_store.store.graph_names import check_target
from lwonto_store.verbs import Verb, all_verbs, find_verb

_OF_THE_REQUEST = ("prefixes", "format", "into", "tag", "message", "unversioned")


def table(session: Session, request: Request) -> Response:
    """Describes every verb. A client that has the table already is not sent it again."""
    body, tag = _table()
    headers = [("ETag", f'"{tag}"'), ("Cache-Control", "no-cache")]
    if tag in (tags(request, "if-none-match") or ()):
        return Response(304, headers=headers)
    return Response(200, body, JSON, headers)


@cache
def _table() -> tuple[bytes, str]:
    body = json.dumps(list(map(described, all_verbs())), separators=(",", ":")).encode()
    return body, sha256(body).hexdigest()[:32]


def row(session: Session, request: Request) -> Response:
    """Describes one verb."""
    return json_response(described(_verb(request)))


def _verb(request: Request) -> Verb:
    try:
        return find_verb(request.path.removeprefix("/operations/").replace("/", "-"))
    except InputError as error:
        raise HttpError(404, str(error)) from None


def call(session: Session, request: Request) -> Response:
    """Runs a verb on the arguments in the request's body."""
    verb = _verb(request)
    if request.media_type not in (JSON, FORM, "text/plain", ""):
        raise HttpError(415, f"the body of an operation is {JSON}")
    given = json_checks.json_object(request.body)
    verb = verb.form(has_map=given.get("map") not in (None, []))
    format = json_checks.optional_text(given, "format") or request.fields("format").one("format")
    into = _target(request, given)
    offer = None if into else negotiation.choose(offers(verb), request.headers.get("accept"), format)
    calls = VerbCalls(session, json_checks.prefixes(given.get("prefixes")))
    outcome = calls.run(verb, given, _OF_THE_REQUEST)
    if isinstance(result := outcome.result, Ontology) and not (offer and offer.format == "text") and result.left_out:
        outcome.reports.append(str(result.left_out))
    if offer:
        response = Response(200, _rendered(outcome, offer, calls.warnings), offer.media_type)
    else:
        response = _store(session, request, verb, outcome, into, calls.warnings)
    answer = bool(outcome.result) if isinstance(outcome.result, Answer) else None
    return with_notes(response, Notes(calls.warnings, outcome.reports, answer), request)


def _target(request: Request, given: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of `OntologyStore.save`, checked before any long work; none if nothing is to be stored."""
    name, tag, message = (json_checks.optional_text(given, key) for key in ("into", "tag", "message"))
    unversioned = json_checks.flag("unversioned", given.get("unversioned") or False)
    if name is None:
        if tag or message or unversioned:
            raise InputError("tag, message and unversioned describe a stored result; add into")
        return {}
    request.require_write()
    check_target(name, tag)
    return {"name": name, "tag": tag, "message": message, "unversioned": unversioned}


def _store(
    session: Session, request: Request, verb: Verb, outcome: VerbResult, into: Mapping[str, Any], warnings: list[str]
) -> Response:
    result = outcome.result
    if not hasattr(result, "document"):
        raise InputError(f"the answer of {verb.name} is not a graph, so it cannot be stored")
    content = result if isinstance(result, Ontology) else result.document()
    with session.committing(request):
        check_conditions(session, request, into["name"])
        written = session.store.save(content, **into)
    warnings += (warning for warning in written.warnings if warning not in warnings)
    return written_response(written, 201, {"warnings": warnings, "reports": outcome.reports})


def _rendered(outcome: VerbResult, offer: negotiation.Offer, warnings: list[str]) -> bytes:
    result = outcome.result
    if isinstance(result, Answer):
        return result.render(offer.format).encode()
    if offer.format == "text":
        return "".join(f"{line}\n" for line in result.constraints).encode()
    if offer.format != "json":
        return documents.written(result.document(), offer, warnings)
    return json_bytes(
        {
            "operation": result.operation,
            "constraints": result.constraints,
            "terms": sorted(result.terms),
            "prefixes": dict(result.names.prefixes),
            "warnings": warnings,
            "report": result.report.to_json(),
            "left_out": result.left_out._asdict(),
        }
    )
