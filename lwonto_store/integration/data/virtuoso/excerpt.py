"""Evaluates a query here, on the triples that it can match, which are fetched by queries of a single triple pattern.

The most selective patterns are fetched first, and what they bind restricts the others. A pattern has on the excerpt
the same solutions as on the server, among those that agree with its restrictions. No others can reach the result.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import product
from typing import Any, assert_never

import pyoxigraph as ox

from lwonto_store.integration.data.endpoint import Endpoint
from lwonto_store.integration.data.replies import Table, label_of
from lwonto_store.integration.data.virtuoso.conditions import MisjudgedError, one_of
from lwonto_store.integration.data.virtuoso.dialect import text_of
from lwonto_store.logic.constraints import Role
from lwonto_store.ntriples.terms import Row, Term
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths
from lwonto_store.queries.algebra import Pattern
from lwonto_store.queries.printer import printed
from lwonto_store.queries.scope import always_bound, columns_of

Terms = Set[Any] | None
"""What can stand in one place. None is anything."""
Known = Mapping[Any, Set[Any]]
"""For some variables and blank nodes of the query, the only terms that matter."""
GraphName = ox.NamedNode | ox.Variable | None

_PLACES = _S, _P, _O, _G = tuple(map(ox.Variable, "spog"))
_TERMS_AT_ONCE, _MOST_REQUESTS = 200, 25
"""A restriction is sent in parts of this size. One that needs more requests than that is left out."""
_MOST_STEPS = 50
"""After so many steps along a repeated path, all its links are fetched."""
_UNRESTRICTED = 10**9


class Excerpt:
    """The triples of an endpoint that some queries can match. Past `most` rows it raises `TooManyRowsError`."""

    def __init__(self, endpoint: Endpoint, most: int) -> None:
        self._endpoint, self.rows_left = endpoint, most
        self._store = ox.Store()
        self._replies: dict[al.Select, list[Row]] = {}

    def table(self, select: al.Select, base: str | None = None) -> Table:
        """The rows of a SELECT."""
        self._fetch(select, {}, None)
        results: Any = self._store.query(printed(al.Query("SELECT", select, base=base)))
        return Table([each.value for each in results.variables], list(map(tuple, results)))

    def _fetch(self, pattern: Pattern, known: Known, graph: GraphName) -> Known:
        """Fetches what the pattern can match. It adds to `known` what its solutions can have."""
        match pattern:
            case al.Triple():
                return self._triple(pattern, known, graph)
            case al.Values(variables, rows):
                bound = always_bound(pattern)
                return _narrowed(
                    known, ((v, {row[at] for row in rows}) for at, v in enumerate(variables) if v in bound)
                )
            case al.Join(parts):
                rest = list(parts)
                while rest:
                    known = self._fetch(rest.pop(_cheapest(rest, known)), known, graph)
                return known
            case al.Union(parts):
                found = [self._fetch(part, known, graph) for part in parts] or [known]
                return {v: set().union(*(each[v] for each in found)) for v in found[0] if all(v in f for f in found)}
            case al.Filter(inner, conditions):
                known = self._fetch(inner, _narrowed(known, _listed(conditions, always_bound(inner))), graph)
                return self._beside(inner, conditions, known, graph)
            case al.Extend(inner, _, expression):
                return self._beside(inner, [expression], self._fetch(inner, known, graph), graph)
            case al.LeftJoin(left, right) | al.Minus(left, right) | al.Lateral(left, right):
                known = self._fetch(left, known, graph)
                both = self._fetch(right, _only(known, always_bound(left)), graph)
                self._beside(al.Join((left, right)), pattern.fields()[2:], both, graph)
                return known
            case al.Graph(name, inner):
                self._fetch_graph_names(name, inner)
                return self._fetch(inner, known, name)
            case al.Distinct(inner, variables):
                return self._fetch(al.Select(inner, variables), known, graph)
            case al.Select(inner):
                columns = {each for each in pattern.columns or columns_of(pattern) if isinstance(each, ox.Variable)}
                is_sliced = pattern.offset or pattern.limit is not None
                found_inside = self._fetch(inner, {} if is_sliced else _only(known, columns), graph)
                self._beside(inner, pattern.fields()[1:], found_inside, graph)
                return _narrowed(known, _only(found_inside, columns & always_bound(inner)).items())
            case al.Service():
                raise MisjudgedError("SERVICE")
        assert_never(pattern)

    def _beside(self, pattern: Pattern, expressions: Iterable[Any], known: Known, graph: GraphName) -> Known:
        """Fetches for each EXISTS that is asked of the pattern's solutions."""
        pending = list(expressions)
        for part in pending:
            if isinstance(part, al.Exists):
                self._fetch(part.pattern, _only(known, always_bound(pattern)), graph)
            elif isinstance(part, tuple):
                pending += part
        return known

    def _fetch_graph_names(self, name: ox.NamedNode | ox.Variable, inner: Pattern) -> None:
        """A graph counts for a pattern that can match without a triple, so it must be here even if it is empty."""
        if any(isinstance(part, al.Triple) for part in al.joined_parts(inner)):
            return
        graph = name if isinstance(name, ox.NamedNode) else _G
        select = al.Select(al.Graph(graph, al.Triple(_S, _P, _O)), (_G,), "DISTINCT")
        for (found,) in self._rows(select if graph == _G else al.Select(select.pattern, (_S,), limit=1)):
            self._store.add_graph(found if graph == _G else graph)  # type: ignore[arg-type]

    def _triple(self, triple: al.Triple, known: Known, graph: GraphName) -> Known:
        subject, path, value = triple.subject, triple.predicate, triple.value
        if isinstance(subject, al.TripleTerm) or isinstance(value, al.TripleTerm):
            raise MisjudgedError("a triple term")
        starts, ends = (_terms(node, known) for node in (subject, value))
        if isinstance(path, Role) and path.inverted:
            return self._triple(al.Triple(value, path.inverse(), subject), known, graph)
        if isinstance(path, Role | ox.Variable):
            properties = {al.named(path.property)} if isinstance(path, Role) else known.get(path)
            rows = self._triples(starts, properties, ends, graph)
            places = enumerate((subject, path, value))
            return _narrowed(known, ((node, {row[at] for row in rows}) for at, node in places if _is_open(node)))
        if starts is None and ends is not None or (starts and ends and len(ends) < len(starts)):
            starts, path, value = ends, paths.inverse(path), subject
        if paths.may_stay(path):
            self._fetch_nodes(starts, graph)
        reached = self._reached(path, starts, graph)
        return _narrowed(known, [(value, reached)] if reached is not None and _is_open(value) else [])

    def _reached(self, path: paths.Path, starts: Terms, graph: GraphName) -> Terms:
        """Where a path can end."""
        match path:
            case Role(_, inverted) | paths.AnyBut(_, inverted):
                properties = {al.named(path.property)} if isinstance(path, Role) else None
                rows = self._triples(None if inverted else starts, properties, starts if inverted else None, graph)
                return {row[0 if inverted else 2] for row in rows}
            case paths.Chain(parts):
                for part in parts:
                    starts = self._reached(part, starts, graph)
                return starts
            case paths.Choice(parts):
                return _united([self._reached(part, starts, graph) for part in parts])
            case paths.Repeat(inner, times):
                reached = frontier = self._reached(inner, starts, graph)
                for step in range(_MOST_STEPS + 1):
                    if times == "?" or starts is None or reached is None or not frontier:
                        break
                    further = self._reached(inner, frontier if step < _MOST_STEPS else None, graph)
                    frontier, reached = (further or set()) - reached, _united([reached, further])
                return reached if times == "+" else _united([reached, starts])
        assert_never(path)

    def _fetch_nodes(self, nodes: Terms, graph: GraphName) -> None:
        """A path of length zero matches each term that is in some triple, so such a triple must be here."""
        if nodes is None or isinstance(graph, ox.Variable):
            self._triples(nodes, None, None, graph)
            self._triples(None, None, nodes, graph)
            return
        for node in sorted(nodes, key=str):
            for subject, value in ((node, None), (None, node)):
                if not self._has(node, graph):
                    self._triples(subject and {subject}, None, value and {value}, graph, limit=1)

    def _has(self, node: Any, graph: ox.NamedNode | None) -> bool:
        name = graph or ox.DefaultGraph()
        if any(self._store.quads_for_pattern(None, None, node, name)):
            return True
        return not isinstance(node, ox.Literal) and any(self._store.quads_for_pattern(node, None, None, name))

    def _triples(
        self, subjects: Terms, properties: Terms, values: Terms, graph: GraphName, limit: int | None = None
    ) -> list[Row]:
        """The triples with such terms, which are now in the excerpt."""
        subjects = subjects and {each for each in subjects if not isinstance(each, ox.Literal)}
        properties = properties and {each for each in properties if isinstance(each, ox.NamedNode)}
        wanted, found = (subjects, properties, values), list[Row]()
        if any(terms is not None and not terms for terms in wanted):
            return found
        columns = _PLACES if isinstance(graph, ox.Variable) else _PLACES[:3]
        triple: Pattern = al.Triple(_S, _P, _O)
        triple = triple if graph is None else al.Graph(graph if isinstance(graph, ox.NamedNode) else _G, triple)
        for conditions in _restrictions(wanted):
            rows = self._rows(al.Select(al.where(triple, *conditions), columns, limit=limit))
            name = [graph] if isinstance(graph, ox.NamedNode) else []
            self._store.extend(ox.Quad(*row, *name) for row in rows)  # type: ignore[arg-type]
            found += (row for row in rows if all(map(_is_among, row, wanted)))
        return found

    def _rows(self, select: al.Select) -> list[Row]:
        if select not in self._replies:
            # One more row than is left shows that there are too many, and keeps the server from sending them all.
            text = text_of(select.replace(limit=select.limit or self.rows_left + 1))
            self._replies[select] = self._endpoint.table(text, limit=select.limit, most=self.rows_left).rows
            self.rows_left -= len(self._replies[select])
        return self._replies[select]


def _restrictions(wanted: tuple[Terms, ...]) -> Iterator[tuple[al.Expression, ...]]:
    """The conditions of each request. Together they let through all the wanted triples, and maybe more."""
    parts, requests = [], 1
    for variable, terms in sorted(zip(_PLACES, wanted, strict=False), key=lambda each: len(each[1] or ())):
        listed = sorted((ox.NamedNode(label_of(t)) if isinstance(t, ox.BlankNode) else t for t in terms or ()), key=str)
        starts = range(0, len(listed), _TERMS_AT_ONCE)
        if listed and requests * len(starts) <= _MOST_REQUESTS:
            try:
                parts.append([one_of(variable, listed[start : start + _TERMS_AT_ONCE]) for start in starts])
            except MisjudgedError:  # It has a literal that cannot be asked for.
                continue
            requests *= len(starts)
    return product(*parts)


def _is_among(term: Term | None, terms: Terms) -> bool:
    """A literal always passes, since Oxigraph takes some with different spellings for one."""
    return terms is None or isinstance(term, ox.Literal) or term in terms


def _is_open(node: object) -> bool:
    return isinstance(node, ox.Variable | ox.BlankNode)


def _terms(node: al.Node, known: Known) -> Terms:
    return known.get(node) if _is_open(node) else {node}


def _only(known: Known, variables: Set[ox.Variable]) -> Known:
    return {name: terms for name, terms in known.items() if name in variables}


def _narrowed(known: Known, more: Iterable[tuple[Any, Set[Any]]]) -> Known:
    narrowed = dict(known)
    for name, terms in more:
        narrowed[name] = {term for term in terms if _is_among(term, narrowed.get(name))}
    return narrowed


def _united(parts: list[Terms]) -> Terms:
    return None if None in parts else set().union(*parts)  # type: ignore[arg-type]


def _listed(conditions: Iterable[al.Expression], bound: Set[ox.Variable]) -> Iterator[tuple[Any, Set[Any]]]:
    """The variables that a condition compares with IRIs."""
    for condition in conditions:
        match condition:
            case al.Operation("=" | "IN", [variable, *iris]) if variable in bound:
                if all(isinstance(each, ox.NamedNode) for each in iris):
                    yield variable, set(iris)


def _cheapest(parts: list[Pattern], known: Known) -> int:
    return min(range(len(parts)), key=lambda at: _cost(parts[at], known))


def _cost(pattern: Pattern, known: Known) -> int:
    """A guess at the number of rows. A value has more triples than a subject, and a class has many more."""
    match pattern:
        case al.Triple(subject, predicate, value):
            ends = ((subject, 1), (value, 10_000 if predicate == Role(TYPE) else 10))
            sizes = (weight * len(terms) for node, weight in ends if (terms := _terms(node, known)) is not None)
            return min(sizes, default=_UNRESTRICTED)
        case al.Values():
            return 0
        case al.Join(parts):
            return min((_cost(part, known) for part in parts if not isinstance(part, al.Values)), default=0)
        case al.Union(parts):
            return sum(_cost(part, known) for part in parts)
        case al.Graph(_, inner) | al.Service(_, inner):
            return _cost(inner, known)
    return _cost(pattern.fields()[0], known)
