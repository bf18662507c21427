"""What is picked from a large revision, kept by chunk, so that its next revision is read quickly.

One excerpt is the lines that can carry meaning, since most of a large ontology is annotations. Another is the pairs of
`store.homes`. With them a small change costs a look at the changed chunks alone. A file holds a checksum, the count,
names and sizes of its chunks, and their excerpts. Any may be deleted.
"""

from __future__ import annotations

import os
import struct
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from itertools import accumulate
from zlib import crc32

from lwonto_store.ntriples.chunks import Content

LARGE = 50_000
"""Triples. A smaller revision is read whole."""
_ENTRY = struct.Struct("<20sI")


class Excerpts:
    """The cache of excerpts, kept in a folder if there is one. `excerpt` makes that of some whole chunks."""

    def __init__(
        self, folder: str | None, present: Callable[[], Collection[str]], excerpt: Callable[[bytes], bytes]
    ) -> None:
        self._folder, self._excerpt = folder, excerpt
        self._present = present
        self._last: Mapping[bytes, bytes] = {}

    def text(self, content: Content) -> bytes:
        """The excerpts of its chunks, end to end."""
        if content.size < LARGE:
            return self._excerpt(content.text())
        ids = set(content.ids)
        known = self._last if 2 * len(ids & self._last.keys()) > len(ids) else self._load(ids)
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
                    checksum, count = struct.unpack("<II", file.read(8))
                    index = file.read(min(count, 2 * len(ids)) * _ENTRY.size)
                    sizes = dict(_ENTRY.iter_unpack(index))
                    if 2 * len(ids & sizes.keys()) > len(ids) and checksum == _checksum(index, text := file.read()):
                        ends = accumulate(sizes.values())
                        return {id: text[end - size : end] for (id, size), end in zip(sizes.items(), ends, strict=True)}
        return {}

    def _save(self, hash: str, chunks: Mapping[bytes, bytes]) -> None:
        if self._folder is None:
            return
        index, text = b"".join(_ENTRY.pack(id, len(chunk)) for id, chunk in chunks.items()), b"".join(chunks.values())
        with suppress(OSError):  # Without it the next revision is slower to read, and no less right.
            os.makedirs(self._folder, exist_ok=True)
            present = self._present()
            # One that is no longer present still serves its successor, until that has been read.
            outdated = [path for path in os.scandir(self._folder) if path.name not in present]
            for path in sorted(outdated, key=lambda path: path.stat().st_mtime_ns)[:-1]:
                os.remove(path)
            with open(os.path.join(self._folder, hash), "wb") as file:
                file.writelines((struct.pack("<II", _checksum(index, text), len(chunks)), index, text))


def _checksum(index: bytes, text: bytes) -> int:
    from lwonto_store.owl.snapshot import VERSION

    return crc32(text, crc32(index, VERSION))
