"""Draws a term between its neighbours as SVG: on the left what leads to it, on the right what it leads to.

`operations.drawing` lays out a whole constraint graph. This has one step to each side, so it needs no layout, stays
small enough for a page, and costs little enough to be made for every term. It uses the same classes for its styles.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import cache
from html import escape
from textwrap import wrap

from markupsafe import Markup

MOST_ON_A_SIDE = 8
_BOX_WIDTH, _COLUMN_GAP, _ROW_GAP, _LINE_HEIGHT = 184, 40, 8, 14
_LINE_LENGTH = 23
_CONSTRAINT = re.compile(r"(.+?) (SubClassOf|SubPropertyOf|EquivalentTo|DisjointWith|Domain|Range) (.+)")
BRACKETED = re.compile(r"<([^<>\s]+)>")
_CAPTIONS = {
    "SubClassOf": ("subclass", "superclass"),
    "SubPropertyOf": ("subproperty", "superproperty"),
    "EquivalentTo": ("equivalent", "equivalent"),
    "Domain": ("has it as domain", "domain"),
    "Range": ("has it as range", "range"),
    "DisjointWith": ("disjoint", "disjoint"),
}
"""What a neighbour is to the term, on the left and on the right. The boxes come in this order."""
_PLACES = {keyword: place for place, keyword in enumerate(_CAPTIONS)}


class Neighbourhoods:
    """Draws terms with these titles. `address` gives the link of a term's box, if it has one."""

    def __init__(self, title: Callable[[str], str], address: Callable[[str], str | None]) -> None:
        self._title, self._address = title, address
        self._box = cache(self._make_box)

    def draw(self, term: str, constraints: Iterable[str]) -> tuple[Markup | None, int]:
        """The drawing of a term's constraints, which have full IRIs, and how many neighbours did not fit."""
        own = f"<{term}>"
        left: list[tuple[str, str]] = []
        right: list[tuple[str, str]] = []
        for found in filter(None, map(_CONSTRAINT.fullmatch, constraints)):
            lower, keyword, upper = found.groups()
            if lower == own:
                right.append((keyword, upper))
            elif upper == own:
                left.append((keyword, lower))
        if not left and not right:
            return None, 0
        columns = [self._column(left, 0), [(*self._box(own, ""), "")], self._column(right, 1)]
        heights = [sum(height + _ROW_GAP for _, height, _ in column) for column in columns]
        total, x, parts = max(heights), 2, []
        for side, (column, taken) in enumerate(zip(columns, heights, strict=True)):
            y = (total - taken + _ROW_GAP) // 2
            for box, height, keyword in column:
                parts.append(f'<g transform="translate({x} {y})">{box}</g>')
                if side == 0:
                    parts.append(_arrow(x + _BOX_WIDTH, y + height // 2, total // 2, keyword))
                elif side == 2:
                    parts.append(_arrow(x - _COLUMN_GAP, total // 2, y + height // 2, keyword))
                y += height + _ROW_GAP
            x += _BOX_WIDTH + _COLUMN_GAP if column else 0
        width, label = x - _COLUMN_GAP + 2, escape(f"{self._title(term)} and its neighbours")
        svg = f'<svg role="group" aria-label="{label}" viewBox="0 0 {width} {total}" width="{width}" height="{total}">'
        return Markup(f"{svg}{''.join(parts)}</svg>"), len(left[MOST_ON_A_SIDE:]) + len(right[MOST_ON_A_SIDE:])

    def _column(self, neighbours: list[tuple[str, str]], side: int) -> list[tuple[str, int, str]]:
        shown = sorted(neighbours, key=lambda each: (_PLACES[each[0]], each[1]))[:MOST_ON_A_SIDE]
        return [(*self._box(concept, _CAPTIONS[keyword][side]), keyword) for keyword, concept in shown]

    def _make_box(self, concept: str, caption: str) -> tuple[str, int]:
        """A box and its height. The term's own has no caption."""
        text = BRACKETED.sub(lambda found: self._title(found[1]), concept)
        rows = [text] if len(text) <= _LINE_LENGTH else wrap(text, _LINE_LENGTH, max_lines=4, placeholder="…")
        top = _LINE_HEIGHT if caption else 0
        height = top + len(rows) * _LINE_HEIGHT + 12
        inside = f'<rect width="{_BOX_WIDTH}" height="{height}" rx="6"/>'
        if caption:
            inside += f'<text class="key" x="8" y="15">{caption}</text>'
        for number, row in enumerate(rows):
            inside += f'<text x="8" y="{top + 17 + number * _LINE_HEIGHT}">{escape(row)}</text>'
        if caption and (named := BRACKETED.search(concept)) and (address := self._address(named[1])):
            inside = f'<a href="{escape(address)}">{inside}</a>'
        return f'<g class="concept{"" if caption else " focus"}">{inside}</g>', height


def _arrow(x: int, start: int, end: int, keyword: str) -> str:
    """A curve across the gap between two columns. A relation that holds both ways has no arrowhead."""
    head = "" if keyword in ("EquivalentTo", "DisjointWith") else "m-6 -4l6 4l-6 4"
    style = "arc disjoint" if keyword == "DisjointWith" else "arc"
    return f'<path class="{style}" d="M{x} {start}C{x + 18} {start} {x + 14} {end} {x + 32} {end}h8{head}"/>'
