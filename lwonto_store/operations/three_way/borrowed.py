"""The terms that an ontology only borrows, whose declarations come and go with their uses.

Editors such as Protégé declare each term that is used, and so do the readers of OBO and of OWL's own syntaxes. A side
that drops its last use of such a term has not removed the term.
"""

from __future__ import annotations

from lwonto_store.files.obo.tags import tag_of
from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import RDFS
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.operations.diff.own_triples import namespace_of
from lwonto_store.operations.three_way.units import Unit
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import TYPE


def declared_by(unit: Unit) -> str | None:
    """The term of a declaration, or of the label that comes with the property of an OBO tag."""
    if isinstance(unit, ax.AnnotationAssertion) and isinstance(unit.subject, str):
        return unit.subject if unit.property == RDFS + "label" and tag_of(unit.subject) else None
    return unit.term if isinstance(unit, ax.Declaration) else None


class Borrowed:
    """The properties of OBO's tags, and the terms that a document uses from namespaces in which it describes none."""

    def __init__(self, document: Document) -> None:
        self._ntriples = document.ntriples

    def __contains__(self, term: str) -> bool:
        return not self.is_own(term) and f" <{term}> ".encode() in self._ntriples

    def is_own(self, term: str) -> bool:
        """Whether the term is of a namespace in which the document describes some."""
        return tag_of(term) is None and namespace_of(term) in self._described

    @cached_property
    def _described(self) -> set[str]:
        lines = nt.find_lines(self._ntriples, nt.IRI, b"(?!%b)%b" % (nt.one_of([TYPE]), nt.ANY))
        subjects = (unbracketed(subject).decode() for subject in set(map(nt.subject, lines)))
        return {namespace_of(iri) for iri in subjects if tag_of(iri) is None}
