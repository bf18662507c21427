"""The constructs of OWL/XML and functional syntax: what each is called, which form of the model it is, and its parts.

The two syntaxes differ only in how they spell a construct. Unlike the model, they have an object and a data variant
of most forms, and allow only one sort of thing in each place.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.value import Value


class Construct(NamedTuple):
    """An element of OWL/XML. A leaf has a text instead of parts: an IRI, a label, a number or an N-Triples literal."""

    name: str
    parts: tuple[Construct, ...] = ()
    text: str = ""


ATTRIBUTES = {"cardinality": "cardinality", "facet": "facet", "builtin": "IRI"}
"""The leaves that OWL/XML writes as an attribute of the construct around them, with the attribute's name."""


class Sort(Enum):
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
    ANNOTATION_VALUE = auto()
    NUMBER = auto()
    FACET_NAME = auto()
    BUILT_IN = auto()
    CONSTRUCT = auto()
    """An annotation, a facet or an atom, whose form tells its name."""


class Several(NamedTuple):
    """A field with any number of members. With a `group`, they stand in a construct of that name."""

    sort: Sort
    least: int = 2
    group: str = ""


class Shape(NamedTuple):
    """A form of the model, and its fields in the order in which they are written after any annotations."""

    form: type[Value]
    fields: dict[str, Sort | Several]


def _shape(form: type[Value], **fields: Sort | Several) -> Shape:
    return Shape(form, fields)


def _variants(kind: str, role: Sort, filler: Sort, value: Sort) -> dict[str, Shape]:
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
            kind + form.__name__: _shape(form, number=Sort.NUMBER, role=role, filler=filler)
            for form in (ex.MinCardinality, ex.MaxCardinality, ex.ExactCardinality)
        },
        f"Sub{kind}PropertyOf": _shape(ax.SubPropertyOf, lower=role, upper=role),
        f"Equivalent{kind}Properties": _shape(ax.EquivalentProperties, members=Several(role)),
        f"Disjoint{kind}Properties": _shape(ax.DisjointProperties, members=Several(role)),
        f"{kind}PropertyDomain": _shape(ax.PropertyDomain, role=role, domain=Sort.CLASS),
        f"{kind}PropertyRange": _shape(ax.PropertyRange, role=role, range=filler),
        f"Functional{kind}Property": _shape(ax.FunctionalProperty, role=role),
        f"{kind}PropertyAssertion": _shape(ax.PropertyAssertion, role=role, subject=Sort.INDIVIDUAL, value=value),
        f"Negative{kind}PropertyAssertion": _shape(
            ax.NegativePropertyAssertion, role=role, subject=Sort.INDIVIDUAL, value=value
        ),
        f"{kind}PropertyAtom": _shape(ex.PropertyAtom, role=role, subject=Sort.INDIVIDUAL, value=value),
    }


SHAPES = {
    **_variants("Object", Sort.OBJECT_PROPERTY, Sort.CLASS, Sort.INDIVIDUAL),
    **_variants("Data", Sort.DATA_PROPERTY, Sort.DATA_RANGE, Sort.LITERAL),
    **{f"{name}ObjectProperty": _shape(form, role=Sort.OBJECT_PROPERTY) for name, form in ax.CHARACTERISTICS.items()},
    "ObjectHasSelf": _shape(ex.HasSelf, role=Sort.OBJECT_PROPERTY),
    "DatatypeRestriction": _shape(ex.DatatypeRestriction, datatype=Sort.DATATYPE, facets=Several(Sort.CONSTRUCT, 1)),
    "FacetRestriction": _shape(ex.Facet, name=Sort.FACET_NAME, value=Sort.LITERAL),
    "SubClassOf": _shape(ax.SubClassOf, lower=Sort.CLASS, upper=Sort.CLASS),
    "EquivalentClasses": _shape(ax.EquivalentClasses, members=Several(Sort.CLASS)),
    "DisjointClasses": _shape(ax.DisjointClasses, members=Several(Sort.CLASS)),
    "DisjointUnion": _shape(ax.DisjointUnion, whole=Sort.NAMED_CLASS, members=Several(Sort.CLASS)),
    "HasKey": _shape(ax.HasKey, expression=Sort.CLASS, roles=Several(Sort.KEY, 1)),
    "DatatypeDefinition": _shape(ax.DatatypeDefinition, datatype=Sort.DATATYPE, range=Sort.DATA_RANGE),
    "InverseObjectProperties": _shape(ax.InverseProperties, members=Several(Sort.OBJECT_PROPERTY)),
    "ClassAssertion": _shape(ax.ClassAssertion, expression=Sort.CLASS, individual=Sort.INDIVIDUAL),
    "SameIndividual": _shape(ax.SameIndividual, members=Several(Sort.INDIVIDUAL)),
    "DifferentIndividuals": _shape(ax.DifferentIndividuals, members=Several(Sort.INDIVIDUAL)),
    "Annotation": _shape(ax.Annotation, property=Sort.PREDICATE, value=Sort.ANNOTATION_VALUE),
    "AnnotationAssertion": _shape(
        ax.AnnotationAssertion, property=Sort.PREDICATE, subject=Sort.ANNOTATION_VALUE, value=Sort.ANNOTATION_VALUE
    ),
    "SubAnnotationPropertyOf": _shape(
        ax.SubAnnotationPropertyOf, lower=Sort.ANNOTATION_PROPERTY, upper=Sort.ANNOTATION_PROPERTY
    ),
    "AnnotationPropertyDomain": _shape(
        ax.AnnotationPropertyDomain, property=Sort.ANNOTATION_PROPERTY, domain=Sort.ANNOTATION_VALUE
    ),
    "AnnotationPropertyRange": _shape(
        ax.AnnotationPropertyRange, property=Sort.ANNOTATION_PROPERTY, range=Sort.ANNOTATION_VALUE
    ),
    "DLSafeRule": _shape(ax.Rule, body=Several(Sort.CONSTRUCT, 0, "Body"), head=Several(Sort.CONSTRUCT, 0, "Head")),
    "ClassAtom": _shape(ex.ClassAtom, expression=Sort.CLASS, argument=Sort.INDIVIDUAL),
    "DataRangeAtom": _shape(ex.ClassAtom, expression=Sort.DATA_RANGE, argument=Sort.LITERAL),
    "BuiltInAtom": _shape(ex.BuiltInAtom, name=Sort.BUILT_IN, arguments=Several(Sort.LITERAL, 1)),
}
"""By name, the object variants first. Declarations and the atoms that compare individuals have no shape."""

CHAIN = _shape(
    ax.SubPropertyChain, chain=Several(Sort.OBJECT_PROPERTY, 2, "ObjectPropertyChain"), upper=Sort.OBJECT_PROPERTY
)
"""The second shape of SubObjectPropertyOf."""
