"""`explain`, `equivalent`, `check` and `repair` when a layer is chosen. They speak of whole axioms, as stated."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from lwonto_store.errors import listing
from lwonto_store.operations.diff.anonymous_facts import clusters_beyond, rolled_up
from lwonto_store.operations.questions.check import MAX_EXPLAINED, Check, EmptyTerm, cut_short, numbered, picked
from lwonto_store.operations.questions.entailment import Chain
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.anonymous import is_about_anonymous
from lwonto_store.owl.choosing import lacking
from lwonto_store.owl.goals import Goal, goal_text, goals_of
from lwonto_store.owl.report import combined
from lwonto_store.owl.value import order
from lwonto_store.progress import step
from lwonto_store.reasoning import empty_terms, repair_search
from lwonto_store.reasoning.answers import Reasoned
from lwonto_store.reasoning.deadline import MORE_TIME, Deadline, TimeLimitError
from lwonto_store.reasoning.justification import Justifier
from lwonto_store.reasoning.layer import Layer, LayerFor
from lwonto_store.reasoning.stated_axioms import logical_axioms

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

BY_CONSTRAINTS = ("lightweight", "individuals")
"""The layers that find no term empty but those that the constraints make so."""


class AxiomExplanation(Reasoned):
    """A minimal set of stated axioms that entails a text, in the order of an argument. False if there is none."""

    def __init__(self, ontology: Ontology, text: str, goals: Sequence[Goal], layer: Layer, why: Justifier) -> None:
        unproven, standing = layer.unproven(goals)
        warnings = lacking(goals, ontology.theory, ontology.names)
        self.holds, self._text_asked, self._report = not unproven, text.strip(), ontology.report
        found, self._no_reason = None, "this follows, but from no set of OWL axioms that is stated"
        try:
            with step("Looking for the explanation"):
                found = why.why(goals) if self.holds else None
        except TimeLimitError:
            self._no_reason = f"this follows, but there was no time to find out why; {MORE_TIME}"
        self.axioms = list(found.axioms) if found else []
        self.minimal = bool(found and found.minimal)
        """Whether no axiom can be left out."""
        if self.holds and not self.minimal:
            warnings.append(f"there was no time to drop all needless axioms; {MORE_TIME}" if found else self._no_reason)
        super().__init__(standing._replace(gaps=()) if self.holds else standing, warnings)
        self._chain = Chain(self.axioms, ontology.names, Chain.labels_for([self.axioms], ontology.names))
        self.lines = self._chain.lines

    def __bool__(self) -> bool:
        return self.holds

    def to_text(self) -> str:
        if not self.holds:
            verdict = "not entailed" if self.complete else "cannot tell"
            return self._text([f"# {verdict}: {' '.join(self._text_asked.split())}"])
        without_axioms = "this holds in every ontology" if self.minimal else self._no_reason
        return self._text(self._chain.readable() or [f"# {without_axioms}"])

    def to_json(self) -> dict[str, Any]:
        found = {"constraint": self._text_asked, "explanation": self.lines, "labels": self._chain.labels}
        return self._json(
            **found, minimal=self.minimal, implies=self.holds, answer=self.holds, **self._report.to_json()
        )


class Equivalence(Reasoned):
    """Whether each of two ontologies entails every logical axiom of the other. If not, `reason` names some axioms."""

    def __init__(self, one: Ontology, other: Ontology, layer_for: LayerFor) -> None:
        self._report = combined([one.report, other.report])
        self.reason: list[str] = []
        gaps: list[str] = []
        is_refuted = False
        for ours, theirs, name in ((one, other, "first"), (other, one, "second")):
            clusters = clusters_beyond(theirs.report.axioms, ours.report.axioms)
            rolled = [rolled_up(cluster) for cluster, is_held in clusters if not is_held]
            if None in rolled:
                self.reason.append(f"the {name} may not entail what the other says of anonymous individuals")
                gaps.append("no layer can be asked about blank nodes on a cycle, or tied to no name")
            unproven, standing = layer_for(ours).unproven([*_goals_beyond(theirs, ours), *filter(None, rolled)])
            if unproven:
                texts = listing(sorted(goal_text(goal, theirs.names.short) for goal in unproven), 5)
                self.reason.append(f"the {name} {'does' if standing.complete else 'may'} not entail {texts}")
                is_refuted |= standing.complete
                gaps += standing.gaps
        self.holds = not self.reason
        gaps += _never_compared(one, other)
        super().__init__(standing._replace(gaps=() if is_refuted else tuple(dict.fromkeys(gaps))))

    def __bool__(self) -> bool:
        return self.holds

    @property
    def verdict(self) -> str:
        """One of "yes", "no" and "cannot tell". A yes that is not complete is about the axioms that were read."""
        return "yes" if self.holds else "no" if self.complete else "cannot tell"

    def to_text(self) -> str:
        return self._text([self.verdict, *(f"    {line}" for line in self.reason)])

    def to_json(self) -> dict[str, Any]:
        found = {"equivalent": self.holds, "answer": self.holds, "verdict": self.verdict, "reason": self.reason}
        return self._json(**found, **self._report.to_json())


def _goals_beyond(theirs: Ontology, ours: Ontology) -> list[Goal]:
    """What must follow from our ontology for it to entail theirs."""
    stated = logical_axioms(theirs)
    others = {each for each in set(stated.all).difference(logical_axioms(ours).all) if not is_about_anonymous(each)}
    axioms = sorted(
        (each for each in others if not stated.may_annotate(each) or theirs.report.axioms.states(each)), key=order
    )
    return list(dict.fromkeys(goals_of(axioms, theirs.reading.kinds, is_stated=lambda _: True)))


def _never_compared(one: Ontology, other: Ontology) -> list[str]:
    def malformed(ontology: Ontology) -> set[str]:
        return {each.text for each in ontology.report.axioms.axioms if isinstance(each.axiom, ax.Malformed)}

    gaps = []
    if one.report.lost_in_sources or other.report.lost_in_sources:
        gaps.append("axioms that their sources lost cannot be compared")
    if one.report.unread_imports != other.report.unread_imports:
        gaps.append("they differ in imports that were not read (use --imports)")
    if malformed(one) != malformed(other):
        gaps.append("they differ in malformed axioms; diff lists them")
    return gaps


class Emptiness(Reasoned):
    """The terms that a layer finds empty, root causes first. True if there is none.

    With a `Justifier`, each is explained by stated axioms. Without one, the explanations are those of the constraints.
    """

    def __init__(
        self, ontology: Ontology, verbose: bool, layer: Layer, why: Justifier | None, deadline: Deadline
    ) -> None:
        kinds, standing = layer.empty_terms()
        check = Check(ontology, verbose, deadline, roots_only=why is not None)
        super().__init__(standing, check.warnings)
        found = {term: EmptyTerm(term, None, kind, None, None) for term, kind in sorted(kinds.items())}
        found |= {each.term: each for each in check.empty}
        if why is not None and found:
            check.empty = self._explained(found, ontology, why)
        self._check, self.empty, self.terms = check, check.empty, sorted(found)

    def _explained(self, found: Mapping[str, EmptyTerm], ontology: Ontology, why: Justifier) -> list[EmptyTerm]:
        kinds = {term: each.kind for term, each in found.items()}
        by_constraints = {term: each.is_root for term, each in found.items() if each.is_root is not None}
        with step("Explaining the empty terms"):
            reasons, is_root = empty_terms.reasons(why, kinds, by_constraints, MAX_EXPLAINED)
        labels = Chain.labels_for((each.axioms for each in reasons.values()), ontology.names)
        terms = {term: each._replace(is_root=is_root.get(term)) for term, each in found.items()}
        for term, (axioms, _) in reasons.items():
            terms[term] = terms[term]._replace(explanation=Chain(axioms, ontology.names, labels))
        self.warnings = ()
        if left := len(found) - sum(each.minimal for each in reasons.values()):
            limit = f"only {MAX_EXPLAINED} are explained" if len(reasons) >= MAX_EXPLAINED else MORE_TIME
            self.warnings = (
                f"{left:,} of the empty terms have no minimal explanation by axioms; {limit}, or use explain",
            )

        def place(each: EmptyTerm) -> tuple[bool, bool, int, str]:
            size = len(each.explanation.lines) if each.explanation else 0
            return not each.is_root, each.explanation is None, size, each.term

        return sorted(terms.values(), key=place)

    def __bool__(self) -> bool:
        return not self.terms

    def to_text(self) -> str:
        lines = self._check.to_text(with_gaps=False).split("\n")
        if not self.terms and self.complete:
            lines[0] = "No term is empty."
        elif not self.terms and self.layer not in BY_CONSTRAINTS:
            lines[0] = "No term is empty as far as this layer can tell."
        return self._text(lines)

    def to_json(self) -> dict[str, Any]:
        return self._json(**self._check.to_json())


class AxiomRepairs(Reasoned):
    """Sets of stated axioms, the smallest first. Without any one set, the layer finds no term empty."""

    def __init__(self, ontology: Ontology, pick: int | None, layer: Layer, why: Justifier) -> None:
        kinds, standing = layer.empty_terms()
        nodes = ontology.theory.graph.nodes
        for term, node in ontology.theory.empty_terms.items():
            kinds[term] = "class" if nodes.role_of(node) is None else "property"
        super().__init__(standing, standing.caveat("terms may be empty in full OWL that no repair here mends"))
        found: list[list[ax.LogicalAxiom]] = []
        if kinds:
            with step("Looking for repairs"):
                found, in_time = repair_search.repairs(why, kinds)
            if not in_time:
                self.warnings += (cut_short(why.deadline, found),)
        self.axioms = picked(found, pick)
        self.repairs = [list(map(ontology.text_of, repair)) for repair in self.axioms]
        self._first, self._report, self._is_broken = pick or 1, ontology.report, bool(kinds)
        if kinds and not found:
            terms = listing(map(ontology.names.short, sorted(kinds)))
            self.warnings += (f"empty by no set of OWL axioms that is stated, so no repair here mends them: {terms}",)

    def __bool__(self) -> bool:
        return bool(self.repairs) or not self._is_broken

    def to_text(self) -> str:
        doubt = "" if self.complete else " as far as this layer can tell"
        nothing = (
            "# No repair was found."
            if self._is_broken
            else f"# No term is empty{doubt}, so there is nothing to repair."
        )
        return self._text([numbered(self.repairs, self._first, "axiom") or nothing])

    def to_json(self) -> dict[str, Any]:
        return self._json(repairs=self.repairs, **self._report.to_json())
