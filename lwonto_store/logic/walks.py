"""Walks a small graph of any nodes. The constraint graph has its own walks, on numbers, in `hierarchy`."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import TypeVar

T = TypeVar("T")


def reachable(arcs: Callable[[T], Iterable[T]], starts: Iterable[T], avoiding: Collection[T] = ()) -> set[T]:
    """The starts, and all that arcs lead to from them."""
    seen = {each for each in starts if each not in avoiding}
    pending = list(seen)
    for node in pending:
        for other in arcs(node):
            if other not in seen and other not in avoiding:
                seen.add(other)
                pending.append(other)
    return seen


def following(arcs: Mapping[T, Iterable[T]]) -> Callable[[T], Iterable[T]]:
    """A table of arcs as the function that `reachable` takes."""
    return lambda node: arcs.get(node, ())
