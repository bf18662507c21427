"""Answers that are just a text or some triples."""

from __future__ import annotations

from typing import Any

from lwonto_store.answer import Answer
from lwonto_store.ntriples.document import Document


class TextAnswer(Answer):
    """A text, which JSON gives under `key`."""

    def __init__(self, key: str, text: str) -> None:
        self._key, self._text = key, text

    def to_text(self) -> str:
        """The text itself."""
        return self._text

    def to_json(self) -> dict[str, str]:
        """An object with the text as its one value."""
        return {self._key: self._text}


class TriplesAnswer(Answer):
    """Plain triples, in any syntax that holds them."""

    def __init__(self, document: Document) -> None:
        self._document, self.warnings = document._replace(warnings=()), document.warnings

    def document(self) -> Document:
        """The triples."""
        return self._document

    def render(self, format: str = "turtle") -> str:
        """The triples in a syntax of RDF, or as JSON."""
        from lwonto_store.files.write import write_document

        if format == "json":
            return super().render(format)
        return write_document(self._document, "turtle" if format == "text" else format).decode()

    def to_text(self) -> str:
        """The triples as Turtle."""
        return self.render()

    def to_json(self) -> dict[str, Any]:
        """The number of triples, and their Turtle."""
        return {"triples": self._document.ntriples.count(b"\n"), "turtle": self.render()}
