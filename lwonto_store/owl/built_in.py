"""The terms to which OWL itself gives a meaning."""

from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL, XSD

THING, NOTHING, LITERAL = OWL + "Thing", OWL + "Nothing", RDFS + "Literal"
TYPE, SAME_AS, DIFFERENT_FROM = RDF + "type", OWL + "sameAs", OWL + "differentFrom"
TOP = frozenset([THING, RDFS + "Resource", LITERAL])
TOP_PROPERTIES = frozenset([OWL + "topObjectProperty", OWL + "topDataProperty"])
BOTTOM_PROPERTIES = frozenset([OWL + "bottomObjectProperty", OWL + "bottomDataProperty"])
EXTREMES = TOP | {NOTHING} | TOP_PROPERTIES | BOTTOM_PROPERTIES
"""The top and bottom classes and properties. They are in no ontology's vocabulary."""

BUILT_IN_ANNOTATIONS = frozenset(
    [RDFS + name for name in ("label", "comment", "seeAlso", "isDefinedBy")]
    + [OWL + name for name in ("versionInfo", "deprecated", "priorVersion")]
    + [OWL + "backwardCompatibleWith", OWL + "incompatibleWith"]
)
RESERVED_NAMESPACES = (OWL, RDF, RDFS, SWRL)

ENTITY_TYPES = {
    "Class": OWL + "Class",
    "Datatype": RDFS + "Datatype",
    "ObjectProperty": OWL + "ObjectProperty",
    "DataProperty": OWL + "DatatypeProperty",
    "AnnotationProperty": OWL + "AnnotationProperty",
    "NamedIndividual": OWL + "NamedIndividual",
}
"""The rdf:type that declares each of OWL 2's kinds of entity."""
DECLARING_TYPES = frozenset(
    [*ENTITY_TYPES.values(), RDFS + "Class", RDF + "Property"]
    + [OWL + name for name in ("DeprecatedClass", "DeprecatedProperty", "DataRange")]
)
"""These also have the types of plain RDFS and of OWL 1."""

FACETS = {
    ">=": XSD + "minInclusive",
    "<=": XSD + "maxInclusive",
    ">": XSD + "minExclusive",
    "<": XSD + "maxExclusive",
    "langRange": RDF + "langRange",
    **{name: XSD + name for name in ("length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits")},
}
"""The facets of datatypes, by their words in Manchester syntax."""

_OWL2_XSD = """decimal integer nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger long int short byte
    unsignedLong unsignedInt unsignedShort unsignedByte double float string normalizedString token language Name NCName
    NMTOKEN boolean hexBinary base64Binary anyURI dateTime dateTimeStamp"""
OWL2_DATATYPES = frozenset(
    [RDF + "PlainLiteral", RDF + "XMLLiteral", OWL + "real", OWL + "rational"]
    + [XSD + name for name in _OWL2_XSD.split()]
)
"""OWL 2 DL wants any other datatype, such as xsd:date, declared."""
