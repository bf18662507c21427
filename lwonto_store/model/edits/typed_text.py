"""Reads a class expression or a value in Manchester syntax, and builds it in a model."""

from __future__ import annotations

import re
from typing import Any, NoReturn

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.model.entities import Entity, Property
from lwonto_store.model.fields import Sort
from lwonto_store.model.model import Model
from lwonto_store.namespaces import XSD

_TOKEN = re.compile(
    r"""<[^<>\s]*>|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"(?:@[\w-]+|\^\^[^\s(){},]+)?|[(){},]|[^\s(){},]+"""
)
_LITERAL = re.compile(r'"((?:[^"\\]|\\.)*)"(?:@([\w-]+)|\^\^(.+))?', re.DOTALL)
_BARE = {"integer": r"[+-]?[0-9]+", "decimal": r"[+-]?[0-9]*\.[0-9]+", "boolean": "true|false"}
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
_COUNTS = ("min", "max", "exactly")
_FACETS = ("some", "only", "value", *_COUNTS)
_ENDS = ("", ")", "and", "or")
_DEEPEST = 30


def entity_of(model: Model, text: str, sort: Sort) -> Entity:
    """What a field of this sort may hold: a class expression where a class may stand, and otherwise a name."""
    reader = _Reader(model, text)
    found = reader.expression(sort) if sort in ("class", "range") else reader.named(sort)
    reader.finish()
    return found


def assertion_of(model: Model, text: str) -> tuple[Property, Any]:
    """A property and its value, as in `ex:age 42` or `ex:knows ex:bob`."""
    reader = _Reader(model, text)
    property = reader.property()
    value = reader.value(property)
    reader.finish()
    return property, value


class _Reader:
    def __init__(self, model: Model, text: str) -> None:
        self._model, self._tokens, self._depth = model, _TOKEN.findall(text)[::-1], 0

    def _peek(self, ahead: int = 0) -> str:
        return self._tokens[-1 - ahead] if len(self._tokens) > ahead else ""

    def _skip(self, word: str) -> bool:
        return self._peek() == word and bool(self._tokens.pop())

    def _expected(self, wanted: str) -> NoReturn:
        raise InputError(f"expected {wanted}, but found {self._peek()[:60] or 'the end'}")

    def finish(self) -> None:
        if self._tokens:
            self._expected("the end")

    def named(self, sort: Sort) -> Entity:
        if self._peek() in "(){},":
            self._expected(f"the name of a{'n' * (sort == 'individual')} {'class' if sort == 'range' else sort}")
        entity: Entity = self._model.value_of(self._model.node_of(self._tokens.pop(), sort), sort)
        return entity

    def property(self) -> Property:
        return Property(self._model, self.named("property").node)

    def value(self, property: Property) -> Any:
        token, sort = self._peek(), property.sort_of("value")
        if sort != "individual":
            if found := _LITERAL.fullmatch(token):
                self._tokens.pop()
                return self._literal(*found.groups())
            for name, pattern in _BARE.items():
                if re.fullmatch(pattern, token):
                    return ox.Literal(self._tokens.pop(), datatype=ox.NamedNode(XSD + name))
            if sort == "literal" or not token:
                self._expected('a value, such as 42, true, "text" or "2020-01-31"^^xsd:date')
            if token.startswith("<"):
                return ox.NamedNode(self._model.new_node(self._tokens.pop())[1:-1])
            return self._model[self._tokens.pop()]
        return self.named("individual")

    def _literal(self, text: str, language: str | None, datatype: str | None) -> ox.Literal:
        text = re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text)
        try:
            iri = ox.NamedNode(self._model.node_of(datatype, "datatype")[1:-1]) if datatype else None
            return ox.Literal(text, language=language, datatype=iri)
        except ValueError as fault:
            raise InputError(f"this is no literal: {fault}") from None

    def expression(self, sort: Sort) -> Entity:
        if sort == "datatype":
            return self.named(sort)
        options = [self._conjunction(sort)]
        while self._skip("or"):
            options.append(self._conjunction("class"))
        return options[0] if len(options) == 1 else self._model.classes.create(union_of=options)

    def _conjunction(self, sort: Sort) -> Entity:
        parts = [self._primary(sort)]
        while self._skip("and"):
            parts.append(self._primary("class"))
        return parts[0] if len(parts) == 1 else self._model.classes.create(intersection_of=parts)

    def _primary(self, sort: Sort) -> Entity:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise InputError(f"the expression nests deeper than the limit of {_DEEPEST}")
        found: Entity
        if sort == "datatype":
            found = self.named(sort)
        elif self._skip("not"):
            found = self._model.classes.create(complement_of=self._primary("class"))
        elif self._skip("("):
            found = self.expression(sort)
            self._close(")")
        elif self._skip("{"):
            members = [self.named("individual")]
            while self._skip(","):
                members.append(self.named("individual"))
            self._close("}")
            found = self._model.classes.create(one_of=members)
        else:
            found = self._restriction() if self._peek(1) in _FACETS else self.named(sort)
        self._depth -= 1
        return found

    def _close(self, bracket: str) -> None:
        if not self._skip(bracket):
            self._expected(bracket)

    def _restriction(self) -> Entity:
        property, facet = self.property(), self._tokens.pop()
        sort = property.sort_of("range")
        if facet == "value":
            return self._model.restriction(property, value=self.value(property))
        if facet not in _COUNTS:
            return self._model.restriction(property, **{facet: self._primary(sort)})
        if not re.fullmatch("[0-9]{1,18}", self._peek()):
            self._expected(f"a whole number after {facet}")
        number = int(self._tokens.pop())
        qualifier = None if self._peek() in _ENDS else self._primary(sort)
        return self._model.restriction(property, qualifier=qualifier, **{facet: number})
