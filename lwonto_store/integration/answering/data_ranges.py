"""The condition that a literal is in a data range. It is sound, and may pass over a literal that is in the range."""

from __future__ import annotations

import pyoxigraph as ox

from lwonto_store.integration.answering.patterns import NEVER, Condition, Node, Pattern, all_of, any_of, named
from lwonto_store.namespaces import XSD
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import FACETS
from lwonto_store.queries.datatypes import sparql_test, values_of
from lwonto_store.queries.printer import Printer

_COMPARISONS = {FACETS[sign]: sign for sign in ("<", "<=", ">", ">=")}


def in_range(value: Node, data_range: ex.Expression) -> Pattern:
    """The pattern for built-in datatypes, bounds on their values, `and` and `or`. For other ranges it never matches."""
    match data_range:
        case str() if _is_narrowed(data_range):
            return Condition("DATATYPE({0}) = {1}", (value, named(data_range)))
        case str() if values_of(data_range).datatypes:
            test = Printer().expression(sparql_test(data_range, ox.Variable("value")))
            return Condition(test.replace("{", "{{").replace("}", "}}").replace("?value", "{0}"), (value,))
        case ex.DatatypeRestriction(datatype, facets) if all(facet.name in _COMPARISONS for facet in facets):
            return all_of([in_range(value, datatype), *(_within(value, facet) for facet in facets)])
        case ex.IntersectionOf(operands):
            return all_of(in_range(value, operand) for operand in operands)
        case ex.UnionOf(operands):
            return any_of(in_range(value, operand) for operand in operands)
    return NEVER


def _is_narrowed(datatype: str) -> bool:
    """Whether it is one such as xsd:token, for which the test of validation lets every literal of its family pass."""
    family = values_of(datatype).datatypes
    return datatype in family[1:] and XSD + "integer" not in family


def _within(value: Node, facet: ex.Facet) -> Pattern:
    bound = ox.Literal(facet.value.text, datatype=named(facet.value.datatype))
    return Condition(f"{{0}} {_COMPARISONS[facet.name]} {{1}}", (value, bound))
