"""The Oxigraph store that answers queries on the present graphs, and how changes reach it."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import InputError, StoreError
from lwonto_store.ntriples import lines
from lwonto_store.ntriples.document import Document
from lwonto_store.store.graph_names import DEFAULT, DERIVED, graph_term
from lwonto_store.store.state import Delta, State

_BULK = 5_000  # the number of lines from which Oxigraph's bulk loader is faster
_BATCH = 100_000  # how many lines it takes at a time, which bounds both memory and the wait for Ctrl-C


class IndexChange(NamedTuple):
    """A change to one graph of the index. With no delta, the graph is dropped."""

    graph: str
    delta: Delta | None


@contextmanager
def reporting_failure() -> Iterator[None]:
    """Turns what the index raises inside the block into this package's errors."""
    try:
        yield
    except SyntaxError as error:
        raise InputError(f"The triples to be stored are not N-Triples: {error}") from None
    except (OSError, RuntimeError) as error:
        raise StoreError(
            f"The store's index cannot be written ({error}), and nothing was changed. "
            "Check that the disk is not full, then try again."
        ) from None


def graph_names(store: ox.Store) -> list[str]:
    """The named graphs that can have a history."""
    named = (graph.value for graph in store.named_graphs() if isinstance(graph, ox.NamedNode))
    return [name for name in named if not name.startswith(DERIVED) and name != DEFAULT]


def dump(store: ox.Store, graph: str) -> bytes | None:
    """The triples of a graph, or None if the store does not have it."""
    term = graph_term(graph)
    if not store.contains_named_graph(term):
        return None
    return store.dump(format=ox.RdfFormat.N_TRIPLES, from_graph=term) or b""


def _quads(graph: str, ntriples: Collection[bytes]) -> Iterator[ox.Quad]:
    text = lines.join(ntriples)
    if graph != DEFAULT:
        text = text.replace(b" .\n", f" <{graph}> .\n".encode())
    return ox.parse(text, ox.RdfFormat.N_QUADS, lenient=True)


def fill(store: ox.Store, graph: str, added: Collection[bytes]) -> None:
    """Adds lines to a graph that no query sees yet. This is fast, but not atomic."""
    store.add_graph(graph_term(graph))
    if len(added) < _BULK:
        store.extend(_quads(graph, added))
        return
    from concurrent.futures import ThreadPoolExecutor

    # bulk_load lets other threads run but renames blank nodes, and bulk_extend does neither. So each takes a share.
    load = partial(store.bulk_load, format=ox.RdfFormat.N_TRIPLES, to_graph=graph_term(graph), lenient=True)
    ordered = list(added)
    with ThreadPoolExecutor(1) as thread:
        for start in range(0, len(ordered), _BATCH):
            batch = ordered[start : start + _BATCH]
            ground = [line for line in batch if b"_:" not in line]
            half = len(batch) // 2
            loading = thread.map(load, [lines.join(ground[:half])])
            store.bulk_extend(_quads(graph, ground[half:] + [line for line in batch if b"_:" in line]))
            list(loading)  # A future would keep its error, and through that the store, which must close after one.


def apply(store: ox.Store, changes: Collection[IndexChange]) -> None:
    """Applies the changes atomically: a query sees all of them or none.

    Only a SPARQL update both removes and adds atomically. Its text cannot name a blank node, so a custom function
    supplies the triples. That is `dict.get`, as Ctrl-C could interrupt Python code and Oxigraph would skip the triple.
    """
    (graph, delta), *others = changes
    if delta and delta.added and not delta.removed and not others:
        store.extend(_quads(graph, delta.added))  # As atomic, and three times as fast.
        return
    operations = []
    table: dict[ox.Literal, ox.Triple] = {}
    for graph, delta in changes:
        if delta is None:
            operations.append("CLEAR DEFAULT" if graph == DEFAULT else f"DROP SILENT GRAPH <{graph}>")
            continue
        pattern = "?s ?p ?o"
        if graph != DEFAULT:
            operations.append(f"CREATE SILENT GRAPH <{graph}>")
            pattern = f"GRAPH <{graph}> {{ {pattern} }}"
        for verb, ntriples in (("DELETE", delta.removed), ("INSERT", delta.added)):
            if ntriples:
                numbers = range(len(table), len(table) + len(ntriples))
                table.update(zip(map(ox.Literal, numbers), lines.triples(ntriples), strict=True))
                operations.append(
                    f"{verb} {{ {pattern} }} WHERE {{ VALUES ?n {{ {' '.join(map(str, numbers))} }} "
                    "BIND(<urn:triple>(?n) AS ?t) "
                    "BIND(SUBJECT(?t) AS ?s) BIND(PREDICATE(?t) AS ?p) BIND(OBJECT(?t) AS ?o) }"
                )
    functions: dict[ox.NamedNode, Any] = {ox.NamedNode("urn:triple"): table.get}
    store.update(";".join(operations), custom_functions=functions)


def force_state(store: ox.Store, graph: str, state: State | None) -> None:
    """Makes a graph hold this state, whatever it holds now."""
    if state is None:
        store.remove_graph(graph_term(graph))
    elif found := dump(store, graph):
        missing, extra = state.mismatch(lines.split(found))
        apply(store, [IndexChange(graph, Delta(extra, missing))])
    else:
        fill(store, graph, state.indexed())


def remove_derived_graphs(store: ox.Store) -> None:
    """Removes the derived graphs that a crash left."""
    for graph in list(store.named_graphs()):
        if graph.value.startswith(DERIVED):
            store.remove_graph(graph)


class DerivedGraphs:
    """The derived graphs that are in the index, for as long as a query reads them."""

    def __init__(self) -> None:
        self._readers: Counter[str] = Counter()
        self._lock = threading.Lock()

    @contextmanager
    def holding_derived(self, store: ox.Store, documents: Mapping[str, Document]) -> Iterator[None]:
        """Keeps these derived graphs in the index until the `with` block ends."""
        taken = []
        try:
            for graph, document in documents.items():
                if not graph.startswith(DERIVED):
                    raise ValueError(f"the name of a derived graph must start with {DERIVED}, and {graph} does not")
                with self._lock, reporting_failure():
                    self._readers[graph] += 1
                    taken.append(graph)
                    if self._readers[graph] == 1 or not store.contains_named_graph(ox.NamedNode(graph)):
                        # Loading gives fresh blank nodes, so that no two graphs share one.
                        store.load(document.ntriples, ox.RdfFormat.N_TRIPLES, to_graph=graph_term(graph), lenient=True)
                        store.add_graph(ox.NamedNode(graph))
            yield
        finally:
            for graph in taken:
                with self._lock:
                    self._readers[graph] -= 1
                    if not self._readers[graph]:
                        del self._readers[graph]
                        with suppress(OSError):  # On a full disk it stays, unseen, until the index is next opened.
                            store.remove_graph(ox.NamedNode(graph))
