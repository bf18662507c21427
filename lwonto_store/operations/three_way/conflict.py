"""A conflict as a value, and the kinds that there are."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from lwonto_store.operations.three_way.units import Unit

Side = Literal["ours", "theirs"]
Kind = Literal[
    "annotation", "axiom", "axiom_annotations", "created", "removed", "obsolete", "empty", "equivalent", "clash"
]


class Conflict(NamedTuple):
    """Something that a person must decide, with the units of each version that bear on it."""

    kind: Kind
    term: str | None
    """The IRI that it is shown under. None for the ontology as a whole."""
    ancestor: Sequence[Unit] = ()
    ours: Sequence[Unit] = ()
    theirs: Sequence[Unit] = ()
    other: str | None = None
    """The annotation's property, or the class that the term is equivalent to."""
    by: Side | None = None
    """The side that removed the term or made it obsolete."""
    explanation: Sequence[Unit] = ()
    """For a conflict of meaning, the axioms that cause it. `ours` and `theirs` are those that one side alone has."""
    note: Sequence[str] = ()
    """What else explains it, or why there is no explanation."""
    of_annotations: bool = False
    """Whether preferring one side settles it."""
