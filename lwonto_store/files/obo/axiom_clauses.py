"""The clauses that might say an axiom. The writer keeps a clause only if it reads back as that very axiom."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence

from lwonto_store.files.obo import tags
from lwonto_store.files.obo.clause_meaning import BOUNDS, CONNECTIVES, REVERSIBLE
from lwonto_store.files.obo.clauses import WITH_XREFS, Clause
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import RDFS, XSD
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex

_COUNTS: dict[type, str] = {form: key for key, form in BOUNDS.items()}
_CHARACTERISTICS = {form: tag for tag, form in tags.CHARACTERISTICS.items()}
_SYMMETRIC = {
    ax.EquivalentClasses: "equivalent_to",
    ax.DisjointClasses: "disjoint_from",
    ax.EquivalentProperties: "equivalent_to",
    ax.DisjointProperties: "disjoint_from",
    ax.InverseProperties: "inverse_of",
}
_DATATYPES = {
    XSD + name: "xsd:" + name
    for name in tags.words(
        """string normalizedString token language Name NCName NMTOKEN decimal integer nonNegativeInteger
        nonPositiveInteger positiveInteger negativeInteger long int short byte unsignedLong unsignedInt
        unsignedShort unsignedByte double float boolean hexBinary base64Binary anyURI dateTime
        dateTimeStamp"""
    )
}
"""Those of OWL 2. The OWL API 5.1 refuses a file that has another in a `property_value`."""


class Proposals:
    """Proposes clauses for axioms and annotations. `id_of` gives the id of an IRI."""

    def __init__(self, id_of: Callable[[str], str]) -> None:
        self._id = id_of

    def of_axiom(self, axiom: ax.Axiom) -> Iterator[tuple[str, str, Clause]]:
        """For a logical axiom other than a definition: a kind of stanza, the IRI of its term, and a clause."""
        for stanza, subject, clause in self._bare(axiom):
            yield stanza, subject, self.qualified(clause, [note for note in axiom.annotations if note != REVERSIBLE])

    def _bare(self, axiom: ax.Axiom) -> Iterator[tuple[str, str, Clause]]:
        id_of = self._id
        match axiom:
            case ax.SubClassOf(lower, upper):
                if clause := self._of_concept("is_a" if isinstance(upper, str) else "relationship", upper):
                    yield from self._about(lower, clause)
            case ax.EquivalentClasses((one, other)) | ax.DisjointClasses((one, other)):
                for subject, value in ((one, other), (other, one)):
                    if isinstance(value, str):
                        yield from self._about(subject, Clause(_SYMMETRIC[type(axiom)], (id_of(value),)))
            case ax.EquivalentProperties((p, q)) | ax.DisjointProperties((p, q)) | ax.InverseProperties((p, q)):
                yield self._relating(p, _SYMMETRIC[type(axiom)], q)
                yield self._relating(q, _SYMMETRIC[type(axiom)], p)
            case ax.SubPropertyOf(p, q):
                yield self._relating(p, "is_a", q)
            case ax.SubPropertyChain((p, q), role) if REVERSIBLE in axiom.annotations:
                yield self._relating(role, "equivalent_to_chain", p, q)
            case ax.SubPropertyChain((p, q), role):
                yield (
                    self._relating(p, "transitive_over", q)
                    if p == role
                    else self._relating(role, "holds_over_chain", p, q)
                )
            case ax.PropertyDomain(role, str(name)):
                yield tags.TYPEDEF, role.property, Clause("domain", (id_of(name),))
            case ax.PropertyRange(role, str(name)):
                yield tags.TYPEDEF, role.property, Clause("range", (id_of(name),))
            case ax.Characteristic(role) if type(axiom) in _CHARACTERISTICS:
                yield tags.TYPEDEF, role.property, Clause(_CHARACTERISTICS[type(axiom)], ("true",))

    def _relating(self, role: Role, tag: str, *others: Role) -> tuple[str, str, Clause]:
        return tags.TYPEDEF, role.property, Clause(tag, tuple(self._id(other.property) for other in others))

    def _about(self, subject: ex.Expression, clause: Clause) -> Iterator[tuple[str, str, Clause]]:
        match subject:
            case str():
                yield tags.TERM, subject, clause
            case ex.IntersectionOf((str(term), ex.SomeValuesFrom(role, str(filler)))):
                condition = (("gci_filler", self._id(filler)), ("gci_relation", self._id(role.property)))
                yield tags.TERM, term, clause._replace(qualifiers=(*clause.qualifiers, *condition))

    def of_definition(self, body: ex.Expression, notes: Sequence[ax.Annotation]) -> list[Clause]:
        """The `intersection_of` or `union_of` clauses of the body of a definition. There may be none."""
        if not isinstance(body, ex.IntersectionOf | ex.UnionOf):
            return []
        tag = next(tag for tag, form in CONNECTIVES.items() if isinstance(body, form))
        clauses = [self._of_concept(tag, operand) for operand in body.operands]
        return [self.qualified(clause, notes) for clause in clauses if clause] if all(clauses) else []

    def _of_concept(self, tag: str, concept: ex.Expression) -> Clause | None:
        match concept:
            case str():
                return Clause(tag, (self._id(concept),))
            case ex.SomeValuesFrom(role, str(filler)) | ex.HasValue(role, str(filler)):
                qualifiers = {}
            case ex.AllValuesFrom(role, str(filler)):
                qualifiers = {"all_only": "true"}
            case ex.AllValuesFrom(role, ex.ComplementOf(str(filler))):
                qualifiers = {"cardinality": "0"}
            case ex.Cardinality(role, number, str(filler)):
                qualifiers = {_COUNTS[type(concept)]: str(number)}
            case ex.IntersectionOf((ex.MaxCardinality(role, most, str(filler)), ex.MinCardinality(_, least))):
                qualifiers = {"maxCardinality": str(most), "minCardinality": str(least)}
            case ex.IntersectionOf((ex.AllValuesFrom(role, str(filler)), ex.SomeValuesFrom())):
                qualifiers = {"all_only": "true", "all_some": "true"}
            case _:
                return None
        return Clause(tag, (self._id(role.property), self._id(filler)), (), tuple(qualifiers.items()))

    def of_annotation(self, stanza: str | None, note: ax.Annotation | ax.AnnotationAssertion) -> Iterator[Clause]:
        """The clauses for an annotation of a stanza's term, or with None of the ontology. The best comes first."""
        tag, value = tags.tag_of(note.property), note.value
        if isinstance(value, ex.Literal):
            if stanza is None and tag == "comment":
                tag = "remark"
            if tag in tags.SCOPES and stanza:
                yield self.qualified(Clause("synonym", (value.text, str(tag))), note.annotations)
            elif tag and tag in tags.ORDER[stanza] and tag in tags.ANNOTATING:
                yield self.qualified(Clause(tag, (value.text,)), note.annotations)
            if datatype := _DATATYPES.get(value.datatype):
                values = (self._id(note.property), value.text, datatype)
                yield self.qualified(Clause("property_value", values), note.annotations)
        elif isinstance(value, str):
            if tag in ("subset", *tags.SUCCESSORS) and stanza:
                yield self.qualified(Clause(str(tag), (self._id(value),)), note.annotations)
            pair = (self._id(note.property), self._id(value))
            yield self.qualified(Clause("property_value", pair), note.annotations)

    def qualified(self, clause: Clause, notes: Sequence[ax.Annotation]) -> Clause:
        """The clause with as many of these annotations as it can hold."""
        if not notes:
            return clause
        tag, values, xrefs, qualifiers = clause
        for note in notes:
            key, value = tags.tag_of(note.property) or note.property, note.value
            if isinstance(value, str) and (tag, key, len(values)) == ("synonym", "has_synonym_type", 2):
                values += (self._id(value),)
            elif not isinstance(value, ex.Literal) or not re.fullmatch(r"[^\s=]+", key):
                continue
            elif key == "xref" and (tag == "synonym" or tag in WITH_XREFS):
                xrefs += (value.text,)
            elif (tag, note.property, len(values)) == ("xref", RDFS + "label", 1):
                values += (value.text,)
            else:
                qualifiers += ((key, value.text),)
        return Clause(tag, values, xrefs, tuple(sorted(qualifiers)))
