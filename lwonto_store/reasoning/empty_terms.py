"""Why a layer finds terms empty, and which of them are root causes.

If the constraints make a term empty, they decide whether it is a root cause. Any other empty term is a root cause,
unless it is stated to be below an empty class, is stated to need a value in one, or has an explanation of which a
proper part already makes another term empty.
Root causes are explained first. Most other terms then need no search, as one more axiom explains them.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial

from lwonto_store.errors import TimeLimitError
from lwonto_store.logic.constraints import AtLeast, Empty, Role
from lwonto_store.logic.walks import following, reachable
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import TOP_PROPERTIES
from lwonto_store.owl.goals import Goal, iris_in
from lwonto_store.owl.modules.extraction import LogicalAxioms
from lwonto_store.owl.modules.locality import Named, signature_of
from lwonto_store.owl.value import order
from lwonto_store.reasoning.justification import Axioms, Justification, Justifier


def goals_for(empty: Mapping[str, str]) -> dict[str, Goal]:
    """For each term, the goal that it is empty. `empty` gives each term's kind."""
    return {term: Empty(term if empty[term] == "class" else AtLeast(Role(term))) for term in sorted(empty)}


def module_for(justifier: Justifier, terms: Iterable[str]) -> Axioms:
    """The axioms that may make these terms empty. Facts can only do so by way of a nominal or the top property."""
    module = justifier.stated.bearing_on(terms)
    general = [axiom for axiom in module if not isinstance(axiom, ax.Assertion)]
    return module if facts_can_bear_on(general) else general


def facts_can_bear_on(general: Collection[ax.LogicalAxiom]) -> bool:
    """Whether facts that leave a model can change what these other axioms entail about classes and properties."""
    entities = {entity for axiom in general for entity in signature_of(axiom)}
    return any(isinstance(entity, Named) for entity in entities) or not entities.isdisjoint(map(Role, TOP_PROPERTIES))


def reasons(
    justifier: Justifier, empty: Mapping[str, str], by_constraints: Mapping[str, bool], most: int
) -> tuple[dict[str, Justification], dict[str, bool]]:
    """The explanations of about `most` terms, and which terms are root causes; both as far as the time allows.

    `by_constraints` says of each term that the constraints make empty whether it is a root cause.
    """
    search = _Search(justifier, goals_for(empty), by_constraints, most)
    with suppress(TimeLimitError):
        search.run()
    return search.found, search.is_root


class _Search:
    def __init__(
        self, justifier: Justifier, goals: Mapping[str, Goal], by_constraints: Mapping[str, bool], most: int
    ) -> None:
        self._justifier, self._goals, self._most = justifier, goals, most
        self.found: dict[str, Justification] = {}
        self.is_root = dict(by_constraints)
        self._used: set[ax.LogicalAxiom] = set()
        self._module = LogicalAxioms(partial(module_for, justifier, goals), justifier.stated.kinds)
        self._dependents: dict[str, dict[str, ax.LogicalAxiom]] = {}
        """For an empty term, the terms that one axiom makes empty with it, and that axiom."""
        for axiom in sorted(self._module.all, key=lambda each: (not _is_edge(each), order(each))):
            for dependent, needed in needs(axiom):
                if (
                    dependent != needed
                    and goals.get(dependent) == Empty(dependent)
                    and goals.get(needed) == Empty(needed)
                ):
                    self._dependents.setdefault(needed, {}).setdefault(dependent, axiom)

    def run(self) -> None:
        dependents = {dependent for each in self._dependents.values() for dependent in each}
        by_constraints = set(self.is_root)
        self._mark_dependents_of(by_constraints | (self._goals.keys() - dependents))
        for term in sorted(self._goals, key=lambda each: (not self.is_root.get(each), each in dependents)):
            if self.is_root.get(term) is not False:
                self._explain(term)
        for term in list(self.found):
            self._explain_dependents_of(term)
        for term in sorted(self._goals, key=lambda each: each not in by_constraints):
            if term not in self.found:
                self._explain(term)
                self._explain_dependents_of(term)

    def _mark_dependents_of(self, terms: set[str]) -> None:
        for term in reachable(following(self._dependents), terms) - terms:
            self.is_root.setdefault(term, False)

    def _explain(self, term: str) -> None:
        if term in self.found or len(self.found) >= self._most:
            return
        why, goal, module, near = self._justifier.why, self._goals[term], self._module.bearing_on([term]), []
        if self._used and not self.is_root.get(term):
            # Most empty terms only lead to one that is explained already, so a small part is tried first.
            near = [each for each in module if each in self._used or not self._goals.keys().isdisjoint(each.terms)]
        if justification := (near and why([goal], near)) or why([goal], module):
            self._used.update(justification.axioms)
            self._record(term, justification)

    def _record(self, term: str, justification: Justification) -> None:
        """If the term may be a root cause, this also records the terms that a part of its explanation makes empty."""
        pending, judged = [(term, justification)], dict[str, bool]()
        for each, own in pending:
            if each in self.found and len(self.found[each].axioms) <= len(own.axioms):
                continue
            self.found[each] = own
            if each not in self.is_root:
                others = sorted((self._goals.keys() & iris_in(own.axioms)) - {each})
                parts = {other: part for other in others if (part := self._part_for(own, other)) is not None}
                judged[each] = all(len(part.axioms) == len(own.axioms) for part in parts.values())
                pending += parts.items()
        self.is_root |= judged
        if judged:
            self._mark_dependents_of(set(judged))

    def _part_for(self, whole: Justification, term: str) -> Justification | None:
        if term in self.found and set(whole.axioms).issuperset(self.found[term].axioms):
            return self.found[term]
        return self._justifier.why([self._goals[term]], whole.axioms)

    def _explain_dependents_of(self, term: str) -> None:
        pending = [term] if term in self.found else []
        for each in pending:
            axioms, minimal = self.found[each]
            for dependent, axiom in self._dependents.get(each, {}).items():
                if dependent in self.found or len(self.found) >= self._most:
                    continue
                found: Justification | None = Justification([axiom, *axioms], minimal)
                if not _only_leads_to(axiom, axioms):
                    found = self._justifier.why([self._goals[dependent]], [axiom, *axioms])
                if found:
                    self.found[dependent] = found
                    pending.append(dependent)


def needs(axiom: ax.LogicalAxiom) -> Iterator[tuple[str, str]]:
    """Pairs of classes, where the axiom lets the first have an instance only if the second has one."""
    match axiom:
        case ax.SubClassOf(str(lower), upper):
            yield from ((lower, needed) for needed in _needed_by(upper))
        case ax.EquivalentClasses(members):
            names = [each for each in members if isinstance(each, str)]
            yield from ((name, needed) for each in members for needed in _needed_by(each) for name in names)


def _needed_by(expression: ex.Expression) -> Iterator[str]:
    match expression:
        case str():
            yield expression
        case ex.SomeValuesFrom(_, filler):
            yield from _needed_by(filler)
        case ex.IntersectionOf(operands):
            for operand in operands:
                yield from _needed_by(operand)


def _is_edge(axiom: ax.LogicalAxiom) -> bool:
    match axiom:
        case ax.SubClassOf(str(), str() | ex.SomeValuesFrom(_, str())):
            return True
    return False


def _only_leads_to(axiom: ax.LogicalAxiom, explanation: Axioms) -> bool:
    """Whether a minimal explanation of the class at the end of an edge stays minimal with the edge before it.

    It does if it says nothing of the edge's class, and only asks for values of the edge's property. A model of any
    part of it can then be given the values that the edge needs.
    """
    match axiom:
        case ax.SubClassOf(str(lower), str()):
            return not any(lower in each.terms for each in explanation)
        case ax.SubClassOf(str(lower), ex.SomeValuesFrom(role, str())):
            return not any(
                lower in each.terms or (role.property in each.terms and not _is_edge(each)) for each in explanation
            )
    return False
