"""The entities of one sort in a model: to list, look up and create."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, Any, TypeVar, cast

from lwonto_store.errors import InputError, LwontoError
from lwonto_store.files.owl.owl_vocabulary import BUILT_IN, CHARACTERISTICS, owl, rdf, rdfs
from lwonto_store.model.entities import PROPERTY_TYPES, Entity
from lwonto_store.model.fields import Sort
from lwonto_store.model.triple_index import GROUPS, Graph
from lwonto_store.namespaces import SWRL

if TYPE_CHECKING:
    from lwonto_store.model.model import Model

E = TypeVar("E", bound=Entity)

DECLARATIONS: dict[str, tuple[str, ...]] = {
    "class": (owl.Class, rdfs.Class, owl.DeprecatedClass, owl.Restriction),
    "datatype": (rdfs.Datatype, owl.DataRange),
    "property": (*PROPERTY_TYPES.values(), *CHARACTERISTICS.values(), owl.DeprecatedProperty),
    "individual": (owl.NamedIndividual, owl.Thing),
}
_DECLARES = {type_: sort for sort, types in DECLARATIONS.items() for type_ in types}
_USES: dict[str, tuple[str | None, str | None]] = {
    **dict.fromkeys((rdfs.subClassOf, owl.equivalentClass, owl.disjointWith, owl.complementOf), ("class", "class")),
    **dict.fromkeys((rdfs.subPropertyOf, owl.equivalentProperty, owl.inverseOf), ("property", "property")),
    **dict.fromkeys((owl.sameAs, owl.differentFrom), ("individual", "individual")),
    **dict.fromkeys((owl.someValuesFrom, owl.allValuesFrom, owl.onClass), (None, "class")),
    **dict.fromkeys((rdfs.domain, rdfs.range), ("property", "class")),
    **dict.fromkeys((owl.onDataRange, owl.onDatatype), (None, "datatype")),
    owl.propertyDisjointWith: ("property", "property"),
    owl.onProperty: (None, "property"),
    owl.hasValue: (None, "individual"),
}
"""What a predicate shows its subject and its object to be."""
_LISTS = {
    **dict.fromkeys((owl.unionOf, owl.intersectionOf, owl.disjointUnionOf, owl.AllDisjointClasses), "class"),
    **dict.fromkeys((owl.oneOf, owl.AllDifferent), "individual"),
    **dict.fromkeys((owl.propertyChainAxiom, owl.hasKey, owl.AllDisjointProperties), "property"),
}


def sorts_of_terms(graph: Graph) -> dict[str, set[str]]:
    """For each sort, the nodes that are declared as one or used as one."""
    found: dict[str, set[str]] = {sort: set() for sort in DECLARATIONS}
    linking = set(graph.subjects(rdf.type, owl.ObjectProperty))
    for s, p, o in graph:
        if p == rdf.type and o in _DECLARES:
            found[_DECLARES[o]].add(s)
        elif p == rdf.type and not o.startswith((*BUILT_IN, f"<{SWRL}")):
            found["individual"].add(s)
            found["class"].add(o)
        elif p in linking:
            found["individual"].update((s, o))
        elif p in _USES:
            for node, sort in zip((s, o), _USES[p], strict=True):
                if sort:
                    found[sort].add(node)
        elif listed := _LISTS.get(next(iter(graph.objects(s, rdf.type)), "") if p in GROUPS else p):
            found[listed].update(graph.members(o))
    found["datatype"] |= {node for node in found["class"] if is_built_in_datatype(node)}
    found["class"] -= found["datatype"] | {owl.Thing, owl.Nothing}
    return {
        sort: {node for node in nodes if node[0] == "<" or (sort == "individual" and node[0] == "_")}
        for sort, nodes in found.items()
    }


def is_built_in_datatype(node: str) -> bool:
    from lwonto_store.logic.vocabulary import is_built_in

    return node == rdfs.Literal or is_built_in(node[1:-1])


class Catalogue(Collection[E]):
    """Those that are declared or used. One is named by a CURIE, an IRI, or a local name or `'label'` that is unique."""

    def __init__(self, model: Model, sort: Sort) -> None:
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
        anonymous_individual = name is None and self._sort == "individual"
        before = set(graph.about(node)), set(graph.mentions(node))
        graph.add(node, rdf.type, DECLARATIONS[self._sort][anonymous_individual])
        entity: E = model.value_of(node, self._sort)
        try:
            assign(entity, attributes)
        except LwontoError:
            for subject, predicate in set(graph.mentions(node)) - before[1]:
                graph.retract(subject, predicate, node)
            for predicate, value in set(graph.about(node)) - before[0]:
                graph.retract(node, predicate, value)
            raise
        return entity


def assign(entity: Entity, attributes: dict[str, Any]) -> None:
    """Sets the attributes; a property's kind first, since it decides what the others hold."""
    members = {name: getattr(type(entity), name) for name in dir(type(entity)) if name not in ("model", "node")}
    known = [n for n, m in members.items() if hasattr(m, "__set__") and n[0] != "_" and getattr(m, "fset", True)]
    if unknown := sorted(attributes.keys() - known):
        raise InputError(f"{type(entity).__name__} has no attribute {', '.join(unknown)}; it has {', '.join(known)}")
    for name in sorted(attributes, key=lambda name: name != "kind"):
        setattr(entity, name, attributes[name])
