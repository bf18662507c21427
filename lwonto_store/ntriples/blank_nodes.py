"""New labels for the blank nodes of N-Triples text."""

from __future__ import annotations

import re

TERM = rb'"(?:[^"\\]++|\\.)*+"[^ ]*|[^ \n]+'
"""A term of a line, or a bracket of a triple term."""


def relabelled(ntriples: bytes, stem: bytes = b"b") -> bytes:
    """The same triples with blank nodes numbered in order of appearance: parsers label them at random."""
    labels: dict[bytes, bytes] = {}

    def new_label(found: re.Match[bytes]) -> bytes:
        old = found[0]
        if not old.startswith(b"_:"):
            return old
        return labels.get(old) or labels.setdefault(old, b"_:%s%d" % (stem, len(labels) + 1))

    if b")>> .\n" in ntriples:
        return re.sub(TERM, new_label, ntriples)
    # A subject starts its line, and an object ends it with no quote after it.
    return re.sub(rb'_:(?:(?<![^\n]_:)[^ ]+|(?<= _:)[^ "]++(?= \.\n))', new_label, ntriples)
