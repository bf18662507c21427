"""Writes a pattern as SPARQL 1.1.

A part of a join whose variables the other parts already bind becomes a FILTER. It then adds no duplicates, and the
engine looks only at the individuals that it has found, so a query about one department does not read the others.

`Writer.leaf` is the one step from a pattern that reads data to its text. To send patterns elsewhere, override it.

In a FILTER, `1 = IF(EXISTS {A}, 1, IF(EXISTS {B}, 1, 0))` means "A or B".
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from typing import assert_never

import pyoxigraph as ox

from lwonto_store.integration.answering.patterns import (
    AllOf,
    AnyOf,
    Condition,
    Linked,
    Node,
    Path,
    Pattern,
    Stated,
    Table,
    Typed,
    named,
    nodes_of,
    variables_of,
)
from lwonto_store.logic.constraints import Role
from lwonto_store.owl.built_in import TYPE

Lines = list[str]
Variables = Set[ox.Variable]
_LOCAL_NAME = re.compile(r"(.*[#/:])([A-Za-z_][A-Za-z0-9_-]*)")
_WIDTH = 100
_FEW_CLASSES = 10
_MOST_CHOICES = 8


def indented(lines: Iterable[str]) -> Lines:
    """The lines, one level further in."""
    return [f"  {line}" for line in lines]


def enclosed(opening: str, lines: Sequence[str], closing: str = "}") -> Lines:
    """The lines between brackets; on one line, if they fit."""
    if sum(map(len, lines)) + len(opening) < _WIDTH and not any(line.startswith(" ") for line in lines):
        space = " " if opening.endswith("{") else ""
        return [f"{opening}{space}{' '.join(lines)}{space}{closing}"]
    return [opening, *indented(lines), closing]


def _filled(words: Iterable[str]) -> Lines:
    lines = [""]
    for word in words:
        if lines[-1] and len(lines[-1]) + len(word) > _WIDTH:
            lines.append("")
        lines[-1] += f" {word}" if lines[-1] else word
    return lines


class Writer:
    """Writes the patterns of one query, with those of the `prefixes` that fit. It lists them in `used`."""

    def __init__(self, prefixes: Mapping[str, str], fresh: Callable[[str], ox.Variable]) -> None:
        self._prefix_of = {namespace: prefix for prefix, namespace in reversed(list(prefixes.items()))}
        self.fresh = fresh
        self.used: dict[str, str] = {}

    def term(self, node: Node) -> str:
        """A term as text that no engine can read as anything else."""
        parts = _LOCAL_NAME.fullmatch(node.value) if isinstance(node, ox.NamedNode) else None
        if parts and (prefix := self._prefix_of.get(parts[1])) is not None:
            self.used[prefix] = parts[1]
            return f"{prefix}:{parts[2]}"
        # Some engines decode \u before they parse, even after a backslash that is itself escaped.
        return re.sub(r"(\\\\)([uU])|\\.", lambda m: f"{m[1]}\\U{ord(m[2]):08X}" if m[1] else m[0], str(node))

    def path(self, path: Path, *, is_inner: bool = False) -> str:
        """A property path as text."""
        if isinstance(path, Role):
            return ("^" if path.inverted else "") + ("a" if path.property == TYPE else self.term(named(path.property)))
        parts = [self.path(part, is_inner=True) for part in path.parts]
        if path.operator == "!":
            text = f"!({'|'.join(parts)})"
        elif path.operator in ("|", "/"):
            text = (" | " if path.operator == "|" else "/").join(parts)
        else:
            text = (f"({parts[0]})" if parts[0].startswith("^") else parts[0]) + path.operator
        return f"({text})" if is_inner else text

    def leaf(self, pattern: Typed | Linked | Stated, bound: Variables) -> Lines:
        """The text that reads the data. The variables in `bound` have values by the time that it runs."""
        subject = self.term(pattern.subject)
        match pattern:
            case Linked(_, Role(iri, True), value):
                return [f"{self.term(value)} {self.path(Role(iri))} {subject} ."]
            case Linked(_, path, value):
                first, *rest = _filled([subject, *self.path(path).split(" ")])
                lines = [first, *indented(rest)]
                return [*lines[:-1], f"{lines[-1]} {self.term(value)} ."]
            case Stated(_, predicate, value):
                return [f"{subject} {predicate} {self.term(value)} ."]
            case Typed(_, [only]):
                return [f"{subject} a {self.term(named(only))} ."]
            case Typed(node, classes):
                variable = self.fresh("class")
                listed = Table((variable,), tuple((named(each),) for each in classes))
                triple = f"{subject} a {variable} ."
                if node in bound or not isinstance(node, ox.Variable):
                    return [triple, *self._is_listed(listed)]
                return [*self._values(listed), triple]
        assert_never(pattern)

    def group(self, pattern: Pattern, wanted: Variables, bound: Variables = frozenset()) -> Lines:
        """The inside of a group that binds the wanted variables, but for those that come `bound` from outside it."""
        parts = list(pattern.parts if isinstance(pattern, AllOf) else [pattern])
        variables = {part: variables_of(part) for part in parts}
        uses = Counter(each for found in variables.values() for each in found)
        shared = {part: {v for v in variables[part] if uses[v] > 1 or v in wanted or v in bound} for part in parts}
        known, lines, filters = set(bound), list[str](), list[str]()
        while parts:
            part = min(parts, key=lambda each: _cost(each, shared[each], known))
            parts.remove(part)
            is_first = not lines and isinstance(part, Typed | Linked) and all(isinstance(p, Condition) for p in parts)
            if isinstance(part, Condition) or (shared[part] <= known and not is_first and not _is_one_triple(part)):
                filters += self._filter(part, shared[part])
            else:
                lines += self._binding(part, shared[part], known)
                known |= shared[part]
        return lines + filters

    def _binding(self, pattern: Pattern, wanted: Variables, known: Variables) -> Lines:
        match pattern:
            case Typed() | Linked() | Stated():
                return self.leaf(pattern, known)
            case Table():
                return self._values(pattern)
            case AnyOf(parts):
                return _union([self._branch(part, parts[0], wanted) for part in parts])
        raise AssertionError("a join is flat, and a condition binds nothing")

    def _branch(self, pattern: Pattern, first: Pattern, wanted: Variables) -> Lines:
        """A branch of a union. A definition is tested once for each candidate that the stated types have not given."""
        if isinstance(first, Typed) and wanted == {first.subject} and len(first.classes) <= _FEW_CLASSES:
            parts = pattern.parts if isinstance(pattern, AllOf) else ()
            links = [part for part in parts if isinstance(part, Linked) and part.subject == first.subject]
            if links and any(isinstance(part, AnyOf) for part in parts):
                candidates = [*self.leaf(links[0], set()), *enclosed("MINUS {", self.leaf(first, set()))]
                opening = f"{{ SELECT DISTINCT {first.subject} WHERE {{"
                return [*enclosed(opening, candidates, "} }"), *self._filter(pattern, wanted)]
        return self.group(pattern, wanted)

    def _filter(self, pattern: Pattern, bound: Variables) -> Lines:
        """A FILTER that holds if the pattern matches."""
        match pattern:
            case AnyOf([]):
                return ["FILTER(1 = 0)"]
            case Condition(template, arguments):
                return [f"FILTER({template.format(*map(self.term, arguments))})"]
            case Table(variables, rows):
                columns = [at for at, each in enumerate(variables) if each in bound]
                kept = dict.fromkeys(tuple(row[at] for at in columns) for row in rows)
                return self._is_listed(Table(tuple(variables[at] for at in columns), tuple(kept))) if columns else []
            case AnyOf(parts):
                return _first_match([self.group(part, frozenset(), bound) for part in parts])
        return enclosed("FILTER EXISTS {", self.group(pattern, frozenset(), bound))

    def _is_listed(self, table: Table) -> Lines:
        if len(table.variables) > 1 or any(isinstance(row[0], ox.Literal) for row in table.rows):
            copies = tuple(self.fresh("listed") for _ in table.variables)
            same = " && ".join(f"sameTerm({one}, {other})" for one, other in zip(copies, table.variables, strict=True))
            return enclosed("FILTER EXISTS {", [*self._values(Table(copies, table.rows)), f"FILTER({same})"])
        terms = [self.term(row[0]) for row in table.rows]
        listed = _filled([*(f"{each}," for each in terms[:-1]), terms[-1]])
        return enclosed(f"FILTER({table.variables[0]} IN (", listed, "))")

    def _values(self, table: Table) -> Lines:
        head, rows = " ".join(map(str, table.variables)), [" ".join(map(self.term, row)) for row in table.rows]
        if len(table.variables) > 1:
            head, rows = f"({head})", [f"({row})" for row in rows]
        return enclosed(f"VALUES {head} {{", _filled(rows))


def _union(branches: Iterable[Lines]) -> Lines:
    return [line for at, each in enumerate(branches) for line in enclosed("UNION {" if at else "{", each)]


def _first_match(branches: Sequence[Lines]) -> Lines:
    """A FILTER that holds if one of the branches matches.

    With ||, Oxigraph tries the costly branches as often as the cheap ones. Virtuoso loses rows with || and with a
    UNION in EXISTS, and also with an IF that gives booleans. An IF that gives numbers suits both.
    """
    if len(branches) > _MOST_CHOICES:
        branches = [*branches[: _MOST_CHOICES - 1], _union(branches[_MOST_CHOICES - 1 :])]
    choices = []
    for branch in branches:
        if len(branch) == 1 and branch[0].startswith("FILTER("):
            choices.append(f"IF({branch[0].removeprefix('FILTER')}, 1,")
        else:
            choices += enclosed("IF(EXISTS {", branch, "}, 1,")
    return ["FILTER(1 =", *indented(choices), f"  0{')' * len(branches)}", ")"]


def _is_condition(pattern: Pattern) -> bool:
    if isinstance(pattern, AllOf | AnyOf):
        return all(map(_is_condition, pattern.parts))
    return isinstance(pattern, Condition)


def _is_one_triple(pattern: Pattern) -> bool:
    return isinstance(pattern, Stated) or (isinstance(pattern, Linked) and isinstance(pattern.path, Role))


def _cost(pattern: Pattern, shared: Variables, known: Variables) -> tuple[int, int]:
    """The order of a join: links from what is known, then other links, and classes last. Conditions end it."""
    if _is_condition(pattern):
        return 4, 0
    if shared <= known:
        return 0, 0
    if isinstance(pattern, Table):
        return (0, 1) if len(pattern.rows) == 1 else (3 if len(shared) > 1 else 2, 0)
    branches = pattern.parts if isinstance(pattern, AnyOf) else [pattern]
    is_link = len(shared) > 1 or not any(isinstance(branch, Typed) for branch in branches)
    is_anchored = any(node in known or not isinstance(node, ox.Variable) for node in nodes_of(pattern))
    return (1 if is_link else 3), (0 if is_anchored else 1)
