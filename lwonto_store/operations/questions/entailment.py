"""The questions `implies` and `equivalent`, which are answered yes or no, and `explain`, which says why."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from lwonto_store.answer import Answer
from lwonto_store.logic.constraints import Constraint
from lwonto_store.owl.choosing import lacking
from lwonto_store.owl.goals import Goal, goal_text, iris_in
from lwonto_store.owl.names import Names, local_name
from lwonto_store.owl.report import Report, combined
from lwonto_store.owl.spelling import Spelling
from lwonto_store.reasoning.deadline import MORE_TIME, Deadline
from lwonto_store.reasoning.layer import Layer
from lwonto_store.reasoning.lightweight import default_layer

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


class YesOrNo(Answer):
    """Yes or no. A yes is always sound, and a no is certain only if `complete`."""

    def __init__(self, key: str, holds: bool, report: Report, complete: bool, warnings: Iterable[str] = ()) -> None:
        self._key, self.holds, self.report, self.complete = key, holds, report, complete
        self.warnings = tuple(warnings)

    def __bool__(self) -> bool:
        return self.holds

    def to_text(self) -> str:
        return "yes" if self.holds else "no"

    def to_json(self) -> dict[str, Any]:
        return {
            self._key: self.holds,
            "answer": self.holds,
            **self.report.to_json(),
            "complete": self.complete,
            "warnings": list(self.warnings),
        }


def implies(ontology: Ontology, text: str) -> YesOrNo:
    """Whether the ontology entails every axiom of the text."""
    return _entails(ontology, ontology.goals(text), default_layer(ontology))


def _entails(ontology: Ontology, goals: Sequence[Goal], layer: Layer) -> YesOrNo:
    unproven, standing = layer.unproven(goals)
    warnings = lacking(goals, ontology.theory, ontology.names)
    if unproven:
        warnings += standing.caveat("not entailed by the constraints that were read, but it may follow in full OWL")
    return YesOrNo("implies", not unproven, ontology.report, not unproven or standing.complete, warnings)


def equivalent(one: Ontology, other: Ontology) -> YesOrNo:
    """Whether each of the two entails the constraints of the other."""
    report = combined([one.report, other.report])
    doubts: list[str] = []
    for ours, theirs in ((one, other), (other, one)):
        unproven, standing = default_layer(ours).unproven(list(theirs.theory.constraints - ours.theory.constraints))
        if unproven and standing.complete:
            return YesOrNo("equivalent", False, report, True)
        if unproven:
            doubts += standing.caveat("the constraints that were read differ, but in full OWL the two may be the same")
    if doubts:
        return YesOrNo("equivalent", False, report, False, dict.fromkeys(doubts))
    if report.lost_in_sources:
        doubts.append("the constraints are equivalent, but axioms that their sources lost cannot be compared")
    elif (one.report.axioms, one.report.unread_imports) != (other.report.axioms, other.report.unread_imports):
        doubts.append("the constraints are equivalent, but axioms outside the logic differ; diff lists them")
    return YesOrNo("equivalent", True, report, not doubts, doubts)


class Chain:
    """Stated constraints or axioms in the order of an argument, with the labels of their terms."""

    def __init__(self, constraints: Sequence[Goal], names: Names, labels: dict[str, str]) -> None:
        self.constraints = constraints
        self.lines = [goal_text(step, names.short) for step in constraints]
        self.labels = {term: labels[term] for term in iris_in(constraints) if term in labels}
        self._names = names

    @staticmethod
    def labels_for(chains: Iterable[Sequence[Goal]], names: Names) -> dict[str, str]:
        """The labels of all the terms in these chains, looked up at once."""
        return names.labels(set(iris_in(step for chain in chains for step in chain)))

    def readable(self) -> list[str]:
        """Each line, and after a `#` the same in labels where those say more than the names."""

        def label(term: str) -> str:
            return f"'{' '.join(self.labels[term].split())}'" if term in self.labels else self._names.short(term)

        found = []
        for step, text in zip(self.constraints, self.lines, strict=True):
            telling = any(self.labels[term] != local_name(term) for term in iris_in([step]) if term in self.labels)
            found.append(f"{text}  # {goal_text(step, label)}" if telling else text)
        return found


class Explanation(Answer):
    """A minimal chain of stated constraints that entails a text. False, and empty, if it is not entailed."""

    spelling = Spelling()

    def __init__(self, ontology: Ontology, text: str, deadline: Deadline) -> None:
        from lwonto_store.logic.explanation import explain

        goals = ontology.goals(text)
        self._verdict = _entails(ontology, goals, default_layer(ontology))
        constraints = [goal for goal in goals if isinstance(goal, Constraint)]
        others = [goal for goal in goals if not isinstance(goal, Constraint)] if self._verdict else []
        steps = (explain(ontology.theory, constraints, deadline.in_time) or []) if self._verdict else []
        self._stated = [goal_text(axiom, ontology.names.short) for axiom in others]
        self._chain = Chain(steps, ontology.names, Chain.labels_for([steps], ontology.names))
        self._text = text.strip()
        self.lines = self._chain.lines + self._stated
        self.complete, self.warnings = self._verdict.complete, self._verdict.warnings
        if len(steps) > 1 and not deadline.in_time():
            self.warnings += (f"there was no time to drop all needless constraints; {MORE_TIME}",)

    def __bool__(self) -> bool:
        return bool(self._verdict)

    def to_text(self) -> str:
        if not self:
            return f"# not entailed: {' '.join(self._text.split())}"
        return "\n".join(self._chain.readable() + self._stated) or "# this holds in every ontology"

    def to_json(self) -> dict[str, Any]:
        return {
            "constraint": self._text,
            "explanation": self.lines,
            "labels": self._chain.labels,
            **self._verdict.to_json(),
            "warnings": list(self.warnings),
        }
