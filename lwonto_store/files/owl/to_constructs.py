"""Gives the construct of OWL/XML and functional syntax that says an axiom, if there is one."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, assert_never

from lwonto_store.files.owl.grammar import CHAIN, SHAPES, Construct, Several, Shape, Slot
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import DATA_VALUED, OBJECT_VALUED, PROPERTY
from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import ENTITY_TYPES, RESERVED_NAMESPACES
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.triple_mapping.node_reader import COMPARISONS
from lwonto_store.owl.value import Value

_VARIANTS: dict[type, list[tuple[str, Shape]]] = {CHAIN.form: [("SubObjectPropertyOf", CHAIN)]}
for _name, _shape in SHAPES.items():
    _VARIANTS.setdefault(_shape.form, []).append((_name, _shape))
_ENTITIES = {type_: name for name, type_ in ENTITY_TYPES.items()}
_COMPARING_ATOMS = {Role(iri): type_.removeprefix(SWRL) for type_, iri in COMPARISONS.items()}
_OBJECT_EXTREMES = (OWL + "topObjectProperty", OWL + "bottomObjectProperty")
_MAY_REPEAT_A_MEMBER = (ax.EquivalentClasses, ax.EquivalentProperties, ax.SameIndividual, ex.IntersectionOf, ex.UnionOf)
_LARGEST_NUMBER = 2**31 - 1
"""The OWL API and the reasoners hold a cardinality in 32 bits."""


def construct_of(axiom: ax.Axiom | ax.Annotation, kinds: Kinds, *, beyond_dl: bool = False) -> Construct | None:
    """None if the syntaxes cannot say it, as when it has a datatype where a class must stand.

    With `beyond_dl`, a datatype may stand for the values of an object property, as it does in some OBO files. That
    gives the same triples back, but is nothing for a reasoner.
    """
    try:
        return _Builder(kinds, beyond_dl).construct(axiom)
    except _DoesNotFit:
        return None


class _DoesNotFit(Exception):
    pass


def _require(condition: object) -> None:
    if not condition:
        raise _DoesNotFit


class _Builder:
    def __init__(self, kinds: Kinds, beyond_dl: bool) -> None:
        self._kinds, self._beyond_dl = kinds, beyond_dl

    def construct(self, value: Value, prefix: str = "") -> Construct:
        """The first variant whose name has the prefix and whose parts all fit."""
        notes = tuple(map(self.construct, value.annotations)) if isinstance(value, ax.Annotated) else ()
        if isinstance(value, ax.Declaration):
            return Construct("Declaration", (*notes, Construct(self._entity(value), text=value.term)))
        if isinstance(value, ex.PropertyAtom) and value.role in _COMPARING_ATOMS:
            ends = tuple(self._part(end, Slot.INDIVIDUAL) for end in (value.subject, value.value))
            return Construct(_COMPARING_ATOMS[value.role], ends)
        for name, shape in _VARIANTS[type(value)]:
            if name.startswith(prefix):
                with suppress(_DoesNotFit):
                    return Construct(name, (*notes, *self._parts(value, shape)))
        raise _DoesNotFit

    def _entity(self, declaration: ax.Declaration) -> str:
        if declaration.type == RDFS + "Class":
            return "Datatype" if self._kinds.is_data_range(declaration.term) else "Class"
        if declaration.type == RDF + "Property":
            if declaration.term in self._kinds.annotation_properties:
                return "AnnotationProperty"
            return "DataProperty" if self._kinds.is_data_property(declaration.term) else "ObjectProperty"
        _require(declaration.type in _ENTITIES)
        return _ENTITIES[declaration.type]

    def _parts(self, value: Value, shape: Shape) -> list[Construct]:
        parts = []
        for name, slot in shape.fields.items():
            field = getattr(value, name)
            if isinstance(slot, Several):
                members = [self._part(member, slot.each) for member in field]
                if len(members) == 1 and isinstance(value, _MAY_REPEAT_A_MEMBER):
                    members *= 2
                if slot.each is Slot.KEY:
                    members.sort(key=lambda key: key.name == "DataProperty")
                _require(len(members) >= slot.least)
                parts += [Construct(slot.group, tuple(members))] if slot.group else members
            elif self._beyond_dl and slot is Slot.CLASS and self._is_datatype_as_class(value, field):
                parts.append(Construct("Class", text=field))
            elif field is not None:
                parts.append(self._part(field, slot))
        return parts

    def _is_datatype_as_class(self, value: Value, filler: object) -> bool:
        if not isinstance(filler, str) or not self._kinds.is_data_range(filler):
            return False
        if not isinstance(value, ex.Restriction | ax.PropertyRange):
            return False
        return self._kinds.vocabulary.get(value.role.property, 0) & (OBJECT_VALUED | DATA_VALUED) == OBJECT_VALUED

    def _part(self, part: Any, slot: Slot) -> Construct:
        match slot:
            case Slot.CLASS | Slot.NAMED_CLASS | Slot.DATA_RANGE | Slot.DATATYPE:
                _require(isinstance(part, str) or slot in (Slot.CLASS, Slot.DATA_RANGE))
                return self._expression(part, is_data=slot in (Slot.DATA_RANGE, Slot.DATATYPE))
            case Slot.OBJECT_PROPERTY | Slot.DATA_PROPERTY:
                return self._role(part, is_data=slot is Slot.DATA_PROPERTY)
            case Slot.KEY:
                return self._role(part, is_data=self._kinds.is_data_property(part.property))
            case Slot.ANNOTATION_PROPERTY:
                is_taken = self._kinds.vocabulary.get(part, 0) & PROPERTY or part.startswith(RESERVED_NAMESPACES)
                _require(part in self._kinds.annotation_properties or not is_taken)
                return Construct("AnnotationProperty", text=part)
            case Slot.PREDICATE:
                return Construct("AnnotationProperty", text=part)
            case Slot.INDIVIDUAL | Slot.LITERAL | Slot.IRI | Slot.ANNOTATION_SUBJECT | Slot.ANNOTATION_VALUE:
                return _value(part, slot)
            case Slot.NUMBER:
                _require(part <= _LARGEST_NUMBER)
                return Construct("cardinality", text=str(part))
            case Slot.FACET_NAME | Slot.BUILT_IN:
                return Construct("facet" if slot is Slot.FACET_NAME else "builtin", text=part)
            case Slot.FACET | Slot.ATOM:
                return self.construct(part)
        assert_never(slot)

    def _expression(self, expression: ex.Expression, is_data: bool) -> Construct:
        _require(self._kinds.is_data_range(expression) == is_data)
        if isinstance(expression, str):
            # OWL 2 DL forbids rdfs:Class or rdf:List as a class, but its tools read them, and the meaning stays.
            # That of rdfs:Resource would not stay: it holds every individual and every literal.
            _require(expression != RDFS + "Resource")
            return Construct("Datatype" if is_data else "Class", text=expression)
        if isinstance(expression, ex.Restriction):
            return self.construct(expression)
        return self.construct(expression, "Data" if is_data else "Object")

    def _role(self, role: Role, is_data: bool) -> Construct:
        """A property of unknown kind is an object property. One that is not in the vocabulary may be either."""
        kinds, term = self._kinds, role.property
        known = kinds.vocabulary.get(term, 0)
        is_new = not known & PROPERTY and not term.startswith(RESERVED_NAMESPACES)
        _require(term not in kinds.annotation_properties)
        if is_data:
            _require(not role.inverted and (is_new or known & DATA_VALUED or kinds.is_data_property(term)))
            return Construct("DataProperty", text=term)
        _require((is_new or known & PROPERTY or term in _OBJECT_EXTREMES) and not kinds.is_data_property(term))
        named = Construct("ObjectProperty", text=term)
        return Construct("ObjectInverseOf", (named,)) if role.inverted else named


def _value(value: ex.Argument, slot: Slot) -> Construct:
    if isinstance(value, ex.Variable):
        return Construct("Variable", text=value.iri)
    if isinstance(value, ex.Literal):
        # OWL 2 has neither the triple terms nor the text directions of RDF 1.2.
        _require(slot is not Slot.INDIVIDUAL and value.written[0] == '"' and "--" not in value.language)
        return Construct("Literal", text=value.written)
    _require(slot is not Slot.LITERAL)
    if isinstance(value, ex.Anonymous):
        return Construct("AnonymousIndividual", text=value.label)
    return Construct("NamedIndividual" if slot is Slot.INDIVIDUAL else "IRI", text=value)
