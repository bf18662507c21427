"""Runs a SPARQL update as explicit changes in one transaction, so that the store need not compare whole graphs.

`COPY`, `MOVE` and `ADD` give the target the source's own blank nodes, so adding a copy back changes nothing. A graph
that is replaced as a whole keeps the blank nodes of the structures that are unchanged, but `LOAD` brings new ones. Two
`INSERT DATA`, or two `WHERE` clauses, of one request may not share a blank node label.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import pyoxigraph as ox

from lwonto_store.errors import ForbiddenError, InputError, LwontoError
from lwonto_store.files.options import ReadOptions
from lwonto_store.ntriples import lines
from lwonto_store.ntriples.document import Document
from lwonto_store.sparql.copied_literals import CopiedLiterals
from lwonto_store.sparql.evaluation import UNION, Evaluation, Options, Resources
from lwonto_store.sparql.operand import Operand
from lwonto_store.sparql.update_operations import GraphManagement, Load, Modify, Operation
from lwonto_store.store.graph_names import DEFAULT, graph_term, short
from lwonto_store.store.lexical_forms import LexicalForms, may_be_normalized
from lwonto_store.store.transaction import Transaction


class Update:
    """One update request. After `run`, `warnings` holds the warnings for its user."""

    def __init__(self, resources: Resources, operations: Sequence[Operation], options: Options) -> None:
        self._resources, self._operations, self._options = resources, operations, options
        self._default = DEFAULT if options.context_graph in (None, UNION) else str(options.context_graph)
        self.warnings: dict[str, None] = {}
        self.has_calls = any(
            isinstance(each, Modify) and each.query and each.query.outline.calls for each in operations
        )

    def run(self, message: str | None, before_commit: Callable[[], object] | None) -> None:
        """Runs all the operations in one transaction."""
        # Downloads come first, so that a slow host keeps no other writer waiting.
        documents = {each: self._fetch(each) for each in self._operations if isinstance(each, Load)}
        with self._resources.graph_store.transaction(message) as transaction:
            for operation in self._operations:
                if isinstance(operation, Modify):
                    self._modify(transaction, operation)
                elif isinstance(operation, GraphManagement):
                    self._manage(transaction, operation)
                elif document := documents[operation]:
                    graph = ox.NamedNode(operation.graph or self._default)
                    transaction.merge(graph, document, may_move=len(self._operations) > 1)
            if before_commit:
                before_commit()

    def _fetch(self, load: Load) -> Document | None:
        from lwonto_store.sparql.loading import fetch

        options = self._resources.settings.get("read_options", ReadOptions())
        try:
            document = fetch(load.url, self._options.allow_hosts, options)
        except LwontoError as error:
            if not load.silent or isinstance(error, ForbiddenError):
                raise
            self.warnings[f"LOAD SILENT loaded nothing: {error}"] = None
            return None
        self.warnings.update(dict.fromkeys(document.warnings))
        return document

    def _modify(self, transaction: Transaction, operation: Modify) -> None:
        solutions: list[Any] = [None]
        derived: Collection[Operand] = ()
        copied: Collection[Any] = ()
        if operation.query:
            options = self._options
            if options.dataset and (operation.using or operation.graph):
                raise InputError("an update with USING or WITH cannot also be given a dataset; leave out one of them")
            options = options._replace(
                dataset=operation.using or options.dataset, context_graph=operation.graph or options.context_graph
            )
            evaluation = Evaluation(self._resources, operation.query, options, transaction.view(), writing=True)
            # Readers wait while uncommitted changes are staged, so they are staged only if this pattern reads them.
            if not transaction.drafts.keys().isdisjoint(evaluation.stored_graphs):
                transaction.stage()
            try:
                variables, solutions = _all_solutions(evaluation.run())
            except SyntaxError as error:
                raise InputError(f"the update binds a variable that is also substituted: {error}") from None
            self.warnings.update(evaluation.calls.warnings)
            derived = {graph.iri: graph for graph in evaluation.calls.results.values()}.values()
            wanted = operation.insert.object_variables()
            if operation.pattern and any(may_be_normalized(row[each]) for row in solutions for each in wanted):
                stored = {graph: LexicalForms(transaction.state(f"<{graph}>")) for graph in evaluation.stored_graphs}
                literals = CopiedLiterals(operation.pattern, self._resources.graph_store.index, stored, derived)
                solutions = [literals.restore(row, variables, wanted) for row in solutions]
                self.warnings.update(dict.fromkeys(literals.warnings()))
                copied = literals.restored
        default = graph_term(operation.graph or self._default)
        added = list(dict.fromkeys(operation.insert.instantiate(solutions, default)))
        transaction.change(
            dict.fromkeys(operation.delete.instantiate(solutions, default)),
            [quad for quad in added if quad.object not in copied] if copied else added,
            verbatim=[quad for quad in added if quad.object in copied] if copied else (),
        )
        record_prefixes_and_origin(transaction, added, operation.prefixes, derived)

    def _manage(self, transaction: Transaction, operation: GraphManagement) -> None:
        keyword, view = operation.keyword, transaction.view()
        source, *rest = (self._default if name == "DEFAULT" else name for name in operation.graphs)
        exists = source in ("NAMED", "ALL", DEFAULT) or view.head(ox.NamedNode(source)) is not None
        if keyword == "CREATE":
            if not exists:
                transaction.create(ox.NamedNode(source))
            elif not operation.silent:
                name = short(source)
                raise InputError(f"CREATE: the graph {name} already exists; write CREATE SILENT to accept that")
        elif not exists:
            if not operation.silent and source != self._default:
                view.find(ox.NamedNode(source))  # This raises the error for an unknown graph.
        elif keyword in ("CLEAR", "DROP"):
            names = {"NAMED": view.graph_names(), "ALL": (DEFAULT, *view.graph_names())}.get(source, (source,))
            for name in names:
                _remove(transaction, name, keep_graph=keyword == "CLEAR")
        elif keyword == "ADD" and source != rest[0]:
            _add(transaction, source, rest[0])
        elif source != rest[0]:
            transaction.copy(ox.NamedNode(source), ox.NamedNode(rest[0]))
            if keyword == "MOVE":
                _remove(transaction, source, keep_graph=False)


def _all_solutions(result: Any) -> tuple[list[ox.Variable], list[Any]]:
    try:
        return result.variables, list(result)
    finally:
        del result  # Oxigraph's iterator must not leave this thread with a traceback.


def _add(transaction: Transaction, source: str, target: str) -> None:
    """ADD. It keeps the source's blank nodes, so that a second ADD does not duplicate them."""
    name, graph = ox.NamedNode(source), graph_term(target)
    triples = lines.triples(transaction.state(name).indexed())
    added = [ox.Quad(triple.subject, triple.predicate, triple.object, graph) for triple in triples]
    transaction.change(verbatim=added)
    details = transaction.view().find(name).details
    record_prefixes_and_origin(transaction, added, details.prefixes)
    if details.skipped:
        # The larger count is kept and not the sum, so that a second ADD changes nothing.
        draft = transaction.draft(graph)
        unexpanded = max(draft.details.unexpanded, details.unexpanded)
        left_out = max(each.skipped - each.unexpanded for each in (draft.details, details))
        draft.details = draft.details._replace(skipped=left_out + unexpanded, unexpanded=unexpanded)


def record_prefixes_and_origin(
    transaction: Transaction, added: Sequence[ox.Quad], prefixes: Mapping[str, str], derived: Collection[Operand] = ()
) -> None:
    """Give a new graph the prefixes that its triples were written with, and a stored result its origin too."""
    by_graph: dict[Any, list[ox.Triple]] = {}
    for quad in added:
        by_graph.setdefault(quad.graph_name, []).append(quad.triple)
    by_graph.pop(ox.DefaultGraph(), None)
    for graph, triples in by_graph.items():
        draft = transaction.draft(graph)
        if draft.head is not None and not derived:
            continue
        offered = {name: iri for each in derived for name, iri in each.prefixes.items()} | dict(prefixes)
        draft.adopt_prefixes(offered, Document.of(triples).ntriples)
        if origin := tuple(dict.fromkeys(one for each in derived for one in each.origin)):
            operations = list(dict.fromkeys(each.operation for each in derived))
            summary = ", ".join(operations if len(operations) <= 3 else [*operations[:3], "…"])
            draft.details = draft.details._replace(operation=f"INSERT from {summary}", origin=origin)
            draft.has_own_origin = True


def _remove(transaction: Transaction, name: str, *, keep_graph: bool) -> None:
    remove = transaction.clear if keep_graph or name == DEFAULT else transaction.drop
    remove(ox.NamedNode(name))
