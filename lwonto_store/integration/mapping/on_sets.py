"""Evaluates descriptions on Python sets, which spares indexing a file. Terms are bytes, as N-Triples writes them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property
from operator import itemgetter

from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.logic.constraints import Role
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.nodes import is_literal, unbracketed
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.expressions import ComplementOf, IntersectionOf, UnionOf
from lwonto_store.queries.datatypes import python_test

LinkEnds = tuple[bytes, bytes]


class OnSets:
    """The members and the links of descriptions, in some triples."""

    def __init__(self, ntriples: bytes) -> None:
        links: defaultdict[bytes, list[LinkEnds]] = defaultdict(list)
        for subject, predicate, value in nt.terms_of_each(nt.split(ntriples)):
            links[predicate].append((subject, value))
        self._links = {unbracketed(predicate).decode(): own for predicate, own in links.items()}
        self._members: dict[Description, set[bytes]] = {}

    @cached_property
    def _instances(self) -> Mapping[bytes, list[bytes]]:
        instances = defaultdict(list)
        for subject, value in self._links.get(TYPE, ()):
            instances[value].append(subject)
        return instances

    @cached_property
    def _everything(self) -> set[bytes]:
        found = {subject for links in self._links.values() for subject, _ in links}
        return found.union(*(map(itemgetter(1), links) for name, links in self._links.items() if name != TYPE))

    def terms(self) -> tuple[set[str], set[str]]:
        """The classes and the properties that the data uses."""
        return {unbracketed(term).decode() for term in self._instances if term.startswith(b"<")}, set(self._links)

    def links(self, description: Description) -> Collection[LinkEnds]:
        """The links that it holds of. One may come twice."""
        if isinstance(description, Role):
            stated = self._links.get(description.property, [])
            return [(value, subject) for subject, value in stated] if description.inverted else stated
        if isinstance(description, UnionOf):
            return [link for part in ds.parts_of(description) for link in self.links(part)]
        first, *rest = sorted(ds.parts_of(description), key=lambda part: isinstance(part, ds.End | ComplementOf))
        found = self.links(first)
        for part in rest:
            if isinstance(part, ds.End):
                holds, at = self._test(part.members), part.at
                found = [link for link in found if holds(link[at])]
            elif isinstance(part, ComplementOf):
                found = set(found).difference(self.links(ds.negation(part)))
            else:
                found = set(found).intersection(self.links(part))
        return found

    def members(self, description: Description) -> set[bytes]:
        """The terms that it holds of."""
        if description not in self._members:
            self._members[description] = self._find(description)
        return self._members[description]

    def _find(self, description: Description) -> set[bytes]:
        if isinstance(description, UnionOf) and ds.is_bounded(description):
            return set[bytes]().union(*map(self.members, ds.parts_of(description)))
        if isinstance(description, str) and not ds.is_datatype(description):
            return set(self._instances.get(f"<{description}>".encode(), ()))
        if isinstance(description, ds.Listed):
            return set(description.members)
        if isinstance(description, ds.Count):
            return _subjects(self.links(description.links), description.number)
        parts = ds.conjuncts(description)
        listed = [part for part in parts if ds.is_bounded(part) and not ds.is_test(part)]
        found = set.intersection(*map(self.members, listed)) if listed else self._everything
        for part in parts:
            if ds.is_test(part):
                found = set(filter(self._test(part), found))
            elif not ds.is_bounded(part):
                found = found - self.members(ds.negation(part))
        return found

    def _test(self, description: Description) -> Callable[[bytes], bool]:
        if ds.is_datatype(description):
            return python_test(description)
        if isinstance(description, IntersectionOf | UnionOf) and ds.is_test(description):
            tests = list(map(self._test, ds.parts_of(description)))
            joined = any if isinstance(description, UnionOf) else all
            return lambda term: joined(test(term) for test in tests)
        if ds.is_bounded(description):
            return self.members(description).__contains__
        opposite = self._test(ds.negation(description))
        return lambda term: not opposite(term)


def _subjects(links: Collection[LinkEnds], number: int) -> set[bytes]:
    """The subjects that have at least so many distinct values."""
    if number == 1:
        return set(map(itemgetter(0), links))
    counts = Counter(map(itemgetter(0), links))
    enough = {link for link in links if counts[link[0]] >= number}
    canonical = canonical_literals({value for _, value in enough})
    counts = Counter(map(itemgetter(0), {(subject, canonical.get(value, value)) for subject, value in enough}))
    return {subject for subject, count in counts.items() if count >= number}


def canonical_literals(terms: Iterable[bytes]) -> dict[bytes, bytes]:
    """Each typed literal as a store holds it, so that 1 and 01 are one value in a file too."""
    typed = [term for term in terms if is_literal(term) and term.endswith(b">")]
    if len(typed) < 2:
        return {}
    indexed = nt.as_indexed([b"<i:> <i:> %b ." % term for term in typed])
    return {term: nt.value(line) for term, line in zip(typed, indexed, strict=True)}
