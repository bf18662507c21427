"""Warns of a common mistake: `load` fills a named graph, and the query then reads the default one."""

from __future__ import annotations

from itertools import islice

import pyoxigraph as ox

from lwonto_store.queries.grammar import clauses, elements, is_sub_query
from lwonto_store.queries.tokens import Token
from lwonto_store.sparql.evaluation import Options
from lwonto_store.sparql.outline import Outline
from lwonto_store.store.graph_names import short
from lwonto_store.store.graphs import GraphStore
from lwonto_store.store.view import View

EMPTY_DEFAULT_GRAPH = "the query reads the default graph, which is empty"
_MAX_NAMES_SHOWN = 5


def empty_default_graph(outline: Outline, options: Options, store: GraphStore, view: View) -> list[str]:
    """A warning if the query depends on the store's default graph, which is empty while a named graph is not."""
    has_dataset = options.dataset or options.context_graph or outline.default_graphs or outline.named_graphs
    if has_dataset or not outline.reads_default_graph or _has_triples(store, ox.DefaultGraph()):
        return []
    reads_more = outline.graph_patterns or outline.graphs_read or outline.services
    if reads_more and outline.form != "DESCRIBE" and not _needs_default_graph(outline.where):
        return []
    with_triples = (name for name in view.graph_names() if _has_triples(store, ox.NamedNode(name)))
    filled = list(islice(with_triples, _MAX_NAMES_SHOWN + 1))
    if not filled:
        return []
    names = ", ".join(map(short, filled[:_MAX_NAMES_SHOWN])) + (" and others" if len(filled) > _MAX_NAMES_SHOWN else "")
    return [
        f"{EMPTY_DEFAULT_GRAPH}; the graphs with triples are: {names}. "
        f"Name one, as in FROM <{filled[0]}>, or read them all with GRAPH ?g {{ ... }}"
    ]


def _has_triples(store: GraphStore, graph: ox.NamedNode | ox.DefaultGraph) -> bool:
    # The index is asked, since a view of an attached store would read the whole graph to tell its size.
    return next(store.index.quads_for_pattern(None, None, None, graph), None) is not None


def _needs_default_graph(group: Token | None) -> bool:
    """Whether every solution takes a triple from the default graph. One branch of a UNION or an OPTIONAL does not."""
    if group is None:
        return False
    if is_sub_query(group):
        return _needs_default_graph(clauses(group.children).where)
    return any(
        (kind == "triples" and tokens[0].kind != ".")
        or (kind == "{" and all(map(_needs_default_graph, tokens[::2])))
        or (kind == "LATERAL" and _needs_default_graph(tokens[1]))
        for kind, tokens in elements(group)
    )
