"""Picks the lines that a result takes from each operand, as the operation's `Carrying` says."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Concept, Constraint, Disjoint
from lwonto_store.logic.editing import is_among
from lwonto_store.logic.vocabulary import PROPERTY, Vocabulary, is_built_in
from lwonto_store.namespaces import OWL, RDF, RDFS, SWRLB
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.lines import triple_of
from lwonto_store.ntriples.nodes import is_blank, is_iri, is_literal
from lwonto_store.operations.results.carrying import Carrying
from lwonto_store.operations.results.parts import AxiomLines, Line, Parts
from lwonto_store.owl.annotations import CARRIED
from lwonto_store.owl.built_in import RESERVED_NAMESPACES, TYPE

_OF_EVERY_ONTOLOGY = (*RESERVED_NAMESPACES, SWRLB)
_DECLARED_ANEW = (
    *(OWL + name for name in ("Class", "ObjectProperty", "DatatypeProperty")),
    *(RDFS + "Class", RDFS + "Datatype", RDF + "Property"),
)
"""A result declares each of its terms itself, with the one kind that it has there."""

_ANNOTATING = OWL + "AnnotationProperty"
_IS_A_THING, _IS_AN_INDIVIDUAL = (f"> <{RDF}type> <{OWL}{name}> ." for name in ("Thing", "NamedIndividual"))


class Taken(NamedTuple):
    """What a result takes from one operand."""

    lines: set[Line]
    axioms: Sequence[AxiomLines]
    facts: int
    unstated: Collection[object]
    """The annotated axioms that the result no longer states."""


class Selection:
    """The choice for a result that has this vocabulary and writes these constraints."""

    def __init__(self, carrying: Carrying, vocabulary: Vocabulary, stated: Collection[Constraint]) -> None:
        self._carrying, self._vocabulary, self._stated = carrying, vocabulary, stated

    def taken(self, operands: Sequence[Parts]) -> list[Taken]:
        """What is taken from each operand."""
        rest, chosen, _, listed = self._carrying
        if rest == "all":
            return list(map(self.everything, operands))
        if rest == "chosen":
            return [
                self._some(
                    parts,
                    lambda stated: _names_only(stated.outside.axiom.terms, chosen),
                    {fact for fact in parts.facts if _names_only(filter(is_iri, triple_of(fact)), chosen)},
                    chosen,
                )
                for parts in operands
            ]
        if rest == "listed":
            return [
                self._some(parts, lambda one: one.is_annotated and one.outside.axiom in listed, set(), chosen)
                for parts in operands
            ]
        if rest == "none":
            return [self._some(parts, lambda _: False, set(), ()) for parts in operands]
        axioms = set.intersection(*({stated.outside.axiom for stated in parts.axioms} for parts in operands))
        facts = set.intersection(*(parts.facts for parts in operands))
        named = {*(term for axiom in axioms for term in axiom.terms), *chain.from_iterable(map(triple_of, facts))}
        return [
            self._some(parts, lambda stated: stated.outside.axiom in axioms, facts, set(filter(is_iri, named)))
            for parts in operands
        ]

    def everything(self, parts: Parts) -> Taken:
        """All but the header, and the axioms that the result's constraints stand for."""
        dropped = self._carrying.dropped
        asked = [each for each in parts.axioms if not any(is_among(each.constraints, one) for one in dropped)]
        axioms, unstated = self._written_as_stated(asked)
        replaced = parts.closure([*self._headers(parts), *_lines_of(parts.axioms), *self._declarations(parts)])
        lines = set(chain.from_iterable(parts.about.values())) - replaced
        # A blank node of something that stays may also belong to something that does not.
        lines |= parts.closure([*nt.may_have_blank_objects(lines), *_lines_of(axioms)])
        return Taken(lines, axioms, len(parts.facts), unstated)

    def _some(self, parts: Parts, keeps: Callable[[AxiomLines], bool], facts: set[Line], named: Iterable[str]) -> Taken:
        """The axioms that it `keeps`, these facts, and the annotations of the result's terms and of those `named`."""
        axioms, unstated = self._written_as_stated(list(filter(keeps, parts.axioms)))
        barred = {fact for fact in parts.facts - facts if not _is_label(fact)}
        barred.update(_lines_of(parts.axioms), self._headers(parts), self._declarations(parts))
        own = (line for iri in {*self._vocabulary, *named} for line in parts.about.get(f"<{iri}>", ()))
        roots = [*(line for line in own if line not in barred), *facts, *_lines_of(axioms)]
        lines = parts.closure(roots, lambda line: line in facts or line not in parts.facts)
        if self._carrying.rest == "listed":
            # To be an owl:Thing is a logical axiom, which no module has. A declaration says as much.
            lines = {line.replace(_IS_A_THING, _IS_AN_INDIVIDUAL) if not is_blank(line) else line for line in lines}
        return Taken(lines, axioms, len(facts), unstated)

    def _written_as_stated(self, axioms: Sequence[AxiomLines]) -> tuple[list[AxiomLines], Collection[object]]:
        """The axioms that keep their own lines, and the annotated ones that the result no longer states."""
        if self._carrying.rest == "listed":
            return list(axioms), ()
        annotated = [each for each in axioms if each.whole and each.is_annotated]
        still = [each for each in annotated if all(map(self._is_stated, each.constraints))]
        gone = {each.outside.axiom for each in annotated} - {each.outside.axiom for each in still}
        return [each for each in axioms if not each.whole] + still, gone

    def _is_stated(self, constraint: Constraint) -> bool:
        if constraint in self._stated or not isinstance(constraint, Disjoint):
            return constraint in self._stated
        return any(group.issuperset(constraint.members) for group in self._groups.get(constraint.members[0], ()))

    @cached_property
    def _groups(self) -> dict[Concept, list[frozenset[Concept]]]:
        found: dict[Concept, list[frozenset[Concept]]] = {}
        for constraint in self._stated:
            if isinstance(constraint, Disjoint) and len(group := frozenset(constraint.members)) > 2:
                for member in group:
                    found.setdefault(member, []).append(group)
        return found

    def _headers(self, parts: Parts) -> list[Line]:
        """Of an ontology that is also a term, only the lines that make it an ontology."""
        return [
            line
            for subject in parts.ontologies
            for line in parts.about[subject]
            if subject[1:-1] not in self._vocabulary or _is_only_of_an_ontology(line)
        ]

    def _declarations(self, parts: Parts) -> list[Line]:
        """The declarations without annotations that the result makes anew, and those that would contradict it."""
        found = []
        for type_ in _DECLARED_ANEW:
            for term in parts.typed(type_):
                kinds, line = self._vocabulary.get(term, 0), f"<{term}> <{TYPE}> <{type_}> ."
                if kinds and line not in parts.notes:
                    found.append(line)
        for term in parts.typed(_ANNOTATING):
            if self._vocabulary.get(term, 0) & PROPERTY:
                found.append(f"<{term}> <{TYPE}> <{_ANNOTATING}> .")
        return found


def _lines_of(axioms: Iterable[AxiomLines]) -> list[Line]:
    return [line for stated in axioms for line in stated.lines]


def _names_only(iris: Iterable[str], chosen: Collection[str]) -> bool:
    return all(iri in chosen or iri.startswith(_OF_EVERY_ONTOLOGY) or is_built_in(iri) for iri in iris)


def _is_label(line: Line) -> bool:
    """A label or a comment is an annotation even where its property is declared as a data property."""
    _, predicate, value = triple_of(line)
    return predicate in CARRIED and is_literal(value)


def _is_only_of_an_ontology(line: Line) -> bool:
    _, predicate, value = triple_of(line)
    return value == OWL + "Ontology" or predicate in (OWL + "imports", OWL + "versionIRI")
