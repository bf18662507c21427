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

Cut = Callable[[bytes], list[bytes]]
_lines: Cut = partial(bytes.splitlines, keepends=True)


class _Edit(NamedTuple):
    """The ancestor's pieces from `start` up to `end` make way for others."""

    start: int
    end: int
    pieces: tuple[bytes, ...]

    def overlaps(self, other: _Edit) -> bool:
        return self.start < other.end and other.start < self.end


def text_merges(texts: Sequence[bytes], prefer: str | None = None) -> Iterator[bytes]:
    """Distinct merges of the ancestor's text, ours and theirs."""
    seen = set()
    for text in _attempts(texts, prefer):
        if text not in seen:
            seen.add(text)
            yield text


def _attempts(texts: Sequence[bytes], prefer: str | None) -> Iterator[bytes]:
    marked, is_clean = merge_file(texts, "--diff3", f"--marker-size={_WIDTH}")
    if is_clean:
        yield marked
    for winner in dict.fromkeys((prefer, None)):
        for cut in (_lines, _WORD.findall):
            text = _HUNK.sub(partial(_with_both_edits, cut, winner), marked)
            yield _without_leftovers(text, texts)
            yield text
    for option in ("union", *([prefer] if prefer else [])):
        yield merge_file(texts, f"--{option}")[0]
    # Git may have merged, with no conflict, two edits that belong together. So the last attempt does without it.
    yield _with_both_edits_of(_lines, prefer, *texts)


def _with_both_edits(cut: Cut, winner: str | None, hunk: re.Match[bytes]) -> bytes:
    return _with_both_edits_of(cut, winner, hunk[2], hunk[1], hunk[3])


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
