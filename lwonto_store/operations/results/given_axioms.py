"""Sorts the axioms that `select` and `deprecate` are given into constraints and axioms that a result carries."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from lwonto_store.errors import listing
from lwonto_store.logic.constraints import Constraint
from lwonto_store.logic.editing import is_among
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import merged
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.constraint_text import line
from lwonto_store.owl.kinds import Inference, Kinds
from lwonto_store.owl.manchester.printer import Namer, Printer
from lwonto_store.owl.rest import Rest
from lwonto_store.owl.weakening import Weakening


class Sorted(NamedTuple):
    """Some axioms: the constraints of those that the logic holds whole, and the others."""

    constraints: list[Constraint]
    others: list[ax.Axiom]


def sorted_out(axioms: Iterable[ax.Axiom], kinds: Kinds) -> Sorted:
    """A declaration, an annotation and an axiom outside the logic are among the others."""
    found, meaning = Sorted([], []), Weakening(kinds, as_asked=True).meaning
    for axiom in axioms:
        if isinstance(axiom, ax.LogicalAxiom) and (meant := meaning(axiom)).whole:
            found.constraints.extend(meant.constraints)
        else:
            found.others.append(axiom)
    return found


def with_axioms(theory: Theory, kinds: Kinds, axioms: Sequence[ax.Axiom]) -> Theory:
    """The theory with the terms of these axioms and the constraints that are read from them; nothing is minimised."""
    if not axioms:
        return theory
    declared = Inference.declared_by(axioms)
    inference = Inference(
        merged([theory.vocabulary, declared.vocabulary]), kinds.annotation_properties | declared.annotation_properties
    )
    for axiom in axioms:
        inference.use_with_facts(axiom)
    kinds = inference.result()
    meaning = Weakening(kinds).meaning
    read = [each for axiom in axioms for each in meaning(axiom).constraints]
    return Theory.of([*theory.listed, *read], kinds.vocabulary)


def dropped_with(constraints: Collection[Constraint], rest: Rest, name: Namer) -> Iterator[str]:
    """For each constraint, a warning of the weakened axioms that go because it was read from them."""
    weakened = [each for each in rest.axioms if each.constraints] if constraints else []
    for constraint in dict.fromkeys(constraints):
        behind = (each.axiom for each in weakened if is_among(each.constraints, constraint))
        if texts := sorted(set(map(Printer(name, labels=False).axiom, behind))):
            yield f"{line(constraint, name)} was read from what is dropped with it: {listing(texts)}"
