"""The parser of `owl.manchester`, set to the names, strings, annotations and rules of a whole document."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable
from itertools import takewhile
from typing import NoReturn, TypeVar

from lwonto_store.files.nesting import too_deep
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.owl.term_reader import STRING, GrammarError, LineCounter, TermReader
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import CONCEPT, PROPERTY
from lwonto_store.namespaces import OWL, RDF, RDFS, XSD
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import DIFFERENT_FROM, LITERAL, SAME_AS, THING
from lwonto_store.owl.manchester.expression_parser import ANYTHING, MAX_DEPTH, ExpressionParser
from lwonto_store.owl.manchester.printer import VARIABLES
from lwonto_store.problems import clipped

T = TypeVar("T")

COMPARISONS = {"SameAs": SAME_AS, "DifferentFrom": DIFFERENT_FROM}
"""The atoms that compare individuals, by their words."""
KEYWORDS = frozenset(
    word + ":"
    for word in """Prefix Ontology Import Annotations Class Datatype ObjectProperty DataProperty AnnotationProperty
    Individual SubClassOf SuperClassOf EquivalentTo DisjointWith DisjointUnionOf HasKey Individuals Domain Range
    Characteristics SubPropertyOf SuperPropertyOf InverseOf SubPropertyChain Types Facts SameAs DifferentFrom Rule
    EquivalentClasses DisjointClasses EquivalentProperties DisjointProperties SameIndividual DifferentIndividuals
    """.split()  # noqa: SIM905
)
_TOKEN = re.compile(
    rf"""(?s)\#[^\n]*|(\??<(?![=\s"+\-0-9])[^<>\n]*+>|<[^<>\s,\]]*+>|{STRING}(?:@[\w-]+|\^\^)?|[<>]=?|->"""
    r"""|[^\s(){}\[\],<>"#]++|".*|\S)"""
)
_SYNONYMS = {"that": "and", "inv": "inverse"}
_SHORT_DATATYPES = ("integer", "decimal", "float", "string")
_MAX_DEPTH = 500
_FRAMES_PER_LEVEL = 12


class DocumentParser(ExpressionParser):
    """A cursor over the tokens of a document. It notes in which kind of place each IRI stands."""

    def __init__(self, text: str, name: str, base: str, options: ReadOptions) -> None:
        found = [token for token in _TOKEN.finditer(text) if token[1]]
        super().__init__([token[1] for token in found], self._noted)
        self._places = [*(token.end() for token in found), len(text.rstrip())]
        self._name, self._lines, self._max_depth = name, LineCounter(text), min(options.max_depth, _MAX_DEPTH)
        self.terms = TermReader(name, base, len(text), options, lambda: self.line(-1))
        self.used: dict[tuple[str, str], None] = {}
        """The kind and IRI of each entity. A `Class` may prove a datatype, and an `ObjectProperty` a data property."""
        self.declared: set[tuple[str, str]] = set()

    def line(self, ahead: int = 0) -> int:
        """The line of a token."""
        return self._lines.at(self._places[min(self.at + ahead, len(self.tokens))])

    def word(self, ahead: int = 0) -> str:
        """The token as operators are compared. A colon stays, since `min:` may be a prefixed name."""
        word = self.peek(ahead).lower()
        return _SYNONYMS.get(word, word)

    def ends(self, ahead: int = 0) -> bool:
        """Whether no operand can start at this token."""
        return self.peek(ahead) in KEYWORDS or self.word(ahead) in ("", ")", "}", "]", ",", "->", "and", "or")

    def fail(self, expected: str) -> NoReturn:
        """Says what should have come next."""
        if not self.peek() or (self.peek()[0] == '"' and not re.match("(?s)" + STRING, self.peek())):
            raise GrammarError(f"expected {expected}, but the file ends too early; it may be cut short")
        raise GrammarError(f"expected {expected}, but found {clipped(self.peek(), 60)!r}")

    def nested(self, read: Callable[[], T]) -> T:
        """Reads something one level deeper. A file may nest deeper than Python's usual stack allows for."""
        self._depth += 1
        if self._depth > self._max_depth:
            if self._max_depth == _MAX_DEPTH:
                raise GrammarError(f"it nests more than {_MAX_DEPTH} deep, which no --max-depth allows in this syntax")
            raise too_deep(f"{self._name}, line {self.line()}", self._max_depth)
        if self._depth == MAX_DEPTH:
            sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + _FRAMES_PER_LEVEL * _MAX_DEPTH))
        found = read()
        self._depth -= 1
        return found

    def iri(self, token: str) -> str:
        """The IRI of a name."""
        if token[0] == "<":
            return self.terms.iri(token[1:-1])
        return self.terms.expanded(token)

    def is_name(self, token: str) -> bool:
        """Whether the token is an IRI or a prefixed or simple name."""
        return token not in KEYWORDS and bool(re.match(r"<.*>|[\w:]", token))

    def term(self, kind: int) -> str:
        """The IRI of a name."""
        if not self.is_name(self.peek()):
            self.fail("a name")
        return super().term(kind)

    def _noted(self, token: str, kind: int) -> str:
        if token in _SHORT_DATATYPES and ("Class", self.iri(token)) not in self.declared and kind & CONCEPT:
            return XSD + token
        iri = self.iri(token)
        if kind in (CONCEPT, PROPERTY):
            self.used["Class" if kind == CONCEPT else "ObjectProperty", iri] = None
        return iri

    def entity(self, kind: str) -> str:
        """The IRI of a name that is used as this kind of entity."""
        iri = self.term(ANYTHING)
        self.used[kind, iri] = None
        return iri

    def individual(self) -> ex.Individual:
        """A name, or the label of an anonymous individual."""
        return super().individual() if self.peek().startswith("_:") else self.entity("NamedIndividual")

    def literal(self) -> ex.Literal | None:
        """A number, a boolean or a string with its language or datatype, if one comes next."""
        token = self.peek()
        if re.fullmatch(r"[+-]?[0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]+)?[fF]", token):
            self.at += 1
            return ex.Literal.of(token[:-1], XSD + "float")
        if not (found := re.fullmatch(rf"(?s)({STRING})(?:@([\w-]+)|(\^\^))?", token)):
            return super().literal()
        self.at += 1
        return self.terms.quoted(found[1], found[2], found[3] and self.term(ANYTHING))

    def restriction(self) -> ex.Expression:
        """A restriction. The OWL API spells out the filler of a cardinality that has none."""
        found = super().restriction()
        if isinstance(found, ex.Cardinality) and found.filler in (THING, LITERAL):
            return found.replace(filler=None)
        return found

    def annotations(self) -> tuple[ax.Annotation, ...]:
        """The annotations that come next, if any do."""
        return tuple(self.several(self.annotation)) if self.take("annotations:") else ()

    def annotation(self) -> ax.Annotation:
        """An annotation, with its own annotations before it."""
        inner = self.nested(self.annotations) if self.peek() == "Annotations:" else ()
        key = self.entity("AnnotationProperty")
        value = self.literal() or (self.individual() if self.peek().startswith("_:") else self.term(ANYTHING))
        return ax.Annotation(key, value, annotations=inner)

    def rule(self) -> ax.Rule:
        """The atoms of a body, an arrow, and the atoms of a head."""
        body = tuple(self.enclosed(self._rule_atom, "->"))
        return ax.Rule(body, () if self.ends() else tuple(self.several(self._rule_atom)))

    def _rule_atom(self) -> ex.Atom:
        """As for the OWL API, a name that no frame declares is that of a built-in."""
        length = self.length_of_role()
        ahead = (self.peek(at) for at in range(length, len(self.tokens)))
        is_pair = length and self.peek(length) == "(" and "," in takewhile(lambda token: token != ")", ahead)
        predicate: Role | ex.Expression
        if self.peek() in COMPARISONS:
            predicate = Role(COMPARISONS[self.peek()])
            self.at += 1
        elif length == 1 and self.peek(1) == "(" and self.is_name(self.peek()) and self._is_built_in(self.peek()):
            return ex.BuiltInAtom(self.term(ANYTHING), self._arguments())
        else:
            predicate = self.role() if is_pair else self.primary()
        match predicate, self._arguments():
            case Role() as role, [subject, value]:
                return ex.PropertyAtom(role, subject, value)
            case expression, [argument] if not isinstance(expression, Role):
                return ex.ClassAtom(expression, argument)
        raise GrammarError("an atom of a class has one argument, and an atom of a property has two")

    def _is_built_in(self, token: str) -> bool:
        iri, kinds = self.iri(token), ("Class", "Datatype", "ObjectProperty", "DataProperty")
        return not iri.startswith((OWL, RDF, RDFS, XSD)) and not any((kind, iri) in self.declared for kind in kinds)

    def _arguments(self) -> tuple[ex.Argument, ...]:
        self.expect("(")
        return tuple(self.enclosed(self._argument, ")"))

    def _argument(self) -> ex.Argument:
        if not (token := self.peek()).startswith("?"):
            return self.value()
        self.at += 1
        name = token[1:]
        return ex.Variable(self.iri(name if name[:1] == "<" or ":" in name else f"<{VARIABLES}{name}>"))
