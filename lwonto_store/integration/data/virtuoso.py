"""Undoes what Virtuoso does to literals in the results of a query."""

from __future__ import annotations

import math
import re
import struct

import pyoxigraph as ox

from lwonto_store.files.web import Response
from lwonto_store.namespaces import XSD
from lwonto_store.ntriples.terms import Term

_DOUBLE, _FLOAT, _BOOLEAN = (ox.NamedNode(XSD + name) for name in ("double", "float", "boolean"))
_RESULTS = re.compile(rb'"results": \{ "distinct": false, "ordered": true, "bindings"')


def is_virtuoso(response: Response) -> bool:
    """Whether Virtuoso gave this answer. A proxy may replace its header, but not its own way to write results."""
    return response.headers.get("server", "").startswith("Virtuoso") or bool(_RESULTS.search(response.body[:2000]))


def is_rounded(term: Term | None) -> bool:
    """Whether the term is a double or a float, of which a result shows six digits."""
    return isinstance(term, ox.Literal) and term.datatype in (_DOUBLE, _FLOAT)


def all_digits(variable: str) -> str:
    """A SPARQL expression for a number's 17 digits, which tell any two doubles apart. STR gives only 16."""
    is_floating = f"DATATYPE(?{variable}) IN ({_DOUBLE}, {_FLOAT})"
    return f'IF(isNumeric(?{variable}), IF({is_floating}, <bif:sprintf>("%.17g", ?{variable}), ""), "")'


def restored(term: Term | None, digits: Term | None = None) -> Term | None:
    """The term with the shortest text that has the value of `digits`; a boolean as a word rather than 0 or 1."""
    if not isinstance(term, ox.Literal):
        return term
    if term.datatype == _BOOLEAN and term.value in ("0", "1"):
        return ox.Literal(term.value == "1")
    if not is_rounded(term) or not isinstance(digits, ox.Literal):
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
