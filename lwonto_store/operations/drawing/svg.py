"""Draws a picture of a constraint graph as SVG, in columns from the most specific concepts to the most general.

The layout is our own, so that a drawing needs no other program. Labels are long and thin, which columns suit. Colours
are attributes, and each part has a class, so a page that holds the drawing can restyle it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import escape
from itertools import pairwise
from statistics import fmean
from textwrap import wrap
from typing import NamedTuple

from lwonto_store.logic.cliques import cliques
from lwonto_store.operations.drawing.diagrams import EMPTY_FILL, EMPTY_LINE, FOCUS_FILL, DrawnNode, Picture

_CHARACTER_WIDTH, _LINE_HEIGHT, _COLUMN_GAP, _MARGIN, _BOX_GAP = 7.3, 14, 50, 18, 10
_LABEL_WIDTH = 24
_LINE_COLOUR = "#5b6472"
_LEGEND = (
    (0, "stated", "stated"),
    (95, "free", "by property or number"),
    (290, "equivalent", "equivalent"),
    (410, "disjoint", "disjoint"),
)


class _Connector(NamedTuple):
    """A line that passes through a waypoint in each column between its ends, so that it never runs behind a box."""

    stops: list[int]
    kind: str


class _Box(NamedTuple):
    left: float
    middle: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width


def svg(picture: Picture) -> str:
    """The picture as an SVG image."""
    texts = {key: _wrapped(node) for key, node in picture.nodes.items()}
    columns, hubs, links = _columns(picture)
    sizes = {key: _size(texts[key], node) for key, node in picture.nodes.items()} | dict.fromkeys(hubs, (64.0, 20.0))
    boxes = _layout(picture, columns, links, sizes)
    width = max([540.0, *(box.right + _MARGIN for box in boxes.values())])
    height = max((box.middle + box.height / 2 for box in boxes.values()), default=0) + 2 * _MARGIN + 14
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {width:.0f} {height:.0f}" '
        f'width="{width:.0f}" height="{height:.0f}" font-family="monospace" font-size="12">',
        "<title>Constraint graph</title>",
        '<defs><marker id="arrow" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="7" markerHeight="7" '
        f'orient="auto"><path d="M0 0L10 5L0 10z" fill="{_LINE_COLOUR}"/></marker></defs>',
        '<rect class="paper" width="100%" height="100%" fill="#fff"/>',
        *(_path(_path_data([boxes[stop] for stop in link.stops]), link.kind) for link in links),
        *(_path(data, "equivalent") for data in _equivalences(picture, boxes)),
        *(_hub(boxes[hub]) for hub in hubs),
        *(_node(node, texts[key], boxes[key]) for key, node in picture.nodes.items()),
    ]
    for left, kind, text in _LEGEND:
        data = f"M{_MARGIN + left} {height - 16:.0f}" + ("m0 -2h30m0 4h-30" if kind == "equivalent" else "h30")
        parts.append(_path(data, kind))
        place = f'x="{_MARGIN + left + 36}" y="{height - 12:.0f}"'
        parts.append(f'<text class="key" {place} font-size="11" fill="{_LINE_COLOUR}">{text}</text>')
    return "\n".join([*parts, "</svg>"])


def _wrapped(node: DrawnNode) -> list[str]:
    printable = "".join(each if each.isprintable() else " " for each in node.label)
    joined = re.sub(r" min (\d+)$", "\xa0min\xa0\\1", printable) if node.is_restriction else printable
    rows = wrap(joined, _LABEL_WIDTH, break_long_words=False, break_on_hyphens=False, max_lines=6)
    return [row.replace("\xa0", " ") for row in rows] or [""]


def _size(text: list[str], node: DrawnNode) -> tuple[float, float]:
    """The width and the height of a concept's box, with its padding."""
    rows = [*text, node.mark] if node.mark else text
    return max(map(len, rows)) * _CHARACTER_WIDTH + 20, len(rows) * _LINE_HEIGHT + 12


def _concept_columns(picture: Picture) -> dict[int, int]:
    """Each concept is one column below its lowest parent. One with no arc stands beside those it is disjoint from."""
    nodes, levels = picture.nodes, dict[int, int]()
    for arc in sorted(picture.arcs, key=lambda arc: nodes[arc.lower].depth):
        lower, upper = nodes[arc.lower].representative, nodes[arc.upper].representative
        levels.setdefault(upper, 0)
        if lower != upper:
            levels[lower] = max(levels.get(lower, 0), levels[upper] + 1)
    columns = {key: levels[node.representative] for key, node in nodes.items() if node.representative in levels}
    for group in picture.groups:
        column = min((columns[member] for member in group if member in columns), default=0)
        columns |= {member: column for member in group if member not in columns}
    return {key: columns.get(key, 0) for key in nodes}


def _merged(groups: list[list[int]]) -> list[list[int]]:
    """Concepts that are stated to be disjoint pair by pair are drawn as one group."""
    pairs = [group for group in groups if len(group) == 2]
    members = sorted({member for pair in pairs for member in pair})
    places, masks = {member: place for place, member in enumerate(members)}, [0] * len(members)
    for one, other in pairs:
        masks[places[one]] |= 1 << places[other]
        masks[places[other]] |= 1 << places[one]
    larger = [group for group in groups if len(group) > 2]
    return larger + [[members[place] for place in clique] for clique in cliques(masks)]


def _columns(picture: Picture) -> tuple[dict[int, int], list[int], list[_Connector]]:
    """The column of each concept, hub and waypoint, counted from the right; the hubs; and the links.

    Each disjoint group meets in a hub, one column above its highest member. Hubs and waypoints have negative keys.
    """
    columns = _concept_columns(picture)
    across = (arc for arc in picture.arcs if columns[arc.lower] != columns[arc.upper])
    ends = [(arc.lower, arc.upper, "stated" if arc.kind == "stated" else "free") for arc in across]
    groups = _merged(picture.groups)
    hubs = [-number for number in range(1, len(groups) + 1)]
    for hub, group in zip(hubs, groups, strict=True):
        columns[hub] = min(columns[member] for member in group) - 1
        ends += ((member, hub, "disjoint") for member in group)
    links, spare = [], -len(hubs)
    waypoints: dict[tuple[int, int, str], int] = {}
    for lower, upper, kind in ends:
        stops = [lower]
        for column in range(columns[lower] - 1, columns[upper], -1):
            if (upper, column, kind) not in waypoints:  # Lines to one concept share waypoints.
                spare = waypoints[upper, column, kind] = spare - 1
                columns[spare] = column
            stops.append(waypoints[upper, column, kind])
        links.append(_Connector([*stops, upper], kind))
    return columns, hubs, links


def _layout(
    picture: Picture, columns: dict[int, int], links: list[_Connector], sizes: dict[int, tuple[float, float]]
) -> dict[int, _Box]:
    """Sweeps left and right, moving each column's boxes towards their neighbours in the column before."""
    stacks: dict[int, list[int]] = {}
    for key, column in columns.items():
        stacks.setdefault(column, []).append(key)
    neighbours: dict[int, set[int]] = {key: set() for key in columns}
    for one, other in (pair for link in links for pair in pairwise(link.stops)):
        neighbours[one].add(other)
        neighbours[other].add(one)
    heights = {key: sizes[key][1] if key in sizes else 0.0 for key in columns}
    # The concepts of a cycle move as one.
    representatives = {key: key if key < 0 else picture.nodes[key].representative for key in columns}
    middles: dict[int, float] = {}
    for side in (-1, 1, -1, 1):
        for column in sorted(stacks, reverse=side > 0):
            near: dict[int, list[float]] = {}
            for key in stacks[column]:
                pulls = (middles[other] for other in neighbours[key] if columns[other] == column + side)
                near.setdefault(representatives[key], []).extend(pulls)
            means = {representative: fmean(pulls) for representative, pulls in near.items() if pulls}
            wanted = {key: means.get(representatives[key], middles.get(key, 0.0)) for key in stacks[column]}
            stacks[column] = [key for *_, key in sorted((wanted[key], representatives[key], key) for key in wanted)]
            middles |= _spread(stacks[column], wanted, heights)
    top = min((middles[key] - heights[key] / 2 for key in columns), default=0) - _MARGIN
    boxes, left = {}, float(_MARGIN)
    for column in sorted(stacks, reverse=True):
        width = max(sizes[key][0] if key in sizes else 0 for key in stacks[column])
        for key in stacks[column]:
            own = sizes[key][0] if key < 0 and key in sizes else width
            boxes[key] = _Box(left, middles[key] - top, own, heights[key])
        left += width + _COLUMN_GAP
    return boxes


def _spread(stack: list[int], wanted: dict[int, float], heights: dict[int, float]) -> dict[int, float]:
    """The places nearest to the wanted ones at which the boxes keep their order and do not overlap.

    This is isotonic regression by "pool adjacent violators": boxes that would collide move as one pool, to their mean.
    """
    offsets, room = [], 0.0
    pools: list[tuple[float, int]] = []
    for key in stack:
        offsets.append(room + heights[key] / 2)
        room += heights[key] + _BOX_GAP
        total, count = wanted[key] - offsets[-1], 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            before, members = pools.pop()
            total, count = total + before, count + members
        pools.append((total, count))
    shifts = [total / count for total, count in pools for _ in range(count)]
    return {key: shift + offset for key, shift, offset in zip(stack, shifts, offsets, strict=True)}


def _path_data(stops: list[_Box]) -> str:
    data = f"M{stops[0].right:.0f} {stops[0].middle:.0f}"
    for one, other in pairwise(stops):
        start, bend, end = other.left - _COLUMN_GAP, other.left - _COLUMN_GAP / 2, other.left
        finish = f"{other.middle:.0f}"
        data += f"H{start:.0f}C{bend:.0f} {one.middle:.0f} {bend:.0f} {finish} {end:.0f} {finish}"
    return data


def _equivalences(picture: Picture, boxes: dict[int, _Box]) -> Iterator[str]:
    """The concepts of a cycle are neighbours in one column, and a double line joins them in place of their arcs."""
    stacked = sorted((node.representative, boxes[key]) for key, node in picture.nodes.items())
    for (representative, one), (next_representative, other) in pairwise(stacked):
        if representative == next_representative:
            centre = one.left + one.width / 2
            yield "".join(f"M{centre + side:.0f} {one.middle:.0f}V{other.middle:.0f}" for side in (-2, 2))


def _path(data: str, kind: str) -> str:
    start = f'<path class="arc {kind}" d="{data}" fill="none"'
    if kind == "disjoint":
        return f'{start} stroke="{EMPTY_LINE}" stroke-dasharray="6 4"/>'
    if kind == "equivalent":
        return f'{start} stroke="{_LINE_COLOUR}" stroke-width="1.5"/>'
    dots = "" if kind == "stated" else ' stroke-dasharray="2 3"'
    return f'{start} stroke="{_LINE_COLOUR}"{dots} marker-end="url(#arrow)"/>'


def _rectangle(box: _Box, radius: int, paint: str) -> str:
    place = f'x="{box.left:.0f}" y="{box.middle - box.height / 2:.0f}"'
    return f'<rect {place} width="{box.width:.0f}" height="{box.height:.0f}" rx="{radius}" {paint}/>'


def _text(text: str, box: _Box, baseline: float, paint: str) -> str:
    place = f'x="{box.left + box.width / 2:.0f}" y="{baseline:.0f}" text-anchor="middle"'
    return f"<text {place} {paint}>{escape(text)}</text>"


def _hub(box: _Box) -> str:
    frame = _rectangle(box, 10, f'fill="#fff" stroke="{EMPTY_LINE}"')
    word = _text("disjoint", box, box.middle + 3, f'font-size="10" fill="{EMPTY_LINE}"')
    return f'<g class="hub">{frame}{word}</g>'


def _node(node: DrawnNode, text: list[str], box: _Box) -> str:
    fill = EMPTY_FILL if node.mark else FOCUS_FILL if node.in_focus else "#f6f7f9"
    paint = (
        f'fill="{fill}" stroke="{EMPTY_LINE if node.mark else _LINE_COLOUR}" stroke-width="{2 if node.in_focus else 1}"'
    )
    first = box.middle - box.height / 2 + 17
    parts = [_rectangle(box, 13 if node.is_restriction else 4, paint)]
    parts += (_text(each, box, first + row * _LINE_HEIGHT, 'fill="#16191f"') for row, each in enumerate(text))
    if node.mark:
        paint = f'class="mark" font-size="10" fill="{EMPTY_LINE}"'
        parts.append(_text(node.mark, box, first + len(text) * _LINE_HEIGHT, paint))
    classes = "concept" + (" empty" if node.mark else "") + (" focus" if node.in_focus else "")
    return f'<g class="{classes}" data-term="{escape(node.term)}">{"".join(parts)}</g>'
