"""Plans a federated query: selects the sources for each part of a pattern, and writes the part as a SERVICE.

The engine that runs the query joins the parts. Each is a whole sub-query that needs no value from outside, so it is
sent once and not once for each row.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import pyoxigraph as ox

from lwonto_store.integration.answering.answering import Answering
from lwonto_store.integration.answering.patterns import (
    NEVER,
    AllOf,
    AnyOf,
    Compound,
    Linked,
    Pattern,
    all_of,
    any_of,
    named,
    variables_of,
)
from lwonto_store.integration.answering.writer import Lines, Variables, Writer, enclosed
from lwonto_store.integration.federation import pattern_analysis as analysis
from lwonto_store.integration.federation.pattern_analysis import Leaf, bound_by
from lwonto_store.integration.federation.translation import SourceWriter, can_have, own_path
from lwonto_store.integration.federation.views import View
from lwonto_store.integration.formulas.patterns import union


class ServiceWriter(Writer):
    """Writes the patterns of one query over several sources. It notes in `gaps` why answers may be missing."""

    def __init__(
        self,
        prefixes: Mapping[str, str],
        fresh: Callable[[str], ox.Variable],
        views: Sequence[View],
        own_ontologies: Mapping[str, Answering],
    ) -> None:
        super().__init__(prefixes, fresh)
        self._views, self._own_ontologies = views, own_ontologies
        self._plain = Writer(prefixes, fresh)
        self._plain.used = self.used
        self._sources_by_leaf: dict[Leaf, list[View]] = {}
        self.asked: dict[str, View] = {}
        self.gaps: list[str] = []

    def sent(self, view: View, variables: Sequence[ox.Variable], query: Lines) -> Lines:
        """The pattern that has the rows of a SELECT at a source."""
        endpoint, graph = view.source.endpoint, view.source.graph
        if graph:
            query = enclosed(f"GRAPH {self.term(named(graph))} {{", query)
        return enclosed(f"SERVICE {named(endpoint)} {{", query) if endpoint else query

    def can_follow(self, view: View, leaf: Linked) -> bool:
        """Whether a repeated path can be sent to a source."""
        return own_path(view, leaf.path) is not None

    def crossing(self, leaf: Linked) -> Lines:
        """A repeated path that no one source can follow. SERVICE cannot repeat, so two segments at most are joined."""
        names = " and ".join(view.name for view in self._sources_with(leaf))
        self.gaps.append(f"SERVICE cannot follow the path {self.path(leaf.path)} through all the links of {names}")
        middle = self.fresh("step")
        halves = Linked(leaf.subject, leaf.path, middle), Linked(middle, leaf.path, leaf.value)
        return union([self._segment(leaf), [line for half in halves for line in self._segment(half)]])

    def _segment(self, leaf: Linked) -> Lines:
        """A repeated path as far as one source can follow it, or else a single repetition."""
        assert isinstance(leaf.path, Compound)
        sources, wanted, turn = self._sources_with(leaf), variables_of(leaf), leaf.path.parts[0]
        branches = [self._sub_query(view, leaf, wanted) for view in sources if self.can_follow(view, leaf)]
        if len(branches) < len(sources) or isinstance(turn, Compound):
            branches.append(self.group(Linked(leaf.subject, turn, leaf.value), wanted))
        return _either(branches)

    def leaf(self, pattern: Leaf, bound: Variables) -> Lines:
        return self.group(pattern, variables_of(pattern))

    def group(self, pattern: Pattern, wanted: Variables, bound: Variables = frozenset()) -> Lines:
        pattern = analysis.with_leaves(pattern, lambda leaf: analysis.in_steps(leaf, self.fresh))
        pattern = analysis.with_leaves(pattern, lambda leaf: leaf if self._sources_with(leaf) else NEVER)
        needed = variables_of(pattern) & {*wanted, *bound}
        if not any(analysis.leaves_of(pattern)):
            return self._plain.group(pattern, wanted, bound)
        if views := self._answering_alone(pattern, needed):
            return _either([self._sub_query(view, pattern, needed) for view in views])
        if isinstance(pattern, Linked):
            return self.crossing(pattern)
        if isinstance(pattern, AllOf):
            return self._join(pattern, needed, bound)
        assert isinstance(pattern, AnyOf)
        if needed <= bound and not needed <= bound_by(pattern):
            return super().group(pattern, wanted, bound)  # A branch only tests a value that comes from outside.
        return self._union(pattern, needed)

    def _sources_with(self, leaf: Leaf) -> list[View]:
        if leaf not in self._sources_by_leaf:
            self._sources_by_leaf[leaf] = [view for view in self._views if can_have(view, leaf)]
        return self._sources_by_leaf[leaf]

    def _answering_alone(self, pattern: Pattern, needed: Variables) -> list[View]:
        """The sources that can each be sent the whole pattern. There are none if a solution may span two sources."""
        if not analysis.needs_data(pattern) or not needed <= bound_by(pattern):
            return []
        leaves = list(analysis.leaves_of(pattern))
        views = list(dict.fromkeys(view for leaf in leaves for view in self._sources_with(leaf)))
        if len(views) > 1:
            return views if analysis.has_no_join(pattern) else []
        paths = [leaf for leaf in leaves if isinstance(leaf, Linked) and analysis.is_repeated(leaf)]
        return views if all(self.can_follow(views[0], leaf) for leaf in paths) else []

    def _union(self, pattern: AnyOf, needed: Variables) -> Lines:
        """Each source gets its branches in one request."""
        sub_queries: dict[View, list[Pattern]] = {}
        others = []
        for part in pattern.parts:
            sources = self._answering_alone(part, needed)
            for view in sources:
                sub_queries.setdefault(view, []).append(part)
            if not sources:
                others.append(self.group(part, needed))
        lines = _either(
            [*(self._sub_query(view, any_of(parts), needed) for view, parts in sub_queries.items()), *others]
        )
        return self._selected(sorted(needed, key=str), lines)

    def _join(self, pattern: AllOf, needed: Variables, bound: Variables) -> Lines:
        parts = self._exclusive_groups(pattern, needed)
        uses = Counter(each for part in parts for each in variables_of(part))
        shared = {part: {v for v in variables_of(part) if uses[v] > 1 or v in needed} for part in parts}
        tests = [part for part in parts if not shared[part] <= bound_by(part)]
        lines, known = list[str](), set(bound)
        pending = [part for part in parts if part not in tests]
        while pending:
            # An engine that joins in the written order then meets no product.
            part = max(pending, key=lambda each: not known.isdisjoint(shared[each]))
            pending.remove(part)
            lines += self.group(part, shared[part])
            known |= shared[part]
        for part in tests:
            lines += self.group(part, shared[part], known)
            known |= shared[part]
        return lines

    def _exclusive_groups(self, pattern: AllOf, needed: Variables) -> list[Pattern]:
        """The parts of a join. Those that only one source can answer, and that share variables, become one."""
        uses = Counter(each for part in pattern.parts for each in variables_of(part))
        groups: list[tuple[View, Pattern]] = []
        others: list[Pattern] = []
        for part in pattern.parts:
            sources = self._answering_alone(part, {v for v in variables_of(part) if uses[v] > 1 or v in needed})
            if len(sources) != 1:
                others.append(part)
                continue
            met = [each for each in groups if each[0] is sources[0] and variables_of(each[1]) & variables_of(part)]
            groups = [each for each in groups if each not in met]
            groups.append((sources[0], all_of([*(each for _, each in met), part])))
        gathered = [each for _, each in groups]
        for part in others:
            # A table or a condition goes with the patterns that it narrows.
            at = next(
                (n for n, each in enumerate(gathered[: len(groups)]) if variables_of(part) <= bound_by(each)), None
            )
            if at is None or any(analysis.leaves_of(part)):
                gathered.append(part)
            else:
                gathered[at] = all_of([gathered[at], part])
        return gathered

    def _sub_query(self, view: View, pattern: Pattern, needed: Variables) -> Lines:
        """The pattern as one source answers it."""
        self.asked[view.name] = view
        pattern = analysis.with_leaves(pattern, lambda leaf: leaf if view in self._sources_with(leaf) else NEVER)
        variables, own = sorted(needed, key=str), self._own_ontologies.get(view.name)
        writer = SourceWriter(view, Writer({}, self.fresh) if own else self._plain)
        query = self._selected(variables, writer.group(pattern, needed))
        if own:
            opening = "SELECT * WHERE {\n"
            text = opening + "\n".join([*query, "}"])
            rewriting = own.rewrite(text, new_writer=lambda _, fresh: Writer({}, fresh))
            query = rewriting.text.partition(opening)[2].split("\n")[:-1]
            self.gaps += [f"in the source {view.name}, {gap}" for gap in rewriting.standing.gaps]
        return self.sent(view, variables, query)

    def _selected(self, variables: Sequence[ox.Variable], lines: Lines) -> Lines:
        if not variables:
            return enclosed(f"{{ SELECT (1 AS {self.fresh('found')}) WHERE {{", lines, "} LIMIT 1 }")
        return enclosed(f"{{ SELECT DISTINCT {' '.join(map(str, variables))} WHERE {{", lines, "} }")


def _either(branches: Sequence[Lines]) -> Lines:
    return branches[0] if len(branches) == 1 else union(branches)
