"""How the meaning of one theory differs from another's, found without building a closure.

A theory entails all of ours just if it entails each constraint of an equivalent set. So it is enough to test our stated
constraints, and, if one fails, to name the failures in our minimised theory. [Algebra] compares versions by their
difference, which can be quadratic in size.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import NamedTuple

from lwonto_store.lazy import cached_property
from lwonto_store.logic.cliques import places
from lwonto_store.logic.constraints import (
    MAX_SPELLED_OUT,
    Concept,
    Constraint,
    Disjoint,
    Inclusion,
    Role,
    RoleInclusion,
    constraint_order,
    disjoint,
    empty,
    pairwise,
    role_inclusion,
    term_of,
)
from lwonto_store.logic.difference import not_entailed
from lwonto_store.logic.minimization import irredundant
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import PROPERTY, is_built_in


class Change(NamedTuple):
    """One direction of a comparison: what our theory has that theirs does not."""

    meaning: set[Constraint]
    """The constraints of our minimised theory, and our stated disjoint pairs, that theirs does not entail."""
    consequences: set[Constraint]
    """Our other stated constraints that theirs does not entail. They follow from our minimised theory."""
    wording: set[Constraint]
    """Our stated constraints that theirs does not state, but entails all the same."""


def change(ours: Theory, theirs: Theory) -> Change:
    """What is lost in going from our theory to theirs.

    >>> from lwonto_store.logic.constraints import Inclusion
    >>> change(Theory.of([Inclusion("A", "B")]), Theory.of([Inclusion("B", "A")])).meaning
    {Inclusion(lower='A', upper='B')}
    """
    ours_only = set(pairwise(ours.constraints - theirs.constraints, MAX_SPELLED_OUT))
    ours_only.difference_update(pairwise(theirs.constraints - ours.constraints, MAX_SPELLED_OUT))
    parts = {constraint: not_entailed(constraint, theirs) for constraint in ours_only}
    wording = {constraint for constraint, lost in parts.items() if not lost}
    if len(wording) == len(parts):
        return Change(set(), set(), wording)
    unstated = (constraint for constraint in irredundant(ours.graph) if constraint not in theirs.constraints)
    meaning = set(pairwise((part for each in unstated for part in not_entailed(each, theirs)), MAX_SPELLED_OUT))
    stated = set(pairwise((part for lost in parts.values() for part in lost), MAX_SPELLED_OUT))
    # A disjointness decides which data is valid, so each stated one is named even if a higher one implies it.
    meaning.update(constraint for constraint in stated if isinstance(constraint, Disjoint))
    return Change(meaning, stated - meaning, wording)


class Gains:
    """What follows for the terms of an old theory from the constraints that a new version has gained.

    Whatever newly follows for an old term takes a path that leaves the old theory's arcs at an old concept, which has
    gained a parent. Such concepts are called `risen`, and only what lies around them is looked at.

    >>> old = Theory.of([Disjoint(("B", "C"))], {"A": 1})
    >>> gained = [Inclusion("A", "New"), Inclusion("New", "B")]
    >>> list(Gains(gained, old, Theory.of([*old.listed, *gained])).restrictions())
    [Disjoint(members=('A', 'C'))]
    """

    def __init__(self, gained: Collection[Constraint], old: Theory, new: Theory) -> None:
        self._old, self._graph, self._nodes = old, new.graph, new.graph.nodes
        self._groups = [each for each in gained if type(each) is Disjoint]
        lowers = {self._nodes.index(each.lower) for each in gained if type(each) is Inclusion}
        properties = {each.lower.property for each in gained if type(each) is RoleInclusion}
        self._new, self._properties = new, sorted(properties & old.terms)
        lowers.update(node for term in properties for node in self._nodes.of_term(term, PROPERTY))
        self.risen = set(filter(self._is_live_and_old, lowers))
        """The nodes of the old concepts that are the lower side of a gained inclusion."""

    def _is_old(self, concept: Concept) -> bool:
        return term_of(concept) in self._old.vocabulary or is_built_in(term_of(concept))

    def _is_live_and_old(self, node: int) -> bool:
        return self._is_old(self._nodes.concept(node)) and not self._graph.is_empty(node)

    def risen_below(self, concept: Concept) -> list[Concept]:
        """The risen concepts that lie below this one."""
        node = self._nodes.greatest_below(concept)
        if node is None or node not in self._above_the_risen:
            return []
        return [self._nodes.concept(each) for each in self.risen if self._graph.concepts.reaches(each, node)]

    def risen_roles_below(self, upper: Role) -> list[Role]:
        """The old roles that are the lower side of a gained inclusion, and that newly lie below this one."""
        roles = (Role(name, inverted) for name in self._properties for inverted in (False, True))
        inclusions = {role: role_inclusion(role, upper) for role in roles}
        return [role for role, each in inclusions.items() if self._new.entails(each) and not self._old.entails(each)]

    @cached_property
    def _above_the_risen(self) -> set[int]:
        return self._graph.concepts.above(self.risen)

    @cached_property
    def predecessors(self) -> dict[str, str]:
        """For each new class or property that is equivalent to an old one, that old one."""
        graph, nodes = self._graph, self._nodes
        classes = {term: graph.concepts.representative[node] for term, node in nodes.class_index.items()}
        properties = {term: graph.roles.representative[nodes.role_index(Role(term))] for term in nodes.properties}
        found: dict[str, str] = {}
        for representatives in (classes, properties):
            old = {representative: term for term, representative in representatives.items() if self._is_old(term)}
            found |= {
                term: old[each] for term, each in representatives.items() if each in old and not self._is_old(term)
            }
        return found

    def restrictions(self) -> Iterator[Constraint]:
        """The disjointness, upper bounds, domains and ranges that newly follow for old terms, in a fixed order.

        Each other one follows from these with the old theory.
        """
        concepts = map(self._nodes.concept, sorted(self._graph.empty_nodes))
        candidates: list[Constraint] = [empty(concept) for concept in concepts if self._is_old(concept)]
        for group in sorted(self._groups, key=constraint_order):
            candidates += disjoint(filter(self._is_old, group.members))
        for candidate in dict.fromkeys(candidates):
            yield from not_entailed(candidate, self._old)
        yield from self._domains()
        yield from self._disjoint_from_above()

    def _domains(self) -> Iterator[Constraint]:
        """The domains and ranges that old properties have gained.

        A new class does not count if it lies above an old domain, or is equivalent to having the property.
        """
        order, nodes = self._graph.concepts, self._nodes
        below = order.below(self.risen) if nodes.properties else ()
        for node in sorted(each for each in below if nodes.inverse(each) is not None and self._is_live_and_old(each)):
            having, above = nodes.concept(node), order.above([node])
            classes = {each: nodes.classes[each] for each in sorted(above) if nodes.role_of(each) is None}
            known = {each for each, name in classes.items() if self._old.entails(Inclusion(having, name))}
            wider = order.above(known)
            for each, name in classes.items():
                if each not in known and (self._is_old(name) or not (each in wider or order.reaches(each, node))):
                    yield Inclusion(having, name)

    def _disjoint_from_above(self) -> Iterator[Constraint]:
        """A risen concept below one side of a group is disjoint from the other sides, and their risen concepts."""
        graph = self._graph
        reached: dict[int, dict[int, int]] = {}
        for node in sorted(self.risen):
            for group, side in graph.sides(node).items():
                reached.setdefault(group, {})[node] = side
        for group, risen in sorted(reached.items()):
            sides = risen | {
                m: graph.concepts.representative[m] for m in graph.groups[group] if self._is_live_and_old(m)
            }
            concepts = list(map(self._nodes.concept, sides))
            # Sets of concepts are bit masks over that list.
            compatible = self._old.graph.compatible(concepts)
            on_side: dict[int, int] = {}
            for place, side in enumerate(sides.values()):
                on_side[side] = on_side.get(side, 0) | 1 << place
            for place, (side, others) in enumerate(zip(risen.values(), compatible, strict=False)):
                earlier = (1 << place) - 1
                later = others & ~on_side[side] & ~earlier
                for other in sorted(places(later), reverse=True):
                    yield from disjoint([concepts[place], concepts[other]])
