"""The choice between a rewriting and a derivation, and the gaps that either has on some data."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.logic.constraints import Role
from lwonto_store.queries import algebra as al
from lwonto_store.reasoning.answering.data_axioms import axioms_in, gaps_below_built_ins, gaps_of
from lwonto_store.reasoning.answering.datasets import Dataset
from lwonto_store.reasoning.answering.equality import SameAs
from lwonto_store.reasoning.answering.open_terms import HIERARCHY
from lwonto_store.reasoning.answering.program import Program, unfolded, unfolded_exactly
from lwonto_store.reasoning.answering.relevance import relevant_gaps
from lwonto_store.reasoning.answering.rewriting import Rewritten, Scope
from lwonto_store.reasoning.answering.rules import Gap

if TYPE_CHECKING:
    from lwonto_store.reasoning.answering.derived import Derived

_T = TypeVar("_T")


class Planning:
    """One query on one revision of some data. `memory` keeps what is learnt of that revision for the next query."""

    def __init__(
        self, scope: Scope, data: Dataset, memory: dict[object, Any], program: Program, same_as: SameAs
    ) -> None:
        self._scope, self._data, self._memory, self._same_as = scope, data, memory, same_as
        self._revision = data.revision(scope)
        self.program, self.unread = self._remembered("axioms", lambda: self._with_axioms_of_data(program))
        self._trees = scope.trees(self.program.rules)
        self._rules = self.program.rules_with(self._trees) if self._trees else self.program.rules

    def _remembered(self, key: object, learn: Callable[[], _T]) -> _T:
        if key in self._memory:
            return self._memory[key]  # type: ignore[no-any-return]
        found = learn()
        if self._data.revision(self._scope) == self._revision:  # Otherwise a write came between.
            self._memory[key] = found
        return found

    def _with_axioms_of_data(self, program: Program) -> tuple[Program, list[Gap]]:
        """The axioms of one graph are used. Those of several are gaps, since each graph is taken by itself."""
        if not self._data.may_hold_axioms:
            return program, []
        triples = axioms_in(self._data, self._scope)
        gaps, graphs = gaps_of(triples, program.ontology, program.axioms), self._scope.graphs
        if triples and any(gap.axiom for gap in gaps) and len(graphs) == 1 and not isinstance(graphs[0], ox.Variable):
            return program.merged_with(triples), [gap for gap in gaps if not gap.axiom]
        return program, gaps

    def exact(self) -> Rewritten | None:
        """The rewriting with its gaps, unless a derivation would close one of them."""
        found = unfolded_exactly(self._scope, self._rules)
        found = None if found is None else self._on_data(found)
        return None if found is None or any(gap.is_derivable for gap in found.gaps) else found

    def in_place(self) -> Rewritten | None:
        """The exact rewriting. Failing that, any rewriting if the query asks for more than derived triples hold."""
        if (found := self.exact()) is not None:
            return found
        asked = {each.property for each in al.within(self._scope.query) if isinstance(each, Role)}
        return self._on_data(unfolded(self._scope, self._rules)) if self._trees or asked & HIERARCHY else None

    def best(self, derives: bool) -> tuple[Rewritten, Derived | None]:
        """The query with all its gaps, and the copy of the data that it reads, if it does not read the data itself."""
        failures = []
        if self._data.is_here and self._scope.is_self_contained:
            if not derives and (exact := self.exact()) is not None:
                return exact, None
            concepts = frozenset(concept for tree in self._trees for concept in tree.concepts())
            derived = self._derived(concepts)
            if not isinstance(derived, str):
                found = derived.rewritten(self._scope)
                gaps = [gap for gap in self._of_rules(found) if not gap.is_derivable]
                return found._replace(gaps=[*found.gaps, *gaps]), derived
            failures.append(Gap(f"the missing facts were not derived, as {derived}"))
        found = self._on_data(unfolded(self._scope, self._rules))
        if not any(gap.is_derivable for gap in found.gaps):
            return found, None
        return found._replace(gaps=[*failures, *found.gaps]), None

    def _derived(self, concepts: frozenset[Any]) -> Derived | str:
        from lwonto_store.reasoning.answering.derived import Derived

        def derive() -> Derived | str:
            try:
                return Derived(self._rules, concepts, self._data, self._scope, self._same_as)
            except LimitError as error:
                return str(error)

        for key in list(self._memory) if concepts else ():
            if isinstance(key, frozenset) and key and key != concepts:
                self._memory.pop(key, None)  # Of the copies for blank nodes, only the last is kept.
        return self._remembered(concepts, derive)

    def _of_rules(self, found: Rewritten) -> list[Gap]:
        gaps = relevant_gaps(self._rules, found.asked, self.unread)
        if found.asked:
            gaps += self.program.equalities.undecided
            gaps += self._remembered("built in", lambda: gaps_below_built_ins(self._rules, self._data, self._scope))
        return gaps

    def _on_data(self, found: Rewritten) -> Rewritten:
        """The rewriting with all the gaps that it has on this data."""
        equalities, gaps = self.program.equalities, [*found.gaps, *self._of_rules(found)]
        if found.asked:
            active = self._remembered("equal", lambda: equalities.active(self._data, self._scope))
            gaps += equalities.gaps(active, self._data, self._scope, found.query)
        return found._replace(gaps=gaps)
