"""The triples under a model: changeable, indexed both ways, and with each term as N-Triples writes it."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Iterator, Sequence

from lwonto_store.namespaces import SWRL, XSD
from lwonto_store.ntriples.bracketed import owl, rdf, rdfs, swrl
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.literals import with_text
from lwonto_store.ntriples.nodes import is_blank

Triple = tuple[str, str, str]
"""Its terms are as N-Triples writes them."""

_REIFYING = (owl.annotatedSource, owl.annotatedProperty, owl.annotatedTarget)
GROUPS = (owl.members, owl.distinctMembers)
_AXIOM_PREDICATES = {rdfs.subClassOf, owl.equivalentClass, owl.disjointWith, rdfs.subPropertyOf, owl.hasKey, swrl.body}
"""The predicates that make an axiom of their subject."""
_STRUCTURE = {
    *_REIFYING,
    *GROUPS,
    *(rdf.first, rdf.rest, owl.onProperty, owl.onProperties, owl.inverseOf, owl.assertionProperty, owl.onDatatype),
    *(owl.intersectionOf, owl.unionOf, owl.complementOf, owl.oneOf, owl.datatypeComplementOf),
}


class TripleIndex:
    """A set of triples that knows which of them make one axiom, so that a removal leaves no broken one."""

    def __init__(self, document: Document) -> None:
        self._out: dict[str, dict[tuple[str, str], None]] = {}
        self._in: dict[str, dict[tuple[str, str], None]] = {}
        self.changes = 0
        """Grows with each change, so that a cache can tell that it is stale."""
        self.add_all(document)

    def __iter__(self) -> Iterator[Triple]:
        return ((s, p, o) for s, pairs in self._out.items() for p, o in pairs)

    def ntriples(self) -> bytes:
        """All the triples."""
        return self._lines(self._out)

    def lines_about(self, iris: Collection[str]) -> bytes:
        """The triples of these subjects."""
        return self._lines(f"<{iri}>" for iri in iris)

    def lines_below(self, blank: str) -> bytes:
        """The triples of a blank node and of the blank nodes that it leads to."""
        nodes, seen = [blank], {blank}
        for node in nodes:
            new = {o for _, o in self.about(node) if is_blank(o)} - seen
            nodes += new
            seen |= new
        return self._lines(nodes)

    def _lines(self, subjects: Iterable[str]) -> bytes:
        return "".join([f"{s} {p} {o} .\n" for s in subjects for p, o in self._out.get(s, ())]).encode()

    def is_predicate(self, term: str) -> bool:
        """Whether a triple has this predicate. It reads them all."""
        return any(p == term for _, p, _ in self)

    def about(self, subject: str) -> list[tuple[str, str]]:
        """The predicates and objects of a subject."""
        return list(self._out.get(subject, ()))

    def mentions(self, value: str) -> list[tuple[str, str]]:
        """The subjects and predicates of an object."""
        return list(self._in.get(value, ()))

    def has(self, subject: str, predicate: str, value: str) -> bool:
        """Whether the triple is there."""
        return (predicate, value) in self._out.get(subject, ())

    def objects(self, subject: str, predicate: str) -> list[str]:
        """The objects of a subject and a predicate."""
        return [o for p, o in self._out.get(subject, ()) if p == predicate]

    def subjects(self, predicate: str, value: str) -> list[str]:
        """The subjects of a predicate and an object."""
        return [s for s, p in self._in.get(value, ()) if p == predicate]

    def add(self, subject: str, predicate: str, value: str) -> None:
        """Adds a triple."""
        self.changes += 1
        self._out.setdefault(subject, {})[predicate, value] = None
        self._in.setdefault(value, {})[subject, predicate] = None

    def add_all(self, document: Document) -> None:
        """Adds the triples of a document."""
        for subject, pairs in document.by_subject().items():
            for predicate, value in pairs:
                self.add(subject, predicate, value)

    @staticmethod
    def blank() -> str:
        """A blank node that no triple has yet."""
        return f"_:new{os.urandom(12).hex()}"

    def members(self, node: str) -> list[str]:
        """The members of an RDF list, as far as it is well formed."""
        cells: dict[str, str] = {}
        while node not in cells and (first := self.objects(node, rdf.first)):
            cells[node] = first[0]
            node = next(iter(self.objects(node, rdf.rest)), rdf.nil)
        return list(cells.values())

    def new_list(self, members: Sequence[str]) -> str:
        """Adds an RDF list, and gives its head."""
        head = rdf.nil
        for member in reversed(members):
            head, rest = self.blank(), head
            self.add(head, rdf.first, member)
            self.add(head, rdf.rest, rest)
        return head

    def replace(self, subject: str, predicate: str, values: Sequence[str]) -> None:
        """Makes these the only objects of a subject and a predicate."""
        # New first, so that an expression that is both old and new is never without a mention.
        for value in values:
            self.add(subject, predicate, value)
        for value in set(self.objects(subject, predicate)).difference(values):
            self.retract(subject, predicate, value)

    def retract(self, subject: str, predicate: str, value: str) -> None:
        """Removes a triple, the annotations on it, and the expressions that nothing else uses."""
        pending = [(subject, predicate, value)]
        while pending:
            s, p, o = pending.pop()
            if not self.has(s, p, o):
                continue
            self.changes += 1
            del self._out[s][p, o], self._in[o][s, p]
            pending += [(node, *pair) for node in self._reifications((s, p, o)) for pair in self.about(node)]
            if is_blank(o) and not self._in.get(o) and self._is_unused(o):
                pending += [(o, *pair) for pair in self.about(o)]
            if is_blank(s) and p in _AXIOM_PREDICATES and not self._in.get(s) and self._is_unused(s):
                pending += [(s, *pair) for pair in self.about(s)]

    def _reifications(self, triple: Triple) -> list[str]:
        """The nodes that annotate a triple. The OWL API may annotate a copy of an anonymous expression."""
        subject, predicate, value = triple
        return [
            node
            for node in self.subjects(owl.annotatedSource, subject)
            if self.has(node, owl.annotatedProperty, predicate)
            and any(self._have_same_shape(value, target) for target in self.objects(node, owl.annotatedTarget))
        ]

    def annotations_on(self, triple: Triple) -> list[tuple[str, str]]:
        """The properties and values with which a triple is annotated, such as the references of a definition."""
        return sorted({pair for node in self._reifications(triple) for pair in self.annotations_of(node)})

    def annotations_of(self, axiom: str) -> list[tuple[str, str]]:
        """The same for an axiom that has a node, such as a group of disjoint classes."""
        return [pair for pair in self.about(axiom) if pair[0] not in (rdf.type, *_REIFYING, *GROUPS)]

    def annotate(self, triple: Triple, annotations: Collection[tuple[str, str]]) -> None:
        """Gives a triple these annotations, if there are any."""
        if annotations:
            node = self.blank()
            for pair in ((rdf.type, owl.Axiom), *zip(_REIFYING, triple, strict=True), *annotations):
                self.add(node, *pair)

    def move_annotations(self, old: Triple, new: Triple) -> None:
        """Makes the annotations on one triple those of another, which is to take its place."""
        for node in self._reifications(old):
            for predicate, part in zip(_REIFYING, new, strict=True):
                self.replace(node, predicate, [part])

    def reword(self, triple: Triple, text: str | None) -> None:
        """Gives a triple's literal another text, with its language, datatype and annotations. None retracts it."""
        if text is not None:
            new = (*triple[:2], with_text(triple[2], text))
            self.add(*new)
            if new == triple:
                return
            self.move_annotations(triple, new)
        self.retract(*triple)

    def _is_unused(self, node: str) -> bool:
        """Whether a blank node that nothing mentions is neither a general axiom nor an individual."""
        predicates = [p for p, _ in self.about(node)]
        if not self.is_structure(node):
            # A facet, such as xsd:minInclusive, is the only triple of its node.
            return len(predicates) == 1 and predicates[0].startswith(f"<{XSD}")
        roots = (*GROUPS, owl.annotatedSource, owl.assertionProperty)
        return not any(p in _AXIOM_PREDICATES or p in roots for p in predicates)

    def _have_same_shape(self, one: str, other: str) -> bool:
        pending, seen = [(one, other)], set()
        while pending:
            if (pair := pending.pop()) in seen or pair[0] == pair[1]:
                continue
            seen.add(pair)
            ours, theirs = (sorted(self.about(node)) for node in pair)
            if not is_blank(pair[0]) or not is_blank(pair[1]) or [p for p, _ in ours] != [p for p, _ in theirs]:
                return False
            pending += [(a[1], b[1]) for a, b in zip(ours, theirs, strict=True)]
        return True

    def is_structure(self, node: str) -> bool:
        """Whether the node is a part of an axiom, and means something else once a piece of it is gone."""
        if not is_blank(node):
            return self.has(node, rdf.type, swrl.Imp)
        return any(p in _STRUCTURE or p.startswith(f"<{SWRL}") for p, _ in self.about(node))

    def leave_group(self, group: str, member: str) -> None:
        """Takes a member out of an n-ary axiom, which goes if fewer than two are left."""
        for predicate in GROUPS:
            for head in self.objects(group, predicate):
                rest = [each for each in self.members(head) if each != member]
                if len(rest) > 1:
                    self.replace(group, predicate, [self.new_list(rest)])
                else:
                    for pair in self.about(group):
                        self.retract(group, *pair)

    def groups_of(self, member: str) -> list[str]:
        """The n-ary axioms that list the node."""
        cells, found = self.subjects(rdf.first, member), []
        seen = set(cells)
        for cell in cells:
            for subject, predicate in self.mentions(cell):
                if predicate in GROUPS:
                    found.append(subject)
                elif predicate == rdf.rest and subject not in seen:
                    seen.add(subject)
                    cells.append(subject)
        return found

    def erase(self, term: str) -> None:
        """Removes a term and each axiom that mentions it. No axiom is left to say more than it did."""
        erased, triples = {term: None}, [triple for triple in self if triple[1] == term] if term.startswith("<") else []
        pending = [term]
        for node in pending:
            for group in self.groups_of(node):
                self.leave_group(group, node)
            triples += [(node, *pair) for pair in self.about(node)]
            for subject, predicate in self.mentions(node):
                triples.append((subject, predicate, node))
                is_annotation = predicate != owl.annotatedSource and self.objects(subject, owl.annotatedSource)
                if (
                    subject not in erased
                    and self.is_structure(subject)
                    and (predicate in _REIFYING or not is_annotation)
                ):
                    erased[subject] = None
                    pending.append(subject)
        for triple in triples:
            self.retract(*triple)
