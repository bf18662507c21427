"""The part of the parser that reads terms, property paths and triple patterns."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import Literal, cast

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import RDF
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries import paths
from lwonto_store.queries.algebra import Constant, Node, Triple, TripleTerm
from lwonto_store.queries.paths import Path
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import Token

ROUND = ("(", "expression")
"""The kinds of token that a pair of round brackets can be."""
_REIFIES = Role(RDF + "reifies")


class UnexpectedError(Exception):
    """The parser cannot go on at a token."""

    def __init__(self, token: Token) -> None:
        self._token = token

    def explained(self, prologue: Prologue) -> InputError:
        """The error for the user."""
        return prologue.error(self._token, f"{self._token.text[:40] or 'the end'} cannot stand here")


class Cursor:
    """A place among the tokens of one level of brackets."""

    def __init__(self, tokens: Sequence[Token], around: Token) -> None:
        self._tokens, self._around, self._at = tokens, around, 0

    @classmethod
    def inside(cls, brackets: Token) -> Cursor:
        """The start of what a pair of brackets holds."""
        return cls(brackets.children, brackets)

    def __bool__(self) -> bool:
        return self._at < len(self._tokens)

    def peek(self, ahead: int = 0) -> Token:
        """A token that is still to come; past the end, one that has no kind."""
        at = self._at + ahead
        return self._tokens[at] if at < len(self._tokens) else Token("", "", self._around.end, self._around.end)

    def next(self, *kinds: str) -> Token:
        """Moves past a token, which must be of one of the kinds, if any are given."""
        token = self.peek()
        if not self or (kinds and token.kind not in kinds):
            raise UnexpectedError(token)
        self._at += 1
        return token

    def take(self, *kinds: str) -> bool:
        """Moves past the next tokens, if they are of these kinds in this order."""
        found = all(self.peek(ahead).kind == kind for ahead, kind in enumerate(kinds))
        self._at += len(kinds) if found else 0
        return found

    def end(self) -> None:
        """Raises if a token is left."""
        if self:
            raise UnexpectedError(self.peek())


class TripleParser:
    """Reads the terms and triples of one query. Lists, `[ … ]` and the annotations of RDF 1.2 become plain triples."""

    def __init__(self, prologue: Prologue) -> None:
        self._prologue = prologue
        self._labels: dict[str, ox.BlankNode] = {}
        self._numbers = count(1)
        self._triples: list[Triple] = []

    def triples(self, cursor: Cursor) -> list[Triple]:
        """All that is said of one subject."""
        self._triples = []
        self._properties(self._node(cursor), cursor)
        return self._triples

    def iri(self, cursor: Cursor) -> ox.NamedNode:
        """An IRI, in brackets or with a prefix."""
        return ox.NamedNode(self._prologue.iri(cursor.next("iri", "name")))

    def variable(self, cursor: Cursor) -> ox.Variable:
        """A variable."""
        token = cursor.next("variable")
        try:
            return ox.Variable(token.text[1:])
        except ValueError:
            raise UnexpectedError(token) from None

    def name(self, cursor: Cursor) -> ox.NamedNode | ox.Variable:
        """An IRI or a variable."""
        return self.variable(cursor) if cursor.peek().kind == "variable" else self.iri(cursor)

    def term(self, cursor: Cursor) -> ox.Variable | Constant | TripleTerm:
        """A variable, an IRI, a literal or a triple term."""
        if cursor.peek().kind in ("variable", "iri", "name"):
            return self.name(cursor)
        if cursor.take("<<"):
            inside = Cursor.inside(cursor.next(*ROUND))
            term = self._triple_term(inside)
            inside.end()
            cursor.next(">>")
            return term
        spelled = [cursor.next("string", "number", "TRUE", "FALSE")]
        if cursor.peek().kind == "language":
            spelled.append(cursor.next())
        elif cursor.peek().kind == "^^":
            spelled += cursor.next(), cursor.next()
        if not isinstance(literal := self._prologue.constant(spelled), ox.Literal):
            raise UnexpectedError(spelled[-1])
        return literal

    def _blank(self) -> ox.BlankNode:
        return ox.BlankNode(f"b{next(self._numbers)}")

    def _node(self, cursor: Cursor) -> Node:
        token = cursor.peek()
        if cursor.take("blank"):
            return self._labels.setdefault(token.text, self._blank())
        if cursor.take("["):
            return self._described(self._blank(), Cursor.inside(token))
        if token.kind in ROUND:
            return self._list(Cursor.inside(cursor.next()))
        if token.kind == "<<" and cursor.peek(1).kind not in ROUND:
            cursor.next()
            term = self._triple_term(cursor)
            reifier = self._reifier(cursor, term)
            cursor.next(">>")
            return reifier
        return self.term(cursor)

    def _described(self, subject: Node, inside: Cursor) -> Node:
        self._properties(subject, inside)
        inside.end()
        return subject

    def _list(self, cursor: Cursor) -> Node:
        members = []
        while cursor:
            members.append(self._node(cursor))
        rest: Node = ox.NamedNode(RDF + "nil")
        for member in reversed(members):
            cell = self._blank()
            self._triples += Triple(cell, Role(RDF + "first"), member), Triple(cell, Role(RDF + "rest"), rest)
            rest = cell
        return rest

    def _properties(self, subject: Node, cursor: Cursor) -> None:
        while cursor.peek().kind in ("variable", "iri", "name", "A", "^", "!", *ROUND):
            predicate = self.variable(cursor) if cursor.peek().kind == "variable" else self._path(cursor)
            while True:
                at, value = len(self._triples), self._node(cursor)
                self._triples.insert(at, Triple(subject, predicate, value))
                self._annotations(self._triples[at], cursor)
                if not cursor.take(","):
                    break
            if cursor.peek().kind != ";":
                return
            while cursor.take(";"):
                pass

    def _triple_term(self, cursor: Cursor) -> TripleTerm:
        subject = self._node(cursor)
        predicate = ox.NamedNode(TYPE) if cursor.take("A") else self.name(cursor)
        return TripleTerm(subject, predicate, self._node(cursor))

    def _reifier(self, cursor: Cursor, term: TripleTerm) -> Node:
        is_named = cursor.take("~") and cursor.peek().kind in ("variable", "iri", "name", "blank", "[")
        reifier = self._node(cursor) if is_named else self._blank()
        self._triples.append(Triple(reifier, _REIFIES, term))
        return reifier

    def _annotations(self, triple: Triple, cursor: Cursor) -> None:
        while cursor.peek().kind == "~" or _is_annotation(cursor.peek()):
            predicate = triple.predicate
            if not isinstance(predicate, Role | ox.Variable):
                raise UnexpectedError(cursor.peek())
            name = ox.NamedNode(predicate.property) if isinstance(predicate, Role) else predicate
            reifier = self._reifier(cursor, TripleTerm(triple.subject, name, triple.value))
            if _is_annotation(block := cursor.peek()):
                self._described(reifier, Cursor(cursor.next().children[1:-1], block))

    def _path(self, cursor: Cursor) -> Path:
        choices = [[self._step(cursor)]]
        while cursor.peek().kind in ("|", "/"):
            if cursor.next().kind == "|":
                choices.append([])
            choices[-1].append(self._step(cursor))
        return paths.choice(map(paths.chain, choices))

    def _step(self, cursor: Cursor) -> Path:
        is_inverse = cursor.take("^")
        path = self._negated(cursor) if cursor.take("!") else self._primary(cursor)
        if cursor.peek().kind in ("*", "+", "?"):
            path = paths.Repeat(path, cast(Literal["*", "+", "?"], cursor.next().kind))
        return paths.inverse(path) if is_inverse else path

    def _negated(self, cursor: Cursor) -> Path:
        start = cursor.peek()
        listed = paths.inverse(self._primary(cursor)) if cursor.take("^") else self._primary(cursor)
        roles = [step for step in paths.steps_of(listed) if isinstance(step, Role)]
        if not roles:
            raise UnexpectedError(start)
        sides = ((tuple(role.property for role in roles if role.inverted == back), back) for back in (False, True))
        return paths.choice(paths.AnyBut(*side) for side in sides if side[0])

    def _primary(self, cursor: Cursor) -> Path:
        if cursor.peek().kind not in ROUND:
            return Role(TYPE if cursor.take("A") else self.iri(cursor).value)
        inside = Cursor.inside(cursor.next())
        path = self._path(inside)
        inside.end()
        return path


def _is_annotation(token: Token) -> bool:
    return token.kind == "{" and bool(token.children) and token.children[0].kind == "|"
