"""Closed fragments: those under which data can be published with every other term left empty.

If the rest is empty, a constraint can fail only where it leads from a kept term to one left out. So we add every class
and property above a kept one. Where a kept concept needs values of a property that is left out, we report that instead.
This is the procedure ClosedFragment of [Constraints], section 3.2.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from lwonto_store.logic.constraints import AtLeast, Inclusion, Role, empty
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS, PROPERTY


class Closing(NamedTuple):
    """The terms that a closed fragment must have, and the constraints that rule one out."""

    terms: set[str]
    """The given terms, and each class and property above one."""
    needs: list[Inclusion]
    """The inclusions by which those need values of a property left out. If there is one, no closed fragment exists."""


def close(theory: Theory, terms: Iterable[str]) -> Closing:
    """The terms of the closed fragment, which is the projection on them.

    >>> sorted(close(Theory.of([Inclusion("A", "B"), Inclusion("C", "B")]), ["A"]).terms)
    ['A', 'B']
    """
    graph, nodes = theory.graph, theory.graph.nodes
    found = set(terms)
    seen: set[int] = set()
    fresh = found
    # A term that is both a class and a property brings in what is above it as either, hence the loop.
    while fresh:
        above = graph.concepts.above(n for term in fresh for n in nodes.of_term(term) if not graph.is_empty(n))
        seen |= above
        roles = (nodes.role_index(Role(term)) for term in fresh if term in nodes.property_index)
        reached = {nodes.classes[node] for node in above if node < len(nodes.classes)}
        live = (role for role in roles if not graph.role_is_empty(role))
        reached.update(map(nodes.property_of, graph.roles.above(live)))
        fresh = reached - found
        found |= fresh

    def inside(node: int) -> bool:
        role = nodes.role_of(node)
        return role is None or nodes.property_of(role) in found

    needs = [
        Inclusion(nodes.concept(node), nodes.concept(upper))
        for node in sorted(filter(inside, seen))
        for upper in graph.stated[node]
        if not inside(upper)
    ]
    return Closing(found, needs)


def with_rest_empty(fragment: Theory, whole: Theory) -> Theory:
    """The fragment over the whole vocabulary, with each class and property that it lacks said to be empty."""
    rest = {term: kinds for term, kinds in whole.vocabulary.items() if term not in fragment.vocabulary}
    emptiness = [empty(term) for term, kinds in rest.items() if kinds & CLASS]
    emptiness += [empty(AtLeast(Role(term))) for term, kinds in rest.items() if kinds & PROPERTY]
    return minimize(Theory(whole.vocabulary, fragment.constraints.union(emptiness)))
