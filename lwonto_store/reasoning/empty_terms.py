"""Why a layer finds terms empty, which of them are root causes, and which stated axioms to drop so that none is.

A term is a root cause unless a proper part of its explanation already makes another term empty. A repair drops one
axiom of each explanation that is known and asks the layer again, until no term is empty. Then each axiom is tried
back in, so that none is dropped needlessly. The method is greedy, and a smaller repair may exist.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from lwonto_store.logic.constraints import AtLeast, Empty, Role
from lwonto_store.owl.axioms import LogicalAxiom
from lwonto_store.owl.goals import Goal, iris_in
from lwonto_store.owl.value import order
from lwonto_store.reasoning.deadline import TimeLimitError
from lwonto_store.reasoning.justification import Axioms, Justification, Justifier


class Reason(NamedTuple):
    """Why one term is empty."""

    justification: Justification
    is_root: bool


def _goals(empty: Mapping[str, str]) -> dict[str, Goal]:
    return {term: Empty(term if empty[term] == "class" else AtLeast(Role(term))) for term in sorted(empty)}


def reasons(justifier: Justifier, empty: Mapping[str, str], most: int) -> dict[str, Reason]:
    """The reasons for about `most` of the empty terms, as far as the time allows. `empty` gives each term's kind."""
    goals, found = _goals(empty), dict[str, Reason]()

    def record(term: str, justification: Justification) -> None:
        """Also records the terms that a part of the justification makes empty, down to a root cause."""
        pending = [(term, justification)]
        for each, own in pending:
            if each in found and len(found[each].justification.axioms) <= len(own.axioms):
                continue
            others = sorted((goals.keys() & iris_in(own.axioms)) - {each})
            parts = {other: part for other in others if (part := part_for(own, other)) is not None}
            found[each] = Reason(own, is_root=all(len(part.axioms) == len(own.axioms) for part in parts.values()))
            pending += parts.items()

    def part_for(whole: Justification, term: str) -> Justification | None:
        if term in found and set(whole.axioms).issuperset(found[term].justification.axioms):
            return found[term].justification
        return justifier.why([goals[term]], whole.axioms)

    known: set[LogicalAxiom] = set()
    with suppress(TimeLimitError):
        for term, goal in goals.items():
            if term not in found and len(found) < most:
                # Most empty terms only lead to one that is explained already, so a small part is tried first.
                module = justifier.stated.bearing_on([term]) if known else []
                near = [axiom for axiom in module if axiom in known or not axiom.terms.isdisjoint(goals)]
                if justification := (near and justifier.why([goal], near)) or justifier.why([goal]):
                    record(term, justification)
                    known.update(justification.axioms)
    return found


def repairs(justifier: Justifier, empty: Mapping[str, str], most: int = 5) -> Iterator[list[LogicalAxiom]]:
    """Up to `most` different sets of stated axioms. Without any one set, the layer finds none of these terms empty."""
    search = _RepairSearch(justifier, empty)
    found: list[list[LogicalAxiom]] = []
    starts = search.explanations[0] if search.explanations else ()
    for start in [[], *([axiom] for axiom in starts)]:
        if len(found) < most and (repair := search.repair(start)) and repair not in found:
            found.append(repair)
            yield repair


class _RepairSearch:
    def __init__(self, justifier: Justifier, empty: Mapping[str, str]) -> None:
        self._justifier, self._goals = justifier, _goals(empty)
        self._module = justifier.stated.bearing_on(empty)
        self.explanations: list[Axioms] = []
        self._explain_a_root(self._module, list(self._goals))

    def _without(self, dropped: Sequence[LogicalAxiom]) -> Axioms:
        gone = set(dropped)
        return [axiom for axiom in self._module if axiom not in gone]

    def _still_empty(self, dropped: Sequence[LogicalAxiom]) -> list[str]:
        entailed = set(self._justifier.entailed(self._without(dropped), list(self._goals.values())))
        return [term for term, goal in self._goals.items() if goal in entailed]

    def _explain_a_root(self, axioms: Axioms, terms: Sequence[str]) -> bool:
        """Adds the explanation of a root cause behind the first of these empty terms. False if it has none."""
        found = self._justifier.why([self._goals[terms[0]]], axioms)
        if found is None or not found.axioms:
            return False
        untried = set(terms[1:])
        while others := sorted(untried.intersection(iris_in(found.axioms))):
            untried.remove(others[0])
            found = self._justifier.why([self._goals[others[0]]], found.axioms) or found
        self.explanations.append(found.axioms)
        return True

    def repair(self, start: Sequence[LogicalAxiom]) -> list[LogicalAxiom] | None:
        """A repair that begins by dropping these axioms. None if a term is empty for no reason that is stated."""
        dropped = list(start)
        while True:
            while unbroken := [each for each in self.explanations if set(dropped).isdisjoint(each)]:
                dropped.append(Counter(axiom for each in unbroken for axiom in each).most_common(1)[0][0])
            if not (terms := self._still_empty(dropped)):
                break
            if not self._explain_a_root(self._without(dropped), terms):
                return None
        for axiom in dropped[::-1]:
            others = [other for other in dropped if other != axiom]
            if not any(map(set(others).isdisjoint, self.explanations)) and not self._still_empty(others):
                dropped = others
        return sorted(dropped, key=order)
