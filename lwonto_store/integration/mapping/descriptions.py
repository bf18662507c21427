"""Descriptions of sets of individuals and of links: OWL's expressions, and four forms that OWL lacks.

An IRI is a class or a built-in datatype, and a `Role` is the links of a property. OWL's `and`, `or` and `not` join
links here too. A description is read on the data as it stands: `not A` holds of whatever is not known to be an A.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Any, TypeGuard, assert_never

from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import is_built_in
from lwonto_store.owl.built_in import LITERAL
from lwonto_store.owl.expressions import ComplementOf, IntersectionOf, UnionOf
from lwonto_store.owl.value import Value

SUBJECT, VALUE = 0, 1


class Count(Value):
    """What has at least so many of these links. OWL's `min` counts the links of one role only."""

    links: Description
    number: int = 1


class End(Value):
    """The links whose SUBJECT, or whose VALUE, is among these members."""

    at: int
    members: Description


class Defined(Value):
    """What a mapping's own definition of a class or a role gives, as against the source's term of that name."""

    term: str | Role


class Listed(Value):
    """Individuals that were found to be in a class, as N-Triples writes them."""

    iri: str
    members: frozenset[bytes]


Name = str | Role | Defined
Description = Name | IntersectionOf | UnionOf | ComplementOf | Count | End | Listed
EVERYTHING, NOTHING = IntersectionOf(()), UnionOf(())


def parts_of(description: Description) -> tuple[Description, ...]:
    """What it is directly made of. The fields of OWL's forms are read here only, as their types know no links."""
    match description:
        case str() | Role() | Defined() | Listed():
            return ()
        case IntersectionOf(operands) | UnionOf(operands):
            return operands  # type: ignore[return-value]
        case ComplementOf(part) | Count(part) | End(_, part):
            return (part,)  # type: ignore[return-value]
    assert_never(description)


def conjuncts(description: Description) -> tuple[Description, ...]:
    """The operands of an `and`. Anything else is its own one operand."""
    return parts_of(description) if isinstance(description, IntersectionOf) else (description,)


def disjuncts(description: Description) -> tuple[Description, ...]:
    """The operands of an `or`. Anything else is its own one operand."""
    return parts_of(description) if isinstance(description, UnionOf) else (description,)


def all_of(parts: Iterable[Description]) -> Description:
    """The intersection, flattened."""
    flat: tuple[Any, ...] = tuple({each for part in parts for each in conjuncts(part)})
    return NOTHING if NOTHING in flat else flat[0] if len(flat) == 1 else IntersectionOf(flat)


def any_of(parts: Iterable[Description]) -> Description:
    """The union, flattened."""
    flat: tuple[Any, ...] = tuple({each for part in parts for each in disjuncts(part)})
    return EVERYTHING if EVERYTHING in flat else flat[0] if len(flat) == 1 else UnionOf(flat)


def negation(description: Description) -> Description:
    """The complement, with `not` pushed inside each `and` and `or`."""
    if isinstance(description, IntersectionOf | UnionOf):
        return (all_of if isinstance(description, UnionOf) else any_of)(map(negation, parts_of(description)))
    if isinstance(description, ComplementOf):
        return parts_of(description)[0]
    return ComplementOf(description)  # type: ignore[arg-type]


def at_least(number: int, links: Description) -> Description:
    """What is the subject of so many of these links, with as little as can be left inside the `Count`."""
    if number == 0 or links == NOTHING:
        return NOTHING if number else EVERYTHING
    if number == 1 and isinstance(links, UnionOf):
        return any_of(at_least(1, part) for part in parts_of(links))
    subjects, rest = split_at(SUBJECT, links)
    return Count(links, number) if subjects == EVERYTHING else all_of([subjects, at_least(number, rest)])


def end(at: int, members: Description) -> Description:
    """The links whose SUBJECT, or whose VALUE, is among these members."""
    return members if members in (EVERYTHING, NOTHING) else End(at, members)


def split_at(at: int, links: Description) -> tuple[Description, Description]:
    """What an `and` of links asks of one end, and the rest of it."""
    own = [each for each in conjuncts(links) if isinstance(each, End) and each.at == at]
    if not own:
        return EVERYTHING, links
    return all_of(each.members for each in own), all_of(set(conjuncts(links)).difference(own))


def inverse(links: Description) -> Description:
    """The same links, with subject and value swapped."""
    match links:
        case Role():
            return links.inverse()
        case Defined(Role() as role):
            return Defined(role.inverse())
        case End(at, members):
            return End(1 - at, members)
    return _rebuilt(links, inverse)


def substituted(description: Description, replace: Callable[[Name], Description]) -> Description:
    """The description with each name replaced."""

    @cache
    def visit(each: Description) -> Description:
        return replace(each) if isinstance(each, Name) else _rebuilt(each, visit)

    return visit(description)


def _rebuilt(description: Description, change: Callable[[Description], Description]) -> Description:
    parts = list(map(change, parts_of(description)))
    match description:
        case str() | Role() | Defined() | Listed():
            return description
        case IntersectionOf():
            return all_of(parts)
        case UnionOf():
            return any_of(parts)
        case ComplementOf():
            return negation(parts[0])
        case Count(_, number):
            return at_least(number, parts[0])
        case End(at):
            return end(at, parts[0])
    assert_never(description)


def within(description: Description) -> Iterator[Description]:
    """The description and all that it is made of. A part comes as often as it occurs."""
    pending = [description]
    for each in pending:
        yield each
        pending += parts_of(each)


def exceeds(level: Sequence[Description], size: int, depth: int) -> bool:
    """Whether these have more parts than `size`, or nest deeper than `depth`. It looks no further than that."""
    for _ in range(depth):
        size -= len(level)
        if size < 0 or not level:
            break
        level = [part for each in level for part in parts_of(each)]
    return size < 0 or bool(level)


def is_datatype(description: Description) -> TypeGuard[str]:
    """Whether it is the IRI of a datatype, and not that of a class."""
    return isinstance(description, str) and (description == LITERAL or is_built_in(description))


def is_test(description: Description) -> bool:
    """Whether it is about datatypes only, and so can be decided for a term without looking at the data."""
    if isinstance(description, IntersectionOf | UnionOf | ComplementOf):
        return all(map(is_test, parts_of(description)))
    return is_datatype(description)


def is_bounded(description: Description) -> bool:
    """Whether it can be listed without taking a complement. If not, its negation can."""
    if isinstance(description, IntersectionOf | UnionOf):
        return (all if isinstance(description, UnionOf) else any)(map(is_bounded, parts_of(description)))
    return not isinstance(description, ComplementOf)


def is_individual(description: Description) -> bool:
    """Whether its form shows that it holds of no literal; for links, of none as the subject."""
    match description:
        case str():
            return not is_datatype(description)
        case Role(_, inverted):
            return not inverted
        case Listed():
            return True
        case IntersectionOf() | UnionOf():
            return (all if isinstance(description, UnionOf) else any)(map(is_individual, parts_of(description)))
        case Count(links):
            return is_individual(links)
        case End(at, members):
            return at == SUBJECT and is_individual(members)
        case ComplementOf() | Defined():
            return description == ComplementOf(LITERAL)
    assert_never(description)
