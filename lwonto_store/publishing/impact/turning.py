"""Replaces a property by an inverse where triples speak of the property: in axioms, shapes and reified triples."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import count

from lwonto_store.namespaces import OWL, RDF, RDFS, SH, SWRL
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.nodes import Node, Triple, is_blank, is_iri
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.restating import unused_stem

_INVERSE_OF, _INVERSE_PATH, _EQUIVALENT = OWL + "inverseOf", SH + "inversePath", OWL + "equivalentProperty"
_FIRST, _REST = RDF + "first", RDF + "rest"


def _both_ways(*pairs: tuple[str, str]) -> dict[str, str]:
    return {one: other for pair in pairs for one, other in (pair, pair[::-1])}


_BETWEEN_PROPERTIES = (RDFS + "subPropertyOf", _EQUIVALENT, OWL + "propertyDisjointWith")
_INVERTING = {
    **dict.fromkeys((*_BETWEEN_PROPERTIES, OWL + "onProperty", SWRL + "propertyPredicate"), _INVERSE_OF),
    **dict.fromkeys((OWL + "propertyChainAxiom", OWL + "hasKey", OWL + "members"), _INVERSE_OF),
    **dict.fromkeys((SH + "path", SH + "alternativePath", _INVERSE_PATH), _INVERSE_PATH),
    **dict.fromkeys((SH + "zeroOrMorePath", SH + "oneOrMorePath", SH + "zeroOrOnePath"), _INVERSE_PATH),
}
"""The predicates whose value is a property or a list of them, each with the word by which an inverse is said there."""
_TARGETS = _both_ways((SH + "targetSubjectsOf", SH + "targetObjectsOf"))
_ENDS = _both_ways((RDFS + "domain", RDFS + "range"))
_SAME_EITHER_WAY = ("Object", "Transitive", "Symmetric", "Asymmetric", "Reflexive", "Irreflexive")
_TYPES = {
    **{iri: iri for iri in (RDF + "Property", *(f"{OWL}{name}Property" for name in _SAME_EITHER_WAY))},
    **_both_ways((OWL + "FunctionalProperty", OWL + "InverseFunctionalProperty")),
}
_REIFYING = (
    (OWL + "annotatedSource", OWL + "annotatedProperty", OWL + "annotatedTarget"),
    (OWL + "sourceIndividual", OWL + "assertionProperty", OWL + "targetIndividual"),
    (RDF + "subject", RDF + "predicate", RDF + "object"),
)


def turned(ntriples: bytes, inverses: Mapping[str, str]) -> bytes:
    """The triples with the inverse of each value where its key is a subject or an object, where that can be said."""
    triples = [nt.triple_of(line) for line in dict.fromkeys(nt.decoded(ntriples))]
    return "".join(map(nt.line_of, _Turning(triples, inverses, unused_stem(ntriples, "i")).result())).encode()


class _Turning:
    def __init__(self, triples: Sequence[Triple], inverses: Mapping[str, str], stem: str) -> None:
        self._triples, self._inverses = triples, inverses
        self._labels = (f"_:{stem}{number}" for number in count())
        self._holders = {value: (subject, predicate) for subject, predicate, value in triples if is_blank(value)}
        self._added: list[Triple] = []
        self._known: dict[Triple, Triple] = {}
        # The inverse of an inverse is the property itself, and OWL has no other way to say it.
        self._plain = {
            subject: inverses[value]
            for subject, predicate, value in triples
            if predicate in (_INVERSE_OF, _INVERSE_PATH) and value in inverses and is_blank(subject)
        }

    def result(self) -> list[Triple]:
        reified = self._reified()
        kept = []
        for triple in self._triples:
            subject, predicate, value = triple
            if (subject, predicate) in reified:
                kept.append((subject, predicate, reified[subject, predicate]))
            elif not (subject in self._plain and value in self._inverses):
                kept.append(self._of(triple))
        return kept + self._added

    def _reified(self) -> dict[tuple[Node, str], Node]:
        """The new value of each part of a reified triple. It shares its blank nodes with the triple itself."""
        wanted = {predicate for three in _REIFYING for predicate in three}
        parts = {(subject, predicate): value for subject, predicate, value in self._triples if predicate in wanted}
        found: dict[tuple[Node, str], Node] = {}
        for node, three in ((node, three) for node, first in parts for three in _REIFYING if first == three[0]):
            if all((node, each) in parts for each in three):
                subject, predicate, value = (parts[node, each] for each in three)
                if predicate in self._inverses and (is_iri(value) or is_blank(value)):
                    subject, predicate, value = value, self._inverses[predicate], subject
                found |= dict(zip(((node, each) for each in three), self._of((subject, predicate, value)), strict=True))
        return found

    def _of(self, triple: Triple) -> Triple:
        subject, predicate, value = triple
        if subject in self._inverses or value in self._inverses:
            if triple not in self._known:
                self._known[triple] = self._restated(*triple)
            subject, predicate, value = self._known[triple]
        return self._plain.get(subject, subject), predicate, self._plain.get(value, value)

    def _restated(self, subject: Node, predicate: str, value: Node) -> Triple:
        first, second = self._inverses.get(subject), self._inverses.get(value)
        if first and second and predicate in (*_BETWEEN_PROPERTIES, _INVERSE_OF):
            return first, predicate, second
        if predicate in (_INVERSE_OF, _EQUIVALENT) and is_iri(subject) and is_iri(value):
            return first or subject, _EQUIVALENT if predicate == _INVERSE_OF else _INVERSE_OF, second or value
        if first and predicate in _ENDS:
            return first, _ENDS[predicate], value
        if first and predicate == TYPE and value in _TYPES:
            return first, TYPE, _TYPES[value]
        if first and predicate in (*_BETWEEN_PROPERTIES, OWL + "propertyChainAxiom"):
            return self._inverse(_INVERSE_OF, first), predicate, value
        if second and predicate in _TARGETS:
            return subject, _TARGETS[predicate], second
        if second and (word := _INVERTING.get(self._of_the_list(subject, predicate))):
            return subject, predicate, self._inverse(word, second)
        return subject, predicate, value

    def _of_the_list(self, node: Node, predicate: str) -> str:
        """For a member of a list, the predicate whose value is that list, or a list that it is in."""
        seen = set()
        while predicate in (_FIRST, _REST) and node in self._holders and node not in seen:
            seen.add(node)
            node, predicate = self._holders[node]
        return predicate

    def _inverse(self, word: str, successor: str) -> Node:
        node = next(self._labels)
        self._added.append((node, word, successor))
        return node
