"""Warns of the flaws of a release, such as a missing licence or a use of an obsolete term."""

from __future__ import annotations

from collections.abc import Iterable

from lwonto_store.errors import listing
from lwonto_store.ontology import Ontology
from lwonto_store.owl.names import local_name
from lwonto_store.publishing.site.entries import Statements
from lwonto_store.publishing.site.release_index import TITLES, index_of


def release_warnings(ontology: Ontology, statements: Statements) -> list[str]:
    """A warning for each kind of flaw that the release has, with the terms that have it."""
    index, short = index_of(ontology), ontology.names.short
    header, obsolete = index.header, index.obsolete
    said = {each.property for each in header.annotations}
    found = []
    if header.iri is None:
        found.append("the ontology has no IRI; declare one as an owl:Ontology")
    if not any(local_name(each).lower() in ("license", "licence") for each in said):
        found.append("the ontology has no licence, so nobody knows how it may be used; state dcterms:license")
    if said.isdisjoint(TITLES):
        found.append("the ontology has no title; state dcterms:title")
    if header.version is None:
        found.append("the ontology has no version IRI, so this release cannot be cited; state owl:versionIRI")
    uses = {
        f"{short(term)} uses {short(used)}"
        for term, axioms in statements.axioms.items()
        if isinstance(term, str) and term in index.slugs and term not in obsolete
        for axiom in axioms
        for used in axiom.terms & obsolete
    }
    uses.update(
        f"{short(term)} uses {short(each.property)}"
        for term, annotations in statements.annotations.items()
        if isinstance(term, str) and term not in obsolete
        for each in annotations
        if each.property in obsolete
    )
    return [
        *found,
        *_counted("terms with no label", (short(term) for term in index.own - obsolete if not index.label(term))),
        *_counted("empty terms, which can have no member", map(short, ontology.theory.empty_terms)),
        *_counted("uses of an obsolete term", uses),
    ]


def _counted(what: str, items: Iterable[str]) -> list[str]:
    listed = sorted(items)
    return [f"{what} ({len(listed):,}): {listing(listed)}"] if listed else []
