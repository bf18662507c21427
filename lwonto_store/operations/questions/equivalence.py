"""The question `equivalent`: whether each of two ontologies entails every logical axiom of the other."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.errors import listing
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Constraint
from lwonto_store.owl.axioms import LogicalAxiom, Malformed
from lwonto_store.owl.expressions import is_about_anonymous
from lwonto_store.owl.goals import Goal, goal_text
from lwonto_store.owl.report import combined
from lwonto_store.owl.rest import Outside, fact_of
from lwonto_store.reasoning.answers import Reasoned, Standing, YesOrNo
from lwonto_store.reasoning.completeness import not_compared, not_read
from lwonto_store.reasoning.layer import Layer, LayerFor
from lwonto_store.reasoning.lightweight import default_layer

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_MOST_LISTED = 5


class Equivalence(Reasoned):
    """Whether each of two ontologies entails every logical axiom of the other. If not, `reason` names some axioms.

    With `stop_early`, the second direction is not looked at once the first has given a certain no.
    """

    def __init__(self, one: Ontology, other: Ontology, layer_for: LayerFor, *, stop_early: bool = False) -> None:
        self.report = combined([one.report, other.report])
        self._directions = {"first": _compare(one, other, layer_for(one))}
        if not (stop_early and self._directions["first"].is_refuted):
            self._directions["second"] = _compare(other, one, layer_for(other))
        directions = list(self._directions.values())
        self.holds = not any(each.unproven or each.unaskable for each in directions)
        self.on_constraints = [each.on_constraints for each in directions if each.on_constraints]
        """For each direction in which a constraint was not found to follow, how certain that is."""
        gaps: list[str] = []
        if not any(each.is_refuted for each in directions):
            gaps += (gap for each in directions if each.unproven for gap in each.standing.gaps)
            if any(each.unaskable for each in directions):
                gaps.append("no layer can be asked about blank nodes that form a cycle or are linked to no IRI")
            gaps += not_compared(one.report, other.report)
        super().__init__(directions[-1].standing._replace(gaps=tuple(dict.fromkeys(gaps))))

    def __bool__(self) -> bool:
        return self.holds

    @property
    def verdict(self) -> str:
        """One of "yes", "no" and "cannot tell". A yes that is not complete is about the axioms that were read."""
        return "yes" if self.holds else "no" if self.complete else "cannot tell"

    @cached_property
    def reason(self) -> list[str]:
        """What the first and the second ontology were not found to entail."""
        lines = []
        for name, each in self._directions.items():
            if each.unaskable:
                lines.append(f"the {name} may not entail what the other says of anonymous individuals")
            if each.unproven:
                texts = listing(
                    sorted(goal_text(goal, each.source.names.short) for goal in each.unproven), _MOST_LISTED
                )
                lines.append(f"the {name} {'does' if each.is_refuted else 'may'} not entail {texts}")
        return lines

    def to_text(self) -> str:
        return self._text([self.verdict, *(f"    {line}" for line in self.reason)])

    def to_json(self) -> dict[str, Any]:
        found = {"equivalent": self.holds, "answer": self.holds, "verdict": self.verdict, "reason": self.reason}
        return self._json(**found, **self.report.to_json())


def equivalent(one: Ontology, other: Ontology) -> YesOrNo:
    """The `Equivalence` of the default layer, as it is shown when no reasoner was named.

    This form has no "cannot tell". The constraints then decide between yes and no, and a warning gives the doubt.
    """
    found = Equivalence(one, other, default_layer, stop_early=True)
    holds = found.holds or (not found.complete and one.equivalent(other))
    warnings = []
    if not found.complete and holds:
        unread = next(not_read(one.report, other.report), "axioms outside the logic differ; diff lists them")
        warnings = [f"the constraints are equivalent, but {unread}"]
    elif not found.complete:
        doubt = "the constraints that were read differ, but in full OWL the two may be the same"
        warnings = [text for each in found.on_constraints for text in each.caveat(doubt)]
    return YesOrNo("equivalent", holds, found.report, found.standing, dict.fromkeys(warnings))


class _Direction(NamedTuple):
    """How far one ontology entails the axioms of the other, which is their `source`."""

    source: Ontology
    unproven: Sequence[Goal]
    standing: Standing
    on_constraints: Standing | None
    """The standing for the source's constraints alone, if one of them is unproven."""
    unaskable: bool
    """Whether the source says more of anonymous individuals, in a shape that no axiom can ask about."""

    @property
    def is_refuted(self) -> bool:
        return bool(self.unproven) and self.standing.complete


def _compare(ours: Ontology, theirs: Ontology, layer: Layer) -> _Direction:
    """Asks our layer about what only they state: their constraints, and the axioms that those do not hold whole."""
    axioms, unaskable = _axioms_beyond(theirs, ours)
    constraints = theirs.theory.constraints - ours.theory.constraints
    unproven, standing = layer.unproven([*constraints.difference(*axioms.values()), *axioms])
    on_constraints = standing if unproven else None
    if not standing.complete and not all(isinstance(goal, Constraint) for goal in unproven):
        # A layer that cannot judge an axiom may still refute a constraint that follows from it.
        parts = {part for goal in unproven for part in ([goal] if isinstance(goal, Constraint) else axioms[goal])}
        refuted, on_parts = layer.unproven(list(parts)) if parts else ([], standing)
        on_constraints = on_parts if refuted else None
        if refuted and on_parts.complete:
            unproven, standing = refuted, on_parts
    return _Direction(theirs, unproven, standing, on_constraints, unaskable)


def _axioms_beyond(theirs: Ontology, ours: Ontology) -> tuple[dict[LogicalAxiom, Sequence[Constraint]], bool]:
    """Their axioms outside the logic that we do not state, each with the constraints that it was weakened to.

    Also whether they say something of anonymous individuals that cannot be put as such an axiom.
    """
    their_rest, our_rest = theirs.report.axioms.with_metadata(), ours.report.axioms.with_metadata()
    our_axioms = {each.axiom for each in our_rest.axioms}
    new = [each for each in their_rest.axioms if each.axiom not in our_axioms]
    new += (Outside(fact_of(fact)) for fact in set(their_rest.facts()).difference(our_rest.facts()))
    if not new:
        return {}, False
    named = [each for each in new if not is_about_anonymous(each.axiom)]
    axioms = {each.axiom: each.constraints for each in named if isinstance(each.axiom, LogicalAxiom)}
    if len(named) == len(new) or their_rest.clusters.keys() <= our_rest.clusters.keys():
        return axioms, False
    from lwonto_store.operations.diff.anonymous_facts import clusters_beyond, rolled_up

    lacking = (cluster for cluster, is_held in clusters_beyond(their_rest, our_rest) if not is_held)
    # The blank nodes of a malformed axiom are no individuals. `not_compared` reports such an axiom.
    rolled = [rolled_up(each) for each in lacking if not all(isinstance(axiom, Malformed) for axiom in each.axioms)]
    return axioms | {axiom: () for axiom in rolled if axiom is not None}, None in rolled
