"""`Sources`: one query, under one ontology, over several sources."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial as applied
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.errors import InputError
from lwonto_store.files.decoding import name_of, read_text
from lwonto_store.integration.answering.answering import Answering
from lwonto_store.integration.answering.answers import Answers, Rewriting
from lwonto_store.integration.data.source import DEFAULT_TIMEOUT, Data
from lwonto_store.integration.federation.asking import SourceRequest
from lwonto_store.integration.federation.federation import Federation, Members, Options
from lwonto_store.integration.federation.sources_file import Environment, Source, read_sources
from lwonto_store.integration.mapping.mapping_lines import split
from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import STANDARD_PREFIXES
from lwonto_store.ntriples.document import Document
from lwonto_store.ontology import Ontology
from lwonto_store.progress import step
from lwonto_store.queries.algebra import Query
from lwonto_store.queries.parser import parse
from lwonto_store.queries.printer import printed
from lwonto_store.reasoning.answers import Standing

if TYPE_CHECKING:
    from lwonto_store.sparql.ontology_store import OntologyStore


class Outcome(NamedTuple):
    """The results of a query as pyoxigraph gives them, with how complete they are and how they were fetched."""

    results: Any
    standing: Standing
    warnings: list[str]
    requests: list[SourceRequest]


class Sources:
    """Several sources, which a query in the vocabulary of one ontology reads as if they were one graph.

    `ontology` is that of a query that is given none. With `same_as`, every query follows owl:sameAs. What an endpoint
    says of the terms that it has is believed for `remember` seconds, and not asked again.
    """

    def __init__(
        self, sources: Iterable[Source], *, ontology: Ontology | None = None, same_as: bool = False, remember: float = 0
    ) -> None:
        self.sources, self.same_as = tuple(sources), same_as
        self.ontology = Ontology.from_document(Document(b"")) if ontology is None else ontology
        self._members = Members(self.sources, remember)

    @classmethod
    def read(
        cls,
        source: str | os.PathLike[str] | bytes,
        store: OntologyStore | Callable[[str], Data] | None = None,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        allow_hosts: Collection[str] | None = None,
        remember: float = 0,
    ) -> Sources:
        """The sources that a TOML file lists. Content in place of a path can name no file, and no environment variable.

        A name that is no file is a graph of `store`. The `timeout` is in seconds, for each request to an endpoint that
        has none of its own. With `allow_hosts`, an endpoint on another host is refused.
        """
        stored = store if store is None or callable(store) else applied(Data.stored, store)
        folder, name = (None, "the sources") if isinstance(source, bytes) else (Path(source).parent, name_of(source))
        listed, ontology, same_as = read_sources(
            read_text(source), name, Environment(folder, stored, allow_hosts, timeout)
        )
        return cls(listed, ontology=ontology, same_as=same_as, remember=remember)

    def rewrite(
        self, query: str, ontology: Ontology | Answering | None = None, *, prefixes: Mapping[str, str] | None = None
    ) -> Rewriting:
        """The query as plain SPARQL 1.1, with a SERVICE for each endpoint and a GRAPH for each other source."""
        answering = self._answering(ontology, False)
        known = self.prefixes(answering.ontology, prefixes)
        federation = Federation(self._members, answering.answerer, parsed := parse(query, known), Options())
        unfolded, standing = answering.answerer.rewrite(parsed)
        written, gaps = federation.with_services(unfolded)
        gaps = list(map(answering.ontology.names.shortened, gaps))
        standing = answering.checked(standing._replace(gaps=tuple(dict.fromkeys([*standing.gaps, *gaps]))))
        return Rewriting(printed(written, known), standing, [*answering.warnings_for(parsed), *federation.warnings])

    def query(
        self,
        query: str,
        ontology: Ontology | Answering | None = None,
        *,
        prefixes: Mapping[str, str] | None = None,
        partial: bool = False,
        provenance: bool = False,
        same_as: bool = False,
    ) -> Answers:
        """The answers that follow from all the sources together. Their `requests` tell what each source was asked.

        A source that fails raises a `RemoteError`; with `partial` it is left out, with a warning. With `provenance`,
        a SELECT gets the column `sources`, which names those that gave each row. With `same_as`, names that
        owl:sameAs links in any source are one individual.
        """
        answering = self._answering(ontology, same_as)
        parsed = parse(query, self.prefixes(answering.ontology, prefixes))
        return Answers(*self.run(parsed, answering, Options(partial, provenance)))

    def run(self, query: Query, ontology: Answering | None, options: Options) -> Outcome:
        """As `query`, for a parsed query and with the results unread. The thread that asks must read and drop them."""
        if options.provenance and query.form != "SELECT":
            raise InputError("provenance is a column, so it needs a SELECT")
        answering = self._answering(ontology, False)
        federation = Federation(self._members, answering.answerer, query, options)
        with step("Asking the sources"):
            return Outcome(
                *answering.run(query, federation)[:2],
                [*answering.warnings_for(query), *federation.warnings],
                federation.requests,
            )

    def prefixes(self, ontology: Ontology | None = None, given: Mapping[str, str] | None = None) -> dict[str, str]:
        """The prefixes that a query may use without declaring them."""
        of_sources: dict[str, str] = {}
        for source in self.sources:
            of_sources.update(source.data.prefixes)
            of_sources.update(source.map.prefixes if source.map else ())
            of_sources.update(split(source.mapping.text)[0] if source.mapping else ())
        own = self.ontology if ontology is None else ontology
        return {**STANDARD_PREFIXES, **of_sources, **own.prefixes, **(given or {})}

    @cached_property
    def _own(self) -> Answering:
        return Answering(self.ontology)

    def _answering(self, ontology: Ontology | Answering | None, same_as: bool) -> Answering:
        given = self._own if ontology is None else ontology if isinstance(ontology, Answering) else Answering(ontology)
        return given.with_same_as() if same_as or self.same_as else given
