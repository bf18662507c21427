"""/sparql, and /sources/NAME/sparql for a federation: queries and updates by the SPARQL 1.1 Protocol.

A relative IRI is resolved against the endpoint's own URL, as the `Host` and `X-Forwarded-Proto` headers give it, unless
the text has a `BASE`. A `format` that does not fit the result is ignored. XML cannot hold most control characters, so
rows with one get 406 in XML.
"""

from __future__ import annotations

import io
import re
from typing import TYPE_CHECKING, Any

import pyoxigraph as ox

from lwonto_store.errors import InputError, StoreError
from lwonto_store.namespaces import LW, STANDARD_PREFIXES
from lwonto_store.ntriples.document import Document
from lwonto_store.reasoning.choice import incomplete
from lwonto_store.server.messages import FORM, Fields, HttpError, Request, Response, utf8
from lwonto_store.server.worker import documents, json_checks, negotiation
from lwonto_store.server.worker.description import describe
from lwonto_store.server.worker.federations import Listed
from lwonto_store.server.worker.negotiation import Offer
from lwonto_store.server.worker.notes import Notes, with_notes
from lwonto_store.server.worker.session import Session
from lwonto_store.sparql.guard import check_host
from lwonto_store.sparql.operand import StoredOperand
from lwonto_store.sparql.xml_results import well_formed
from lwonto_store.store.graph_names import expand

if TYPE_CHECKING:
    from lwonto_store.integration.answering.answering import Answering
    from lwonto_store.reasoning.answers import Standing

_DIRECT = {"application/sparql-query": "query", "application/sparql-update": "update"}
_VOLATILE = re.compile(r"(?:now|rand|uuid|bnode)\s*[(#]")
_NEEDS = {"reasoner": "ontology", "same_as": "ontology", "partial": "sources", "provenance": "sources"}
_TABLES = {name: ox.QueryResultsFormat.from_extension(name) for name in ("json", "xml", "csv", "tsv")}


def answer(session: Session, request: Request) -> Response:
    """Runs the query or the update of a SPARQL protocol request."""
    served = None if request.federation is None else session.federations.served(request.federation)
    fields = _fields(request)
    query, update = fields.one("query"), fields.one("update")
    if update is not None and served:
        raise HttpError(403, "a federation is read-only; send the update to one of its sources")
    if update is not None and request.method != "POST":
        raise HttpError(405, "an update must be sent by POST", [("Allow", "POST")])
    if query is not None and update is not None:
        raise InputError("the request has both a query and an update; send one of them")
    if query is not None:
        return _query(session, request, fields, query, served)
    if update is not None:
        return _update(session, request, fields, update)
    if request.method == "POST":
        raise InputError("the form has neither a query nor an update")
    return describe(session, request, fields.one("format"))


def _fields(request: Request) -> Fields:
    """The parameters of the URL and of a form, with the body of a direct POST as one of them."""
    media_type = request.media_type
    if request.method != "POST" or not (media_type or request.body):
        return Fields(request.query)
    if media_type == FORM:
        return Fields(request.query, request.body)
    if media_type not in _DIRECT:
        raise HttpError(415, f"the Content-Type of a POST to a SPARQL endpoint is one of {', '.join([*_DIRECT, FORM])}")
    fields = Fields(request.query)
    fields.setdefault(_DIRECT[media_type], []).append(utf8(request.body))
    return fields


def _options(session: Session, fields: Fields, default: str, named: str, warnings: list[str]) -> dict[str, Any]:
    declared = [text.partition(":") for text in fields.get("prefix", ())]
    return {
        # Some clients send an empty value for a form field that was left blank.
        "default_graphs": list(filter(None, fields.get(default, ()))),
        "named_graphs": list(filter(None, fields.get(named, ()))),
        "prefixes": json_checks.prefixes({name.strip(): iri.strip("<> ") for name, _, iri in declared}),
        "allow_hosts": session.settings.allow_hosts,
        "warn": warnings.append,
    }


def _query(session: Session, request: Request, fields: Fields, text: str, served: Listed | None) -> Response:
    warnings: list[str] = []
    options = _options(session, fields, "default-graph-uri", "named-graph-uri", warnings)
    repeatable = _is_repeatable(session, text)
    headers: list[tuple[str, str]] = []
    listed = _listed(session, fields, served)
    result: Any = None
    if prepared := _prepared(session, fields, listed, options):
        requires_complete = fields.flag("require_complete")
        if listed:
            from lwonto_store.server.worker import over_sources

            result, standing = over_sources.answer(session, request, fields, listed.sources, *prepared, warnings)[:2]
            repeatable = False
        else:
            result, standing = _on_store(session, request, *prepared, text, options)
        if requires_complete and not standing.complete:
            del result
            raise incomplete(standing.gaps)
        headers.append(("Lwonto-Complete", "yes" if standing.complete else "no"))
        warnings += standing.caveat("answers may be missing")
        is_remote_reasoner = ":" in standing.layer  # Its name is a URL.
        repeatable &= not is_remote_reasoner
    if result is None:
        result = session.store.query(text, base=request.endpoint, **options)
    try:
        if isinstance(result, ox.QueryTriples):
            offer = _choose(negotiation.RDF, request, fields)
            triples = _serialized(session, result, ox.RdfFormat.N_TRIPLES)
            prefixes = prepared[1] if prepared and served else session.store.graph_store.view().prefixes
            body = documents.written(Document(triples, prefixes), offer, warnings)
        else:
            offer = _choose(negotiation.BOOLEAN_OR_TABLE, request, fields)
            body = _serialized(session, result, _TABLES[offer.format])
            if offer.format == "xml":
                body = _xml(body)
    finally:
        del result  # It must be dropped by this thread, not with a traceback by whichever collects that.
    response = Response(200, body, offer.media_type, headers, repeatable=repeatable)
    return with_notes(response, Notes(warnings), request)


def _listed(session: Session, fields: Fields, served: Listed | None) -> Listed | None:
    """The sources that are the query's data, if any are."""
    text = fields.one("sources")
    if text and served:
        raise InputError("this endpoint has its own sources; send sources= to /sparql")
    if text or served:
        return served or session.federations.given(text or "")
    for name, needed in _NEEDS.items():
        if fields.one(name) and not fields.one(needed):
            raise InputError(f"{name}= needs {needed}=")
    return None


def _prepared(
    session: Session, fields: Fields, listed: Listed | None, options: dict[str, Any]
) -> tuple[Answering, dict[str, str]] | None:
    """The query's ontology, if it has one, and the prefixes that it may use. A stored one replaces that of sources."""
    view, has_facts = session.store.graph_store.view(), False
    if name := fields.one("ontology"):
        graph, has_facts = StoredOperand(view, name), not listed and options["default_graphs"] == [expand(name)]
        key, ontology, known = graph.iri, graph.ontology, {**view.prefixes, **graph.prefixes}
    elif listed:
        key, ontology, known = listed.key, listed.sources.ontology, {}
    else:
        return None
    from lwonto_store.integration.answering.answering import prepared

    reasoner = fields.one("reasoner") or None
    if reasoner and ":" in reasoner:
        check_host("the reasoner", reasoner, session.settings.allow_hosts)
    timeout, same_as = session.settings.task_timeout or None, fields.flag("same_as")
    answering = prepared(key, ontology, reasoner, timeout=timeout, has_facts=has_facts, same_as=same_as)
    known |= options["prefixes"]
    return answering, listed.sources.prefixes(ontology, known) if listed else known


def _on_store(
    session: Session, request: Request, answering: Answering, known: dict[str, str], text: str, options: dict[str, Any]
) -> tuple[Any, Standing]:
    """The results from this store's own graphs, and how complete they are."""
    from lwonto_store.integration.answering.answering import graphs_of
    from lwonto_store.queries.parser import parse

    query = parse(text, {**STANDARD_PREFIXES, **known}, request.endpoint, session.settings.limits.nesting)
    for warning in answering.warnings_for(query):
        options["warn"](warning)
    return answering.run(query, graphs_of(session.store, **options))[:2]


def _xml(results: bytes) -> bytes:
    try:
        return well_formed(results)
    except InputError as error:
        raise HttpError(406, str(error)) from None


def _is_repeatable(session: Session, text: str) -> bool:
    """Whether the result may be cached. If in doubt it may not: other plugins and hosts may change their answers."""
    lowered = text.lower()
    if "\\u" in lowered or "service" in lowered:
        return False
    if "(" not in text:
        return True
    if session.settings.allow_hosts or _VOLATILE.search(lowered):
        return False
    return all(function.iri.startswith(LW) for function in session.store.engine.functions)


def _choose(offers: negotiation.Offers, request: Request, fields: Fields) -> Offer:
    """`format` is no part of the protocol, and clients send it with other servers in mind. So it is only a hint."""
    for format in fields.get("format", ()):
        try:
            return negotiation.choose(offers, None, format)
        except InputError:
            continue
    return negotiation.choose(offers, request.headers.get("accept"))


class _Bounded(io.BytesIO):
    """Ends an evaluation as soon as its result is too large."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def write(self, content: Any) -> int:
        if self.tell() + len(content) > self._session.settings.max_result_bytes:
            raise self._session.result_too_large()
        return super().write(content)


def _serialized(session: Session, result: Any, format: object) -> bytes:
    output = _Bounded(session)
    try:
        result.serialize(output, format)
    except OSError as error:
        raise StoreError(f"the store cannot be read: {error}") from None
    except RuntimeError as error:
        raise InputError(f"the query cannot be evaluated: {error}") from None
    finally:
        del result
    return output.getvalue()


def _update(session: Session, request: Request, fields: Fields, text: str) -> Response:
    request.require_write()
    if fields.one("sources"):
        raise InputError("sources= is for queries; an update writes to this store only")
    if fields.one("ontology"):
        raise InputError("ontology= is for queries; in an update, read GRAPH ?g with ?g from lw:entailed")
    if "if-match" in request.headers:
        raise InputError("If-Match guards one graph, at /store; an update states its condition in its WHERE")
    warnings: list[str] = []
    options = _options(session, fields, "using-graph-uri", "using-named-graph-uri", warnings)
    with session.writing(request) as before_commit:
        session.store.update(
            text, base=request.endpoint, message=fields.one("message"), before_commit=before_commit, **options
        )
    return with_notes(Response(204), Notes(warnings), request)
