"""Indexes that are worked out from a revision's triples and kept on disk beside it. Any file may be deleted."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection
from contextlib import suppress
from zlib import crc32

_RECENT = 8
"""How many files are kept for revisions that are not present ones."""


class KeptFiles:
    """A file is named by the hash of a revision and a name, and holds a checksum and the bytes."""

    def __init__(self, folder: str, present: Callable[[], Collection[str]]) -> None:
        self._folder, self._present = folder, present

    def get(self, hash: str, name: str, build: Callable[[], bytes]) -> bytes:
        """The kept bytes. If there are none, or they are damaged or of another version, they are built and kept."""
        file_name = f"{hash}.{name}"
        path = os.path.join(self._folder, file_name)
        with suppress(OSError), open(path, "rb", buffering=0) as file:
            checksum, data = file.read(4), file.read()
            if checksum == _checksum(file_name, data):
                return data
        data = build()
        with suppress(OSError):  # Without it the next process is slower, and no less right.
            os.makedirs(self._folder, exist_ok=True)
            present = self._present()
            others = [each for each in os.scandir(self._folder) if each.name.partition(".")[0] not in present]
            for each in sorted(others, key=lambda each: -each.stat().st_mtime_ns)[_RECENT - 1 :]:
                os.remove(each)
            with open(path, "wb") as output:
                output.writelines((_checksum(file_name, data), data))
        return data


def _checksum(file_name: str, data: bytes) -> bytes:
    from lwonto_store.owl.snapshot import VERSION

    return crc32(data, crc32(file_name.encode(), VERSION)).to_bytes(4)
