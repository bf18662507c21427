"""Tests on named classes, cheap enough for a FILTER over many rows."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import pyoxigraph as ox

from lwonto_store.namespaces import LW, OWL, RDFS
from lwonto_store.sparql.function import Context, Function, Operand, Parameter, Term

if TYPE_CHECKING:
    from lwonto_store.logic.graph import ConstraintGraph

_TRUE, _FALSE = ox.Literal(True), ox.Literal(False)
_TOP, _BOTTOM = -1, -2
_CLASSES_LISTED_PER_ROW = 30
"""About this many classes can be listed in the time that the test of one row takes."""
_BUILT_IN = {OWL + "Thing": _TOP, RDFS + "Resource": _TOP, RDFS + "Literal": _TOP, OWL + "Nothing": _BOTTOM}

NodeTest = Callable[["ConstraintGraph", int, int], bool]


def _node(graph: ConstraintGraph, term: Term) -> int | None:
    if not isinstance(term, ox.NamedNode):
        return None
    node = graph.class_node(term.value)
    return _BUILT_IN.get(term.value) if node is None else node


def _is_empty(graph: ConstraintGraph, node: int) -> bool:
    return node == _BOTTOM or (node != _TOP and graph.is_empty(node))


def _below(graph: ConstraintGraph, a: int, b: int) -> bool:
    return graph.below(a, b) if a >= 0 and b >= 0 else b == _TOP or _is_empty(graph, a)


def _disjoint(graph: ConstraintGraph, a: int, b: int) -> bool:
    return graph.disjoint(a, b) if a >= 0 and b >= 0 else _is_empty(graph, a) or _is_empty(graph, b)


def _holds(relation: NodeTest, graph: ConstraintGraph, a: Term, b: Term) -> ox.Literal:
    one, other = _node(graph, a), _node(graph, b)
    return _TRUE if one is not None and other is not None and relation(graph, one, other) else _FALSE


def _relation(name: str, relation: NodeTest, doc: str) -> Function:
    def run(_: Context, operand: Operand, a: Term, b: Term) -> ox.Literal:
        return _holds(relation, operand.ontology.theory.graph, a, b)

    def specialize(context: Context, operand: Operand, a: Term | None, b: Term | None) -> Callable[..., ox.Literal]:
        graph = operand.ontology.theory.graph
        fixed = a or b
        if fixed is None:
            return _test_of_two_variables(relation, graph)
        node = _node(graph, fixed)
        if node is None:
            context.warn(f"lw:{name}: {fixed} is not a class of {operand.operation}, so the answer is always false")
            return lambda _: _FALSE
        if relation is _below and a is None and node >= 0:
            return _test_of_subclasses(graph, fixed, node)
        return lambda term: _holds(relation, graph, a or term, b or term)

    parameters = Parameter("graph", "graph"), Parameter("a", "node"), Parameter("b", "node")
    return Function(LW + name, "value", parameters, doc, run, specialize)


def _test_of_two_variables(relation: NodeTest, graph: ConstraintGraph) -> Callable[[Term, Term], ox.Literal]:
    """The same test as `_holds`, made faster for rows in which both terms are classes of the graph."""
    node_of, named = graph.nodes.class_index.get, ox.NamedNode
    direct = graph.below if relation is _below else graph.disjoint

    def test(a: Term, b: Term) -> ox.Literal:
        if type(a) is named and type(b) is named:
            one, other = node_of(a.value), node_of(b.value)
            if one is not None and other is not None:
                return _TRUE if direct(one, other) else _FALSE
        return _holds(relation, graph, a, b)

    return test


def _test_of_subclasses(graph: ConstraintGraph, upper: Term, upper_node: int) -> Callable[[Term], ox.Literal]:
    """The test of `lw:subClassOf(graph, ?x, Class)`.

    It tests the first rows one by one. Once that has cost as much as listing all subclasses would, it lists them.
    """
    classes, named = graph.nodes.classes, ox.NamedNode
    rows_until_listing = len(classes) // _CLASSES_LISTED_PER_ROW
    below: set[str] | None = None

    def test(term: Term) -> ox.Literal:
        nonlocal rows_until_listing, below
        if below is not None:
            return _TRUE if type(term) is named and term.value in below else _FALSE
        rows_until_listing -= 1
        if rows_until_listing < 0:
            count = len(classes)
            nodes = graph.concepts.below([upper_node]).union(graph.empty_nodes)
            below = {OWL + "Nothing", *[classes[node] for node in nodes if node < count]}
        return _holds(_below, graph, term, upper)

    return test


def _satisfiable(graph: ConstraintGraph, term: Term) -> ox.Literal:
    if (node := _node(graph, term)) is not None:
        return _FALSE if _is_empty(graph, node) else _TRUE
    nodes = graph.nodes.of_term(term.value) if isinstance(term, ox.NamedNode) else ()
    return _FALSE if nodes and graph.is_empty(nodes[0]) else _TRUE


CLASS_TESTS = (
    _relation("subClassOf", _below, "Whether every instance of the class a must be one of b."),
    _relation("disjoint", _disjoint, "Whether the classes a and b can share no instance."),
    Function(
        LW + "satisfiable",
        "value",
        (Parameter("graph", "graph"), Parameter("term", "node")),
        "Whether the class can have an instance, or the property a value.",
        lambda _, operand, term: _satisfiable(operand.ontology.theory.graph, term),
        lambda _, operand, term: partial(_satisfiable, operand.ontology.theory.graph),
    ),
)
