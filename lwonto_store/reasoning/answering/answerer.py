"""The one place that answers a query under an ontology, and that decides whether the answer is complete.

    text → parse → rewritten (or the facts are derived) → arranged → printed for the engine → run

A rewriting comes first, since it copies nothing. Where it cannot find every answer and the data is here, the missing
facts are derived, once for each revision of the data.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.bounded_cache import Cache
from lwonto_store.lazy import cached_property
from lwonto_store.queries import algebra as al
from lwonto_store.queries.results import changed
from lwonto_store.reasoning.answering.datasets import Dataset
from lwonto_store.reasoning.answering.equality import SameAs
from lwonto_store.reasoning.answering.planning import Planning
from lwonto_store.reasoning.answering.program import Program, unfolded
from lwonto_store.reasoning.answering.relevance import relevant_gaps
from lwonto_store.reasoning.answering.rewriting import NO_COLUMN, Scope
from lwonto_store.reasoning.answering.rules import Gap
from lwonto_store.reasoning.answers import Standing

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.reasoning.taxonomy import Taxonomy

_GAPS_NAMED = 10
_DATASETS_KEPT = 4


class Plan(NamedTuple):
    """A query in plain SPARQL, and how complete its answers are. It has yet to be `arranged`."""

    query: al.Query
    standing: Standing


class Outcome(NamedTuple):
    """The results of a query as pyoxigraph gives them. The thread that asked must read and drop them."""

    results: Any
    standing: Standing
    representatives: Mapping[Any, Any]
    """For the names that were made one, the name under which a row shows them if the query names none."""


class Answerer:
    """Answers under one ontology. Keep it for the next query, since it remembers the rules and what it has derived.

    `classify` gives the hierarchy of a stronger layer. With `has_facts`, the data holds the ontology's own facts.
    """

    def __init__(
        self,
        ontology: Ontology,
        classify: Callable[[], Taxonomy] | None = None,
        *,
        has_facts: bool = False,
        same_as: SameAs = "none",
    ) -> None:
        self.ontology, self._classify, self._has_facts, self.same_as = ontology, classify, has_facts, same_as
        self._learnt: Cache[tuple[object, dict[object, Any]]] = Cache(_DATASETS_KEPT, _DATASETS_KEPT)

    def answer(self, query: al.Query, data: Dataset, *, derives: bool = False) -> Outcome:
        """The results on the data and all that follows from it. With `derives`, no rewriting is tried first."""
        scope = Scope(query)
        planning = self._planning(scope, data)
        found, derived = planning.best(derives)
        results, gaps = (derived.results(found.query, query), ()) if derived else data.run(found.query)
        if NO_COLUMN in (found.query.select.columns or ()):
            results = changed(results, {}, without=NO_COLUMN)
        representatives = derived.representatives if derived else {}
        return Outcome(results, self._standing(found.gaps, [*data.gaps(scope), *gaps]), representatives)

    def rewrite(self, query: al.Query) -> Plan:
        """The plan for data that we do not see, and that is taken to hold no axiom and no owl:sameAs."""
        scope, program = Scope(query), self.program
        trees = scope.trees(program.rules)
        rules = program.rules_with(trees) if trees else program.rules
        found = unfolded(scope, rules)
        gaps = [
            *found.gaps,
            *relevant_gaps(rules, found.asked),
            *(program.equalities.on_any_data() if found.asked else ()),
        ]
        return Plan(found.query, self._standing(gaps, ()))

    @cached_property
    def equality_gaps(self) -> tuple[str, ...]:
        """Why even a pattern with none of the ontology's terms may have more matches, on data that we do not see."""
        gaps = self.program.equalities.on_any_data()
        return self._standing(gaps, ()).gaps if gaps else ()

    def in_place(self, scope: Scope, data: Dataset) -> Plan | None:
        """The plan for the data itself. None if the plain triples of all that follows would give a better answer."""
        found = self._planning(scope, data).in_place()
        return None if found is None else Plan(found.query, self._standing(found.gaps, data.gaps(scope)))

    def _planning(self, scope: Scope, data: Dataset) -> Planning:
        return Planning(scope, data, self._memory(scope, data), self.program, self.same_as)

    def _memory(self, scope: Scope, data: Dataset) -> dict[object, Any]:
        """What was learnt of this revision of the data. A new revision takes the place of the last."""
        if (revision := data.revision(scope)) is None:
            return {}
        name, version = revision
        if (known := self._learnt.get(name)) is None or known[0] != version:
            self._learnt.put(name, known := (version, {}), 1)
        return known[1]

    @cached_property
    def _taxonomy(self) -> Taxonomy | None:
        return self._classify() if self._classify else None

    @cached_property
    def program(self) -> Program:
        """The ontology's axioms and rules."""
        found = self._taxonomy
        above = ((iri, (*found.parents(iri), *found.equivalents(iri))) for iri in found.classes) if found else ()
        arcs = [(iri, upper) for iri, uppers in above for upper in uppers]
        return Program(self.ontology, arcs, self._has_facts, self.same_as)

    def _standing(self, gaps: Iterable[Gap], of_data: Iterable[str]) -> Standing:
        ontology = self.ontology
        found = list(dict.fromkeys((gap.axiom and gap.axiom.bare(), gap.cause) for gap in gaps))
        texts = [f"'{ontology.text_of(axiom)}' {cause}" if axiom else cause for axiom, cause in found[:_GAPS_NAMED]]
        if more := len(found[_GAPS_NAMED:]):
            texts.append(f"and {more:,} more such reasons")
        texts += ontology.report._replace(counted_superproperties=()).caveats()
        standing = Standing("lightweight") if self._taxonomy is None else self._taxonomy.standing
        return standing._replace(gaps=tuple(dict.fromkeys([*map(ontology.names.shortened, texts), *of_data])))
