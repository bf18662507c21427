"""Merges of a file's text, the most cautious first. Any of them may be wrong, so each is checked by its axioms.

Git merges what the sides changed in different places. In each hunk that is left, the edits of both sides are applied
to the ancestor's text, line by line or word by word. Nothing here knows a syntax.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import partial
from hashlib import sha256
from itertools import chain, islice
from typing import NamedTuple

from lwonto_store.publishing.git.program import merge_file

_WIDTH = 61
"""The width of the markers of a hunk. No file is likely to have such lines of its own."""
_HUNK = re.compile(
    rb"^<{%d} ours\r?\n(.*?)^\|{%d} ancestor\r?\n(.*?)^={%d}\r?\n(.*?)^>{%d} theirs\r?\n" % ((_WIDTH,) * 4),
    re.MULTILINE | re.DOTALL,
)
_WORD = re.compile(rb'\s*(?:"(?:[^"\\\n]|\\.)*"|<[^<>\n]*>|[\w:@#/%\x80-\xff-]+(?:\.[\w-]+)*|\S)|\s+')
_MOST_PIECES = 5_000
"""Of a longer hunk the commonest pieces are not matched, since that takes quadratic time."""
_MOST_TRIALS = 60
"""Each trial reads the whole file."""

Faults = Callable[[bytes], float]
"""By how many units a text differs from the right merge. It is infinite for one that cannot be read."""
Cut = Callable[[bytes], list[bytes]]
_lines: Cut = partial(bytes.splitlines, keepends=True)


class _Edit(NamedTuple):
    """The ancestor's pieces from `start` up to `end` make way for others."""

    start: int
    end: int
    pieces: tuple[bytes, ...]

    def overlaps(self, other: _Edit) -> bool:
        return self.start < other.end and other.start < self.end


def matching_merge(texts: Sequence[bytes], prefer: str | None, faults: Faults) -> bytes | None:
    """A merge of the ancestor's text, ours and theirs in which `faults` finds none, if one is found."""
    known: dict[bytes, float] = {}

    def counted(text: bytes) -> float:
        if (key := sha256(text).digest()) not in known:
            known[key] = faults(text)
        return known[key]

    return next((text for text in _attempts(texts, prefer, counted) if not counted(text)), None)


def _attempts(texts: Sequence[bytes], prefer: str | None, faults: Faults) -> Iterator[bytes]:
    marked, is_clean = merge_file(texts, "--diff3", f"--marker-size={_WIDTH}")
    if is_clean:
        yield marked
    parts = _HUNK.split(marked)
    hunks = zip(parts[2::4], parts[1::4], parts[3::4], strict=True)
    choices = [_resolutions(hunk, prefer) for hunk in hunks]

    def joined(chosen: Sequence[bytes]) -> bytes:
        text = b"".join(chain.from_iterable(zip(parts[::4], [*chosen, b""], strict=True)))
        tidied = _without_leftovers(text, texts)
        return min(tidied, text, key=faults) if faults(tidied) else tidied

    yield from (joined([each[way] for each in choices]) for way in (0, 1))
    yield merge_file(texts, "--union")[0]
    # Git may have merged, with no conflict, two edits that belong together. So this attempt does without it.
    yield _with_both_edits_of(_lines, prefer, *texts)
    yield joined(_hunk_by_hunk(choices, lambda chosen: faults(joined(chosen))))


def _resolutions(hunk: Sequence[bytes], prefer: str | None) -> list[bytes]:
    """What may stand for a hunk: both sides' edits by lines or by words, or one side alone."""
    winners = dict.fromkeys((prefer, None, "ours", "theirs"))
    return [*(_with_both_edits_of(cut, each, *hunk) for each in winners for cut in (_lines, _WORD.findall)), *hunk[1:]]


def _hunk_by_hunk(choices: Sequence[Sequence[bytes]], faults: Callable[[Sequence[bytes]], float]) -> list[bytes]:
    """Changes the resolution of one hunk at a time, and keeps each change that leaves fewer faults."""
    best = min(([each[way] for each in choices] for way in (0, 1)), key=faults)
    trials = ((at, text) for at, each in enumerate(choices) for text in dict.fromkeys(each) if text != best[at])
    for at, text in islice(trials, _MOST_TRIALS):
        if not faults(best):
            break
        best = min(best, [*best[:at], text, *best[at + 1 :]], key=faults)
    return best


def _with_both_edits_of(cut: Cut, winner: str | None, *texts: bytes) -> bytes:
    """What either side deleted goes, and what either put in comes. Of edits that overlap, a winner's alone counts."""
    base, *sides = map(cut, texts)
    ours, theirs = (_edits(base, side) for side in sides)
    if winner == "ours":
        theirs = [edit for edit in theirs if not any(map(edit.overlaps, ours))]
    elif winner == "theirs":
        ours = [edit for edit in ours if not any(map(edit.overlaps, theirs))]
    merged: list[bytes] = []
    at = 0
    for edit in sorted(dict.fromkeys([*ours, *theirs]), key=lambda each: (each.start, each.end)):
        merged += (*base[at : edit.start], *edit.pieces)
        at = max(at, edit.end)
    return b"".join([*merged, *base[at:]])


def _edits(base: Sequence[bytes], side: Sequence[bytes]) -> list[_Edit]:
    """Pieces that are replaced one for one are edits of their own, so that a neighbour of a dispute is none of it."""
    edits = []
    matcher = SequenceMatcher(None, base, side, autojunk=len(side) > _MOST_PIECES)
    for tag, start, end, first, last in matcher.get_opcodes():
        if tag == "replace" and end - start == last - first:
            edits += [_Edit(start + at, start + at + 1, (piece,)) for at, piece in enumerate(side[first:last])]
        elif tag != "equal":
            edits.append(_Edit(start, end, tuple(side[first:last])))
    return edits


def _without_leftovers(merged: bytes, texts: Sequence[bytes]) -> bytes:
    """Without the second copy of a line that both sides added, and without one that a side moved and the other deleted.

    Only a line that no version has twice is judged so.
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
