"""A query's calls, and which GRAPH patterns their results can reach."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import InputError
from .function import Function, Parameter
from .prologue import Term
from .tokens import place


class Argument(NamedTuple):
    parameter: Parameter
    start: int
    end: int
    value: Term | Call | None
    """The constant or the call that gives its value, where the text shows one."""
    distinct: bool


class Call:
    """A call of a plugin's function."""

    __slots__ = ("arguments", "end", "function", "is_constant", "is_read", "start")

    def __init__(self, function: Function, arguments: Sequence[Argument], start: int, end: int) -> None:
        self.function, self.arguments, self.start, self.end = function, arguments, start, end
        self.is_constant: bool = function.kind != "aggregate" and all(is_constant(each.value) for each in arguments)
        self.is_read = False
        """Whether its result can reach a GRAPH pattern. If not, its triples are never written out."""


def is_constant(value: Term | Call | None) -> bool:
    return value.is_constant if isinstance(value, Call) else value is not None


class Sources(NamedTuple):
    """What may pass an IRI on to the value of an expression."""

    variables: set[str]
    calls: list[Call]


class Span(NamedTuple):
    """An element of a group, by its first token's kind; or a pattern `GRAPH ?x {…}`, by its variable."""

    name: str
    start: int
    end: int


class Flow:
    """Filled in by the walk over a query. `trace` then draws the conclusions."""

    def __init__(self) -> None:
        self.sources: dict[str, list[Sources]] = {}
        self.patterns: dict[Span, bool] = {}
        """Each `GRAPH ?x {…}`, and whether ?x is sure to hold the result of a call there."""
        self.groups: list[Sequence[Span]] = []
        """The elements of each group, inner groups first."""
        self.listings: list[Span] = []
        """The patterns whose variable cannot be the result of a call."""
        self.readers: set[Span] = set()
        """The elements that are joined with a call of varying arguments, and read its result."""

    def trace(self, text: str) -> None:
        reaching = {name: self._calls_reaching(name) for name in {pattern.name for pattern in self.patterns}}
        for pattern, is_sure in self.patterns.items():
            if not reaching[pattern.name]:
                self.listings.append(pattern)
            for call in reaching[pattern.name]:
                call.is_read = True
                if call.is_constant or not (meeting := self._meeting(pattern.start, call.start)):
                    continue
                reader, caller = meeting
                if not is_sure and (caller.name == "FILTER" or (caller.name == "{" and reader.start < caller.start)):
                    raise InputError(
                        f"{place(text, call.start)}: a call with variable arguments must come before the pattern that "
                        f"reads its result; write BIND({call.function.name}(…) AS ?{pattern.name}) before GRAPH "
                        f"?{pattern.name}, or give the two variables different names"
                    )
                if reader.name in ("{", "GRAPH") and caller.start < reader.start:
                    self.readers.add(reader)

    def _calls_reaching(self, variable: str) -> set[Call]:
        calls: set[Call] = set()
        seen, pending = {variable}, [variable]
        while pending:
            for sources in self.sources.get(pending.pop(), ()):
                calls.update(sources.calls)
                pending.extend(sources.variables - seen)
                seen |= sources.variables
        return calls

    def _meeting(self, one: int, other: int) -> tuple[Span, Span] | None:
        """The two elements of one group that hold these two places, if there are such."""
        for elements in self.groups:
            if elements[0].start <= min(one, other) and max(one, other) < elements[-1].end:
                first, second = (elements[bisect(elements, at, key=lambda each: each.start) - 1] for at in (one, other))
                return None if first == second else (first, second)
        return None
