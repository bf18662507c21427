"""The order in which the OWL API 4.5 meets the members of a Java hash set.

It writes the qualifiers of most clauses in that order, and so the clauses that differ in nothing but their qualifiers.
Any other order would change thousands of lines in a large ontology. The constants are those of its `hashCode` methods.
A number or a date is hashed here as if it were a string, so its place may differ.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache

from lwonto_store.files.owl.arrangement import split_iri, term_key
from lwonto_store.ntriples.literals import literal_parts
from lwonto_store.ntriples.nodes import is_literal, unbracketed
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.triple_mapping.plain_classes import PARENT, Note, Said, notes_of

_WORD = 2**32
_ANNOTATION, _ASSERTION, _SUBCLASS = 6064871, 739, 2063
_CLASS, _RELATION, _ANNOTATION_PROPERTY, _LITERAL = 2293, 4153, 188077, 3231644899
_EXPRESSIONS: dict[type, int] = {
    ex.SomeValuesFrom: 3517,
    ex.AllValuesFrom: 2833,
    ex.IntersectionOf: 3083,
    ex.ExactCardinality: 3001,
    ex.MaxCardinality: 3187,
    ex.MinCardinality: 3259,
}


def in_sorted_order(notes: Sequence[Note]) -> Sequence[Note]:
    """The annotations as an axiom holds them."""
    return sorted(notes, key=lambda note: tuple(map(term_key, note))) if len(notes) > 1 else notes


def in_hash_order(notes: Sequence[Note], count: int) -> Sequence[Note]:
    """What is left of a copy of `count` annotations. Those in one bucket stay sorted."""
    if len(notes) < 2:
        return notes
    return sorted(in_sorted_order(notes), key=lambda note: _bucket(_of_note(note), count + 1))


def pairs_in_hash_order(qualifiers: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """The qualifiers that stand for a part of the axiom, such as `gci_filler`."""
    return sorted(qualifiers, key=lambda pair: _bucket(_folded(1, *map(_of_text, pair)), 0))


def place_of_said(subject: str, said: Said, annotations: int, subclass_axioms: int) -> int:
    """The place of an annotation among those of its subject, or of a parent among all subclass axioms."""
    predicate, value, notes = said
    if predicate == PARENT:
        ends = map(_of_expression, (subject, unbracketed(value)))
        return _bucket(_folded(_SUBCLASS, *ends, _of_notes(notes)), subclass_axioms)
    parts = _of_iri(subject), _of_term(predicate) + _ANNOTATION_PROPERTY, _of_term(value), _of_notes(notes)
    return _bucket(_folded(_ASSERTION, *parts), annotations)


def place_of_axiom(axiom: ax.SubClassOf, subclass_axioms: int) -> int:
    """Its place among all subclass axioms."""
    ends = map(_of_expression, (axiom.lower, axiom.upper))
    return _bucket(_folded(_SUBCLASS, *ends, _of_notes(notes_of(axiom))), subclass_axioms)


def _bucket(code: int, members: int) -> int:
    """A table has 16 buckets, and doubles when it is three quarters full."""
    buckets = 16
    while members * 4 > buckets * 3:
        buckets *= 2
    code %= _WORD
    return (code ^ code >> 16) % buckets


def _folded(seed: int, *codes: int) -> int:
    for code in codes:
        seed = (31 * seed + code) % _WORD
    return seed


@lru_cache(maxsize=4096)
def _of_text(text: str) -> int:
    return _folded(0, *memoryview(text.encode("utf-16")).cast("H")[1:])


def _of_iri(iri: str) -> int:
    return sum(map(_of_text, split_iri(iri)))


def _of_term(term: str) -> int:
    if not is_literal(term):
        return _of_iri(unbracketed(term))
    text, language, _ = literal_parts(term)
    code = _LITERAL + 65536 * _of_text(text)
    return 37 * code + _of_text(language) if language else code


def _of_note(note: Note) -> int:
    predicate, value = note
    return _ANNOTATION + _folded(_of_term(predicate) + _ANNOTATION_PROPERTY, _of_term(value))


def _of_notes(notes: Sequence[Note]) -> int:
    return _folded(1, *map(_of_note, in_sorted_order(notes))) if notes else 0


def _of_expression(expression: ex.Expression | None) -> int:
    """Only for the expressions that a clause can say."""
    parts: Iterable[int]
    match expression:
        case str():
            return _folded(_CLASS, _of_iri(expression))
        case ex.SomeValuesFrom(role, filler) | ex.AllValuesFrom(role, filler):
            parts = _folded(_RELATION, _of_iri(role.property)), _of_expression(filler)
        case ex.Cardinality(role, number, filler):
            parts = _folded(_RELATION, _of_iri(role.property)), number, _of_expression(filler)
        case ex.IntersectionOf(operands):
            parts = [_folded(1, *map(_of_expression, operands))]
        case _:
            return 0
    return _folded(_EXPRESSIONS[type(expression)], *parts)
