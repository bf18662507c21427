"""Draws a picture of a constraint graph as SVG, in columns from the most specific concepts to the most general.

The layout is our own, so that a drawing needs no other program. Labels are long and thin, which columns suit.
"""

from __future__ import annotations

from html import escape
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from .diagrams import EMPTY_FILL, EMPTY_LINE, FOCUS_FILL, Node, Picture

_CHARACTER, _ROW, _GAP, _MARGIN = 7.3, 46, 70, 20
_LINE = "#5b6472"


class _Box(NamedTuple):
    left: float
    middle: float
    width: float

    @property
    def right(self) -> float:
        return self.left + self.width


def svg(picture: Picture) -> str:
    boxes = _layout(picture)
    width = max((box.right for box in boxes.values()), default=0) + _GAP
    height = max((box.middle for box in boxes.values()), default=0) + _ROW + _MARGIN
    width = max(width, 470)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {width:.0f} {height:.0f}" '
        f'width="{width:.0f}" height="{height:.0f}" font-family="monospace" font-size="12">',
        "<title>Constraint graph</title>",
        '<defs><marker id="arrow" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="7" markerHeight="7" '
        f'orient="auto"><path d="M0 0L10 5L0 10z" fill="{_LINE}"/></marker></defs>',
        '<rect width="100%" height="100%" fill="#fff"/>',
    ]
    for arc in picture.arcs:
        parts.append(_path(_curve(boxes[arc.lower], boxes[arc.upper]), arc.kind))
    for group in picture.groups:
        ordered = sorted((boxes[member] for member in group), key=lambda box: (box.left, box.middle))
        parts += (_path(_curve(one, other), "disjoint") for one, other in pairwise(ordered))
    parts += (_node(node, boxes[key]) for key, node in picture.nodes.items())
    for at, (kind, text) in enumerate(
        (("stated", "stated"), ("number", "by property or number"), ("disjoint", "disjoint"))
    ):
        left = _MARGIN + (0, 105, 320)[at]
        parts.append(_path(f"M{left} {height - 16:.0f}h30", kind))
        parts.append(f'<text x="{left + 36}" y="{height - 12:.0f}" fill="{_LINE}">{text}</text>')
    return "\n".join([*parts, "</svg>"])


def _layout(picture: Picture) -> dict[int, _Box]:
    """Each column is sorted by where its nodes' parents are, which keeps most arcs short and uncrossed."""
    columns: dict[int, list[int]] = {}
    for key, node in picture.nodes.items():
        columns.setdefault(node.depth, []).append(key)
    uppers: dict[int, list[int]] = {}
    for arc in picture.arcs:
        uppers.setdefault(arc.lower, []).append(arc.upper)
    tallest = max(map(len, columns.values()), default=0)
    rows: dict[int, float] = {}
    for depth in sorted(columns):
        column = columns[depth]
        wanted = {
            key: fmean([rows[upper] for upper in uppers.get(key, ()) if upper in rows] or [tallest]) for key in column
        }
        for place, key in enumerate(sorted(column, key=wanted.__getitem__)):
            rows[key] = (place + 0.5) * tallest / len(column)
    boxes, left = {}, float(_MARGIN)
    for depth in sorted(columns, reverse=True):
        texts = (text for key in columns[depth] for text in (picture.nodes[key].label, picture.nodes[key].mark))
        width = max(map(len, texts)) * _CHARACTER + 20
        boxes.update({key: _Box(left, _MARGIN / 2 + rows[key] * _ROW, width) for key in columns[depth]})
        left += width + _GAP
    return boxes


def _curve(one: _Box, other: _Box) -> str:
    if one.left == other.left:
        bend, end = one.right + min(_GAP - 15, 15 + abs(one.middle - other.middle) / 5), other.right
    else:
        bend, end = other.left - _GAP / 2, other.left
    start, finish = f"{one.middle:.0f}", f"{other.middle:.0f}"
    return f"M{one.right:.0f} {start}C{bend:.0f} {start} {bend:.0f} {finish} {end:.0f} {finish}"


def _path(course: str, kind: str) -> str:
    if kind == "disjoint":
        return f'<path d="{course}" fill="none" stroke="{EMPTY_LINE}" stroke-dasharray="6 4"/>'
    dots = "" if kind == "stated" else ' stroke-dasharray="2 3"'
    return f'<path d="{course}" fill="none" stroke="{_LINE}"{dots} marker-end="url(#arrow)"/>'


def _node(node: Node, box: _Box) -> str:
    fill = EMPTY_FILL if node.mark else FOCUS_FILL if node.in_focus else "#f6f7f9"
    centre = f'x="{box.left + box.width / 2:.0f}" text-anchor="middle"'
    mark = f'<text {centre} y="{box.middle + 12:.0f}" font-size="10" fill="{EMPTY_LINE}">{node.mark}</text>'
    return (
        f'<g><rect x="{box.left:.0f}" y="{box.middle - 17:.0f}" width="{box.width:.0f}" height="34" '
        f'rx="{17 if node.is_restriction else 4}" fill="{fill}" stroke="{EMPTY_LINE if node.mark else _LINE}" '
        f'stroke-width="{2 if node.in_focus else 1}"/>'
        f'<text {centre} y="{box.middle + (-1 if node.mark else 4):.0f}" fill="#16191f">{escape(node.label)}</text>'
        f"{mark if node.mark else ''}</g>"
    )
