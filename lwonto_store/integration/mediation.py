"""The mediated schema of several sources: what they all guarantee, and what each guarantees beyond that."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.answer import Answer
from lwonto_store.logic.cliques import MAX_CONSTRAINTS
from lwonto_store.logic.constraints import MAX_SPELLED_OUT, Constraint, pairwise
from lwonto_store.logic.editing import select
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.projection import project
from lwonto_store.logic.theory import Theory
from lwonto_store.namespaces import LWG
from lwonto_store.ntriples.document import Document
from lwonto_store.operations.alignment import Alignment, aligned
from lwonto_store.owl.constraint_text import lines
from lwonto_store.owl.spelling import Spelling

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


class Beyond(NamedTuple):
    """What a source guarantees beyond the common schema. Together with that schema, it is equivalent to the source."""

    source: str
    common_terms: list[str]
    """The further constraints on the terms of the common schema."""
    own_terms: list[str]
    """The rest, which use terms that some other source lacks."""


class Mediation(Answer):
    """`schema` is the intersection of the aligned sources, in the names of the first."""

    spelling = Spelling()

    def __init__(
        self,
        sources: Sequence[Ontology],
        alignments: Sequence[Alignment] = (),
        *,
        ignore_missing: bool = False,
        limit: int = MAX_CONSTRAINTS,
    ) -> None:
        renamed, warnings = aligned(sources, alignments, ignore_missing)
        self.schema = renamed[0].intersect(*renamed[1:], limit=limit)
        self.warnings = (*warnings, *self.schema.warnings)
        common, short = self.schema.theory, self.schema.names.short
        self.sources = []
        for place, (given, source) in enumerate(zip(sources, renamed, strict=True), 1):
            shared = _not_entailed(project(source.theory, common.terms, limit), common)
            own = _not_entailed(minimize(source.theory), select(common, shared))
            self.sources.append(Beyond(_name(given, place), lines(shared, short), lines(own, short)))

    def document(self) -> Document:
        """The triples of the common schema."""
        return self.schema.document()

    def to_turtle(self) -> str:
        """The common schema alone."""
        return self.schema.serialize()

    def to_text(self) -> str:
        """The common terms and schema, then what each source adds."""
        terms = ", ".join(self._terms()) or "none"
        sections = {"The common terms": [terms], "The common schema": self.schema.constraints}
        for each in self.sources:
            sections[f"{each.source} also guarantees, of the common terms"] = each.common_terms
            sections[f"{each.source} also guarantees, with its other terms"] = each.own_terms
        return "\n\n".join("\n    ".join([f"{title}:", *texts]) for title, texts in sections.items() if texts)

    def to_json(self) -> dict[str, Any]:
        """The same as the text, with the report of reading and the warnings."""
        return {
            "terms": self._terms(),
            "common": self.schema.constraints,
            "sources": [each._asdict() for each in self.sources],
            **self.schema.report.to_json(),
            "warnings": list(self.warnings),
        }

    def _terms(self) -> list[str]:
        return sorted(map(self.schema.names.short, self.schema.terms))


def _not_entailed(theory: Theory, known: Theory) -> set[Constraint]:
    return {each for each in pairwise(theory.constraints, MAX_SPELLED_OUT) if not known.entails(each)}


def _name(source: Ontology, place: int) -> str:
    if source.origin and not source.operation:
        return f"Source {place} ({source.origin[0].graph.removeprefix(LWG)})"
    return f"Source {place} ({source.reading.iris[0]})" if source.reading.iris else f"Source {place}"
