"""Which stated axioms to drop so that a layer finds no term empty.

The repairs of one axiom are sought first, and are found if there are any. Any other drops one axiom of each explanation
that is known and asks the layer again, until no term is empty. Then each axiom is tried back in, so that none is
dropped needlessly. That method is greedy, and a smaller repair may exist.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice

from lwonto_store.errors import TimeLimitError
from lwonto_store.logic.repair import single_fixes
from lwonto_store.owl.axioms import LogicalAxiom
from lwonto_store.owl.goals import Goal, iris_in
from lwonto_store.owl.modules.extraction import bottom_module
from lwonto_store.owl.value import order
from lwonto_store.reasoning.empty_terms import goals_for, module_for
from lwonto_store.reasoning.justification import Axioms, Justifier


def repairs(justifier: Justifier, empty: Mapping[str, str], most: int = 5) -> tuple[list[list[LogicalAxiom]], bool]:
    """Up to `most` sets of stated axioms, the smallest first. Without any one set, none of these terms is found empty.

    Also whether the search ended in time. If not, they are those found so far, and one may drop more than is needed.
    """
    search, found = _RepairSearch(justifier, empty), list[list[LogicalAxiom]]()
    in_time = True
    try:
        first = search.explain_a_root((), sorted(empty))
        # A repair of one axiom is in every explanation, so the first has them all.
        for axiom in islice(single_fixes(first, lambda dropped: not search.still_empty(dropped)), most):
            found.append([axiom])
        starts = [[axiom] for axiom in first if [axiom] not in found][:most]
        # The second search from nothing chooses better, since it knows the explanations that the first came upon.
        for start in [[], [], *starts] if first else ():
            if len(found) < most and (repair := search.repair(start)):
                found.append(repair)
                search.put_back(repair)
                if repair in found[:-1]:
                    found.pop()
    except TimeLimitError:
        in_time = False
    return sorted(found, key=len), in_time


def _without(axioms: Axioms, dropped: Axioms) -> Axioms:
    gone = set(dropped)
    return [axiom for axiom in axioms if axiom not in gone]


class _RepairSearch:
    def __init__(self, justifier: Justifier, empty: Mapping[str, str]) -> None:
        self._justifier, self._goals = justifier, goals_for(empty)
        self._module = module_for(justifier, empty)
        self._explanations: list[Axioms] = []

    def still_empty(self, dropped: Axioms, terms: Sequence[str] | None = None) -> list[str]:
        """Those of the terms, by default of all, that are empty without these axioms."""
        goals = self._goals if terms is None else {term: self._goals[term] for term in terms}
        entailed = set(self._justifier.entailed(_without(self._module, dropped), list(goals.values())))
        return [term for term, goal in goals.items() if goal in entailed]

    def explain_a_root(self, dropped: Axioms, terms: Sequence[str]) -> Axioms:
        """Finds and notes the explanation of a root cause behind the first of these empty terms, if it has one."""
        left, goal = _without(self._module, dropped), self._goals[terms[0]]
        found = self._justifier.why([goal], left)
        if found is None or not found.axioms:
            return ()
        untried = set(terms[1:])
        while others := sorted(untried.intersection(iris_in(found.axioms))):
            untried.remove(others[0])
            if part := self._justifier.why([self._goals[others[0]]], found.axioms):
                goal, found = self._goals[others[0]], part
        self._explanations.append(self._decisive_first(found.axioms, goal, left))
        return found.axioms

    def _decisive_first(self, explanation: Axioms, goal: Goal, axioms: Axioms) -> Axioms:
        """The explanation, led by an axiom whose removal alone mends the term, since `repair` breaks ties by order."""
        module = bottom_module(axioms, iris_in([goal]), self._justifier.stated.kinds)
        mending = single_fixes(
            explanation, lambda dropped: not self._justifier.entailed(_without(module, dropped), [goal])
        )
        return list(dict.fromkeys([*islice(mending, 1), *explanation]))

    def repair(self, start: Axioms) -> list[LogicalAxiom] | None:
        """A repair that begins by dropping these axioms. None if a term is empty for no reason that is stated."""
        dropped, terms = list(start), list(self._goals)
        while terms:
            while unbroken := [each for each in self._explanations if set(dropped).isdisjoint(each)]:
                dropped.append(Counter(axiom for each in unbroken for axiom in each).most_common(1)[0][0])
            if (terms := self.still_empty(dropped, terms)) and not self.explain_a_root(dropped, terms):
                return None
        return dropped

    def put_back(self, repair: list[LogicalAxiom]) -> None:
        """Takes each needless axiom out of the repair, and sorts it. It stays a repair if the time runs out."""
        for axiom in repair[::-1]:
            others = [other for other in repair if other != axiom]
            if not any(map(set(others).isdisjoint, self._explanations)) and not self.still_empty(others):
                repair.remove(axiom)
        repair.sort(key=order)
