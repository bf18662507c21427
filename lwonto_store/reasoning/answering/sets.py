"""Builds patterns of which only the set of solutions counts. A repeat or a dead part can then be left out at once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import pyoxigraph as ox

from lwonto_store.logic.constraints import Role
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import ALWAYS, NEVER, Constant, Node, Pattern, named

IS_A = Role(TYPE)


def all_of(parts: Iterable[Pattern]) -> Pattern:
    """The join of the parts."""
    flat = dict.fromkeys(each for part in parts for each in al.joined_parts(part))
    return NEVER if NEVER in flat else al.join(flat)


def any_of(parts: Iterable[Pattern]) -> Pattern:
    """The union of the parts."""
    flat = dict.fromkeys(each for part in parts for each in al.branches_of(part))
    return ALWAYS if ALWAYS in flat else al.union(flat)


def table(columns: Sequence[Node], rows: Iterable[Sequence[Constant]]) -> Pattern:
    """The pattern that the columns equal one of the rows. Columns may be constants, and a variable may recur."""
    variables = tuple(dict.fromkeys(each for each in columns if isinstance(each, ox.Variable)))
    kept: dict[tuple[Constant, ...], None] = {}
    for row in rows:
        if len(variables) < len(columns):
            values: dict[Node, Node] = {each: each for each in columns if not isinstance(each, ox.Variable)}
            if any(values.setdefault(column, value) != value for column, value in zip(columns, row, strict=True)):
                continue
            row = [row[columns.index(each)] for each in variables]
        kept[tuple(row)] = None
    if not kept:
        return NEVER
    return al.Values(variables, tuple(sorted(kept, key=lambda row: list(map(str, row))))) if variables else ALWAYS


def one_of(node: Node, iris: Iterable[str]) -> Pattern:
    """The pattern that the node is one of these IRIs."""
    return table([node], ([named(iri)] for iri in iris))


def not_literal(pattern: Pattern, node: Node) -> Pattern:
    """The solutions of a pattern in which one of its nodes can be the subject of a triple."""
    if isinstance(node, ox.Variable):
        return al.where(pattern, al.operation("!", al.call("ISLITERAL", node)))
    return NEVER if isinstance(node, ox.Literal) else pattern


def none_of(pattern: Pattern, variable: ox.Variable, iris: Iterable[str]) -> Pattern:
    """The solutions of a pattern in which one of its variables is none of these IRIs."""
    listed = list(map(named, iris))
    return al.where(pattern, al.operation("NOT IN", variable, *listed)) if listed else pattern


def constant(thing: str | ex.Literal) -> Constant:
    """A named individual or a literal of the ontology as a term."""
    if isinstance(thing, str):
        return named(thing)
    if thing.language:
        return ox.Literal(thing.text, language=thing.language.partition("--")[0])
    return ox.Literal(thing.text, datatype=named(thing.datatype))


def constants(rows: Iterable[Sequence[ex.Thing]]) -> list[list[Constant]]:
    """The rows as terms, without those that have an anonymous individual, which no query can name."""
    found = []
    for row in rows:
        terms = [constant(each) for each in row if not isinstance(each, ex.Anonymous)]
        if len(terms) == len(row):
            found.append(terms)
    return found
