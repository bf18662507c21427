"""A picture of a constraint graph, and its text for Graphviz and Mermaid."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

EMPTY_FILL, EMPTY_LINE, FOCUS_FILL = "#fde2e1", "#c0352b", "#dcebff"


class DrawnNode(NamedTuple):
    """A concept in a picture."""

    label: str
    is_restriction: bool
    rank: int | None
    """None if the concept is not empty."""
    stated_empty: bool
    in_focus: bool
    depth: int
    representative: int
    """The same for all the concepts on a cycle, which are equivalent."""
    term: str
    """The short name of the class, or of the property that is counted."""

    @property
    def mark(self) -> str:
        """What is written under the label of an empty concept."""
        if self.rank is None:
            return ""
        return "stated empty" if self.stated_empty else f"empty, rank {self.rank}"


class DrawnArc(NamedTuple):
    """An inclusion between two concepts, which are given by their keys in the picture."""

    lower: int
    upper: int
    kind: Literal["stated", "number", "property"]
    """Where it comes from: a stated inclusion, a larger number of the same property, or a property inclusion."""


class Picture(NamedTuple):
    """The concepts by key, the inclusions among them, and the groups that are disjoint."""

    nodes: dict[int, DrawnNode]
    arcs: list[DrawnArc]
    groups: list[list[int]]


def _disjointness(picture: Picture) -> Iterator[tuple[str | None, list[tuple[str, str]]]]:
    """A pair is one line. A larger group is a hub with a line to each member."""
    for number, group in enumerate(picture.groups):
        if len(group) == 2:
            yield None, [(f"n{group[0]}", f"n{group[1]}")]
        else:
            yield f"g{number}", [(f"g{number}", f"n{member}") for member in group]


def dot(picture: Picture) -> str:
    """The picture in Graphviz's language."""
    lines = ["digraph constraints {", "  rankdir=BT;", '  node [shape=box, fontname="Helvetica", fontsize=11];']
    for key, node in picture.nodes.items():
        label = "\\n".join(
            re.sub(r'(["\\])', r"\\\1", text).replace("&", "&amp;") for text in (node.label, node.mark) if text
        )
        fill = EMPTY_FILL if node.mark else FOCUS_FILL if node.in_focus else "white"
        style = "filled,rounded" if node.is_restriction else "filled"
        color = f', color="{EMPTY_LINE}"' if node.mark else ""
        lines.append(f'  n{key} [label="{label}", style="{style}", fillcolor="{fill}"{color}];')
    for arc in picture.arcs:
        dotted = "" if arc.kind == "stated" else " [style=dotted]"
        lines.append(f"  n{arc.lower} -> n{arc.upper}{dotted};")
    for hub, ends in _disjointness(picture):
        if hub:
            lines.append(f'  {hub} [label="all disjoint", shape=plaintext, fontcolor="{EMPTY_LINE}"];')
        style = f'dir=none, style=dashed, color="{EMPTY_LINE}"' + ("" if hub else ", constraint=false")
        lines += (f"  {one} -> {other} [{style}];" for one, other in ends)
    return "\n".join([*lines, "}"])


def mermaid(picture: Picture) -> str:
    """The picture as a Mermaid flowchart."""
    lines = ["flowchart BT", f"  classDef empty fill:{EMPTY_FILL},stroke:{EMPTY_LINE},color:#000"]
    lines.append(f"  classDef focus fill:{FOCUS_FILL},color:#000")
    for key, node in picture.nodes.items():
        label = re.sub(r"[^\w :./-]", lambda found: f"#{ord(found[0])};", node.label)
        if node.mark:
            label += f"<br/>{node.mark}"
        shape = f'("{label}")' if node.is_restriction else f'["{label}"]'
        style = ":::empty" if node.mark else ":::focus" if node.in_focus else ""
        lines.append(f"  n{key}{shape}{style}")
    lines += (f"  n{arc.lower} {'-->' if arc.kind == 'stated' else '-.->'} n{arc.upper}" for arc in picture.arcs)
    for hub, ends in _disjointness(picture):
        if hub:
            lines.append(f'  {hub}{{{{"all disjoint"}}}}')
        lines += (f"  {one} -.-{'' if hub else '|disjoint|'} {other}" for one, other in ends)
    return "\n".join(lines)
