"""Evaluates a query's calls of extension functions: those with constant arguments at once, the others row by row.

Oxigraph swallows what a custom function raises, and does not call one that has an unbound argument. Either would leave
`?g` unbound, so that `GRAPH ?g` matched every graph. So errors are recorded for the engine to raise, and an unbound
argument arrives as a marker.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence, Set
from typing import Any

import pyoxigraph as ox

from lwonto_store.bounded_cache import Cache
from lwonto_store.errors import InputError, LimitError, LwontoError, UnknownGraphError
from lwonto_store.namespaces import LW
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.terms import Term
from lwonto_store.queries.limits import Limits
from lwonto_store.sparql.call_sites import Call, Span, is_constant
from lwonto_store.sparql.function import Context, Function, Parameter
from lwonto_store.sparql.operand import DerivedOperand, Operand, derived_iri
from lwonto_store.sparql.outline import Outline
from lwonto_store.sparql.rewriting import NO_GRAPH, Edit
from lwonto_store.store.graph_names import DERIVED
from lwonto_store.store.view import View

_UNBOUND = ox.NamedNode(LW + "unbound")
_NO_GRAPH = ox.NamedNode(NO_GRAPH)
"""Stands for a graph whose call failed or was postponed, in a pass whose rows are discarded."""
_BYTES_PER_TERM = 3000
"""An estimate for the cache: a result keeps its triples once written, and an OBO term has about this many bytes."""
_FAILURES_PER_PASS = 100


class Calls:
    """The edits that replace a query's calls, the custom functions that Oxigraph calls instead, and their results."""

    def __init__(
        self, outline: Outline, view: View, settings: Mapping[str, Any], cache: Cache[Operand], limits: Limits
    ) -> None:
        self._context = Context(view, outline.prologue.declared, settings, self._warn)
        self._cache, self._limits = cache, limits
        self._stored: dict[str, Operand] = {}
        self._derived: dict[str, Operand] = {}
        self._values: dict[Call, Term | None] = {}
        self._asked: set[str] = set()

        self.edits: list[Edit] = []
        self.functions: dict[ox.NamedNode, Callable[..., Any]] = {}
        self.aggregates: dict[ox.NamedNode, Callable[[], Any]] = {}
        self.results: dict[tuple[Call, str], Operand] = {}
        """The derived graphs that a GRAPH pattern may read, by the call that gave each and by its IRI."""
        self.warnings: dict[str, None] = {}
        self.error: BaseException | None = None
        """The first failure of this pass."""

        for call in outline.calls:
            if call.is_constant:
                self._fold(call)
            else:
                self._defer(call)
        self.checks = {check for pattern in outline.graph_patterns for check in pattern.value.checks}
        """The expressions that choose a graph, and so must have a value."""
        for check in self.checks:
            self._require_value(check)
        self._folded_results, self._folded_warnings = dict(self.results), dict(self.warnings)
        self.start_pass(set(self.results), 0)

    def start_pass(self, loaded: Set[tuple[Call, str]], budget: int) -> None:
        """Forget what the last pass asked for. This one can read `loaded`, and may derive `budget` new graphs."""
        self.results, self.warnings = dict(self._folded_results), dict(self._folded_warnings)
        self._loaded, self._budget = loaded, budget
        self.error, self._failures = None, 0
        self._postponed = self._given_up = False

    @property
    def has_all_graphs(self) -> bool:
        """Whether this pass could read every graph that it has asked for, so that its rows are the query's."""
        return not self._postponed and self.results.keys() <= self._loaded

    def _warn(self, message: str) -> None:
        self.warnings[message] = None

    def _fold(self, call: Call) -> None:
        """Constant folding: evaluate the call now, and put its value in the query's text."""
        arguments = self._constants(call)
        if call.function.kind == "graph":
            graph = self._derive(call.function, arguments)
            value: Term | None = self._graph_name(graph, call)
        else:
            value = self._value(call.function, arguments)
        self._values[call] = value
        if isinstance(value, ox.NamedNode | ox.Literal):
            self.edits.append(Edit(call.start, call.end, f"({value})"))
        else:
            name = ox.NamedNode(f"{LW}call:{call.start}")
            self.functions[name] = lambda: value
            self.edits.append(Edit(call.start, call.end, f"{name}()"))

    def _defer(self, call: Call) -> None:
        """Replace the call by a custom function that takes only the arguments that vary from row to row."""
        function, name = call.function, ox.NamedNode(f"{LW}call:{call.start}")
        cursor, text = call.start, f"{name}("
        for argument in call.arguments:
            if is_constant(argument.value):
                continue
            may_be_unbound = function.kind != "value" or argument.parameter.kind == "graph"
            text += ", " if cursor > call.start else ""
            opening, closing = ("COALESCE(", f", {_UNBOUND})") if may_be_unbound else ("", "")
            self.edits.append(Edit(cursor, argument.start, text + opening))
            cursor, text = argument.end, closing
        if function.kind == "aggregate":
            if cursor == call.start:
                text += str(self._term(call.arguments[0].value))
            self.aggregates[name] = lambda: _Accumulator(self._guarded(lambda values: self._aggregate(call, values)))
        else:
            self.functions[name] = self._per_row(call)
        self.edits.append(Edit(cursor, call.end, text + ")"))

    def _require_value(self, expression: Span) -> None:
        def fail() -> None:
            raise InputError(
                f"the expression for ?{expression.name} has no value in some row, where GRAPH would match every graph; "
                "remove those rows first, or name a graph for them with COALESCE"
            )

        start, end = expression.start, expression.end
        name = ox.NamedNode(f"{LW}call:unbound:{start}")
        self.functions[name] = self._guarded(fail)
        self.edits += Edit(start, start, " COALESCE("), Edit(end, end, f", {name}())")

    def _per_row(self, call: Call) -> Callable[..., Any]:
        function, constants = call.function, self._constants(call)
        varying = [index for index, argument in enumerate(call.arguments) if not is_constant(argument.value)]
        if function.specialize and all(call.arguments[index].parameter.kind != "graph" for index in varying):
            fast = _run(function, function.specialize, self._context, constants)
            if fast is not None:
                self._warn_of(constants)
                return self._guarded(fast, function)

        def evaluate(*terms: Term) -> Term | None:
            arguments = list(constants)
            for index, term in zip(varying, terms, strict=True):
                arguments[index] = self._convert(function, index, call.arguments[index].parameter, term)
            if function.kind == "graph":
                return self._graph_name(self._derive(function, arguments, self._budget), call)
            return self._value(function, arguments)

        guarded = self._guarded(evaluate)
        if function.kind == "value":
            return guarded
        return lambda *terms: guarded(*terms) or _NO_GRAPH

    def _guarded(self, run: Callable[..., Any], function: Function | None = None) -> Callable[..., Any]:
        def guarded(*terms: Any) -> Any:
            if self._given_up:
                return None
            try:
                return run(*terms)
            except _Postponed:
                self._postponed = True
            except BaseException as error:
                self._fail(_failure(function, error) if function else error)
            return None

        return guarded

    def _fail(self, error: BaseException) -> None:
        """Record a failure. While a graph is missing, the failing row may be spurious, so the pass goes on."""
        interrupted = not isinstance(error, Exception)
        if self.error is None or interrupted:
            self.error = error
        self._failures += 1
        self._given_up = interrupted or self.has_all_graphs or self._failures >= _FAILURES_PER_PASS

    def _term(self, value: Term | Call | None) -> Term | None:
        return self._values[value] if isinstance(value, Call) else value

    def _constants(self, call: Call) -> list[Any]:
        """The constant arguments as the function takes them, with None for the others."""
        return [
            self._convert(call.function, index, argument.parameter, self._term(argument.value) or _UNBOUND)
            if is_constant(argument.value)
            else None
            for index, argument in enumerate(call.arguments)
        ]

    def _convert(self, function: Function, index: int, parameter: Parameter, term: Term) -> Any:
        if term == _UNBOUND:
            cause = "is unbound; bind it before the call, in the same group"
        elif parameter.kind == "node":
            return term
        elif parameter.kind == "text":
            if isinstance(term, ox.Literal):
                return term.value
            cause = f"must be a string, not {term}"
        elif isinstance(term, ox.NamedNode):
            return self._operand(term.value)
        else:
            cause = f"must be the IRI of a graph, such as lwg:name, not {term}"
        raise InputError(f"{function.signature}: argument {index + 1} ({parameter.name}) {cause}")

    def _operand(self, iri: str) -> Operand:
        if graph := self._derived.get(iri) or self._stored.get(iri):
            return graph
        if iri.startswith(DERIVED):
            raise UnknownGraphError(f"<{iri}> exists only during the query that derives it; repeat that call here")
        graph = self._stored[iri] = self._context.graph(iri)
        return graph

    def _derive(self, function: Function, arguments: Sequence[Any], budget: int | None = None) -> Operand:
        parts: list[object] = [each.iri if isinstance(each, Operand) else str(each) for each in arguments]
        if any(isinstance(each, str | ox.Literal) for each in arguments):
            # Text is read with the prefixes in force.
            parts.append(sorted({**self._context.view.prefixes, **self._context.prefixes}.items()))
            parts.append(sorted(self._context.prefixes))
        iri = derived_iri(function.iri, *parts)
        if graph := self._derived.get(iri):
            return graph
        if budget is not None:
            if budget <= 0 and len(self._asked) < self._limits.derived_graphs:
                raise _Postponed
            self._budget -= 1
        if iri not in self._asked and len(self._asked) >= self._limits.derived_graphs:
            raise LimitError(
                f"the query asks for more than {self._limits.derived_graphs:,} derived graphs; "
                "ask for fewer at a time, or raise Limits.derived_graphs"
            )
        self._asked.add(iri)
        graph = self._cache.get(iri) or self._compute(function, arguments, iri)
        self._derived[iri] = graph
        self._derived.setdefault(graph.iri, graph)
        return graph

    def _compute(self, function: Function, arguments: Sequence[Any], iri: str) -> Operand:
        warnings: list[str] = []
        result = _run(function, function.run, self._context._replace(warn=warnings.append), arguments)
        if isinstance(result, Operand):
            self.warnings.update(dict.fromkeys(warnings))
            return result
        if isinstance(result, Document):
            weight = len(result.ntriples)
        else:
            from lwonto_store.ontology import Ontology

            if not isinstance(result, Ontology):
                raise _failure(function, TypeError(f"it returned {type(result).__name__}, not a graph"))
            weight = _BYTES_PER_TERM * len(result.theory.vocabulary)
        operands = [each for each in arguments if isinstance(each, Operand)]
        graph = DerivedOperand(function.name, iri, operands, result, warnings)
        self._cache.put(iri, graph, weight)
        return graph

    def _graph_name(self, graph: Operand, call: Call) -> ox.NamedNode:
        self._warn_of([graph])
        if call.is_read:
            self.results[call, graph.iri] = graph
        return ox.NamedNode(graph.iri)

    def _warn_of(self, arguments: Sequence[Any]) -> None:
        for argument in arguments:
            if isinstance(argument, Operand):
                self.warnings.update(dict.fromkeys(argument.warnings))

    def _aggregate(self, call: Call, terms: Collection[Term]) -> Term | None:
        function = call.function
        terms = dict.fromkeys(terms) if call.arguments[0].distinct else terms
        values = [self._convert(function, 0, function.parameters[0], term) for term in terms if term != _UNBOUND]
        return self._value(function, [values])

    def _value(self, function: Function, arguments: Sequence[Any]) -> Term | None:
        value = _run(function, function.run, self._context, arguments)
        self._warn_of(arguments)
        if value is None or isinstance(value, Term):
            return value
        if isinstance(value, bool | int | float | str):
            return ox.Literal(value)
        raise _failure(function, TypeError(f"it returned {type(value).__name__}, not a value"))


class _Postponed(Exception):
    """The pass has derived as many new graphs as it may."""


class _Accumulator:
    """Oxigraph's accumulator for one group of an aggregate."""

    def __init__(self, finish: Callable[[Sequence[Term]], Term | None]) -> None:
        terms: list[Term] = []
        self.accumulate = terms.append
        self.finish = lambda: finish(terms)


def _run(function: Function, run: Callable[..., Any], context: Context, arguments: Sequence[Any]) -> Any:
    try:
        return run(context, *arguments)
    except Exception as error:
        raise _failure(function, error) from (None if isinstance(error, LwontoError) else error)


def _failure(function: Function, error: BaseException) -> BaseException:
    """The error for the user: a `LwontoError` that names the function."""
    if isinstance(error, LwontoError):
        error.args = (f"{function.name}: {error}",)
    elif isinstance(error, Exception):
        return LwontoError(f"{function.name} failed with {type(error).__name__}: {error}")
    return error
