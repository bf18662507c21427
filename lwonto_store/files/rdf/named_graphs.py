"""Takes one graph from the quads of a file."""

from __future__ import annotations

import re

from lwonto_store.errors import InputError, listing
from lwonto_store.files.options import ReadOptions

QUAD = rb'(?m)^([^ ]+ [^ ]+ (?:<<\(.*\)>>|".*"[^ ]*|[^ ]+))(?: ([^ \n]+))? \.$'
"""A line of N-Quads as pyoxigraph writes it: its triple, and its graph if it has one."""


def one_graph(nquads: bytes, name: str, options: ReadOptions) -> tuple[bytes, tuple[str, ...]]:
    """The N-Triples of the graph that the options pick, or of the only named graph; and any warning."""
    first = re.match(QUAD, nquads)
    if first and first[2] and options.graph is None:
        # Most such files have one graph, whose name a single replacement takes off every line.
        graph_name = b" " + first[2]
        ntriples = nquads.replace(graph_name + b" .\n", b" .\n")
        shortened = (len(nquads) - len(ntriples)) // len(graph_name)
        # A line left with two terms was in the default graph, with the graph's name for its object.
        if shortened == nquads.count(b"\n") and not re.search(rb"\n[^ ]++ [^ ]++ \.\n", ntriples):
            return ntriples, ()
    quads = re.findall(QUAD, nquads)
    graphs = list(dict.fromkeys(graph for _, graph in quads))
    named = [graph for graph in graphs if graph]
    warnings: tuple[str, ...] = ()
    if options.graph is not None:
        wanted = _picked(options.graph, graphs, name)
        quads = [quad for quad in quads if quad[1] == wanted]
    elif len(named) > 1 and not options.merge_graphs:
        raise InputError(
            f"{name} holds {len(named)} named graphs: {_shown(graphs)}; "
            "pick one with --input-graph IRI, or read them as one with --merge-graphs"
        )
    elif len(graphs) > 1 and not options.merge_graphs:
        warnings = (f"{name}: the default graph and {_shown(named)} were read as one; pick one with --input-graph",)
    return b" .\n".join([*(triple for triple, _ in quads), b""]), warnings


def _picked(graph: str, graphs: list[bytes], name: str) -> bytes:
    for spelling in (graph, f"<{graph}>", "" if graph.lower() == "default" else graph):
        if (wanted := spelling.encode(errors="replace")) in graphs:
            return wanted
    raise InputError(f"{name} has no graph {graph}; it has {_shown(graphs) or 'none'}")


def _shown(graphs: list[bytes]) -> str:
    return listing(graph.decode() or "default" for graph in graphs)
