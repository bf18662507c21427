"""Counts what some data holds, by SPARQL aggregates. No triple leaves the place where the data is."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cached_property
from typing import Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import RemoteError
from lwonto_store.integration.data import Data
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import OWL, RDF, RDFS, XSD
from lwonto_store.owl.manchester.printer import bracketed
from lwonto_store.progress import step
from lwonto_store.queries.datatypes import sparql_test
from lwonto_store.queries.printer import Printer

_BUILT_IN = (RDF, RDFS, OWL, XSD)
_TYPE = f"<{RDF}type>"
_SIZES = """(COUNT(*) AS ?n) (COUNT(DISTINCT ?s) AS ?subjects) (COUNT(DISTINCT ?o) AS ?objects)
    { { SELECT DISTINCT ?s ?p ?o { ?s ?p ?o } } }"""


class Use(NamedTuple):
    """How the things of some kind use a role."""

    subjects: int
    """How many of them have a value of it."""
    fewest: int
    """The fewest values that one of those has."""
    most: int
    links: int


class Census:
    """Each attribute costs one or two queries, which are sent when it is first read.

    Every count is of distinct terms, since an endpoint's default graph may be a union that has a triple twice.
    """

    def __init__(self, data: Data) -> None:
        self.data = data

    def _counts(self, what: str, query: str, keys: int) -> Iterator[tuple[Any, ...]]:
        """The rows whose first `keys` columns are IRIs outside the built-in vocabularies. The others are numbers."""
        with step(f"Counting {what}"):
            rows = list(self.data.select(query))
        for row in rows:
            iris = [term.value for term in row[:keys] if isinstance(term, ox.NamedNode)]
            if len(iris) == keys and not any(iri.startswith(_BUILT_IN) for iri in iris):
                yield (*iris, *map(_number, row[keys:]))

    @cached_property
    def members(self) -> dict[str, int]:
        """The number of members of each class."""
        query = f"SELECT ?c (COUNT(DISTINCT ?x) AS ?n) {{ ?x {_TYPE} ?c }} GROUP BY ?c"
        return dict(self._counts("the members of classes", query, 1))

    @cached_property
    def shared_members(self) -> dict[tuple[str, str], int]:
        """The number of members that two different classes share, where they share any."""
        pattern = f"?x {_TYPE} ?c . ?x {_TYPE} ?d FILTER (?c != ?d)"
        query = f"SELECT ?c ?d (COUNT(DISTINCT ?x) AS ?n) {{ {pattern} }} GROUP BY ?c ?d"
        return {(one, other): count for one, other, count in self._counts("pairs of classes", query, 2)}

    @cached_property
    def literals(self) -> dict[str, set[str]]:
        """The datatypes of each property that has a literal among its values."""
        datatype = f'IF(LANG(?y) = "", DATATYPE(?y), <{RDF}langString>)'
        query = f"SELECT DISTINCT ?p ?t {{ ?x ?p ?y FILTER isLiteral(?y) BIND ({datatype} AS ?t) }}"
        found: dict[str, set[str]] = {}
        with step("Listing the datatypes"):
            for term, type_ in self.data.select(query):
                if isinstance(term, ox.NamedNode):
                    found.setdefault(term.value, set()).add(getattr(type_, "value", XSD + "string"))
        return found

    @cached_property
    def uses(self) -> dict[Role, Use]:
        """How each property is used. Its inverse counts only the values that are no literals."""
        return {role: use for (role,), use in self._uses("", "")}

    @cached_property
    def uses_by_class(self) -> dict[tuple[Role, str], Use]:
        """The same among the members of each class."""
        return dict(self._uses("?c", f"{{ SELECT DISTINCT ?x ?c {{ ?x {_TYPE} ?c }} }}"))

    def _uses(self, key: str, among: str) -> Iterator[tuple[tuple[Any, ...], Use]]:
        totals = "(COUNT(*) AS ?n) (MIN(?k) AS ?fewest) (MAX(?k) AS ?most) (SUM(?k) AS ?links)"
        for inverted, link in ((False, "?x ?p ?y"), (True, "?y ?p ?x FILTER (!isLiteral(?x))")):
            each = f"SELECT ?x ?p (COUNT(DISTINCT ?y) AS ?k) {{ {link} FILTER (?p != {_TYPE}) }} GROUP BY ?x ?p"
            query = f"SELECT ?p {key} {totals} {{ {{ {each} }} {among} }} GROUP BY ?p {key}"
            for term, *row in self._counts("the values of properties", query, 2 if key else 1):
                yield (Role(term, inverted), *row[:-4]), Use(*row[-4:])

    @cached_property
    def shared_links(self) -> dict[tuple[str, Role], int]:
        """The number of links of a property that another role has too, where there are any."""
        found = {}
        for inverted, other in ((False, "?x ?q ?y FILTER (?p != ?q)"), (True, "?y ?q ?x")):
            links = f"SELECT DISTINCT ?p ?q ?x ?y {{ ?x ?p ?y . {other} FILTER (?p != {_TYPE}) }}"
            query = f"SELECT ?p ?q (COUNT(*) AS ?n) {{ {{ {links} }} }} GROUP BY ?p ?q"
            for term, upper, count in self._counts("pairs of properties", query, 2):
                found[term, Role(upper, inverted)] = count
        return found

    def fitting(self, properties: Collection[str], datatype: str) -> set[str]:
        """Those of the properties whose every value is a well-formed literal of the datatype."""
        test = Printer().expression(sparql_test(datatype, ox.Variable("y")))
        listed = " ".join(map(bracketed, properties))
        query = f"SELECT DISTINCT ?p {{ VALUES ?p {{ {listed} }} ?x ?p ?y FILTER (!({test})) }}"
        return set(properties).difference(term for (term,) in self._counts("ill-formed values", query, 1))

    @cached_property
    def totals(self) -> tuple[int, int, int]:
        """The numbers of triples, of distinct subjects and of distinct objects."""
        count, subjects, objects = next(self._counts("the triples", f"SELECT {_SIZES}", 0), (0, 0, 0))
        return count, subjects, objects

    def partitions(self) -> Iterator[tuple[str, int, int, int]]:
        """Each property, built-in ones too, with the same three numbers."""
        with step("Counting the triples of each property"):
            rows = list(self.data.select(f"SELECT ?p {_SIZES} GROUP BY ?p"))
        for term, triples, subjects, objects in rows:
            if isinstance(term, ox.NamedNode):
                yield term.value, _number(triples), _number(subjects), _number(objects)


def _number(term: Any) -> int:
    if not isinstance(term, ox.Literal) or not term.value.isdecimal():
        raise RemoteError(f"the data's endpoint gave {term} as a count")
    return int(term.value)
