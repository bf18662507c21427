"""The gate of a release: no term is empty, and no two classes are equivalent unless the source says so."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.errors import GateError, InconsistentError
from lwonto_store.operations.inference import equivalences_text, unstated_equivalences
from lwonto_store.reasoning.deadline import Deadline
from lwonto_store.reasoning.layer import Layer
from lwonto_store.reasoning.lightweight import all_empty_terms
from lwonto_store.reasoning.taxonomy import Taxonomy

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.reasoning.justification import Justifier

_MAX_EXPLAINED = 10


class Gate(NamedTuple):
    """The checks, by one layer."""

    layer: Layer
    deadline: Deadline
    justifier: Callable[[], Justifier]
    """It is started only to explain a failure, and has a time limit of its own."""
    allow_equivalence: bool

    def passed_by(self, source: Ontology) -> Taxonomy:
        """The hierarchy of a source that passes. For any other, `GateError` says what is wrong and why."""
        try:
            taxonomy = self.layer.classify()
            empty, _ = all_empty_terms(source, self.layer)
        except InconsistentError as error:
            raise GateError(f"no release: {error}") from None
        # When its time runs out, `auto` gives a weaker layer's answer. A release must not depend on that.
        self.deadline.left("the reasoner")
        if empty:
            raise GateError("\n".join(self._why_empty(source)))
        if not self.allow_equivalence and (pairs := unstated_equivalences(source, taxonomy)):
            raise GateError("\n".join(self._why_equivalent(source, pairs)))
        return taxonomy

    def _why_empty(self, source: Ontology) -> Iterator[str]:
        from lwonto_store.operations.questions.check import Emptiness

        justifier = self.justifier()
        found = Emptiness(source, False, self.layer, justifier, justifier.deadline)
        yield f"no release: {found.headline()}"
        shown = found.empty[:_MAX_EXPLAINED]
        for each in shown:
            yield f"  {source.names.short(each.term)}  ({each.kind}{', root cause' if each.is_root else ''})"
            if each.explanation:
                yield from (f"      {line}" for line in each.explanation.readable())
        if len(shown) < len(found.empty):
            yield f"'lwonto check --imports --reasoner {found.layer}' lists them all"

    def _why_equivalent(self, source: Ontology, pairs: Sequence[tuple[str, str]]) -> Iterator[str]:
        from lwonto_store.operations.questions.explanation import AxiomExplanation

        justifier = self.justifier()
        yield f"no release: {equivalences_text(pairs, source.names.short)}"
        for one, other in pairs[:_MAX_EXPLAINED]:
            text = f"{source.names.short(one)} EquivalentTo {source.names.short(other)}"
            goals = source.goals(f"<{one}> EquivalentTo <{other}>")
            explanation = AxiomExplanation(source, text, goals, self.layer, justifier)
            yield f"  {text}"
            yield from (f"      {line}" for line in explanation.readable())
        yield "mend these axioms, state each equivalence that is meant, or add --allow-equivalence"
