"""Sends a whole query to an endpoint, and gives its results as pyoxigraph would, checked against their count."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.integration.data.endpoint import Endpoint
from lwonto_store.integration.data.replies import Table
from lwonto_store.integration.data.virtuoso import answers as virtuoso
from lwonto_store.logic.constraints import Role
from lwonto_store.queries import algebra as al
from lwonto_store.queries.printer import Printer, printed
from lwonto_store.queries.results import as_solutions
from lwonto_store.queries.scope import Fresh, columns_of, in_order, mentioned

_COLUMN = "urn:lwonto:column:"


def results(endpoint: Endpoint, query: al.Query) -> tuple[Any, Sequence[str]]:
    """The results of a SELECT, an ASK or a CONSTRUCT, and the reasons why they may be wrong."""
    if query.form == "DESCRIBE":
        raise InputError("the answer to a DESCRIBE cannot be checked for being cut short; ask with CONSTRUCT")
    if query.default_graphs or query.named_graphs:
        raise InputError(
            "a query for an endpoint cannot have FROM, as its rows are counted in a sub-query; use --graph"
        )
    select, gaps = _rows_needed(query), list[str]()
    if endpoint.is_virtuoso():
        table, gaps = virtuoso.table(endpoint, select, query.base)
    elif query.form == "ASK":
        return _boolean(endpoint.ask(printed(query))), gaps
    else:
        text = Printer().query(al.Query("SELECT", select))
        table = endpoint.table(text, base=query.base, limit=select.limit, is_ordered=bool(select.order_by))
    if query.form == "ASK":
        return _boolean(bool(table.rows)), gaps
    return _constructed(query, table) if query.form == "CONSTRUCT" else _solutions(query.select, table), gaps


def _rows_needed(query: al.Query) -> al.Select:
    """A SELECT whose rows give the results. It names its columns, and has at least one."""
    select = query.select
    if query.form == "SELECT":
        select = select.replace(columns=select.columns or tuple(columns_of(select)))
    elif query.form == "CONSTRUCT":
        select = select.replace(columns=tuple(in_order(mentioned(query.template) & _visible(select))))
    else:
        select = select.replace(limit=0 if select.limit == 0 else 1)
    if query.form != "SELECT" and not select.offset and (select.limit is None or query.form == "ASK"):
        select = select.replace(order_by=())
    return select.replace(columns=select.columns or (al.Binding(ox.Literal(1), Fresh(mentioned(query))("found")),))


def _visible(select: al.Select) -> set[ox.Variable]:
    if not select.group_by:
        return set(columns_of(select))
    keys = (key.variable if isinstance(key, al.Binding) else key for key in select.group_by)
    return {key for key in keys if isinstance(key, ox.Variable)}


def _boolean(is_true: bool) -> Any:
    return ox.Store().query("ASK {}" if is_true else "ASK { FILTER(false) }")


def _solutions(select: al.Select, table: Table) -> Any:
    columns = [each.value for each in columns_of(select)]
    if columns == table.variables:
        return as_solutions(columns, table.rows)
    rows = (dict(zip(table.variables, row, strict=True)) for row in table.rows)
    return as_solutions(columns, (map(row.get, columns) for row in rows))


def _constructed(query: al.Query, table: Table) -> Any:
    """Fills the template with rows. They pass through a store, since VALUES cannot hold blank nodes."""
    store, columns = ox.Store(), [ox.NamedNode(f"{_COLUMN}{at}") for at in range(len(table.variables))]
    for number, row in enumerate(table.rows):
        name = ox.NamedNode(f"{_COLUMN}row{number}")
        store.add(ox.Quad(name, ox.NamedNode(_COLUMN), name))
        store.extend(ox.Quad(name, column, term) for column, term in zip(columns, row, strict=True) if term is not None)
    each_row = Fresh(mentioned(query))("row")
    pattern: al.Pattern = al.Triple(each_row, Role(_COLUMN), each_row)
    for column, variable in zip(columns, table.variables, strict=True):
        pattern = al.LeftJoin(pattern, al.Triple(each_row, Role(column.value), ox.Variable(variable)))
    return store.query(printed(al.Query("CONSTRUCT", al.Select(pattern), query.template)))
