"""Which terms can have no instance, and why; and which constraints to drop so that none is left."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from lwonto_store.answer import Answer
from lwonto_store.base_ontology import BaseOntology
from lwonto_store.errors import InputError, listing
from lwonto_store.logic.repair import repairs, root_causes, why_empty
from lwonto_store.owl.constraint_text import line
from lwonto_store.owl.names import Names
from lwonto_store.owl.report import Cause
from lwonto_store.progress import step
from lwonto_store.questions.entailment import Chain
from lwonto_store.reasoning.answers import Reasoned, Standing
from lwonto_store.reasoning.layer import Layer
from lwonto_store.reasoning.lightweight import default_layer

MAX_EXPLAINED = 500
"""Past this many empty terms, the rest are listed without their explanations."""


class EmptyTerm(NamedTuple):
    """A class that can have no instance, or a property that can have no value."""

    term: str
    rank: int
    kind: str
    """"class" or "property"."""
    is_root: bool
    explanation: Chain | None
    cause: Cause | None = None
    """If an operation or its alignment made it empty."""


class Check(Answer):
    """The empty classes and properties by rank, and the reading report. True if no term is empty."""

    def __init__(self, ontology: BaseOntology, verbose: bool = False) -> None:
        theory, graph = ontology.theory, ontology.theory.graph
        self.report = ontology.report
        self._names, self._verbose = ontology.names, verbose
        _, self._standing = default_layer(ontology).empty_terms()
        self.complete = self._standing.complete
        roots = set(root_causes(theory))
        nodes = theory.empty_terms
        terms = sorted(nodes, key=lambda term: (graph.rank[nodes[term]], term not in roots, term))
        with step("Explaining the empty terms"):
            chains = {term: why_empty(theory, term) for term in terms[:MAX_EXPLAINED]}
        labels = Chain.labels_for(chains.values(), self._names)
        causes = {cause.term: cause for cause in map(Cause.from_line, self.report.causes)}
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
        if len(terms) > MAX_EXPLAINED:
            self.warnings = (f"only the first {MAX_EXPLAINED} empty terms are explained; use explain for the others",)

    def __bool__(self) -> bool:
        return not self.empty

    def to_text(self, with_gaps: bool = True) -> str:
        """The answer for a person. A stronger layer, which has its own gaps, leaves out those of this one."""
        roots = sum(each.is_root for each in self.empty)
        lines = [f"{_counted(len(self.empty), 'empty term')}, with {_counted(roots, 'root cause')}"]
        if not self.empty:
            lines = [f"{_none_is_empty(self.complete)}."]
        for each in self.empty:
            root = ", root cause" if each.is_root else ""
            lines += ["", f"{self._names.short(each.term)}  ({each.kind}, rank {each.rank}{root})"]
            lines += (f"    {text}" for text in (each.explanation.readable() if each.explanation else ()))
            if each.cause:
                cells = [f"    made empty by the cell {text}" for text in self._shown(each.cause.cells)]
                lines += cells or ["    made empty by an operation"]
                lines += (f"        with {text}" for text in self._shown(each.cause.constraints))
        lines += ["", self._names.shortened(self.report.summary())]
        if with_gaps and self.report.complete:
            # The summary of the reading then gives no reason for doubt.
            lines += self._standing.caveat("More may be empty")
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


class Emptiness(Reasoned):
    """The empty terms that `check` explains, and those that only this layer finds. True if there is none."""

    def __init__(self, check: Check, kinds: Mapping[str, str], standing: Standing, names: Names) -> None:
        super().__init__(standing, check.warnings)
        explained = {each.term for each in check.empty}
        self._check, self._names = check, names
        self._others = {term: kind for term, kind in sorted(kinds.items()) if term not in explained}
        self.terms = sorted(explained | self._others.keys())

    def __bool__(self) -> bool:
        return not self.terms

    def to_text(self) -> str:
        others = [f"    {self._names.short(term)}  ({kind})" for term, kind in self._others.items()]
        lines = self._check.to_text(with_gaps=False).split("\n")
        if others:
            found = [f"Empty only by axioms outside the constraints, and so with no rank: {len(others):,}", *others]
            lines = [*found, *(lines[1:] if self._check else ["", *lines])]
        elif self.complete and not self.terms:
            lines[0] = "No term is empty."
        return self._text(lines)

    def to_json(self) -> dict[str, Any]:
        found = self._check.to_json()
        unexplained: dict[str, Any] = {"rank": None, "root": None, "explanation": None, "labels": {}}
        found["empty"] += [
            {"term": term, "name": self._names.short(term), "kind": kind, **unexplained}
            for term, kind in self._others.items()
        ]
        return self._json(**found)


class Repairs(Answer):
    """Sets of stated constraints, the smallest first. Deprecating any one set leaves no term empty."""

    def __init__(self, ontology: BaseOntology, pick: int | None = None, layer: Layer | None = None) -> None:
        with step("Looking for repairs"):
            found = repairs(ontology.theory)
        if pick is not None and found:
            if not 1 <= pick <= len(found):
                raise InputError(f"there is no repair {pick}; pick one from 1 to {len(found)}")
            found = [found[pick - 1]]
        self.repairs = [[line(constraint, ontology.names.short) for constraint in repair] for repair in found]
        self._first = pick or 1
        self._report = ontology.report
        empty, standing = (layer or default_layer(ontology)).empty_terms()
        self._unrepaired = sorted(empty.keys() - ontology.theory.empty_terms.keys())
        self.complete = standing.complete and not self._unrepaired
        self.warnings = tuple(standing.caveat("terms may be empty in full OWL that no repair here mends"))
        if self._unrepaired:
            terms = listing(map(ontology.names.short, self._unrepaired))
            self.warnings += (f"empty only by axioms outside the constraints, so no repair here mends them: {terms}",)

    def to_text(self) -> str:
        blocks = [
            "\n".join([f"# Repair {number}: drop {_counted(len(repair), 'constraint')}", *repair])
            for number, repair in enumerate(self.repairs, self._first)
        ]
        return "\n\n".join(blocks) or f"# {_none_is_empty(self.complete)}, so there is nothing to repair."

    def to_json(self) -> dict[str, Any]:
        found = {"repairs": self.repairs, **self._report.to_json()}
        return found | {"complete": self.complete, "warnings": list(self.warnings)}


def _none_is_empty(complete: bool) -> str:
    return "No term is empty" if complete else "No term is empty by the constraints that were read"


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"
