"""Results as pyoxigraph gives them. They have no constructor, so they are parsed from text, or asked of a store."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import pyoxigraph as ox


def as_tsv(variables: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """The rows in SPARQL's TSV format. None is an unbound variable."""
    lines = [[f"?{name}" for name in variables], *([_cell(term) for term in row] for row in rows)]
    return "".join("\t".join(line) + "\n" for line in lines)


def _cell(term: object) -> str:
    return f"<<( {term} )>>" if isinstance(term, ox.Triple) else str(term or "")


def as_solutions(variables: Iterable[str], rows: Iterable[Iterable[object]]) -> Any:
    """The rows as the results of a SELECT."""
    return ox.parse_query_results(as_tsv(variables, rows), ox.QueryResultsFormat.TSV)


def changed(results: Any, names: Mapping[Any, Any], without: ox.Variable | None = None) -> Any:
    """The same results with some terms under other names, and without one column."""
    try:
        if isinstance(results, ox.QueryBoolean):
            return results
        if isinstance(results, ox.QuerySolutions):
            kept = [each for each in results.variables if each != without]
            rows = [[names.get(row[each], row[each]) for each in kept] for row in results]
            return as_solutions((each.value for each in kept), rows)
        store = ox.Store()
        store.extend([ox.Quad(names.get(one, one), link, names.get(other, other)) for one, link, other in results])
        return store.query("CONSTRUCT WHERE { ?s ?p ?o }")
    finally:
        del results  # It must be dropped by this thread, and not with a traceback.


def looked_at(results: Any) -> tuple[Any, bool]:
    """The same results, still unread, and whether they have a row, a triple or a yes."""
    if isinstance(results, ox.QueryBoolean):
        return results, bool(results)
    found = list(results)
    if isinstance(results, ox.QuerySolutions):
        return as_solutions((each.value for each in results.variables), found), bool(found)
    return changed(found, {}), bool(found)
