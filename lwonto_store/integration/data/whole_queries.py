"""Sends a user's whole query to an endpoint, and gives its results as pyoxigraph would, checked against their count."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.integration.data.endpoint import Endpoint
from lwonto_store.integration.data.tables import as_solutions
from lwonto_store.ntriples.terms import Row
from lwonto_store.queries.grammar import clauses
from lwonto_store.queries.limits import Limits
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import Token, flatten, tokenize

_COLUMN = "urn:lwonto:column:"


def results(endpoint: Endpoint, query: str) -> Any:
    """The results of a SELECT, an ASK or a CONSTRUCT with a template."""
    prologue = Prologue(query, {})
    tokens = prologue.read(tokenize(query, prologue.is_prefix, Limits().nesting))
    found = _results(endpoint, prologue, tokens)
    groups = [token.children for token in flatten(tokens) if token.kind in ("{", "(")]
    if any(len(group) == 3 and group[0].kind == "VALUES" for group in groups):
        endpoint.warn_if_virtuoso("can answer wrongly where VALUES is a group by itself, as it is in this query")
    if any(one.kind == "(" and other.kind in ("*", "+") for group in groups for one, other in pairwise(group)):
        endpoint.warn_if_virtuoso("can lose rows where a path repeats several properties, as this query's does")
    return found


def _results(endpoint: Endpoint, prologue: Prologue, tokens: Sequence[Token]) -> Any:
    query = prologue.text
    form, parts = tokens[0].kind, clauses(tokens)
    declarations = f"BASE <{prologue.base}>\n" if prologue.base else ""
    declarations += "".join(f"PREFIX {prefix}: <{iri}>\n" for prefix, iri in prologue.declared.items())
    if form == "DESCRIBE" or parts.where is None:
        raise InputError("the answer to a DESCRIBE cannot be checked for being cut short; ask with CONSTRUCT")
    if any(token.kind == "FROM" for token in parts.head):
        raise InputError(
            "a query for an endpoint cannot have FROM, as its rows are counted in a sub-query; use --graph"
        )
    if form == "ASK":
        return ox.Store().query("ASK {}" if endpoint.ask(query) else "ASK { FILTER(false) }")
    if form == "SELECT":
        is_ordered = any(token.kind == "ORDER" for token in parts.tail)
        variables, rows = endpoint.table(declarations + query[tokens[0].start :], is_ordered=is_ordered)
        return as_solutions(variables, rows)
    template = tokens[1] if tokens[1].kind == "{" else parts.where
    listed = dict.fromkeys(f"?{token.text[1:]}" for token in flatten([template]) if token.kind == "variable")
    variables, rows = endpoint.table(f"{declarations}SELECT {' '.join(listed) or '*'} {query[parts.where.start :]}")
    return _constructed(f"{declarations}CONSTRUCT {query[template.start : template.end]}", variables, rows)


def _constructed(head: str, variables: Sequence[str], rows: Sequence[Row]) -> Any:
    """Fills a template with rows. They pass through a store, since VALUES cannot hold blank nodes."""
    store, columns = ox.Store(), [ox.NamedNode(f"{_COLUMN}{at}") for at in range(len(variables))]
    for number, row in enumerate(rows):
        name = ox.NamedNode(f"{_COLUMN}row{number}")
        store.add(ox.Quad(name, ox.NamedNode(_COLUMN), name))
        store.extend(ox.Quad(name, column, term) for column, term in zip(columns, row, strict=True) if term is not None)
    cells = " ".join(
        f"OPTIONAL {{ ?lwonto_row {column} ?{name} }}" for column, name in zip(columns, variables, strict=True)
    )
    return store.query(f"{head} WHERE {{ ?lwonto_row <{_COLUMN}> [] {cells} }}")
