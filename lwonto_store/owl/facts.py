"""Which triples are facts about individuals, and whether those can bear on a question about classes and properties.

A property that is not declared as an object or data property can take part in a clash if it has a datatype, is bounded
in number, or leads to a class that is empty or disjoint with another. What is said of a blank node in the header, such
as a contributor's home page, is an annotation unless its classes clash. So is what is said of an IRI there, if it
cannot clash. `equivalent` and the layers that reason about individuals still take those as facts.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import combinations

from lwonto_store.logic.constraints import AtLeast, Concept, Empty, Role, disjoint
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS, DATA_VALUED, OBJECT_VALUED, PROPERTY
from lwonto_store.ntriples.nodes import Node, Triple, is_blank, is_iri
from lwonto_store.owl.axioms import DifferentIndividuals
from lwonto_store.owl.built_in import (
    BOTTOM_PROPERTIES,
    DIFFERENT_FROM,
    RESERVED_NAMESPACES,
    SAME_AS,
    TOP_PROPERTIES,
    TYPE,
)
from lwonto_store.owl.rest import Outside, Rest
from lwonto_store.owl.triple_mapping.from_triples import AxiomReader

_VALUED = OBJECT_VALUED | DATA_VALUED
_MOST_CLASSES = 20
"""An individual of more classes that have a disjointness above them is taken to risk a clash, without a look."""


def rest_of(reader: AxiomReader, theory: Theory, outside: Sequence[Outside], memberships: Iterable[Triple]) -> Rest:
    """These axioms with the facts among the reader's triples, of which it has already given the `memberships`."""
    facts, metadata = facts_of(reader, theory, memberships, outside)
    return Rest.of(outside, facts, metadata, harmless=are_harmless(outside, facts, theory))


def facts_of(
    reader: AxiomReader, theory: Theory, memberships: Iterable[Triple], outside: Sequence[Outside] = ()
) -> tuple[list[Triple], list[Triple]]:
    """The triples that are facts; and those that look like facts, but only describe what the header mentions."""
    found = list(memberships)
    found += _values(reader, theory, outside, found)
    if not found or not (mentioned := _mentioned_by_the_header(reader, found)):
        return found, []
    about: dict[Node, list[Triple]] = {}
    for fact in found:
        if fact[0] in mentioned:
            about.setdefault(fact[0], []).append(fact)
    # One that has a name may be an individual of the ontology too, so any risk of a clash counts.
    mentioned -= {
        node
        for node, own in about.items()
        if (not are_harmless((), own, theory) if is_iri(node) else _classes_clash(own, theory))
    }
    return [fact for fact in found if fact[0] not in mentioned], [fact for fact in found if fact[0] in mentioned]


def _values(
    reader: AxiomReader, theory: Theory, outside: Sequence[Outside], memberships: Sequence[Triple]
) -> list[Triple]:
    """The triples that are property assertions, and not annotations.

    A triple of an object or data property is one. So is a triple of a property of no known kind, if a type or a clash
    can follow from it, or another axiom uses it. Any other property is inert. Its triple is an assertion only if the
    subject is no class or property, and either it has a super-property or other facts describe both ends.
    """
    # The reader may hold a small excerpt of the theory's ontology, so only its own terms are looked at.
    kinds = {term: theory.vocabulary.get(term, 0) for term in reader.kinds.vocabulary}
    properties = {term for term, kind in kinds.items() if kind & PROPERTY}
    plain = {term for term in properties if not kinds[term] & _VALUED}
    values = reader.triples.others([*properties, *TOP_PROPERTIES, *BOTTOM_PROPERTIES])
    found = [triple for triple in values if triple[0] not in reader.ontologies]
    if not (plain := plain.intersection(predicate for _, predicate, _ in found)):
        return found
    in_axioms = {term for each in outside for term in each.axiom.terms}
    above = {term: _properties_above(term, theory) for term in plain}
    inert = {term for term in plain if in_axioms.isdisjoint(above[term]) and not _gives_a_type_or_clashes(term, theory)}

    certain = [triple for triple in found if triple[1] not in inert]
    individuals = {triple[0] for triple in (*memberships, *certain)} | {triple[2] for triple in certain}

    def is_fact(triple: Triple) -> bool:
        subject, predicate, value = triple
        if predicate not in inert:
            return True
        if subject in theory.vocabulary or subject in reader.kinds.annotation_properties:
            return False
        if len(above[predicate]) > 1:
            return is_iri(subject) or subject in individuals
        return subject in individuals and value in individuals and (is_iri(value) or is_blank(value))

    return list(filter(is_fact, found))


def _properties_above(term: str, theory: Theory) -> set[str]:
    """The property and its super-properties."""
    graph = theory.graph
    return set(map(graph.nodes.property_of, graph.roles.above([graph.nodes.role_index(Role(term))])))


def _gives_a_type_or_clashes(term: str, theory: Theory) -> bool:
    """Whether a triple of the property can give a type or clash. A built-in domain such as rdfs:Class gives none."""
    graph, nodes = theory.graph, theory.graph.nodes
    above = (nodes.concept(node) for node in graph.concepts.above(nodes.of_term(term, PROPERTY)))
    gives_a_type = any(isinstance(each, str) and not each.startswith(RESERVED_NAMESPACES) for each in above)
    return gives_a_type or theory.facts_may_clash(term)


def _mentioned_by_the_header(reader: AxiomReader, facts: Sequence[Triple]) -> set[Node]:
    """The nodes that the header's annotations lead to, by way of blank nodes, and that no other fact points to."""
    values = reader.triples.values_of(reader.ontologies)
    if any(is_blank(value) for own in values.values() for value in own):
        values |= reader.triples.values_of(None)
    pending, mentioned = list(reader.ontologies), set[Node]()
    for node in pending:
        fresh = set(values.get(node, ())) - mentioned
        mentioned |= fresh
        pending += filter(is_blank, fresh)
    if not mentioned:
        return mentioned
    mentioned.difference_update(end for each in facts if each[1] in (SAME_AS, DIFFERENT_FROM) for end in each)
    return mentioned - {value for subject, _, value in facts if value in mentioned and subject not in mentioned}


def _classes_clash(facts: Sequence[Triple], theory: Theory) -> bool:
    """Whether these facts put their one subject in an empty class or in disjoint ones, also by way of a domain."""
    vocabulary = theory.vocabulary
    concepts: set[Concept] = {value for _, name, value in facts if name == TYPE and vocabulary.get(value, 0) & CLASS}
    concepts.update(AtLeast(Role(name)) for _, name, _ in facts if vocabulary.get(name, 0) & PROPERTY)
    return any(theory.entails(Empty(each)) for each in concepts) or not _overlap(concepts, theory)


def are_harmless(outside: Sequence[Outside], facts: Sequence[Triple], theory: Theory) -> bool:
    """Whether all these are facts that surely agree with the theory, so that no constraint turns on them.

    Only a clash could change what follows about classes. That takes a property whose values may clash, classes of
    one individual that are disjoint or empty, or individuals that are said to be the same.
    """
    for each in outside:
        if not isinstance(each.axiom, DifferentIndividuals) or len(set(each.axiom.members)) < len(each.axiom.members):
            return False
    properties = {predicate for _, predicate, _ in facts}
    if not properties.isdisjoint(BOTTOM_PROPERTIES) or any(
        term in theory.vocabulary and theory.facts_may_clash(term) for term in properties
    ):
        return False
    if DIFFERENT_FROM in properties and any(one == other for one, name, other in facts if name == DIFFERENT_FROM):
        return False
    graph, exclusive = theory.graph, set()
    for name in {value for _, predicate, value in facts if predicate == TYPE}:
        node = graph.class_node(name)
        if node is None or not theory.vocabulary[name] & CLASS or graph.is_empty(node):
            return False
        if graph.members_above(node):
            exclusive.add(name)
    if SAME_AS in properties and (exclusive or outside or DIFFERENT_FROM in properties):
        return False
    classes: dict[Node, set[str]] = {}
    for subject, predicate, value in facts if exclusive else ():
        if predicate == TYPE and value in exclusive:
            classes.setdefault(subject, set()).add(value)
    return all(_overlap(own, theory) for own in set(map(frozenset, classes.values())))


def _overlap(classes: Collection[Concept], theory: Theory) -> bool:
    pairs = combinations(classes, 2)
    return len(classes) <= _MOST_CLASSES and not any(theory.entails(*disjoint(pair)) for pair in pairs)
