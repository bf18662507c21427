"""The question `explain`: the verdict of `implies`, with the stated constraints or axioms behind a yes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from lwonto_store.answer import Answer
from lwonto_store.errors import TimeLimitError
from lwonto_store.logic.constraints import Constraint
from lwonto_store.logic.explanation import explain
from lwonto_store.operations.chain import Chain
from lwonto_store.operations.questions.entailment import entailment, implies
from lwonto_store.owl.goals import Goal, goal_text
from lwonto_store.owl.spelling import Spelling
from lwonto_store.progress import step
from lwonto_store.reasoning.answers import Reasoned
from lwonto_store.reasoning.deadline import MORE_TIME, Deadline
from lwonto_store.reasoning.layer import Layer

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.reasoning.justification import Justifier

_TAUTOLOGY = "this holds in every ontology"


class Explanation(Answer):
    """A minimal chain of stated constraints that entails a text. False, and empty, if it is not entailed."""

    spelling = Spelling()

    def __init__(self, ontology: Ontology, text: str, deadline: Deadline) -> None:
        goals = ontology.goals(text)
        self._asked, self._verdict = text.strip(), implies(ontology, goals)
        self.standing, self.complete = self._verdict.standing, self._verdict.complete
        self.warnings = self._verdict.warnings
        steps: Sequence[Constraint] = []
        self._stated: list[str] = []
        if self._verdict:
            constraints = [goal for goal in goals if isinstance(goal, Constraint)]
            steps = explain(ontology.theory, constraints, deadline.in_time) or []
            # The default layer finds any other axiom only if it is stated, so it is its own explanation.
            self._stated = [goal_text(goal, ontology.names.short) for goal in goals if not isinstance(goal, Constraint)]
        if len(steps) > 1 and not deadline.in_time():
            self.warnings += (f"there was no time to drop all needless constraints; {MORE_TIME}",)
        self._chain = Chain(steps, ontology.names)
        self.lines = self._chain.lines + self._stated

    def __bool__(self) -> bool:
        return bool(self._verdict)

    def to_text(self) -> str:
        if not self:
            return _comment("not entailed", self._asked)
        return "\n".join(self._chain.readable() + self._stated) or f"# {_TAUTOLOGY}"

    def to_json(self) -> dict[str, Any]:
        found = {"constraint": self._asked, "explanation": self.lines, "labels": self._chain.labels}
        return {**found, **self._verdict.to_json(), "warnings": list(self.warnings)}


class AxiomExplanation(Reasoned):
    """A minimal set of stated axioms that entails a text, in the order of an argument. False if there is none."""

    def __init__(
        self, ontology: Ontology, text: str, goals: Sequence[Goal], layer: Layer, justifier: Justifier
    ) -> None:
        verdict = entailment(ontology, goals, layer)
        super().__init__(verdict.standing, verdict.warnings)
        self.holds, self._asked, self._report = verdict.holds, text.strip(), ontology.report
        found, self._why_none = None, "this follows, but from no set of OWL axioms that is stated"
        try:
            with step("Looking for the explanation"):
                found = justifier.why(goals) if self.holds else None
        except TimeLimitError:
            self._why_none = f"this follows, but there was no time to find out why; {MORE_TIME}"
        self.axioms = list(found.axioms) if found else []
        self.minimal = bool(found and found.minimal)
        """Whether no axiom can be left out."""
        if self.holds and not self.minimal:
            self.warnings += (
                f"there was no time to drop all needless axioms; {MORE_TIME}" if found else self._why_none,
            )
        self._chain = Chain(self.axioms, ontology.names)
        self.lines = self._chain.lines

    def __bool__(self) -> bool:
        return self.holds

    def to_text(self) -> str:
        if not self.holds:
            return self._text([_comment("not entailed" if self.complete else "cannot tell", self._asked)])
        return self._text(self.readable())

    def readable(self) -> list[str]:
        """The axioms behind a yes with their labels, or why none are shown."""
        return self._chain.readable() or [f"# {_TAUTOLOGY if self.minimal else self._why_none}"]

    def to_json(self) -> dict[str, Any]:
        found = {"constraint": self._asked, "explanation": self.lines, "labels": self._chain.labels}
        return self._json(
            **found, minimal=self.minimal, implies=self.holds, answer=self.holds, **self._report.to_json()
        )


def _comment(verdict: str, asked: str) -> str:
    return f"# {verdict}: {' '.join(asked.split())}"
