"""An operand's triples, divided into the parts that a result keeps or leaves out.

Only axioms about terms become values of the model. Annotations and facts, which are most of a large file, stay lines.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from lwonto_store.logic.constraints import Constraint, Inclusion
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS
from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.around import owners
from lwonto_store.ntriples.components import Component
from lwonto_store.ntriples.iris import iris_in
from lwonto_store.ntriples.lines import bare_line_of, blank_objects, triple_of
from lwonto_store.ntriples.nodes import Triple, is_blank, is_iri, written
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.facts import facts_of
from lwonto_store.owl.kinds import Inference, Kinds
from lwonto_store.owl.rest import Outside
from lwonto_store.owl.triple_mapping.from_triples import NODE_TYPES, AxiomReader
from lwonto_store.owl.triples import LOCAL_NAMES, PARTS, Triples, without_annotations
from lwonto_store.owl.weakening import Weakening

Line = str
"""A line of N-Triples, without its line break."""

_SUBCLASS_OF = RDFS + "subClassOf"
_OF_AN_EXPRESSION = frozenset(PARTS.values())
_OF_A_PART = frozenset(f"<{iri}>".encode() for iri in (*_OF_AN_EXPRESSION, TYPE, OWL + "inverseOf"))
_OF_A_CLASS = frozenset(f"<{iri}>".encode() for iri in (_SUBCLASS_OF, OWL + "equivalentClass", OWL + "disjointWith"))
_ENDS_OF_A_NOTE = (f"<{OWL}annotatedSource>".encode(), f"<{OWL}annotatedTarget>".encode())
_TYPES_OF_A_PART = (OWL + "Restriction", RDF + "List", SWRL)


class AxiomLines(NamedTuple):
    """An axiom, and the lines from which `Lines.closure` finds all that state and annotate it."""

    outside: Outside
    """The axiom with the constraints that were read from it."""
    whole: bool
    lines: Sequence[Line]
    is_annotated: bool

    @property
    def constraints(self) -> Sequence[Constraint]:
        """The constraints that were read from it."""
        return self.outside.constraints


def without_plain_axioms(components: Collection[Component]) -> list[Component]:
    """Leaves out the components that only give a class a superclass, an equivalent or a disjoint class.

    An annotation may point to a copy of its axiom's expression, so the class of such an axiom keeps all its own.
    """
    kept, plain = [], []
    named: set[bytes] = set()
    for component in components:
        triples = list(nt.terms_of_each(component.lines()))
        classes = owners(triples)
        if classes and all(
            predicate in (_OF_A_PART if is_blank(node) else _OF_A_CLASS) for node, predicate, _ in triples
        ):
            plain.append((component, classes))
        else:
            kept.append(component)
            named.update(value for _, predicate, value in triples if predicate in _ENDS_OF_A_NOTE)
    return kept + [component for component, classes in plain if not named.isdisjoint(classes)]


class Lines:
    """Lines by their subject, and the nodes that annotate each."""

    def __init__(self, ntriples: bytes) -> None:
        self.about = nt.by_subject(nt.decoded(ntriples))
        """By the subject as N-Triples writes it."""
        self.main: set[Line] = set()
        """The lines that each state an axiom. Two axioms may share a blank node, and one does not bring the other."""
        self.notes = nt.reified(ntriples.decode())
        """The nodes that carry the annotations of a line."""

    def closure(self, lines: Iterable[Line], allows: Callable[[Line], bool] | None = None) -> set[Line]:
        """These lines, their annotations, and the lines of the blank nodes that they lead to, as far as is allowed.

        This is less than their components where two axioms share a blank node, since a result may keep only one.
        """
        about, notes, main = self.about, self.notes, self.main
        pending, seen = list(lines), set()
        for line in pending:
            for node in (*notes.get(line, ()), *blank_objects(line)):
                if node not in seen:
                    seen.add(node)
                    pending += [each for each in filter(allows, about.get(node, ())) if each not in main]
        return set(pending)


class Parts(Lines):
    """The axioms, the facts and the headers among some lines. The theory and the kinds are those of their ontology."""

    def __init__(self, ntriples: bytes, theory: Theory, kinds: Kinds) -> None:
        super().__init__(ntriples)
        logical = without_annotations(ntriples)
        self._reader = reader = AxiomReader(Triples(logical))
        # The lines may be a small excerpt, so only the kinds of their own terms are copied.
        vocabulary = {term: kinds.vocabulary[term] for term in iris_in(logical) if term in kinds.vocabulary}
        reader.kinds = Inference(vocabulary, kinds.annotation_properties)
        self.ontologies = sorted(map(written, reader.ontologies))
        self.axioms = self._axioms(Weakening(kinds))
        facts, _ = facts_of(reader, theory, reader.memberships())
        annotating = {node for nodes in self.notes.values() for node in nodes}
        self.facts = {bare_line_of(fact) for fact in facts if written(fact[0]) not in annotating}

    def typed(self, type_: str) -> Sequence[str]:
        """The subjects that have this rdf:type."""
        return self._reader.triples.typed.get(type_, ())

    def _axioms(self, weakening: Weakening) -> list[AxiomLines]:
        annotating: dict[ax.Axiom | ax.Malformed | None, list[Line]] = {}
        for line, nodes in self.notes.items():
            # The node may point to a copy of the axiom's expression, so the two are matched by their meaning.
            if (triple := triple_of(line))[1] in LOCAL_NAMES:
                lines = annotating.setdefault(self._reader.read(triple), [])
                lines += (each for node in nodes for each in self.about[node])
        found, main = [], list(self._reader.of_terms())
        self.main = {bare_line_of(each) for each in main if is_iri(each[0]) or each[1] != OWL + "inverseOf"}
        kind_of = self._reader.kinds.vocabulary.get
        for triple in main:
            lower, predicate, upper = triple
            if predicate == _SUBCLASS_OF and kind_of(lower) == CLASS == kind_of(upper) and lower != upper:
                # Most axioms give a named class a named parent, and need none of the general rules.
                outside = Outside(ax.SubClassOf(lower, upper), [Inclusion(lower, upper)])
                notes = annotating.get(outside.axiom, [])
                found.append(AxiomLines(outside, True, [bare_line_of(triple), *notes], bool(notes)))
                continue
            axiom = self._reader.read(triple)
            if isinstance(axiom, ax.Malformed):
                found.append(AxiomLines(Outside(axiom), False, self._lines(triple), is_annotated=False))
            elif isinstance(axiom, ax.LogicalAxiom):
                constraints, whole = weakening.meaning(axiom)
                lines, notes = self._lines(triple), annotating.get(axiom, [])
                is_annotated = bool(notes) or (triple[2] in NODE_TYPES and self._has_own_annotations(triple[0]))
                found.append(AxiomLines(Outside(axiom, constraints), whole, [*lines, *notes], is_annotated))
        return found

    def _lines(self, triple: Triple) -> list[Line]:
        """The main line of the axiom that was just read, and those of its parts that no blank object leads to."""
        lines = [bare_line_of(triple)]
        if not is_iri(triple[0]):
            lines += (line for line in self.about[triple[0]] if line not in self.main)
        for node in filter(is_iri, self._reader.nodes.visited):
            for line in self.about.get(f"<{node}>", ()):
                _, predicate, value = triple_of(line)
                if predicate in _OF_AN_EXPRESSION or (predicate == TYPE and value.startswith(_TYPES_OF_A_PART)):
                    lines.append(line)
        return lines

    def _has_own_annotations(self, node: str) -> bool:
        return any(triple_of(line)[1] not in LOCAL_NAMES for line in self.about[written(node)])
