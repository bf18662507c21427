"""Reads axioms from text, one a line."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import takewhile
from typing import Any, NoReturn

from lwonto_store.errors import InputError, UnknownTermError
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import CONCEPT, PROPERTY
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import BOTTOM_PROPERTIES, DECLARING_TYPES, NOTHING, TOP, TOP_PROPERTIES
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.manchester.expression_parser import ANYTHING, INDIVIDUAL, ExpressionParser, tokenize
from lwonto_store.owl.manchester.printer import DECLARATIONS, GROUPS, VARIABLES
from lwonto_store.owl.names import Names

_OF_CLASSES = ("SubClassOf", "EquivalentTo", "DisjointWith", "DisjointUnionOf", "HasKey")
_OF_PROPERTIES = ("Domain", "Range", "SubPropertyOf", "SubPropertyChain", "InverseOf", *ax.CHARACTERISTICS)
_OF_INDIVIDUALS = ("Type", "SameAs", "DifferentFrom")
_KEYWORDS = {word.lower(): word for word in (*_OF_CLASSES, *_OF_PROPERTIES, *_OF_INDIVIDUALS)}
_NOT_A_PROPERTY = ("", "(", ")", "[", "]", "{", "}", ",")
_GROUPS = {before.lower(): form for form, (_, before) in GROUPS.items()}
_DECLARATIONS = {f"{word.lower()}:": type_ for word, type_ in DECLARATIONS.items()}


def parse_axioms(
    texts: Iterable[str], names: Names, kinds: Kinds, individuals: Callable[[], Names] | None = None
) -> list[ax.Axiom]:
    """The axioms of these texts. Blank lines and `#` comments are skipped; one error names every bad line.

    `individuals` is called only if a local name or a label stands where an individual does.
    """
    axioms: list[ax.Axiom] = []
    faults: list[InputError | UnknownTermError] = []
    for line in (line.strip() for text in texts for line in text.split("\n")):
        try:
            if tokens := tokenize(line):
                axioms.append(_Line(tokens, names, kinds, individuals).read())
        except InputError as fault:
            shown = line if len(line) <= 200 else line[:200] + "…"
            faults.append(InputError(f"cannot read the constraint {shown!r}: {fault}"))
        except UnknownTermError as fault:
            faults.append(fault)
    if faults:
        raise type(faults[0])("; ".join(dict.fromkeys(map(str, faults))))
    return axioms


class _Line(ExpressionParser):
    """The kinds decide between forms that share a keyword, such as `EquivalentTo` of classes and of properties."""

    def __init__(self, tokens: list[str], names: Names, kinds: Kinds, individuals: Callable[[], Names] | None) -> None:
        super().__init__(tokens, self._iri)
        self._names, self._kinds, self._individuals = names, kinds, individuals
        self._unknown: list[str] = []

    def read(self) -> ax.Axiom:
        annotations = self._annotations()
        axiom = self._keyword_first() or self._keyword_inside()
        self.finish()
        if self._unknown:
            raise UnknownTermError(self._names.lacks(self._unknown))
        return axiom.replace(annotations=annotations) if annotations else axiom

    def _iri(self, name: str, wanted: int) -> str:
        is_word = name[0] in "'\"" or ":" not in name
        if wanted == INDIVIDUAL and is_word and self._individuals and (iri := self._individuals().find(name)):
            return iri
        if (iri := self._names.find(name)) is None:
            self._unknown.append(name)
            return name
        kinds = self._kinds.vocabulary.get(iri, CONCEPT if iri in TOP or iri == NOTHING else wanted)
        if wanted == PROPERTY and not kinds & PROPERTY and iri not in self._kinds.annotation_properties:
            raise InputError(f"{name} is a class, not a property")
        if wanted == CONCEPT and not kinds & CONCEPT:
            raise InputError(f"{name} is a property, not a class; write '{name} min 1', or use Domain or SubPropertyOf")
        return iri

    def _annotations(self) -> tuple[ax.Annotation, ...]:
        def annotation() -> ax.Annotation:
            inner = self.nested(self._annotations)
            return ax.Annotation(self.term(ANYTHING), self.value(), annotations=inner)

        return tuple(self.several(annotation)) if self.peek().endswith(":") and self.take("annotations") else ()

    def _keyword_first(self) -> ax.Axiom | None:
        if self.word() in _GROUPS:
            form = _GROUPS[self.word()]
            self.at += 1
            group: ax.Axiom = form(self.several(self._reader_of(form)))
            return group
        if type_ := _DECLARATIONS.get(self.peek().lower()):
            self.at += 1
            return ax.Declaration(self.term(ANYTHING), type_)
        if self.take("negativefact"):
            return ax.NegativePropertyAssertion(self.individual(), self.role(), self.value())
        if self.peek().endswith(":") and self.take("rule"):
            return ax.Rule(tuple(self.enclosed(self._atom, "->")), tuple(self.enclosed(self._atom, "")))
        return None

    def _reader_of(self, form: type) -> Callable[[], Any]:
        if issubclass(form, ax.ClassAxiom):
            return self.expression
        return self.role if issubclass(form, ax.PropertyAxiom) else self.individual

    def _keyword_inside(self) -> ax.Axiom:
        length = self.length_of_role()
        keyword = _KEYWORDS.get(self.word(length)) if length else None
        if keyword in _OF_PROPERTIES or (keyword in ("EquivalentTo", "DisjointWith") and self._is_role(length)):
            return self._of_role(self.role(), self._keyword())
        if length and self.word(length) == "o" and any(each.lower() == "subpropertyof" for each in self.tokens):
            chain = tuple(self.several(self.role, "o"))
            if not self.take("subpropertyof"):
                self.fail("SubPropertyOf")
            return ax.SubPropertyChain(chain, self.role())
        if keyword in _OF_INDIVIDUALS:
            return self._of_individual(self.individual(), self._keyword())
        if any(self.word(ahead) in map(str.lower, _OF_CLASSES) for ahead in range(1, len(self.tokens))):
            return self._of_class(self.expression(), self._keyword())
        if self.word(1) != "inverse" and (self.peek(1) in _NOT_A_PROPERTY or self._names.find(self.peek(1)) is None):
            self._no_keyword()
        subject, role = self.individual(), self.role()
        if role.property in self._kinds.annotation_properties and not role.inverted:
            return ax.AnnotationAssertion(subject, role.property, self.value())
        return ax.PropertyAssertion(subject, role, self.value())

    def _is_role(self, length: int) -> bool:
        tokens = self.tokens[self.at : self.at + length]
        if length > 1 and "inverse" in map(str.lower, tokens):
            return True
        iri = self._names.find(tokens[length // 2]) or ""
        kinds = self._kinds.vocabulary.get(iri, 0)
        is_property = bool(kinds & PROPERTY) or iri in self._kinds.annotation_properties
        return (is_property and not kinds & CONCEPT) or iri in TOP_PROPERTIES | BOTTOM_PROPERTIES

    def _keyword(self) -> str:
        keyword = _KEYWORDS.get(self.word()) or self.fail("a keyword such as SubClassOf")
        self.at += 1
        return keyword

    def _of_class(self, left: ex.Expression, keyword: str) -> ax.Axiom:
        match keyword:
            case "SubClassOf":
                return ax.SubClassOf(left, self.expression())
            case "EquivalentTo" if isinstance(left, str) and self._kinds.is_datatype(left):
                return ax.DatatypeDefinition(left, self.expression())
            case "EquivalentTo":
                return ax.EquivalentClasses((left, self.expression()))
            case "DisjointWith":
                return ax.DisjointClasses((left, self.expression()))
            case "DisjointUnionOf":
                return ax.DisjointUnion(left, tuple(self.several(self.expression)))
            case "HasKey":
                return ax.HasKey(left, tuple(self.several(self.role)))
        raise InputError(f"{keyword} takes one name on its left")

    def _of_role(self, role: Role, keyword: str) -> ax.Axiom:
        annotations = self._kinds.annotation_properties
        match keyword:
            case "Domain" | "Range" if role.property in annotations:
                form = ax.AnnotationPropertyDomain if keyword == "Domain" else ax.AnnotationPropertyRange
                return form(role.property, self.term(ANYTHING))
            case "Domain":
                return ax.PropertyDomain(role, self.expression())
            case "Range":
                return ax.PropertyRange(role, self.expression())
            case "SubPropertyOf":
                upper = self.role()
                if role.property in annotations or upper.property in annotations:
                    return ax.SubAnnotationPropertyOf(role.property, upper.property)
                return ax.SubPropertyOf(role, upper)
            case "SubPropertyChain":
                return ax.SubPropertyChain(tuple(self.several(self.role, "o")), role)
            case "InverseOf":
                return ax.InverseProperties((role, self.role()))
            case "EquivalentTo":
                return ax.EquivalentProperties((role, self.role()))
            case "DisjointWith":
                return ax.DisjointProperties((role, self.role()))
        return ax.CHARACTERISTICS[keyword](role)

    def _of_individual(self, individual: ex.Individual, keyword: str) -> ax.Axiom:
        if keyword != "Type":
            form = ax.SameIndividual if keyword == "SameAs" else ax.DifferentIndividuals
            return form((individual, self.individual()))
        type_ = self.expression()
        if isinstance(individual, str) and isinstance(type_, str) and type_ in DECLARING_TYPES:
            return ax.Declaration(individual, type_)
        return ax.ClassAssertion(individual, type_)

    def _atom(self) -> ex.Atom:
        if self.take_operator("builtin"):
            name = self.term(ANYTHING)
            self.expect("(")
            return ex.BuiltInAtom(name, tuple(self.enclosed(self._argument, ")")))
        length = self.length_of_role()
        # Only the number of arguments tells a property from a class.
        arguments = takewhile(lambda token: token != ")", self.tokens[self.at + length :])
        is_property = length and self.peek(length) == "(" and "," in arguments
        predicate = self.role() if is_property else self.primary()
        self.expect("(")
        match predicate, self.enclosed(self._argument, ")"):
            case Role() as role, [subject, value]:
                return ex.PropertyAtom(role, subject, value)
            case expression, [argument] if not isinstance(expression, Role):
                return ex.ClassAtom(expression, argument)
        raise InputError("an atom has one argument or two, unless the word builtin stands before it")

    def _argument(self) -> ex.Argument:
        if not (token := self.peek()).startswith("?"):
            return self.value()
        self.at += 1
        return ex.Variable(self._iri(token[1:] if token[1:2] == "<" else f"<{VARIABLES}{token[1:]}>", ANYTHING))

    def _no_keyword(self) -> NoReturn:
        from difflib import get_close_matches

        for token in self.tokens[self.at + 1 : self.at + 6]:
            if token.lower() in _KEYWORDS:
                raise InputError(f"expected one term before {token}; put a label of several words in quotes")
            if close := get_close_matches(token.lower(), _KEYWORDS, n=1, cutoff=0.7):
                raise InputError(f"{token!r} is no keyword; did you mean {_KEYWORDS[close[0]]}?")
        raise InputError(f"expected a term and then one of {', '.join(_KEYWORDS.values())}")
