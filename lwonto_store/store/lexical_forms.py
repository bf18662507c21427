"""Finds the lexical form in which a literal was stored, since Oxigraph normalises "026"^^xsd:int to the integer 26."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pyoxigraph as ox

from lwonto_store.ntriples import lines
from lwonto_store.store.state import State


def may_be_normalized(term: object) -> bool:
    """Whether the index may have this term in another form than the one that was stored."""
    return isinstance(term, ox.Literal | ox.Triple) and lines.is_typed(str(term).encode())


def with_indexed_values(ntriples: Iterable[bytes]) -> Iterator[tuple[ox.Triple, Any]]:
    """The triple of each line with a typed literal, and its object as the index has it."""
    typed = list(filter(lines.is_typed, ntriples))
    indexed = (triple.object for triple in lines.triples(lines.as_indexed(typed)))
    return zip(lines.triples(typed), indexed, strict=True)


class LexicalForms:
    """The typed literals of one graph as they were written. A chunk is read when one of its subjects is asked for."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._chunks: dict[int, dict[tuple[Any, Any], list[ox.Triple]]] = {}

    def of(self, subject: ox.NamedNode | ox.BlankNode, value: Any) -> Sequence[ox.Triple]:
        """The stored triples of a subject that have this object in the index."""
        place = self._state.place(str(subject).encode())
        if place not in self._chunks:
            chunk: dict[tuple[Any, Any], list[ox.Triple]] = {}
            for triple, indexed in with_indexed_values(self._state.indexed([place])):
                chunk.setdefault((triple.subject, indexed), []).append(triple)
            self._chunks[place] = chunk
        return self._chunks[place].get((subject, value), ())
