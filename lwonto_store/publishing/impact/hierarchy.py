"""What a pattern on the hierarchy itself loses, such as `?c rdfs:subClassOf ex:Pet`: pairs of named terms."""

from __future__ import annotations

from collections.abc import Iterator

from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Inclusion, Role, RoleInclusion, role_inclusion
from lwonto_store.logic.vocabulary import CLASS, PROPERTY
from lwonto_store.owl.goals import Goal
from lwonto_store.publishing.impact.asking import Asked
from lwonto_store.publishing.impact.losses import Losses
from lwonto_store.reasoning.answering.open_terms import concepts_above
from lwonto_store.reasoning.answering.program import Program
from lwonto_store.reasoning.answering.rules import Rules

_Pair = Inclusion | RoleInclusion


class LostPairs:
    """Keep it for the next pattern, since it remembers what each class has lost."""

    def __init__(self, losses: Losses) -> None:
        self._losses, self._ours, self._theirs = losses, losses.ours, losses.theirs
        self._kinds = losses.ours.ontology.theory.vocabulary
        self._by_lower: dict[str, list[Inclusion]] = {}

    def of(self, asked: Asked) -> list[Goal]:
        """The lost inclusions that the pattern matched."""

        def is_matched(pair: _Pair) -> bool:
            upper = asked.subject
            is_below = asked.or_below and upper is not None and self._losses.ends_below(pair, upper)
            return (is_below or upper in (None, pair.upper)) and asked.lower in (None, _named_lower(pair))

        pairs = dict.fromkeys(self._candidates(asked))
        if asked.equivalent:
            mutual = (pair for pair in pairs if self._held(_reversed(pair)))
            return [pair for pair in mutual if is_matched(pair) or is_matched(_reversed(pair))]
        return [pair for pair in pairs if is_matched(pair)]

    def _candidates(self, asked: Asked) -> Iterator[_Pair]:
        of_classes = asked.what == "subclasses"
        if self._losses:
            lost = (goal for upper in self._uppers(asked) for goal in self._losses.lost_below(upper))
            yield from (goal for goal in lost if isinstance(goal, _Pair) and _named_lower(goal))
        if of_classes and self._losses and (rules := self._ours.rules) and (rules.bodies or self._losses.axioms):
            lowers = [asked.lower] if asked.lower and not asked.equivalent else sorted(self._kinds)
            yield from (pair for lower in lowers for pair in self._by_definitions(rules, lower))
        if asked.subject is None and asked.lower is None:
            # Each term is below itself, so a pattern between two variables misses even one that stood alone.
            for term in sorted(self._ours.ontology.terms - self._theirs.ontology.terms):
                if self._kinds[term] & (CLASS if of_classes else PROPERTY):
                    yield Inclusion(term, term) if of_classes else RoleInclusion(Role(term), Role(term))

    def _uppers(self, asked: Asked) -> list[str | Role]:
        """The named terms that the pattern can match, and that may have lost something below them."""
        if isinstance(asked.subject, str | Role) and not asked.or_below and not asked.equivalent:
            return [asked.subject]
        nodes = self._ours.inclusions.graph.nodes
        if asked.what == "subproperties":
            return [Role(iri) for iri in sorted(nodes.property_index)]
        losing = map(nodes.concept, self._losses.around_the_arcs[1]) if self._ours.taxonomy is None else self._kinds
        return sorted(each for each in losing if isinstance(each, str) and self._kinds[each] & CLASS)

    def _by_definitions(self, rules: Rules, lower: str) -> list[Inclusion]:
        """The superclasses that it has lost under the rules by which queries are answered."""
        if lower not in self._by_lower and self._kinds.get(lower, 0) & CLASS:
            lost = concepts_above(rules, lower) - concepts_above(self._their_rules, lower)
            pairs = (Inclusion(lower, upper) for upper in sorted(each for each in lost if isinstance(each, str)))
            self._by_lower[lower] = [pair for pair in pairs if self._theirs.unproven([pair], for_answers=True)]
        return self._by_lower.get(lower, [])

    @cached_property
    def _their_rules(self) -> Rules:
        return self._theirs.rules or Program(self._theirs.ontology, (), False, "none").rules

    def _held(self, pair: _Pair) -> bool:
        rules = self._ours.rules
        if rules and isinstance(pair.lower, str) and pair.upper in concepts_above(rules, pair.lower):
            return True
        return not self._ours.unproven([pair])


def _named_lower(pair: _Pair) -> str | None:
    """The IRI on the left of an inclusion that has a plain name on each side."""
    if isinstance(pair, Inclusion):
        return pair.lower if isinstance(pair.lower, str) else None
    return None if pair.lower.inverted or pair.upper.inverted else pair.lower.property


def _reversed(pair: _Pair) -> _Pair:
    return Inclusion(pair.upper, pair.lower) if isinstance(pair, Inclusion) else role_inclusion(pair.upper, pair.lower)
