"""The layer `el`: puts each task to the ontology's `Prover`, which is kept for as long as the ontology is."""

from __future__ import annotations

import threading
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import combinations
from weakref import WeakKeyDictionary

from lwonto_store.base_ontology import BaseOntology
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import AtLeast, Constraint, Empty, Inclusion, Role, disjoint
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.goals import Goal, goal_text
from lwonto_store.progress import step
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.completeness import Covers, judge
from lwonto_store.reasoning.deadline import InconsistentError
from lwonto_store.reasoning.el import coverage
from lwonto_store.reasoning.el.prover import Prover
from lwonto_store.reasoning.layer import Layer, Problem
from lwonto_store.reasoning.lightweight import not_evident
from lwonto_store.reasoning.taxonomy import Taxonomy

_WHO = "the layer el"


class _Kept:
    """What is known of one ontology. One task at a time may add to it."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.prover: Prover | None = None
        self.doubts: list[str] | None = None


_KEPT: WeakKeyDictionary[BaseOntology, _Kept] = WeakKeyDictionary()
"""A store holds one `Ontology` for each revision in use, so this is kept with the revision."""


class El(Layer):
    """OWL 2 EL together with the constraints."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @cached_property
    def _ontology(self) -> BaseOntology:
        """The ontology, with the data if there is any."""
        problem = self._problem
        return BaseOntology.from_document(problem.facts().document()) if problem.has_data else problem.ontology

    @cached_property
    def _kept(self) -> _Kept:
        return _KEPT.setdefault(self._ontology, _Kept())

    def _check_time(self) -> float:
        return self._problem.deadline.left(_WHO)

    @contextmanager
    def _prover(self) -> Iterator[Prover]:
        """The prover, for this task alone and under its deadline. It has found no clash."""
        kept, ontology = self._kept, self._ontology
        if not kept.lock.acquire(timeout=self._check_time()):
            raise self._problem.deadline.passed(_WHO)
        try:
            with step("Reasoning in OWL 2 EL"):
                if kept.prover is None:
                    rest = ontology.report.axioms
                    outside = list(rest) if rest.facts() else rest.axioms
                    kept.prover = Prover(ontology.theory, ontology.reading.kinds, outside, self._check_time)
                kept.prover.saturation.check_time = self._check_time
                self._require_a_model(kept.prover)
                yield kept.prover
        except BaseException:
            if kept.prover is not None:
                kept.prover.forget()
            raise
        finally:
            if kept.prover is not None:
                kept.prover.saturation.check_time = float  # The layer, and so the ontology, must not be kept alive.
            kept.lock.release()

    def _require_a_model(self, prover: Prover) -> None:
        if prover.clash is not None:
            from lwonto_store.reasoning.el.reasons import why_inconsistent

            name = self._ontology.names.short
            raise InconsistentError(self._problem.layer, why_inconsistent(prover, self._problem.deadline, name))
        if prover.rules.individuals and len(prover.theory.graph.nodes.numbers) > 1:
            from lwonto_store.reasoning.clashes import Clashes

            Clashes(self._problem).in_all()  # It also counts the values of individuals.

    def _standing(self, prover: Prover, goals: Sequence[Goal] = ()) -> Standing:
        counts = self._ontology.report.axioms.counts
        if not counts.total and all(isinstance(goal, Constraint) for goal in goals):
            # The constraints are all that there is, and the graph is complete for them, also with inverse roles.
            return judge(self._problem, Covers.FACTS, goals)
        if self._kept.doubts is None:
            self._kept.doubts = list(coverage.doubts(prover))
        doubts = list(self._kept.doubts)
        if beyond := next((goal for goal in goals if not coverage.is_decided(prover, goal)), None):
            doubts.append(f"the question is beyond OWL 2 EL: {goal_text(beyond)}")
        hinted = [f"{doubt} (try --reasoner dl)" for doubt in doubts]
        return judge(self._problem, Covers.FACTS | Covers.AXIOMS, goals, hinted)

    def judges(self, goal: Goal) -> bool:
        """Whether the goal is a constraint or in OWL 2 EL."""
        with self._prover() as prover:
            return isinstance(goal, Constraint) or coverage.is_decided(prover, goal)

    def consistent(self) -> Standing:
        with self._prover() as prover:
            return self._standing(prover)

    def unproven(self, goals: Sequence[Goal]) -> tuple[list[Goal], Standing]:
        with self._prover() as prover:
            left = [goal for goal in not_evident(self._ontology, goals) if not prover.entails(goal)]
            return left, self._standing(prover, left)

    def classify(self) -> Taxonomy:
        with self._prover() as prover:
            return Taxonomy(*prover.class_arcs(), self._standing(prover), self._problem.ontology.names)

    def empty_terms(self) -> tuple[dict[str, str], Standing]:
        with self._prover() as prover:
            properties = self._problem.ontology.properties
            empty = {iri: "property" for iri in properties if prover.entails(Empty(AtLeast(Role(iri))))}
            return empty | dict.fromkeys(sorted(prover.class_arcs()[1]), "class"), self._standing(prover)

    def relations(self, classes: Sequence[str]) -> tuple[list[Constraint], Standing]:
        with self._prover() as prover:
            contexts = {iri: prover.context_of(iri) for iri in classes}
            live = {iri: context for iri, context in contexts.items() if not context.is_empty}
            found: list[Constraint] = [Empty(iri) for iri in contexts if iri not in live]
            for iri, context in live.items():
                found += [Inclusion(iri, upper) for upper in prover.classes_of(context) if upper in live]
            for pair in combinations(live, 2):
                if prover.context_of(ex.IntersectionOf(pair)).is_empty:
                    found += disjoint(pair)
            return found, self._standing(prover)

    def types(self, individual: str) -> tuple[Collection[str], Standing]:
        from lwonto_store.reasoning.individuals import Individuals

        with self._prover() as prover:
            found = prover.classes_of(prover.context_of(ex.OneOf((individual,))))
            return found | Individuals(self._problem).types_alone(individual), self._standing(prover)

    def instances(self, of: str) -> tuple[Collection[str], Standing]:
        from lwonto_store.reasoning.individuals import Individuals

        with self._prover() as prover:
            named = (each for each in prover.rules.individuals if isinstance(each, str))
            found = {each for each in named if prover.has(prover.context_of(ex.OneOf((each,))), prover.rules.known(of))}
            if prover.is_below(THING, of):
                found |= self._problem.facts().everyone()
            return found | Individuals(self._problem).instances_alone(of), self._standing(prover)
