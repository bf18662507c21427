"""The limits on one request."""

from __future__ import annotations

from typing import NamedTuple


class Limits(NamedTuple):
    """Past these, a request gets a `LimitError`. The first two keep Oxigraph's recursion within its stack."""

    nesting: int = 100
    """How deep brackets of any kind may nest."""
    links: int = 2000
    """How many operators, triple patterns and groups a query may chain. VALUES, IN lists and templates add none."""
    derived_graphs: int = 1000
    """How many different graphs the calls of a query may ask for."""
    passes: int = 32
    """How often a query may be evaluated before its calls stop asking for new graphs."""
    cached_graphs: int = 256
    """How many derived graphs are kept between requests."""
    cached_bytes: int = 64 << 20
    """About how much memory they may take."""
    graph_patterns: int = 20_000
    """In a query that reads a derived graph, how many graphs its `GRAPH ?x {…}` patterns may range over in total."""
