"""The choice `auto`: the cheapest layer whose answer is complete, or else the strongest that is installed."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import TypeVar

from lwonto_store.errors import MissingExtraError, TimeLimitError
from lwonto_store.logic.constraints import Constraint
from lwonto_store.owl.goals import Goal
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.layer import Layer, Problem
from lwonto_store.reasoning.taxonomy import Taxonomy

T = TypeVar("T")


class Auto(Layer):
    """Chooses anew for each task. The answer names the layer that gave it, and all share one time limit."""

    def __init__(self, problem: Problem, layer_class: Callable[[str], Callable[[Problem], Layer]]) -> None:
        self._problem, self._layer_class = problem, layer_class

    def _start(self, name: str) -> tuple[Layer, Problem]:
        problem = self._problem._replace(layer=name)
        return self._layer_class(name)(problem), problem

    def _worth_trying(self, of_individuals: bool) -> Iterator[str]:
        counts = self._problem.ontology.report.axioms.counts
        if not counts.beyond_facts:
            if not of_individuals and not self._problem.has_data:
                yield "lightweight"
            if of_individuals or counts.total or self._problem.has_data:
                yield "individuals"
        yield "el"

    def cheapest(
        self,
        task: Callable[[Layer, Problem], tuple[T, Standing]],
        *,
        is_proven: Callable[[T], bool] = lambda _: False,
        of_individuals: bool = False,
    ) -> tuple[T, Standing]:
        """The first answer that is complete or proven. If `dl` cannot give one, that of `el` with the reason."""
        for name in self._worth_trying(of_individuals):
            found, standing = task(*self._start(name))
            if standing.complete or is_proven(found):
                return found, standing
        try:
            return task(*self._start("dl"))
        except (MissingExtraError, TimeLimitError) as error:
            return found, standing._replace(gaps=(*standing.gaps, str(error).removeprefix("unknown: ")))

    def judges(self, goal: Goal) -> bool:
        """Whether `el` does, or `dl` if it is installed."""
        try:
            return self._start("el")[0].judges(goal) or self._start("dl")[0].judges(goal)
        except MissingExtraError:
            return False

    def consistent(self) -> Standing:
        return self.cheapest(lambda layer, _: (None, layer.consistent()))[1]

    def unproven(self, goals: Sequence[Goal]) -> tuple[list[Goal], Standing]:
        return self.cheapest(lambda layer, _: layer.unproven(goals), is_proven=lambda left: bool(goals) and not left)

    def classify(self) -> Taxonomy:
        taxonomy, standing = self.cheapest(lambda layer, _: (found := layer.classify(), found.standing))
        taxonomy.standing = standing
        return taxonomy

    def empty_terms(self) -> tuple[dict[str, str], Standing]:
        return self.cheapest(lambda layer, _: layer.empty_terms())

    def relations(self, classes: Sequence[str]) -> tuple[list[Constraint], Standing]:
        return self.cheapest(lambda layer, _: layer.relations(classes))

    def types(self, individual: str) -> tuple[Collection[str], Standing]:
        return self.cheapest(lambda layer, _: layer.types(individual), of_individuals=True)

    def instances(self, of: str) -> tuple[Collection[str], Standing]:
        return self.cheapest(lambda layer, _: layer.instances(of), of_individuals=True)
