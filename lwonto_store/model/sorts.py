"""Which nodes a model lists as its classes, datatypes, properties and individuals.

`owl.kinds` says what the terms of well-formed axioms mean. A model must also find a term that only a broken or an
unfinished axiom mentions, and it looks again after each change, which takes a fifth of the time of reading the axioms.
"""

from __future__ import annotations

from typing import Literal

from lwonto_store.logic.vocabulary import is_built_in
from lwonto_store.model.triple_index import GROUPS, TripleIndex
from lwonto_store.namespaces import OWL, SWRL
from lwonto_store.ntriples.bracketed import BUILT_IN, owl, rdf, rdfs
from lwonto_store.ntriples.nodes import is_blank, unbracketed
from lwonto_store.owl.axioms import CHARACTERISTICS

Sort = Literal["class", "datatype", "property", "individual", "literal", "range", "value", "any"]
"""What a field holds. What a range and a value are depends on the kind of the property."""

PROPERTY_TYPES = {
    "object": owl.ObjectProperty,
    "data": owl.DatatypeProperty,
    "annotation": owl.AnnotationProperty,
    "ontology": owl.OntologyProperty,
    "rdf": rdf.Property,
}
_CHARACTERISTICS = [f"<{OWL}{form.__name__}>" for form in CHARACTERISTICS.values()]
DECLARATIONS: dict[Sort, tuple[str, ...]] = {
    "class": (owl.Class, rdfs.Class, owl.DeprecatedClass, owl.Restriction),
    "datatype": (rdfs.Datatype, owl.DataRange),
    "property": (*PROPERTY_TYPES.values(), *_CHARACTERISTICS, owl.DeprecatedProperty),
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


def sorts_of_terms(graph: TripleIndex) -> dict[str, set[str]]:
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
        sort: {node for node in nodes if node.startswith("<") or (sort == "individual" and is_blank(node))}
        for sort, nodes in found.items()
    }


def is_built_in_datatype(node: str) -> bool:
    """Whether the node is rdfs:Literal or a datatype that needs no declaration."""
    return node == rdfs.Literal or is_built_in(unbracketed(node))
