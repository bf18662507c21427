"""Warns of the terms in some data or in a query that an ontology has retired, or does not have."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from typing import TYPE_CHECKING

import pyoxigraph as ox

from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import DC, DCTERMS, SKOS, XSD
from lwonto_store.owl.built_in import RESERVED_NAMESPACES, TYPE
from lwonto_store.owl.terms.description import Description
from lwonto_store.queries import algebra as al

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.operations.diff.ownership import Ownership
    from lwonto_store.operations.diff.successors import Successors

_MOST = 20
_BORROWED = (*RESERVED_NAMESPACES, XSD, SKOS, DC, DCTERMS)
"""An ontology may describe a few terms of these without owning their namespace."""


class TermWarnings:
    """Keep it for the next query, since it prepares the ontology when it first has something to tell."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology

    def obsolete(self, terms: Collection[str]) -> list[str]:
        """A warning for each of the terms that is obsolete, with its successor."""
        marks = self._ontology.annotations(terms) if terms else {}
        found = sorted(term for term, own in marks.items() if Description(own).is_obsolete)
        more = [f"{len(found) - _MOST:,} more terms are obsolete; 'lwonto impact' lists them"] if found[_MOST:] else []
        return [*(self._successors.fate(term) for term in found[:_MOST]), *more]

    def of_query(self, query: al.Query) -> list[str]:
        """Those of its obsolete terms, and one for its classes and properties that the own namespace lacks."""
        parts = list(al.within(query))
        properties = {each.property for each in parts if isinstance(each, Role)}
        named = properties.union(each.value for each in parts if isinstance(each, ox.NamedNode))
        # Any other IRI may be an individual, which data often puts in the ontology's namespace.
        typings = (each for each in parts if isinstance(each, al.Triple) and Role(TYPE) in al.within([each.predicate]))
        classes = {each.value.value for each in typings if isinstance(each.value, ox.NamedNode)}
        ontology = self._ontology
        unknown = sorted(filter(self._is_lacking, properties | classes))
        lacking = [ontology.names.lacks(list(map(ontology.names.short, unknown)))] if unknown else []
        return [*self.obsolete([term for term in named if not term.startswith(RESERVED_NAMESPACES)]), *lacking]

    def _is_lacking(self, term: str) -> bool:
        ontology = self._ontology
        if term in ontology.theory.vocabulary or term in ontology.reading.annotation_properties:
            return False
        if term.startswith(RESERVED_NAMESPACES) or not ontology.terms or not self._ownership.is_own(term):
            return False
        if term.startswith(_BORROWED) and not term.startswith(self._largest_namespace):
            return False
        return not (ontology.source and ontology.source.about([term]))

    @cached_property
    def _largest_namespace(self) -> str:
        from lwonto_store.operations.diff.own_triples import namespace_of

        return Counter(map(namespace_of, sorted(self._ontology.terms))).most_common(1)[0][0]

    @cached_property
    def _ownership(self) -> Ownership:
        from lwonto_store.operations.diff.ownership import Ownership

        return Ownership(self._ontology)

    @cached_property
    def _successors(self) -> Successors:
        from lwonto_store.operations.diff.successors import Successors

        return Successors(self._ontology, self._ontology)
