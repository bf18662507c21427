"""The mapping from OBO 1.4 to OWL in RDF, as the OWL API makes it, over the frames that fastobo parses.

fastobo's own conversion is marked experimental, and refuses a file with no default namespace.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any

from lwonto_store.files.mending import Fault, mended_iri, resolved
from lwonto_store.files.owl.owl_vocabulary import CARDINALITIES, Namespace, owl, rdf, rdfs, xsd
from lwonto_store.files.owl.triple_sheet import Pairs, TripleSheet
from lwonto_store.namespaces import OBO, OWL, RDF, RDFS, XSD
from lwonto_store.ntriples.literals import literal

_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"
_KNOWN = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD, "oboInOwl": _IN_OWL}
obo, in_owl = Namespace(OBO), Namespace(_IN_OWL)
_ANNOTATIONS = {
    "name": rdfs.label,
    "comment": rdfs.comment,
    "remark": rdfs.comment,
    "namespace": in_owl.hasOBONamespace,
    "alt_id": in_owl.hasAlternativeId,
    "format-version": in_owl.hasOBOFormatVersion,
    "expand_expression_to": obo.IAO_0000424,
    "expand_assertion_to": obo.IAO_0000425,
    "is_anti_symmetric": obo.IAO_0000427,
    "xref": in_owl.hasDbXref,
    "def": obo.IAO_0000115,
}
_CHARACTERISTICS = {
    "is_transitive": owl.TransitiveProperty,
    "is_symmetric": owl.SymmetricProperty,
    "is_asymmetric": owl.AsymmetricProperty,
    "is_reflexive": owl.ReflexiveProperty,
    "is_functional": owl.FunctionalProperty,
    "is_inverse_functional": owl.InverseFunctionalProperty,
}
_OF_TERMS = {"is_a": rdfs.subClassOf, "equivalent_to": owl.equivalentClass, "disjoint_from": owl.disjointWith}
_OF_RELATIONS = {
    "is_a": rdfs.subPropertyOf,
    "equivalent_to": owl.equivalentProperty,
    "disjoint_from": owl.propertyDisjointWith,
    "inverse_of": owl.inverseOf,
}
_LOGICAL = ("cardinality", "minCardinality", "maxCardinality", "all_only", "all_some", "gci_relation", "gci_filler")


class OboMapper:
    """Writes a fastobo document to a sheet. `instances` are the ids of those term frames that are individuals."""

    def __init__(self, sheet: TripleSheet, document: Any, instances: Collection[str]) -> None:
        self.faults: list[Fault] = []
        self._sheet, self._document, self._instances = sheet, document, instances
        self._header = {clause.raw_tag(): clause.raw_value().strip() for clause in document.header}
        self._name = self._header.get("ontology", "TEMP")
        spaces = {str(each.prefix): str(each.url) for each in document.header if each.raw_tag() == "idspace"}
        self._spaces = {**_KNOWN, **spaces}
        self.prefixes = {"obo": OBO, **self._spaces}
        self._iris: dict[str, str] = {}
        self._kinds: dict[tuple[str, str], None] = {}
        self._shorthands: dict[str, str] = {}
        self._metadata: set[str] = set()
        self._class_level: set[str] = set()

    def write(self) -> None:
        relations = [frame for frame in self._document if type(frame).__name__ == "TypedefFrame"]
        for frame in relations:
            self._survey(frame)
        self._write_header()
        for frame in relations:
            self._relation(frame)
        for frame in self._document:
            if type(frame).__name__ == "TermFrame":
                self._term(frame)
        for term, kind in self._kinds:
            if not term.startswith((f"<{OWL}", f"<{RDFS}", f"<{XSD}")):
                self._sheet.add(term, rdf.type, kind)

    def _survey(self, frame: Any) -> None:
        """A relation with a bare id is known to OWL by its cross-reference, best by one to BFO or RO."""
        name = str(frame.id)
        xrefs = [str(clause.xref.id) for clause in frame if clause.raw_tag() == "xref"]
        if ":" not in name and xrefs:
            self._shorthands[name] = next((each for each in xrefs if each.startswith(("BFO:", "RO:"))), xrefs[0])
        flags = {clause.raw_tag() for clause in frame if clause.raw_value() == "true"}
        if "is_metadata_tag" in flags:
            self._metadata.add(self._iri(name))
        if "is_class_level" in flags:
            self._class_level.add(self._iri(name))

    def _iri(self, identifier: object, kind: str | None = None) -> str:
        name = str(identifier)
        if name not in self._iris:
            text = _unescaped(self._shorthands.get(name, name))
            prefix, colon, local = text.partition(":")
            if prefix in ("http", "https", "ftp", "urn"):
                iri = text
            elif not colon:
                iri = f"{self._name if '://' in self._name else OBO + self._name}#{text}"
            elif prefix in self._spaces:
                iri = self._spaces[prefix] + local
            else:
                iri = f"{OBO}{prefix}{'#_' if '_' in local else '_'}{local}"
                self.prefixes.setdefault(prefix, f"{OBO}{prefix}_")
            self._iris[name] = self._checked(iri)
        if kind:
            self._kinds[self._iris[name], kind] = None
        return self._iris[name]

    def _checked(self, iri: str) -> str:
        return f"<{resolved(mended_iri(iri, OBO, None, self.faults), OBO)}>"

    def _write_header(self) -> None:
        is_iri = "://" in self._name
        ontology = self._checked(self._name if is_iri else f"{OBO}{self._name}.owl")
        self._sheet.add(ontology, rdf.type, owl.Ontology)
        for clause in self._document.header:
            tag, value = clause.raw_tag(), clause.raw_value().strip()
            if tag == "data-version" and not is_iri:
                version = mended_iri(f"{OBO}{self._name}/{value}/{self._name}.owl", OBO, None, [])
                self._sheet.add(ontology, owl.versionIRI, f"<{version}>")
            elif tag == "import":
                if "://" not in value:
                    value = f"http://lwonto.invalid/{value}" if "." in value else f"{OBO}{value}.owl"
                self._sheet.add(ontology, owl.imports, self._checked(value))
            elif tag in ("subsetdef", "synonymtypedef"):
                is_subset = tag == "subsetdef"
                term = self._iri(clause.subset if is_subset else clause.typedef, owl.AnnotationProperty)
                parent = in_owl.SubsetProperty if is_subset else in_owl.SynonymTypeProperty
                self._kinds[parent, owl.AnnotationProperty] = None
                self._sheet.add(term, rdfs.subPropertyOf, parent)
                self._annotate(term, rdfs.comment if is_subset else rdfs.label, literal(clause.description))
            elif tag not in ("ontology", "idspace", "owl-axioms"):
                self._annotation(ontology, tag, clause, ())

    def _term(self, frame: Any) -> None:
        is_instance = str(frame.id) in self._instances
        term = self._iri(frame.id, owl.NamedIndividual if is_instance else owl.Class)
        self._annotate(term, in_owl.id, literal(str(frame.id)))
        operands: dict[str, list[str]] = {"intersection_of": [], "union_of": []}
        has_namespace = False
        for clause in frame:
            tag = clause.raw_tag()
            has_namespace |= tag == "namespace"
            qualifiers, notes = self._qualifiers(clause)
            if tag in operands:
                operands[tag].append(self._concept(clause, qualifiers))
            elif tag == "relationship" and self._iri(clause.typedef) in self._metadata:
                self._state(term, self._iri(clause.typedef), self._iri(clause.term), notes)
            elif is_instance and tag == "relationship":
                role = self._iri(clause.typedef, owl.ObjectProperty)
                self._state(term, role, self._iri(clause.term, owl.NamedIndividual), notes)
            elif tag == "relationship" or tag in _OF_TERMS:
                predicate = rdf.type if is_instance else _OF_TERMS.get(tag, rdfs.subClassOf)
                self._state(self._subject(term, qualifiers), predicate, self._concept(clause, qualifiers), notes)
            else:
                self._annotation(term, tag, clause, notes)
            if tag == "alt_id":
                self._merged(self._iri(clause.alt_id, owl.Class), term)
        if not has_namespace and "default-namespace" in self._header:
            self._annotate(term, in_owl.hasOBONamespace, literal(self._header["default-namespace"]))
        for tag, connective in (("intersection_of", owl.intersectionOf), ("union_of", owl.unionOf)):
            if operands[tag]:
                self._sheet.add(term, owl.equivalentClass, self._combined(connective, operands[tag]))

    def _merged(self, old: str, term: str) -> None:
        """An alternative id is that of a term that was merged into this one."""
        self._annotate(old, owl.deprecated, literal("true", xsd.boolean))
        self._annotate(old, obo.IAO_0100001, term)
        self._annotate(old, obo.IAO_0000231, obo.IAO_0000227)

    def _subject(self, term: str, qualifiers: dict[str, str]) -> str:
        """A clause with these qualifiers holds only of those members of the term that are so related."""
        if "gci_relation" not in qualifiers or "gci_filler" not in qualifiers:
            return term
        role = self._iri(qualifiers["gci_relation"], owl.ObjectProperty)
        some = self._sheet.restriction(role, (owl.someValuesFrom, self._iri(qualifiers["gci_filler"], owl.Class)))
        return self._combined(owl.intersectionOf, [term, some])

    def _concept(self, clause: Any, qualifiers: dict[str, str]) -> str:
        sheet, filler = self._sheet, self._iri(clause.term, owl.Class)
        if getattr(clause, "typedef", None) is None:
            return filler
        role = self._iri(clause.typedef, owl.ObjectProperty)
        keys = {"cardinality": "Exact", "minCardinality": "Min", "maxCardinality": "Max"}
        bounds = {kind: qualifiers[key].strip() for key, kind in keys.items() if key in qualifiers}
        if "0" in (bounds.get("Exact"), bounds.get("Max")):
            others = sheet.node((rdf.type, owl.Class), (owl.complementOf, filler))
            return sheet.restriction(role, (owl.allValuesFrom, others))
        parts = [
            sheet.restriction(
                role,
                (CARDINALITIES[f"{kind}Cardinality"][1], literal(number, xsd.nonNegativeInteger)),
                (owl.onClass, filler),
            )
            for kind, number in bounds.items()
        ]
        if not parts and qualifiers.get("all_only") == "true":
            parts.append(sheet.restriction(role, (owl.allValuesFrom, filler)))
            if qualifiers.get("all_some") == "true":
                parts.append(sheet.restriction(role, (owl.someValuesFrom, filler)))
        quantifier = owl.someValuesFrom
        if role in self._class_level and not parts:
            quantifier, filler = owl.hasValue, self._iri(clause.term, owl.NamedIndividual)
        return self._combined(owl.intersectionOf, parts or [sheet.restriction(role, (quantifier, filler))])

    def _combined(self, connective: str, operands: list[str]) -> str:
        if len(operands) == 1:
            return operands[0]
        return self._sheet.node((rdf.type, owl.Class), (connective, self._sheet.sequence(operands)))

    def _relation(self, frame: Any) -> None:
        is_logical = self._iri(frame.id) not in self._metadata
        kind = owl.ObjectProperty if is_logical else owl.AnnotationProperty
        role = self._iri(frame.id, kind)
        self._annotate(role, in_owl.id, literal(str(frame.id)))
        if str(frame.id) in self._shorthands:
            self._annotate(role, in_owl.shorthand, literal(str(frame.id)))
        for clause in frame:
            tag, (_, notes) = clause.raw_tag(), self._qualifiers(clause)
            if tag == "is_a" or (is_logical and tag in _OF_RELATIONS):
                self._state(role, _OF_RELATIONS[tag], self._iri(clause.typedef, kind), notes)
            elif is_logical and tag in ("domain", "range"):
                self._state(role, getattr(rdfs, tag), self._iri(getattr(clause, tag), owl.Class), notes)
            elif is_logical and tag in _CHARACTERISTICS and clause.raw_value() == "true":
                self._state(role, rdf.type, _CHARACTERISTICS[tag], notes)
            elif is_logical and tag in ("transitive_over", "holds_over_chain", "equivalent_to_chain"):
                links = (frame.id, clause.typedef) if tag == "transitive_over" else (clause.first, clause.last)
                chain = self._sheet.sequence([self._iri(link, kind) for link in links])
                self._state(role, owl.propertyChainAxiom, chain, notes)
            else:
                self._annotation(role, tag, clause, notes)

    def _annotation(self, subject: str, tag: str, clause: Any, notes: Pairs) -> None:
        predicate = _ANNOTATIONS.get(tag)
        if tag == "synonym":
            synonym = clause.synonym
            typed = [(in_owl.hasSynonymType, self._iri(synonym.type))] if synonym.type else []
            predicate, value = getattr(in_owl, f"has{synonym.scope.title()}Synonym"), literal(synonym.desc)
            notes = [*notes, *typed, *_cited(synonym.xrefs)]
        elif tag in ("def", "expand_expression_to", "expand_assertion_to"):
            value, notes = literal(clause.definition), [*notes, *_cited(clause.xrefs)]
        elif tag == "xref":
            [(predicate, value)] = _cited([clause.xref])
            notes = [*notes, (rdfs.label, literal(clause.xref.desc))] if clause.xref.desc else notes
        elif tag == "property_value":
            inner = clause.property_value
            predicate = self._iri(inner.relation)
            is_literal = hasattr(inner, "datatype")
            value = literal(inner.value, self._iri(inner.datatype)) if is_literal else self._iri(inner.value)
        elif tag == "subset":
            predicate, value = in_owl.inSubset, self._iri(clause.subset)
        elif tag == "replaced_by":
            predicate, value = obo.IAO_0100001, self._iri(clause.raw_value())
        elif tag == "is_obsolete":
            predicate, value = owl.deprecated, literal(clause.raw_value(), xsd.boolean)
        elif tag.startswith("is_") and clause.raw_value() in ("true", "false"):
            value = literal(clause.raw_value(), xsd.boolean)
        else:
            value = literal(_unescaped(clause.raw_value().strip()))
        self._annotate(subject, predicate or self._checked(_IN_OWL + tag), value, notes)

    def _qualifiers(self, clause: Any) -> tuple[dict[str, str], Pairs]:
        """Those that change what a clause says, and the annotations that the others give."""
        if not clause.qualifiers:
            return {}, ()
        pairs = [(str(each.key), str(each.value)) for each in clause.qualifiers]
        return dict(pairs), [
            (self._iri(key) if ":" in key else _ANNOTATIONS.get(key) or self._checked(_IN_OWL + key), literal(value))
            for key, value in pairs
            if key not in _LOGICAL
        ]

    def _annotate(self, subject: str, predicate: str, value: str, notes: Pairs = ()) -> None:
        if (predicate, owl.ObjectProperty) not in self._kinds:
            self._kinds[predicate, owl.AnnotationProperty] = None
        self._state(subject, predicate, value, notes)

    def _state(self, subject: str, predicate: str, value: str, notes: Pairs) -> None:
        self._sheet.add(subject, predicate, value)
        if notes:
            self._sheet.reified(owl.Axiom, subject, predicate, value, notes)
            self._kinds.update(((note, owl.AnnotationProperty), None) for note, _ in notes)


def _unescaped(text: str) -> str:
    escapes = {"n": "\n", "t": "\t", "W": " "}
    return re.sub(r"\\(.)", lambda found: escapes.get(found[1], found[1]), text) if "\\" in text else text


def _cited(xrefs: Any) -> list[tuple[str, str]]:
    return [(in_owl.hasDbXref, literal(_unescaped(str(xref.id)))) for xref in xrefs]
