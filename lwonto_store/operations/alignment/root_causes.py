"""Which of some empty terms are root causes, and which only follow from those."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lwonto_store.logic.constraints import AtLeast, Empty, Inclusion, Role, RoleInclusion, term_of
from lwonto_store.logic.hierarchy import Hierarchy
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.goals import Goal
from lwonto_store.reasoning.empty_terms import needs

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


def grouped(ontology: Ontology, harms: Sequence[Goal]) -> tuple[list[list[Goal]], dict[Goal, Goal]]:
    """The groups of empty terms that are stated to depend only on each other; and the root of every term.

    A term depends on those that it is below or needs a value in.
    """
    node = {term_in(harm): at for at, harm in enumerate(harms)}
    arcs: list[set[int]] = [set() for _ in harms]
    for dependent, needed in _dependencies(ontology) if len(harms) > 1 else ():
        if dependent != needed and dependent in node and needed in node:
            arcs[node[dependent]].add(node[needed])
    order = Hierarchy([sorted(each) for each in arcs])
    groups: dict[int, list[Goal]] = {}
    root_of: dict[Goal, Goal] = {}
    for at in order.top_down(range(len(harms))):
        representative = order.representative[at]
        if parents := order.parents[representative]:
            root_of[harms[at]] = root_of[harms[parents[0]]]
        else:
            root_of[harms[at]] = harms[representative]
            groups.setdefault(representative, []).append(harms[at])
    return list(groups.values()), root_of


def _dependencies(ontology: Ontology) -> Iterator[tuple[str, str]]:
    """Pairs of terms, where one axiom makes the first empty if the second is."""
    for constraint in ontology.theory.listed:
        match constraint:
            case Inclusion(str() | AtLeast(_, 1) as lower, upper):
                yield term_of(lower), term_of(upper)
            case RoleInclusion(Role(lower_property), Role(upper_property)):
                yield lower_property, upper_property
    for outside in ontology.report.axioms.axioms:
        if isinstance(outside.axiom, ax.LogicalAxiom):
            yield from needs(outside.axiom)


def term_in(harm: Goal) -> str:
    """The term that an emptiness is about."""
    return term_of(harm.concept) if isinstance(harm, Empty) else THING
