"""Turns blank nodes of a query into concepts, so that they also match values that are only known to exist.

`?x :hasParent [ a :Doctor ]` becomes the concept `hasParent some Doctor` of ?x. That works for blank nodes that form a
tree which hangs from at most one variable.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.integration.answering.patterns import Node
from lwonto_store.integration.answering.triples import TriplePattern
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.walks import reachable
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import RESERVED_NAMESPACES, THING, TYPE


class Tree(NamedTuple):
    """Triples that say that a node is in a concept. With no root, they say that the concept has some member."""

    root: Node | None
    concept: ex.Expression


def components(triples: Sequence[TriplePattern], blanks: Collection[ox.Variable]) -> list[list[TriplePattern]]:
    """The triples that have blank nodes, in groups that share none."""
    around: dict[Node, list[TriplePattern]] = {}
    for triple in triples:
        for node in (triple.subject, triple.value):
            if node in blanks:
                around.setdefault(node, []).append(triple)
    groups, seen = [], set[Node]()
    for blank in around:
        if blank not in seen:
            group = reachable(lambda at: (n for t in around[at] for n in (t.subject, t.value) if n in blanks), [blank])
            seen |= group
            groups.append([each for each in dict.fromkeys(triples) if each.subject in group or each.value in group])
    return groups


def as_tree(triples: Sequence[TriplePattern], blanks: Collection[ox.Variable]) -> Tree | None:
    """The concept that one group of triples says, if one can."""
    types: dict[Node, list[ex.Expression]] = {}
    arcs: list[tuple[Node, Role, Node]] = []
    for subject, predicate, value in triples:
        if predicate == Role(TYPE) and isinstance(value, ox.NamedNode):
            types.setdefault(subject, []).append(value.value)
        elif isinstance(predicate, Role) and not predicate.property.startswith(RESERVED_NAMESPACES):
            arcs.append((subject, predicate, value))
        else:
            return None
    ends = [node for subject, _, value in arcs for node in (subject, value)]
    inner = dict.fromkeys(node for node in (*types, *ends) if node in blanks)
    variables = [node for node in ends if isinstance(node, ox.Variable) and node not in inner]
    if len(variables) > 1 or sum(one in inner and other in inner for one, _, other in arcs) != len(inner) - 1:
        return None
    arcs += [(value, role.inverse(), subject) for subject, role, value in arcs]

    def concept(node: Node, arrival: tuple[Node, Role, Node] | None) -> ex.Expression:
        if node not in inner:
            assert not isinstance(node, ox.Variable)
            return ex.OneOf((node.value if isinstance(node, ox.NamedNode) else ex.Literal(str(node)),))
        back = arrival and (node, arrival[1].inverse(), arrival[0])
        onward = [ex.SomeValuesFrom(arc[1], concept(arc[2], arc)) for arc in arcs if arc[0] == node and arc != back]
        parts = [*types.get(node, ()), *onward]
        return ex.joined(ex.IntersectionOf, parts) if parts else THING

    roots: Sequence[Node] = variables or [node for node in ends if isinstance(node, ox.NamedNode)]
    if not roots:
        return Tree(None, concept(next(iter(inner)), None))
    first = next(arc for arc in arcs if arc[0] == roots[0])
    return Tree(roots[0], ex.SomeValuesFrom(first[1], concept(first[2], first)))
