"""The attributes of entities. Each reads and writes the triples, and holds no state of its own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, MutableSet
from typing import Any, Generic, NamedTuple, TypeVar

from lwonto_store.errors import InputError
from lwonto_store.model.base import NodeView
from lwonto_store.model.sorts import Sort
from lwonto_store.model.triple_index import GROUPS, Triple
from lwonto_store.ntriples.bracketed import BUILT_IN, rdf

T = TypeVar("T")


class Relation(NamedTuple):
    """How the members of a set are tied to its owner."""

    predicate: str
    sort: Sort
    forward: bool = True
    backward: bool = False
    group: str | None = None
    """The type of the n-ary axioms that say the same of every two members."""


class Related(MutableSet[T]):
    """A live set: it shows the triples as they are now, and a change to it changes them."""

    def __init__(self, owner: NodeView, link: Relation) -> None:
        self._owner, self._link, self._model, self._graph = owner, link, owner.model, owner.model.graph

    @classmethod
    def _from_iterable(cls, items: Iterable[Any]) -> set[Any]:
        return set(items)

    def _groups(self) -> dict[str, list[str]]:
        graph, kind = self._graph, self._link.group
        groups = [each for each in graph.groups_of(self._owner.node) if graph.has(each, rdf.type, kind)] if kind else []
        return {group: self._members_of(group) for group in groups}

    def _members_of(self, group: str) -> list[str]:
        heads = (head for predicate in GROUPS for head in self._graph.objects(group, predicate))
        return [member for head in heads for member in self._graph.members(head)]

    def _nodes(self) -> list[str]:
        node, link = self._owner.node, self._link
        found = self._graph.objects(node, link.predicate) if link.forward else []
        found += self._graph.subjects(link.predicate, node) if link.backward else []
        found += [member for members in self._groups().values() for member in members if member != node]
        return sorted({each for each in found if link.predicate != rdf.type or not each.startswith(BUILT_IN)})

    def __iter__(self) -> Iterator[T]:
        return iter([self._model.value_of(node, self._owner.sort_of(self._link.sort)) for node in self._nodes()])

    def __len__(self) -> int:
        return len(self._nodes())

    def _node(self, item: object) -> str:
        return self._model.node_of(item, self._owner.sort_of(self._link.sort))

    def __contains__(self, item: object) -> bool:
        return self._model.find_node(item, self._owner.sort_of(self._link.sort)) in self._nodes()

    def __repr__(self) -> str:
        return "{" + ", ".join(map(repr, self)) + "}"

    def _ways(self, node: str) -> list[Triple]:
        """The triples that can state a member. A symmetric relation has two."""
        own, link = self._owner.node, self._link
        ways = (((own, link.predicate, node), link.forward), ((node, link.predicate, own), link.backward))
        return [triple for triple, is_allowed in ways if is_allowed]

    def _groups_with(self, node: str) -> dict[str, list[str]]:
        groups = {} if node == self._owner.node else self._groups()
        return {group: members for group, members in groups.items() if node in members}

    def triple(self, value: T | str) -> Triple:
        """The triple that states, or would state, that the value is a member."""
        ways = self._ways(self._node(value))
        return next((each for each in ways if self._graph.has(*each)), ways[0])

    def annotations(self, value: T | str) -> list[tuple[str, str]]:
        """The properties and values that annotate any axiom by which the value is a member."""
        node = self._node(value)
        found = {pair for triple in self._ways(node) for pair in self._graph.annotations_on(triple)}
        return sorted(found.union(*map(self._graph.annotations_of, self._groups_with(node))))

    def hand_annotations_to(self, value: T | str, successor: Triple) -> None:
        """Gives those annotations to a triple that is to take the member's place."""
        node = self._node(value)
        for triple in self._ways(node):
            self._graph.move_annotations(triple, successor)
        for group in self._groups_with(node):
            self._graph.annotate(successor, self._graph.annotations_of(group))

    def add(self, value: T | str) -> None:
        """States that the value is a member."""
        if self._node(value) not in self._nodes():
            self._graph.add(*self.triple(value))

    def discard(self, value: T | str) -> None:
        """Takes back what states that the value is a member."""
        if node := self._model.find_node(value, self._owner.sort_of(self._link.sort)):
            self._discard(node)

    def _discard(self, node: str) -> None:
        own, link, graph = self._owner.node, self._link, self._graph
        for group, members in self._groups_with(node).items():
            # Only this pair is given up: the owner stays apart from the other members.
            for member in set(members) - {own, node}:
                graph.add(own, link.predicate, member)
                graph.annotate((own, link.predicate, member), graph.annotations_of(group))
            graph.leave_group(group, own)
        for triple in self._ways(node):
            graph.retract(*triple)

    def assign(self, values: Iterable[T | str]) -> None:
        """Makes these the members. If one of them is unknown, nothing changes."""
        wanted = {self._node(value): value for value in several(values)}
        for value in wanted.values():
            self.add(value)
        for node in set(self._nodes()) - wanted.keys():
            self._discard(node)


def several(values: Any) -> list[Any]:
    """The values as a list. A single text or entity gives a list of one."""
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str | bytes) else [values]


class Many(Generic[T]):
    """An attribute that is a set of values."""

    def __init__(self, predicate: str, sort: Sort, **how: Any) -> None:
        self._link = Relation(predicate, sort, **how)

    def __get__(self, owner: NodeView, _: type | None = None) -> Related[T]:
        return self if owner is None else Related(owner, self._link)

    def __set__(self, owner: NodeView, values: Iterable[T | str]) -> None:
        Related[T](owner, self._link).assign(values)


class One(Generic[T]):
    """An attribute that is one value, or None."""

    def __init__(self, predicate: str, sort: Sort) -> None:
        self._link = Relation(predicate, sort)

    def __get__(self, owner: NodeView, _: type | None = None) -> T | None:
        return self if owner is None else next(iter(Related[T](owner, self._link)), None)

    def __set__(self, owner: NodeView, value: T | str | None) -> None:
        Related[T](owner, self._link).assign([] if value is None else [value])


class Listed(Generic[T]):
    """An attribute that is an RDF list, as a tuple. It is empty if there is no list."""

    def __init__(self, predicate: str, sort: Sort) -> None:
        self._predicate, self._sort = predicate, sort

    def __get__(self, owner: NodeView, _: type | None = None) -> tuple[T, ...]:
        if owner is None:
            return self
        graph = owner.model.graph
        heads = graph.objects(owner.node, self._predicate)[:1]
        return tuple(owner.model.value_of(node, self._sort) for head in heads for node in graph.members(head))

    def __set__(self, owner: NodeView, values: Iterable[T | str]) -> None:
        graph, nodes = owner.model.graph, [owner.model.node_of(value, self._sort) for value in several(values)]
        graph.replace(owner.node, self._predicate, [graph.new_list(nodes)] if nodes else [])


class TypeFlag:
    """Whether the entity has a type, such as `owl:TransitiveProperty`."""

    def __init__(self, type_: str, allowed: Callable[[Any], bool] = bool) -> None:
        self._type, self._allowed = type_, allowed

    def __set_name__(self, _: type, name: str) -> None:
        self._name = name.replace("_", " ")

    def __get__(self, owner: NodeView, _: type | None = None) -> bool:
        return self if owner is None else owner.model.graph.has(owner.node, rdf.type, self._type)

    def __set__(self, owner: NodeView, value: bool) -> None:
        if value and not self._allowed(owner):
            raise InputError(f"{owner} cannot be {self._name}: OWL does not allow it for this kind of property")
        if value:
            owner.model.graph.add(owner.node, rdf.type, self._type)
        else:
            owner.model.graph.retract(owner.node, rdf.type, self._type)
