"""The verbs for those who use an ontology, when it has a new release."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from lwonto_store.errors import InputError
from lwonto_store.verbs.options import IGNORE_MISSING, MAP, NAMING, REASONER, REPLACED_BY, TIMEOUT
from lwonto_store.verbs.verb import REPORT, Parameter, Signature, Verb

if TYPE_CHECKING:
    from lwonto_store.answer import Answer
    from lwonto_store.ontology import Ontology
    from lwonto_store.publishing.impact.inputs import Given

_KINDS = "a query or update, data, shapes, an alignment, a term file or an ontology; as a file, a folder or a graph"
_COMMON = (
    Parameter("endpoint", "text", "the URL of a SPARQL endpoint whose data is a use", local=True),
    Parameter("graph", "text", "the graph at the endpoint; by default its default graph"),
    MAP._replace(help="successors that you decide: two columns, SSSOM or a stored graph"),
    IGNORE_MISSING._replace(help="leave out, with a warning, the rows of the map that the old release lacks"),
    REPLACED_BY,
)


def _at_endpoint(endpoint: str | None, graph: str | None, timeout: float | None) -> list[Given]:
    from lwonto_store.integration.data.source import DEFAULT_TIMEOUT, Data
    from lwonto_store.publishing.impact.inputs import Given

    if endpoint is None:
        if graph is not None:
            raise InputError("--graph names a graph at an endpoint; add --endpoint URL")
        return []
    data = Data.endpoint(endpoint, graph, timeout or DEFAULT_TIMEOUT)
    return [Given("the endpoint", lambda: data, graph=graph)]


def _impact(
    old: Ontology,
    new: Ontology,
    uses: Sequence[Given] = (),
    endpoint: str | None = None,
    graph: str | None = None,
    **options: Any,
) -> Answer:
    from lwonto_store.publishing.impact.impact import impact

    return impact(old, new, [*uses, *_at_endpoint(endpoint, graph, options.get("timeout"))], **options)


def _migrate(
    old: Ontology,
    new: Ontology,
    use: Sequence[Given] = (),
    endpoint: str | None = None,
    graph: str | None = None,
    **options: Any,
) -> Answer:
    from lwonto_store.publishing.impact.migration import migrate

    if graph and not use and not endpoint:
        migration = migrate(None, old, new, **options)
        migration.graph = graph
        return migration
    return migrate([*use, *_at_endpoint(endpoint, graph, None)], old, new, **options)


UPGRADING = (
    Verb(
        "impact",
        "what a new release breaks for each query, data file or other use of the old one",
        _impact,
        ("old", "new"),
        parameters=(
            Parameter("uses", "uses", f"{_KINDS}. By default the store's other graphs", or_the_store=True),
            *_COMMON,
            REASONER._replace(default="lightweight"),
            TIMEOUT,
        ),
        formats=(*REPORT, "markdown", "turtle"),
        sparql=(Signature("impact", ("operands", "uses"), by_hand=True),),
    ).taking(NAMING),
    Verb(
        "migrate",
        "a query, some data or another use, with the successors of the terms that a release retires",
        _migrate,
        ("--from", "--to"),
        parameters=(Parameter("use", "uses", _KINDS, "USE"), *_COMMON),
        formats=(*REPORT, "update", "turtle", "ntriples", "rdfxml", "jsonld"),
        sparql=(Signature("migrate", ("use", "operands"), by_hand=True),),
    ),
)
