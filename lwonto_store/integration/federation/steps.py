"""The passes that prepare a query for several sources: its paths are cut into links, and its blocks made narrower."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, assert_never

import pyoxigraph as ox

from lwonto_store.logic.constraints import Role
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths
from lwonto_store.queries.algebra import Node, Pattern, Query, Triple
from lwonto_store.queries.scope import Fresh, is_grouped, mentioned
from lwonto_store.reasoning.answering.sets import all_of, any_of, none_of, table

STAY = paths.Repeat(Role("urn:lwonto:no-link"), "?")
"""The path of no step, which leads from each node of the data to itself."""


def triples_in(form: Any) -> Iterator[Triple]:
    """The triple patterns at any depth."""
    return (each for each in al.within(form) if isinstance(each, Triple))


def with_triples(pattern: Pattern, change: Callable[[Triple], Pattern]) -> Pattern:
    """A pattern of which only the set of solutions counts, with each triple replaced. What cannot match is left out."""
    match pattern:
        case Triple():
            return change(pattern)
        case al.Join(parts) | al.Union(parts):
            return (all_of if isinstance(pattern, al.Join) else any_of)(with_triples(part, change) for part in parts)
    new = al.with_patterns(pattern, lambda inner: with_triples(inner, change))
    return al.NEVER if isinstance(new, al.Filter | al.Extend | al.Distinct) and new.pattern == al.NEVER else new


def with_blocks(query: Query, change: Callable[[al.Distinct], Pattern]) -> Query:
    """The query with each outermost `Distinct` replaced."""

    def changed(pattern: Pattern) -> Pattern:
        return change(pattern) if isinstance(pattern, al.Distinct) else al.with_patterns(pattern, changed)

    return query.replace(select=changed(query.select))


def is_repeated(triple: Triple) -> bool:
    """Whether it is a path of any number of steps."""
    return isinstance(triple.predicate, paths.Repeat) and triple.predicate != STAY


def in_steps(query: Query, fresh: Fresh) -> Query:
    """The query with its paths taken apart, since each step may be in another source. Only `+` and `STAY` remain."""

    def cut(triple: Triple) -> Pattern:
        return links_of(triple.subject, triple.predicate, triple.value, fresh)

    return with_blocks(query, lambda block: block.replace(pattern=with_triples(block.pattern, cut)))


def links_of(
    subject: Node, path: paths.Path | ox.Variable, value: Node, fresh: Callable[[str], ox.Variable]
) -> Pattern:
    """A path as a pattern whose triples are forward links, repeats of at least one step, or `STAY`."""
    match path:
        case Role(_, True) | paths.AnyBut(_, True):
            return links_of(value, paths.inverse(path), subject, fresh)
        case Role() | ox.Variable():
            return Triple(subject, path, value)
        case paths.AnyBut(properties):
            predicate = fresh("property")
            return none_of(Triple(subject, predicate, value), predicate, properties)
        case paths.Choice(parts):
            return any_of(links_of(subject, part, value, fresh) for part in parts)
        case paths.Chain(parts):
            nodes = [subject, *(fresh("step") for _ in parts[1:]), value]
            return all_of([links_of(nodes[at], part, nodes[at + 1], fresh) for at, part in enumerate(parts)])
        case paths.Repeat() if not paths.may_stay(path):
            return Triple(subject, path, value)
        case paths.Repeat():
            fixed = [end for end in (subject, value) if isinstance(end, al.Constant)]
            stays = table([subject, value], [fixed[:1] * 2]) if fixed else Triple(subject, STAY, value)
            return any_of([links_of(subject, paths.moving(path), value, fresh), stays])
    assert_never(path)


def narrowed(query: Query) -> Query:
    """The query in which a block drops the variables that nothing else uses, wherever duplicates do not count."""
    uses = Counter(mentioned(query.template))

    def counted(block: al.Distinct) -> Pattern:
        uses.update(block.variables)
        return al.ALWAYS

    uses.update(mentioned(with_blocks(query, counted)))

    def change(pattern: Pattern, is_set: bool) -> Pattern:
        match pattern:
            case al.Distinct(inner, variables):
                return al.Distinct(inner, tuple(each for each in variables if uses[each] > 1)) if is_set else pattern
            case al.Minus(left, right):
                return al.Minus(change(left, is_set), change(right, True))
            case al.Select():
                is_asked = pattern is query.select and query.form == "ASK" and not pattern.offset
                is_distinct = pattern.duplicates == "DISTINCT" and pattern.columns is not None
                is_set = (is_asked or is_distinct) and not is_grouped(pattern)
        return al.with_patterns(pattern, lambda each: change(each, is_set), lambda each: change(each, True))

    return query.replace(select=change(query.select, False))
