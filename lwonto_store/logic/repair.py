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
from lwonto_store.logic.explanation import InTime, always, explain
from lwonto_store.logic.theory import Theory

T = TypeVar("T")

_MAX_RETRY_WORK = 3_000_000
"""Dropped constraints are tried back in only while their number, times the theory's size, is at most this."""

Strategy = Callable[[list[list[Constraint]]], Constraint]
"""Picks the constraint to drop next, given the explanations that are not yet broken."""


def root_causes(theory: Theory) -> list[str]:
    """The empty terms that are not simply below another empty term. Mending these often mends the others."""
    graph, empty_terms = theory.graph, theory.empty_terms
    if not empty_terms:
        return []
    concepts = graph.concepts
    tops = {node for term in empty_terms for node in graph.nodes.of_term(term) if graph.is_empty(node)}
    dependent = concepts.below(
        child for node in tops for child in concepts.children[node] if concepts.leader[child] != concepts.leader[node]
    )
    least = min(graph.rank[node] for node in empty_terms.values())
    return [term for term, node in empty_terms.items() if graph.rank[node] == least or node not in dependent]


def why_empty(theory: Theory, term: str, in_time: InTime = always) -> list[Constraint]:
    """A minimal set of stated constraints that make this empty term empty."""
    return explain(theory, [Empty(theory.graph.nodes.concept(theory.empty_terms[term]))], in_time) or []


def decisive(block: Sequence[T], mends: Callable[[Sequence[T]], bool]) -> Iterator[T]:
    """Each member whose removal alone mends something, in order. A block that does not is passed over whole.

    >>> list(decisive("abcdefg", lambda dropped: "c" in dropped or "f" in dropped))
    ['c', 'f']
    """
    if block and mends(block):
        if len(block) == 1:
            yield block[0]
        else:
            yield from decisive(block[: len(block) // 2], mends)
            yield from decisive(block[len(block) // 2 :], mends)


def repairs(theory: Theory, most: int = 5, in_time: InTime = always) -> list[list[Constraint]]:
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
    singles = decisive(first, lambda dropped: in_time() and not without(theory, dropped).empty_terms)
    found: set[tuple[Constraint, ...]] = {(step,) for step in islice(singles, 1)}
    plans: list[tuple[Strategy, list[Constraint]]] = [(_commonest, []), (_nearest, []), (_clashing, [])]
    plans += [(_commonest, [step]) for step in first[:most]]
    found.update(tuple(repair) for choice, start in plans if (repair := _repair(theory, choice, start, in_time)))
    ordered = sorted(found, key=lambda repair: (len(repair), list(map(constraint_order, repair))))
    # The largest is kept too: as a rule it is the one that changes the terms and leaves the disjointness alone.
    return [list(repair) for repair in (ordered if len(ordered) <= most else [*ordered[: most - 1], ordered[-1]])]


def _commonest(explanations: list[list[Constraint]]) -> Constraint:
    return Counter(step for steps in explanations for step in steps).most_common(1)[0][0]


def _nearest(explanations: list[list[Constraint]]) -> Constraint:
    return explanations[0][0]


def _clashing(explanations: list[list[Constraint]]) -> Constraint:
    return explanations[0][-1]


def _repair(theory: Theory, choice: Strategy, start: Sequence[Constraint], in_time: InTime) -> list[Constraint] | None:
    """None if the time runs out while a term is still empty."""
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
