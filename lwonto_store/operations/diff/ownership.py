"""Which terms an ontology offers to its users, and which it only borrows from other vocabularies.

Its own namespaces are those under its IRI, its OBO ID space and that of its empty prefix. An individual of a foreign
class that only the header mentions is borrowed too.
"""

from __future__ import annotations

import re
from collections import Counter
from typing import TYPE_CHECKING

from lwonto_store.logic.vocabulary import CLASS
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.operations.diff.own_triples import namespace_of
from lwonto_store.operations.diff.term_changes import TermChange
from lwonto_store.owl.built_in import RESERVED_NAMESPACES, TYPE
from lwonto_store.owl.terms.ontology_iris import starts_under

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_DESCRIBED = re.compile(rb"(?m)^<([^>]*)> (?!<%b>)" % re.escape(TYPE.encode()))


class Ownership:
    """An ontology's own namespaces: those `given`, or else those that it claims by its IRI or its empty prefix.

    If it claims none of its classes, they are also each namespace in which it describes something, and the largest.
    """

    def __init__(self, ontology: Ontology, given: tuple[str, ...] = ()) -> None:
        self._terms, self._starts = ontology.terms, tuple(start.lower() for start in given)
        self._namespaces: set[str] = set()
        if given:
            return
        self._starts = tuple(start for iri in ontology.reading.iris for start in starts_under(iri))
        self._namespaces = {ontology.prefixes.get("", "")}
        classes = [term for term in self._terms if ontology.theory.vocabulary[term] & CLASS]
        if not any(map(self.is_own, classes or self._terms)):
            sizes = Counter(map(namespace_of, self._terms))
            most = max(sizes.values(), default=0)
            self._namespaces.update(
                namespace_of(iri.decode()) for iri in set(_DESCRIBED.findall(ontology.document().ntriples))
            )
            self._namespaces.update(namespace for namespace, size in sizes.items() if size == most)

    def is_own(self, iri: str) -> bool:
        """Whether the IRI is in one of these namespaces."""
        return iri.lower().startswith(self._starts) or namespace_of(iri) in self._namespaces

    def offers(self, removed: TermChange) -> bool:
        """Whether a removed term was its own, and not just a part of the header such as a SHACL prefix declaration."""
        if removed.term in self._terms:
            return self.is_own(removed.term)
        # The types of an individual that only the header mentions are no facts, so they are among its annotations.
        types = [unbracketed(each.old) for each in removed.annotations if each.property == TYPE and each.old]
        classes = [iri for iri in types if not iri.startswith(RESERVED_NAMESPACES)]
        return self.is_own(removed.term) and (not classes or any(map(self.is_own, classes)))
