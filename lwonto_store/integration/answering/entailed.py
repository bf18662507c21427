"""The graph of `lw:entailed`: all that follows from some data, which a query reads without its being written out."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from lwonto_store.integration.answering.answering import Answering
from lwonto_store.integration.answering.data_gaps import with_data_gaps
from lwonto_store.integration.answering.rewriting import Rewriter
from lwonto_store.integration.data.source import Data
from lwonto_store.ntriples.document import Document
from lwonto_store.ontology import Ontology
from lwonto_store.owl.built_in import SAME_AS
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import Token
from lwonto_store.sparql.operand import Operand, derived_iri
from lwonto_store.sparql.rewriting import Edit
from lwonto_store.sparql.virtual import VirtualOperand

_WRITTEN_OUT = "was written out for this use, so a blank node matches only values that the data has"


class EntailedGraph(VirtualOperand):
    """What follows from `data` under the ontology of `answering`, which was read from the graph `ontology`."""

    def __init__(self, answering: Answering, ontology: Operand, data: Operand, layer: str | None) -> None:
        self._answering, self.base = answering, data
        self.iri = derived_iri("entailed", ontology.iri, data.iri, layer)
        self.operation = f"lw:entailed({ontology.operation}, {data.operation})"
        self.origin = tuple(dict.fromkeys((*ontology.origin, *data.origin)))
        self.prefixes, self.skipped = {**data.prefixes, **ontology.prefixes}, data.skipped
        self._document: Document | None = None

    def edits(
        self, prologue: Prologue, tokens: Sequence[Token], body: Token, has: Callable[[str], bool]
    ) -> tuple[list[Edit], list[str]]:
        rewriter = Rewriter(prologue, tokens, enters_graphs=False)
        rewriter.add_group(body)
        edits, standing = self._answering.edits(rewriter, {})
        return edits, [f"{self.operation}: {with_data_gaps(standing, has(SAME_AS), self.base.skipped)}"]

    def document(self) -> Document:
        if self._document is None:
            answers = self._answering.query("CONSTRUCT WHERE { ?s ?p ?o }", Data.of(self.base.document()))
            lines = "".join(f"{subject} {predicate} {value} .\n" for subject, predicate, value in answers)
            self._document = Document(lines.encode(), self.prefixes, skipped=self.skipped)
            self._warnings = (f"{self.operation} {_WRITTEN_OUT}; {answers.standing}",)
        return self._document

    def _read(self) -> Ontology:
        return Ontology.from_document(self.document())
