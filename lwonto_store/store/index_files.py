"""Oxigraph's files on disk: opening them, and telling whether they are as we left them."""

from __future__ import annotations

import gc
import os
import time
from collections.abc import Collection
from contextlib import suppress
from zlib import crc32

import pyoxigraph as ox

from lwonto_store.errors import StoreError
from lwonto_store.store.catalogue import Catalogue
from lwonto_store.store.index import remove_derived_graphs

_SEAL = "LWONTO"
_END_OF_TABLE = (0x88E241B785F4CFF7).to_bytes(8, "little")  # RocksDB's magic number, which ends a finished data file


class IndexFiles:
    """The index's directory. The catalogue stores these notes about it:

    - `seal` is a random token that is also written in the directory, and is new whenever `unsettled` grows. It ties
      the files to this state of the catalogue: if either is restored from a backup, the index is not trusted.
    - `opened` is RocksDB's name for its manifest, which is new each time that anyone opens it for writing.
    - `tables` has the size and time of the finished data files, whose bytes RocksDB never changes. Their time proves
      nothing alone: a compaction in the background ends a file, syncs it, and then trims it, which sets the time again.
    - `checksums` therefore has a checksum of each data file, under its name, size and time. Earlier versions update
      only `tables`, and a checksum must not pass to a new file of the same name.
    - `unsettled` lists the dirty graphs: those written since the last flush. After a crash they may be wrong.
    """

    def __init__(self, path: str, catalogue: Catalogue) -> None:
        self._path = path
        self._catalogue = catalogue
        self._notes = catalogue.notes()

    @property
    def dirty_graphs(self) -> set[str]:
        """The graphs that were written since the last flush, whose triples in the index may be out of date."""
        return set(self._notes.get("unsettled", ()))

    def _note(self, **values: object) -> None:
        if any(self._notes.get(name) != value for name, value in values.items()):
            self._catalogue.note(**values)
            self._notes |= values

    def _read(self, name: str) -> str:
        try:
            with open(os.path.join(self._path, name), errors="replace") as file:
                return file.read()
        except OSError:
            return ""

    def _tables(self) -> dict[str, list[int]]:
        """The size and time of each data file."""
        tables = {}
        for entry in os.scandir(self._path):
            with suppress(OSError):  # A compaction may remove it at any moment.
                if entry.name.endswith(".sst"):
                    tables[entry.name] = [entry.stat().st_size, entry.stat().st_mtime_ns]
        return tables

    def _notes_on_tables(self) -> dict[str, object]:
        """`tables` and `checksums` as they are now. Only the files that are new since the last note are read."""
        known, tables, checksums = self._notes.get("checksums", {}), {}, {}
        for name, size_and_time in self._tables().items():
            key = _key(name, size_and_time)
            checksum = known[key] if key in known else _checksum(os.path.join(self._path, name), size_and_time[0])
            if checksum is not None:
                tables[name], checksums[key] = size_and_time, checksum
        return {"tables": tables, "checksums": checksums}

    def are_ours(self) -> bool:
        """Whether the files belong to this catalogue, as their seal shows."""
        known = self._notes.get("seal", ())
        return bool(self._read("CURRENT")) and self._read("IDENTITY") + self._read(_SEAL) in known

    def were_opened_by_another(self) -> bool:
        """Whether another program has opened the files since this store last did."""
        return self.are_ours() and self._read("CURRENT") != self._notes.get("opened")

    def were_altered(self) -> bool:
        """Whether a data file has other bytes than were noted. One whose size and time are the same is not read."""
        noted, checksums = self._notes.get("tables", {}), self._notes.get("checksums", {})
        for name, size_and_time in self._tables().items():
            if noted.get(name, size_and_time) != size_and_time:
                checksum = _checksum(os.path.join(self._path, name), size_and_time[0])
                if checksum is None or checksum != checksums.get(_key(name, noted[name])):
                    return True
        return False

    def open(self) -> ox.Store:
        """Opens the index. Raises RuntimeError if the files are damaged, and OSError if they cannot be used now."""
        try:
            store = ox.Store(self._path)
        except OSError as error:
            if "/LOCK" not in str(error).replace("\\", "/"):
                if "No such file" in str(error) or "Corruption" in str(error):
                    raise RuntimeError(str(error)) from None
                raise
            gc.collect()  # Oxigraph has no close(): it lets go when nothing refers to the store or its results.
            try:
                store = ox.Store(self._path)
            except OSError:
                raise StoreError(
                    f"{self._path} is in use by another Oxigraph client, or by the results of an earlier query in "
                    "this process. Close that client, or delete those results, and try again."
                ) from None
        for name in os.listdir(self._path):
            if name.startswith("LOG.old."):  # RocksDB would keep a log from each opening.
                os.remove(os.path.join(self._path, name))
        remove_derived_graphs(store)
        return store

    def wait_until_free(self, seconds: float = 5) -> None:
        """Returns once no query of this process reads the files. The only test is to try to open them again."""
        deadline = time.monotonic() + seconds
        while True:
            try:
                with suppress(RuntimeError):  # Damaged files cannot be in use.
                    self.open()
                return
            except StoreError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.05)

    def discard(self) -> None:
        """Deletes the files, so that the index is built again."""
        import shutil

        self._note(seal=[], tables={}, checksums={})
        with suppress(FileNotFoundError):
            shutil.rmtree(self._path)

    def accept(self) -> None:
        """Notes that the catalogue has all that was in the files when we opened them."""
        self._note(opened=self._read("CURRENT"), **self._notes_on_tables())

    def mark_dirty(self, graphs: Collection[str]) -> None:
        """Notes, before the first write to each, the graphs that we are about to write to."""
        if self.dirty_graphs.issuperset(graphs) and self._notes.get("seal"):
            return
        unsettled = sorted(self.dirty_graphs.union(graphs))
        identity, seal = self._read("IDENTITY"), os.urandom(16).hex()
        self._note(unsettled=unsettled, seal=[identity + self._read(_SEAL), identity + seal])
        with open(os.path.join(self._path, _SEAL + ".new"), "w") as file:
            file.write(seal)
        os.replace(file.name, os.path.join(self._path, _SEAL))

    def flush(self, store: ox.Store, still_dirty: Collection[str]) -> None:
        """Flushes the index, and notes that only these graphs may still differ from the catalogue."""
        if not self.dirty_graphs:
            return
        store.flush()
        seal = self._read("IDENTITY") + self._read(_SEAL)
        self._note(unsettled=sorted(still_dirty), seal=[seal], **self._notes_on_tables())


def _key(name: str, size_and_time: list[int]) -> str:
    size, modified = size_and_time
    return f"{name} {size} {modified}"


def _checksum(table: str, size: int) -> int | None:
    """The checksum of a data file; None if it is gone, or was not finished when it had this size."""
    with suppress(OSError), open(table, "rb") as file:
        file.seek(size - len(_END_OF_TABLE))
        if file.read() == _END_OF_TABLE:
            file.seek(0)
            checksum = 0
            while block := file.read(1 << 20):
                checksum = crc32(block, checksum)
            return checksum
    return None
