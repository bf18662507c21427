"""Data in another store as a use, and the SPARQL Update that migrates it where it is."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from copy import copy

import pyoxigraph as ox

from lwonto_store.errors import InputError, listing
from lwonto_store.integration.data import Data
from lwonto_store.logic.vocabulary import DATATYPE, PROPERTY
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.names import Names
from lwonto_store.owl.terms.properties import OBSOLETE_BY_PROPERTY, OBSOLETE_BY_VALUE, REPLACES, SUCCESSORS
from lwonto_store.publishing.impact.triple_use import TripleUse, example
from lwonto_store.publishing.impact.use import EXAMPLES, Kind, Migrated, Place, Use
from lwonto_store.queries.algebra import named

_TERMS_AT_ONCE = 200


class EndpointUse(Use):
    """Data at an endpoint. It is asked for counts and examples, and fetched whole only to be written as a file."""

    kind: Kind = "data"

    def __init__(self, name: str, data: Data, changed: Collection[str]) -> None:
        self.name, self.data, self._changed = name, data, changed
        self._successors: Successors | None = None

    def places(self, terms: Collection[str]) -> dict[str, Place]:
        """Any term counts as a predicate or a class; one that has changed also as a subject or another object."""
        found = self._counted("?s ?t ?o") + self._counted("?s a ?t") + self._elsewhere(terms)
        if not found:
            self.warnings = (*self.warnings, f"{self.name} has no triple in that graph; choose one with --graph")
        return {term: place for term, place in _gathered(found).items() if term in terms}

    def _elsewhere(self, terms: Collection[str]) -> list[tuple[str, Place]]:
        """Where the changed ones among these terms are a subject, or an object that is no class."""
        listed = [f"<{term}>" for term in sorted(terms) if term in self._changed]
        tables = (" ".join(listed[at : at + _TERMS_AT_ONCE]) for at in range(0, len(listed), _TERMS_AT_ONCE))
        patterns = ("?t ?p ?o", f"?s ?p ?t FILTER(?p != <{TYPE}>)")
        return [
            each
            for table in tables
            for pattern in patterns
            for each in self._counted(pattern, f"VALUES ?t {{ {table} }} ")
        ]

    def _counted(self, pattern: str, values: str = "") -> list[tuple[str, Place]]:
        query = f"SELECT ?t (COUNT(*) AS ?n) WHERE {{ {values}{pattern} }} GROUP BY ?t"
        counts = [(term, int(times.value)) for term, times in self.data.select(query) if isinstance(term, ox.NamedNode)]  # type: ignore[union-attr]
        self.warnings = self.data.warnings
        return [(term.value, Place(times, (), self._examples(pattern, term))) for term, times in counts]

    def _examples(self, pattern: str, term: ox.NamedNode) -> list[str]:
        if term.value not in self._changed:
            return []
        parts = pattern.replace("?t", str(term)).split()[:3]
        variables = [part for part in parts if part.startswith("?")]
        query = f"SELECT {' '.join(variables)} WHERE {{ {pattern.replace('?t', str(term))} }} LIMIT {EXAMPLES}"
        rows = (dict(zip(variables, map(str, row), strict=True)) for row in self.data.query(query))
        return [example(" ".join(row.get(part, part) for part in parts), Names({})) for row in rows]

    def migrated(self, successors: Successors) -> Migrated:
        """What an update would replace and leave. No triple is fetched for that."""
        places = self.places(successors.changed)
        inverses = sorted(filter(successors.is_inverse, places))
        valued = [
            each
            for term in inverses
            for each in self._counted("?s ?t ?o FILTER isLiteral(?o)", f"VALUES ?t {{ <{term}> }} ")
        ]
        left = _gathered(self._elsewhere(inverses) + valued) | {
            term: place for term, place in places.items() if not successors.of(term)
        }
        replaced = {
            term: rest for term, place in places.items() if (rest := place.times - left.get(term, Place()).times) > 0
        }
        result = copy(self)
        result._successors, result.differs = successors, bool(replaced)
        return Migrated(result, replaced, left)

    def content(self, syntax: str | None = None) -> bytes:
        whole: Use = TripleUse(self.name, self.data.document())
        return (whole.migrated(self._successors).use if self._successors else whole).content(syntax)


def _gathered(found: list[tuple[str, Place]]) -> dict[str, Place]:
    places: dict[str, list[Place]] = {}
    for term, place in found:
        places.setdefault(term, []).append(place)
    return {term: Place.of_all(own) for term, own in places.items()}


def update(terms: Collection[str], successors: Successors, graphs: Sequence[str | None]) -> str:
    """An update that puts the successors of these terms in their place, in each graph. None is the default graph."""
    operations = [
        (f"WITH {named(graph)}\n" if graph else "") + each
        for graph in graphs
        for each in _operations(terms, successors)
    ]
    return " ;\n\n".join(operations)


def _operations(terms: Collection[str], successors: Successors) -> Iterator[str]:
    kinds = successors.old.theory.vocabulary
    roles = {term: role for term in sorted(terms) if (role := successors.of(term))}
    plain = [term for term, role in roles.items() if not role.inverted]
    if passed_on := [term for term in plain if (roles.get(roles[term].property) or roles[term]).inverted]:
        # Its new links would be turned round by the next operation.
        names = listing(map(successors.old.names.short, passed_on))
        raise InputError(f"one update cannot replace {names} and also invert its successor; migrate the triples")
    telling = ", ".join(f"<{iri}>" for iri in dict.fromkeys((*SUCCESSORS, *OBSOLETE_BY_PROPERTY)))
    marks = ", ".join(f"<{iri}>" for _, iri in OBSOLETE_BY_VALUE)
    replacing = ", ".join(f"<{iri}>" for iri in REPLACES)
    forms = (
        ([term for term in plain if kinds.get(term, PROPERTY) & PROPERTY], "?s ?old ?o", "?s ?new ?o", ""),
        (roles.keys() - set(plain), "?s ?old ?o", "?o ?new ?s", "FILTER(isIRI(?o) || isBlank(?o))"),
        (plain, "?s ?p ?old", "?s ?p ?new", f"FILTER(?p NOT IN ({replacing}))"),
        # What marks the old term as obsolete must not pass to its successor.
        (plain, "?old ?p ?o", "?new ?p ?o", f"FILTER(?p NOT IN ({telling}) && ?o NOT IN ({marks}))"),
        (
            [term for term in plain if kinds.get(term, 0) & DATATYPE],
            "?s ?p ?o",
            "?s ?p ?value",
            "FILTER(DATATYPE(?o) = ?old) BIND(STRDT(STR(?o), ?new) AS ?value)",
        ),
    )
    for listed, old, new, condition in forms:
        if rows := "".join(f"    ({named(term)} {named(roles[term].property)})\n" for term in sorted(listed)):
            pattern = f"  VALUES (?old ?new) {{\n{rows}  }}\n  {old} {condition}".rstrip()
            yield f"DELETE {{ {old} }} INSERT {{ {new} }} WHERE {{\n{pattern}\n}}"
