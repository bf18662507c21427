"""Fetches the links of a repeated path: outwards from the values of one end, or else all of them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.integration.federation.asking import Reply, together
from lwonto_store.integration.federation.context import Context, Relation
from lwonto_store.integration.federation.placing import Placer
from lwonto_store.integration.federation.restricting import MAX_VALUES
from lwonto_store.integration.federation.tables import Tables
from lwonto_store.integration.federation.translating import Translator
from lwonto_store.logic.constraints import Role
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths

MOST_ROUNDS = 30
"""A path that is longer than this has all its links fetched."""
_Step = Role | paths.AnyBut


class Walk(NamedTuple):
    """What a walk needs. `ask` gives the replies of some shares in a context."""

    translator: Translator
    placer: Placer
    tables: Tables
    ask: Callable[[Sequence[al.Service], Context], list[Reply]]

    def along(self, triple: al.Triple, context: Context) -> tuple[al.Pattern, list[Relation], bool]:
        """The same path over tables of links, the nodes that its ends can be, and whether links were left out."""
        assert isinstance(triple.predicate, paths.Repeat)
        steps, ends = list(dict.fromkeys(paths.steps_of(triple.predicate))), (triple.subject, triple.value)
        first, last = (context.values(end) if isinstance(end, ox.Variable) else {end} for end in ends)
        is_backwards = last is not None and (first is None or len(last) < len(first))
        replies, reached = self._outwards(steps, last if is_backwards else first, is_backwards)
        if reached is None:
            replies = dict(zip(steps, (each for each, _ in self._round(steps, None, False)), strict=True))
        columns = self.translator.step(steps[0])[1:]
        own = {step: Role(self.tables.links(columns, replies[step]), step.inverted) for step in steps}
        rows = [(node,) for node in reached or ()]
        relations = [Relation((end,), rows) for end in ends if isinstance(end, ox.Variable) and reached is not None]
        is_cut = any(reply.is_cut for each in replies.values() for reply in each)
        return triple.replace(predicate=paths.with_steps(triple.predicate, own.__getitem__)), relations, is_cut

    def _outwards(
        self, steps: list[_Step], near: set[Any] | None, is_backwards: bool
    ) -> tuple[dict[_Step, list[Reply]], set[Any] | None]:
        """The links that lead on from some nodes, and all that they reach, or None if that is too far or too much."""
        replies: dict[_Step, list[Reply]] = {step: [] for step in steps}
        reached = set(near or ())
        for _ in range(MOST_ROUNDS):
            if near is None or len(reached) > MAX_VALUES:
                break
            found = self._round(steps, near, is_backwards)
            for step, (more, _) in zip(steps, found, strict=True):
                replies[step] += more
            if not (near := {node for _, far in found for node in far} - reached):
                return replies, reached
            reached |= near
        return replies, None

    def _round(
        self, steps: list[_Step], near: set[Any] | None, is_backwards: bool
    ) -> list[tuple[list[Reply], set[Any]]]:
        return together(partial(self._step, near=near, is_backwards=is_backwards), steps)

    def _step(self, step: _Step, near: set[Any] | None, is_backwards: bool) -> tuple[list[Reply], set[Any]]:
        """The links of one step from some nodes, or from all; and the nodes that they lead to."""
        pattern, *ends = self.translator.step(step)
        here, there = reversed(ends) if step.inverted != is_backwards else ends
        context = Context() if near is None else Context((Relation((here,), [(each,) for each in near]),))
        placed = self.placer.pattern(pattern, set(ends))
        replies = self.ask([each for each in al.within(placed) if isinstance(each, al.Service)], context)
        far = {row[reply.block.variables.index(there)] for reply in replies for row in self.tables.rows(reply)}
        return replies, far
