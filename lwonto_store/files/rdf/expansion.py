"""Turns a parser's triples into text, without a Python object for each, and within a bound on the text's size."""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import Any

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.files.options import ReadOptions

_GROWTH = 200
"""Above what honest abbreviation gives: a list of digits in Turtle grows about 150 times."""


def text_of(quads: Iterator[ox.Quad], syntax: ox.RdfFormat, source: bytes, name: str, options: ReadOptions) -> bytes:
    """The N-Triples or N-Quads of what is parsed from `source`."""
    text = _BoundedText(room_for(source, options), name)
    ox.serialize(quads, text, syntax)
    return text.getvalue()


def room_for(source: bytes, options: ReadOptions) -> int:
    """The most text that a source may expand to."""
    return _GROWTH * len(source) + options.max_entity_bytes


def too_long(name: str, room: int) -> LimitError:
    """The error for a source that expands to more than `room` bytes."""
    return LimitError(f"{name}: its prefixes expand past the limit of {room:,} bytes; raise it with --max-entity-bytes")


class _BoundedText(io.BytesIO):
    """A long prefix that is used often multiplies a file as an XML entity does, so the same option bounds it."""

    def __init__(self, room: int, name: str) -> None:
        self._room = room
        self._name = name

    def write(self, data: Any, /) -> int:
        if self.tell() > self._room:
            raise too_long(self._name, self._room)
        return super().write(data)
