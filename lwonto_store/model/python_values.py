"""Converts literals to Python's values and back."""

from __future__ import annotations

from datetime import date, datetime
from decimal import Decimal
from typing import Any

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.ntriples.bracketed import xsd
from lwonto_store.ntriples.literals import literal, literal_parts

_READERS: dict[str, Any] = {
    "": str,
    xsd.integer: int,
    xsd.decimal: Decimal,
    xsd.double: float,
    xsd.boolean: lambda text: text == "true",
    xsd.date: date.fromisoformat,
    xsd.dateTime: datetime.fromisoformat,
}


def literal_of(value: object) -> str:
    """The literal for a Python value, as N-Triples writes it."""
    if isinstance(value, ox.Literal):
        return str(value)
    if isinstance(value, str | bool | int | float):
        return str(ox.Literal(value))
    if isinstance(value, Decimal) and value.is_finite():
        return literal(f"{value:f}", xsd.decimal)
    if isinstance(value, date):
        return literal(value.isoformat(), xsd.dateTime if isinstance(value, datetime) else xsd.date)
    raise InputError(f"{value!r} is not a literal; give a text, number, boolean, date or pyoxigraph Literal")


def python_value(term: str) -> Any:
    """Python's own value where that gives the same literal back, so that nothing is lost; else pyoxigraph's."""
    text, language, datatype = literal_parts(term)
    try:
        if not language and datatype in _READERS and literal_of(value := _READERS[datatype](text)) == term:
            return value
    except (ValueError, ArithmeticError, InputError):
        pass
    return next(ox.parse(f"<urn:s> <urn:p> {term} .", ox.RdfFormat.N_TRIPLES, lenient=True)).object
