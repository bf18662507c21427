"""The entities of one sort in a model: to list, look up and create."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any, TypeVar, cast

from lwonto_store.errors import InputError, LwontoError
from lwonto_store.model.base import BaseModel
from lwonto_store.model.entities import Entity
from lwonto_store.model.sorts import DECLARATIONS, Sort
from lwonto_store.ntriples.bracketed import owl, rdf

E = TypeVar("E", bound=Entity)


class EntitySet(Collection[E]):
    """The declared or used entities of a sort. A key is a CURIE, an IRI, or a unique local name or `'label'`."""

    def __init__(self, model: BaseModel, sort: Sort) -> None:
        self._model, self._sort = model, sort

    def __iter__(self) -> Iterator[E]:
        return iter([self._model.value_of(node, self._sort) for node in sorted(self._model.terms(self._sort))])

    def __len__(self) -> int:
        return len(self._model.terms(self._sort))

    def __contains__(self, name: object) -> bool:
        return self._model.find_node(name, self._sort) in self._model.terms(self._sort)

    def __getitem__(self, name: str) -> E:
        return cast(E, self._model.value_of(self._model.node_of(name, self._sort), self._sort))

    def __delitem__(self, name: str) -> None:
        self._model.remove(self[name])

    def create(self, name: str | None = None, **attributes: Any) -> E:
        """Declares a new one, anonymous if it has no name, and sets its attributes. If that fails, nothing is added."""
        model, graph = self._model, self._model.graph
        node = graph.blank() if name is None else model.new_node(name)
        if set(graph.objects(node, rdf.type)) & set(DECLARATIONS[self._sort]):
            raise InputError(f"the {self._sort} {name} exists already; look it up to change it")
        if name is None and self._sort == "property":
            raise InputError("a property needs a name")
        is_anonymous_individual = name is None and self._sort == "individual"
        about_before, mentions_before = set(graph.about(node)), set(graph.mentions(node))
        graph.add(node, rdf.type, owl.Thing if is_anonymous_individual else DECLARATIONS[self._sort][0])
        entity: E = model.value_of(node, self._sort)
        try:
            assign(entity, attributes)
        except LwontoError:
            for subject, predicate in set(graph.mentions(node)) - mentions_before:
                graph.retract(subject, predicate, node)
            for predicate, value in set(graph.about(node)) - about_before:
                graph.retract(node, predicate, value)
            raise
        return entity


def _is_settable(member: object) -> bool:
    return member.fset is not None if isinstance(member, property) else hasattr(member, "__set__")


def assign(entity: Entity, attributes: dict[str, Any]) -> None:
    """Sets the attributes; a property's kind first, since it decides what the others hold."""
    public = (name for name in dir(type(entity)) if not name.startswith("_") and name not in ("model", "node"))
    known = [name for name in public if _is_settable(getattr(type(entity), name))]
    if unknown := sorted(attributes.keys() - known):
        raise InputError(f"{type(entity).__name__} has no attribute {', '.join(unknown)}; it has {', '.join(known)}")
    for name in sorted(attributes, key=lambda name: name != "kind"):
        setattr(entity, name, attributes[name])
