"""Two releases compared term by term, as a curator sees them. `compare_terms` does no reasoning and prints nothing."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

from lwonto_store.base_ontology import BaseOntology
from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import LW, OWL
from lwonto_store.owl.annotated_terms import CONSIDER, REPLACED_BY, marks_obsolete
from lwonto_store.owl.built_in import DECLARING_TYPES, RESERVED_NAMESPACES, TYPE
from lwonto_store.owl.manchester.printer import Printer
from lwonto_store.owl.triple_mapping.node_reader import MalformedError, NodeReader
from lwonto_store.owl.triples import LOCAL_NAMES, Node, Triple, Triples, is_blank, is_iri, triple_of, written
from lwonto_store.questions.diff.changed_triples import ChangedTriples, changed_triples

HEADER = ""
"""Stands for the ontology itself, whose IRI may change from one release to the next."""
ONTOLOGY_IRI = LW + "ontologyIRI"
"""The property under which such a change is listed."""

_REIFYING = (OWL + "annotatedSource", OWL + "annotatedProperty", OWL + "annotatedTarget")
_DEEPEST, _MOST_PARTS = 3, 20
"""How far a blank node that is the value of an annotation is spelled out."""


class AnnotationChange(NamedTuple):
    """A value that went, came, or took the place of another. A value is written as in N-Triples.

    A blank node is written as `[ property value ; … ]`, or in Manchester syntax if it is a class expression.
    """

    property: str
    old: str | None
    new: str | None
    on: str = ""
    """For an annotation of an axiom or of another annotation: the property and the value of that one."""


class TermChange(NamedTuple):
    """What became of one term."""

    term: str
    """Its IRI, or `HEADER`."""
    status: Literal["added", "removed", "obsoleted", "changed"]
    annotations: Sequence[AnnotationChange]
    restated: bool
    """Whether the triples of an axiom that has it as its subject changed, with or without effect."""
    replaced_by: Sequence[str] = ()
    consider: Sequence[str] = ()
    """These two are given for a term that was made obsolete, as N-Triples writes them."""


def compare_terms(old: BaseOntology, new: BaseOntology, triples: ChangedTriples | None = None) -> list[TermChange]:
    """Each term that differs, in the order of the IRIs. A caller that has the changed `triples` may pass them on.

    A term is a class, a property, a datatype, or any other IRI that has a type.

    >>> from lwonto_store import Ontology
    >>> old, new = (Ontology.from_text(f"<urn:A> SubClassOf <urn:{name}>") for name in "BC")
    >>> [(each.term, each.status) for each in compare_terms(old, new) if each.term]
    [('urn:A', 'changed'), ('urn:B', 'removed'), ('urn:C', 'added')]
    """
    if triples is None:
        triples = changed_triples(old.document().ntriples, new.document().ntriples)
    before, after = _Side(old, triples.removed), _Side(new, triples.added)
    touched = {*before.said, *after.said, *before.restated, *after.restated, *(old.terms ^ new.terms)}
    if old.operation or new.operation:
        touched.discard(HEADER)  # That of a result tells of its derivation.
    were_obsolete = {
        term for term, said in before.said_of(after.marked).items() if any(marks_obsolete(*each) for each in said)
    }
    changes = []
    for term in sorted(touched):
        went, came = before.said.get(term, set()), after.said.get(term, set())
        was_there, is_there = before.has(term), after.has(term)
        is_restated = term in before.restated or term in after.restated
        change = TermChange(term, "changed", _paired(went, came), is_restated)
        if was_there != is_there:
            changes.append(change._replace(status="added" if is_there else "removed"))
        elif term in after.marked and term not in were_obsolete:
            changes.append(change._replace(status="obsoleted"))
        elif change.annotations or is_restated:
            changes.append(change)
    successors = after.said_of([each.term for each in changes if each.status == "obsoleted"])
    return [
        each._replace(replaced_by=_values(said, REPLACED_BY), consider=_values(said, CONSIDER))
        if (said := successors.get(each.term))
        else each
        for each in changes
    ]


_Said = tuple[str, str, str]
"""What an annotation is on, its property and its value."""


class _Side:
    """What the triples that only one release has say of each term."""

    def __init__(self, ontology: BaseOntology, lines: Collection[bytes]) -> None:
        self._ontology = ontology
        self.said: defaultdict[str, set[_Said]] = defaultdict(set)
        self.restated: set[str] = set()
        self.marked: set[str] = set()
        """The terms that these triples mark as obsolete."""
        self._blank: defaultdict[Node, list[Triple]] = defaultdict(list)
        triples = [triple_of(line.decode()) for line in lines]
        for triple in triples:
            if is_blank(triple[0]):
                self._blank[triple[0]].append(triple)
        headers = {*ontology.reading.iris, *(each[0] for each in triples if each[1:] == (TYPE, OWL + "Ontology"))}
        self._headers = headers = headers - ontology.terms
        facts = set(ontology.report.axioms.facts()) if triples else set()
        for triple in triples:
            subject, predicate, value = triple
            if marks_obsolete(predicate, value):
                self.marked.add(subject)
            if subject in headers:
                if triple[1:] != (TYPE, OWL + "Ontology"):
                    self.said[HEADER].add(("", predicate, self._text(value)))
                elif is_iri(subject):
                    self.said[HEADER].add(("", ONTOLOGY_IRI, written(subject)))
            elif is_blank(subject):
                if predicate == _REIFYING[0]:
                    self._read_notes(subject)
            elif triple in facts or _states_an_axiom(predicate, value):
                self.restated.add(subject)
            else:
                self.said[subject].add(("", predicate, self._text(value)))

    def _read_notes(self, node: Node) -> None:
        """The annotations that a node of type owl:Axiom or owl:Annotation carries."""
        parts = {predicate: value for _, predicate, value in self._blank[node]}
        source, predicate, target = (parts.get(each, node) for each in _REIFYING)
        if is_iri(source) and is_iri(predicate):
            on = f"<{predicate}> {self._text(target)}"
            self.said[HEADER if source in self._headers else source].update(
                (on, each, self._text(value)) for _, each, value in self._blank[node] if each not in (TYPE, *_REIFYING)
            )

    def _text(self, node: Node, depth: int = 0) -> str:
        if not is_blank(node):
            return written(node)
        about = self._blank.get(node, ())
        if any(predicate in LOCAL_NAMES and predicate != TYPE for _, predicate, _ in about):
            try:
                return Printer(labels=False).part(self._nodes.expression(node))
            except MalformedError:
                pass
        if depth == _DEEPEST or len(about) > _MOST_PARTS:
            return "[ … ]"
        parts = sorted(f"<{predicate}> {self._text(value, depth + 1)}" for _, predicate, value in about)
        return f"[ {' ; '.join(parts)} ]"

    @cached_property
    def _nodes(self) -> NodeReader:
        lines = (f"{s} <{p}> {written(o)} .\n" for about in self._blank.values() for s, p, o in about)
        return NodeReader(Triples("".join(lines).encode()), lambda node: node[2:])

    def has(self, term: str) -> bool:
        return term == HEADER or term in self._ontology.terms or term.encode() in self._typed

    @cached_property
    def _typed(self) -> set[bytes]:
        return set(re.findall(rb"\n<([^ ]+)> <%b> " % TYPE.encode(), b"\n" + self._ontology.document().ntriples))

    def said_of(self, terms: Collection[str]) -> dict[str, set[tuple[str, Node]]]:
        """All that the release says of these terms, changed or not."""
        found: defaultdict[str, set[tuple[str, Node]]] = defaultdict(set)
        for line in (self._ontology.document().about(terms) if terms else b"").decode().split("\n")[:-1]:
            subject, predicate, value = triple_of(line)
            found[subject].add((predicate, value))
        return found


def _states_an_axiom(predicate: str, value: Node) -> bool:
    """A declaration, and a type that is no fact, are reported as annotations are."""
    if predicate == TYPE:
        return is_blank(value) or (value.startswith(RESERVED_NAMESPACES) and value not in DECLARING_TYPES)
    return predicate in LOCAL_NAMES


def _values(said: Collection[tuple[str, Node]], predicates: Collection[str]) -> list[str]:
    return sorted({written(value) for predicate, value in said if predicate in predicates and not is_blank(value)})


def _paired(went: set[_Said], came: set[_Said]) -> list[AnnotationChange]:
    """If one value of a property went and one came in the same language, the two are one change."""
    groups: defaultdict[tuple[str, str, str], tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, said in enumerate((went - came, came - went)):
        # What is noted on an annotation comes and goes with it.
        whole = {f"<{predicate}> {value}" for on, predicate, value in said if not on}
        for on, predicate, value in said:
            if on not in whole:
                suffix = value[value.rfind('"') + 1 :] if value[0] == '"' else ""
                groups[on, predicate, suffix if suffix[:1] == "@" else ""][side].append(value)
    return [change for key in sorted(groups) for change in _changes(*key[:2], *groups[key])]


def _changes(on: str, predicate: str, old: list[str], new: list[str]) -> Iterator[AnnotationChange]:
    if len(old) == 1 == len(new):
        yield AnnotationChange(predicate, old[0], new[0], on)
    else:
        yield from (AnnotationChange(predicate, value, None, on) for value in sorted(old))
        yield from (AnnotationChange(predicate, None, value, on) for value in sorted(new))
