"""Changes that rdflib makes one triple at a time, buffered so that they become one revision."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pyoxigraph as ox

from lwonto_store.ntriples.terms import GraphName
from lwonto_store.sparql.update import record_prefixes_and_origin
from lwonto_store.store.graph_names import DEFAULT, expand, graph_iri, graph_term
from lwonto_store.store.graphs import GraphStore
from lwonto_store.store.lexical_forms import LexicalForms, may_be_normalized
from lwonto_store.store.records import Revision
from lwonto_store.store.state import State


class Pending:
    """A store as it will be once the changes are committed."""

    def __init__(self, graph_store: GraphStore) -> None:
        self._graph_store = graph_store
        self._lexical_forms: dict[str, tuple[Revision, LexicalForms]] = {}
        self.rollback()

    def rollback(self) -> None:
        """Forgets every change that was not committed."""
        self._changes: dict[ox.Quad, bool] = {}
        """Whether each quad is added or removed, in order. The two stores below match literals as the index does."""
        self._added, self._removed = ox.Store(), ox.Store()
        self._as_added: dict[ox.Quad, ox.Quad] = {}
        """The added quads with a typed literal, by their form in the index."""
        self._created: set[str] = set()
        self._dropped: set[str] = set()

    def __bool__(self) -> bool:
        return bool(self._changes or self._created or self._dropped)

    def change(self, quad: ox.Quad, *, add: bool) -> None:
        """Notes that a quad is added or removed."""
        if add:
            self.create(quad.graph_name)
        self._changes.pop(quad, None)
        self._changes[quad] = add
        target, opposite = (self._added, self._removed) if add else (self._removed, self._added)
        target.add(quad)
        opposite.remove(quad)
        if add and may_be_normalized(quad.object):
            (indexed,) = self._added.quads_for_pattern(quad.subject, quad.predicate, quad.object, quad.graph_name)
            self._as_added[indexed] = quad

    def create(self, graph: Any) -> None:
        """Notes that a named graph exists, even if it stays empty."""
        if (name := expand(graph)) != DEFAULT and name not in self._created:
            self._created.add(graph_iri(graph))

    def drop(self, graph: GraphName) -> None:
        """Notes that a graph is dropped, and forgets the changes to it."""
        self._changes = {quad: add for quad, add in self._changes.items() if quad.graph_name != graph}
        self._added.clear_graph(graph)
        self._created.discard(expand(graph))
        self._dropped.add(expand(graph))

    def graph_names(self) -> list[str]:
        """The graphs that there will be after a commit."""
        return sorted(set(self._graph_store.view().graph_names()) - self._dropped | self._created)

    def quads(self, subject: Any, predicate: Any, value: Any, graph: GraphName | None) -> list[ox.Quad]:
        """The matches, with literals as they were written. It is a list: Oxigraph's iterators stay on their thread."""
        found = self._stored(subject, predicate, value, graph)
        if not self._changes:
            return found
        kept = [quad for quad in found if quad not in self._removed and quad not in self._added]
        added = list(self._added.quads_for_pattern(subject, predicate, value, graph))
        return [*kept, *(self._as_added.get(quad, quad) for quad in added)]

    def _stored(self, subject: Any, predicate: Any, value: Any, graph: GraphName | None) -> list[ox.Quad]:
        while True:
            view = self._graph_store.view()
            names = [name for name in (DEFAULT, *view.graph_names()) if graph is None or name == expand(graph)]
            index = self._graph_store.index
            matches = [
                index.quads_for_pattern(subject, predicate, value, graph_term(name))
                for name in names
                if name not in self._dropped
            ]
            try:
                if view.is_current(names):
                    return [written for each in matches for quad in list(each) for written in self._as_stored(quad)]
            finally:
                matches.clear()

    def _as_stored(self, quad: Any) -> list[ox.Quad]:
        """The stored quads that a quad of the index stands for: 1.5 may be 1.50, or both."""
        head = self._graph_store.heads.get(expand(quad.graph_name)) if may_be_normalized(quad.object) else None
        if head is None:
            return [quad]
        cached_head, forms = self._lexical_forms.get(head.graph, (None, None))
        if forms is None or cached_head is not head:
            state = State(head.graph, head.versioned, head.content, self._graph_store.catalogue.aliases(head.graph))
            forms = LexicalForms(state)
            self._lexical_forms[head.graph] = head, forms
        triples = [each for each in forms.of(quad.subject, quad.object) if each.predicate == quad.predicate]
        return [ox.Quad(quad.subject, quad.predicate, each.object, quad.graph_name) for each in triples] or [quad]

    def commit(self, bound: Mapping[str, str], rdflib_prefixes: Mapping[str, str]) -> None:
        """Store the changes, and with each new graph those of the prefixes that it uses. A failure keeps them here."""
        if not self:
            return
        with self._graph_store.transaction() as transaction:
            for name in self._dropped:
                remove = transaction.clear if name == DEFAULT else transaction.drop
                remove(ox.NamedNode(name))
            for name in self._created:
                transaction.create(ox.NamedNode(name))
            transaction.change(quad for quad, add in self._changes.items() if not add)
            transaction.view()  # This carries out the removals, so that 1.5 can take the place of 1.50.
            added = [quad for quad, add in self._changes.items() if add and quad in self._added]
            transaction.change(verbatim=added)
            stored = self._graph_store.recorded_view().prefixes
            prefixes = {prefix: iri for prefix, iri in rdflib_prefixes.items() if prefix not in stored} | dict(bound)
            record_prefixes_and_origin(transaction, added, prefixes)
        self.rollback()
