"""What a definition holds of, as a pattern. Only joins, UNION and grouping are used, so any engine works set by set."""

from __future__ import annotations

from collections.abc import Sequence

import pyoxigraph as ox

from lwonto_store.integration.formulas.formula import Formula, all_of, any_of, at_least, inverse, negation, operands
from lwonto_store.logic.constraints import Role
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries import algebra as al
from lwonto_store.queries.datatypes import sparql_test
from lwonto_store.queries.scope import Fresh, in_order, mentioned

_ROWS = al.call("COUNT")


def pattern_of(formula: Formula, nodes: Sequence[al.Node], fresh: Fresh) -> al.Pattern:
    """A pattern that has a solution where the formula holds of the nodes: one for a class, and two for links."""
    kind = formula.kind
    if kind == "or" and not formula.parts:
        return al.NEVER
    if kind == "and" or formula.is_test or not formula.is_bounded:
        return _conjunction(operands(formula, "and"), nodes, fresh)
    if kind == "class":
        return al.Triple(nodes[0], Role(TYPE), al.named(formula.value))
    if kind == "role":
        subject, value = nodes[::-1] if formula.value.inverted else nodes
        return al.Triple(subject, Role(formula.value.property), value)
    if kind == "or":
        return al.union(pattern_of(part, nodes, fresh) for part in formula.parts)
    value = fresh("v")
    links = pattern_of(formula.parts[0], [nodes[0], value], fresh)
    if formula.value == 1:
        return _once(links, nodes, fresh)
    enough = al.operation(">=", al.Call("COUNT", (value,), distinct=True), ox.Literal(formula.value))
    return _grouped(links, nodes, enough, fresh)


def _conjunction(conjuncts: Sequence[Formula], nodes: Sequence[al.Node], fresh: Fresh) -> al.Pattern:
    ends: list[list[Formula]] = [[], []]
    for part in conjuncts:
        if part.kind == "end":
            ends[part.value] += operands(part.parts[0], "and")
    own = [part for part in conjuncts if part.kind != "end"]
    listed = [part for part in own if part.is_bounded and not part.is_test]
    found = al.join(pattern_of(part, nodes, fresh) for part in listed) if listed else _anything(nodes[0], fresh)
    if removed := [negation(part) for part in own if not part.is_bounded and not part.is_test]:
        found = _without(found, pattern_of(any_of(removed), nodes, fresh), nodes, fresh)
    tests = [_test(part, nodes[0]) for part in own if part.is_test]
    for at, parts in enumerate(ends):
        tests += (_test(part, nodes[at]) for part in parts if part.is_test)
        if wanted := [part for part in parts if not part.is_test]:
            links = all_of(listed)
            candidates = [] if all_of(wanted).is_bounded else [at_least(1, inverse(links) if at else links)]
            found = al.join([found, pattern_of(all_of([*candidates, *wanted]), [nodes[at]], fresh)])
    return al.where(found, *tests)


def _grouped(pattern: al.Pattern, nodes: Sequence[al.Node], having: al.Expression, fresh: Fresh) -> al.Select:
    """The values of the nodes whose solutions meet a condition. If the nodes are constants, there is one group."""
    keys = tuple(in_order(mentioned(nodes)))
    return al.Select(pattern, keys or (al.Binding(_ROWS, fresh("rows")),), group_by=keys, having=(having,))


def _once(pattern: al.Pattern, nodes: Sequence[al.Node], fresh: Fresh) -> al.Select:
    if keys := tuple(in_order(mentioned(nodes))):
        return al.Select(pattern, keys, "DISTINCT")
    return _grouped(pattern, nodes, al.operation(">", _ROWS, ox.Literal(0)), fresh)


def _without(kept: al.Pattern, removed: al.Pattern, nodes: Sequence[al.Node], fresh: Fresh) -> al.Select:
    # Virtuoso drops rows from a MINUS with subqueries, and says nothing. Nor can MINUS remove a constant.
    mark = fresh("v")
    marked = al.Union((al.Extend(kept, mark, ox.Literal(0)), al.Extend(removed, mark, ox.Literal(1))))
    return _grouped(marked, nodes, al.operation("=", al.call("MAX", mark), ox.Literal(0)), fresh)


def _anything(node: al.Node, fresh: Fresh) -> al.Select:
    """Each subject and each value in the data, but for the classes."""
    link, other = fresh("v"), fresh("v")
    as_value = al.where(al.Triple(other, link, node), al.operation("!=", link, al.named(TYPE)))
    return _once(al.Union((al.Triple(node, link, other), as_value)), [node], fresh)


def _test(formula: Formula, node: al.Node) -> al.Expression:
    assert not isinstance(node, ox.BlankNode), "a query's blank node has become a variable by now"
    if formula.kind == "type":
        return sparql_test(formula.value, node)
    parts = [_test(part, node) for part in formula.parts]
    if not parts:
        return ox.Literal(formula.kind == "and")
    return al.operation("!" if formula.kind == "not" else "&&" if formula.kind == "and" else "||", *parts)
