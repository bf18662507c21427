"""The graphs of a store, and the order of a write that keeps the catalogue and the index in agreement.

The catalogue (SQLite) is authoritative, and the index (Oxigraph) is a copy of the present graphs for queries. A write
marks the graphs that it will touch as dirty, stages its changes in the index, and then commits to the catalogue. If it
fails before that commit, those graphs of the index are repaired from the catalogue before anything queries them.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Collection, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any
from weakref import WeakMethod

import pyoxigraph as ox

from lwonto_store.errors import StoreError
from lwonto_store.ntriples import lines
from lwonto_store.ntriples.document import Document
from lwonto_store.progress import step
from lwonto_store.store import index
from lwonto_store.store.catalogue import CLOSED, Catalogue
from lwonto_store.store.directory import Directory
from lwonto_store.store.draft import Draft
from lwonto_store.store.graph_names import DEFAULT, short
from lwonto_store.store.heads import Heads
from lwonto_store.store.index import IndexChange
from lwonto_store.store.index_files import IndexFiles
from lwonto_store.store.reading_cache import ConstraintGraphs
from lwonto_store.store.records import Revision
from lwonto_store.store.state import Delta, State
from lwonto_store.store.transaction import Transaction
from lwonto_store.store.view import View


class GraphStore:
    """Named graphs with their history, in a directory or in memory. Any thread may use it."""

    _owner: int | None = None  # the process that has it open

    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        create: bool = True,
        wait: float = 5,
        read_only: bool = False,
        queue: bool = False,
    ) -> None:
        self.read_only = read_only
        self._writer = threading.RLock()
        self._transaction: Transaction | None = None
        self._view: View | None = None
        self._repair_lock = threading.RLock()  # guards the two below
        self._index: ox.Store | None = None
        self._stale_graphs: set[str] = set()  # the graphs of the index that may not agree with the catalogue
        self._derived = index.DerivedGraphs()
        if path is not None and read_only and not os.path.exists(os.path.expanduser(path)):
            create = False
        self._directory = directory = None if path is None else Directory(path, create=create, wait=wait, queue=queue)
        self.path = directory.path if directory else None
        self._open(repair=True)
        if read_only and directory and not directory.is_shared:  # It was locked exclusively for a repair.
            self.close()
            self._open(repair=False)

    def _open(self, *, repair: bool) -> None:
        if directory := self._directory:
            directory.acquire(shared=self.read_only, repair=repair)
        try:
            self.catalogue = directory.open_catalogue() if directory else Catalogue(None, new=True)
            self._heads = Heads(self.catalogue.heads())
            cache = directory.file("cache") if directory else None
            self.constraint_graphs = ConstraintGraphs(cache, self._heads.hashes)
            self._files: IndexFiles | None = None  # in a directory, while this process alone may open them
            self._owner = os.getpid()
            if directory and not directory.is_shared:
                self._files = IndexFiles(directory.file("oxigraph"), self.catalogue)
                self._check_for_external_writes()
                if self.catalogue.notes().get("erasing"):
                    self.finish_erasing()
        except BaseException:
            self._index = self._owner = None
            if directory:
                directory.release()
            raise

    def announce(self, url: str) -> None:
        """Tells whoever else opens the directory that a server holds it."""
        if self._directory and not self.read_only:
            self._directory.announce(url)

    def close(self) -> None:
        """Closes the store. Closing it again does nothing."""
        with self._writer, self._repair_lock:
            if self._owner is None:
                return
            self._owner = None
            try:
                if self._files and self._index is not None:
                    with suppress(OSError, RuntimeError, StoreError):  # What stays dirty is repaired next time.
                        self._files.flush(self._index, self._stale_graphs)
            finally:
                self._index = self._view = None
                self.constraint_graphs.clear()
                self.catalogue.close()
                if self._directory:
                    self._directory.release()

    def __del__(self) -> None:
        with suppress(Exception):  # The interpreter may be shutting down. The next opener recovers as from a crash.
            if self._directory and self._owner == os.getpid():
                self.close()

    @property
    def is_open(self) -> bool:
        """Whether the store has not been closed."""
        return self._owner is not None

    def _check_open(self) -> None:
        if not self.is_open:
            raise StoreError(CLOSED)

    # Reading

    @property
    def heads(self) -> Mapping[str, Revision]:
        """The last recorded revision of each present graph."""
        return self._heads.revisions

    def view(self) -> View:
        """The graphs as they are now."""
        heads = self._heads
        with heads.condition:
            if self._transaction and heads.staging_thread == threading.get_ident():
                return self._transaction.view()
            while heads.staging_thread is not None:
                heads.condition.wait()
            return self._fresh_view()

    def _fresh_view(self) -> View:
        return self.recorded_view()

    def recorded_view(self) -> View:
        """The graphs as the catalogue has them, whatever the index holds at the moment."""
        with self._heads.condition:
            self._check_open()
            view = self._view
            if view is None or not view.is_current():
                watch, ask = self._heads.watch(), WeakMethod(self._query_revision)
                view = self._view = View(self.catalogue, self.constraint_graphs, self.heads, watch, index_query=ask)
            return view

    @property
    def index(self) -> ox.Store:
        """The present graphs, for queries. Write to them only in a transaction."""
        store = None if self._stale_graphs else self._index  # A repair may reopen it, so hold no reference.
        return self._repair() if store is None else store

    def take_index(self, *, wait: bool = False) -> bool:
        """Whether this process may use `index`. A reader locks it until it closes, unless another process has it."""
        directory = self._directory
        if directory is None or self._files:
            return True
        with self._repair_lock:
            self._check_open()
            if self._files is None and directory.acquire_index(wait=wait):
                self._files = IndexFiles(directory.file("oxigraph"), self.catalogue)
            return self._files is not None

    def _query_revision(self, revision: Revision, text: str) -> bool | list[tuple[Any, ...]] | None:
        """The index's answer to a query on one revision; None if the index lacks it or another process has it."""
        if not self.is_open or revision.graph == DEFAULT:
            return None
        view, graph = self.view(), ox.NamedNode(revision.graph)
        if getattr(view.head(graph), "hash", None) != revision.hash or not self.take_index():
            return None
        result: Any = self.index.query(text, default_graph=graph, named_graphs=[])
        answer = bool(result) if isinstance(result, ox.QueryBoolean) else list(map(tuple, result))
        return answer if view.is_current([graph]) else None

    def holding_derived(self, documents: Mapping[str, Document]) -> AbstractContextManager[None]:
        """Keeps these derived graphs in the index until the `with` block ends."""
        return self._derived.holding_derived(self.index, documents)

    # Writing

    @contextmanager
    def transaction(self, message: str | None = None) -> Iterator[Transaction]:
        """Commits at the end of the block, as one revision of each changed graph; on an error, leaves no trace."""
        with self._writer:
            self._check_open()
            if self.read_only:
                raise StoreError("The store was opened with read_only=True. To write, open it without that.")
            if self._transaction:
                raise StoreError("A write cannot start inside another write. Finish the first one.")
            self._check_for_external_writes()
            transaction = Transaction(self, self._heads_to_write_on(), message)
            try:
                self._transaction = transaction
                yield transaction
                transaction.stage()
                self._commit(transaction)
            except BaseException:
                self._roll_back(transaction.drafts.values())
                raise
            finally:
                self._transaction = None
                self._heads.stop_staging()

    def _heads_to_write_on(self) -> Mapping[str, Revision]:
        return self.heads

    def stage(self, targets: Collection[tuple[Draft, State | None]]) -> None:
        """Brings a transaction's graphs to these states in the index, without committing them."""
        changes = [(draft, change) for draft, state in targets if (change := draft.index_change_to(state))]
        store = self.index if changes else None
        try:
            if store is not None:
                with index.reporting_failure():
                    self._write_to_index(store, changes)
            for draft, state in targets:
                draft.staged = state
        except BaseException:
            self._mark_stale([draft for draft, _ in targets])
            raise

    def _write_to_index(self, store: ox.Store, changes: list[tuple[Draft, IndexChange]]) -> None:
        if self._files:
            self._files.mark_dirty({draft.graph for draft, _ in changes})
        atomic = []
        for draft, change in changes:
            if change.delta is None or draft.staged is not None:
                atomic.append(change)
                continue
            if draft.graph == DEFAULT:  # Any other new graph is in no current view, so queries need not wait for it.
                self._heads.start_staging([DEFAULT])
            index.fill(store, draft.graph, change.delta.added)
        if atomic:
            self._heads.start_staging(change.graph for change in atomic)
            index.apply(store, atomic)

    def _commit(self, transaction: Transaction) -> None:
        entries = transaction.entries()
        if entries or transaction.tags or transaction.erases:
            self.catalogue.commit(entries, transaction.tags, transaction.pruned, transaction.erases)
            graphs = {entry.graph for entry in entries} | {revision.graph for revision in transaction.pruned}
            self._heads.publish({graph: self.catalogue.head(graph) for graph in graphs})

    def _roll_back(self, drafts: Collection[Draft]) -> None:
        try:
            stored = {draft.graph: self.catalogue.head(draft.graph) for draft in drafts}
            if any(_identity(stored[draft.graph]) != _identity(draft.head) for draft in drafts):
                self._heads.publish(stored)  # Interrupted just after the commit: the write has happened.
            else:
                self.stage([(draft, draft.base) for draft in drafts])
        except BaseException as error:
            self._mark_stale(drafts)
            if not isinstance(error, StoreError):  # Otherwise the first error is the one to report.
                raise

    def _mark_stale(self, drafts: Collection[Draft]) -> None:
        """Marks these graphs of the index for repair when it is next used."""
        self._stale_graphs |= {draft.graph for draft in drafts}
        for draft in drafts:
            draft.staged = draft.base

    def finish_erasing(self) -> list[str]:
        """Removes the pruned data from every file, and returns a warning if that fails.

        The catalogue has a note of the erasure, so after a crash or a failure the next opener finishes it.
        Oxigraph never deletes a term from its dictionary, so the index is rebuilt.
        """
        with self._writer, self._repair_lock, step("Erasing"):
            try:
                self.constraint_graphs.remove_past_revisions()
                self.catalogue.compact()
                if self._files:
                    self._index = None
                    self._files.wait_until_free()
                    with index.reporting_failure():
                        self._index = self._rebuild(self._files)
                self.catalogue.note(erasing=False)
            except (StoreError, OSError) as error:
                return [f"traces of the pruned data stay on the disk until the store is next opened: {error}"]
        return []

    # Repairing the index

    def _check_for_external_writes(self) -> None:
        if self._index is None and self._files and self._files.were_opened_by_another():
            self._repair()

    def _repair(self) -> ox.Store:
        """Opens the index if need be, and makes it agree with the catalogue."""
        with self._repair_lock, index.reporting_failure():
            self._check_open()
            self.take_index(wait=True)
            if self._files is None:
                if self._index is None:
                    self._index = ox.Store()
                self._repair_stale_graphs(self._index)
                return self._index
            if self._index is not None:
                with suppress(OSError, RuntimeError):
                    self._repair_stale_graphs(self._index)
                    return self._index
                self._index = None  # After a failed write RocksDB takes no other until it is opened again.
            files = self._files
            if files.were_opened_by_another() or (files.are_ours() and not files.were_altered()):
                with suppress(RuntimeError):  # That is how Oxigraph reports damage.
                    self._index = self._reopen(files)
            if self._index is None:
                self._index = self._rebuild(files)
            return self._index

    def _reopen(self, files: IndexFiles) -> ox.Store:
        has_external_writes = files.were_opened_by_another()
        store = files.open()
        self._stale_graphs |= files.dirty_graphs
        if has_external_writes:
            with step("Recording what another client wrote"):
                for graph in sorted({DEFAULT, *self.heads, *index.graph_names(store)} - self._stale_graphs):
                    self._record_external_write(graph, index.dump(store, graph))
        files.accept()
        self._repair_stale_graphs(store)
        return store

    def _rebuild(self, files: IndexFiles) -> ox.Store:
        files.discard()
        store = files.open()
        self._stale_graphs = set(self.heads)
        files.mark_dirty(self._stale_graphs)
        files.accept()
        self._repair_stale_graphs(store)
        return store

    def _repair_stale_graphs(self, store: ox.Store) -> None:
        """Rewrites the stale graphs of the index from the catalogue."""
        for graph in sorted(self._stale_graphs):
            with step(f"Indexing {short(graph)}"):
                index.force_state(store, graph, Draft(graph, self.heads.get(graph), self.catalogue).base)
            self._stale_graphs.discard(graph)

    def _record_external_write(self, graph: str, found: bytes | None) -> None:
        """Records as a revision what another Oxigraph client has written to a graph of the index."""
        transaction = Transaction(self, self.heads, "Written directly to the Oxigraph store")
        draft = transaction.drafts[graph] = Draft(graph, self.heads.get(graph), self.catalogue)
        if found is None or (graph == DEFAULT and not found):
            draft.replace(None)
        else:
            state = draft.base or draft.empty()
            removed, added = state.mismatch(lines.split(found))
            draft.replace(state.changed(Delta(removed, list(map(lines.with_valid_cardinality, added)))))
        self._commit(transaction)


def _identity(revision: Revision | None) -> object:
    return revision and (revision.revision, revision.hash, revision.details)
