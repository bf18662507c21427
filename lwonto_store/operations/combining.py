"""The union, the intersection and the difference of ontologies, by meaning."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lwonto_store.logic import editing
from lwonto_store.operations.results.carrying import EVERYTHING, Carrying
from lwonto_store.operations.warnings import warn_of_empty
from lwonto_store.progress import step

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


def union(first: Ontology, others: Sequence[Ontology]) -> Ontology:
    """The constraints of all the ontologies."""
    theories = [operand.theory for operand in (first, *others)]
    with step("Uniting"):
        result = first.derived("union", editing.union(theories), others, carrying=EVERYTHING)
        warn_of_empty(result, (first, *others), lambda: editing.combined(theories))
    return result


def intersect(first: Ontology, others: Sequence[Ontology], limit: int) -> Ontology:
    """What every one of the ontologies entails about the terms that they share."""
    from lwonto_store.logic import intersection

    with step("Intersecting"):
        theory = intersection.intersect([operand.theory for operand in (first, *others)], limit)
    warnings = [] if theory.terms else ["the ontologies share no term; align their vocabularies with a map"]
    return first.derived("intersect", theory, others, warnings, carrying=Carrying.common())


def difference(first: Ontology, other: Ontology, strict: bool, limit: int) -> Ontology:
    """What the first entails and the other does not."""
    from lwonto_store.logic.difference import difference as plain_difference
    from lwonto_store.logic.strict_difference import strict_difference

    with step("Taking the difference"):
        theory = (strict_difference if strict else plain_difference)(first.theory, other.theory, limit)
    verb = "strictDifference" if strict else "difference"
    return first.derived(verb, theory, [other], carrying=Carrying.annotations())
