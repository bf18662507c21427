"""The lines of a mapping: from text to descriptions and back."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, assert_never

from lwonto_store.errors import InputError
from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import CLASS, PROPERTY
from lwonto_store.namespaces import OWL
from lwonto_store.owl.expressions import ComplementOf, IntersectionOf, UnionOf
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


class LineParser(ClassGrammar[Description]):
    """Reads the right side of a line. `term` gives the description of a name.

    Beyond Manchester syntax, properties can be joined by `and` and `or` and narrowed by Domain and Range, and a name
    can follow the word `source`.
    """

    def __init__(self, tokens: list[str], term: Callable[[WrittenName], Description]) -> None:
        super().__init__(tokens)
        self._term = term

    def read(self, kind: int) -> Description:
        """All the tokens, as a CLASS or as a PROPERTY."""
        description = self.expression() if kind == CLASS else self.boolean(self._links)
        if self.peek():
            self.fail("'and', 'or' or the end of the line")
        return description if kind == CLASS else _with_property(description)

    def joined(self, word: str, operands: list[Description]) -> Description:
        """An intersection or a union."""
        return ds.all_of(operands) if word == "and" else ds.any_of(operands)

    def negated(self, operand: Description) -> Description:
        """A complement."""
        return ds.negation(operand)

    def atom(self, kind: int = CLASS) -> Description:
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

    def restriction(self) -> Description:
        """A restriction, as bounds on the number of links whose value is in the filler."""
        links, word = _with_property(self._links()), self.word()
        self.at += 1
        if word == "only":
            return ds.negation(ds.at_least(1, ds.all_of([links, ds.end(ds.VALUE, ds.negation(self.filler()))])))
        number = 1 if word == "some" else self.number()
        links = ds.all_of(
            [links, ds.end(ds.VALUE, self.filler() if word == "some" or not self.ends() else ds.EVERYTHING)]
        )
        least = ds.EVERYTHING if word == "max" else ds.at_least(number, links)
        return least if word in ("min", "some") else ds.all_of([least, ds.negation(ds.at_least(number + 1, links))])

    def _links(self) -> Description:
        if (word := self.peek()) in ENDS:
            self.at += 1
            return ds.end(ENDS.index(word), self.filler())
        inverted = self.take("inverse")
        links = self.parenthesized(lambda: self.boolean(self._links)) if self.peek() == "(" else self.atom(PROPERTY)
        return ds.inverse(links) if inverted else links


def _with_property(links: Description) -> Description:
    if not all(map(_has_property, ds.disjuncts(links))):
        raise InputError("Domain and Range only narrow a property, as in 's:p and Range s:A'")
    return links


def _has_property(links: Description) -> bool:
    if isinstance(links, UnionOf):
        return bool(_with_property(links))
    if isinstance(links, IntersectionOf):
        return any(map(_has_property, ds.parts_of(links)))
    return not isinstance(links, ds.End)


def written(
    parts: Iterable[Description], name: Callable[[ds.Name], str], is_links: bool = False, like: Sequence[str] = ()
) -> str:
    """The `and` of these parts, as text that `LineParser` reads back. Operands keep their order in `like`."""
    places = {token: at for at, token in reversed(list(enumerate(like)))}

    def place(part: Description) -> tuple[int, bool, bool, bool]:
        """What `like` lacks has its names first, then its joins, its counts, and last what only narrows the others."""
        first = min(
            (places.get(name(each), len(like)) for each in ds.within(part) if isinstance(each, ds.Name)), default=0
        )
        return first, isinstance(part, ComplementOf | ds.End), isinstance(part, ds.Count), not isinstance(part, ds.Name)

    def joined(word: str, operands: Iterable[Description], is_links: bool) -> str:
        constant = "bottomObjectProperty" if is_links else "Thing" if word == "and" else "Nothing"
        return f" {word} ".join([operand(each, is_links) for each in operands]) or name(OWL + constant)

    def operand(part: Description, is_links: bool) -> str:
        is_compound = isinstance(part, IntersectionOf | UnionOf | ds.Count) and ds.parts_of(part)
        return f"({text(part, is_links)})" if is_compound else text(part, is_links)

    def text(part: Description, is_links: bool) -> str:
        match part:
            case Role(_, True) | ds.Defined(Role(_, True)):
                return f"inverse {name(part)}"
            case str() | Role() | ds.Defined():
                return name(part)
            case IntersectionOf() | UnionOf():
                return joined(
                    "or" if isinstance(part, UnionOf) else "and", sorted(ds.parts_of(part), key=place), is_links
                )
            case ComplementOf():
                return f"not {operand(ds.parts_of(part)[0], is_links)}"
            case ds.End(at, members):
                return f"{ENDS[at]} {operand(members, False)}"
            case ds.Count(links, number):
                filler, rest = ds.split_at(ds.VALUE, links)
                count = f"{operand(rest, True)} min {number}"
                return count if filler == ds.EVERYTHING else f"{count} {operand(filler, False)}"
            case ds.Listed():
                raise AssertionError("a mapping lists no individuals")
        assert_never(part)

    flat = list(dict.fromkeys(each for part in parts for each in sorted(ds.conjuncts(part), key=place)))
    return text(flat[0], is_links) if len(flat) == 1 else joined("and", flat, is_links)


CONSTANTS: dict[tuple[str, int], Description] = {
    (OWL + "Thing", CLASS): ds.EVERYTHING,
    (OWL + "Nothing", CLASS): ds.NOTHING,
    (OWL + "bottomObjectProperty", PROPERTY): ds.NOTHING,
    (OWL + "bottomDataProperty", PROPERTY): ds.NOTHING,
}
