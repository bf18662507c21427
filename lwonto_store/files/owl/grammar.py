"""The constructs of OWL/XML and functional syntax: what each is called, which form of the model it is, and its parts.

The two syntaxes differ only in how they spell a construct. Unlike the model, they have an object and a data variant
of most forms, and allow only one sort of thing in each place.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from lwonto_store.namespaces import OWL
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.value import Value


class Construct(NamedTuple):
    """An element of OWL/XML. A leaf has a text instead of parts: an IRI, a label, a number or an N-Triples literal."""

    name: str
    parts: tuple[Construct, ...] = ()
    text: str = ""

    @property
    def operands(self) -> tuple[Construct, ...]:
        """Its parts after its annotations."""
        if not self.parts or self.parts[0].name != "Annotation":
            return self.parts
        return tuple(part for part in self.parts if part.name != "Annotation")


ATTRIBUTES = {"cardinality": "cardinality", "facet": "facet", "builtin": "IRI"}
"""The leaves that OWL/XML writes as an attribute of the construct around them, with the attribute's name."""

SYMMETRIC = {
    "EquivalentClasses": OWL + "equivalentClass",
    "DisjointClasses": OWL + "disjointWith",
    "InverseObjectProperties": OWL + "inverseOf",
    "SameIndividual": OWL + "sameAs",
    "DifferentIndividuals": OWL + "differentFrom",
    **{f"Equivalent{kind}Properties": OWL + "equivalentProperty" for kind in ("Object", "Data")},
    **{f"Disjoint{kind}Properties": OWL + "propertyDisjointWith" for kind in ("Object", "Data")},
}
"""Between two names, each of these is one triple. The model sorts the two, but a SPARQL query sees which came first."""


class Slot(Enum):
    """What may stand in one place of a construct."""

    CLASS = auto()
    NAMED_CLASS = auto()
    DATA_RANGE = auto()
    DATATYPE = auto()
    OBJECT_PROPERTY = auto()
    DATA_PROPERTY = auto()
    KEY = auto()
    ANNOTATION_PROPERTY = auto()
    PREDICATE = auto()
    """The property of an annotation. It may be any IRI, since the annotation is the same triple in RDF."""
    INDIVIDUAL = auto()
    LITERAL = auto()
    IRI = auto()
    ANNOTATION_SUBJECT = auto()
    ANNOTATION_VALUE = auto()
    NUMBER = auto()
    FACET_NAME = auto()
    BUILT_IN = auto()
    FACET = auto()
    ATOM = auto()


class Several(NamedTuple):
    """A field with any number of members. With a `group`, they stand in a construct of that name."""

    each: Slot
    least: int = 2
    group: str = ""


class Shape(NamedTuple):
    """A form of the model, and its fields in the order in which they are written after any annotations."""

    form: type[Value]
    fields: dict[str, Slot | Several]


def _shape(form: type[Value], **fields: Slot | Several) -> Shape:
    return Shape(form, fields)


def _variants(kind: str, role: Slot, filler: Slot, value: Slot) -> dict[str, Shape]:
    """The constructs that exist both for objects and for data."""
    return {
        f"{kind}IntersectionOf": _shape(ex.IntersectionOf, operands=Several(filler)),
        f"{kind}UnionOf": _shape(ex.UnionOf, operands=Several(filler)),
        f"{kind}ComplementOf": _shape(ex.ComplementOf, operand=filler),
        f"{kind}OneOf": _shape(ex.OneOf, members=Several(value, 1)),
        f"{kind}SomeValuesFrom": _shape(ex.SomeValuesFrom, role=role, filler=filler),
        f"{kind}AllValuesFrom": _shape(ex.AllValuesFrom, role=role, filler=filler),
        f"{kind}HasValue": _shape(ex.HasValue, role=role, value=value),
        **{
            kind + form.__name__: _shape(form, number=Slot.NUMBER, role=role, filler=filler)
            for form in (ex.MinCardinality, ex.MaxCardinality, ex.ExactCardinality)
        },
        f"Sub{kind}PropertyOf": _shape(ax.SubPropertyOf, lower=role, upper=role),
        f"Equivalent{kind}Properties": _shape(ax.EquivalentProperties, members=Several(role)),
        f"Disjoint{kind}Properties": _shape(ax.DisjointProperties, members=Several(role)),
        f"{kind}PropertyDomain": _shape(ax.PropertyDomain, role=role, domain=Slot.CLASS),
        f"{kind}PropertyRange": _shape(ax.PropertyRange, role=role, range=filler),
        f"Functional{kind}Property": _shape(ax.FunctionalProperty, role=role),
        f"{kind}PropertyAssertion": _shape(ax.PropertyAssertion, role=role, subject=Slot.INDIVIDUAL, value=value),
        f"Negative{kind}PropertyAssertion": _shape(
            ax.NegativePropertyAssertion, role=role, subject=Slot.INDIVIDUAL, value=value
        ),
        f"{kind}PropertyAtom": _shape(ex.PropertyAtom, role=role, subject=Slot.INDIVIDUAL, value=value),
    }


SHAPES = {
    **_variants("Object", Slot.OBJECT_PROPERTY, Slot.CLASS, Slot.INDIVIDUAL),
    **_variants("Data", Slot.DATA_PROPERTY, Slot.DATA_RANGE, Slot.LITERAL),
    **{f"{name}ObjectProperty": _shape(form, role=Slot.OBJECT_PROPERTY) for name, form in ax.CHARACTERISTICS.items()},
    "ObjectHasSelf": _shape(ex.HasSelf, role=Slot.OBJECT_PROPERTY),
    "DatatypeRestriction": _shape(ex.DatatypeRestriction, datatype=Slot.DATATYPE, facets=Several(Slot.FACET, 1)),
    "FacetRestriction": _shape(ex.Facet, name=Slot.FACET_NAME, value=Slot.LITERAL),
    "SubClassOf": _shape(ax.SubClassOf, lower=Slot.CLASS, upper=Slot.CLASS),
    "EquivalentClasses": _shape(ax.EquivalentClasses, members=Several(Slot.CLASS)),
    "DisjointClasses": _shape(ax.DisjointClasses, members=Several(Slot.CLASS)),
    "DisjointUnion": _shape(ax.DisjointUnion, whole=Slot.NAMED_CLASS, members=Several(Slot.CLASS)),
    "HasKey": _shape(ax.HasKey, expression=Slot.CLASS, roles=Several(Slot.KEY, 1)),
    "DatatypeDefinition": _shape(ax.DatatypeDefinition, datatype=Slot.DATATYPE, range=Slot.DATA_RANGE),
    "InverseObjectProperties": _shape(ax.InverseProperties, members=Several(Slot.OBJECT_PROPERTY)),
    "ClassAssertion": _shape(ax.ClassAssertion, expression=Slot.CLASS, individual=Slot.INDIVIDUAL),
    "SameIndividual": _shape(ax.SameIndividual, members=Several(Slot.INDIVIDUAL)),
    "DifferentIndividuals": _shape(ax.DifferentIndividuals, members=Several(Slot.INDIVIDUAL)),
    "Annotation": _shape(ax.Annotation, property=Slot.PREDICATE, value=Slot.ANNOTATION_VALUE),
    "AnnotationAssertion": _shape(
        ax.AnnotationAssertion, property=Slot.PREDICATE, subject=Slot.ANNOTATION_SUBJECT, value=Slot.ANNOTATION_VALUE
    ),
    "SubAnnotationPropertyOf": _shape(
        ax.SubAnnotationPropertyOf, lower=Slot.ANNOTATION_PROPERTY, upper=Slot.ANNOTATION_PROPERTY
    ),
    "AnnotationPropertyDomain": _shape(ax.AnnotationPropertyDomain, property=Slot.ANNOTATION_PROPERTY, domain=Slot.IRI),
    "AnnotationPropertyRange": _shape(ax.AnnotationPropertyRange, property=Slot.ANNOTATION_PROPERTY, range=Slot.IRI),
    "DLSafeRule": _shape(ax.Rule, body=Several(Slot.ATOM, 0, "Body"), head=Several(Slot.ATOM, 0, "Head")),
    "ClassAtom": _shape(ex.ClassAtom, expression=Slot.CLASS, argument=Slot.INDIVIDUAL),
    "DataRangeAtom": _shape(ex.ClassAtom, expression=Slot.DATA_RANGE, argument=Slot.LITERAL),
    "BuiltInAtom": _shape(ex.BuiltInAtom, name=Slot.BUILT_IN, arguments=Several(Slot.LITERAL, 1)),
}
"""By name, the object variants first. Declarations and the atoms that compare individuals have no shape."""

CHAIN = _shape(
    ax.SubPropertyChain, chain=Several(Slot.OBJECT_PROPERTY, 2, "ObjectPropertyChain"), upper=Slot.OBJECT_PROPERTY
)
"""The second shape of SubObjectPropertyOf."""
