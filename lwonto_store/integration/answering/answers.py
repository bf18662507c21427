"""The results of a query under an ontology, read to their end, with how complete they are."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import Any

import pyoxigraph as ox

from lwonto_store.integration.data.tables import as_solutions, as_tsv
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.terms import Row
from lwonto_store.reasoning.answers import Reasoned, Standing


class Answers(Reasoned):
    """A SELECT gives `variables` and `rows`, an ASK gives `boolean`, and a CONSTRUCT gives its triples as `rows`.

    Iterating gives the rows, as tuples of pyoxigraph's terms. The answer is true if it has a row, or is a yes.
    """

    def __init__(self, results: Any, standing: Standing, warnings: Iterable[str] = ()) -> None:
        super().__init__(standing, warnings)
        self.variables: list[str] | None = None
        self.boolean: bool | None = None
        self.rows: list[Row] = []
        try:
            if isinstance(results, ox.QueryBoolean):
                self.boolean = bool(results)
            elif isinstance(results, ox.QuerySolutions):
                self.variables = [variable.value for variable in results.variables]
                self.rows = list(map(tuple, results))
            else:
                self.rows = list(dict.fromkeys((each.subject, each.predicate, each.object) for each in results))
        finally:
            del results  # It must be dropped by this thread, and not with a traceback.

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __bool__(self) -> bool:
        return bool(self.boolean or self.rows)

    def to_text(self) -> str:
        if self.boolean is not None:
            return self._text([str(self.boolean).lower()])
        if self.variables is None:
            return self._text(" ".join([*map(str, row), "."]) for row in self)
        return self._text([as_tsv(self.variables, self.rows).removesuffix("\n")])

    def to_json(self) -> dict[str, Any]:
        if self.boolean is not None:
            return self._json(head={}, boolean=self.boolean)
        if self.variables is None:
            return self._json(triples=Document.of([ox.Triple(*row) for row in self]).ntriples.decode())  # type: ignore[arg-type]
        results = as_solutions(self.variables, self.rows)
        return self._json(**json.loads(results.serialize(format=ox.QueryResultsFormat.JSON) or b""))
