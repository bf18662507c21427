"""An `OntologyStore` behind rdflib's Store interface."""

from __future__ import annotations

import logging
import os
import threading
import weakref
from collections.abc import Collection, Generator, Iterable, Iterator, Mapping
from functools import cache
from typing import Any

import pyoxigraph as ox
import rdflib
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID, ConjunctiveGraph, Graph
from rdflib.query import Result
from rdflib.store import VALID_STORE, Store

from lwonto_store.errors import InputError
from lwonto_store.files.rdflib_graphs import from_term, to_term
from lwonto_store.namespaces import LW
from lwonto_store.ntriples.terms import GraphName
from lwonto_store.rdflib_store.pending import Pending
from lwonto_store.sparql.evaluation import UNION
from lwonto_store.sparql.ontology_store import OntologyStore

_BLANK_GRAPH = LW + "blank:"
"""The store names graphs by IRIs, and rdflib gives a blank node to each graph that its user did not name."""
_log = logging.getLogger("lwonto_store")


class LwontoStore(Store):
    """In memory until it is opened on a directory, or a view of the `OntologyStore` that it is given.

    Added and removed triples are seen at once, and are stored as one revision by `commit`, by the next query or update,
    by `close`, or when the process ends. Set `allow_hosts` to keep SERVICE and LOAD to some hosts, or to none.
    """

    context_aware = True
    graph_aware = True
    transaction_aware = True

    def __init__(
        self,
        configuration: str | os.PathLike[str] | OntologyStore | None = None,
        identifier: Any = None,
        *,
        allow_hosts: Collection[str] | None = None,
    ) -> None:
        super().__init__()
        self.allow_hosts = allow_hosts
        self._lock = threading.RLock()
        self._bound: dict[str, str] = {}
        self._use(configuration)

    def _use(self, source: str | os.PathLike[str] | OntologyStore | None) -> None:
        self._store = source if isinstance(source, OntologyStore) else OntologyStore(source)
        self._pending = Pending(self._store.graph_store)
        owned = None if self._store is source else self._store
        self._finish = weakref.finalize(self, _finish, self._pending, self._bound, owned)

    @property
    def ontology_store(self) -> OntologyStore:
        """The underlying store, with every change so far committed."""
        self.commit()
        return self._store

    def open(self, configuration: Any, create: bool = False) -> int:
        """Use a directory, which is made if need be."""
        with self._lock:
            if self._finish.alive and not self._store.graph_store.path and (self._pending or list(self._store)):
                raise InputError("this store already holds triples in memory; open the directory before adding any")
            self.close()
            self._use(configuration)
        return VALID_STORE

    def close(self, commit_pending_transaction: bool = False) -> None:
        """Store what is pending, whatever the argument says: `rollback` is the way to discard it."""
        with self._lock:
            self.commit()
            self._finish()

    def destroy(self, configuration: str) -> None:
        """Always refuses, since it would delete the history."""
        raise InputError(
            f"a store keeps its history, so it is not destroyed from here; delete {configuration} yourself"
        )

    def commit(self) -> None:
        """Stores the pending changes, as one revision of each graph."""
        with self._lock:
            self._pending.commit(self._bound, _rdflib_prefixes())

    def rollback(self) -> None:
        """Discards the pending changes."""
        with self._lock:
            self._pending.rollback()

    def add(self, triple: Any, context: Any, quoted: bool = False) -> None:
        """Adds a triple to a graph."""
        self.addN([(*triple, context)])
        super().add(triple, context, quoted)

    def addN(self, quads: Iterable[Any]) -> None:
        """Adds quads. If one is not RDF, none is added."""
        converted = [_quad(*quad) for quad in quads]
        with self._lock:
            for quad in converted:
                self._pending.change(quad, add=True)

    def remove(self, triple: Any, context: Any = None) -> None:
        """Removes the triples that match a pattern."""
        with self._lock:
            for quad in self._matches(triple, context):
                self._pending.change(quad, add=False)
        super().remove(triple, context)

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[Any]:
        """Each triple that matches a pattern, with the graphs that hold it."""
        graphs: dict[ox.Triple, list[Any]] = {}
        for quad in self._matches(triple_pattern, context):
            graphs.setdefault(quad.triple, []).append(quad.graph_name)
        for triple, names in graphs.items():
            yield tuple(map(to_term, triple)), map(self._context, names)

    def __len__(self, context: Any = None) -> int:
        return len({quad.triple for quad in self._matches((None, None, None), context)})

    def __bool__(self) -> bool:
        return True

    def _matches(self, pattern: Any, context: Any) -> list[ox.Quad]:
        try:
            subject, predicate, value = (None if term is None else from_term(term) for term in pattern)
        except InputError:
            return []
        if isinstance(subject, ox.Literal) or not isinstance(predicate, ox.NamedNode | None):
            return []
        everywhere = context is None or (isinstance(context, ConjunctiveGraph) and context.default_union)
        with self._lock:
            return self._pending.quads(subject, predicate, value, None if everywhere else _graph_name(context))

    def contexts(self, triple: Any = None) -> Generator[Graph, None, None]:
        """The named graphs, or the graphs that hold a triple."""
        if triple is None:
            with self._lock:
                names: Iterable[Any] = map(ox.NamedNode, self._pending.graph_names())
        else:
            names = dict.fromkeys(quad.graph_name for quad in self._matches(triple, None))
        yield from map(self._context, names)

    def _context(self, name: GraphName) -> Graph:
        if isinstance(name, ox.DefaultGraph):
            return Graph(self, DATASET_DEFAULT_GRAPH_ID)
        if name.value.startswith(_BLANK_GRAPH):
            return Graph(self, to_term(ox.BlankNode(name.value.removeprefix(_BLANK_GRAPH))))
        return Graph(self, rdflib.URIRef(name.value))

    def add_graph(self, graph: Graph) -> None:
        """Makes an empty graph, unless it exists."""
        with self._lock:
            self._pending.create(_graph_name(graph))

    def remove_graph(self, graph: Graph) -> None:
        """Drops a graph. Its history stays."""
        with self._lock:
            self._pending.drop(_graph_name(graph))

    def bind(self, prefix: str, namespace: rdflib.URIRef, override: bool = True) -> None:
        """Declares a prefix. It is stored with each new graph that uses it."""
        with self._lock:
            # Each new Graph object binds rdflib's own prefixes, which are declared here from the start.
            if _rdflib_prefixes().get(prefix.rstrip("0123456789")) == str(namespace) and prefix not in self._bound:
                return
            if not override and (self.namespace(prefix) or self.prefix(namespace)):
                return
            self._bound.pop(prefix, None)
            self._bound[prefix] = str(namespace)

    def _prefixes(self) -> dict[str, str]:
        return {**_rdflib_prefixes(), **self._store.graph_store.recorded_view().prefixes, **self._bound}

    def namespace(self, prefix: str) -> rdflib.URIRef | None:
        """The namespace of a prefix, if it is declared."""
        namespace = self._prefixes().get(prefix)
        return None if namespace is None else rdflib.URIRef(namespace)

    def prefix(self, namespace: rdflib.URIRef) -> str | None:
        """A prefix of a namespace, if it has one."""
        wanted = str(namespace)
        return next((prefix for prefix, iri in reversed(self._prefixes().items()) if iri == wanted), None)

    def namespaces(self) -> Iterator[tuple[str, rdflib.URIRef]]:
        """The prefixes: rdflib's own, the stored graphs', and those that were bound."""
        return ((prefix, rdflib.URIRef(namespace)) for prefix, namespace in self._prefixes().items())

    def query(self, query: Any, initNs: Any, initBindings: Any, queryGraph: Any, **kwargs: Any) -> Result:
        """Commits the pending changes, then runs a query with the lw: functions."""
        text, options = self._request(query, initNs, initBindings, queryGraph, kwargs)
        return _result(self._store.query(text, **options))

    def update(self, update: Any, initNs: Any, initBindings: Any, queryGraph: Any, **kwargs: Any) -> None:
        """Commits the pending changes, then runs an update with the lw: functions."""
        text, options = self._request(update, initNs, initBindings, queryGraph, kwargs)
        self._store.update(text, **options)

    def _request(
        self, request: Any, namespaces: Mapping[str, Any], bindings: Mapping[str, Any], graph: Any, extra: Any
    ) -> tuple[str, dict[str, Any]]:
        text, base = request, extra.get("base")
        if not isinstance(request, str):
            if not hasattr(request, "_original_args"):
                raise NotImplementedError  # It was never text, so rdflib evaluates it, without the functions.
            text, prepared, base = request._original_args
            namespaces = {**(namespaces or {}), **prepared}
        self.commit()
        stored = self._store.graph_store.view().prefixes
        name = ox.NamedNode(UNION) if graph == "__UNION__" else _graph_name(graph)
        return text, {
            # The store's own prefixes are not the request's: those of each ontology come before them.
            "prefixes": {name: str(iri) for name, iri in (namespaces or {}).items() if stored.get(name) != str(iri)},
            "base": base and str(base),
            "context_graph": name.value if isinstance(name, ox.NamedNode) else None,
            "substitutions": {str(name): from_term(term) for name, term in (bindings or {}).items()},
            "allow_hosts": self.allow_hosts,
            "warn": _log.warning,
        }


def _finish(pending: Pending, prefixes: Mapping[str, str], owned: OntologyStore | None) -> None:
    if owned is None or owned.graph_store.path:
        pending.commit(prefixes, _rdflib_prefixes())
    if owned is not None:
        owned.close()


@cache
def _rdflib_prefixes() -> dict[str, str]:
    return {prefix: str(namespace) for prefix, namespace in Graph().namespaces()}


def _graph_name(context: Any) -> GraphName:
    if isinstance(context, ConjunctiveGraph):
        context = context.default_graph if isinstance(context, rdflib.Dataset) else context.default_context
    identifier = context.identifier if isinstance(context, Graph) else context
    if identifier is None or identifier == DATASET_DEFAULT_GRAPH_ID:
        return ox.DefaultGraph()
    name = from_term(identifier)
    return name if isinstance(name, ox.NamedNode) else ox.NamedNode(_BLANK_GRAPH + name.value)


def _quad(subject: Any, predicate: Any, value: Any, context: Any) -> ox.Quad:
    terms: list[Any] = [from_term(subject), from_term(predicate), from_term(value), _graph_name(context)]
    try:
        return ox.Quad(*terms)
    except TypeError:
        raise InputError(f"{subject!r} {predicate!r} {value!r} is not an RDF triple") from None


def _result(answer: Any) -> Result:
    """rdflib's result, read to the end so that Oxigraph's iterator stays on this thread."""
    try:
        if isinstance(answer, ox.QueryBoolean):
            result = Result("ASK")
            result.askAnswer = bool(answer)
        elif isinstance(answer, ox.QuerySolutions):
            result = Result("SELECT")
            variables = result.vars = [rdflib.Variable(variable.value) for variable in answer.variables]
            result.bindings = [
                {variable: to_term(term) for variable, term in zip(variables, row, strict=True) if term is not None}
                for row in list(answer)
            ]
        else:
            result = Result("CONSTRUCT")
            result.graph = graph = Graph()
            graph.addN((to_term(s), to_term(p), to_term(o), graph) for s, p, o in list(answer))
        return result
    finally:
        del answer
