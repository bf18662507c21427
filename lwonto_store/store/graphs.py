"""The graphs of a store, and the order of a write that keeps the catalogue and the index in agreement.

The catalogue is the truth. A write first notes which graphs it will touch, then changes the index, and then commits
to the catalogue: that is the one moment at which it happens. If it gets no further, for whatever reason, those
graphs of the index are made to agree with the catalogue before anything queries them.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING

import pyoxigraph as ox

from lwonto_store.errors import StoreError
from lwonto_store.progress import step
from lwonto_store.store import index, lines
from lwonto_store.store.cache import ConstraintGraphs
from lwonto_store.store.catalogue import Catalogue
from lwonto_store.store.directory import Directory
from lwonto_store.store.files import IndexFiles
from lwonto_store.store.names import DEFAULT, short
from lwonto_store.store.records import Revision
from lwonto_store.store.state import Delta, State
from lwonto_store.store.transaction import Draft, Transaction
from lwonto_store.store.view import View

if TYPE_CHECKING:
    from lwonto_store.syntax.document import Document


class GraphStore:
    """Named graphs with their history, in a directory or in memory. Any thread may use it."""

    def __init__(self, path: str | os.PathLike[str] | None = None, *, create: bool = True, wait: float = 5) -> None:
        self._writer = threading.RLock()
        self._transaction: Transaction | None = None
        self._moment = threading.Condition()  # guards the four below
        self._showing: int | None = None  # the thread whose uncommitted changes are in the index
        self._writes = 0
        self._last_write: dict[str, int] = {}
        self._view: View | None = None
        self._mending = threading.RLock()  # guards the two below
        self._index: ox.Store | None = None
        self._suspects: set[str] = set()  # the graphs of the index that may not agree with the catalogue
        self._loans = index.Loans()
        self._closed = False
        self._files: IndexFiles | None = None
        self._directory = directory = None if path is None else Directory(path, create=create, wait=wait)
        self.path = directory.path if directory else None
        try:
            self.catalogue = directory.open_catalogue() if directory else Catalogue(None, new=True)
            self.heads: Mapping[str, Revision] = self.catalogue.heads()
            self.constraint_graphs = ConstraintGraphs(
                directory.file("cache") if directory else None, lambda: {head.hash for head in self.heads.values()}
            )
            if directory:
                self._files = IndexFiles(directory.file("oxigraph"), self.catalogue)
                if self._files.were_opened_by_another():
                    self._mend()
        except BaseException:
            self._index = None
            if directory:
                directory.release()
            raise

    @staticmethod
    def attach(store: ox.Store) -> GraphStore:
        """The graphs of a store whose owner goes on writing to it. Their history is kept in memory."""
        from lwonto_store.store.attached import AttachedGraphs

        return AttachedGraphs(store)

    def announce(self, url: str) -> None:
        """Tells whoever else opens the directory that a server holds it."""
        if self._directory:
            self._directory.announce(url)

    def close(self) -> None:
        with self._writer, self._mending:
            if self._closed:
                return
            self._closed = True
            try:
                if self._files and self._index is not None:
                    with suppress(OSError, RuntimeError, StoreError):  # What stays unsettled is mended next time.
                        self._files.settle(self._index, self._suspects)
            finally:
                self._index = self._view = None
                self.heads = {}
                self.constraint_graphs.clear()
                self.catalogue.close()
                if self._directory:
                    self._directory.release()

    def _check_open(self) -> None:
        if self._closed:
            raise StoreError("The store is closed. Open it again.")

    # Reading

    def view(self) -> View:
        """The graphs as they are now."""
        with self._moment:
            if self._transaction and self._showing == threading.get_ident():
                return self._transaction.view()
            self._moment.wait_for(lambda: self._showing is None)
            return self._current_view()

    def _current_view(self) -> View:
        return self.recorded_view()

    def recorded_view(self) -> View:
        """The graphs as the catalogue has them, whatever the index holds at the moment."""
        with self._moment:
            self._check_open()
            if self._view is None:
                self._view = View(self.catalogue, self.constraint_graphs, self.heads, self._unwritten_since_now())
            return self._view

    def _unwritten_since_now(self) -> partial[bool]:
        return partial(self._unwritten_since, self._writes)

    def _unwritten_since(self, writes: int, graphs: Iterable[str] | None) -> bool:
        if self._writes == writes:
            return True
        return graphs is not None and all(self._last_write.get(graph, 0) <= writes for graph in graphs)

    def _outdate(self, graphs: Iterable[str]) -> None:
        with self._moment:
            self._last_write.update(dict.fromkeys(graphs, self._writes + 1))
            self._writes += 1
            self._view = None

    @property
    def index(self) -> ox.Store:
        """The present graphs, for queries. Write to them only in a transaction."""
        store = self._index
        return self._mend() if store is None or self._suspects else store

    def lend(self, documents: Mapping[str, Document]) -> AbstractContextManager[None]:
        """Has these derived graphs in the index for the length of a `with` block."""
        return self._loans.lend(self.index, documents)

    # Writing

    @contextmanager
    def transaction(self, message: str | None = None) -> Iterator[Transaction]:
        """Commits at the end of the block, as one revision of each changed graph; on an error, leaves no trace."""
        with self._writer:
            self._check_open()
            if self._transaction:
                raise StoreError("A write cannot start inside another write. Finish the first one.")
            transaction = Transaction(self, self._present(), message)
            try:
                self._transaction = transaction
                yield transaction
                transaction.show()
                self._commit(transaction)
            except BaseException:
                self._take_back(transaction)
                raise
            finally:
                with self._moment:
                    self._transaction = self._showing = None
                    self._moment.notify_all()

    def _present(self) -> Mapping[str, Revision]:
        return self.heads

    def show(self, targets: Collection[tuple[Draft, State | None]]) -> None:
        """For a transaction: brings graphs of the index to these states."""
        steps = [(draft, change) for draft, state in targets if (change := draft.step_to(state))]
        if steps:
            store, graphs = self.index, {draft.graph for draft, _ in steps}
            with index.reporting_failure():
                if self._files:
                    self._files.unsettle(graphs)
                try:
                    together = []
                    for draft, change in steps:
                        if change.delta and self._is_unseen(draft):
                            index.fill(store, draft.graph, change.delta.added)
                        else:
                            together.append(change)
                    if together:
                        with self._moment:
                            self._showing = threading.get_ident()
                            self._outdate(graphs)
                        index.apply(store, together)
                except BaseException:
                    self._suspects |= graphs
                    raise
        for draft, state in targets:
            draft.shown = state

    def _is_unseen(self, draft: Draft) -> bool:
        """Whether no query can be reading the graph, so that it need not arrive in one step."""
        return draft.shown is None and draft.graph != DEFAULT and draft.graph not in self._last_write

    def _commit(self, transaction: Transaction) -> None:
        entries = transaction.entries()
        if entries or transaction.tags:
            self.catalogue.commit(entries, transaction.tags)
            self._publish([entry.graph for entry in entries])

    def _publish(self, graphs: Collection[str]) -> None:
        heads = {graph: head for graph, head in self.heads.items() if graph not in graphs}
        heads.update((head.graph, head) for head in map(self.catalogue.head, graphs) if head)
        with self._moment:
            self.heads = heads
            self._outdate(graphs)

    def _take_back(self, transaction: Transaction) -> None:
        shown = [draft for draft in transaction.drafts.values() if draft.shown is not draft.base]
        graphs = {draft.graph for draft in shown}
        try:
            stored = {draft.graph: self.catalogue.head(draft.graph) for draft in transaction.drafts.values()}
            if any(_facts(stored[draft.graph]) != _facts(draft.head) for draft in transaction.drafts.values()):
                self._publish(stored)  # Interrupted just after the commit: the write has happened.
            elif self._suspects:
                self._suspects |= graphs
            else:
                self.show([(draft, draft.base) for draft in shown])
        except StoreError:
            self._suspects |= graphs  # The first error is the one to report.
        except BaseException:
            self._suspects |= graphs
            raise

    # Making the two agree

    def _state(self, graph: str) -> State | None:
        return Draft(graph, self.heads.get(graph), self.catalogue).base

    def _mend(self) -> ox.Store:
        """Opens the index if need be, and makes it agree with the catalogue."""
        with self._mending, index.reporting_failure():
            self._check_open()
            if self._index is None and self._files is None:
                self._index = ox.Store()
            if self._index is not None:
                try:
                    self._overrule(self._index, self._suspects)
                    return self._index
                except OSError:
                    if self._files is None:
                        raise
                    self._index = None  # After a failed write RocksDB takes no other until it is opened again.
            assert self._files is not None
            store = None
            with suppress(RuntimeError):  # That is how Oxigraph reports damage.
                store = self._reopen(self._files) if self._files.are_ours() else None
            self._index = self._rebuild(self._files) if store is None else store
            return self._index

    def _reopen(self, files: IndexFiles) -> ox.Store:
        foreign, altered = files.were_opened_by_another(), files.were_altered()
        store = files.open()
        self._suspects |= files.unsettled
        if altered or foreign:
            with step("Checking the index"):
                len(store)
                graphs = {DEFAULT, *self.heads, *index.graph_names(store)} - self._suspects
                if not foreign:
                    self._suspects |= graphs
                else:
                    for graph in sorted(graphs):
                        self.adopt(graph, index.dump(store, graph))
        self._overrule(store, self._suspects)
        files.accept()
        return store

    def _rebuild(self, files: IndexFiles) -> ox.Store:
        files.discard()
        store = files.open()
        self._suspects = set(self.heads)
        files.unsettle(self._suspects)
        files.accept()
        self._overrule(store, self._suspects)
        return store

    def _overrule(self, store: ox.Store, graphs: set[str]) -> None:
        """Makes these graphs of the index what the catalogue says, and takes each out of the set."""
        for graph in sorted(graphs):
            with step(f"Indexing {short(graph)}"):
                state, found = self._state(graph), index.dump(store, graph)
                if state is None:
                    index.apply(store, [index.Step(graph, None)])
                elif not found:
                    index.fill(store, graph, state.indexed())
                else:
                    missing, extra = state.mismatch(lines.split(found))
                    index.apply(store, [index.Step(graph, Delta(extra, missing))])
            graphs.discard(graph)

    def adopt(self, graph: str, found: bytes | None) -> None:
        """Records what another client has made of a graph of the index."""
        transaction = Transaction(self, self.heads, "Written directly to the Oxigraph store")
        draft = transaction.drafts[graph] = Draft(graph, self.heads.get(graph), self.catalogue)
        draft.message = transaction.message or ""
        if found is None or (graph == DEFAULT and not found and not draft.head):
            draft.replace(None)
        else:
            state = draft.base or draft.empty()
            removed, added = state.mismatch(lines.split(found))
            draft.replace(state.changed(Delta(removed, list(map(lines.with_valid_cardinality, added)))))
        self._commit(transaction)


def _facts(revision: Revision | None) -> object:
    return revision and (revision.revision, revision.hash, revision.details)
