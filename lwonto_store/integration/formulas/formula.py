"""Formulas, which stand for sets of individuals or of links. Mappings and validation are built on them.

=======  ===========  ======================================================================================
kind     value        holds of
=======  ===========  ======================================================================================
class    an IRI       what is stated to be of that class
type     an IRI       the literals of that datatype; of rdfs:Literal, all literals
count    a number     what has at least so many links of its one part
several               what is in two or more of its parts
role     a `Role`     the links of a property, or of its inverse
end      0 or 1       the links whose subject (0) or value (1) is in its one part
defined  IRI, `Role`  what a mapping's own definition of that class or property gives
and, or, not          individuals or links, as their parts do
=======  ===========  ======================================================================================
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import RDFS


class Formula:
    """An immutable formula. `size` counts a shared part each time it occurs, as if the formula were written out."""

    __slots__ = ("_hash", "depth", "is_bounded", "is_test", "kind", "parts", "size", "value")

    def __init__(self, kind: str, value: Any = None, parts: tuple[Formula, ...] = ()) -> None:
        self.kind, self.value, self.parts = kind, value, parts
        self._hash = hash((kind, value, parts))
        self.depth: int = 1 + max((part.depth for part in parts), default=0)
        self.size: int = 1 + sum(part.size for part in parts)
        self.is_test: bool = kind == "type" or (kind in ("and", "or", "not") and all(part.is_test for part in parts))
        """Whether it is about datatypes only, and so can be decided for a term without looking at the data."""
        bounds = [part.is_bounded for part in parts]
        self.is_bounded: bool = any(bounds) if kind == "and" else all(bounds) if kind == "or" else kind != "not"
        """Whether it can be listed without taking a complement. If not, its negation can."""

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Formula)
            and self._hash == other._hash
            and (self.kind, self.value, self.parts) == (other.kind, other.value, other.parts)
        )

    def __repr__(self) -> str:
        shown = self.parts if self.value is None else (self.value, *self.parts)
        return f"{self.kind}({', '.join(map(repr, shown))})"


EVERYTHING, NOTHING = Formula("and"), Formula("or")
LITERAL = Formula("type", RDFS + "Literal")


def all_of(parts: Iterable[Formula]) -> Formula:
    """The intersection, flattened and without repeats."""
    return _joined("and", parts, NOTHING)


def any_of(parts: Iterable[Formula]) -> Formula:
    """The union, flattened and without repeats."""
    return _joined("or", parts, EVERYTHING)


def _joined(kind: str, parts: Iterable[Formula], absorbing: Formula) -> Formula:
    flat = tuple(dict.fromkeys(each for part in parts for each in operands(part, kind)))
    return absorbing if absorbing in flat else flat[0] if len(flat) == 1 else Formula(kind, None, flat)


def operands(formula: Formula, kind: str) -> tuple[Formula, ...]:
    """Its conjuncts or its disjuncts."""
    return formula.parts if formula.kind == kind else (formula,)


def negation(formula: Formula) -> Formula:
    """The complement, with `not` pushed inside each `and` and `or`."""
    done: dict[Formula, Formula] = {}

    def negated(each: Formula) -> Formula:
        if each.kind not in ("and", "or"):
            return each.parts[0] if each.kind == "not" else Formula("not", None, (each,))
        if each not in done:
            done[each] = (any_of if each.kind == "and" else all_of)(map(negated, each.parts))
        return done[each]

    return negated(formula)


def at_least(number: int, links: Formula) -> Formula:
    """What is the subject of so many of these links."""
    if number == 0 or links == NOTHING:
        return NOTHING if number else EVERYTHING
    if number == 1 and links.kind == "or":
        return any_of(at_least(1, part) for part in links.parts)
    of_subject = [part for part in operands(links, "and") if part.kind == "end" and part.value == 0]
    if of_subject:
        rest = all_of(part for part in links.parts if part not in of_subject)
        return all_of([*(part.parts[0] for part in of_subject), at_least(number, rest)])
    return Formula("count", number, (links,))


def has_link(links: Formula) -> Formula:
    """What is the subject of one of these links. Unlike `at_least`, it keeps the links as one part."""
    return Formula("count", 1, (links,))


def end(which: int, formula: Formula) -> Formula:
    """The links whose subject (0) or value (1) is in the formula."""
    return formula if formula in (EVERYTHING, NOTHING) else Formula("end", which, (formula,))


def inverse(links: Formula) -> Formula:
    """The same links, with subject and value swapped."""
    if isinstance(links.value, Role):
        return Formula(links.kind, links.value.inverse())
    if links.kind == "end":
        return Formula("end", 1 - links.value, links.parts)
    return Formula(links.kind, None, tuple(map(inverse, links.parts)))


def formula_of(description: ds.Description) -> Formula:
    """A written-out description, for the views of sources."""
    parts = tuple(map(formula_of, ds.parts_of(description)))
    if isinstance(description, str | Role):
        kind = "role" if isinstance(description, Role) else "type" if ds.is_datatype(description) else "class"
        return Formula(kind, description)
    if isinstance(description, ds.Count):
        return Formula("count", description.number, parts)
    if isinstance(description, ds.End):
        return Formula("end", description.at, parts)
    return Formula({"IntersectionOf": "and", "UnionOf": "or"}.get(type(description).__name__, "not"), None, parts)
