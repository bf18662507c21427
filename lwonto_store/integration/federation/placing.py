"""The pass that divides a query into shares. A share is a `Service` that names a source, around what it is asked.

Each share needs no value from outside. Connected patterns that only one source can answer make one share.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Set

import pyoxigraph as ox

from lwonto_store.integration.federation.steps import is_repeated, triples_in, with_blocks, with_triples
from lwonto_store.integration.federation.translating import Translator
from lwonto_store.integration.federation.views import View
from lwonto_store.logic.constraints import Role
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import NEVER, Pattern, Query, Triple
from lwonto_store.queries.scope import always_bound, in_order, in_scope, mentioned, needs_a_triple
from lwonto_store.reasoning.answering.sets import all_of, any_of

_SOURCE = "urn:lwonto:source:"
Variables = Set[ox.Variable]


def name_of(view: View) -> ox.NamedNode | ox.Variable:
    """The name of a source in a share."""
    return ox.NamedNode(_SOURCE + view.name.encode().hex())


def block_of(share: al.Service) -> al.Distinct:
    """What the source of a share is asked."""
    assert isinstance(share.pattern, al.Distinct)
    return share.pattern


def at_one_source(query: Query, views: Iterable[View]) -> tuple[View, Query] | None:
    """The one source that has all the shares of a placed query, with the whole query in its terms. Else None."""
    names = set[object]()

    def opened(pattern: Pattern) -> Pattern:
        if isinstance(pattern, al.Service):
            names.add(pattern.name)
            return block_of(pattern).pattern
        if isinstance(pattern, Triple):
            names.add(None)
        return al.with_patterns(pattern, opened)

    whole = query.replace(select=opened(query.select))
    return next(((view, whole) for view in views if names == {name_of(view)} and not view.source.iris), None)


class Placer:
    """Places the patterns of one query. A repeated path that no one source is sent stays as it is.

    A source joins nothing if two of its names may be one individual: with `links_only`, or by its `iris`.
    """

    def __init__(self, translator: Translator, *, links_only: bool = False, sends_any_path: bool = False) -> None:
        self._translator, self._links_only, self._sends_any_path = translator, links_only, sends_any_path

    def query(self, query: Query) -> Query:
        """A prepared query, with each block in shares."""
        return with_blocks(
            query, lambda block: block.replace(pattern=self.pattern(block.pattern, set(block.variables)))
        )

    def pattern(self, pattern: Pattern, needed: Variables) -> Pattern:
        """A prepared pattern in shares, which give the variables that are needed."""
        return self._placed(with_triples(pattern, self._possible), needed)

    def _possible(self, triple: Triple) -> Pattern:
        return triple if self._translator.views_of(triple) else NEVER

    def _placed(self, pattern: Pattern, needed: Variables) -> Pattern:
        needed = needed & mentioned(pattern)
        if not any(triples_in(pattern)):
            return pattern
        if not isinstance(pattern, al.Join) and (views := self._answering_alone(pattern, needed)):
            return al.union(self.share(view, pattern, needed) for view in views)
        match pattern:
            case Triple(ox.Variable() as node, _, value) if node == value and not is_repeated(pattern):
                loop = pattern.replace(value=(other := self._translator.fresh("value")))
                self._translator.prepare(al.Distinct(loop, (node, other)))
                return al.where(self.pattern(loop, needed | {node, other}), al.call("SAMETERM", node, other))
            case al.Join(parts):
                return self._join(list(parts), needed)
            case al.Union(parts):
                by_source: dict[View, list[Pattern]] = {}
                others = []
                for part in parts:
                    for view in (views := self._answering_alone(part, needed)):
                        by_source.setdefault(view, []).append(part)
                    if not views:
                        others.append(self._placed(part, needed))
                return any_of([*(self.share(view, any_of(own), needed) for view, own in by_source.items()), *others])
            case al.Filter(inner) | al.Extend(inner) | al.Distinct(inner):
                read = needed | (mentioned(pattern.fields()[1:]) & in_scope(inner))
                return al.with_patterns(pattern, lambda each: self._placed(each, read))
        return pattern

    def _answering_alone(self, pattern: Pattern, needed: Variables) -> list[View]:
        """The sources that can each be sent the whole pattern. There are none if a solution may span two sources."""
        if not needs_a_triple(pattern) or not needed <= always_bound(pattern):
            return []
        leaves = list(triples_in(pattern))
        views = list(dict.fromkeys(view for leaf in leaves for view in self._translator.views_of(leaf)))
        if not all(map(self._can_join, views)):
            return views if all(map(_is_link, al.branches_of(pattern))) else []
        if len(views) > 1:
            return views if _has_no_join(pattern) else []
        return views if all(self.can_follow(views[0], leaf) for leaf in leaves if is_repeated(leaf)) else []

    def _can_join(self, view: View) -> bool:
        return not self._links_only and not view.source.iris

    def can_follow(self, view: View, leaf: Triple) -> bool:
        """Whether a source is sent a repeated path. An endpoint gets only one property from a constant."""
        own = self._translator.path(view, leaf)
        if own is None or self._sends_any_path or not view.source.endpoint:
            return own is not None
        steps = [step for step in al.within(own) if isinstance(step, Role)]
        return len(steps) == 1 and len(mentioned(leaf)) < 2 and leaf.subject != leaf.value

    def _join(self, parts: list[Pattern], needed: Variables) -> Pattern:
        def shared(among: list[Pattern]) -> list[Variables]:
            uses = Counter(each for part in among for each in mentioned(part))
            return [{each for each in mentioned(part) if uses[each] > 1 or each in needed} for part in among]

        groups: list[tuple[View, Pattern]] = []
        others = []
        for part, variables in zip(parts, shared(parts), strict=True):
            views = self._answering_alone(part, variables)
            if len(views) != 1 or not self._can_join(views[0]):
                others.append(part)
                continue
            met = [each for each in groups if each[0] is views[0] and mentioned(each[1]) & variables]
            groups = [
                *(each for each in groups if each not in met),
                (views[0], all_of([*(each for _, each in met), part])),
            ]
        wanted = shared([*(group for _, group in groups), *others])
        shares = [self.share(view, group, wanted[at]) for at, (view, group) in enumerate(groups)]
        return all_of([*shares, *(self._placed(*each) for each in zip(others, wanted[len(groups) :], strict=True))])

    def share(self, view: View, pattern: Pattern, needed: Variables) -> Pattern:
        """The pattern as one source answers it."""

        def own(leaf: Triple) -> Pattern:
            if is_repeated(leaf):
                return self._translator.path(view, leaf) or NEVER
            return self._translator.patterns(leaf).get(view, NEVER)

        inner = with_triples(pattern, own)
        return NEVER if inner == NEVER else al.Service(name_of(view), al.Distinct(inner, tuple(in_order(needed))))


def _is_link(pattern: Pattern) -> bool:
    """Whether it reads one triple, and compares no individual of it."""
    if isinstance(pattern, al.Filter) and isinstance(pattern.pattern, Triple):
        return mentioned(pattern.conditions) == {pattern.pattern.predicate} and _is_link(pattern.pattern)
    if not isinstance(pattern, Triple) or is_repeated(pattern):
        return False
    return pattern.subject != pattern.value or not isinstance(pattern.subject, ox.Variable)


def _has_no_join(pattern: Pattern) -> bool:
    """Whether each solution rests on one triple at most, so that each source can find its own alone."""
    if isinstance(pattern, al.Join | al.Union):
        reading = [part for part in pattern.parts if any(triples_in(part))]
        return (isinstance(pattern, al.Union) or len(reading) < 2) and all(map(_has_no_join, reading))
    if isinstance(pattern, al.Filter):
        return not any(triples_in(pattern.conditions)) and _has_no_join(pattern.pattern)
    return isinstance(pattern, Triple) and not is_repeated(pattern)
