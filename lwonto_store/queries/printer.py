"""Writes a query of the algebra as SPARQL. A term is written so that no engine can read it as anything else."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import assert_never

import pyoxigraph as ox

from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import XSD
from lwonto_store.ntriples.terms import is_iri
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths
from lwonto_store.queries.algebra import Expression, Pattern

_WIDTH = 100
_MOST_BRANCHES = 64
"""More branches of a union are nested in groups, since engines recurse along a flat one."""
_LOCAL_NAME = re.compile(r"(.*[#/:])([A-Za-z_][A-Za-z0-9_-]*)")
_PREFIX = re.compile(r"(?:[A-Za-z](?:[A-Za-z0-9_.-]*[A-Za-z0-9_-])?)?")
_BARE = {XSD + "integer": r"-?[0-9]+", XSD + "decimal": r"-?[0-9]+\.[0-9]+", XSD + "boolean": "true|false"}
_TIGHTNESS = {"||": 1, "&&": 2, "+": 4, "-": 4, "*": 5, "/": 5}
_COMPARISON, _UNARY, _PRIMARY = 3, 6, 7


def printed(query: al.Query, prefixes: Mapping[str, str] | None = None) -> str:
    """The text of a query. It declares the query's own prefixes, and those of `prefixes` that it uses."""
    own = dict(query.prefixes)
    printer = Printer(own | {name: iri for name, iri in (prefixes or {}).items() if name not in own})
    body = printer.query(query)
    lines = [f"BASE <{query.base}>"] if query.base else []
    lines += (f"PREFIX {name}: <{iri}>" for name, iri in [*own.items(), *sorted(printer.used.items() - own.items())])
    return "\n".join([*lines, body])


def escaped(text: str) -> str:
    r"""N-Triples as text that is safe in SPARQL. Some engines decode \u before they parse, even in `\\u`."""
    return re.sub(r"(\\\\)([uU])|\\.", lambda m: f"{m[1]}\\U{ord(m[2]):08X}" if m[1] else m[0], text)


class Printer:
    """Writes the parts of one query. It lists in `used` the prefixes by which it has shortened an IRI."""

    def __init__(self, prefixes: Mapping[str, str] | None = None) -> None:
        fitting = [(iri, name) for name, iri in (prefixes or {}).items() if _PREFIX.fullmatch(name) and is_iri(iri)]
        self._prefix_of = dict(reversed(fitting))
        self.used: dict[str, str] = {}

    def query(self, query: al.Query) -> str:
        """A query without its declarations."""
        match query.form:
            case "SELECT":
                head = self._head(query.select)
            case "CONSTRUCT":
                head = _block("CONSTRUCT {", "\n".join(map(self.inside, query.template)))
            case "DESCRIBE":
                head = f"DESCRIBE {self._terms(query.described) or '*'}"
            case "ASK":
                head = "ASK"
            case _:
                assert_never(query.form)
        graphs = [f" FROM {self.term(each)}" for each in query.default_graphs]
        graphs += (f" FROM NAMED {self.term(each)}" for each in query.named_graphs)
        return self._body(head + "".join(graphs), query.select)

    def _head(self, select: al.Select) -> str:
        columns = "*" if select.columns is None else " ".join(map(self._key, select.columns))
        return " ".join(filter(None, ["SELECT", select.duplicates, columns]))

    def _body(self, head: str, select: al.Select) -> str:
        orderings = (
            f"{'DESC' if each.descending else 'ASC'}({self.expression(each.expression)})" for each in select.order_by
        )
        clauses = {
            "GROUP BY": " ".join(map(self._key, select.group_by)),
            "HAVING": " ".join(f"({self.expression(each)})" for each in select.having),
            "ORDER BY": " ".join(orderings),
            "LIMIT": "" if select.limit is None else str(select.limit),
            "OFFSET": str(select.offset or ""),
        }
        tail = "".join(f" {keyword} {text}" for keyword, text in clauses.items() if text)
        values = "" if select.values is None else f"\n{self.inside(select.values)}"
        return _block(f"{head} WHERE {{", self.inside(select.pattern)) + tail + values

    def _key(self, key: Expression | al.Binding) -> str:
        if isinstance(key, al.Binding):
            return f"({self.expression(key.expression)} AS {key.variable})"
        return str(key) if isinstance(key, ox.Variable) else f"({self.expression(key)})"

    # Patterns

    def group(self, pattern: Pattern, keyword: str = "") -> str:
        """A pattern in braces, after a keyword."""
        return _block(f"{keyword} {{".lstrip(), self.inside(pattern))

    def inside(self, pattern: Pattern) -> str:
        """What stands between the braces of a pattern."""
        match pattern:
            case al.Triple(subject, Role(iri, True), value):
                return self.inside(al.Triple(value, Role(iri), subject))
            case al.Triple(subject, predicate, value):
                verb = str(predicate) if isinstance(predicate, ox.Variable) else self.path(predicate)
                return f"{self.term(subject)} {verb} {self.term(value)} ."
            case al.Values():
                return self._values(pattern)
            case al.Join(parts):
                return self._after(parts[0], *map(self._element, parts[1:])) if parts else ""
            case al.Union(parts):
                return self._union(parts)
            case al.Filter(inner, conditions):
                return _lines(self.inside(inner), *map(self._filter, conditions))
            case al.LeftJoin(left, right, conditions):
                return self._after(left, _block("OPTIONAL {", self._after(right, *map(self._filter, conditions))))
            case al.Minus(left, right):
                return self._after(left, self.group(right, "MINUS"))
            case al.Lateral(left, right):
                return self._after(left, self.group(right, "LATERAL"))
            case al.Extend(inner, variable, expression):
                return self._after(inner, f"BIND({self.expression(expression)} AS {variable})")
            case al.Graph(name, inner):
                return self.group(inner, f"GRAPH {self.term(name)}")
            case al.Service(name, inner, silent):
                return self.group(inner, f"SERVICE {'SILENT ' if silent else ''}{self.term(name)}")
            case al.Distinct(inner, ()):
                return f"{{ {self._filter(al.Exists(inner))} }}"
            case al.Distinct(inner, variables):
                return self.inside(al.Select(inner, variables, "DISTINCT"))
            case al.Select():
                return f"{{ {self._body(self._head(pattern), pattern)} }}"
        assert_never(pattern)

    def _after(self, first: Pattern, *lines: str) -> str:
        """A pattern with lines after it. A filter would reach over those, so it gets braces of its own."""
        return _lines(self.group(first) if _ends_in_filter(first) else self.inside(first), *lines)

    def _element(self, pattern: Pattern) -> str:
        """A pattern that is joined with what stands before it, which OPTIONAL and its like would take in."""
        needs_braces = isinstance(pattern, al.Join | al.LeftJoin | al.Minus | al.Lateral | al.Extend)
        return self.group(pattern) if needs_braces or _ends_in_filter(pattern) else self.inside(pattern)

    def _union(self, parts: Sequence[Pattern]) -> str:
        if not parts:
            return "FILTER(1 = 0)"
        while len(parts) > _MOST_BRANCHES:
            size = _MOST_BRANCHES // 2
            parts = [al.Union(tuple(parts[start : start + size])) for start in range(0, len(parts), size)]
        return "\nUNION ".join(map(self.group, parts))

    def _values(self, table: al.Values) -> str:
        head = self._terms(table.variables)
        rows = [" ".join("UNDEF" if each is None else self.term(each) for each in row) for row in table.rows]
        if len(table.variables) != 1:
            head, rows = f"({head})", [f"({row})" for row in rows]
        return _block(f"VALUES {head} {{", _filled(rows))

    def _filter(self, condition: Expression) -> str:
        text = self.expression(condition)
        return f"FILTER {text}" if isinstance(_without_not(condition), al.Exists) else f"FILTER({text})"

    # Terms, paths and expressions

    def term(self, node: al.Node) -> str:
        """A variable or a term."""
        if isinstance(node, ox.NamedNode):
            parts = _LOCAL_NAME.fullmatch(node.value) if self._prefix_of else None
            if parts and (prefix := self._prefix_of.get(parts[1])) is not None:
                self.used[prefix] = parts[1]
                return f"{prefix}:{parts[2]}"
        elif isinstance(node, ox.Literal):
            form = _BARE.get(node.datatype.value)
            return node.value if form and re.fullmatch(form, node.value) else escaped(str(node))
        elif isinstance(node, al.TripleTerm):
            return f"<<( {self._terms(node.fields())} )>>"
        return str(node)

    def _terms(self, nodes: Iterable[al.Node]) -> str:
        return " ".join(map(self.term, nodes))

    def path(self, path: paths.Path) -> str:
        """A property path."""
        match path:
            case Role(iri, inverted):
                return ("^" if inverted else "") + ("a" if iri == TYPE else self.term(al.named(iri)))
            case paths.Chain(parts):
                return "/".join(
                    f"({self.path(each)})" if isinstance(each, paths.Choice) else self.path(each) for each in parts
                )
            case paths.Choice(parts):
                return _filled(f"{self.path(each)} |" for each in parts).removesuffix(" |")
            case paths.Repeat(Role(_, False) as role, times):
                return self.path(role) + times
            case paths.Repeat(inner, times):
                return f"({self.path(inner)}){times}"
            case paths.AnyBut(properties, inverted):
                return f"!({' | '.join(self.path(Role(each, inverted)) for each in properties)})"
        assert_never(path)

    def expression(self, expression: Expression, tightness: int = 0) -> str:
        """An expression. It gets brackets if its operator binds less tightly than its place asks for."""
        match expression:
            case al.Exists(pattern):
                return self.group(pattern, "EXISTS")
            case al.Operation("!", [al.Exists(pattern)]):
                return self.group(pattern, "NOT EXISTS")
            case al.Operation():
                text, own = self._operation(expression)
                return text if own >= tightness else f"({text})"
            case al.Call(function, arguments, distinct, separator):
                listed = ", ".join(map(self.expression, arguments)) or ("*" if function == "COUNT" else "")
                listed += "" if separator is None else f"; SEPARATOR = {self.term(separator)}"
                name = function if isinstance(function, str) else self.term(function)
                return f"{name}({'DISTINCT ' if distinct else ''}{listed})"
        return self.term(expression)

    def _operation(self, operation: al.Operation) -> tuple[str, int]:
        operator, (first, *rest) = operation.operator, operation.operands
        if operator in ("IN", "NOT IN"):
            listed = _filled(f"{self.expression(each)}," for each in rest).removesuffix(",")
            return _block(f"{self.expression(first, _COMPARISON + 1)} {operator} (", listed, ")"), _COMPARISON
        if not rest:
            # Without the brackets, a sign and a number would be read as one term.
            text = self.expression(first, _PRIMARY)
            return operator + (f"({text})" if isinstance(first, ox.Literal) else text), _UNARY
        own = _TIGHTNESS.get(operator, _COMPARISON)
        texts = [self.expression(first, own + (own == _COMPARISON)), *(self.expression(each, own + 1) for each in rest)]
        return f" {operator} ".join(texts), own


def _ends_in_filter(pattern: Pattern) -> bool:
    return isinstance(pattern, al.Filter) or pattern == al.NEVER


def _without_not(condition: Expression) -> Expression:
    return condition.operands[0] if isinstance(condition, al.Operation) and condition.operator == "!" else condition


def _lines(*lines: str) -> str:
    return "\n".join(filter(None, lines))


def _block(opening: str, body: str, closing: str = "}") -> str:
    """The body between brackets: on one line if it fits, and else one level further in."""
    if len(opening) + len(body) < _WIDTH and "\n " not in body:
        space = " " if closing == "}" else ""
        return opening + space + body.replace("\n", " ") + (space if body else "") + closing
    return f"{opening}\n  " + body.replace("\n", "\n  ") + f"\n{closing}"


def _filled(words: Iterable[str]) -> str:
    lines = [""]
    for word in words:
        if lines[-1] and len(lines[-1]) + len(word) > _WIDTH:
            lines.append("")
        lines[-1] += f" {word}" if lines[-1] else word
    return "\n".join(lines)
