"""Finds which sources gave each answer, by joining the rows of fewer sources again. No source is asked again.

The named sources are together enough to give the row, and each belongs to such a set from which none can be left out. A
count names the sources that it needs to reach its number.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cache
from typing import Any

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.ntriples.terms import Row
from lwonto_store.queries.algebra import Query
from lwonto_store.queries.results import as_solutions

COLUMN = "sources"


def with_provenance(query: Query, contributors: Sequence[str], run: Callable[[Query, Collection[str]], Any]) -> Any:
    """The results of a SELECT with one more column, which names the sources of each row.

    `run` answers a query from the rows of some of the contributors.
    """
    results = run(query, contributors)
    variables, rows = [each.value for each in results.variables], list(map(tuple, results))
    del results
    if COLUMN in variables:
        raise InputError(f"provenance adds the column ?{COLUMN}, which the query has already; rename that variable")
    # LIMIT and OFFSET would choose other rows among fewer.
    unlimited = query.replace(select=query.select.replace(limit=None, offset=0))

    @cache
    def given_by(sources: frozenset[str]) -> set[Row]:
        return set(map(tuple, run(unlimited, sources)))

    def named(row: Row) -> ox.Literal:
        found: set[str] = set()
        for favoured in contributors:
            kept = frozenset(contributors)
            others = [name for name in contributors if name != favoured]
            for name in (*others, favoured):
                if row in given_by(kept - {name}):
                    kept -= {name}
            found |= kept
        return ox.Literal(" ".join(name for name in contributors if name in found))

    return as_solutions([*variables, COLUMN], [(*row, named(row)) for row in rows])
