"""The graphs of a store, and the order of a write that keeps the catalogue and the index in agreement.

The catalogue is the truth. A write first notes which graphs it will touch, then changes the index, and then commits
to the catalogue: that is the one moment at which it happens. If it gets no further, for whatever reason, those
graphs of the index are made to agree with the catalogue before anything queries them.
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
from lwonto_store.store.index import Step
from lwonto_store.store.index_files import IndexFiles
from lwonto_store.store.present import Present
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
        self._suspects: set[str] = set()  # the graphs of the index that may not agree with the catalogue
        self._derived = index.DerivedGraphs()
        if path is not None and read_only and not os.path.exists(os.path.expanduser(path)):
            create = False
        self._directory = directory = None if path is None else Directory(path, create=create, wait=wait, queue=queue)
        self.path = directory.path if directory else None
        self._open(mend=True)
        if read_only and directory and not directory.is_shared:  # It had to be mended first.
            self.close()
            self._open(mend=False)

    def _open(self, *, mend: bool) -> None:
        if directory := self._directory:
            directory.hold(shared=self.read_only, mend=mend)
        try:
            self.catalogue = directory.open_catalogue() if directory else Catalogue(None, new=True)
            self._present = Present(self.catalogue.heads())
            cache = directory.file("cache") if directory else None
            self.constraint_graphs = ConstraintGraphs(cache, self._present.hashes)
            self._files: IndexFiles | None = None  # in a directory, while this process alone may open them
            self._owner = os.getpid()
            if directory and not directory.is_shared:
                self._files = IndexFiles(directory.file("oxigraph"), self.catalogue)
                self._notice_other_clients()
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
                    with suppress(OSError, RuntimeError, StoreError):  # What stays unsettled is mended next time.
                        self._files.settle(self._index, self._suspects)
            finally:
                self._index = self._view = None
                self.constraint_graphs.clear()
                self.catalogue.close()
                if self._directory:
                    self._directory.release()

    def __del__(self) -> None:
        with suppress(Exception):  # The interpreter may be half gone. To the next opener that is just a crash.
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
        return self._present.heads

    def view(self) -> View:
        """The graphs as they are now."""
        present = self._present
        with present.condition:
            if self._transaction and present.showing == threading.get_ident():
                return self._transaction.view()
            while present.showing is not None:
                present.condition.wait()
            return self._fresh_view()

    def _fresh_view(self) -> View:
        return self.recorded_view()

    def recorded_view(self) -> View:
        """The graphs as the catalogue has them, whatever the index holds at the moment."""
        with self._present.condition:
            self._check_open()
            view = self._view
            if view is None or not view.is_current():
                watch, ask = self._present.watch(), WeakMethod(self._query_revision)
                view = self._view = View(self.catalogue, self.constraint_graphs, self.heads, watch, index_query=ask)
            return view

    @property
    def index(self) -> ox.Store:
        """The present graphs, for queries. Write to them only in a transaction."""
        store = None if self._suspects else self._index  # Mending may reopen it, so no reference may be held.
        return self._repair() if store is None else store

    def take_index(self, *, wait: bool = False) -> bool:
        """Whether `index` is this process's to use. A reader takes it from now until it closes, if no other has it."""
        directory = self._directory
        if directory is None or self._files:
            return True
        with self._repair_lock:
            self._check_open()
            if self._files is None and directory.hold_index(wait=wait):
                self._files = IndexFiles(directory.file("oxigraph"), self.catalogue)
            return self._files is not None

    def _query_revision(self, revision: Revision, text: str) -> bool | list[tuple[Any, ...]] | None:
        """The index's answer to a query on one revision; None if the index does not hold that, or is another's."""
        if not self.is_open or revision.graph == DEFAULT:
            return None
        view, graph = self.view(), ox.NamedNode(revision.graph)
        if getattr(view.head(graph), "hash", None) != revision.hash or not self.take_index():
            return None
        result: Any = self.index.query(text, default_graph=graph, named_graphs=[])
        answer = bool(result) if isinstance(result, ox.QueryBoolean) else list(map(tuple, result))
        return answer if view.is_current([graph]) else None

    def lend(self, documents: Mapping[str, Document]) -> AbstractContextManager[None]:
        """Has these derived graphs in the index for the length of a `with` block."""
        return self._derived.lend(self.index, documents)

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
            self._notice_other_clients()
            transaction = Transaction(self, self._heads_to_write_on(), message)
            try:
                self._transaction = transaction
                yield transaction
                transaction.show()
                self._commit(transaction)
            except BaseException:
                self._roll_back(transaction.drafts.values())
                raise
            finally:
                self._transaction = None
                self._present.stop_showing()

    def _heads_to_write_on(self) -> Mapping[str, Revision]:
        return self.heads

    def show(self, targets: Collection[tuple[Draft, State | None]]) -> None:
        """For a transaction: brings its graphs, in the index, to these states."""
        steps = [(draft, change) for draft, state in targets if (change := draft.step_to(state))]
        store = self.index if steps else None
        try:
            if store is not None:
                with index.reporting_failure():
                    self._write_to_index(store, steps)
            for draft, state in targets:
                draft.shown = state
        except BaseException:
            self._mark_suspect([draft for draft, _ in targets])
            raise

    def _write_to_index(self, store: ox.Store, steps: list[tuple[Draft, Step]]) -> None:
        if self._files:
            self._files.unsettle({draft.graph for draft, _ in steps})
        together = []
        for draft, change in steps:
            if change.delta is None or draft.shown is not None:
                together.append(change)
                continue
            if draft.graph == DEFAULT:  # Any other new graph is in no current view, so queries need not wait for it.
                self._present.start_showing([DEFAULT])
            index.fill(store, draft.graph, change.delta.added)
        if together:
            self._present.start_showing(change.graph for change in together)
            index.apply(store, together)

    def _commit(self, transaction: Transaction) -> None:
        entries = transaction.entries()
        if entries or transaction.tags or transaction.erases:
            self.catalogue.commit(entries, transaction.tags, transaction.forgotten, transaction.erases)
            graphs = {entry.graph for entry in entries} | {revision.graph for revision in transaction.forgotten}
            self._present.publish({graph: self.catalogue.head(graph) for graph in graphs})

    def _roll_back(self, drafts: Collection[Draft]) -> None:
        try:
            stored = {draft.graph: self.catalogue.head(draft.graph) for draft in drafts}
            if any(_identity(stored[draft.graph]) != _identity(draft.head) for draft in drafts):
                self._present.publish(stored)  # Interrupted just after the commit: the write has happened.
            else:
                self.show([(draft, draft.base) for draft in drafts])
        except BaseException as error:
            self._mark_suspect(drafts)
            if not isinstance(error, StoreError):  # Otherwise the first error is the one to report.
                raise

    def _mark_suspect(self, drafts: Collection[Draft]) -> None:
        """Leaves these graphs of the index to be mended when it is next used."""
        self._suspects |= {draft.graph for draft in drafts}
        for draft in drafts:
            draft.shown = draft.base

    def finish_erasing(self) -> list[str]:
        """Clears every file of what a write has erased, and returns a warning if it cannot yet.

        The write left a note, so whoever next opens the store takes this up again after a crash or a failure.
        Oxigraph never lets go of a term that it has seen, so the index is built anew.
        """
        with self._writer, self._repair_lock, step("Erasing"):
            try:
                self.constraint_graphs.forget_the_past()
                self.catalogue.compact()
                if self._files:
                    self._index = None
                    self._files.wait_until_free()
                    with index.reporting_failure():
                        self._index = self._rebuild(self._files)
                self.catalogue.note(erasing=False)
            except (StoreError, OSError) as error:
                return [f"the disk still has traces of it, which go when the store is next opened. The cause: {error}"]
        return []

    # Making the two agree

    def _notice_other_clients(self) -> None:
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
                self._repair_suspects(self._index)
                return self._index
            if self._index is not None:
                with suppress(OSError, RuntimeError):
                    self._repair_suspects(self._index)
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
        foreign = files.were_opened_by_another()
        store = files.open()
        self._suspects |= files.unsettled
        if foreign:
            with step("Recording what another client wrote"):
                for graph in sorted({DEFAULT, *self.heads, *index.graph_names(store)} - self._suspects):
                    self._adopt(graph, index.dump(store, graph))
        files.accept()
        self._repair_suspects(store)
        return store

    def _rebuild(self, files: IndexFiles) -> ox.Store:
        files.discard()
        store = files.open()
        self._suspects = set(self.heads)
        files.unsettle(self._suspects)
        files.accept()
        self._repair_suspects(store)
        return store

    def _repair_suspects(self, store: ox.Store) -> None:
        """Makes the suspect graphs of the index what the catalogue says."""
        for graph in sorted(self._suspects):
            with step(f"Indexing {short(graph)}"):
                index.force_state(store, graph, Draft(graph, self.heads.get(graph), self.catalogue).base)
            self._suspects.discard(graph)

    def _adopt(self, graph: str, found: bytes | None) -> None:
        """Records what another client has made of a graph of the index."""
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
