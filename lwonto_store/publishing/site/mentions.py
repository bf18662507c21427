"""Which other terms have axioms that name a term. A term's page can then read their triples, and no others."""

from __future__ import annotations

from collections import defaultdict

from lwonto_store.logic.walks import reachable
from lwonto_store.namespaces import OWL, RDF, RDFS
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.nodes import is_blank, unbracketed

_SYMMETRIC = ("equivalentClass", "disjointWith", "equivalentProperty", "propertyDisjointWith", "inverseOf")
_TO_PARTS = (
    *(OWL + name for name in ("onProperty", "someValuesFrom", "allValuesFrom", "hasValue", "onClass", "onDataRange")),
    *(OWL + name for name in ("unionOf", "intersectionOf", "complementOf", "oneOf", "disjointUnionOf", "hasKey")),
    *(OWL + "propertyChainAxiom", RDF + "first", RDF + "rest"),
)


class Mentions:
    """The mentions in one release. Plain parents, domains and ranges are left out, since a page lists those apart."""

    def __init__(self, ntriples: bytes) -> None:
        self._partners: defaultdict[bytes, list[bytes]] = defaultdict(list)
        self._wholes: defaultdict[bytes, list[bytes]] = defaultdict(list)
        symmetric = {f"<{OWL}{name}>".encode() for name in _SYMMETRIC}
        parents = f"<{RDFS}subClassOf>".encode()
        predicates = nt.one_of([RDFS + "subClassOf", *_TO_PARTS, *(OWL + name for name in _SYMMETRIC)])
        for subject, predicate, value in nt.find_terms(ntriples, nt.ANY, predicates):
            if predicate in symmetric and not is_blank(subject) and not is_blank(value):
                self._partners[value].append(subject)
            elif predicate != parents or is_blank(value):
                self._wholes[value].append(subject)

    def partners(self, term: str) -> list[str]:
        """The terms on which it is stated that they are equivalent to this one, disjoint from it, or its inverse."""
        return [unbracketed(each).decode() for each in self._partners.get(f"<{term}>".encode(), ())]

    def users(self, term: str) -> list[str]:
        """The other terms that have it in an expression or a list, in the order of their IRIs."""
        own = f"<{term}>".encode()
        found = reachable(lambda node: self._wholes.get(node, ()) if node == own or is_blank(node) else (), [own])
        return sorted(unbracketed(each).decode() for each in found if each != own and not is_blank(each))
