"""Reads what is typed into a field of the editor, and adds its triples to a model."""

from __future__ import annotations

from typing import Any

from lwonto_store.errors import InputError
from lwonto_store.logic.vocabulary import CONCEPT, DATATYPE, PROPERTY
from lwonto_store.model.base import BaseModel
from lwonto_store.model.entities import Datatype, Property
from lwonto_store.model.python_values import python_value
from lwonto_store.model.sorts import Sort
from lwonto_store.ntriples.bracketed import owl
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.nodes import Node, unbracketed, written
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.manchester.expression_parser import ANYTHING, ExpressionParser, tokenize
from lwonto_store.owl.triple_mapping.to_triples import TripleWriter


def entity_of(model: BaseModel, text: str, sort: Sort) -> Any:
    """What a field of this sort may hold: a class expression, a data range, a property or an individual."""
    parser = _FieldParser(model, text, sort)
    if sort in ("property", "individual"):
        part: ex.Expression = parser.term(PROPERTY if sort == "property" else ANYTHING)
    else:
        part = parser.expression()
    parser.finish()
    writer = TripleWriter(parser.kinds, model.graph.blank().removeprefix("_:"))
    node = written(writer.node(part))
    model.graph.add_all(Document(writer.ntriples()))
    return model.value_of(node, sort)


def assertion_of(model: BaseModel, text: str) -> tuple[Property, Any]:
    """A property and its value, as in `ex:age 42` or `ex:knows ex:bob`."""
    parser = _FieldParser(model, text, "range")
    property = Property(model, written(parser.term(PROPERTY)))
    parser.sort = property.sort_of("range")
    value = parser.value()
    parser.finish()
    if isinstance(value, ex.Literal):
        return property, python_value(value.written)
    return property, model.value_of(written(value), property.sort_of("value"))


class _FieldParser(ExpressionParser):
    """Looks each name up among the terms that may stand in its place, and keeps classes and data ranges apart."""

    def __init__(self, model: BaseModel, text: str, sort: Sort) -> None:
        super().__init__(tokenize(text), self._node)
        self._model = model
        self.sort = sort
        """What is being read: "class", "datatype", or "range" for either. A restriction's property decides."""
        self._datatypes: dict[str, int] = {}
        self.kinds = Kinds(self._datatypes)

    def _node(self, name: str, kind: int) -> Node:
        sorts: dict[int, Sort] = {CONCEPT: self.sort, DATATYPE: "datatype", PROPERTY: "property"}
        if kind != ANYTHING or self.sort != "range":
            node = self._model.node_of(name, sorts.get(kind, "individual"))
        else:
            # An annotation may point to any term, or to a page that the ontology does not know.
            node = self._model.new_node(name) if name.startswith("<") else self._model.node_named(name, "any")
        if kind == CONCEPT and node != owl.Thing and isinstance(self._model.value_of(node, self.sort), Datatype):
            self._datatypes[unbracketed(node)] = DATATYPE
        return node.removeprefix("<").removesuffix(">")

    def value(self) -> Node | ex.Literal:
        if self.sort != "class" and (literal := self.literal()):
            return literal
        if self.sort == "datatype":
            self.fail('a value, such as 42, true, "text" or "2020-01-31"^^xsd:date')
        return self.term(ANYTHING)

    def primary(self) -> ex.Expression:
        start = self.peek()
        found = super().primary()
        sort: Sort = "datatype" if self.kinds.is_data_range(found) else "class"
        if self.sort not in (sort, "range"):
            raise InputError(f"a {self.sort} is needed, but {start} starts a {sort}")
        # The first operand decides what the others must be.
        self.sort = sort
        return found

    def atom(self) -> ex.Expression:
        match found := super().atom():
            case ex.DatatypeRestriction(base) if not self.kinds.is_data_range(base):
                raise InputError("only a datatype takes facets")
            case ex.OneOf(members) if len({isinstance(each, ex.Literal) for each in members}) != 1:
                raise InputError("an enumeration holds either individuals or literals, and at least one")
        return found

    def restriction(self) -> ex.Expression:
        outer, start, role = self.sort, self.at, self.role()
        self.sort = Property(self._model, written(role.property)).sort_of("range")
        if self.sort == "datatype" and (role.inverted or self.word() == "self"):
            raise InputError("a data property takes neither inverse nor Self")
        if role.inverted:
            self.sort = "class"
        if self.word() == "some" and self.ends(1):
            self.at += 1
            self.fail("what the values are in, such as owl:Thing or rdfs:Literal")
        self.at = start
        found = super().restriction()
        self.sort = outer
        return found
