"""Changes to the text of a query, each of which keeps its meaning or narrows what it can see.

In a query that reads a derived graph, each `GRAPH ?x {…}` reaches Oxigraph as a `UNION` with one `GRAPH <iri> {…}` for
each graph that it may read, so nothing inside it can reach another. Plain triple patterns on the result of a call for
each row need no such copies, since the join on `?x` picks their graph.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from lwonto_store.errors import LimitError
from lwonto_store.namespaces import LW
from lwonto_store.queries.grammar import assignment, is_sub_query
from lwonto_store.queries.tokens import flatten
from lwonto_store.sparql.call_sites import Call
from lwonto_store.sparql.outline import Outline
from lwonto_store.sparql.visibility import GraphPattern
from lwonto_store.store.graph_names import DERIVED

SNAPSHOT_TAKEN = LW + "call:snapshot"
REPEATABLE = LW + "call:"
MARKER = "?lwonto_matched_"
NO_GRAPH = DERIVED + "none"
"""A graph that is in no dataset."""


class Edit(NamedTuple):
    """A text that replaces a span of the query."""

    start: int
    end: int
    text: str
    order: int = 0
    """Sorts insertions at the same offset, the lowest first, so that closing brackets precede opening ones."""


_END_OF_TOKEN, _CLOSING, _OPENING = -3, -1, 1  # values of `Edit.order`


def apply(text: str, edits: Iterable[Edit], cursor: int = 0, stop: int | None = None) -> str:
    """The edited text from `cursor` to `stop`. An edit inside another is dropped."""
    # At one offset the insertions come first, and then the longest replacement.
    ordered = sorted(edits, key=lambda edit: (edit.start, edit.end > edit.start, -edit.end, edit.order))
    pieces: list[str] = []
    for start, end, new, _ in ordered:
        if start >= cursor:
            pieces += text[cursor:start], new
            cursor = end
    return "".join(pieces) + text[cursor:stop]


def around_pattern(outline: Outline, bindings: str, signal: bool) -> list[Edit]:
    """Join the outermost pattern with `bindings`. With `signal`, have Oxigraph call us before it evaluates the pattern.

    Oxigraph takes its snapshot and, for ORDER BY, ASK or a join, does much of the work in one call. The signal is a
    filter on one empty row, which tells us that the snapshot is taken while the work is still ahead. LATERAL keeps it
    first, where the optimiser would reorder a join or a union.
    """
    if outline.where is None or not (bindings or signal):
        return []
    start, end = outline.where.start, outline.where.end
    edits = [Edit(start, start, f"{{{{FILTER(<{SNAPSHOT_TAKEN}>())}} LATERAL ")] if signal else []
    closing = "}" if signal else ""
    if bindings and is_sub_query(outline.where):
        edits.append(Edit(start, start, f"{{{bindings} "))
        closing += "}"
    elif bindings:
        edits.append(Edit(start + 1, start + 1, f" {bindings} "))
    return [*edits, Edit(end, end, closing)]


def name_graphs(
    outline: Outline, edits: Sequence[Edit], stored: Sequence[str], derived: Mapping[Call, Sequence[str]], limit: int
) -> str:
    """The edited text, in which each `GRAPH ?x {…}` is a UNION of copies, one for each graph that it may read.

    Oxigraph has one dataset for the whole query, and in a sub-query or an EXISTS it may range over all of it without
    binding ?x, where no test of ?x can help. `GRAPH <iri>` reads that graph and no other, whatever it holds.
    """
    text = outline.prologue.text
    hidden = [token for token, iri in outline.graphs_read.items() if iri.startswith(DERIVED)]
    edits = [*edits, *(Edit(token.start, token.end, f"<{NO_GRAPH}>") for token in hidden)]
    copies = 0

    def render(start: int, end: int, more: Sequence[Edit]) -> str:
        inside = [edit for edit in (*edits, *more) if start <= edit.start and edit.end <= end]
        done = start
        for pattern in outline.graph_patterns:
            if done <= pattern.start < end and not _is_selected_by_join(pattern):
                done = pattern.body.end
                inside.append(Edit(pattern.start, done, union(pattern)))
        return apply(text, inside, start, end)

    def union(pattern: GraphPattern) -> str:
        graphs = {iri for call in pattern.value.calls for iri in derived.get(call, ())}
        if pattern.value.may_be_stored:
            graphs.update(stored)
        return _union([copy(pattern, iri) for iri in sorted(graphs) or [NO_GRAPH]])

    def copy(pattern: GraphPattern, iri: str) -> str:
        nonlocal copies
        copies += 1
        if copies > limit:
            raise LimitError(
                f"the query reads a derived graph, and its GRAPH patterns range over more than {limit:,} graphs; "
                "choose the stored ones with FROM NAMED, do not nest the patterns, or raise Limits.graph_patterns"
            )
        tokens = list(flatten(pattern.body.children))
        # A blank node's label may occur in one group only.
        labels = [Edit(token.end, token.end, f"_{copies}_", _END_OF_TOKEN) for token in tokens if token.kind == "blank"]
        body = render(pattern.body.start + 1, pattern.body.end - 1, labels)
        binding = _binding(pattern, iri)
        assigned = {found[0] for found in map(assignment, tokens) if found}
        if is_sub_query(pattern.body) or pattern.variable in assigned:
            return f"{{{binding} GRAPH <{iri}> {{{body}}}}}"
        # Oxigraph lets the filters of a GRAPH see its variable, so the binding goes inside where it can.
        return f"{{GRAPH <{iri}> {{{binding} {body}}}}}"

    return render(0, len(text), ())


def _binding(pattern: GraphPattern, iri: str) -> str:
    """The SPARQL that binds the pattern's variable to this IRI."""
    name = f"?{pattern.variable}"
    if iri == NO_GRAPH:
        # It has no match. The copy is there only to keep its variables in scope.
        return f"GRAPH <{iri}> {{{name} {name} {name}}}"
    if pattern.is_in_lateral:
        # LATERAL forbids VALUES for a variable that comes from its left side.
        return f"{{GRAPH {name} {{}} FILTER(sameTerm({name}, <{iri}>))}}"
    return f"VALUES {name} {{<{iri}>}}"


def _is_selected_by_join(pattern: GraphPattern) -> bool:
    """Whether the pattern needs no copies: it is plain triples, and a join with a per-row call picks its graph."""
    return (
        any(not call.is_constant for call in pattern.value.calls)
        and not pattern.is_in_sub_query
        and not is_sub_query(pattern.body)
        and all(token.kind not in ("{", "BIND") for token in flatten(pattern.body.children))
    )


def _union(groups: Sequence[str]) -> str:
    """A balanced tree, since Oxigraph recurses along a chain of UNIONs."""
    if len(groups) == 1:
        return groups[0]
    middle = len(groups) // 2
    return f"{{{_union(groups[:middle])} UNION {_union(groups[middle:])}}}"


def call_before_reading(outline: Outline) -> list[Edit]:
    """Write each join of a call with the pattern that reads its result as a left join, less the unmatched rows.

    Oxigraph may start a join with the pattern. While the graph is missing that has no match, and the call would never
    be made. A left join always starts on the left. The LIMIT removes nothing, and keeps Oxigraph from passing
    outer bindings into the group, which it would not do to a join.
    """
    edits: list[Edit] = []
    for _, start, end in outline.joined_patterns:
        marker = f"{MARKER}{start}"
        closing = f" BIND(true AS {marker})}} LATERAL {{SELECT {marker} {{FILTER(BOUND({marker}))}} LIMIT 1}}"
        edits += Edit(start, start, " OPTIONAL {", _OPENING), Edit(end, end, closing, _CLOSING)
    return edits


def make_repeatable(outline: Outline) -> list[Edit]:
    """Replace RAND, NOW, UUID and STRUUID by custom functions, so that each pass gets the same values."""
    return [Edit(start, end, f"<{REPEATABLE}{name}>()") for name, start, end in outline.volatile]
