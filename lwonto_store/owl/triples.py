"""An index of N-Triples text by the predicates that axioms are made of. Other lines stay text."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.nodes import Node, Triple, written
from lwonto_store.owl.built_in import FACETS


def _iris(names: dict[str, str]) -> dict[str, str]:
    return {name: namespace + name for namespace, text in names.items() for name in text.split()}


PARTS = _iris(
    {
        RDF: "first rest",
        OWL: """intersectionOf unionOf complementOf oneOf onProperty onClass onDataRange someValuesFrom allValuesFrom
            hasValue hasSelf cardinality minCardinality maxCardinality qualifiedCardinality minQualifiedCardinality
            maxQualifiedCardinality onDatatype withRestrictions datatypeComplementOf members distinctMembers
            sourceIndividual assertionProperty targetIndividual targetValue""",
        SWRL: "body head classPredicate propertyPredicate dataRange builtin arguments argument1 argument2",
    }
) | {iri.rpartition("#")[2]: iri for iri in FACETS.values()}
"""The predicates that give an expression, a list or a rule its parts, by their local names."""
PREDICATES = PARTS | _iris(
    {
        RDF: "type",
        RDFS: "subClassOf subPropertyOf domain range",
        OWL: """equivalentClass disjointWith disjointUnionOf equivalentProperty inverseOf propertyDisjointWith
            propertyChainAxiom hasKey sameAs differentFrom imports versionIRI""",
    }
)
"""These also have the predicates that state an axiom."""
LOCAL_NAMES = {iri: name for name, iri in PREDICATES.items()}

# What is an annotation in every ontology, and makes up most of a large one: those of RDFS, OWL and the OBO format.
_NOT_AN_ANNOTATION = (
    rb"(?!<http://(?:www\.w3\.org/(?:2002/07/owl#annotated"
    rb"|2000/01/rdf-schema#(?:label|comment|seeAlso|isDefinedBy)>"
    rb"|1999/02/22-rdf-syntax-ns#type> <http://www\.w3\.org/2002/07/owl#Axiom>)"
    rb"|www\.geneontology\.org/formats/oboInOwl#|purl\.obolibrary\.org/obo/IAO_0000115>))" + nt.ANY
)


def without_annotations(ntriples: bytes) -> bytes:
    """Fewer lines, that mean the same."""
    return nt.join(nt.find_lines(ntriples, predicate=_NOT_AN_ANNOTATION))


class Triples:
    """The triples of a document. The predicates of `PREDICATES` go by their local names."""

    def __init__(self, ntriples: bytes) -> None:
        self.lines = list(dict.fromkeys(nt.decoded(ntriples)))
        pairs, self._others = nt.by_predicate(self.lines, LOCAL_NAMES)
        self._pairs = {LOCAL_NAMES[predicate]: own for predicate, own in pairs.items()}
        self._about: dict[Node, dict[str, list[Node]]] = {}
        for name, own in self._pairs.items():
            for subject, value in own if name in PARTS else (pair for pair in own if pair[0][0] == "_"):
                self._about.setdefault(subject, {}).setdefault(name, []).append(value)
        self.typed: dict[Node, list[Node]] = {}
        """The subjects of each rdf:type."""
        for subject, type_ in self._pairs["type"]:
            self.typed.setdefault(type_, []).append(subject)

    def __getitem__(self, predicate: str) -> list[tuple[Node, Node]]:
        """The subjects and objects of a predicate."""
        return self._pairs[predicate]

    def about(self, node: Node) -> dict[str, list[Node]]:
        """The objects of a node, by predicate. For an IRI there are only those of `PARTS`."""
        return self._about.get(node, {})

    def others(self, predicates: Collection[str]) -> Iterator[Triple]:
        """The triples with one of these predicates, which are not among `PREDICATES`."""
        wanted = {f"<{predicate}>" for predicate in predicates}
        return (nt.triple_of(line) for line in (self._others if wanted else ()) if nt.terms(line)[1] in wanted)

    def values_of(self, subjects: Collection[Node] | None) -> dict[Node, list[Node]]:
        """The IRIs and blank nodes that these subjects, or for None all blank nodes, have of the `others`."""
        starts = "_:" if subjects is None else tuple(f"{written(subject)} " for subject in subjects)
        found: dict[Node, list[Node]] = {}
        for subject, _, value in (nt.triple_of(line) for line in self._others if line.startswith(starts)):
            if value[0] not in '"<':
                found.setdefault(subject, []).append(value)
        return found
