"""What the engine must know of a query before Oxigraph sees it: its calls, and the graphs that it can read."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from lwonto_store.errors import InputError, LimitError, counted
from lwonto_store.namespaces import LW, XSD
from lwonto_store.ntriples.terms import Term
from lwonto_store.queries.grammar import assignment, clauses, elements, is_sub_query, split
from lwonto_store.queries.limits import Limits
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import Token, flatten, place
from lwonto_store.sparql.call_sites import Call, CallArgument, Span, joined_pattern
from lwonto_store.sparql.function import Function
from lwonto_store.sparql.registry import Registry
from lwonto_store.sparql.visibility import graph_patterns

_NAMES = ("iri", "name")
_OPERATORS = {"+", "-", "*", "/", "||", "&&", "!", "AS"}
_PATTERN_LINKS = {".", ";", ",", "[", "/", "|", "^", "!", "<<", "~", "{"}
_VOLATILE = {"RAND", "NOW", "UUID", "STRUUID"}


class Service(NamedTuple):
    """A SERVICE clause, with its place in the query's text."""

    start: int
    end: int
    iri: str | None
    """None for a variable."""
    silent: bool


CallScope = dict[str, Call]
"""The variables that stand for one call of a graph function, so that a call on them may be constant too."""


class Outline:
    """The result of one walk over a query's tokens. Nothing changes it afterwards, so threads share it."""

    def __init__(
        self, tokens: Sequence[Token], prologue: Prologue, functions: Callable[[], Registry], limits: Limits
    ) -> None:
        self.prologue = prologue
        self.form = tokens[0].kind if tokens else ""
        self.where: Token | None = None
        """The outermost pattern."""
        self.default_graphs: list[str] = []
        self.named_graphs: list[str] = []
        self.calls: list[Call] = []
        """Inner calls come before the calls around them."""
        self.services: list[Service] = []
        self.volatile: list[tuple[str, int, int]] = []
        """The calls of built-in functions whose value changes from one evaluation to the next."""
        self.reads_default_graph = self.form == "DESCRIBE"
        self.graphs_read: dict[Token, str] = {}
        """The IRIs that follow GRAPH."""
        self.joined_patterns: set[Span] = set()
        """The group elements that are joined with a call whose arguments vary, and that read its result."""
        self.stops_early = self.form == "ASK"
        """Whether ASK, LIMIT or EXISTS may end an evaluation before it has seen every row."""

        self._functions = functions
        self._groups: list[Sequence[Span]] = []
        self._links = 0
        self._service_depth = 0
        self._unknown: list[tuple[int, str]] = []
        self._errors: list[str] = []
        try:
            self._query(tokens, in_graph=False, outermost=True)
            self._check(limits)
            self.graph_patterns = graph_patterns(tokens, self.calls, prologue.text)
        except RecursionError:
            raise LimitError("the brackets nest deeper than Python's recursion limit; flatten the query") from None
        for pattern in self.graph_patterns:
            for call in pattern.value.calls:
                call.is_read = True
                if call.is_constant:
                    continue
                if reader := joined_pattern(call, pattern.start, self._groups, prologue.text):
                    self.joined_patterns.add(reader)

    @property
    def reads_any_graph(self) -> bool:
        """Whether a GRAPH with a variable can match the stored graphs."""
        return any(pattern.value.may_be_stored for pattern in self.graph_patterns)

    @property
    def aggregates(self) -> list[str]:
        """The IRIs that Oxigraph's parser must know as aggregates."""
        return [call.function.iri for call in self.calls if call.function.kind == "aggregate"]

    def _check(self, limits: Limits) -> None:
        if self._unknown:
            message = self._functions().unknown(iri for _, iri in self._unknown)
            first_offset, _ = self._unknown[0]
            self._errors.insert(0, f"{place(self.prologue.text, first_offset)}: {message}")
        if self._errors:
            raise InputError("; ".join(self._errors))
        if self._links > limits.links:
            raise LimitError(
                f"the query chains {self._links:,} operators, patterns and groups, and the limit is {limits.links:,}; "
                "list alternatives with VALUES or IN, or raise Limits.links"
            )

    def _query(self, tokens: Sequence[Token], *, in_graph: bool, outermost: bool = False) -> CallScope:
        """Walk a query or a sub-query, and return the scope that it projects."""
        query = clauses(tokens)
        scope = self._group(query.where, {}, in_graph) if query.where else {}
        if outermost:
            for before, token in pairwise(query.head):
                if token.kind in _NAMES and before.kind in ("FROM", "NAMED"):
                    graphs = self.default_graphs if before.kind == "FROM" else self.named_graphs
                    graphs.append(self.prologue.iri(token))
            # The pattern of CONSTRUCT WHERE is its template too, so nothing can be added to it.
            if query.where and (self.form != "CONSTRUCT" or tokens[1].kind == "{"):
                self.where = query.where
        self.stops_early |= any(token.kind == "LIMIT" for token in query.tail)
        hidden = {name for name in scope if not query.projects(name)}
        self._expression([*query.head, *query.tail], scope, in_graph)
        return {name: call for name, call in scope.items() if name not in hidden}

    def _group(self, group: Token, outer: CallScope, in_graph: bool) -> CallScope:
        """Walk a group pattern, and return the scope at its end."""
        self._links += 1
        if is_sub_query(group):
            return outer | self._query(group.children, in_graph=in_graph)
        scope = dict(outer)
        spans = []
        for kind, tokens in elements(group):
            if kind == "{":
                first, *others = (self._group(branch, scope, in_graph) for branch in tokens[::2])
                scope = {name: call for name, call in first.items() if all(each.get(name) is call for each in others)}
            elif kind in ("OPTIONAL", "MINUS", "LATERAL"):
                self._group(tokens[1], scope, in_graph)
            elif kind in ("FILTER", "BIND"):
                self._links += 1
                self._expression(tokens[1:], scope, in_graph)
            elif kind == "GRAPH":
                if tokens[1].kind != "variable" and not self._service_depth:
                    self.graphs_read[tokens[1]] = self.prologue.iri(tokens[1])
                scope = self._group(tokens[2], scope, in_graph=True)
            elif kind == "SERVICE":
                self._service(tokens)
            elif kind == "VALUES":
                self._links += 1
            else:
                self.reads_default_graph |= not in_graph and tokens[0].kind != "."
                self._count_pattern_links(tokens[0])
            spans.append(Span(kind, tokens[0].start, tokens[-1].end))
        if spans:
            self._groups.append(spans)
        return scope

    def _count_pattern_links(self, token: Token) -> None:
        for each in flatten([token]):
            if each.kind == "(":  # Each member of a list is two triple patterns.
                self._links += 2 * len(each.children)
            elif each.kind in _PATTERN_LINKS:
                self._links += 1

    def _service(self, tokens: Sequence[Token]) -> None:
        """Walk a SERVICE pattern. Its function calls are left to the remote server."""
        name = tokens[-2]
        iri = None if name.kind == "variable" else self.prologue.iri(name)
        self.services.append(Service(tokens[0].start, name.end, iri, tokens[1].kind == "SILENT"))
        self._service_depth += 1
        self._group(tokens[-1], {}, in_graph=True)
        self._service_depth -= 1

    def _expression(self, tokens: Sequence[Token], scope: CallScope, in_graph: bool) -> Call | None:
        """Walk tokens that hold expressions. If they are one call and no more, or stand for one, return it."""
        found = None
        at = 0
        while at < len(tokens):
            token = tokens[at]
            brackets = tokens[at + 1] if at + 1 < len(tokens) and tokens[at + 1].kind == "expression" else None
            found = None
            if brackets and token.kind in _NAMES and (function := self._function(token)):
                call = self._call(function, token, brackets, scope, in_graph)
                found = call if len(tokens) == 2 else None
                at += 1
            elif token.kind == "expression":
                call = self._brackets(token, scope, in_graph)
                found = call if len(tokens) == 1 else None
            elif token.kind == "variable":
                found = scope.get(token.text[1:]) if len(tokens) == 1 else None
            elif token.kind == "{":
                self.stops_early = True
                self._group(token, scope, in_graph)
            elif brackets and token.kind in _VOLATILE and not brackets.children and not self._service_depth:
                self.volatile.append((token.kind, token.start, brackets.end))
            elif token.kind in _OPERATORS or (token.kind == "number" and token.text[0] in "+-"):
                self._links += 1
            at += 1
        return found

    def _brackets(self, brackets: Token, scope: CallScope, in_graph: bool) -> Call | None:
        if not (found := assignment(brackets)):
            return self._expression(brackets.children, scope, in_graph)
        self._links += 1
        variable, expression = found
        call = self._expression(expression, scope, in_graph)
        if call and call.function.kind == "graph":
            scope[variable] = call
        return None

    def _function(self, name: Token) -> Function | None:
        iri = self.prologue.iri(name)
        if self._service_depth or iri.startswith(XSD):
            return None
        function = self._functions().get(iri)
        if function is None and iri.startswith(LW):
            self._unknown.append((name.start, iri))
        return function

    def _call(self, function: Function, name: Token, brackets: Token, scope: CallScope, in_graph: bool) -> Call | None:
        distinct = function.kind == "aggregate" and bool(brackets.children) and brackets.children[0].kind == "DISTINCT"
        if distinct:
            # Oxigraph does not parse it in an aggregate that is not its own. Spaces keep every position as it was.
            keyword, text = brackets.children[0], self.prologue.text
            self.prologue.text = text[: keyword.start] + " " * len(keyword.text) + text[keyword.end :]
        listed = brackets.children[1:] if distinct else brackets.children
        pieces = split(listed, ",") if brackets.children else []
        if not all(pieces):
            raise self.prologue.error(brackets, f"an argument of {function.signature} is missing")
        parameters = function.parameters_for(len(pieces), self.prologue.constant(pieces[-1]) if pieces else None)
        if parameters is None:
            count = counted(len(pieces), "argument")
            self._errors.append(f"{place(self.prologue.text, name.start)}: {function.signature} cannot take {count}")
            return None
        arguments = []
        for parameter, piece in zip(parameters, pieces, strict=True):
            value: Term | Call | None = self.prologue.constant(piece)
            if value is None:
                value = self._expression(piece, scope, in_graph)
            arguments.append(CallArgument(parameter, piece[0].start, piece[-1].end, value, distinct))
        self.calls.append(Call(function, arguments, name.start, brackets.end))
        return self.calls[-1]
