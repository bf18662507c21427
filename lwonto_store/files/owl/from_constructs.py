"""Reads the constructs of OWL/XML and functional syntax into the model, and gives their triples."""

from __future__ import annotations

from collections import Counter
from typing import Any

from lwonto_store.files.owl.grammar import CHAIN, SHAPES, SYMMETRIC, Construct, Several
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL, XSD
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import ENTITY_TYPES, LITERAL, THING
from lwonto_store.owl.kinds import Inference
from lwonto_store.owl.triple_mapping.contents import Header, write_contents
from lwonto_store.owl.triple_mapping.node_reader import COMPARISONS

_PROPERTY_TYPES = [type_ for name, type_ in ENTITY_TYPES.items() if name.endswith("Property")]


class _Unknown(Exception):
    """The model has no form for the construct of this name, or none with so many parts."""


def _has_two_names(construct: Construct) -> bool:
    return len(construct.parts) == 2 and all(part.name in ENTITY_TYPES for part in construct.parts)


class ConstructReader:
    """Collects what stands directly inside an ontology: imports, annotations and axioms."""

    def __init__(self) -> None:
        self.skipped: Counter[str] = Counter()
        """How many axioms were skipped for each construct that the model has no form for."""
        self._imports: list[str] = []
        self._annotations: list[ax.Annotation] = []
        self._axioms: list[ax.Axiom] = []
        self._links: list[ax.OtherTriple] = []
        self._used: dict[tuple[str, str], None] = {}

    def add(self, construct: Construct) -> None:
        """Takes in one import, annotation or axiom."""
        try:
            if construct.name == "Import":
                self._imports.append(construct.text)
            elif construct.name == "Annotation":
                self._annotations.append(self._value(construct))
            elif construct.name in SYMMETRIC and _has_two_names(construct):
                one, other = construct.parts
                self._used.update({(part.text, ENTITY_TYPES[part.name]): None for part in (one, other)})
                self._links.append(ax.OtherTriple(one.text, SYMMETRIC[construct.name], other.text))
            else:
                self._axioms.append(self._value(construct))
        except _Unknown as error:
            self.skipped[str(error)] += 1

    def ntriples(self, subject: ex.Individual | None, version: str | None) -> bytes:
        """The triples of the ontology. Without a subject, it has no header."""
        axioms = [*self._axioms, *self._missing_declarations()]
        header = Header(subject, version, self._imports, self._annotations)
        return write_contents(header, [*axioms, *self._links], Inference.declared_by(axioms))

    def _missing_declarations(self) -> list[ax.Declaration]:
        """RDF tells what kind a term is only by its declaration, where the other syntaxes say so at each use."""
        declared = {(axiom.term, axiom.type) for axiom in self._axioms if isinstance(axiom, ax.Declaration)}
        missing = []
        for term, type_ in self._used:
            rivals = _PROPERTY_TYPES if type_ in _PROPERTY_TYPES else [type_]
            is_declared = any((term, each) in declared for each in (*rivals, RDFS + "Datatype"))
            if not is_declared and not term.startswith((OWL, RDF, RDFS, XSD)):
                missing.append(ax.Declaration(term, type_))
        return missing

    def _value(self, construct: Construct) -> Any:
        name, parts, text = construct
        if text:
            return self._leaf(name, text)
        notes = [self._value(part) for part in parts if part.name == "Annotation"]
        parts = tuple(part for part in parts if part.name != "Annotation")
        values = [self._value(part) for part in parts]
        if name in ("Body", "Head", "ObjectPropertyChain"):
            return tuple(values)
        if name == "ObjectInverseOf":
            return values[0].inverse()
        if name == "Declaration":
            return ax.Declaration(parts[0].text, ENTITY_TYPES[parts[0].name], annotations=tuple(notes))
        if SWRL + name in COMPARISONS:
            return ex.PropertyAtom(Role(COMPARISONS[SWRL + name]), *values)
        if name not in SHAPES:
            raise _Unknown(name)
        form, layout = CHAIN if parts and parts[0].name == "ObjectPropertyChain" else SHAPES[name]
        last = list(layout.values())[-1]
        if isinstance(last, Several) and not last.group:
            values[len(layout) - 1 :] = [tuple(values[len(layout) - 1 :])]
        # py-horned-owl fills in the widest range where the file has none.
        if issubclass(form, ex.Cardinality) and values[2:] in ([], [THING], [LITERAL]):
            values[2:] = [None]
        if len(values) != len(layout):
            raise _Unknown(name)
        fields = dict(zip(layout, values, strict=True))
        if notes:
            fields["annotations"] = notes
        return form(**fields)

    def _leaf(self, name: str, text: str) -> ex.Argument | Role | int:
        if name in ENTITY_TYPES:
            self._used[text, ENTITY_TYPES[name]] = None
        match name:
            case "ObjectProperty" | "DataProperty":
                return Role(text)
            case "Literal":
                return ex.Literal(text)
            case "AnonymousIndividual":
                return ex.Anonymous(text)
            case "Variable":
                return ex.Variable(text)
            case "cardinality":
                return int(text)
        return text
