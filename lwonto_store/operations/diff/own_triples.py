"""Sorts the triples that only one release has by term, into annotations and changed axioms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import LW, OBO, OWL, SKOS
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.lines import triple_of
from lwonto_store.ntriples.nodes import Node, Triple, is_blank, is_iri, written
from lwonto_store.owl.built_in import DECLARING_TYPES, RESERVED_NAMESPACES, TYPE
from lwonto_store.owl.manchester.printer import Printer
from lwonto_store.owl.names import local_name
from lwonto_store.owl.terms.description import marks_obsolete
from lwonto_store.owl.triple_mapping.node_reader import MalformedError, NodeReader
from lwonto_store.owl.triples import LOCAL_NAMES, Triples

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

HEADER = ""
"""Stands for the ontology itself, whose IRI may change from one release to the next."""
ONTOLOGY_IRI = LW + "ontologyIRI"
"""The property under which such a change is listed."""

_REIFYING = (OWL + "annotatedSource", OWL + "annotatedProperty", OWL + "annotatedTarget")
_MAX_DEPTH, _MAX_PARTS = 3, 20
"""How far a blank node that is the value of an annotation is spelled out."""


class AnnotationValue(NamedTuple):
    """One value of an annotation property, as text."""

    property: str
    value: str
    on: str = ""
    """For an annotation of an axiom or of another annotation: the property and the value of that one."""


class OwnTriples:
    """The lines that only one release has, by the term that they are about."""

    def __init__(self, ontology: Ontology, lines: Collection[bytes]) -> None:
        self._ontology = ontology
        self.annotations: defaultdict[str, set[AnnotationValue]] = defaultdict(set)
        self.restated: defaultdict[str, list[Triple]] = defaultdict(list)
        self.marked: set[str] = set()
        """The terms that these triples mark as obsolete."""
        self._blank: defaultdict[Node, list[Triple]] = defaultdict(list)
        triples = [triple_of(line.decode()) for line in lines]
        for triple in triples:
            if is_blank(triple[0]):
                self._blank[triple[0]].append(triple)
        headers = {*ontology.reading.iris, *(each[0] for each in triples if each[1:] == (TYPE, OWL + "Ontology"))}
        self._headers = headers = headers - ontology.terms
        facts = set(ontology.report.axioms.facts()) if triples else set()
        # The lines may have other labels for their blank nodes than the facts have.
        anonymous = {(subject, predicate) for subject, predicate, value in facts if is_blank(value)}
        for triple in triples:
            subject, predicate, value = triple
            if marks_obsolete(predicate, value):
                self.marked.add(subject)
            if subject in headers:
                if triple[1:] != (TYPE, OWL + "Ontology"):
                    self.annotations[HEADER].add(AnnotationValue(predicate, self._text(value)))
                elif is_iri(subject):
                    self.annotations[HEADER].add(AnnotationValue(ONTOLOGY_IRI, written(subject)))
            elif is_blank(subject):
                if predicate == _REIFYING[0]:
                    self._read_notes(subject)
            elif triple in facts or (subject, predicate) in anonymous or _states_an_axiom(predicate, value):
                self.restated[subject].append(triple)
            else:
                self.annotations[subject].add(AnnotationValue(predicate, self._text(value)))

    def _read_notes(self, node: Node) -> None:
        """The annotations that a node of type owl:Axiom or owl:Annotation carries."""
        parts = {predicate: value for _, predicate, value in self._blank[node]}
        source, predicate, target = (parts.get(each, node) for each in _REIFYING)
        if is_iri(source) and is_iri(predicate):
            on = f"<{predicate}> {self._text(target)}"
            self.annotations[HEADER if source in self._headers else source].update(
                AnnotationValue(each, self._text(value), on)
                for _, each, value in self._blank[node]
                if each not in (TYPE, *_REIFYING)
            )

    def _text(self, node: Node, depth: int = 0) -> str:
        if not is_blank(node):
            return written(node)
        about = self._blank.get(node, ())
        if any(predicate in LOCAL_NAMES and predicate != TYPE for _, predicate, _ in about):
            try:
                return Printer(labels=False).part(self._nodes.expression(node))
            except MalformedError:
                pass
        if depth == _MAX_DEPTH or len(about) > _MAX_PARTS:
            return "[ … ]"
        parts = sorted(f"<{predicate}> {self._text(value, depth + 1)}" for _, predicate, value in about)
        return f"[ {' ; '.join(parts)} ]"

    @cached_property
    def _nodes(self) -> NodeReader:
        lines = (nt.line_of(triple) for about in self._blank.values() for triple in about)
        return NodeReader(Triples("".join(lines).encode()), lambda node: node.removeprefix("_:"))

    def annotations_beyond(self, other: OwnTriples, term: str) -> set[AnnotationValue]:
        """The term's annotations that the other lacks, except those on an axiom or annotation that it lacks too."""
        annotations = self.annotations.get(term, set()) - other.annotations.get(term, set())
        if not any(each.on for each in annotations):
            return annotations
        whole = self._stated(term) - other._stated(term)
        return {each for each in annotations if each.on not in whole}

    def _stated(self, term: str) -> set[str]:
        axioms = {f"<{predicate}> {self._text(value)}" for _, predicate, value in self.restated.get(term, ())}
        return axioms.union(f"<{each.property}> {each.value}" for each in self.annotations.get(term, ()) if not each.on)

    def is_borrowed(self, term: str) -> bool:
        """Whether the IRI is no class or property, and of another's namespace, as a contributor or `dc:creator` is."""
        is_own = namespace_of(term) in self._namespaces or term.startswith(self._ontology.reading.iris)
        is_concept = AnnotationValue(TYPE, f"<{SKOS}Concept>") in self.annotations.get(term, ())
        return not (is_own or is_concept or (term, TYPE, SKOS + "Concept") in self.restated.get(term, ()))

    @cached_property
    def _namespaces(self) -> set[str]:
        return set(map(namespace_of, self._ontology.terms))

    def has(self, term: str) -> bool:
        """Whether the release has the term at all."""
        return term == HEADER or term in self._ontology.terms or term in self._typed

    @cached_property
    def _typed(self) -> set[str]:
        return {subject for subject, _, _ in nt.find_triples(self._ontology.document().ntriples, [TYPE])}


def namespace_of(iri: str) -> str:
    """The IRI without its local name. That of an OBO term keeps the ID space, as in `…/obo/GO_`."""
    local = local_name(iri)
    if iri == OBO + local and "_" in local:
        return f"{OBO}{local.partition('_')[0]}_"
    return iri.removesuffix(local)


def _states_an_axiom(predicate: str, value: Node) -> bool:
    """A declaration, and a type that is no fact, are reported as annotations are."""
    if predicate == TYPE:
        return is_blank(value) or (value.startswith(RESERVED_NAMESPACES) and value not in DECLARING_TYPES)
    return predicate in LOCAL_NAMES
