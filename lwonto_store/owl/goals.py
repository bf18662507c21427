"""Goals: what a question asks. An axiom becomes constraints if those are equivalent to it, and otherwise stays."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from lwonto_store.errors import InputError
from lwonto_store.logic.constraints import Constraint, concepts_of, term_of
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.constraint_text import line
from lwonto_store.owl.kinds import Inference, Kinds
from lwonto_store.owl.manchester.printer import Namer, Printer, bracketed
from lwonto_store.owl.weakening import Weakening

Goal = Constraint | ax.LogicalAxiom


def goals_of(
    axioms: Iterable[ax.Axiom],
    kinds: Kinds,
    name: Namer = bracketed,
    is_stated: Callable[[ax.Axiom], bool] = lambda _: False,
) -> list[Goal]:
    """The goals that hold exactly if the axioms do. `name` writes the terms in an error.

    A question is read more freely than an ontology is. So an axiom that `is_stated` outside the logic stays as it is.
    """
    asked, read = Weakening(kinds, as_asked=True), Weakening(kinds)
    goals: list[Goal] = []
    for axiom in axioms:
        if not isinstance(axiom, ax.LogicalAxiom):
            raise InputError(f"{Printer(name).axiom(axiom)!r} only declares or annotates, so it has no consequences")
        constraints, whole = asked.meaning(axiom)
        goals += constraints if whole and (read.meaning(axiom).whole or not is_stated(axiom)) else [axiom.bare()]
    return goals


def goal_text(goal: Goal, name: Namer = bracketed) -> str:
    """The goal as one line."""
    return line(goal, name) if isinstance(goal, Constraint) else Printer(name).axiom(goal)


def iris_in(goals: Iterable[Goal]) -> list[str]:
    """Each IRI that the goals name, once: also those of individuals."""
    named = (map(term_of, concepts_of(goal)) if isinstance(goal, Constraint) else sorted(goal.terms) for goal in goals)
    return list(dict.fromkeys(iri for iris in named for iri in iris))


def terms_in(goal: Goal) -> list[str]:
    """The classes, datatypes and properties that the goal names."""
    if isinstance(goal, Constraint):
        return list(map(term_of, concepts_of(goal)))
    inference = Inference({})
    inference.use(goal)
    return list(inference.vocabulary)
