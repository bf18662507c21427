"""Merges the comments that follow an identifier in OBO, as in `is_a: GO:1 ! cell`.

Editors put the term's name there each time that they save, and people write notes there. Such a comment belongs to its
clause: it goes when the clause goes, and follows it when the stanza moves.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

STRING = rb'"(?:[^"\\\n]++|\\.)*+"'
_TAGS = (
    rb"is_a|relationship|intersection_of|union_of|equivalent_to\w*|disjoint_\w+|inverse_of|instance_of|domain|range"
    rb"|transitive_over|holds_over_chain|replaced_by|consider|id"
)
_CLAUSE = rb"^(?:%b):(?:\\.|%b|[^!\s]|[ \t]++(?=[^!\s]))*+" % (_TAGS, STRING)
COMMENTED_CLAUSE = _CLAUSE + rb"[ \t]*![^!\r\n]*+(?!!)"
"""A second `!` starts a comment of the ordinary kind."""
_CLAUSE_AND_REST = re.compile(rb"(?m)(%b)([^\r\n]*)" % _CLAUSE)

_Place = tuple[bytes, bytes]
"""A stanza's `id` clause, and a clause of that stanza."""


def with_merged_comments(merged: bytes, texts: Sequence[bytes]) -> bytes:
    """The merged text, in which a clause has the comment of the side that changed it, if just one side did."""
    before, ours, theirs = ({place: found[2] for place, found in _clauses(text)} for text in texts)
    pieces: list[bytes] = []
    end = 0
    for place, found in _clauses(merged):
        changed = {side[place] for side in (ours, theirs) if place in side} - {before.get(place, b"")}
        if len(changed) == 1:
            pieces += merged[end : found.start(2)], changed.pop()
            end = found.end()
    return b"".join([*pieces, merged[end:]])


def _clauses(text: bytes) -> Iterator[tuple[_Place, re.Match[bytes]]]:
    stanza = b""
    for found in _CLAUSE_AND_REST.finditer(text):
        if found[1].startswith(b"id:"):
            stanza = found[1]
        yield (stanza, found[1]), found
