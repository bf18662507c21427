"""The axioms of OWL 2, after sections 9 and 10 of the W3C's structural specification, and SWRL's rules.

Each docstring shows the axiom as `owl.manchester` reads and prints it.
"""

from __future__ import annotations

from typing import Any, Self

from lwonto_store.logic.constraints import Role
from lwonto_store.owl.expressions import Atom, Expression, Individual, Thing
from lwonto_store.owl.value import Value, as_bag, as_set


class Annotated(Value):
    """An axiom or an annotation. Either may have annotations, and they count when two are compared."""

    annotations: tuple[Annotation, ...] = as_set(default=(), kw_only=True)

    def bare(self) -> Self:
        """The same without its annotations."""
        return self.replace(annotations=()) if self.annotations else self

    def inner(self) -> tuple[Any, ...]:
        return self.fields()[:-1]


class Annotation(Annotated):
    """A property and a value that are said of an axiom, an annotation or an ontology."""

    property: str
    value: Thing


class Declaration(Annotated):
    """`Class: A`."""

    term: str
    type: str
    """The rdf:type that declares it, such as owl:Class. Those of plain RDFS, such as rdf:Property, count too."""

    def inner(self) -> tuple[Any, ...]:
        return (self.term,)


# Classes and datatypes


class SubClassOf(Annotated):
    """`A SubClassOf B`."""

    lower: Expression
    upper: Expression


class EquivalentClasses(Annotated):
    """`A EquivalentTo B`."""

    members: tuple[Expression, ...] = as_set()


class DisjointClasses(Annotated):
    """`A DisjointWith B`, or `DisjointClasses: A, B, C`."""

    members: tuple[Expression, ...] = as_bag()


class DisjointUnion(Annotated):
    """`A DisjointUnionOf B, C`."""

    whole: Expression
    members: tuple[Expression, ...] = as_bag()


class HasKey(Annotated):
    """`A HasKey p, q`."""

    expression: Expression
    roles: tuple[Role, ...] = as_set()


class DatatypeDefinition(Annotated):
    """`D EquivalentTo xsd:int[>= 1]`."""

    datatype: str
    range: Expression


# Object and data properties


class SubPropertyOf(Annotated):
    """`p SubPropertyOf q`."""

    lower: Role
    upper: Role


class SubPropertyChain(Annotated):
    """`r SubPropertyChain p o q`."""

    chain: tuple[Role, ...]
    upper: Role


class EquivalentProperties(Annotated):
    """`p EquivalentTo q`."""

    members: tuple[Role, ...] = as_set()


class DisjointProperties(Annotated):
    """`p DisjointWith q`, or `DisjointProperties: p, q, r`."""

    members: tuple[Role, ...] = as_bag()


class InverseProperties(Annotated):
    """`p InverseOf q`. It has two members."""

    members: tuple[Role, ...] = as_bag()


class PropertyDomain(Annotated):
    """`p Domain A`."""

    role: Role
    domain: Expression


class PropertyRange(Annotated):
    """`p Range A`."""

    role: Role
    range: Expression


class Characteristic(Annotated):
    """`p Transitive`, and the like. Each subclass is named as OWL names the class of such properties."""

    role: Role


class FunctionalProperty(Characteristic):
    """Nothing has two values."""


class InverseFunctionalProperty(Characteristic):
    """Nothing is the value of two things."""


class ReflexiveProperty(Characteristic):
    """Everything is its own value."""


class IrreflexiveProperty(Characteristic):
    """Nothing is its own value."""


class SymmetricProperty(Characteristic):
    """Each link also holds the other way."""


class AsymmetricProperty(Characteristic):
    """No link also holds the other way."""


class TransitiveProperty(Characteristic):
    """The values of a value are values."""


CHARACTERISTICS = {form.__name__.removesuffix("Property"): form for form in Characteristic.__subclasses__()}


# Individuals and rules


class ClassAssertion(Annotated):
    """`a Type A`."""

    individual: Individual
    expression: Expression


class PropertyAssertion(Annotated):
    """`a p b`."""

    subject: Individual
    role: Role
    value: Thing


class NegativePropertyAssertion(Annotated):
    """`NegativeFact: a p b`."""

    subject: Individual
    role: Role
    value: Thing


class SameIndividual(Annotated):
    """`a SameAs b`."""

    members: tuple[Individual, ...] = as_set()


class DifferentIndividuals(Annotated):
    """`a DifferentFrom b`, or `DifferentIndividuals: a, b, c`."""

    members: tuple[Individual, ...] = as_bag()


class Rule(Annotated):
    """`Rule: A(?x), p(?x, ?y) -> B(?y)`."""

    body: tuple[Atom, ...] = as_set()
    head: tuple[Atom, ...] = as_set()


# Annotation properties


class AnnotationAssertion(Annotated):
    """`A rdfs:label "text"`."""

    subject: Individual
    property: str
    value: Thing


class SubAnnotationPropertyOf(Annotated):
    """`p SubPropertyOf q`, where one of the two is an annotation property."""

    lower: str
    upper: str


class AnnotationPropertyDomain(Annotated):
    """`p Domain A`, of an annotation property."""

    property: str
    domain: str


class AnnotationPropertyRange(Annotated):
    """`p Range A`, of an annotation property."""

    property: str
    range: str


ClassAxiom = SubClassOf | EquivalentClasses | DisjointClasses | DisjointUnion | HasKey | DatatypeDefinition
PropertyAxiom = (
    SubPropertyOf
    | SubPropertyChain
    | EquivalentProperties
    | DisjointProperties
    | InverseProperties
    | PropertyDomain
    | PropertyRange
    | Characteristic
)
Assertion = ClassAssertion | PropertyAssertion | NegativePropertyAssertion | SameIndividual | DifferentIndividuals
LogicalAxiom = ClassAxiom | PropertyAxiom | Assertion | Rule
AnnotationAxiom = AnnotationAssertion | SubAnnotationPropertyOf | AnnotationPropertyDomain | AnnotationPropertyRange
Axiom = LogicalAxiom | AnnotationAxiom | Declaration


# What a document may hold beside its axioms


class OtherTriple(Value):
    """A triple that belongs to no axiom. An RDF 1.2 triple term is held as written, in a `Literal`."""

    subject: Individual
    predicate: str
    value: Thing


class Malformed(Value):
    """A triple that begins an axiom whose other triples do not fit together."""

    triple: OtherTriple
    cause: str

    def inner(self) -> tuple[Any, ...]:
        return (self.triple,)

    def renamed(self, name: Any) -> Self:
        return self.replace(triple=self.triple.renamed(name))
