"""Why an ontology has no model: a minimal set of its axioms in which the EL layer finds a clash."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from lwonto_store.errors import TimeLimitError
from lwonto_store.logic.constraints import Constraint, constraint_order
from lwonto_store.owl.axioms import LogicalAxiom
from lwonto_store.owl.goals import Goal, goal_text
from lwonto_store.owl.manchester.printer import Namer
from lwonto_store.owl.value import order
from lwonto_store.reasoning.deadline import Deadline, reason_deadline, reason_lines
from lwonto_store.reasoning.el.prover import Prover


def why_inconsistent(prover: Prover, deadline: Deadline, name: Namer) -> list[str]:
    """The axioms as lines. They are narrowed down by halving, for as long as there is time."""
    weakened = {constraint for outside in prover.rest for constraint in outside.constraints}
    constraints: list[Constraint] = sorted(prover.theory.constraints - weakened, key=constraint_order)
    axioms = sorted((each.axiom for each in prover.rest if isinstance(each.axiom, LogicalAxiom)), key=order)
    needed: list[Goal] = []
    rest: list[Goal] = [*constraints, *axioms]
    with suppress(TimeLimitError):
        check_time = partial(reason_deadline(deadline.left("")).left, "")

        def clash(some: list[Goal]) -> bool:
            return Prover.of(some, prover.rules.kinds, check_time).clash is not None

        # Each round drops every block of this size that the clash can do without.
        size = len(rest)
        while size > 1:
            size = (size + 1) // 2
            rest, needed = needed + rest, []
            while rest:
                block, others = rest[:size], rest[size:]
                if not clash(needed + others):
                    needed += block
                rest = others
    return reason_lines(needed, rest, lambda each: goal_text(each, name))
