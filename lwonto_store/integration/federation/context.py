"""What is known of the solutions that can matter, by which the next request is restricted.

Nothing is joined here. Each table only loses the rows whose value for some variable no other table has. So a
restriction may let too much through, which is slow, and never too little, which would be wrong.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence, Set
from typing import Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.namespaces import XSD
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import Expression
from lwonto_store.queries.scope import mentioned

_BLANK, _TYPED = object(), object()
_STRING = ox.NamedNode(XSD + "string")
_PURE = {
    *("STR", "LANG", "LANGMATCHES", "DATATYPE", "SAMETERM", "ISIRI", "ISURI", "ISBLANK", "ISLITERAL", "ISNUMERIC"),
    *("REGEX", "CONTAINS", "STRSTARTS", "STRENDS", "STRLEN", "LCASE", "UCASE", "ABS", "YEAR", "MONTH", "DAY"),
}
"""The functions that a source may be asked to apply."""


class Relation(NamedTuple):
    """Each solution that matters agrees with one of the rows, on all the variables."""

    variables: tuple[ox.Variable, ...]
    rows: Collection[tuple[Any, ...]]

    def column(self, variable: ox.Variable) -> Iterator[Any]:
        """The values of one variable, with repeats."""
        at = self.variables.index(variable)
        return (row[at] for row in self.rows)


def is_exact(term: Any) -> bool:
    """Whether every source writes the term in the same way, as it does an IRI or a string."""
    return type(term) is ox.NamedNode or (type(term) is ox.Literal and bool(term.language or term.datatype == _STRING))


def _key(term: Any) -> Any:
    """Two replies may label one blank node differently, and two sources may spell one number differently."""
    return term if is_exact(term) else _BLANK if type(term) is ox.BlankNode else _TYPED


class Context(NamedTuple):
    """The relations that the solutions must agree with, and the conditions that they must meet."""

    relations: tuple[Relation, ...] = ()
    conditions: tuple[Expression, ...] = ()
    is_correlated: bool = False
    """True under EXISTS and LATERAL, where a pattern is evaluated once for each row outside it."""

    @property
    def is_empty(self) -> bool:
        """Whether no solution can matter."""
        return any(not each.rows for each in self.relations)

    def values(self, variable: ox.Variable) -> set[Any] | None:
        """The values that the variable can have, or None if it can have any."""
        found = [set(each.column(variable)) for each in self.relations if variable in each.variables]
        return min(found, key=len, default=None)

    def joined(self, more: Sequence[Relation]) -> Context:
        """This context with further relations."""
        relations = [*self.relations, *more]
        changed = [variable for each in more for variable in each.variables]
        for variable in changed:
            having = [at for at, each in enumerate(relations) if variable in each.variables]
            if len(having) < 2 or len(changed) > 10 * len(relations):
                continue
            common = set.intersection(*(set(map(_key, relations[at].column(variable))) for at in having))
            for at in having:
                old = relations[at]
                rows = [row for row, term in zip(old.rows, old.column(variable), strict=True) if _key(term) in common]
                if len(rows) < len(old.rows):
                    relations[at] = old._replace(rows=rows)
                    changed.extend(each for each in old.variables if each != variable)
        return self._replace(relations=tuple(relations))

    def only(self, variables: Set[ox.Variable]) -> Context:
        """What it says of these variables alone."""
        conditions = tuple(each for each in self.conditions if mentioned(each) <= variables)
        return self._replace(relations=tuple(projected(self.relations, variables)), conditions=conditions)

    def where(self, conditions: Iterable[Expression], bound: Set[ox.Variable]) -> Context:
        """This context with those of the conditions that a source can test, on variables that are always `bound`."""
        relations, kept = [], []
        for condition in _conjuncts(conditions):
            if not mentioned(condition) or not mentioned(condition) <= bound:
                continue
            if (relation := _as_relation(condition)) is not None:
                relations.append(relation)
            elif all(map(_is_pure, al.within(condition))):
                kept.append(condition)
        return self._replace(conditions=(*self.conditions, *kept)).joined(relations)


def projected(relations: Iterable[Relation], variables: Set[ox.Variable]) -> list[Relation]:
    """The relations with only these variables."""
    found = []
    for relation in relations:
        columns = [at for at, each in enumerate(relation.variables) if each in variables]
        if len(columns) == len(relation.variables):
            found.append(relation)
        elif columns or not relation.rows:
            rows = {tuple(row[at] for at in columns) for row in relation.rows}
            found.append(Relation(tuple(relation.variables[at] for at in columns), rows))
    return found


def is_about_literals(condition: Expression) -> bool:
    """Whether a condition holds of an individual under each of its names, or under none."""
    parts = list(al.within(condition))
    reads_iris = any(isinstance(each, ox.NamedNode) or getattr(each, "function", None) == "STR" for each in parts)
    return len(mentioned(condition)) == 1 and not reads_iris


def _conjuncts(conditions: Iterable[Expression]) -> Iterator[Expression]:
    for each in conditions:
        if isinstance(each, al.Operation) and each.operator == "&&":
            yield from _conjuncts(each.operands)
        else:
            yield each


def _is_pure(part: Any) -> bool:
    return part.function in _PURE if isinstance(part, al.Call) else not isinstance(part, al.Exists | al.TripleTerm)


def _as_relation(condition: Expression) -> Relation | None:
    """A test for some IRIs or strings is a table, which a source can look up."""
    match condition:
        case al.Operation("=", [ox.NamedNode() | ox.Literal() as term, variable]):
            terms: Sequence[Any] = [term]
        case al.Operation("=" | "IN", [variable, *terms]) | al.Call("SAMETERM", [variable, *terms]):
            pass
        case _:
            return None
    if isinstance(variable, ox.Variable) and all(map(is_exact, terms)):
        return Relation((variable,), [(each,) for each in terms])
    return None
