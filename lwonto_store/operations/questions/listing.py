"""An ontology's stated constraints as text."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lwonto_store.answer import Answer
from lwonto_store.owl.constraint_text import lines
from lwonto_store.owl.manchester.printer import bracketed

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


class Listing(Answer):
    """One constraint a line, with terms as CURIEs, as full IRIs, or as labels where those are unique."""

    def __init__(self, ontology: Ontology, names: str = "curies") -> None:
        name = bracketed if names == "iris" else ontology.names.quoted if names == "labels" else ontology.names.short
        self.lines = lines(ontology.theory.constraints, name)
        self._report = ontology.report

    def to_text(self) -> str:
        return "\n".join(self.lines)

    def to_json(self) -> dict[str, Any]:
        return {"constraints": self.lines, **self._report.to_json()}
