"""Finds stated axioms that follow from the others, so that all of them can go together.

Two axioms may each follow from the other, and then only one can go. Each step therefore takes a group out, and drops
those of its members that follow from what is left.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import NamedTuple

from lwonto_store.owl import axioms as ax
from lwonto_store.owl.goals import Goal, goals_of, iris_in
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.modules.extraction import LogicalAxioms, star_module
from lwonto_store.owl.value import order
from lwonto_store.reasoning.deadline import Deadline
from lwonto_store.reasoning.el import doubting
from lwonto_store.reasoning.el.prover import Prover

Axioms = Sequence[ax.LogicalAxiom]
Entailed = Callable[[Axioms, Sequence[Goal]], Collection[Goal]]
"""Gives those of the goals that follow from the axioms alone."""

_ROUGH_GROUPS = 8


class _Batch(NamedTuple):
    """Candidates that can be tried together, and the union of their modules."""

    members: list[ax.LogicalAxiom]
    modules: set[ax.LogicalAxiom]


class Redundancy:
    """The search among some axioms. It asks `entailed`, or without that the prover of the layer `el`.

    If the time runs out, it raises `TimeLimitError`. What is in `dropped` by then can still go.
    """

    def __init__(self, stated: Axioms, kinds: Kinds, deadline: Deadline, entailed: Entailed | None = None) -> None:
        self._stated, self._kinds, self._entailed = stated, kinds, entailed
        self._check_time = partial(deadline.left, "the search for redundant axioms")
        self.dropped: set[ax.LogicalAxiom] = set()
        self.needed: set[ax.LogicalAxiom] = set()
        """The candidates that were found not to follow."""

    def search(self, candidates: Axioms, first: Axioms = ()) -> None:
        """Drops candidates until none that is left follows from the axioms that are left.

        Where there is a choice, those that are also in `first` go before any other.
        """
        if self._entailed is None:
            left, doubted = self._left(), self._open(candidates)
            self.needed.update(doubting.needed(left, doubted, self._goals, self._kinds, self._check_time))
            self._drop(self._open(candidates))
        elif len(candidates) > 4 * _ROUGH_GROUPS:
            # These find most of what follows, in case the time runs out.
            for at in range(_ROUGH_GROUPS):
                self._drop(candidates[at::_ROUGH_GROUPS])
        self._drop(self._open(first))
        for members, modules in self._batches(self._open(candidates)):
            self._drop(members, sorted(modules, key=order))
            self.needed.update(self._open(members))

    def _drop(self, group: Axioms, among: Axioms | None = None) -> None:
        """Drops the members of a group that follow without the group: from all other axioms, or from those given."""
        if not group:
            return
        out = set(group)
        given = self._stated if among is None else among
        left = [axiom for axiom in given if axiom not in out and axiom not in self.dropped]
        goals = {axiom: self._goals(axiom) for axiom in group}
        proven = set((self._entailed or self._entailed_in_el)(left, [goal for each in goals.values() for goal in each]))
        self.dropped.update(axiom for axiom in group if proven.issuperset(goals[axiom]))

    def _left(self) -> Axioms:
        return [axiom for axiom in self._stated if axiom not in self.dropped]

    def _open(self, candidates: Axioms) -> Axioms:
        return [axiom for axiom in candidates if axiom not in self.dropped and axiom not in self.needed]

    def _goals(self, axiom: ax.LogicalAxiom) -> list[Goal]:
        return goals_of([axiom], self._kinds)

    def _entailed_in_el(self, axioms: Axioms, goals: Sequence[Goal]) -> list[Goal]:
        return list(filter(Prover.of(axioms, self._kinds, self._check_time, iris_in(goals)).entails, goals))

    def _batches(self, candidates: Axioms) -> list[_Batch]:
        """An axiom follows from the others just if it does from its module among them.

        So axioms can be tried together if none is in the module of another.
        """
        whole = LogicalAxioms(self._left, self._kinds)
        batches: list[_Batch] = []
        for axiom in candidates:
            self._check_time()
            near = [each for each in whole.bearing_on(axiom.terms) if each != axiom]
            module = set(star_module(near, axiom.terms, self._kinds))
            fitting = (each for each in batches if axiom not in each.modules and module.isdisjoint(each.members))
            if (batch := next(fitting, None)) is None:
                batch = _Batch([], set())
                batches.append(batch)
            batch.members.append(axiom)
            batch.modules.update(module)
        return batches
