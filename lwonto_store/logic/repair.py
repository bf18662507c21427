"""The root causes of empty terms, and small sets of stated constraints whose removal leaves no term empty.

A repair must drop a constraint from every explanation of an empty term. We drop one from each that we find, and look
again until no term is empty; this ends, since each round drops something. Then each is tried back in, so that none is
dropped needlessly, unless that passes `_MAX_RETRY_WORK`. The method is greedy, and a smaller repair may exist;
but if one constraint is enough, such a repair is found.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import TypeVar

from lwonto_store.logic.constraints import Constraint, Disjoint, Empty, concepts_of, constraint_order, term_of
from lwonto_store.logic.editing import without
from lwonto_store.logic.explanation import InTime, explain, no_time_limit
from lwonto_store.logic.theory import Theory

T = TypeVar("T")

_MAX_RETRY_WORK = 3_000_000
"""Dropped constraints are tried back in only while their number, times the theory's size, is at most this."""

Strategy = Callable[[list[list[Constraint]]], Constraint]
"""Picks the constraint to drop next, given the explanations that are not yet broken."""


def root_causes(theory: Theory) -> list[str]:
    """The empty terms that are not simply below another empty term. Fixing these often fixes the others."""
    graph, empty_terms = theory.graph, theory.empty_terms
    if not empty_terms:
        return []
    concepts = graph.concepts
    tops = {node for term in empty_terms for node in graph.nodes.of_term(term) if graph.is_empty(node)}
    dependent = concepts.below(
        child
        for node in tops
        for child in concepts.children[node]
        if concepts.representative[child] != concepts.representative[node]
    )
    least = min(graph.rank[node] for node in empty_terms.values())
    return [term for term, node in empty_terms.items() if graph.rank[node] == least or node not in dependent]


def why_empty(theory: Theory, term: str, in_time: InTime = no_time_limit) -> list[Constraint]:
    """A minimal set of stated constraints that make this empty term empty."""
    return explain(theory, [Empty(theory.graph.nodes.concept(theory.empty_terms[term]))], in_time) or []


def single_fixes(block: Sequence[T], fixes: Callable[[Sequence[T]], bool]) -> Iterator[T]:
    """Each member whose removal alone fixes a fault, in order. Found by bisection: `fixes` tests a whole block.

    >>> list(single_fixes("abcdefg", lambda dropped: "c" in dropped or "f" in dropped))
    ['c', 'f']
    """
    if block and fixes(block):
        if len(block) == 1:
            yield block[0]
        else:
            yield from single_fixes(block[: len(block) // 2], fixes)
            yield from single_fixes(block[len(block) // 2 :], fixes)


def repairs(theory: Theory, most: int = 5, in_time: InTime = no_time_limit) -> list[list[Constraint]]:
    """Up to `most` different repairs, the smallest first. Nothing if no term is empty.

    If the time runs out they are those found so far, if any, and one of them may drop more than is needed.

    >>> from lwonto_store.logic.constraints import Inclusion
    >>> broken = Theory.of([Inclusion("A", "B"), Disjoint(("A", "B"))])
    >>> repairs(broken)
    [[Inclusion(lower='A', upper='B')], [Disjoint(members=('A', 'B'))]]
    """
    if not theory.empty_terms:
        return []
    theory = _involved(theory)
    first = why_empty(theory, root_causes(theory)[0], in_time)
    # A repair of one constraint is in every explanation, so the first has them all.
    singles = single_fixes(first, lambda dropped: in_time() and not without(theory, dropped).empty_terms)
    found: set[tuple[Constraint, ...]] = {(step,) for step in islice(singles, 1)}
    plans: list[tuple[Strategy, list[Constraint]]] = [(_most_common_step, []), (_first_step, []), (_last_step, [])]
    plans += [(_most_common_step, [step]) for step in first[:most]]
    found.update(tuple(repair) for choice, start in plans if (repair := _repair(theory, choice, start, in_time)))
    ordered = sorted(found, key=lambda repair: (len(repair), list(map(constraint_order, repair))))
    # The largest is kept too: as a rule it is the one that changes the terms and leaves the disjointness alone.
    if len(ordered) > most:
        ordered = [*ordered[: most - 1], ordered[-1]]
    return list(map(list, ordered))


def _most_common_step(explanations: list[list[Constraint]]) -> Constraint:
    return Counter(step for steps in explanations for step in steps).most_common(1)[0][0]


def _first_step(explanations: list[list[Constraint]]) -> Constraint:
    return explanations[0][0]


def _last_step(explanations: list[list[Constraint]]) -> Constraint:
    return explanations[0][-1]


def _repair(theory: Theory, choice: Strategy, start: Sequence[Constraint], in_time: InTime) -> list[Constraint] | None:
    """A repair that begins by dropping `start`. None if the time runs out while a term is still empty."""
    dropped = list(start)
    while in_time():
        if not (rest := without(theory, dropped)).empty_terms:
            return sorted(_needed(theory, dropped, in_time), key=constraint_order)
        explanations = [why_empty(rest, term, in_time) for term in root_causes(rest) if in_time()]
        while explanations and in_time():
            dropped.append(choice(explanations))
            explanations = [steps for steps in explanations if dropped[-1] not in steps]
    return None


def _needed(theory: Theory, dropped: list[Constraint], in_time: InTime) -> list[Constraint]:
    """The repair without each constraint that can be put back."""
    if 1 < len(dropped) <= _MAX_RETRY_WORK // len(theory.constraints):
        for constraint in reversed(dropped.copy()):
            if not in_time():
                break
            others = [other for other in dropped if other != constraint]
            if not without(theory, others).empty_terms:
                dropped = others
    return dropped


def _involved(theory: Theory) -> Theory:
    """The part of the theory that can make a term empty: that which is about terms above the empty ones."""
    graph, nodes = theory.graph, theory.graph.nodes
    terms = {term_of(nodes.concept(node)) for node in graph.concepts.above(graph.empty_nodes)}
    constraints: list[Constraint] = []
    for constraint in theory.constraints:
        inside = tuple(concept for concept in concepts_of(constraint) if term_of(concept) in terms)
        if isinstance(constraint, Disjoint) and len(inside) > 1:
            constraints.append(Disjoint(inside))
        elif len(inside) == len(concepts_of(constraint)):
            constraints.append(constraint)
    return Theory({term: theory.vocabulary[term] for term in terms}, constraints)
