"""The condition that a literal is in a data range. It is sound, and may pass over a literal that is in the range."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Set
from decimal import Decimal
from typing import Any

import pyoxigraph as ox

from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import XSD
from lwonto_store.ntriples import lines as nt
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import FACETS
from lwonto_store.queries.algebra import (
    Constant,
    Expression,
    Operator,
    Query,
    Select,
    Triple,
    call,
    named,
    operation,
    where,
)
from lwonto_store.queries.datatypes import python_test, sparql_test, values_of
from lwonto_store.queries.printer import printed
from lwonto_store.reasoning.answering.sets import constant

_SIGNS: tuple[Operator, ...] = ("<", "<=", ">", ">=")
_COMPARISONS = {FACETS[sign]: sign for sign in _SIGNS}
_DECIMAL, _STRING = XSD + "decimal", XSD + "string"
_NO = ox.Literal(False)


def in_range(value: ox.Variable, data_range: ex.Expression) -> Expression:
    """The test for built-in datatypes, bounds on their values, lists, `and` and `or`. For other ranges it is false."""
    match data_range:
        case str() if _is_narrowed(data_range):
            return operation("=", call("DATATYPE", value), named(data_range))
        case str() if values_of(data_range).datatypes:
            return sparql_test(data_range, value)
        case ex.DatatypeRestriction(datatype, facets) if all(facet.name in _COMPARISONS for facet in facets):
            bounds = (operation(_COMPARISONS[facet.name], value, constant(facet.value)) for facet in facets)
            return operation("&&", in_range(value, datatype), *bounds)
        case ex.OneOf(members):
            return operation(
                "||", *(_has_value(value, constant(each)) for each in members if isinstance(each, ex.Literal))
            )
        case ex.IntersectionOf(operands):
            return operation("&&", *(in_range(value, operand) for operand in operands))
        case ex.UnionOf(operands):
            return operation("||", *(in_range(value, operand) for operand in operands))
    return _NO


def _is_narrowed(datatype: str) -> bool:
    """Whether it is one such as xsd:token, for which the test of validation lets every literal of its family pass."""
    family = values_of(datatype).datatypes
    return datatype in family[1:] and XSD + "integer" not in family


def _family(term: Constant) -> str | None:
    """In OWL, 1 and 1.0 are one value, and so are a string and a token. A double is no decimal."""
    written = str(term).encode()
    return next((family for family in (_DECIMAL, _STRING) if python_test(family)(written)), None)


def is_spelled_alike(term: Constant) -> bool:
    """Whether a store holds each term that has the same value as this very term."""
    return _family(term) is None


def value_of(term: Constant) -> Hashable:
    """A key that two terms share if they have the same value."""
    family = _family(term)
    if family is None:
        is_typed = isinstance(term, ox.Literal) and not term.language
        return nt.as_indexed([f"<i:> <i:> {term} .".encode()])[0] if is_typed else term
    return Decimal(term.value) if family == _DECIMAL else term.value


def _has_value(variable: ox.Variable, term: Constant) -> Expression:
    family = _family(term)
    if family is None:
        return call("SAMETERM", variable, term)
    if family == _STRING:
        is_equal = operation("=", call("STR", variable), ox.Literal(term.value))
        return operation(
            "&&", is_equal, operation("IN", call("DATATYPE", variable), *map(named, values_of(family).datatypes))
        )
    inexact = (named(XSD + "float"), named(XSD + "double"))
    return operation("&&", operation("=", variable, term), operation("NOT IN", call("DATATYPE", variable), *inexact))


def those_in(ranges: Iterable[ex.Expression], literals: Set[ox.Literal]) -> Iterator[tuple[ox.Literal, ex.Expression]]:
    """Each literal with each of the ranges that it is in."""
    listed, by_value = list(literals), defaultdict[Hashable, list[ox.Literal]](list)
    store, value, number = ox.Store(), ox.Variable("value"), ox.Variable("number")
    for data_range in ranges:
        if isinstance(data_range, ex.OneOf):
            for literal in () if by_value else listed:
                by_value[value_of(literal)].append(literal)
            values = (value_of(constant(each)) for each in data_range.members if isinstance(each, ex.Literal))
            yield from ((literal, data_range) for each in values for literal in by_value.get(each, ()))
            continue
        if not store.query("ASK { ?s ?p ?o }"):
            store.extend(ox.Quad(named(f"n:{at}"), named("n:"), each) for at, each in enumerate(listed))
        select = Select(where(Triple(number, Role("n:"), value), in_range(value, data_range)), (number,))
        rows: Any = store.query(printed(Query("SELECT", select)))
        yield from [(listed[int(row[0].value[2:])], data_range) for row in rows]
