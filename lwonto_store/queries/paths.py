"""Property paths. A single step is a `Role`, and an inverse is always pushed in to the steps."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Literal, assert_never

from lwonto_store.logic.constraints import Role
from lwonto_store.owl.value import Value


class Chain(Value):
    """`p/q`, which SPARQL calls a sequence."""

    parts: tuple[Path, ...]


class Choice(Value):
    """`p|q`, which SPARQL calls an alternative."""

    parts: tuple[Path, ...]


class Repeat(Value):
    """`p*`, `p+` or `p?`."""

    path: Path
    times: Literal["*", "+", "?"]


class AnyBut(Value):
    """`!(p|q)`: one link of any other property. If it is `inverted`, the link is followed backwards."""

    properties: tuple[str, ...]
    inverted: bool = False


Path = Role | Chain | Choice | Repeat | AnyBut


def chain(parts: Iterable[Path]) -> Path:
    """The paths one after another, flattened."""
    flat = tuple(each for part in parts for each in (part.parts if isinstance(part, Chain) else [part]))
    return flat[0] if len(flat) == 1 else Chain(flat)


def choice(parts: Iterable[Path]) -> Path:
    """Any of the paths, flattened. There must be at least one."""
    flat = tuple(each for part in parts for each in (part.parts if isinstance(part, Choice) else [part]))
    return flat[0] if len(flat) == 1 else Choice(flat)


def inverse(path: Path) -> Path:
    """The same path, read from its end."""
    match path:
        case Role():
            return path.inverse()
        case Chain(parts):
            return Chain(tuple(map(inverse, reversed(parts))))
        case Choice(parts):
            return Choice(tuple(map(inverse, parts)))
        case Repeat(inner, times):
            return Repeat(inverse(inner), times)
        case AnyBut(properties, inverted):
            return AnyBut(properties, not inverted)
    assert_never(path)


def steps_of(path: Path) -> list[Role | AnyBut]:
    """The single links of a path, with repeats."""
    if isinstance(path, Role | AnyBut):
        return [path]
    return steps_of(path.path) if isinstance(path, Repeat) else [step for part in path.parts for step in steps_of(part)]


def with_steps(path: Path, change: Callable[[Role | AnyBut], Path]) -> Path:
    """The path in which `change` has replaced each single link."""
    if isinstance(path, Role | AnyBut):
        return change(path)
    if isinstance(path, Repeat):
        return Repeat(with_steps(path.path, change), path.times)
    return (chain if isinstance(path, Chain) else choice)(with_steps(part, change) for part in path.parts)


def may_stay(path: Path) -> bool:
    """Whether the path has a match of length zero."""
    if isinstance(path, Role | AnyBut):
        return False
    if isinstance(path, Repeat):
        return path.times != "+" or may_stay(path.path)
    return (all if isinstance(path, Chain) else any)(map(may_stay, path.parts))


def moving(path: Path) -> Path:
    """The ways along the path that take at least one step."""
    if isinstance(path, Role | AnyBut) or not may_stay(path):
        return path
    if isinstance(path, Repeat):
        return moving(path.path) if path.times == "?" else Repeat(moving(path.path), "+")
    if isinstance(path, Choice):
        return choice(map(moving, path.parts))
    return choice(chain([moving(part), *path.parts[at + 1 :]]) for at, part in enumerate(path.parts))
