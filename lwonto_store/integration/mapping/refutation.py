"""The mapping prover: shows that a formula holds of nothing in any data that satisfies a theory.

It assumes an individual in the formula (or a link, with its two ends) and searches for a contradiction. This is a
tableau with semantic branching and unit propagation; see Horrocks, "Implementation and Optimisation Techniques",
chapter 9 of The Description Logic Handbook. The theory is not unfolded: its constraint graph judges pairs of atoms.

Why "empty" is always right. Suppose that some data has such an individual. Each step keeps a case that is true of it:

- A goal is added only if it follows: a part of a true `and` or of a false `or`, the last open option of a choice,
  or what a link tells of its ends.
- A split is on one formula being true or false, and so leaves nothing out.
- A case is closed only if it has a formula as both true and false, no option left in a choice, or two atoms that
  the constraint graph or the table of datatypes shows to clash.
- What has at least n links in R, and fewer than m <= n in S, has a link in R and not in S. The search goes on with
  that link, and closes the case only if the link is impossible.

So if every case closes, there is no such data. The converse holds for Boolean combinations of classes and plain
counts, since the theory's constraints relate at most two concepts at a time. Elsewhere a proof may be missed: links
are looked at one at a time, to a bounded depth, and for a bounded number of steps.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import compress
from typing import NamedTuple

from lwonto_store.integration.formulas.formula import LITERAL, Formula, has_link, inverse
from lwonto_store.logic.constraints import AtLeast, Concept, Inclusion, role_inclusion
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import DATA_VALUED, DATATYPE, OBJECT_VALUED
from lwonto_store.queries.datatypes import values_of

MAX_STEPS = 300_000
_MAX_LINKS = 4
"""How many links away from the individual the search looks."""
_LINK = 2
"""The place of the link. Its subject is place 0 and its value place 1."""
_ATOMS = frozenset(["class", "type", "role", "count"])

SignedFormula = tuple[int, Formula, bool]
"""At this place, this formula has this truth."""
Alternatives = tuple[SignedFormula, ...]
"""Goals of which at least one is met."""
Known = tuple[dict[Formula, bool], ...]
"""For each place, the formulas whose truth is settled in the present case."""


class ProofOutcome(NamedTuple):
    """Whether a formula was proved to be empty. If not, it may still be."""

    is_empty: bool
    example: tuple[tuple[Formula, bool], ...] = ()
    """If not: what holds of something that the theory seems to allow."""
    gave_up: bool = False


class _OutOfSteps(Exception):
    pass


class Refuter:
    """The prover for one theory. It remembers its verdicts."""

    def __init__(self, theory: Theory) -> None:
        self._theory, self._graph = theory, theory.graph
        self._steps = 0
        self._verdicts: dict[tuple[Formula, bool], ProofOutcome] = {}
        self._linkable: dict[tuple[frozenset[tuple[Formula, bool]], int], bool] = {}
        self._below, self._apart = cache(self._is_below), cache(self._are_apart)
        self._consequences = cache(self._consequences_of)

    def verdict(self, formula: Formula, is_links: bool = False) -> ProofOutcome:
        """Tries to prove that no individual is in the formula; with `is_links`, that no link is."""
        key = formula, is_links
        if key not in self._verdicts:
            self._steps = 0
            place, ends = (_LINK, (0, 1)) if is_links else (0, (0,))
            try:
                known = self._search([(place, formula, True)], ({}, {}, {}), _MAX_LINKS, ends, is_links)
                self._verdicts[key] = (
                    ProofOutcome(True) if known is None else ProofOutcome(False, tuple(known[place].items()))
                )
            except _OutOfSteps:
                self._verdicts[key] = ProofOutcome(False, gave_up=True)
        return self._verdicts[key]

    def _search(
        self, goals: list[SignedFormula], start: Known, depth: int, fresh: tuple[int, ...], linked: bool
    ) -> Known | None:
        """What holds in a case that stays open, or None if all close.

        The counts of the `fresh` places are followed for `depth` more links. If `linked`, a link joins places 0 and 1.
        """
        cases: list[tuple[list[SignedFormula], Known, list[Alternatives]]] = [(goals, start, [])]
        while cases:
            goals, before, choices = cases.pop()
            known = tuple(map(dict, before))
            if (left := self._propagate(goals, known, choices, linked)) is None:
                continue
            if left:
                place, formula, truth = min(left, key=len)[0]
                cases += [([(place, formula, each)], known, left) for each in (not truth, truth)]
            elif not depth or all(self._has_links(known[place], depth - 1) for place in fresh):
                return known
        return None

    def _propagate(
        self, goals: list[SignedFormula], known: Known, choices: list[Alternatives], linked: bool
    ) -> list[Alternatives] | None:
        """Enters in `known` all that follows with no choice made. Gives the open choices, or None on a clash."""
        choices = list(choices)
        while goals:
            while goals:
                if not self._enter(goals.pop(), known, goals, choices, linked):
                    return None
            undecided = []
            for choice in choices:
                self._spend(len(choice))
                truths = [known[place].get(formula) for place, formula, _ in choice]
                if any(found == goal[2] for found, goal in zip(truths, choice, strict=True)):
                    continue
                rest = tuple(goal for found, goal in zip(truths, choice, strict=True) if found is None)
                if not rest:
                    return None
                if len(rest) == 1:
                    goals += rest
                else:
                    undecided.append(rest)
            choices = undecided
        return choices

    def _enter(
        self, goal: SignedFormula, known: Known, goals: list[SignedFormula], choices: list[Alternatives], linked: bool
    ) -> bool:
        """Records a goal, and adds the goals and choices that it leads to. False on a clash."""
        place, formula, truth = goal = _plain(goal)
        here = known[place]
        if formula in here:
            return here[formula] == truth
        self._spend(1)
        if _is_atom(formula):
            # Two false atoms cannot clash, so a false one is compared with the true ones only.
            others = here.items() if truth else compress(here.items(), here.values())
            if any(self._clash(formula, truth, other, holds) for other, holds in others if other.kind in _ATOMS):
                return False
            if truth and self._clash(formula, True, formula, True):
                return False
            if truth:
                goals += self._consequences(place, formula)
        elif formula.kind == "count":
            # The theory knows only counts of single roles, so the search splits on those of the roles in this one.
            for role in (each for each in _top_level(formula.parts[0]) if each.kind == "role"):
                counts = (Formula("count", number, (role,)) for number in {1, formula.value})
                choices += (((place, each, False), (place, each, True)) for each in counts)
            if linked and not truth and formula.value == 1:
                goals.append((_LINK, inverse(formula.parts[0]) if place else formula.parts[0], False))
        else:
            parts = tuple(_plain((place, part, truth)) for part in formula.parts)
            if (formula.kind == "and") == truth:
                goals += parts
            else:
                choices.append(parts)
        here[formula] = truth
        return True

    def _has_links(self, here: dict[Formula, bool], depth: int) -> bool:
        """Whether the individual could have the links that its true counts need, without making a false count true."""
        counts = [(formula, truth) for formula, truth in here.items() if formula.kind == "count"]
        if all(_is_atom(formula) for formula, _ in counts):
            return True
        key = frozenset(here.items()), depth
        if key not in self._linkable:
            self._linkable[key] = self._find_links(here, counts, depth)
        return self._linkable[key]

    def _find_links(self, here: dict[Formula, bool], counts: list[tuple[Formula, bool]], depth: int) -> bool:
        barred = [formula for formula, truth in counts if not truth]
        never = [(_LINK, each.parts[0], False) for each in barred if each.value == 1]
        for count in (formula for formula, truth in counts if truth):
            # For each false count with no greater number, one of these links must be outside it.
            outside = [[(_LINK, each.parts[0], False)] for each in barred if 1 < each.value <= count.value]
            for extra in outside or [[]]:
                goals = [(_LINK, count.parts[0], True), *never, *extra]
                if self._search(goals, (here, {}, {}), depth, (1,), True) is None:
                    return False
        return True

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise _OutOfSteps

    def _clash(self, one: Formula, truth: bool, other: Formula, holds: bool) -> bool:
        if not _is_atom(other) or (one.kind == "type") != (other.kind == "type"):
            return False
        if truth and holds:
            return self._apart(one, other)
        return self._below(one, other) if truth else self._below(other, one)

    def _is_below(self, lower: Formula, upper: Formula) -> bool:
        if lower.kind == "type":
            return values_of(upper.value).includes(values_of(lower.value))
        if lower.kind == "role":
            return self._graph.entails(role_inclusion(lower.value, upper.value))
        return self._graph.entails(Inclusion(_concept(lower), _concept(upper)))

    def _are_apart(self, one: Formula, other: Formula) -> bool:
        if one.kind != "type":
            return one.kind != "role" and not any(self._graph.compatible([_concept(one), _concept(other)]))
        return values_of(one.value).excludes(values_of(other.value))

    def _consequences_of(self, place: int, atom: Formula) -> list[SignedFormula]:
        """What a link tells of its ends, and what a concept tells of being a literal."""
        if atom.kind == "role":
            return [(at, has_link(each), True) for at, each in enumerate((atom, inverse(atom)))]
        if atom.kind == "type":
            return []
        concept, nodes, vocabulary = _concept(atom), self._graph.nodes, self._theory.vocabulary
        node = nodes.least_above(concept)
        if isinstance(concept, str) or not concept.role.inverted:
            return [(place, LITERAL, False)]
        found: list[SignedFormula] = []
        for upper in map(nodes.concept, sorted(self._graph.concepts.above([] if node is None else [node]))):
            if isinstance(upper, str):
                is_datatype = bool(vocabulary[upper] & DATATYPE)
                found.append((place, Formula("type", upper) if is_datatype else LITERAL, is_datatype))
            elif not upper.role.inverted:
                found.append((place, LITERAL, False))
        kind = vocabulary.get(concept.role.property, 0) & (OBJECT_VALUED | DATA_VALUED)
        if not found and kind in (OBJECT_VALUED, DATA_VALUED):
            found.append((place, LITERAL, kind == DATA_VALUED))
        return found


def _plain(goal: SignedFormula) -> SignedFormula:
    """The same goal, with no `not` or `end` outermost."""
    place, formula, truth = goal
    while formula.kind in ("not", "end"):
        place, truth = (place, not truth) if formula.kind == "not" else (formula.value, truth)
        formula = formula.parts[0]
    return place, formula, truth


def _is_atom(formula: Formula) -> bool:
    return formula.kind in ("class", "type", "role") or (formula.kind == "count" and formula.parts[0].kind == "role")


def _concept(atom: Formula) -> Concept:
    return atom.value if atom.kind == "class" else AtLeast(atom.parts[0].value, atom.value)


def _top_level(links: Formula) -> Iterator[Formula]:
    if links.kind in ("and", "or"):
        for part in links.parts:
            yield from _top_level(part)
    else:
        yield links


def described(example: Iterable[tuple[Formula, bool]]) -> list[tuple[Formula, bool]]:
    """The part of an example to show to the user: its classes and counts, those that hold first."""
    shown = [(formula, truth) for formula, truth in example if formula.kind not in ("and", "or")]
    return sorted((each for each in shown if each != (LITERAL, False)), key=lambda each: (not each[1], repr(each[0])))
