"""Reads the text of a query into the algebra. Oxigraph judges whether the text is valid, and so words most errors."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar, cast

import pyoxigraph as ox

from lwonto_store.errors import InputError, LimitError
from lwonto_store.namespaces import LW
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths
from lwonto_store.queries.algebra import Expression, Pattern
from lwonto_store.queries.checking import explain, query_fault
from lwonto_store.queries.limits import Limits
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import QUERY_KEYWORDS, Token, flatten, tokenize
from lwonto_store.queries.triple_parser import ROUND, Cursor, TripleParser, UnexpectedError

MAX_JOINED = 300
"""Oxigraph plans a query even to check its syntax, in time that is cubic in the triples that one group joins."""
_FRAMES_PER_LINK = 12
_LINKS = ("{", ".", "|", "/", "||", "&&", "BIND", "+", "-", "*", "!")
_AFTER_KEYS = ("HAVING", "ORDER", "LIMIT", "OFFSET", "VALUES", "")
_T = TypeVar("_T")


def parse(
    text: str, prefixes: Mapping[str, str] | None = None, base: str | None = None, nesting: int = Limits().nesting
) -> al.Query:
    """The tree of a query, which may use the `prefixes` without declaring them, and nest brackets so deep."""
    prologue = Prologue(text.removeprefix("\ufeff"), prefixes or {}, base)
    tokens = prologue.read(tokenize(prologue.text, prologue.is_prefix, nesting))
    if not tokens:
        raise InputError("the query is empty")
    if tokens[0].kind not in QUERY_KEYWORDS:
        raise prologue.error(tokens[0], "only SELECT, ASK, CONSTRUCT and DESCRIBE can be answered here")
    make_room(tokens)

    def check() -> None:
        if fault := query_fault(prologue.text, prologue.needed(), base, [LW + "terms"]):
            raise explain(fault, tokens, prologue) from None

    try:
        query = Parser(prologue).query(Cursor(tokens, tokens[-1]))
    except UnexpectedError as error:
        check()
        raise error.explained(prologue) from None
    check()
    return query


def parse_group(group: Token, prologue: Prologue) -> Pattern:
    """The tree of one group, out of a query or an update that is known to be valid."""
    make_room([group])
    try:
        return Parser(prologue).group(group)
    except UnexpectedError as error:
        raise error.explained(prologue) from None


def make_room(tokens: Sequence[Token]) -> None:
    """Refuses a query that is too long. Each OPTIONAL in a row makes the tree deeper, so Python must be let follow."""
    links = sum(token.kind in _LINKS for token in flatten(tokens))
    for brackets in (token for token in flatten(tokens) if token.kind == "expression"):
        links += sum(token.kind == "number" and token.text[0] in "+-" for token in brackets.children[1:])
    if links > Limits().links:
        raise LimitError(f"the query chains more than {Limits().links:,} patterns and operators; shorten it")
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 500 + _FRAMES_PER_LINK * links))


class Parser(TripleParser):
    """Reads a query, or one of its groups."""

    def query(self, cursor: Cursor) -> al.Query:
        """The query after its declarations."""
        form, head = cursor.peek().kind, dict[str, Any]()
        template, described = None, []
        if form == "SELECT":
            head = self._head(cursor)
        elif cursor.next().kind == "CONSTRUCT" and cursor.peek().kind == "{":
            template = self._template(cursor.next())
        elif form == "DESCRIBE" and not cursor.take("*"):
            while cursor.peek().kind in ("variable", "iri", "name"):
                described.append(self.name(cursor))
        graphs: dict[bool, list[ox.NamedNode]] = {False: [], True: []}
        while cursor.take("FROM"):
            graphs[cursor.take("NAMED")].append(self.iri(cursor))
        cursor.take("WHERE")
        if form == "CONSTRUCT" and template is None:
            template = self._template(cursor.next("{"))
            pattern = al.join(template)
        else:
            pattern = al.ALWAYS if form == "DESCRIBE" and cursor.peek().kind != "{" else self.group(cursor.next("{"))
        return al.Query(
            cast(Any, form),
            al.Select(pattern, **head, **self._tail(cursor)),
            template or (),
            tuple(described),
            default_graphs=tuple(graphs[False]),
            named_graphs=tuple(graphs[True]),
            base=self._prologue.base,
            prefixes=tuple(self._prologue.declared.items()),
        )

    def _template(self, group: Token) -> tuple[al.Triple, ...]:
        cursor, triples = Cursor.inside(group), []
        while cursor:
            if not cursor.take("."):
                triples += self.triples(cursor)
        return tuple(triples)

    def _head(self, cursor: Cursor) -> dict[str, Any]:
        cursor.next("SELECT")
        duplicates = cursor.next().kind if cursor.peek().kind in ("DISTINCT", "REDUCED") else None
        if cursor.take("*"):
            return {"duplicates": duplicates}
        columns = []
        while cursor.peek().kind in ("variable", *ROUND):
            columns.append(self._key(cursor))
        return {"duplicates": duplicates, "columns": tuple(columns)}

    def _tail(self, cursor: Cursor) -> dict[str, Any]:
        def listed(read: Callable[[Cursor], _T]) -> tuple[_T, ...]:
            found = [read(cursor)]
            while cursor.peek().kind not in _AFTER_KEYS:
                found.append(read(cursor))
            return tuple(found)

        tail: dict[str, Any] = {}
        if cursor.take("GROUP", "BY"):
            tail["group_by"] = listed(self._key)
        if cursor.take("HAVING"):
            tail["having"] = listed(self._primary_expression)
        if cursor.take("ORDER", "BY"):
            tail["order_by"] = listed(self._ordering)
        while cursor.peek().kind in ("LIMIT", "OFFSET"):
            keyword, number = cursor.next(), cursor.next("number")
            if not number.text.isdecimal() or len(number.text) > 30:
                raise UnexpectedError(number)
            tail[keyword.kind.lower()] = int(number.text)
        if cursor.take("VALUES"):
            tail["values"] = self._values(cursor)
        cursor.end()
        return tail

    def _key(self, cursor: Cursor) -> Expression | al.Binding:
        if cursor.peek().kind not in ROUND:
            return self._primary_expression(cursor)
        inside = Cursor.inside(cursor.next())
        expression = self._expression(inside)
        key = al.Binding(expression, self.variable(inside)) if inside.take("AS") else expression
        inside.end()
        return key

    def _ordering(self, cursor: Cursor) -> al.Ordering:
        descending = not cursor.take("ASC") and cursor.take("DESC")
        return al.Ordering(self._primary_expression(cursor), descending)

    def _values(self, cursor: Cursor) -> al.Values:
        def each(read: Callable[[Cursor], _T], brackets: Token) -> tuple[_T, ...]:
            inside, found = Cursor.inside(brackets), []
            while inside:
                found.append(read(inside))
            return tuple(found)

        def cell(inside: Cursor) -> Any:
            return None if inside.take("UNDEF") else self.term(inside)

        if cursor.peek().kind == "variable":
            return al.Values((self.variable(cursor),), each(lambda inside: (cell(inside),), cursor.next("{")))
        variables = each(self.variable, cursor.next(*ROUND))
        return al.Values(variables, each(lambda inside: each(cell, inside.next(*ROUND)), cursor.next("{")))

    # Patterns

    def group(self, group: Token) -> Pattern:
        """The pattern between a pair of braces."""
        pattern, conditions = self._filtered(group)
        return al.Filter(pattern, conditions) if conditions else pattern

    def _filtered(self, group: Token) -> tuple[Pattern, tuple[Expression, ...]]:
        """A group and its own filters apart, since those of an OPTIONAL also see what is on its left."""
        cursor = Cursor.inside(group)
        if cursor.peek().kind == "SELECT":
            head = self._head(cursor)
            cursor.take("WHERE")
            return al.Select(self.group(cursor.next("{")), **head, **self._tail(cursor)), ()
        parts: list[Pattern] = []
        conditions = []
        while cursor:
            if cursor.take("FILTER"):
                conditions.append(self._primary_expression(cursor))
            elif cursor.take("OPTIONAL"):
                parts = [al.LeftJoin(_joined(parts), *self._filtered(cursor.next("{")))]
            elif cursor.take("MINUS"):
                parts = [al.Minus(_joined(parts), self.group(cursor.next("{")))]
            elif cursor.take("LATERAL"):
                parts = [al.Lateral(_joined(parts), self.group(cursor.next("{")))]
            elif cursor.take("BIND"):
                if not isinstance(binding := self._key(cursor), al.Binding):
                    raise UnexpectedError(cursor.peek())
                parts = [al.Extend(_joined(parts), binding.variable, binding.expression)]
            elif not cursor.take("."):
                parts += self._joined_part(cursor)
        return _joined(parts), tuple(conditions)

    def _joined_part(self, cursor: Cursor) -> list[Pattern]:
        if cursor.take("GRAPH"):
            return [al.Graph(self.name(cursor), self.group(cursor.next("{")))]
        if cursor.take("SERVICE"):
            silent = cursor.take("SILENT")
            return [al.Service(self.name(cursor), self.group(cursor.next("{")), silent)]
        if cursor.take("VALUES"):
            return [self._values(cursor)]
        if cursor.peek().kind != "{":
            return list(self.triples(cursor))
        branches = [self.group(cursor.next())]
        while cursor.take("UNION"):
            branches.append(self.group(cursor.next("{")))
        return [al.union(branches)]

    # Expressions, from the loosest operator to the tightest

    def _expression(self, cursor: Cursor) -> Expression:
        choices = [[self._comparison(cursor)]]
        while cursor.peek().kind in ("||", "&&"):
            if cursor.next().kind == "||":
                choices.append([])
            choices[-1].append(self._comparison(cursor))
        return al.operation("||", *(al.operation("&&", *each) for each in choices))

    def _comparison(self, cursor: Cursor) -> Expression:
        left = self._sum(cursor)
        if (is_negated := cursor.take("NOT", "IN")) or cursor.take("IN"):
            listed = self._call("IN", cursor.next(*ROUND)).arguments
            return al.operation("NOT IN" if is_negated else "IN", left, *listed)
        if cursor.peek().kind not in ("=", "!=", "<", ">"):
            return left
        sign = cursor.next().kind + ("=" if cursor.take("=") else "")
        return al.operation(cast(al.Operator, sign), left, self._sum(cursor))

    def _sum(self, cursor: Cursor) -> Expression:
        left = self._product(cursor, self._unary(cursor))
        # The tokens of `?x -1` are a variable and a negative number.
        while (token := cursor.peek()).kind in ("+", "-", "number") and token.text[0] in "+-":
            cursor.next()
            unsigned = Cursor([Token("number", token.text[1:], token.start + 1, token.end)], token)
            right = self.term(unsigned) if token.kind == "number" else self._unary(cursor)
            left = al.operation(cast(al.Operator, token.text[0]), left, self._product(cursor, right))
        return left

    def _product(self, cursor: Cursor, left: Expression) -> Expression:
        while cursor.peek().kind in ("*", "/"):
            left = al.operation(cast(al.Operator, cursor.next().kind), left, self._unary(cursor))
        return left

    def _unary(self, cursor: Cursor) -> Expression:
        if cursor.peek().kind in ("!", "+", "-"):
            return al.operation(cast(al.Operator, cursor.next().kind), self._unary(cursor))
        return self._primary_expression(cursor)

    def _primary_expression(self, cursor: Cursor) -> Expression:
        if cursor.take("NOT", "EXISTS"):
            return al.operation("!", al.Exists(self.group(cursor.next("{"))))
        if cursor.take("EXISTS"):
            return al.Exists(self.group(cursor.next("{")))
        token = cursor.peek()
        if token.kind in ROUND:
            inside = Cursor.inside(cursor.next())
            expression = self._expression(inside)
            inside.end()
            return expression
        if cursor.peek(1).kind in ROUND and token.kind in ("iri", "name"):
            return self._call(self.iri(cursor), cursor.next())
        if cursor.peek(1).kind in ROUND and token.kind.isupper():
            return self._call(cursor.next().kind, cursor.next())
        return self.term(cursor)

    def _call(self, function: str | ox.NamedNode, brackets: Token) -> al.Call:
        cursor = Cursor.inside(brackets)
        distinct = cursor.take("DISTINCT")
        arguments = [] if not cursor or cursor.take("*") else [self._expression(cursor)]
        while cursor.take(","):
            arguments.append(self._expression(cursor))
        separator: Any = self.term(cursor) if cursor.take(";", "SEPARATOR", "=") else None
        cursor.end()
        return al.Call(function, tuple(arguments), distinct, separator)


def _joined(parts: list[Pattern]) -> Pattern:
    pattern = al.join(parts)
    predicates = (part.predicate for part in al.joined_parts(pattern) if isinstance(part, al.Triple))
    if sum(map(_steps_in_a_row, predicates)) > MAX_JOINED:
        raise LimitError(
            f"a group of the query joins more triples and steps of paths than the limit of {MAX_JOINED}; "
            "shorten it, or repeat a step with + or *"
        )
    return pattern


def _steps_in_a_row(path: paths.Path | ox.Variable) -> int:
    if isinstance(path, paths.Chain | paths.Choice):
        return (sum if isinstance(path, paths.Chain) else max)(map(_steps_in_a_row, path.parts))
    return _steps_in_a_row(path.path) if isinstance(path, paths.Repeat) else 1
