"""`Sources`: one query, under one ontology, over several sources."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial as applied
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import pyoxigraph as ox

from lwonto_store.errors import InputError, LimitError, RemoteError
from lwonto_store.files.decoding import name_of, read_text
from lwonto_store.integration.answering.answering import Answering, Rewriting, parse
from lwonto_store.integration.answering.answers import Answers
from lwonto_store.integration.data.source import DEFAULT_TIMEOUT, Data
from lwonto_store.integration.federation.fetching import Fetched, FetchingWriter
from lwonto_store.integration.federation.planner import ServiceWriter
from lwonto_store.integration.federation.provenance import with_provenance
from lwonto_store.integration.federation.sources_file import Environment, Source, read_sources
from lwonto_store.integration.federation.views import View
from lwonto_store.integration.mapping.mapping_lines import split
from lwonto_store.namespaces import OWL, STANDARD_PREFIXES
from lwonto_store.ntriples.document import skipped_in
from lwonto_store.progress import step
from lwonto_store.queries.tokens import flatten
from lwonto_store.reasoning.answers import Standing
from lwonto_store.sparql.guard import has_hidden_service

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.sparql.ontology_store import OntologyStore

_Writer = TypeVar("_Writer", bound=ServiceWriter)
_REFUSED = {
    "FROM": "FROM has no meaning over sources; give a source its graph in the sources file",
    "GRAPH": "GRAPH has no meaning over sources; give a source its graph in the sources file",
    "SERVICE": "a query over sources cannot have a SERVICE of its own; list that endpoint in the sources file",
    "DESCRIBE": "DESCRIBE cannot be answered over sources; ask with CONSTRUCT",
    **dict.fromkeys(("<<", "<<(", "{|", "~"), "a query over sources cannot have the triple terms of RDF 1.2"),
}


class Outcome(NamedTuple):
    """The results of a query as pyoxigraph gives them, with how complete they are."""

    results: Any
    standing: Standing
    warnings: list[str]


class Sources:
    """Several sources, which a query in the vocabulary of one ontology reads as if they were one graph."""

    def __init__(self, sources: Iterable[Source]) -> None:
        self.sources = tuple(sources)
        self._own_ontologies = {each.name: Answering(each.ontology) for each in self.sources if each.ontology}

    @classmethod
    def read(
        cls,
        source: str | os.PathLike[str] | bytes,
        store: OntologyStore | Callable[[str], Data] | None = None,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        allow_hosts: Collection[str] | None = None,
    ) -> Sources:
        """The sources that a TOML file lists. If its content is given in place of its path, it can name no file.

        A name that is no file is a graph of `store`. The `timeout` is in seconds, for each request to an endpoint that
        has none of its own. With `allow_hosts`, an endpoint on another host is refused.
        """
        stored = store if store is None or callable(store) else applied(Data.stored, store)
        folder, name = (None, "the sources") if isinstance(source, bytes) else (Path(source).parent, name_of(source))
        return cls(read_sources(read_text(source), name, Environment(folder, stored, allow_hosts, timeout)))

    def rewrite(
        self, query: str, ontology: Ontology | Answering, *, prefixes: Mapping[str, str] | None = None
    ) -> Rewriting:
        """The query as plain SPARQL 1.1, with a SERVICE for each endpoint and a GRAPH for each other source."""
        answering = ontology if isinstance(ontology, Answering) else Answering(ontology)
        views, warnings = self._views(query, answering, prefixes), []
        for view in views:
            try:
                view.take_inventory()
            except RemoteError as error:
                warnings.append(
                    f"the source {view.name} did not say which terms it has, so it is asked for all: {error}"
                )
        text, standing, writer = self._written(query, answering, prefixes, views, ServiceWriter)
        for view in writer.asked.values():
            if not view.source.endpoint:
                warnings.append(f"the source {view.name} has no endpoint; load it as the graph <{view.source.graph}>")
        rewriting = Rewriting(text, standing)
        rewriting.warnings = (*(warning for view in views for warning in view.warnings), *warnings)
        return rewriting

    def query(
        self,
        query: str,
        ontology: Ontology | Answering,
        *,
        prefixes: Mapping[str, str] | None = None,
        partial: bool = False,
        provenance: bool = False,
    ) -> Answers:
        """The answers that follow from all the sources together.

        A source that fails raises a `RemoteError`; with `partial` it is left out, with a warning. With `provenance`,
        a SELECT gets the column `sources`, which names those that gave each row.
        """
        return Answers(*self.run(query, ontology, prefixes=prefixes, partial=partial, provenance=provenance))

    def run(
        self,
        query: str,
        ontology: Ontology | Answering,
        *,
        prefixes: Mapping[str, str] | None = None,
        partial: bool = False,
        provenance: bool = False,
    ) -> Outcome:
        """As `query`, with the results unread. The thread that asks must read and drop them."""
        answering = ontology if isinstance(ontology, Answering) else Answering(ontology)
        views, failures = self._views(query, answering, prefixes, is_select=provenance), dict[str, str]()

        def attempt(view: View, ask: Callable[[], None]) -> None:
            try:
                with step(f"Asking {view.name}"):
                    ask()
            except (RemoteError, LimitError) as error:
                if not partial:
                    raise RemoteError(f"the source {view.name} failed: {error}") from None
                failures[view.name] = f"the source {view.name} failed, and is left out: {error}"

        for view in views:
            attempt(view, view.take_inventory)
        working = [view for view in views if view.name not in failures]
        text, standing, writer = self._written(query, answering, prefixes, working, FetchingWriter)
        if has_hidden_service(text, (), {}, None, ()):
            raise InputError(_REFUSED["SERVICE"])
        fetched = Fetched(writer.sub_queries)
        for view in working:
            attempt(view, applied(fetched.fetch, view.source))
        standing = standing._replace(gaps=(*standing.gaps, *(f"the source {name} is left out" for name in failures)))
        warnings = [warning for view in views for warning in (*view.warnings, *view.source.data.warnings)]
        results = with_provenance(fetched, text) if provenance else fetched.query(text)
        return Outcome(results, standing, [*warnings, *failures.values()])

    def _views(
        self, query: str, answering: Answering, prefixes: Mapping[str, str] | None, is_select: bool = False
    ) -> list[View]:
        """The view of each source. The query is checked first, so that no source is asked in vain."""
        prologue, tokens = parse(query, self.prefixes(answering.ontology, prefixes))
        for token in flatten(tokens):
            if token.kind in _REFUSED:
                raise prologue.error(token, _REFUSED[token.kind])
        if is_select and tokens[0].kind != "SELECT":
            raise InputError("provenance is a column, so it needs a SELECT")
        return [View(source, answering.ontology) for source in self.sources]

    def prefixes(self, ontology: Ontology, given: Mapping[str, str] | None = None) -> dict[str, str]:
        """The prefixes that a query may use without declaring them."""
        of_sources: dict[str, str] = {}
        for source in self.sources:
            of_sources.update(source.data.prefixes)
            of_sources.update(source.map.prefixes if source.map else ())
            of_sources.update(split(source.mapping.text)[0] if source.mapping else ())
        return {**STANDARD_PREFIXES, **of_sources, **ontology.prefixes, **(given or {})}

    def _written(
        self,
        query: str,
        answering: Answering,
        prefixes: Mapping[str, str] | None,
        views: list[View],
        kind: type[_Writer],
    ) -> tuple[str, Standing, _Writer]:
        writers: list[_Writer] = []

        def new_writer(known: Mapping[str, str], fresh: Callable[[str], ox.Variable]) -> _Writer:
            writers.append(kind(known, fresh, views, self._own_ontologies))
            return writers[-1]

        known = self.prefixes(answering.ontology, prefixes)
        rewriting = answering.rewrite(query, prefixes=known, new_writer=new_writer)
        gaps = [*rewriting.standing.gaps, *writers[-1].gaps]
        for view in views:
            if view.is_known_to_have(OWL + "sameAs"):
                gaps.append(f"the source {view.name} has owl:sameAs, which is not followed")
            gaps += skipped_in(f"the source {view.name}", view.source.data.skipped)
        return rewriting.text, rewriting.standing._replace(gaps=tuple(dict.fromkeys(gaps))), writers[-1]
