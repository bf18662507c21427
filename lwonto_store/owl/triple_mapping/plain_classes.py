"""Takes the annotations and named parents of classes out of a document as text, for the writers of large files.

They are nearly all of a large ontology, and making a value of each costs several times what writing it does. All else
goes to `read_contents`, which gives the same axioms for these triples too.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from lwonto_store.logic.vocabulary import is_built_in
from lwonto_store.namespaces import OWL, RDFS
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.lines import relabelled
from lwonto_store.ntriples.nodes import is_blank, is_literal, unbracketed, written
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import BUILT_IN_ANNOTATIONS, RESERVED_NAMESPACES, TYPE
from lwonto_store.owl.triple_mapping.contents import Contents, read_contents
from lwonto_store.owl.triple_mapping.from_triples import PUNNED_LINKS
from lwonto_store.owl.triples import LOCAL_NAMES

Note = tuple[str, str]
"""A predicate and an object, as N-Triples writes them."""
Said = tuple[str, str, tuple[Note, ...]]
"""The predicate and the object of an axiom, and its annotations in a fixed order. None of them has a blank node."""

PARENT = f"<{RDFS}subClassOf>"
_TYPE, _CLASS, _AXIOM, _ANNOTATION = map(written, (TYPE, OWL + "Class", OWL + "Axiom", OWL + "AnnotationProperty"))
_SOURCE, _PROPERTY, _TARGET = (f"<{OWL}annotated{part}>" for part in ("Source", "Property", "Target"))
_LOGICAL = frozenset(map(written, LOCAL_NAMES))
_About = Mapping[str, list[Note]]


class Divided(NamedTuple):
    """A document in two parts."""

    classes: dict[str, list[Said]]
    """All the annotations and named parents of some classes, each of which is declared as a class and nothing else."""
    rest: Contents
    """This has the other axioms of those classes, and the declarations of those that it names."""


def divided(ntriples: bytes) -> Divided:
    """A class stays whole in the rest if any of its annotations or named parents is unusual."""
    about = Document(ntriples).by_subject()
    named, annotating = _declared(about)
    carriers, unusual = _carriers(about, annotating)
    classes: dict[str, list[Said]] = {}
    for term in named:
        if term in unusual or (parts := _parts(about[term], named, annotating)) is None:
            continue
        plain, about[term] = parts
        said = classes[unbracketed(term)] = []
        noted = carriers.get(term, {})
        for pair in plain:
            if pair in noted:
                said += {(*pair, notes) for notes in noted[pair].values()}
                for node in noted[pair]:
                    del about[node]
            else:
                said.append((*pair, ()))
    lines = [f"{subject} {predicate} {value} .\n" for subject, pairs in about.items() for predicate, value in pairs]
    mentioned = {term for subject, pairs in about.items() for pair in pairs for term in (subject, *pair)}
    lines += (f"{term} {_TYPE} {_CLASS} .\n" for term in named if term in mentioned)
    return Divided(classes, read_contents(relabelled("".join(lines).encode())))


def axiom_of(subject: str, said: Said) -> ax.Axiom:
    """What is said of an IRI, as a value."""
    predicate, value, notes = said
    annotations = tuple(ax.Annotation(unbracketed(key), _thing(each)) for key, each in notes)
    if predicate == PARENT:
        return ax.SubClassOf(subject, unbracketed(value), annotations=annotations)
    return ax.AnnotationAssertion(subject, unbracketed(predicate), _thing(value), annotations=annotations)


def said_by(note: ax.Annotation | ax.AnnotationAssertion) -> Said | None:
    """An annotation as text, with those of its own annotations that are `notes_of` it. None if its value is blank."""
    value = _term(note.value)
    return (f"<{note.property}>", value, notes_of(note)) if value else None


def notes_of(axiom: ax.Annotated) -> tuple[Note, ...]:
    """Its annotations as text, without theirs, and without those whose value is a blank node."""
    notes = {(f"<{note.property}>", value) for note in axiom.annotations if (value := _term(note.value))}
    return tuple(sorted(notes))


def has_plain_notes(axiom: ax.Annotated) -> bool:
    """Whether `notes_of` gives all that its annotations say."""
    return all(_term(note.value) and not note.annotations for note in axiom.annotations)


def _term(value: ex.Thing) -> str | None:
    if isinstance(value, ex.Anonymous):
        return None
    return value.written if isinstance(value, ex.Literal) else f"<{value}>"


def _thing(term: str) -> ex.Thing:
    return ex.Literal(term) if is_literal(term) else unbracketed(term)


def _declared(about: _About) -> tuple[dict[str, None], set[str]]:
    """The IRIs that are only classes, and those that are only annotation properties."""
    classes: dict[str, None] = {}
    annotating = set(map(written, BUILT_IN_ANNOTATIONS))
    for term, types in _types(about):
        iri = unbracketed(term)
        is_own = not iri.startswith(RESERVED_NAMESPACES) and not is_built_in(iri)
        if types == [_CLASS] and is_own:
            classes[term] = None
        if types != [_ANNOTATION]:
            annotating.discard(term)
        elif is_own and iri not in LOCAL_NAMES and iri not in PUNNED_LINKS.values():
            annotating.add(term)
    return classes, annotating


def _types(about: _About) -> Iterator[tuple[str, list[str]]]:
    """The types of each IRI that has some. To restrict a datatype makes a datatype of it."""
    typing = (_TYPE, f"<{OWL}onDatatype>")
    for term, pairs in about.items():
        if not is_blank(term) and (types := [value for predicate, value in pairs if predicate in typing]):
            yield term, types


def _carriers(
    about: _About, annotating: Collection[str]
) -> tuple[dict[str, dict[Note, dict[str, tuple[Note, ...]]]], set[str]]:
    """The plain owl:Axiom nodes with their annotations, by the triple that they annotate; and the unusual subjects."""
    blank_objects = set(filter(is_blank, {value for pairs in about.values() for _, value in pairs}))
    carriers: dict[str, dict[Note, dict[str, tuple[Note, ...]]]] = {}
    unusual = set()
    for node, pairs in about.items():
        frame = dict(pairs)
        if _SOURCE not in frame or _PROPERTY not in frame or _TARGET not in frame:
            continue
        source, predicate, target = frame[_SOURCE], frame[_PROPERTY], frame[_TARGET]
        notes = [pair for pair in pairs if pair[0] in annotating and pair[1] not in blank_objects]
        is_whole = frame.get(_TYPE) == _AXIOM and len(pairs) == len(notes) + 4
        if is_whole and notes and predicate != _TYPE and is_blank(node) and node not in blank_objects:
            carriers.setdefault(source, {}).setdefault((predicate, target), {})[node] = tuple(sorted(notes))
        elif not is_blank(target):
            unusual.add(source)
    return carriers, unusual


def _parts(
    pairs: list[Note], named: Collection[str], annotating: Collection[str]
) -> tuple[list[Note], list[Note]] | None:
    """The annotations and named parents of a class, and its other logical triples. None if it has anything else."""
    plain, others = [], []
    for pair in pairs:
        predicate, value = pair
        if predicate in annotating:
            if is_blank(value):
                return None
            plain.append(pair)
        elif predicate == PARENT and value in named:
            plain.append(pair)
        elif predicate not in _LOGICAL or (predicate == PARENT and not is_blank(value)):
            return None
        elif predicate != _TYPE:
            others.append(pair)
    return plain, others
