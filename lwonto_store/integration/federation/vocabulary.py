"""Which of a query's classes and properties a source uses. Each is one look into the source's index."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection, Iterable

import pyoxigraph as ox

from lwonto_store.integration.federation.asking import Asker, SourceError, together
from lwonto_store.integration.federation.views import View
from lwonto_store.integration.mapping.definitions import DefinedTerm, iri_of
from lwonto_store.logic.constraints import Role
from lwonto_store.queries import algebra as al
from lwonto_store.queries.printer import Printer
from lwonto_store.reasoning.answering.sets import IS_A

MOST_ASKED = 100
"""How many terms a source is asked about at once. It is taken to have the others, such as a long list of subclasses."""
_MOST_REMEMBERED = 100_000
_S, _O, _NUMBER, _FOUND = map(ox.Variable, ("s", "o", "number", "found"))
_remembered: dict[tuple[object, DefinedTerm], tuple[bool, float]] = {}


def term_of(triple: al.Triple) -> DefinedTerm | None:
    """The class or the property without which a triple pattern has no match, if there is one."""
    if triple.predicate == IS_A and isinstance(triple.value, ox.NamedNode):
        return triple.value.value
    return Role(triple.predicate.property) if isinstance(triple.predicate, Role) else None


def triple_of(term: DefinedTerm) -> al.Triple:
    """The pattern of any member of a class, or any link of a property."""
    return al.Triple(_S, IS_A, al.named(term)) if isinstance(term, str) else al.Triple(_S, term, _O)


class Vocabularies:
    """What the sources of one query have. What an endpoint said holds for `remember` seconds, for other queries too."""

    def __init__(self, asker: Asker, remember: float) -> None:
        self._asker, self._remember = asker, remember
        self._known: dict[tuple[View, DefinedTerm], bool] = {}
        """What each source said of each term that it was asked about."""
        self._unasked: set[View] = set()
        self._warn: Callable[[str], object] | None = None

    def do_without(self, views: set[View], warn: Callable[[str], object]) -> None:
        """Takes these sources to have every term; and, with a warning, any that fails to answer."""
        self._unasked, self._warn = views, warn

    def is_known_to_have(self, view: View, term: DefinedTerm) -> bool:
        """Whether the source, or its entry, said that it has the term."""
        return self.may_have(view, term) and (view.source.terms is not None or (view, term) in self._known)

    def may_have(self, view: View, term: DefinedTerm | None) -> bool:
        """False if the source is known to have no member or link of the term."""
        if term is None or term == IS_A:
            return True
        if view.source.terms is not None:
            return iri_of(term) in view.source.terms
        return self._known.get((view, term), True)

    def learn(self, wanted: dict[View, Iterable[DefinedTerm | None]]) -> None:
        """Asks each source, in one request, about those of its terms that are not yet known."""
        views = [each for each in wanted if each.source.terms is None and each not in self._unasked]
        together(lambda view: self._learn(view, wanted[view]), views)

    def _learn(self, view: View, terms: Iterable[DefinedTerm | None]) -> None:
        source, now, unknown = view.source, time.monotonic(), []
        place = source.endpoint, source.graph, source.credentials
        for term in dict.fromkeys(each for each in terms if each and each != IS_A and (view, each) not in self._known):
            if (said := _remembered.get((place, term))) and now - said[1] < self._remember:
                self._known[view, term] = said[0]
            else:
                unknown.append(term)
        asked = unknown[:MOST_ASKED]
        try:
            found = self._ask(view, asked) if asked else ()
        except SourceError as error:
            if self._warn is None:
                raise
            self._warn(f"the source {view.name} did not say which terms it has, so it is asked for all: {error}")
            self._unasked.add(view)
            return
        self._known.update({(view, term): term in found for term in asked})
        if self._remember and source.endpoint:
            if len(_remembered) > _MOST_REMEMBERED:
                _remembered.clear()
            _remembered.update({(place, term): (term in found, now) for term in asked})

    def _ask(self, view: View, terms: list[DefinedTerm]) -> Collection[DefinedTerm]:
        """The answer is one row, which no server cuts short."""
        looks = (
            al.Select(triple_of(each), (al.Binding(ox.Literal(str(at)), _NUMBER),), limit=1)
            for at, each in enumerate(terms)
        )
        listed = al.Binding(al.Call("GROUP_CONCAT", (_NUMBER,), separator=ox.Literal(" ")), _FOUND)
        text = Printer().query(al.Query("SELECT", al.Select(al.union(looks), (listed,), limit=1)))
        with self._asker.asking(view):
            numbers = {each for row in view.source.data.select(text) for each in getattr(row[0], "value", "").split()}
        return {term for at, term in enumerate(terms) if str(at) in numbers}
