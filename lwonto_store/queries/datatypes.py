"""Which literals a datatype holds. The test in Python, in SPARQL and in SHACL all come from this one table."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.logic.vocabulary import is_built_in
from lwonto_store.namespaces import OWL, RDF, XSD
from lwonto_store.queries.algebra import Expression, call, named, operation

LANG_STRING = RDF + "langString"
_INTEGERS: dict[str, tuple[int | None, int | None]] = {
    "integer": (None, None),
    "nonNegativeInteger": (0, None),
    "positiveInteger": (1, None),
    "nonPositiveInteger": (None, 0),
    "negativeInteger": (None, -1),
}
for _name, _bits in (("Long", 64), ("Int", 32), ("Short", 16), ("Byte", 8)):
    _INTEGERS[_name.lower()] = (-(2 ** (_bits - 1)), 2 ** (_bits - 1) - 1)
    _INTEGERS["unsigned" + _name] = (0, 2**_bits - 1)
_FAMILIES = (
    ("string", "normalizedString", "token", "language", "Name", "NCName", "NMTOKEN"),
    ("dateTime", "dateTimeStamp"),
    ("duration", "dayTimeDuration", "yearMonthDuration"),
)
_DECIMAL = r"[+-]?([0-9]+([.][0-9]*)?|[.][0-9]+)"
_FLOAT = rf"{_DECIMAL}([eE][+-]?[0-9]+)?|[+-]?INF|NaN"
_YEAR = "-?[0-9]{4,}"
_LEAP_YEAR = "-?[0-9]{2,}(0[48]|[2468][048]|[13579][26])|-?[0-9]*([02468][048]|[13579][26])00"
_DAY = "(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31"
_DATE = f"({_YEAR}-({_DAY})|({_LEAP_YEAR})-02-29)"
_TIME = "(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]([.][0-9]+)?|24:00:00)"
_ZONE = "(Z|[+-][0-9]{2}:[0-9]{2})?"
_FORMS = {
    "float": _FLOAT,
    "double": _FLOAT,
    "boolean": "true|false|0|1",
    "date": _DATE + _ZONE,
    "time": _TIME + _ZONE,
    "dateTime": f"{_DATE}T{_TIME}{_ZONE}",
}


class Values(NamedTuple):
    """Literals of one of some datatypes (of any, if there are none), of a form, and within bounds."""

    datatypes: tuple[str, ...] = ()
    form: str | None = None
    least: int | None = None
    most: int | None = None

    def includes(self, other: Values) -> bool:
        """Whether each of the other's literals is sure to be one of these."""
        return not self.datatypes or (
            bool(other.datatypes)
            and set(other.datatypes) <= set(self.datatypes)
            and (self.least is None or (other.least is not None and other.least >= self.least))
            and (self.most is None or (other.most is not None and other.most <= self.most))
        )

    def excludes(self, other: Values) -> bool:
        """Whether the two are sure to have no literal in common."""
        if self.datatypes and other.datatypes and set(self.datatypes).isdisjoint(other.datatypes):
            return True
        ends = ((self.most, other.least), (other.most, self.least))
        return any(most is not None and least is not None and most < least for most, least in ends)


@cache
def values_of(datatype: str) -> Values:
    """A datatype's literals. A number is judged by its value, since stores turn xsd:int into xsd:integer."""
    name, integers = datatype.removeprefix(XSD), tuple(XSD + name for name in _INTEGERS)
    if not is_built_in(datatype) or name in ("anySimpleType", "anyAtomicType", "anyType"):
        return Values()
    if name in _INTEGERS:
        return Values(integers, "[+-]?[0-9]+", *_INTEGERS[name])
    if datatype in (XSD + "decimal", OWL + "real", OWL + "rational"):
        return Values((XSD + "decimal", *integers), _DECIMAL)
    if datatype == RDF + "PlainLiteral":
        return Values((*values_of(XSD + "string").datatypes, LANG_STRING))
    if family := next((family for family in _FAMILIES if name in family), None):
        return Values(tuple(XSD + member for member in family), _FORMS.get(family[0]))
    return Values((datatype,), _FORMS.get(name))


@cache
def python_test(datatype: str) -> Callable[[bytes], bool]:
    """Whether a term, as N-Triples writes it, is such a literal."""
    datatypes, form, least, most = values_of(datatype)
    if not datatypes:
        return lambda term: term[0] == ord('"')
    endings = {XSD + "string": "", LANG_STRING: "@[A-Za-z0-9-]+"}
    ending = "|".join(endings.get(each, re.escape(f"^^<{each}>")) for each in datatypes)
    matches = re.compile(f'"({form or ".*"})"(?:{ending})'.encode(), re.S).fullmatch

    def test(term: bytes) -> bool:
        if (found := matches(term)) is None or (least is None and most is None):
            return found is not None
        number = int(found[1]) if len(found[1]) < 100 else float(found[1])
        return (least is None or number >= least) and (most is None or number <= most)

    return test


def sparql_test(datatype: str, term: Expression) -> Expression:
    """An expression that is true or false of any term, and never an error."""
    datatypes, form, least, most = values_of(datatype)
    if not datatypes:
        return call("ISLITERAL", term)
    tests = [operation("IN", call("DATATYPE", term), *(named(each) for each in datatypes if each != LANG_STRING))]
    if form:
        tests.append(call("REGEX", call("STR", term), ox.Literal(f"^({form})$")))
    if least is not None:
        tests.append(operation(">=", term, _bound(least)))
    if most is not None:
        tests.append(operation("<=", term, _bound(most)))
    no = ox.Literal(False)
    untagged = no if datatypes == (LANG_STRING,) else call("COALESCE", operation("&&", *tests), no)
    # Virtuoso gives no datatype for a literal with a language.
    is_untagged = operation("=", call("LANG", term), ox.Literal(""))
    return call(
        "IF", call("ISLITERAL", term), call("IF", is_untagged, untagged, ox.Literal(LANG_STRING in datatypes)), no
    )


def _bound(number: int) -> ox.Literal:
    """A large bound is a double, since an engine's integers may be too short for it."""
    return ox.Literal(f"{number}e0", datatype=named(XSD + "double")) if abs(number) > 2**62 else ox.Literal(number)
