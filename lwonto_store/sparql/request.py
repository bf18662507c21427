"""A query that is ready to be evaluated, and the options that come with it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.ntriples.terms import Term
from lwonto_store.sparql.outline import Outline
from lwonto_store.sparql.rewriting import Edit

UNION = "urn:lwonto:union"
"""As `context_graph`: the default graph and every named graph together."""


class Query(NamedTuple):
    outline: Outline
    prefixes: dict[str, str]
    """What Oxigraph needs besides the text: these prefixes, this base, and edits that cut it out of an update."""
    base: str | None
    edits: Sequence[Edit] = ()


class Options(NamedTuple):
    dataset: tuple[Sequence[str], Sequence[str]] | None = None
    """The default and the named graphs, in place of the query's FROM and FROM NAMED."""
    context_graph: str | None = None
    """The default graph when no dataset is given."""
    substitutions: Mapping[ox.Variable, Term] = {}
    allow_hosts: Collection[str] | None = None
