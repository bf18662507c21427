"""The question `repair`: which stated constraints or axioms to drop so that no term is empty."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from lwonto_store.errors import InputError, counted, listing
from lwonto_store.logic.constraints import Constraint
from lwonto_store.logic.repair import repairs
from lwonto_store.owl.axioms import LogicalAxiom
from lwonto_store.owl.goals import Goal, goal_text
from lwonto_store.owl.report import Cause
from lwonto_store.progress import step
from lwonto_store.reasoning.answers import Reasoned
from lwonto_store.reasoning.deadline import MORE_TIME, Deadline
from lwonto_store.reasoning.layer import Layer
from lwonto_store.reasoning.lightweight import all_empty_terms, default_layer

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.reasoning.justification import Justifier

Dropped = TypeVar("Dropped", bound=Goal)

_MEND_THE_ALIGNMENT = (
    "no axiom is offered, since cells of an alignment are to blame; mend it with 'lwonto repair A B --map FILE', "
    "and unite the ontologies again"
)


def _cells_to_blame(ontology: Ontology, empty: Collection[str]) -> dict[str, list[str]]:
    """What a union recorded. It states only that the terms are empty, so dropping that would lose their axioms."""
    causes = [cause for cause in map(Cause.from_line, ontology.report.causes) if cause.cells and cause.term in empty]
    names = ontology.names
    return {
        names.short(cause.term): list(map(names.shortened, [cause.doubted] if cause.doubted else cause.cells))
        for cause in [cause for cause in causes if not cause.inherited] or causes
    }


class _Repairs(Reasoned, Generic[Dropped]):
    """The repairs of the terms that a layer finds empty. False if a term is empty and there is no repair.

    `search` takes those terms with their kinds. It gives the repairs, and whether it ended in time.
    """

    def __init__(
        self,
        ontology: Ontology,
        pick: int | None,
        layer: Layer,
        deadline: Deadline,
        search: Callable[[Mapping[str, str]], tuple[list[list[Dropped]], bool]],
    ) -> None:
        self._empty, standing = all_empty_terms(ontology, layer)
        super().__init__(standing, standing.caveat("terms may be empty in full OWL that no repair here mends"))
        self.cells = _cells_to_blame(ontology, self._empty)
        """For each root cause that an alignment made empty, the cell to drop; or some cells, of which one must go."""
        with step("Looking for repairs"):
            found, in_time = search(self._empty) if self._empty and not self.cells else ([], True)
        if not in_time:
            if not found:
                raise deadline.passed("the search for a repair")
            self.warnings += (f"there was no time to look for other repairs, or to make these smaller; {MORE_TIME}",)
        if self.cells:
            self.warnings += (_MEND_THE_ALIGNMENT,)
        elif self._empty and not found:
            terms = listing(map(ontology.names.short, sorted(self._empty)))
            self.warnings += (f"empty by no set of OWL axioms that is stated, so no repair here mends them: {terms}",)
        if pick is not None and found:
            if not 1 <= pick <= len(found):
                raise InputError(f"there is no repair {pick}; pick one from 1 to {len(found)}")
            found = [found[pick - 1]]
        self._picked, self._first_number, self._report = found, pick or 1, ontology.report
        self.repairs = [[goal_text(each, ontology.names.short) for each in repair] for repair in found]

    def __bool__(self) -> bool:
        return bool(self.repairs) or not self._empty

    def _listed(self, noun: str, doubt: str) -> str:
        """Each repair under a comment that gives its number. `doubt` qualifies an incomplete "No term is empty"."""
        if not self._empty:
            return f"# No term is empty{'' if self.complete else f' {doubt}'}, so there is nothing to repair."
        if self.cells:
            return "\n".join(
                f"# {term} is empty by an alignment: drop {'the cell' if len(cells) == 1 else 'one of the cells'} "
                + ", ".join(cells)
                for term, cells in self.cells.items()
            )
        blocks = (
            "\n".join([f"# Repair {number}: drop {counted(len(repair), noun)}", *repair])
            for number, repair in enumerate(self.repairs, self._first_number)
        )
        return "\n\n".join(blocks) or "# No repair was found."


class Repairs(_Repairs[Constraint]):
    """Sets of stated constraints, the smallest first. Deprecating any one set leaves no term empty."""

    def __init__(self, ontology: Ontology, pick: int | None, deadline: Deadline) -> None:
        def search(_: Mapping[str, str]) -> tuple[list[list[Constraint]], bool]:
            return repairs(ontology.theory, in_time=deadline.in_time), deadline.in_time()

        super().__init__(ontology, pick, default_layer(ontology), deadline, search)

    def to_text(self) -> str:
        return self._listed("constraint", "by the constraints that were read")

    def to_json(self) -> dict[str, Any]:
        found = {"repairs": self.repairs, "cells": self.cells, **self._report.to_json()}
        return found | {"complete": self.complete, "warnings": list(self.warnings)}


class AxiomRepairs(_Repairs[LogicalAxiom]):
    """Sets of stated axioms, the smallest first. Without any one set, the layer finds no term empty."""

    def __init__(self, ontology: Ontology, pick: int | None, layer: Layer, justifier: Justifier) -> None:
        from lwonto_store.reasoning import repair_search

        super().__init__(
            ontology, pick, layer, justifier.deadline, lambda empty: repair_search.repairs(justifier, empty)
        )
        self.axioms = self._picked

    def to_text(self) -> str:
        return self._text([self._listed("axiom", "as far as this layer can tell")])

    def to_json(self) -> dict[str, Any]:
        return self._json(repairs=self.repairs, cells=self.cells, **self._report.to_json())
