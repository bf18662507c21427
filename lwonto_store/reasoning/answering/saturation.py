"""Adds the rules that follow from unnamed values: those that the ontology says exist, and that no data has.

Take `GraduateStudent SubClassOf takesCourse some GraduateCourse`. The course is in no data. But we can work out which
concepts it is in, and what each of those requires of the student. If it is a Course, then each graduate student is
in `takesCourse some Course`, and that is a rule about the student alone. The method is that of Eiter and others,
"Query Rewriting for Horn-SHIQ Plus Rules" (2012), without its counting.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations, product

from lwonto_store.logic.constraints import Role
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.expressions import Expression, SomeValuesFrom
from lwonto_store.owl.value import order
from lwonto_store.reasoning.answering.data_ranges import value_of
from lwonto_store.reasoning.answering.rules import Gap, Rules, fixed_value, having
from lwonto_store.reasoning.answering.sets import constant

ANY_VALUE = Role("urn:lwonto:any-value")
"""Leads from an individual to each of its values that is only known to exist. No data has it."""
MAX_STEPS = 2_000_000

Premises = frozenset[Expression]
"""Concepts that the owner of a value must be in."""
_NONE: Premises = frozenset()


class _TooLong(Exception):
    pass


def is_transitive(rules: Rules, role: Role) -> bool:
    """Whether the role is stated to be transitive."""
    return (role, role) in rules.chains.get(role, ())


def saturate(rules: Rules) -> None:
    """Adds the rules, and a gap for whatever such values may cause that no rule says."""
    saturation = _Saturation(rules)
    try:
        saturation.run()
    except _TooLong:
        terms = frozenset(each.role.property for each in saturation.existing)
        rules.gaps.append(
            Gap("too much follows about values that are only known to exist to work it all out", None, terms)
        )
    rules.gaps += saturation.gaps()


class _Saturation:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._steps = rules, 0
        self.existing = sorted((each for each in rules.given if isinstance(each, SomeValuesFrom)), key=order)
        self._fixed = {each for each in self.existing if fixed_value(each) is not None}
        self._fixed_of_unnamed: set[SomeValuesFrom] = set()
        self._sought: dict[Role, dict[Expression, SomeValuesFrom]] = defaultdict(dict)
        for concept in sorted((each for each in rules.sought if isinstance(each, SomeValuesFrom)), key=order):
            self._seek(concept)
        self._add_evident()

    def _seek(self, concept: SomeValuesFrom) -> None:
        rules = self._rules
        self._sought[concept.role][concept.filler] = concept
        if concept.filler == THING:
            return
        for role in rules.roles_below(concept.role):
            if is_transitive(rules, role):
                onward = SomeValuesFrom(role, concept.filler)
                rules.sought.add(onward)
                rules.include(onward, concept)
                self._sought[role][concept.filler] = onward
                # Not among the rules' sought concepts, since in the data a path does its work.
                self._sought[role].setdefault(onward, twice := SomeValuesFrom(role, onward))
                rules.include(twice, onward)

    def _add_evident(self) -> None:
        """The rules that follow from the hierarchy of roles, and from literals that have one value."""
        rules = self._rules
        spellings: dict[object, list[ex.OneOf]] = defaultdict(list)
        for each in rules.sought | rules.given:
            if isinstance(each, SomeValuesFrom) and isinstance(value := fixed_value(each), ex.Literal):
                spellings[value_of(constant(value))].append(ex.OneOf((value,)))
        for same in spellings.values():
            for pair in permutations(set(same), 2):
                rules.include(*pair)
        counting = [each for each in rules.sought if isinstance(each, ex.MinCardinality)]
        loops = [each for each in rules.sought if isinstance(each, ex.HasSelf)]
        for concept in rules.sought | rules.given:
            if not isinstance(concept, SomeValuesFrom | ex.MinCardinality | ex.HasSelf):
                continue
            above = rules.roles_above(concept.role)
            for role in above:
                if THING in self._sought.get(role, ()):
                    rules.include(concept, having(role))
            if isinstance(concept, ex.MinCardinality):
                fillers = rules.above([concept.filler or THING, THING])
                for other in counting:
                    if other.role in above and other.number <= concept.number and other.filler in fillers:
                        rules.include(concept, other)
            elif isinstance(concept, ex.HasSelf) and concept in rules.given:
                above |= rules.roles_above(concept.role.inverse())
                for loop in loops:
                    if loop.role in above:
                        rules.include(concept, loop)
                for role in above:
                    for filler, sought in self._sought.get(role, {}).items():
                        rules.add([concept, filler], sought)

    def run(self) -> None:
        rules, is_growing = self._rules, True
        while is_growing:
            is_growing = False
            for concept in self.existing:
                above = [*rules.roles_above(concept.role), ANY_VALUE]
                sought = [self._sought[role] for role in above if self._sought.get(role, {}).keys() - {THING}]
                if not sought and not self._fixed:
                    continue
                label = self._label(concept)
                if concept not in self._fixed:
                    self._fixed_of_unnamed |= self._fixed & label.keys()
                for by_filler in sought:
                    for filler in by_filler.keys() & label.keys():
                        for premises in label[filler]:
                            is_growing |= rules.add([concept, *premises], by_filler[filler])

    def _label(self, concept: SomeValuesFrom) -> dict[Expression, list[Premises]]:
        """The concepts that the value is in, each with the least sets of premises on which it is."""
        rules = self._rules
        label: dict[Expression, list[Premises]] = {}
        pending: list[tuple[Expression, Premises]] = [(concept.filler, _NONE)]
        if not rules.kinds.is_data_property(concept.role.property):
            pending.append((THING, _NONE))
            for role in rules.roles_above(concept.role.inverse()):
                for filler, sought in self._sought.get(role, {}).items():
                    pending.append((sought, frozenset([filler]) - {THING}))
        for found, premises in pending:
            self._steps += 1
            if self._steps + len(pending) > MAX_STEPS:
                raise _TooLong
            known = label.setdefault(found, [])
            self._steps += len(known) // 8
            if any(other <= premises for other in known):
                continue
            known[:] = [*(other for other in known if not premises <= other), premises]
            pending += [(upper, premises) for upper in rules.uppers.get(found, ())]
            self._steps += len(rules.heads.get(found, ())) // 8
            for body, head in rules.heads.get(found, ()):
                if label.keys() >= body:
                    for choice in product(*(label[other] for other in body if other != found)):
                        pending.append((head, premises.union(*choice)))
                        if len(pending) > MAX_STEPS:
                            raise _TooLong
        return label

    def gaps(self) -> Iterator[Gap]:
        rules = self._rules
        for concept in sorted(self._fixed_of_unnamed, key=order):
            cause = f"a value that is only known to exist may have a fixed value of <{concept.role.property}>"
            yield Gap(cause, None, frozenset([concept.role.property]))
        unnamed = {role for each in self.existing if each not in self._fixed for role in rules.roles_above(each.role)}
        fixed = {role for each in self._fixed for role in rules.roles_above(each.role)}
        for role, axiom in rules.counted:
            if role in unnamed | fixed and len(below := rules.roles_below(role)) > 1:
                yield Gap("may make a value that is known to exist a stated one", axiom, _properties(below))
        for upper, chains in sorted(rules.chains.items()):
            for chain in chains:
                if chain == (upper, upper):
                    is_open = {upper, upper.inverse()} <= unnamed
                else:
                    is_open = any(role in unnamed or role.inverse() in unnamed for role in chain)
                if is_open:
                    cause = f"a chain of <{upper.property}> may lead through a value that is only known to exist"
                    yield Gap(cause, None, _properties({upper}))


def _properties(roles: set[Role]) -> frozenset[str]:
    return frozenset(role.property for role in roles)
