"""The layer `el`: puts each task to the ontology's `Prover`, which is kept for as long as the ontology is.

The individuals are looked at once for a clash. For a stored revision with 5,000 or more axioms beyond the constraints,
the first task also keeps the gaps on disk, so that later commands read only the module of their terms. The layer can
find more than ELK, since it uses parts of axioms that ELK drops whole.
"""

from __future__ import annotations

import json
import threading
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.errors import InconsistentError
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import AtLeast, Constraint, Empty, Inclusion, Role, disjoint
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.goals import Goal, goal_text, terms_in
from lwonto_store.owl.rest import Outside, Rest, fact_of
from lwonto_store.progress import step
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.clashes import Clashes
from lwonto_store.reasoning.completeness import Covers, judge
from lwonto_store.reasoning.edges import Edges
from lwonto_store.reasoning.el import coverage
from lwonto_store.reasoning.el.disjointness import MAX_TRIALS, disjoint_pairs
from lwonto_store.reasoning.el.prover import Prover, no_limit
from lwonto_store.reasoning.el.saturation import Context
from lwonto_store.reasoning.individuals import Individuals
from lwonto_store.reasoning.layer import Layer, Problem
from lwonto_store.reasoning.lightweight import not_evident
from lwonto_store.reasoning.stated_axioms import keeper_of, logical_axioms
from lwonto_store.reasoning.taxonomy import Taxonomy

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_NAME = "the layer el"
_MIN_AXIOMS_FOR_MODULES = 5_000
"""From this many axioms outside the constraints on, a stored revision answers its first tasks from modules."""
_TASKS_ON_MODULES = 20


class _Module(NamedTuple):
    """A prover for just the axioms that bear on some terms."""

    terms: set[str]
    prover: Prover


class _Cache:
    """What is known of one ontology. One task at a time may add to it."""

    def __init__(self, rest: Rest) -> None:
        self.rest = rest
        self.lock = threading.RLock()
        self.prover: Prover | None = None
        self.own_gaps: list[str] | None = None
        """The gaps. They are set once the ontology is found to have no clash."""
        self.tasks_on_modules = 0


def _cache_of(ontology: Ontology) -> _Cache:
    """The cache is on the theory, which a store keeps with the revision, and copies with other prefixes share."""
    rest = ontology.report.axioms
    kept: _Cache = vars(ontology.theory).setdefault("el", _Cache(rest))
    if kept.rest is not rest:
        kept = vars(ontology.theory)["el"] = _Cache(rest)
    return kept


class El(Layer):
    """OWL 2 EL together with the constraints."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._module: _Module | None = None

    @cached_property
    def _ontology(self) -> Ontology:
        """The ontology, with the data if there is any."""
        problem = self._problem
        return problem.facts().with_data() if problem.has_data else problem.ontology

    @cached_property
    def _cache(self) -> _Cache:
        return _cache_of(self._ontology)

    def _check_time(self) -> float:
        return self._problem.deadline.left(_NAME)

    @contextmanager
    def _prover(self, about: Collection[str] | None = None) -> Iterator[Prover]:
        """A prover for this task alone, which has found no clash. It knows at least what follows `about` some terms."""
        kept = self._cache
        if not kept.lock.acquire(timeout=self._check_time()):
            raise self._problem.deadline.passed(_NAME)
        try:
            if kept.prover is not None:
                kept.prover.saturation.check_time = self._check_time
            with step("Reasoning in OWL 2 EL"):
                yield self._prover_about(about)
        except BaseException:
            self._module = None
            if kept.prover is not None:
                kept.prover.forget()
            raise
        finally:
            if kept.prover is not None:
                kept.prover.saturation.check_time = no_limit  # This task must not keep the ontology alive.
            kept.lock.release()

    def _prover_about(self, about: Collection[str] | None) -> Prover:
        """Indexing a large ontology pays only in a long-running process, so the first tasks read just a module."""
        kept, ontology = self._cache, self._ontology
        keep = keeper_of(ontology) if len(ontology.report.axioms) >= _MIN_AXIOMS_FOR_MODULES else None
        if kept.own_gaps is None:
            kept.own_gaps = (
                self._own_gaps() if keep is None else json.loads(bytes(keep("el-2", self._own_gaps_as_json)))
            )
        if about is None or kept.prover is not None or kept.tasks_on_modules >= _TASKS_ON_MODULES:
            return self._whole()
        if self._module is None or not self._module.terms.issuperset(about):
            kept.tasks_on_modules += 1
            axioms = logical_axioms(ontology).bearing_on(about)
            self._module = _Module(set(about), Prover.of(axioms, ontology.reading.kinds, self._check_time, about))
        return self._module.prover

    def _whole(self) -> Prover:
        kept, ontology = self._cache, self._ontology
        if kept.prover is None:
            rest = ontology.report.axioms
            outside = [*rest.axioms, *(Outside(fact_of(triple)) for triple in (*rest.facts(), *rest.metadata()))]
            kept.prover = Prover(ontology.theory, ontology.reading.kinds, outside, self._check_time)
        return kept.prover

    def _own_gaps(self) -> list[str]:
        """What may make a no wrong. Raises `InconsistentError` if there is a clash."""
        prover = self._whole()
        if prover.clash is not None:
            if not self._problem.needs_reason:
                raise InconsistentError(self._problem.layer, ())
            from lwonto_store.reasoning.el.reasons import why_inconsistent

            name = self._ontology.names.short
            raise InconsistentError(self._problem.layer, why_inconsistent(prover, self._problem.deadline, name))
        if prover.rules.individuals and len(prover.theory.graph.nodes.numbers) > 1:
            Clashes(self._problem).in_all()  # It also counts the values of individuals.
        return list(coverage.general_gaps(prover))

    def _own_gaps_as_json(self) -> bytes:
        return json.dumps(self._own_gaps()).encode()

    def _standing(self, prover: Prover, goals: Sequence[Goal] = (), *, of_constraints: bool = True) -> Standing:
        rest, own_gaps = self._ontology.report.axioms, list(self._cache.own_gaps or ())
        if of_constraints and not rest.counts.beyond_facts and all(isinstance(goal, Constraint) for goal in goals):
            # The lower layers are complete here, also with inverse roles.
            if not rest.bearing:
                return judge(self._problem, Covers.FACTS, goals)
            if own_gaps and (lower := Individuals(self._problem).unproven(goals)[1]).complete:
                return lower
        if beyond := next((goal for goal in goals if not coverage.is_decided(prover, goal)), None):
            own_gaps.append(f"the question is beyond OWL 2 EL: {goal_text(beyond)}")
        hinted = [*own_gaps[:-1], f"{own_gaps[-1]} (try --reasoner dl)"] if own_gaps else []
        return judge(self._problem, Covers.FACTS | Covers.AXIOMS, goals, hinted)

    def judges(self, goal: Goal) -> bool:
        """Whether the goal is a constraint or in OWL 2 EL."""
        with self._prover() as prover:
            return isinstance(goal, Constraint) or coverage.is_decided(prover, goal)

    def consistent(self) -> Standing:
        with self._prover(()) as prover:
            return self._standing(prover)

    def unproven(self, goals: Sequence[Goal]) -> tuple[list[Goal], Standing]:
        left = not_evident(self._ontology, goals)
        terms = {term for goal in left for term in (terms_in(goal) if isinstance(goal, Constraint) else goal.terms)}
        with self._prover(terms) as prover:
            left = [goal for goal in left if not prover.entails(goal)]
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
        with self._prover(classes) as prover:
            live = _live(prover, classes)
            above = {iri: {iri, *(prover.classes_of(context) & live.keys())} for iri, context in live.items()}
            found: list[Constraint] = [Empty(iri) for iri in classes if iri not in live]
            found += [Inclusion(iri, upper) for iri in live for upper in above[iri]]
            pairs, all_tried = disjoint_pairs(prover, live, above)
            found += [constraint for pair in pairs for constraint in disjoint(pair)]
            standing = self._standing(prover)
            cut = f"only {MAX_TRIALS:,} pairs of classes were tested for disjointness; choose fewer terms"
            return found, standing if all_tried else standing._replace(gaps=(*standing.gaps, cut))

    def ancestors(self, classes: Sequence[str]) -> tuple[set[str], Standing]:
        """All that is above those of the classes that are not empty."""
        with self._prover(classes) as prover:
            return set().union(*map(prover.classes_of, _live(prover, classes).values())), self._standing(prover)

    def edges(self, classes: Sequence[str], properties: Sequence[str]) -> tuple[Edges, Standing]:
        """Each `A SubClassOf p some B` among these terms."""
        with self._prover([*classes, *properties]) as prover:
            live = _live(prover, classes)
            fillers = cache(lambda context: prover.classes_of(context) & live.keys())
            found: dict[str, set[tuple[str, str]]] = {}
            for iri, context in live.items():
                self._check_time()
                values = ((name, value) for name in properties for value in prover.values(context, Role(name)))
                found[iri] = {(name, filler) for name, value in values for filler in fillers(value)}
            return found, self._standing(prover, of_constraints=False)

    def types(self, individual: str) -> tuple[Collection[str], Standing]:
        with self._prover() as prover:
            found = prover.classes_of(prover.context_of(ex.OneOf((individual,))))
            return self._with_lower(prover, found, Individuals(self._problem).types(individual))

    def instances(self, of: str) -> tuple[Collection[str], Standing]:
        with self._prover() as prover:
            named = (each for each in prover.rules.individuals if isinstance(each, str))
            found = {each for each in named if prover.has(prover.context_of(ex.OneOf((each,))), prover.rules.known(of))}
            if prover.is_below(THING, of):
                found |= self._problem.facts().everyone()
            return self._with_lower(prover, found, Individuals(self._problem).instances(of))

    def _with_lower(
        self, prover: Prover, found: set[str], lower: tuple[Collection[str], Standing]
    ) -> tuple[Collection[str], Standing]:
        """Adds what the layer `individuals` finds, since it also reads facts whose terms the ontology lacks."""
        more, standing = lower
        return found.union(more), standing if standing.complete else self._standing(prover, of_constraints=False)


def _live(prover: Prover, classes: Sequence[str]) -> dict[str, Context]:
    """The context of each of the classes that is not empty."""
    contexts = {iri: prover.context_of(iri) for iri in classes}
    return {iri: context for iri, context in contexts.items() if not context.is_empty}
