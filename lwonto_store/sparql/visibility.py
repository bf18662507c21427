"""Decides which graphs each `GRAPH ?x {…}` of a query may read, by SPARQL's rules of scope.

A pattern reads the graphs of a call if its rows are matched, on ?x, with rows in which ?x holds that call's result.
Every other pattern lists the stored graphs. The walk goes from the inner groups outwards: each group gives what its
variables hold, and the patterns that have not met a call yet. `rewriting.name_graphs` enforces the outcome.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from lwonto_store.errors import InputError
from lwonto_store.queries.grammar import assignment, clauses, elements, is_sub_query, name_of, split
from lwonto_store.queries.tokens import Token, flatten, place
from lwonto_store.sparql.call_sites import Call, Span


class Binding(NamedTuple):
    """What is known of the value of a variable."""

    calls: frozenset[Call] = frozenset()
    """The calls whose result it may be."""
    may_be_stored: bool = True
    always_bound: bool = False
    checks: frozenset[Span] = frozenset()
    """The expressions that must not fail for `always_bound` to be true."""


Scope = Mapping[str, Binding]


class GraphPattern:
    """One `GRAPH ?variable {…}`."""

    def __init__(self, variable: str, start: int, body: Token) -> None:
        self.variable, self.start, self.body = variable, start, body
        self.value = Binding()
        """The graphs that it may read."""
        self.is_cut_off = False
        """Whether it is under an OPTIONAL, MINUS or EXISTS that is decided before ?variable has a value."""
        self.is_in_sub_query = False
        """Whether a sub-query lies between it and the call that it reads."""
        self.is_in_lateral = False


class _Group(NamedTuple):
    scope: Scope
    waiting: list[GraphPattern]


def graph_patterns(tokens: Sequence[Token], calls: Iterable[Call], text: str) -> list[GraphPattern]:
    """The patterns with a graph variable, in the order of the text. One whose graphs are in doubt is refused."""
    walk = _Walk(calls, text)
    walk.query(tokens, {})
    return sorted(walk.patterns, key=lambda pattern: pattern.start)


class _Walk:
    """In each method, `given` holds the variables that an enclosing EXISTS or LATERAL passes in."""

    def __init__(self, calls: Iterable[Call], text: str) -> None:
        self._calls, self._text = {call.start: call for call in calls}, text
        self.patterns: list[GraphPattern] = []

    def query(self, tokens: Sequence[Token], given: Scope) -> _Group:
        query = clauses(tokens)
        listed = {name_of([token]) for token in query.head}
        given = {name: value for name, value in given.items() if name in listed}
        inner = self._group(query.where, given) if query.where else _Group({}, [])
        scope, assigned = dict(inner.scope), set()
        for token in (*query.tail, *query.head):
            self._exists([token], scope)
            if found := assignment(token):
                scope[found[0]] = self._value(*found, scope)
                assigned.add(found[0])
        waiting = [pattern for pattern in inner.waiting if query.projects(pattern.variable)]
        for pattern in waiting:
            pattern.is_in_sub_query = True
        return _Group({name: scope[name] for name in scope if name in assigned or query.projects(name)}, waiting)

    def _group(self, group: Token, given: Scope, *, left: Scope | None = None, graph: str | None = None) -> _Group:
        """`left` is what precedes an OPTIONAL, which its filters see. `graph` is the variable of an enclosing GRAPH."""
        if is_sub_query(group):
            return self.query(group.children, given)
        scope = given
        waiting: list[GraphPattern] = []
        filters = []
        graph_variables = {graph}

        def cut_off(patterns: list[GraphPattern]) -> list[GraphPattern]:
            for pattern in patterns:
                pattern.is_cut_off |= pattern.variable not in graph_variables
            return patterns

        for kind, tokens in elements(group):
            if kind == "FILTER":
                filters.append(tokens[1:])
            elif kind in ("OPTIONAL", "MINUS"):
                right = self._group(tokens[1], given, left=scope if kind == "OPTIONAL" else None)
                waiting += cut_off(self._match(right.waiting, scope))
                if kind == "OPTIONAL":
                    scope = _left_join(scope, right.scope)
            elif kind not in ("triples", "SERVICE"):
                if kind == "BIND":
                    waiting += cut_off(self._exists(tokens[1:], scope))
                right = self._joined(kind, tokens, scope, given)
                waiting = self._match(waiting, right.scope) + self._match(right.waiting, scope)
                scope = _join(scope, right.scope)
                if kind == "GRAPH":
                    graph_variables.add(name_of(tokens[1:2]))

        filtered = _join(scope, left or {})
        for condition in filters:
            waiting = self._match(waiting, self._equated(condition, filtered))
        for condition in filters:
            waiting += cut_off(self._exists(condition, filtered))
        return _Group(scope, waiting)

    def _joined(self, kind: str, tokens: Sequence[Token], scope: Scope, given: Scope) -> _Group:
        """An element whose rows are joined with those of `scope`."""
        if kind == "{":
            branches = [self._group(branch, given) for branch in tokens[::2]]
            names = {name for branch in branches for name in branch.scope}
            either = {name: _either(branch.scope.get(name, Binding()) for branch in branches) for name in names}
            return _Group(either, [pattern for branch in branches for pattern in branch.waiting])
        if kind == "LATERAL":
            earlier = len(self.patterns)
            inner = self._group(tokens[1], scope)
            for pattern in self.patterns[earlier:]:
                pattern.is_in_lateral = True
            return inner
        if kind == "GRAPH":
            variable = name_of(tokens[1:2])
            inner = self._group(tokens[2], given, graph=variable)
            if variable is None:
                return inner
            self.patterns.append(pattern := GraphPattern(variable, tokens[0].start, tokens[2]))
            return _Group(inner.scope, inner.waiting + self._match(self._match([pattern], given), inner.scope))
        if kind == "BIND" and (found := assignment(tokens[-1])):
            return _Group({found[0]: self._value(*found, scope)}, [])
        if kind == "VALUES":
            value = Binding(always_bound=all(token.kind != "UNDEF" for token in flatten(tokens)))
            return _Group({name: value for token in flatten(tokens[1:2]) if (name := name_of([token]))}, [])
        return _Group({}, [])

    def _exists(self, tokens: Sequence[Token], scope: Scope) -> list[GraphPattern]:
        """Walk the groups in an expression, and return their patterns that still wait."""
        waiting = []
        for token in tokens:
            if token.kind == "{":
                waiting += self._match(self._group(token, scope).waiting, scope)
            else:
                waiting += self._exists(token.children, scope)
        return waiting

    def _match(self, patterns: list[GraphPattern], scope: Scope) -> list[GraphPattern]:
        """Give each pattern the calls that its variable holds in this scope, and return those that get none."""
        for pattern in patterns:
            value, name = scope.get(pattern.variable, Binding()), f"?{pattern.variable}"
            if not value.calls:
                continue
            if pattern.is_cut_off:
                raise InputError(
                    f"{place(self._text, pattern.start)}: {name} holds a derived graph elsewhere, but has no value yet "
                    f"in this OPTIONAL, MINUS or EXISTS; repeat the BIND just before GRAPH {name}, or use another "
                    "variable to list the stored graphs"
                )
            if not value.always_bound:
                raise InputError(
                    f"{place(self._text, pattern.start)}: {name} holds a derived graph in some rows and may be unbound "
                    f"in others, where it would match every graph; move GRAPH {name} into the group that binds {name}"
                )
            pattern.value = value
        return [pattern for pattern in patterns if not pattern.value.calls]

    def _value(self, variable: str, expression: Sequence[Token], scope: Scope) -> Binding:
        """What `(expression AS ?variable)` gives."""
        first = expression[0]
        if name := name_of(expression):
            return scope.get(name, Binding())
        if len(expression) == 1 and first.kind in ("iri", "name"):
            return Binding(always_bound=True)
        calls = frozenset(self._sources(expression, scope))
        if len(expression) == 2 and self._calls.get(first.start) in calls:
            return Binding(calls, may_be_stored=False, always_bound=True)
        return Binding(calls, always_bound=True, checks=frozenset([Span(variable, first.start, expression[-1].end)]))

    def _sources(self, expression: Sequence[Token], scope: Scope) -> Iterable[Call]:
        """The calls whose result the expression may pass on. The arguments of a call are not passed on."""
        end_of_call = 0
        for token in expression:
            if call := self._calls.get(token.start):
                end_of_call = call.end
                if call.function.kind == "graph":
                    yield call
            elif name := name_of([token]):
                yield from scope.get(name, Binding()).calls
            elif token.kind == "expression" and token.start >= end_of_call:
                yield from self._sources(token.children, scope)

    def _equated(self, condition: Sequence[Token], scope: Scope) -> Scope:
        """The variables that a filter accepts with certain values only, as in `FILTER(?x = lw:closure(…))`."""
        if len(condition) == 1 and condition[0].kind == "expression":
            return self._equated(condition[0].children, scope)
        if len(pieces := split(condition, "||")) > 1:
            each = [self._equated(piece, scope) for piece in pieces]
            return {name: _either(one[name] for one in each) for name in each[0] if all(name in one for one in each)}
        found: Scope = {}
        if len(pieces := split(condition, "&&")) > 1:
            for piece in pieces:
                found = _join(found, self._equated(piece, scope))
            return found
        kinds = [token.kind for token in condition]
        if kinds == ["variable", "IN", "expression"]:
            comparisons = [(condition[:1], split(condition[2].children, ","))]
        else:
            sides = split(condition[1].children, ",") if kinds == ["SAMETERM", "expression"] else split(condition, "=")
            comparisons = [(sides[0], sides[1:]), (sides[1], sides[:1])] if len(sides) == 2 else []
        return {
            name: _either(self._value(name, other, scope) for other in others)._replace(
                always_bound=True, checks=frozenset()
            )
            for one, others in comparisons
            if (name := name_of(one)) and all(others)
        }


def _either(values: Iterable[Binding]) -> Binding:
    calls, may_be_stored, always_bound, checks = zip(*values, strict=True)
    return Binding(frozenset().union(*calls), any(may_be_stored), all(always_bound), frozenset().union(*checks))


def _join(left: Scope, right: Scope) -> Scope:
    """Joined rows agree on a variable, so a side that always binds it says all that it can be."""
    scope = {**left, **right}
    for name in left.keys() & right.keys():
        both = left[name], right[name]
        bound = sorted((value for value in both if value.always_bound), key=lambda value: not value.calls)
        scope[name] = bound[0] if bound else _either(both)
    return scope


def _left_join(left: Scope, right: Scope) -> Scope:
    return _join(left, {name: value._replace(always_bound=False) for name, value in right.items()})
