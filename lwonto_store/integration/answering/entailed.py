"""The graph of `lw:entailed`: all that follows from some data, which a query reads without its being written out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import pyoxigraph as ox

from lwonto_store.bounded_cache import Cache
from lwonto_store.integration.answering.answering import Answering
from lwonto_store.integration.data.source import Data
from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import LW
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document
from lwonto_store.ontology import Ontology
from lwonto_store.queries import algebra as al
from lwonto_store.queries.arranging import arranged
from lwonto_store.queries.parser import parse
from lwonto_store.reasoning.answering.datasets import Dataset, Graphs, OneGraph
from lwonto_store.reasoning.answering.rewriting import Scope
from lwonto_store.sparql.operand import Operand, derived_iri
from lwonto_store.sparql.virtual import VirtualOperand

_WRITTEN_OUT = "was written out for this use, with the types and links of what the data names and no more"
_documents: Cache[tuple[Document, str]] = Cache(4, 1 << 26)


class EntailedGraph(VirtualOperand):
    """What follows from the graphs `bases` together under `answering`, whose ontology is the graph `ontology`."""

    def __init__(
        self, answering: Answering, ontology: Operand, bases: Sequence[Operand], layer: str | None, is_default: bool
    ) -> None:
        self._answerer, self.bases, self.is_default = answering.answerer, bases, is_default
        self.iri = derived_iri("entailed", ontology.iri, *(each.iri for each in bases), layer)
        self.operation = f"lw:entailed({ontology.operation}, {' + '.join(each.operation for each in bases)})"
        self.origin = tuple(dict.fromkeys(one for each in (ontology, *bases) for one in each.origin))
        self.prefixes = {name: iri for each in (*bases, ontology) for name, iri in each.prefixes.items()}
        self.skipped = sum(each.skipped for each in bases)

    def inlined(
        self, body: al.Pattern, taken: Iterable[ox.Variable], ask: Callable[[str], Any] | None
    ) -> tuple[al.Pattern, list[str]] | None:
        scope = Scope(al.Query("SELECT", al.Select(body)), enters_graphs=False, taken=taken)
        graphs = {LW + "default": self.iri}
        data: Dataset = (
            self._in_memory
            if ask is None
            else Graphs(ask, graphs.copy, dict.fromkeys(graphs, self.skipped), name=self.origin[-1][0])
        )
        if (plan := self._answerer.in_place(scope, data)) is None:
            return None
        select = arranged(plan.query, taken).select
        return select.pattern if select.columns is None else select, [f"{self.operation}: {plan.standing}"]

    @cached_property
    def _in_memory(self) -> OneGraph:
        texts = [
            nt.relabelled(each.document().ntriples, b"g%d" % at) if at else each.document().ntriples
            for at, each in enumerate(self.bases)
        ]
        return OneGraph(Data.of(Document(b"".join(texts), skipped=self.skipped)))

    def document(self) -> Document:
        if (known := _documents.get(self.iri)) is None:
            results, standing, _ = self._answerer.answer(
                parse("CONSTRUCT WHERE { ?s ?p ?o }"), self._in_memory, derives=True
            )
            text = results.serialize(format=ox.RdfFormat.N_TRIPLES)
            del results
            known = Document(text, self.prefixes, skipped=self.skipped), str(standing)
            _documents.put(self.iri, known, len(text))
        self._warnings = (f"{self.operation} {_WRITTEN_OUT}; {known[1]}",)
        return known[0]

    def _read(self) -> Ontology:
        return Ontology.from_document(self.document())
