"""The mapping from OBO 1.4 to OWL in RDF, as the OWL API makes it, over the frames that fastobo parses.

fastobo's own conversion is marked experimental, and refuses a file with no default namespace.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import Any

from lwonto_store.files.mending import FileFault, mended_iri, resolved
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import OBO, OWL, RDF, RDFS, XSD
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.axioms import Annotation, SubPropertyChain
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.triple_mapping.to_triples import TripleWriter

_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"
_KNOWN = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD, "oboInOwl": _IN_OWL}
_CLASS, _INDIVIDUAL = OWL + "Class", OWL + "NamedIndividual"
_RELATION, _ANNOTATION = OWL + "ObjectProperty", OWL + "AnnotationProperty"
_ANNOTATIONS = {
    "name": RDFS + "label",
    "comment": RDFS + "comment",
    "remark": RDFS + "comment",
    "namespace": _IN_OWL + "hasOBONamespace",
    "alt_id": _IN_OWL + "hasAlternativeId",
    "format-version": _IN_OWL + "hasOBOFormatVersion",
    "expand_expression_to": OBO + "IAO_0000424",
    "expand_assertion_to": OBO + "IAO_0000425",
    "is_anti_symmetric": OBO + "IAO_0000427",
    "xref": _IN_OWL + "hasDbXref",
    "def": OBO + "IAO_0000115",
}
_CHARACTERISTICS = {
    "is_transitive": OWL + "TransitiveProperty",
    "is_symmetric": OWL + "SymmetricProperty",
    "is_asymmetric": OWL + "AsymmetricProperty",
    "is_reflexive": OWL + "ReflexiveProperty",
    "is_functional": OWL + "FunctionalProperty",
    "is_inverse_functional": OWL + "InverseFunctionalProperty",
}
_OF_TERMS = {
    "is_a": RDFS + "subClassOf",
    "equivalent_to": OWL + "equivalentClass",
    "disjoint_from": OWL + "disjointWith",
}
_OF_RELATIONS = {
    "is_a": RDFS + "subPropertyOf",
    "equivalent_to": OWL + "equivalentProperty",
    "disjoint_from": OWL + "propertyDisjointWith",
    "inverse_of": OWL + "inverseOf",
}
_COUNTS = {"cardinality": ex.ExactCardinality, "minCardinality": ex.MinCardinality, "maxCardinality": ex.MaxCardinality}
_LOGICAL = (*_COUNTS, "all_only", "all_some", "gci_relation", "gci_filler")


class OboMapper:
    """Maps a fastobo document. `instances` are the ids of those term frames that are individuals."""

    def __init__(self, document: Any, instances: Collection[str]) -> None:
        self.faults: list[FileFault] = []
        self._document, self._instances = document, instances
        self._writer = TripleWriter(Kinds({}), blank_prefix="n")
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

    def ntriples(self) -> bytes:
        """The triples of the document. Its `faults` and `prefixes` are complete afterwards."""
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
            if not term.startswith((OWL, RDFS, XSD)):
                self._state(term, TYPE, kind)
        return self._writer.ntriples()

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
        return str(resolved(mended_iri(iri, OBO, None, self.faults), OBO))

    def _write_header(self) -> None:
        is_iri = "://" in self._name
        ontology = self._checked(self._name if is_iri else f"{OBO}{self._name}.owl")
        self._state(ontology, TYPE, OWL + "Ontology")
        for clause in self._document.header:
            tag, value = clause.raw_tag(), clause.raw_value().strip()
            if tag == "data-version" and not is_iri:
                version = mended_iri(f"{OBO}{self._name}/{value}/{self._name}.owl", OBO, None, [])
                self._state(ontology, OWL + "versionIRI", version)
            elif tag == "import":
                if "://" not in value:
                    value = f"http://lwonto.invalid/{value}" if "." in value else f"{OBO}{value}.owl"
                self._state(ontology, OWL + "imports", self._checked(value))
            elif tag in ("subsetdef", "synonymtypedef"):
                is_subset = tag == "subsetdef"
                term = self._iri(clause.subset if is_subset else clause.typedef, _ANNOTATION)
                parent = _IN_OWL + "SubsetProperty" if is_subset else _IN_OWL + "SynonymTypeProperty"
                self._kinds[parent, _ANNOTATION] = None
                self._state(term, RDFS + "subPropertyOf", parent)
                self._annotate(
                    term, RDFS + "comment" if is_subset else RDFS + "label", ex.Literal.of(clause.description)
                )
            elif tag not in ("ontology", "idspace", "owl-axioms"):
                self._annotation(ontology, tag, clause, ())

    def _term(self, frame: Any) -> None:
        is_instance = str(frame.id) in self._instances
        term = self._iri(frame.id, _INDIVIDUAL if is_instance else _CLASS)
        self._annotate(term, _IN_OWL + "id", ex.Literal.of(str(frame.id)))
        operands: dict[str, list[ex.Expression]] = {"intersection_of": [], "union_of": []}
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
                role = self._iri(clause.typedef, _RELATION)
                self._state(term, role, self._iri(clause.term, _INDIVIDUAL), notes)
            elif tag == "relationship" or tag in _OF_TERMS:
                predicate = TYPE if is_instance else _OF_TERMS.get(tag, RDFS + "subClassOf")
                self._state(self._subject(term, qualifiers), predicate, self._concept(clause, qualifiers), notes)
            else:
                self._annotation(term, tag, clause, notes)
            if tag == "alt_id":
                self._merged(self._iri(clause.alt_id, _CLASS), term)
        if not has_namespace and "default-namespace" in self._header:
            self._annotate(term, _IN_OWL + "hasOBONamespace", ex.Literal.of(self._header["default-namespace"]))
        for tag, connective in (("intersection_of", ex.IntersectionOf), ("union_of", ex.UnionOf)):
            if operands[tag]:
                self._state(term, OWL + "equivalentClass", ex.joined(connective, operands[tag]))

    def _merged(self, old: str, term: str) -> None:
        """An alternative id is that of a term that was merged into this one."""
        self._annotate(old, OWL + "deprecated", ex.Literal.of("true", XSD + "boolean"))
        self._annotate(old, OBO + "IAO_0100001", term)
        self._annotate(old, OBO + "IAO_0000231", OBO + "IAO_0000227")

    def _subject(self, term: str, qualifiers: dict[str, str]) -> ex.Expression:
        """A clause with these qualifiers holds only of those members of the term that are so related."""
        if "gci_relation" not in qualifiers or "gci_filler" not in qualifiers:
            return term
        role = Role(self._iri(qualifiers["gci_relation"], _RELATION))
        return ex.IntersectionOf((term, ex.SomeValuesFrom(role, self._iri(qualifiers["gci_filler"], _CLASS))))

    def _concept(self, clause: Any, qualifiers: dict[str, str]) -> ex.Expression:
        filler = self._iri(clause.term, _CLASS)
        if getattr(clause, "typedef", None) is None:
            return filler
        role = Role(self._iri(clause.typedef, _RELATION))
        bounds = {form: _number(key, qualifiers[key]) for key, form in _COUNTS.items() if key in qualifiers}
        if 0 in (bounds.get(ex.ExactCardinality), bounds.get(ex.MaxCardinality)):
            return ex.AllValuesFrom(role, ex.ComplementOf(filler))
        if bounds:
            return ex.joined(ex.IntersectionOf, [form(role, number, filler) for form, number in bounds.items()])
        if qualifiers.get("all_only") == "true":
            only, some = ex.AllValuesFrom(role, filler), ex.SomeValuesFrom(role, filler)
            return ex.IntersectionOf((only, some)) if qualifiers.get("all_some") == "true" else only
        if role.property in self._class_level:
            return ex.HasValue(role, self._iri(clause.term, _INDIVIDUAL))
        return ex.SomeValuesFrom(role, filler)

    def _relation(self, frame: Any) -> None:
        is_logical = self._iri(frame.id) not in self._metadata
        kind = _RELATION if is_logical else _ANNOTATION
        role = self._iri(frame.id, kind)
        self._annotate(role, _IN_OWL + "id", ex.Literal.of(str(frame.id)))
        if str(frame.id) in self._shorthands:
            self._annotate(role, _IN_OWL + "shorthand", ex.Literal.of(str(frame.id)))
        for clause in frame:
            tag, (_, notes) = clause.raw_tag(), self._qualifiers(clause)
            if tag == "is_a" or (is_logical and tag in _OF_RELATIONS):
                self._state(role, _OF_RELATIONS[tag], self._iri(clause.typedef, kind), notes)
            elif is_logical and tag in ("domain", "range"):
                self._state(role, RDFS + tag, self._iri(getattr(clause, tag), _CLASS), notes)
            elif is_logical and tag in _CHARACTERISTICS and clause.raw_value() == "true":
                self._state(role, TYPE, _CHARACTERISTICS[tag], notes)
            elif is_logical and tag in ("transitive_over", "holds_over_chain", "equivalent_to_chain"):
                links = (frame.id, clause.typedef) if tag == "transitive_over" else (clause.first, clause.last)
                chain = tuple(Role(self._iri(link, kind)) for link in links)
                self._writer.add(SubPropertyChain(chain, Role(role), annotations=tuple(notes)))
                self._declare(notes)
            else:
                self._annotation(role, tag, clause, notes)

    def _annotation(self, subject: str, tag: str, clause: Any, notes: Sequence[Annotation]) -> None:
        predicate = _ANNOTATIONS.get(tag)
        value: ex.Thing
        if tag == "synonym":
            synonym = clause.synonym
            typed = [Annotation(_IN_OWL + "hasSynonymType", self._iri(synonym.type))] if synonym.type else []
            predicate, value = f"{_IN_OWL}has{synonym.scope.title()}Synonym", ex.Literal.of(synonym.desc)
            notes = [*notes, *typed, *_cited(synonym.xrefs)]
        elif tag in ("def", "expand_expression_to", "expand_assertion_to"):
            value, notes = ex.Literal.of(clause.definition), [*notes, *_cited(clause.xrefs)]
        elif tag == "xref":
            value = _cited([clause.xref])[0].value
            notes = [*notes, Annotation(RDFS + "label", ex.Literal.of(clause.xref.desc))] if clause.xref.desc else notes
        elif tag == "property_value":
            inner = clause.property_value
            predicate = self._iri(inner.relation)
            is_literal = hasattr(inner, "datatype")
            value = ex.Literal.of(inner.value, self._iri(inner.datatype)) if is_literal else self._iri(inner.value)
        elif tag == "subset":
            predicate, value = _IN_OWL + "inSubset", self._iri(clause.subset)
        elif tag == "replaced_by":
            predicate, value = OBO + "IAO_0100001", self._iri(clause.raw_value())
        elif tag == "is_obsolete":
            predicate, value = OWL + "deprecated", ex.Literal.of(clause.raw_value(), XSD + "boolean")
        elif tag.startswith("is_") and clause.raw_value() in ("true", "false"):
            value = ex.Literal.of(clause.raw_value(), XSD + "boolean")
        else:
            value = ex.Literal.of(_unescaped(clause.raw_value().strip()))
        self._annotate(subject, predicate or self._checked(_IN_OWL + tag), value, notes)

    def _qualifiers(self, clause: Any) -> tuple[dict[str, str], Sequence[Annotation]]:
        """Those that change what a clause says, and the annotations that the others give."""
        if not clause.qualifiers:
            return {}, ()
        pairs = [(str(each.key), str(each.value)) for each in clause.qualifiers]
        return dict(pairs), [
            Annotation(
                self._iri(key) if ":" in key else _ANNOTATIONS.get(key) or self._checked(_IN_OWL + key),
                ex.Literal.of(value),
            )
            for key, value in pairs
            if key not in _LOGICAL
        ]

    def _annotate(self, subject: str, predicate: str, value: ex.Thing, notes: Sequence[Annotation] = ()) -> None:
        if (predicate, _RELATION) not in self._kinds:
            self._kinds[predicate, _ANNOTATION] = None
        self._state(subject, predicate, value, notes)

    def _state(
        self, subject: ex.Expression, predicate: str, value: ex.Expression | ex.Thing, notes: Sequence[Annotation] = ()
    ) -> None:
        self._writer.state((self._writer.node(subject), predicate, self._writer.node(value)), notes)
        self._declare(notes)

    def _declare(self, notes: Sequence[Annotation]) -> None:
        for note in notes:
            self._kinds[note.property, _ANNOTATION] = None


def _unescaped(text: str) -> str:
    escapes = {"n": "\n", "t": "\t", "W": " "}
    return re.sub(r"\\(.)", lambda found: escapes.get(found[1], found[1]), text) if "\\" in text else text


def _number(key: str, text: str) -> int:
    if not re.fullmatch(r"\s*\+?[0-9]+\s*", text):
        raise ValueError(f'the {key} "{text}" is not a whole number')
    return int(text)


def _cited(xrefs: Any) -> list[Annotation]:
    return [Annotation(_IN_OWL + "hasDbXref", ex.Literal.of(_unescaped(str(xref.id)))) for xref in xrefs]
