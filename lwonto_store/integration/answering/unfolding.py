"""Unfolds a class or a property into the pattern that finds its members in data that states only some of them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Set

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.integration.answering.data_ranges import in_range
from lwonto_store.integration.answering.patterns import (
    ALWAYS,
    NEVER,
    Compound,
    Condition,
    Constant,
    Linked,
    Node,
    Path,
    Pattern,
    Stated,
    Typed,
    all_of,
    any_of,
    joined_path,
    named,
    not_literal,
    steps_of,
    table,
)
from lwonto_store.integration.answering.role_paths import RolePaths
from lwonto_store.integration.answering.rules import Gap, Rules, having
from lwonto_store.integration.answering.saturation import ANY_VALUE, is_transitive
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Role
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import THING, TYPE
from lwonto_store.owl.expressions import Expression, SomeValuesFrom
from lwonto_store.owl.value import order

MAX_UNFOLDINGS = 2_000
MAX_DEPTH = 25
MAX_VISITS = 300_000
"""How many concepts may be visited in all, since one definition of a large ontology can have thousands below it."""
_MOST_ALTERNATIVES = 30
"""Past this many, properties are listed in a table and not in a path, on which engines recurse."""


def constant(thing: ex.Thing) -> Constant:
    """A named individual or a literal as a term."""
    if isinstance(thing, str):
        return named(thing)
    assert isinstance(thing, ex.Literal)
    if thing.language:
        return ox.Literal(thing.text, language=thing.language.partition("--")[0])
    return ox.Literal(thing.text, datatype=named(thing.datatype))


class Unfolding:
    """The unfolding of one query. `fresh` gives a new variable with a name like the one asked for.

    With a `depth`, definitions that are nested deeper than that are left out, and a gap says so.
    """

    def __init__(self, rules: Rules, fresh: Callable[[str], ox.Variable], depth: int | None = None) -> None:
        self.rules, self.fresh, self._depth = rules, fresh, depth
        self.has_met_recursion = False
        self.gaps: list[Gap] = []
        self.paths = RolePaths(rules, self.note, self._spend)
        self._spent = self.visits = self._open_bodies = 0
        self._open: list[Expression] = []

    def note(self, cause: str) -> None:
        """Records a reason why the answers may be incomplete."""
        self.gaps.append(Gap(cause))

    def _spend(self) -> None:
        self._spent += 1
        if self._spent > MAX_UNFOLDINGS or len(self._open) > MAX_DEPTH:
            raise LimitError(
                f"the rewriting would unfold more than {MAX_UNFOLDINGS:,} definitions, or nest them over {MAX_DEPTH} "
                "deep; ask for narrower classes, or use a fragment of the ontology"
            )

    def _must_stop(self, key: Expression, concept: SomeValuesFrom | ex.HasSelf) -> bool:
        if key in self._open:
            self.has_met_recursion = True
            axiom, cause = self.rules.sources.get(concept), "is recursive, so it is unfolded only once"
            self.gaps.append(Gap(cause if axiom else f"a restriction on <{concept.role.property}> {cause}", axiom))
            return True
        return self._is_too_deep()

    def _is_too_deep(self) -> bool:
        if self._depth is None or len(self._open) + self._open_bodies < self._depth:
            return False
        self.note(f"the definitions are recursive, and were unfolded only {self._depth} deep")
        return True

    # Classes

    def members(
        self, node: Node, goals: Collection[Expression], covered: Set[Expression] = frozenset(), skip: object = None
    ) -> Pattern:
        """The pattern that the node is in one of the goals.

        Another branch already finds the members of the `covered` concepts, and the links of the concept `skip`.
        """
        self._spend()
        below = self._below(goals, covered)
        if THING in below:
            return self.anything(node)
        restrictions = [each for each in self.restrictions(below) if each != skip]
        # `p some A SubClassOf A` is the one recursion that a path can say.
        same = set.intersection(*(self.rules.above([goal]) for goal in goals)) & below
        loops = [each for each in restrictions if each.filler in same]
        others = [each for each in restrictions if each not in loops]
        here = self._directly(node, below, covered, others)
        if not loops:
            return here
        start, below = self.fresh("value"), self._below(goals, frozenset())
        others = [each for each in self.restrictions(below) if each != skip and each not in loops]
        path = Compound("+", (joined_path("|", [self.inner_path(each.role) for each in loops]),))
        self._open.append(loops[0])
        there = self._directly(start, below, frozenset(), others)
        self._open.pop()
        return any_of([here, all_of([Linked(node, path, start), not_literal(node), there])])

    def _below(self, goals: Iterable[Expression], covered: Set[Expression]) -> set[Expression]:
        """What is included in the goals, also by being included in each part of a definition."""
        rules = self.rules
        below = self._visit(goals, covered)
        for body in [body for head in below for body in rules.bodies.get(head, ()) if below.isdisjoint(body)]:
            if covered.isdisjoint(body):
                self._spend()
                below |= set.intersection(*(self._visit([part], covered) for part in body))
        return below

    def _visit(self, goals: Iterable[Expression], covered: Set[Expression]) -> set[Expression]:
        below = self.rules.below(goals, covered)
        self.visits += len(below)
        if self.visits > MAX_VISITS:
            raise LimitError(
                f"the rewriting would go through more than {MAX_VISITS:,} subclasses; name a class in place of a "
                "variable, ask for narrower classes, or use a fragment of the ontology"
            )
        return below

    def restrictions(self, concepts: Set[Expression]) -> list[SomeValuesFrom]:
        """Those of the concepts that links in the data can show, but for any that a wider one among them covers."""
        found = [each for each in concepts if isinstance(each, SomeValuesFrom) and each in self.rules.sought]
        wide = {role for each in found if each.filler == THING for role in self.rules.roles_below(each.role)}
        needed = (each for each in found if each.role != ANY_VALUE and (each.filler == THING or each.role not in wide))
        return sorted(needed, key=order)

    def _directly(
        self, node: Node, below: Set[Expression], covered: Set[Expression], restrictions: list[SomeValuesFrom]
    ) -> Pattern:
        rules = self.rules
        classes = sorted(each for each in below if isinstance(each, str))
        listed = [one for each in below if isinstance(each, ex.OneOf) for one in each.members]
        branches = [
            Typed(node, tuple(classes)) if classes and not isinstance(node, ox.Literal) else NEVER,
            table([node], [[constant(one)] for one in listed if not isinstance(one, ex.Anonymous)]),
            self._with_any_value(node, [each.role for each in restrictions if each.filler == THING]),
            *(self.with_value(node, each) for each in restrictions if each.filler != THING),
        ]
        for loop in sorted(
            (each for each in below if isinstance(each, ex.HasSelf) and each in rules.sought), key=order
        ):
            branches.append(self.links(node, loop.role, node, with_loops=False))
        covered = covered | below
        bodies = {body for head in below for body in rules.bodies.get(head, ()) if covered.isdisjoint(body)}
        self.has_met_recursion |= any(body not in bodies for head in below for body in rules.bodies.get(head, ()))
        if bodies and not self._is_too_deep():
            self._open_bodies += 1
            for body in sorted(bodies, key=lambda body: sorted(map(order, body))):
                branches.append(self.in_all(node, body, covered))
            self._open_bodies -= 1
        return any_of(branches)

    def in_all(self, node: Node, concepts: Iterable[Expression], covered: Set[Expression] = frozenset()) -> Pattern:
        """The pattern that the node is in each of the concepts."""
        needed, parts = sorted(concepts, key=order, reverse=True), []
        for concept in list(needed):
            if (
                concept in self.rules.above([THING, *(other for other in needed if other != concept)])
                and len(needed) > 1
            ):
                needed.remove(concept)
        for concept in needed:
            parts.append(self.members(node, [concept], covered))
            if parts[-1] == NEVER:
                break
        return all_of(parts)

    def anything(self, node: Node) -> Pattern:
        """The pattern that the node is an individual of the data or of the ontology."""
        if not isinstance(node, ox.Variable):
            return not_literal(node)
        predicate, other = self.fresh("property"), self.fresh("value")
        is_no_class = Condition("{0} != {1}", (predicate, named(TYPE)))
        as_value = all_of([Stated(other, predicate, node), is_no_class, not_literal(node)])
        things = [one for each in self.rules.sought | self.rules.given for one in _individuals(each)]
        things += [one for pairs in self.rules.facts.values() for one, _ in pairs]
        listed = table([node], [[named(one)] for one in things if isinstance(one, str)])
        return any_of([Stated(node, predicate, other), as_value, listed])

    def _with_any_value(self, node: Node, roles: list[Role]) -> Pattern:
        """The pattern that the node has some value of one of the roles.

        A chain is followed only if its first link is not among those roles, since that link would match already.
        """
        if not roles:
            return NEVER
        steps = list(dict.fromkeys(step for role in roles for step in self.paths.steps(role)))
        value = self.fresh("value")
        branches = [self._along(node, steps, value), *self._beside_the_data(node, steps, value, THING)]
        for step in steps:
            if any(chain[0] not in steps for chain in self.rules.chains.get(step, ())):
                branches.append(self.links(node, step, value, with_loops=False))
        return any_of(branches)

    def with_value(self, node: Node, concept: SomeValuesFrom) -> Pattern:
        """The pattern that a link leads from the node to a member of the filler."""
        role, filler = concept.role, concept.filler
        if self._must_stop(concept, concept):
            return NEVER
        # Along a transitive role, it is enough to reach something that is known to be in the concept.
        goals = [filler, concept] if is_transitive(self.rules, role) else [filler]
        if self.rules.kinds.is_data_range(filler) and not isinstance(filler, ex.OneOf):
            value: Node = self.fresh("value")
            return all_of([self.links(node, role, value), in_range(value, filler)])
        self._open.append(concept)
        only = self._only_member(goals, concept)
        value = only or self.fresh("value")
        pattern = self.links(node, role, value, with_loops=False, filler=filler if only else None)
        if not only and filler not in self.implied(role.inverse()):
            pattern = all_of([pattern, self.members(value, goals, skip=concept if len(goals) > 1 else None)])
        self._open.pop()
        return pattern

    def _only_member(self, goals: list[Expression], concept: SomeValuesFrom) -> Constant | None:
        """The value of `p value a`, unless other things can be in the goals too."""
        if not isinstance(concept.filler, ex.OneOf) or any(map(self.rules.bodies.get, goals)):
            return None
        listed = _individuals(concept)
        return constant(listed[0]) if listed and self.rules.below(goals) <= {concept.filler, concept} else None

    def implied(self, role: Role) -> set[Expression]:
        """The concepts that whatever has a value of the role is in."""
        return self.rules.above([THING, *map(having, self.rules.roles_above(role))])

    # Properties

    def links(
        self, subject: Node, role: Role, value: Node, *, with_loops: bool = True, filler: Expression | None = None
    ) -> Pattern:
        """The pattern that the role links the subject to the value."""
        steps = self.paths.steps(role)
        if chained := self.paths.chained(role):
            path = self.paths.path(role)
            for each in chained:
                self._check_within_path(self.paths.path(each))
            stated = all_of([Linked(subject, path, value), self._is_subject(subject, steps_of(path))])
        else:
            stated = self._along(subject, steps, value)
        branches = [stated, *self._beside_the_data(subject, steps, value, filler)]
        if with_loops:
            branches += [self._loop(subject, each, value) for each in self._loops if self._is_among(each.role, steps)]
        return any_of(branches)

    def inner_path(self, role: Role) -> Path:
        """The path for a role that is repeated, where nothing but the data's own triples can be followed."""
        path = self.paths.path(role)
        self._check_within_path(path)
        return path

    def _check_within_path(self, path: Path) -> None:
        for step in dict.fromkeys(steps_of(path)):
            if step in self.rules.facts or any(self._is_among(each.role, [step]) for each in self._unstated):
                self.note(
                    f"a property path cannot follow the links of <{step.property}> that the ontology itself gives"
                )

    @staticmethod
    def _is_among(role: Role, steps: Collection[Role]) -> bool:
        return role in steps or role.inverse() in steps

    def _along(self, subject: Node, steps: list[Role], value: Node) -> Pattern:
        if len(steps) <= _MOST_ALTERNATIVES:
            return all_of([Linked(subject, joined_path("|", steps), value), self._is_subject(subject, steps)])
        predicate = self.fresh("property")
        forward = table([predicate], [[named(step.property)] for step in steps if not step.inverted])
        backward = table([predicate], [[named(step.property)] for step in steps if step.inverted])
        return any_of(
            [
                all_of([Stated(subject, predicate, value), forward]),
                all_of([Stated(value, predicate, subject), backward, not_literal(subject)]),
            ]
        )

    def _is_subject(self, node: Node, steps: Iterable[Role]) -> Pattern:
        """Read backwards, a triple that wrongly has a literal would make that literal an individual."""
        is_data = self.rules.kinds.is_data_property
        return not_literal(node) if any(step.inverted and not is_data(step.property) for step in steps) else ALWAYS

    @cached_property
    def _fixed(self) -> list[SomeValuesFrom]:
        given = (each for each in self.rules.given if isinstance(each, SomeValuesFrom))
        return sorted((each for each in given if _individuals(each) and isinstance(each.filler, ex.OneOf)), key=order)

    @cached_property
    def _loops(self) -> list[ex.HasSelf]:
        return sorted((each for each in self.rules.given if isinstance(each, ex.HasSelf)), key=order)

    @property
    def _unstated(self) -> list[ex.Restriction]:
        return [*self._fixed, *self._loops]

    def unstated_properties(self) -> set[str]:
        """The properties that have links which no single triple of the data shows."""
        roles = [*self.rules.chains, *self.rules.facts, *(each.role for each in self._unstated)]
        return {upper.property for role in roles for upper in self.rules.roles_above(role)}

    def _beside_the_data(
        self, subject: Node, steps: list[Role], value: Node, filler: Expression | None
    ) -> Iterator[Pattern]:
        """The links that the ontology's facts and its `value` restrictions give.

        With a `filler`, only membership of `role some filler` is asked for. The rules already give that to the owner
        of a fixed value.
        """
        pairs = [pair for step in steps for pair in self.rules.facts.get(step, ())]
        yield table([subject, value], [list(map(constant, pair)) for pair in pairs])
        for concept in self._fixed:
            ends = [(subject, value)] if concept.role in steps and filler is None else []
            ends += [(value, subject)] if concept.role.inverse() in steps else []
            for owner, fixed in ends:
                if (is_fixed := table([fixed], [[constant(_individuals(concept)[0])]])) != NEVER:
                    yield all_of([is_fixed, self._owners(owner, concept)])

    def _owners(self, node: Node, concept: SomeValuesFrom | ex.HasSelf) -> Pattern:
        """What is in a given concept by other means than the link that it calls for."""
        key = ex.ComplementOf(concept)
        if self._must_stop(key, concept):
            return NEVER
        self._open.append(key)
        pattern = self.members(node, [concept], skip=concept)
        self._open.pop()
        return pattern

    def _loop(self, subject: Node, concept: ex.HasSelf, value: Node) -> Pattern:
        if subject == value:
            return self._owners(subject, concept)
        if not isinstance(subject, ox.Variable):
            return all_of([table([value], [[subject]]), self._owners(subject, concept)])
        if not isinstance(value, ox.Variable):
            return self._loop(value, concept, subject)
        is_same = Condition("sameTerm({0}, {1})", (subject, value))
        return all_of([self._owners(subject, concept), self._owners(value, concept), is_same])


def _individuals(concept: Expression) -> list[ex.Thing]:
    """The individual or literal of `{a}` or of `p value a`."""
    inner = concept.filler if isinstance(concept, SomeValuesFrom) else concept
    if isinstance(inner, ex.OneOf) and len(inner.members) == 1 and not isinstance(inner.members[0], ex.Anonymous):
        return list(inner.members)
    return []
