"""Where an ontology's triples come from: a document in memory, or a revision that the store reads on demand."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any, Protocol

from lwonto_store.lazy import cached_property
from lwonto_store.ntriples.around import Needed, Surroundings
from lwonto_store.ntriples.document import Document


class Source(Protocol):
    """The triples that an ontology was read from."""

    def document(self) -> Document:
        """All of the triples."""

    def about(self, subjects: Collection[str]) -> bytes:
        """The N-Triples lines that have one of these IRIs as their subject."""

    def around(self, subjects: Collection[str] | None, needed: Needed = iter) -> bytes:
        """Those lines with their blank nodes and the annotations of their axioms, canonically labelled. None is all.

        It may leave out the components that are not `needed`.
        """

    def query(self, text: str) -> bool | list[tuple[Any, ...]] | None:
        """The answer to a plain ASK or SELECT, if an index can give it without the triples being read."""


class Loaded(Source):
    """A document in memory."""

    def __init__(self, loaded: Document) -> None:
        self.loaded = loaded

    @cached_property
    def _surroundings(self) -> Surroundings:
        return Surroundings(self.loaded)

    def around(self, subjects: Collection[str] | None, needed: Needed = iter) -> bytes:
        return self._surroundings.around(subjects, needed)

    def document(self) -> Document:
        return self.loaded

    def about(self, subjects: Collection[str]) -> bytes:
        return self._surroundings.about(subjects)

    def query(self, text: str) -> None:
        return None
