"""Picks the gaps of an ontology that can bear on a query, so that an axiom about other terms leaves it complete."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from lwonto_store.integration.answering.blocks import EVERY_TERM
from lwonto_store.integration.answering.rules import Gap, Rules
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.walks import reachable
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import THING


def relevant_gaps(rules: Rules, asked: Collection[str]) -> list[Gap]:
    """The gaps about the asked terms, or about any term from which a chain of rules leads to one of them."""
    if EVERY_TERM in asked or not rules.gaps:
        return rules.gaps
    if not asked:
        return []
    given: dict[str, list[ex.Expression]] = {}
    for concept in rules.given:
        if isinstance(concept, ex.SomeValuesFrom | ex.HasSelf):
            given.setdefault(concept.role.property, []).append(concept)

    def causes(effect: ex.Expression) -> Iterator[ex.Expression]:
        yield from rules.lowers.get(effect, ())
        for body in rules.bodies.get(effect, ()):
            yield from body
        if isinstance(effect, str):
            yield from given.get(effect, ())
            yield from (role.property for role in rules.lower_roles.get(Role(effect), ()))
            yield from (role.property for chain in rules.chains.get(Role(effect), ()) for role in chain)
        elif isinstance(effect, ex.Restriction) and effect in rules.sought:
            yield effect.role.property
            if isinstance(effect, ex.SomeValuesFrom):
                yield effect.filler

    starts: Collection[ex.Expression] = asked
    needed = reachable(causes, starts) - {THING}
    return [gap for gap in rules.gaps if gap.terms is None or not needed.isdisjoint(gap.terms)]
