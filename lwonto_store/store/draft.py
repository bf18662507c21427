"""One graph's uncommitted changes in a transaction."""

from __future__ import annotations

import time
from collections.abc import Collection, Mapping

from lwonto_store.namespaces import OWL, RDF, STANDARD_PREFIXES
from lwonto_store.ntriples import lines
from lwonto_store.ntriples.chunks import Content
from lwonto_store.store.catalogue import Catalogue
from lwonto_store.store.graph_names import DEFAULT
from lwonto_store.store.index import IndexChange
from lwonto_store.store.records import Details, Revision
from lwonto_store.store.state import Delta, State

_IS_ONTOLOGY = f" <{RDF}type> <{OWL}Ontology> .".encode()
_HAS_VERSION = f" <{OWL}versionIRI> <".encode()


class Draft:
    """The pending change to one graph. A state of None is a graph that does not exist."""

    def __init__(self, graph: str, head: Revision | None, catalogue: Catalogue) -> None:
        self.graph = graph
        self.head = head
        self.base = head and State(graph, head.versioned, head.content, catalogue.aliases(graph))
        self.staged = self.base
        """The state that the index holds now."""
        self.details = head.details if head else Details()
        self.has_own_origin = False
        """Whether the origin in `details` describes the new triples. If not, the next revision drops it."""
        self._state = self.base
        self._pending: dict[bytes, bytes | None] = {}  # by each line's form in the index: the line, or None to remove
        self._number = catalogue.last_number(graph) + 1
        self.began = head.details.began if head else self._number

    def empty(self) -> State:
        """The state of this graph with no triples."""
        return State.of(self.graph, self.base.versioned if self.base else self.graph != DEFAULT)

    def adopt_prefixes(self, offered: Mapping[str, str], ntriples: bytes) -> None:
        """Adds those of the offered prefixes that the triples use, other than the standard ones."""
        used = {
            prefix: namespace
            for prefix, namespace in offered.items()
            if STANDARD_PREFIXES.get(prefix) != namespace and f"<{namespace}".encode() in ntriples
        }
        self.details = self.details._replace(prefixes={**used, **self.details.prefixes})

    def replace(self, state: State | None) -> None:
        """Sets the whole state. None drops the graph."""
        self._state, self._pending = state, {}

    def change(self, removed: Collection[bytes], added: Collection[bytes]) -> None:
        """Removes and adds lines. They are applied when the state is next asked for."""
        if self._state is None:
            if not added:
                return
            self._state = self.empty()
        self._pending.update(dict.fromkeys(lines.as_indexed(removed)))
        self._pending.update(zip(lines.as_indexed(added), added, strict=True))

    @property
    def state(self) -> State | None:
        """The state with every change applied, or None if the graph does not exist."""
        if self._state and self._pending:
            removed = [form for form, line in self._pending.items() if line is None]
            added = list(filter(None, self._pending.values()))
            self.replace(self._state.changed(Delta(removed, added)))
        return self._state

    def index_change_to(self, state: State | None) -> IndexChange | None:
        """The change that brings the index from the staged state to this one; None if there is none."""
        if state is self.staged:
            return None
        if state is None:
            return IndexChange(self.graph, None)
        if self.staged is None:
            return IndexChange(self.graph, Delta((), state.indexed()))
        delta = self.staged.delta_to(state)
        return IndexChange(self.graph, delta) if delta.removed or delta.added else None

    def revision(self, message: str) -> Revision | None:
        """The graph's head after the commit; None if the graph is dropped."""
        state, head, details = self.state, self.head, self.details._replace(began=self.began)
        if state is None:
            return None
        if head and head.hash == state.content.hash and head.versioned == state.versioned:
            return head._replace(details=details._replace(iris=head.details.iris))
        if not self.has_own_origin:
            details = details._replace(operation=None, origin=())
        if state.versioned:
            details = details._replace(iris=_iris(state.content, head))
        now = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
        number = self._number if state.versioned else None
        return Revision(self.graph, number, state.content, now, message, details)


def _iris(content: Content, earlier: Revision | None) -> tuple[str, ...]:
    """The ontology and version IRIs in a content. If the changed chunks declare the same ones, no other is read."""

    def declared(text: bytes) -> set[str]:
        found = set()
        for mark in (_IS_ONTOLOGY, _HAS_VERSION):
            at = -1
            while (at := text.find(mark, at + 1)) >= 0:
                terms = text[text.rfind(b"\n", 0, at) + 1 : text.find(b"\n", at)].split(b" ")
                term = terms[0 if mark is _IS_ONTOLOGY else 2]
                if len(terms) == 4 and term.startswith(b"<"):
                    found.add(term[1:-1].decode())
        return found

    if earlier and earlier.versioned:
        places = content.places_unlike(earlier.content)
        if places is not None and declared(content.text(places)) == declared(earlier.content.text(places)):
            return earlier.details.iris
    return tuple(sorted(declared(content.text())))
