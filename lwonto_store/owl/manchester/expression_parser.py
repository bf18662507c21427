"""Reads class expressions, data ranges, roles and values from text."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from itertools import takewhile
from typing import NoReturn, TypeVar

from lwonto_store.errors import InputError
from lwonto_store.logic.constraints import MAX_NUMBER, Role
from lwonto_store.logic.vocabulary import CONCEPT, DATATYPE, PROPERTY
from lwonto_store.namespaces import XSD
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import FACETS, THING
from lwonto_store.owl.manchester.printer import COUNTS

T = TypeVar("T")

ANYTHING = 0
Resolve = Callable[[str, int], str]
"""Gives the IRI of a name, whose place calls for a CONCEPT, a DATATYPE, a PROPERTY or ANYTHING."""

RESTRICTIONS = ("some", "only", "value", "self", *COUNTS)
MAX_DEPTH = 50
"""How deep text may nest. Each level takes up to eight frames of Python's stack, and may add two to an expression."""

_IRI = r"<[^<>\s]*>"
_WORD = r"[^\s(){}\[\],]+"
_STRING = r'"(?:[^"\\]|\\.)*"'
_TOKEN = rf"\??{_IRI}|'(?:[^'\\]|\\.)*'|{_STRING}(?:@[\w-]+|\^\^)?|[(){{}}\[\],]|[<>]=?(?![^\W\d])|{_WORD}"
_PUNCTUATION = ("", "(", ")", "{", "}", "[", "]", ",", "->")
_AFTER_A_CLASS = ("and", "or", "subclassof", "equivalentto", "disjointwith", "disjointunionof", "haskey")
_ENDS = ("", ")", "}", "]", ",", "->", *_AFTER_A_CLASS)
_UNQUOTED = {
    "integer": r"[+-]?[0-9]+",
    "decimal": r"[+-]?[0-9]*\.[0-9]+",
    "double": r"[+-]?[0-9]*\.?[0-9]+[eE][+-]?[0-9]+",
    "boolean": "true|false",
}


def tokenize(line: str) -> list[str]:
    """The words, names, strings and brackets of a line, up to a `#` comment."""
    return list(takewhile(lambda token: token[0] != "#", re.findall(_TOKEN, line)))


class ExpressionParser:
    """A cursor over tokens. Each method reads one thing, or raises an InputError that says what it expected.

    Keywords may be in any case. They are told from names by their place, so a term may be called Range or Value.
    """

    def __init__(self, tokens: list[str], resolve: Resolve) -> None:
        self.tokens, self.at = tokens, 0
        self._resolve, self._depth = resolve, 0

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
        return not self.ends(1) and self.word(1) not in RESTRICTIONS and self.take(word)

    def ends(self, ahead: int = 0) -> bool:
        """Whether no operand can start at this token."""
        return self.word(ahead) in _ENDS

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

    def expression(self) -> ex.Expression:
        """A class expression or a data range. `and` binds tighter than `or`."""
        alternatives: list[ex.Expression] = []
        while not alternatives or self.take("or"):
            alternatives.append(ex.joined(ex.IntersectionOf, self.several(self.primary, "and")))
        return ex.joined(ex.UnionOf, alternatives)

    def primary(self) -> ex.Expression:
        """An expression with no `and` or `or` outside brackets."""
        if self.take_operator("not"):
            return ex.ComplementOf(self.nested(self.primary))
        if self.word(self.length_of_role()) in RESTRICTIONS:
            return self.restriction()
        if self.take("("):
            inner = self.nested(self.expression)
            self.expect(")")
            return inner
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
        return COUNTS[word](role, self._number(), None if self.ends() else self.filler())

    def filler(self) -> ex.Expression:
        """What a restriction restricts to. With its parentheses it counts as one level."""
        return self.primary() if self.peek() == "(" else self.nested(self.primary)

    def length_of_role(self) -> int:
        """How many tokens a role would take here: `p`, `inverse p`, `inverse (p)` or one of these in parentheses."""
        length = opened = 0
        while self.word(length) in ("(", "inverse") and length < 3 and self.word(length + 1) not in RESTRICTIONS:
            opened += self.peek(length) == "("
            length += 1
        closed = all(self.peek(length + 1 + more) == ")" for more in range(opened))
        return length + 1 + opened if closed else 0

    def role(self) -> Role:
        """A property or its inverse."""
        if self.take("("):
            role = self.nested(self.role)
            self.expect(")")
            return role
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
        return self.term(ANYTHING)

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

    def _number(self) -> int:
        if not re.fullmatch(r"[0-9]{1,19}", token := self.peek()) or int(token) >= MAX_NUMBER:
            self.fail("a whole number from 0 to 10^18")
        self.at += 1
        return int(token)
