"""Reads what one node of a graph stands for: an expression, a role, a list, a value or an atom of a rule."""

from __future__ import annotations

import re
from collections.abc import Callable

from lwonto_store.logic.constraints import MAX_NUMBER, Role
from lwonto_store.namespaces import RDF, SWRL
from lwonto_store.ntriples.nodes import Node, is_blank, is_iri
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import DIFFERENT_FROM, FACETS, SAME_AS
from lwonto_store.owl.triples import PARTS, Triples

_COUNTS: dict[str, type[ex.Cardinality]] = {
    "minCardinality": ex.MinCardinality,
    "maxCardinality": ex.MaxCardinality,
    "cardinality": ex.ExactCardinality,
    "minQualifiedCardinality": ex.MinCardinality,
    "maxQualifiedCardinality": ex.MaxCardinality,
    "qualifiedCardinality": ex.ExactCardinality,
}
CONNECTIVES = ("intersectionOf", "unionOf", "complementOf", "datatypeComplementOf", "oneOf")
"""The constructors that need no other triple of their subject."""
CONSTRUCTORS = (*CONNECTIVES, "onDatatype", "someValuesFrom", "allValuesFrom", "hasValue", "hasSelf", *_COUNTS)
"""The predicates that make their subject an expression."""
COMPARISONS = {SWRL + "SameIndividualAtom": SAME_AS, SWRL + "DifferentIndividualsAtom": DIFFERENT_FROM}


class MalformedError(Exception):
    """The triples of an axiom do not fit together. The message says how."""


class NodeReader:
    """`label` gives the label of an anonymous individual from that of its blank node."""

    def __init__(self, triples: Triples, label: Callable[[Node], str]) -> None:
        self._triples, self._label = triples, label
        self._variables = set(triples.typed.get(SWRL + "Variable", ()))
        self.visited: list[Node] = []
        """The nodes whose parts were read. Whoever reads an axiom empties it first."""

    def parts(self, node: Node) -> dict[str, list[Node]]:
        """The objects of a node that belongs to the axiom in hand, by predicate."""
        # Shared blank nodes could make an expression exponentially larger than its triples.
        if len(self.visited) > 2 * len(self._triples.lines) + 1000:
            raise MalformedError("an expression that repeats its parts too often")
        self.visited.append(node)
        return self._triples.about(node)

    def part(self, node: Node, *predicates: str) -> Node:
        """The one object that the node has of these predicates."""
        about = self.parts(node)
        values = [value for predicate in predicates for value in about.get(predicate, ())]
        if len(values) != 1:
            raise MalformedError(f"{'more than one' if values else 'no'} {predicates[0]}")
        return values[0]

    def items(self, head: Node) -> list[Node]:
        """The members of an rdf:List."""
        items: dict[Node, Node] = {}
        while head != RDF + "nil":
            cell = self.parts(head)
            if head in items:
                raise MalformedError("a list that runs in a circle")
            if len(cell.get("first", ())) != 1 or len(cell.get("rest", ())) != 1:
                raise MalformedError("a broken list")
            items[head] = cell["first"][0]
            head = cell["rest"][0]
        return list(items.values())

    def value(self, node: Node) -> ex.Thing:
        """An IRI, an anonymous individual or a literal."""
        if is_iri(node):
            return node
        return ex.Anonymous(self._label(node)) if is_blank(node) else ex.Literal(node)

    def individual(self, node: Node) -> ex.Individual:
        """An IRI or an anonymous individual."""
        if isinstance(value := self.value(node), ex.Literal):
            raise MalformedError("a literal as an individual")
        return value

    def role(self, node: Node) -> Role:
        """A property, or the inverse of one."""
        if is_iri(node):
            return Role(node)
        inverses = self.parts(node).get("inverseOf", [])
        if len(inverses) != 1 or not is_iri(inverses[0]):
            raise MalformedError("a property that is neither an IRI nor the inverse of one")
        return Role(inverses[0], inverted=True)

    def expression(self, node: Node, path: tuple[Node, ...] = ()) -> ex.Expression:
        """A class expression or a data range. The path holds the nodes that it lies inside."""
        return node if is_iri(node) else self.definition(node, path)

    def definition(self, node: Node, path: tuple[Node, ...] = ()) -> ex.Expression:
        """The expression that the node's own constructors build, even if it has a name."""
        if node in path:
            raise MalformedError("an expression that contains itself")
        if len(path) >= ex.MAX_NESTING:
            raise MalformedError(f"an expression nested more than {ex.MAX_NESTING} deep")
        about, built = self.parts(node), []
        for predicate, values in about.items():
            for value in values if predicate in CONSTRUCTORS else ():
                built.append(self._construct(predicate, value, about, (*path, node)))
        if built:
            # Each constructor describes the same class, so together they describe their intersection.
            return ex.joined(ex.IntersectionOf, built)
        if "onProperty" in about:
            raise MalformedError("a restriction that restricts nothing")
        raise MalformedError("a blank node that is no class expression" if is_blank(node) else "a literal as a class")

    def connective(self, name: Node, predicate: str, value: Node) -> ex.Expression:
        """What one triple of a named class builds. The class is equivalent to each, which says more than to all."""
        return self._construct(predicate, value, {}, (name,))

    def _construct(
        self, predicate: str, value: Node, about: dict[str, list[Node]], path: tuple[Node, ...]
    ) -> ex.Expression:
        if predicate in ("intersectionOf", "unionOf"):
            operands = [self.expression(item, path) for item in self.items(value)]
            if not operands:
                raise MalformedError("a union or intersection of nothing")
            return ex.joined(ex.UnionOf if predicate == "unionOf" else ex.IntersectionOf, operands)
        if predicate in ("complementOf", "datatypeComplementOf"):
            return ex.ComplementOf(self.expression(value, path))
        if predicate == "oneOf":
            return ex.OneOf(tuple(map(self.value, self.items(value))))
        if predicate == "onDatatype":
            if not is_iri(value):
                raise MalformedError("facets on a datatype that has no name")
            cells = [item for head in about.get("withRestrictions", ()) for item in self.items(head)]
            return ex.DatatypeRestriction(value, tuple(facet for cell in cells for facet in self._facets(cell)))
        if len(properties := about.get("onProperty", [])) != 1:
            raise MalformedError(f"a restriction with {'several properties' if properties else 'no property'}")
        role = self.role(properties[0])
        if predicate == "someValuesFrom":
            return ex.SomeValuesFrom(role, self.expression(value, path))
        if predicate == "allValuesFrom":
            return ex.AllValuesFrom(role, self.expression(value, path))
        if predicate == "hasValue":
            return ex.HasValue(role, self.value(value))
        if predicate == "hasSelf":
            if not value.startswith(('"true"', '"1"')):
                raise MalformedError("an owl:hasSelf that is not true")
            return ex.HasSelf(role)
        fillers = about.get("onClass", []) + about.get("onDataRange", [])
        if len(fillers) > 1 or (not fillers and predicate not in ("minCardinality", "maxCardinality", "cardinality")):
            raise MalformedError("a qualified cardinality without exactly one class")
        return _COUNTS[predicate](role, _number(value), self.expression(fillers[0], path) if fillers else None)

    def _facets(self, node: Node) -> list[ex.Facet]:
        about = self.parts(node)
        names = [name for name in about if PARTS.get(name) in FACETS.values()]
        if not names or not all(value[0] == '"' for name in names for value in about[name]):
            raise MalformedError("a facet that OWL 2 does not have, or whose value is no literal")
        return [ex.Facet(PARTS[name], ex.Literal(value)) for name in names for value in about[name]]

    def atom(self, node: Node) -> ex.Atom:
        """An atom of a SWRL rule."""
        about = self.parts(node)
        if "builtin" in about and is_iri(name := self.part(node, "builtin")):
            return ex.BuiltInAtom(name, tuple(map(self._argument, self.items(self.part(node, "arguments")))))
        first = self._argument(self.part(node, "argument1"))
        if "classPredicate" in about or "dataRange" in about:
            return ex.ClassAtom(self.expression(self.part(node, "classPredicate", "dataRange")), first)
        compares = [COMPARISONS[type_] for type_ in about.get("type", ()) if type_ in COMPARISONS]
        role = Role(compares[0]) if compares else self.role(self.part(node, "propertyPredicate"))
        return ex.PropertyAtom(role, first, self._argument(self.part(node, "argument2")))

    def _argument(self, node: Node) -> ex.Argument:
        if node in self._variables and is_iri(node):
            self.visited.append(node)
            return ex.Variable(node)
        return self.value(node)


def _number(value: Node) -> int:
    found = value[0] == '"' and re.fullmatch(r"\s*\+?0*([0-9]{1,19})(?:\.0*)?\s*", ex.Literal(value).text)
    if not found or int(found[1]) >= MAX_NUMBER:
        shown = "[]" if is_blank(value) else value
        raise MalformedError(f"the cardinality {shown}, which is not a whole number from 0 to 10^18")
    return int(found[1])
