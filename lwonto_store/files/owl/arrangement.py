"""The order in which the OWL API saves an ontology, and the entity under which it puts each axiom."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from lwonto_store.files.owl.builder import undeclared
from lwonto_store.files.owl.grammar import SYMMETRIC, Construct
from lwonto_store.namespaces import RDF, XSD
from lwonto_store.ntriples.literals import literal_parts, plain_text
from lwonto_store.ntriples.nodes import is_literal, unbracketed
from lwonto_store.owl.built_in import ENTITY_TYPES
from lwonto_store.owl.triple_mapping.plain_classes import Note, Said

_ORDER = """IRI Class ObjectProperty ObjectInverseOf DataProperty NamedIndividual AnnotationProperty AnonymousIndividual
    Declaration EquivalentClasses SubClassOf DisjointClasses DisjointUnion ClassAssertion SameIndividual
    DifferentIndividuals ObjectPropertyAssertion NegativeObjectPropertyAssertion DataPropertyAssertion
    NegativeDataPropertyAssertion EquivalentObjectProperties SubObjectPropertyOf InverseObjectProperties
    FunctionalObjectProperty InverseFunctionalObjectProperty SymmetricObjectProperty AsymmetricObjectProperty
    TransitiveObjectProperty ReflexiveObjectProperty IrreflexiveObjectProperty ObjectPropertyDomain ObjectPropertyRange
    DisjointObjectProperties ObjectPropertyChain EquivalentDataProperties SubDataPropertyOf FunctionalDataProperty
    DataPropertyDomain DataPropertyRange DisjointDataProperties HasKey DLSafeRule AnnotationAssertion
    SubAnnotationPropertyOf AnnotationPropertyRange AnnotationPropertyDomain DatatypeDefinition
    ObjectIntersectionOf ObjectUnionOf ObjectComplementOf ObjectOneOf ObjectSomeValuesFrom ObjectAllValuesFrom
    ObjectHasValue ObjectMinCardinality ObjectExactCardinality ObjectMaxCardinality ObjectHasSelf DataSomeValuesFrom
    DataAllValuesFrom DataHasValue DataMinCardinality DataExactCardinality DataMaxCardinality
    Datatype DataComplementOf DataOneOf DataIntersectionOf DataUnionOf DatatypeRestriction FacetRestriction Literal
    Annotation ClassAtom DataRangeAtom ObjectPropertyAtom DataPropertyAtom BuiltInAtom SameIndividualAtom
    DifferentIndividualsAtom Variable"""
_RANKS = {name: rank for rank, name in enumerate(_ORDER.split())}
_SETS = {kind + form for kind in ("Object", "Data") for form in ("IntersectionOf", "UnionOf", "OneOf")}
_SETS |= SYMMETRIC.keys() - {"InverseObjectProperties"}
_SETS_AFTER_THE_FIRST = ("DisjointUnion", "HasKey", "DatatypeRestriction")
_SECOND_COUNTS_FIRST = ("Assertion", "Cardinality")
"""An assertion is compared by its subject first, and a cardinality by its property."""
_LOCAL_NAME = re.compile(r"[\w.-]*[^\W\d]|")
"""An XML name at the end of an IRI, matched from the end."""

Key = tuple[Any, ...]


class Arrangement:
    """The constructs of an ontology in order. Each entity that is used gets a declaration, as the OWL API gives it."""

    def __init__(self, constructs: Iterable[Construct]) -> None:
        self._leaves: dict[Construct, Key] = {}
        keyed = sorted(map(self._arranged, constructs))
        ordered = list(dict.fromkeys(construct for _, construct in keyed))
        self.imports = [each for each in ordered if each.name == "Import"]
        self.annotations = [each for each in ordered if each.name == "Annotation"]
        self.entities = sorted((leaf for leaf in self._leaves if leaf.name in ENTITY_TYPES), key=self._leaf_key)
        self.literals = [leaf.text for leaf in self._leaves if leaf.name == "Literal"]
        self.anonymous = sorted(leaf.text for leaf in self._leaves if leaf.name == "AnonymousIndividual")
        self.declarations = self._with_missing([each for each in ordered if each.name == "Declaration"])
        self.axioms = [each for each in ordered if each.name not in ("Import", "Annotation", "Declaration")]

    def _with_missing(self, declarations: list[Construct]) -> list[Construct]:
        declared = {(each.parts[-1].name, each.parts[-1].text) for each in declarations}
        missing = undeclared(((each.name, each.text) for each in self.entities), declared)
        declarations += (Construct("Declaration", (Construct(kind, text=term),)) for kind, term in missing)
        return sorted(declarations, key=lambda each: self._leaf_key(each.parts[-1]))

    def _arranged(self, construct: Construct) -> tuple[Key, Construct]:
        """Its key, and the construct with the members of its sets in order."""
        name, parts, text = construct
        if text:
            return self._leaf_key(construct), construct
        pairs = list(map(self._arranged, parts))
        start = len(parts) - len(construct.operands)
        notes, operands = sorted(pairs[:start]), pairs[start:]
        if name in _SETS_AFTER_THE_FIRST:
            operands[1:] = sorted(operands[1:])
        keys = [key for key, _ in operands]
        if name in _SETS:
            keys.sort()
            # Between two names the order is the direction of a triple, which is kept.
            if name not in SYMMETRIC or len(operands) != 2 or not all(part.text for _, part in operands):
                operands.sort()
        elif name.endswith(_SECOND_COUNTS_FIRST):
            keys[:2] = keys[1], keys[0]
        is_chain = bool(operands) and operands[0][1].name == "ObjectPropertyChain"
        rank = _RANKS.get("ObjectPropertyChain" if is_chain else name, -1)
        key = (rank, tuple(keys), tuple([key for key, _ in notes]))
        return key, Construct(name, tuple([part for _, part in notes + operands]))

    def _leaf_key(self, leaf: Construct) -> Key:
        if (key := self._leaves.get(leaf)) is None:
            if leaf.name == "Literal":
                key = term_key(leaf.text)
            elif leaf.name == "cardinality":
                key = (-2, int(leaf.text))
            else:
                key = (_RANKS.get(leaf.name, -3), split_iri(leaf.text))
            self._leaves[leaf] = key
        return key


class TermKeys(dict[str, Key]):
    """The `term_key` of each term, found once."""

    def __missing__(self, term: str) -> Key:
        key = self[term] = term_key(term)
        return key

    def of_note(self, note: Note) -> Key:
        """The key of an annotation."""
        return self[note[0]], self[note[1]]

    def of_said(self, said: Said) -> Key:
        """The key of an annotation assertion or a named parent, among those of one subject."""
        predicate, value, notes = said
        return self[predicate], self[value], notes and tuple(sorted(map(self.of_note, notes)))


def term_key(term: str) -> Key:
    """The place of an IRI or a literal, as N-Triples writes it, among the values of annotations."""
    if text := plain_text(term):
        return _RANKS["Literal"], (XSD, "string"), text, ""
    if not is_literal(term):
        return _RANKS["IRI"], split_iri(unbracketed(term))
    text, language, datatype = literal_parts(term)
    if datatype:
        return _RANKS["Literal"], split_iri(unbracketed(datatype)), text, language
    return _RANKS["Literal"], (RDF, "langString") if language else (XSD, "string"), text, language


def split_iri(iri: str) -> tuple[str, str]:
    """IRIs are compared by their namespaces, and then by their local names."""
    local = _LOCAL_NAME.match(iri[::-1])
    cut = len(iri) - (local.end() if local else 0)
    return iri[:cut], iri[cut:]


def owners(axiom: Construct) -> list[Construct]:
    """The entities that the axiom describes. An annotation describes every entity with the IRI of its subject."""
    name, operands = axiom.name, axiom.operands
    if name in SYMMETRIC:
        return [each for each in operands if each.name in ENTITY_TYPES]
    subject = operands[1 if name.endswith("Assertion") else 0]
    return [subject] if name != "HasKey" and (subject.name in ENTITY_TYPES or subject.name == "IRI") else []
