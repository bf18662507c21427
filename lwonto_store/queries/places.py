"""Where the IRIs and the triples of a query or an update stand in its text, so that it can be edited in place."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.namespaces import LW
from lwonto_store.queries import algebra as al
from lwonto_store.queries.checking import check_operation
from lwonto_store.queries.grammar import split
from lwonto_store.queries.limits import Limits
from lwonto_store.queries.parser import Parser, make_room, parse
from lwonto_store.queries.paths import Path
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import QUERY_KEYWORDS, UPDATE_KEYWORDS, Token, flatten, tokenize
from lwonto_store.queries.triple_parser import Cursor, UnexpectedError


class Statement(NamedTuple):
    """All that is said of one subject. No path may stand in a template."""

    tokens: Sequence[Token]
    triples: Sequence[al.Triple]
    is_template: bool


class Step(NamedTuple):
    """An IRI as a predicate or as a step of a path, outside `!(…)`, with the `^` directly before it."""

    statement: Statement
    caret: Token | None


class Operation(NamedTuple):
    """A query, or one operation of an update."""

    declarations: Sequence[tuple[str, Token]]
    """The prefixes that are declared just before it, each with its namespace's token."""
    prologue: Prologue
    iris: Sequence[tuple[Token, str]]
    steps: Mapping[Token, Step]
    patterns: Sequence[al.Pattern]
    """What it matches against the data."""
    labelled: Mapping[ox.BlankNode, str]
    """The blank nodes that have a label in the text."""
    is_update: bool


def operations_of(text: str, prefixes: Mapping[str, str], *, checked: bool = True) -> list[Operation]:
    """The query, or the operations of the update. Unless it is `checked`, Oxigraph is not asked if it is valid."""
    prologue, found = Prologue(text, prefixes), []
    for piece in split(tokenize(text, prologue.is_prefix, Limits().nesting), ";"):
        if not (tokens := prologue.read(piece)):
            continue
        is_update = tokens[0].kind not in QUERY_KEYWORDS
        if is_update and tokens[0].kind not in UPDATE_KEYWORDS:
            raise prologue.error(tokens[0], f"expected a query or an update, not {tokens[0].text[:40]}")
        if checked and is_update:
            check_operation(tokens, prologue, [LW + "terms"])
        elif checked:
            parse(text, prefixes)
        before = piece[: len(piece) - len(tokens)]
        declarations = [(name.text[:-1], before[at + 1]) for at, name in enumerate(before) if name.kind == "name"]
        found.append(_operation(tokens, prologue.frozen(), declarations, is_update))
    if not found:
        raise InputError("the query is empty")
    return found


def _operation(
    tokens: Sequence[Token], prologue: Prologue, declarations: Sequence[tuple[str, Token]], is_update: bool
) -> Operation:
    make_room(tokens)
    parser = _Placing(prologue)
    try:
        patterns = parser.update(tokens) if is_update else [parser.query(Cursor(tokens, tokens[-1])).select]
    except UnexpectedError as error:
        raise error.explained(prologue) from None
    iris = [(token, prologue.iri(token)) for token in flatten(tokens) if token.kind in ("iri", "name")]
    return Operation(declarations, prologue, iris, parser.steps, patterns, parser.labelled(), is_update)


class _Placing(Parser):
    """The parser, which also notes where it has been."""

    def __init__(self, prologue: Prologue) -> None:
        super().__init__(prologue)
        self.steps: dict[Token, Step] = {}
        self._carets: dict[Token, Token | None] = {}
        self._is_template = False

    def labelled(self) -> dict[ox.BlankNode, str]:
        return {node: label for label, node in self._labels.items()}

    def update(self, tokens: Sequence[Token]) -> list[al.Pattern]:
        """The patterns of an operation. That of `DELETE WHERE` is a template too."""
        patterns = []
        for at, token in enumerate(tokens):
            if token.kind == "{":
                is_pattern = tokens[at - 1].kind == "WHERE"
                self._is_template = not is_pattern or tokens[1].kind == "WHERE"
                group = self.group(token)
                if is_pattern:
                    patterns.append(group)
        return patterns

    def _template(self, group: Token) -> tuple[al.Triple, ...]:
        self._is_template = True
        triples = super()._template(group)
        self._is_template = False
        return triples

    def triples(self, cursor: Cursor) -> list[al.Triple]:
        self._carets, tokens = {}, [cursor.peek()]
        found = super().triples(cursor)
        while (token := cursor.peek(-len(tokens))) is not tokens[0]:
            tokens.append(token)
        statement = Statement([tokens[0], *reversed(tokens[1:])], found, self._is_template)
        self.steps |= {token: Step(statement, caret) for token, caret in self._carets.items()}
        return found

    def _step(self, cursor: Cursor) -> Path:
        caret = cursor.peek() if cursor.peek().kind == "^" else None
        self._carets[cursor.peek(1 if caret else 0)] = caret
        return super()._step(cursor)

    def _negated(self, cursor: Cursor) -> Path:
        outside = dict(self._carets)
        path = super()._negated(cursor)
        self._carets = outside
        return path
