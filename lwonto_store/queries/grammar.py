"""Cuts the tokens of a query into its clauses, and those of a group into its elements."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lwonto_store.queries.tokens import Token


class Clauses(NamedTuple):
    """The tokens of a query or sub-query, around its pattern. Templates and the rows of VALUES are left out."""

    head: Sequence[Token]
    where: Token | None
    tail: Sequence[Token]

    def projects(self, variable: str) -> bool:
        """Whether the head projects this variable of the pattern."""
        return any(token.kind == "*" or name_of([token]) == variable for token in self.head)


def clauses(tokens: Sequence[Token]) -> Clauses:
    """Find the pattern of a query or sub-query."""
    head: list[Token] = []
    tail: list[Token] = []
    where = None
    for at, token in enumerate(tokens):
        before = [each.kind for each in tokens[max(0, at - 2) : at]]
        if token.kind != "{" or before[-1:] == ["EXISTS"]:
            (tail if where else head).append(token)
        elif where is None and before[-1:] != ["CONSTRUCT"] and before[:1] != ["VALUES"]:
            where = token
    return Clauses(head, where, tail)


def elements(group: Token) -> Iterator[tuple[str, Sequence[Token]]]:
    """Each element of a group with its kind: a keyword, "{" for a group or a UNION, or "triples" for other tokens."""
    tokens = group.children
    kinds = [token.kind for token in tokens]
    at = 0
    while at < len(tokens):
        kind, last = kinds[at], at
        if kind == "{":
            while kinds[last + 1 : last + 3] == ["UNION", "{"]:
                last += 2
        elif kind in ("OPTIONAL", "MINUS", "LATERAL") and kinds[at + 1 : at + 2] == ["{"]:
            last += 1
        elif kind == "GRAPH" and kinds[at + 2 : at + 3] == ["{"]:
            last += 2
        elif kind in ("FILTER", "BIND"):
            last = _first(kinds, at + 1, ("expression", "{")) or at
        elif kind in ("SERVICE", "VALUES"):
            last = _first(kinds, at + 2, ("{",)) or at
        yield kind if last > at or kind == "{" else "triples", tokens[at : last + 1]
        at = last + 1


def is_sub_query(group: Token) -> bool:
    """Whether the braces hold a SELECT."""
    return bool(group.children) and group.children[0].kind == "SELECT"


def name_of(tokens: Sequence[Token]) -> str | None:
    """The name of the variable, if the tokens are one variable and no more."""
    return tokens[0].text[1:] if len(tokens) == 1 and tokens[0].kind == "variable" else None


def assignment(token: Token) -> tuple[str, Sequence[Token]] | None:
    """The variable and the expression of `(expression AS ?variable)`."""
    inside = token.children
    if token.kind == "expression" and len(inside) > 2 and inside[-2].kind == "AS" and (name := name_of(inside[-1:])):
        return name, inside[:-2]
    return None


def split(tokens: Sequence[Token], separator: str) -> list[list[Token]]:
    """The runs of tokens between the separators."""
    pieces: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind == separator:
            pieces.append([])
        else:
            pieces[-1].append(token)
    return pieces


def _first(kinds: Sequence[str], start: int, wanted: Sequence[str]) -> int | None:
    """The index of the bracket that ends an element. It is never far, as in FILTER NOT EXISTS {…}."""
    return next((at for at in range(start, min(start + 3, len(kinds))) if kinds[at] in wanted), None)
