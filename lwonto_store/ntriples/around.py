"""Finds all that a document says of some terms, also on blank nodes, without a look at the rest.

Each component of blank nodes is filed under its *homes*: the IRIs that it says something of.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence

from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL, XSD
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.components import Component, grouped
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.nodes import is_blank, is_bracketed_iri, unbracketed
from lwonto_store.ntriples.subject_index import Span, SubjectIndex

HEADER = ""
"""Stands for a header that has no IRI, among the subjects whose triples are asked for."""
STATES_AN_AXIOM = (
    rb"<http://www\.w3\.org/[^ #]+#(?:sub(?:Class|Property)Of|equivalent|disjointWith|propertyDisjointWith"
    rb"|domain|range|members|distinctMembers|hasKey|propertyChainAxiom|body|assertionProperty)\w*>"
)
"""The pattern of the predicates that make a blank subject an axiom of its own, which may share a part with a term's."""
ANNOTATED = nt.iri_objects(OWL + "annotatedSource")
"""Finds the IRIs whose triples are annotated."""

Needed = Callable[[Collection[Component]], Iterable[Component]]
"""Picks the components that a caller needs, so that the others need not be labelled."""

_SOURCE, _ON_PROPERTY, _ONTOLOGY = (f"<{OWL}{name}>".encode() for name in ("annotatedSource", "onProperty", "Ontology"))
_SEE_ALSO = f"<{RDFS}seeAlso>".encode()
_BUILT_IN = tuple(f"<{namespace}".encode() for namespace in (OWL, RDF, RDFS, SWRL, XSD))


def owners(triples: Iterable[nt.Terms]) -> set[bytes]:
    """The IRIs, in brackets, that point to a component or whose triples it annotates. It is given as `lines.terms`."""
    found = set()
    for subject, predicate, value in triples:
        if not is_blank(subject):
            found.add(subject)
        elif predicate == _SOURCE and is_bracketed_iri(value):
            found.add(value)
    return found


def homes(component: Collection[bytes]) -> set[str]:
    """The `owners` of a component's lines. If it has none, or has an axiom of its own, also the terms that it names."""
    text = nt.join(component)
    if not any(nt.with_blank_objects(text)) and len(annotated := ANNOTATED.findall(text)) == 1:
        return {annotated[0].decode()}  # Most components are one node that annotates a triple of a term.
    triples = list(nt.terms_of_each(component))
    found = {unbracketed(iri).decode() for iri in owners(triples)}
    if any(value == _ONTOLOGY and is_blank(subject) for subject, _, value in triples):
        found.add(HEADER)
    if not found or nt.find_lines(text, nt.BLANK, STATES_AN_AXIOM):
        found.update(unbracketed(iri).decode() for iri in _named_terms(triples))
    return found or {HEADER}


def _named_terms(triples: Sequence[nt.Terms]) -> set[bytes]:
    """Many axioms share a property, so the properties of an axiom count only if it names no other term."""
    terms, properties = set(), set()
    for subject, predicate, value in triples:
        if not is_blank(subject):
            continue
        if not predicate.startswith(_BUILT_IN):
            properties.add(predicate)
        elif predicate == _ON_PROPERTY and is_bracketed_iri(value):
            properties.add(value)
        elif predicate != _SOURCE and is_bracketed_iri(value) and not value.startswith(_BUILT_IN):
            terms.add(value)
    # Facts about anonymous individuals may be chosen one by one, and annotations name IRIs that are no terms.
    is_one_axiom = all(predicate.startswith(_BUILT_IN) and predicate != _SEE_ALSO for _, predicate, _ in triples)
    return terms if terms and is_one_axiom else terms | properties


class Surroundings:
    """The index of a document in memory. It gives lines with canonical labels, as a stored revision has them."""

    def __init__(self, document: Document) -> None:
        self._document = document

    def about(self, subjects: Collection[str]) -> bytes:
        """The lines whose subject is one of these IRIs."""
        return self._index.lines(f"<{iri}>".encode() for iri in subjects) if subjects else b""

    def around(self, subjects: Collection[str] | None, needed: Needed = iter) -> bytes:
        """The lines about these IRIs and the components that are filed under them, and the header.

        For None, all lines.
        """
        from lwonto_store.ntriples.canonical import canonical_text, labelled

        ntriples = self._document.ntriples
        if subjects is None:
            return canonical_text(ntriples)
        subjects = {*self._ontologies, *subjects}
        annotating, others = self._filed
        found = {id(component): component for iri in subjects for component in others.get(iri, ())}
        spans = (span for iri in subjects for span in annotating.get(iri.encode(), ()))
        _, lone = grouped(dict.fromkeys(line for start, end in spans for line in nt.split(ntriples[start:end])))
        ground, _ = nt.ground_and_cut(dict.fromkeys(nt.split(self.about(subjects))))
        return nt.join(ground + labelled([*lone, *needed(found.values())])[0])

    @cached_property
    def _index(self) -> SubjectIndex:
        return SubjectIndex(self._document.ntriples)

    @cached_property
    def _ontologies(self) -> list[str]:
        subjects = nt.ontology_subjects(self._document.ntriples)
        return [unbracketed(subject).decode() for subject in subjects if not is_blank(subject)]

    @cached_property
    def _filed(self) -> tuple[dict[bytes, list[Span]], dict[str, list[Component]]]:
        """By home, the places of the lone nodes that annotate a triple, and every other component.

        The former are most of the blank nodes of a large ontology, and their lines are never taken apart.
        """
        ntriples, runs = self._document.ntriples, self._index.runs
        links = list(nt.with_blank_objects(ntriples))
        linked = nt.blank_nodes(links)
        annotating: dict[bytes, list[Span]] = {}
        for node in [subject for subject in runs if is_blank(subject) and subject not in linked]:
            span, *more = runs[node]
            if not more and len(annotated := ANNOTATED.findall(ntriples, *span)) == 1:
                annotating.setdefault(annotated[0], []).append(span)
            else:
                linked.add(node)
        others: dict[str, list[Component]] = {}
        _, components = grouped(dict.fromkeys([*links, *nt.split(self._index.lines(linked))]))
        for component in components:
            for home in homes(component.lines()):
                others.setdefault(home, []).append(component)
        return annotating, others
