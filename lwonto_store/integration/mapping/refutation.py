"""The mapping prover: shows that a description holds of nothing in any data that satisfies a theory.

It assumes an individual in the description (or a link, with its two ends) and searches for a contradiction. This is a
tableau with semantic branching and unit propagation; see Horrocks, "Implementation and Optimisation Techniques",
chapter 9 of The Description Logic Handbook. The theory is not unfolded: its constraint graph judges pairs of atoms.

Why "empty" is always right. Suppose that some data has such an individual. Each step keeps a case that is true of it:

- A goal is added only if it follows: a part of a true `and` or of a false `or`, the last open option of a choice,
  or what a link tells of its ends.
- A split is on one description being true or false, and so leaves nothing out.
- A case is closed only if it has a description as both true and false, no option left in a choice, or two atoms that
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

from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.logic.constraints import AtLeast, Concept, Inclusion, Role, role_inclusion
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import DATA_VALUED, DATATYPE, OBJECT_VALUED
from lwonto_store.owl.built_in import LITERAL
from lwonto_store.owl.expressions import ComplementOf, IntersectionOf, UnionOf
from lwonto_store.owl.value import order
from lwonto_store.queries.datatypes import Values, values_of

MAX_STEPS = 300_000
_MAX_LINKS = 4
"""How many links away from the individual the search looks."""
_LINK = 2
"""The place of the link. Its subject is place 0 and its value place 1."""

Goal = tuple[int, Description, bool]
"""At this place, this description has this truth."""
Alternatives = tuple[Goal, ...]
"""Goals of which at least one is met."""
Atom = Concept | Role
"""What the theory can judge. A concept may be a datatype."""
Known = tuple[dict[Description, bool], ...]
"""For each place, the descriptions whose truth is settled in the present case."""


class ProofOutcome(NamedTuple):
    """Whether a description was proved to be empty. If not, it may still be."""

    is_empty: bool
    example: tuple[tuple[Description, bool], ...] = ()
    """If not: what holds of something that the theory seems to allow."""
    gave_up: bool = False


class _OutOfSteps(Exception):
    pass


class Refuter:
    """The prover for one theory. It remembers its verdicts."""

    def __init__(self, theory: Theory) -> None:
        self._theory, self._graph = theory, theory.graph
        self._steps = 0
        self._verdicts: dict[tuple[Description, bool], ProofOutcome] = {}
        self._linkable: dict[tuple[frozenset[tuple[Description, bool]], int], bool] = {}
        self._clash, self._consequences = cache(self._clashes), cache(self._consequences_of)

    def verdict(self, description: Description, is_links: bool = False) -> ProofOutcome:
        """Tries to prove that no individual is in the description; with `is_links`, that no link is."""
        key = description, is_links
        if key not in self._verdicts:
            self._steps = 0
            place, ends = (_LINK, (0, 1)) if is_links else (0, (0,))
            try:
                known = self._search([(place, description, True)], ({}, {}, {}), _MAX_LINKS, ends, is_links)
                self._verdicts[key] = (
                    ProofOutcome(True) if known is None else ProofOutcome(False, tuple(known[place].items()))
                )
            except _OutOfSteps:
                self._verdicts[key] = ProofOutcome(False, gave_up=True)
        return self._verdicts[key]

    def _search(
        self, goals: list[Goal], start: Known, depth: int, fresh: tuple[int, ...], linked: bool
    ) -> Known | None:
        """What holds in a case that stays open, or None if all close.

        The counts of the `fresh` places are followed for `depth` more links. If `linked`, a link joins places 0 and 1.
        """
        cases: list[tuple[list[Goal], Known, list[Alternatives]]] = [(goals, start, [])]
        while cases:
            goals, before, choices = cases.pop()
            known = tuple(map(dict, before))
            if (left := self._propagate(goals, known, choices, linked)) is None:
                continue
            if left:
                place, description, truth = min(left, key=len)[0]
                cases += [([(place, description, each)], known, left) for each in (not truth, truth)]
            elif not depth or all(self._has_links(known[place], depth - 1) for place in fresh):
                return known
        return None

    def _propagate(
        self, goals: list[Goal], known: Known, choices: list[Alternatives], linked: bool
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
                truths = [known[place].get(description) for place, description, _ in choice]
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

    def _enter(self, goal: Goal, known: Known, goals: list[Goal], choices: list[Alternatives], linked: bool) -> bool:
        """Records a goal, and adds the goals and choices that it leads to. False on a clash."""
        place, description, truth = goal = _plain(goal)
        here = known[place]
        if description in here:
            return here[description] == truth
        self._spend(1)
        if (atom := _atom(description)) is not None:
            # Two false atoms cannot clash, so a false one is compared with the true ones only.
            others = here.items() if truth else compress(here.items(), here.values())
            if any(self._clash(atom, truth, _atom(other), holds) for other, holds in others):
                return False
            if truth and self._clash(atom, True, atom, True):
                return False
            if truth:
                goals += self._consequences(place, atom)
        elif isinstance(description, ds.Count):
            # The theory knows only counts of single roles, so the search splits on those of the roles in this one.
            for role in _roles_in(description.links):
                counts = (ds.Count(role, number) for number in {1, description.number})
                choices += (((place, each, False), (place, each, True)) for each in counts)
            if linked and not truth and description.number == 1:
                goals.append((_LINK, ds.inverse(description.links) if place else description.links, False))
        else:
            parts = tuple(_plain((place, part, truth)) for part in ds.parts_of(description))
            if isinstance(description, IntersectionOf) == truth:
                goals += parts
            else:
                choices.append(parts)
        here[description] = truth
        return True

    def _has_links(self, here: dict[Description, bool], depth: int) -> bool:
        """Whether the individual could have the links that its true counts need, without making a false count true."""
        counts = [(description, truth) for description, truth in here.items() if isinstance(description, ds.Count)]
        if all(isinstance(count.links, Role) for count, _ in counts):
            return True
        key = frozenset(here.items()), depth
        if key not in self._linkable:
            self._linkable[key] = self._find_links(here, counts, depth)
        return self._linkable[key]

    def _find_links(self, here: dict[Description, bool], counts: list[tuple[ds.Count, bool]], depth: int) -> bool:
        barred = [description for description, truth in counts if not truth]
        never = [(_LINK, each.links, False) for each in barred if each.number == 1]
        for count in (description for description, truth in counts if truth):
            # For each false count with no greater number, one of these links must be outside it.
            outside = [[(_LINK, each.links, False)] for each in barred if 1 < each.number <= count.number]
            for extra in outside or [[]]:
                goals = [(_LINK, count.links, True), *never, *extra]
                if self._search(goals, (here, {}, {}), depth, (1,), True) is None:
                    return False
        return True

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise _OutOfSteps

    def _clashes(self, one: Atom, truth: bool, other: Atom | None, holds: bool) -> bool:
        """Whether two atoms cannot have these truths, of which one at least is true."""
        if not truth:
            return other is not None and self._clashes(other, True, one, False)
        if isinstance(one, Role):
            return isinstance(other, Role) and not holds and self._graph.entails(role_inclusion(one, other))
        if (mine := _values(one)) and (theirs := _values(other)):
            return mine.excludes(theirs) if holds else theirs.includes(mine)
        if other is None or isinstance(other, Role) or _values(one) or _values(other):
            return False
        return not any(self._graph.compatible([one, other])) if holds else self._graph.entails(Inclusion(one, other))

    def _consequences_of(self, place: int, concept: Atom) -> list[Goal]:
        """What a link tells of its ends, and what a concept tells of being a literal."""
        if isinstance(concept, Role):
            return [(ds.SUBJECT, ds.Count(concept), True), (ds.VALUE, ds.Count(concept.inverse()), True)]
        if _values(concept):
            return []
        nodes, vocabulary = self._graph.nodes, self._theory.vocabulary
        node = nodes.least_above(concept)
        if isinstance(concept, str) or not concept.role.inverted:
            return [(place, LITERAL, False)]
        found: list[Goal] = []
        for upper in map(nodes.concept, sorted(self._graph.concepts.above([] if node is None else [node]))):
            if isinstance(upper, str):
                found.append((place, upper if ds.is_datatype(upper) else LITERAL, bool(vocabulary[upper] & DATATYPE)))
            elif not upper.role.inverted:
                found.append((place, LITERAL, False))
        kind = vocabulary.get(concept.role.property, 0) & (OBJECT_VALUED | DATA_VALUED)
        if not found and kind in (OBJECT_VALUED, DATA_VALUED):
            found.append((place, LITERAL, kind == DATA_VALUED))
        return found


def _plain(goal: Goal) -> Goal:
    """The same goal, with no `not` or `end` outermost."""
    place, description, truth = goal
    while isinstance(description, ComplementOf | ds.End):
        place, truth = (description.at, truth) if isinstance(description, ds.End) else (place, not truth)
        [description] = ds.parts_of(description)
    return place, description, truth


def _atom(description: Description) -> Atom | None:
    if isinstance(description, ds.Count) and isinstance(description.links, Role):
        return AtLeast(description.links, description.number)
    return description if isinstance(description, str | Role) else None


def _values(atom: Atom | None) -> Values | None:
    return values_of(atom) if isinstance(atom, str) and ds.is_datatype(atom) else None


def _roles_in(links: Description) -> Iterator[Role]:
    if isinstance(links, Role):
        yield links
    elif isinstance(links, IntersectionOf | UnionOf):
        for part in ds.parts_of(links):
            yield from _roles_in(part)


def described(example: Iterable[tuple[Description, bool]]) -> list[Description]:
    """The part of an example to show to the user: its classes and counts, those that hold first."""
    shown = [each for each in example if not isinstance(each[0], IntersectionOf | UnionOf) and each != (LITERAL, False)]
    shown.sort(key=lambda each: (not each[1], order(each[0])))
    return [description if truth else ds.negation(description) for description, truth in shown]
