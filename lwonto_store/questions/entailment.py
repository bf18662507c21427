"""Yes or no: implies and equivalent. And why: explain."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..answer import Answer
from ..logic.constraints import Constraint, concepts_of, term_of
from ..owl.choosing import lacking
from ..owl.lines import line
from ..owl.names import Names, local_name
from ..owl.report import Report, combined

if TYPE_CHECKING:
    from ..ontology import Ontology


class YesOrNo(Answer):
    """A yes is always sound. A no is the whole truth only if `complete`."""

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
    """Whether the ontology entails every constraint of the text."""
    return _entails(ontology, ontology.parse(text, may_be_blank=False))


def _entails(ontology: Ontology, goals: Sequence[Constraint]) -> YesOrNo:
    theory, names, report = ontology.theory, ontology.names, ontology.report
    concepts = [concept for goal in goals for concept in concepts_of(goal)]
    warnings = lacking(goals, theory, names)
    holds = all(map(theory.entails, goals))
    complete = holds or (report.complete and not any(map(theory.may_add_up, concepts)))
    if not complete:
        why = "the logic holds only a part of this ontology" if report.losses else "sub-properties may add up"
        warnings.append(f"not entailed by the constraints that were read, but it may follow in full OWL: {why}")
    elif not holds and theory.datatypes_may_decide(concepts):
        complete = False
        warnings.append("not entailed in the logic, but it may follow in full OWL, which knows what datatypes hold")
    return YesOrNo("implies", holds, report, complete, warnings)


def equivalent(one: Ontology, other: Ontology) -> YesOrNo:
    holds = one.theory.equivalent(other.theory)
    report = combined([one.report, other.report])
    same_outside = one.report.axioms == other.report.axioms
    warnings = []
    if holds and not same_outside:
        warnings.append("the constraints are equivalent, but axioms outside the logic differ; diff lists them")
    return YesOrNo("equivalent", holds, report, report.complete or (holds and same_outside), warnings)


class Chain:
    """Stated constraints in the order of an argument, with the labels of their terms."""

    def __init__(self, constraints: Sequence[Constraint], names: Names, labels: dict[str, str]) -> None:
        self.constraints = constraints
        self.lines = [line(constraint, names.short) for constraint in constraints]
        terms = dict.fromkeys(term_of(concept) for constraint in constraints for concept in concepts_of(constraint))
        self.labels = {term: labels[term] for term in terms if term in labels}
        self._names = names

    @staticmethod
    def labels_for(chains: Iterable[Sequence[Constraint]], names: Names) -> dict[str, str]:
        return names.labels({term_of(concept) for chain in chains for step in chain for concept in concepts_of(step)})

    def readable(self) -> list[str]:
        """Each line, and after a `#` the same in labels where those say more than the names."""

        def label(term: str) -> str:
            return f"'{' '.join(self.labels[term].split())}'" if term in self.labels else self._names.short(term)

        found = []
        for constraint, text in zip(self.constraints, self.lines, strict=True):
            terms = [term for term in map(term_of, concepts_of(constraint)) if term in self.labels]
            telling = any(self.labels[term] != local_name(term) for term in terms)
            found.append(f"{text}  # {line(constraint, label)}" if telling else text)
        return found


class Explanation(Answer):
    """A minimal chain of stated constraints that entails a text. False, and empty, if it is not entailed."""

    def __init__(self, ontology: Ontology, text: str) -> None:
        from ..logic.explanation import explain

        goals = ontology.parse(text, may_be_blank=False)
        self._verdict = _entails(ontology, goals)
        steps = explain(ontology.theory, goals) or []
        self._chain = Chain(steps, ontology.names, Chain.labels_for([steps], ontology.names))
        self._text = text.strip()
        self.lines = self._chain.lines
        self.warnings = self._verdict.warnings

    def __bool__(self) -> bool:
        return bool(self._verdict)

    def to_text(self) -> str:
        if not self:
            return f"# not entailed: {' '.join(self._text.split())}"
        return "\n".join(self._chain.readable()) or "# this holds in every ontology"

    def to_json(self) -> dict[str, Any]:
        return {
            "constraint": self._text,
            "explanation": self.lines,
            "labels": self._chain.labels,
        } | self._verdict.to_json()
