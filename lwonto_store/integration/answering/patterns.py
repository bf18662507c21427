"""What a triple pattern is rewritten to, before it becomes text.

Only `Typed`, `Linked` and `Stated` read the data. The others join, unite and filter what those find.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import assert_never

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.logic.constraints import Role

Constant = ox.NamedNode | ox.Literal
Node = ox.Variable | Constant


@dataclass(frozen=True)
class Compound:
    """A property path of several parts. The operator is `|`, `/`, `+`, `*`, `?`, or `!` for a negated set."""

    operator: str
    parts: tuple[Path, ...]


Path = Role | Compound


@dataclass(frozen=True)
class Typed:
    """The data states that the subject has one of these classes."""

    subject: Node
    classes: tuple[str, ...]


@dataclass(frozen=True)
class Linked:
    """The data's triples make a path from the subject to the value."""

    subject: Node
    path: Path
    value: Node


@dataclass(frozen=True)
class Stated:
    """The data has a triple, whose predicate is not known beforehand."""

    subject: Node
    predicate: ox.Variable
    value: Node


@dataclass(frozen=True)
class Table:
    """The variables have the values of one of the rows."""

    variables: tuple[ox.Variable, ...]
    rows: tuple[tuple[Constant, ...], ...]


@dataclass(frozen=True)
class Condition:
    """A SPARQL expression, with `{0}`, `{1}` and so on for its arguments. It binds nothing."""

    template: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class AllOf:
    """A join. With no parts, it always matches."""

    parts: tuple[Pattern, ...]


@dataclass(frozen=True)
class AnyOf:
    """A union. With no parts, it never matches."""

    parts: tuple[Pattern, ...]


Pattern = Typed | Linked | Stated | Table | Condition | AllOf | AnyOf
ALWAYS, NEVER = AllOf(()), AnyOf(())


def all_of(parts: Iterable[Pattern]) -> Pattern:
    """The join of the parts, flattened."""
    flat = dict.fromkeys(each for part in parts for each in (part.parts if isinstance(part, AllOf) else [part]))
    if NEVER in flat:
        return NEVER
    return next(iter(flat)) if len(flat) == 1 else AllOf(tuple(flat))


def any_of(parts: Iterable[Pattern]) -> Pattern:
    """The union of the parts, flattened."""
    flat = dict.fromkeys(each for part in parts for each in (part.parts if isinstance(part, AnyOf) else [part]))
    if ALWAYS in flat:
        return ALWAYS
    return next(iter(flat)) if len(flat) == 1 else AnyOf(tuple(flat))


def table(columns: Sequence[Node], rows: Iterable[Sequence[Constant]]) -> Pattern:
    """The pattern that the columns equal one of the rows. Columns may be constants, and a variable may recur."""
    variables = tuple(dict.fromkeys(each for each in columns if isinstance(each, ox.Variable)))
    kept: dict[tuple[Constant, ...], None] = {}
    for row in rows:
        values: dict[Node, Constant] = {each: each for each in columns if not isinstance(each, ox.Variable)}
        if all(values.setdefault(column, value) == value for column, value in zip(columns, row, strict=True)):
            kept[tuple(values[each] for each in variables)] = None
    if not kept:
        return NEVER
    return Table(variables, tuple(sorted(kept, key=lambda row: list(map(str, row))))) if variables else ALWAYS


def not_literal(node: Node) -> Pattern:
    """The condition that keeps a literal from becoming the subject of a triple."""
    if isinstance(node, ox.Variable):
        return Condition("!isLiteral({0})", (node,))
    return NEVER if isinstance(node, ox.Literal) else ALWAYS


def nodes_of(pattern: Pattern) -> Iterator[Node]:
    """The subjects, values and variables of a pattern, with repeats."""
    match pattern:
        case Typed(subject):
            yield subject
        case Linked(subject, _, value):
            yield from (subject, value)
        case Stated(subject, predicate, value):
            yield from (subject, predicate, value)
        case Table(nodes) | Condition(_, nodes):
            yield from nodes
        case AllOf(parts) | AnyOf(parts):
            for part in parts:
                yield from nodes_of(part)
        case _:
            assert_never(pattern)


def size_of(pattern: Pattern) -> int:
    """About how many groups, triple patterns and operators its text has."""
    if isinstance(pattern, AllOf | AnyOf):
        return sum(1 + size_of(part) for part in pattern.parts)
    return 1 + (len(steps_of(pattern.path)) if isinstance(pattern, Linked) else 1)


def variables_of(pattern: Pattern) -> set[ox.Variable]:
    """The variables that occur anywhere in a pattern."""
    return {node for node in nodes_of(pattern) if isinstance(node, ox.Variable)}


def named(iri: str) -> ox.NamedNode:
    """An IRI as a term. One that could end its brackets in a query is refused."""
    try:
        return ox.NamedNode(iri)
    except ValueError as error:
        raise InputError(f"the term {iri!r} is not a valid IRI, so no query can name it: {error}") from None


def joined_path(operator: str, parts: Iterable[Path]) -> Path:
    """The alternative (`|`) or the sequence (`/`) of paths, flattened."""
    flat: list[Path] = []
    for part in parts:
        flat += part.parts if isinstance(part, Compound) and part.operator == operator else [part]
    if operator == "|":
        flat = list(dict.fromkeys(flat))
    return flat[0] if len(flat) == 1 else Compound(operator, tuple(flat))


def inverse_path(path: Path) -> Path:
    """The same path, read from its end."""
    if isinstance(path, Role):
        return path.inverse()
    parts = tuple(map(inverse_path, path.parts))
    return Compound(path.operator, parts[::-1] if path.operator == "/" else parts)


def steps_of(path: Path) -> list[Role]:
    """The roles that a path names, with repeats."""
    return [path] if isinstance(path, Role) else [step for part in path.parts for step in steps_of(part)]
