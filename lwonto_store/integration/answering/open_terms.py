"""Patterns whose class or property is a variable, and patterns about the hierarchy. Tables carry what follows."""

from __future__ import annotations

from collections.abc import Iterable

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.integration.answering.patterns import (
    Constant,
    Linked,
    Node,
    Pattern,
    Stated,
    all_of,
    any_of,
    named,
    not_literal,
    table,
)
from lwonto_store.integration.answering.rules import Rules
from lwonto_store.integration.answering.unfolding import Unfolding, constant
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import CLASS, PROPERTY
from lwonto_store.namespaces import OWL, RDFS
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import NOTHING, THING, TYPE
from lwonto_store.owl.expressions import Expression
from lwonto_store.owl.value import order

MAX_ROWS = 200_000
_OF_CLASSES = (RDFS + "subClassOf", OWL + "equivalentClass")
_EQUIVALENCES = (OWL + "equivalentClass", OWL + "equivalentProperty")
HIERARCHY = {RDFS + "subPropertyOf", *_OF_CLASSES, *_EQUIVALENCES}


def _pairs(columns: list[Node], rows: Iterable[tuple[str | Constant, str]]) -> Pattern:
    listed = []
    for one, other in rows:
        listed.append([named(one) if isinstance(one, str) else one, named(other)])
        if len(listed) > MAX_ROWS:
            raise LimitError(
                f"the rewriting would list more than {MAX_ROWS:,} pairs of terms; "
                "name the class or the property in place of its variable, or use a fragment of the ontology"
            )
    return table(columns, listed)


def _classes_above(rules: Rules, concepts: Iterable[Expression]) -> list[str]:
    return [each for each in rules.above(concepts) if isinstance(each, str) and each not in (THING, NOTHING)]


def any_type(unfolding: Unfolding, node: Node, type_: ox.Variable) -> Pattern:
    """The pattern for `node a ?type`."""
    rules = unfolding.rules
    stated, predicate, value = map(unfolding.fresh, ("class", "property", "value"))
    classes = [each for each in rules.uppers if isinstance(each, str) and each != THING]
    inherited = ((each, upper) for each in classes for upper in _classes_above(rules, [each]) if upper != each)
    branches = [
        Linked(node, Role(TYPE), type_),
        all_of([Linked(node, Role(TYPE), stated), _pairs([stated, type_], inherited)]),
    ]

    def add(concept: Expression, pattern: Pattern | None = None) -> None:
        if uppers := _classes_above(rules, [concept]):
            found = pattern or unfolding.members(node, [concept])
            branches.append(all_of([found, table([type_], [[named(each)] for each in uppers])]))

    roles: dict[Role, set[str]] = {}
    listed: list[tuple[Constant, str]] = []
    unstated = unfolding.unstated_properties()
    for concept in sorted(rules.sought, key=order):
        match concept:
            case ex.SomeValuesFrom(role, filler) if filler == THING and role.property not in unstated:
                for step in rules.roles_below(role):
                    roles.setdefault(step, set()).update(_classes_above(rules, [concept]))
            case ex.SomeValuesFrom() if _classes_above(rules, [concept]):
                add(concept, unfolding.with_value(node, concept))
            case ex.HasSelf():
                add(concept)
            case ex.OneOf([str() as individual]):
                listed += [(constant(individual), upper) for upper in _classes_above(rules, [concept])]
    for head in sorted(rules.bodies, key=order):
        for body in sorted(rules.bodies[head], key=lambda body: sorted(map(order, body))):
            if added := set(_classes_above(rules, [head])) - set(_classes_above(rules, body)):
                branches.append(all_of([unfolding.in_all(node, body), table([type_], [[named(c)] for c in added])]))
    add(THING, unfolding.anything(node))
    domains = ((role.property, each) for role in roles if not role.inverted for each in roles[role])
    ranges = ((role.property, each) for role in roles if role.inverted for each in roles[role])
    branches += [
        all_of([Stated(node, predicate, value), _pairs([predicate, type_], domains)]),
        all_of([Stated(value, predicate, node), _pairs([predicate, type_], ranges), not_literal(node)]),
        _pairs([node, type_], listed),
    ]
    return any_of(branches)


def any_property(unfolding: Unfolding, subject: Node, predicate: ox.Variable, value: Node) -> Pattern:
    """The pattern for `subject ?predicate value`."""
    rules, stated = unfolding.rules, unfolding.fresh("property")
    uppers = [(role, upper) for role in rules.upper_roles for upper in rules.roles_above(role) - {role}]
    forward = ((role.property, upper.property) for role, upper in uppers if not role.inverted and not upper.inverted)
    backward = ((role.property, upper.property) for role, upper in uppers if role.inverted and not upper.inverted)
    branches = [
        Stated(subject, predicate, value),
        all_of([Stated(subject, stated, value), _pairs([stated, predicate], forward)]),
        all_of([Stated(value, stated, subject), _pairs([stated, predicate], backward), not_literal(subject)]),
    ]
    for iri in sorted(unfolding.unstated_properties()):
        branches.append(all_of([unfolding.links(subject, Role(iri), value), table([predicate], [[named(iri)]])]))
    branches.append(all_of([typed(unfolding, subject, value), table([predicate], [[named(TYPE)]])]))
    return any_of(branches)


def typed(unfolding: Unfolding, node: Node, type_: Node) -> Pattern:
    """The pattern for `node a type`."""
    if isinstance(type_, ox.Variable):
        return any_type(unfolding, node, type_)
    if isinstance(type_, ox.Literal):
        return Linked(node, Role(TYPE), type_)
    return unfolding.members(node, [THING if type_.value == RDFS + "Resource" else type_.value])


def in_hierarchy(rules: Rules, lower: Node, relation: str, upper: Node) -> Pattern:
    """The pairs of the ontology's named terms that stand in one of the relations of `HIERARCHY`."""
    is_of_classes = relation in _OF_CLASSES

    def related(term: str, upwards: bool) -> set[str]:
        if not is_of_classes:
            roles = (rules.roles_above if upwards else rules.roles_below)(Role(term))
            return {role.property for role in roles if not role.inverted}
        concepts = _entailed(rules, term) if upwards else rules.below([term])
        if not upwards and any(map(rules.bodies.get, concepts)):
            concepts |= {each for each in terms - concepts if term in _entailed(rules, each)}
        return {each for each in concepts if isinstance(each, str) and each != THING}

    kind = CLASS if is_of_classes else PROPERTY
    terms = {term for term, kinds in rules.kinds.vocabulary.items() if kinds & kind}
    pairs: Iterable[tuple[str, str]]
    if isinstance(lower, ox.NamedNode):
        pairs = ((lower.value, other) for other in related(lower.value, True) if lower.value in terms)
    elif isinstance(upper, ox.NamedNode) and upper.value == THING and is_of_classes:
        pairs = ((term, THING) for term in terms)
    elif isinstance(upper, ox.NamedNode):
        pairs = ((other, upper.value) for other in related(upper.value, False) if upper.value in terms)
    else:
        pairs = ((term, other) for term in terms for other in related(term, True))
    if relation in _EQUIVALENCES:
        pairs = ((one, other) for one, other in pairs if one in related(other, True))
    return _pairs([lower, upper], pairs)


def _entailed(rules: Rules, concept: Expression) -> set[Expression]:
    """The concepts that each member of one is in."""
    found = rules.above([concept, THING])
    while new := {head for each in found for body, head in rules.heads.get(each, ()) if body <= found} - found:
        found |= rules.above(new)
    return found
