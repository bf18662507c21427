"""The present revision of each graph, and the count of writes that tells a reader whether its view still holds."""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import partial

from lwonto_store.store.records import Revision


class Heads:
    """The present revisions, with optimistic concurrency control for readers.

    A reader takes a view, then Oxigraph's snapshot, and then asks if the view is still current. If so, the two agree.
    """

    def __init__(self, revisions: Mapping[str, Revision]) -> None:
        self.revisions = revisions
        self.writes = 0
        self.condition = threading.Condition()
        """Held while any of this changes."""
        self.staging_thread: int | None = None
        """The thread whose uncommitted changes are in the index."""
        self._last_write: dict[str, int] = {}

    def hashes(self) -> set[str]:
        """The content hashes of the present revisions."""
        return {head.hash for head in self.revisions.values()}

    def watch(self) -> Callable[[Iterable[str] | None], bool]:
        """A function that later tells whether some graphs, or with None all, are unchanged since this call."""
        return partial(self._unwritten_since, self.writes)

    def _unwritten_since(self, writes: int, graphs: Iterable[str] | None) -> bool:
        if self.writes == writes:
            return True
        return graphs is not None and all(self._last_write.get(graph, 0) <= writes for graph in graphs)

    def _count_write(self, graphs: Iterable[str]) -> None:
        self._last_write.update(dict.fromkeys(graphs, self.writes + 1))
        self.writes += 1

    def start_staging(self, graphs: Iterable[str]) -> None:
        """Notes that this thread is about to put uncommitted changes to these graphs in the index."""
        with self.condition:
            self.staging_thread = threading.get_ident()
            self._count_write(graphs)

    def stop_staging(self) -> None:
        """Ends what `start_staging` began, and wakes the readers that wait."""
        with self.condition:
            self.staging_thread = None
            self.condition.notify_all()

    def publish(self, changed: Mapping[str, Revision | None]) -> None:
        """Makes these revisions the present ones. None stands for a dropped graph."""
        with self.condition:
            self.revisions = {graph: head for graph, head in {**self.revisions, **changed}.items() if head}
            self._count_write(changed)


class LazyHeads(Mapping[str, Revision]):
    """The present revisions by graph, each looked up once, when it is first asked for."""

    def __init__(self, names: Callable[[], Collection[str]], find: Callable[[str], Revision | None]) -> None:
        self._names, self._find = names, find
        self._found: dict[str, Revision | None] = {}

    def __getitem__(self, graph: str) -> Revision:
        if graph not in self._found:
            self._found.setdefault(graph, self._find(graph))
        head = self._found[graph]
        if head is None:
            raise KeyError(graph)
        return head

    def __iter__(self) -> Iterator[str]:
        return iter(self._names())

    def __len__(self) -> int:
        return len(self._names())
