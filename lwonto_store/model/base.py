"""The base classes of a model and its entities: they hold the triples, look names up, and print nodes.

`str(entity)` is its name, or for an anonymous one Manchester syntax, with the operands of `and` and `or` in a fixed
order. One that is no well-formed expression shows its blank node label.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from contextlib import suppress
from typing import Any

from lwonto_store.errors import InputError, LwontoError, UnknownTermError, listing
from lwonto_store.model.sorts import DECLARATIONS, Sort, sorts_of_terms
from lwonto_store.model.triple_index import TripleIndex
from lwonto_store.ntriples.bracketed import BUILT_IN, owl, rdf
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.nodes import is_blank, unbracketed
from lwonto_store.owl.annotations import from_triples
from lwonto_store.owl.manchester.printer import Printer
from lwonto_store.owl.names import Names
from lwonto_store.owl.triple_mapping.node_reader import MalformedError, NodeReader
from lwonto_store.owl.triples import Triples

_WORD = r"\w[\w.-]*"


class NodeView:
    """One node of a model."""

    __slots__ = ("model", "node")

    def __init__(self, model: BaseModel, node: str) -> None:
        self.model = model
        self.node = node
        """The term as N-Triples writes it."""

    def sort_of(self, sort: Sort) -> Sort:
        """What a field of this sort holds in this entity."""
        return sort


class BaseModel(ABC):
    """The part of `Model` that does not depend on the classes of entities."""

    def _start(self, document: Document) -> None:
        self.graph = TripleIndex(document)
        self.prefixes = dict(document.prefixes)
        self._sorts: tuple[int, dict[str, set[str]]] = (-1, {})
        self._names: dict[Sort, tuple[object, Names]] = {}

    @abstractmethod
    def node_of(self, value: object, sort: Sort) -> str:
        """The node of an entity, a name or a literal."""

    @abstractmethod
    def value_of(self, node: str, sort: Sort) -> Any:
        """The entity or the value for a node."""

    @abstractmethod
    def restriction(self, property: Any, **facet: Any) -> Any:
        """A new restriction."""

    def find_node(self, value: object, sort: Sort) -> str | None:
        """As `node_of`, but None if there is no such node."""
        try:
            return self.node_of(value, sort)
        except LwontoError:
            return None

    def remove(self, entity: NodeView | str) -> None:
        """Removes an entity, each axiom that mentions it, and the blank nodes that only those used."""
        self.graph.erase(self.node_named(entity, "any") if isinstance(entity, str) else self.node_of(entity, "any"))

    def text_of(self, node: str) -> str:
        """The node in Manchester syntax. A blank node that is no well-formed expression is shown by its label."""
        if is_blank(node):
            reader = NodeReader(Triples(self.graph.lines_below(node)), lambda blank: blank.removeprefix("_:"))
            for read in (reader.expression, reader.role):
                with suppress(MalformedError):
                    return Printer(Names(self.prefixes).short).part(read(node))
        return self.shortened(node)

    def terms(self, sort: Sort) -> set[str]:
        """The nodes of a sort."""
        if self._sorts[0] != self.graph.changes:
            self._sorts = self.graph.changes, sorts_of_terms(self.graph)
        sorts = self._sorts[1]
        wanted = ("class", "datatype") if sort == "range" else sorts
        return sorts[sort] if sort in sorts else set().union(*(sorts[each] for each in wanted))

    def shortened(self, node: str) -> str:
        """The node, with CURIEs where the prefixes allow."""
        return Names(self.prefixes).shortened(node)

    @property
    def _namespace(self) -> str | None:
        if namespace := self.prefixes.get(""):
            return namespace
        header = self.graph.subjects(rdf.type, owl.Ontology)
        if not header or is_blank(header[0]):
            return None
        iri = unbracketed(header[0])
        return iri if iri.endswith(("#", "/")) else iri + "#"

    def new_node(self, name: str) -> str:
        """The node that a name would have. A bare word is taken to be in the ontology's own namespace."""
        if re.fullmatch(_WORD, name):
            if not (namespace := self._namespace):
                raise InputError(f"{name} has no namespace; write a CURIE or an IRI, or give the ontology an IRI")
            name = f"<{namespace}{name}>"
        if (iri := Names(self.prefixes).find(name)) is None:
            prefixes = f"; the prefixes are {listing(f'{each}:' for each in self.prefixes)}" if self.prefixes else ""
            why = ", since it has a space; a label can have one" if re.search(r"\s", name.strip()) else prefixes
            raise InputError(f"{name!r} is neither an IRI nor a CURIE{why}")
        return f"<{iri}>"

    def node_named(self, name: str, sort: Sort) -> str:
        """The node of the term of this sort that has this name. `UnknownTermError` if there is none."""
        # A declared term that is named in full needs no survey of the triples, which would make building quadratic.
        iri = Names(self.prefixes).find(name)
        if iri is None and re.fullmatch(_WORD, name) and self._namespace:
            iri = self._namespace + name
        types = self.graph.objects(f"<{iri}>", rdf.type)
        if sort == "any" and owl.Ontology in types:
            return f"<{iri}>"
        if iri and ((":" in name and f"<{iri}>".startswith(BUILT_IN)) or set(types) & set(DECLARATIONS.get(sort, ()))):
            return f"<{iri}>"
        terms = self.terms(sort)
        if name in terms:
            return name
        state = self.graph.changes, dict(self.prefixes)
        if sort not in self._names or self._names[sort][0] != state:
            iris = {unbracketed(node) for node in terms if node.startswith("<")}
            self._names[sort] = state, Names(self.prefixes, iris, from_triples(self.graph.lines_about))
        names = self._names[sort][1]
        iri = names.find(name)
        if iri and (f"<{iri}>" in terms or (sort == "property" and self.graph.is_predicate(f"<{iri}>"))):
            return f"<{iri}>"
        raise UnknownTermError(names.lacks([name]).replace("no term", f"no {'term' if sort == 'any' else sort}", 1))
