"""Two releases compared term by term, as a curator sees them. `compare_terms` does no reasoning and prints nothing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from lwonto_store.ntriples.literals import literal_parts
from lwonto_store.ntriples.nodes import is_literal, written
from lwonto_store.operations.diff.changed_triples import ChangedTriples, changed_triples
from lwonto_store.operations.diff.own_triples import HEADER, AnnotationValue, OwnTriples
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.owl.built_in import BUILT_IN_ANNOTATIONS, TYPE
from lwonto_store.owl.names import Names
from lwonto_store.owl.successors import successor, successors
from lwonto_store.owl.terms.description import Description, describe
from lwonto_store.owl.terms.properties import SUCCESSORS

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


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
    """These two are given for a term that was removed or made obsolete, as N-Triples writes them."""
    inverse: bool = False
    """Whether subject and object change places under the one term that replaces it."""


def compare_terms(
    old: Ontology, new: Ontology, triples: ChangedTriples | None = None, rule: Successors | None = None
) -> list[TermChange]:
    """Each term that differs, in the order of the IRIs. A caller may pass on the changed `triples` and its `rule`.

    A term is a class, a property, a datatype, or another IRI that has a type and is in a namespace of the ontology.

    >>> from lwonto_store import Ontology
    >>> old, new = (Ontology.from_text(f"<urn:A> SubClassOf <urn:{name}>") for name in "BC")
    >>> [(each.term, each.status) for each in compare_terms(old, new) if each.term]
    [('urn:A', 'changed'), ('urn:B', 'removed'), ('urn:C', 'added')]
    """
    rule = rule or Successors(old, new)
    if triples is None:
        triples = changed_triples(old.document().ntriples, new.document().ntriples)
    before, after = OwnTriples(old, triples.removed), OwnTriples(new, triples.added)
    touched = {*before.annotations, *after.annotations, *before.restated, *after.restated, *(old.terms ^ new.terms)}
    if is_derived := bool(old.operation or new.operation):
        touched.discard(HEADER)  # A result has a header that tells of its derivation, and declares every term.
    were_obsolete = {term for term, each in _described(old, after.marked).items() if each.is_obsolete}
    changes = []
    for term in sorted(touched):
        was_there, is_there = before.has(term), after.has(term)
        is_restated = term in before.restated or term in after.restated
        old_only, new_only = before.annotations_beyond(after, term), after.annotations_beyond(before, term)
        old_only, new_only = _without_respelled(old_only, new_only, new.names)
        change = TermChange(term, "changed", _paired(old_only, new_only), is_restated)
        if is_derived:
            change = change._replace(annotations=[each for each in change.annotations if each.property != TYPE])
        if was_there != is_there:
            side, ontology = (after, new) if is_there else (before, old)
            if term in ontology.terms or not side.is_borrowed(term):
                changes.append(change._replace(status="added" if is_there else "removed"))
            elif term in ontology.reading.annotation_properties or term in BUILT_IN_ANNOTATIONS:
                continue
            elif change.annotations or is_restated:
                changes.append(change)
        elif (term in after.marked and term not in were_obsolete) or rule.is_newly_replaced(term):
            changes.append(change._replace(status="obsoleted"))
        elif change.annotations or is_restated:
            changes.append(change)
    obsoleted = _described(new, [each.term for each in changes if each.status == "obsoleted"])
    return [_with_successors(each, obsoleted.get(each.term, Description(())), rule) for each in changes]


def _described(release: Ontology, terms: Collection[str]) -> dict[str, Description]:
    """The status and the successors of some terms, from all that the release says of them, changed or not."""
    return describe(release.document().about(terms), SUCCESSORS) if terms else {}


def _with_successors(change: TermChange, description: Description, rule: Successors) -> TermChange:
    """With the term's one successor, or else with the replacements that are stated."""
    if change.status not in ("removed", "obsoleted"):
        return change
    names, found = rule.new.names, rule.of(change.term)
    return change._replace(
        replaced_by=sorted(map(written, [found.property] if found else successors(description.replaced_by, names))),
        consider=sorted(map(written, successors(description.consider, names))),
        inverse=bool(found and found.inverted),
    )


def _without_respelled(
    old_only: set[AnnotationValue], new_only: set[AnnotationValue], names: Names
) -> tuple[set[AnnotationValue], set[AnnotationValue]]:
    """Leaves out each successor that one release gives as a literal, and the other as the IRI that this stands for."""

    def meaning(each: AnnotationValue) -> AnnotationValue:
        return each._replace(value=written(successor(each.value, names))) if each.property in SUCCESSORS else each

    both = set(map(meaning, old_only)) & set(map(meaning, new_only))
    return {each for each in old_only if meaning(each) not in both}, {
        each for each in new_only if meaning(each) not in both
    }


def _paired(old_only: set[AnnotationValue], new_only: set[AnnotationValue]) -> list[AnnotationChange]:
    """If one value of a property went and one came in the same language, the two are one change."""
    groups: defaultdict[tuple[str, str, str], tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, values in enumerate((old_only, new_only)):
        for predicate, value, on in values:
            language = literal_parts(value).language if is_literal(value) else ""
            groups[on, predicate, language][side].append(value)
    return [
        change
        for (on, predicate, _), (old, new) in sorted(groups.items())
        for change in _changes(on, predicate, old, new)
    ]


def _changes(on: str, predicate: str, old: list[str], new: list[str]) -> Iterator[AnnotationChange]:
    if len(old) == 1 == len(new):
        yield AnnotationChange(predicate, old[0], new[0], on)
    else:
        yield from (AnnotationChange(predicate, value, None, on) for value in sorted(old))
        yield from (AnnotationChange(predicate, None, value, on) for value in sorted(new))
