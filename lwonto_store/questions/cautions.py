"""What an operation warns of: terms that it made empty, and dropped constraints that are still there."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator

from ..logic.constraints import Constraint, Empty, term_of
from ..logic.editing import is_stated
from ..logic.theory import Theory
from ..owl.lines import Namer, line
from ..owl.report import listing


def newly_empty(
    result: Theory, before: Callable[[], Collection[str]], stated: Callable[[], Theory], name: Namer
) -> Iterator[str]:
    """The terms of a minimised result that were not empty `before`, and the cause among the `stated` constraints."""
    # A minimised theory states the emptiness of each empty term, so its graph need not be built.
    concepts = (each.concept for each in result.listed if type(each) is Empty)
    empty = {term_of(concept) for concept in concepts if isinstance(concept, str) or concept.number == 1}
    if empty and (empty := empty.difference(before())):
        from ..logic.repair import why_empty

        theory = stated()
        first = next(term for term in theory.empty_terms if term in empty)
        terms, reason = listing(map(name, sorted(empty))), _chain(why_empty(theory, first), name)
        yield f"empty in the result, so with no instance or value: {terms}. For {name(first)}: {reason}"


def not_dropped(dropped: Iterable[Constraint], theory: Theory, rest: Theory, name: Namer) -> Iterator[str]:
    """The constraints that the rest still entails, with the reason, and those that were never stated."""
    from ..logic.explanation import explain

    for constraint in dict.fromkeys(dropped):
        text, stated = line(constraint, name), is_stated(theory, constraint)
        if reason := explain(rest, [constraint]):
            yield f"{text} {'' if stated else 'is not stated, and '}still follows from: {_chain(reason, name)}"
        elif not stated:
            yield f"{text} is not stated, so there was nothing to drop"


def _chain(steps: list[Constraint], name: Namer) -> str:
    more = f"; and {len(steps) - 20:,} more" if len(steps) > 20 else ""
    return "; ".join(line(step, name) for step in steps[:20]) + more
