"""The review of an alignment between two ontologies: its cells, those that clash, and the file of those that stay.

Nothing is kept for a client. The cells are those of a map, or else those that `match` proposes, and each request names
the ones that its user has decided on by their `key`.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.errors import InputError, TimeLimitError
from lwonto_store.ontology import Ontology
from lwonto_store.operations.alignment import Alignment
from lwonto_store.operations.alignment.cells import Cell
from lwonto_store.owl.goals import goal_text
from lwonto_store.server.workbench.browsing import Languages, Page
from lwonto_store.server.workbench.term_index import BRACKETED, index_of

if TYPE_CHECKING:
    from lwonto_store.operations.alignment.blame import Conflict
    from lwonto_store.operations.alignment.joint import Joint

MAX_EXPLAINED = 200
"""So many clashes get the axioms behind them. The rest get only their cells."""


class _Candidates(NamedTuple):
    """The cells under review, with what speaks for each."""

    alignment: Alignment
    comments: Mapping[Cell, str]


_matched: deque[tuple[Ontology, Ontology, _Candidates]] = deque(maxlen=2)


def cells(first: Ontology, second: Ontology, map: Sequence[Alignment] = (), languages: Languages = ()) -> Page:
    """All the cells, the least confident first."""
    alignment, comments = _candidates(first, second, map)
    rows = [
        {"key": _key(cell), "confidence": cell.confidence, "comment": comments.get(cell)}
        for cell in sorted(set(alignment.cells), key=lambda cell: (cell.confidence, cell))
    ]
    return {"cells": rows, "terms": _cards(first, second, (_key(cell) for cell in alignment.cells), languages)}


def clashes(
    first: Ontology,
    second: Ontology,
    map: Sequence[Alignment] = (),
    accepted: Sequence[str] = (),
    rejected: Sequence[str] = (),
    conservative: bool = False,
    reasoner: str | None = None,
    timeout: float | None = None,
    languages: Languages = (),
) -> Page:
    """The cells that a repair drops from those that are not rejected, each with its reason.

    An accepted cell goes only if it clashes by itself or with other accepted ones.
    """
    from lwonto_store.operations.alignment.joint import Joint
    from lwonto_store.operations.alignment.repairing import cells_to_drop

    alignment = _without(_candidates(first, second, map).alignment, set(rejected))
    lead, trusted = 1 + max((cell.confidence for cell in alignment.cells), default=0), set(accepted)
    ranked = [cell._replace(confidence=cell.confidence + lead * (_key(cell) in trusted)) for cell in alignment.cells]
    joint = Joint(first, second, [alignment._replace(cells=ranked)] if ranked else [], reasoner, timeout)
    dropped, standing = cells_to_drop(joint, conservative)
    rows = [_clash(joint, cell, conflict, at < MAX_EXPLAINED) for at, (cell, conflict) in enumerate(dropped.items())]
    terms = _cards(first, second, (line for row in rows for line in (row["harm"], *row["axioms"])), languages)
    return {**standing.to_json(), "clashes": rows, "terms": terms, "warnings": joint.warnings}


def _clash(joint: Joint, cell: Cell, conflict: Conflict, explain: bool) -> Page:
    from lwonto_store.operations.alignment.blame import Blamer

    cells, harm = conflict
    try:
        axioms = Blamer(joint, cells, [harm]).clashing_with(cells, harm) if explain else []
    except TimeLimitError:
        axioms = []  # The clash is certain all the same.
    others = [_key(other) for other in cells if other != cell]
    return {"key": _key(cell), "with": others, "harm": goal_text(harm), "axioms": list(map(goal_text, axioms))}


def reviewed(first: Ontology, second: Ontology, map: Sequence[Alignment] = (), without: Sequence[str] = ()) -> Page:
    """The cells but these, as SSSOM and as triples. A map in SSSOM keeps all its other rows and columns."""
    from lwonto_store.operations.alignment import writing
    from lwonto_store.operations.alignment.joint import Joint

    given, comments = _candidates(first, second, map)
    kept = _without(given, set(without))
    gone, warnings = set(given.cells).difference(kept.cells), []
    if given.syntax == "table":
        table = writing.table_without(given, gone)
    elif given.syntax == "json":
        table = writing.table_of(writing.json_without(given, gone))
    else:
        names = Joint(first, second, [kept] if kept.cells else []).names
        table = writing.table_of(writing.mapping_set(kept, names, {*first.properties, *second.properties}, comments))
        if any(cell.relation != "=" for cell in kept.cells):
            warnings.append("cells with < or > are written, but are used again only from a graph, and not from SSSOM")
    return {"sssom": table, "ntriples": kept.document().ntriples.decode(), "warnings": warnings}


def _candidates(first: Ontology, second: Ontology, maps: Sequence[Alignment]) -> _Candidates:
    from lwonto_store.operations.alignment.aligning import Plan
    from lwonto_store.operations.alignment.matching.match import proposal_for

    if len(maps) > 1:
        raise InputError("a review takes one map")
    if maps:
        paired = Plan((first, second), maps, False, for_union=True).paired_cells() if maps[0].pairs else []
        return _Candidates(maps[0]._replace(pairs=(), cells=[*maps[0].cells, *paired]), {})
    for one, other, known in list(_matched):
        if one is first and other is second:
            return known
    found = _Candidates(*proposal_for(first, second))
    _matched.append((first, second, found))
    return found


def _key(cell: Cell) -> str:
    return f"<{cell.first}> {cell.relation} <{cell.second}>"


def _without(alignment: Alignment, keys: Collection[str]) -> Alignment:
    return alignment._replace(cells=[cell for cell in alignment.cells if _key(cell) not in keys])


def _cards(first: Ontology, second: Ontology, lines: Iterable[str], languages: Languages) -> dict[str, dict[str, Any]]:
    """The card of each term in these lines, by its bracketed IRI. `operand` is the place of an ontology that has it."""
    indexes, cards = [index_of(each, languages) for each in (first, second)], {}
    for iri in {iri for line in lines for iri in BRACKETED.findall(line)}:
        place = int(iri not in first.theory.vocabulary and iri in second.theory.vocabulary)
        cards[f"<{iri}>"] = indexes[place].card(iri) | {"operand": place}
    return cards
