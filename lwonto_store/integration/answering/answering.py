"""`Answering`: the answers to a SPARQL query that follow from data under an ontology."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from functools import partial
from typing import TYPE_CHECKING, Any

from lwonto_store.bounded_cache import Cache
from lwonto_store.errors import InputError
from lwonto_store.integration.answering.answers import Answers, Rewriting
from lwonto_store.integration.data.source import Data
from lwonto_store.integration.term_warnings import TermWarnings
from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import STANDARD_PREFIXES
from lwonto_store.operations.reasoner import Reasoner
from lwonto_store.queries.algebra import Query, named
from lwonto_store.queries.arranging import arranged
from lwonto_store.queries.parser import parse
from lwonto_store.queries.printer import printed
from lwonto_store.reasoning.answering.answerer import Answerer, Outcome
from lwonto_store.reasoning.answering.datasets import Dataset, Graphs, OneGraph
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.choice import incomplete

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.sparql.ontology_store import OntologyStore


class Answering:
    """Answers queries under an ontology. Keep it for the next query, since it prepares the ontology.

    `reasoner` is the layer whose hierarchy of classes is used too, and `timeout` the seconds that it may take.
    Set `has_facts` if the data already holds the ontology's own facts about individuals. With `same_as`, names that
    owl:sameAs, a key or a functional property makes equal are one individual. With `require_complete`, a query whose
    answers may be missing raises `IncompleteError`.
    """

    def __init__(
        self,
        ontology: Ontology,
        reasoner: str | None = None,
        *,
        timeout: float | None = None,
        has_facts: bool = False,
        require_complete: bool = False,
        same_as: bool = False,
    ) -> None:
        self.ontology, self._require_complete = ontology, require_complete
        self.warnings_for = TermWarnings(ontology).of_query
        """Gives the warnings for a parsed query's terms that are obsolete, or that the own namespace lacks."""
        stronger = Reasoner(ontology, reasoner, timeout=timeout)
        self.layer = stronger.layer
        classify = None if self.layer == "lightweight" else stronger.classify
        self._new_answerer = partial(Answerer, ontology, classify, has_facts=has_facts)
        self.answerer = self._new_answerer(same_as="all" if same_as else "none")

    def with_same_as(self) -> Answering:
        """The same, but following owl:sameAs."""
        return self._with_same_as if self.answerer.same_as == "none" else self

    @cached_property
    def _with_same_as(self) -> Answering:
        other = copy(self)
        other.answerer = self._new_answerer(same_as="all")
        return other

    def dataset(self, data: Data, query: Query) -> Dataset:
        """One graph as the data of a query. An endpoint's owl:sameAs is followed as that of a source is."""
        if data.revision is not None or self.answerer.same_as == "none":
            return OneGraph(data)
        from lwonto_store.integration.federation.federation import Federation, Members, Options
        from lwonto_store.integration.federation.sources_file import Source

        return Federation(Members([Source("endpoint", data)]), self.answerer, query, Options())

    def rewrite(
        self,
        query: str,
        *,
        prefixes: Mapping[str, str] | None = None,
        base: str | None = None,
        graph: str | None = None,
        new_writer: object = None,
    ) -> Rewriting:
        """The query as plain SPARQL 1.1, which gives on the data what the query would give on all that follows.

        The query may use the ontology's prefixes and `prefixes`; the rewriting declares those that it needs. With
        `graph`, it reads that graph as its default graph. `new_writer` has no effect.
        """
        known = {**STANDARD_PREFIXES, **self.ontology.prefixes, **(prefixes or {})}
        plan = self.answerer.rewrite(tree := on_graph(parse(query, known, base), graph))
        return Rewriting(printed(arranged(plan.query), known), self.checked(plan.standing), self.warnings_for(tree))

    def query(self, query: str, data: Any, *, prefixes: Mapping[str, str] | None = None) -> Answers:
        """The answers that follow from `data`: an `OntologyStore`, a `Data`, or whatever `Data.read` takes."""
        from lwonto_store.sparql.ontology_store import OntologyStore

        def parsed(of_data: Mapping[str, str]) -> Query:
            return parse(query, {**STANDARD_PREFIXES, **of_data, **self.ontology.prefixes, **(prefixes or {})})

        if isinstance(data, OntologyStore):
            warnings = self.warnings_for(tree := parsed(data.graph_store.view().prefixes))
            graphs = graphs_of(data, warn=warnings.append)
            return Answers(*self.run(tree, graphs)[:2], dict.fromkeys(warnings))
        data = Data.read(data)
        return Answers(
            *self.run(tree := parsed(data.prefixes), self.dataset(data, tree))[:2],
            [*self.warnings_for(tree), *data.warnings],
        )

    def run(self, query: Query, data: Dataset) -> Outcome:
        """As `query`, for a parsed query and with the results unread."""
        outcome = self.answerer.answer(query, data)
        try:
            self.checked(outcome.standing)
            return outcome
        finally:
            del outcome  # Its results must be dropped by this thread, and not with a traceback.

    def checked(self, standing: Standing) -> Standing:
        """The standing of an answer, unless that had to be complete and is not."""
        if self._require_complete and not standing.complete:
            raise incomplete(standing.gaps)
        return standing


def on_graph(query: Query, graph: str | None) -> Query:
    """The query with this graph, if any, as its default graph."""
    if graph is None:
        return query
    if query.default_graphs or query.named_graphs:
        raise InputError("the query has FROM, and the data is named too; leave out one of them")
    return query.replace(default_graphs=(named(graph),))


def graphs_of(store: OntologyStore, **options: Any) -> Graphs:
    """The graphs of a store, which is asked with these options of `OntologyStore.query`."""
    from lwonto_store.store.graph_names import expand

    default, named = (list(map(expand, options.get(key) or ())) for key in ("default_graphs", "named_graphs"))
    view = store.graph_store.view
    return Graphs(
        partial(store.query, **options), lambda: view().hashes(), view().skipped(), (default, named), name=id(store)
    )


_prepared: Cache[Answering] = Cache(8, 8)


def prepared(key: str, ontology: Ontology, reasoner: str | None, **options: Any) -> Answering:
    """An `Answering` with these options that is kept between requests. The key must change when the ontology does."""
    new = Answering(ontology, reasoner, **options)
    whole_key = key, new.layer, frozenset(options.items())
    if (known := _prepared.get(whole_key)) is not None:
        return known
    _prepared.put(whole_key, new, 1)
    return new
