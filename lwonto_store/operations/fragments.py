"""The part of an ontology that is about chosen terms: a projection, a locality module, or a closed fragment."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lwonto_store.errors import InputError, listing
from lwonto_store.logic import projection
from lwonto_store.logic.constraints import term_of
from lwonto_store.operations.results.carrying import Carrying
from lwonto_store.owl import choosing
from lwonto_store.owl.constraint_text import line
from lwonto_store.owl.names import Texts, as_list
from lwonto_store.progress import step

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


def chosen_terms(
    ontology: Ontology, terms: Texts | None, *other_ways: Texts, ignore_missing: bool
) -> tuple[set[str], list[str]]:
    """The IRIs that a user chose, and warnings. `other_ways` are the further fields of `Choice`, in its order."""
    choice = choosing.Choice(as_list(terms or ()), *map(as_list, other_ways))
    if terms is None and not any(choice):
        raise InputError("no term was given; name at least one")
    return choosing.choose(ontology.reading, ontology.names, choice, ignore_missing, ontology)


def project(ontology: Ontology, chosen: set[str], warnings: list[str], limit: int) -> Ontology:
    """All that the ontology entails about these terms alone."""
    with step("Projecting"):
        theory = projection.project(ontology.theory, chosen & ontology.theory.vocabulary.keys(), limit)
    return ontology.derived("project", theory, warnings=warnings, carrying=Carrying.within(chosen))


def module(ontology: Ontology, chosen: set[str], warnings: list[str], method: str) -> Ontology:
    """The stated axioms that entail all that full OWL does about these terms."""
    from lwonto_store.reasoning.stated_axioms import module_of

    with step("Extracting the module"):
        axioms, cautions = module_of(ontology, chosen, method)
    return ontology.extract("module", axioms, chosen, [*warnings, *cautions])


def closed(ontology: Ontology, chosen: set[str], warnings: list[str], rest_empty: bool) -> Ontology:
    """The projection on these terms and all above them."""
    from lwonto_store.logic.closed import close, with_rest_empty

    closing, short = close(ontology.theory, chosen & ontology.theory.vocabulary.keys()), ontology.names.short
    if closing.needs:
        missing = listing(sorted({short(term_of(need.upper)) for need in closing.needs}), 1000)
        reasons = listing(line(need, short) for need in closing.needs)
        raise InputError(f"there is no closed fragment without {missing}, since {reasons}; add them as terms")
    fragment = projection.project(ontology.theory, closing.terms)
    theory = with_rest_empty(fragment, ontology.theory) if rest_empty else fragment
    return ontology.derived("closed", theory, (), warnings, carrying=Carrying.within(chosen.union(closing.terms)))
