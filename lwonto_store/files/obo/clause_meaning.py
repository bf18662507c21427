"""The axioms that OBO's clauses stand for, by section 5 of the OBO 1.4 specification as the OWL API applies it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from lwonto_store.files.obo import tags
from lwonto_store.files.obo.clauses import BOOLEANS, COUNTS, Clause
from lwonto_store.files.obo.identifiers import Identifiers
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import OBO, OWL, RDFS, XSD
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex

CLASS, INDIVIDUAL = OWL + "Class", OWL + "NamedIndividual"
RELATION, ANNOTATION = OWL + "ObjectProperty", OWL + "AnnotationProperty"
REVERSIBLE = ax.Annotation(OBO + "IAO_isReversiblePropertyChain", ex.Literal.of("true"))
"""What tells an `equivalent_to_chain` from a `holds_over_chain`, since OWL has only the latter."""
TRUE = ex.Literal.of("true", XSD + "boolean")
BOUNDS = dict(zip(COUNTS, (ex.ExactCardinality, ex.MinCardinality, ex.MaxCardinality), strict=True))
CONNECTIVES: dict[str, type[ex.IntersectionOf | ex.UnionOf]] = {
    "intersection_of": ex.IntersectionOf,
    "union_of": ex.UnionOf,
}
REPLACED_BY, REASON, MERGED = tags.PROPERTIES["replaced_by"], OBO + "IAO_0000231", OBO + "IAO_0000227"
LOGICAL_QUALIFIERS = frozenset((*COUNTS, "all_only", "all_some", "gci_relation", "gci_filler"))


class ClauseMeaning:
    """Gives the axioms of clauses, and collects the declarations of the terms and tags that they use."""

    def __init__(self, identifiers: Identifiers) -> None:
        self.ids = identifiers
        self.metadata: set[str] = set()
        """The relations that are annotation properties."""
        self.class_level: set[str] = set()
        self.view: str | None = None
        """The id of the relation through which every definition is seen."""
        self.declared: dict[tuple[str, str], None] = {}
        self._tags: dict[str, str] = {}

    def declarations(self) -> list[tuple[str, str]]:
        """Each term that was used so far, with its type. Of those built into OWL, only the properties of tags."""
        terms = [pair for pair in self.declared if not pair[0].startswith((OWL, RDFS, XSD))]
        used = dict.fromkeys([*((iri, ANNOTATION) for iri in self._tags.values()), *terms])
        return [(term, kind) for term, kind in used if kind != ANNOTATION or (term, RELATION) not in used]

    def labels(self) -> list[ax.Axiom]:
        """The labels of the properties of the tags that were used so far."""
        labels = {iri: tags.LABELS[tag] for tag, iri in self._tags.items() if tag in tags.LABELS}
        return [ax.AnnotationAssertion(iri, RDFS + "label", ex.Literal.of(label)) for iri, label in labels.items()]

    def mark(self) -> tuple[int, int]:
        """How many terms and tags were used so far."""
        return len(self.declared), len(self._tags)

    def forget_since(self, mark: tuple[int, int]) -> None:
        """Takes back the uses since a `mark`, for a clause that was only tried."""
        while len(self.declared) > mark[0]:
            self.declared.popitem()
        while len(self._tags) > mark[1]:
            self._tags.popitem()

    def term(self, identifier: str, kind: str) -> str:
        """The IRI of an id, which is thereby declared."""
        iri = self.ids[identifier]
        self.declared[iri, kind] = None
        return iri

    def tag(self, tag: str) -> str:
        """The annotation property of a tag or a qualifier, which is thereby declared."""
        if tag not in self._tags:
            self._tags[tag] = self.ids.of_key(tag)
        return self._tags[tag]

    def of_stanza(self, stanza: str, subject: str, clause: Clause) -> list[ax.Axiom]:
        """The axioms of a clause, other than a part of a `definition`. There is none if OWL cannot say it."""
        tag, values = clause.tag, clause.values
        axiom: ax.Axiom | None = None
        if tag == "relationship" and self.ids[values[0]] in self.metadata:
            axiom = ax.AnnotationAssertion(subject, self.ids[values[0]], self.ids[values[1]])
        elif stanza == tags.TERM:
            axiom = self._of_class(subject, clause)
        elif stanza == tags.INSTANCE:
            axiom = self._of_individual(subject, clause)
        elif subject in self.metadata:
            if tag == "is_a":
                axiom = ax.SubAnnotationPropertyOf(subject, self.term(values[0], ANNOTATION))
        elif tag == "relationship" or tag in CONNECTIVES:
            return []
        else:
            axiom = self._of_relation(Role(subject), clause)
        if axiom is None:
            note = self.annotation(clause)
            axiom = _annotated(ax.AnnotationAssertion(subject, note.property, note.value), note.annotations)
        else:
            axiom = _annotated(axiom, self._notes(clause))
        if tag != "alt_id" or subject in self.metadata:
            return [axiom]
        # An alternative id is that of a term that was merged into this one.
        old = self.term(values[0], {tags.TERM: CLASS, tags.TYPEDEF: RELATION}.get(stanza, INDIVIDUAL))
        self.declare_merging()
        said: dict[str, ex.Thing] = {OWL + "deprecated": TRUE, REPLACED_BY: subject, REASON: MERGED}
        return [axiom, *(ax.AnnotationAssertion(old, *pair) for pair in said.items())]

    def declare_merging(self) -> None:
        """Declares the properties that say what became of an alternative id."""
        self.declared[REPLACED_BY, ANNOTATION] = self.declared[REASON, ANNOTATION] = None

    def definition(self, subject: str, clauses: Sequence[Clause]) -> ax.Axiom:
        """What all the `intersection_of` clauses of a term say together, or all its `union_of` clauses."""
        body = ex.joined(CONNECTIVES[clauses[0].tag], [self._concept(clause) for clause in clauses])
        notes = [note for clause in clauses for note in self._notes(clause)]
        return _annotated(ax.EquivalentClasses((subject, self.viewed(body))), notes)

    def viewed(self, body: ex.Expression) -> ex.Expression:
        """The body of a definition, as the header's view relation has it."""
        return body if self.view is None else ex.SomeValuesFrom(self._role(self.view), body)

    def of_property_definition(self, clause: Clause) -> list[ax.Axiom]:
        """The axioms of a `subsetdef` or a `synonymtypedef`."""
        name, text, *scope = clause.values
        term, describing = self.term(name, ANNOTATION), "comment" if clause.tag == "subsetdef" else "name"
        return [
            _annotated(ax.SubAnnotationPropertyOf(term, self.tag(clause.tag)), self._notes(clause)),
            ax.AnnotationAssertion(term, self.tag(describing), ex.Literal.of(text)),
            *(ax.AnnotationAssertion(term, self.tag("scope"), self.tag(each)) for each in scope),
        ]

    def annotation(self, clause: Clause) -> ax.Annotation:
        """The clause as an annotation of its stanza's term, or of the ontology."""
        tag, (first, *others), notes = clause.tag, clause.values, self._notes(clause)
        value: ex.Thing
        if tag == "property_value":
            predicate = self.term(first, ANNOTATION)
            value = ex.Literal.of(others[0], self.ids[others[1]]) if others[1:] else self.ids[others[0]]
        elif tag == "synonym":
            predicate = self.tag(others[0]) if others[0] in tags.SCOPES else self.term(others[0], ANNOTATION)
            value = ex.Literal.of(first)
            notes += (ax.Annotation(self.tag("has_synonym_type"), self.ids[each]) for each in others[1:])
        elif tag == "subset":
            predicate, value = self.tag(tag), self.ids[first]
        elif tag in tags.SUCCESSORS:
            predicate, value = self.tag(tag), self.ids.if_valid(first) or ex.Literal.of(first)
        else:
            predicate = RDFS + "comment" if tag == "remark" else self.tag(tag)
            value = ex.Literal.of(first, XSD + "boolean" if tag in BOOLEANS else None)
            if tag == "xref":
                notes += (ax.Annotation(RDFS + "label", ex.Literal.of(text)) for text in others)
        return ax.Annotation(predicate, value, annotations=tuple(notes)) if notes else ax.Annotation(predicate, value)

    def _notes(self, clause: Clause) -> list[ax.Annotation]:
        pairs = [*(("xref", xref) for xref in clause.xrefs), *clause.qualifiers]
        return [
            ax.Annotation(self.tag(key), ex.Literal.of(text)) for key, text in pairs if key not in LOGICAL_QUALIFIERS
        ]

    def _of_class(self, term: str, clause: Clause) -> ax.Axiom | None:
        if clause.tag not in ("is_a", "relationship", "equivalent_to", "disjoint_from"):
            return None
        subject: ex.Expression = term
        qualifiers = dict(clause.qualifiers)
        if qualifiers.get("gci_relation") and qualifiers.get("gci_filler"):
            # The clause holds only of those members of the term that are so related.
            related = self._restriction(qualifiers["gci_relation"], qualifiers["gci_filler"], {})
            subject = ex.IntersectionOf((term, related))
        if clause.tag == "equivalent_to":
            return ax.EquivalentClasses((subject, self._concept(clause)))
        if clause.tag == "disjoint_from":
            return ax.DisjointClasses((subject, self._concept(clause)))
        return ax.SubClassOf(subject, self._concept(clause))

    def _of_individual(self, individual: str, clause: Clause) -> ax.Axiom | None:
        if clause.tag in ("instance_of", "is_a"):
            return ax.ClassAssertion(individual, self._concept(clause))
        if clause.tag == "relationship":
            relation, other = clause.values
            return ax.PropertyAssertion(individual, self._role(relation), self.term(other, INDIVIDUAL))
        return None

    def _of_relation(self, role: Role, clause: Clause) -> ax.Axiom | None:
        value = clause.values[0]
        match clause.tag:
            case "is_a":
                return ax.SubPropertyOf(role, self._role(value))
            case "equivalent_to":
                return ax.EquivalentProperties((role, self._role(value)))
            case "disjoint_from":
                return ax.DisjointProperties((role, self._role(value)))
            case "inverse_of":
                return ax.InverseProperties((role, self._role(value)))
            case "domain":
                return ax.PropertyDomain(role, self.term(value, CLASS))
            case "range":
                return ax.PropertyRange(role, self.term(value, CLASS))
            case "transitive_over":
                return ax.SubPropertyChain((role, self._role(value)), role)
            case "holds_over_chain":
                return ax.SubPropertyChain(tuple(map(self._role, clause.values)), role)
            case "equivalent_to_chain":
                self.declared[REVERSIBLE.property, ANNOTATION] = None
                return ax.SubPropertyChain(tuple(map(self._role, clause.values)), role, annotations=(REVERSIBLE,))
        if clause.tag in tags.CHARACTERISTICS and value == "true":
            return tags.CHARACTERISTICS[clause.tag](role)
        return None

    def _concept(self, clause: Clause) -> ex.Expression:
        if len(clause.values) == 1:
            return self.term(clause.values[0], CLASS)
        return self._restriction(clause.values[0], clause.values[1], dict(clause.qualifiers))

    def _restriction(self, relation: str, target: str, qualifiers: Mapping[str, str]) -> ex.Expression:
        role, filler = self._role(relation), self.term(target, CLASS)
        bounds = {form: int(qualifiers[key]) for key, form in BOUNDS.items() if key in qualifiers}
        if bounds.get(ex.ExactCardinality):
            return ex.ExactCardinality(role, bounds[ex.ExactCardinality], filler)
        if 0 in (bounds.get(ex.ExactCardinality), bounds.get(ex.MaxCardinality)):
            return ex.AllValuesFrom(role, ex.ComplementOf(filler))
        if bounds:
            return ex.joined(ex.IntersectionOf, [form(role, number, filler) for form, number in bounds.items()])
        if qualifiers.get("all_only", "").lower() == "true":
            only, some = ex.AllValuesFrom(role, filler), ex.SomeValuesFrom(role, filler)
            return ex.IntersectionOf((only, some)) if qualifiers.get("all_some", "").lower() == "true" else only
        if role.property in self.class_level:
            return ex.HasValue(role, self.term(target, INDIVIDUAL))
        return ex.SomeValuesFrom(role, filler)

    def _role(self, identifier: str) -> Role:
        return Role(self.term(identifier, RELATION))


def defined_by(axiom: ax.Axiom) -> tuple[str, ex.Expression] | None:
    """The named class and the body of an axiom that is a definition."""
    match axiom:
        case ax.EquivalentClasses((str(name), body)) if not isinstance(body, str):
            return name, body
    return None


def _annotated(axiom: ax.Axiom, notes: Sequence[ax.Annotation]) -> ax.Axiom:
    return axiom.replace(annotations=(*axiom.annotations, *notes)) if notes else axiom
