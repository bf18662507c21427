"""What the engine must know of a query before Oxigraph sees it: its calls, and the graphs that it can read."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..errors import InputError, LimitError
from ..namespaces import LW, XSD
from .flow import Argument, Call, Flow, Sources, Span
from .function import Function
from .limits import Limits
from .prologue import Prologue, Term
from .registry import Registry
from .tokens import Token, flatten, place

_NAMES = ("iri", "name")
_OPERATORS = {"+", "-", "*", "/", "||", "&&", "!", "AS"}
_PATTERN_LINKS = {".", ";", ",", "[", "/", "|", "^", "!", "<<", "~", "{"}
_EQUATING = {"=", "IN", "SAMETERM"}
_VOLATILE = {"RAND", "NOW", "UUID", "STRUUID"}


class Service(NamedTuple):
    start: int
    end: int
    iri: str | None
    """None for a variable."""
    silent: bool


Scope = dict[str, Call | None]
"""The variables that are sure to hold the result of a graph function here, with its call if there is but one."""


class Outline:
    """The result of one walk over a query's tokens. Nothing changes it afterwards, so threads share it."""

    def __init__(
        self, tokens: Sequence[Token], prologue: Prologue, functions: Callable[[], Registry], limits: Limits
    ) -> None:
        self.prologue = prologue
        self.form = tokens[0].kind if tokens else ""
        self.where: tuple[int, int] | None = None
        """The span of the outermost pattern."""
        self.is_sub_query = False
        """Whether that pattern is a sub-query and no more."""
        self.default_graphs: list[str] = []
        self.named_graphs: list[str] = []
        self.calls: list[Call] = []
        """Inner calls come before the calls around them."""
        self.services: list[Service] = []
        self.volatile: list[tuple[str, int, int]] = []
        """The calls of built-in functions whose value changes from one evaluation to the next."""
        self.reads_default_graph = self.form == "DESCRIBE"
        self.reads_any_graph = False
        self.graphs_read: set[str] = set()
        self.flow = Flow()
        self.stops_early = self.form == "ASK"

        self._functions = functions
        self._links = 0
        self._remote = 0
        self._unknown: list[tuple[int, str]] = []
        self._faults: list[str] = []
        try:
            self._query(tokens, in_graph=False, outermost=True)
        except RecursionError:
            raise LimitError("the brackets nest deeper than Python's recursion limit; flatten the query") from None
        self._check(limits)
        self.flow.trace(prologue.text)

    @property
    def aggregates(self) -> list[str]:
        """The IRIs that Oxigraph's parser must know as aggregates."""
        return [call.function.iri for call in self.calls if call.function.kind == "aggregate"]

    def _check(self, limits: Limits) -> None:
        if self._unknown:
            message = self._functions().unknown(iri for _, iri in self._unknown)
            self._faults.insert(0, f"{place(self.prologue.text, self._unknown[0][0])}: {message}")
        if self._faults:
            raise InputError("; ".join(self._faults))
        if self._links > limits.links:
            raise LimitError(
                f"the query chains {self._links:,} operators, patterns and groups, and the limit is {limits.links:,}; "
                "list alternatives with VALUES or IN, or raise Limits.links"
            )

    def _query(self, tokens: Sequence[Token], *, in_graph: bool, outermost: bool = False) -> Scope:
        """Walk a query or a sub-query, and return what it passes out."""
        kinds = ["", *(token.kind for token in tokens)]
        scope: Scope = {}
        clauses: list[Token] = []
        projected: set[str] = set()
        found = False
        for at, token in enumerate(tokens):
            before = kinds[at]
            if token.kind == "{":
                if found or before == "CONSTRUCT" or kinds[at - 1] == "VALUES":
                    continue
                found = True
                scope = self._group(token, {}, in_graph)
                # The pattern of CONSTRUCT WHERE is its template too, so nothing can be added to it.
                if outermost and (self.form != "CONSTRUCT" or kinds[2] == "{"):
                    self.where = token.start, token.end
                    self.is_sub_query = bool(token.children) and token.children[0].kind == "SELECT"
            elif outermost and token.kind in _NAMES and before in ("FROM", "NAMED"):
                (self.default_graphs if before == "FROM" else self.named_graphs).append(self.prologue.iri(token))
            else:
                clauses.append(token)
                if not found and token.kind in ("variable", "*"):
                    projected.add(token.text.lstrip("?$"))
            # A group after EXISTS belongs to HAVING or ORDER BY.
            if token.kind == "EXISTS" and kinds[at + 2 : at + 3] == ["{"]:
                clauses.append(tokens[at + 1])
        self.stops_early |= "LIMIT" in kinds
        inner = set(scope)
        self._expression(clauses, scope, in_graph, Sources(set(), []))
        return {name: call for name, call in scope.items() if name not in inner or projected & {name, "*"}}

    def _group(self, group: Token, outer: Scope, in_graph: bool) -> Scope:
        """Walk a group pattern, and return the scope at its end."""
        tokens = group.children
        self._links += 1
        if tokens and tokens[0].kind == "SELECT":
            return outer | self._query(tokens, in_graph=in_graph)
        scope = dict(outer)
        kinds = [token.kind for token in tokens]
        elements = []
        at = 0
        while at < len(tokens):
            kind, last = kinds[at], at
            if kind == "{":
                branches = [self._group(tokens[at], scope, in_graph)]
                while kinds[last + 1 : last + 3] == ["UNION", "{"]:
                    last += 2
                    branches.append(self._group(tokens[last], scope, in_graph))
                for name, call in branches[0].items():
                    if all(name in branch for branch in branches):
                        scope[name] = call if all(branch[name] is call for branch in branches) else None
            elif kind in ("OPTIONAL", "MINUS", "LATERAL") and kinds[at + 1 : at + 2] == ["{"]:
                last += 1
                self._group(tokens[last], scope, in_graph)
            elif kind in ("FILTER", "BIND") and (last := _next_of(kinds, at, "expression", "{")) > at:
                self._links += 1
                sources = Sources(set(), [])
                self._expression(tokens[at + 1 : last + 1], scope, in_graph, sources)
                if kind == "FILTER" and any(each.kind in _EQUATING for each in flatten(tokens[at + 1 : last + 1])):
                    # As in FILTER(?g = f(…)).
                    for variable in sources.variables:
                        self.flow.sources.setdefault(variable, []).append(sources)
            elif kind == "GRAPH" and kinds[at + 2 : at + 3] == ["{"]:
                last += 2
                self._graph(tokens[at], tokens[at + 1], tokens[last], scope)
            elif kind == "SERVICE" and (last := _next_of(kinds, at, "{")) > at + 1:
                self._service(tokens[at : last + 1])
            elif kind == "VALUES":
                self._links += 1
                last = _next_of(kinds, at, "{")
            else:
                self.reads_default_graph |= not in_graph and kind != "."
                self._count_pattern_links(tokens[at])
            elements.append(Span(kind, tokens[at].start, tokens[last].end))
            at = last + 1
        if elements:
            self.flow.groups.append(elements)
        return scope

    def _count_pattern_links(self, token: Token) -> None:
        for each in flatten([token]):
            # Each member of a list is two triple patterns.
            self._links += 2 * len(each.children) if each.kind == "(" else each.kind in _PATTERN_LINKS

    def _graph(self, keyword: Token, name: Token, group: Token, scope: Scope) -> None:
        if self._remote:
            pass
        elif name.kind == "variable":
            self.flow.patterns[Span(name.text[1:], keyword.start, group.end)] = name.text[1:] in scope
            self.reads_any_graph |= name.text[1:] not in scope
        else:
            self.graphs_read.add(self.prologue.iri(name))
        scope.update(self._group(group, scope, in_graph=True))

    def _service(self, tokens: Sequence[Token]) -> None:
        """The calls in a SERVICE pattern are the other server's to answer."""
        name = tokens[-2]
        iri = None if name.kind == "variable" else self.prologue.iri(name)
        self.services.append(Service(tokens[0].start, name.end, iri, tokens[1].kind == "SILENT"))
        self._remote += 1
        self._group(tokens[-1], {}, in_graph=True)
        self._remote -= 1

    def _expression(self, tokens: Sequence[Token], scope: Scope, in_graph: bool, sources: Sources) -> Call | None:
        """Walk tokens that hold expressions. If they are one call and no more, or stand for one, return it."""
        found = None
        at = 0
        while at < len(tokens):
            token = tokens[at]
            brackets = tokens[at + 1] if at + 1 < len(tokens) and tokens[at + 1].kind == "expression" else None
            found = None
            if brackets and token.kind in _NAMES and (function := self._function(token)):
                call = self._call(function, token, brackets, scope, in_graph)
                if call and function.kind == "graph":
                    sources.calls.append(call)
                found = call if len(tokens) == 2 else None
                at += 1
            elif token.kind == "expression":
                call = self._brackets(token.children, scope, in_graph, sources)
                found = call if len(tokens) == 1 else None
            elif token.kind == "variable":
                sources.variables.add(token.text[1:])
                found = scope.get(token.text[1:]) if len(tokens) == 1 else None
            elif token.kind == "{":
                self.stops_early = True
                self._group(token, scope, in_graph)
            elif brackets and token.kind in _VOLATILE and not brackets.children and not self._remote:
                self.volatile.append((token.kind, token.start, brackets.end))
            else:
                self._links += token.kind in _OPERATORS or (token.kind == "number" and token.text[0] in "+-")
            at += 1
        return found

    def _brackets(self, tokens: Sequence[Token], scope: Scope, in_graph: bool, sources: Sources) -> Call | None:
        if [token.kind for token in tokens[-2:]] != ["AS", "variable"]:
            return self._expression(tokens, scope, in_graph, sources)
        self._links += 1
        variable, own = tokens[-1].text[1:], Sources(set(), [])
        self.flow.sources.setdefault(variable, []).append(own)
        call = self._expression(tokens[:-2], scope, in_graph, own)
        if call and call.function.kind == "graph":
            scope[variable] = call
        return None

    def _function(self, name: Token) -> Function | None:
        iri = self.prologue.iri(name)
        if self._remote or iri.startswith(XSD):
            return None
        function = self._functions().get(iri)
        if function is None and iri.startswith(LW):
            self._unknown.append((name.start, iri))
        return function

    def _call(self, function: Function, name: Token, brackets: Token, scope: Scope, in_graph: bool) -> Call | None:
        pieces: list[list[Token]] = [[]] if brackets.children else []
        distinct = function.kind == "aggregate" and bool(pieces) and brackets.children[0].kind == "DISTINCT"
        if distinct:
            # Oxigraph does not parse it in an aggregate that is not its own. Spaces keep every position as it was.
            keyword, text = brackets.children[0], self.prologue.text
            self.prologue.text = text[: keyword.start] + " " * len(keyword.text) + text[keyword.end :]
        for token in brackets.children[distinct:]:
            if token.kind == ",":
                pieces.append([])
            else:
                pieces[-1].append(token)
        if not all(pieces):
            raise self.prologue.error(brackets, f"an argument of {function.signature} is missing")
        parameters = function.parameters_for(len(pieces))
        if parameters is None:
            count = f"{len(pieces)} argument{'' if len(pieces) == 1 else 's'}"
            self._faults.append(f"{place(self.prologue.text, name.start)}: {function.signature} cannot take {count}")
            return None
        arguments = []
        for parameter, piece in zip(parameters, pieces, strict=True):
            value: Term | Call | None = self.prologue.constant(piece)
            if value is None:
                value = self._expression(piece, scope, in_graph, Sources(set(), []))
            arguments.append(Argument(parameter, piece[0].start, piece[-1].end, value, distinct))
        self.calls.append(Call(function, arguments, name.start, brackets.end))
        return self.calls[-1]


def _next_of(kinds: Sequence[str], at: int, *wanted: str) -> int:
    """The index of the bracket that ends the construct whose keyword is at `at`; `at` itself if there is none."""
    return next((index for index in range(at + 1, min(at + 4, len(kinds))) if kinds[index] in wanted), at)
