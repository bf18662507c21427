"""The pass that puts a query under an ontology. Each block of triples becomes a `Distinct`, and the rest stays."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, Literal, NamedTuple

import pyoxigraph as ox

from lwonto_store.namespaces import LW, XSD
from lwonto_store.owl import expressions as ex
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import Pattern, Query
from lwonto_store.queries.scope import Fresh, columns_of
from lwonto_store.reasoning.answering.blank_nodes import Tree
from lwonto_store.reasoning.answering.blocks import Block, Finder
from lwonto_store.reasoning.answering.rules import Gap, Rules

GraphName = ox.NamedNode | ox.Variable | None
"""What a block reads. None is the default graph."""
_ANY = ox.Variable("lwonto_graph")
NO_COLUMN = ox.Variable("lwonto_none")
"""The one column of a `SELECT *` that had no variable, and must not show those that we add. It is never bound."""


class Rewritten(NamedTuple):
    """A query under an ontology, with what its answers depend on."""

    query: Query
    gaps: list[Gap]
    asked: set[ex.Expression]


class Scope:
    """The parts of a query that read data, and so are put under the ontology.

    If the query is a part of another, `taken` has the variables of that one.
    """

    def __init__(self, query: Query, *, enters_graphs: bool = True, taken: Iterable[ox.Variable] = ()) -> None:
        self.query, self._enters_graphs = query, enters_graphs
        forms = list(al.within(query))
        self.services = [each for each in forms if isinstance(each, al.Service)]
        functions = {each.function for each in forms if isinstance(each, al.Call)}
        is_plain = all(isinstance(each, str) or each.value.startswith(XSD) for each in functions)
        self.is_self_contained = is_plain and not self.services and query.form != "DESCRIBE"
        """Whether it gives the same on a copy of the graphs that it reads, in a store that has nothing else."""
        self._variables = {*taken, *(each for each in forms if isinstance(each, ox.Variable))}
        # A graph that an lw: function derives is an ontology, and no data.
        self._derived = {each.variable for each in forms if isinstance(each, al.Extend) and _is_ours(each.expression)}
        self.blocks = list(self._blocks(query.select, None))
        self.graphs = tuple(dict.fromkeys(_ANY if isinstance(each, ox.Variable) else each for each, _ in self.blocks))

    def enters(self, pattern: Pattern) -> bool:
        """Whether what is inside the pattern reads the data."""
        if isinstance(pattern, al.Graph):
            return self._enters_graphs and pattern.name not in self._derived
        return not isinstance(pattern, al.Service)

    def _blocks(self, pattern: Pattern, graph: GraphName) -> Iterator[tuple[GraphName, list[al.Triple]]]:
        if triples := _triples_of(pattern):
            yield graph, triples
        elif isinstance(pattern, al.Graph) and self.enters(pattern):
            yield pattern.name, []
        for inner in al.patterns_in(pattern) if self.enters(pattern) else ():
            if not (triples and isinstance(inner, al.Triple)):
                yield from self._blocks(inner, pattern.name if isinstance(pattern, al.Graph) else graph)

    def trees(self, rules: Rules) -> list[Tree]:
        """The trees of blank nodes that may match a value that is only known to exist."""
        return [tree for _, triples in self.blocks for tree in Block(triples, rules, self.fresh()).trees]

    def fresh(self) -> Fresh:
        """A new source of variables that the query lacks."""
        return Fresh(self._variables)

    def anywhere(self, pattern: Pattern, graph: ox.Variable = _ANY) -> Pattern:
        """A pattern in each graph that the query reads."""
        names = (graph if isinstance(each, ox.Variable) else each for each in self.graphs)
        return al.union(pattern if name is None else al.Graph(name, pattern) for name in names)

    def asking(self, select: al.Select, form: Literal["SELECT", "ASK"]) -> Query:
        """Another query on the same dataset."""
        return Query(form, select, default_graphs=self.query.default_graphs, named_graphs=self.query.named_graphs)


def rewritten(scope: Scope, finder: Finder) -> Rewritten:
    """The query that gives on the data what the scope's query would give on all that follows."""
    blocks: list[Block] = []

    def change(pattern: Pattern) -> Pattern:
        if triples := _triples_of(pattern):
            blocks.append(Block(triples, finder.rules, finder.fresh))
            block, parts = blocks[-1].pattern(finder), al.joined_parts(pattern)
            others = [change(part) for part in parts if not isinstance(part, al.Triple)]
            at = parts.index(triples[0])
            return al.join([*others[:at], block, *others[at:]])
        new = al.with_patterns(pattern, change) if scope.enters(pattern) else pattern
        if isinstance(pattern, al.Select) and isinstance(new, al.Select) and columns_of(new) != columns_of(pattern):
            has_columns = pattern is not scope.query.select or scope.query.form == "SELECT"
            return new.replace(columns=tuple(columns_of(pattern)) or (NO_COLUMN,)) if has_columns else new
        return new

    query = al.with_patterns(scope.query.replace(template=()), change).replace(template=scope.query.template)
    gaps = [gap for block in blocks for gap in block.gaps]
    gaps += (Gap(f"the SERVICE {each.name} is sent as written") for each in scope.services)
    graphs = (each for each in al.within(scope.query) if isinstance(each, al.Graph))
    in_any_graph = al.within([each.pattern for each in graphs if isinstance(each.name, ox.Variable)])
    if any(isinstance(each, al.Select) for each in in_any_graph):
        gaps.append(Gap("Oxigraph evaluates a sub-query inside GRAPH with a variable once, and not for each graph"))
    if query.form == "DESCRIBE":
        gaps.append(Gap("DESCRIBE gives only the triples that the data states"))
        query = query.replace(described=query.described or tuple(columns_of(scope.query.select)) or (NO_COLUMN,))
    if any(isinstance(each, al.TripleTerm) for each in al.within([triples for _, triples in scope.blocks])):
        gaps.append(Gap("the triple terms of RDF 1.2 match only what the data states"))
    return Rewritten(query, gaps + finder.gaps, {term for block in blocks for term in block.asked})


def _triples_of(pattern: Pattern) -> list[al.Triple]:
    return [part for part in al.joined_parts(pattern) if isinstance(part, al.Triple)]


def _is_ours(expression: Any) -> bool:
    function = expression.function if isinstance(expression, al.Call) else None
    return isinstance(function, ox.NamedNode) and function.value.startswith(LW)
