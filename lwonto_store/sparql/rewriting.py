"""Changes to the text of a query, each of which keeps its meaning or narrows what it can see."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..namespaces import LW
from ..store.names import DERIVED
from .outline import Outline

SNAPSHOT_TAKEN = LW + "call:snapshot"
REPEATABLE = LW + "call:"
MARKER = "?lwonto_matched_"


class Edit(NamedTuple):
    start: int
    end: int
    text: str
    order: int = 0
    """Among insertions at one place: what closes comes before what opens, and brackets nest."""


def apply(text: str, edits: Iterable[Edit]) -> str:
    """The edited text. An edit inside another is dropped."""
    pieces: list[str] = []
    cursor = 0
    for start, end, new, _ in sorted(
        edits, key=lambda edit: (edit.start, edit.end > edit.start, -edit.end, edit.order)
    ):
        if start >= cursor:
            pieces += text[cursor:start], new
            cursor = end
    return "".join(pieces) + text[cursor:]


def around_pattern(outline: Outline, first: str, signal: bool) -> list[Edit]:
    """Join the outermost pattern with `first`, and with `signal`, have Oxigraph call us before it evaluates it.

    Oxigraph takes its snapshot and, for ORDER BY, ASK or a join, does much of the work in one call. The signal is a
    filter on one empty row, which tells us that the snapshot is taken while the work is still ahead. LATERAL keeps it
    first, where the optimiser would reorder a join or a union.
    """
    if outline.where is None or not (first or signal):
        return []
    start, end = outline.where
    edits = [Edit(start, start, f"{{{{FILTER(<{SNAPSHOT_TAKEN}>())}} LATERAL ")] if signal else []
    closing = "}" * signal
    if first and outline.is_sub_query:
        edits.append(Edit(start, start, f"{{{first} "))
        closing += "}"
    elif first:
        edits.append(Edit(start + 1, start + 1, f" {first} "))
    return [*edits, Edit(end, end, closing)]


def hide_derived_graphs(outline: Outline) -> list[Edit]:
    """Keep the derived graphs out of each `GRAPH ?x` that is there to list the stored ones."""
    edits: list[Edit] = []
    for variable, start, end in outline.flow.listings:
        test = f'COALESCE(!STRSTARTS(STR(?{variable}), "{DERIVED}"), true)'
        edits += Edit(start, start, " {", 2), Edit(end, end, f" FILTER({test})}}", -2)
    return edits


def call_before_reading(outline: Outline) -> list[Edit]:
    """Write each join of a call with the pattern that reads its result as a left join, less the unmatched rows.

    Oxigraph may start a join with the pattern. While the graph is missing that has no match, and the call would never
    be made. A left join always starts on the left. The LIMIT removes nothing, and keeps Oxigraph from passing
    outer bindings into the group, which it would not do to a join.
    """
    edits: list[Edit] = []
    for _, start, end in outline.flow.readers:
        marker = f"{MARKER}{start}"
        closing = f" BIND(true AS {marker})}} LATERAL {{SELECT {marker} {{FILTER(BOUND({marker}))}} LIMIT 1}}"
        edits += Edit(start, start, " OPTIONAL {", 1), Edit(end, end, closing, -1)
    return edits


def make_repeatable(outline: Outline) -> list[Edit]:
    """Have RAND, NOW, UUID and STRUUID answered by us, so that each pass over the query gets the same values."""
    return [Edit(start, end, f"<{REPEATABLE}{name}>()") for name, start, end in outline.volatile]
