"""The lines of a mapping: from text to formulas and back."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple, NoReturn

from lwonto_store.errors import InputError
from lwonto_store.integration.formulas.formula import (
    EVERYTHING,
    NOTHING,
    Formula,
    all_of,
    any_of,
    at_least,
    end,
    inverse,
    negation,
    operands,
)
from lwonto_store.logic.constraints import MAX_NUMBER, Role
from lwonto_store.logic.vocabulary import CLASS, PROPERTY
from lwonto_store.namespaces import OWL

ENDS = ("Domain", "Range")
_TOKEN = r"""<[^<>\s]*>|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[()]|[^\s()]+"""
_PREFIX = re.compile(r"(?i)\s*@?prefix:?\s+((?:[^\W\d][\w.-]*)?)\s*:\s*<([^<>\s]*)>\s*\.?\s*(?:#.*)?")
_KEYWORDS = {word.lower(): word for word in ("EquivalentTo", *ENDS)}
_RESTRICTIONS = ("min", "max", "exactly", "some", "only")
_RESERVED = ("", "(", ")", "and", "or", "not", "inverse", *_RESTRICTIONS, *ENDS)
_MAX_NESTING = 50


class Line(NamedTuple):
    """A definition, or with Domain or Range a condition on the links of a defined property."""

    number: int
    term: str
    keyword: str
    tokens: list[str]


class Name(NamedTuple):
    text: str
    kind: int
    """CLASS or PROPERTY: what its place calls for."""
    of_source: bool
    """Whether it is written after the word `source`."""


def split(text: str) -> tuple[dict[str, str], list[Line], list[tuple[int, str]]]:
    """The prefixes, the lines, and the faults with their line numbers."""
    prefixes: dict[str, str] = {}
    lines, faults = [], []
    for number, raw in enumerate(text.removeprefix("\ufeff").split("\n"), 1):
        tokens = re.findall(_TOKEN, raw)
        tokens = tokens[: next((at for at, token in enumerate(tokens) if token[0] == "#"), len(tokens))]
        if tokens[:1] in (["Class:"], ["ObjectProperty:"], ["DataProperty:"]):
            del tokens[0]
        if declared := _PREFIX.fullmatch(raw):
            if prefixes.setdefault(declared[1], declared[2]) != declared[2]:
                faults.append((number, f"the prefix {declared[1]}: is already <{prefixes[declared[1]]}>"))
        elif tokens and re.fullmatch("(?i)@?prefix:?", tokens[0]):
            faults.append((number, "a prefix is declared as 'Prefix: a: <http://example.org/>'"))
        elif len(tokens) > 1 and (keyword := _KEYWORDS.get(tokens[1].lower().removesuffix(":"))):
            lines.append(Line(number, tokens[0], keyword, tokens[2:]))
        elif tokens:
            found = repr(tokens[1]) if tokens[1:] else "the end of the line"
            faults.append((number, f"expected EquivalentTo after {tokens[0]}, but found {found}"))
    return prefixes, lines, faults


class Reader:
    """Reads the right side of a line as a class or as a property. `term` gives the formula of a name."""

    def __init__(self, tokens: list[str], term: Callable[[Name], Formula]) -> None:
        self._tokens, self._term, self._at = tokens, term, 0

    def read(self, kind: int) -> Formula:
        formula = self._boolean(self._class if kind == CLASS else self._role, 0)
        if self._peek():
            self._fail("'and', 'or' or the end of the line")
        return formula if kind == CLASS else _with_property(formula)

    def _boolean(self, primary: Callable[[int], Formula], depth: int) -> Formula:
        if depth > _MAX_NESTING:
            raise InputError(f"it nests more than {_MAX_NESTING} deep")
        alternatives = [[primary(depth)]]
        while (word := self._peek().lower()) in ("and", "or"):
            self._at += 1
            alternatives += [[]] * (word == "or")
            alternatives[-1].append(primary(depth))
        return any_of(map(all_of, alternatives))

    def _class(self, depth: int) -> Formula:
        negated = False
        while self._take("not"):
            negated = not negated
        if self._peek(self._length_of_role()).lower() in _RESTRICTIONS:
            formula = self._restriction(depth)
        else:
            formula = self._parenthesised(self._class, depth) or self._name(CLASS)
        return negation(formula) if negated else formula

    def _length_of_role(self) -> int:
        """How many tokens a property would take here."""
        length = open_ = 0
        while (token := self._peek(length).lower()) and (open_ or token in ("(", "inverse", "source")):
            open_ += (token == "(") - (token == ")")
            length += 1
            if token == ")" and not open_:
                return length
        return length + 1

    def _restriction(self, depth: int) -> Formula:
        if depth > _MAX_NESTING:
            raise InputError(f"it nests more than {_MAX_NESTING} deep")
        links, word = _with_property(self._role(depth)), self._peek().lower()
        self._at += 1
        number = 1 if word == "some" else 0 if word == "only" else self._number()
        has_filler = word in ("some", "only") or self._peek().lower() not in ("", ")", "and", "or")
        filler = self._class(depth + 1) if has_filler else EVERYTHING
        links = all_of([links, end(1, negation(filler) if word == "only" else filler)])
        least = EVERYTHING if word in ("max", "only") else at_least(number, links)
        return all_of([least, EVERYTHING if word in ("min", "some") else negation(at_least(number + 1, links))])

    def _role(self, depth: int) -> Formula:
        if self._peek() in ENDS:
            self._at += 1
            return end(ENDS.index(self._peek(-1)), self._class(depth + 1))
        inverted = self._take("inverse")
        links = self._parenthesised(self._role, depth) or self._name(PROPERTY)
        return inverse(links) if inverted else links

    def _parenthesised(self, primary: Callable[[int], Formula], depth: int) -> Formula | None:
        if not self._take("("):
            return None
        formula = self._boolean(primary, depth + 1)
        if not self._take(")"):
            self._fail("')'")
        return formula

    def _name(self, kind: int) -> Formula:
        of_source = self._peek(1).lower() not in _RESERVED and self._take("source")
        if self._peek() in _RESERVED:
            self._fail("a class" if kind == CLASS else "a property")
        self._at += 1
        return self._term(Name(self._peek(-1), kind, of_source))

    def _number(self) -> int:
        if not re.fullmatch(r"[0-9]{1,19}", token := self._peek()) or int(token) >= MAX_NUMBER:
            self._fail("a whole number from 0 to 10^18")
        self._at += 1
        return int(token)

    def _peek(self, ahead: int = 0) -> str:
        return self._tokens[self._at + ahead] if self._at + ahead < len(self._tokens) else ""

    def _take(self, word: str) -> bool:
        self._at += (found := self._peek().lower() == word)
        return found

    def _fail(self, expected: str) -> NoReturn:
        raise InputError(
            f"expected {expected}, but found {repr(self._peek()) if self._peek() else 'the end of the line'}"
        )


def _with_property(links: Formula) -> Formula:
    if not all(map(_has_property, operands(links, "or"))):
        raise InputError("Domain and Range only narrow a property, as in 's:p and Range s:A'")
    return links


def _has_property(links: Formula) -> bool:
    if links.kind == "or":
        return bool(_with_property(links))
    return any(map(_has_property, links.parts)) if links.kind == "and" else links.kind != "end"


def written(formula: Formula, name: Callable[[Formula], str], is_links: bool = False) -> str:
    """The text that `Reader` reads back. `name` writes a class, a datatype, a property or a defined term."""

    def operand(part: Formula, of_links: bool = is_links) -> str:
        text = written(part, name, of_links)
        return f"({text})" if part.parts and part.kind not in ("not", "end") else text

    kind, parts = formula.kind, formula.parts
    if kind in ("and", "or"):
        constant = "bottomObjectProperty" if is_links else "Thing" if kind == "and" else "Nothing"
        return f" {kind} ".join(map(operand, parts)) or name(Formula("class", OWL + constant))
    if kind == "not":
        return f"not {operand(parts[0])}"
    if kind == "end":
        return f"{ENDS[formula.value]} {operand(parts[0], False)}"
    if kind == "count":
        conjuncts = operands(parts[0], "and")
        fillers = [each for each in conjuncts if each.kind == "end" and each.value == 1]
        text = f"{operand(all_of(each for each in conjuncts if each not in fillers), True)} min {formula.value}"
        return f"{text} {operand(all_of(each.parts[0] for each in fillers), False)}" if fillers else text
    return "inverse " * (isinstance(formula.value, Role) and formula.value.inverted) + name(formula)


CONSTANTS = {
    (OWL + "Thing", CLASS): EVERYTHING,
    (OWL + "Nothing", CLASS): NOTHING,
    (OWL + "bottomObjectProperty", PROPERTY): NOTHING,
    (OWL + "bottomDataProperty", PROPERTY): NOTHING,
}
