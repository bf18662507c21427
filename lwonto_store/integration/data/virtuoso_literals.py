"""Undoes what Virtuoso does to literals in the results of a query."""

from __future__ import annotations

import math
import re
import struct
from collections.abc import Sequence

import pyoxigraph as ox

from lwonto_store.files.web import Response
from lwonto_store.namespaces import XSD
from lwonto_store.ntriples.terms import Row, Term

_DOUBLE, _FLOAT, _BOOLEAN = (ox.NamedNode(XSD + name) for name in ("double", "float", "boolean"))
TYPED_STRING = ox.NamedNode("urn:lwonto:typed-string")
"""Stands for xsd:string where that is spelled out. To Virtuoso such a literal is another term than the plain one."""
_RESULTS = re.compile(rb'"results": \{ "distinct": false, "ordered": true, "bindings"')


def is_virtuoso(response: Response) -> bool:
    """Whether Virtuoso gave this answer. A proxy may replace its header, but not its own way to write results."""
    return response.headers.get("server", "").startswith("Virtuoso") or bool(_RESULTS.search(response.body[:2000]))


def rounded_columns(variables: Sequence[str], rows: Sequence[Row]) -> list[str]:
    """The variables of which a reply shows a rounded value."""
    return [name for at, name in enumerate(variables) if any(_is_rounded(row[at]) for row in rows)]


def _is_rounded(term: Term | None) -> bool:
    """Whether the term is a double or a float, of which a result shows six digits."""
    return isinstance(term, ox.Literal) and term.datatype in (_DOUBLE, _FLOAT)


def all_digits(variable: str) -> str:
    """A SPARQL expression for a number's 17 digits, which tell any two doubles apart. STR gives only 16."""
    is_floating = f"DATATYPE(?{variable}) IN ({_DOUBLE}, {_FLOAT})"
    return f'IF(isNumeric(?{variable}), IF({is_floating}, <bif:sprintf>("%.17g", ?{variable}), ""), "")'


def most_digits(variable: str) -> str:
    """A SPARQL expression for 16 of a number's digits, which needs none of Virtuoso's own functions."""
    return f"STR(?{variable})"


def restored_rows(variables: Sequence[str], rounded: Sequence[str], rows: Sequence[Row]) -> list[Row]:
    """The rows as they should be. After its variables, each has a column for the digits of each rounded one."""
    places = [len(variables) + rounded.index(name) if name in rounded else None for name in variables]
    return [tuple(_restored(row[at], row[place] if place else None) for at, place in enumerate(places)) for row in rows]


def _restored(term: Term | None, digits: Term | None) -> Term | None:
    """The term with the shortest text that has the value of `digits`; a boolean as a word rather than 0 or 1."""
    if not isinstance(term, ox.Literal):
        return term
    if term.datatype == TYPED_STRING:
        return ox.Literal(term.value)
    if term.datatype == _BOOLEAN and term.value in ("0", "1"):
        return ox.Literal(term.value == "1")
    if not _is_rounded(term) or not isinstance(digits, ox.Literal):
        return term
    try:
        number = float(digits.value)
        if not math.isfinite(number):
            return term
        return ox.Literal(repr(number) if term.datatype == _DOUBLE else _shortest_float(number), datatype=term.datatype)
    except (ValueError, OverflowError):  # The literal is ill-typed, and came back as it was stored.
        return term


def _shortest_float(number: float) -> str:
    texts = (f"{number:.{digits}g}" for digits in range(1, 10))
    return next(text for text in texts if struct.pack("f", float(text)) == struct.pack("f", number))
