"""Answers that are just a text or some triples."""

from __future__ import annotations

from typing import Any

from ..answer import Answer
from ..syntax.document import Document


class Text(Answer):
    def __init__(self, key: str, text: str) -> None:
        self._key, self._text = key, text

    def to_text(self) -> str:
        return self._text

    def to_json(self) -> dict[str, str]:
        return {self._key: self._text}


class Triples(Answer):
    """Plain triples, in any syntax that holds them."""

    def __init__(self, document: Document) -> None:
        self._document, self.warnings = document._replace(warnings=()), document.warnings

    def document(self) -> Document:
        return self._document

    def render(self, format: str = "turtle") -> str:
        from ..syntax.write import write_document

        if format == "json":
            return super().render(format)
        return write_document(self._document, "turtle" if format == "text" else format).decode()

    def to_text(self) -> str:
        return self.render()

    def to_json(self) -> dict[str, Any]:
        return {"triples": self._document.ntriples.count(b"\n"), "turtle": self.render()}
