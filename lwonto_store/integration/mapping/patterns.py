"""Descriptions as patterns of a query. Only joins, UNION and grouping are used, so any engine can work set by set."""

from __future__ import annotations

from collections.abc import Sequence
from typing import assert_never

import pyoxigraph as ox

from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.logic.constraints import Role
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.expressions import ComplementOf, IntersectionOf, UnionOf
from lwonto_store.queries import algebra as al
from lwonto_store.queries.datatypes import sparql_test
from lwonto_store.queries.scope import Fresh, in_order, mentioned
from lwonto_store.reasoning.answering.sets import one_of

_ROWS = al.call("COUNT")


def pattern_of(description: Description, nodes: Sequence[al.Node], fresh: Fresh) -> al.Pattern:
    """A pattern that has a solution where the description holds of the nodes: one for a class, and two for links."""
    if description == ds.NOTHING:
        return al.NEVER
    if ds.is_test(description) or not ds.is_bounded(description):
        return _conjunction(description, nodes, fresh)
    match description:
        case str():
            return al.Triple(nodes[0], Role(TYPE), al.named(description))
        case Role(iri, inverted):
            subject, value = nodes[::-1] if inverted else nodes
            return al.Triple(subject, Role(iri), value)
        case UnionOf():
            return al.union([pattern_of(part, nodes, fresh) for part in ds.parts_of(description)])
        case ds.Count(links, number):
            other = fresh("v")
            return counted(pattern_of(links, [nodes[0], other], fresh), nodes[0], other, number, fresh)
        case IntersectionOf() | ComplementOf() | ds.End():
            return _conjunction(description, nodes, fresh)
        case ds.Listed(_, members):
            return one_of(nodes[0], (unbracketed(each).decode() for each in members))
        case ds.Defined():
            raise AssertionError("a definition is written out before it is evaluated")
    assert_never(description)


def counted(pattern: al.Pattern, node: al.Node, value: ox.Variable, number: int, fresh: Fresh) -> al.Select:
    """Each value of the node that the pattern gives with at least so many values of the variable, once."""
    if number == 1 and (keys := tuple(in_order(mentioned([node])))):
        return al.Select(pattern, keys, "DISTINCT")
    enough = al.operation(">=", al.Call("COUNT", (value,), distinct=True), ox.Literal(number))
    return _grouped(pattern, [node], enough, fresh)


def tagged(patterns: Sequence[al.Pattern], tag: ox.Variable) -> al.Pattern:
    """The union of the patterns, in which `tag` is the number of the one that gave a solution."""
    return al.union(extended(each, tag, ox.Literal(at)) for at, each in enumerate(patterns) if each != al.NEVER)


def extended(pattern: al.Pattern, variable: ox.Variable, constant: al.Constant) -> al.Pattern:
    """The pattern with a further variable. Its filter stays outermost, as Virtuoso fails on a BIND after one."""
    if isinstance(pattern, al.Filter):
        return pattern.replace(pattern=al.Extend(pattern.pattern, variable, constant))
    return al.Extend(pattern, variable, constant)


def _conjunction(description: Description, nodes: Sequence[al.Node], fresh: Fresh) -> al.Pattern:
    own = [part for part in ds.conjuncts(description) if not isinstance(part, ds.End)]
    listed = [part for part in own if ds.is_bounded(part) and not ds.is_test(part)]
    found = al.join([pattern_of(part, nodes, fresh) for part in listed]) if listed else _anything(nodes[0], fresh)
    if removed := [ds.negation(part) for part in own if not ds.is_bounded(part) and not ds.is_test(part)]:
        # Virtuoso drops rows from a MINUS with subqueries, and says nothing. Nor can MINUS remove a constant.
        tag = fresh("v")
        both = tagged([found, pattern_of(ds.any_of(removed), nodes, fresh)], tag)
        found = _grouped(both, nodes, al.operation("=", al.call("MAX", tag), ox.Literal(0)), fresh)
    tests = [_test(part, nodes[0]) for part in own if ds.is_test(part)]
    for at, node in enumerate(nodes):
        asked = ds.conjuncts(ds.split_at(at, description)[0])
        tests += (_test(part, node) for part in asked if ds.is_test(part))
        wanted = ds.all_of(part for part in asked if not ds.is_test(part))
        if wanted != ds.EVERYTHING:
            if not ds.is_bounded(wanted):
                links = ds.all_of(listed)
                wanted = ds.all_of([ds.at_least(1, ds.inverse(links) if at else links), wanted])
            found = al.join([found, pattern_of(wanted, [node], fresh)])
    return al.where(found, *tests)


def _grouped(pattern: al.Pattern, nodes: Sequence[al.Node], having: al.Expression, fresh: Fresh) -> al.Select:
    """The values of the nodes whose solutions meet a condition. If the nodes are constants, there is one group."""
    keys = tuple(in_order(mentioned(nodes)))
    return al.Select(pattern, keys or (al.Binding(_ROWS, fresh("rows")),), group_by=keys, having=(having,))


def _anything(node: al.Node, fresh: Fresh) -> al.Select:
    """Each subject and each value in the data, but for the classes."""
    link, other = fresh("v"), fresh("v")
    as_value = al.where(al.Triple(other, link, node), al.operation("!=", link, al.named(TYPE)))
    return counted(al.Union((al.Triple(node, link, other), as_value)), node, link, 1, fresh)


def _test(description: Description, node: al.Node) -> al.Expression:
    assert not isinstance(node, ox.BlankNode), "a query's blank node has become a variable by now"
    if isinstance(description, str):
        return sparql_test(description, node)
    if not (parts := [_test(part, node) for part in ds.parts_of(description)]):
        return ox.Literal(description == ds.EVERYTHING)
    if isinstance(description, ComplementOf):
        return al.operation("!", *parts)
    return al.operation("||" if isinstance(description, UnionOf) else "&&", *parts)
