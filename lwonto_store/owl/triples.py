"""An index of N-Triples text by the predicates that axioms are made of. Other lines stay text."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL
from lwonto_store.ntriples.document import find_lines
from lwonto_store.owl.built_in import FACETS

Node = str
"""An IRI is itself, a blank node starts with `_:`, a literal with a quote, and a triple term with `<<`."""
Triple = tuple[Node, str, Node]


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
    rb"[^ ]++ <(?!http://(?:www\.w3\.org/(?:2002/07/owl#annotated"
    rb"|2000/01/rdf-schema#(?:label|comment|seeAlso|isDefinedBy)>"
    rb"|1999/02/22-rdf-syntax-ns#type> <http://www\.w3\.org/2002/07/owl#Axiom>)"
    rb"|www\.geneontology\.org/formats/oboInOwl#|purl\.obolibrary\.org/obo/IAO_0000115>))"
)


def without_annotations(ntriples: bytes) -> bytes:
    """Fewer lines, that mean the same."""
    return b"\n".join([*find_lines(_NOT_AN_ANNOTATION, ntriples), b""])


class Triples:
    """The triples of a document. The predicates of `PREDICATES` go by their local names."""

    def __init__(self, ntriples: bytes) -> None:
        self.lines = list(filter(None, dict.fromkeys(ntriples.decode().split("\n"))))
        self._pairs: dict[str, list[tuple[Node, Node]]] = {name: [] for name in PREDICATES}
        self._about: dict[Node, dict[str, list[Node]]] = {}
        self._others: list[str] = []
        indexes = {f"<{iri}>": (name, self._pairs[name]) for name, iri in PREDICATES.items()}
        for line in self.lines:
            subject, predicate, value = line.split(" ", 2)
            if predicate not in indexes:
                self._others.append(line)
                continue
            name, pairs = indexes[predicate]
            value = value[1:-3] if value[0] == "<" and value[1] != "<" else value[:-2]
            if subject[0] == "<":
                subject = subject[1:-1]
            if subject[0] == "_" or name in PARTS:
                self._about.setdefault(subject, {}).setdefault(name, []).append(value)
            pairs.append((subject, value))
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
        return (triple_of(line) for line in (self._others if wanted else ()) if line.split(" ", 2)[1] in wanted)

    def values_of(self, subjects: Collection[Node] | None) -> dict[Node, list[Node]]:
        """The IRIs and blank nodes that these subjects, or for None all blank nodes, have of the `others`."""
        starts = "_:" if subjects is None else tuple(f"{written(subject)} " for subject in subjects)
        found: dict[Node, list[Node]] = {}
        for subject, _, value in (triple_of(line) for line in self._others if line.startswith(starts)):
            if value[0] not in '"<':
                found.setdefault(subject, []).append(value)
        return found


def triple_of(line: str) -> Triple:
    """The triple of a line that has no line break."""
    subject, predicate, value = line[:-2].split(" ", 2)
    return (
        subject[1:-1] if subject[0] == "<" else subject,
        predicate[1:-1],
        value[1:-1] if value[0] == "<" and value[1] != "<" else value,
    )


def line_of(triple: Triple) -> str:
    """The triple as a line of N-Triples, with its line break."""
    subject, predicate, value = triple
    return f"{written(subject)} <{predicate}> {written(value)} .\n"


def bare_line_of(triple: Triple) -> str:
    """The same without the line break, as `triple_of` takes it."""
    subject, predicate, value = triple
    return f"{written(subject)} <{predicate}> {written(value)} ."


def written(node: Node) -> str:
    """The node as N-Triples writes it."""
    return node if node[0] in '_"<' else f"<{node}>"


def is_blank(node: Node) -> bool:
    """Whether it is a blank node."""
    return node[0] == "_"


def is_iri(node: Node) -> bool:
    """Whether it is an IRI, and not a blank node, a literal or a triple term."""
    return node[0] not in '_"<'
