"""Says what an operand loses if its own result is written over it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lwonto_store.errors import counted
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.bracketed import owl, rdf
from lwonto_store.operations.results import header
from lwonto_store.operations.results.parts import Parts

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


def overwriting(name: str, operand: Ontology, result: Ontology, as_text: bool = False) -> list[str]:
    """One warning if the result leaves out something of the operand of this name; else none."""
    lost = ["everything but the constraints"] if as_text else list(_lost(operand, result))
    return [f"{name} is an operand and is written over, so it loses {'; '.join(lost)}"] if lost else []


def _lost(operand: Ontology, result: Ontology) -> Iterator[str]:
    if result.derivation is None:
        return  # It is the operand's own triples, with only the change that was asked for.
    if result.derivation.carrying.rest != "all":
        if terms := len(operand.theory.terms - result.theory.terms):
            yield f"{counted(terms, 'term')} with all that is said of {'it' if terms == 1 else 'them'}"
        if constraints := sum(not result.theory.entails(each) for each in operand.theory.constraints):
            yield counted(constraints, "constraint")
    yield from result.left_out.phrases()
    if result.form.get("constraints_only"):
        yield "each annotation that is no label, comment or definition"
    own = _header(operand)
    # The subject may have been renamed, so only the predicates and objects are compared.
    if count := len(own - _header(result)) + bool(operand.reading.iris and not result.form.get("keep_header")):
        yield f"{counted(count, 'statement')} of its header (--keep-header keeps the first operand's)"


def _header(ontology: Ontology) -> set[tuple[str, str]]:
    parts = Parts(ontology.header_triples(), ontology.theory, ontology.reading.kinds)
    header_subject, lines = header.own(parts, ontology.reading.report.unread_imports)
    said = {(predicate, value) for subject, predicate, value in map(nt.terms, lines) if subject == header_subject}
    return said - {(rdf.type, owl.Ontology)}
