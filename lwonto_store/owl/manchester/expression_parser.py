"""Reads class expressions, data ranges, roles and values from text."""

from __future__ import annotations

import json
import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from itertools import takewhile
from typing import Generic, NoReturn, TypeVar

from lwonto_store.errors import InputError
from lwonto_store.logic.constraints import MAX_NUMBER, Role
from lwonto_store.logic.vocabulary import CONCEPT, DATATYPE, PROPERTY
from lwonto_store.namespaces import XSD
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import FACETS, THING
from lwonto_store.owl.manchester.printer import COUNTS

T = TypeVar("T")
C = TypeVar("C")

ANYTHING, INDIVIDUAL = 0, -1
Resolve = Callable[[str, int], str]
"""Gives the IRI of a name, whose place calls for a CONCEPT, a DATATYPE, a PROPERTY, an INDIVIDUAL or ANYTHING."""

MAX_DEPTH = 50
"""How deep text may nest. Each level takes up to eight frames of Python's stack, and may add two to an expression."""

_IRI = r"<[^<>\s]*>"
_STRING = r'"(?:[^"\\]|\\.)*"'
_TOKEN = rf"\??{_IRI}|'(?:[^'\\]|\\.)*'|{_STRING}(?:@[\w-]+|\^\^)?|[<>]=?(?![^\W\d])"
_PUNCTUATION = ("", "(", ")", "{", "}", "[", "]", ",", "->")
_AFTER_A_CLASS = ("and", "or", "subclassof", "equivalentto", "disjointwith", "disjointunionof", "haskey")
_UNQUOTED = {
    "integer": r"[+-]?[0-9]+",
    "decimal": r"[+-]?[0-9]*\.[0-9]+",
    "double": r"[+-]?[0-9]*\.?[0-9]+[eE][+-]?[0-9]+",
    "boolean": "true|false",
}


def tokenize(line: str, marks: str = r"(){}\[\],") -> list[str]:
    """The words, names, strings and marks of a line, up to a `#` comment. `marks` is a set of a regular expression."""
    return list(takewhile(lambda token: token[0] != "#", re.findall(rf"{_TOKEN}|[{marks}]|[^\s{marks}]+", line)))


class ClassGrammar(ABC, Generic[C]):
    """A cursor over tokens, and the grammar of `and`, `or`, `not` and parentheses. A subclass builds the results.

    Each method reads one thing, or raises an InputError that says what it expected.
    Keywords may be in any case. They are told from names by their place, so a term may be called Range or Value.
    """

    restrictions: tuple[str, ...] = ("some", "only", *COUNTS)
    """The words that make a restriction of the role before them."""
    endings: tuple[str, ...] = ("", ")", "and", "or")
    """The tokens that can follow a whole operand."""

    def __init__(self, tokens: list[str]) -> None:
        self.tokens, self.at, self._depth = tokens, 0, 0

    def peek(self, ahead: int = 0) -> str:
        """The token so far ahead, or the empty string past the end."""
        return self.tokens[self.at + ahead] if self.at + ahead < len(self.tokens) else ""

    def word(self, ahead: int = 0) -> str:
        """As `peek`, in the form in which keywords are compared."""
        return self.peek(ahead).lower().removesuffix(":")

    def take(self, word: str) -> bool:
        """Passes over this keyword or bracket, if it comes next."""
        if self.word() != word:
            return False
        self.at += 1
        return True

    def take_operator(self, word: str) -> bool:
        """As `take`, for a word that needs an operand. Without one it is the name of a term."""
        return not self.ends(1) and self.word(1) not in self.restrictions and self.take(word)

    def ends(self, ahead: int = 0) -> bool:
        """Whether no operand can start at this token."""
        return self.word(ahead) in self.endings

    def expect(self, token: str) -> None:
        """Passes over a bracket that must come next."""
        if not self.take(token):
            self.fail(repr(token))

    def finish(self) -> None:
        """Makes sure that nothing is left."""
        if self.peek():
            self.fail("the end of the line")

    def fail(self, expected: str) -> NoReturn:
        """Says what should have come next."""
        found = repr(self.peek()[:60]) if self.peek() else "the end of the line"
        raise InputError(f"expected {expected}, but found {found}")

    def several(self, read: Callable[[], T], separator: str = ",") -> list[T]:
        """One or more of something."""
        found = [read()]
        while self.take(separator):
            found.append(read())
        return found

    def enclosed(self, read: Callable[[], T], closing: str) -> list[T]:
        """Any number of something, up to and with a closing bracket."""
        found = [] if self.peek() == closing else self.several(read)
        self.expect(closing)
        return found

    def nested(self, read: Callable[[], T]) -> T:
        """Reads something one level deeper."""
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise InputError(f"it nests more than {MAX_DEPTH} deep")
        found = read()
        self._depth -= 1
        return found

    def parenthesized(self, read: Callable[[], T]) -> T:
        """Reads something one level deeper, and the parentheses around it."""
        self.expect("(")
        found = self.nested(read)
        self.expect(")")
        return found

    def number(self) -> int:
        """The number of a cardinality."""
        if not re.fullmatch(r"[0-9]{1,19}", token := self.peek()) or int(token) >= MAX_NUMBER:
            self.fail("a whole number from 0 to 10^18")
        self.at += 1
        return int(token)

    def boolean(self, operand: Callable[[], C]) -> C:
        """Operands with `and` and `or` between them. `and` binds tighter."""
        alternatives: list[C] = []
        while not alternatives or self.take("or"):
            alternatives.append(self.joined("and", self.several(operand, "and")))
        return self.joined("or", alternatives)

    def expression(self) -> C:
        """A class expression or a data range."""
        return self.boolean(self.primary)

    def primary(self) -> C:
        """An expression with no `and` or `or` outside brackets."""
        if self.take_operator("not"):
            return self.negated(self.filler())
        if self.word(self.length_of_role()) in self.restrictions:
            return self.restriction()
        return self.parenthesized(self.expression) if self.peek() == "(" else self.atom()

    def filler(self) -> C:
        """The operand of `not` or of a restriction. With its parentheses it counts as one level."""
        return self.primary() if self.peek() == "(" else self.nested(self.primary)

    @abstractmethod
    def joined(self, word: str, operands: list[C]) -> C:
        """Builds the `and` or the `or` of one or more operands."""

    @abstractmethod
    def negated(self, operand: C) -> C:
        """Builds a complement."""

    @abstractmethod
    def length_of_role(self) -> int:
        """How many tokens a role would take here."""

    @abstractmethod
    def restriction(self) -> C:
        """A role, a word such as `some`, and what that word takes."""

    @abstractmethod
    def atom(self) -> C:
        """An expression that has no operands."""


class ExpressionParser(ClassGrammar[ex.Expression]):
    """Reads the expressions of OWL 2."""

    restrictions = (*ClassGrammar.restrictions, "value", "self")
    endings = ("", ")", "}", "]", ",", "->", *_AFTER_A_CLASS)

    def __init__(self, tokens: list[str], resolve: Resolve) -> None:
        super().__init__(tokens)
        self._resolve = resolve

    def joined(self, word: str, operands: list[ex.Expression]) -> ex.Expression:
        """An intersection or a union."""
        return ex.joined(ex.IntersectionOf if word == "and" else ex.UnionOf, operands)

    def negated(self, operand: ex.Expression) -> ex.Expression:
        """A complement."""
        return ex.ComplementOf(operand)

    def atom(self) -> ex.Expression:
        """An enumeration, a name, or a datatype with facets."""
        if self.take("{"):
            return ex.OneOf(tuple(self.enclosed(self.value, "}")))
        term = self.term(CONCEPT)
        return ex.DatatypeRestriction(term, tuple(self.enclosed(self._facet, "]"))) if self.take("[") else term

    def restriction(self) -> ex.Expression:
        """A role, a word such as `some`, and what that word takes."""
        role, word = self.role(), self.word()
        self.at += 1
        if word == "self":
            return ex.HasSelf(role)
        if word == "value":
            return ex.HasValue(role, self.value())
        if word == "only":
            return ex.AllValuesFrom(role, self.filler())
        if word == "some":
            return ex.SomeValuesFrom(role, THING if self.ends() else self.filler())
        return COUNTS[word](role, self.number(), None if self.ends() else self.filler())

    def length_of_role(self) -> int:
        """How many tokens a role would take here: `p`, `inverse p`, `inverse (p)` or one of these in parentheses."""
        length = opened = 0
        while self.word(length) in ("(", "inverse") and length < 3 and self.word(length + 1) not in self.restrictions:
            opened += self.peek(length) == "("
            length += 1
        closed = all(self.peek(length + 1 + more) == ")" for more in range(opened))
        return length + 1 + opened if closed else 0

    def role(self) -> Role:
        """A property or its inverse."""
        if self.peek() == "(":
            return self.parenthesized(self.role)
        return self.nested(self.role).inverse() if self.take_operator("inverse") else Role(self.term(PROPERTY))

    def term(self, kind: int) -> str:
        """The IRI of a name."""
        if self.peek() in _PUNCTUATION:
            self.fail("a term")
        self.at += 1
        return self._resolve(self.peek(-1), kind)

    def individual(self) -> ex.Individual:
        """A name, or the label of an anonymous individual."""
        if re.fullmatch(r"_:\w[\w.-]*", token := self.peek()):
            self.at += 1
            return ex.Anonymous(token[2:])
        return self.term(INDIVIDUAL)

    def value(self) -> ex.Thing:
        """A literal or an individual."""
        return self.literal() or self.individual()

    def literal(self) -> ex.Literal | None:
        """A number, a boolean or a string with its language or datatype, if one comes next."""
        token = self.peek()
        if not (found := re.fullmatch(rf"({_STRING})(?:@([\w-]+)|(\^\^))?", token)):
            for datatype, pattern in _UNQUOTED.items():
                if re.fullmatch(pattern, token):
                    self.at += 1
                    return ex.Literal.of(token, XSD + datatype)
            return None
        self.at += 1
        try:
            # A backslash that starts none of JSON's escapes stands for the character after it.
            quoted = re.sub(r'(\\["\\bfnrt]|\\u[0-9a-fA-F]{4})|\\(.)', lambda each: each[1] or each[2], found[1])
            return ex.Literal.of(json.loads(quoted, strict=False), found[3] and self.term(DATATYPE), found[2])
        except ValueError as fault:
            raise InputError(f"{token[:60]} is no literal: {fault}") from None

    def _facet(self) -> ex.Facet:
        name = FACETS.get(self.peek()) or self.fail(f"a facet, one of {' '.join(FACETS)}")
        self.at += 1
        return ex.Facet(name, self.literal() or self.fail("a literal"))
