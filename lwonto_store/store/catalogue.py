"""The SQLite database that is a store's authoritative record: chunks, revisions, tags, and the current graphs.

- `objects` holds zlib-compressed chunks and manifests, each named by the first 20 bytes of its SHA-256. A chunk is a
  few hundred lines of sorted N-Triples with canonical blank node labels. A manifest is the names of a revision's
  chunks, and its SHA-256 is the revision's hash.
- `revisions`, `heads` and `tags` hold the history, the present graphs and the tags.
- `aliases` holds the labels in the index of the blank nodes that updates made, touched or copied.
- `notes` holds the state in which the index was left.
"""

from __future__ import annotations

import json
import sqlite3
import threading
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple
from weakref import WeakSet

from lwonto_store.errors import StoreError
from lwonto_store.ntriples.chunks import Content
from lwonto_store.store.records import Details, Revision

CLOSED = "The store is closed. Open it again."

_COLUMNS = "graph TEXT, revision INTEGER, hash TEXT, triples INTEGER, time TEXT, message TEXT, details TEXT"
_SCHEMA = f"""
BEGIN;
CREATE TABLE IF NOT EXISTS objects (owner TEXT, id BLOB, data BLOB, PRIMARY KEY (owner, id));
CREATE TABLE IF NOT EXISTS revisions ({_COLUMNS}, PRIMARY KEY (graph, revision));
CREATE TABLE IF NOT EXISTS heads ({_COLUMNS}, PRIMARY KEY (graph));
CREATE TABLE IF NOT EXISTS tags (graph TEXT, tag TEXT, revision INTEGER, PRIMARY KEY (graph, tag));
CREATE TABLE IF NOT EXISTS aliases (graph TEXT, label BLOB, alias BLOB, PRIMARY KEY (graph, label)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS notes (name TEXT PRIMARY KEY, value TEXT);
COMMIT;
"""
_HISTORY = ""  # The owner of the objects that revisions share. An unversioned graph owns its own.
_IDS_PER_QUERY = 500  # SQLite limits the number of parameters in a statement.


class GraphChange(NamedTuple):
    """What a commit records of one graph."""

    graph: str
    old: Revision | None
    new: Revision | None
    old_aliases: Mapping[bytes, bytes]
    new_aliases: Mapping[bytes, bytes]


class Catalogue:
    """The SQLite database. Every method is atomic, and a write is on the disk when it returns."""

    def __init__(self, path: str | None, *, new: bool) -> None:
        self._path = path or ":memory:"
        self._lock = threading.RLock()
        self._in_use: WeakSet[Content] = WeakSet()
        self._unversioned: WeakSet[Content] = WeakSet()
        self._closed = False
        with self._access():
            self._sql = sqlite3.connect(self._path, timeout=60, isolation_level=None, check_same_thread=False)
            # Not a write-ahead log: with this journal the store can still be read when the disk is full.
            self._sql.executescript("PRAGMA journal_mode = TRUNCATE; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON")
            if new:
                self._sql.executescript(_SCHEMA)

    @contextmanager
    def _access(self) -> Iterator[None]:
        with self._lock:
            if self._closed:
                raise StoreError(CLOSED)
            try:
                yield
            except sqlite3.DatabaseError as error:
                code = getattr(error, "sqlite_errorname", "")
                if code.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR")):
                    raise StoreError(f"{self._path} is damaged ({error}). Restore it from a backup.") from None
                raise StoreError(
                    f"{self._path} cannot be used ({error}), and nothing was changed. "
                    "Check that the disk is not full and that you may write there."
                ) from None

    @contextmanager
    def _writing(self) -> Iterator[None]:
        with self._access():
            try:
                self._sql.execute("BEGIN IMMEDIATE")
                yield
                self._sql.commit()
            finally:
                self._sql.rollback()

    def _rows(self, query: str, *values: object) -> list[Any]:
        with self._access():
            return self._sql.execute(query, values).fetchall()

    def _fetch(self, owner: str, content: Content, ids: Sequence[bytes]) -> list[bytes]:
        with self._lock:
            found = self._objects(owner, [id for id in ids if id not in content.held])
            return [content.held.get(id) or found[id] for id in ids]

    def _objects(self, owner: str, ids: list[bytes]) -> dict[bytes, bytes]:
        found: dict[bytes, bytes] = {}
        for start in range(0, len(ids), _IDS_PER_QUERY):
            batch = ids[start : start + _IDS_PER_QUERY]
            marks = ",".join("?" * len(batch))
            found.update(self._rows(f"SELECT id, data FROM objects WHERE owner = ? AND id IN ({marks})", owner, *batch))
        return found

    def _content(self, graph: str, revision: int | None, hash: str, size: int) -> Content:
        content = Content(hash, size, partial(self._fetch, _HISTORY if revision else graph))
        if not revision:
            with self._lock:
                self._unversioned.add(content)
        return content

    def _revision(self, row: Any) -> Revision:
        graph, number, hash, size, time, message, text = row
        stored = json.loads(text)
        missing = stored["missing_imports"]
        details = Details(
            stored["prefixes"],
            None if missing is None else tuple(missing),
            tuple(stored["iris"]),
            stored["operation"],
            tuple(map(tuple, stored["origin"])),
            stored.get("skipped", 0),
            stored.get("unexpanded", 0),
            tuple(stored.get("imported", ())),
            stored.get("began", 1),
        )
        return Revision(graph, number, self._content(graph, number, hash, size), time, message, details)

    def heads(self) -> dict[str, Revision]:
        """The present revision of each graph."""
        return {row[0]: self._revision(row) for row in self._rows("SELECT * FROM heads")}

    def head(self, graph: str) -> Revision | None:
        """The present revision of a graph, if it has one."""
        return next(map(self._revision, self._rows("SELECT * FROM heads WHERE graph = ?", graph)), None)

    def dropped(self) -> list[Revision]:
        """The last revision of each graph that has a history and no present one, by name."""
        last = "SELECT graph, max(revision) FROM revisions WHERE graph NOT IN (SELECT graph FROM heads) GROUP BY graph"
        return [self.revision(graph, number) for graph, number in sorted(self._rows(last))]

    def revision(self, graph: str, number: int) -> Revision:
        """The revision of a graph with this number, which must exist."""
        return self._revision(self._rows("SELECT * FROM revisions WHERE graph = ? AND revision = ?", graph, number)[0])

    def revisions(self, graph: str) -> list[Revision]:
        """The revisions of a graph, the oldest first."""
        return list(map(self._revision, self._rows("SELECT * FROM revisions WHERE graph = ? ORDER BY revision", graph)))

    def numbers(self, graph: str) -> list[int]:
        """The numbers of a graph's revisions, in order. Pruning leaves gaps."""
        return [number for (number,) in self._rows("SELECT revision FROM revisions WHERE graph = ? ORDER BY 1", graph)]

    def last_number(self, graph: str) -> int:
        """The number of a graph's last revision, or 0."""
        return self._rows("SELECT max(revision) FROM revisions WHERE graph = ?", graph)[0][0] or 0

    def numbers_by_hash(self, graph: str, start: str) -> list[int]:
        """For each hash that begins with `start`, the number of the last revision that has it."""
        query = "SELECT max(revision) FROM revisions WHERE graph = ? AND instr(hash, ?) = 1 GROUP BY hash"
        return sorted(number for (number,) in self._rows(query, graph, start))

    def last_known_as(self, iri: str) -> Revision | None:
        """The latest revision, of a graph that is not dropped, with this ontology or version IRI."""
        query = "SELECT * FROM revisions WHERE instr(details, ?) AND graph IN (SELECT graph FROM heads) ORDER BY rowid"
        found = map(self._revision, reversed(self._rows(query, json.dumps(iri))))
        return next((revision for revision in found if iri in revision.details.iris), None)

    def tags(self, graph: str) -> dict[str, int]:
        """The number of the revision that each tag of a graph is on."""
        return dict(self._rows("SELECT tag, revision FROM tags WHERE graph = ? ORDER BY rowid", graph))

    def aliases(self, graph: str) -> dict[bytes, bytes]:
        """The alias of each blank node label of a graph that has one."""
        return dict(self._rows("SELECT label, alias FROM aliases WHERE graph = ?", graph))

    def notes(self) -> dict[str, Any]:
        """The values that `note` has stored, by name."""
        return {name: json.loads(value) for name, value in self._rows("SELECT name, value FROM notes")}

    def note(self, **values: object) -> None:
        """Stores JSON values by name. They record the state of the index and of an unfinished erasure."""
        with self._writing():
            rows = [(name, json.dumps(value)) for name, value in values.items()]
            self._sql.executemany("INSERT OR REPLACE INTO notes VALUES (?, ?)", rows)

    def commit(
        self,
        entries: Collection[GraphChange],
        tags: Iterable[tuple[str, str, int | None]],
        pruned: Sequence[Revision] = (),
        erases: bool = False,
    ) -> None:
        """Records changes and tags, and deletes the `pruned` revisions, in one transaction.

        A tag with no number is removed. With `erases`, it also notes that the deleted data has yet to be cleared from
        the disk.
        """
        with self._writing():
            if erases:
                self._sql.execute("INSERT OR REPLACE INTO notes VALUES ('erasing', 'true')")
            if pruned:
                self._delete_revisions(pruned)
            for entry in entries:
                self._record_objects(entry)
                self._record_head(entry)
                if entry.old_aliases is not entry.new_aliases:
                    removed = [(entry.graph, label) for label in entry.old_aliases.keys() - entry.new_aliases.keys()]
                    added = [(entry.graph, *pair) for pair in entry.new_aliases.items() - entry.old_aliases.items()]
                    self._sql.executemany("DELETE FROM aliases WHERE graph = ? AND label = ?", removed)
                    self._sql.executemany("INSERT OR REPLACE INTO aliases VALUES (?, ?, ?)", added)
            self._sql.executemany("INSERT OR REPLACE INTO tags VALUES (?, ?, ?)", tags)
            self._sql.execute("DELETE FROM tags WHERE revision IS NULL")

    def _delete_revisions(self, revisions: Sequence[Revision]) -> None:
        """Deletes the revisions with their tags, and the chunks that no other revision of any graph shares."""
        garbage = set().union(*(revision.content.objects() for revision in revisions))
        keys = [(revision.graph, revision.revision) for revision in revisions]
        for table in ("revisions", "tags"):
            self._sql.executemany(f"DELETE FROM {table} WHERE graph = ? AND revision = ?", keys)
        for row in self._rows("SELECT * FROM revisions GROUP BY hash"):
            garbage -= self._revision(row).content.objects()
        self._delete(_HISTORY, garbage, self._in_use)

    def _delete(self, owner: str, garbage: set[bytes], readers: Iterable[Content]) -> None:
        """Deletes objects, after copying them into the memory of each content that still needs them."""
        for content in readers:
            content.held.update(self._objects(owner, list(content.objects() & garbage)))
        self._sql.executemany("DELETE FROM objects WHERE owner = ? AND id = ?", [(owner, id) for id in garbage])

    def compact(self) -> None:
        """Rewrites the file, so that deleted data is no longer in it and its space is freed."""
        with self._access():
            self._sql.execute("VACUUM")

    def _record_objects(self, entry: GraphChange) -> None:
        graph, old, new = entry.graph, entry.old, entry.new
        if new:
            owner = _HISTORY if new.versioned else graph
            rows = [(owner, id, data) for id, data in new.content.held.items()]
            self._sql.executemany("INSERT OR IGNORE INTO objects VALUES (?, ?, ?)", rows)
        if old and not old.versioned:
            garbage = old.content.objects() - (new.content.objects() if new and not new.versioned else set())
            self._delete(graph, garbage, self._unversioned)

    def _record_head(self, entry: GraphChange) -> None:
        graph, old, new = entry.graph, entry.old, entry.new
        if new is None:
            self._sql.execute("DELETE FROM heads WHERE graph = ?", (graph,))
            return
        self._sql.execute("INSERT OR REPLACE INTO heads VALUES (?, ?, ?, ?, ?, ?, ?)", _row(new))
        if not new.revision:
            return
        if old and old.revision == new.revision:  # The same content again: the history keeps where it first came from.
            first = self.revision(graph, new.revision).details
            new = new._replace(details=new.details._replace(operation=first.operation, origin=first.origin))
        self._sql.execute("INSERT OR REPLACE INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?)", _row(new))

    def keep_after_close(self, content: Content) -> None:
        """Keeps a content readable after the catalogue is closed, if anyone then still refers to it."""
        with self._lock:
            self._in_use.add(content)

    def close(self) -> None:
        """Closes the database, after loading the contents that are still in use."""
        with self._lock:
            try:
                for content in self._in_use:
                    ids = list(content.objects())
                    content.held.update(zip(ids, content.compressed(ids), strict=True))
            except (StoreError, KeyError):
                pass  # Damage is reported to whoever reads that content, and must not keep the store open.
            finally:
                self._closed = True
                self._sql.close()


def _row(revision: Revision) -> tuple[object, ...]:
    details = json.dumps(revision.details._asdict() | {"prefixes": dict(revision.details.prefixes)})
    return revision.graph, revision.revision, revision.hash, revision.triples, revision.time, revision.message, details
