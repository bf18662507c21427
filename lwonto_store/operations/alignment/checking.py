"""`check` of an alignment: the terms that its cells make empty, and the subsumptions that they add to a source."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from lwonto_store.errors import TimeLimitError, counted
from lwonto_store.logic.constraints import AtLeast, Empty
from lwonto_store.operations.alignment.blame import Blamer
from lwonto_store.operations.alignment.cells import Cell, cell_json, cell_text
from lwonto_store.operations.alignment.joint import NO_MODEL, SIDES, Joint, weakest
from lwonto_store.operations.alignment.root_causes import term_in
from lwonto_store.operations.chain import Chain
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.goals import Goal, goal_text
from lwonto_store.progress import step
from lwonto_store.reasoning.answers import Reasoned
from lwonto_store.reasoning.deadline import MORE_TIME

MAX_BLAMED = 200
"""So many root causes get their cells and axioms, and so many subsumptions their cells. The rest are only listed."""


class Emptied(NamedTuple):
    """A term that cells make empty. It is `owl:Thing` if they make the ontologies inconsistent."""

    term: str
    kind: str
    root: str
    """The root cause that it follows from, which may be itself."""
    cells: Sequence[Cell]
    """Those that make the root cause empty, the least confident first."""
    explanation: Chain | None
    """For a root cause, the axioms of the sources that clash with the cells."""


class Added(NamedTuple):
    """A subsumption between two terms of one source, which that source alone does not entail."""

    source: str
    """"first" or "second"."""
    subsumption: str
    cells: Sequence[Cell]


class AlignmentCheck(Reasoned):
    """True if the alignment is `coherent`; if it was asked to be `conservative`, only if it is that too."""

    def __init__(self, joint: Joint, conservative: bool) -> None:
        self._joint, self._names, self._must_be_conservative = joint, joint.names, conservative
        self._cells = sorted(joint.axioms, key=lambda cell: (-cell.confidence, cell))
        self._blamed: dict[Goal, Sequence[Cell]] = {}
        self._axioms: dict[str, Sequence[Goal]] = {}
        self._unblamed: list[str] = []
        with step("Checking the alignment"):
            harms, standing = joint.emptied(self._cells)
            added: dict[Goal, str] = {}
            if harms != [NO_MODEL]:
                added, of_added = joint.added(self._cells)
                standing = weakest(standing, of_added)
                joint.warn_of_shared_terms()
            self.empty = self._emptied(harms)
            self._blame(added, "subsumptions")
        self.added = [
            Added(side, goal_text(goal, joint.names.short), self._blamed.get(goal, ())) for goal, side in added.items()
        ]
        self.coherent, self.conservative = not harms, not harms and not added
        super().__init__(standing, [*joint.warnings, *self._unblamed])

    def __bool__(self) -> bool:
        return self.conservative if self._must_be_conservative else self.coherent

    def _blame(self, harms: Iterable[Goal], what: str, *, explain: bool = False) -> None:
        """Finds the cells of each harm, as far as the limit and the time allow."""
        if not (listed := list(harms)):
            return
        if len(listed) > MAX_BLAMED:
            self._unblamed.append(f"the cells to blame were sought for only the first {MAX_BLAMED} {what}")
        blamer = Blamer(self._joint, self._cells, listed)
        try:
            for harm in listed[:MAX_BLAMED]:
                self._blamed[harm] = cells = blamer.conflict(harm).cells[::-1]
                if explain:
                    self._axioms[term_in(harm)] = blamer.clashing_with(cells, harm)
        except TimeLimitError:
            self._unblamed.append(f"the time ran out in the search for the cells behind the {what}; {MORE_TIME}")

    def _emptied(self, harms: Sequence[Goal]) -> list[Emptied]:
        groups, root_of = self._joint.grouped(harms)
        self._blame((harm for group in groups for harm in group), "root causes", explain=True)
        roots: dict[Goal, Goal] = {}
        for group in groups:
            # Of equivalent terms, one that needs more cells than another is empty only by way of that other.
            best = min(group, key=lambda harm: len(self._blamed.get(harm, self._cells)))
            least = set(self._blamed.get(best, ()))
            roots |= {harm: best if least < set(self._blamed.get(harm, ())) else harm for harm in group}
        chains, found = Chain.for_each(self._axioms, self._names), []
        for harm in harms:
            root = roots[harm if harm in roots else root_of[harm]]
            kind = "property" if isinstance(harm, Empty) and isinstance(harm.concept, AtLeast) else "class"
            chain = chains.get(term_in(harm)) if root == harm else None
            found.append(Emptied(term_in(harm), kind, term_in(root), self._blamed.get(root, ()), chain))
        return sorted(found, key=lambda each: (each.root != each.term, each.root, each.term))

    def to_text(self) -> str:
        return self._text([*self._empty_lines(), *self._added_lines()])

    def _empty_lines(self) -> Iterator[str]:
        short, roots = self._names.short, [each for each in self.empty if each.root == each.term]
        if not self.empty:
            yield f"Coherent: the cells make no term empty{self._doubt()}."
        elif roots[0].term == THING:
            yield "Not coherent: the cells make the two ontologies inconsistent, so every term is empty"
        else:
            count = counted(len(self.empty), "term")
            yield f"Not coherent: the cells make {count} empty, with {counted(len(roots), 'root cause')}"
        alike: dict[object, list[Emptied]] = {}
        for each in roots:
            reason = frozenset(each.explanation.lines) if each.explanation else each.term
            alike.setdefault((frozenset(each.cells), reason), []).append(each)
        for same in alike.values():
            each = same[0]
            yield from ("", *(f"{short(other.term)}  ({other.kind}, root cause)" for other in same))
            yield from (f"    made empty by the cell {cell_text(cell, short)}" for cell in each.cells)
            yield from (f"        with {text}" for text in (each.explanation.readable() if each.explanation else ()))
        if dependents := self.empty[len(roots) :]:
            yield ""
            yield from (f"{short(each.term)}  ({each.kind}, follows from {short(each.root)})" for each in dependents)

    def _added_lines(self) -> Iterator[str]:
        if self.conservative:
            yield f"Conservative: they add no subsumption to either ontology{self._doubt()}."
        for side in SIDES:
            if added := [each for each in self.added if each.source == side]:
                yield from (
                    "",
                    f"Not conservative: they add {counted(len(added), 'subsumption')} to the {side} ontology",
                )
            for each in added:
                yield f"    {each.subsumption}"
                yield from (f"        by the cell {cell_text(cell, self._names.short)}" for cell in each.cells)

    def _doubt(self) -> str:
        return "" if self.complete else ", as far as this layer can tell"

    def to_json(self) -> dict[str, Any]:
        labels = self._names.labels({end for cells in self._blamed.values() for cell in cells for end in cell.ends})
        empty = [
            {
                "term": each.term,
                "name": self._names.short(each.term),
                "kind": each.kind,
                "root": each.root == each.term,
                "root_cause": each.root,
                "cells": [cell_json(cell, labels) for cell in each.cells],
                "explanation": each.explanation and each.explanation.lines,
            }
            for each in self.empty
        ]
        added = [each._asdict() | {"cells": [cell_json(cell, labels) for cell in each.cells]} for each in self.added]
        verdicts = {"coherent": self.coherent, "conservative": self.conservative}
        return self._json(**verdicts, empty=empty, added=added, empty_before=self._joint.own_empty)
