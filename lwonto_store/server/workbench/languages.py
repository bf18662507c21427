"""Chooses among an ontology's language tags by the languages that a reader prefers."""

from __future__ import annotations

from collections.abc import Collection, Sequence


def best_language(wanted: Sequence[str], tags: Collection[str]) -> str | None:
    """The tag, in lower case, that fits the first wanted language that any fits. Another region of it will do.

    >>> best_language(["fr", "pt-BR", "en"], {"en", "pt"})
    'pt'
    """
    for language in map(str.lower, wanted):
        if language and language in tags:
            return language
        if related := [tag for tag in tags if tag and tag.split("-")[0] == language.split("-")[0]]:
            return min(related, key=lambda tag: (not language.startswith(tag), tag))
    return None
