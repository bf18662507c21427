"""A search among names, labels and synonyms."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate


class TermSearch:
    """All the texts are joined into one, so that `str.find` does the searching.

    `names` has the texts of each term, and of equal hits the earlier term comes first. A synonym comes after a name
    that fits as well.
    """

    def __init__(
        self, names: Mapping[str, Sequence[str]], synonyms: Mapping[str, Sequence[str]], prefixes: Mapping[str, str]
    ) -> None:
        self._named, self._prefixes = list(names), prefixes
        self._terms = [*names, *synonyms]
        self._entries = ["\t".join(["", *texts, "\n"]).casefold() for texts in names.values()]
        # Each word may be in another text of a term's names, but must be in one and the same synonym.
        self._entries += ("".join([f"\t{text}\t\n" for text in texts]).casefold() for texts in synonyms.values())
        self._starts = [0, *accumulate(map(len, self._entries))]
        self._whole = "".join(self._entries)

    def find(self, text: str) -> Iterator[str]:
        """The terms that have every word: exact ones first, then by how the text starts, then the rest."""
        seen = set()
        for term in self._matches(" ".join(text.casefold().split())):
            if term not in seen:
                seen.add(term)
                yield term

    def _matches(self, text: str) -> Iterator[str]:
        if ":" in text and " " not in text:
            prefix, _, local = text.strip("<>").partition(":")
            spaces = [iri.casefold() for name, iri in self._prefixes.items() if name.casefold() == prefix]
            heads = (text.strip("<>"), *(space + local for space in spaces))
            found = (term for term in self._named if term.casefold().startswith(heads))
            yield from sorted(found, key=lambda term: (len(term), term))
            yield from self._matches(f"{prefix}_{local}".replace(":", "_"))
        words = text.split() or [""]
        # Each text stands between tabs. So these find a whole one, its start, a word's start, and any part.
        for needle in (f"\t{text}\t", f"\t{text}", f" {text}", max(words, key=len) or "\t"):
            at = self._whole.find(needle)
            while at >= 0:
                place = bisect_right(self._starts, at) - 1
                if any(all(word in line for word in words) for line in self._entries[place].split("\t\n")):
                    yield self._terms[place]
                at = self._whole.find(needle, self._starts[place + 1])
