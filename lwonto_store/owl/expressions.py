"""OWL's class expressions, lists and property expressions, read from triples and shown in Manchester style."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..logic.constraints import MAX_NUMBER, Role
from ..namespaces import RDF
from .lines import role_text
from .triples import Node, Triples, is_blank, is_iri, lexical_form, shown

MAX_NESTING = 150
"""An axiom whose class expressions nest deeper is ignored, and reported."""

_COUNTS = {
    "minCardinality": "min",
    "maxCardinality": "max",
    "cardinality": "exactly",
    "minQualifiedCardinality": "min",
    "maxQualifiedCardinality": "max",
    "qualifiedCardinality": "exactly",
}
CONSTRUCTORS = (
    *("intersectionOf", "unionOf", "complementOf", "datatypeComplementOf", "oneOf", "onDatatype"),
    *("someValuesFrom", "allValuesFrom", "hasValue", "hasSelf", *_COUNTS),
)
"""The predicates that make their subject a class expression."""


class Malformed(Exception):
    """The triples of an axiom do not fit together. The message says how."""


class Compound(NamedTuple):
    """A class expression or data range other than a name."""

    operator: str
    """Manchester's word for it, or "one of", or "facets" for a restricted datatype."""
    operands: tuple[Expression, ...] = ()
    """The members, or the filler of a restriction if it has one."""
    role: Role | None = None
    number: int = 0
    text: str = ""
    """The individuals, value or facets, which the logic only ever shows."""


Expression = str | Compound


class Expressions:
    """Reads the expressions of one set of triples."""

    def __init__(self, triples: Triples) -> None:
        self._triples = triples
        self._allowance = 0
        self.named: dict[Node, dict[str, list[Node]]] = {}
        """The classes that carry a constructor themselves, and the list cells that have an IRI."""
        for predicate in (*CONSTRUCTORS, "onProperty", "onClass", "onDataRange", "withRestrictions", "first", "rest"):
            for subject, value in triples[predicate]:
                if not is_blank(subject):
                    self.named.setdefault(subject, {}).setdefault(predicate, []).append(value)

    def read(self, node: Node) -> Expression:
        """The expression that the node stands for."""
        return node if is_iri(node) else self.definition(node)

    def definition(self, node: Node) -> Expression:
        """The expression that the node's own constructors build, even if it has a name."""
        # Shared blank nodes could make an expression exponentially larger than its triples.
        self._allowance = 4 * (len(self._triples.of_blank) + len(self._triples["first"])) + 1000
        return self._built(node, ())

    def role(self, node: Node) -> Role:
        if is_iri(node):
            return Role(node)
        inverses = self._about(node).get("inverseOf", [])
        if len(inverses) != 1 or not is_iri(inverses[0]):
            raise Malformed("a property that is neither an IRI nor the inverse of one")
        return Role(inverses[0], inverted=True)

    def items(self, head: Node) -> list[Node]:
        """The members of an rdf:List."""
        items, seen = [], set()
        while head != RDF + "nil":
            cell = self._about(head)
            if head in seen:
                raise Malformed("a list that runs in a circle")
            if len(cell.get("first", ())) != 1 or len(cell.get("rest", ())) != 1:
                raise Malformed("a broken list")
            seen.add(head)
            items.append(cell["first"][0])
            head = cell["rest"][0]
        return items

    def _about(self, node: Node) -> dict[str, list[Node]]:
        return (self._triples.of_blank if is_blank(node) else self.named).get(node, {})

    def _operand(self, node: Node, path: tuple[Node, ...]) -> Expression:
        if (allowance := self._allowance - 1) < 0:
            raise Malformed("an expression that repeats its parts too often")
        self._allowance = allowance
        return node if is_iri(node) else self._built(node, path)

    def _built(self, node: Node, path: tuple[Node, ...]) -> Expression:
        if node in path:
            raise Malformed("an expression that contains itself")
        if len(path) >= MAX_NESTING:
            raise Malformed(f"an expression nested more than {MAX_NESTING} deep")
        about, parts = self._about(node), []
        for predicate in about:
            for value in about[predicate] if predicate in CONSTRUCTORS else ():
                parts.append(self._construct(predicate, value, about, (*path, node)))
        if not parts:
            if "onProperty" in about:
                raise Malformed("a restriction that restricts nothing")
            raise Malformed("a blank node that is no class expression" if is_blank(node) else "a literal as a class")
        # Each constructor describes the same class, so together they describe their intersection.
        return parts[0] if len(parts) == 1 else Compound("and", tuple(parts))

    def _construct(self, predicate: str, value: Node, about: dict[str, list[Node]], path: tuple[Node, ...]) -> Compound:
        if predicate in ("intersectionOf", "unionOf"):
            members = [self._operand(item, path) for item in self.items(value)]
            if not members:
                raise Malformed("a union or intersection of nothing")
            return Compound("or" if predicate == "unionOf" else "and", tuple(members))
        if predicate in ("complementOf", "datatypeComplementOf"):
            return Compound("not", (self._operand(value, path),))
        if predicate == "oneOf":
            return Compound("one of", text=", ".join(sorted(map(shown, self.items(value)))))
        if predicate == "onDatatype":
            cells = [item for head in about.get("withRestrictions", ()) for item in self.items(head)]
            facets = sorted(self._triples.described(cells))
            return Compound("facets", (self._operand(value, path),), text=", ".join(facets))
        if len(properties := about.get("onProperty", [])) != 1:
            raise Malformed(f"a restriction with {'several properties' if properties else 'no property'}")
        role = self.role(properties[0])
        if predicate == "hasValue":
            return Compound("value", role=role, text=shown(value))
        if predicate == "hasSelf":
            return Compound("Self", role=role)
        if predicate not in _COUNTS:
            return Compound("some" if predicate == "someValuesFrom" else "only", (self._operand(value, path),), role)
        fillers = about.get("onClass", []) + about.get("onDataRange", [])
        if len(fillers) > 1 or (not fillers and "ualified" in predicate):
            raise Malformed("a qualified cardinality without exactly one class")
        return Compound(_COUNTS[predicate], tuple(self._operand(each, path) for each in fillers), role, _number(value))


def _number(value: Node) -> int:
    found = value[0] == '"' and re.fullmatch(r"\s*\+?0*([0-9]{1,19})(?:\.0*)?\s*", lexical_form(value))
    if not found or int(found[1]) >= MAX_NUMBER:
        raise Malformed(f"the cardinality {shown(value)}, which is not a whole number from 0 to 10^18")
    return int(found[1])


def expression_text(expression: Expression, nested: bool = False) -> str:
    """Manchester-like text with full IRIs. Members are sorted, so that their order in a list is no change."""
    if isinstance(expression, str):
        return f"<{expression}>"
    operator = expression.operator
    operands = [expression_text(operand, nested=True) for operand in expression.operands]
    if operator == "one of":
        return f"{{{expression.text}}}"
    if operator == "facets":
        return f"{operands[0]}[{expression.text}]"
    if expression.role is not None:
        number = str(expression.number) if operator in _COUNTS.values() else ""
        text = " ".join(filter(None, [role_text(expression.role), operator, number, *operands, expression.text]))
    else:
        text = f"not {operands[0]}" if operator == "not" else f" {operator} ".join(sorted(operands))
    return f"({text})" if nested else text
