"""The present revision of each graph, and the count of writes that tells a reader whether its view still holds."""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import partial

from lwonto_store.store.records import Revision


class Present:
    """A reader takes a view, then Oxigraph's snapshot, then asks if the view is current. If so, the two agree."""

    def __init__(self, heads: Mapping[str, Revision]) -> None:
        self.heads = heads
        self.writes = 0
        self.condition = threading.Condition()
        """Held while any of this changes."""
        self.showing: int | None = None
        """The thread whose uncommitted changes are in the index."""
        self._last_write: dict[str, int] = {}

    def hashes(self) -> set[str]:
        """The content hashes of the present revisions."""
        return {head.hash for head in self.heads.values()}

    def watch(self) -> Callable[[Iterable[str] | None], bool]:
        """A test of whether some graphs, or all, are still as they are now."""
        return partial(self._unwritten_since, self.writes)

    def _unwritten_since(self, writes: int, graphs: Iterable[str] | None) -> bool:
        if self.writes == writes:
            return True
        return graphs is not None and all(self._last_write.get(graph, 0) <= writes for graph in graphs)

    def _outdate(self, graphs: Iterable[str]) -> None:
        self._last_write.update(dict.fromkeys(graphs, self.writes + 1))
        self.writes += 1

    def start_showing(self, graphs: Iterable[str]) -> None:
        """Notes that this thread is about to put uncommitted changes to these graphs in the index."""
        with self.condition:
            self.showing = threading.get_ident()
            self._outdate(graphs)

    def stop_showing(self) -> None:
        """Ends what `start_showing` began, and wakes those who wait for that."""
        with self.condition:
            self.showing = None
            self.condition.notify_all()

    def publish(self, changed: Mapping[str, Revision | None]) -> None:
        """Makes these revisions the present ones. None stands for a dropped graph."""
        with self.condition:
            self.heads = {graph: head for graph, head in {**self.heads, **changed}.items() if head}
            self._outdate(changed)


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
