"""The constraint graphs of revisions: built once for each content, kept in memory and on disk, both bounded."""

from __future__ import annotations

import os
import threading
from collections import OrderedDict
from collections.abc import Callable, Collection, Hashable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING
from weakref import WeakValueDictionary
from zlib import crc32

from lwonto_store.ntriples.chunks import Content
from lwonto_store.progress import step
from lwonto_store.store import excerpts
from lwonto_store.store.excerpts import Excerpts
from lwonto_store.store.file_cache import FileCache, evict

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.owl.theory_reader import Reading

MAX_ENTRIES = 64
MAX_TRIPLES = 1_500_000
"""The bounds in memory. The last two graphs that were used stay whatever their size, as an operation may need both."""
_MAX_ONTOLOGIES_PER_CONTENT = 16
RECENT_ON_DISK = 4
"""How many constraint graphs stay on disk besides those of the present revisions."""
_FOLDERS = ("cache", "excerpts", "homes", "indexes")
"""The folders of the store's directory whose files are named by the hash of a content."""


class _Cached:
    def __init__(self, size: int) -> None:
        self.size = size
        self.lock = threading.Lock()
        self.reading: Reading | None = None
        self.homes: bytes | None = None
        self.ontologies: dict[Hashable, Ontology] = {}


class ConstraintGraphs:
    """The cache of constraint graphs, by the hash of a revision's triples."""

    def __init__(self, folder: str | None, present: Callable[[], Collection[str]]) -> None:
        self.builds = 0
        """How many times the OWL of a revision has been read."""
        self._folder = folder
        self._present = present
        self._excerpts, self._pairs = _excerpts(folder, present)
        self._lock = threading.Lock()
        self._recent: OrderedDict[str, _Cached] = OrderedDict()
        self._alive: WeakValueDictionary[str, _Cached] = WeakValueDictionary()  # also those evicted while being built

    def __len__(self) -> int:
        return len(self._recent)

    def _entry(self, content: Content) -> _Cached:
        with self._lock:
            entry = self._recent.get(content.hash)
            if entry is None:
                entry = self._recent[content.hash] = self._alive.setdefault(content.hash, _Cached(content.size))
                while len(self._recent) > MAX_ENTRIES or (
                    len(self._recent) > 2 and sum(other.size for other in self._recent.values()) > MAX_TRIPLES
                ):
                    self._recent.popitem(last=False)
            self._recent.move_to_end(content.hash)
            return entry

    def reading(self, content: Content) -> Reading:
        """The reading of a content: from memory, from the cache on disk, or else read anew."""
        entry = self._entry(content)
        with entry.lock:
            if entry.reading is None:
                entry.reading = self._load(content.hash)
            if entry.reading is None:
                from lwonto_store.owl.theory_reader import read_axioms

                with step("Building the constraint graph"):
                    # Its axioms would stay in memory with it, and only the first module of a revision needs them.
                    entry.reading = read_axioms(self._excerpts.text(content))._replace(logical=None)
                    with self._lock:
                        self.builds += 1
                    self._save(content.hash, entry.reading)
                    if content.size >= excerpts.LARGE:
                        self.homes(content)  # So that only the changed chunks of the next revision must be read.
            return entry.reading

    def homes(self, content: Content) -> bytes:
        """The content's index of blank nodes (see `store.homes`). For a large content it is cached on disk."""
        entry = self._entry(content)
        if entry.homes is None:

            def build() -> bytes:
                from lwonto_store.store.homes import in_order

                return in_order(self._pairs.text(content))

            keep = self.file_cache(content) if content.size >= excerpts.LARGE else None
            entry.homes = keep("homes", build) if keep else build()
        return entry.homes

    def ontology(self, content: Content, key: Hashable, make: Callable[[Reading], Ontology]) -> Ontology:
        """The ontology with this content and key, which is made once so that its own caches are reused."""
        entry = self._entry(content)
        ontology = entry.ontologies.get(key)
        if ontology is None:
            if len(entry.ontologies) >= _MAX_ONTOLOGIES_PER_CONTENT:
                entry.ontologies.clear()
            ontology = entry.ontologies.setdefault(key, make(self.reading(content)))
        return ontology

    def file_cache(self, content: Content) -> Callable[[str, Callable[[], bytes]], bytes] | None:
        """`FileCache.get` for this content; None if the store is in memory."""
        if self._folder is None:
            return None
        return partial(
            FileCache(os.path.join(os.path.dirname(self._folder), "indexes"), self._present).get, content.hash
        )

    def remove_past_revisions(self) -> None:
        """Removes what is cached, in memory and on disk, for each content that no graph has now."""
        present = self._present()
        with self._lock:
            for hash in self._recent.keys() - present:
                del self._recent[hash]
            self._excerpts, self._pairs = _excerpts(self._folder, self._present)
        for name in _FOLDERS if self._folder else ():
            with suppress(FileNotFoundError):
                evict(os.path.join(os.path.dirname(self._folder or ""), name), present, spare=0)

    def clear(self) -> None:
        """Forgets what is in memory, and stops using the folder."""
        with self._lock:
            self._recent.clear()
            self._excerpts, self._pairs = _excerpts(None, self._present)
            self._folder = None

    def _load(self, hash: str) -> Reading | None:
        if self._folder is None:
            return None
        from lwonto_store.owl import snapshot

        path = os.path.join(self._folder, hash)
        try:
            with open(path, "rb", buffering=0) as file:
                checksum, data = file.read(4), file.read()
            if checksum != _checksum(hash, data):
                return None
            with suppress(OSError):
                os.utime(path)
            return snapshot.loads(data)
        except (OSError, ValueError):
            return None

    def _save(self, hash: str, reading: Reading) -> None:
        folder = self._folder
        if folder is None:
            return
        from lwonto_store.owl import snapshot

        data = snapshot.dumps(reading)
        with suppress(OSError):  # A failure only makes the next process slower.
            os.makedirs(folder, exist_ok=True)
            evict(folder, self._present(), spare=RECENT_ON_DISK - 1)
        # A file that is cut short fails its checksum, so it needs no renaming into place.
        with suppress(OSError), open(os.path.join(folder, hash), "wb") as output:
            output.writelines((_checksum(hash, data), data))


def _excerpts(folder: str | None, present: Callable[[], Collection[str]]) -> tuple[Excerpts, Excerpts]:
    """The two caches of excerpts: the lines that are not annotations, and the entries of `store.homes`."""

    def logical_lines(text: bytes) -> bytes:
        from lwonto_store.owl.triples import without_annotations

        return without_annotations(text)

    def pairs(text: bytes) -> bytes:
        from lwonto_store.store import homes

        return homes.pairs(text)

    def beside(name: str) -> str | None:
        return folder and os.path.join(os.path.dirname(folder), name)

    return Excerpts(beside("excerpts"), present, logical_lines), Excerpts(beside("homes"), present, pairs)


def _checksum(hash: str, data: bytes) -> bytes:
    return crc32(data, crc32(hash.encode())).to_bytes(4)
