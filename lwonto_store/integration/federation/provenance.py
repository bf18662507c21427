"""Finds which sources gave each answer, by joining the rows of fewer sources again. No source is asked again.

The named sources are together enough to give the row, and each belongs to such a set from which none can be left out. A
count names the sources that it needs to reach its number.
"""

from __future__ import annotations

from functools import cache
from typing import Any

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.integration.answering.answering import parse
from lwonto_store.integration.data.tables import as_solutions
from lwonto_store.integration.federation.fetching import Fetched
from lwonto_store.ntriples.terms import Row
from lwonto_store.queries.grammar import clauses
from lwonto_store.sparql.rewriting import Edit, apply

COLUMN = "sources"


def with_provenance(fetched: Fetched, query: str) -> Any:
    """The results of a SELECT with one more column, which names the sources of each row.

    A source is named if it is in a set of sources that gives the row, and from which none can be left out.
    """
    results = fetched.query(query)
    variables, rows = [each.value for each in results.variables], list(map(tuple, results))
    del results
    if COLUMN in variables:
        raise InputError(f"provenance adds the column ?{COLUMN}, which the query has already; rename that variable")
    unlimited = _without_slice(query)

    @cache
    def given_by(sources: frozenset[str]) -> set[Row]:
        return set(map(tuple, fetched.query(unlimited, sources)))

    def named(row: Row) -> ox.Literal:
        found: set[str] = set()
        for favoured in fetched.contributors:
            kept = frozenset(fetched.contributors)
            others = [name for name in fetched.contributors if name != favoured]
            for name in (*others, favoured):
                if row in given_by(kept - {name}):
                    kept -= {name}
            found |= kept
        return ox.Literal(" ".join(name for name in fetched.contributors if name in found))

    return as_solutions([*variables, COLUMN], [(*row, named(row)) for row in rows])


def _without_slice(query: str) -> str:
    """The query without its LIMIT and OFFSET, which would choose other rows among fewer."""
    prologue, tokens = parse(query, {})
    tail = clauses(tokens).tail
    slices = [at for at, token in enumerate(tail) if token.kind in ("LIMIT", "OFFSET")]
    return apply(prologue.text, [Edit(tail[at].start, tail[at + 1].end, "") for at in slices])
