"""Literals as N-Triples writes them: made, and taken apart."""

from __future__ import annotations

import re
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.problems import clipped


class LiteralParts(NamedTuple):
    """A plain string has neither a language nor a datatype, which is in angle brackets."""

    text: str
    language: str
    datatype: str


def literal(text: str, datatype: str | None = None, language: str | None = None) -> str:
    """A literal as N-Triples writes it. The datatype is in angle brackets."""
    return str(ox.Literal(text, language=language, datatype=ox.NamedNode(datatype[1:-1]) if datatype else None))


def with_text(term: str, text: str) -> str:
    """The literal with another text, and the same language or datatype."""
    return literal(text) + term.rpartition('"')[2]


def plain_text(term: str) -> str | None:
    """The text of a string that has no escape, language or datatype, else None. It is quicker than `literal_parts`."""
    return term[1:-1] if term[-1] == '"' and "\\" not in term else None


def literal_parts(term: str) -> LiteralParts:
    """Takes apart a literal as N-Triples writes it."""
    end = term.rindex('"') + 1
    text = term[1 : end - 1]
    if "\\" in text:
        import json

        text = json.loads(term[:end], strict=False)  # The escapes of canonical N-Triples are among those of JSON.
    suffix = term[end:]
    return LiteralParts(text, suffix[1:], "") if suffix.startswith("@") else LiteralParts(text, "", suffix[2:])


def xml_literal_parts(term: str) -> LiteralParts:
    """`literal_parts`, for a literal that XML must hold."""
    parts = literal_parts(term)
    if re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", parts.text) or "--" in parts.language:
        raise InputError(f"XML cannot hold a character or the direction of the literal {clipped(term)}; write Turtle")
    return parts
