"""A vocabulary maps each term to its kinds. Kinds are bits, since one IRI may be both a class and a property."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from lwonto_store.logic.constraints import AtLeast, Concept, Constraint, concepts_of
from lwonto_store.namespaces import OWL, RDF, XSD

CLASS = 1
DATATYPE = 2
PROPERTY = 4
"""Every property has this bit. The next two say what its values are, where that is known."""
OBJECT_VALUED = 8
DATA_VALUED = 16

CONCEPT = CLASS | DATATYPE
PROPERTY_KINDS = PROPERTY | OBJECT_VALUED | DATA_VALUED

Vocabulary = Mapping[str, int]

_OTHER_DATATYPES = frozenset(
    [RDF + name for name in ("langString", "dirLangString", "PlainLiteral", "XMLLiteral", "HTML", "JSON")]
    + [OWL + "real", OWL + "rational"]
)


def is_built_in(term: str) -> bool:
    """Whether it is one of the datatypes that belong to every vocabulary."""
    return term.startswith(XSD) or term in _OTHER_DATATYPES


def is_data_property(kinds: int) -> bool:
    """Whether a property of these kinds has data values only."""
    return kinds & (OBJECT_VALUED | DATA_VALUED) == DATA_VALUED


def is_value(concept: Concept, vocabulary: Vocabulary) -> bool:
    """Whether the concept holds data values, as a datatype and the range of a data property do."""
    if isinstance(concept, str):
        return vocabulary[concept] & CONCEPT == DATATYPE
    return concept.role.inverted and is_data_property(vocabulary[concept.role.property])


def merged(vocabularies: Iterable[Vocabulary]) -> dict[str, int]:
    """Every term, with every kind that it has somewhere."""
    result: dict[str, int] = {}
    for vocabulary in vocabularies:
        for term, kinds in vocabulary.items():
            result[term] = result.get(term, 0) | kinds
    return result


def shared(first: Vocabulary, second: Vocabulary) -> dict[str, int]:
    """The terms that are a class in both or a property in both, and the built-in datatypes of either."""
    result = {}
    for term, kinds in merged([first, second]).items():
        ours, theirs = first.get(term, 0), second.get(term, 0)
        common = 0
        if ours & CONCEPT and theirs & CONCEPT:
            common |= CONCEPT
        if ours & theirs & PROPERTY:
            common |= PROPERTY_KINDS
        if common:
            result[term] = kinds & common
        elif kinds & DATATYPE and is_built_in(term):
            result[term] = DATATYPE
    return result


def covering(constraints: Iterable[Constraint], vocabulary: Vocabulary) -> dict[str, int]:
    """The vocabulary, with the terms and kinds added that the constraints use and it lacks."""
    result = dict(vocabulary)
    for constraint in constraints:
        for concept in concepts_of(constraint):
            if isinstance(concept, AtLeast):
                result[concept.role.property] = result.get(concept.role.property, 0) | PROPERTY
            elif not result.get(concept, 0) & CONCEPT:
                result[concept] = result.get(concept, 0) | (DATATYPE if is_built_in(concept) else CLASS)
    return result
