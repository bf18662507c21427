"""Writes a theory as idiomatic OWL 2. The same theory and annotations always give the same bytes.

An `rdf:Property` takes the kind that its range or a related property shows. With no such sign it is declared an object
property if a constraint names it, since OWL tools would drop the constraint otherwise. One that annotates something in
the result stays an `rdf:Property`, as do its relatives, since its annotations would otherwise become facts.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from hashlib import sha256
from typing import NamedTuple, assert_never

from pyoxigraph import Literal

from lwonto_store.logic.constraints import (
    AtLeast,
    Concept,
    Constraint,
    Disjoint,
    Empty,
    Inclusion,
    Role,
    RoleInclusion,
    concepts_of,
    term_of,
    with_converses,
)
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import (
    CLASS,
    DATA_VALUED,
    DATATYPE,
    OBJECT_VALUED,
    PROPERTY,
    PROPERTY_KINDS,
    Vocabulary,
)
from lwonto_store.namespaces import LW, OWL, RDF, RDFS, XSD
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.annotations import CARRIED, Annotations
from lwonto_store.owl.built_in import NOTHING, OWL2_DATATYPES, RESERVED_NAMESPACES, THING, TYPE
from lwonto_store.owl.composite_roles import without_counts
from lwonto_store.owl.constraint_text import expression_of
from lwonto_store.owl.expressions import Expression, MaxCardinality
from lwonto_store.owl.kinds import Inference, Kinds
from lwonto_store.owl.theory_reader import EMPTIED_BY, LOST_IN_SOURCES
from lwonto_store.owl.triple_mapping.to_triples import TripleWriter
from lwonto_store.progress import step

PROV = "http://www.w3.org/ns/prov#"


class Provenance(NamedTuple):
    """What the header of a result says."""

    operation: str
    sources: Sequence[str] = ()
    """The IRIs of the ontologies that it came from."""
    lost_in_sources: int = 0
    causes: Sequence[str] = ()
    imports: Sequence[str] = ()
    licences: Sequence[tuple[str, str]] = ()
    """Each predicate with its object, as N-Triples writes that."""
    lines: Sequence[str] = ()
    """More lines, without their line breaks."""
    subject: str | None = None
    """If `lines` hold an operand's header, its subject. That header then stands in place of a derived one."""


def write_constraints(theory: Theory, annotations: Annotations) -> tuple[bytes, set[str]]:
    """The N-Triples of a theory with the labels and comments of its terms, and the predicates of those."""
    lines, used = [], set()
    for term, own in annotations(theory.terms).items():
        carried = [(predicate, value) for predicate, value in own if predicate in CARRIED and value.startswith('"')]
        for predicate, literal in sorted(carried, key=lambda pair: (CARRIED.index(pair[0]), pair[1])):
            used.add(predicate)
            lines.append(f"<{term}> <{predicate}> {literal} .")
    return write_terms(theory, theory.listed, lines), used


def write_terms(
    theory: Theory,
    constraints: Iterable[Constraint],
    carried: Iterable[str],
    kindless: Collection[str] = (),
    composite: Collection[str] = (),
) -> bytes:
    """N-Triples: each term with all that is said of it, then what belongs to no term.

    The `carried` lines have no line breaks. The `kindless` properties are declared as `rdf:Property`, and the
    `composite` ones are not counted where another spelling says the same.
    """
    with step("Writing OWL"):
        kinds = _kinds(theory)
        terms, general = _declarations(theory, kinds.vocabulary, kindless)
        for line in carried:
            terms.get(unbracketed(nt.subject(line)), general).append(line + "\n")
        writer = TripleWriter(kinds)
        for constraint, mutual in with_converses(dict.fromkeys(constraints)):
            writer.lines = terms.get(_subject_of(constraint), general)
            if not mutual and (between := _between_names(constraint)):
                writer.lines.append(between)
            else:
                axiom = axiom_of(constraint, mutual)
                writer.add(without_counts(axiom, composite) if composite else axiom)
        return "".join(dict.fromkeys(line for lines in (*terms.values(), general) for line in lines)).encode()


def annotation_declaration(iri: str) -> str:
    """The line, without its break, that declares an annotation property."""
    return f"<{iri}> <{TYPE}> <{OWL}AnnotationProperty> ."


def write_header(said: Provenance, body: bytes, used: set[str], terms: Collection[str]) -> bytes:
    """The header for these triples, with a declaration of its annotation properties and of those that are `used`.

    The ontology is named by a hash of what it says, since a result has no other name that stays the same.
    """
    about: dict[str, list[str]] = {}
    if said.subject is None:
        about[RDFS + "comment"] = [str(Literal(f"Derived by lwonto: {said.operation}"))]
        # Where prov:wasDerivedFrom is itself a term, using it here would turn the header into a fact about individuals.
        derived_from = RDFS + "seeAlso" if PROV + "wasDerivedFrom" in terms else PROV + "wasDerivedFrom"
        about[derived_from] = [f"<{iri}>" for iri in said.sources]
    about[LOST_IN_SOURCES] = [f'"{said.lost_in_sources}"^^<{XSD}integer>'] if said.lost_in_sources else []
    if causes := [str(Literal(cause)) for cause in said.causes if unbracketed(cause.partition(" ")[0]) in terms]:
        about[EMPTIED_BY] = causes
    for predicate, value in (*said.licences, *((OWL + "imports", f"<{iri}>") for iri in said.imports)):
        about.setdefault(predicate, []).append(value)
    name = said.subject or f"<{LW}ontology:{sha256(repr(about).encode() + body).hexdigest()[:24]}>"
    lines = [f"{name} <{TYPE}> <{OWL}Ontology> ."]
    lines += (f"{name} <{predicate}> {value} ." for predicate, values in about.items() for value in values)
    lines += said.lines
    predicates = used.union(nt.predicate_iris(lines))
    own = sorted(iri for iri in predicates if iri not in terms and not iri.startswith(RESERVED_NAMESPACES))
    lines += (line for line in map(annotation_declaration, own) if f"{line}\n".encode() not in body)
    return "".join(f"{line}\n" for line in dict.fromkeys(lines)).encode()


def axiom_of(constraint: Constraint, mutual: bool = False) -> ax.Axiom:
    """The axiom by which people would say a constraint. If `mutual`, an inclusion holds both ways."""
    match constraint:
        case Inclusion(lower, upper) if mutual:
            return ax.EquivalentClasses((expression_of(lower), expression_of(upper)))
        case Inclusion(lower, upper):
            return _below(lower, expression_of(upper))
        case Disjoint((one, AtLeast(role, number))):
            return _below(one, MaxCardinality(role, number - 1))
        case Disjoint(members):
            return ax.DisjointClasses(tuple(map(expression_of, members)))
        case Empty(AtLeast(role, 2)):
            return ax.InverseFunctionalProperty(role.inverse()) if role.inverted else ax.FunctionalProperty(role)
        case Empty(AtLeast(role, number)) if number > 2:
            return ax.SubClassOf(THING, MaxCardinality(role, number - 1))
        case Empty(concept):
            return _below(concept, NOTHING)
        case RoleInclusion(role, other):
            return _property_axiom(role, other, mutual)
    assert_never(constraint)


def _property_axiom(role: Role, other: Role, mutual: bool) -> ax.Axiom:
    if role.property == other.property:
        return ax.SymmetricProperty(role)
    if not mutual:
        return ax.SubPropertyOf(role, other)
    return ax.InverseProperties((role, other.inverse())) if other.inverted else ax.EquivalentProperties((role, other))


def _below(lower: Concept, upper: Expression) -> ax.Axiom:
    if isinstance(lower, str) or lower.number > 1:
        return ax.SubClassOf(expression_of(lower), upper)
    return (
        ax.PropertyRange(lower.role.inverse(), upper) if lower.role.inverted else ax.PropertyDomain(lower.role, upper)
    )


def _between_names(constraint: Constraint) -> str | None:
    """The line of a constraint that is one triple between names. Most are such, and need no object of the model."""
    if type(constraint) is Inclusion:
        lower, upper = constraint
        if isinstance(upper, str) and isinstance(lower, str):
            return f"<{lower}> <{RDFS}subClassOf> <{upper}> .\n"
        if isinstance(upper, str) and isinstance(lower, AtLeast) and lower.number == 1:
            return f"<{lower.role.property}> <{RDFS}{'range' if lower.role.inverted else 'domain'}> <{upper}> .\n"
    elif type(constraint) is Disjoint and len(constraint.members) == 2 and type(constraint.members[1]) is str:
        return f"<{constraint.members[0]}> <{OWL}disjointWith> <{constraint.members[1]}> .\n"
    return None


def _subject_of(constraint: Constraint) -> str:
    """The term that is the subject of its axiom, or the empty string if none is."""
    if isinstance(constraint, Inclusion):
        lower = constraint.lower
        return term_of(lower) if isinstance(lower, str) or lower.number == 1 else ""
    if isinstance(constraint, RoleInclusion):
        return constraint.lower.property
    first, *others = concepts_of(constraint)
    if len(others) > 1 or (isinstance(first, AtLeast) and first.number > (1 if others else 2)):
        return ""
    return term_of(first)


def _kinds(theory: Theory) -> Kinds:
    """An operation may have brought a property of no known kind together with what shows its kind."""
    unknown = {term for term, kinds in theory.vocabulary.items() if kinds & PROPERTY_KINDS == PROPERTY}
    if not unknown:
        return Kinds(theory.vocabulary)
    inference = Inference(theory.vocabulary)
    for constraint in theory.listed:
        if not unknown.isdisjoint(map(term_of, concepts_of(constraint))):
            inference.use(axiom_of(constraint))
    return inference.result()


def _declarations(
    theory: Theory, vocabulary: Vocabulary, kindless: Collection[str]
) -> tuple[dict[str, list[str]], list[str]]:
    """The lines that declare each term: classes, then datatypes, then properties. And those of built-in datatypes."""

    def declaration(term: str, type_: str) -> str:
        return f"<{term}> <{TYPE}> <{type_}> .\n"

    terms = sorted(theory.terms)
    lines = {term: [declaration(term, OWL + "Class")] for term in terms if vocabulary[term] & CLASS}
    for term in terms:
        if vocabulary[term] & DATATYPE and term not in lines:
            lines[term] = [declaration(term, RDFS + "Datatype")]
    for term, type_ in _property_types(theory, vocabulary, [t for t in terms if vocabulary[t] & PROPERTY]).items():
        lines.setdefault(term, []).append(declaration(term, RDF + "Property" if term in kindless else type_))
    if foreign := {term for term, kinds in vocabulary.items() if kinds & DATATYPE} - theory.terms - OWL2_DATATYPES:
        foreign.intersection_update(concept for each in theory.listed for concept in concepts_of(each))
    return lines, [declaration(term, RDFS + "Datatype") for term in sorted(foreign)]


def _property_types(theory: Theory, vocabulary: Vocabulary, properties: Sequence[str]) -> dict[str, str]:
    """OWL 2 has no property that is of both kinds or of neither, and its tools drop what is said of one."""
    constrained: set[str] = set()
    typed: set[str] = set()
    if any(bool(vocabulary[term] & OBJECT_VALUED) == bool(vocabulary[term] & DATA_VALUED) for term in properties):
        for concepts in map(concepts_of, theory.listed):
            constrained.update(map(term_of, concepts))
            if isinstance(concepts[-1], str) and vocabulary[concepts[-1]] & DATATYPE:
                typed.add(term_of(concepts[0]))

    def type_of(term: str) -> str:
        kinds = vocabulary[term]
        if kinds & DATA_VALUED and (not kinds & OBJECT_VALUED or term in typed):
            return OWL + "DatatypeProperty"
        return OWL + "ObjectProperty" if kinds & OBJECT_VALUED or term in constrained else RDF + "Property"

    return {term: type_of(term) for term in properties}
