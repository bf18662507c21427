"""Picks out of N-Triples text the triples that can carry meaning, and leaves the annotations untouched."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from functools import cached_property

from ..namespaces import OWL, RDF, RDFS

# Here an IRI is itself, a blank node starts with "_:", and a literal with a quote. No IRI starts like either.
Node = str

SWRL = "http://www.w3.org/2003/11/swrl#"

_PREDICATES = {
    RDF: "type first rest",
    RDFS: "subClassOf subPropertyOf domain range",
    OWL: """equivalentClass disjointWith disjointUnionOf members distinctMembers equivalentProperty inverseOf
        propertyDisjointWith propertyChainAxiom hasKey intersectionOf unionOf complementOf oneOf onProperty
        onClass onDataRange someValuesFrom allValuesFrom hasValue hasSelf cardinality minCardinality maxCardinality
        qualifiedCardinality minQualifiedCardinality maxQualifiedCardinality onDatatype withRestrictions
        datatypeComplementOf sameAs differentFrom imports versionIRI""",
}
_NAMES = "|".join(
    f"{re.escape(namespace.removeprefix('http://www.w3.org/'))}(?:{'|'.join(names.split())})"
    for namespace, names in _PREDICATES.items()
)
_STRUCTURAL = rf"\n[^ ]+ <http://www\.w3\.org/(?:{_NAMES})> [^\n]*".encode()


class Triples:
    """The triples whose predicate is one of RDF, RDFS or OWL. Those are known here by their local names."""

    def __init__(self, ntriples: bytes) -> None:
        self._text = ntriples
        self.pairs: dict[str, list[tuple[Node, Node]]] = {}
        """By predicate, the subjects and objects."""
        self.of_blank: dict[Node, dict[str, list[Node]]] = {}
        """By blank subject and predicate, the objects."""
        by_iri: dict[str, tuple[str, list[tuple[Node, Node]]]] = {}
        for line in b"".join(dict.fromkeys(self._lines(_STRUCTURAL))).decode().split("\n")[1:]:
            subject, predicate, value = line.split(" ", 2)
            if predicate not in by_iri:
                name = predicate[predicate.index("#") + 1 : -1]
                by_iri[predicate] = name, self.pairs.setdefault(name, [])
            name, pairs = by_iri[predicate]
            value = value[1:-3] if value[0] == "<" and value[1] != "<" else _node(value[:-2])
            if subject[0] == "<":
                subject = subject[1:-1]
            elif value == OWL + "Axiom":
                continue
            else:
                self.of_blank.setdefault(subject, {}).setdefault(name, []).append(value)
            pairs.append((subject, value))

    def __getitem__(self, predicate: str) -> list[tuple[Node, Node]]:
        return self.pairs.get(predicate, [])

    def _lines(self, pattern: bytes) -> list[bytes]:
        # A pattern that starts with the line break is searched for much faster than one that starts with ^.
        compiled = re.compile(pattern)
        return compiled.findall(b"\n" + self._text[: self._text.find(b"\n") + 1]) + compiled.findall(self._text)

    def others(self, predicates: Collection[str]) -> Iterator[tuple[Node, str, Node]]:
        """The triples with one of these predicates, which are not of RDF, RDFS or OWL."""
        wanted = {f"<{predicate}>".encode() for predicate in predicates}
        # The search narrows by how the predicates begin: closely where they are few, and never by a long list.
        starts = next(
            found for length in (60, 36, 20, 1) if len(found := {predicate[:length] for predicate in wanted}) < 40
        )
        pattern = rb"\n[^ ]+ (?:" + b"|".join(map(re.escape, sorted(starts))) + rb")[^\n]*"
        for line in dict.fromkeys(self._lines(pattern)) if wanted else ():
            subject, predicate, value = line[1:-2].split(b" ", 2)
            if predicate in wanted:
                yield _node(subject.decode()), predicate[1:-1].decode(), _node(value.decode())

    def described(self, nodes: Collection[Node]) -> Iterator[str]:
        """For each node, all that hangs from it through blank nodes, as text with no blank node labels."""
        for node in nodes:
            words, pending, seen = [], [node], set()
            while pending:
                if (current := pending.pop()) in seen or not (current == node or is_blank(current)):
                    words.append(shown(current))
                    continue
                seen.add(current)
                about = sorted(self.everything.get(current, ()), key=lambda pair: (pair[0], shown(pair[1])))
                for predicate, value in reversed(about):
                    pending += [value] if predicate in (RDF + "first", RDF + "rest") else [value, predicate]
            yield " ".join(word for word in words if word != f"<{RDF}nil>")

    @cached_property
    def everything(self) -> dict[Node, list[tuple[str, Node]]]:
        """All the predicates and objects of the blank nodes and the rules. Few ontologies need this."""
        rules = {subject for subject, type_ in self["type"] if type_ == SWRL + "Imp" and is_iri(subject)}
        starts = b"|".join([b"_:", *(re.escape(f"<{rule}> ".encode()) for rule in rules)])
        found: dict[Node, list[tuple[str, Node]]] = {}
        for line in dict.fromkeys(self._lines(rb"\n(?:" + starts + rb")[^\n]*")):
            subject, predicate, value = line[1:-2].decode().split(" ", 2)
            found.setdefault(_node(subject), []).append((predicate[1:-1], _node(value)))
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
