"""Caches an extract of each chunk of a large revision, so that after a small change only the changed chunks are read.

There are two kinds of excerpt: the lines that are not annotations, and the entries of the index in `store.homes`.
A file holds a checksum, the number of chunks, the id and size of each, and their excerpts. Any file may be deleted.
"""

from __future__ import annotations

import os
import struct
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from itertools import accumulate
from zlib import crc32

from lwonto_store.ntriples.chunks import Content
from lwonto_store.store.file_cache import evict

LARGE = 50_000
"""The number of triples from which a revision's excerpts are cached. A smaller one is read whole."""
_HEADER = struct.Struct("<II")  # the checksum and the number of chunks
_ENTRY = struct.Struct("<20sI")  # a chunk's id and the size of its excerpt


class Excerpts:
    """The cache of excerpts, kept in a folder if there is one. `excerpt` computes one from whole chunks."""

    def __init__(
        self, folder: str | None, present: Callable[[], Collection[str]], excerpt: Callable[[bytes], bytes]
    ) -> None:
        self._folder, self._excerpt = folder, excerpt
        self._present = present
        self._last: Mapping[bytes, bytes] = {}

    def text(self, content: Content) -> bytes:
        """The excerpts of the content's chunks, concatenated."""
        if content.size < LARGE:
            return self._excerpt(content.text())
        ids = set(content.ids)
        known = self._last if _has_most(self._last, ids) else self._load(ids)
        chunks = {
            id: known[id] if id in known else self._excerpt(content.text([place]))
            for place, id in enumerate(content.ids)
        }
        self._last = chunks
        self._save(content.hash, chunks)
        return b"".join(chunks.values())

    def _load(self, ids: set[bytes]) -> dict[bytes, bytes]:
        """The excerpts of an earlier revision that has most of these chunks, if one is kept."""
        with suppress(OSError, struct.error):
            for path in os.scandir(self._folder) if self._folder else ():
                with open(path, "rb") as file:
                    checksum, count = _HEADER.unpack(file.read(_HEADER.size))
                    index = file.read(min(count, 2 * len(ids)) * _ENTRY.size)
                    sizes = dict(_ENTRY.iter_unpack(index))
                    if _has_most(sizes, ids) and checksum == _checksum(index, text := file.read()):
                        ends = accumulate(sizes.values())
                        return {id: text[end - size : end] for (id, size), end in zip(sizes.items(), ends, strict=True)}
        return {}

    def _save(self, hash: str, chunks: Mapping[bytes, bytes]) -> None:
        if self._folder is None:
            return
        index, text = b"".join(_ENTRY.pack(id, len(chunk)) for id, chunk in chunks.items()), b"".join(chunks.values())
        with suppress(OSError):  # A failure only makes the next revision slower to read.
            os.makedirs(self._folder, exist_ok=True)
            # The newest past revision is spared, since its successor may not have been read yet.
            evict(self._folder, self._present(), spare=1)
            with open(os.path.join(self._folder, hash), "wb") as file:
                file.writelines((_HEADER.pack(_checksum(index, text), len(chunks)), index, text))


def _has_most(chunks: Mapping[bytes, object], ids: set[bytes]) -> bool:
    return 2 * len(ids & chunks.keys()) > len(ids)


def _checksum(index: bytes, text: bytes) -> int:
    from lwonto_store.owl.snapshot import VERSION

    return crc32(text, crc32(index, VERSION))
