"""The question `check`: which terms can have no instance, and why."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.errors import counted
from lwonto_store.logic.repair import root_causes, why_empty
from lwonto_store.operations.chain import Chain
from lwonto_store.owl.report import Cause
from lwonto_store.progress import step
from lwonto_store.reasoning import advice
from lwonto_store.reasoning.answers import Reasoned
from lwonto_store.reasoning.deadline import MORE_TIME, Deadline
from lwonto_store.reasoning.layer import Layer
from lwonto_store.reasoning.lightweight import BY_CONSTRAINTS, all_empty_terms, default_layer

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.reasoning.justification import Justifier

MAX_EXPLAINED = 500
"""Past this many empty terms, the rest are listed without their explanations."""


class EmptyTerm(NamedTuple):
    """A class that can have no instance, or a property that can have no value."""

    term: str
    rank: int | None
    """None if only a stronger layer finds it empty."""
    kind: str
    """"class" or "property"."""
    is_root: bool | None
    """None if a stronger layer had no time to tell."""
    explanation: Chain | None
    cause: Cause | None = None
    """If an operation or its alignment made it empty."""


class Emptiness(Reasoned):
    """The terms that a layer finds empty, root causes first, and the reading report. True if no term is empty.

    With a `Justifier`, each is explained by stated axioms. Without one, the explanations are those of the constraints.
    """

    def __init__(
        self, ontology: Ontology, verbose: bool, layer: Layer, justifier: Justifier | None, deadline: Deadline
    ) -> None:
        kinds, standing = all_empty_terms(ontology, layer)
        super().__init__(standing)
        self.report, self.terms = ontology.report, sorted(kinds)
        self._names, self._verbose = ontology.names, verbose
        # A justifier needs the time for its own explanations. Those of the root causes stand in if it runs out.
        self.empty, warnings = _by_constraints(ontology, kinds, deadline, roots_only=justifier is not None)
        if justifier is not None and kinds:
            self.empty, warnings = _by_axioms(ontology, kinds, self.empty, justifier)
        self.warnings = tuple(warnings)

    def __bool__(self) -> bool:
        return not self.terms

    def to_text(self) -> str:
        return self._text([*self._findings(), *self._axiom_lines()])

    def to_json(self) -> dict[str, Any]:
        return self._json(**self._fields())

    def headline(self) -> str:
        """What was found, in one line."""
        if self.empty:
            roots = sum(bool(each.is_root) for each in self.empty)
            return f"{counted(len(self.empty), 'empty term')}, with {counted(roots, 'root cause')}"
        if self.complete:
            return "No term is empty."
        if self.layer in BY_CONSTRAINTS:
            return "No term is empty by the constraints that were read."
        return "No term is empty as far as this layer can tell."

    def _findings(self) -> Iterator[str]:
        """The lines for the empty terms, and the reading report."""
        yield self.headline()
        for each in self.empty:
            root = ", root cause" if each.is_root else ""
            rank = "" if each.rank is None else f", rank {each.rank}"
            yield from ("", f"{self._names.short(each.term)}  ({each.kind}{rank}{root})")
            if each.explanation:
                yield from (f"    {text}" for text in each.explanation.readable())
            if each.cause and (each.cause.cells or each.cause.constraints):
                cells = [f"    made empty by the cell {text}" for text in self._shown(each.cause.cells)]
                yield from cells or ["    made empty by an operation"]
                yield from (f"        with {text}" for text in self._shown(each.cause.constraints))
        yield from ("", self._names.shortened(self.report.summary()))

    def _axiom_lines(self) -> Iterator[str]:
        """The weakened and ignored axioms, or how to see them."""
        if not self._verbose:
            if self.report.axioms:
                yield "--verbose lists the weakened and ignored axioms."
            return
        axioms = sorted(self.report.axioms, key=lambda axiom: not axiom.kept)
        for (status, kind), group in groupby(axioms, lambda axiom: (axiom.status, axiom.kind)):
            listed = list(group)
            yield from ("", f"{status.capitalize()}: {kind} ({len(listed):,})")
            for axiom in listed:
                yield f"    {self._names.shortened(axiom.text)}"
                yield from (f"        kept: {text}" for text in self._shown(axiom.kept))

    def _shown(self, texts: Sequence[str] | None) -> list[str]:
        return list(map(self._names.shortened, texts or ()))

    def _fields(self) -> dict[str, Any]:
        empty = [
            {
                "term": each.term,
                "rank": each.rank,
                "name": self._names.short(each.term),
                "kind": each.kind,
                "root": each.is_root,
                "explanation": each.explanation and each.explanation.lines,
                "labels": each.explanation.labels if each.explanation else {},
                "cells": self._shown(each.cause and each.cause.cells),
                "cause": self._shown(each.cause and each.cause.constraints),
            }
            for each in self.empty
        ]
        found = {"empty": empty, **self.report.to_json(), "complete": self.complete, "gaps": list(self.standing.gaps)}
        if self._verbose:
            found["axioms"] = [axiom.to_json(self._names.shortened) for axiom in self.report.axioms]
        return found


class Check(Emptiness):
    """The `Emptiness` of the default layer, as it is shown when no reasoner was named."""

    def __init__(self, ontology: Ontology, verbose: bool, deadline: Deadline) -> None:
        super().__init__(ontology, verbose, default_layer(ontology), None, deadline)

    def to_text(self) -> str:
        doubts = []
        if self.report.complete:
            # The summary of the reading then gives no reason for doubt.
            doubts = self.standing.caveat("More may be empty")
        elif not self.complete and self.report.axioms.bearing:
            doubts = [f"More may be empty {advice.for_rest(self.report.axioms)}."]
        return "\n".join([*self._findings(), *doubts, *self._axiom_lines()])

    def to_json(self) -> dict[str, Any]:
        return self._fields()


def _by_constraints(
    ontology: Ontology, kinds: Mapping[str, str], deadline: Deadline, *, roots_only: bool
) -> tuple[list[EmptyTerm], list[str]]:
    """The terms that the constraints make empty, by rank and explained by constraints; and the warnings."""
    theory = ontology.theory
    causes = {cause.term: cause for cause in map(Cause.from_line, ontology.report.causes)}
    ranks = {term: theory.graph.rank[node] for term, node in theory.empty_terms.items()}
    roots = set(root_causes(theory))
    # A fragment of a result may have kept none of the terms from which the others inherited.
    roots = roots - {term for term, cause in causes.items() if cause.inherited} or roots
    terms = sorted(ranks, key=lambda term: (term not in roots, ranks[term], term))
    wanted = terms[: len(roots)] if roots_only else terms
    steps, warnings = {}, []
    if len(terms) > MAX_EXPLAINED:
        warnings = [f"only the first {MAX_EXPLAINED} empty terms are explained; use explain for the others"]
    with step("Explaining the empty terms"):
        for term in wanted[:MAX_EXPLAINED]:
            steps[term] = why_empty(theory, term, deadline.in_time)
            if not deadline.in_time():
                done = f"{counted(len(steps), 'explanation')}, and the last may have needless steps"
                warnings = [f"the time ran out after {done}; {MORE_TIME}"]
                break
    chains = Chain.for_each(steps, ontology.names)
    found = [
        EmptyTerm(term, ranks[term], kinds[term], term in roots, chains.get(term), causes.get(term)) for term in terms
    ]
    return found, warnings


def _by_axioms(
    ontology: Ontology, kinds: Mapping[str, str], by_constraints: Sequence[EmptyTerm], justifier: Justifier
) -> tuple[list[EmptyTerm], list[str]]:
    """All the empty terms, explained by stated axioms and with the shortest explanations first; and the warnings."""
    from lwonto_store.reasoning.empty_terms import reasons

    known = {each.term: each for each in by_constraints}
    with step("Explaining the empty terms"):
        found, is_root = reasons(justifier, kinds, {term: bool(known[term].is_root) for term in known}, MAX_EXPLAINED)
    chains = Chain.for_each({term: each.axioms for term, each in found.items()}, ontology.names)
    terms = []
    for term, kind in kinds.items():
        each = known.get(term, EmptyTerm(term, None, kind, None, None))
        terms.append(each._replace(is_root=is_root.get(term), explanation=chains.get(term, each.explanation)))
    warnings = []
    if left := len(kinds) - sum(each.minimal for each in found.values()):
        limit = f"only {MAX_EXPLAINED} are explained" if len(found) >= MAX_EXPLAINED else MORE_TIME
        warnings.append(f"{left:,} of the empty terms have no minimal explanation by axioms; {limit}, or use explain")

    def place(each: EmptyTerm) -> tuple[bool, bool, int, str]:
        size = len(each.explanation.lines) if each.explanation else 0
        return not each.is_root, each.explanation is None, size, each.term

    return sorted(terms, key=place), warnings
