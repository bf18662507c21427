"""`Model`: an ontology that can be changed, held as its triples so that none of them is lost."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

import pyoxigraph as ox

from lwonto_store.errors import ConflictError, InputError, LwontoError
from lwonto_store.files.options import options_by_name
from lwonto_store.files.read import read_document
from lwonto_store.model.base import BaseModel
from lwonto_store.model.entities import Datatype, Entity, Individual, OwlClass, Property, Restriction
from lwonto_store.model.entity_sets import EntitySet, assign
from lwonto_store.model.python_values import literal_of, python_value
from lwonto_store.model.sorts import DECLARATIONS, Sort, is_built_in_datatype
from lwonto_store.ntriples.bracketed import owl, rdf, rdfs
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.nodes import is_literal, unbracketed
from lwonto_store.ontology import Ontology

if TYPE_CHECKING:
    from lwonto_store.sparql.ontology_store import OntologyStore
    from lwonto_store.store.records import Written

_COUNTS = ("min", "max", "exactly")
_FACETS = ("some", "only", "value", *_COUNTS)
_ENTITY_CLASSES: dict[str, tuple[type, ...]] = {
    "class": (OwlClass,),
    "datatype": (Datatype,),
    "range": (OwlClass, Datatype),
    "property": (Property,),
    "individual": (Individual,),
    "literal": (),
}


class Model(BaseModel):
    """A new, empty ontology. `read`, `of` and `open` give one that has content."""

    def __init__(self, iri: str | None = None, prefixes: Mapping[str, str] | None = None) -> None:
        self._start(Document(b"", prefixes or {}))
        if iri is not None:
            self.iri = iri

    def _start(self, document: Document) -> None:
        super()._start(document)
        self.classes: EntitySet[OwlClass] = EntitySet(self, "class")
        self.datatypes: EntitySet[Datatype] = EntitySet(self, "datatype")
        self.properties: EntitySet[Property] = EntitySet(self, "property")
        self.individuals: EntitySet[Individual] = EntitySet(self, "individual")
        self._missing_imports, self._skipped = document.missing_imports, document.skipped
        self._unexpanded = document.unexpanded
        self._store: OntologyStore | None = None
        self._name: str | None = None
        self._hashes: dict[str, str] = {}
        """For each graph, the revision that this model was read from or last saved as."""

    @classmethod
    def of(cls, source: Ontology | Document) -> Self:
        """The model of an ontology or a document."""
        model = cls.__new__(cls)
        model._start(source if isinstance(source, Document) else source.document())
        if isinstance(source, Ontology) and source.operation is None:
            model._hashes = {origin.graph: origin.hash for origin in source.origin}
        return model

    @classmethod
    def read(cls, source: Any, **options: Any) -> Self:
        """The model of a file, with the options of `Ontology.read`."""
        return cls.of(read_document(source, options_by_name(options)))

    @classmethod
    def open(cls, store: OntologyStore, name: str) -> Self:
        """The model of a stored graph. `save` then makes its next revision."""
        view = store.graph_store.view()
        revision, model = view.find(name), cls.of(view.document(name))
        model._store, model._name, model._hashes = store, f"<{revision.graph}>", {revision.graph: revision.hash}
        return model

    def __repr__(self) -> str:
        counts = ", ".join(f"{len(getattr(self, name)):,} {name}" for name in ("classes", "properties", "individuals"))
        return f"<Model of {counts}>"

    # Saving

    def document(self) -> Document:
        """The triples as they are now."""
        return Document(
            self.graph.ntriples(), dict(self.prefixes), (), self._missing_imports, self._skipped, self._unexpanded
        )

    def ontology(self) -> Ontology:
        """The model as it is now, for the algebra and the reasoners."""
        return Ontology.from_document(self.document())

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Writes a file, in the syntax that `format` or else its extension names."""
        from lwonto_store.files.write import write_file

        write_file(self.document(), path, format)

    def save(
        self,
        store: OntologyStore | None = None,
        name: str | None = None,
        *,
        message: str | None = None,
        tag: str | None = None,
    ) -> Written:
        """Stores all changes as one revision. `ConflictError` if the graph holds what this model has not seen."""
        from lwonto_store.store.graph_names import graph_iri

        store, name = store if store is not None else self._store, name or self._name
        if store is None or name is None:
            raise InputError("this model was not opened from a store: give a store and a name, or use write for a file")
        graph = graph_iri(name)
        if graph not in self._hashes and name in store:
            raise ConflictError(f"{name} exists, and this model was not read from it; open it, or choose another name")
        written = store.save(self.document(), name, message=message, tag=tag, if_match=self._hashes.get(graph))
        self._store, self._name, self._hashes[graph] = store, name, written.hash
        return written

    # The ontology itself

    @property
    def header(self) -> Entity | None:
        """The node of the ontology, which holds its annotations."""
        return next((Entity(self, node) for node in self.graph.subjects(rdf.type, owl.Ontology)), None)

    @property
    def iri(self) -> str | None:
        """The IRI of the ontology. Setting it keeps the annotations of the ontology."""
        return self.header.iri if self.header else None

    @iri.setter
    def iri(self, iri: str) -> None:
        node, old = self.new_node(f"<{iri}>"), self.header
        if old and old.node != node:
            for predicate, value in self.graph.about(old.node):
                self.graph.add(node, predicate, value)
                self.graph.retract(old.node, predicate, value)
        self.graph.add(node, rdf.type, owl.Ontology)

    @property
    def imports(self) -> list[str]:
        """The IRIs that the ontology imports."""
        return (
            sorted(unbracketed(node) for node in self.graph.objects(self.header.node, owl.imports))
            if self.header
            else []
        )

    def __getitem__(self, name: str) -> Entity:
        """The class, property, individual or datatype of this name."""
        entity: Entity = self.value_of(self.node_named(name, "any"), "any")
        return entity

    def restriction(self, property: Property | str, **facet: Any) -> Restriction:
        """A new restriction: `some`, `only` or `value`; or `min`, `max` or `exactly`, perhaps with a `qualifier`."""
        chosen = [name for name in _FACETS if name in facet and facet[name] is not None]
        if len(chosen) != 1 or (facet.get("qualifier") is not None and chosen[0] not in _COUNTS):
            raise InputError(f"a restriction takes one of {', '.join(_FACETS)}, and only a count takes a qualifier")
        restriction = Restriction(self, self.graph.blank())
        try:
            self.graph.add(restriction.node, rdf.type, owl.Restriction)
            restriction.on_property = property
            assign(restriction, facet)
        except LwontoError:
            self.graph.erase(restriction.node)
            raise
        return restriction

    # Between nodes and objects

    def node_of(self, value: object, sort: Sort) -> str:
        """The node of an entity, a name or a literal. Where a literal may stand, a text is one."""
        if isinstance(value, Entity):
            if value.model is not self:
                raise InputError(f"{value} belongs to another model; create it in this one")
            if not isinstance(value, _ENTITY_CLASSES.get(sort, Entity)):
                raise InputError(f"{value!r} cannot stand where a {sort} is needed")
            return value.node
        if isinstance(value, ox.NamedNode) and sort != "literal":
            return str(value)
        if sort in ("literal", "value", "any"):
            return literal_of(value)
        if not isinstance(value, str):
            raise InputError(f"{value!r} cannot stand where a {sort} is needed")
        return self.node_named(value, sort)

    def value_of(self, node: str, sort: Sort) -> Any:
        """The object for a node, where something of this sort is expected."""
        if is_literal(node) or node.startswith("<<"):
            return python_value(node)
        types = set(self.graph.objects(node, rdf.type))
        if sort in ("any", "value", "literal"):
            fitting = (each for each in DECLARATIONS if node in self.terms(each) or types & set(DECLARATIONS[each]))
            if (found := next(fitting, None)) is None:
                return Entity(self, node)
            sort = found
        if sort in ("property", "individual"):
            return (Property if sort == "property" else Individual)(self, node)
        if sort == "datatype" or is_built_in_datatype(node) or types & {rdfs.Datatype, owl.DataRange}:
            return Datatype(self, node)
        return (Restriction if self.graph.objects(node, owl.onProperty) else OwlClass)(self, node)
