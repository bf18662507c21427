"""The requests of one query to its sources. They run at the same time, none is sent twice, and each is recorded."""

from __future__ import annotations

import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from itertools import count
from threading import Lock, Semaphore
from typing import Any, NamedTuple, TypeVar

import pyoxigraph as ox

from lwonto_store.errors import LimitError, RemoteError
from lwonto_store.integration.federation.sources_file import heard
from lwonto_store.integration.federation.views import View
from lwonto_store.progress import watched
from lwonto_store.queries import algebra as al
from lwonto_store.queries.arranging import arranged
from lwonto_store.queries.printer import printed
from lwonto_store.queries.scope import always_bound

MAX_ROWS = 1_000_000
"""How many rows of its sources one query may hold."""
_AT_ONCE = 4
"""How many requests one source gets at the same time."""
_THREADS = 8
_In = TypeVar("_In")
_Out = TypeVar("_Out")


class SourceRequest(NamedTuple):
    """One request that a source answered. A source that is here sends no bytes."""

    source: str
    query: str
    rows: int
    bytes: int
    seconds: float


class Reply(NamedTuple):
    """The rows that a source gave for a pattern, under our names for its individuals."""

    view: View
    block: al.Distinct
    rows: list[tuple[Any, ...]]
    is_cut: bool
    """Whether the source may have more."""
    has_blanks: bool


class SourceError(Exception):
    """A source failed."""

    def __init__(self, view: View, cause: Exception) -> None:
        super().__init__(str(cause))
        self.view = view


def together(work: Callable[[_In], _Out], items: Sequence[_In]) -> list[_Out]:
    """The work on each item, all at the same time. After a failure, no further one is begun."""
    if len(items) < 2:
        return list(map(work, items))
    pool = ThreadPoolExecutor(min(len(items), _THREADS))
    try:
        return [each.result() for each in [pool.submit(copy_context().run, work, item) for item in items]]
    finally:
        pool.shutdown(cancel_futures=True)


def _check_bound(view: View, block: al.Distinct, rows: Sequence[tuple[Any, ...]]) -> None:
    for variable in always_bound(block):
        at = block.variables.index(variable)
        if any(row[at] is None for row in rows):
            raise SourceError(view, RemoteError(f"it gave a row with no value for {variable}, which each match has"))


class Asker:
    """Asks the sources of one query. `requests` lists what they answered, and `gaps` what they may have left out."""

    def __init__(self, on_request: Callable[[SourceRequest], object] | None = None) -> None:
        self._on_request = on_request
        self.requests: list[SourceRequest] = []
        self.gaps: dict[View, list[str]] = defaultdict(list)
        self._replies: dict[tuple[View, al.Distinct], Reply] = {}
        self._turns: dict[View, Semaphore] = {}
        self._numbers, self._lock, self._held = count(), Lock(), 0
        self._steps = watched.get()

    @contextmanager
    def asking(self, view: View) -> Iterator[None]:
        """Waits for the source's turn, and records what an endpoint is sent inside. A failure names the source."""

        def record(query: str, rows: int, size: int, seconds: float) -> None:
            self._record(SourceRequest(view.name, query, rows, size, seconds))

        token = heard.set(record)
        try:
            with self._turns.setdefault(view, Semaphore(_AT_ONCE)):
                yield
        except (RemoteError, LimitError) as error:
            raise SourceError(view, error) from None
        finally:
            heard.reset(token)

    def _record(self, request: SourceRequest) -> None:
        with self._lock:
            self.requests.append(request)
            if self._on_request:
                self._on_request(request)
            if self._steps:
                rows = sum(each.rows for each in self.requests)
                self._steps[-1] = f"Asking the sources: {len(self.requests):,} requests, {rows:,} rows"

    def run(self, view: View, query: al.Query) -> tuple[Any, Sequence[str]]:
        """The results of a query on one source, and their gaps."""
        with self.asking(view):
            return view.source.data.run(arranged(query))

    def rows(self, view: View, block: al.Distinct, cap: int | None = None) -> Reply:
        """The solutions of a pattern in the source's own terms: all of them, or at most `cap`."""
        known = self._replies.get((view, block))
        if known is not None and (not known.is_cut or (cap is not None and cap <= len(known.rows))):
            return known
        room = MAX_ROWS - self._held
        limit, start = min(room + 1, cap or room + 1), time.perf_counter()
        query = (
            al.Query("SELECT", al.Select(block, block.variables, limit=limit))
            if block.variables
            else al.Query("ASK", al.Select(block))
        )
        results, gaps = self.run(view, query)
        rows: list[tuple[Any, ...]] = list(map(tuple, results)) if block.variables else [()] if results else []
        del results
        _check_bound(view, block, rows)
        if view.source.data.revision is not None:
            self._record(SourceRequest(view.name, printed(arranged(query)), len(rows), 0, time.perf_counter() - start))
        with self._lock:
            self.gaps[view] += gaps
            self._held += len(rows) - len(known.rows if known else ())
            if self._held > MAX_ROWS or len(rows) > room:
                raise LimitError(
                    f"the query needs more than the limit of {MAX_ROWS:,} rows from its sources, and {view.name} has "
                    "more; narrow it with a constant, VALUES or a FILTER, or give it a LIMIT with no ORDER BY"
                )
        has_blanks = any(type(term) is ox.BlankNode for row in rows for term in row)
        if has_blanks or view.source.iris:
            rows = list(self._as_ours(view, rows))
        reply = self._replies[view, block] = Reply(
            view, block, rows, bool(block.variables) and len(rows) == cap, has_blanks
        )
        return reply

    def _as_ours(self, view: View, rows: Iterable[tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
        """An endpoint's label for a blank node holds within one reply only. Two sources never share a node."""
        scope = f"s{view.name.encode().hex()}" if view.source.data.revision is not None else f"r{next(self._numbers)}"
        for row in rows:
            yield tuple(
                ox.BlankNode(f"{scope}x{each.value}") if type(each) is ox.BlankNode else view.ours(each) for each in row
            )
