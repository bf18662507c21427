"""The logical axioms that an ontology states, read once for each ontology and indexed once for each stored revision."""

from __future__ import annotations

from collections.abc import Callable

from lwonto_store.base_ontology import BaseOntology
from lwonto_store.owl.axioms import LogicalAxiom
from lwonto_store.owl.modules.extraction import Keeper, LogicalAxioms


def keeper_of(ontology: BaseOntology) -> Keeper | None:
    """What keeps bytes on disk with the ontology, if it is a stored revision."""
    return getattr(ontology.source, "keep", None)


def logical_axioms(ontology: BaseOntology) -> LogicalAxioms:
    """Its logical axioms, from which modules are drawn."""
    if "logical_axioms" not in vars(ontology):
        read: Callable[[], list[LogicalAxiom]] = lambda: [  # noqa: E731
            axiom.bare() for axiom in ontology.contents.axioms if isinstance(axiom, LogicalAxiom)
        ]
        vars(ontology)["logical_axioms"] = LogicalAxioms(read, ontology.reading.kinds, keeper_of(ontology))
    found: LogicalAxioms = vars(ontology)["logical_axioms"]
    return found
