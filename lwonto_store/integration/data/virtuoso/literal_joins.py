"""Where a pattern may join on literals. Virtuoso joins 1 with 1.0, and does not join the two spellings of a string."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.integration.data.virtuoso.conditions import joins_wrongly
from lwonto_store.logic.constraints import Role
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import Expression, Pattern
from lwonto_store.queries.scope import always_bound, in_order, in_scope, mentioned

_SUBJECT, _PROPERTY, _VALUE = map(ox.Variable, "spo")


class Hazard(NamedTuple):
    """A shape that Virtuoso gets wrong only on some data: that on which each of the `signs` has a solution."""

    shape: str
    signs: tuple[Pattern, ...]


def hazards_of(members: Sequence[Pattern | Expression], group: Pattern) -> Iterator[Hazard]:
    """The joins on values between the parts, OPTIONALs and conditions of a group, which is in the dialect."""
    conditions = group.conditions if isinstance(group, al.Filter) else ()
    for variable in in_order(mentioned(members) - (nodes_of(group) & always_bound(group))):
        sides = [found for member in members if (found := list(_sources(member, variable, conditions)))]
        if len(sides) > 1:
            # Telling a literal's kind is slow, so first we ask whether there are any.
            literals = _with_value(sides[0], al.call("ISLITERAL", _VALUE))
            awkward = _with_value((source for side in sides for source in side), joins_wrongly(_VALUE))
            yield Hazard("a join on literals that are not plain strings", (literals, awkward))


def _with_value(sources: Iterable[Pattern], condition: Expression) -> Pattern:
    return al.union(al.where(source, condition) for source in dict.fromkeys(sources))


def _sources(member: Pattern | Expression, variable: ox.Variable, around: Sequence[Expression]) -> Iterator[Pattern]:
    """For each triple that may give the variable a literal, all the triples of its properties."""
    match member:
        case al.Triple(_, predicate, value) if value == variable and variable not in nodes_of(member):
            if not isinstance(predicate, ox.Variable):
                yield al.Triple(_SUBJECT, predicate, _VALUE)
                return
            lists = (each for each in around if isinstance(each, al.Operation) and each.operator == "IN")
            own = [al.operation("IN", _PROPERTY, *each.operands[1:]) for each in lists if each.operands[0] == predicate]
            yield al.where(al.Triple(_SUBJECT, _PROPERTY, _VALUE), *own)
        case al.Graph(name, inner):
            yield from (al.Graph(name, each) for each in _sources(inner, variable, around))
        case al.Filter() if variable in nodes_of(member) & always_bound(member):
            return
        case al.Triple() | al.Values():
            return
        case tuple():
            around = (*around, *member.conditions) if isinstance(member, al.Filter) else around
            for part in member:
                yield from _sources(part, variable, around)


def nodes_of(pattern: Pattern) -> set[ox.Variable]:
    """Variables that are never bound to a literal. A class is taken to be none."""
    match pattern:
        case al.Triple(subject, predicate, value):
            return mentioned([subject, predicate, value if predicate == Role(TYPE) else None])
        case al.Values(variables, rows):
            return {v for at, v in enumerate(variables) if not any(isinstance(row[at], ox.Literal) for row in rows)}
        case al.Join(parts):
            return _nodes_in_each(parts).union(*(nodes_of(part) & always_bound(part) for part in parts))
        case al.Union(parts):
            return _nodes_in_each(parts)
        case al.LeftJoin(left, right):
            return _nodes_in_each([left, right]) | (nodes_of(left) & always_bound(left))
        case al.Filter(inner, conditions):
            return nodes_of(inner) | (mentioned(list(map(_tested_node, conditions))) & in_scope(inner))
        case al.Graph(_, inner):
            return nodes_of(inner)
    return set()


def _nodes_in_each(parts: Sequence[Pattern]) -> set[ox.Variable]:
    return in_scope(al.Union(tuple(parts))).difference(*(in_scope(part) - nodes_of(part) for part in parts))


def _tested_node(condition: Expression) -> Expression | None:
    """The variable, if no literal passes the condition."""
    match condition:
        case al.Operation("!", [al.Call("ISLITERAL", [ox.Variable() as v])]) | al.Call("ISIRI", [ox.Variable() as v]):
            return v
        case al.Operation("IN", [ox.Variable() as v, *terms]) if all(isinstance(t, ox.NamedNode) for t in terms):
            return v
    return None
