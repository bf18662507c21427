"""Finds what breaks a rule: on sets for a file, and by SPARQL for a store or an endpoint.

Terms are bytes, as N-Triples writes them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

import pyoxigraph as ox

from lwonto_store.integration.data import Data
from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.integration.mapping.on_sets import LinkEnds, OnSets
from lwonto_store.integration.mapping.patterns import counted, pattern_of, tagged
from lwonto_store.integration.validation.rules import ValidationRule
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import RDFS
from lwonto_store.ntriples.nodes import is_bracketed_iri, unbracketed
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries import algebra as al
from lwonto_store.queries.scope import Fresh

Facts = dict[bytes, dict[str | Role, set[bytes]]]
"""For each individual, its classes, and its roles with their values."""

SUBCLASS = Role(RDFS + "subClassOf")
_X, _Y, _TAG = map(ox.Variable, ("x", "y", "tag"))


def _terms_in(description: Description) -> tuple[list[str], list[Role]]:
    parts = dict.fromkeys(ds.within(description))
    return [each for each in parts if isinstance(each, str)], [each for each in parts if isinstance(each, Role)]


class BySparql:
    """Sends a query for each rule, so that the data stays where it is. `gaps` are what the store may have missed."""

    def __init__(self, data: Data) -> None:
        self._data, self.gaps = data, list[str]()

    def _run(self, query: al.Query) -> Any:
        results, gaps = self._data.run(query)
        self.gaps += gaps
        return results

    def _select(self, pattern: al.Pattern, *columns: ox.Variable) -> list[list[bytes]]:
        rows = self._run(al.Query("SELECT", al.Select(pattern, columns, "DISTINCT")))
        return [[str(term).encode() for term in row] for row in rows]

    def terms(self) -> tuple[set[str], set[str]]:
        """The classes and the properties that the data uses."""
        classes, properties = (
            {unbracketed(term).decode() for (term,) in self._select(triple, _TAG) if term.startswith(b"<")}
            for triple in (al.Triple(_X, Role(TYPE), _TAG), al.Triple(_X, _TAG, _Y))
        )
        return classes, properties

    def members(self, description: Description) -> set[bytes]:
        """The terms that it holds of."""
        return {term for (term,) in self._select(pattern_of(description, [_X], Fresh()), _X)}

    def links(self, description: Description) -> Iterable[LinkEnds]:
        """The links that it holds of, each once."""
        return ((subject, value) for subject, value in self._select(pattern_of(description, [_X, _Y], Fresh()), _X, _Y))

    def facts(self, rule: ValidationRule) -> Facts:
        """The individuals that break the rule, each with what the data states of it in the rule's own terms."""
        fresh, (classes, roles) = Fresh(), _terms_in(rule.offenders)
        sides = [members for _, members in rule.sides] if len(rule.sides) > 2 else [rule.offenders]
        side = fresh("side")
        in_sides = tagged([pattern_of(each, [_X], fresh) for each in sides], side)
        offenders = counted(in_sides, _X, side, min(2, len(sides)), fresh)
        # Most constraints hold, and it is cheaper to ask only whether there are offenders.
        if not self._run(al.Query("ASK", al.Select(offenders))):
            return {}
        # One query, since the label of a blank node means nothing in the next.
        listed = al.Values((_Y,), tuple((al.named(iri),) for iri in classes))
        typed = al.join([listed, al.Triple(_X, Role(TYPE), _Y)]) if classes else al.NEVER
        stated = tagged([typed, *(pattern_of(role, [_X, _Y], fresh) for role in roles)], _TAG)
        found: Facts = {}
        for member, tag, value in self._select(al.join([offenders, stated]), _X, _TAG, _Y):
            number = int(tag.split(b'"')[1])
            key = roles[number - 1] if number else unbracketed(value).decode()
            found.setdefault(member, {}).setdefault(key, set()).add(value)
        if any(isinstance(each, ds.Listed) for each in ds.within(rule.offenders)):
            # Nothing need be stated of one that is listed.
            found = {member: {} for (member,) in self._select(offenders, _X) if is_bracketed_iri(member)} | found
        return found


class InMemory(OnSets):
    """Works on the triples of a file."""

    gaps = ()

    def facts(self, rule: ValidationRule) -> Facts:
        """The individuals that break the rule, each with what the data states of it in the rule's own terms."""
        if len(rule.sides) > 2:
            counts = Counter(member for _, members in rule.sides for member in self.members(members))
            found: Facts = {member: {} for member, count in counts.items() if count > 1}
        else:
            found = {member: {} for member in self.members(rule.offenders)}
        classes, roles = _terms_in(rule.offenders) if found else ([], [])
        for iri in classes:
            for member in found.keys() & self.members(iri):
                found[member][iri] = set()
        for role in roles:
            for subject, value in self.links(role):
                if subject in found:
                    found[subject].setdefault(role, set()).add(value)
        return found


Evaluator = BySparql | InMemory


def evaluator_for(data: Data) -> Evaluator:
    """The evaluator that suits where the data is held."""
    return InMemory(data.document().ntriples) if data.is_in_memory else BySparql(data)
