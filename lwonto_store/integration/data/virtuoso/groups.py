"""The pass that writes each group in the shape which Virtuoso evaluates rightly, or finds that it has none.

That shape is a connected join of triples, unions and tables, with some OPTIONALs and then filters after it. Each rule
here stands for random queries on which Virtuoso 7.2 differed from Oxigraph, or crashed.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import reduce
from itertools import product
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.integration.data.virtuoso.conditions import Conditions, MisjudgedError, Variables, any_of
from lwonto_store.integration.data.virtuoso.literal_joins import Hazard, hazards_of, nodes_of
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import Expression, Pattern
from lwonto_store.queries.scope import always_bound, in_scope, mentioned

_MOST_BRANCHES = 64
"""Virtuoso multiplies out the unions of a join, and too many branches crash it."""


class _Members(NamedTuple):
    parts: list[Pattern]
    optionals: list[Pattern]
    conditions: list[Expression]


def in_groups(pattern: Pattern) -> tuple[Pattern, list[Hazard]]:
    """A pattern of plain triples as Virtuoso must get it, and the data on which that would still go wrong."""
    hazards: list[Hazard] = []
    return _group(pattern, frozenset(), hazards, may_have_optionals=True), hazards


def _group(pattern: Pattern, outer: Variables, hazards: list[Hazard], *, may_have_optionals: bool = False) -> Pattern:
    """`outer` is what it shares with the row around an EXISTS, or before an OPTIONAL."""
    members = _Members([], [], [])
    _take_apart(pattern, outer, members)
    _test_inside_unions(members, outer)
    parts = _with_tables_tied([_part(part, hazards) for part in members.parts], members.conditions)
    _check_join(parts, outer)
    bound = always_bound(al.join(parts)) | outer
    if members.optionals:
        _check_optionals(members, bound, may_have_optionals)
    optionals = [_group(each, mentioned(each) & bound, hazards) for each in members.optionals]
    joined = reduce(al.LeftJoin, optionals, al.join(parts))

    def exists(inner: Pattern) -> Expression:
        shared = mentioned(inner) & (in_scope(joined) | outer)
        if not shared or not shared <= bound:
            raise MisjudgedError("EXISTS on no variable, or on one that may be unbound")
        # Virtuoso loses rows with a union in EXISTS.
        return any_of([al.Exists(_group(branch, shared, hazards)) for branch in multiplied_out(inner)])

    nodes = nodes_of(al.where(joined, *members.conditions))
    rewriter = Conditions(bound, in_scope(joined) - always_bound(joined) if optionals else set(), nodes, exists)
    conditions = [each for condition in members.conditions for each in _conjuncts(rewriter.holding(condition))]
    everything = [*parts, *optionals, *conditions]
    _check_shared_uses(everything)
    group = al.where(joined, *conditions)
    hazards += hazards_of(everything, group)
    return group


def _take_apart(pattern: Pattern, outer: Variables, members: _Members) -> None:
    """Sorts out a group. What a member tests or may bind must mean the same once all the parts stand before it."""
    match pattern:
        case al.Join(parts):
            _check_shared_are_bound(parts, frozenset())
            for part in parts:
                _take_apart(part, outer, members)
        case al.Filter(inner, conditions):
            _take_apart(inner, outer, members)
            members.conditions.extend(conditions)
        case al.LeftJoin(left, right, conditions):
            if not mentioned([right, conditions]) & mentioned(left) <= always_bound(left):
                raise MisjudgedError("OPTIONAL on a variable that may be unbound")
            _take_apart(left, outer, members)
            members.optionals.append(al.where(right, *conditions))
        case al.Minus(left, right):
            if not mentioned(right) & (mentioned(left) | outer) <= always_bound(left) & always_bound(right):
                raise MisjudgedError("MINUS on a variable that may be unbound")
            _take_apart(left, outer, members)
            members.conditions.append(al.operation("!", al.Exists(right)))
        case _:
            members.parts.append(pattern)


def _test_inside_unions(members: _Members, outer: Variables) -> None:
    """Moves each EXISTS on what only a union binds into its branches. Beside the union, Virtuoso may ignore it.

    So it does with a comparison of two variables, since a branch may show that one of them is no literal.
    """
    parts = members.parts
    by_triples = in_scope(al.join(part for part in parts if isinstance(part, al.Triple | al.Graph))) | outer
    for condition in list(members.conditions):
        tested = mentioned(condition) & (in_scope(al.join(parts)) | outer)
        has_exists = any(isinstance(each, al.Exists) for each in al.within(condition))
        if tested <= by_triples or not (has_exists or len(tested) > 1):
            continue
        places = (at for at, part in enumerate(parts) if isinstance(part, al.Union) and tested <= always_bound(part))
        if (at := next(places, None)) is not None:
            parts[at] = al.union(al.where(branch, condition) for branch in al.branches_of(parts[at]))
            members.conditions.remove(condition)
        elif has_exists:
            raise MisjudgedError("EXISTS on what a table or several unions bind")


def _part(part: Pattern, hazards: list[Hazard]) -> Pattern:
    match part:
        case al.Triple() | al.Graph():
            variables = [each for each in al.within(part) if isinstance(each, ox.Variable)]
            if not variables or len(set(variables)) < len(variables):
                raise MisjudgedError("a triple with no variable, or with one variable twice")
            return part
        case al.Union(branches) if branches:
            return al.union(_group(branch, frozenset(), hazards) for branch in branches)
        case al.Values(_, rows):
            if not rows or len(set(rows)) < len(rows) or always_bound(part) != mentioned(part):
                raise MisjudgedError("VALUES with no row, a row twice, or UNDEF")
            return part
    raise MisjudgedError({al.Extend: "BIND", al.Union: "an empty union"}.get(type(part), type(part).__name__.upper()))


def _with_tables_tied(parts: list[Pattern], conditions: list[Expression]) -> list[Pattern]:
    """The parts, where a table only restricts what triples bind. One of a single column becomes a condition."""
    others = [part for part in parts if not isinstance(part, al.Values)]
    tables = list[Pattern]()
    for table in (part for part in parts if isinstance(part, al.Values)):
        terms = [term for row in table.rows for term in row if term is not None]
        if not table.variables or not mentioned(table) <= always_bound(al.join(others)):
            raise MisjudgedError("VALUES by itself")
        if len(table.variables) == 1:
            conditions.append(al.operation("||", *(al.call("SAMETERM", table.variables[0], term) for term in terms)))
        elif all(isinstance(term, ox.NamedNode) for term in terms):
            tables.append(table)
        else:
            raise MisjudgedError("VALUES with literals in several columns")
    return [*tables, *others]


def _check_shared_are_bound(parts: Sequence[Pattern], outer: Variables) -> None:
    scopes = list(map(in_scope, parts))
    for at, part in enumerate(parts):
        if not mentioned(part) & set(outer).union(*scopes[:at], *scopes[at + 1 :]) <= always_bound(part):
            raise MisjudgedError("a join on a variable that may be unbound")


def _check_join(parts: Sequence[Pattern], outer: Variables) -> None:
    if not parts:
        raise MisjudgedError("a group with no triple")
    _check_shared_are_bound(parts, outer)
    _check_branches(al.join(parts))
    reached, rest = in_scope(parts[0]), list(parts[1:])
    while linked := [part for part in rest if in_scope(part) & reached]:
        reached = reached.union(*map(in_scope, linked))
        rest = [part for part in rest if part not in linked]
    if rest or (outer and not outer & reached):
        raise MisjudgedError("patterns that share no variable")


def _check_optionals(members: _Members, bound: Variables, are_allowed: bool) -> None:
    if not are_allowed:
        raise MisjudgedError("OPTIONAL inside another pattern")
    if any(isinstance(part, al.Union | al.Exists) for part in al.within(list(members))):
        raise MisjudgedError("OPTIONAL together with a union, EXISTS or MINUS")
    uses = Counter(variable for optional in members.optionals for variable in mentioned(optional) - bound)
    if any(count > 1 for count in uses.values()) or not all(always_bound(each) & bound for each in members.optionals):
        raise MisjudgedError("OPTIONAL on no variable, or on one that may be unbound")


def _check_shared_uses(members: Sequence[Pattern | Expression]) -> None:
    triples = [[each for each in al.within(member) if isinstance(each, al.Triple)] for member in members]
    uses = Counter[object](variable for some in triples for variable in mentioned(some))
    if any(uses[triple.predicate] > 1 for some in triples for triple in some):
        raise MisjudgedError("a join on a property")
    if any(count > 1 for count in Counter(v for member in members for v in _listed(member)).values()):
        raise MisjudgedError("two lists of terms for one variable")


def _listed(member: Pattern | Expression) -> set[ox.Variable]:
    """The variables that it looks up in a list. Two lists with no term in common can crash Virtuoso."""
    found = set[ox.Variable]()
    for part in al.within(member):
        match part:
            case al.Operation("IN", [ox.Variable() as variable, *_]):
                found.add(variable)
            case al.Values(variables):
                found.update(variables)
    return found


def _conjuncts(condition: Expression) -> Sequence[Expression]:
    if isinstance(condition, al.Operation) and condition.operator == "&&":
        return [each for operand in condition.operands for each in _conjuncts(operand)]
    return [condition]


def multiplied_out(pattern: Pattern) -> list[Pattern]:
    """The branches of a pattern whose unions are multiplied out. Too many raise `MisjudgedError`."""
    _check_branches(pattern)
    return _multiplied(pattern)


def _multiplied(pattern: Pattern) -> list[Pattern]:
    match pattern:
        case al.Union(parts) if parts:
            return [each for part in parts for each in _multiplied(part)]
        case al.Join(parts):
            return list(map(al.join, product(*map(_multiplied, parts))))
        case al.Filter(inner, conditions):
            return [al.where(each, *conditions) for each in _multiplied(inner)]
        case al.Minus(left, right):
            return [al.Minus(each, right) for each in _multiplied(left)]
    return [pattern]


def _check_branches(pattern: Pattern) -> None:
    if _branches(pattern) > _MOST_BRANCHES:
        raise MisjudgedError(f"unions that multiply to more than {_MOST_BRANCHES} branches")


def _branches(pattern: Pattern) -> int:
    match pattern:
        case al.Filter(inner) | al.Minus(inner):
            return _branches(inner)
        case al.Union(parts):
            return sum(map(_branches, parts))
        case al.Join(parts):
            return math.prod(map(_branches, parts))
    return 1
