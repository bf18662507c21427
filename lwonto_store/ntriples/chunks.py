"""The triples of one revision: sorted lines in compressed chunks, each named by its hash.

A line's subject decides its chunk. So a small change makes few new chunks, revisions share the others, and what is
said of a term is found without reading the rest. The manifest lists the chunks, and its hash is the content's.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property
from hashlib import sha256

from lwonto_store.errors import StoreError
from lwonto_store.ntriples import lines
from lwonto_store.ntriples.canonical import key

_ID = 20  # bytes of a SHA-256 that name an object
_LINES_IN_A_CHUNK = 256  # at most, on average; the hash of every content depends on it
_RECENT_CHUNKS = 384  # about 10 MB
_STRIDE = 4096  # bytes that are searched at a time for the end of a subject's lines

Fetch = Callable[["Content", Sequence[bytes]], list[bytes]]


class Content:
    """An immutable set of lines."""

    def __init__(self, hash: str, size: int, fetch: Fetch | None = None) -> None:
        self.hash = hash
        self.size = size
        self.held: dict[bytes, bytes] = {}
        """The compressed objects that the catalogue does not have yet, or will not have for long."""
        self._fetch = fetch
        self._recent: dict[int, bytes] = {}
        self._fresh: dict[bytes, bytes] = {}
        """The chunks as text, if this object was made from lines. The write that made it reads them four times."""

    @classmethod
    def of(cls, distinct: Collection[bytes]) -> Content:
        """The content of these lines, none of which may be repeated."""
        width = _width(len(distinct))
        chunks: list[list[bytes]] = [[] for _ in range(width)]
        start, chunk = b"\n", chunks[0]
        for line in sorted(distinct):
            if not line.startswith(start):
                subject = lines.subject(line)
                start, chunk = subject + b" ", chunks[key(subject) % width]
            chunk.append(line)
        held: dict[bytes, bytes] = {}
        texts = list(map(lines.join, chunks))
        ids = [_hold(text, held) for text in texts]
        content = cls._assembled(ids, len(distinct), held, None)
        content._fresh = dict(zip(ids, texts, strict=True))
        return content

    @classmethod
    def _assembled(cls, ids: list[bytes], size: int, held: dict[bytes, bytes], fetch: Fetch | None) -> Content:
        manifest = b"".join(ids)
        content = cls(sha256(manifest).hexdigest(), size, fetch)
        content.held = {id: held[id] for id in ids if id in held}
        _hold(manifest, content.held)
        return content

    @property
    def id(self) -> bytes:
        """The name of the manifest."""
        return bytes.fromhex(self.hash)[:_ID]

    @cached_property
    def ids(self) -> list[bytes]:
        """The names of the chunks."""
        (manifest,) = self._read([self.id])
        return [manifest[start : start + _ID] for start in range(0, len(manifest), _ID)]

    def objects(self) -> set[bytes]:
        """The ids of its manifest and its chunks."""
        return {self.id, *self.ids}

    def compressed(self, ids: Sequence[bytes]) -> list[bytes]:
        """The compressed objects with these ids."""
        return self._fetch(self, ids) if self._fetch else [self.held[id] for id in ids]

    def _read(self, ids: Sequence[bytes]) -> list[bytes]:
        if all(id in self._fresh for id in ids):
            return [self._fresh[id] for id in ids]
        try:
            return [zlib.decompress(blob) for blob in self.compressed(ids)]
        except (zlib.error, KeyError, TypeError):
            raise StoreError(
                f"The stored triples of revision {self.hash[:12]} are damaged. Restore the store from a backup."
            ) from None

    def place(self, subject: bytes) -> int:
        """The number of the chunk that holds the lines with this subject."""
        return key(subject) % _width(self.size)

    def text(self, places: Iterable[int] | None = None) -> bytes:
        """All lines, or those of some chunks."""
        return b"".join(self._read(self.ids if places is None else [self.ids[place] for place in places]))

    def about(self, subjects: Collection[str]) -> bytes:
        """The lines whose subject is one of these IRIs."""
        wanted: dict[int, set[bytes]] = {}
        for term in (f"<{iri}>".encode() for iri in subjects):
            wanted.setdefault(key(term), set()).add(term + b" ")
        return self.starting(wanted)

    def starting(self, by_key: Mapping[int, Collection[bytes]]) -> bytes:
        """The lines that have one of these starts. Each start is given under the key of those lines' subjects."""
        width = _width(self.size)
        chunks = self._chunks({number % width for number in by_key})
        found = []
        for number, starts in sorted(by_key.items()):
            chunk = chunks[number % width]
            for start in sorted(b"\n" + start for start in starts):
                # The lines are sorted, so those with one start are together.
                first = end = chunk.find(start)
                while first >= 0 and chunk.startswith(start, end):
                    end = chunk.find(b"\n", chunk.rfind(start, end, end + len(start) + _STRIDE) + 1)
                found.append(chunk[first + 1 : end + 1])
        return b"".join(found)

    def _chunks(self, places: Collection[int]) -> dict[int, bytes]:
        """These chunks, each after a line break. A fragment asks for the same ones several times, so the last stay."""
        recent = self._recent
        chunks = {place: recent[place] for place in places if place in recent}
        absent = [place for place in places if place not in chunks]
        read = self._read([self.ids[place] for place in absent]) if absent else []
        chunks.update(zip(absent, (b"\n" + chunk for chunk in read), strict=True))
        older = [each for each in recent.items() if each[0] not in chunks]
        self._recent = dict([*older, *chunks.items()][-_RECENT_CHUNKS:])  # replaced whole, as threads share it
        return chunks

    def changed(self, removed: Collection[bytes], added: Collection[bytes]) -> Content:
        """The content without some lines and then with others. Only their chunks are read."""
        chunks: dict[int, set[bytes]] = {}
        size = self.size
        for change, which in ((set.discard, removed), (set.add, added)):
            for line in which:
                place = self.place(lines.subject(line))
                if place not in chunks:
                    chunks[place] = set(lines.split(self.text([place])))
                    size -= len(chunks[place])
                change(chunks[place], line)
        size += sum(map(len, chunks.values()))
        if _width(size) != _width(self.size):
            others = lines.split(self.text(place for place in range(len(self.ids)) if place not in chunks))
            return Content.of(others + [line for chunk in chunks.values() for line in chunk])
        ids, held = list(self.ids), dict(self.held)
        for place, chunk in chunks.items():
            ids[place] = _hold(lines.join(sorted(chunk)), held)
        return self._assembled(ids, size, held, self._fetch)

    def places_unlike(self, other: Content) -> set[int] | None:
        """The chunks in which two contents differ; None if they are divided differently."""
        if _width(self.size) != _width(other.size):
            return None
        return {place for place, id in enumerate(self.ids) if id != other.ids[place]}


def _width(size: int) -> int:
    return 1 << (size // _LINES_IN_A_CHUNK).bit_length()


def _hold(data: bytes, held: dict[bytes, bytes]) -> bytes:
    id = sha256(data).digest()[:_ID]
    held[id] = zlib.compress(data, 3)
    return id
