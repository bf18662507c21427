"""Runs queries and updates on a store, with the functions of the installed plugins."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import ExitStack
from typing import Any

import pyoxigraph as ox

from lwonto_store.bounded_cache import Cache
from lwonto_store.errors import InputError
from lwonto_store.ntriples.terms import Term
from lwonto_store.queries.checking import explain, query_fault
from lwonto_store.queries.limits import Limits
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import QUERY_KEYWORDS, UPDATE_KEYWORDS, tokenize
from lwonto_store.sparql.empty_default_graph import empty_default_graph
from lwonto_store.sparql.evaluation import Evaluation, Options, Query, Resources, Result, Stale
from lwonto_store.sparql.function import Function
from lwonto_store.sparql.operand import Operand
from lwonto_store.sparql.outline import Outline
from lwonto_store.sparql.registry import Registry, installed_functions
from lwonto_store.sparql.virtual import VirtualOperand, inline_virtual_graph
from lwonto_store.store.graphs import GraphStore
from lwonto_store.store.view import View

__all__ = ["Engine", "Limits", "Result"]

_ATTEMPTS_WITHOUT_LOCK = 3
_MAX_WARNINGS = 50
_CACHED_QUERIES = 256
_CACHED_QUERY_CHARACTERS = 1 << 20


class Engine:
    """Runs SPARQL with extension functions on a store.

    Threads may share an engine. A result must be read, and dropped, by the thread that asked for it.
    `functions` replaces those of the installed plugins. Functions find `settings` in their context.
    """

    def __init__(
        self,
        graph_store: GraphStore,
        functions: Iterable[Function] | None = None,
        limits: Limits = Limits(),  # noqa: B008
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        self.graph_store = graph_store
        self.limits = limits
        """May be replaced at any time, though the caches keep the size that they were given."""
        self.settings = dict(settings or {})
        self._registry = None if functions is None else Registry(functions)
        self._queries: Cache[Query] = Cache(_CACHED_QUERIES, _CACHED_QUERY_CHARACTERS)
        self._derived: Cache[Operand] = Cache(limits.cached_graphs, limits.cached_bytes // 2)
        self._private_stores: Cache[ox.Store] = Cache(limits.cached_graphs, limits.cached_bytes // 2)

    @property
    def functions(self) -> Sequence[Function]:
        """The extension functions that queries may call."""
        return tuple(self._functions().values())

    def query(
        self,
        text: str,
        *,
        prefixes: Mapping[str, str] | None = None,
        base: str | None = None,
        default_graphs: Iterable[str | ox.NamedNode] | None = None,
        named_graphs: Iterable[str | ox.NamedNode] | None = None,
        context_graph: str | None = None,
        substitutions: Mapping[Any, Term] | None = None,
        allow_hosts: Collection[str] | None = None,
        warn: Callable[[str], object] | None = None,
    ) -> Result:
        """Answer a query on one state of the store.

        `default_graphs` and `named_graphs` together replace FROM and FROM NAMED, as in the SPARQL protocol. Without
        any of these, the default graph is `context_graph` if that is given. `substitutions` gives variables their
        values. With `allow_hosts`, SERVICE reaches those hosts only.
        """
        options = _options(default_graphs, named_graphs, context_graph, substitutions, allow_hosts)
        for attempt in range(_ATTEMPTS_WITHOUT_LOCK + 1):
            with ExitStack() as stack:
                # A write that lands before Oxigraph takes its snapshot makes the query start again. So that it ends,
                # the last attempt holds the write lock until it has the snapshot.
                writing = attempt == _ATTEMPTS_WITHOUT_LOCK
                view = (
                    stack.enter_context(self.graph_store.transaction()).view() if writing else self.graph_store.view()
                )
                outside = _prefixes(view, prefixes)
                query = as_written = self._scan(text.removeprefix("\ufeff"), outside, base, prefixes)
                evaluation = Evaluation(self._resources(), query, options, view, writing=writing)
                inlining_warnings: list[str] = []
                while rewritten := self._inline_virtual_graph(query, evaluation, options):
                    inlined_text, more_warnings = rewritten
                    query = self._scan(inlined_text, outside, base, prefixes)
                    evaluation = Evaluation(self._resources(), query, options, view, writing=writing)
                    inlining_warnings += more_warnings
                try:
                    # In a list that is emptied below, so that no traceback can carry the result to another thread.
                    results = [evaluation.run(stack.close)]
                except Stale:
                    continue
                except SyntaxError as error:
                    raise self._syntax_error(error, query) from None
            try:
                if warn:
                    hint = empty_default_graph(as_written.outline, options, self.graph_store, view)
                    warnings = dict.fromkeys([*hint, *evaluation.calls.warnings, *inlining_warnings])
                    self._warn(warn, warnings, bool(query.outline.calls), query.outline.prologue, view)
                return results[0]
            finally:
                results.clear()
        raise AssertionError("the last attempt cannot be stale")

    def update(
        self,
        text: str,
        *,
        prefixes: Mapping[str, str] | None = None,
        base: str | None = None,
        default_graphs: Iterable[str | ox.NamedNode] | None = None,
        named_graphs: Iterable[str | ox.NamedNode] | None = None,
        context_graph: str | None = None,
        substitutions: Mapping[Any, Term] | None = None,
        message: str | None = None,
        allow_hosts: Collection[str] | None = None,
        warn: Callable[[str], object] | None = None,
        before_commit: Callable[[], object] | None = None,
    ) -> None:
        """Carry out an update, wholly or not at all, as one revision of each graph that it changes.

        The options are those of `query`; the two lists of graphs stand for USING and USING NAMED. `before_commit` is
        called when all evaluation is done, and nothing is stored if it raises.
        """
        from lwonto_store.sparql.update import Update
        from lwonto_store.sparql.update_operations import parse_update

        options = _options(default_graphs, named_graphs, context_graph, substitutions, allow_hosts)
        view = self.graph_store.view()
        prologue = Prologue(text.removeprefix("\ufeff"), _prefixes(view, prefixes), base, prefixes)
        operations = parse_update(prologue, self._functions, self.limits)
        update = Update(self._resources(), operations, options)
        update.run(message, before_commit)
        if warn:
            self._warn(warn, update.warnings, update.has_calls, prologue, view)

    def _inline_virtual_graph(
        self, query: Query, evaluation: Evaluation, options: Options
    ) -> tuple[str, list[str]] | None:
        if not any(isinstance(graph, VirtualOperand) for graph in evaluation.calls.results.values()):
            return None
        outline, prologue = query.outline, query.outline.prologue
        has_dataset = bool(options.dataset or options.context_graph or outline.default_graphs or outline.named_graphs)
        tokens = tokenize(prologue.text, prologue.is_prefix, self.limits.nesting)
        return inline_virtual_graph(outline, tokens, evaluation.calls.results, self.query, has_dataset)

    def _functions(self) -> Registry:
        return installed_functions() if self._registry is None else self._registry

    def _resources(self) -> Resources:
        return Resources(
            self.graph_store, self._functions, self.limits, self.settings, self._derived, self._private_stores
        )

    def _warn(
        self, warn: Callable[[str], object], warnings: Iterable[str], has_calls: bool, prologue: Prologue, view: View
    ) -> None:
        for prefix in sorted(prologue.implicit_prefixes & view.prefix_conflicts.keys()):
            warn(
                f"the stored graphs disagree on the prefix {prefix}:, which was read as <{view.prefixes[prefix]}>; "
                "add a PREFIX line to choose one"
            )
        messages = [*(self._functions().problems if has_calls else ()), *warnings]
        if len(messages) > _MAX_WARNINGS:
            messages[_MAX_WARNINGS:] = [f"and {len(messages) - _MAX_WARNINGS:,} more warnings"]
        for warning in messages:
            warn(warning)

    def _scan(self, text: str, outside: Mapping[str, str], base: str | None, given: Mapping[str, str] | None) -> Query:
        """The outline of a query. A cached one serves while the prefixes that it took from `outside` are the same."""
        key = text, base, self.limits, frozenset(given.items()) if given else None
        query = self._queries.get(key)
        if query and all(outside.get(name) == value for name, value in query.outline.prologue.consulted.items()):
            return query
        prologue = Prologue(text, outside, base, given)
        tokens = prologue.read(tokenize(text, prologue.is_prefix, self.limits.nesting))
        if not tokens:
            raise InputError("the query is empty")
        if tokens[0].kind in UPDATE_KEYWORDS:
            raise InputError(f"{tokens[0].kind} starts an update, not a query; send it as an update")
        if tokens[0].kind not in QUERY_KEYWORDS:
            found = re.split(r"\s", text[tokens[0].start :][:40])[0]
            raise prologue.error(
                tokens[0], f"expected PREFIX p: <IRI>, SELECT, ASK, CONSTRUCT or DESCRIBE, not {found}"
            )
        outline = Outline(tokens, prologue, self._functions, self.limits)
        query = Query(outline, prologue.needed(), base)
        if outline.calls and (parse_error := query_fault(prologue.text, query.prefixes, base, outline.aggregates)):
            # Report it now, before any graph is derived.
            raise explain(parse_error, tokens, prologue)
        self._queries.put(key, query, len(text))
        return query

    def _syntax_error(self, error: SyntaxError, query: Query) -> InputError:
        """The position must be one in the user's text, not in the text as we rewrote it."""
        prologue = query.outline.prologue
        tokens = tokenize(prologue.text, prologue.is_prefix, self.limits.nesting)
        if parse_error := query_fault(prologue.text, query.prefixes, query.base, query.outline.aggregates):
            return explain(parse_error, tokens, prologue)
        return InputError(f"the query cannot take these substitutions, since it binds the same variable: {error}")


def _prefixes(view: View, given: Mapping[str, str] | None) -> dict[str, str]:
    return {**view.prefixes, **(given or {})}


def _options(
    default_graphs: Iterable[str | ox.NamedNode] | None,
    named_graphs: Iterable[str | ox.NamedNode] | None,
    context_graph: str | None,
    substitutions: Mapping[Any, Term] | None,
    allow_hosts: Collection[str] | None,
) -> Options:
    try:
        default, named = (
            [(name if isinstance(name, ox.NamedNode) else ox.NamedNode(name)).value for name in names or ()]
            for names in (default_graphs, named_graphs)
        )
    except ValueError as error:
        raise InputError(f"each graph of the dataset must be an absolute IRI: {error}") from None
    if wrong := [str(name) for name, term in (substitutions or {}).items() if not isinstance(term, Term)]:
        raise InputError(f"the substitution for {', '.join(wrong)} must be a pyoxigraph term, such as a NamedNode")
    variables = {
        name if isinstance(name, ox.Variable) else ox.Variable(name.lstrip("?$")): term
        for name, term in (substitutions or {}).items()
    }
    return Options((default, named) if default or named else None, context_graph, variables, allow_hosts)
