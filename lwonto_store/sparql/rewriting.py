"""Changes to the text of a query, each of which keeps its meaning or narrows what it can see."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..namespaces import LW
from ..store.names import DERIVED
from .outline import Outline

SNAPSHOT_TAKEN = LW + "call:snapshot"
REPEATABLE = LW + "call:"


class Edit(NamedTuple):
    start: int
    end: int
    text: str


def apply(text: str, edits: Iterable[Edit]) -> str:
    """The edited text. An edit inside another is dropped; insertions at one place keep their order."""
    pieces: list[str] = []
    cursor = 0
    for start, end, new in sorted(edits, key=lambda edit: (edit.start, edit.end > edit.start, -edit.end)):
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
    edits = []
    for variable, _, end in outline.listings:
        test = f'COALESCE(!STRSTARTS(STR(?{variable}), "{DERIVED}"), true)'
        edits.append(Edit(end, end, f" FILTER({test})}}"))
    return edits + [Edit(start, start, " {") for _, start, _ in outline.listings]


def make_repeatable(outline: Outline) -> list[Edit]:
    """Have RAND, NOW, UUID and STRUUID answered by us, so that each pass over the query gets the same values."""
    return [Edit(start, end, f"<{REPEATABLE}{name}>()") for name, start, end in outline.volatile]
