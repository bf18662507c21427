"""Formulas as plain SPARQL 1.1. Only joins, UNION and grouping are used, so any engine can work set by set."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import count

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.integration.formulas.formula import Formula, all_of, any_of, at_least, inverse, negation, operands
from lwonto_store.namespaces import RDF
from lwonto_store.queries.datatypes import sparql_test
from lwonto_store.queries.printer import Printer

MAX_SIZE = 1_000_000
"""The most terms that one formula may have, once it is written out."""


class Patterns:
    """Writes the patterns of one query, as lines. `variables` are one for individuals, and two for links."""

    def __init__(self, name: Callable[[str], str] = "<{}>".format, fresh: Callable[[], str] | None = None) -> None:
        self.name = name
        self._fresh = fresh or map("?v{}".format, count(1)).__next__

    def of(self, formula: Formula, *variables: str) -> list[str]:
        """A pattern that binds the variables to what the formula holds of."""
        if formula.size > MAX_SIZE:
            raise LimitError(f"written out, a definition has more than {MAX_SIZE:,} terms; use fewer nested ones")
        kind, subject, name = formula.kind, variables[0], self.name
        if kind == "or" and not formula.parts:
            return [f"{subject} a {variables[-1]} .", "FILTER(1 = 0)"]
        if kind == "and" or formula.is_test or not formula.is_bounded:
            return self._conjunction(operands(formula, "and"), variables)
        if kind == "class":
            return [f"{subject} a {name(formula.value)} ."]
        if kind == "role":
            first, second = variables[::-1] if formula.value.inverted else variables
            return [f"{first} {name(formula.value.property)} {second} ."]
        if kind == "or":
            return self._disjunction(formula.parts, variables)
        other = self._fresh()
        if kind == "count":
            return self._counted(subject, other, formula.value, self.of(formula.parts[0], subject, other))
        tagged = ([*self.of(part, subject), f"BIND({at} AS {other})"] for at, part in enumerate(formula.parts))
        return self._counted(subject, other, 2, union(tagged))

    @staticmethod
    def _counted(subject: str, counted: str, number: int, pattern: list[str]) -> list[str]:
        if number == 1:
            return distinct(subject, pattern)
        having = f"GROUP BY {subject} HAVING (COUNT(DISTINCT {counted}) >= {number})"
        return block(f"{{ SELECT {subject} WHERE {{", pattern, f"}} {having} }}")

    def _disjunction(self, parts: Sequence[Formula], variables: Sequence[str]) -> list[str]:
        classes = [part for part in parts if part.kind == "class"]
        if len(classes) < 5:
            return union(self.of(part, *variables) for part in parts)
        other, listed = self._fresh(), " ".join(self.name(part.value) for part in classes)
        typed = [f"VALUES {other} {{ {listed} }}", f"{variables[0]} a {other} ."]
        return union([typed, *(self.of(part, *variables) for part in parts if part.kind != "class")])

    def _conjunction(self, conjuncts: Sequence[Formula], variables: Sequence[str]) -> list[str]:
        ends: list[list[Formula]] = [[], []]
        for part in conjuncts:
            if part.kind == "end":
                ends[part.value] += operands(part.parts[0], "and")
        own = [part for part in conjuncts if part.kind != "end"]
        listed = [part for part in own if part.is_bounded and not part.is_test]
        lines = [line for part in listed for line in self.of(part, *variables)] or self._everything(variables[0])
        if removed := [negation(part) for part in own if not part.is_bounded and not part.is_test]:
            lines = self._without(variables, lines, self.of(any_of(removed), *variables))
        tests = [self._test(part, variables[0]) for part in own if part.is_test]
        for at, parts in enumerate(ends):
            tests += (self._test(part, variables[at]) for part in parts if part.is_test)
            if wanted := [part for part in parts if not part.is_test]:
                links = all_of(listed)
                candidates = [] if all_of(wanted).is_bounded else [at_least(1, inverse(links) if at else links)]
                lines += self.of(all_of([*candidates, *wanted]), variables[at])
        return [*lines, *(f"FILTER({test})" for test in tests)]

    def _without(self, variables: Sequence[str], kept: list[str], removed: list[str]) -> list[str]:
        # Virtuoso drops rows from a MINUS with subqueries, and says nothing.
        listed, mark = " ".join(variables), self._fresh()
        marked = union([[*kept, f"BIND(0 AS {mark})"], [*removed, f"BIND(1 AS {mark})"]])
        return block(f"{{ SELECT {listed} WHERE {{", marked, f"}} GROUP BY {listed} HAVING (MAX({mark}) = 0) }}")

    def _everything(self, variable: str) -> list[str]:
        predicate, other = self._fresh(), self._fresh()
        as_value = [f"{other} {predicate} {variable} .", f"FILTER({predicate} != {self.name(RDF + 'type')})"]
        return distinct(variable, union([[f"{variable} {predicate} {other} ."], as_value]))

    def _test(self, formula: Formula, variable: str) -> str:
        if formula.kind == "type":
            return Printer().expression(sparql_test(formula.value, ox.Variable(variable[1:])))
        parts = [self._test(part, variable) for part in formula.parts]
        if formula.kind == "not":
            return f"!{parts[0]}"
        return "(" + (" && " if formula.kind == "and" else " || ").join(parts) + ")"


def block(opening: str, lines: Sequence[str], closing: str) -> list[str]:
    """The lines between an opening and a closing, indented if there are several."""
    if len(lines) == 1:
        return [f"{opening} {lines[0]} {closing}"]
    return [opening, *(f"  {line}" for line in lines), closing]


def distinct(variable: str, pattern: Sequence[str]) -> list[str]:
    """A subquery that gives each value of one variable once."""
    return block(f"{{ SELECT DISTINCT {variable} WHERE {{", pattern, "} }")


def union(branches: Iterable[Sequence[str]]) -> list[str]:
    """Many branches are nested in groups, since engines recurse along a flat union."""
    listed = list(branches)
    while len(listed) > 64:
        listed = [union(listed[start : start + 32]) for start in range(0, len(listed), 32)]
    return [line for at, branch in enumerate(listed) for line in block("UNION {" if at else "{", branch, "}")]
