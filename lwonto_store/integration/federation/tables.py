"""The rows that the sources gave, held as triples for Oxigraph to join. VALUES could not hold their blank nodes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.integration.federation.asking import Asker, Reply
from lwonto_store.integration.federation.steps import triples_in
from lwonto_store.integration.federation.views import View
from lwonto_store.logic.constraints import Role
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths
from lwonto_store.queries.arranging import arranged
from lwonto_store.queries.printer import printed
from lwonto_store.queries.scope import in_order

_TABLE = "urn:lwonto:table:"


class _Table(NamedTuple):
    columns: Sequence[ox.NamedNode]
    """A predicate for each variable. The links of a path have only one, and are held as the triples that they are."""
    variables: tuple[ox.Variable, ...]
    replies: list[Reply]


class Tables:
    """The tables of one query. `name` gives the name under which an individual is held."""

    def __init__(self, name: Callable[[Any], Any] | None) -> None:
        self._name, self._numbers = name, count()
        self._tables: dict[str, _Table] = {}

    def rows(self, reply: Reply) -> Collection[tuple[Any, ...]]:
        """The rows of a reply, as they are held."""
        return reply.rows if self._name is None else [tuple(map(self._name, row)) for row in reply.rows]

    def pattern(self, variables: tuple[ox.Variable, ...], replies: list[Reply]) -> al.Pattern:
        """The pattern that has the rows of these replies as its solutions."""
        if not any(each.rows for each in replies):
            return al.NEVER
        number = next(self._numbers)
        row, columns = (
            ox.Variable(f"lwonto_row{number}"),
            [ox.NamedNode(f"{_TABLE}{number}:{at}") for at in range(len(variables) or 1)],
        )
        self._tables[columns[0].value] = _Table(columns, variables, replies)
        return al.join(
            al.Triple(row, Role(column.value), each) for column, each in zip(columns, variables or [row], strict=True)
        )

    def links(self, ends: tuple[ox.Variable, ox.Variable], replies: list[Reply]) -> str:
        """The property that links the two ends in the rows of these replies."""
        link = ox.NamedNode(f"{_TABLE}{next(self._numbers)}")
        self._tables[link.value] = _Table([link], ends, replies)
        return link.value

    def _read_by(self, form: Any) -> list[_Table]:
        steps = (
            step
            for each in triples_in(form)
            if not isinstance(each.predicate, ox.Variable)
            for step in paths.steps_of(each.predicate)
        )
        return [
            self._tables[iri]
            for iri in dict.fromkeys(getattr(step, "property", "") for step in steps)
            if iri in self._tables
        ]

    def replies(self, form: Any) -> list[Reply]:
        """The replies that a pattern reads."""
        return [reply for table in self._read_by(form) for reply in table.replies]

    def unjoined(self, form: Any) -> dict[View, list[Reply]]:
        """For each endpoint that gave blank nodes in several replies, those. Their labels do not fit together."""
        found: dict[View, dict[int, Reply]] = defaultdict(dict)
        for reply in self.replies(form):
            if reply.has_blanks and reply.view.source.data.revision is None:
                found[reply.view][id(reply)] = reply
        return {view: list(replies.values()) for view, replies in found.items() if len(replies) > 1}

    def join_blanks(self, form: Any, asker: Asker) -> None:
        """Asks each such endpoint again, in one request, for the rows that have blank nodes."""
        number, again = ox.Variable("lwonto_share"), {}
        for view, replies in self.unjoined(form).items():
            variables = (number, *in_order({each for reply in replies for each in reply.block.variables}))
            branches = (
                al.Extend(_with_blanks(reply.block), number, ox.Literal(at)) for at, reply in enumerate(replies)
            )
            rows = asker.rows(view, al.Distinct(al.union(branches), variables)).rows
            for at, reply in enumerate(replies):
                columns = list(map(variables.index, reply.block.variables))
                named = [row for row in reply.rows if not any(isinstance(term, ox.BlankNode) for term in row)]
                own = [tuple(row[column] for column in columns) for row in rows if row[0].value == str(at)]
                again[id(reply)] = reply._replace(rows=[*named, *own], has_blanks=False)
        for table in self._read_by(form):
            table.replies[:] = [again.get(id(reply), reply) for reply in table.replies]

    def run(self, query: al.Query, sources: Collection[str] | None = None) -> Any:
        """The results of a query on the tables that it reads, with the rows of all the sources or of some."""
        store = ox.Store()
        for table in self._read_by(query.select):
            replies = (each for each in table.replies if sources is None or each.view.name in sources)
            store.bulk_extend(_quads(table, {row: None for reply in replies for row in self._in_order(reply, table)}))
        try:
            return store.query(printed(arranged(query.replace(select=_pruned(query.select)))))
        except (RuntimeError, SyntaxError) as error:
            raise InputError(f"the query cannot be evaluated over sources: {error}") from None

    def _in_order(self, reply: Reply, table: _Table) -> Collection[tuple[Any, ...]]:
        if reply.block.variables == table.variables:
            return self.rows(reply)
        columns = list(map(reply.block.variables.index, table.variables))
        return [tuple(row[at] for at in columns) for row in self.rows(reply)]


def _pruned(pattern: Any) -> Any:
    """The pattern without what an empty table leaves with no solution. Oxigraph would still evaluate the rest of it."""
    match pattern := al.with_patterns(pattern, _pruned):
        case al.Join(parts) if al.NEVER in parts:
            return al.NEVER
        case al.Union(parts) if al.NEVER in parts:
            return al.union(parts)
        case al.Filter(inner) | al.Distinct(inner) if inner == al.NEVER:
            return al.NEVER
    return pattern


def _with_blanks(block: al.Distinct) -> al.Pattern:
    tests = (al.call("ISBLANK", each) for each in block.variables)
    return block.replace(pattern=al.where(block.pattern, al.operation("||", *tests)))


def _quads(table: _Table, rows: Collection[tuple[Any, ...]]) -> Iterator[ox.Quad]:
    if len(table.columns) < len(table.variables):
        yield from (
            ox.Quad(one, table.columns[0], other) for one, other in rows if isinstance(one, ox.NamedNode | ox.BlankNode)
        )
        return
    for row in rows:
        node = ox.BlankNode()
        for column, term in zip(table.columns, row or [node], strict=True):
            yield ox.Quad(node, column, term)
