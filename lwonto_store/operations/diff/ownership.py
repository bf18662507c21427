"""Which terms an ontology offers to its users, and which it only borrows from other vocabularies.

Its own namespaces are those under its IRI, its OBO ID space and that of its empty prefix.
"""

from __future__ import annotations

import re
from collections import Counter
from typing import TYPE_CHECKING

from lwonto_store.logic.vocabulary import CLASS
from lwonto_store.operations.diff.own_triples import namespace_of
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.terms.ontology_iris import starts_under

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_DESCRIBED = re.compile(rb"(?m)^<([^>]*)> (?!<%b>)" % re.escape(TYPE.encode()))


class Ownership:
    """An ontology's own namespaces: those `given`, or else those that it claims by its IRI or its empty prefix.

    If it claims none of its classes, they are also each namespace in which it describes something, and the largest.
    """

    def __init__(self, ontology: Ontology, given: tuple[str, ...] = ()) -> None:
        terms, self._starts = ontology.terms, tuple(start.lower() for start in given)
        self._namespaces: set[str] = set()
        if given:
            return
        self._starts = tuple(start for iri in ontology.reading.iris for start in starts_under(iri))
        self._namespaces = {ontology.prefixes.get("", "")}
        classes = [term for term in terms if ontology.theory.vocabulary[term] & CLASS]
        if not any(map(self.is_own, classes or terms)):
            sizes = Counter(map(namespace_of, terms))
            most = max(sizes.values(), default=0)
            self._namespaces.update(
                namespace_of(iri.decode()) for iri in set(_DESCRIBED.findall(ontology.document().ntriples))
            )
            self._namespaces.update(namespace for namespace, size in sizes.items() if size == most)

    def is_own(self, iri: str) -> bool:
        """Whether the IRI is in one of these namespaces."""
        return iri.lower().startswith(self._starts) or namespace_of(iri) in self._namespaces
