"""The variants `base` and `simple`: which statements of the full release they keep."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.logic.vocabulary import CLASS, DATATYPE, PROPERTY, is_built_in
from lwonto_store.namespaces import OBO_IN_OWL
from lwonto_store.operations.release.own_terms import IsOwn
from lwonto_store.operations.release.stating import Changes, edges_of_definitions, is_definition, needed_values
from lwonto_store.operations.release.subjects import (
    Statement,
    about_imports,
    is_anonymous,
    reached_from,
    statements_of,
    subjects_of,
)
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import EXTREMES
from lwonto_store.owl.modules.extraction import declarations_for
from lwonto_store.owl.value import order
from lwonto_store.reasoning.taxonomy import Taxonomy

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


def base(source: Ontology, changes: Changes, is_own: IsOwn) -> tuple[set[Statement], Changes]:
    """The statements that are about no own term, and the changes that are about one.

    A foreign term keeps its declaration if it is still mentioned, since OWL's RDF cannot be read without that.
    """

    def is_about_own(statement: Statement) -> bool:
        return any(map(is_own, subjects_of(statement)))

    statements, notes = statements_of(source), source.contents.header.annotations
    changes = Changes(*(list(filter(is_about_own, axioms)) for axioms in changes))
    kept = set(filter(is_about_own, statements)).difference(about_imports(source), changes.dropped)
    kept |= reached_from([*kept, *notes], statements, is_anonymous)
    used = {term for each in (*kept, *changes.added, *notes) for term in _used_in(each)}
    kept.update(each for each in statements if isinstance(each, ax.Declaration) and each.term in used)
    return set(statements) - kept, changes


def _used_in(statement: Statement | ax.Annotation) -> Iterator[str]:
    """The IRIs whose kind matters in it. That of an annotation's value does not."""
    match statement:
        case ax.Annotation(name) | ax.AnnotationAssertion(_, name) | ax.OtherTriple(_, name):
            yield name
        case _:
            yield from statement.terms
    for annotation in () if isinstance(statement, ax.OtherTriple) else statement.annotations:
        yield from _used_in(annotation)


class Cut(NamedTuple):
    """An ontology whose full release is the simple release of a source."""

    ontology: Ontology
    taxonomy: Taxonomy
    edges: Sequence[ax.SubClassOf]
    """Those that it states and the source does not."""


def simple(source: Ontology, taxonomy: Taxonomy, is_own: IsOwn) -> Cut:
    """The source on its own terms and their properties, with edges in place of definitions.

    An own class takes over the edges of the foreign classes between it and the next own ones.
    """
    unwanted = about_imports(source)
    statements = [each for each in statements_of(source) if each not in unwanted]
    vocabulary, notes = source.theory.vocabulary, source.contents.header.annotations
    borrowed = _borrowed_properties(source, statements, is_own)

    @cache
    def is_kept(term: ex.Individual) -> bool:
        return is_own(term) or term in borrowed

    @cache
    def may_be_named(term: str) -> bool:
        return is_kept(term) or term in EXTREMES or is_built_in(term) or bool(vocabulary.get(term, 0) & DATATYPE)

    def fits(statement: Statement) -> bool:
        if isinstance(statement, ax.LogicalAxiom):
            terms = statement.terms
            return not is_definition(statement) and all(map(may_be_named, terms)) and any(map(is_kept, terms))
        return any(map(is_kept, subjects_of(statement)))

    def is_described_where_used(subject: ex.Individual) -> bool:
        kind = vocabulary.get(subject, 0) if isinstance(subject, str) else 0
        return is_anonymous(subject) or subject in annotating or bool(kind & DATATYPE)

    annotating = source.reading.kinds.annotation_properties
    kept = set(filter(fits, statements))
    # What is said of an annotation property, a datatype or a blank node must not bring a foreign class back.
    describing = (
        each
        for each in statements
        if not isinstance(each, ax.ClassAxiom | ax.ClassAssertion) or all(map(may_be_named, each.terms))
    )
    kept |= reached_from([*kept, *notes], describing, is_described_where_used)
    edges = list(_edges(source))
    own_taxonomy, inherited = _without_foreign_classes(source, taxonomy, edges, is_own)
    stated = {each.bare() for each in kept if isinstance(each, ax.SubClassOf)}
    added = sorted(filter(fits, {*edges, *inherited} - stated), key=order)
    # An undeclared term would disappear with the last axiom that names it.
    named = {
        term for each in (*kept, *added) if isinstance(each, ax.LogicalAxiom | ax.Declaration) for term in each.terms
    }
    declared = declarations_for(filter(is_own, source.terms - named), source.reading.kinds)
    cut = source.restated("release", remove=unwanted.union(statements) - kept, add=[*declared, *added])
    return Cut(cut, own_taxonomy, added)


def _edges(source: Ontology) -> Iterator[ax.SubClassOf]:
    """Each subclass axiom with an expression above, and the edges within definitions and stated conjunctions."""
    axioms, kinds = source.contents.axioms, source.reading.kinds
    yield from edges_of_definitions(axioms, kinds)
    for axiom in axioms:
        if isinstance(axiom, ax.SubClassOf) and not isinstance(axiom.upper, str):
            yield axiom.bare()
            if isinstance(axiom.lower, str) and isinstance(axiom.upper, ex.IntersectionOf):
                yield from (ax.SubClassOf(axiom.lower, upper) for upper in needed_values(axiom.upper, kinds))


def _borrowed_properties(source: Ontology, statements: Sequence[Statement], is_own: IsOwn) -> set[str]:
    """The foreign properties that the axioms about own terms use, or that an OBO source has a stanza for.

    A source with no foreign class is simple in this respect already, and keeps all its properties.
    """
    vocabulary = source.theory.vocabulary
    properties = {term for term, kind in vocabulary.items() if kind & PROPERTY and not is_own(term)}
    if all(is_own(term) for term, kind in vocabulary.items() if kind & CLASS):
        return properties
    notes = source.contents.header.annotations
    namespaces = {each.value for each in notes if each.property == OBO_IN_OWL + "default-namespace"}
    used: set[ex.Individual] = set()
    for each in statements:
        if isinstance(each, ax.AnnotationAssertion):
            if each.property == OBO_IN_OWL + "hasOBONamespace" and each.value in namespaces:
                used.add(each.subject)
        elif isinstance(each, ax.LogicalAxiom) and any(map(is_own, subjects_of(each))):
            used |= each.terms
    return properties.intersection(used)


def _without_foreign_classes(
    source: Ontology, taxonomy: Taxonomy, edges: Iterable[ax.SubClassOf], is_own: IsOwn
) -> tuple[Taxonomy, list[ax.SubClassOf]]:
    """The hierarchy of the own classes, and the edges that they have by way of foreign ones."""
    edges_of: dict[ex.Expression, list[ex.Expression]] = {}
    for edge in edges:
        edges_of.setdefault(edge.lower, []).append(edge.upper)

    @cache
    def beyond(start: str) -> tuple[set[str], set[ex.Expression]]:
        """The nearest own classes from this one upwards, and the edges of the foreign ones on the way."""
        reached, seen = [start], {start}
        for iri in reached:
            if not is_own(iri):
                reached += (new := {*taxonomy.parents(iri), *taxonomy.equivalents(iri)} - seen)
                seen |= new
        own = set(filter(is_own, seen))
        return own, {upper for iri in seen - own for upper in edges_of.get(iri, ())}

    uppers: dict[str, set[str]] = {}
    inherited = []
    for iri in filter(is_own, taxonomy.classes):
        found = list(map(beyond, [*taxonomy.parents(iri), *taxonomy.equivalents(iri)]))
        uppers[iri] = {upper for own, _ in found for upper in own}
        inherited += [ax.SubClassOf(iri, upper) for _, theirs in found for upper in theirs]
    return Taxonomy(uppers, (), taxonomy.standing, source.names), inherited
