"""A cache on disk of indexes that are computed from a revision's triples. Any file may be deleted."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection
from contextlib import suppress
from zlib import crc32

_RECENT = 8
"""How many files are kept for revisions that are not present ones."""


class FileCache:
    """A file is named by the hash of a revision and a name, and holds a checksum and the bytes."""

    def __init__(self, folder: str, present: Callable[[], Collection[str]]) -> None:
        self._folder, self._present = folder, present

    def get(self, hash: str, name: str, build: Callable[[], bytes]) -> bytes:
        """The cached bytes. If they are missing, damaged or from another version, they are built and cached."""
        file_name = f"{hash}.{name}"
        path = os.path.join(self._folder, file_name)
        with suppress(OSError), open(path, "rb", buffering=0) as file:
            checksum, data = file.read(4), file.read()
            if checksum == _checksum(file_name, data):
                return data
        data = build()
        with suppress(OSError):  # A failure only makes the next process slower.
            os.makedirs(self._folder, exist_ok=True)
            evict(self._folder, self._present(), spare=_RECENT - 1)
            with open(path, "wb") as output:
                output.writelines((_checksum(file_name, data), data))
        return data


def evict(folder: str, present: Collection[str], *, spare: int) -> None:
    """Deletes the files whose hash is that of no present revision, except the `spare` newest of them."""
    past = [file for file in os.scandir(folder) if file.name.partition(".")[0] not in present]
    if spare:
        past = sorted(past, key=lambda file: -file.stat().st_mtime_ns)[spare:]
    for file in past:
        os.remove(file)


def _checksum(file_name: str, data: bytes) -> bytes:
    from lwonto_store.owl.snapshot import VERSION

    return crc32(data, crc32(file_name.encode(), VERSION)).to_bytes(4)
