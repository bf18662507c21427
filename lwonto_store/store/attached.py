"""The graphs of a pyoxigraph store that the caller owns, and may write to at any time without telling us."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from hashlib import sha256

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.ntriples.terms import is_iri
from lwonto_store.store import index
from lwonto_store.store.draft import Draft
from lwonto_store.store.graph_names import DERIVED
from lwonto_store.store.graphs import GraphStore
from lwonto_store.store.heads import LazyHeads
from lwonto_store.store.index import IndexChange
from lwonto_store.store.records import Revision
from lwonto_store.store.view import View


class AttachedGraphs(GraphStore):
    """The caller's store is authoritative. A graph is compared with its last revision when a view first uses it."""

    def __init__(self, store: ox.Store) -> None:
        if not isinstance(store, ox.Store):
            raise InputError(f"attach takes a pyoxigraph.Store, not {type(store).__name__}.")
        super().__init__()
        with suppress(OSError, RuntimeError):  # The store may be read-only.
            index.remove_derived_graphs(store)
        self._index = store
        self._seen: dict[str, tuple[bytes | None, Revision | None]] = {}

    def _heads_to_write_on(self) -> Mapping[str, Revision]:
        names = index.graph_names(self.index)
        return LazyHeads(lambda: names, self._synced_head)

    def _fresh_view(self) -> View:
        self._check_open()
        heads = self._heads_to_write_on()
        return View(self.catalogue, self.constraint_graphs, heads, self._heads.watch(), self.heads)

    def _synced_head(self, graph: str) -> Revision | None:
        """The graph's head, after any change that the owner has made is recorded as a revision."""
        if graph.startswith(DERIVED) or not is_iri(graph):
            return None
        with self._writer:
            if self._transaction and graph in self._transaction.drafts:
                return self.heads.get(graph)  # The index may hold changes that are not committed.
            found = index.dump(self.index, graph)
            digest = None if found is None else sha256(found).digest()
            if self._seen.get(graph, (None, None)) != (digest, self.heads.get(graph)):
                self._record_external_write(graph, found)
                self._seen[graph] = digest, self.heads.get(graph)
            return self.heads.get(graph)

    def _write_to_index(self, store: ox.Store, changes: list[tuple[Draft, IndexChange]]) -> None:
        self._heads.start_staging(draft.graph for draft, _ in changes)
        index.apply(store, [change for _, change in changes])  # All at once: the owner's queries see every graph.

    def _repair_stale_graphs(self, store: ox.Store) -> None:
        self._stale_graphs.clear()  # Each write was atomic, and whatever the store now holds is the owner's.
