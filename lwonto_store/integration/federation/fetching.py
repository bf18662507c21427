"""Fetches the shares of a query: the most selective first, and the others restricted to what was found.

It only decides which rows to fetch. Oxigraph then evaluates the whole query on them, so fetching too much is never
wrong. A row may be left out only if no answer depends on it, whether by its being there or by its being absent.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, assert_never

import pyoxigraph as ox

from lwonto_store.integration.federation.asking import Asker, Reply, together
from lwonto_store.integration.federation.context import Context, Relation, projected
from lwonto_store.integration.federation.placing import Placer, block_of, name_of
from lwonto_store.integration.federation.restricting import BATCH, MAX_VALUES, requests, restriction
from lwonto_store.integration.federation.same_as import Links
from lwonto_store.integration.federation.steps import triples_in
from lwonto_store.integration.federation.tables import Tables
from lwonto_store.integration.federation.translating import Translator
from lwonto_store.integration.federation.walking import Walk
from lwonto_store.logic.walks import reachable
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import Pattern
from lwonto_store.queries.scope import always_bound, in_scope, is_grouped
from lwonto_store.reasoning.answering.sets import IS_A

_TRIALS = (200, 2_000, MAX_VALUES)
"""Where nothing tells which share is small, each is asked for so many rows, until one has fewer."""
_GROWTH = 30
"""By how much a sample grows that did not fill its LIMIT."""


class Found(NamedTuple):
    """A pattern that reads tables in place of shares, and what is now known of its solutions."""

    pattern: Pattern
    relations: Sequence[Relation] = ()
    is_cut: bool = False
    """True if it has only some of its solutions, because of a cap."""


class Fetcher:
    """Fetches for one query. Without `samples`, a LIMIT does not end the fetching early.

    With `most`, a LIMIT that is not filled by so many rows of each share is given up, and the result `is_cut`.
    """

    def __init__(
        self,
        translator: Translator,
        placer: Placer,
        asker: Asker,
        links: Links | None,
        *,
        samples: bool,
        most: int | None,
    ) -> None:
        self._translator, self._placer, self._asker, self._links, self._samples = (
            translator,
            placer,
            asker,
            links,
            samples,
        )
        self._views = {name_of(view): view for view in translator.views}
        self.tables = Tables(links.name if links else None)
        self._most, self.has_sampled = most, False

    def fetch(self, pattern: Pattern, context: Context, cap: int | None = None) -> Found:
        """Fetches all that the solutions in this context need. With a cap, some solutions will do."""
        match pattern:
            case al.Service():
                return self._shares([pattern], context, cap)
            case al.Triple():
                walk = Walk(self._translator, self._placer, self.tables, partial(self._replies, cap=cap))
                return Found(*walk.along(pattern, context))
            case al.Values(variables, rows):
                return Found(pattern, projected([Relation(variables, rows)], always_bound(pattern)))
            case al.Union():
                return self._union(pattern, context, cap)
            case al.Join(parts):
                found = together(lambda group: self._join(group, context, cap), _connected(parts))
                return _gathered([each for group in found for each in group])
            case al.Filter(inner, conditions):
                found_inside = self.fetch(inner, context.where(conditions, always_bound(inner)), cap)
                return self._around(pattern, inner, found_inside, context)
            case al.Extend(inner):
                return self._around(pattern, inner, self.fetch(inner, context, cap), context)
            case al.LeftJoin(left) | al.Minus(left) | al.Lateral(left):
                return self._with_right(pattern, self.fetch(left, context, cap), context)
            case al.Distinct(inner, variables):
                found_inside = self.fetch(inner, context.only(set(variables)), cap)
                return Found(
                    pattern.replace(pattern=found_inside.pattern),
                    projected(found_inside.relations, set(variables)),
                    found_inside.is_cut,
                )
            case al.Select():
                return self.select(pattern, context, cap)
            case al.Graph():
                raise AssertionError("a query over sources has no GRAPH")
        assert_never(pattern)

    def _shares(self, shares: Sequence[al.Service], context: Context, cap: int | None) -> Found:
        """Shares with the same variables, as one table."""
        variables = block_of(shares[0]).variables
        replies = self._replies(shares, context, cap)
        rows = [row for reply in replies for row in self.tables.rows(reply)]
        return Found(
            self.tables.pattern(variables, replies), [Relation(variables, rows)], any(each.is_cut for each in replies)
        )

    def _replies(self, shares: Sequence[al.Service], context: Context, cap: int | None) -> list[Reply]:
        asked = []
        for share in () if context.is_empty else shares:
            view = self._views[share.name]
            names = partial(self._translator.names, view) if self._links or view.source.iris else None
            asked += [(view, each) for each in requests(block_of(share), context, names)]
        replies = together(lambda each: self._asker.rows(each[0], each[1], cap), asked)
        if self._links:
            self._links.resolve(term for reply in replies for row in reply.rows for term in row)
        return replies

    def _union(self, union: al.Union, context: Context, cap: int | None) -> Found:
        tables: dict[Any, list[al.Service]] = {}
        for share in (each for each in union.parts if isinstance(each, al.Service)):
            tables.setdefault(block_of(share).variables, []).append(share)
        jobs = [partial(self._shares, shares) for shares in tables.values()]
        jobs += (partial(self.fetch, part) for part in union.parts if not isinstance(part, al.Service))
        found = together(lambda job: job(context, cap), jobs)
        if len(found) == 1:
            return found[0]
        known = [Context().joined(each.relations) for each in found]
        relations = [] if known else [Relation((), ())]
        for variable in always_bound(union):
            values = [() if each.is_empty else each.values(variable) for each in known]
            if None not in values:
                relations.append(Relation((variable,), {(term,) for each in values for term in each or ()}))
        return Found(al.union(each.pattern for each in found), relations, any(each.is_cut for each in found))

    def _join(self, parts: list[Pattern], context: Context, cap: int | None) -> list[Found]:
        done: list[Found] = []
        while parts:
            context = context.joined(done[-1].relations) if done else context
            parts.sort(key=partial(_rank, context=context))
            part, found = self._most_selective(parts, context, cap)
            parts.remove(part)
            done.append(found)
        return done

    def _most_selective(self, parts: list[Pattern], context: Context, cap: int | None) -> tuple[Pattern, Found]:
        if len(parts) > 1 and _rank(parts[0], context)[0] > BATCH:
            for trial in (cap,) if cap else _TRIALS:
                for part in parts:
                    if not (found := self.fetch(part, context, trial)).is_cut:
                        return part, found
        return parts[0], self.fetch(parts[0], context, cap)

    def _beside(self, pattern: Pattern, found: Found, context: Context) -> Context:
        """The context for what is tested against each solution of a pattern. It is never capped."""
        return context.joined(found.relations).only(always_bound(pattern))

    def _around(self, form: Any, inner: Pattern, found: Found, context: Context) -> Found:
        """A form around a pattern that was fetched, with the patterns of its EXISTS fetched too."""
        return found._replace(pattern=self._with_tests(form, inner, found, context).replace(pattern=found.pattern))

    def _with_tests(self, form: Any, tested: Pattern, found: Found, context: Context) -> Any:
        """The form with the pattern of each EXISTS fetched, for the solutions that were found of what it tests."""
        if not any(isinstance(each, al.Exists) for each in al.within(form.replace(pattern=al.ALWAYS))):
            return form
        beside = self._beside(tested, found, context)._replace(is_correlated=True)
        return al.with_patterns(form, lambda same: same, lambda test: self.fetch(test, beside).pattern)

    def _with_right(self, form: al.LeftJoin | al.Minus | al.Lateral, left: Found, context: Context) -> Found:
        beside = self._beside(form.left, left, context)
        if isinstance(form, al.Lateral):
            beside = beside._replace(is_correlated=True)
        if not isinstance(form, al.LeftJoin):
            return left._replace(pattern=type(form)(left.pattern, self.fetch(form.right, beside).pattern))
        right = self.fetch(form.right, beside.where(form.conditions, always_bound(form.right)))
        tested = self._with_tests(
            al.Filter(al.ALWAYS, form.conditions), al.Join((form.left, form.right)), right, beside
        )
        return left._replace(pattern=al.LeftJoin(left.pattern, right.pattern, tested.conditions))

    def select(self, select: al.Select, context: Context, cap: int | None = None) -> Found:
        """A query or a sub-query. If any rows will do for its LIMIT, more are fetched only until it has them."""
        shown = in_scope(select) & in_scope(select.pattern) & set(select.columns or in_scope(select))
        is_sliced, is_plain = select.limit is not None or bool(select.offset), not is_grouped(select)
        inner = context.only(set() if is_sliced else shown)
        if select.values is not None and is_plain:
            inner = inner.joined(self.fetch(select.values, inner).relations)

        def attempt(cap: int | None) -> Found:
            found = self.fetch(select.pattern, inner, cap)
            if is_plain:
                found = self._around(select, select.pattern, found, inner)
            else:
                # With no GROUP BY, an aggregate has its one row even if the pattern has no solution.
                found = self._around(select, al.ALWAYS, found if select.group_by else Found(found.pattern), Context())
            return found._replace(relations=projected(found.relations, shown))

        if select.order_by or not is_plain:
            return attempt(None)
        if select.limit is None or context.is_correlated or not self._samples:
            return attempt(None if is_sliced else cap)
        trial = max(select.offset + select.limit, 1)
        while (found := attempt(trial)).is_cut and self._count(found.pattern) < select.limit:
            if (trial := trial * _GROWTH) > (self._most or MAX_VALUES):
                return found if self._most else attempt(None)
        self.has_sampled |= found.is_cut
        return found._replace(is_cut=False)

    def _count(self, pattern: Pattern) -> int:
        counting = al.Select(pattern, (al.Binding(al.call("COUNT"), ox.Variable("lwonto_count")),))
        return int(next(self.tables.run(al.Query("SELECT", counting)))[0].value)


def fetched(query: al.Query, new_fetcher: Callable[..., Fetcher], *, samples: bool) -> tuple[Tables, al.Query, bool]:
    """The tables for a placed query, the query that reads them, and whether the fetching was given up."""
    fetcher, select = new_fetcher(samples=samples), query.select
    found = fetcher.select(
        select.replace(limit=1) if query.form == "ASK" and select.limit is None else select, Context()
    )
    if fetcher.has_sampled and fetcher.tables.unjoined(found.pattern):
        # Its blank nodes need a second request, which might give another sample.
        return fetched(query, new_fetcher, samples=False)
    return fetcher.tables, query.replace(select=found.pattern), found.is_cut


def _gathered(done: list[Found]) -> Found:
    relations = [relation for found in done for relation in found.relations]
    return Found(al.join(found.pattern for found in done), relations, any(found.is_cut for found in done))


def _connected(parts: Sequence[Pattern]) -> list[list[Pattern]]:
    """The parts of a join in groups that share no variable, and so can be fetched at the same time."""
    variables, groups, seen = list(map(in_scope, parts)), [], set[int]()
    for start in range(len(parts)):
        if start not in seen:
            group = reachable(lambda at: (other for other, own in enumerate(variables) if own & variables[at]), [start])
            seen |= group
            groups.append([parts[at] for at in sorted(group)])
    return groups


def _rank(part: Pattern, context: Context) -> tuple[int, int]:
    """How many values restrict a part, and then a guess from its form. The least is fetched first."""
    triples = list(triples_in(part))
    if not triples:
        return 0, 0
    restricted = restriction(always_bound(part), context)
    links = [each for each in triples if each.predicate != IS_A]
    if any(not isinstance(each.subject, ox.Variable) for each in triples) or any(
        not isinstance(each.value, ox.Variable) for each in links
    ):
        guess = 0
    else:
        guess = 1 if context.only(always_bound(part)).conditions else 2 if len(links) < len(triples) else 3
    return len(restricted[0][1]) if restricted else MAX_VALUES + 1, guess
