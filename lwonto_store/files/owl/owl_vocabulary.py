"""How the constructs of OWL 2 are spelt in RDF: the tables that the mapping uses in both directions."""

from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL, XSD


class Namespace:
    """Gives the terms of a namespace as N-Triples writes them: ``owl.Class``."""

    def __init__(self, iri: str) -> None:
        self._iri = iri

    def __getattr__(self, name: str) -> str:
        term = self.__dict__[name] = f"<{self._iri}{name}>"
        return term


owl, rdf, rdfs, xsd = Namespace(OWL), Namespace(RDF), Namespace(RDFS), Namespace(XSD)
swrl = Namespace(SWRL)
BUILT_IN = tuple(f"<{namespace}" for namespace in (OWL, RDF, RDFS, XSD))

ENTITIES = {
    "Class": owl.Class,
    "Datatype": rdfs.Datatype,
    "ObjectProperty": owl.ObjectProperty,
    "DataProperty": owl.DatatypeProperty,
    "AnnotationProperty": owl.AnnotationProperty,
    "NamedIndividual": owl.NamedIndividual,
}
CONNECTIVES = {"IntersectionOf": owl.intersectionOf, "UnionOf": owl.unionOf, "OneOf": owl.oneOf}
"""These and the next two follow ``Object`` or ``Data``."""
QUANTIFIERS = {"SomeValuesFrom": owl.someValuesFrom, "AllValuesFrom": owl.allValuesFrom, "HasValue": owl.hasValue}
CARDINALITIES = {
    "MinCardinality": (owl.minCardinality, owl.minQualifiedCardinality),
    "MaxCardinality": (owl.maxCardinality, owl.maxQualifiedCardinality),
    "ExactCardinality": (owl.cardinality, owl.qualifiedCardinality),
}
BINARY = {
    "SubClassOf": rdfs.subClassOf,
    "InverseObjectProperties": owl.inverseOf,
    "DatatypeDefinition": owl.equivalentClass,
    **{f"Sub{kind}PropertyOf": rdfs.subPropertyOf for kind in ("Object", "Data", "Annotation")},
    **{f"{kind}PropertyDomain": rdfs.domain for kind in ("Object", "Data", "Annotation")},
    **{f"{kind}PropertyRange": rdfs.range for kind in ("Object", "Data", "Annotation")},
}
EQUIVALENCES = {
    "EquivalentClasses": owl.equivalentClass,
    "EquivalentObjectProperties": owl.equivalentProperty,
    "EquivalentDataProperties": owl.equivalentProperty,
    "SameIndividual": owl.sameAs,
}
DISJOINTNESS = {
    "DisjointClasses": (owl.disjointWith, owl.AllDisjointClasses),
    "DisjointObjectProperties": (owl.propertyDisjointWith, owl.AllDisjointProperties),
    "DisjointDataProperties": (owl.propertyDisjointWith, owl.AllDisjointProperties),
    "DifferentIndividuals": (owl.differentFrom, owl.AllDifferent),
}
CHARACTERISTICS = {
    f"{name}ObjectProperty": getattr(owl, f"{name}Property")
    for name in ("Functional", "InverseFunctional", "Reflexive", "Irreflexive", "Symmetric", "Asymmetric", "Transitive")
}
