"""The calls of extension functions in a query's text, which must come before the patterns that read their results."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from typing import NamedTuple

from lwonto_store.errors import InputError
from lwonto_store.ntriples.terms import Term
from lwonto_store.queries.tokens import place
from lwonto_store.sparql.function import Function, Parameter


class CallArgument(NamedTuple):
    """An argument of a function call, with its place in the query's text."""

    parameter: Parameter
    start: int
    end: int
    value: Term | Call | None
    """The constant or the call that gives its value, where the text shows one."""
    distinct: bool


class Call:
    """A call of a plugin's function."""

    __slots__ = ("arguments", "end", "function", "is_constant", "is_read", "start")

    def __init__(self, function: Function, arguments: Sequence[CallArgument], start: int, end: int) -> None:
        self.function, self.arguments, self.start, self.end = function, arguments, start, end
        self.is_constant: bool = function.kind != "aggregate" and all(is_constant(each.value) for each in arguments)
        self.is_read = False
        """Whether its result can reach a GRAPH pattern. If not, its triples are never written out."""


def is_constant(value: Term | Call | None) -> bool:
    """Whether the query's text alone fixes this value."""
    return value.is_constant if isinstance(value, Call) else value is not None


class Span(NamedTuple):
    """A part of the text: an element of a group with its kind, or an expression with the variable that it binds."""

    name: str
    start: int
    end: int


def joined_pattern(call: Call, pattern: int, groups: Sequence[Sequence[Span]], text: str) -> Span | None:
    """The group element that holds the GRAPH pattern at offset `pattern`, if that element is joined with the call.

    `groups` has the elements of each group, inner groups first. A call that comes after the pattern is refused: the
    pattern has no rows until the call is made, and the call is made only for rows.
    """
    for elements in groups:
        if elements[0].start <= min(pattern, call.start) and max(pattern, call.start) < elements[-1].end:
            reader, caller = (
                elements[bisect(elements, at, key=lambda each: each.start) - 1] for at in (pattern, call.start)
            )
            if reader == caller or reader.name == "FILTER":
                return None
            if caller.name == "FILTER" or reader.start < caller.start:
                raise InputError(
                    f"{place(text, call.start)}: a call with variable arguments must come before the pattern that "
                    f"reads its result; write BIND({call.function.name}(…) AS ?g) before GRAPH ?g, or give the two "
                    "variables different names"
                )
            return reader if reader.name in ("{", "GRAPH") else None
    return None
