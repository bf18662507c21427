"""What the planner needs to know of a pattern: its leaves, the variables that it binds, its joins and its paths."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import pyoxigraph as ox

from lwonto_store.integration.answering.patterns import (
    AllOf,
    AnyOf,
    Compound,
    Condition,
    Linked,
    Path,
    Pattern,
    Stated,
    Typed,
    all_of,
    any_of,
    joined_path,
    table,
    variables_of,
)
from lwonto_store.logic.constraints import Role

Leaf = Typed | Linked | Stated
NO_LINK = Role("urn:lwonto:no-link")
STAY = Compound("?", (NO_LINK,))
"""The path of no step, which leads from each node of the data to itself."""


def leaves_of(pattern: Pattern) -> Iterator[Leaf]:
    """The parts that read data."""
    if isinstance(pattern, Leaf):
        yield pattern
    elif isinstance(pattern, AllOf | AnyOf):
        for part in pattern.parts:
            yield from leaves_of(part)


def with_leaves(pattern: Pattern, replace: Callable[[Leaf], Pattern]) -> Pattern:
    """The pattern with each leaf replaced."""
    if isinstance(pattern, AllOf | AnyOf):
        join = all_of if isinstance(pattern, AllOf) else any_of
        return join(with_leaves(part, replace) for part in pattern.parts)
    return replace(pattern) if isinstance(pattern, Leaf) else pattern


def bound_by(pattern: Pattern) -> set[ox.Variable]:
    """The variables that each of its solutions binds."""
    if isinstance(pattern, AllOf | AnyOf):
        found = [bound_by(part) for part in pattern.parts] or [set()]
        return set.union(*found) if isinstance(pattern, AllOf) else set.intersection(*found)
    return set() if isinstance(pattern, Condition) else variables_of(pattern)


def needs_data(pattern: Pattern) -> bool:
    """Whether each of its solutions rests on some triple."""
    if isinstance(pattern, AllOf | AnyOf):
        return bool(pattern.parts) and (any if isinstance(pattern, AllOf) else all)(map(needs_data, pattern.parts))
    return isinstance(pattern, Leaf)


def is_repeated(pattern: Pattern) -> bool:
    """Whether it is a path of any number of steps."""
    return isinstance(pattern, Linked) and isinstance(pattern.path, Compound) and pattern.path.operator == "+"


def has_no_join(pattern: Pattern) -> bool:
    """Whether each solution rests on one triple at most, so that each source can find its own alone."""
    if isinstance(pattern, AllOf | AnyOf):
        reading = [part for part in pattern.parts if any(leaves_of(part))]
        return (isinstance(pattern, AnyOf) or len(reading) < 2) and all(map(has_no_join, reading))
    return not is_repeated(pattern)


def in_steps(leaf: Leaf, fresh: Callable[[str], ox.Variable]) -> Pattern:
    """The leaf with its path taken apart, since each step may be in another source. Only `+` and `STAY` remain."""
    if not isinstance(leaf, Linked) or isinstance(leaf.path, Role) or leaf.path == STAY:
        return leaf
    subject, path, value = leaf.subject, leaf.path, leaf.value
    if path.operator == "|":
        return any_of(in_steps(Linked(subject, part, value), fresh) for part in path.parts)
    if path.operator == "/":
        middles = [fresh("step") for _ in path.parts[1:]]
        steps = zip([subject, *middles], path.parts, [*middles, value], strict=True)
        return all_of([in_steps(Linked(*step), fresh) for step in steps])
    if path.operator == "!":
        return leaf
    moving = Linked(subject, _moving(path), value)
    branches = [moving if is_repeated(moving) else in_steps(moving, fresh)]
    if _may_stay(path):
        constants = [node for node in (subject, value) if not isinstance(node, ox.Variable)]
        branches.append(table([subject, value], [constants[:1] * 2]) if constants else Linked(subject, STAY, value))
    return any_of(branches)


def _may_stay(path: Path) -> bool:
    """Whether the path has a match of length zero."""
    if isinstance(path, Role) or path.operator == "!":
        return False
    return path.operator in ("*", "?") or (any if path.operator == "|" else all)(map(_may_stay, path.parts))


def _moving(path: Path) -> Path:
    """The ways along the path that take at least one step."""
    if isinstance(path, Role) or not _may_stay(path):
        return path
    parts = path.parts
    if path.operator == "/":
        return joined_path("|", [joined_path("/", [_moving(part), *parts[at + 1 :]]) for at, part in enumerate(parts)])
    moving = joined_path("|", map(_moving, parts))
    return Compound("+", (moving,)) if path.operator in ("*", "+") else moving
