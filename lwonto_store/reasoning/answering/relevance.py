"""Picks the gaps of an ontology that can bear on a query, so that an axiom about other terms leaves it complete."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from lwonto_store.logic.constraints import Role
from lwonto_store.logic.walks import reachable
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import THING
from lwonto_store.reasoning.answering.rules import Gap, Rules

EVERY_TERM = "*"
"""Among the terms that a query asks for, this stands for all."""


def relevant_gaps(rules: Rules, asked: Collection[ex.Expression], more: Iterable[Gap] = ()) -> list[Gap]:
    """The gaps about the asked terms, or about any term from which a chain of rules leads to one of them."""
    gaps = [*rules.gaps, *more]
    if EVERY_TERM in asked or not gaps:
        return gaps
    needed = leading_to(rules, asked)
    return [gap for gap in gaps if (asked if gap.terms is None else not needed.isdisjoint(gap.terms))]


def leading_to(rules: Rules, asked: Collection[ex.Expression]) -> set[ex.Expression]:
    """The asked concepts and properties, and those from which a chain of rules leads to one of them."""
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

    return reachable(causes, asked) - {THING}
