"""The last pass before a query is printed: it turns each `Distinct` into SPARQL that an engine runs well.

A part of a join whose variables the other parts already bind becomes a FILTER. It then adds no duplicates, and the
engine looks only at the individuals that it has found, so a query about one department does not read the others.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence, Set
from functools import partial

import pyoxigraph as ox

from lwonto_store.logic.constraints import Role
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import ALWAYS, Expression, Pattern, Query, Triple
from lwonto_store.queries.paths import choice
from lwonto_store.queries.scope import Fresh, always_bound, in_scope, mentioned, needs_a_triple

Variables = Set[ox.Variable]
_NONE: Variables = frozenset()
_FEW_CLASSES = 10
_MOST_CHOICES = 8
_MOST_ALTERNATIVES = 30
"""Past this many, properties are listed in a table and not in a path, on which engines recurse."""


def arranged(query: Query, taken: Iterable[ox.Variable] = ()) -> Query:
    """The same query, with no `Distinct` left. If it is a part of another, `taken` has the variables of that one."""
    arranger = _Arranger(Fresh([*mentioned(query), *taken]))
    return query.replace(select=arranger.pattern(query.select, None, is_counted=True))


class _Arranger:
    def __init__(self, fresh: Fresh) -> None:
        self._fresh = fresh

    def pattern(self, pattern: Pattern, graph: ox.Variable | None, *, is_counted: bool) -> Pattern:
        """`graph` is the variable of the GRAPH around it. Under EXISTS, duplicates are not counted."""
        match pattern:
            case al.Distinct():
                return self._distinct(pattern, graph, is_counted)
            case al.Graph(name):
                graph = name if isinstance(name, ox.Variable) else None
            case al.Minus(left, right) if graph and in_scope(left).isdisjoint(in_scope(right)):
                # It removes nothing, but Oxigraph takes the graph's variable for one that the two share.
                return self.pattern(left, graph, is_counted=is_counted)
            case al.Values() if graph:
                return al.Join((al.Graph(graph, ALWAYS), pattern))  # Oxigraph does not bind that variable by a table.
        inner = partial(self.pattern, graph=graph, is_counted=is_counted or isinstance(pattern, al.Select))
        return al.with_patterns(pattern, inner, partial(self.pattern, graph=graph, is_counted=False))

    def _distinct(self, distinct: al.Distinct, graph: ox.Variable | None, is_counted: bool) -> Pattern:
        parts, variables = al.joined_parts(distinct.pattern), distinct.variables
        is_plain = all(map(_is_one_triple, parts)) and mentioned(parts) <= set(variables)
        if is_plain and not any(_has_constant(part) and not _is_typed(part) for part in parts):
            return distinct.pattern
        inner = self._group(distinct.pattern, set(variables))
        if not is_counted or (is_plain and not graph):
            return inner
        if graph:
            # Oxigraph loses the graph's variable in a sub-query, unless the sub-query passes it out itself.
            inner, variables = al.Graph(graph, inner), tuple(dict.fromkeys([*variables, graph]))
            if not needs_a_triple(inner.pattern):
                inner = al.join([al.Graph(graph, ALWAYS), inner])  # Nor does it bind that variable by a table.
        return al.Select(inner, variables, "DISTINCT") if variables else al.where(ALWAYS, al.Exists(inner))

    def _group(self, pattern: Pattern, wanted: Variables, bound: Variables = _NONE) -> Pattern:
        """A pattern that binds the wanted variables, but for those that come `bound` from outside it."""
        conditions: list[Expression] = []
        parts = list(dict.fromkeys(_flattened(pattern, conditions)))
        variables = {part: mentioned(part) for part in parts}
        uses = Counter(each for found in (*variables.values(), mentioned(conditions)) for each in found)
        shared = {part: {v for v in variables[part] if uses[v] > 1 or v in wanted or v in bound} for part in parts}
        known, binding, tests = set(bound), list[Pattern](), list[Expression]()
        while parts:
            part = min(parts, key=lambda each: _cost(each, shared[each], known, wanted))
            parts.remove(part)
            is_alone = not binding and not parts and not isinstance(part, al.Values) and len(self._kinds(part)) == 1
            is_link = _is_one_triple(part) and not _is_typed(part)
            if shared[part] <= known and _is_simple(part) and not is_alone and not is_link:
                tests.append(self._test(part, shared[part]))
            else:
                binding.append(self._binding(part, shared[part], known))
                known |= shared[part]
        if conditions:
            own = al.Filter(al.join(binding), tuple(conditions))
            tests += al.with_patterns(
                own, lambda same: same, partial(self._group, wanted=_NONE, bound=known)
            ).conditions
        return al.where(al.join(binding), *tests)

    @staticmethod
    def _kinds(pattern: Pattern) -> list[list[Pattern]]:
        """The branches of a union, with those together that differ only in their class, or in their property."""
        kinds: dict[object, list[Pattern]] = {}
        for at, branch in enumerate(al.branches_of(pattern)):
            if isinstance(branch, Triple) and isinstance(branch.predicate, Role):
                key: object = branch.subject if _is_typed(branch) else (branch.subject, branch.value)
            else:
                key = at
            kinds.setdefault(key, []).append(branch)
        return list(kinds.values())

    def _binding(self, pattern: Pattern, wanted: Variables, known: Variables) -> Pattern:
        if not isinstance(pattern, al.Union):
            return pattern
        kinds = self._kinds(pattern)
        if len(kinds) == 1:
            return self._together(kinds[0], known)
        return al.Union(tuple(self._branch(kind, kinds[0], wanted) for kind in kinds))

    def _together(self, triples: Sequence[Pattern], known: Variables) -> Pattern:
        """One pattern for triples of one kind."""
        first = triples[0]
        if not isinstance(first, Triple) or len(triples) == 1:
            return first
        subject, value = first.subject, first.value
        if _is_typed(first):
            listed = al.Values((self._fresh("class"),), tuple((each.fields()[2],) for each in triples))
            triple = first.replace(value=listed.variables[0])
            if subject in known or not isinstance(subject, ox.Variable):
                return al.where(triple, self._test(listed, mentioned(listed)))
            return al.join([listed, triple])
        roles: list[Role] = [each.fields()[1] for each in triples]
        if len(roles) <= _MOST_ALTERNATIVES:
            return Triple(subject, choice(roles), value)
        predicate, branches = self._fresh("property"), []
        for one, other, is_inverted in ((subject, value, False), (value, subject, True)):
            if rows := tuple((al.named(role.property),) for role in roles if role.inverted == is_inverted):
                both = al.join([Triple(one, predicate, other), al.Values((predicate,), rows)])
                branches.append(self._group(both, mentioned(first)))
        return al.union(branches)

    def _branch(self, kind: list[Pattern], first: list[Pattern], wanted: Variables) -> Pattern:
        """A branch of a union. A definition is tested once for each candidate that the stated types have not given."""
        if len(kind) > 1:
            return self._together(kind, _NONE)
        if _is_typed(first[0]) and wanted == {node := first[0].fields()[0]} and len(first) <= _FEW_CLASSES:
            parts = list(_flattened(kind[0], []))
            links = [part for part in parts if _is_link_from(part, node)]
            if links and any(len(self._kinds(part)) > 1 for part in parts):
                candidates = al.Minus(self._binding(links[0], wanted, _NONE), self._together(first, _NONE))
                return al.where(al.Select(candidates, (node,), "DISTINCT"), self._test(kind[0], wanted))
        return self._group(kind[0], wanted)

    def _test(self, pattern: Pattern, bound: Variables) -> Expression:
        """A condition that holds if the pattern matches."""
        if isinstance(pattern, al.Values):
            return self._is_listed(pattern, bound)
        branches = [self._group(al.union(kind), _NONE, bound) for kind in self._kinds(pattern)]
        if len(branches) == 1:
            return al.Exists(branches[0])
        # With ||, Oxigraph tries the costly branches as often as the cheap ones. Virtuoso loses rows with || and with
        # a UNION in EXISTS, and also with an IF that gives booleans. An IF that gives numbers suits both.
        if len(branches) > _MOST_CHOICES:
            branches[_MOST_CHOICES - 1 :] = [al.union(branches[_MOST_CHOICES - 1 :])]
        found: Expression = ox.Literal(0)
        for branch in reversed(branches):
            is_condition = isinstance(branch, al.Filter) and branch.pattern == ALWAYS
            test = al.operation("&&", *branch.fields()[1]) if is_condition else al.Exists(branch)
            found = al.call("IF", test, ox.Literal(1), found)
        return al.operation("=", ox.Literal(1), found)

    def _is_listed(self, table: al.Values, bound: Variables) -> Expression:
        columns = [at for at, each in enumerate(table.variables) if each in bound]
        variables = [table.variables[at] for at in columns]
        rows = tuple(dict.fromkeys(tuple(row[at] for at in columns) for row in table.rows))
        iris = [row[0] for row in rows if len(row) == 1 and isinstance(row[0], ox.NamedNode)]
        if len(iris) == len(rows) and variables:
            return al.operation("IN", variables[0], *iris)
        copies = tuple(self._fresh("listed") for _ in variables)
        same = (al.call("SAMETERM", one, other) for one, other in zip(copies, variables, strict=True))
        return al.Exists(al.where(al.Values(copies, rows), *same))


def _flattened(pattern: Pattern, conditions: list[Expression]) -> Iterator[Pattern]:
    """The parts of a join. A condition on what its own pattern binds can wait for them all, so it is set apart."""
    if isinstance(pattern, al.Join):
        for part in pattern.parts:
            yield from _flattened(part, conditions)
    elif isinstance(pattern, al.Filter) and _is_simple(pattern):
        conditions += pattern.conditions
        yield from _flattened(pattern.pattern, conditions)
    else:
        yield pattern


def _is_simple(pattern: Pattern) -> bool:
    """Whether it means the same when the values of other parts are put in for its variables."""
    if isinstance(pattern, al.Join | al.Union):
        return all(map(_is_simple, pattern.parts))
    if isinstance(pattern, al.Filter):
        read = mentioned(pattern.conditions) & mentioned(pattern.pattern)
        return _is_simple(pattern.pattern) and read <= always_bound(pattern.pattern)
    return isinstance(pattern, Triple) or (
        isinstance(pattern, al.Values) and mentioned(pattern) == always_bound(pattern)
    )


def _is_one_triple(pattern: Pattern) -> bool:
    return isinstance(pattern, Triple) and isinstance(pattern.predicate, Role | ox.Variable)


def _is_typed(pattern: Pattern) -> bool:
    return isinstance(pattern, Triple) and pattern.predicate == Role(TYPE) and isinstance(pattern.value, ox.NamedNode)


def _is_link_from(pattern: Pattern, node: al.Node) -> bool:
    branches = al.branches_of(pattern)
    return all(isinstance(each, Triple) and each.subject == node and not _is_typed(each) for each in branches)


def _has_constant(pattern: Pattern) -> bool:
    return isinstance(pattern, Triple) and not all(
        isinstance(end, ox.Variable) for end in (pattern.subject, pattern.value)
    )


def _cost(pattern: Pattern, shared: Variables, known: Variables, wanted: Variables) -> tuple[int, int]:
    """The order of a join: given values, links from what is known, other links, and classes last."""
    if shared <= known:
        return 0, 0
    if isinstance(pattern, al.Values):
        if len(pattern.rows) == 1 or (len(shared) == 1 and shared <= wanted and not known):
            return 0, len(pattern.rows)
        return (3, 0) if len(shared) > 1 else (2, 0) if shared <= wanted else (1, 1)
    is_link = len(shared) > 1 or not any(map(_is_typed, al.branches_of(pattern)))
    triples = (each for each in al.within(pattern) if isinstance(each, Triple))
    is_anchored = not known.isdisjoint(shared) or any(
        not isinstance(each.subject, ox.Variable) if _is_typed(each) else _has_constant(each) for each in triples
    )
    return (1 if is_link else 3), (0 if is_anchored else 2)
