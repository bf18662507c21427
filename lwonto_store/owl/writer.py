"""Writes a theory as idiomatic OWL 2. The same theory and annotations always give the same bytes."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from hashlib import sha256
from typing import NamedTuple

from pyoxigraph import Literal

from ..logic.constraints import (
    AtLeast,
    Concept,
    Disjoint,
    Empty,
    Inclusion,
    Role,
    RoleInclusion,
    concepts_of,
    term_of,
    with_converses,
)
from ..logic.theory import Theory
from ..logic.vocabulary import CLASS, DATA_VALUED, DATATYPE, OBJECT_VALUED, PROPERTY, with_inferred_kinds
from ..namespaces import LW, OWL, RDF, RDFS, XSD
from ..progress import step
from .annotations import CARRIED, Annotations
from .declarations import BUILT_IN_ANNOTATIONS, NOTHING, THING
from .reader import EMPTIED_BY, LOST_IN_SOURCES

PROV = "http://www.w3.org/ns/prov#"
_TYPE = RDF + "type"
_OWL2_XSD = """decimal integer nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger long int short byte
    unsignedLong unsignedInt unsignedShort unsignedByte double float string normalizedString token language Name NCName
    NMTOKEN boolean hexBinary base64Binary anyURI dateTime dateTimeStamp"""
OWL2_DATATYPES = frozenset(
    [RDF + "PlainLiteral", RDF + "XMLLiteral", OWL + "real", OWL + "rational"]
    + [XSD + name for name in _OWL2_XSD.split()]
)
"""OWL 2 DL wants any other datatype, such as xsd:date, declared."""


class Header(NamedTuple):
    """How a result was derived."""

    operation: str
    sources: Sequence[str] = ()
    """The IRIs of the ontologies that it came from."""
    lost_in_sources: int = 0
    causes: Sequence[str] = ()


def write_axioms(theory: Theory, annotations: Annotations, header: Header) -> bytes:
    """N-Triples: the header, then each term with all that is said of it, then the axioms that belong to no term."""
    with step("Writing OWL"):
        writer = _Writer()
        writer.declare(theory)
        used = set()
        for term, own in annotations(writer.terms).items():
            for predicate, literal in sorted(own, key=lambda pair: (CARRIED.index(pair[0]), pair[1])):
                used.add(predicate)
                writer.about(term).append(f"<{term}> <{predicate}> {literal} .\n")
        for constraint, mutual in with_converses(dict.fromkeys(theory.listed)):
            if isinstance(constraint, Inclusion):
                writer.inclusion(constraint, mutual)
            elif isinstance(constraint, Disjoint):
                writer.disjointness(constraint.members)
            elif isinstance(constraint, Empty):
                writer.emptiness(constraint.concept)
            else:
                writer.role_inclusion(constraint, mutual)
        body = "".join(line for lines in (*writer.terms.values(), writer.general) for line in lines).encode()
        return _header(header, body, used, theory.vocabulary) + body


def _header(header: Header, body: bytes, used: set[str], terms: Collection[str]) -> bytes:
    """The ontology is named by a hash of what it says, since a result has no other name that stays the same."""
    about = {RDFS + "comment": [str(Literal(f"Derived by lwonto: {header.operation}"))]}
    # Where prov:wasDerivedFrom is itself a term, using it here would turn the header into a fact about individuals.
    derived_from = RDFS + "seeAlso" if PROV + "wasDerivedFrom" in terms else PROV + "wasDerivedFrom"
    about[derived_from] = [f"<{iri}>" for iri in header.sources]
    about[LOST_IN_SOURCES] = [f'"{header.lost_in_sources}"^^<{XSD}integer>'] * bool(header.lost_in_sources)
    if causes := [str(Literal(cause)) for cause in header.causes if cause.partition(" ")[0][1:-1] in terms]:
        about[EMPTIED_BY] = causes
    name = f"<{LW}ontology:{sha256(repr(about).encode() + body).hexdigest()[:24]}>"
    lines = [f"{name} <{_TYPE}> <{OWL}Ontology> .\n"]
    lines += (f"{name} <{predicate}> {value} .\n" for predicate, values in about.items() for value in values)
    undeclared = used.union(predicate for predicate, values in about.items() if values) - BUILT_IN_ANNOTATIONS
    lines += (f"<{iri}> <{_TYPE}> <{OWL}AnnotationProperty> .\n" for iri in sorted(undeclared) if iri not in terms)
    return "".join(lines).encode()


class _Writer:
    def __init__(self) -> None:
        self.terms: dict[str, list[str]] = {}
        self.general: list[str] = []
        self._blanks = 0

    def about(self, term: str) -> list[str]:
        return self.terms.get(term, self.general)

    def declare(self, theory: Theory) -> None:
        """Classes come first, then datatypes, then properties."""
        vocabulary = with_inferred_kinds(theory.vocabulary, theory.listed)
        terms = sorted(filter(theory.terms.__contains__, vocabulary))
        for kind, type_ in ((CLASS, OWL + "Class"), (DATATYPE, RDFS + "Datatype")):
            for term in terms:
                if vocabulary[term] & (kind | CLASS) == kind:
                    self.terms[term] = [f"<{term}> <{_TYPE}> <{type_}> .\n"]
        if foreign := {term for term, kinds in vocabulary.items() if kinds & DATATYPE} - theory.terms - OWL2_DATATYPES:
            used = {concept for each in theory.constraints for concept in concepts_of(each) if concept in foreign}
            self.general += (f"<{term}> <{_TYPE}> <{RDFS}Datatype> .\n" for term in sorted(used))
        properties = [term for term in terms if vocabulary[term] & PROPERTY]
        constrained: set[str] = set()
        typed: set[str] = set()
        if any(bool(vocabulary[term] & OBJECT_VALUED) == bool(vocabulary[term] & DATA_VALUED) for term in properties):
            for concepts in map(concepts_of, theory.listed):
                constrained.update(map(term_of, concepts))
                if isinstance(concepts[-1], str) and vocabulary[concepts[-1]] & DATATYPE:
                    typed.add(term_of(concepts[0]))
        for term in properties:
            # OWL 2 has no property that is of both kinds or of neither, and its tools drop what is said of one.
            kinds = vocabulary[term]
            if kinds & DATA_VALUED and (not kinds & OBJECT_VALUED or term in typed):
                type_ = OWL + "DatatypeProperty"
            else:
                type_ = OWL + "ObjectProperty" if kinds & OBJECT_VALUED or term in constrained else RDF + "Property"
            self.terms.setdefault(term, []).append(f"<{term}> <{_TYPE}> <{type_}> .\n")

    def inclusion(self, inclusion: Inclusion, mutual: bool) -> None:
        lower, upper = inclusion
        if mutual:
            lines = self._lines_of(lower)
            lines.append(f"{self._concept(lower, lines)} <{OWL}equivalentClass> {self._concept(upper, lines)} .\n")
        else:
            self._below(lower, self._concept(upper, self._lines_of(lower)))

    def disjointness(self, members: Sequence[Concept]) -> None:
        if len(members) > 2:
            lines, head = self.general, f"<{RDF}nil>"
            group = self._blank(lines, {_TYPE: f"<{OWL}AllDisjointClasses>"})
            for member in reversed(members):
                head = self._blank(lines, {RDF + "first": self._concept(member, lines), RDF + "rest": head})
            lines.append(f"{group} <{OWL}members> {head} .\n")
            return
        one, other = members
        if isinstance(other, str):
            self._lines_of(one).append(f"<{one}> <{OWL}disjointWith> <{other}> .\n")
        else:
            self._below(one, self._restriction(other.role, "max", other.number - 1, self._lines_of(one)))

    def emptiness(self, concept: Concept) -> None:
        if isinstance(concept, str) or concept.number == 1:
            self._below(concept, f"<{NOTHING}>")
        elif concept.number == 2:
            term, inverted = concept.role
            self.about(term).append(f"<{term}> <{_TYPE}> <{OWL}{'Inverse' * inverted}FunctionalProperty> .\n")
        else:
            self._below(THING, self._restriction(concept.role, "max", concept.number - 1, self.general))

    def role_inclusion(self, inclusion: RoleInclusion, mutual: bool) -> None:
        term, upper = inclusion.lower.property, inclusion.upper
        lines = self.about(term)
        if term == upper.property:
            lines.append(f"<{term}> <{_TYPE}> <{OWL}SymmetricProperty> .\n")
        elif mutual:
            lines.append(
                f"<{term}> <{OWL}{'inverseOf' if upper.inverted else 'equivalentProperty'}> <{upper.property}> .\n"
            )
        else:
            lines.append(f"<{term}> <{RDFS}subPropertyOf> {self._role(upper, lines)} .\n")

    def _lines_of(self, lower: Concept) -> list[str]:
        return self.about(term_of(lower)) if isinstance(lower, str) or lower.number == 1 else self.general

    def _below(self, lower: Concept, upper: str) -> None:
        lines = self._lines_of(lower)
        if isinstance(lower, AtLeast) and lower.number == 1:
            lines.append(f"<{lower.role.property}> <{RDFS}{'range' if lower.role.inverted else 'domain'}> {upper} .\n")
        else:
            lines.append(f"{self._concept(lower, lines)} <{RDFS}subClassOf> {upper} .\n")

    def _concept(self, concept: Concept, lines: list[str]) -> str:
        return (
            f"<{concept}>"
            if isinstance(concept, str)
            else self._restriction(concept.role, "min", concept.number, lines)
        )

    def _restriction(self, role: Role, bound: str, number: int, lines: list[str]) -> str:
        about = {
            _TYPE: f"<{OWL}Restriction>",
            OWL + "onProperty": self._role(role, lines),
            f"{OWL}{bound}Cardinality": f'"{number}"^^<{XSD}nonNegativeInteger>',
        }
        return self._blank(lines, about)

    def _role(self, role: Role, lines: list[str]) -> str:
        return self._blank(lines, {OWL + "inverseOf": f"<{role.property}>"}) if role.inverted else f"<{role.property}>"

    def _blank(self, lines: list[str], about: dict[str, str]) -> str:
        self._blanks += 1
        label = f"_:b{self._blanks}"
        lines += (f"{label} <{predicate}> {value} .\n" for predicate, value in about.items())
        return label
