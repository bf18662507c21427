"""What every question returns: a result that can be shown in several formats, with its caveats."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any


class Answer(ABC):
    """The answer to a question. It is true for a yes, or when nothing is wrong: the command then exits 0."""

    warnings: tuple[str, ...] = ()
    """What the user must know beside the answer. The command writes these to standard error."""
    errors: tuple[str, ...] = ()
    """Why some of its inputs could not be read, where it covers the others. The command then exits 2."""
    figures: tuple[str, ...] = ()
    """Counts and scores that have no place in its text. They follow the reading reports of the operands."""
    spelling: Callable[[str], str] = str
    """Rewrites the terms of its text for people. JSON, and text that is a query or a mapping, are never respelled."""

    def __bool__(self) -> bool:
        return True

    def __str__(self) -> str:
        return self.spelling(self.to_text())

    @abstractmethod
    def to_text(self) -> str:
        """The answer for a person."""

    @abstractmethod
    def to_json(self) -> Any:
        """The answer as plain lists and dictionaries."""

    def render(self, format: str = "text") -> str:
        """The answer in one of its verb's formats. Format `x` is given by the method `to_x`."""
        if format == "json":
            import json

            return json.dumps(self.to_json(), indent=2, ensure_ascii=False) + "\n"
        text: str = str(self) if format == "text" else getattr(self, f"to_{format}")()
        return text if not text or text.endswith("\n") else text + "\n"
