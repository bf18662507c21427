"""Syntactic locality: whether an axiom says nothing once each term outside a signature is read as empty, or as all.

The rules are those of Cuenca Grau, Horrocks, Kazakov and Sattler, "Modular reuse of ontologies" (JAIR 2008), with the
choices that the OWL API makes for counts and datatypes. The OWL API never keeps a key or the definition of a datatype,
and takes owl:topObjectProperty for an ordinary name. That loses entailments, so those three are judged here by meaning.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple, assert_never

from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import XSD
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import BOTTOM_PROPERTIES, LITERAL, NOTHING, OWL2_DATATYPES, TOP, TOP_PROPERTIES
from lwonto_store.owl.kinds import Kinds

_FINITE = "long int short byte unsignedLong unsignedInt unsignedShort unsignedByte double float boolean"
_INFINITE_DATATYPES = OWL2_DATATYPES - {XSD + name for name in _FINITE.split()}


class Named(NamedTuple):
    """An individual in a signature."""

    individual: ex.Individual


Entity = str | Role | Named
"""A class or a datatype, a property, or an individual. One IRI may be all three, and they are then unrelated."""


def entities_named(iris: Iterable[str]) -> set[Entity]:
    """Each entity that one of the IRIs can stand for."""
    return {entity for iri in iris for entity in (iri, Role(iri), Named(iri))}


def iri_of(entity: Entity) -> str | None:
    """None for an anonymous individual."""
    name = entity if isinstance(entity, str) else entity[0]
    return name if isinstance(name, str) else None


def signature_of(axiom: ax.LogicalAxiom) -> list[Entity]:
    """The entities that the axiom names, perhaps with repeats."""
    if isinstance(axiom, ax.SubClassOf) and (plain := _plain_signature([axiom.lower, axiom.upper])):
        return plain
    if isinstance(axiom, ax.EquivalentClasses) and (plain := _plain_signature(list(axiom.members))):
        return plain
    iris: list[Entity] = []
    others: list[Role | Named] = []
    for part in axiom.walk():
        if isinstance(part, str):
            iris.append(part)
        elif isinstance(part, Role):
            others.append(Role(part.property))
        else:
            others += (Named(each) for each in _things(part) if isinstance(each, str | ex.Anonymous))
    # The walk also gives the IRI of each property and individual. Those that remain are classes and datatypes.
    for entity in others:
        if isinstance(entity[0], str):
            iris.remove(entity[0])
    return [*iris, *others]


def _plain_signature(pending: list[ex.Expression]) -> list[Entity] | None:
    """A short cut for the names, `and` and `some` that make up most axioms of a large ontology. None for others."""
    found: list[Entity] = []
    for part in pending:
        if isinstance(part, str):
            found.append(part)
        elif isinstance(part, ex.SomeValuesFrom):
            found.append(Role(part.role.property))
            pending.append(part.filler)
        elif isinstance(part, ex.IntersectionOf):
            pending += part.operands
        else:
            return None
    return found


def _things(part: object) -> Sequence[ex.Argument]:
    match part:
        case ex.OneOf(members) | ax.SameIndividual(members) | ax.DifferentIndividuals(members):
            return members
        case ex.HasValue(_, thing) | ax.ClassAssertion(thing):
            return [thing]
        case ax.PropertyAssertion(subject, _, value) | ax.NegativePropertyAssertion(subject, _, value):
            return [subject, value]
        case ex.ClassAtom() | ex.PropertyAtom():
            return part.fields()[1:]
    return part.arguments if isinstance(part, ex.BuiltInAtom) else ()


class Locality:
    """Reads each class and property outside the signature as empty, or with `top` as holding everything.

    The signature may grow between two calls. An axiom that is not local then stays so.
    """

    def __init__(self, signature: Container[Entity], kinds: Kinds, *, top: bool = False) -> None:
        self._signature, self._kinds, self._top = signature, kinds, top

    def is_local(self, axiom: ax.LogicalAxiom) -> bool:
        """Whether the axiom holds under that reading, whatever the terms of the signature mean."""
        no_links, all_links = self._has_no_links, self._has_all_links
        match axiom:
            case ax.SubClassOf():
                return self._is_empty(axiom.lower) or self._is_all(axiom.upper)
            case ax.EquivalentClasses(members):
                return len(members) < 2 or all(map(self._is_empty, members)) or all(map(self._is_all, members))
            case ax.DisjointClasses(members):
                return sum(not self._is_empty(member) for member in members) < 2
            case ax.DisjointUnion(whole, members):
                left = [member for member in members if not self._is_empty(member)]
                return (
                    len(left) == 1 and self._is_all(left[0]) and self._is_all(whole) if left else self._is_empty(whole)
                )
            case ax.HasKey(expression, roles):
                return self._is_empty(expression) or any(map(no_links, roles))
            case ax.DatatypeDefinition(datatype):
                return datatype not in self._signature
            case ax.SubPropertyOf(lower, upper):
                return no_links(lower) or all_links(upper)
            case ax.SubPropertyChain(chain, upper):
                return any(map(no_links, chain)) or all_links(upper)
            case ax.EquivalentProperties(roles) | ax.InverseProperties(roles):
                return len(roles) < 2 or all(map(no_links, roles)) or all(map(all_links, roles))
            case ax.DisjointProperties(roles):
                return sum(not no_links(role) for role in roles) < 2
            case ax.PropertyDomain(role, expression):
                return no_links(role) or self._is_all(expression)
            case ax.PropertyRange(role, range_):
                return no_links(role) or (range_ in TOP if self._is_data(role, range_) else self._is_all(range_))
            case ax.SymmetricProperty(role) | ax.TransitiveProperty(role):
                return no_links(role) or all_links(role)
            case ax.ReflexiveProperty(role) | ax.PropertyAssertion(_, role):
                return all_links(role)
            case ax.Characteristic(role) | ax.NegativePropertyAssertion(_, role):
                return no_links(role)
            case ax.ClassAssertion(_, expression):
                return self._is_all(expression)
            case ax.SameIndividual() | ax.DifferentIndividuals() | ax.Rule():
                return False
        assert_never(axiom)

    def _has_no_links(self, role: Role) -> bool:
        return not self._top and Role(role.property) not in self._signature and role.property not in TOP_PROPERTIES

    def _has_all_links(self, role: Role) -> bool:
        return self._top and Role(role.property) not in self._signature and role.property not in BOTTOM_PROPERTIES

    def _is_data(self, role: Role, filler: ex.Expression | None) -> bool:
        return self._kinds.is_data_property(role.property) or (filler is not None and self._kinds.is_data_range(filler))

    def _is_empty(self, expression: ex.Expression) -> bool:
        match expression:
            case str():
                if self._top or expression in self._signature:
                    return expression == NOTHING
                return expression not in TOP and not self._kinds.is_datatype(expression)
            case ex.IntersectionOf():
                return any(map(self._is_empty, expression.operands))
            case ex.SomeValuesFrom():
                return self._has_no_value(expression.role, expression.filler)
            case ex.UnionOf(operands):
                return all(map(self._is_empty, operands))
            case ex.ComplementOf(operand):
                return self._is_all(operand)
            case ex.OneOf(members):
                return not members
            case ex.AllValuesFrom(role, filler):
                misses_some = filler not in TOP if self._is_data(role, filler) else self._is_empty(filler)
                return self._has_all_links(role) and misses_some
            case ex.HasValue(role) | ex.HasSelf(role):
                return self._has_no_links(role)
            case ex.Cardinality(role, number, counted):
                too_few = number > 0 and self._has_no_value(role, counted)
                if isinstance(expression, ex.MinCardinality):
                    return too_few
                is_exact = isinstance(expression, ex.ExactCardinality)
                needed = number + 1 if is_exact else number
                too_many = (number > 0 or self._is_data(role, counted)) and self._has_values(role, counted, needed)
                return too_many or (is_exact and too_few)
            case ex.DatatypeRestriction():
                return False
        assert_never(expression)

    def _is_all(self, expression: ex.Expression) -> bool:
        match expression:
            case str():
                if not self._top or expression in self._signature:
                    return expression in TOP
                return expression != NOTHING and not self._kinds.is_datatype(expression)
            case ex.SomeValuesFrom():
                return self._has_values(expression.role, expression.filler, 1)
            case ex.IntersectionOf():
                return all(map(self._is_all, expression.operands))
            case ex.UnionOf(operands):
                return any(map(self._is_all, operands))
            case ex.ComplementOf(operand):
                return self._is_empty(operand)
            case ex.AllValuesFrom(role, filler):
                holds_all = filler in TOP if self._is_data(role, filler) else self._is_all(filler)
                return holds_all or self._has_no_links(role)
            case ex.HasValue(role) | ex.HasSelf(role):
                return self._has_all_links(role)
            case ex.Cardinality(role, number, counted):
                if isinstance(expression, ex.MinCardinality):
                    return number == 0 or self._has_values(role, counted, number)
                return (number == 0 or isinstance(expression, ex.MaxCardinality)) and self._has_no_value(role, counted)
            case ex.OneOf() | ex.DatatypeRestriction():
                return False
        assert_never(expression)

    def _has_no_value(self, role: Role, filler: ex.Expression | None) -> bool:
        """Whether nothing has a value of the role in the filler."""
        if self._has_no_links(role):
            return True
        return filler is not None and self._is_empty(filler) and not self._is_data(role, filler)

    def _has_values(self, role: Role, filler: ex.Expression | None, number: int) -> bool:
        """Whether everything has so many values of the role in the filler."""
        if not self._has_all_links(role):
            return False
        if filler is None or not self._is_data(role, filler):
            return filler is None or self._is_all(filler)
        return filler == LITERAL or filler in (OWL2_DATATYPES if number <= 1 else _INFINITE_DATATYPES)
