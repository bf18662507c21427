"""All the rows of a SELECT from a server that cuts its answers short.

The distinct rows are fetched in pages, each with the number of times that it occurs. The pages are right if they hold
as many distinct rows as the server counts. So nothing rests on their order: if a server pages badly, the query fails.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import pyoxigraph as ox

from lwonto_store.errors import RemoteError
from lwonto_store.integration.data.replies import Table
from lwonto_store.ntriples.terms import Row, Term


class Pages:
    """One SELECT, as text that can stand as a sub-query. `send` gives the reply of the server at `url` to a query."""

    def __init__(self, select: str, send: Callable[[str], Table], url: str) -> None:
        self._select, self._send, self._url = select, send, url
        self._inside = f"{{ {select}\n}}"

    def count(self) -> int:
        """How many rows the query has."""
        return self._count(self._select)

    def rows(self, variables: Sequence[str], size: int, total: int, *, sorts_inside: bool = False) -> list[Row]:
        """All `total` rows, in no particular order, from a server that gives `size` at a time.

        SPARQL keeps only the order of the outermost query. `sorts_inside` is for Virtuoso, which keeps that of a
        sub-query too, and refuses to sort for an OFFSET past 10,000.
        """
        if not variables:
            return [()] * total
        columns = keys = " ".join(f"?{name}" for name in variables)
        select = f"SELECT DISTINCT {keys} WHERE {{ {self._inside} }}"
        distinct, width = self._count(select), len(variables)
        if distinct != total:
            columns = f"{keys} {(times := self._fresh('times'))}"
            select = f"SELECT {keys} (COUNT(*) AS {times}) WHERE {{ {self._inside} }} GROUP BY {keys}"
        ordered = f"{select} ORDER BY {keys}"
        if sorts_inside:
            ordered = f"SELECT {columns} WHERE {{ {{ {ordered} }} }}"
        found = self._pages(ordered, size, distinct, width)
        self._check_blank_nodes(variables, found, ordered)
        if distinct == total:
            return found
        if (counted := sum(self._number(row[width:]) for row in found)) != total:
            raise self._partial(f"{counted:,} of {total:,} rows")
        return [row[:width] for row in found for _ in range(self._number(row[width:]))]

    def _pages(self, ordered: str, size: int, distinct: int, width: int) -> list[Row]:
        found: dict[Row, Row] = {}
        while len(found) < distinct and (page := self._send(f"{ordered} LIMIT {size} OFFSET {len(found)}").rows):
            expected = len(found) + len(page)
            found.update((row[:width], row) for row in page)
            if len(found) != expected:
                raise self._partial("pages that overlap")
        if len(found) != distinct:
            raise self._partial(f"{len(found):,} of {distinct:,} rows")
        return list(found.values())

    def _check_blank_nodes(self, variables: Sequence[str], rows: list[Row], ordered: str) -> None:
        """SPARQL lets a server label blank nodes afresh in each reply, and then its pages cannot be joined."""
        first_rows: dict[Term, int] = {}
        for at, row in enumerate(rows):
            first_rows |= {term: at for term in row if isinstance(term, ox.BlankNode) and term not in first_rows}
        if not first_rows:
            return
        # Labels that count up in each reply may happen to be as many as the nodes. The last would now be the first.
        again = self._send(f"{ordered} LIMIT 1 OFFSET {max(first_rows.values())}").rows
        is_stable = bool(again) and again[0] in rows
        for at, name in enumerate(variables):
            if is_stable and (labels := {row[at] for row in rows} & first_rows.keys()):
                nodes = f"SELECT DISTINCT ?{name} WHERE {{ {self._inside} FILTER(isBlank(?{name})) }}"
                is_stable = len(labels) == self._count(nodes)
        if not is_stable:
            raise self._partial("pages whose blank nodes cannot be joined")

    def _count(self, select: str) -> int:
        rows = self._send(f"SELECT (COUNT(*) AS {self._fresh('rows')}) WHERE {{ {{ {select}\n}} }}").rows
        return self._number(rows[0] if len(rows) == 1 else ())

    def _number(self, cells: Row) -> int:
        text = cells[0].value if len(cells) == 1 and isinstance(cells[0], ox.Literal) else ""
        if not text.isdecimal() or len(text) > 18:
            raise RemoteError(f"{self._url} does not count its answers, so they may be cut short")
        return int(text)

    def _fresh(self, name: str) -> str:
        while name in self._select:
            name += "_"
        return f"?{name}"

    def _partial(self, what: str) -> RemoteError:
        return RemoteError(
            f"{self._url} cuts its answer short, and paging gave {what}; "
            "raise its limit on rows, or try again if the data was being changed"
        )
