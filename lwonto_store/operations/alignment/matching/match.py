"""The answer of `match`: the proposed cells, repaired, and their score against a reference."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.errors import InputError, counted
from lwonto_store.files.rdf_answer import RdfAnswer
from lwonto_store.ntriples.document import Document
from lwonto_store.operations.alignment import Alignment, writing
from lwonto_store.operations.alignment.aligning import Plan
from lwonto_store.operations.alignment.cells import Cell
from lwonto_store.operations.alignment.joint import Joint
from lwonto_store.operations.alignment.matching.lexicon import lexicons_of
from lwonto_store.operations.alignment.matching.matcher import proposed
from lwonto_store.operations.alignment.repairing import AlignmentRepair
from lwonto_store.progress import step
from lwonto_store.reasoning.answers import Reasoned

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


class Score(NamedTuple):
    """How the `=` cells of an alignment compare with those of a reference."""

    correct: int
    found: int
    expected: int

    @property
    def precision(self) -> float:
        """The share of the found cells that the reference has."""
        return self.correct / self.found if self.found else 0.0

    @property
    def recall(self) -> float:
        """The share of the reference's cells that were found."""
        return self.correct / self.expected

    @property
    def f1(self) -> float:
        """The harmonic mean of the two."""
        return 2 * self.correct / (self.found + self.expected)

    def __str__(self) -> str:
        counts = f"{self.correct:,} of {self.found:,} cells are among the reference's {self.expected:,}"
        return f"precision {self.precision:.3f}, recall {self.recall:.3f}, F1 {self.f1:.3f} ({counts})"


class Match(Reasoned, RdfAnswer):
    """A coherent alignment between two ontologies. As text it is SSSOM."""

    spelling = str

    @step("Matching")
    def __init__(
        self,
        first: Ontology,
        second: Ontology,
        references: Sequence[Alignment] = (),
        conservative: bool = False,
        reasoner: str | None = None,
        timeout: float | None = None,
    ) -> None:
        expected, doubts = _expected(first, second, references)
        proposal, comments = proposal_for(first, second)
        joint = Joint(first, second, [proposal] if proposal.cells else [], reasoner, timeout)
        self._repair = AlignmentRepair(proposal, joint, conservative)
        cells = self._repair.cells
        self._set = writing.mapping_set(self._repair.alignment, joint.names, comments=comments)
        self.alignment: Alignment = self._repair.alignment._replace(prefixes=sorted(self._set["curie_map"].items()))
        """The cells, to be used as a map."""
        found = _pairs(cells)
        self.score = Score(len(found & expected), len(found), len(expected)) if references else None
        """How they compare with the reference, if one was given."""
        self._set = {**self._set, "mapping_tool": "lwonto-store"} | ({"comment": str(self.score)} if self.score else {})
        self.figures = (f"matched {counted(len(cells), 'pair')} of terms", *([str(self.score)] if self.score else []))
        super().__init__(self._repair.standing, [*doubts, *self._repair.warnings, *_remarks(first, second, cells)])

    def to_text(self) -> str:
        """SSSOM as a table."""
        return writing.table_of(self._set)

    def to_tsv(self) -> str:
        """The same as the text."""
        return self.to_text()

    def to_json(self) -> dict[str, Any]:
        """SSSOM as JSON, with the score, and with the cells that the repair dropped."""
        score = {name: getattr(self.score, name) for name in ("precision", "recall", "f1")} if self.score else {}
        return self._set | self._json(**score, dropped=self._repair.dropped_json())

    def document(self) -> Document:
        """The cells in the Alignment API's vocabulary, each with SSSOM's justification."""
        return self.alignment.document()


def proposal_for(first: Ontology, second: Ontology) -> tuple[Alignment, dict[Cell, str]]:
    """The cells that the names suggest, before any repair; and the evidence for each, in words."""
    evidence = proposed(*lexicons_of(first, second))
    whys = [(cell, writing.SEMAPV + each.justification) for cell, each in evidence.items()]
    comments = {cell: each.comment for cell, each in evidence.items()}
    return Alignment((), list(evidence), name="the match", justifications=whys), comments


def _pairs(cells: Collection[Cell]) -> set[frozenset[str]]:
    """The ends of the `=` cells, in either order. A term needs no cell with itself, so such a cell does not count."""
    return {frozenset((one, other)) for one, relation, other, _ in cells if relation == "=" and one != other}


def _expected(
    first: Ontology, second: Ontology, references: Sequence[Alignment]
) -> tuple[set[frozenset[str]], list[str]]:
    """The pairs of the references, and the warnings about them."""
    if not references:
        return set(), []
    plan = Plan((first, second), references, ignore_missing=False, for_union=True)
    pairs = _pairs([*(cell for each in references for cell in each.cells), *plan.paired_cells()])
    if not pairs:
        raise InputError(f"{references[0].name} has no cell with =, so it cannot score a match")
    warnings = [warning for each in references for warning in each.warnings]
    if lacking := sum(not pair <= plan.terms.keys() for pair in pairs):
        warnings.append(
            f"counted as missed: {counted(lacking, 'cell')} of the reference about terms that the operands lack"
        )
    return pairs, warnings


def _remarks(first: Ontology, second: Ontology, cells: Collection[Cell]) -> list[str]:
    if shared := len(first.terms & second.terms):
        rest = "" if cells else "; no other terms match, so the alignment is empty"
        return [f"both ontologies have {counted(shared, 'term')} under one IRI, and those need no cell{rest}"]
    return [] if cells else ["the ontologies have nothing in common that could be matched, so the alignment is empty"]
