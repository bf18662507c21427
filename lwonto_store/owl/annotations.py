"""Lazy look-up of terms' labels, comments and status, so that only those of the terms in a result are read."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence

from lwonto_store.owl.terms.description import Statement, statements_in
from lwonto_store.owl.terms.properties import COMMENTS, DEPRECATED, LABELS

CARRIED = (*LABELS, *COMMENTS, DEPRECATED)
"""The annotations that a term takes along into a result, in the order in which they are written."""

Annotations = Callable[[Collection[str]], Mapping[str, set[Statement]]]
"""Gives the `CARRIED` annotations of the terms that it is asked for, and what marks them as obsolete."""


def from_triples(about: Callable[[Collection[str]], bytes]) -> Annotations:
    """The annotations in the N-Triples lines that `about` gives for some subjects."""
    return lambda terms: statements_in(about(terms), CARRIED)


def of_all(sources: Sequence[Annotations]) -> Annotations:
    """What any of the sources says."""

    def annotations(terms: Collection[str]) -> dict[str, set[Statement]]:
        found: dict[str, set[Statement]] = {}
        for source in sources:
            for term, own in source(terms).items():
                found.setdefault(term, set()).update(own)
        return found

    return sources[0] if len(sources) == 1 else annotations


def under_new_names(source: Annotations, names: Mapping[str, str]) -> Annotations:
    """Each term's annotations, moved to its new name."""

    def annotations(terms: Collection[str]) -> dict[str, set[Statement]]:
        wanted = set(terms)
        old = wanted.difference(names).union(term for term, new in names.items() if new in wanted)
        found: dict[str, set[Statement]] = {}
        for term, own in source(old).items():
            found.setdefault(names.get(term, term), set()).update(own)
        return found

    return annotations
