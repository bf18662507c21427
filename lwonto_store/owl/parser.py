"""Reads constraints from text, one a line."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple, NoReturn

from ..errors import InputError, UnknownTermError
from ..logic.constraints import (
    MAX_NUMBER,
    AtLeast,
    Concept,
    Constraint,
    Inclusion,
    Role,
    disjoint,
    empty,
    role_inclusion,
)
from ..logic.vocabulary import CONCEPT, OBJECT_VALUED, PROPERTY, Vocabulary
from .declarations import LITERAL, NOTHING, THING, TOP
from .names import Names

_TOKEN = r"""<[^<>\s]*>|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[(),]|[^\s(),]+"""
_CLASS_KEYWORDS = ("SubClassOf", "EquivalentTo", "DisjointWith")
_PROPERTY_KEYWORDS = ("Domain", "Range", "SubPropertyOf", "InverseOf", "Functional", "InverseFunctional", "Symmetric")
_KEYWORDS = {word.lower(): word for word in (*_CLASS_KEYWORDS, *_PROPERTY_KEYWORDS, "DisjointClasses")}
_RESTRICTIONS = ("min", "max", "exactly", "some")
_MAX_PARENTHESES = 50


class _Side(NamedTuple):
    """One side of a constraint: the intersection of some concepts and of the complements of others."""

    inside: tuple[Concept, ...] = ()
    outside: tuple[Concept, ...] = ()


def parse_constraints(
    texts: Iterable[str], names: Names, vocabulary: Vocabulary, may_be_blank: bool = True
) -> list[Constraint]:
    """The constraints of these texts. Blank lines and `#` comments are skipped; one error names every bad line."""
    constraints: list[Constraint] = []
    faults: list[InputError | UnknownTermError] = []
    blank = True
    for text in texts:
        for line in text.split("\n"):
            tokens = re.findall(_TOKEN, line)
            tokens = tokens[: next((at for at, token in enumerate(tokens) if token[0] == "#"), len(tokens))]
            blank &= not tokens
            try:
                constraints += _Line(line.strip(), tokens, names, vocabulary).read() if tokens else ()
            except (InputError, UnknownTermError) as fault:
                faults.append(fault)
    if blank and not may_be_blank:
        raise InputError("no constraint was given; write one such as 'ex:A SubClassOf ex:B'")
    if faults:
        raise type(faults[0])("; ".join(dict.fromkeys(map(str, faults))))
    return constraints


class _Line:
    def __init__(self, text: str, tokens: list[str], names: Names, vocabulary: Vocabulary) -> None:
        self.text, self.tokens, self.names, self.vocabulary = text, tokens, names, vocabulary
        self.at = 0
        self.unknown: list[str] = []

    def read(self) -> list[Constraint]:
        constraints = self._constraints()
        if self._peek():
            self._fail(f"expected the end of the line, but found {self._peek()!r}")
        if self.unknown:
            raise UnknownTermError(self.names.lacks(self.unknown))
        return constraints

    def _constraints(self) -> list[Constraint]:
        keywords = [_KEYWORDS.get(token.lower().removesuffix(":")) for token in self.tokens]
        if keywords[0] == "DisjointClasses":
            self.at = 1
            members = [self._concept()]
            while self._take(","):
                members.append(self._concept())
            if len(members) < 2 or {THING, NOTHING} & set(members):
                self._fail("DisjointClasses: takes two or more classes, other than owl:Thing and owl:Nothing")
            return disjoint(members)
        # A term may be called Domain or Range, so the keyword is looked for only after a term.
        place = next(
            (at for at in range(1, len(keywords)) if keywords[at] and self.tokens[at - 1] not in ("inverse", "(")), 0
        )
        if not (keyword := keywords[place]) or not place:
            self._fail(self._missing_keyword())
        between_properties = keyword == "EquivalentTo" and self._is_property(self.tokens[:place])
        if keyword in _PROPERTY_KEYWORDS or between_properties:
            role = self._role()
            self._expect_keyword(place)
            return self._of_role(role, keyword)
        lower = self._concept()
        self._expect_keyword(place)
        if keyword == "SubClassOf":
            return self._included(lower, self._side())
        other = self._concept()
        if keyword == "DisjointWith":
            return self._included(lower, _Side(outside=(other,)))
        return self._included(lower, _Side((other,))) + self._included(other, _Side((lower,)))

    def _of_role(self, role: Role, keyword: str) -> list[Constraint]:
        if keyword in ("Domain", "Range"):
            return self._included(AtLeast(role if keyword == "Domain" else role.inverse()), self._side())
        if keyword in ("Functional", "InverseFunctional"):
            return [empty(AtLeast(role if keyword == "Functional" else role.inverse(), 2))]
        other = role if keyword == "Symmetric" else self._role()
        if keyword in ("InverseOf", "Symmetric"):
            other = other.inverse()
        both: list[Constraint] = [role_inclusion(role, other), role_inclusion(other, role)]
        return both[:1] if keyword == "SubPropertyOf" else both

    def _included(self, lower: Concept, upper: _Side) -> list[Constraint]:
        inside = [concept for concept in upper.inside if concept not in (THING, NOTHING)]
        outside = [concept for concept in upper.outside if concept != NOTHING] + [THING] * (NOTHING in upper.inside)
        if lower == NOTHING:
            return []
        if lower == THING:
            if inside or THING in outside:
                self._fail("owl:Thing can only be on the left of a max, a not or a DisjointWith")
            return list(map(empty, outside))
        constraints: list[Constraint] = [Inclusion(lower, concept) for concept in inside]
        for concept in outside:
            constraints += [empty(lower)] if concept == THING else disjoint([lower, concept])
        return constraints

    def _concept(self, depth: int = 0) -> Concept:
        start = self.at
        side = self._side(depth)
        if side.outside or len(side.inside) != 1:
            self._fail(f"{' '.join(self.tokens[start : self.at])!r} can only stand on the right of SubClassOf")
        if side.inside == (THING,) and self.names.find(self.tokens[start]) == LITERAL:
            self._fail("rdfs:Literal can only be a range")
        return side.inside[0]

    def _side(self, depth: int = 0) -> _Side:
        sides = [self._conjunct(depth)]
        while self._take("and"):
            sides.append(self._conjunct(depth))
        return _Side(*(tuple(concept for side in sides for concept in side[part]) for part in (0, 1)))

    def _conjunct(self, depth: int) -> _Side:
        if depth > _MAX_PARENTHESES:
            self._fail(f"it nests more than {_MAX_PARENTHESES} deep")
        if self._take("not"):
            negated = self._conjunct(depth + 1)
            if len(negated.inside) + len(negated.outside) != 1:
                self._fail("not takes one class or restriction")
            return _Side(negated.outside, negated.inside)
        if self._peek() == "(" and not self._role_in_parentheses():
            self.at += 1
            side = self._side(depth + 1)
            self._expect(")")
            return side
        if self._peek() not in ("inverse", "(") and self._peek(1) not in _RESTRICTIONS:
            if self._peek(1) in ("only", "value", "Self", "or"):
                self._fail(f"{self._peek(1)!r} is outside the logic, which has min, max and exactly")
            term = self._term(CONCEPT)
            return _Side((THING if term in TOP else term,))
        role = self._role()
        if (word := self._peek()) not in _RESTRICTIONS:
            self._fail("expected min, max or exactly after the property")
        self.at += 1
        number = 1 if word == "some" else self._number()
        if self._peek() not in ("", ")", ",", "and") and self._peek().lower().removesuffix(":") not in _KEYWORDS:
            self._top_filler(role)
        least = () if word == "max" else (AtLeast(role, number) if number else THING,)
        return _Side(least, (AtLeast(role, number + 1),) if word in ("max", "exactly") else ())

    def _top_filler(self, role: Role) -> None:
        """Passes over the filler of a restriction, which must be one that every value of the role is in."""
        filler = self.names.find(self._peek())
        if filler not in TOP or (filler == LITERAL and self.vocabulary.get(role.property, 0) & OBJECT_VALUED):
            self._fail(f"a restriction to the class {self._peek()} is outside the logic; leave the class out")
        self.at += 1

    def _role_in_parentheses(self) -> bool:
        return self._peek(1) == "inverse" and self._peek(3) == ")" and self._peek(4) in _RESTRICTIONS

    def _role(self) -> Role:
        opened = int(self._take("("))
        inverted = self._take("inverse")
        opened += self._take("(")
        role = Role(self._term(PROPERTY), inverted)
        for _ in range(opened):
            self._expect(")")
        return role

    def _term(self, kind: int) -> str:
        if (name := self._peek()) in ("", "(", ")", ","):
            self._fail(f"expected a term, but found {repr(name) if name else 'the end of the line'}")
        self.at += 1
        if (iri := self.names.find(name)) is None:
            self.unknown.append(name)
            return name
        kinds = self.vocabulary.get(iri, CONCEPT if iri in TOP or iri == NOTHING else kind)
        if not kinds & kind:
            if kind == PROPERTY:
                self._fail(f"{name} is a class, not a property")
            self._fail(f"{name} is a property, not a class; write '{name} min 1', or use Domain or SubPropertyOf")
        return iri

    def _is_property(self, tokens: list[str]) -> bool:
        if any(token in _RESTRICTIONS for token in tokens):
            return False
        kinds = self.vocabulary.get(self.names.find(tokens[-1]) or "", 0)
        return tokens[0] == "inverse" or (bool(kinds & PROPERTY) and not kinds & CONCEPT)

    def _number(self) -> int:
        if not re.fullmatch(r"[0-9]{1,19}", token := self._peek()) or int(token) >= MAX_NUMBER:
            self._fail(f"expected a whole number from 0 to 10^18, but found {token or 'nothing'}")
        self.at += 1
        return int(token)

    def _missing_keyword(self) -> str:
        from difflib import get_close_matches

        for token in self.tokens[1:6]:
            if close := get_close_matches(token.lower(), _KEYWORDS, n=1, cutoff=0.7):
                return f"{token!r} is no keyword; did you mean {_KEYWORDS[close[0]]}?"
        return f"expected a term and then one of {', '.join(_CLASS_KEYWORDS + _PROPERTY_KEYWORDS)}"

    def _expect_keyword(self, place: int) -> None:
        if self.at != place:
            self._fail(f"expected {self.tokens[place]}, but found {self._peek()!r}")
        self.at += 1

    def _peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead] if self.at + ahead < len(self.tokens) else ""

    def _take(self, token: str) -> bool:
        self.at += (found := self._peek() == token)
        return found

    def _expect(self, token: str) -> None:
        if not self._take(token):
            self._fail(f"expected {token!r}")

    def _fail(self, cause: str) -> NoReturn:
        text = self.text if len(self.text) <= 200 else self.text[:200] + "…"
        raise InputError(f"cannot read the constraint {text!r}: {cause}")
