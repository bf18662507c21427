"""Follows owl:sameAs in all the sources, for just the names that a query meets."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from threading import RLock
from typing import Any

import pyoxigraph as ox

from lwonto_store.integration.federation.asking import Asker, together
from lwonto_store.integration.federation.context import Context, Relation
from lwonto_store.integration.federation.restricting import MAX_VALUES, requests
from lwonto_store.integration.federation.views import View
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.walks import following, reachable
from lwonto_store.owl.built_in import SAME_AS
from lwonto_store.queries import algebra as al
from lwonto_store.queries.scope import Fresh
from lwonto_store.reasoning.answering.sets import any_of

_ONE, _OTHER = ox.Variable("one"), ox.Variable("other")


class Links:
    """The names of each individual. It is shown under one that the query uses, or else under its least IRI.

    `views` are the sources that may have links, and `stated` the groups of names that the ontology makes one.
    A link is not followed if it has a blank node, which no request can name, or one of the ontology's `terms`.
    """

    def __init__(
        self,
        views: Sequence[View],
        asker: Asker,
        stated: Iterable[Sequence[Any]],
        used: Sequence[Any],
        terms: Collection[str],
    ) -> None:
        self._views, self._asker, self._lock = views, asker, RLock()
        self._preference = {name: at for at, name in enumerate(dict.fromkeys(used))}
        self._same: dict[Any, set[Any]] = {}
        self._groups: dict[Any, list[Any]] = {}
        self._asked: set[Any] = set()
        self._has_all = not views
        self._terms, self._unfollowed = terms, set[Any]()
        self.has_unfollowed = False
        """Whether the query met a name that has such a link."""
        for first, *others in stated:
            for other in others:
                self._link(first, other)

    @property
    def may_have_any(self) -> bool:
        """Whether some individual may have two names."""
        return bool(self._views or self._same)

    def _link(self, one: Any, other: Any) -> None:
        if one == other or isinstance(one, ox.Literal) or isinstance(other, ox.Literal):
            return
        if all(isinstance(each, ox.NamedNode) and each.value not in self._terms for each in (one, other)):
            self._same.setdefault(one, set()).add(other)
            self._same.setdefault(other, set()).add(one)
        else:
            self._unfollowed.update(map(_any_blank, (one, other)))

    def resolve(self, terms: Iterable[Any]) -> None:
        """Learns all the names of these terms. Call it before `name` and `aliases`."""
        with self._lock:
            met = new = {each for each in terms if isinstance(each, ox.NamedNode | ox.BlankNode)}
            while not self._has_all and (new := reachable(following(self._same), new) - self._asked):
                self._has_all = len(self._asked) + len(new) > MAX_VALUES
                self._asked |= new
                context = Context() if self._has_all else Context((Relation((_ONE,), [(each,) for each in new]),))
                asked = [
                    (view, each) for view in self._views for each in requests(_links_at(view), context, view.theirs)
                ]
                for reply in together(lambda each: self._asker.rows(*each), asked):
                    for one, other in reply.rows:
                        self._link(one, other)
            if self._unfollowed:
                self.has_unfollowed |= not self._unfollowed.isdisjoint(
                    map(_any_blank, reachable(following(self._same), met))
                )

    def aliases(self, term: Any) -> list[Any]:
        """All the names of an individual, with the one under which it is shown first."""
        if term not in self._same:
            return [term]
        with self._lock:
            if term not in self._groups:
                last = len(self._preference)
                group = sorted(
                    reachable(following(self._same), [term]),
                    key=lambda each: (self._preference.get(each, last), each.value),
                )
                self._groups.update(dict.fromkeys(group, group))
            return self._groups[term]

    def name(self, term: Any) -> Any:
        """The name under which an individual is shown."""
        return self.aliases(term)[0]


def _any_blank(term: Any) -> Any:
    return None if isinstance(term, ox.BlankNode) else term


def _links_at(view: View) -> al.Distinct:
    ends = ((_ONE, _OTHER), (_OTHER, _ONE))
    fresh = Fresh()
    return al.Distinct(
        any_of(view.pattern(al.Triple(one, Role(SAME_AS), other), fresh) for one, other in ends), (_ONE, _OTHER)
    )
