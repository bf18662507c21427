"""Refuses nesting and numbers that would crash a parser or hold it for minutes."""

from __future__ import annotations

import re
from itertools import accumulate

from lwonto_store.errors import LimitError

MAX_DIGITS = 100
_LONG_STRINGS = b"|".join(rb"Q{3}(?:[^Q\\]++|\\.|Q(?!QQ))*+(?:Q{3}|\Z)".replace(b"Q", quote) for quote in (b'"', b"'"))
_IRI_OR_COMMENT = rb"<[^<>\s]*+>|#[^\r\n]*"
_SHORT_STRINGS = rb""""(?:[^"\\\n]++|\\.)*+"?|'(?:[^'\\\n]++|\\.)*+'?"""
_NOT_SYNTAX = b"|".join((rb"\\.|<<", _LONG_STRINGS, _SHORT_STRINGS, _IRI_OR_COMMENT))
_NOT_BRACKETS = bytes(set(range(256)) - set(b"([{}])"))
_TO_ROUND_BRACKETS = bytes.maketrans(b"[]{}", b"()()")
_STEP = {**dict.fromkeys(b"([{", 1), **dict.fromkeys(b")]}", -1)}


def check_brackets(data: bytes, name: str, max_depth: int) -> None:
    """Raises if the brackets of Turtle, outside strings, go deeper than the limit."""
    brackets = re.sub(b"(?s)" + _NOT_SYNTAX, b"", data).translate(None, _NOT_BRACKETS)
    # A stray closing bracket must not hide depth: a lenient parser reads on after it.
    steps = map(_STEP.__getitem__, brackets)
    for depth in accumulate(steps, lambda depth, step: max(depth + step, 0), initial=0):
        if depth > max_depth:
            raise too_deep(name, max_depth)


def check_json(unescaped: bytes, name: str, max_depth: int) -> None:
    """`check_brackets` for JSON with no escaped quote, where all between a quote and the next is a string."""
    marks = unescaped.translate(_TO_ROUND_BRACKETS, _NOT_BRACKETS.replace(b'"', b"")).replace(b'""', b"")
    brackets = b"".join(marks.split(b'"')[::2])
    # Removing the two innermost levels is fast, and leaves little of most files to be measured.
    outer = brackets.replace(b"()", b"").replace(b"()", b"")
    if _depth(outer) + 2 > max_depth and _depth(brackets) > max_depth:
        raise too_deep(name, max_depth)


def json_integer(digits: str) -> int:
    """As `parse_int` of `json.loads`. Python's own refusal of a huge integer is of no use to a user."""
    if len(digits.lstrip("-")) > MAX_DIGITS:
        raise ValueError(f"a number has more digits than the limit of {MAX_DIGITS}")
    return int(digits)


def _depth(brackets: bytes) -> int:
    return max(accumulate(map(_STEP.__getitem__, brackets), initial=0))


def too_deep(place: str, limit: int) -> LimitError:
    """The error for nesting beyond the limit."""
    return LimitError(f"{place}: nesting is deeper than the limit of {limit:,} levels; raise it with --max-depth")
