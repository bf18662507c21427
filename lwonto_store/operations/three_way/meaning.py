"""The conflicts that only reasoning shows: what is empty or equivalent in the merge, but on neither side."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.errors import InconsistentError, TimeLimitError
from lwonto_store.lazy import cached_property
from lwonto_store.logic.vocabulary import CLASS
from lwonto_store.operations.three_way.conflict import Conflict
from lwonto_store.operations.three_way.edits import Edits
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import NOTHING
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.deadline import DEFAULT_TIMEOUT, Deadline
from lwonto_store.reasoning.layer import LayerFor
from lwonto_store.reasoning.lightweight import default_layer

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_MOST_EXPLAINED = 100
_SIDE_IS_INCONSISTENT = "one side is inconsistent already"


class Reasoning(NamedTuple):
    """The function that starts a layer on an ontology, and the seconds that all explanations together may take."""

    layer_for: LayerFor = default_layer
    seconds: float = DEFAULT_TIMEOUT


class _Findings:
    """What a layer finds in one version. A side is classified only if the merge gives cause."""

    def __init__(self, ontology: Ontology, reasoning: Reasoning) -> None:
        layer = reasoning.layer_for(ontology)
        self.taxonomy = layer.classify()
        others, standing = layer.empty_terms()
        self.empty = dict.fromkeys([*ontology.theory.empty_terms, *self.taxonomy.empty, *others])
        self.standing = standing._replace(gaps=tuple(dict.fromkeys((*self.taxonomy.standing.gaps, *standing.gaps))))

    def equates(self, one: str, other: str) -> bool:
        return one in self.taxonomy and other in self.taxonomy.equivalents(one)

    def equivalent_groups(self) -> list[Sequence[str]]:
        groups = ((iri, self.taxonomy.equivalents(iri)) for iri in self.taxonomy.classes)
        return [group for iri, group in groups if len(group) > 1 and group[0] == iri]


def _newly_equivalent(groups: Iterable[Sequence[str]], sides: Sequence[_Findings]) -> Iterator[Conflict]:
    """Each class of a group, with the first before it that no side makes it equivalent to."""
    for group in groups:
        if any(group[0] in side.taxonomy and set(side.taxonomy.equivalents(group[0])) >= set(group) for side in sides):
            continue
        for at, term in enumerate(group):
            new = (each for each in group[:at] if not any(side.equates(each, term) for side in sides))
            if first := next(new, None):
                yield Conflict("equivalent", first, other=term)


class MeaningCheck:
    """The merge and its two sides, put to one layer."""

    def __init__(self, merged: Ontology, sides: Sequence[Ontology], edits: Edits, reasoning: Reasoning) -> None:
        self._merged, self._versions, self._reasoning = merged, sides, reasoning
        ours, theirs = ({each.bare() for each in side if isinstance(each, ax.LogicalAxiom)} for side in edits.sides)
        self._only_ours, self._only_theirs = ours - theirs, theirs - ours

    def conflicts(self) -> tuple[list[Conflict], Standing]:
        """The conflicts with their explanations, and how far the layer can be trusted to have found all."""
        try:
            found = _Findings(self._merged, self._reasoning)
        except InconsistentError as error:
            if self._sides is None:
                return [], Standing(error.layer, gaps=(_SIDE_IS_INCONSISTENT,))
            return [Conflict("clash", None, note=error.reason)], Standing(error.layer)
        groups = found.equivalent_groups()
        if not found.empty and not groups:
            return [], found.standing
        if (sides := self._sides) is None:
            return [], found.standing._replace(gaps=(*found.standing.gaps, _SIDE_IS_INCONSISTENT))
        empty = [Conflict("empty", term) for term in found.empty if not any(term in side.empty for side in sides)]
        return list(self._explained([*empty, *_newly_equivalent(groups, sides)])), found.standing

    @cached_property
    def _sides(self) -> list[_Findings] | None:
        """None if a side is inconsistent, so that everything follows there."""
        try:
            return [_Findings(each, self._reasoning) for each in self._versions]
        except InconsistentError:
            return None

    def _explained(self, conflicts: Collection[Conflict]) -> Iterator[Conflict]:
        """The terms that an edit names come first, since the others mostly follow from them."""
        if not conflicts:
            return
        from lwonto_store.reasoning.justification import Justifier

        edited = {term for axiom in self._only_ours | self._only_theirs for term in axiom.terms}
        deadline = Deadline(self._reasoning.seconds)
        justifier = Justifier(self._merged, self._reasoning.layer_for, deadline)
        for at, conflict in enumerate(sorted(conflicts, key=lambda each: each.term not in edited)):
            if at >= _MOST_EXPLAINED:
                yield conflict._replace(note=[f"only the first {_MOST_EXPLAINED} conflicts of meaning are explained"])
                continue
            try:
                deadline.left("the search for an explanation")
                why = justifier.why(self._merged.goals(self._claim(conflict)))
            except TimeLimitError as error:
                yield conflict._replace(note=[str(error)])
                continue
            axioms = why.axioms if why else ()
            yield conflict._replace(
                ours=[axiom for axiom in axioms if axiom.bare() in self._only_ours],
                theirs=[axiom for axiom in axioms if axiom.bare() in self._only_theirs],
                explanation=axioms,
                note=() if why and why.minimal else ["no smallest explanation was found"],
            )

    def _claim(self, conflict: Conflict) -> str:
        term = conflict.term
        if conflict.kind == "equivalent":
            return f"<{term}> EquivalentTo <{conflict.other}>"
        is_class = self._merged.theory.vocabulary.get(term or "", CLASS) & CLASS
        return f"<{term}>{'' if is_class else ' min 1'} SubClassOf <{NOTHING}>"
