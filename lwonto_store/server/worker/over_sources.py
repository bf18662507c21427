"""A query of the SPARQL protocol over several sources: a federation that is served, or one that the request lists."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import nullcontext
from typing import TYPE_CHECKING

from lwonto_store.errors import InputError, RemoteError
from lwonto_store.integration.data.connection import finishing_within
from lwonto_store.integration.federation.federation import Options
from lwonto_store.queries import algebra as al
from lwonto_store.queries.parser import parse
from lwonto_store.queries.scope import in_scope
from lwonto_store.server.messages import Fields, Request
from lwonto_store.server.worker.federations import reaching
from lwonto_store.server.worker.session import Session

if TYPE_CHECKING:
    from lwonto_store.integration.answering.answering import Answering
    from lwonto_store.integration.sources import Outcome, Sources

_RDFLIB_DEFAULT = "urn:x-rdflib:default"


def answer(
    session: Session,
    request: Request,
    fields: Fields,
    sources: Sources,
    answering: Answering,
    prefixes: Mapping[str, str],
    warnings: list[str],
) -> Outcome:
    """The results of the request's query. Its warnings are added to `warnings`."""
    query = parse(fields.one("query") or "", prefixes, request.endpoint, session.settings.limits.nesting)
    if request.federation is not None:
        query = _on_one_graph(query, request, fields, warnings)
    elif any(fields.get("default-graph-uri", ())) or any(fields.get("named-graph-uri", ())):
        raise InputError("sources= takes the place of default-graph-uri and named-graph-uri; list the graph as data")
    options = Options(fields.flag("partial"), fields.flag("provenance"))
    hosts = nullcontext() if request.federation is None else reaching(sources)
    try:
        # A source that hangs must time out before the request does, so that it can be named or left out.
        with hosts, finishing_within(session.settings.task_timeout or None):
            outcome = sources.run(query, answering, options)
    except RemoteError as error:
        raise RemoteError(_for_clients(str(error), sources)) from None
    warnings += (_for_clients(each, sources) for each in outcome.warnings)
    return outcome


def _on_one_graph(query: al.Query, request: Request, fields: Fields, warnings: list[str]) -> al.Query:
    """A client knows nothing of sources. To it they are a dataset that has a default graph and no named one.

    rdflib names a graph in most requests: by the identifier that its user gave it, or else by its own.
    """
    chosen = [*fields.get("default-graph-uri", ()), *(each.value for each in query.default_graphs)]
    others = [each for each in chosen if each not in ("", _RDFLIB_DEFAULT, request.endpoint)]
    others += [*filter(None, fields.get("named-graph-uri", ())), *(each.value for each in query.named_graphs)]
    if others:
        raise InputError(
            f"this federation has no graph <{others[0][:200]}>, but only a default graph; "
            "name no graph, or name that one by the URL of this endpoint"
        )

    def emptied(pattern: al.Pattern) -> al.Pattern:
        if isinstance(pattern, al.Graph):
            return al.Values(tuple(sorted(in_scope(pattern), key=str)), ())
        return al.with_patterns(pattern, emptied)

    if any(isinstance(each, al.Graph) for each in al.within(query)):
        warnings.append("a federation has no named graphs, so GRAPH matches nothing")
    return al.with_patterns(query.replace(default_graphs=()), emptied)


def _for_clients(message: str, sources: Sources) -> str:
    """A message without the parameters of the endpoints' URLs, in which some servers take a key."""
    for url in sorted((each.endpoint for each in sources.sources if each.endpoint), key=len, reverse=True):
        message = message.replace(url, url.partition("?")[0])
    return message
