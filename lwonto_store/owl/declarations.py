"""What kind of thing each IRI is, by its declarations and by how axioms use it."""

from __future__ import annotations

from ..logic.constraints import Role
from ..logic.vocabulary import (
    CLASS,
    CONCEPT,
    DATA_VALUED,
    DATATYPE,
    OBJECT_VALUED,
    PROPERTY,
    is_built_in,
    is_data_property,
)
from ..namespaces import OWL, RDF, RDFS
from .expressions import Expression
from .triples import Triples, is_blank

THING, NOTHING, LITERAL = OWL + "Thing", OWL + "Nothing", RDFS + "Literal"
TOP = frozenset([THING, RDFS + "Resource", LITERAL])
TOP_PROPERTIES = frozenset([OWL + "topObjectProperty", OWL + "topDataProperty"])
BOTTOM_PROPERTIES = frozenset([OWL + "bottomObjectProperty", OWL + "bottomDataProperty"])
BUILT_IN_ANNOTATIONS = frozenset(
    [RDFS + name for name in ("label", "comment", "seeAlso", "isDefinedBy")]
    + [
        OWL + name
        for name in ("versionInfo", "deprecated", "priorVersion", "backwardCompatibleWith", "incompatibleWith")
    ]
)
_RESERVED = TOP | {NOTHING} | TOP_PROPERTIES | BOTTOM_PROPERTIES

_DECLARES = {
    OWL + "Class": CLASS,
    RDFS + "Class": CLASS,
    OWL + "DeprecatedClass": CLASS,
    RDFS + "Datatype": DATATYPE,
    OWL + "DataRange": DATATYPE,
    OWL + "ObjectProperty": PROPERTY | OBJECT_VALUED,
    OWL + "DatatypeProperty": PROPERTY | DATA_VALUED,
    RDF + "Property": PROPERTY,
    OWL + "DeprecatedProperty": PROPERTY,
}


class Declarations:
    """Collects the vocabulary while axioms are read. The order in which they come does not matter."""

    def __init__(self, triples: Triples) -> None:
        self.kinds: dict[str, int] = {}
        self.typed: dict[str, list[str]] = {}
        """The subjects of each type that is not a plain declaration."""
        kinds = self.kinds
        for subject, type_ in triples["type"]:
            if type_ not in _DECLARES:
                self.typed.setdefault(type_, []).append(subject)
            elif not is_blank(subject) and subject not in _RESERVED:
                kinds[subject] = kinds.get(subject, 0) | _DECLARES[type_]
        self.annotations = {
            term
            for term in BUILT_IN_ANNOTATIONS.union(self.typed.get(OWL + "AnnotationProperty", ()))
            if term in BUILT_IN_ANNOTATIONS or not kinds.get(term, 0) & (OBJECT_VALUED | DATA_VALUED)
        }
        for term in self.annotations & kinds.keys():
            kinds[term] &= CONCEPT
            if not kinds[term]:
                del kinds[term]
        self.declared_properties = {term for term, kind in kinds.items() if kind & (OBJECT_VALUED | DATA_VALUED)}
        self._declare_datatypes(triples)
        self._shown: dict[str, int] = {}

    def _declare_datatypes(self, triples: Triples) -> None:
        """A datatype is built in, declared, defined as one, or an undeclared range of a data property."""
        kinds = self.kinds
        datatypes = {term for term, kind in kinds.items() if kind & DATATYPE or (kind & CLASS and is_built_in(term))}
        datatypes.update(subject for subject, _ in triples["onDatatype"])
        ranges = {value for subject, value in triples["range"] if is_data_property(kinds.get(subject, 0))}
        if ranges := {value for value in ranges if not kinds.get(value, 0) & CONCEPT}:
            used_as_classes = (
                node for name in ("subClassOf", "disjointWith") for pair in triples[name] for node in pair
            )
            datatypes |= ranges.difference(used_as_classes, (value for _, value in triples["domain"]))
        for term in datatypes - _RESERVED:
            if term[0] not in '_"':
                kinds[term] = kinds.get(term, 0) & ~CLASS | DATATYPE

    def is_datatype(self, term: str) -> bool:
        return bool(self.kinds.get(term, 0) & DATATYPE) or is_built_in(term)

    def is_logical(self, role: Role) -> bool:
        """Whether the role is an ordinary one: not an annotation, nor OWL's top or bottom property."""
        return role.property not in self.annotations and role.property not in _RESERVED

    def use(self, expression: Expression) -> None:
        """Take in the terms that the expression names."""
        if isinstance(expression, str):
            if not self.kinds.get(expression, 0) & CONCEPT and expression not in _RESERVED:
                kind = DATATYPE if is_built_in(expression) else CLASS
                self.kinds[expression] = self.kinds.get(expression, 0) | kind
            return
        for operand in expression.operands:
            self.use(operand)
        if expression.role is not None:
            self.use_role(expression.role, expression.operands[0] if expression.operands else None)
            if expression.operator == "value":
                self.use_role(expression.role, LITERAL if expression.text[0] == '"' else THING)

    def use_role(self, role: Role, values: Expression | None = None) -> None:
        """Take in the property, and what the class or datatype of its values shows of its kind."""
        if not self.is_logical(role):
            return
        term = role.property
        self.kinds[term] = self.kinds.get(term, 0) | PROPERTY
        while values is not None and not isinstance(values, str) and values.role is None and values.operands:
            values = values.operands[0]
        if role.inverted:
            kind = OBJECT_VALUED
        elif isinstance(values, str) and values not in (RDFS + "Resource", NOTHING):
            kind = DATA_VALUED if values == LITERAL or self.is_datatype(values) else OBJECT_VALUED
        else:
            return
        self._shown[term] = self._shown.get(term, 0) | kind

    def vocabulary(self) -> dict[str, int]:
        """The terms. Use shows a property's kind only where no declaration gives it."""
        undeclared = self._shown.keys() - self.declared_properties
        return {**self.kinds, **{term: self.kinds[term] | self._shown[term] for term in undeclared}}
