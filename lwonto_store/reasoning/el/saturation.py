"""Applies the rules until nothing new follows, for just the concepts that are asked about and all that they lead to.

A context stands for anything that is in some concepts, its roots, and collects the concepts that follow for it. A link
is a concept `∃r.C` together with the context for C and the range of r. In EL nothing flows from a context to those
that it links to. So what a link implies is worked out once for all that have it, a finished context never changes, and
a new context can start as a copy of a finished one above it.

Of the classes above a concept in the constraint graph, a context holds only those that some rule mentions.
"""

from __future__ import annotations

from collections import ChainMap, Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from lwonto_store.reasoning.el.rules import BOTTOM, EVERYTHING, Rules

_STEPS_BETWEEN_CHECKS = 100
_FARTHEST_COPY = 8
"""How many levels up a new context looks for a finished one to start from."""


class Context:
    """What follows for anything that is in some concepts. Once it has BOTTOM, the rest may be missing."""

    __slots__ = ("finished", "found", "incoming", "links", "pending", "sides", "uppers")

    def __init__(self, base: Context | None) -> None:
        self.found: set[int] = set(base.found) if base else set()
        self.links: list[Link] = list(base.links) if base else []
        self.sides: set[int] = set(base.sides) if base else set()
        """The groups of disjoint concepts of which it has a member."""
        self.incoming: list[Link] = []
        self.pending: list[int] = []
        self.finished = False
        self.uppers: Mapping[int, Sequence[int]] | None = None
        """What each concept implies here, if that is less than it implies elsewhere."""

    @property
    def is_empty(self) -> bool:
        """Whether nothing can be in its roots."""
        return BOTTOM in self.found


class Link:
    """The concept `∃role.C`, where the context `target` stands for C."""

    __slots__ = ("above", "composed", "concept", "holders", "implied", "role", "target")

    def __init__(self, concept: int, role: int, target: Context, rules: Rules) -> None:
        self.concept, self.role, self.target = concept, role, target
        self.above, self.composed = rules.roles.above(role), rules.roles.composed(role)
        self.implied: set[int] = set()
        self.holders: list[Context] | None = []
        """The contexts that have this link, and so get all that it implies. None once it is finished."""


class Saturation:
    """The contexts that have been worked out so far. After an error in `context`, it must be thrown away."""

    def __init__(self, rules: Rules, unfilled: Collection[int], check_time: Callable[[], object]) -> None:
        """`unfilled` has the roles of which the constraints demand a value that no rule describes."""
        self._rules, self._graph, self.check_time = rules, rules.graph, check_time
        self._size = len(rules.graph.nodes)
        self._unfilled: dict[int | None, list[int]] = {}
        for role in unfilled:
            self._unfilled.setdefault(rules.roles.domain_node(role), []).append(role)
        self._mentioned = {*rules.told, *rules.conjunctions, *rules.fillers, *rules.groups, *self._unfilled}
        self._contexts: dict[frozenset[int], Context] = {}
        self._links: dict[int, Link] = {}
        self._link_to: dict[tuple[int, Context], Link] = {}
        self._uppers: dict[int, Sequence[int]] = {}
        self._next: dict[int, tuple[int, ...]] = {}
        self._ranges: dict[int, tuple[int, ...]] = {}
        self._active: list[Context] = []
        self._new_contexts: list[Context] = []
        self._new_links: list[Link] = []
        self._unscanned: list[Link] = []
        self._lessened: dict[int, Sequence[int]] = {}

    def __len__(self) -> int:
        return len(self._contexts)

    def context(self, roots: Iterable[int], *, is_data: bool = False) -> Context:
        """The finished context of anything that is in all these concepts."""
        context = self._lesser_context(roots, is_data) if self._lessened else self._context(roots, is_data)
        if not context.finished:
            self._run()
        return context

    @contextmanager
    def withholding(self, told: Mapping[int, Counter[int]]) -> Iterator[None]:
        """Meanwhile `context` gives contexts that lack these of the rules' `told`. Those of their values have them."""
        self._lessened = {lower: [*(Counter(self._uppers_of(lower)) - told[lower]).elements()] for lower in told}
        try:
            yield
        finally:
            self._lessened = {}

    def shared_context(self, node: int) -> Context:
        """The context of a node; or if no rule mentions it, that of the nodes above, which many others share."""
        return self.context([node] if self._matters(node) else self._next_above(node))

    def is_empty(self, roots: Collection[int]) -> bool:
        """Whether nothing is in all these concepts. Their context is not kept, as there may be many such questions."""
        is_new = (key := frozenset((*roots, EVERYTHING))) not in self._contexts
        context = self.context(roots)
        if is_new:
            del self._contexts[key]
        return context.is_empty

    def groups_of(self, concept: int) -> Sequence[int]:
        """The groups of disjoint concepts that it is a member of."""
        in_graph = self._graph.groups_of[concept] if 0 <= concept < self._size else ()
        return [*in_graph, *self._rules.groups.get(concept, ())]

    # The constraint graph

    def _matters(self, node: int) -> bool:
        return node in self._mentioned or bool(self._graph.groups_of[node]) or self._graph.is_empty(node)

    def _next_above(self, start: int) -> tuple[int, ...]:
        """The nearest nodes above this one that matter to a rule."""
        known, parents = self._next, self._graph.concepts.parents
        pending = [start]
        while start not in known:
            node = pending[-1]
            passed = [parent for parent in parents[node] if not self._matters(parent)]
            if missing := [parent for parent in passed if parent not in known]:
                pending += missing
            elif passed:
                nearest = set(parents[node]).difference(passed).union(*map(known.__getitem__, passed))
                known[pending.pop()] = tuple(nearest)
            else:
                known[pending.pop()] = tuple(parents[node])
        return known[start]

    def range_of(self, role: int) -> tuple[int, ...]:
        """The nearest nodes that each value of the role is in, and that are classes or matter to a rule."""
        if (found := self._ranges.get(role)) is None:
            start, classes = self._rules.roles.range_node(role), len(self._graph.nodes.classes)
            nearest = self._graph.concepts.nearest
            found = () if start is None else tuple(nearest(start, lambda node: node < classes or self._matters(node)))
            self._ranges[role] = found
        return found

    def _uppers_of(self, concept: int) -> Sequence[int]:
        rules = self._rules
        uppers = list(rules.told.get(concept, ()))
        if 0 <= concept < self._size:
            uppers += [BOTTOM] if self._graph.is_empty(concept) else self._next_above(concept)
            for role in self._unfilled.get(concept, ()):
                uppers.append(rules.some_value(role))
        elif (looped := rules.self_restrictions.get(concept)) is not None:
            uppers += [other for other, upper in rules.self_restrictions.items() if upper in rules.roles.above(looped)]
            uppers += self.range_of(looped)
        self._uppers[concept] = uppers
        return uppers

    # Contexts and links

    def _context(self, concepts: Iterable[int], is_data: bool) -> Context:
        # What holds of every individual need not hold of a literal.
        roots = frozenset(concepts if is_data else (*concepts, EVERYTHING))
        if (context := self._contexts.get(roots)) is None:
            context = self._contexts[roots] = self._started(roots, None if is_data else self._finished_above(roots))
        return context

    def _lesser_context(self, concepts: Iterable[int], is_data: bool) -> Context:
        """A context that is not kept. It starts from a shared one above it, if no withheld rule was used there."""
        roots = tuple(concepts)
        above = [node for root in roots if 0 <= root < self._size and not is_data for node in self._next_above(root)]
        shared = [self._context([node], False) for node in above]
        self._run()
        bases = [each for each in shared if each.found.isdisjoint(self._lessened)]
        base = max(bases, key=lambda each: len(each.found), default=None)
        context = self._started(roots if is_data else (*roots, EVERYTHING), base)
        context.uppers = ChainMap(self._lessened, self._uppers)
        return context

    def _started(self, roots: Iterable[int], base: Context | None) -> Context:
        context = Context(base)
        self._new_contexts.append(context)
        context.pending += roots
        self._active.append(context)
        for concept in self._rules.self_restrictions.keys() & context.found:
            context.pending.append(self._link(self._rules.self_restrictions[concept], context).concept)
        return context

    def _finished_above(self, roots: Iterable[int]) -> Context | None:
        """The largest finished context of a root, or else of a node not far above one."""
        level: Iterable[int] = roots
        for _ in range(_FARTHEST_COPY):
            nodes = [node for node in level if 0 <= node < self._size]
            near = (self._contexts.get(frozenset((node, EVERYTHING))) for node in nodes)
            if finished := [context for context in near if context and context.finished]:
                return max(finished, key=lambda context: len(context.found))
            if not (level := {parent for node in nodes for parent in self._next_above(node)}):
                break
        return None

    def _link(self, role: int, target: Context, concept: int | None = None) -> Link:
        if (link := self._link_to.get((role, target))) is None:
            link = Link(self._rules.fresh() if concept is None else concept, role, target, self._rules)
            self._link_to[role, target] = self._links[link.concept] = link
            self._new_links.append(link)
            self._unscanned.append(link)
            if (domain := self._rules.roles.domain_node(role)) is not None:
                link.implied.add(domain)
        return link

    def _link_of(self, concept: int) -> Link:
        """The link for one of the rules' `existentials`. Several of them may share one."""
        role, fillers, is_data = self._rules.existentials[concept]
        nodes = [filler for filler in fillers if 0 <= filler < self._size]
        reaches = self._graph.concepts.reaches
        ranges = [each for each in self.range_of(role) if not any(reaches(node, each) for node in nodes)]
        return self._link(role, self._context([*fillers, *ranges], is_data), concept)

    def _imply(self, link: Link, concept: int) -> None:
        if concept not in link.implied:
            link.implied.add(concept)
            for holder in link.holders or ():
                if concept not in holder.found:
                    if not holder.pending:
                        self._active.append(holder)
                    holder.pending.append(concept)

    def _scan(self, link: Link) -> None:
        """Passes back along a new link what its target has so far."""
        target, fillers = link.target, self._rules.fillers
        if not target.finished:
            target.incoming.append(link)
        if target.is_empty:
            self._imply(link, BOTTOM)
            return
        above, composed = link.above, link.composed
        for filler in fillers.keys() & target.found:
            for role, concept in fillers[filler]:
                if role in above:
                    self._imply(link, concept)
        for second in target.links if composed else ():
            for role in composed.get(second.role, ()):
                self._imply(link, self._link(role, second.target).concept)

    # The rules

    def _run(self) -> None:
        steps = 0
        while self._unscanned or self._active:
            if steps % _STEPS_BETWEEN_CHECKS == 0:
                self.check_time()
            steps += 1
            if self._unscanned:
                self._scan(self._unscanned.pop())
            else:
                self._extend(self._active.pop())
        for context in self._new_contexts:
            context.finished = True
            context.incoming.clear()
        for link in self._new_links:
            link.holders = None
        self._new_contexts, self._new_links = [], []

    def _extend(self, context: Context) -> None:
        """Takes in the concepts that are pending for a context, and all that they imply there."""
        rules, found, pending, incoming = self._rules, context.found, context.pending, context.incoming
        conjunctions, fillers, links = rules.conjunctions, rules.fillers, self._links
        known_uppers = context.uppers or self._uppers
        while pending and BOTTOM not in found:
            concept = pending.pop()
            if concept in found:
                continue
            found.add(concept)
            if (link := links.get(concept)) is not None:
                self._hold(context, link)
                continue
            if concept in rules.existentials:
                link = self._link_of(concept)
                if link.concept == concept:
                    self._hold(context, link)
                else:
                    pending.append(link.concept)
                continue
            uppers = known_uppers.get(concept)
            pending += self._uppers_of(concept) if uppers is None else uppers
            if (partners := conjunctions.get(concept)) is not None:
                pending += map(partners.__getitem__, partners.keys() & found)
            if incoming and concept in fillers:
                for role, implied in fillers[concept]:
                    for link in incoming:
                        if role in link.above:
                            self._imply(link, implied)
            if concept in rules.groups:
                self._take_sides(context, rules.groups[concept])
            if 0 <= concept < self._size:
                if groups := self._graph.groups_of[concept]:
                    self._take_sides(context, groups)
            elif concept in rules.self_restrictions:
                pending.append(self._link(rules.self_restrictions[concept], context).concept)
        if BOTTOM in found:
            pending.clear()
            for link in incoming:
                self._imply(link, BOTTOM)

    def _hold(self, context: Context, link: Link) -> None:
        context.links.append(link)
        context.pending += link.implied - context.found
        if link.holders is not None:
            link.holders.append(context)
        for first in context.incoming:
            for role in first.composed.get(link.role, ()):
                self._imply(first, self._link(role, link.target).concept)

    @staticmethod
    def _take_sides(context: Context, groups: Sequence[int]) -> None:
        if not context.sides.isdisjoint(groups):
            context.pending.append(BOTTOM)
        context.sides.update(groups)
