"""Data in a file, in a graph of the store, or behind a SPARQL endpoint."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.namespaces import RDFS
from lwonto_store.ntriples.document import Document, skipped_in
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.ntriples.terms import GraphName, Row

if TYPE_CHECKING:
    from lwonto_store.integration.data.connection import Credentials
    from lwonto_store.integration.data.endpoint import Endpoint, Request
    from lwonto_store.queries.algebra import Query
    from lwonto_store.sparql.ontology_store import OntologyStore

DEFAULT_TIMEOUT = 120.0
_LABELS_AT_ONCE = 500


class Data(ABC):
    """One graph of triples. Queries name no dataset and use no lw: function; `select` gives all rows or raises."""

    prefixes: Mapping[str, str] = {}
    skipped = 0
    """How many parts of its file the reader left out."""
    is_in_memory = False
    """True if `document` costs nothing, while the first query must index the triples."""

    @property
    def warnings(self) -> list[str]:
        """What the user must know of the answers so far."""
        return []

    @property
    def gaps(self) -> tuple[str, ...]:
        """Why it may lack triples that its file states."""
        return skipped_in("the data", self.skipped)

    @property
    def revision(self) -> tuple[Hashable, Hashable] | None:
        """What the data is, and which state of it. It is None for an endpoint, which may change unseen."""
        return None

    @staticmethod
    def read(source: Any) -> Data:
        """The triples of a file, its content, an rdflib graph or a `Document`. A `Data` is kept as is."""
        from lwonto_store.files.read import read_document

        if isinstance(source, Data):
            return source
        return _InMemory(source if isinstance(source, Document) else read_document(source))

    @staticmethod
    def of(document: Document) -> Data:
        """The triples of a document, held in memory."""
        return _InMemory(document)

    @staticmethod
    def stored(store: OntologyStore, name: str) -> Data:
        """A graph of the store. Its latest revision is queried in the store's index if that is free; else in memory."""
        from lwonto_store.store.graph_names import DEFAULT, graph_term

        view = store.graph_store.view()
        found = view.find(name)
        is_latest = found.graph == DEFAULT or found.hash == getattr(view.head(f"<{found.graph}>"), "hash", None)
        if not is_latest or not store.graph_store.take_index():
            return _InMemory(view.document(name))
        return _InStore(store, graph_term(found.graph), found.details.prefixes, found.details.skipped)

    @staticmethod
    def endpoint(
        url: str,
        graph: str | None = None,
        timeout: float = DEFAULT_TIMEOUT,
        *,
        credentials: Credentials | None = None,
        on_request: Callable[[Request], None] | None = None,
    ) -> Data:
        """The default graph of a SPARQL endpoint, or one of its named graphs. The time-out is for each request.

        `credentials` replace those of the environment. `on_request` is told of each request that was answered.
        """
        from lwonto_store.integration.data.endpoint import Endpoint

        return _Remote(Endpoint(url, graph, timeout, credentials=credentials, on_request=on_request))

    @abstractmethod
    def select(self, query: str) -> Iterator[Row]:
        """The rows of a SELECT query."""

    @abstractmethod
    def ask(self, query: str) -> bool:
        """The answer to an ASK query."""

    @abstractmethod
    def query(self, text: str) -> Any:
        """The results of any query, as pyoxigraph gives them. The thread that asks must read and drop them."""

    def run(self, query: Query) -> tuple[Any, Sequence[str]]:
        """The results of a query, as `query` gives them, and the reasons why they may be wrong or fall short."""
        from lwonto_store.queries.printer import printed

        return self.query(printed(query)), ()

    @abstractmethod
    def document(self) -> Document:
        """All the triples."""

    def labels(self, iris: Collection[str]) -> dict[str, set[tuple[str, str]]]:
        """The `rdfs:label` of each of these individuals, as `Names` takes annotations."""
        found: dict[str, set[tuple[str, str]]] = {}
        listed = list(iris)
        for start in range(0, len(listed), _LABELS_AT_ONCE):
            some = " ".join(str(ox.NamedNode(iri)) for iri in listed[start : start + _LABELS_AT_ONCE])
            query = f"SELECT ?x ?label {{ VALUES ?x {{ {some} }} ?x <{RDFS}label> ?label FILTER isLiteral(?label) }}"
            for subject, label in self.select(query):
                found.setdefault(unbracketed(str(subject)), set()).add((RDFS + "label", str(label)))
        return found

    def triples(self, pattern: str) -> Document:
        """The triples that a graph pattern binds to ?s, ?p and ?o."""
        rows = self.select(f"SELECT DISTINCT ?s ?p ?o WHERE {{ {pattern} }}")
        return Document.of([ox.Triple(*row) for row in rows])  # type: ignore[arg-type]


class _Remote(Data):
    def __init__(self, endpoint: Endpoint) -> None:
        self._endpoint = endpoint
        self._doubts: list[str] = []

    def select(self, query: str) -> Iterator[Row]:
        # Its rows are counted in a sub-query, where no declaration can stand.
        if query.lstrip()[:6].upper() != "SELECT":
            return iter(list(map(tuple, self.query(query))))
        return self._endpoint.select(query)

    def ask(self, query: str) -> bool:
        return self._endpoint.ask(query)

    def query(self, text: str) -> Any:
        from lwonto_store.queries.parser import parse

        results, gaps = self.run(parse(text))
        self._doubts += gaps
        return results

    def run(self, query: Query) -> tuple[Any, Sequence[str]]:
        from lwonto_store.integration.data.whole_queries import results

        return results(self._endpoint, query)

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*self._endpoint.warnings, *self._doubts]))

    def document(self) -> Document:
        return self.triples("?s ?p ?o")

    def triples(self, pattern: str) -> Document:
        return self._endpoint.triples(pattern)


class _Local(Data):
    def select(self, query: str) -> Iterator[Row]:
        # Read at once, since Oxigraph's results must be dropped by the thread that made them.
        return iter(list(map(tuple, self.query(query))))

    def ask(self, query: str) -> bool:
        return bool(self.query(query))


def _evaluated(store: ox.Store, text: str, **dataset: Any) -> Any:
    try:
        return store.query(text, **dataset)
    except RuntimeError as error:
        raise InputError(f"the query cannot be evaluated on plain data, which has no lw: functions: {error}") from None


class _InMemory(_Local):
    is_in_memory = True

    def __init__(self, document: Document) -> None:
        self._document = document
        self.prefixes, self.skipped = document.prefixes, document.skipped

    @cached_property
    def _store(self) -> ox.Store:
        return self._document.indexed()

    @cached_property
    def revision(self) -> tuple[Hashable, Hashable]:
        from hashlib import blake2b

        return blake2b(self._document.ntriples).digest(), None

    def query(self, text: str) -> Any:
        return _evaluated(self._store, text)

    def document(self) -> Document:
        return self._document


class _InStore(_Local):
    def __init__(self, store: OntologyStore, graph: GraphName, prefixes: Mapping[str, str], skipped: int):
        self._store = store
        self._graph = graph
        self.prefixes, self.skipped = prefixes, skipped

    @property
    def revision(self) -> tuple[Hashable, Hashable]:
        return self._graph, getattr(self._store.graph_store.view().head(self._graph), "hash", None)

    def query(self, text: str) -> Any:
        """Asks again if a write was under way, since the index may then have shown triples that are not committed."""
        graphs = self._store.graph_store
        while True:
            view = graphs.view()
            result = _evaluated(graphs.index, text, default_graph=self._graph, named_graphs=[])
            if view.is_current([self._graph]):
                return result

    def document(self) -> Document:
        return self._store.export(self._graph)
