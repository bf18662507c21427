"""Names as words, and how alike two names are. Only the small words, ordinals and plurals are those of English."""

from __future__ import annotations

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from os.path import commonprefix
from typing import NamedTuple

Name = tuple[str, ...]

MAX_WORDS = 16
"""A longer name only matches one with the very same words."""
FOREIGN = 0.6
"""The trust in a name whose language the other ontology lacks, where the same letters are often another word."""
_SMALL_WORDS = frozenset(["a", "an", "the", "of", "is", "are", "was", "has", "have", "been", "and", "s"])
_TELLING_AT_THE_END = ("a", "of")
"""At the end of a name the one is a letter, and the other turns a property round."""
_REVERSING = frozenset(["of", "by", "non", "not", "no", "without", "+", "-", "#", "<", ">"])
"""A name with one of these means something else than the same name without it."""
_DIRECTING = frozenset(["to", "from", "per", "than", "into"])
"""Around one of these, the order of the words counts."""
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_NUMBERS = {word: str(number) for words in (_ORDINALS, _ROMAN) for number, word in enumerate(words, 1)}
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z](?:[a-z]{2}|[a-rt-z]))")  # "URLs" is one word.
_WORD = re.compile(
    r"""(?x) (\d+) (?:st|nd|rd|th)\b
    | ( \d+ (?:\.\d+)*
      | (?: [A-Za-z] | [^\x00-\x7f\d] )+   # letters, with the marks that many scripts put on them
      | (?<=[\w+]) [+\#] | (?<=\w) - (?![^ ,)]|\ (?:and|or)\b) | [<>] )  # a sign, as in K+ or A-"""
)

ROOT = 4
"""How many letters at the start make the root of a word."""
# What two words that differ count for, where the same word counts for 1.
_RESPELT, _INTERCHANGED, _RELATED = 0.9, 0.9, 0.75
# What share of its weight a word costs if the other name has nothing for it.
_IMPLIED, _NEEDLESS, _OPTIONAL, _OTHER_NOUN = 0.3, 0.4, 0.5, 1.5
_MOST_ALTERNATIVES = 8


def words_of(text: str) -> Name:
    """The words of a name, in lower case and in the singular, with no accents and no small words.

    >>> words_of("hasURLOfCafés"), words_of("2nd_Entries"), words_of("isOwnerOf")
    (('url', 'cafe'), ('2', 'entry'), ('owner', 'of'))
    >>> words_of("an A- grade"), words_of("Plan A route"), words_of("C++ 1.2")
    (('a', '-', 'grade'), ('plan', 'a', 'route'), ('c', '+', '+', '1.2'))
    """
    if not text.isascii():
        text = unicodedata.normalize("NFC", "".join(map(_plain_character, unicodedata.normalize("NFKD", text))))
    written = [ordinal or word for ordinal, word in _WORD.findall(_CAMEL_CASE.sub(" ", text).replace("_", " "))]
    words = [word.casefold() for word in written]
    is_letter = "A" in written[1:] and " A" in text
    telling = [word for word in words[:-1] if word not in _SMALL_WORDS or (word == "a" and is_letter)]
    telling += [word for word in words[-1:] if word not in _SMALL_WORDS or word in _TELLING_AT_THE_END]
    return tuple(map(_plain, telling or words))


def _plain_character(character: str) -> str:
    """Nothing for an accent, and a space for the punctuation and the symbols that ASCII lacks."""
    if "\u0300" <= character <= "\u036f":
        return ""
    return character if character.isascii() or unicodedata.category(character)[0] in "LMN" else " "


def _is_number(word: str) -> bool:
    return word[0].isdecimal()


def in_order(name: Name) -> Name:
    """Its words in an order that all names with the same meaning share."""
    is_directed = not _DIRECTING.isdisjoint(name[1:-1]) or sum(map(_is_number, name)) > 1
    return name if is_directed else tuple(sorted(name))


@lru_cache(1 << 16)
def _plain(word: str) -> str:
    if len(word) > 3 and word.endswith("s") and not word.endswith(("ss", "us", "is")):
        return re.sub(r"(?<=ss|[cs]h)es$|(?<=x)es$|s$", "", re.sub("ies$", "y", word))
    return _NUMBERS.get(word, word)


def run_together(name: Name) -> str:
    """Its words as one, but for a space after each number."""
    return "".join(f"{word} " if _is_number(word) else word for word in name)


def less_one(name: Name) -> Iterator[tuple[Name, str]]:
    """The name without each of its words in turn, and that word."""
    return ((name[:at] + name[at + 1 :], word) for at, word in enumerate(name))


class Setting(NamedTuple):
    """Where a term stands in its ontology, as far as that bears on its names."""

    implied: Collection[str]
    """The words in the names of its parents, its domain and its range."""
    is_widest: bool
    """Whether all other terms whose names end in the same noun are below it, so that its other words tell little."""


class Wording:
    """How two ontologies use words: which are rare, which stand for each other, and which may be left out.

    It is made from the names of each term, with the trust in each. Two names of one term that differ in one word
    teach the last two.
    """

    def __init__(self, terms: Collection[Mapping[Name, float]]) -> None:
        uses = Counter(word for names in terms for word in {word for name in names for word in name})
        self._weights = {word: math.log(1 + len(terms) / count) for word, count in uses.items()}
        self._interchanged: set[tuple[str, str]] = set()
        left_out = Counter[str]()
        for names in terms:
            if len(names) > 1:
                teaching = (name for name, trust in names.items() if len(name) <= MAX_WORDS and trust > FOREIGN)
                left_out.update(self._learn({tuple(sorted(name)) for name in teaching}))
        self._optional = {word for word, count in left_out.items() if count > 1 and count * 20 >= uses[word]}

    def _learn(self, bags: Collection[Name]) -> set[str]:
        """Notes the words that one term's names interchange, and gives those that one of them leaves out."""
        alternatives: dict[Name, set[str]] = {}
        for bag in bags:
            for rest, word in less_one(bag):
                alternatives.setdefault(rest, set()).add(word)
        for words in alternatives.values():
            if 1 < len(words) < _MOST_ALTERNATIVES:
                self._interchanged.update((one, other) for one in words for other in words)
        return {word for rest, words in alternatives.items() if rest in bags for word in words}

    def _likeness(self, one: str, other: str) -> float:
        """What two different words count for."""
        if _is_number(one) or _is_number(other):
            return 0
        if one[0] != other[0]:
            return _INTERCHANGED if (one, other) in self._interchanged else 0
        shorter, longer = sorted((len(one), len(other)))
        start, end = len(commonprefix([one, other])), len(commonprefix([one[::-1], other[::-1]]))
        if shorter > ROOT and start < shorter and end and start + end >= longer - 1:
            return _RESPELT
        if (one, other) in self._interchanged:
            return _INTERCHANGED
        return _RELATED if shorter == 1 or (start >= ROOT and 2 * start >= longer) else 0

    def similarity(self, one: Name, other: Name, of_one: Setting, of_other: Setting) -> float:
        """The share of the words of two names that they have in common, where a rare word weighs more."""
        weights = self._weights
        left, right = [word for word in one if word not in other], [word for word in other if word not in one]
        if not left and not right and len(one) == len(other) and in_order(one) != in_order(other):
            return 0
        shared = total = sum(weights[word] for word in one if word in other)
        is_anchored = shared > 0
        for word in left.copy():
            likeness, partner = max(((self._likeness(word, each), each) for each in right), default=(0, ""))
            if likeness:
                left.remove(word)
                right.remove(partner)
                weight = (weights[word] + weights[partner]) / 2
                shared, total = shared + likeness * weight, total + weight
                is_anchored |= likeness > _RELATED
        for short, long in ((left, right), (right, left)):
            if len(long) > 1 and (initials := "".join(word[0] for word in long)) in short:
                shared, total = shared + _RELATED * weights[initials], total + weights[initials]
                short.remove(initials)
                long.clear()
        numbers_differ = any(map(_is_number, left)) and any(map(_is_number, right))
        if not shared or numbers_differ or not _REVERSING.isdisjoint([*left, *right]):
            return 0
        total += sum(weights[word] * self._cost(word, one, of_one, of_other, bool(right)) for word in left)
        total += sum(weights[word] * self._cost(word, other, of_other, of_one, bool(left)) for word in right)
        # Words of one root often name different things, such as a deed and its doer.
        return shared / total * (1 if is_anchored else _RELATED)

    def _cost(self, word: str, name: Name, own: Setting, other: Setting, is_opposed: bool) -> float:
        """`is_opposed` says that the other name has a word too for which this name has nothing."""
        if word in other.implied:
            return _IMPLIED
        if word in self._optional:
            return _OPTIONAL
        if word == name[-1]:
            return _OTHER_NOUN if is_opposed else 1
        return _NEEDLESS if own.is_widest and not is_opposed else 1
