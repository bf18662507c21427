"""Says what an operand loses if its own result is written over it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Protocol

from lwonto_store.errors import counted
from lwonto_store.logic.theory import Theory
from lwonto_store.owl.theory_reader import Reading
from lwonto_store.results import header
from lwonto_store.results.carrying import Form, LeftOut
from lwonto_store.results.derivation import Derivation
from lwonto_store.results.parts import Parts


class Held(Protocol):
    """An operand or a result."""

    theory: Theory
    reading: Reading
    derivation: Derivation | None
    form: Form

    @property
    def left_out(self) -> LeftOut:
        """How much of its operands it leaves out."""

    def header_triples(self) -> bytes:
        """Lines that include its header."""


def overwriting(name: str, operand: Held, result: Held, as_text: bool = False) -> list[str]:
    """One warning if the result leaves out something of the operand of this name; else none."""
    lost = ["everything but the constraints"] if as_text else list(_lost(operand, result))
    return [f"{name} is an operand and is written over, so it loses {'; '.join(lost)}"] if lost else []


def _lost(operand: Held, result: Held) -> Iterator[str]:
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


def _header(ontology: Held) -> set[str]:
    parts = Parts(ontology.header_triples(), ontology.theory, ontology.reading.kinds)
    subject, lines = header.own(parts, ontology.reading.report.unread_imports)
    said = {line.partition(" ")[2] for line in lines if line.startswith(f"{subject} ")}
    return {each for each in said if not each.endswith("#Ontology> .")}
