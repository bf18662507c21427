"""What in the data may make answers go missing: `owl:sameAs`, and the parts of a file that reading skipped."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from lwonto_store.namespaces import OWL
from lwonto_store.ntriples.document import skipped_in
from lwonto_store.queries.limits import Limits
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import flatten, tokenize
from lwonto_store.reasoning.answers import Standing
from lwonto_store.store.graph_names import DEFAULT

_SAME_AS_GAP = "the data has owl:sameAs, which is not followed"


class Dataset(NamedTuple):
    """The graphs that a query may read: the IRIs after FROM and FROM NAMED, and whether it has GRAPH."""

    default: Sequence[str] = ()
    named: Sequence[str] = ()
    has_graph: bool = False

    @classmethod
    def of(cls, query: str) -> Dataset:
        """The dataset that a rewritten query names."""
        if not re.search("FROM|GRAPH", query, re.IGNORECASE):  # A long query is slow to take apart.
            return cls()
        prologue = Prologue(query, {})
        tokens = prologue.read(tokenize(query, prologue.is_prefix, Limits().nesting))

        def after(keyword: str) -> list[str]:
            found = (token for before, token in pairwise(tokens) if before.kind == keyword and token.kind != "NAMED")
            return [str(prologue.iri(token)) for token in found]

        return cls(after("FROM"), after("NAMED"), any(token.kind == "GRAPH" for token in flatten(tokens)))

    def same_as_query(self) -> str:
        """An ASK for owl:sameAs in these graphs."""
        triple = f"?one <{OWL}sameAs> ?other"
        clauses = [*(f"FROM <{iri}>" for iri in self.default), *(f"FROM NAMED <{iri}>" for iri in self.named)]
        in_named = f"UNION {{ GRAPH ?g {{ {triple} }} }}" if self.has_graph else ""
        return f"ASK {' '.join(clauses)} {{ {{ {triple} }} {in_named} }}"

    def skipped(self, counts: Mapping[str, int]) -> int:
        """How many parts reading skipped in these graphs of a store, which has the `counts` by IRI."""
        default, named = (self.default, self.named) if self.default or self.named else ([DEFAULT], list(counts))
        return sum(counts.get(graph, 0) for graph in {*default, *(named if self.has_graph else ())})


def with_data_gaps(standing: Standing, has_same_as: bool, skipped: int) -> Standing:
    """The standing of a rewriting, once this is known of the data."""
    same_as = [_SAME_AS_GAP] if has_same_as else []
    return standing._replace(gaps=(*standing.gaps, *same_as, *skipped_in("the data", skipped)))
