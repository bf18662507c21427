"""Evaluates a query on one state of the store, in passes: each pass can read the graphs that earlier ones derived.

A result iterator of Oxigraph aborts the process if another thread drops it. So none is left in a variable of a frame
that an exception may carry away.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.bounded_cache import Cache
from lwonto_store.errors import ForbiddenError, InputError, LimitError, RemoteError, StoreError
from lwonto_store.files.ports import check_port
from lwonto_store.namespaces import LW, XSD
from lwonto_store.ntriples.terms import Term
from lwonto_store.queries.checking import query_fault
from lwonto_store.queries.limits import Limits
from lwonto_store.sparql import guard, rewriting
from lwonto_store.sparql.call_sites import Call
from lwonto_store.sparql.calls import Calls
from lwonto_store.sparql.operand import Operand
from lwonto_store.sparql.outline import Outline
from lwonto_store.sparql.registry import Registry
from lwonto_store.sparql.virtual import VirtualOperand
from lwonto_store.store.graph_names import DEFAULT, expand
from lwonto_store.store.graphs import GraphStore
from lwonto_store.store.view import View

Result = ox.QuerySolutions | ox.QueryBoolean | ox.QueryTriples
Graphs = Sequence[ox.NamedNode | ox.DefaultGraph]

UNION = "urn:lwonto:union"
"""As `context_graph`: the default graph and every named graph together."""

_TRUE = ox.Literal(True)
_SNAPSHOT_TAKEN = ox.NamedNode(rewriting.SNAPSHOT_TAKEN)
_FIRST_BUDGET = 8
"""How many graphs the first pass may derive, if the query can stop early. Each further pass may derive more."""
_BUDGET_GROWTH = 4
_BYTES_PER_BYTE_OF_TEXT = 4
"""About how much memory an Oxigraph store takes for each byte of N-Triples."""


class Stale(Exception):
    """A write came between the view and Oxigraph's snapshot, so the query must start again."""


class Query(NamedTuple):
    """A query that is ready to be evaluated."""

    outline: Outline
    prefixes: dict[str, str]
    """What Oxigraph needs besides the text: these prefixes, this base, and edits that cut it out of an update."""
    base: str | None
    edits: Sequence[rewriting.Edit] = ()


class Options(NamedTuple):
    """What a caller sets for one evaluation, besides the query's text."""

    dataset: tuple[Sequence[str], Sequence[str]] | None = None
    """The default and the named graphs, in place of the query's FROM and FROM NAMED."""
    context_graph: str | None = None
    """The default graph when no dataset is given."""
    substitutions: Mapping[ox.Variable, Term] = {}
    allow_hosts: Collection[str] | None = None


class Resources(NamedTuple):
    """What the evaluations of one engine share."""

    graph_store: GraphStore
    functions: Callable[[], Registry]
    limits: Limits
    settings: Mapping[str, Any]
    derived: Cache[Operand]
    private_stores: Cache[ox.Store]


class Evaluation:
    """One query on one view. `writing` says that the caller holds the write lock, so the view cannot go stale."""

    def __init__(self, resources: Resources, query: Query, options: Options, view: View, *, writing: bool) -> None:
        self._resources, self._query, self._options, self._view = resources, query, options, view
        self._writing = writing
        outline = self._outline = query.outline
        self._edits = list(query.edits)
        self._approved: list[str] = []
        if options.allow_hosts is not None:
            approvals = guard.approve_services(outline.services, options.allow_hosts)
            self._edits += approvals
            self._approved = [edit.text for edit in approvals]
        for service in outline.services:
            check_port(service.iri or "")
        settings = {**resources.settings, "allow_hosts": options.allow_hosts}
        if outline.calls:
            settings["default_graphs"] = _default_graphs(outline, options, view)
        self.calls = Calls(outline, view, settings, resources.derived, resources.limits)
        self._edits += self.calls.edits + rewriting.call_before_reading(outline)
        self._functions = self.calls.functions
        self._bindings = self._bind_substitutions()
        self._default, self._named = _dataset(outline, options, view)
        self.stored_graphs = [*map(expand, self._default), *map(expand, self._named)]

    def run(self, on_snapshot: Callable[[], object] = lambda: None) -> Result:
        """The query's result. `on_snapshot` is called once the query needs only the snapshot that it has taken."""
        calls, limits = self.calls, self._resources.limits
        deferred = [call for call in self._outline.calls if not call.is_constant]
        if not any(call.function.kind == "graph" for call in deferred):
            # Whatever can still fail must do so before the caller has a first row.
            if not deferred and not calls.checks and not self._outline.services:
                return self._evaluate(calls.results, lambda result: result, on_snapshot)  # type: ignore[no-any-return]
            return self._result_or_error(self._evaluate(calls.results, _materialize, on_snapshot))

        rewind = self._make_repeatable()
        loaded = dict(calls.results)
        # While the graphs are still empty a LIMIT never fills, and would have every row's graph derived.
        budget = _FIRST_BUDGET if self._outline.stops_early else limits.derived_graphs + 1
        for _ in range(limits.passes):
            calls.start_pass(set(loaded), budget)
            rewind()
            replay = self._evaluate(loaded, _materialize, lambda: None)
            interrupted = calls.error is not None and not isinstance(calls.error, Exception)
            if interrupted or calls.has_all_graphs:
                return self._result_or_error(replay)
            loaded |= calls.results
            budget *= _BUDGET_GROWTH
        raise LimitError(
            f"the query still asks for new derived graphs after {limits.passes} passes; "
            "shorten its chain of calls that read each other's results, or raise Limits.passes"
        )

    def _result_or_error(self, replay: Callable[[], Result]) -> Result:
        if self.calls.error is not None:
            raise self.calls.error
        return replay()

    def _evaluate(
        self,
        results: Mapping[tuple[Call, str], Operand],
        consume: Callable[[Result], Any],
        on_snapshot: Callable[[], object],
    ) -> Any:
        derived = {graph.iri: graph for graph in results.values()}
        for graph in derived.values():
            self.calls.warnings.update(dict.fromkeys(graph.left_out()))
            if isinstance(graph, VirtualOperand):
                graph.document()  # It warns once it is written out.
                self.calls.warnings.update(dict.fromkeys(graph.warnings))
        named = [*self._named, *map(ox.NamedNode, derived)]
        text = self._text(results)
        if not self.stored_graphs:
            on_snapshot()
            return self._run_in_oxigraph(self._private_store(derived), text, named, self._functions, consume)

        current: list[bool] = []

        def snapshot_taken() -> ox.Literal:
            if not current:
                current.append(self._writing or self._view.is_current(self.stored_graphs))
                on_snapshot()
            return _TRUE

        def consume_if_current(result: Result) -> Any:
            try:
                snapshot_taken()
                if not current[0]:
                    raise Stale
                return consume(result)
            finally:
                del result

        graph_store = self._resources.graph_store
        functions = {**self._functions, _SNAPSHOT_TAKEN: snapshot_taken}
        if not derived:
            return self._run_in_oxigraph(graph_store.index, text, named, functions, consume_if_current)
        with graph_store.holding_derived({iri: graph.document() for iri, graph in derived.items()}):
            return self._run_in_oxigraph(graph_store.index, text, named, functions, consume_if_current)

    def _text(self, results: Iterable[tuple[Call, str]]) -> str:
        """The query as Oxigraph gets it, when the calls have given these graphs."""
        outline = self._outline
        edits = rewriting.around_pattern(outline, self._bindings, signal=bool(self.stored_graphs)) + self._edits
        if not any(call.is_read for call in outline.calls):
            # The dataset has no derived graph.
            return rewriting.apply(outline.prologue.text, edits)
        derived: dict[Call, list[str]] = {}
        for call, iri in results:
            derived.setdefault(call, []).append(iri)
        stored = [graph.value for graph in self._named]
        return rewriting.name_graphs(outline, edits, stored, derived, self._resources.limits.graph_patterns)

    def _run_in_oxigraph(
        self,
        store: ox.Store,
        text: str,
        named: Sequence[ox.NamedNode],
        functions: Mapping[ox.NamedNode, Callable[..., Any]],
        consume: Callable[[Result], Any],
    ) -> Any:
        query, substitutions = self._query, dict(self._options.substitutions)
        aggregates = [name.value for name in self.calls.aggregates]
        if self._options.allow_hosts is not None and guard.has_hidden_service(
            text, self._approved, query.prefixes, query.base, aggregates
        ):
            raise query_fault(text, query.prefixes, query.base, aggregates) or ForbiddenError(
                "SERVICE is refused: write it as SERVICE <IRI> { … }, with the IRI of an allowed host"
            )
        while True:
            try:
                return consume(
                    store.query(
                        text,
                        base_iri=query.base,
                        prefixes=query.prefixes,
                        default_graph=list(self._default),
                        named_graphs=list(named),
                        substitutions=substitutions,
                        custom_functions=dict(functions),
                        custom_aggregate_functions=self.calls.aggregates,
                    )
                )
            except (RuntimeError, OSError) as error:
                # Oxigraph substitutes only what is projected. The pattern's own binding serves for the rest.
                unprojected = re.search(r"does not contains? variable \?(\S+)", str(error))
                if not unprojected or substitutions.pop(ox.Variable(unprojected[1]), None) is None:
                    raise self._failure(error) from None
            except SyntaxError as error:
                if self._outline.services and not query_fault(text, query.prefixes, query.base, aggregates):
                    raise self._failure(error) from None
                raise

    def _failure(self, error: Exception) -> Exception:
        if unknown := re.search(r"custom function <(.*)> is not supported", str(error)):
            return InputError(self._resources.functions().unknown([unknown[1]]))
        if services := self._outline.services:
            names = dict.fromkeys(f"<{service.iri}>" if service.iri else "with a variable" for service in services)
            return RemoteError(f"SERVICE {' or '.join(names)} failed: {str(error)[:500]}")
        if isinstance(error, OSError):
            return StoreError(f"the store cannot be read: {error}")
        return InputError(f"the query cannot be evaluated: {error}")

    def _private_store(self, derived: Mapping[str, Operand]) -> ox.Store:
        """A store of just these graphs, so that a read touches no disk and no other query sees them."""
        key = frozenset(derived)
        store = self._resources.private_stores.get(key)
        if store is None:
            store, size = ox.Store(), 0
            for iri, graph in derived.items():
                ntriples = graph.document().ntriples
                store.add_graph(ox.NamedNode(iri))
                store.load(ntriples, ox.RdfFormat.N_TRIPLES, to_graph=ox.NamedNode(iri), lenient=True)
                size += len(ntriples)
            self._resources.private_stores.put(key, store, size * _BYTES_PER_BYTE_OF_TEXT)
        return store

    def _bind_substitutions(self) -> str:
        """Patterns that bind the substituted variables, since Oxigraph's optimiser takes them for unbound."""
        patterns = []
        for variable, term in self._options.substitutions.items():
            if not re.search(rf"[?$]{re.escape(variable.value)}\b", self._outline.prologue.text):
                continue
            if isinstance(term, ox.NamedNode | ox.Literal):
                patterns.append(f"VALUES {variable} {{{term}}}")
            else:
                name = ox.NamedNode(f"{LW}call:substitution:{len(patterns)}")
                self._functions[name] = lambda term=term: term
                patterns.append(f"BIND({name}() AS {variable})")
        return " ".join(patterns)

    def _make_repeatable(self) -> Callable[[], None]:
        """Replace RAND, NOW and the like by seeded functions, and return a function that resets them for a pass."""
        if not self._outline.volatile:
            return lambda: None
        import datetime
        import random
        import uuid

        generator, seed = random.Random(), uuid.uuid4().int
        now = ox.Literal(datetime.datetime.now(datetime.UTC).isoformat(), datatype=ox.NamedNode(XSD + "dateTime"))
        functions: dict[str, Callable[[], Any]] = {
            "NOW": lambda: now,
            "RAND": lambda: ox.Literal(generator.random()),
            "UUID": lambda: ox.NamedNode(uuid.UUID(int=generator.getrandbits(128), version=4).urn),
            "STRUUID": lambda: ox.Literal(str(uuid.UUID(int=generator.getrandbits(128), version=4))),
        }
        self._functions.update({ox.NamedNode(rewriting.REPEATABLE + name): run for name, run in functions.items()})
        self._edits += rewriting.make_repeatable(self._outline)
        return lambda: generator.seed(seed)


def _chosen(outline: Outline, options: Options) -> tuple[Sequence[str], Sequence[str]] | None:
    """The default and the named graphs that the caller or the query chose, if either did."""
    if options.dataset is None and (outline.default_graphs or outline.named_graphs):
        return outline.default_graphs, outline.named_graphs
    return options.dataset


def _default_graphs(outline: Outline, options: Options, view: View) -> list[str]:
    """The stored graphs that together are the query's default graph."""
    if (dataset := _chosen(outline, options)) is None and options.context_graph in (None, UNION):
        return [DEFAULT, *(view.graph_names() if options.context_graph else ())]
    stored = set(view.graph_names())
    return [name for name in dict.fromkeys(dataset[0] if dataset else [str(options.context_graph)]) if name in stored]


def _dataset(outline: Outline, options: Options, view: View) -> tuple[Graphs, Sequence[ox.NamedNode]]:
    """The stored graphs that the query can read, as its default graph and as named graphs."""
    default = _default_graphs(outline, options, view) if outline.reads_default_graph else []
    stored = dict.fromkeys(view.graph_names() if outline.reads_any_graph or outline.graphs_read else ())
    named = stored if (dataset := _chosen(outline, options)) is None else dataset[1]
    read = named if outline.reads_any_graph else [name for name in outline.graphs_read.values() if name in named]
    return (
        [ox.DefaultGraph() if name == DEFAULT else ox.NamedNode(name) for name in default],
        [ox.NamedNode(name) for name in dict.fromkeys(read) if name in stored],
    )


def _materialize(result: Result) -> Callable[[], Result]:
    """Read a result to its end, and return a function that gives it again."""
    try:
        if isinstance(result, ox.QuerySolutions):
            table = _without_markers(result.serialize(format=ox.QueryResultsFormat.TSV) or b"")
            return lambda: ox.parse_query_results(table, ox.QueryResultsFormat.TSV)
        store = ox.Store()
        if isinstance(result, ox.QueryBoolean):
            query = "ASK {}" if result else "ASK { FILTER(false) }"
        else:
            store.extend(ox.Quad(*triple) for triple in list(result))
            query = "CONSTRUCT WHERE { ?s ?p ?o }"
        return lambda: store.query(query)
    finally:
        del result


def _without_markers(table: bytes) -> bytes:
    """TSV without the variables that we added to the query, which `SELECT *` would show."""
    wanted = [not name.startswith(rewriting.MARKER.encode()) for name in table[: table.find(b"\n")].split(b"\t")]
    if all(wanted):
        return table
    return b"\n".join(b"\t".join(compress(line.split(b"\t"), wanted)) for line in table.split(b"\n"))
