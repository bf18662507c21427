"""The format in which an answer is written to the file of `-o`."""

from __future__ import annotations

import os
from collections.abc import Sequence

from lwonto_store.cli import terminal
from lwonto_store.files import formats

_NAMED = {f".{name}": name for name in ("json", "svg", "dot", "csv", "tsv", "xml", "html", "png", "pdf")}
_NAMED |= {".md": "markdown", ".mmd": "mermaid", ".gv": "dot", ".srj": "json", ".srx": "xml", ".txt": "text"}


def named_by(path: str | None) -> str | None:
    """The format of an answer that a file's extension names, with or without ``.gz``."""
    return _NAMED.get(os.path.splitext((path or "").lower().removesuffix(".gz"))[1])


def format_of(path: str | None, offered: Sequence[str]) -> str:
    """The format that the extension names, if it is offered. Otherwise the first offered one, with a warning.

    If Turtle is offered, so is every other syntax for triples, since `converted` can translate it.
    """
    named, syntax = named_by(path), formats.by_extension(path or "")
    if named and named in offered:
        return named
    if syntax and "turtle" in offered:
        return syntax.name
    if syntax or named not in (None, "text"):
        terminal.warn(f"{path} is written as {offered[0]} despite its extension; the formats are {', '.join(offered)}")
    return offered[0]


def converted(turtle: bytes, syntax: str) -> bytes:
    """The same triples in another syntax."""
    from lwonto_store.files.read import ReadOptions, read_document
    from lwonto_store.files.write import write_document

    document = read_document(turtle, ReadOptions(format="turtle", allow_empty=True, max_bytes=len(turtle) + 1))
    return write_document(document, syntax, warn=terminal.warn)
