"""The logical axioms that an ontology states, read once for each ontology and indexed once for each stored revision."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial
from typing import TYPE_CHECKING

from lwonto_store.errors import listing
from lwonto_store.owl.axioms import LogicalAxiom, Malformed
from lwonto_store.owl.expressions import is_about_anonymous
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.modules.extraction import Keeper, LogicalAxioms
from lwonto_store.owl.theory_reader import read_axioms

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


def keeper_of(ontology: Ontology) -> Keeper | None:
    """What keeps bytes on disk with the ontology, if it is a stored revision."""
    return getattr(ontology.source, "keep", None)


def logical_axioms(ontology: Ontology) -> LogicalAxioms:
    """Its logical axioms, from which modules are drawn."""
    if "logical_axioms" not in vars(ontology):
        read = partial(_read, ontology)
        vars(ontology)["logical_axioms"] = LogicalAxioms(read, _kinds(ontology), keeper_of(ontology))
    found: LogicalAxioms = vars(ontology)["logical_axioms"]
    return found


def module_of(ontology: Ontology, terms: Collection[str], method: str) -> tuple[list[LogicalAxiom], list[str]]:
    """The axioms of a module, and a warning of each thing that may bear on its terms and is not in it."""
    axioms, keys = logical_axioms(ontology).module(terms, method)
    warnings = []
    if keys:
        texts = listing(sorted(map(ontology.text_of, keys)))
        warnings.append(f"left out, since the module has no two named individuals for a key to act on: {texts}")

    def malformed() -> bytes:
        return b"%d" % sum(isinstance(each.axiom, Malformed) for each in ontology.report.axioms.axioms)

    keep = keeper_of(ontology)
    if count := int(keep("malformed", malformed) if keep else malformed()):
        warnings.append(f"no module can hold the ontology's {count:,} malformed axioms; check --verbose lists them")
    return axioms, warnings


def _kinds(ontology: Ontology) -> Kinds:
    return ontology.reading.kinds if ontology.source is not None else ontology.contents.kinds


def _read(ontology: Ontology) -> Sequence[LogicalAxiom]:
    if ontology.source is not None:
        read = ontology.reading.logical or read_axioms(ontology.document().ntriples).logical
        axioms = read() if read else ()
        # Only the contents give an anonymous individual a label that does not depend on how the file was parsed.
        if not any(map(is_about_anonymous, axioms)):
            return axioms
    return [axiom.bare() for axiom in ontology.contents.axioms if isinstance(axiom, LogicalAxiom)]
