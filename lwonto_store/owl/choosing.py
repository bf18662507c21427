"""Resolves the options that choose terms, such as names, namespaces and subsets, to the terms and individuals meant."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol

from lwonto_store.errors import UnknownTermError, listing
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.nodes import is_inverted
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import is_built_in
from lwonto_store.namespaces import XSD
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.nodes import is_iri
from lwonto_store.owl.annotated_terms import annotated_with, in_subset
from lwonto_store.owl.axioms import Malformed
from lwonto_store.owl.built_in import BUILT_IN_ANNOTATIONS, NOTHING, RESERVED_NAMESPACES, TOP, TYPE
from lwonto_store.owl.goals import Goal, terms_in
from lwonto_store.owl.names import Names
from lwonto_store.owl.successors import obsolete_warnings
from lwonto_store.owl.theory_reader import Reading


class Choice(NamedTuple):
    """Ways to name many terms. All but `dropped` add up, and if all of those are empty they stand for every term."""

    terms: Sequence[str] = ()
    namespaces: Sequence[str] = ()
    descendants_of: Sequence[str] = ()
    ancestors_of: Sequence[str] = ()
    dropped: Sequence[str] = ()
    subsets: Sequence[str] = ()
    annotated_with: Sequence[str] = ()


class Stated(Protocol):
    """The triples of an ontology."""

    def document(self) -> Document:
        """All of them."""

    def about(self, subjects: Collection[str]) -> bytes:
        """Those about these IRIs, and perhaps more."""


class Individuals:
    """The named individuals of an ontology. One that has a type is found without a look at the others."""

    def __init__(self, reading: Reading, names: Names, stated: Stated | None) -> None:
        self._reading, self._names, self._stated = reading, names, stated

    @cached_property
    def all(self) -> set[str]:
        """Those that have a type, or that a fact or another axiom names."""
        if self._stated is None:
            return set()
        rest = self._reading.report.axioms
        named = self._typed(self._stated.document().ntriples)
        named.update(end for subject, _, value in rest.facts() for end in (subject, value) if is_iri(end))
        named.update(*(each.axiom.terms for each in rest.axioms if not isinstance(each.axiom, Malformed)))
        return set(filter(self._is_nothing_else, named))

    @cached_property
    def _own_names(self) -> Names:
        return self._names.among(self.all)

    def find(self, name: str, iri: str | None) -> str | None:
        """The individual of this name, whose IRI may be known already."""
        if self._stated is None:
            return None
        if iri is not None and self._is_nothing_else(iri) and iri in self._typed(self._stated.about([iri])):
            return iri
        return found if (found := self._own_names.find_present(name)) in self.all else None

    def _is_nothing_else(self, iri: str) -> bool:
        reading = self._reading
        is_term = iri in reading.theory.vocabulary or iri in reading.annotation_properties or iri in reading.iris
        return not is_term and not iri.startswith((*RESERVED_NAMESPACES, XSD))

    @staticmethod
    def _typed(ntriples: bytes) -> set[str]:
        return {subject for subject, _, _ in nt.find_triples(ntriples, [TYPE])}


def choose(
    reading: Reading, names: Names, choice: Choice, ignore_missing: bool, stated: Stated | None = None
) -> tuple[set[str], list[str]]:
    """The chosen terms, and warnings. One error lists every name that the ontology lacks.

    Given the ontology's triples, individuals and annotations can choose too, and obsolete terms are warned of.
    """
    if not any(choice):
        return set(), ["no term was given, so the fragment is empty"]
    theory, individuals = reading.theory, Individuals(reading, names, stated)
    given = (*choice.terms, *choice.descendants_of, *choice.ancestors_of, *choice.dropped)
    found, warnings = _found(reading, names, individuals, given, ignore_missing)

    def iris(given: Sequence[str]) -> list[str]:
        return [found[name] for name in given if name in found and found[name] not in TOP]

    if not any(choice._replace(dropped=())):
        return individuals.all.union(theory.terms).difference(iris(choice.dropped)), warnings
    chosen = set(iris(choice.terms))
    for namespace in choice.namespaces:
        start = names.namespace(namespace)
        inside = [term for term in (*theory.terms, *individuals.all) if term.startswith(start)]
        if not inside and not ignore_missing:
            raise UnknownTermError(f"no term of the ontology is in the namespace {namespace}")
        chosen.update(inside)
    if any(found.get(name) in TOP for name in choice.descendants_of):
        chosen.update(theory.graph.nodes.classes)
    for relatives, downwards in ((iris(choice.descendants_of), True), (iris(choice.ancestors_of), False)):
        chosen.update(relatives, relatives_of(theory, relatives, downwards))
    if stated is not None:
        for find, selectors in ((in_subset, choice.subsets), (annotated_with, choice.annotated_with)):
            for selector in selectors:
                try:
                    subjects = find(stated.document().ntriples, selector, names)
                    chosen.update(each for each in subjects if each in theory.vocabulary or each in individuals.all)
                except UnknownTermError as fault:
                    if not ignore_missing:
                        raise
                    warnings.append(str(fault))
    chosen.difference_update(iris(choice.dropped))
    return chosen, warnings + (obsolete_warnings(chosen, stated.about(chosen), names) if stated and chosen else [])


def _found(
    reading: Reading, names: Names, individuals: Individuals, given: Iterable[str], ignore_missing: bool
) -> tuple[dict[str, str], list[str]]:
    """The IRI of each name that is a term, an individual or a top class; and warnings of the others."""
    found: dict[str, str] = {}
    missing, annotations, warnings = [], [], []
    for name in dict.fromkeys(given):
        iri = names.find_present(name)
        if iri is not None and (iri in reading.theory.vocabulary or iri in TOP):
            found[name] = iri
        elif iri in BUILT_IN_ANNOTATIONS or iri in reading.annotation_properties:
            annotations.append(name)
        elif iri is not None and (iri == NOTHING or is_built_in(iri)):
            continue
        elif individual := individuals.find(name, iri):
            found[name] = individual
        else:
            missing.append(name)
    if missing and not ignore_missing:
        known = names.among(individuals.all.union(reading.theory.vocabulary))
        raise UnknownTermError(f"{known.lacks(list(map(names.shortened, missing)))}; --ignore-missing skips them")
    if missing:
        warnings.append(f"left out, since the ontology lacks them: {listing(missing)}")
    if annotations:
        warnings.append(f"left out, since annotation properties have no constraints: {listing(annotations)}")
    return found, warnings


def relatives_of(theory: Theory, terms: Collection[str], downwards: bool) -> set[str]:
    """The terms, with the classes below or above each class and the properties below or above each property."""
    if not terms:
        return set()
    graph, nodes = theory.graph, theory.graph.nodes
    walk_concepts, walk_roles = (each.below if downwards else each.above for each in (graph.concepts, graph.roles))
    classes = walk_concepts(nodes.class_index[term] for term in terms if term in nodes.class_index)
    roles = walk_roles(nodes.role_index(Role(term)) for term in terms if term in nodes.property_index)
    return {nodes.classes[node] for node in classes if node < len(nodes.classes)}.union(
        nodes.property_of(role) for role in roles if not is_inverted(role)
    )


def lacking(goals: Iterable[Goal], theory: Theory, names: Names) -> list[str]:
    """One message if the goals name terms that the theory lacks; else none."""
    terms = dict.fromkeys(term for goal in goals for term in terms_in(goal))
    unknown = [names.short(term) for term in terms if term not in theory.vocabulary and not is_built_in(term)]
    return [names.lacks(unknown)] if unknown else []


def require_terms(goals: Iterable[Goal], theory: Theory, names: Names) -> None:
    """Raises an error if the goals name terms that the theory lacks."""
    if messages := lacking(goals, theory, names):
        raise UnknownTermError(messages[0])


def merged_prefixes(declarations: Iterable[Mapping[str, str]]) -> dict[str, str]:
    """All the prefixes. Where one has two namespaces, the first keeps it."""
    merged: dict[str, str] = {}
    for prefixes in declarations:
        merged = {**prefixes, **merged}
    return merged
