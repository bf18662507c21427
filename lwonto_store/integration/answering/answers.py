"""What a query under an ontology gives: its results or its rewriting, with how complete they are."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar

import pyoxigraph as ox

from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.terms import Row, Term
from lwonto_store.queries.results import as_solutions, as_tsv
from lwonto_store.reasoning.answers import Reasoned, Standing

if TYPE_CHECKING:
    from lwonto_store.integration.federation.asking import SourceRequest


class Rewriting(Reasoned):
    """A query in plain SPARQL 1.1, in `text`. Its `standing` says whether it finds every answer."""

    def __init__(self, text: str, standing: Standing, warnings: Iterable[str] = ()) -> None:
        super().__init__(standing, warnings)
        self.text = text

    def to_text(self) -> str:
        # A backslash could start an escape that some engines decode before they see that it is in a comment.
        comment = " ".join(str(self.standing).replace("\\", "/").split())
        return f"{self.text.rstrip()}\n# {comment}"

    def to_json(self) -> dict[str, Any]:
        return self._json(query=self.text)


class NamedRow(tuple[Term | None, ...]):
    """A row whose cells can also be read by the name of their column, as in `row["who"]`."""

    __slots__ = ()
    _fields: ClassVar[tuple[str, ...]] = ()
    """The names of the columns, where pandas looks for them."""

    def __getitem__(self, key: Any) -> Any:
        if not isinstance(key, str | ox.Variable):
            return super().__getitem__(key)
        name = key if isinstance(key, str) else key.value
        return super().__getitem__(self._fields.index(name)) if name in self._fields else None


def _row_type(columns: Iterable[str]) -> type[NamedRow]:
    return type("Row", (NamedRow,), {"__slots__": (), "_fields": tuple(columns)})


class Answers(Reasoned):
    """A SELECT gives `variables` and `rows`, an ASK gives `boolean`, and a CONSTRUCT gives its triples as `rows`.

    Iterating gives the rows, as tuples of pyoxigraph's terms that can also be read by name.
    The answer is true if it has a row, or is a yes.
    """

    def __init__(
        self, results: Any, standing: Standing, warnings: Iterable[str] = (), requests: Iterable[SourceRequest] = ()
    ) -> None:
        super().__init__(standing, warnings)
        self.requests = tuple(requests)
        """Over several sources, each request with its `source`, `query`, `rows`, `bytes` and `seconds`."""
        self.variables: list[str] | None = None
        self.boolean: bool | None = None
        self.rows: list[Row] = []
        try:
            if isinstance(results, ox.QueryBoolean):
                self.boolean = bool(results)
            elif isinstance(results, ox.QuerySolutions):
                self.variables = [variable.value for variable in results.variables]
                self.rows = list(map(_row_type(self.variables), results))
            else:
                self.rows = list(dict.fromkeys(map(_row_type(("subject", "predicate", "object")), results)))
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
