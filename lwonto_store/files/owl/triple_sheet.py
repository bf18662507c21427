"""Collects N-Triples lines, with the lists, anonymous nodes and axiom annotations that OWL is written in."""

from __future__ import annotations

from collections.abc import Sequence

from lwonto_store.files.owl.owl_vocabulary import owl, rdf

Pairs = Sequence[tuple[str, str]]


class TripleSheet:
    """Terms are text, as N-Triples writes them."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._nodes = 0

    def ntriples(self) -> bytes:
        return "".join(dict.fromkeys(self._lines)).encode()

    def add(self, subject: str, predicate: str, value: str) -> None:
        self._lines.append(f"{subject} {predicate} {value} .\n")

    def node(self, *pairs: tuple[str, str]) -> str:
        """A new blank node with these predicates and objects."""
        self._nodes += 1
        node = f"_:n{self._nodes}"
        for predicate, value in pairs:
            self.add(node, predicate, value)
        return node

    def sequence(self, members: Sequence[str]) -> str:
        rest = rdf.nil
        for member in reversed(members):
            rest = self.node((rdf.first, member), (rdf.rest, rest))
        return rest

    def restriction(self, role: str, *pairs: tuple[str, str]) -> str:
        return self.node((rdf.type, owl.Restriction), (owl.onProperty, role), *pairs)

    def reified(self, kind: str, subject: str, predicate: str, value: str, annotations: Pairs = ()) -> str:
        """The node that carries the annotations of a triple."""
        about = ((owl.annotatedSource, subject), (owl.annotatedProperty, predicate), (owl.annotatedTarget, value))
        return self.node((rdf.type, kind), *about, *annotations)
