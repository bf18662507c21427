"""The variables of a pattern: those that it may bind, those that it always binds, and new ones that it lacks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, assert_never

import pyoxigraph as ox

from lwonto_store.namespaces import LW
from lwonto_store.owl.value import Value
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import Expression, Pattern

_AGGREGATES = ("COUNT", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT", ox.NamedNode(LW + "terms"))


def mentioned(form: Value | Expression | Sequence[Any]) -> set[ox.Variable]:
    """The variables that occur anywhere in it."""
    found: set[ox.Variable] = set()
    pending: list[Any] = [form]
    for part in pending:
        if isinstance(part, ox.Variable):
            found.add(part)
        elif isinstance(part, al.Values):
            found.update(part.variables)
        elif isinstance(part, tuple | list):
            pending += part
    return found


def in_scope(pattern: Pattern) -> set[ox.Variable]:
    """The variables that a solution may bind, which are the columns of `SELECT *`."""
    match pattern:
        case al.Triple() | al.Values():
            return mentioned(pattern)
        case al.Join(parts) | al.Union(parts):
            return set[ox.Variable]().union(*map(in_scope, parts))
        case al.Filter(inner) | al.Minus(inner) | al.Service(_, inner):
            return in_scope(inner)
        case al.LeftJoin(left, right) | al.Lateral(left, right):
            return in_scope(left) | in_scope(right)
        case al.Extend(inner, name) | al.Graph(name, inner):
            return in_scope(inner) | mentioned(name)
        case al.Distinct(_, variables):
            return set(variables)
        case al.Select():
            return set(columns_of(pattern))
    assert_never(pattern)


def columns_of(select: al.Select) -> list[ox.Variable]:
    """The columns of a SELECT, in Oxigraph's order."""
    if select.columns is None:
        return in_order(in_scope(select.pattern) | mentioned([select.values]))
    return [each.variable if isinstance(each, al.Binding) else each for each in select.columns]


def always_bound(pattern: Pattern) -> set[ox.Variable]:
    """Variables that the form of the pattern shows to be bound in each solution."""
    match pattern:
        case al.Triple():
            return mentioned(pattern)
        case al.Values(variables, rows):
            return {each for at, each in enumerate(variables) if all(row[at] is not None for row in rows)}
        case al.Join(parts):
            return set[ox.Variable]().union(*map(always_bound, parts))
        case al.Union(parts):
            return set.intersection(*map(always_bound, parts)) if parts else set()
        case al.Filter(inner) | al.Minus(inner) | al.LeftJoin(inner) | al.Graph(_, inner):
            return always_bound(inner)
        case al.Lateral(left, right):
            return always_bound(left) | always_bound(right)
        case al.Extend(inner, variable, expression):
            bound = always_bound(inner)
            return bound | {variable} if isinstance(expression, al.Constant) or expression in bound else bound
        case al.Service(_, inner, silent):
            return set() if silent else always_bound(inner)
        case al.Distinct(inner) | al.Select(inner):
            return always_bound(inner) & in_scope(pattern)
    assert_never(pattern)


def needs_a_triple(pattern: Pattern) -> bool:
    """Whether each of its solutions rests on some triple."""
    if isinstance(pattern, al.Join | al.Union):
        return bool(pattern.parts) and (any if isinstance(pattern, al.Join) else all)(
            map(needs_a_triple, pattern.parts)
        )
    return needs_a_triple(pattern.pattern) if isinstance(pattern, al.Filter) else isinstance(pattern, al.Triple)


def is_grouped(select: al.Select) -> bool:
    """Whether it groups its solutions, if only into one group for an aggregate."""
    calls = (each for each in al.within([select.columns, select.order_by]) if isinstance(each, al.Call))
    return bool(select.group_by or select.having) or any(each.function in _AGGREGATES for each in calls)


def in_order(variables: Iterable[ox.Variable]) -> list[ox.Variable]:
    """The variables, sorted by name."""
    return sorted(variables, key=lambda each: each.value)


class Fresh:
    """Gives variables that a query does not have, such as ?value1 and ?value2 for the stem "value"."""

    def __init__(self, taken: Iterable[ox.Variable] = ()) -> None:
        self._taken = {each.value for each in taken}
        self._counts: Counter[str] = Counter()

    def __call__(self, stem: str) -> ox.Variable:
        while True:
            self._counts[stem] += 1
            if (name := f"{stem}{self._counts[stem]}") not in self._taken:
                return ox.Variable(name)
