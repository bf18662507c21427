"""Graphs that are views of other graphs. A GRAPH pattern that reads one is rewritten to read the other in its place."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence

from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import Token, flatten
from lwonto_store.sparql.call_sites import Call
from lwonto_store.sparql.operand import Operand, StoredOperand
from lwonto_store.sparql.outline import Outline
from lwonto_store.sparql.rewriting import Edit, apply
from lwonto_store.store.graph_names import DEFAULT


class VirtualOperand(Operand):
    """A function's result that is a view of its last graph argument. Where rewriting fails, `document` builds it."""

    base: Operand

    @abstractmethod
    def edits(
        self, prologue: Prologue, tokens: Sequence[Token], body: Token, has: Callable[[str], bool]
    ) -> tuple[list[Edit], list[str]]:
        """The edits that make the body of a GRAPH find in the base what it would find in the view, and any warnings.

        `has` tells whether the base uses a predicate.
        """


def inline_virtual_graph(
    outline: Outline,
    tokens: Sequence[Token],
    results: Mapping[tuple[Call, str], Operand],
    ask: Callable[[str], bool],
    has_dataset: bool,
) -> tuple[str, list[str]] | None:
    """The query with one more pattern on a virtual graph rewritten, and the warnings. None if there is no more."""
    virtual = {call: graph for (call, _), graph in results.items() if isinstance(graph, VirtualOperand)}
    text, every = outline.prologue.text, list(flatten(tokens))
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
            closing, has = "}}", _in_document(graph.base)
        else:
            assert isinstance(graph.base, StoredOperand)
            name, _, _ = graph.base.origin[0]
            if has_dataset or (name == DEFAULT and _is_in_a_graph(every, pattern.start)):
                continue
            opening, closing = "" if name == DEFAULT else f"GRAPH <{name}> ", ""
            has = _in_store(opening, ask)
        edits, warnings = graph.edits(outline.prologue, tokens, body, has)
        edits += Edit(pattern.start, body.start, opening), Edit(body.end, body.end, closing)
        return apply(text, edits), warnings
    return None


def _in_document(graph: Operand) -> Callable[[str], bool]:
    return lambda predicate: f" <{predicate}> ".encode() in graph.document().ntriples


def _in_store(graph: str, ask: Callable[[str], bool]) -> Callable[[str], bool]:
    return lambda predicate: ask(f"ASK {{ {graph} {{ ?s <{predicate}> ?o }} }}")


def _is_in_a_graph(tokens: Sequence[Token], offset: int) -> bool:
    bodies = (body for keyword, body in zip(tokens, tokens[2:], strict=False) if keyword.kind == "GRAPH")
    return any(body.start < offset < body.end for body in bodies)
