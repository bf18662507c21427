"""Which terms can have no instance, and why; and which constraints to drop so that none is left."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from lwonto_store.answer import Answer
from lwonto_store.errors import InputError, counted
from lwonto_store.logic.repair import repairs, root_causes, why_empty
from lwonto_store.operations.questions.entailment import Chain
from lwonto_store.owl.constraint_text import line
from lwonto_store.owl.report import Cause
from lwonto_store.owl.spelling import Spelling
from lwonto_store.progress import step
from lwonto_store.reasoning import advice
from lwonto_store.reasoning.deadline import MORE_TIME, Deadline
from lwonto_store.reasoning.lightweight import default_layer

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

T = TypeVar("T")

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


class Check(Answer):
    """The empty classes and properties by rank, and the reading report. True if no term is empty."""

    spelling = Spelling()

    def __init__(self, ontology: Ontology, verbose: bool, deadline: Deadline, roots_only: bool = False) -> None:
        """With `roots_only` no other term is explained, which leaves the time to a stronger layer."""
        theory, graph = ontology.theory, ontology.theory.graph
        self.report = ontology.report
        self._names, self._verbose = ontology.names, verbose
        _, self._standing = default_layer(ontology).empty_terms()
        self.complete = self._standing.complete
        causes = {cause.term: cause for cause in map(Cause.from_line, self.report.causes)}
        nodes, roots = theory.empty_terms, set(root_causes(theory))
        # A fragment of a result may have kept none of the terms from which the others inherited.
        roots = roots - {term for term, cause in causes.items() if cause.inherited} or roots
        terms = sorted(nodes, key=lambda term: (term not in roots, graph.rank[nodes[term]], term))
        wanted, chains = terms[: min(len(roots) if roots_only else len(terms), MAX_EXPLAINED)], {}
        if len(terms) > MAX_EXPLAINED:
            self.warnings = (f"only the first {MAX_EXPLAINED} empty terms are explained; use explain for the others",)
        with step("Explaining the empty terms"):
            for term in wanted:
                chains[term] = why_empty(theory, term, deadline.in_time)
                if not deadline.in_time():
                    done = f"{counted(len(chains), 'explanation')}, and the last may have needless steps"
                    self.warnings = (f"the time ran out after {done}; {MORE_TIME}",)
                    break
        labels = Chain.labels_for(chains.values(), self._names)
        self.empty = [
            EmptyTerm(
                term,
                graph.rank[nodes[term]],
                "class" if graph.nodes.role_of(nodes[term]) is None else "property",
                term in roots,
                Chain(chains[term], self._names, labels) if term in chains else None,
                causes.get(term),
            )
            for term in terms
        ]

    def __bool__(self) -> bool:
        return not self.empty

    def to_text(self, with_gaps: bool = True) -> str:
        """The answer for a person. A stronger layer, which has its own gaps, leaves out those of this one."""
        roots = sum(bool(each.is_root) for each in self.empty)
        lines = [f"{counted(len(self.empty), 'empty term')}, with {counted(roots, 'root cause')}"]
        if not self.empty:
            lines = [f"{_none_is_empty(self.complete)}."]
        for each in self.empty:
            root = ", root cause" if each.is_root else ""
            rank = "" if each.rank is None else f", rank {each.rank}"
            lines += ["", f"{self._names.short(each.term)}  ({each.kind}{rank}{root})"]
            lines += (f"    {text}" for text in (each.explanation.readable() if each.explanation else ()))
            if each.cause and (each.cause.cells or each.cause.constraints):
                cells = [f"    made empty by the cell {text}" for text in self._shown(each.cause.cells)]
                lines += cells or ["    made empty by an operation"]
                lines += (f"        with {text}" for text in self._shown(each.cause.constraints))
        lines += ["", self._names.shortened(self.report.summary())]
        if with_gaps and self.report.complete:
            # The summary of the reading then gives no reason for doubt.
            lines += self._standing.caveat("More may be empty")
        elif with_gaps and not self.complete and self.report.axioms.bearing:
            lines.append(f"More may be empty {advice.for_rest(self.report.axioms)}.")
        if self._verbose:
            lines += self._axiom_lines()
        elif self.report.axioms:
            lines.append("--verbose lists the weakened and ignored axioms.")
        return "\n".join(lines)

    def _shown(self, texts: Sequence[str] | None) -> list[str]:
        return list(map(self._names.shortened, texts or ()))

    def _axiom_lines(self) -> list[str]:
        lines, shortened = [], self._names.shortened
        axioms = sorted(self.report.axioms, key=lambda axiom: not axiom.kept)
        for (status, kind), group in groupby(axioms, lambda axiom: (axiom.status, axiom.kind)):
            listed = list(group)
            lines += ["", f"{status.capitalize()}: {kind} ({len(listed):,})"]
            for axiom in listed:
                lines.append(f"    {shortened(axiom.text)}")
                lines += (f"        kept: {shortened(text)}" for text in axiom.kept)
        return lines

    def to_json(self) -> dict[str, Any]:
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
        axioms = [axiom.to_json(self._names.shortened) for axiom in self.report.axioms] if self._verbose else None
        found = {"empty": empty, **self.report.to_json(), "complete": self.complete, "gaps": list(self._standing.gaps)}
        return found if axioms is None else found | {"axioms": axioms}


class Repairs(Answer):
    """Sets of stated constraints, the smallest first. Deprecating any one set leaves no term empty."""

    spelling = Spelling()

    def __init__(self, ontology: Ontology, pick: int | None, deadline: Deadline) -> None:
        with step("Looking for repairs"):
            found = repairs(ontology.theory, in_time=deadline.in_time)
        late = [cut_short(deadline, found)] if ontology.theory.empty_terms and not deadline.in_time() else []
        self.repairs = [[line(each, ontology.names.short) for each in repair] for repair in picked(found, pick)]
        self._first = pick or 1
        self._report = ontology.report
        _, standing = default_layer(ontology).empty_terms()
        self.complete = standing.complete
        self.warnings = (*standing.caveat("terms may be empty in full OWL that no repair here mends"), *late)

    def to_text(self) -> str:
        nothing = f"# {_none_is_empty(self.complete)}, so there is nothing to repair."
        return numbered(self.repairs, self._first, "constraint") or nothing

    def to_json(self) -> dict[str, Any]:
        found = {"repairs": self.repairs, **self._report.to_json()}
        return found | {"complete": self.complete, "warnings": list(self.warnings)}


def cut_short(deadline: Deadline, found: Sequence[object]) -> str:
    """The warning for a search for repairs that ran out of time; `TimeLimitError` if it had found none by then."""
    if not found:
        raise deadline.passed("the search for a repair")
    return f"there was no time to look for other repairs, or to make these smaller; {MORE_TIME}"


def picked(found: list[T], pick: int | None) -> list[T]:
    """All the repairs, or only the one with this number."""
    if pick is None or not found:
        return found
    if not 1 <= pick <= len(found):
        raise InputError(f"there is no repair {pick}; pick one from 1 to {len(found)}")
    return [found[pick - 1]]


def numbered(found: Sequence[Sequence[str]], first: int, noun: str) -> str:
    """The lines of each repair, under a comment that gives its number."""
    return "\n\n".join(
        "\n".join([f"# Repair {number}: drop {counted(len(repair), noun)}", *repair])
        for number, repair in enumerate(found, first)
    )


def _none_is_empty(complete: bool) -> str:
    return "No term is empty" if complete else "No term is empty by the constraints that were read"
