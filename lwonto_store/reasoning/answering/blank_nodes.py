"""The blank nodes of a query, which also match values that are only known to exist.

`?x :hasParent [ a :Doctor ]` says that ?x is in the concept `hasParent some Doctor`. Such a concept exists for blank
nodes that form a tree which hangs from at most one variable.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.logic.constraints import Role
from lwonto_store.logic.walks import reachable
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import RESERVED_NAMESPACES, THING
from lwonto_store.queries.algebra import Node, Triple, TripleTerm
from lwonto_store.reasoning.answering.rules import Rules, fixed_value, plain
from lwonto_store.reasoning.answering.saturation import ANY_VALUE
from lwonto_store.reasoning.answering.sets import IS_A


class Tree(NamedTuple):
    """A node with the classes that the query gives it, and with the links that lead on from it."""

    node: Node
    classes: tuple[str, ...] = ()
    branches: tuple[tuple[Role, Tree], ...] = ()

    @property
    def concept(self) -> ex.Expression:
        """What the tree says of its node."""
        if not isinstance(self.node, ox.BlankNode) and not self.branches:
            assert isinstance(self.node, ox.NamedNode | ox.Literal)
            return ex.OneOf((self.node.value if isinstance(self.node, ox.NamedNode) else ex.Literal(str(self.node)),))
        parts: list[ex.Expression] = [
            *self.classes,
            *(ex.SomeValuesFrom(role, tree.concept) for role, tree in self.branches),
        ]
        return plain(ex.joined(ex.IntersectionOf, parts)) if parts else THING

    def concepts(self) -> Iterator[ex.Expression]:
        """The concepts whose members a block may ask for."""
        if isinstance(self.node, ox.BlankNode):
            yield somewhere(self.concept)
        for role, tree in self.branches:
            yield ex.SomeValuesFrom(role, tree.concept)
            yield from tree.concepts()


def somewhere(concept: ex.Expression) -> ex.Expression:
    """The concept of what is in this one, or has an unnamed value that is, and so on."""
    return ex.UnionOf((concept, ANY_VALUE.property))


def add_rules(rules: Rules, tree: Tree) -> None:
    """Adds the rules by which something comes to be in the tree's concepts. Call it before `saturate`."""
    concept = rules.seek(tree.concept)
    if isinstance(tree.node, ox.BlankNode):
        further = ex.SomeValuesFrom(ANY_VALUE, somewhere(tree.concept))
        rules.sought.add(further)
        rules.include(concept, further.filler)
        rules.include(further, further.filler)


def components(triples: Sequence[Triple]) -> list[list[Triple]]:
    """The triples that have blank nodes, in groups that share none."""
    around: dict[Node, list[Triple]] = {}
    for triple in triples:
        for node in _blanks(triple):
            around.setdefault(node, []).append(triple)
    groups, seen = [], set[Node]()
    for blank in around:
        if blank not in seen:
            group = reachable(lambda at: (node for triple in around[at] for node in _blanks(triple)), [blank])
            seen |= group
            groups.append([each for each in dict.fromkeys(triples) if not group.isdisjoint(_blanks(each))])
    return groups


def _blanks(triple: Triple) -> list[Node]:
    return [node for node in (triple.subject, triple.value) if isinstance(node, ox.BlankNode)]


def _arcs(triples: Sequence[Triple]) -> list[tuple[Node, Role, Node]]:
    """The links, each in both directions."""
    links = [(each.subject, each.predicate, each.value) for each in triples]
    forward = [(one, role, other) for one, role, other in links if isinstance(role, Role) and role != IS_A]
    return [*forward, *((other, role.inverse(), one) for one, role, other in forward)]


def may_be_unnamed(rules: Rules, triples: Sequence[Triple]) -> bool:
    """Whether the ontology calls for a value that a blank node of one group could stand for.

    Such a value has one link from what has a name, and its own fixed values. So the query must ask for no other.
    """
    given = [rules.roles_above(role) for role in {each.role for each in rules.unnamed()}]
    if not given or not all(isinstance(each.predicate, Role) for each in triples):
        return bool(given)
    fixed = (each.role for each in rules.given if isinstance(each, ex.SomeValuesFrom) and fixed_value(each))
    from_fixed = {upper for role in set(fixed) for upper in rules.roles_above(role.inverse())}
    arcs = _arcs(triples)
    hangs = any(not isinstance(one, ox.BlankNode) and role not in from_fixed for one, role, _ in arcs)
    for blank in {node for triple in triples for node in _blanks(triple)}:
        arriving = {role for _, role, other in arcs if other == blank}
        from_named = {role for one, role, other in arcs if other == blank and not isinstance(one, ox.BlankNode)}
        if any(from_named - from_fixed <= roles and (arriving & roles or not hangs) for roles in given):
            return True
    return False


def as_tree(triples: Sequence[Triple]) -> Tree | None:
    """One group of triples as a tree, if it is one. Its root is a blank node only if it hangs from nothing."""
    classes: dict[Node, list[str]] = {}
    for triple in triples:
        if triple.predicate == IS_A and isinstance(triple.value, ox.NamedNode):
            classes.setdefault(triple.subject, []).append(triple.value.value)
        elif not isinstance(triple.predicate, Role) or triple.predicate.property.startswith(RESERVED_NAMESPACES):
            return None
    arcs, blanks = _arcs(triples), list(dict.fromkeys(node for triple in triples for node in _blanks(triple)))
    hanging = [arc for arc in arcs if arc[0] not in blanks]
    from_variables = [arc for arc in hanging if isinstance(arc[0], ox.Variable)]
    has_cycle = len(arcs) - 2 * len(hanging) != 2 * (len(blanks) - 1)
    if len(from_variables) > 1 or has_cycle or any(isinstance(arc[0], TripleTerm) for arc in hanging):
        return None

    def grown(node: Node, back: tuple[Node, Role, Node] | None) -> Tree:
        if node not in blanks:
            return Tree(node)
        onward = [arc for arc in arcs if arc[0] == node and arc != back]
        return Tree(node, tuple(classes.get(node, ())), tuple(map(branch, onward)))

    def branch(arc: tuple[Node, Role, Node]) -> tuple[Role, Tree]:
        one, role, other = arc
        return role, grown(other, (other, role.inverse(), one))

    roots = from_variables or [arc for arc in hanging if isinstance(arc[0], ox.NamedNode)]
    return Tree(roots[0][0], (), (branch(roots[0]),)) if roots else grown(blanks[0], None)
