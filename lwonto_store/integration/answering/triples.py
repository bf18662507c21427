"""Reads the tokens of a block of triple patterns. Oxigraph has already found that the query parses."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.integration.answering.patterns import Compound, Constant, Node, Path, inverse_path, joined_path
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import RDF
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import Token


class TriplePattern(NamedTuple):
    """A triple pattern, or a path between two nodes."""

    subject: Node
    predicate: Path | ox.Variable
    value: Node


class UnreadableError(Exception):
    """The block has syntax beyond SPARQL 1.1, such as a triple term."""


class TripleReader:
    """Collects the patterns of one block. Each blank node becomes a new variable, which is listed in `blanks`."""

    def __init__(self, prologue: Prologue, fresh: Callable[[str], ox.Variable]) -> None:
        self._prologue, self._fresh = prologue, fresh
        self.triples: list[TriplePattern] = []
        self.blanks: dict[object, ox.Variable] = {}

    def read(self, tokens: Sequence[Token]) -> None:
        """Takes in a run of triple patterns."""
        pending = list(reversed(tokens))
        while pending:
            if not _take(pending, "."):
                self._properties(self._node(pending), pending)

    def _properties(self, subject: Node, pending: list[Token]) -> None:
        while pending and pending[-1].kind != ".":
            if _take(pending, ";"):
                continue
            is_variable = pending[-1].kind == "variable"
            predicate = ox.Variable(pending.pop().text[1:]) if is_variable else self._path(pending)
            self.triples.append(TriplePattern(subject, predicate, self._node(pending)))
            while _take(pending, ","):
                self.triples.append(TriplePattern(subject, predicate, self._node(pending)))

    def _blank(self, key: object) -> ox.Variable:
        if key not in self.blanks:
            self.blanks[key] = self._fresh("blank")
        return self.blanks[key]

    def _node(self, pending: list[Token]) -> Node:
        if not pending:
            raise UnreadableError
        token = pending.pop()
        if token.kind == "variable":
            return ox.Variable(token.text[1:])
        if token.kind == "blank":
            return self._blank(token.text)
        if token.kind == "[":
            self._properties(self._blank(token), list(reversed(token.children)))
            return self._blank(token)
        if token.kind == "(":
            return self._list(list(reversed(token.children)))
        spelled = [token]
        if token.kind == "string" and pending and pending[-1].kind in ("language", "^^"):
            spelled += [pending.pop()] if pending[-1].kind == "language" else [pending.pop(), pending.pop()]
        if token.kind in ("TRUE", "FALSE"):
            return ox.Literal(token.kind == "TRUE")
        term = self._prologue.constant(spelled)
        if not isinstance(term, Constant):
            raise UnreadableError
        return term

    def _list(self, pending: list[Token]) -> Node:
        members = []
        while pending:
            members.append(self._node(pending))
        rest: Node = ox.NamedNode(RDF + "nil")
        for member in reversed(members):
            cell = self._blank(object())
            self.triples.append(TriplePattern(cell, Role(RDF + "first"), member))
            self.triples.append(TriplePattern(cell, Role(RDF + "rest"), rest))
            rest = cell
        return rest

    def _path(self, pending: list[Token]) -> Path:
        alternatives = [[self._step(pending)]]
        while pending and pending[-1].kind in ("|", "/"):
            if pending.pop().kind == "|":
                alternatives.append([])
            alternatives[-1].append(self._step(pending))
        return joined_path("|", [joined_path("/", steps) for steps in alternatives])

    def _step(self, pending: list[Token]) -> Path:
        if _take(pending, "^"):
            return inverse_path(self._step(pending))
        path = Compound("!", tuple(self._negated(pending))) if _take(pending, "!") else self._primary(pending.pop())
        if pending and pending[-1].kind in ("*", "+", "?"):
            return Compound(pending.pop().kind, (path,))
        return path

    def _negated(self, pending: list[Token]) -> Sequence[Path]:
        if _take(pending, "^"):
            return [inverse_path(self._primary(pending.pop()))]
        path = self._primary(pending.pop())
        return path.parts if isinstance(path, Compound) else [path]

    def _primary(self, token: Token) -> Path:
        if token.kind == "(" and token.children:
            return self._path(list(reversed(token.children)))
        if token.kind == "A":
            return Role(TYPE)
        if token.kind not in ("iri", "name"):
            raise UnreadableError
        return Role(self._prologue.iri(token))


def _take(pending: list[Token], kind: str) -> bool:
    if pending and pending[-1].kind == kind:
        pending.pop()
        return True
    return False
