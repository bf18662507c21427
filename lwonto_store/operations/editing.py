"""Adds constraints, drops them and renames terms, by meaning. `as_stated/editing.py` does so on the triples."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lwonto_store.errors import listing
from lwonto_store.logic import editing
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.theory import Theory
from lwonto_store.operations.results.carrying import EVERYTHING
from lwonto_store.operations.results.given_axioms import dropped_with, sorted_out, with_axioms
from lwonto_store.operations.warnings import not_dropped, warn_of_empty
from lwonto_store.owl import choosing
from lwonto_store.owl.axioms import Axiom, Declaration, LogicalAxiom
from lwonto_store.owl.names import Texts
from lwonto_store.owl.renaming import NewNames
from lwonto_store.progress import step

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


def select(ontology: Ontology, texts: Texts) -> Ontology:
    """The ontology with the constraints added, or any other axioms."""
    axioms, kinds = ontology.parse_statements(texts), ontology.reading.kinds
    parsed, others = sorted_out(axioms, kinds)
    with step("Selecting"):
        before = with_axioms(ontology.theory, kinds, others)
        theory = editing.select(before, parsed)
    new = listing(map(ontology.names.short, sorted(theory.terms - ontology.terms)))
    warnings = [f"new terms: {new}"] if new else []
    adding = [axiom for axiom in axioms if axiom.annotations or axiom in others]
    result = ontology.derived("select", theory, (), warnings, carrying=EVERYTHING, adding=adding)
    warn_of_empty(result, [ontology], lambda: Theory.of([*before.listed, *parsed], before.vocabulary))
    return result


def deprecate(ontology: Ontology, texts: Texts) -> Ontology:
    """The ontology without these stated constraints or other axioms."""
    dropped, others = sorted_out(ontology.parse_statements(texts), ontology.reading.kinds)
    logical = [axiom for axiom in others if isinstance(axiom, LogicalAxiom)]
    choosing.require_terms([*dropped, *logical], ontology.theory, ontology.names)
    with step("Deprecating"):
        operand, warnings = _without_axioms(ontology, others)
        rest = editing.without(operand.theory, dropped)
        warnings += not_dropped(dropped, ontology.theory, rest, ontology.names.short)
        warnings += dropped_with(dropped, operand.report.axioms, ontology.names.short)
        return operand.derived("deprecate", minimize(rest), (), warnings, carrying=EVERYTHING._replace(dropped=dropped))


def _without_axioms(ontology: Ontology, axioms: Sequence[Axiom]) -> tuple[Ontology, list[str]]:
    """The ontology without these axioms, whatever their annotations; and a warning of each that is not stated."""
    if not axioms:
        return ontology, []
    unwanted = dict.fromkeys(axiom.bare() for axiom in axioms)
    found = [axiom for axiom in ontology.contents.axioms if axiom.bare() in unwanted]
    fewer = ontology.restated("deprecate", remove=found)
    fewer.operation = ontology.operation
    if not any(isinstance(axiom, Declaration) for axiom in found):
        fewer.theory = Theory(ontology.theory.vocabulary, fewer.theory.listed)
    stated = {axiom.bare() for axiom in found}
    absent = (ontology.text_of(axiom) for axiom in unwanted if axiom not in stated)
    return fewer, [f"{text} is not stated, so there was nothing to drop" for text in absent]


def rename(ontology: Ontology, names: NewNames) -> Ontology:
    """The ontology under the new names."""
    with step("Renaming"):
        theory = editing.rename(ontology.theory, names.iris)
    result = ontology.derived("rename", theory, warnings=names.warnings, renamed=names.iris, carrying=EVERYTHING)
    result = result.with_prefixes(names.prefixes(ontology.prefixes))
    warn_of_empty(result, [ontology], lambda: editing.substituted(ontology.theory, names.iris), names.iris)
    return result
