"""The rows of a SELECT on Virtuoso: from the server where it can be trusted, and else from an excerpt of its data."""

from __future__ import annotations

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.integration.data.connection import RefusedError
from lwonto_store.integration.data.endpoint import Endpoint, TooManyRowsError
from lwonto_store.integration.data.replies import Table
from lwonto_store.integration.data.virtuoso.conditions import MisjudgedError
from lwonto_store.integration.data.virtuoso.dialect import in_dialect, text_of
from lwonto_store.integration.data.virtuoso.excerpt import Excerpt
from lwonto_store.integration.data.virtuoso.flattening import without_sub_queries
from lwonto_store.integration.data.virtuoso.groups import multiplied_out
from lwonto_store.namespaces import XSD
from lwonto_store.queries import algebra as al
from lwonto_store.queries.scope import Fresh, in_order, in_scope, mentioned

MOST_TRIPLES = 500_000
"""How many triples may be fetched for a query that is evaluated here."""
_MOST_LINKS, _MOST_TABLE_ROWS = 20_000, 1000
"""A repeated path is sent as a table if it is this small."""
_ONE = ox.Literal(1)


def table(endpoint: Endpoint, select: al.Select, base: str | None) -> tuple[Table, list[str]]:
    """The rows of a SELECT that names its columns, and the reasons why they may be wrong."""
    if isinstance(select.pattern, al.Filter) and select.pattern.pattern == al.ALWAYS and not _needs_the_server(select):
        select = select.replace(pattern=_with_tests_answered(endpoint, select.pattern, base))
    try:
        return _on_the_server(endpoint, select), []
    except MisjudgedError as error:
        reason = f"can answer wrongly where a query has {error}"
    except RefusedError as error:
        reason = f"refuses this query ({error})"
    url = endpoint.connection.url
    if _needs_the_server(select):
        rows = endpoint.table(text_of(select), base=base, limit=select.limit, is_ordered=bool(select.order_by))
        return rows, [f"{url} is Virtuoso, which {reason}"]
    if _only_tests(select):
        select = select.replace(pattern=_left_by_the_server(endpoint, select.pattern))
    try:
        return Excerpt(endpoint, MOST_TRIPLES).table(select, base), []
    except TooManyRowsError:
        raise LimitError(
            f"{url} is Virtuoso, which {reason}, and this query needs more than the limit of {MOST_TRIPLES:,} triples "
            "to be evaluated here; narrow it with constants, or pull the graph first"
        ) from None


def _with_tests_answered(endpoint: Endpoint, lone: al.Filter, base: str | None) -> al.Filter:
    """A filter on no pattern, with its answer in the place of each EXISTS. Virtuoso takes such an EXISTS for true."""

    def answered(pattern: al.Pattern) -> al.Pattern:
        return al.ALWAYS if table(endpoint, _test_of(pattern), base)[0].rows else al.NEVER

    return al.with_patterns(lone, lambda always: always, answered)


def _left_by_the_server(endpoint: Endpoint, pattern: al.Pattern) -> al.Pattern:
    """A pattern that has a solution just if this one has: its branches, but for those that the server can settle."""
    try:
        branches = multiplied_out(without_sub_queries(pattern, Fresh(mentioned(pattern)))[0])
    except MisjudgedError:
        return pattern
    if len(branches) == 1:
        return pattern
    left = []
    for branch in branches:
        try:
            if _on_the_server(endpoint, _test_of(branch)).rows:
                return al.ALWAYS
        except (MisjudgedError, RefusedError):
            left.append(branch)
    return al.union(left)


def _test_of(pattern: al.Pattern) -> al.Select:
    """A SELECT with one row if the pattern has a solution."""
    return al.Select(pattern, (al.Binding(_ONE, Fresh(mentioned(pattern))("found")),), limit=1)


def _only_tests(select: al.Select) -> bool:
    """Whether it asks only if its pattern has a solution."""
    match select.columns:
        case [al.Binding(expression)] if expression == _ONE:
            return select == al.Select(select.pattern, select.columns, limit=1)
    return False


def _needs_the_server(select: al.Select) -> bool:
    return any(map(_is_the_servers_own, al.within(select)))


def _is_the_servers_own(part: object) -> bool:
    """Whether it is something that only the server can evaluate."""
    if isinstance(part, al.Call):
        return isinstance(part.function, ox.NamedNode) and not part.function.value.startswith(XSD)
    if isinstance(part, al.Triple):
        return str(getattr(part.predicate, "property", "")).startswith(
            ("bif:", "http://www.openlinksw.com/schemas/bif#")
        )
    return isinstance(part, al.Service | al.TripleTerm)


def _on_the_server(endpoint: Endpoint, select: al.Select) -> Table:
    def closure(path: al.Pattern) -> al.Pattern:
        variables = tuple(in_order(in_scope(path)))
        try:
            rows = Excerpt(endpoint, _MOST_LINKS).table(al.Select(path, variables)).rows if variables else []
        except TooManyRowsError:
            rows = []
        if not 0 < len(rows) <= _MOST_TABLE_ROWS or not all(isinstance(t, ox.NamedNode) for row in rows for t in row):
            raise MisjudgedError("a repeated path")
        return al.Values(variables, tuple(rows))  # type: ignore[arg-type]

    def matches(pattern: al.Pattern) -> bool:
        first = al.Select(pattern, tuple(in_order(in_scope(pattern)))[:1], limit=1)
        return bool(endpoint.table(text_of(first), limit=1).rows)

    written, hazards = in_dialect(select, closure)
    for shape, signs in dict.fromkeys(hazards):
        if all(map(matches, signs)):
            raise MisjudgedError(shape)
    variables, rows, _ = endpoint.table(text_of(written), limit=written.limit, is_ordered=bool(written.order_by))
    # Virtuoso leaves the sum or the mean of no numbers unbound, and refuses COALESCE around it.
    empty = [ox.Literal(0) if _is_sum(column) else None for column in written.columns or ()]
    if any(empty):
        rows = [tuple(term or default for term, default in zip(row, empty, strict=True)) for row in rows]
    return Table(variables, rows)


def _is_sum(column: ox.Variable | al.Binding) -> bool:
    match column:
        case al.Binding(al.Call("SUM" | "AVG")):
            return True
    return False
