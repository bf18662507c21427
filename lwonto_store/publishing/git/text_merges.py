"""Merges of a file's text, the most cautious first. Any of them may be wrong, so each is checked.

Git merges what the sides changed in different places. In each hunk that is left, the edits of both sides are applied
to the ancestor's text, line by line or word by word. Nothing here parses a syntax.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import partial
from hashlib import sha256
from itertools import chain, islice
from typing import NamedTuple

from lwonto_store.publishing.git.program import merge_file

_MARKER_SIZE = 61
"""The width of the markers of a hunk. No file is likely to have such lines of its own."""
_HUNK = re.compile(
    rb"^<{%d} ours\r?\n(.*?)^\|{%d} ancestor\r?\n(.*?)^={%d}\r?\n(.*?)^>{%d} theirs\r?\n" % ((_MARKER_SIZE,) * 4),
    re.MULTILINE | re.DOTALL,
)
_TOKEN = rb'(?<!\S)[#!][^\r\n]*|"(?:[^"\\\n]|\\.)*"|<[^<>%b]*>|[\w:@#/%%\x80-\xff-]+(?:\.[\w-]+)*|\S'
"""A comment, a string, a tag or IRI, a name, or any other character. `%b` stands for what a tag may not hold."""
_WORD = re.compile(rb"\s*(?:%b)|\s+" % (_TOKEN % rb"\n"))
"""A token with the space before it. An XML tag is one token."""
_WORD_OR_SPACE = re.compile(rb"%b|\s+" % (_TOKEN % rb"\s"))
"""The finest split. It parts the attributes of a tag, and matches a first member of a list that became the second."""
_LONGEST_WITH_SPACES = 5_000
"""In bytes. Matching the spaces of a hunk takes quadratic time."""
_STANZA_START = re.compile(rb"(?<=\S\n)(?=\r?\n)|(?<=\S\r\n)(?=\r?\n)")
_FIRST_LINE = re.compile(rb"(?m)^[ \t]*(?!#|!|<!--|\[\w+\]\s*$)(\S.*?)[\s;.,/>]*$")
"""The line that names a stanza's term: its first, but for comments and the like of `[Term]`."""
_MOST_PIECES = 5_000
"""Of a longer hunk the commonest pieces are not matched, since that takes quadratic time."""
_MOST_TRIALS = 60
"""Each trial reads the whole file."""

Faults = Callable[[bytes], float]
"""How far a text is from the right merge. It is infinite for one that cannot be read."""
Splitter = Callable[[bytes], list[bytes]]
_lines: Splitter = partial(bytes.splitlines, keepends=True)


class _Edit(NamedTuple):
    """Replaces the ancestor's lines or words from `start` up to `end` with `pieces`."""

    start: int
    end: int
    pieces: tuple[bytes, ...]

    def overlaps(self, other: _Edit) -> bool:
        return self.start < other.end and other.start < self.end

    def repeats(self, other: _Edit, base: Sequence[bytes]) -> bool:
        """Whether both put the same words into one line, as when both add a member to a list."""
        if self.start < self.end or other.start < other.end or self.start == other.start:
            return False
        first, last = sorted((self.start, other.start))
        is_one_line = all(b"\n" not in base[at] for at in range(first, last))
        return is_one_line and sorted(map(bytes.strip, self.pieces)) == sorted(map(bytes.strip, other.pieces))

    def place(self) -> tuple[int, int, bool]:
        """Of two insertions at one place, that which opens a new stanza comes after that which adds to the old."""
        return self.start, self.end, b"".join(self.pieces[:1]).isspace()


def matching_merge(texts: Sequence[bytes], prefer: str | None, faults: Faults) -> bytes | None:
    """A merge of the ancestor's text, ours and theirs in which `faults` finds none, if one is found."""
    known: dict[bytes, float] = {}

    def cached_faults(text: bytes) -> float:
        if (key := sha256(text).digest()) not in known:
            known[key] = faults(text)
        return known[key]

    starts = dict.fromkeys(
        [*(_with_new_stanzas_once(split, *texts) for split in (_lines, _WORD.findall)), tuple(texts)]
    )
    attempts = chain.from_iterable(_attempts(each, prefer, cached_faults) for each in starts)
    return next((text for text in attempts if not cached_faults(text)), None)


def _with_new_stanzas_once(split: Splitter, base: bytes, ours: bytes, theirs: bytes) -> tuple[bytes, ...]:
    """The three texts, where a stanza that both sides added is in one alone, with what either says in it.

    That is the side with more stanzas, so that it keeps its place among other new ones.
    """
    stanzas = [_STANZA_START.split(text) for text in (base, ours, theirs)]
    before, one, other = map(_by_first_line, stanzas)
    for line in (one.keys() & other.keys()) - before.keys():
        if len(one[line]) == len(other[line]) == 1:
            (here,), (there,) = one[line], other[line]
            sides = stanzas[1][here], stanzas[2][there]
            pieces = split(sides[0])
            blocks = SequenceMatcher(
                None, pieces, split(sides[1]), autojunk=len(pieces) > _MOST_PIECES
            ).get_matching_blocks()
            common = b"".join(piece for start, _, size in blocks for piece in pieces[start : start + size])
            both = _with_both_edits_of(split, None, common, *sides)
            stanzas[1][here], stanzas[2][there] = (both, b"") if len(stanzas[1]) >= len(stanzas[2]) else (b"", both)
    return tuple(map(b"".join, stanzas))


def _by_first_line(stanzas: Sequence[bytes]) -> dict[bytes, list[int]]:
    places = defaultdict(list)
    for at, stanza in enumerate(stanzas):
        places[_first_line(stanza)].append(at)
    return places


def _first_line(stanza: bytes) -> bytes:
    return found[1] if (found := _FIRST_LINE.search(stanza)) else stanza.strip()


def _attempts(texts: Sequence[bytes], prefer: str | None, faults: Faults) -> Iterator[bytes]:
    marked, is_clean = merge_file(texts, "--diff3", f"--marker-size={_MARKER_SIZE}")
    if is_clean:
        yield marked
    parts = _HUNK.split(marked)
    between_hunks, ours, ancestor, theirs = (parts[start::4] for start in range(4))
    hunks = list(zip(ancestor, ours, theirs, strict=True))
    choices = [_resolutions(hunk, prefer) for hunk in hunks]

    def joined(chosen: Sequence[bytes]) -> bytes:
        text = b"".join(chain.from_iterable(zip(between_hunks, [*chosen, b""], strict=True)))
        tidied = _without_leftovers(text, texts)
        best = min(tidied, text, key=faults) if faults(tidied) else tidied
        return min(best, _without_leftovers_in_stanzas(tidied, texts), key=faults) if faults(best) else best

    by_lines, by_words = [each[0] for each in choices], [each[1] for each in choices]
    mixed = [by_words[at] if _change_one_line(*hunk) else by_lines[at] for at, hunk in enumerate(hunks)]
    starts = [by_lines, mixed, by_words]
    yield from map(joined, starts)
    yield merge_file(texts, "--union")[0]
    # Git may have merged, with no conflict, two edits that belong together. So this attempt does without it.
    yield _with_both_edits_of(_lines, prefer, *texts)
    yield joined(_hunk_by_hunk(choices, starts, lambda chosen: faults(joined(chosen))))


def _change_one_line(*hunk: bytes) -> bool:
    base, *sides = map(_lines, hunk)
    ours, theirs = (_edits(base, side) for side in sides)
    return any(one != other and one.overlaps(other) for one in ours for other in theirs)


def _resolutions(hunk: Sequence[bytes], prefer: str | None) -> list[bytes]:
    """What may stand for a hunk: both sides' edits by lines or by words, or one side alone."""
    winners = dict.fromkeys((prefer, None, "ours", "theirs"))
    splitters: list[Splitter] = [_lines, _WORD.findall]
    if max(map(len, hunk)) <= _LONGEST_WITH_SPACES:
        splitters.append(_WORD_OR_SPACE.findall)
    return [*(_with_both_edits_of(split, each, *hunk) for each in winners for split in splitters), *hunk[1:]]


def _hunk_by_hunk(
    choices: Sequence[Sequence[bytes]], starts: Sequence[list[bytes]], faults: Callable[[Sequence[bytes]], float]
) -> list[bytes]:
    """Changes the resolution of one hunk at a time, and keeps each change that leaves fewer faults."""
    best = min(starts, key=faults)
    trials = ((at, text) for at, each in enumerate(choices) for text in dict.fromkeys(each) if text != best[at])
    for at, text in islice(trials, _MOST_TRIALS):
        if not faults(best):
            break
        best = min(best, [*best[:at], text, *best[at + 1 :]], key=faults)
    return best


def _with_both_edits_of(split: Splitter, winner: str | None, *texts: bytes) -> bytes:
    """Applies both sides' edits to the ancestor. Where they overlap and there is a `winner`, only its edit counts."""
    # A word takes the space before it along, so the first one needs a line break too.
    start = b"\r\n" if b"\r\n" in b"".join(texts) else b"\n"
    base, *sides = (split(start + text) for text in texts)
    ours, theirs = (_edits(base, side) for side in sides)
    theirs = [edit for edit in theirs if not any(edit.repeats(each, base) for each in ours)]
    if winner == "ours":
        theirs = [edit for edit in theirs if not any(map(edit.overlaps, ours))]
    elif winner == "theirs":
        ours = [edit for edit in ours if not any(map(edit.overlaps, theirs))]
    merged: list[bytes] = []
    at = 0
    for edit in sorted(dict.fromkeys([*ours, *theirs]), key=_Edit.place):
        merged += (*base[at : edit.start], *edit.pieces)
        at = max(at, edit.end)
    return b"".join([*merged, *base[at:]]).removeprefix(start)


def _edits(base: Sequence[bytes], side: Sequence[bytes]) -> list[_Edit]:
    """A side's edits. Each piece that is replaced one for one is its own edit, so that overlaps stay small."""
    edits = []
    matcher = SequenceMatcher(None, base, side, autojunk=len(side) > _MOST_PIECES)
    for tag, start, end, first, last in matcher.get_opcodes():
        if tag == "replace" and end - start == last - first:
            edits += [_Edit(start + at, start + at + 1, (piece,)) for at, piece in enumerate(side[first:last])]
        elif tag != "equal":
            edits.append(_Edit(start, end, tuple(side[first:last])))
    return edits


def _without_leftovers_in_stanzas(merged: bytes, texts: Sequence[bytes]) -> bytes:
    """As `_without_leftovers`, for the lines that a file has many times, but a stanza once."""
    versions = [{_first_line(each): each for each in _STANZA_START.split(text)} for text in texts]
    return b"".join(
        _without_leftovers(stanza, [each.get(_first_line(stanza), b"") for each in versions])
        for stanza in _STANZA_START.split(merged)
    )


def _without_leftovers(merged: bytes, texts: Sequence[bytes]) -> bytes:
    """Drops the second copy of a line that both sides added, and a line that one side moved and the other deleted.

    A line that some version has twice is left alone.
    """
    base, ours, theirs = (Counter(_lines(text)) for text in texts)
    kept, seen = [], set()
    for line in _lines(merged):
        is_unique = line.strip() and max(base[line], ours[line], theirs[line]) == 1
        was_deleted = base[line] and not (ours[line] and theirs[line])
        if not (is_unique and (was_deleted or line in seen)):
            kept.append(line)
        seen.add(line)
    return b"".join(kept)
