"""A placed query as plain SPARQL, with a SERVICE for each endpoint and a GRAPH for each other source."""

from __future__ import annotations

from collections.abc import Sequence

import pyoxigraph as ox

from lwonto_store.integration.federation.placing import Placer, block_of, name_of
from lwonto_store.integration.federation.steps import links_of
from lwonto_store.integration.federation.translating import Translator
from lwonto_store.integration.federation.views import View
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths
from lwonto_store.queries.algebra import Pattern, Query, Triple
from lwonto_store.queries.arranging import arranged
from lwonto_store.queries.printer import Printer
from lwonto_store.queries.scope import mentioned


class Services:
    """Writes the shares of one query. It notes the sources that are `asked`, and in `gaps` what SERVICE cannot do."""

    def __init__(self, translator: Translator, placer: Placer) -> None:
        self._translator, self._placer = translator, placer
        self._views = {name_of(view): view for view in translator.views}
        self.asked: dict[View, None] = {}
        self.gaps: list[str] = []

    def query(self, query: Query) -> Query:
        """The query, ready to be printed."""
        return arranged(query.replace(select=self._pattern(query.select)))

    def _pattern(self, pattern: Pattern) -> Pattern:
        if isinstance(pattern, Triple):
            return self._crossing(pattern)
        if not isinstance(pattern, al.Service):
            return al.with_patterns(pattern, self._pattern)
        view, block = self._views[pattern.name], block_of(pattern)
        self.asked[view] = None
        source, inner = view.source, arranged(Query("ASK", al.Select(block))).select.pattern
        if not block.variables:
            inner = al.Select(inner, (al.Binding(ox.Literal(1), self._translator.fresh("found")),), limit=1)
        inner = inner if source.graph is None else al.Graph(al.named(source.graph), inner)
        inner = al.Service(al.named(source.endpoint), inner) if source.endpoint else inner
        return self._renamed(inner, view, block.variables) if source.iris and block.variables else inner

    def _renamed(self, share: Pattern, view: View, variables: Sequence[ox.Variable]) -> Pattern:
        """The rows of a share, with our names for the source's individuals."""
        own = {each: self._translator.fresh(each.value) for each in variables}
        theirs = al.Select(share, tuple(al.Binding(each, own[each]) for each in variables))
        ours = tuple(al.Binding(view.ours_in_sparql(own[each]), each) for each in variables)
        return al.Select(theirs, ours, "DISTINCT")

    def _crossing(self, leaf: Triple) -> Pattern:
        """A repeated path that no one source can follow. SERVICE cannot repeat, so two segments at most are joined."""
        subject, path, value = leaf.fields()
        names = " and ".join(view.name for view in self._translator.views_of(leaf))
        self.gaps.append(f"SERVICE cannot follow the path {Printer().path(path)} through all the links of {names}")
        middle = self._translator.fresh("step")
        halves = [self._segment(Triple(subject, path, middle)), self._segment(Triple(middle, path, value))]
        return al.union([self._segment(leaf), al.join(halves)])

    def _segment(self, leaf: Triple) -> Pattern:
        """A repeated path as far as one source can follow it, or else a single repetition."""
        subject, path, value = leaf.fields()
        assert isinstance(path, paths.Repeat)
        views = [each for each in self._translator.views_of(leaf) if self._placer.can_follow(each, leaf)]
        once = links_of(subject, path.path, value, self._translator.fresh)
        self._translator.prepare(al.Distinct(once, tuple(mentioned(leaf))))
        shares = (self._placer.share(view, leaf, mentioned(leaf)) for view in views)
        return self._pattern(al.union([*shares, self._placer.pattern(once, mentioned(leaf))]))
