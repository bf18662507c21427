"""Where the lines of each subject lie in N-Triples text. A parser gives them together, so they make few runs."""

from __future__ import annotations

import re
from collections.abc import Iterable

_RUN = re.compile(rb"([^ \n][^ ]*+) .*+\n?+(?:\1 .*+\n?+)*+")

Span = tuple[int, int]


class SubjectIndex:
    """The runs of lines that have one subject. It holds places in the text, and no copy of it.

    >>> SubjectIndex(b"<a:> <p:> <b:> .\\n<b:> <p:> <c:> .\\n<a:> <p:> <c:> .\\n").lines([b"<a:>"])
    b'<a:> <p:> <b:> .\\n<a:> <p:> <c:> .\\n'
    """

    def __init__(self, ntriples: bytes) -> None:
        self.ntriples = ntriples
        self.runs: dict[bytes, list[Span]] = {}
        for run in _RUN.finditer(ntriples):
            self.runs.setdefault(run[1], []).append(run.span())

    def lines(self, subjects: Iterable[bytes]) -> bytes:
        """The lines of these subjects, which are written as in N-Triples, in the order of the text."""
        spans = sorted(span for subject in set(subjects) for span in self.runs.get(subject, ()))
        return b"".join([self.ntriples[start:end] for start, end in spans])
