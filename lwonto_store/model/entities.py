"""Classes, restrictions, datatypes, properties and individuals: each a view of one node of a model's triples."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from lwonto_store.errors import InputError
from lwonto_store.model.base import NodeView
from lwonto_store.model.fields import Listed, Many, One, Related, Relation, TypeFlag
from lwonto_store.model.sorts import PROPERTY_TYPES, Sort
from lwonto_store.model.triple_index import Triple
from lwonto_store.ntriples.bracketed import BUILT_IN, owl, rdf, rdfs, xsd
from lwonto_store.ntriples.literals import literal, literal_parts
from lwonto_store.ntriples.nodes import is_blank, is_literal, unbracketed
from lwonto_store.owl.terms.description import Description
from lwonto_store.owl.terms.properties import COMMENTS, LABELS


class _Annotation:
    """The preferred one of some annotations. Setting it rewords that one, and leaves the others as they are."""

    def __init__(self, predicates: tuple[str, ...]) -> None:
        self._predicates = predicates

    def __get__(self, owner: Entity, _: type | None = None) -> str | None:
        if owner is None:
            return self
        preferred = owner.preferred(self._predicates)
        return literal_parts(preferred[2]).text if preferred else None

    def __set__(self, owner: Entity, text: str | None) -> None:
        none_yet = (owner.node, f"<{self._predicates[0]}>", '""')
        owner.model.graph.reword(owner.preferred(self._predicates) or none_yet, text)


class Entity(NodeView):
    """Anything that has a node. Two entities are equal if they are the same node of the same model."""

    __slots__ = ()

    label = _Annotation(LABELS)
    comment = _Annotation(COMMENTS)

    @property
    def iri(self) -> str | None:
        """None if it is anonymous."""
        return unbracketed(self.node) if self.node.startswith("<") else None

    def preferred(self, predicates: Sequence[str]) -> Triple | None:
        """The triple of the best text that one of these properties gives it, as for `label` and `comment`."""
        statements = [(unbracketed(predicate), value) for predicate, value in self.model.graph.about(self.node)]
        found = Description(statements).literals(predicates)
        return (self.node, f"<{found[0][0]}>", found[0][1]) if found else None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Entity) and other.model is self.model and other.node == self.node

    def __hash__(self) -> int:
        return hash(self.node)

    def __str__(self) -> str:
        return self.model.text_of(self.node)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"

    def __getitem__(self, property: Property | str) -> Related[Any]:
        """The values of a property or an annotation: `entity["rdfs:seeAlso"]`."""
        found = Property(self.model, self.model.node_of(property, "property"))
        return Related(self, Relation(found.node, found.sort_of("value")))

    def __setitem__(self, property: Property | str, values: Any) -> None:
        self[property].assign(values)

    @property
    def values(self) -> dict[Property, Related[Any]]:
        """Each property and annotation of which it has a value, except the built-in ones that state axioms."""
        used = {p for p, _ in self.model.graph.about(self.node) if not p.startswith(BUILT_IN) or p in ANNOTATIONS}
        return {Property(self.model, p): self[Property(self.model, p)] for p in sorted(used)}

    def remove(self) -> None:
        """Removes it from the model, with each axiom that mentions it."""
        self.model.remove(self)


ANNOTATIONS = (rdfs.label, rdfs.comment, rdfs.seeAlso, rdfs.isDefinedBy, owl.deprecated, owl.versionInfo)


class OwlClass(Entity):
    """A named class, or an anonymous one that is built from others."""

    __slots__ = ()

    parents: Many[OwlClass] = Many(rdfs.subClassOf, "class")
    children: Many[OwlClass] = Many(rdfs.subClassOf, "class", forward=False, backward=True)
    equivalents: Many[OwlClass] = Many(owl.equivalentClass, "class", backward=True)
    disjoint_with: Many[OwlClass] = Many(owl.disjointWith, "class", backward=True, group=owl.AllDisjointClasses)
    instances: Many[Individual] = Many(rdf.type, "individual", forward=False, backward=True)
    intersection_of: Listed[OwlClass] = Listed(owl.intersectionOf, "class")
    union_of: Listed[OwlClass] = Listed(owl.unionOf, "class")
    disjoint_union_of: Listed[OwlClass] = Listed(owl.disjointUnionOf, "class")
    one_of: Listed[Individual] = Listed(owl.oneOf, "individual")
    complement_of: One[OwlClass] = One(owl.complementOf, "class")

    def _conjuncts(self) -> list[OwlClass]:
        found = list(dict.fromkeys([*self.parents, *self.intersection_of, *(e for e in self.equivalents if not e.iri)]))
        for each in found:
            if not each.iri:
                found += [part for part in each.intersection_of if part not in found]
        return [each for each in found if each.iri or not each.intersection_of]

    @property
    def superclasses(self) -> list[OwlClass]:
        """The classes that it is stated to be under, by `rdfs:subClassOf` or as the members of an intersection."""
        return [each for each in self._conjuncts() if not isinstance(each, Restriction)]

    @property
    def restrictions(self) -> list[Restriction]:
        """The restrictions that it is stated to be under, in the same two ways."""
        return [each for each in self._conjuncts() if isinstance(each, Restriction)]

    def restrict(self, property: Property | str, **facet: Any) -> Restriction:
        """Puts the class under a new restriction; see `Model.restriction`."""
        restriction: Restriction = self.model.restriction(property, **facet)
        self.parents.add(restriction)
        return restriction


class _Count:
    """A cardinality. It is written in the qualified form exactly when the restriction has a qualifier."""

    def __init__(self, plain: str, qualified: str) -> None:
        self._plain, self._qualified = plain, qualified

    def __get__(self, owner: Restriction, _: type | None = None) -> int | None:
        if owner is None:
            return self
        stated = [o for p, o in owner.model.graph.about(owner.node) if p in (self._plain, self._qualified)]
        digits = literal_parts(stated[0]).text.strip().removeprefix("+") if stated and is_literal(stated[0]) else ""
        return int(digits) if digits.isdecimal() else None

    def __set__(self, owner: Restriction, number: int | None) -> None:
        if number is not None and (type(number) is not int or number < 0):
            raise InputError(f"a cardinality is a whole number from 0 up, not {number!r}")
        used = self._plain if owner.qualifier is None else self._qualified
        for predicate in (self._plain, self._qualified):
            value = [literal(str(number), xsd.nonNegativeInteger)] if predicate == used and number is not None else []
            owner.model.graph.replace(owner.node, predicate, value)


class Restriction(OwlClass):
    """The class of all whose values of one property meet a condition."""

    __slots__ = ()

    def _get_qualifier(self) -> OwlClass | Datatype | None:
        stated = [o for p, o in self.model.graph.about(self.node) if p in (owl.onClass, owl.onDataRange)]
        return self.model.value_of(stated[0], self.sort_of("range")) if stated else None

    def _set_qualifier(self, value: OwlClass | Datatype | str | None) -> None:
        sort, counts = self.sort_of("range"), (self.min, self.max, self.exactly)
        nodes = [] if value is None else [self.model.node_of(value, sort)]
        self.model.graph.replace(self.node, owl.onDataRange, nodes if sort == "datatype" else [])
        self.model.graph.replace(self.node, owl.onClass, [] if sort == "datatype" else nodes)
        self.min, self.max, self.exactly = counts

    qualifier = property(_get_qualifier, _set_qualifier, doc="The class or datatype whose members are counted.")
    on_property: One[Property] = One(owl.onProperty, "property")
    some: One[OwlClass | Datatype] = One(owl.someValuesFrom, "range")
    only: One[OwlClass | Datatype] = One(owl.allValuesFrom, "range")
    value: One[Any] = One(owl.hasValue, "value")
    min = _Count(owl.minCardinality, owl.minQualifiedCardinality)
    max = _Count(owl.maxCardinality, owl.maxQualifiedCardinality)
    exactly = _Count(owl.cardinality, owl.qualifiedCardinality)

    @property
    def classes(self) -> list[OwlClass]:
        """The named classes that have it among their `restrictions`."""
        graph, nodes = self.model.graph, [self.node]
        for node in nodes:
            if is_blank(node):
                near = [s for s, _ in graph.mentions(node)] + graph.objects(node, owl.equivalentClass)
                nodes += [each for each in near if each not in nodes]
        named = (OwlClass(self.model, node) for node in sorted(set(nodes)) if node.startswith("<"))
        return [each for each in named if self in each.restrictions]

    def sort_of(self, sort: Sort) -> Sort:
        """A range or a value is of the sort that its property has."""
        on = self.on_property if sort in ("range", "value") else None
        return on.sort_of(sort) if on else sort


class Datatype(Entity):
    """A built-in datatype, a named one, or an enumeration of literals."""

    __slots__ = ()

    one_of: Listed[Any] = Listed(owl.oneOf, "literal")
    equivalents: Many[Datatype] = Many(owl.equivalentClass, "datatype")
    base: One[Datatype] = One(owl.onDatatype, "datatype")

    @property
    def is_built_in(self) -> bool:
        """Whether it is in the namespace of XML Schema, RDF, RDFS or OWL."""
        return self.node.startswith(BUILT_IN)


_RANGE_SORTS: dict[str, Sort] = {"data": "datatype", "object": "class"}
_VALUE_SORTS: dict[str, Sort] = {"data": "literal", "object": "individual"}


def _links_objects(property: Property) -> bool:
    return property.kind in ("object", "rdf")


class Property(Entity):
    """An object, data, annotation or ontology property, or a plain one of RDF."""

    __slots__ = ()

    domains: Many[OwlClass] = Many(rdfs.domain, "class")
    ranges: Many[OwlClass | Datatype] = Many(rdfs.range, "range")
    parents: Many[Property] = Many(rdfs.subPropertyOf, "property")
    children: Many[Property] = Many(rdfs.subPropertyOf, "property", forward=False, backward=True)
    equivalents: Many[Property] = Many(owl.equivalentProperty, "property", backward=True)
    inverses: Many[Property] = Many(owl.inverseOf, "property", backward=True)
    disjoint_with: Many[Property] = Many(
        owl.propertyDisjointWith, "property", backward=True, group=owl.AllDisjointProperties
    )
    chain: Listed[Property] = Listed(owl.propertyChainAxiom, "property")
    functional = TypeFlag(owl.FunctionalProperty, lambda property: property.kind in ("object", "data", "rdf"))
    inverse_functional = TypeFlag(owl.InverseFunctionalProperty, _links_objects)
    transitive = TypeFlag(owl.TransitiveProperty, _links_objects)
    symmetric = TypeFlag(owl.SymmetricProperty, _links_objects)
    asymmetric = TypeFlag(owl.AsymmetricProperty, _links_objects)
    reflexive = TypeFlag(owl.ReflexiveProperty, _links_objects)
    irreflexive = TypeFlag(owl.IrreflexiveProperty, _links_objects)

    @property
    def kind(self) -> str:
        """`object`, `data`, `annotation`, `ontology`, or `rdf` where the ontology does not say."""
        types = self.model.graph.objects(self.node, rdf.type)
        otherwise = "annotation" if self.node in ANNOTATIONS else "rdf"
        return next((kind for kind, type_ in PROPERTY_TYPES.items() if type_ in types), otherwise)

    @kind.setter
    def kind(self, kind: str) -> None:
        if kind not in PROPERTY_TYPES:
            raise InputError(f"the kind of a property is one of {', '.join(PROPERTY_TYPES)}, not {kind!r}")
        self.model.graph.retract(self.node, rdf.type, PROPERTY_TYPES[self.kind])
        self.model.graph.add(self.node, rdf.type, PROPERTY_TYPES[kind])

    def sort_of(self, sort: Sort) -> Sort:
        """The sort of a range or a value depends on the kind of the property."""
        if sort == "range":
            return _RANGE_SORTS.get(self.kind, "range")
        if sort == "value":
            return _VALUE_SORTS.get(self.kind, "any")
        return sort


class Individual(Entity):
    """A named or anonymous individual. `individual[property]` is the set of its values."""

    __slots__ = ()

    types: Many[OwlClass] = Many(rdf.type, "class")
    same_as: Many[Individual] = Many(owl.sameAs, "individual", backward=True)
    different_from: Many[Individual] = Many(owl.differentFrom, "individual", backward=True, group=owl.AllDifferent)
