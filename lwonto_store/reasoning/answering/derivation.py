"""Derives every type and link that the rules give for some triples, by forward chaining.

The rules are those that a rewriting uses, so they already say what follows from values that are only known to exist.
An OWL 2 RL library would lose that, and so find less than the rewriting that it stands in for.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from itertools import product
from typing import Any, assert_never

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.logic.constraints import Role
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import NOTHING, SAME_AS, THING, TYPE
from lwonto_store.owl.expressions import Expression, SomeValuesFrom
from lwonto_store.queries.algebra import named
from lwonto_store.reasoning.answering.data_ranges import those_in, value_of
from lwonto_store.reasoning.answering.rules import Equating, Key, Limit, Listed, Rules, Same, fixed_value, roles_of
from lwonto_store.reasoning.answering.sets import constant

MAX_FACTS = 5_000_000
Fact = tuple[Any, ox.NamedNode, Any]
_TYPE = ox.NamedNode(TYPE)
_NOTHING: frozenset[Any] = frozenset()


class Identity:
    """Which names are one individual. Its representative is its least IRI, or else a blank node."""

    def __init__(self) -> None:
        self._better: dict[Any, Any] = {}
        self.replaced: list[Any] = []
        """The names that are no representative, in the order in which they ceased to be."""

    def find(self, name: Any) -> Any:
        """The representative of a name."""
        best = name
        while best in self._better:
            best = self._better[best]
        while name != best:
            self._better[name], name = best, self._better[name]
        return best

    def unite(self, names: Iterable[Any]) -> None:
        """Makes the names one individual. Literals among them are passed over."""
        found = {self.find(each) for each in names if _is_individual(each)}
        if len(found) > 1:
            best, *others = sorted(found, key=lambda each: (isinstance(each, ox.BlankNode), each.value))
            self._better.update(dict.fromkeys(others, best))
            self.replaced += others


class Derivation:
    """What follows from the triples of one graph. Until `equate` is called, each name is an individual of its own."""

    def __init__(self, rules: Rules, triples: Collection[Fact], identity: Identity) -> None:
        self._rules, self._triples, self._identity = rules, triples, identity
        self._concepts: dict[Any, set[Expression]] = defaultdict(set)
        self._values: dict[Role, dict[Any, set[Any]]] = defaultdict(dict)
        self._new_members: list[tuple[Any, Expression]] = []
        self._new_links: list[tuple[Any, Role, Any]] = []
        self._count = self._absorbed = 0
        self._by_role: dict[Role, dict[Expression, SomeValuesFrom]] = defaultdict(dict)
        self._by_filler: dict[Expression, list[SomeValuesFrom]] = defaultdict(list)
        for concept in (each for each in rules.sought if isinstance(each, SomeValuesFrom)):
            self._by_role[concept.role][concept.filler] = concept
            self._by_filler[concept.filler].append(concept)
        self._chains: dict[Role, list[tuple[Role, tuple[Role, ...], int]]] = defaultdict(list)
        for upper, chains in rules.chains.items():
            for chain in chains if not upper.inverted else ():
                for at, role in enumerate(chain):
                    self._chains[role].append((upper, chain, at))
        self._start()

    def _start(self) -> None:
        rules, things = self._rules, {each: _term(each) for each in self._rules.things()}
        roles = [
            *rules.upper_roles,
            *self._chains,
            *(each.role for each in rules.sought if isinstance(each, ex.Restriction)),
        ]
        roles += (role for each in rules.equating for role in roles_of(each))
        read = {named(role.property): Role(role.property) for role in roles} | {named(SAME_AS): Role(SAME_AS)}
        self._sort_literals([*things.values(), *(value for _, predicate, value in self._triples if predicate in read)])
        for subject, predicate, value in self._triples:
            if predicate in read:
                self._link(subject, read[predicate], value)
            if predicate == _TYPE and isinstance(value, ox.NamedNode):
                self._member(subject, value.value)
        for role, pairs in rules.facts.items():
            for subject, value in pairs:
                self._link(things[subject], role, things[value])
        for thing, term in things.items():
            self._member(term, ex.OneOf((thing,)))
        if rules.uppers.get(THING):
            ends = ((subject, subject if predicate == _TYPE else value) for subject, predicate, value in self._triples)
            for node in {node for pair in ends for node in pair}.union(things.values()):
                self._member(node, THING)
        self._run()

    def _sort_literals(self, terms: Iterable[Any]) -> None:
        """Puts each literal in the data ranges that the rules ask about."""
        ranges = [each for each in self._by_filler if each != THING and self._rules.kinds.is_data_range(each)]
        if ranges:
            for literal, data_range in those_in(ranges, {each for each in terms if isinstance(each, ox.Literal)}):
                self._concepts[literal].add(data_range)

    def _member(self, node: Any, concept: Expression) -> None:
        if _is_individual(node) and concept not in (known := self._concepts[node := self._identity.find(node)]):
            known.add(concept)
            self._new_members.append((node, concept))

    def _link(self, subject: Any, role: Role, value: Any) -> None:
        subject, value = self._identity.find(subject), self._identity.find(value)
        if value not in (known := self._values[role].setdefault(subject, set())):
            known.add(value)
            self._values[role.inverse()].setdefault(value, set()).add(subject)
            self._new_links.append((subject, role, value))

    def _values_of(self, node: Any, role: Role) -> Collection[Any]:
        return self._values[role].get(node, _NOTHING)

    def _run(self) -> None:
        while self._new_members or self._new_links:
            if self._new_members:
                self._from_member(*self._new_members.pop())
            else:
                subject, role, value = self._new_links.pop()
                for upper in self._rules.upper_roles.get(role, ()):
                    self._link(subject, upper, value)
                self._from_link(subject, role, value)
                self._from_link(value, role.inverse(), subject)
            self._count += 1
            if self._count + len(self._new_links) > MAX_FACTS:
                raise LimitError(f"more than {MAX_FACTS:,} facts follow from the data")

    def _from_member(self, node: Any, concept: Expression) -> None:
        rules, known = self._rules, self._concepts[node]
        for upper in rules.uppers.get(concept, ()):
            self._member(node, upper)
        for body, head in rules.heads.get(concept, ()):
            if body <= known:
                self._member(node, head)
        for sought in self._by_filler.get(concept, ()):
            for owner in self._values_of(node, sought.role.inverse()):
                self._member(owner, sought)
        if isinstance(concept, ex.Restriction) and concept in rules.given:
            if isinstance(concept, ex.HasSelf):
                self._link(node, concept.role, node)
            elif (value := fixed_value(concept)) is not None:
                self._link(node, concept.role, _term(value))

    def _from_link(self, subject: Any, role: Role, value: Any) -> None:
        if by_filler := self._by_role.get(role):
            for filler in (THING, *(by_filler.keys() & self._concepts.get(value, _NOTHING))):
                if filler in by_filler:
                    self._member(subject, by_filler[filler])
        if subject == value and ex.HasSelf(role) in self._rules.sought:
            self._member(subject, ex.HasSelf(role))
        for upper, chain, at in self._chains.get(role, ()):
            starts = self._along(subject, [each.inverse() for each in reversed(chain[:at])])
            ends = self._along(value, chain[at + 1 :])
            # The difference of sets is quick, and it is taken for each node of the smaller side.
            if len(starts) > len(ends):
                starts, ends, upper = ends, starts, upper.inverse()
            for start in starts:
                for end in ends.difference(self._values_of(start, upper)):
                    self._link(start, upper, end)

    def _along(self, node: Any, roles: Iterable[Role]) -> set[Any]:
        found = {node}
        for role in roles:
            found = set().union(*(self._values_of(each, role) for each in found))
        return found

    # Equality

    def equate(self, followed: Iterable[Equating]) -> bool:
        """One round of uniting the names that owl:sameAs and these axioms make one. False if all was settled before."""
        groups = [[one, *others] for one, others in self._values[Role(SAME_AS)].items()]
        for group in [*groups, *(group for each in followed for group in self.groups(each))]:
            self._identity.unite(group)
        replaced, self._absorbed = self._identity.replaced[self._absorbed :], len(self._identity.replaced)
        for name in replaced:
            for concept in self._concepts.pop(name, ()):
                self._member(name, concept)
            for role, values in list(self._values.items()):
                for value in values.pop(name, ()):
                    self._link(name, role, value)
        self._run()
        return bool(replaced)

    def groups(self, equating: Equating) -> Iterator[Collection[Any]]:
        """The sets of names among which an axiom makes at least two the same."""
        find = self._identity.find
        match equating:
            case Same(members):
                yield list(map(_term, members))
            case Limit(owner, role, number, filler):
                for node, values in self._values[role].items():
                    if len(values) > number and self._is_in(node, owner):
                        found = {find(each) for each in values if _is_individual(each) and self._is_in(each, filler)}
                        if len(found) > number:
                            yield found
            case Key(owner, roles):
                by_key: dict[tuple[Any, ...], set[Any]] = defaultdict(set)
                for node in self._values[roles[0]] if roles else ():
                    if isinstance(node, ox.NamedNode) and self._is_in(node, owner):
                        for key in product(*(self._keys(node, role) for role in roles)):
                            by_key[key].add(find(node))
                yield from (group for group in by_key.values() if len(group) > 1)
            case Listed(owner):
                listed = {find(_term(each)) for each in owner.members}
                yield from (
                    [node, *listed] for node, known in self._concepts.items() if owner in known and node not in listed
                )
            case _:
                assert_never(equating)

    def _keys(self, node: Any, role: Role) -> set[Hashable]:
        """The values that count for a key, which are those that have a name."""
        values = map(self._identity.find, self._values_of(node, role))
        return {value_of(each) for each in values if isinstance(each, ox.NamedNode | ox.Literal)}

    def _is_in(self, node: Any, concept: Expression) -> bool:
        return concept == THING or concept in self._concepts.get(self._identity.find(node), ())

    def facts(self, marks: dict[Expression, ox.NamedNode]) -> set[Fact]:
        """The triples, stated and derived. A member of a concept in `marks` is linked to itself by that mark."""
        find = self._identity.find
        found = {(find(one), link, other if link == _TYPE else find(other)) for one, link, other in self._triples}
        classes: dict[str, ox.NamedNode] = {}
        for node, concepts in self._concepts.items():
            for concept in concepts if _is_individual(node) else ():
                if concept in marks:
                    found.add((node, marks[concept], node))
                if isinstance(concept, str) and concept not in (THING, NOTHING):
                    found.add((node, _TYPE, classes.get(concept) or classes.setdefault(concept, named(concept))))
        for role, by_subject in self._values.items():
            link = named(role.property)
            for node, values in by_subject.items() if not role.inverted else ():
                found.update((find(node), link, find(value)) for value in values if _is_individual(node))
        return found


def _is_individual(term: Any) -> bool:
    return isinstance(term, (ox.NamedNode, ox.BlankNode))


def _term(thing: ex.Thing) -> Any:
    return ox.BlankNode(f"ontology{thing.label.encode().hex()}") if isinstance(thing, ex.Anonymous) else constant(thing)
