"""The passes that bring a pattern into the shapes which Virtuoso evaluates rightly, or find that it has none.

The shapes were found by comparing random queries with Oxigraph. Virtuoso is right on connected joins of triples, with
unions, tables and filters, and then some OPTIONALs. It is wrong on a DISTINCT sub-query in a join, a repeated path, a
table by itself, a triple that has a variable twice, a cross product, and most other uses of OPTIONAL.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence, Set
from itertools import product

import pyoxigraph as ox

from lwonto_store.integration.data.virtuoso.conditions import Conditions, MisjudgedError, any_of, one_of
from lwonto_store.logic.constraints import Role
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths
from lwonto_store.queries.algebra import Expression, Pattern
from lwonto_store.queries.scope import Fresh, always_bound, in_order, in_scope, mentioned

Variables = Set[ox.Variable]
_MOST_BRANCHES = 200
"""Virtuoso multiplies out the unions of a join, and too many branches crash it."""


def with_plain_triples(pattern: Pattern, fresh: Fresh, closure: Callable[[Pattern], Pattern]) -> Pattern:
    """The pattern with no path, no blank node and no literal in a triple, and with GRAPH around single triples.

    `closure` gives the solutions of a repeated path as a table.
    """
    variables: dict[al.Node, ox.Variable] = {}

    def unblank(node: al.Node) -> al.Node:
        if isinstance(node, al.TripleTerm):
            raise MisjudgedError("a triple term")
        if isinstance(node, ox.BlankNode) and node not in variables:
            variables[node] = fresh("node")
        return variables.get(node, node)

    def plain(pattern: Pattern, graph: ox.NamedNode | None) -> Pattern:
        if isinstance(pattern, al.Graph):
            if isinstance(pattern.name, ox.Variable):
                raise MisjudgedError("GRAPH with a variable")
            return plain(pattern.pattern, pattern.name)
        if not isinstance(pattern, al.Triple):
            return al.with_patterns(pattern, lambda inner: plain(inner, graph))
        subject, path, value = unblank(pattern.subject), pattern.predicate, unblank(pattern.value)
        match path:
            case Role(iri, True):
                return plain(al.Triple(value, Role(iri), subject), graph)
            case paths.Chain(parts):
                ends = [subject, *(fresh("between") for _ in parts[1:]), value]
                return al.join(plain(al.Triple(*step), graph) for step in zip(ends, parts, ends[1:], strict=False))
            case paths.Choice(parts):
                branches = al.union(plain(each, graph) for each in _alternatives(subject, parts, value, fresh))
                return al.Distinct(branches, tuple(in_order(mentioned([subject, value]))))
            case paths.AnyBut(properties, inverted):
                triple = al.Triple(
                    value if inverted else subject, name := fresh("link"), subject if inverted else value
                )
                return al.where(plain(triple, graph), al.operation("NOT IN", name, *map(al.named, properties)))
            case paths.Repeat():
                triple = al.Triple(subject, path, value)
                return closure(al.Graph(graph, triple) if graph else triple)
        if isinstance(subject, ox.Literal):
            raise MisjudgedError("a literal as a subject")
        triple = al.Triple(subject, path, fresh("literal") if isinstance(value, ox.Literal) else value)
        tests = [one_of(triple.value, [value])] if isinstance(value, ox.Literal) else []  # type: ignore[arg-type]
        return al.where(al.Graph(graph, triple) if graph else triple, *(al.call(_AS_IT_IS, each) for each in tests))

    return plain(pattern, None)


def _alternatives(subject: al.Node, parts: Sequence[paths.Path], value: al.Node, fresh: Fresh) -> Iterator[Pattern]:
    """The branches of `p|q`. The properties that point the same way share one."""
    for start, end, is_inverted in ((subject, value, False), (value, subject, True)):
        iris = [part.property for part in parts if isinstance(part, Role) and part.inverted == is_inverted]
        if len(iris) > 1:
            name = fresh("link")
            yield al.where(al.Triple(start, name, end), al.operation("IN", name, *map(al.named, iris)))
        elif iris:
            yield al.Triple(start, Role(iris[0]), end)
    yield from (al.Triple(subject, part, value) for part in parts if not isinstance(part, Role))


_AS_IT_IS = "(written for Virtuoso)"
"""Marks a condition that needs no rewriting."""


def opened(pattern: Pattern, fresh: Fresh) -> tuple[Pattern, set[ox.Variable] | None]:
    """The pattern with its plain sub-queries merged into it.

    If some were DISTINCT, this also gives the variables whose distinct rows are the solutions.
    """
    hidden: set[ox.Variable] = set()

    def merge(pattern: Pattern, is_set: bool) -> Pattern:
        if isinstance(pattern, al.Select):
            columns = pattern.columns or ()
            is_plain = pattern == al.Select(pattern.pattern, pattern.columns, pattern.duplicates)
            if not is_plain or any(isinstance(each, al.Binding) for each in columns):
                raise MisjudgedError("a sub-query with aggregates, an order or a limit beside other patterns")
        elif isinstance(pattern, al.Minus):
            return al.Minus(merge(pattern.left, is_set), merge(pattern.right, True))
        elif not isinstance(pattern, al.Distinct):
            return al.with_patterns(pattern, lambda inner: merge(inner, is_set))
        is_distinct = isinstance(pattern, al.Distinct) or pattern.duplicates == "DISTINCT"
        inner = merge(pattern.pattern, is_set or is_distinct)
        names: dict[al.Node, ox.Variable] = {v: fresh("inner") for v in in_order(mentioned(inner) - in_scope(pattern))}
        if is_set or is_distinct:
            hidden.update(names.values())
        else:
            hidden.update(names[each] for each in hidden & names.keys())
        return al.with_terms(inner, lambda node: names.get(node, node))

    merged = merge(pattern, False)
    return merged, in_scope(merged) - hidden if _has_sets(pattern) else None


def _has_sets(pattern: Pattern) -> bool:
    """Whether some part whose rows are counted is DISTINCT."""
    match pattern:
        case al.Distinct() | al.Select(duplicates="DISTINCT"):
            return True
        case al.Join(parts) | al.Union(parts):
            return any(map(_has_sets, parts))
        case al.LeftJoin(left, right):
            return _has_sets(left) or _has_sets(right)
        case al.Filter(inner) | al.Minus(inner) | al.Select(inner):
            return _has_sets(inner)
    return False


def may_repeat(pattern: Pattern) -> bool:
    """Whether two solutions may be equal, although the variables that a sub-query hides are counted in."""
    match pattern:
        case al.Union():
            return True
        case al.Values(_, rows):
            return len(set(rows)) < len(rows)
        case al.Join(parts):
            return any(map(may_repeat, parts))
        case al.LeftJoin(left, right):
            return may_repeat(left) or may_repeat(right)
        case al.Filter(inner) | al.Minus(inner) | al.Select(inner, duplicates=None | "REDUCED"):
            return may_repeat(inner)
    return False


def nodes_of(pattern: Pattern) -> set[ox.Variable]:
    """Variables that are never bound to a literal. A class is taken to be none."""
    match pattern:
        case al.Triple(subject, predicate, value):
            return mentioned([subject, predicate, value if predicate == Role(TYPE) else None])
        case al.Values(variables, rows):
            return {v for at, v in enumerate(variables) if not any(isinstance(row[at], ox.Literal) for row in rows)}
        case al.Join(parts):
            return set[ox.Variable]().union(*(nodes_of(part) & always_bound(part) for part in parts)) | _only_nodes(
                parts
            )
        case al.Union(parts):
            return _only_nodes(parts)
        case al.LeftJoin(left, right):
            return nodes_of(left) & always_bound(left) | _only_nodes([left, right])
        case al.Filter(inner) | al.Graph(_, inner):
            return nodes_of(inner)
        case al.Select(inner):
            return nodes_of(inner) & in_scope(pattern)
    return set()


def _only_nodes(parts: Sequence[Pattern]) -> set[ox.Variable]:
    return in_scope(al.Union(tuple(parts))).difference(*(in_scope(part) - nodes_of(part) for part in parts))


class Groups:
    """Writes patterns as joins with their OPTIONALs and filters after them.

    `joined_values` collects the triples on whose values they join. The answer is right if none of those is a number,
    a date or a string with its datatype spelled out.
    """

    def __init__(self) -> None:
        self.joined_values: set[Pattern] = set()

    def group(self, pattern: Pattern, outer: Variables = frozenset(), *, is_top: bool = False) -> Pattern:
        """`outer` is what the row around an EXISTS, or before an OPTIONAL, binds."""
        parts, optionals, conditions = list[Pattern](), list[Pattern](), list[Expression]()
        self._take_apart(pattern, outer, parts, optionals, conditions)
        if optionals and not is_top:
            raise MisjudgedError("OPTIONAL inside another pattern")
        parts = self._with_tables_tied([self._part(part) for part in parts], outer, conditions)
        joined = al.join(parts)
        bound = always_bound(joined) | outer
        _check_connected(parts, outer)
        self._note_joined_values([*parts, *optionals, *conditions], nodes_of(joined) & always_bound(joined))
        if _branches(joined) > _MOST_BRANCHES:
            raise MisjudgedError(f"unions that multiply to more than {_MOST_BRANCHES} branches")
        if optionals and any(isinstance(part, al.Union) for part in al.within([parts, optionals])):
            raise MisjudgedError("OPTIONAL with a union")
        for optional in optionals:
            if not mentioned(optional) & mentioned(joined) <= bound & always_bound(optional):
                raise MisjudgedError("OPTIONAL on a variable that may be unbound")
            joined = al.LeftJoin(joined, self.group(optional, mentioned(optional) & bound))
        visible = in_scope(joined) | outer

        def exists(inner: Pattern) -> Expression:
            if not (shared := mentioned(inner) & visible) or not shared <= bound:
                raise MisjudgedError("EXISTS on no variable, or on one that may be unbound")
            if _branches(inner) > _MOST_BRANCHES:
                raise MisjudgedError(f"unions that multiply to more than {_MOST_BRANCHES} branches")
            return any_of([al.Exists(self.group(each, shared)) for each in _multiplied(inner)])

        rewriter = Conditions(bound, nodes_of(joined), exists)
        if (
            any(isinstance(each, al.Call) and each.function == "BOUND" for each in al.within(conditions))
            and not optionals
        ):
            raise MisjudgedError("BOUND without OPTIONAL")
        written = [c.arguments[0] if _is_written(c) else rewriter.holding(c) for c in conditions]  # type: ignore[union-attr]
        written = [each for condition in written for each in _conjuncts(condition)]
        lists = Counter(variable for member in (*parts, *optionals, *written) for variable in _listed(member))
        if any(count > 1 for count in lists.values()):
            raise MisjudgedError("two lists of terms for one variable")
        return al.where(joined, *written)

    def _take_apart(
        self,
        pattern: Pattern,
        outer: Variables,
        parts: list[Pattern],
        optionals: list[Pattern],
        tests: list[Expression],
    ) -> None:
        match pattern:
            case al.Join(inner):
                for part in inner:
                    # What a part tests or may bind must mean the same once the other parts stand before it.
                    others = in_scope(al.Join(tuple(each for each in inner if each is not part))) - outer
                    if not isinstance(part, al.Union) and not mentioned(part) & others <= always_bound(part):
                        raise MisjudgedError("a join on a variable that may be unbound")
                    self._take_apart(part, outer, parts, optionals, tests)
            case al.Filter(inner, conditions):
                self._take_apart(inner, outer, parts, optionals, tests)
                tests += conditions
            case al.LeftJoin(left, right, conditions):
                if not mentioned(right) & mentioned(left) <= always_bound(left):
                    raise MisjudgedError("OPTIONAL on a variable that may be unbound")
                self._take_apart(left, outer, parts, optionals, tests)
                optionals.append(al.where(right, *conditions))
            case al.Minus(left, right):
                if not mentioned(right) & (mentioned(left) | outer) <= always_bound(left) & always_bound(right):
                    raise MisjudgedError("MINUS on a variable that may be unbound")
                self._take_apart(left, outer, parts, optionals, tests)
                tests.append(al.operation("!", al.Exists(right)))
            case _:
                parts.append(pattern)

    def _part(self, part: Pattern) -> Pattern:
        match part:
            case al.Triple() | al.Graph():
                variables = [each for each in al.within(part) if isinstance(each, ox.Variable)]
                if not variables or len(set(variables)) < len(variables):
                    raise MisjudgedError("a triple with no variable, or with one variable twice")
                return part
            case al.Union(branches) if branches:
                return al.union(map(self.group, branches))
            case al.Values(_, rows) if rows and len(set(rows)) == len(rows) and always_bound(part) == mentioned(part):
                return part
        raise MisjudgedError({al.Extend: "BIND", al.Values: "VALUES with UNDEF"}.get(type(part), type(part).__name__))

    def _with_tables_tied(self, parts: list[Pattern], outer: Variables, tests: list[Expression]) -> list[Pattern]:
        """The parts, where each table only restricts what a triple binds."""
        others = [part for part in parts if not isinstance(part, al.Values)]
        bound, tables = always_bound(al.join(others)), list[Pattern]()
        for table in (part for part in parts if isinstance(part, al.Values)):
            terms = [term for row in table.rows for term in row]
            if not table.variables or not mentioned(table) <= bound:
                raise MisjudgedError("VALUES by itself")
            if len(table.variables) == 1:
                tests.append(al.call(_AS_IT_IS, one_of(table.variables[0], terms)))  # type: ignore[arg-type]
            elif all(isinstance(term, ox.NamedNode) for term in terms):
                tables.append(table)
            else:
                raise MisjudgedError("VALUES with literals in several columns")
        return [*tables, *others]

    def _note_joined_values(self, members: Sequence[Pattern | Expression], nodes: Variables) -> None:
        valued = [[each for each in _triples(member) if _value(each) not in {None, *nodes}] for member in members]
        uses = Counter(value for triples in valued for value in set(map(_value, triples)))
        triples = [each for member in members for each in al.within(member) if isinstance(each, al.Triple)]
        places = Counter(node for triple in triples for node in triple.fields())
        if any(isinstance(triple.predicate, ox.Variable) and places[triple.predicate] > 1 for triple in triples):
            raise MisjudgedError("a join on a property")
        self.joined_values.update(each for triples in valued for each in triples if uses[_value(each)] > 1)


def _is_written(condition: Expression) -> bool:
    return isinstance(condition, al.Call) and condition.function == _AS_IT_IS


def _conjuncts(condition: Expression) -> Sequence[Expression]:
    if isinstance(condition, al.Operation) and condition.operator == "&&":
        return [each for operand in condition.operands for each in _conjuncts(operand)]
    return [condition]


def _listed(member: Pattern | Expression) -> set[ox.Variable]:
    """The variables that it looks up in a list. Two lists with no term in common can crash Virtuoso."""
    found = set[ox.Variable]()
    for part in al.within(member):
        match part:
            case al.Operation("IN" | "=", [ox.Variable() as variable, *_]):
                found.add(variable)
            case al.Values(variables):
                found.update(variables)
    return found


def _triples(member: Pattern | Expression) -> Iterator[Pattern]:
    """Its triples, each with its GRAPH."""
    found = [each for each in al.within(member) if isinstance(each, al.Triple | al.Graph)]
    return (each for at, each in enumerate(found) if not (at and isinstance(found[at - 1], al.Graph)))


def _value(triple: Pattern) -> ox.Variable | None:
    """The variable for a triple's value, if that may be a literal."""
    return next(iter(mentioned(triple) - nodes_of(triple)), None)


def _check_connected(parts: Sequence[Pattern], outer: Variables) -> None:
    for part in parts:
        others = in_scope(al.Join(tuple(each for each in parts if each is not part))) | outer
        if not mentioned(part) & others <= always_bound(part):
            raise MisjudgedError("a join on a variable that may be unbound")
    if not parts:
        raise MisjudgedError("a group with no triple")
    reached, rest = in_scope(parts[0]), list(parts[1:])
    while linked := [part for part in rest if in_scope(part) & reached]:
        reached = reached.union(*map(in_scope, linked))
        rest = [part for part in rest if part not in linked]
    if rest or (outer and not outer & reached):
        raise MisjudgedError("patterns that share no variable")


def _multiplied(pattern: Pattern) -> list[Pattern]:
    """The branches of a pattern whose unions are multiplied out. Virtuoso loses rows with a union in EXISTS."""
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


def _branches(pattern: Pattern) -> int:
    if isinstance(pattern, al.Filter | al.Minus):
        return _branches(pattern.fields()[0])
    if isinstance(pattern, al.Union):
        return sum(map(_branches, pattern.parts))
    return math.prod(map(_branches, pattern.parts)) if isinstance(pattern, al.Join) else 1
