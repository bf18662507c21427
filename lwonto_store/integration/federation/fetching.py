"""Runs the SERVICE calls of a query, and holds their rows for Oxigraph to join.

Oxigraph's own SERVICE client has no time-out, and takes an answer that was cut short for a whole one. So each share
is sent through `Data`, which checks it, and the query reads the rows from a graph in memory.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import InputError, RemoteError
from lwonto_store.integration.answering.answering import Answering
from lwonto_store.integration.answering.patterns import Compound, Linked, Path, Stated, named, steps_of
from lwonto_store.integration.answering.writer import Lines, Writer
from lwonto_store.integration.federation.dividing import ServiceWriter
from lwonto_store.integration.federation.sources_file import Source
from lwonto_store.integration.federation.translation import own_path
from lwonto_store.integration.federation.views import View
from lwonto_store.integration.formulas.patterns import union
from lwonto_store.logic.constraints import Role
from lwonto_store.ntriples.terms import Row

_OWN = "urn:lwonto:fetched:"


class Share(NamedTuple):
    """A sub-query for one source."""

    source: str
    variables: Sequence[ox.Variable]
    query: str
    graph: ox.NamedNode
    """The graph that gets its rows."""
    link: ox.NamedNode | ox.Variable | None = None
    """If its rows are the links of a path, their predicate."""


class FetchingWriter(ServiceWriter):
    """Lists the `shares` of a query, and writes it to read their rows from `Fetched`."""

    def __init__(
        self,
        prefixes: Mapping[str, str],
        fresh: Callable[[str], ox.Variable],
        views: Sequence[View],
        own_ontologies: Mapping[str, Answering],
    ) -> None:
        super().__init__({}, fresh, views, own_ontologies)
        self.shares: list[Share] = []
        self._followed: set[str | None] = set()

    def sent(self, view: View, variables: Sequence[ox.Variable], query: Lines) -> Lines:
        graph, row = ox.NamedNode(f"{_OWN}{len(self.shares)}"), self.fresh("row")
        self.shares.append(Share(view.name, variables, "\n".join(query), graph))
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
                start = len(self.shares)
                self.leaf(links, frozenset())
                self.shares[start:] = [
                    each._replace(link=named(iri) if iri else predicate) for each in self.shares[start:]
                ]
        return Writer({}, self.fresh).leaf(leaf, frozenset())


def _has_negated_set(path: Path) -> bool:
    return isinstance(path, Compound) and (path.operator == "!" or any(map(_has_negated_set, path.parts)))


def _column(at: int) -> ox.NamedNode:
    return ox.NamedNode(f"{_OWN}column{at}")


class Fetched:
    """The rows that the sources gave for the shares of one query."""

    def __init__(self, shares: Sequence[Share]) -> None:
        self._shares, self._store = shares, ox.Store()
        self.givers: list[str] = []
        """The sources that gave any row."""

    def fetch(self, source: Source) -> None:
        """Asks a source for all its shares. If it fails, none of its rows are kept."""
        shares = [each for each in self._shares if each.source == source.name]
        tables = [_rows(source, share.variables, share.query) for share in shares]
        with_blanks = [at for at, rows in enumerate(tables) if _blank_nodes(term for row in rows for term in row)]
        if source.endpoint and with_blanks:
            for at, rows in zip(with_blanks, _together(source, [shares[at] for at in with_blanks]), strict=True):
                tables[at] = rows
        blanks: dict[Any, ox.BlankNode] = {}  # Two sources may use one label for different nodes.
        quads: list[ox.Quad] = []
        for share, rows in zip(shares, tables, strict=True):
            for row in rows:
                terms = [
                    blanks.setdefault(each, ox.BlankNode()) if isinstance(each, ox.BlankNode) else each for each in row
                ]
                try:
                    quads += _quads(share, terms)
                except TypeError:
                    raise RemoteError(f"{source.endpoint} answered with rows that do not fit the query") from None
        self._store.extend(quads)
        if quads:
            self.givers.append(source.name)

    def query(self, text: str, sources: Collection[str] | None = None) -> Any:
        """The results of the query on the rows of all sources, or of some."""
        shares = [each for each in self._shares if sources is None or each.source in sources]
        links: list[Any] = [each.graph for each in shares if each.link is not None]
        tables: list[Any] = [each.graph for each in shares if each.link is None]
        try:
            return self._store.query(text, default_graph=links, named_graphs=tables)
        except (RuntimeError, SyntaxError) as error:
            raise InputError(f"the query cannot be evaluated over sources: {error}") from None


def _quads(share: Share, terms: Sequence[Any]) -> list[ox.Quad]:
    if share.link is None:
        row = ox.BlankNode()
        return [ox.Quad(row, _column(at), term, share.graph) for at, term in enumerate(terms or [row])]
    predicate = terms[1] if isinstance(share.link, ox.Variable) else share.link  # The columns are from, link and to.
    return [ox.Quad(terms[0], predicate, terms[-1], share.graph)]


def _blank_nodes(terms: Iterable[object]) -> set[ox.BlankNode]:
    return {term for term in terms if isinstance(term, ox.BlankNode)}


def _rows(source: Source, variables: Sequence[ox.Variable], pattern: str) -> list[Row]:
    rows = source.data.select(f"SELECT {' '.join(map(str, variables)) or '*'} WHERE {{\n{pattern}\n}}")
    return [row[: len(variables)] for row in rows]


def _together(source: Source, shares: Sequence[Share]) -> list[list[Row]]:
    """The rows of several shares from one request, since the label of a blank node holds within one answer only."""
    number = ox.Variable("lwonto_share")
    variables = [number, *dict.fromkeys(each for share in shares for each in share.variables)]
    pattern = "\n".join(union([share.query, f"BIND({at} AS {number})"] for at, share in enumerate(shares)))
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
        for position, columns in enumerate(list(map(variables.index, share.variables)) for share in shares)
    ]
