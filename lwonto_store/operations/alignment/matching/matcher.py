"""Proposes cells, one to one: first between classes that are surely the same, then between those that are alike, and
last between properties. Each cell that is chosen counts in favour of the pairs of its neighbours.

Two terms are compared only if an index brings them together: by a name, an identifier, the roots of some words, or a
matched neighbour. A key that too many terms share tells nothing and is passed over, so the work is linear.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from functools import cache
from itertools import chain, islice, product
from typing import NamedTuple

from lwonto_store.logic.vocabulary import CLASS
from lwonto_store.operations.alignment.cells import Cell, comparable
from lwonto_store.operations.alignment.matching.lexicon import Lexicon, identifier
from lwonto_store.operations.alignment.matching.words import (
    MAX_WORDS,
    ROOT,
    Name,
    Setting,
    Wording,
    in_order,
    less_one,
    run_together,
)

Pair = tuple[str, str]

_MOST_PAIRS, _MOST_PAIRS_OF_A_REFERENCE = 100, 4
"""Of the terms that share one key."""
_MOST_NAMES = 12
"""Of one term, that are compared word by word."""
_LEVELS = 3
"""How far up a matched neighbour counts."""
# A pair's score is what its names or references give, up to 1, with what its neighbours add or take.
_DIRECT_REFERENCE, _SHARED_REFERENCE, _ALL_CHILDREN = 1.0, 0.85, 0.6
_SAME_SPELLING, _NEIGHBOUR, _SAME_END, _OTHER_END = 0.02, 0.1, 0.2, -0.3
_SURE, _LIKELY, _ENOUGH, _ENOUGH_FOR_A_PROPERTY = 1.0, 0.85, 0.65, 0.9
_HOPELESS = 0.4
_BEST = 1 + _SAME_SPELLING + 2 * _NEIGHBOUR
_BEST_FOR_A_PROPERTY = 1.8
"""The scores that give a confidence of 1. No property gets there, as its cell rests on those of classes."""


class Evidence(NamedTuple):
    """What speaks for a pair of terms."""

    score: float
    justification: str
    """A class of the Semantic Mapping Vocabulary, which SSSOM uses."""
    comment: str


class _Side:
    """One ontology's terms, and the partners that they have so far. A term that both have is its own partner."""

    def __init__(self, entries: Lexicon, shared: Iterable[str]) -> None:
        self.entries, self.partners = entries, {term: term for term in shared}
        self.above, self.setting = cache(self._above), cache(self._setting)
        self._by_noun: dict[str, list[str]] = {}
        for term, entry in entries.items():
            self._by_noun.setdefault(entry.noun, []).append(term)

    def linked(self, term: str, link: str) -> Collection[str]:
        return self.entries[term].links.get(link, ())

    def free(self, terms: Iterable[str]) -> list[str]:
        return [term for term in terms if term not in self.partners]

    def matches(self, terms: Iterable[str]) -> set[str]:
        return {self.partners[term] for term in terms if term in self.partners}

    def index(self, keys: Callable[[_Side, str], Iterable[Hashable]]) -> dict[Hashable, list[str]]:
        found: dict[Hashable, list[str]] = {}
        for term in self.free(self.entries):
            for key in keys(self, term):
                found.setdefault(key, []).append(term)
        return found

    def spellings(self, term: str) -> dict[str, float]:
        """Its names with their words in any order, and run together; each with how surely it names the term."""
        names = reversed(list(self.entries[term].names.items()))
        return {key: trust for name, trust in names for key in (" ".join(in_order(name)), run_together(name))}

    def identifiers(self, term: str) -> set[str]:
        return {identifier(term), *self.entries[term].references}

    def short_names(self, term: str) -> list[tuple[Name, float]]:
        names = (each for each in self.entries[term].names.items() if len(each[0]) <= MAX_WORDS)
        return list(islice(names, _MOST_NAMES))

    def roots(self, term: str) -> set[Name]:
        """For each name, the roots of its words: all of them, all but one, and each alone."""
        bags = [tuple(sorted(word[:ROOT] for word in name)) for name, _ in self.short_names(term)]
        return {*bags, *(key for bag in bags for rest, word in less_one(bag) for key in (rest, (word,)) if key)}

    def _above(self, term: str) -> set[str]:
        found, level = set[str](), {term}
        for _ in range(_LEVELS):
            level = {upper for each in level for upper in islice(sorted(self.linked(each, "above")), _MOST_PAIRS)}
            found |= level
        return found

    def _setting(self, term: str) -> Setting:
        neighbours = chain.from_iterable(self.linked(term, link) for link in ("above", "domain", "range"))
        implied = {word for each in neighbours for name, _ in self.short_names(each) for word in name}
        kin = self._by_noun[self.entries[term].noun]
        return Setting(
            implied, len(kin) <= _MOST_PAIRS and all(each == term or term in self.above(each) for each in kin)
        )


def proposed(first: Lexicon, second: Lexicon) -> dict[Cell, Evidence]:
    """The cells between two ontologies, each with its evidence. They depend on no order but that of the IRIs."""
    matcher = _Matcher(first, second)
    matcher.run()
    return matcher.cells()


class _Matcher:
    def __init__(self, first: Lexicon, second: Lexicon) -> None:
        shared = first.keys() & second.keys()
        self._ours, self._theirs = _Side(first, shared), _Side(second, shared)
        self._wording = Wording([entry.names for entry in chain(first.values(), second.values())])
        self._chosen: dict[Pair, Evidence] = {}

    def run(self) -> None:
        found = {pair: self._same_name(*pair) for pair in self._sharing(_Side.spellings)}
        for pair in self._sharing(_Side.identifiers, _MOST_PAIRS_OF_A_REFERENCE):
            found[pair] = _together(found.get(pair), self._same_reference(*pair))
        # A name that several terms have waits until their neighbours can tell them apart.
        self._choose(_unrivalled({pair: each for pair, each in found.items() if each.score >= _SURE}), 0)
        for least in (_SURE, _LIKELY):
            self._choose(found, least)
        compared: set[Pair] = set()
        # The second and the third turn reach the neighbours of what the turn before has matched.
        for least in (_LIKELY, _ENOUGH, _ENOUGH):
            pairs = self._beside_matches() | (set() if compared else self._sharing(_Side.roots))
            for pair in pairs - compared:
                if (alike := self._alike(*pair)) and (pair not in found or alike.score > found[pair].score):
                    found[pair] = alike
            compared |= pairs
            self._choose(found, least)
        self._choose(found, _ENOUGH_FOR_A_PROPERTY, of_classes=False)

    # The pairs to compare

    def _sharing(self, keys: Callable[[_Side, str], Iterable[Hashable]], most: int = _MOST_PAIRS) -> set[Pair]:
        ours, theirs = self._ours.index(keys), self._theirs.index(keys)
        return set(self._pairs(((ours[key], theirs[key]) for key in ours.keys() & theirs.keys()), most))

    def _beside_matches(self) -> set[Pair]:
        ours, theirs = self._ours, self._theirs
        groups = (
            (ours.free(ours.linked(one, link)), theirs.free(theirs.linked(other, link)))
            for one, other in ours.partners.items()
            for link in ("above", "below")
        )
        return set(self._pairs(groups, _MOST_PAIRS))

    def _pairs(self, groups: Iterable[tuple[list[str], list[str]]], most: int) -> Iterator[Pair]:
        ours, theirs = self._ours.entries, self._theirs.entries
        for ones, others in groups:
            if len(ones) * len(others) <= most:
                yield from ((a, b) for a, b in product(ones, others) if comparable(ours[a].kinds, theirs[b].kinds))

    # The evidence

    def _same_name(self, one: str, other: str) -> Evidence:
        ours, theirs = self._ours.spellings(one), self._theirs.spellings(other)
        score = max(ours[key] * theirs[key] for key in ours.keys() & theirs.keys())
        comment = "same name" if score == 1 else "same synonym"
        if self._ours.entries[one].spelling == self._theirs.entries[other].spelling:
            score += _SAME_SPELLING
        return Evidence(score, "LexicalMatching", comment)

    def _same_reference(self, one: str, other: str) -> Evidence:
        ours, theirs = self._ours.entries[one].references, self._theirs.entries[other].references
        if identifier(other) in ours or identifier(one) in theirs:
            return Evidence(_DIRECT_REFERENCE, "LexicalMatching", "one refers to the other")
        return Evidence(_SHARED_REFERENCE, "MappingChaining", "same cross-reference")

    def _alike(self, one: str, other: str) -> Evidence | None:
        ours, theirs = self._ours, self._theirs
        settings = ours.setting(one), theirs.setting(other)
        pairs = product(ours.short_names(one), theirs.short_names(other))
        scores = (self._wording.similarity(a, b, *settings) * a_trust * b_trust for (a, a_trust), (b, b_trust) in pairs)
        score, children, their_children = (
            max(scores, default=0),
            ours.linked(one, "below"),
            theirs.linked(other, "below"),
        )
        if (
            score < _ALL_CHILDREN
            and 1 < len(children) == len(their_children)
            and ours.matches(children) == their_children
        ):
            return Evidence(_ALL_CHILDREN, "CompositeMatching", "same children")
        return Evidence(score, "LexicalSimilarityThresholdMatching", "similar names") if score > _HOPELESS else None

    def _support_of_classes(self, one: str, other: str) -> float:
        """What the matches above and below two classes add to their score, or take from it."""
        ours, theirs = self._ours, self._theirs
        above = ours.matches(ours.above(one))
        same_above = not above.isdisjoint(theirs.above(other))
        same_below = not ours.matches(ours.linked(one, "below")).isdisjoint(theirs.linked(other, "below"))
        if same_above or same_below:
            return _NEIGHBOUR * (same_above + same_below)
        return -_NEIGHBOUR if above and theirs.matches(theirs.above(other)) else 0

    def _support_of_end(self, one: str, other: str, link: str) -> float:
        """What the domains, or the ranges, of two properties add to their score, or take from it."""
        ours, theirs = self._ours, self._theirs
        our_end, their_end = ours.linked(one, link), theirs.linked(other, link)
        if not our_end or not their_end:
            return 0
        if not ours.matches(our_end).isdisjoint(their_end):
            return _SAME_END
        is_narrower = any(not ours.matches(ours.above(each)).isdisjoint(their_end) for each in our_end)
        is_wider = any(not theirs.matches(theirs.above(each)).isdisjoint(our_end) for each in their_end)
        return _SAME_END / 2 if is_narrower or is_wider else _OTHER_END

    def _support(self, one: str, other: str) -> float:
        if self._are_classes(one, other):
            return self._support_of_classes(one, other)
        return sum(self._support_of_end(one, other, link) for link in ("domain", "range"))

    def _are_classes(self, one: str, other: str) -> bool:
        return bool(self._ours.entries[one].kinds & self._theirs.entries[other].kinds & CLASS)

    # The choice

    def _choose(self, found: Mapping[Pair, Evidence], least: float, *, of_classes: bool = True) -> None:
        """Takes the pairs of free terms whose score is at least this, the best first."""
        ours, theirs = self._ours.partners, self._theirs.partners
        scores = {
            (one, other): round(evidence.score + self._support(one, other), 6)
            for (one, other), evidence in found.items()
            if one not in ours and other not in theirs and self._are_classes(one, other) == of_classes
        }
        for one, other in sorted(scores, key=lambda pair: (-scores[pair], pair)):
            if scores[one, other] >= least and one not in ours and other not in theirs:
                ours[one], theirs[other] = other, one
                self._chosen[one, other] = found[one, other]

    def cells(self) -> dict[Cell, Evidence]:
        """The chosen pairs. Their confidence counts all their matched neighbours, also those that came later."""
        cells = {}
        for (one, other), evidence in sorted(self._chosen.items()):
            support = self._support(one, other)
            best, enough = (
                (_BEST, _ENOUGH) if self._are_classes(one, other) else (_BEST_FOR_A_PROPERTY, _ENOUGH_FOR_A_PROPERTY)
            )
            if support > 0:
                justification = "CompositeMatching" if evidence.score < enough else evidence.justification
                evidence = Evidence(evidence.score, justification, f"{evidence.comment}; matched neighbours")
            cells[Cell(one, "=", other, round((evidence.score + support) / best, 2))] = evidence
        return cells


def _unrivalled(found: Mapping[Pair, Evidence]) -> dict[Pair, Evidence]:
    uses = Counter(chain.from_iterable(found))
    return {(one, other): each for (one, other), each in found.items() if uses[one] == uses[other] == 1}


def _together(by_name: Evidence | None, by_reference: Evidence) -> Evidence:
    if by_name is None:
        return by_reference
    return Evidence(1 + _SAME_SPELLING, "CompositeMatching", f"{by_name.comment}; {by_reference.comment}")
