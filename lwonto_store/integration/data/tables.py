"""Rows of terms as the results of a SELECT."""

from collections.abc import Iterable
from typing import Any

import pyoxigraph as ox


def as_tsv(variables: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """The rows in SPARQL's TSV format. None is an unbound variable."""
    lines = [[f"?{name}" for name in variables], *([str(term or "") for term in row] for row in rows)]
    return "".join("\t".join(line) + "\n" for line in lines)


def as_solutions(variables: Iterable[str], rows: Iterable[Iterable[object]]) -> Any:
    """The rows as pyoxigraph's `QuerySolutions`, which has no constructor and so is parsed from text."""
    return ox.parse_query_results(as_tsv(variables, rows), ox.QueryResultsFormat.TSV)
