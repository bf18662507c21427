"""Finds all that a document says of some terms, also on blank nodes, without a look at the rest.

Blank nodes that triples join form a component. Each is filed under the IRIs that it says something of, its homes.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL, XSD
from lwonto_store.ntriples import lines as text
from lwonto_store.ntriples.canonical import canonical_text, canonicalize
from lwonto_store.ntriples.document import Document, find_lines
from lwonto_store.ntriples.subject_index import Span, SubjectIndex

HEADER = ""
"""Stands for a header that has no IRI, among the subjects whose triples are asked for."""
OWN_AXIOM = re.compile(
    rb"_:[^ ]+ <http://www\.w3\.org/[^ #]+#(?:sub(?:Class|Property)Of|equivalent|disjointWith|propertyDisjointWith"
    rb"|domain|range|members|distinctMembers|hasKey|propertyChainAxiom|body|assertionProperty)"
)
"""The start of a line by which a blank node is the subject of an axiom. A term's axiom may share a part with that."""

_SOURCE, _ON_PROPERTY = f"<{OWL}annotatedSource>".encode(), f"<{OWL}onProperty>".encode()
_ONTOLOGY = f"<{OWL}Ontology> .".encode()
_IS_ONTOLOGY = b" <%btype> %b" % (RDF.encode(), _ONTOLOGY)
_BUILT_IN = tuple(f"<{namespace}".encode() for namespace in (OWL, RDF, RDFS, SWRL, XSD))
_ANNOTATED = re.compile(rb" %b <([^<> ]+)> \.\n" % re.escape(_SOURCE))


def components(ntriples: bytes) -> Iterator[list[bytes]]:
    """The lines of each component."""
    touching: dict[bytes, list[bytes]] = {}
    for line in find_lines(b"_:", ntriples):
        touching.setdefault(line[: line.find(b" ")], []).append(line)
    links: dict[bytes, list[bytes]] = {}
    for line in find_lines(rb"[^ ]++ [^ ]++ (?:_:|<<)", ntriples):
        if nodes := text.around_blank_nodes(line)[1::2]:
            if not line.startswith(b"_"):
                touching.setdefault(nodes[0], []).append(line)
            for other in nodes[1:]:
                links.setdefault(nodes[0], []).append(other)
                links.setdefault(other, []).append(nodes[0])
    for start in list(touching):
        if start in touching:
            pending, lines = [start], list[bytes]()
            for node in pending:
                lines += touching.pop(node, ())
                pending += links.pop(node, ())
            yield lines


def homes(component: Collection[bytes]) -> set[str]:
    """The IRIs that point to a component or that it annotates; and if it has an axiom of its own, its terms."""
    joined = b"\n".join([*component, b""])
    if b" _:" not in joined and len(annotated := _ANNOTATED.findall(joined)) == 1:
        return {annotated[0].decode()}  # Most components are one node that annotates a triple of a term.
    owners, terms, properties = set(), set(), set()
    for line in component:
        subject, predicate, value = line.split(b" ", 2)
        if subject.startswith(b"<"):
            owners.add(subject)
        elif value == _ONTOLOGY:
            owners.add(b"<%b>" % HEADER.encode())
        elif predicate == _SOURCE and value.startswith(b"<"):
            owners.add(value[:-2])
        elif predicate == _ON_PROPERTY or not predicate.startswith(_BUILT_IN):
            # Many axioms share a property, so it is a home only where nothing else is.
            properties.add(value[:-2] if predicate == _ON_PROPERTY else predicate)
        elif value.startswith(b"<") and not value.startswith((*_BUILT_IN, b"<<")):
            terms.add(value[:-2])
    found = owners
    if not owners or any(map(OWN_AXIOM.match, component)):
        found = owners | (terms if terms and _is_one_axiom(component) else terms | properties)
    return {iri[1:-1].decode() for iri in found if iri.startswith(b"<")} or {HEADER}


def _is_one_axiom(component: Collection[bytes]) -> bool:
    """Facts about anonymous individuals may be chosen one by one, and annotations name IRIs that are no terms."""
    return all(line.split(b" ", 2)[1].startswith(_BUILT_IN) and b"#seeAlso> " not in line for line in component)


def without_blank_nodes(ntriples: bytes) -> list[bytes]:
    """The lines that belong to no component."""
    return [line for line in text.split(ntriples) if b"_:" not in line or len(text.around_blank_nodes(line)) == 1]


class Surroundings:
    """The index of a document in memory. It gives lines with canonical labels, as a stored revision has them."""

    def __init__(self, document: Document) -> None:
        self._document = document

    def about(self, subjects: Collection[str]) -> bytes:
        """The lines whose subject is one of these IRIs."""
        return self._index.lines(f"<{iri}>".encode() for iri in subjects) if subjects else b""

    def around(self, subjects: Collection[str] | None) -> bytes:
        """The lines about these IRIs and the components that are filed under them, and the header.

        For None, all lines.
        """
        ntriples = self._document.ntriples
        if subjects is None:
            return canonical_text(ntriples)
        subjects = {*self._ontologies, *subjects}
        annotating, others = self._filed
        found = {id(component): component for iri in subjects for component in others.get(iri, ())}
        lines = without_blank_nodes(self.about(subjects))
        for start, end in (span for iri in subjects for span in annotating.get(iri.encode(), ())):
            lines += text.split(ntriples[start:end])
        return text.join(canonicalize([*lines, *(line for component in found.values() for line in component)])[0])

    @cached_property
    def _index(self) -> SubjectIndex:
        return SubjectIndex(self._document.ntriples)

    @cached_property
    def _ontologies(self) -> list[str]:
        ntriples, found, at = self._document.ntriples, [], -1
        while (at := ntriples.find(_IS_ONTOLOGY, at + 1)) >= 0:
            subject = ntriples[ntriples.rfind(b"\n", 0, at) + 1 : at]
            if subject.startswith(b"<") and b" " not in subject:
                found.append(subject[1:-1].decode())
        return found

    @cached_property
    def _filed(self) -> tuple[dict[bytes, list[Span]], dict[str, list[list[bytes]]]]:
        """By home, the places of the lone nodes that annotate a triple, and the lines of every other component.

        The former are most of the blank nodes of a large ontology, and their lines are never taken apart.
        """
        ntriples, runs = self._document.ntriples, self._index.runs
        linked = _linked_subjects(ntriples)
        annotating: dict[bytes, list[Span]] = {}
        for node in [subject for subject in runs if subject.startswith(b"_") and subject not in linked]:
            span, *more = runs[node]
            if not more and len(annotated := _ANNOTATED.findall(ntriples, *span)) == 1:
                annotating.setdefault(annotated[0], []).append(span)
            else:
                linked.add(node)
        others: dict[str, list[list[bytes]]] = {}
        for component in components(self._index.lines(linked)):
            for home in homes(component):
                others.setdefault(home, []).append(component)
        return annotating, others


def _linked_subjects(ntriples: bytes) -> set[bytes]:
    """The subjects and blank nodes of each line that has a blank node after its subject, and perhaps of others."""
    found, end = set[bytes](), 0
    while (at := ntriples.find(b" _:", end)) >= 0:
        end = ntriples.find(b"\n", at) + 1 or len(ntriples)
        line = ntriples[ntriples.rfind(b"\n", 0, at) + 1 : end].rstrip(b"\n")
        found.update([text.subject(line), *text.around_blank_nodes(line)[1::2]])
    return found
