"""The question `implies`: whether some goals follow from an ontology."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lwonto_store.owl.choosing import lacking
from lwonto_store.owl.goals import Goal
from lwonto_store.reasoning.answers import Verdict, YesOrNo
from lwonto_store.reasoning.layer import Layer
from lwonto_store.reasoning.lightweight import default_layer

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


def entailment(ontology: Ontology, goals: Sequence[Goal], layer: Layer, question: str = "implies") -> Verdict:
    """Whether the layer finds that all the goals follow. For the question `satisfiable`, whether it does not."""
    unproven, standing = layer.unproven(goals)
    holds = bool(unproven) if question == "satisfiable" else not unproven
    return Verdict(question, holds, standing, warnings=lacking(goals, ontology.theory, ontology.names))


def implies(ontology: Ontology, goals: Sequence[Goal]) -> YesOrNo:
    """The `entailment` of the default layer, as it is shown when no reasoner was named."""
    found = entailment(ontology, goals, default_layer(ontology))
    caveat = found.standing.caveat("not entailed by the constraints that were read, but it may follow in full OWL")
    return YesOrNo("implies", found.holds, ontology.report, found.standing, [*found.warnings, *caveat])
