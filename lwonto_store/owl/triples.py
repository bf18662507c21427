"""Picks out of N-Triples text the triples that can carry meaning, and leaves the annotations untouched."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ..lazy import cached_property
from ..namespaces import OWL, RDF, RDFS
from ..syntax.document import find_lines

# Here an IRI is itself, a blank node starts with "_:", and a literal with a quote. No IRI starts like either.
Node = str


_PREDICATES = {
    RDF: "type first rest",
    RDFS: "subClassOf subPropertyOf domain range",
    OWL: """equivalentClass disjointWith disjointUnionOf members distinctMembers equivalentProperty inverseOf
        propertyDisjointWith propertyChainAxiom hasKey intersectionOf unionOf complementOf oneOf onProperty
        onClass onDataRange someValuesFrom allValuesFrom hasValue hasSelf cardinality minCardinality maxCardinality
        qualifiedCardinality minQualifiedCardinality maxQualifiedCardinality onDatatype withRestrictions
        datatypeComplementOf sameAs differentFrom imports versionIRI""",
}
_NAMES = {f"<{namespace}{name}>": name for namespace, names in _PREDICATES.items() for name in names.split()}

# What is an annotation in every ontology, and makes up most of a large one: those of RDFS, OWL and the OBO format.
_NOT_AN_ANNOTATION = (
    rb"[^ ]+ <(?!http://(?:www\.w3\.org/(?:2002/07/owl#annotated"
    rb"|2000/01/rdf-schema#(?:label|comment|seeAlso|isDefinedBy)>"
    rb"|1999/02/22-rdf-syntax-ns#type> <http://www\.w3\.org/2002/07/owl#Axiom>)"
    rb"|www\.geneontology\.org/formats/oboInOwl#|purl\.obolibrary\.org/obo/IAO_0000115>))"
)


def without_annotations(ntriples: bytes) -> bytes:
    """Fewer lines, that mean the same."""
    return b"\n".join([*find_lines(_NOT_AN_ANNOTATION, ntriples), b""])


class Triples:
    """The triples that may be part of an axiom. The predicates of RDF, RDFS and OWL go by their local names."""

    def __init__(self, ntriples: bytes) -> None:
        self._pairs: dict[str, list[tuple[Node, Node]]] = {name: [] for name in _NAMES.values()}
        self.of_blank: dict[Node, dict[str, list[Node]]] = {}
        """By blank subject and predicate, the objects."""
        self._others: list[str] = []
        by_iri = {iri: self._pairs[name] for iri, name in _NAMES.items()}
        for line in dict.fromkeys(without_annotations(ntriples).decode().split("\n")[:-1]):
            subject, predicate, value = line.split(" ", 2)
            if predicate not in by_iri:
                self._others.append(line)
                continue
            value = value[1:-3] if value[0] == "<" and value[1] != "<" else _node(value[:-2])
            if subject[0] == "<":
                subject = subject[1:-1]
            else:
                self.of_blank.setdefault(subject, {}).setdefault(_NAMES[predicate], []).append(value)
            by_iri[predicate].append((subject, value))

    def __getitem__(self, predicate: str) -> list[tuple[Node, Node]]:
        """The subjects and objects of a predicate."""
        return self._pairs[predicate]

    def others(self, predicates: Collection[str]) -> Iterator[tuple[Node, str, Node]]:
        """The triples with one of these predicates, which are not of RDF, RDFS or OWL."""
        wanted = {f"<{predicate}>" for predicate in predicates}
        for line in self._others if wanted else ():
            subject, predicate, value = line.split(" ", 2)
            if predicate in wanted:
                yield _node(subject), predicate[1:-1], _node(value[:-2])

    def described(self, nodes: Collection[Node]) -> Iterator[str]:
        """For each node, all that hangs from it through blank nodes, as text with no blank node labels."""
        for node in nodes:
            words, pending, seen = [], [node], set()
            while pending:
                if (current := pending.pop()) in seen or not (current == node or is_blank(current)):
                    words.append(shown(current))
                    continue
                seen.add(current)
                about = sorted(self._everything.get(current, ()), key=lambda pair: (pair[0], shown(pair[1])))
                for predicate, value in reversed(about):
                    pending += [value] if predicate in (RDF + "first", RDF + "rest") else [value, predicate]
            yield " ".join(word for word in words if word != f"<{RDF}nil>")

    @cached_property
    def _everything(self) -> dict[Node, list[tuple[str, Node]]]:
        """By subject, all predicates and objects. Only facets and rules need this."""
        found: dict[Node, list[tuple[str, Node]]] = {}
        for iri, name in _NAMES.items():
            for subject, value in self._pairs[name]:
                found.setdefault(subject, []).append((iri[1:-1], value))
        for line in self._others:
            subject, predicate, value = line.split(" ", 2)
            found.setdefault(_node(subject), []).append((predicate[1:-1], _node(value[:-2])))
        return found


def _node(text: str) -> Node:
    if text.startswith("<<"):
        return '"a triple term"'
    return text[1:-1] if text[0] == "<" else text


def is_blank(node: Node) -> bool:
    return node[0] == "_"


def is_iri(node: Node) -> bool:
    return node[0] not in '_"'


def shown(node: Node) -> str:
    """The node for a report, where no blank node label may appear."""
    return f"<{node}>" if is_iri(node) else "[]" if is_blank(node) else node


def lexical_form(literal: str) -> str:
    """The text of a literal that is written as in N-Triples."""
    text = literal[1 : literal.rindex('"')]
    if "\\" in text:
        return text.encode("latin-1", "backslashreplace").decode("unicode_escape")
    return text
