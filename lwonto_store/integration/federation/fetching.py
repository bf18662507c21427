"""Runs the SERVICE calls of a query, and holds their rows for Oxigraph to join.

Oxigraph's own SERVICE client has no time-out, and takes an answer that was cut short for a whole one. So each
sub-query is sent through `Data`, which checks the answer, and the query reads the rows from a graph in memory.

An endpoint is sent a repeated path only if it has one property and a constant at one end, since Virtuoso refuses others
or loses their rows. The blank nodes of two sources are never the same node.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import InputError, RemoteError
from lwonto_store.integration.answering.answering import Answering
from lwonto_store.integration.answering.patterns import Compound, Linked, Path, Stated, named, steps_of
from lwonto_store.integration.answering.writer import Lines, Writer
from lwonto_store.integration.federation.planner import ServiceWriter
from lwonto_store.integration.federation.sources_file import Source
from lwonto_store.integration.federation.translation import own_path
from lwonto_store.integration.federation.views import View
from lwonto_store.integration.formulas.patterns import union
from lwonto_store.logic.constraints import Role
from lwonto_store.ntriples.terms import Row

_OWN = "urn:lwonto:fetched:"


class SubQuery(NamedTuple):
    """A sub-query for one source."""

    source: str
    variables: Sequence[ox.Variable]
    query: str
    graph: ox.NamedNode
    """The graph that gets its rows."""
    link: ox.NamedNode | ox.Variable | None = None
    """If its rows are the links of a path, their predicate."""


class FetchingWriter(ServiceWriter):
    """Lists the `sub_queries` of a query, and writes it to read their rows from `Fetched`."""

    def __init__(
        self,
        prefixes: Mapping[str, str],
        fresh: Callable[[str], ox.Variable],
        views: Sequence[View],
        own_ontologies: Mapping[str, Answering],
    ) -> None:
        super().__init__({}, fresh, views, own_ontologies)
        self.sub_queries: list[SubQuery] = []
        self._followed: set[str | None] = set()

    def sent(self, view: View, variables: Sequence[ox.Variable], query: Lines) -> Lines:
        graph, row = ox.NamedNode(f"{_OWN}{len(self.sub_queries)}"), self.fresh("row")
        self.sub_queries.append(SubQuery(view.name, variables, "\n".join(query), graph))
        cells = " ".join(f"{row} {_column(at)} {each} ." for at, each in enumerate(variables or [self.fresh("found")]))
        listed = " ".join(map(str, variables or [row]))
        return [f"{{ SELECT {listed} WHERE {{ GRAPH {graph} {{ {cells} }} }} }}"]

    def can_follow(self, view: View, leaf: Linked) -> bool:
        """An endpoint gets only one repeated property from a constant. Virtuoso refuses other paths, or loses rows."""
        own = own_path(view, leaf.path)
        if own is None or not view.source.endpoint:
            return own is not None
        return len(steps_of(own)) == 1 and not all(isinstance(end, ox.Variable) for end in (leaf.subject, leaf.value))

    def crossing(self, leaf: Linked) -> Lines:
        """The links of each step are fetched as triples, and the path is followed here."""
        properties = [None] if _has_negated_set(leaf.path) else [step.property for step in steps_of(leaf.path)]
        for iri in properties:
            if iri not in self._followed:
                self._followed.add(iri)
                subject, predicate, value = map(self.fresh, ("from", "link", "to"))
                links = Linked(subject, Role(iri), value) if iri else Stated(subject, predicate, value)
                start = len(self.sub_queries)
                self.leaf(links, frozenset())
                self.sub_queries[start:] = [
                    each._replace(link=named(iri) if iri else predicate) for each in self.sub_queries[start:]
                ]
        return Writer({}, self.fresh).leaf(leaf, frozenset())


def _has_negated_set(path: Path) -> bool:
    return isinstance(path, Compound) and (path.operator == "!" or any(map(_has_negated_set, path.parts)))


def _column(at: int) -> ox.NamedNode:
    return ox.NamedNode(f"{_OWN}column{at}")


class Fetched:
    """The rows that the sources gave for the sub-queries of one query."""

    def __init__(self, sub_queries: Sequence[SubQuery]) -> None:
        self._sub_queries, self._store = sub_queries, ox.Store()
        self.contributors: list[str] = []
        """The sources that gave any row."""

    def fetch(self, source: Source) -> None:
        """Asks a source for all its sub-queries. If it fails, none of its rows are kept."""
        sub_queries = [each for each in self._sub_queries if each.source == source.name]
        tables = [_rows(source, sub_query.variables, sub_query.query) for sub_query in sub_queries]
        with_blanks = [at for at, rows in enumerate(tables) if _blank_nodes(term for row in rows for term in row)]
        if source.endpoint and with_blanks:
            for at, rows in zip(with_blanks, _together(source, [sub_queries[at] for at in with_blanks]), strict=True):
                tables[at] = rows
        blanks: dict[Any, ox.BlankNode] = {}  # Two sources may use one label for different nodes.
        quads: list[ox.Quad] = []
        for sub_query, rows in zip(sub_queries, tables, strict=True):
            for row in rows:
                terms = [
                    blanks.setdefault(each, ox.BlankNode()) if isinstance(each, ox.BlankNode) else each for each in row
                ]
                try:
                    quads += _quads(sub_query, terms)
                except TypeError:
                    raise RemoteError(f"{source.endpoint} answered with rows that do not fit the query") from None
        self._store.extend(quads)
        if quads:
            self.contributors.append(source.name)

    def query(self, text: str, sources: Collection[str] | None = None) -> Any:
        """The results of the query on the rows of all sources, or of some."""
        sub_queries = [each for each in self._sub_queries if sources is None or each.source in sources]
        links: list[Any] = [each.graph for each in sub_queries if each.link is not None]
        tables: list[Any] = [each.graph for each in sub_queries if each.link is None]
        try:
            return self._store.query(text, default_graph=links, named_graphs=tables)
        except (RuntimeError, SyntaxError) as error:
            raise InputError(f"the query cannot be evaluated over sources: {error}") from None


def _quads(sub_query: SubQuery, terms: Sequence[Any]) -> list[ox.Quad]:
    if sub_query.link is None:
        row = ox.BlankNode()
        return [ox.Quad(row, _column(at), term, sub_query.graph) for at, term in enumerate(terms or [row])]
    # The columns are from, link and to.
    predicate = terms[1] if isinstance(sub_query.link, ox.Variable) else sub_query.link
    return [ox.Quad(terms[0], predicate, terms[-1], sub_query.graph)]


def _blank_nodes(terms: Iterable[object]) -> set[ox.BlankNode]:
    return {term for term in terms if isinstance(term, ox.BlankNode)}


def _rows(source: Source, variables: Sequence[ox.Variable], pattern: str) -> list[Row]:
    rows = source.data.select(f"SELECT {' '.join(map(str, variables)) or '*'} WHERE {{\n{pattern}\n}}")
    return [row[: len(variables)] for row in rows]


def _together(source: Source, sub_queries: Sequence[SubQuery]) -> list[list[Row]]:
    """The rows of several sub-queries from one request, since a blank node's label holds within one answer only."""
    number = ox.Variable("lwonto_share")
    variables = [number, *dict.fromkeys(each for sub_query in sub_queries for each in sub_query.variables)]
    pattern = "\n".join(union([sub_query.query, f"BIND({at} AS {number})"] for at, sub_query in enumerate(sub_queries)))
    rows = _rows(source, variables, pattern)
    for at, variable in enumerate(variables):
        # If the answer came in pages, they may have labelled the nodes afresh. Their number is then wrong.
        if blanks := _blank_nodes(row[at] for row in rows):
            count = f"SELECT (COUNT(DISTINCT {variable}) AS ?lwonto_count) {{ {pattern} FILTER(isBlank({variable})) }}"
            if [getattr(row[0], "value", "") for row in source.data.select(count)] != [str(len(blanks))]:
                raise RemoteError(
                    f"{source.endpoint} cuts its answer short, and its pages' blank nodes cannot be joined"
                )
    return [
        [tuple(row[at] for at in columns) for row in rows if getattr(row[0], "value", "") == str(position)]
        for position, columns in enumerate(list(map(variables.index, sub_query.variables)) for sub_query in sub_queries)
    ]
