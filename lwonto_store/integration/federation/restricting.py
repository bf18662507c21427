"""The requests for one share: its pattern, with the conditions and the values that the context has for it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import pyoxigraph as ox

from lwonto_store.integration.federation.context import Context, is_about_literals, is_exact
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import Pattern

BATCH = 500
"""How many values go in one request."""
MAX_VALUES = 10_000
"""With more values than this, a share is fetched whole."""
_MOST_COMPARED = 200
"""The same for numbers and dates, which a source must compare one by one."""


def restriction(variables: Iterable[ox.Variable], context: Context) -> list[tuple[ox.Variable, set[Any]]]:
    """The variables that have few enough values to be sent, each with those, the one with the fewest first."""
    found = [(each, values) for each in variables if (values := context.values(each)) is not None and _can_send(values)]
    return sorted(found, key=lambda pair: len(pair[1]))


def _can_send(values: set[Any]) -> bool:
    if len(values) > MAX_VALUES:
        return False
    compared = [each for each in values if not is_exact(each) and not isinstance(each, ox.BlankNode)]
    return len(compared) <= _MOST_COMPARED and all(
        isinstance(each, ox.Literal) and each.value != "NaN" for each in compared
    )


def requests(block: al.Distinct, context: Context, names: Callable[[Any], list[Any]] | None) -> Iterator[al.Distinct]:
    """Patterns that together have each row of the block that can matter.

    `names` gives the source's names for one of our individuals. It is None if they are ours.
    """
    conditions = context.only(set(block.variables)).conditions
    conditions = tuple(each for each in conditions if names is None or is_about_literals(each))

    def table(variable: ox.Variable, terms: Iterable[Any]) -> list[al.Values]:
        own = sorted((name for term in terms for name in (names(term) if names else [term])), key=str)
        return [
            al.Values((variable,), tuple((each,) for each in own[at : at + BATCH])) for at in range(0, len(own), BATCH)
        ]

    restricted = restriction(block.variables, context)
    further: list[Pattern] = []
    for variable, values in restricted[1:]:
        if all(isinstance(each, ox.NamedNode) for each in values) and len(tables := table(variable, values)) == 1:
            further += tables

    def request(first: Sequence[Pattern], *more: al.Expression) -> al.Distinct:
        return block.replace(pattern=al.where(al.join([*first, block.pattern, *further]), *more, *conditions))

    if not restricted:
        yield request([])
        return
    variable, values = restricted[0]
    yield from (request([each]) for each in table(variable, filter(is_exact, values)))
    if compared := sorted((each for each in values if isinstance(each, ox.Literal) and not is_exact(each)), key=str):
        yield request([], al.operation("IN", variable, *compared))
    if any(isinstance(each, ox.BlankNode) for each in values):
        yield request([], al.call("ISBLANK", variable))
