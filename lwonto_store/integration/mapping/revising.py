"""Changes a mapping so that it fits a target: defines the terms above the defined ones, and narrows definitions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.definitions import DefinedTerm, Definitions, term_in, uses
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.integration.mapping.guarantees import Guarantees, obligations
from lwonto_store.integration.mapping.refutation import Refuter
from lwonto_store.logic.constraints import (
    AtLeast,
    Concept,
    Constraint,
    Disjoint,
    Empty,
    Inclusion,
    Role,
    RoleInclusion,
    concepts_of,
)
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS, DATATYPE

_MAX_ROUNDS = 12
_MAX_SIZE, _MAX_DEPTH = 5_000, 24
"""A condition that has grown this large or deep is taken to be growing without end."""


class Obstacle(NamedTuple):
    """A constraint that no narrowing guarantees."""

    constraint: Constraint
    emptied: DefinedTerm | None
    """The term that would be left with no instance; None if narrowing does not come to an end."""


def extension(target: Theory, definitions: Definitions) -> dict[DefinedTerm, Description]:
    """For each undefined class and property above a defined term, a definition: the union of what is below it."""
    graph, nodes = target.graph, target.graph.nodes
    added: dict[DefinedTerm, Description] = {}
    roles = {
        nodes.role_index(each)
        for term in definitions.descriptions
        if isinstance(term, Role)
        for each in (term, term.inverse())
    }
    for index in sorted(graph.roles.above(roles) - roles):
        if not (role := nodes.role(index)).inverted:
            below = sorted(graph.roles.below([index]) & roles)
            added[role] = ds.any_of(definitions.written_out(nodes.role(each)) for each in below)
    extended = definitions.replacing(added)
    given = {nodes.class_index[term] for term in definitions.descriptions if isinstance(term, str)}
    given.update(node for index in graph.roles.above(roles) for node in nodes.of_role(index))
    for node in sorted(graph.concepts.above(given) - given):
        term = nodes.concept(node)
        if isinstance(term, str) and target.vocabulary[term] & (CLASS | DATATYPE) == CLASS:
            least = nodes.least_of(graph.concepts.below([node]) & given)
            added[term] = ds.any_of(extended.members(nodes.concept(each)) for each in least)
    return added


class Reviser:
    """Finds a revision. `conditions` are what each changed definition is narrowed by, and `added` the new definitions.

    Narrowing a term for one constraint can break another, so the constraints are gone through until a round changes
    nothing. In that round the prover has shown each of them, apart from the `obstacles`.
    """

    def __init__(self, source: Theory, target: Theory, definitions: Definitions) -> None:
        self._refuter, self._target = Refuter(source), target
        self.conditions: dict[DefinedTerm, list[Description]] = {}
        self.obstacles: list[Obstacle] = []
        self._made_for: dict[tuple[DefinedTerm, Description], Constraint] = {}
        self._adopt(definitions)
        self._non_empty = {term for term in definitions.descriptions if not self._guarantees.is_empty(term)}
        fits = all(map(self._guarantees.holds, obligations(target, definitions)))
        added = {} if fits else extension(target, definitions)
        self._adopt(definitions.replacing(added))
        self.added = {term: description for term, description in added.items() if not self._guarantees.is_empty(term)}
        self._adopt(definitions.replacing(self.added))
        self._unnarrowed = self.definitions
        self._has_uses = any(map(uses, definitions.descriptions.values()))
        self._constraints = sorted(obligations(target, self.definitions), key=self._order)
        self._narrow()
        if not self.obstacles:
            self._undo_needless()

    def _adopt(self, definitions: Definitions) -> None:
        self.definitions = definitions
        self._guarantees = Guarantees(self._refuter, definitions, self._target.vocabulary)

    def _set(self, term: DefinedTerm, conditions: list[Description]) -> None:
        self.conditions[term] = conditions
        self._adopt(self.definitions.replacing({term: ds.all_of([self._unnarrowed.descriptions[term], *conditions])}))

    def _order(self, constraint: Constraint) -> tuple[int, int]:
        """Properties first, and a class before those below it, so that few rounds are needed."""
        graph = self._target.graph
        if isinstance(constraint, Inclusion) and isinstance(constraint.upper, str):
            return 2, graph.concepts.depth[graph.nodes.index(constraint.upper)]
        return (0, 0) if isinstance(constraint, RoleInclusion) else (1, 0)

    def _narrow(self) -> None:
        pending = self._constraints
        for round_ in range(_MAX_ROUNDS + 1):
            changed = False
            for constraint in pending:
                if not self._guarantees.holds(constraint):
                    obstacle = Obstacle(constraint, None) if round_ == _MAX_ROUNDS else self._mend(constraint)
                    if obstacle is None:
                        changed = True
                    else:
                        self.obstacles.append(obstacle)
            if not changed:
                return
            blocked = {obstacle.constraint for obstacle in self.obstacles}
            pending = [constraint for constraint in pending if constraint not in blocked]

    def _mend(self, constraint: Constraint) -> Obstacle | None:
        """Narrows a definition so that the constraint holds, unless each way to do so would leave a term empty."""
        emptied: DefinedTerm | None = None
        for term, condition in self._ways(constraint):
            if term not in self._unnarrowed.descriptions or ds.exceeds([condition], _MAX_SIZE, _MAX_DEPTH):
                continue
            before = self.conditions.get(term, [])
            if not (new := [each for each in dict.fromkeys(_conjuncts(condition)) if each not in before]):
                continue
            self._set(term, before + new)
            self._made_for |= {(term, each): constraint for each in new}
            affected = sorted(self._non_empty, key=str) if self._has_uses else self._non_empty & {term}
            if not (lost := [each for each in affected if self._guarantees.is_empty(each)]):
                return None
            emptied = emptied or lost[0]
            self._set(term, before)
        return Obstacle(constraint, emptied)

    def _ways(self, constraint: Constraint) -> Iterator[tuple[DefinedTerm, Description]]:
        """A term and a condition on it that would make the constraint hold; the one that loses least comes first."""
        if isinstance(constraint, RoleInclusion):
            yield constraint.lower, self.definitions.written_out(constraint.upper)
        elif isinstance(constraint, Inclusion):
            yield self._confine(constraint.lower, self._guarantees.members(constraint.upper))
        elif isinstance(constraint, Empty):
            yield self._confine(constraint.concept, ds.NOTHING)
        elif isinstance(constraint, Disjoint):
            one, other = constraint.members
            pairs = [(one, other), (other, one)]
            if isinstance(other, AtLeast) and other.number == 1:
                pairs.reverse()
            # A class as it was first defined makes the plainer condition, and one that does not grow with each round.
            plain = [(narrowed, self._unnarrowed.members(kept)) for narrowed, kept in pairs if isinstance(kept, str)]
            exact = [(narrowed, self._guarantees.members(kept)) for narrowed, kept in pairs]
            ways = plain + exact if isinstance(other, str) else exact
            yield from [self._confine(narrowed, ds.negation(kept)) for narrowed, kept in ways]

    def _confine(self, concept: Concept, allowed: Description) -> tuple[DefinedTerm, Description]:
        """The term to narrow, and its condition, so that all members of the concept are in `allowed`."""
        if isinstance(concept, str):
            return concept, allowed
        if concept.number > 1:
            allowed = ds.any_of([ds.negation(self.definitions.members(concept)), allowed])
        return Role(concept.role.property), ds.end(int(concept.role.inverted), allowed)

    def _undo_needless(self) -> None:
        """Drops each condition without which the constraints still hold, as when a later one has done its work."""
        about: dict[DefinedTerm, list[Constraint]] = {}
        for constraint in self._constraints:
            for concept in concepts_of(constraint):
                about.setdefault(term_in(concept), []).append(constraint)
        changed = True
        while changed:
            changed = False
            for term in list(self.conditions):
                affected = self._constraints if self._has_uses else about.get(term, [])
                for dropped in [self.conditions[term], *([each] for each in self.conditions[term])]:
                    before = self.conditions[term]
                    if len(rest := [each for each in before if each not in dropped]) < len(before):
                        self._set(term, rest)
                        if all(map(self._guarantees.holds, [self._made_for[term, dropped[0]], *affected])):
                            changed = True
                        else:
                            self._set(term, before)
        self.conditions = {term: conditions for term, conditions in self.conditions.items() if conditions}


def _conjuncts(condition: Description) -> Iterator[Description]:
    for part in ds.conjuncts(condition):
        if isinstance(part, ds.End):
            yield from (ds.End(part.at, each) for each in ds.conjuncts(part.members))
        else:
            yield part
