"""Where a query under an ontology runs: on one graph, or on the graphs of a store."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, Protocol

import pyoxigraph as ox

from lwonto_store.namespaces import LW
from lwonto_store.ntriples.document import skipped_in
from lwonto_store.queries import algebra as al
from lwonto_store.queries.arranging import arranged
from lwonto_store.queries.printer import printed
from lwonto_store.reasoning.answering.rewriting import Scope
from lwonto_store.reasoning.facts import Queryable

_DEFAULT = LW + "default"
Revision = tuple[Hashable, Hashable]
"""What names some data, and what changes whenever its triples do."""


class Dataset(Protocol):
    """Data that answers plain SPARQL."""

    is_here: bool
    """Whether all its triples can be read at little cost, so that the missing facts can be derived."""
    may_hold_axioms: bool
    may_hold_same_as: bool
    """Each is False if the data has none of these, or takes care of them itself."""

    def run(self, query: al.Query, *, is_probe: bool = False) -> tuple[Any, Sequence[str]]:
        """The results as pyoxigraph gives them, and the reasons why they may fall short.

        A probe is an ASK of our own. It may be given up, with a reason, if it would cost much.
        """

    def revision(self, scope: Scope) -> Revision | None:
        """The state of the graphs that a query reads, by which what is learnt of them is kept. None if unknown."""

    def gaps(self, scope: Scope) -> Sequence[str]:
        """Why those graphs may lack triples that their files state."""


def may_match(data: Dataset, scope: Scope, pattern: al.Pattern) -> bool:
    """Whether a pattern has a solution in the dataset of a query, or the data cannot be trusted to tell."""
    if pattern == al.NEVER:
        return False
    found, gaps = data.run(scope.asking(al.Select(pattern), "ASK"), is_probe=True)
    return bool(found or gaps)


def rows_of(data: Dataset, scope: Scope, select: al.Select) -> tuple[list[tuple[Any, ...]], Sequence[str]]:
    """The rows of a SELECT in the dataset of a query, and the reasons why some may be missing."""
    results, gaps = data.run(scope.asking(select, "SELECT"))
    try:
        return list(map(tuple, results)), gaps
    finally:
        del results  # It must be dropped by this thread, and not with a traceback.


class OneGraph:
    """A `Data`. If it `is_unchanging`, what is learnt of an endpoint is kept for as long as this object."""

    may_hold_axioms = may_hold_same_as = True

    def __init__(self, data: Queryable, *, is_unchanging: bool = False) -> None:
        self._data, self.is_here = data, data.revision is not None
        self._token = (object(), None) if is_unchanging else None

    def run(self, query: al.Query, *, is_probe: bool = False) -> tuple[Any, Sequence[str]]:
        """The results of the query, and their gaps."""
        return self._data.run(arranged(query))

    def revision(self, scope: Scope) -> Revision | None:
        """The data's revision."""
        return self._data.revision or self._token

    def gaps(self, scope: Scope) -> Sequence[str]:
        """What its reader left out."""
        return skipped_in("the data", self._data.skipped)


class Graphs:
    """The graphs of a store, which `query` asks.

    `versions` gives each graph's hash by its IRI, and `skipped` how many parts its reader left out. `chosen` are the
    default and the named graphs, if the caller of `query` sets those in place of FROM. `name` tells apart the datasets
    that take turns under one ontology.
    """

    is_here = may_hold_same_as = True

    def __init__(
        self,
        query: Callable[[str], Any],
        versions: Callable[[], Mapping[str, str]] = dict,
        skipped: Mapping[str, int] | None = None,
        chosen: tuple[Sequence[str], Sequence[str]] = ((), ()),
        *,
        name: Hashable = None,
        may_hold_axioms: bool = True,
    ) -> None:
        self._query, self._versions, self._skipped, self._chosen = query, versions, skipped or {}, chosen
        self._name, self.may_hold_axioms = name, may_hold_axioms

    def run(self, query: al.Query, *, is_probe: bool = False) -> tuple[Any, Sequence[str]]:
        """The results of the query."""
        return self._query(printed(arranged(query))), ()

    def revision(self, scope: Scope) -> Revision:
        """The graphs that a query reads, and their hashes."""
        versions = self._versions()
        return (self._name, self._dataset(scope), scope.graphs), self._read(scope, versions)

    def gaps(self, scope: Scope) -> Sequence[str]:
        """What the reader left out of the graphs that a query reads."""
        return skipped_in("the data", sum(count for _, count in self._read(scope, self._skipped)))

    def _dataset(self, scope: Scope) -> tuple[tuple[str, ...], ...]:
        own = ([each.value for each in graphs] for graphs in (scope.query.default_graphs, scope.query.named_graphs))
        return tuple(map(tuple, self._chosen if any(self._chosen) else own))

    def _read(self, scope: Scope, by_graph: Mapping[str, Any]) -> tuple[tuple[str, Any], ...]:
        default, named = self._dataset(scope)
        if not default and not named:
            default, named = (_DEFAULT,), tuple(each for each in by_graph if each != _DEFAULT)
        read = set(default if None in scope.graphs else ())
        if any(isinstance(each, ox.Variable) for each in scope.graphs):
            read.update(named)
        read.update(each.value for each in scope.graphs if isinstance(each, ox.NamedNode) and each.value in named)
        return tuple((graph, by_graph[graph]) for graph in sorted(read & by_graph.keys()))
