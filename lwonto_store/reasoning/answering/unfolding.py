"""Unfolds a class or a property into the pattern that finds its members in data that states only some of them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Set

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Role
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.axioms import Axiom
from lwonto_store.owl.built_in import THING, TYPE
from lwonto_store.owl.expressions import Expression, SomeValuesFrom
from lwonto_store.owl.value import order
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import ALWAYS, NEVER, Constant, Node, Pattern, Triple, named
from lwonto_store.queries.paths import Path, Repeat, choice, steps_of
from lwonto_store.reasoning.answering.data_ranges import in_range, is_spelled_alike
from lwonto_store.reasoning.answering.role_paths import RolePaths
from lwonto_store.reasoning.answering.rules import Gap, Rules, fixed_value, having
from lwonto_store.reasoning.answering.saturation import ANY_VALUE, is_transitive
from lwonto_store.reasoning.answering.sets import IS_A, all_of, any_of, constant, constants, none_of, not_literal, table

MAX_UNFOLDINGS = 2_000
MAX_DEPTH = 25
MAX_VISITS = 300_000
"""How many concepts may be visited in all, since one definition of a large ontology can have thousands below it."""


class CannotUnfoldError(Exception):
    """No rewriting finds every answer."""


class Unfolding:
    """The unfolding of one query. `fresh` gives a new variable with a name like the one asked for.

    With a `depth`, definitions that are nested deeper than that are left out, and a gap says so. If it `is_strict`,
    the first gap raises `CannotUnfoldError`.
    """

    def __init__(
        self, rules: Rules, fresh: Callable[[str], ox.Variable], depth: int | None = None, *, is_strict: bool = False
    ) -> None:
        self.rules, self.fresh, self._depth, self._is_strict = rules, fresh, depth, is_strict
        self.has_met_recursion = False
        self.gaps: list[Gap] = []
        self.paths = RolePaths(rules, self.note, self._spend)
        self._spent = self.visits = self._open_bodies = 0
        self._open: list[Expression] = []

    def note(self, cause: str, axiom: Axiom | None = None) -> None:
        """Records something that no rewriting finds."""
        if self._is_strict:
            raise CannotUnfoldError
        self.gaps.append(Gap(cause, axiom, is_derivable=True))

    def _spend(self) -> None:
        self._spent += 1
        self.check_room(0)

    def check_room(self, definitions: int) -> None:
        """Raises if so many further definitions would pass the limit, which spares the work on them."""
        if self._spent + definitions > MAX_UNFOLDINGS or len(self._open) > MAX_DEPTH:
            raise LimitError(
                f"the rewriting would unfold more than {MAX_UNFOLDINGS:,} definitions, or nest them over {MAX_DEPTH} "
                "deep; ask for narrower classes, or use a fragment of the ontology"
            )

    def _must_stop(self, key: Expression, concept: SomeValuesFrom | ex.HasSelf) -> bool:
        if key in self._open:
            self.has_met_recursion = True
            axiom, cause = self.rules.sources.get(concept), "is recursive, so it is unfolded only once"
            self.note(cause if axiom else f"a restriction on <{concept.role.property}> {cause}", axiom)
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
            return anything(self.rules, node, self.fresh)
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
        path = Repeat(choice(dict.fromkeys(self.inner_path(each.role) for each in loops)), "+")
        self._open.append(loops[0])
        there = self._directly(start, below, frozenset(), others)
        self._open.pop()
        return any_of([here, all_of([not_literal(Triple(node, path, start), node), there])])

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
        listed = [[one] for each in below if isinstance(each, ex.OneOf) for one in each.members]
        branches = [
            *(Triple(node, IS_A, named(each)) for each in classes if not isinstance(node, ox.Literal)),
            table([node], constants(listed)),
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

    def _with_any_value(self, node: Node, roles: list[Role]) -> Pattern:
        """The pattern that the node has some value of one of the roles.

        A chain is followed only if its first link is not among those roles, since that link would match already.
        """
        if not roles:
            return NEVER
        steps = list(dict.fromkeys(step for role in roles for step in self.paths.steps(role)))
        value = self.fresh("value")
        branches = [self._as_owner(any_of(Triple(node, step, value) for step in steps), node, steps)]
        branches += self._beside_the_data(node, steps, value, THING)
        for step in steps:
            if any(chain[0] not in steps for chain in self.rules.chains.get(step, ())):
                branches.append(self._as_owner(self.links(node, step, value, with_loops=False), node, [step]))
        return any_of(branches)

    def with_value(self, node: Node, concept: SomeValuesFrom) -> Pattern:
        """The pattern that a link leads from the node to a member of the filler."""
        role, filler = concept.role, concept.filler
        if self._must_stop(concept, concept):
            return NEVER
        # Along a transitive role, it is enough to reach something that is known to be in the concept.
        goals = [filler, concept] if is_transitive(self.rules, role) else [filler]
        only = self._only_member(goals, concept)
        if self.rules.kinds.is_data_range(filler) and only is None:
            literal = self.fresh("value")
            # The rules give the concept to the owner of a fixed value that it lists.
            links = self.links(node, role, literal, filler=filler if isinstance(filler, ex.OneOf) else None)
            return al.where(links, in_range(literal, filler))
        self._open.append(concept)
        value = only or self.fresh("value")
        pattern = self.links(node, role, value, with_loops=False, filler=filler if only else None)
        pattern = self._as_owner(pattern, node, [role])
        if not only and filler not in self.implied(role.inverse()):
            pattern = all_of([pattern, self.members(value, goals, skip=concept if len(goals) > 1 else None)])
        self._open.pop()
        return pattern

    def _only_member(self, goals: list[Expression], concept: SomeValuesFrom) -> Constant | None:
        """The value of `p value a`, unless other things can be in the goals too."""
        only = _fixed_term(concept)
        if only is None or not is_spelled_alike(only) or any(map(self.rules.bodies.get, goals)):
            return None
        return only if self.rules.below(goals) <= {concept.filler, concept} else None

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
            stated: Pattern = Triple(subject, path, value)
        else:
            stated = any_of(Triple(subject, step, value) for step in steps)
        followed = _roles_of(path) if chained else steps
        if role.inverted:
            stated = self._as_owner(stated, value, [step.inverse() for step in followed])
        else:
            stated = self._as_owner(stated, subject, followed)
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
        for step in dict.fromkeys(_roles_of(path)):
            if step in self.rules.facts or any(self._is_among(each.role, [step]) for each in self._unstated):
                self.note(
                    f"a property path cannot follow the links of <{step.property}> that the ontology itself gives"
                )

    @staticmethod
    def _is_among(role: Role, steps: Collection[Role]) -> bool:
        return role in steps or role.inverse() in steps

    def _as_owner(self, pattern: Pattern, node: Node, steps: Iterable[Role]) -> Pattern:
        """Read backwards, a triple that wrongly has a literal would make that literal an individual."""
        is_data = self.rules.kinds.is_data_property
        is_backwards = any(step.inverted and not is_data(step.property) for step in steps)
        return not_literal(pattern, node) if is_backwards else pattern

    @cached_property
    def _fixed(self) -> dict[SomeValuesFrom, Constant]:
        given = sorted((each for each in self.rules.given if isinstance(each, SomeValuesFrom)), key=order)
        return {each: term for each in given if (term := _fixed_term(each)) is not None}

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
        yield table([subject, value], constants(pairs))
        for concept, term in self._fixed.items():
            ends = [(subject, value)] if concept.role in steps and filler is None else []
            ends += [(value, subject)] if concept.role.inverse() in steps else []
            for owner, fixed in ends:
                if (is_fixed := table([fixed], [[term]])) != NEVER:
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
        if isinstance(subject, Constant):
            return all_of([table([value], [[subject]]), self._owners(subject, concept)])
        if isinstance(value, Constant):
            return self._loop(value, concept, subject)
        if not isinstance(subject, ox.Variable) or not isinstance(value, ox.Variable):
            return NEVER
        both = all_of([self._owners(subject, concept), self._owners(value, concept)])
        return al.where(both, al.call("SAMETERM", subject, value))


def anything(rules: Rules, node: Node, fresh: Callable[[str], ox.Variable]) -> Pattern:
    """The pattern that the node is an individual of the data or of the ontology."""
    if not isinstance(node, ox.Variable):
        return not_literal(ALWAYS, node)
    predicate, other = fresh("property"), fresh("value")
    as_value = not_literal(none_of(Triple(other, predicate, node), predicate, [TYPE]), node)
    listed = table([node], constants([one] for one in rules.things() if isinstance(one, str)))
    return any_of([Triple(node, predicate, other), as_value, listed])


def _fixed_term(concept: SomeValuesFrom) -> Constant | None:
    value = fixed_value(concept)
    return None if value is None or isinstance(value, ex.Anonymous) else constant(value)


def _roles_of(path: Path) -> list[Role]:
    return [step for step in steps_of(path) if isinstance(step, Role)]
