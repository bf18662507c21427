"""Rules out, with one index of the axioms, those that cannot follow from the others in the layer `el`.

To ask whether an axiom follows from the others, a prover would have to be built without it. Here its rules are only
withheld from the contexts that the question starts from. The contexts of their values keep those rules, and so are
shared by all questions. An inclusion of properties is asked of the few other inclusions that bear on it.

Both ways find at least what a prover without the axiom does. So a "no" is final, and a "yes" is not.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from lwonto_store.logic.constraints import AtLeast, Constraint, concepts_of
from lwonto_store.logic.theory import Theory
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import NOTHING
from lwonto_store.owl.expressions import HasSelf
from lwonto_store.owl.goals import Goal
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.modules.extraction import LogicalAxioms
from lwonto_store.owl.rest import Outside
from lwonto_store.owl.weakening import Weakening
from lwonto_store.reasoning.el.prover import Prover, theory_of
from lwonto_store.reasoning.el.reductions import both, denials_of, inclusions_of
from lwonto_store.reasoning.el.rules import Rules

_IMPLICATIONS = (
    ax.SubClassOf,
    ax.EquivalentClasses,
    ax.PropertyDomain,
    ax.PropertyRange,
    ax.ClassAssertion,
    ax.PropertyAssertion,
)
"""The forms whose rules only say that one concept implies another, and so can be withheld."""
_ROLE_INCLUSIONS = (
    ax.SubPropertyOf,
    ax.SubPropertyChain,
    ax.EquivalentProperties,
    ax.InverseProperties,
    ax.SymmetricProperty,
    ax.TransitiveProperty,
)


class _TracedRules(Rules):
    """Rules that know which implications came from which axiom."""

    def __init__(self, theory: Theory, kinds: Kinds) -> None:
        super().__init__(theory, kinds)
        self.told_by: dict[ax.Axiom | ax.Malformed, dict[int, Counter[int]]] = {}
        self._current: dict[int, Counter[int]] = {}

    def add(self, axiom: ax.Axiom | ax.Malformed) -> None:
        self._current = self.told_by[axiom] = {}
        match axiom:
            case ax.DisjointClasses((one, other)):
                super().add(ax.SubClassOf(both(one, other), NOTHING))
            case _:
                super().add(axiom)
        self._current = {}

    def _imply(self, lower: int, uppers: Iterable[int]) -> None:
        listed = list(uppers)
        self._current.setdefault(lower, Counter()).update(listed)
        super()._imply(lower, listed)


def needed(
    stated: Sequence[ax.LogicalAxiom],
    doubted: Sequence[ax.LogicalAxiom],
    goals_of: Callable[[ax.LogicalAxiom], Collection[Goal]],
    kinds: Kinds,
    check_time: Callable[[], object],
) -> Iterator[ax.LogicalAxiom]:
    """Of the doubted axioms, most of those that do not follow from the other stated ones."""
    meaning = Weakening(kinds).meaning
    tried = dict.fromkeys(axiom for axiom in doubted if _can_be_withheld(axiom, meaning(axiom).constraints))
    theory, rest = theory_of([axiom for axiom in stated if axiom not in tried], kinds, used_by=tried)
    rules = _TracedRules(theory, kinds)
    prover = Prover(theory, kinds, [*rest, *map(Outside, tried)], check_time, rules)
    if prover.clash is not None:
        return
    for axiom in tried:
        with prover.saturation.withholding(rules.told_by[axiom]):
            may_follow = all(map(prover.entails, goals_of(axiom)))
        if not may_follow:
            yield axiom
    roles = LogicalAxioms(lambda: _role_axioms(stated, prover), kinds)
    for axiom in doubted:
        if isinstance(axiom, _ROLE_INCLUSIONS):
            near = Prover.of(set(roles.bearing_on(axiom.terms)) - {axiom}, kinds, check_time, axiom.terms)
            if not all(near.entails(goal) or _may_be_vacuous(goal, prover) for goal in goals_of(axiom)):
                yield axiom


def _role_axioms(stated: Sequence[ax.LogicalAxiom], prover: Prover) -> list[ax.LogicalAxiom]:
    """All that can put one property below another. A chain can use a loop, so what may loop is taken to do so."""
    found: list[ax.LogicalAxiom] = [each for each in stated if isinstance(each, _ROLE_INCLUSIONS)]
    if prover.rules.self_restrictions:
        parts = (part for outside in prover.rest for part in outside.axiom.walk())
        found += (ax.ReflexiveProperty(each.role) for each in parts if isinstance(each, HasSelf | ax.ReflexiveProperty))
    return found


def _may_be_vacuous(goal: Goal, prover: Prover) -> bool:
    inclusions = inclusions_of(goal)
    return inclusions is None or any(prover.context_of(lower).is_empty for lower, _ in inclusions)


def _can_be_withheld(axiom: ax.LogicalAxiom, constraints: Iterable[Constraint]) -> bool:
    """Whether its rules say all that its constraints do, so that those need not be in the graph."""
    concepts = (concept for constraint in constraints for concept in concepts_of(constraint))
    if any(isinstance(concept, AtLeast) and concept.number > 1 for concept in concepts):
        return False
    if isinstance(axiom, ax.DisjointClasses):
        return len(axiom.members) == 2
    return isinstance(axiom, _IMPLICATIONS) and denials_of(axiom) is None
