"""The direct named parents that a minimised theory does not state, so that `rdfs:subClassOf+` finds them too."""

from __future__ import annotations

from functools import cache

from lwonto_store.logic.constraints import Inclusion
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS

_MOST_EQUIVALENTS = 20
"""Of more equivalent classes only one is written as a parent, since the output could otherwise be quadratic."""


def unstated_parents(theory: Theory) -> list[Inclusion]:
    """Such a parent lies above a restriction, as a domain does, or is stated only of an equivalent class."""
    graph = theory.graph
    hierarchy, iris = graph.concepts, graph.nodes.classes
    members: dict[int, list[str]] = {}
    for node, iri in enumerate(iris):
        if theory.vocabulary[iri] & CLASS and not graph.is_empty(node):
            members.setdefault(hierarchy.representative[node], []).append(iri)

    @cache
    def classes_at_or_above(representative: int) -> list[int]:
        return hierarchy.nearest(representative, members.__contains__)

    found = []
    for representative, lowers in members.items():
        parents = hierarchy.parents[representative]
        if len(lowers) == 1 and all(len(members.get(parent, ())) == 1 for parent in parents):
            continue
        above = set[int]().union(*map(classes_at_or_above, parents))
        for parent in above:
            if not any(other != parent and hierarchy.reaches(other, parent) for other in above):
                uppers = members[parent] if len(members[parent]) <= _MOST_EQUIVALENTS else [min(members[parent])]
                found += [Inclusion(lower, upper) for lower in lowers for upper in uppers]
    return found


def named_inclusions(theory: Theory) -> set[Inclusion]:
    """Each direct named parent as an inclusion, with the other inclusions between classes that the theory states."""
    stated = (each for each in theory.listed if type(each) is Inclusion and type(each[0]) is type(each[1]) is str)
    return {*stated, *unstated_parents(theory)}
