"""The first two passes of the dialect. They leave plain triples, and no sub-query.

Virtuoso loses and repeats rows along a repeated path, matches a literal in a triple by its value, and drops rows of a
DISTINCT sub-query that is joined with anything.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import pyoxigraph as ox

from lwonto_store.integration.data.virtuoso.conditions import MisjudgedError
from lwonto_store.logic.constraints import Role
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths
from lwonto_store.queries.algebra import Pattern
from lwonto_store.queries.scope import Fresh, in_order, in_scope, mentioned


def with_plain_triples(pattern: Pattern, fresh: Fresh, closure: Callable[[Pattern], Pattern]) -> Pattern:
    """The pattern with no path, blank node or literal in a triple, and with GRAPH only around single triples.

    `closure` gives the solutions of a repeated path as a table.
    """
    variables: dict[al.Node, ox.Variable] = {}

    def without_blank(node: al.Node) -> al.Node:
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
        triple = al.Triple(without_blank(pattern.subject), pattern.predicate, without_blank(pattern.value))
        if (expanded := _expanded(triple, fresh)) is not None:
            return plain(expanded, graph)
        in_graph = al.Graph(graph, triple) if graph else triple
        return closure(in_graph) if isinstance(triple.predicate, paths.Repeat) else in_graph

    return plain(pattern, None)


def _expanded(triple: al.Triple, fresh: Fresh) -> Pattern | None:
    """The same as simpler patterns, if there are any."""
    subject, path, value = triple.subject, triple.predicate, triple.value
    match path:
        case Role(iri, True):
            return al.Triple(value, Role(iri), subject)
        case paths.Chain(parts):
            ends = [subject, *(fresh("between") for _ in parts[1:]), value]
            return al.join(map(al.Triple, ends, parts, ends[1:]))
        case paths.Choice(parts):
            branches = al.union(_alternatives(subject, parts, value, fresh))
            return al.Distinct(branches, tuple(in_order(mentioned([subject, value]))))
        case paths.AnyBut(properties, inverted):
            start, end = (value, subject) if inverted else (subject, value)
            link = fresh("link")
            return al.where(al.Triple(start, link, end), al.operation("NOT IN", link, *map(al.named, properties)))
        case paths.Repeat():
            return None
    if isinstance(subject, ox.Literal):
        raise MisjudgedError("a literal as a subject")
    if isinstance(value, ox.Literal):
        literal = fresh("literal")
        return al.where(al.Triple(subject, path, literal), al.call("SAMETERM", literal, value))
    return None


def _alternatives(subject: al.Node, parts: Sequence[paths.Path], value: al.Node, fresh: Fresh) -> Iterator[Pattern]:
    """The branches of `p|q`. The properties that point the same way share one."""
    for start, end, is_inverted in ((subject, value, False), (value, subject, True)):
        iris = [part.property for part in parts if isinstance(part, Role) and part.inverted == is_inverted]
        if len(iris) > 1:
            link = fresh("link")
            yield al.where(al.Triple(start, link, end), al.operation("IN", link, *map(al.named, iris)))
        elif iris:
            yield al.Triple(start, Role(iris[0]), end)
    yield from (al.Triple(subject, part, value) for part in parts if not isinstance(part, Role))


def without_sub_queries(pattern: Pattern, fresh: Fresh) -> tuple[Pattern, set[ox.Variable] | None]:
    """The pattern with its plain sub-queries merged into it.

    If some were DISTINCT, this also gives the variables whose distinct rows are the solutions, unless `may_repeat`.
    """
    hidden: set[ox.Variable] = set()

    def merged(pattern: Pattern) -> Pattern:
        if not isinstance(pattern, al.Select | al.Distinct):
            return al.with_patterns(pattern, merged)
        if isinstance(pattern, al.Select):
            is_plain = pattern == al.Select(pattern.pattern, pattern.columns, pattern.duplicates)
            if not is_plain or any(isinstance(each, al.Binding) for each in pattern.columns or ()):
                raise MisjudgedError("a sub-query with an expression, an order or a limit")
        inner = merged(pattern.pattern)
        names: dict[al.Node, ox.Variable] = {v: fresh("inner") for v in in_order(mentioned(inner) - in_scope(pattern))}
        is_distinct = isinstance(pattern, al.Distinct) or pattern.duplicates == "DISTINCT"
        hidden.update([new for old, new in names.items() if is_distinct or old in hidden])
        return al.with_terms(inner, lambda node: names.get(node, node))

    whole = merged(pattern)
    return whole, in_scope(whole) - hidden if any(map(_is_distinct, _counted_parts(pattern))) else None


def may_repeat(pattern: Pattern) -> bool:
    """Whether two solutions may be equal, even in the variables that a sub-query without DISTINCT hides."""
    return any(isinstance(part, al.Union) for part in _counted_parts(pattern))


def _is_distinct(pattern: Pattern) -> bool:
    return isinstance(pattern, al.Distinct) or (isinstance(pattern, al.Select) and pattern.duplicates == "DISTINCT")


def _counted_parts(pattern: Pattern) -> Iterator[Pattern]:
    """The pattern, and those inside it whose number of solutions decides its own."""
    yield pattern
    match pattern:
        case al.Join(parts) | al.Union(parts):
            inside = parts
        case al.LeftJoin(left, right):
            inside = (left, right)
        case al.Filter(inner) | al.Minus(inner) | al.Select(inner) if not _is_distinct(pattern):
            inside = (inner,)
        case _:
            inside = ()
    for part in inside:
        yield from _counted_parts(part)
