"""Graphs that are views of other graphs. A GRAPH pattern that reads one is rewritten to read the other in its place."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import pyoxigraph as ox

from lwonto_store.queries.tokens import Token, flatten
from lwonto_store.sparql.call_sites import Call
from lwonto_store.sparql.operand import Operand
from lwonto_store.sparql.outline import Outline
from lwonto_store.sparql.rewriting import Edit, apply
from lwonto_store.store.graph_names import DEFAULT

if TYPE_CHECKING:
    from lwonto_store.queries.algebra import Node, Pattern


class VirtualOperand(Operand):
    """A function's result that is a view of its last graph argument. Where rewriting fails, `document` builds it."""

    bases: Sequence[Operand]
    """That argument; for `lw:default`, the graphs that make up the query's default graph."""
    is_default: bool

    @abstractmethod
    def inlined(
        self, body: Pattern, taken: Iterable[ox.Variable], ask: Callable[[str], Any] | None
    ) -> tuple[Pattern, list[str]] | None:
        """The pattern that finds in the bases what the body of a GRAPH would find in the view, and any warnings.

        It has none of the variables that are `taken` but the body's own. If the bases are stored, `ask` runs a query
        that has them as its default graph. None if there is no such pattern.
        """


def inline_virtual_graph(
    outline: Outline,
    tokens: Sequence[Token],
    results: Mapping[tuple[Call, str], Operand],
    query: Callable[..., Any],
    has_dataset: bool,
) -> tuple[str, list[str]] | None:
    """The query with one more pattern on a virtual graph rewritten, and the warnings. None if there is no more."""
    from lwonto_store.queries.algebra import with_terms
    from lwonto_store.queries.parser import parse_group
    from lwonto_store.queries.printer import Printer

    virtual = {call: graph for (call, _), graph in results.items() if isinstance(graph, VirtualOperand)}
    text, every = outline.prologue.text, list(flatten(tokens))
    taken = [ox.Variable(token.text[1:]) for token in every if token.kind == "variable"]
    for pattern in outline.graph_patterns:
        call, *others = pattern.value.calls or [None]
        if others or pattern.value.may_be_stored or call not in virtual:
            continue
        graph, body = virtual[call], pattern.body
        argument = [each for each in call.arguments if each.parameter.kind == "graph"][-1]
        if isinstance(argument.value, Call):
            variable, call_text = f"?lwonto_base_{pattern.start}", text[argument.value.start : argument.value.end]
            # SELECT * must not show the new variable, so the choice of the graph stands in a group of its own.
            names = {f"?{token.text[1:]}" for token in flatten([body]) if token.kind == "variable"}
            opening = (
                f"{{SELECT {' '.join(sorted(names or {variable}))} {{BIND({call_text} AS {variable}) GRAPH {variable} "
            )
            closing, ask = "}}", None
        elif _is_in_a_graph(every, pattern.start) if graph.is_default else has_dataset:
            continue
        else:
            stored = [base.origin[0][0] for base in graph.bases]
            opening, closing = "" if graph.is_default else f"GRAPH <{stored[0]}> ", ""
            if stored == [DEFAULT]:
                ask = query
            else:
                ask = partial(query, default_graphs=stored) if stored and DEFAULT not in stored else None
        if (found := graph.inlined(parse_group(body, outline.prologue), taken, ask)) is None:
            continue
        inlined = Printer().group(with_terms(found[0], partial(_labelled, pattern.start)))
        return apply(text, [Edit(pattern.start, body.end, opening + inlined + closing)]), found[1]
    return None


def _labelled(offset: int, node: Node) -> Node:
    """A blank node's label may occur in one group of the query only."""
    return ox.BlankNode(f"lwonto{offset}{node.value}") if isinstance(node, ox.BlankNode) else node


def _is_in_a_graph(tokens: Sequence[Token], offset: int) -> bool:
    bodies = (body for keyword, body in zip(tokens, tokens[2:], strict=False) if keyword.kind == "GRAPH")
    return any(body.start < offset < body.end for body in bodies)
