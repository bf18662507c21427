"""What an operation warns of: terms that it made empty, and dropped constraints that are still there.

A union states each empty term to be below `owl:Nothing`, in place of its parents. Its header notes which of them were
no root cause, so that `check` finds the same root causes as in a merge.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from lwonto_store.errors import listing
from lwonto_store.logic.constraints import Constraint, Empty, term_of
from lwonto_store.logic.editing import is_among
from lwonto_store.logic.theory import Theory
from lwonto_store.owl.constraint_text import line
from lwonto_store.owl.manchester.printer import Namer, bracketed
from lwonto_store.owl.report import Cause

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_MAX_CAUSES = 100
_MAX_STEPS = 20


def warn_of_empty(
    result: Ontology,
    operands: Sequence[Ontology],
    stated: Callable[[], Theory],
    renamed: Mapping[str, str] | None = None,
) -> None:
    """Adds to a new result a warning of the terms that the operation made empty, and records their causes."""
    warnings, causes = newly_empty(result.theory, lambda: empty_before(operands, renamed), stated, result.names.short)
    result.warnings += tuple(warnings)
    result.reading = result.reading._replace(report=result.reading.report.with_causes(causes))


def empty_before(operands: Iterable[Ontology], renamed: Mapping[str, str] | None = None) -> set[str]:
    """The terms that were already empty in some operand, under their new names."""
    return {(renamed or {}).get(term, term) for operand in operands for term in operand.theory.empty_terms}


def newly_empty(
    result: Theory, before: Callable[[], Collection[str]], stated: Callable[[], Theory], name: Namer
) -> tuple[list[str], list[Cause]]:
    """A warning of the terms that are empty in a minimised result but were not `before`, and their causes.

    The first few terms get an explanation, which is taken from the `stated` constraints, since minimising has removed
    it from the result. Each empty term that is no root cause is marked as inherited.
    """
    # A minimised theory states the emptiness of each empty term, so its graph need not be built.
    concepts = (each.concept for each in result.listed if type(each) is Empty)
    empty = {term_of(concept) for concept in concepts if isinstance(concept, str) or concept.number == 1}
    if not empty:
        return [], []
    from lwonto_store.logic.repair import root_causes

    theory, new = stated(), empty.difference(before())
    warnings, causes = emptied(new, theory, name) if new else ([], [])
    inherited = sorted(theory.empty_terms.keys() - set(root_causes(theory)))
    return warnings, [*causes, *(Cause(term, (), (), inherited=True) for term in inherited)]


def emptied(empty: Collection[str], theory: Theory, name: Namer) -> tuple[list[str], list[Cause]]:
    """A warning that these terms are empty in a theory, and the causes of the first few."""
    from lwonto_store.logic.repair import root_causes, why_empty

    first = [term for term in dict.fromkeys([*root_causes(theory), *theory.empty_terms]) if term in empty][:_MAX_CAUSES]
    chains = {term: why_empty(theory, term) for term in first}
    terms, reason = listing(map(name, sorted(empty))), "; ".join(_chain(chains[first[0]], name))
    warning = f"empty in the result, so with no instance or value: {terms}. For {name(first[0])}: {reason}"
    return [warning], [Cause(term, (), _chain(steps, bracketed)) for term, steps in chains.items()]


def not_dropped(dropped: Iterable[Constraint], theory: Theory, rest: Theory, name: Namer) -> Iterator[str]:
    """The constraints that the rest still entails, with the reason, and those that were never stated."""
    from lwonto_store.logic.explanation import explain

    for constraint in dict.fromkeys(dropped):
        text, stated = line(constraint, name), is_among(theory.constraints, constraint)
        if reason := explain(rest, [constraint]):
            steps = "; ".join(_chain(reason, name))
            yield f"{text} {'' if stated else 'is not stated, and '}still follows from: {steps}"
        elif not stated:
            yield f"{text} is not stated, so there was nothing to drop"


def _chain(steps: list[Constraint], name: Namer) -> list[str]:
    more = [f"and {len(steps) - _MAX_STEPS:,} more"] if len(steps) > _MAX_STEPS else []
    return [line(step, name) for step in steps[:_MAX_STEPS]] + more
