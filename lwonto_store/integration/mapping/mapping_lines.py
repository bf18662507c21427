"""The lines of a mapping: from text to formulas and back."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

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
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import CLASS, PROPERTY
from lwonto_store.namespaces import OWL
from lwonto_store.owl.manchester.expression_parser import ClassGrammar, tokenize

ENDS = ("Domain", "Range")
_PREFIX = re.compile(r"(?i)\s*@?prefix:?\s+((?:[^\W\d][\w.-]*)?)\s*:\s*<([^<>\s]*)>\s*\.?\s*(?:#.*)?")
_KEYWORDS = {word.lower(): word for word in ("EquivalentTo", *ENDS)}
_RESERVED = ("(", "not", "inverse", *ClassGrammar.endings, *ClassGrammar.restrictions, *ENDS)


class MappingLine(NamedTuple):
    """A definition, or with Domain or Range a condition on the links of a defined property."""

    number: int
    term: str
    keyword: str
    tokens: list[str]


class WrittenName(NamedTuple):
    """A name on the right side of a line."""

    text: str
    kind: int
    """CLASS or PROPERTY: what its place calls for."""
    of_source: bool
    """Whether it is written after the word `source`."""


def split(text: str) -> tuple[dict[str, str], list[MappingLine], list[tuple[int, str]]]:
    """The prefixes, the lines, and the faults with their line numbers."""
    prefixes: dict[str, str] = {}
    lines, faults = [], []
    for number, raw in enumerate(text.removeprefix("\ufeff").split("\n"), 1):
        tokens = tokenize(raw, marks="()")
        if tokens[:1] in (["Class:"], ["ObjectProperty:"], ["DataProperty:"]):
            del tokens[0]
        if declared := _PREFIX.fullmatch(raw):
            if prefixes.setdefault(declared[1], declared[2]) != declared[2]:
                faults.append((number, f"the prefix {declared[1]}: is already <{prefixes[declared[1]]}>"))
        elif tokens and re.fullmatch("(?i)@?prefix:?", tokens[0]):
            faults.append((number, "a prefix is declared as 'Prefix: a: <http://example.org/>'"))
        elif len(tokens) > 1 and (keyword := _KEYWORDS.get(tokens[1].lower().removesuffix(":"))):
            lines.append(MappingLine(number, tokens[0], keyword, tokens[2:]))
        elif tokens:
            found = repr(tokens[1]) if tokens[1:] else "the end of the line"
            faults.append((number, f"expected EquivalentTo after {tokens[0]}, but found {found}"))
    return prefixes, lines, faults


class FormulaParser(ClassGrammar[Formula]):
    """Reads the right side of a line. `term` gives the formula of a name.

    Beyond Manchester syntax, properties can be joined by `and` and `or` and narrowed by Domain and Range, and a name
    can follow the word `source`.
    """

    def __init__(self, tokens: list[str], term: Callable[[WrittenName], Formula]) -> None:
        super().__init__(tokens)
        self._term = term

    def read(self, kind: int) -> Formula:
        """All the tokens, as a CLASS or as a PROPERTY."""
        formula = self.expression() if kind == CLASS else self.boolean(self._links)
        if self.peek():
            self.fail("'and', 'or' or the end of the line")
        return formula if kind == CLASS else _with_property(formula)

    def joined(self, word: str, operands: list[Formula]) -> Formula:
        """An intersection or a union, in the order in which it was written."""
        return all_of(operands) if word == "and" else any_of(operands)

    def negated(self, operand: Formula) -> Formula:
        """A complement."""
        return negation(operand)

    def atom(self, kind: int = CLASS) -> Formula:
        """A name, perhaps after `source`."""
        of_source = self.word(1) not in _RESERVED and self.take("source")
        if self.peek() in _RESERVED:
            self.fail("a class" if kind == CLASS else "a property")
        self.at += 1
        return self._term(WrittenName(self.peek(-1), kind, of_source))

    def length_of_role(self) -> int:
        """How many tokens a property would take here, with all that is in its parentheses."""
        length = opened = 0
        while (word := self.word(length)) and (opened or word in ("(", "inverse", "source")):
            opened += {"(": 1, ")": -1}.get(word, 0)
            length += 1
            if word == ")" and not opened:
                return length
        return length + 1

    def restriction(self) -> Formula:
        """A restriction, as bounds on the number of links whose value is in the filler."""
        links, word = _with_property(self._links()), self.word()
        self.at += 1
        if word == "only":
            return negation(at_least(1, all_of([links, end(1, negation(self.filler()))])))
        number = 1 if word == "some" else self.number()
        links = all_of([links, end(1, self.filler() if word == "some" or not self.ends() else EVERYTHING)])
        least = EVERYTHING if word == "max" else at_least(number, links)
        return least if word in ("min", "some") else all_of([least, negation(at_least(number + 1, links))])

    def _links(self) -> Formula:
        if (word := self.peek()) in ENDS:
            self.at += 1
            return end(ENDS.index(word), self.filler())
        inverted = self.take("inverse")
        links = self.parenthesized(lambda: self.boolean(self._links)) if self.peek() == "(" else self.atom(PROPERTY)
        return inverse(links) if inverted else links


def _with_property(links: Formula) -> Formula:
    if not all(map(_has_property, operands(links, "or"))):
        raise InputError("Domain and Range only narrow a property, as in 's:p and Range s:A'")
    return links


def _has_property(links: Formula) -> bool:
    if links.kind == "or":
        return bool(_with_property(links))
    return any(map(_has_property, links.parts)) if links.kind == "and" else links.kind != "end"


def written(formula: Formula, name: Callable[[Formula], str], is_links: bool = False) -> str:
    """The text that `FormulaParser` reads back. `name` writes a class, a datatype, a property or a defined term."""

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
    is_inverse = isinstance(formula.value, Role) and formula.value.inverted
    return f"inverse {name(formula)}" if is_inverse else name(formula)


CONSTANTS = {
    (OWL + "Thing", CLASS): EVERYTHING,
    (OWL + "Nothing", CLASS): NOTHING,
    (OWL + "bottomObjectProperty", PROPERTY): NOTHING,
    (OWL + "bottomDataProperty", PROPERTY): NOTHING,
}
