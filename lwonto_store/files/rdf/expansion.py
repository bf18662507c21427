"""Turns a parser's triples into text, without a Python object for each, and within a bound on the text's size."""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import Any

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.files.options import ReadOptions

_GROWTH = 200
"""How many times a file may grow as N-Triples. A list of digits in Turtle grows about 150 times."""


def text_of(quads: Iterator[ox.Quad], syntax: ox.RdfFormat, source: bytes, name: str, options: ReadOptions) -> bytes:
    """The N-Triples or N-Quads of what is parsed from `source`."""
    text = _BoundedText(max_expansion(source, options), name)
    ox.serialize(quads, text, syntax)
    return text.getvalue()


def max_expansion(source: bytes, options: ReadOptions) -> int:
    """The most text that a source may expand to."""
    return _GROWTH * len(source) + options.max_entity_bytes


def expansion_error(name: str, max_size: int) -> LimitError:
    """The error for a source that expands to more than `max_size` bytes."""
    return LimitError(
        f"{name}: its prefixes expand past the limit of {max_size:,} bytes; raise it with --max-entity-bytes"
    )


class _BoundedText(io.BytesIO):
    """A long prefix that is used often multiplies a file as an XML entity does, so the same option bounds it."""

    def __init__(self, max_size: int, name: str) -> None:
        self._max_size = max_size
        self._name = name

    def write(self, data: Any, /) -> int:
        if self.tell() > self._max_size:
            raise expansion_error(self._name, self._max_size)
        return super().write(data)
