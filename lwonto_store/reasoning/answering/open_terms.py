"""Patterns whose class or property is a variable, and patterns about the hierarchy. Tables carry what follows."""

from __future__ import annotations

from collections.abc import Iterable

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import CLASS, PROPERTY
from lwonto_store.namespaces import OWL, RDFS
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import NOTHING, THING, TYPE
from lwonto_store.owl.expressions import Expression
from lwonto_store.owl.value import order
from lwonto_store.queries.algebra import NEVER, Constant, Node, Pattern, Triple, named
from lwonto_store.queries.paths import AnyBut, Path
from lwonto_store.reasoning.answering.rules import Rules
from lwonto_store.reasoning.answering.sets import IS_A, all_of, any_of, constant, constants, not_literal, one_of, table
from lwonto_store.reasoning.answering.unfolding import Unfolding, anything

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


class OpenUnfolding(Unfolding):
    """An unfolding that also takes a variable in place of a class or a property."""

    @cached_property
    def _definitions(self) -> list[tuple[frozenset[Expression], set[str]]]:
        """Each set of concepts whose common members are in further classes, with those."""
        rules, found = self.rules, []
        for head in sorted(rules.bodies, key=order):
            above = set(_classes_above(rules, [head]))
            for body in sorted(rules.bodies[head], key=lambda body: sorted(map(order, body))):
                if added := above.difference(_classes_above(rules, body)):
                    found.append((body, added))
        return found

    def any_type(self, node: Node, type_: ox.Variable) -> Pattern:
        """The pattern for `node a ?type`."""
        rules, definitions = self.rules, self._definitions
        self.check_room(sum(1 + len(body) for body, _ in definitions))
        stated, predicate, value = map(self.fresh, ("class", "property", "value"))
        classes = [each for each in rules.uppers if isinstance(each, str) and each != THING]
        inherited = ((each, upper) for each in classes for upper in _classes_above(rules, [each]) if upper != each)
        branches = [
            Triple(node, IS_A, type_),
            all_of([Triple(node, IS_A, stated), _pairs([stated, type_], inherited)]),
        ]

        def add(concept: Expression, pattern: Pattern | None = None) -> None:
            if uppers := _classes_above(rules, [concept]):
                found = self.members(node, [concept]) if pattern is None else pattern
                branches.append(all_of([found, one_of(type_, uppers)]))

        roles: dict[Role, set[str]] = {}
        listed: list[tuple[Constant, str]] = []
        unstated = self.unstated_properties()
        for concept in sorted(rules.sought, key=order):
            match concept:
                case ex.SomeValuesFrom(role, filler) if filler == THING and role.property not in unstated:
                    for step in rules.roles_below(role):
                        roles.setdefault(step, set()).update(_classes_above(rules, [concept]))
                case ex.SomeValuesFrom() if _classes_above(rules, [concept]):
                    add(concept, self.with_value(node, concept))
                case ex.HasSelf():
                    add(concept)
                case ex.OneOf([str() as individual]):
                    listed += [(constant(individual), upper) for upper in _classes_above(rules, [concept])]
        branches += (all_of([self.in_all(node, body), one_of(type_, added)]) for body, added in definitions)
        add(THING, anything(rules, node, self.fresh))
        domains = ((role.property, each) for role in roles if not role.inverted for each in roles[role])
        ranges = ((role.property, each) for role in roles if role.inverted for each in roles[role])
        branches += [
            all_of([Triple(node, predicate, value), _pairs([predicate, type_], domains)]),
            all_of([not_literal(Triple(value, predicate, node), node), _pairs([predicate, type_], ranges)]),
            _pairs([node, type_], listed),
        ]
        return any_of(branches)

    def any_link(self, subject: Node, predicate: ox.Variable, value: Node) -> Pattern:
        """The pattern for `subject ?predicate value`."""
        rules, stated = self.rules, self.fresh("property")
        uppers = [(role, upper) for role in rules.upper_roles for upper in rules.roles_above(role) - {role}]
        forward = (
            (role.property, upper.property) for role, upper in uppers if not role.inverted and not upper.inverted
        )
        backward = ((role.property, upper.property) for role, upper in uppers if role.inverted and not upper.inverted)
        branches = [
            Triple(subject, predicate, value),
            all_of([Triple(subject, stated, value), _pairs([stated, predicate], forward)]),
            all_of([not_literal(Triple(value, stated, subject), subject), _pairs([stated, predicate], backward)]),
        ]
        for iri in sorted(self.unstated_properties()):
            branches.append(all_of([self.links(subject, Role(iri), value), one_of(predicate, [iri])]))
        if isinstance(value, ox.Variable):
            branches.append(all_of([self.any_type(subject, value), one_of(predicate, [TYPE])]))
        elif isinstance(value, ox.NamedNode):
            branches.append(all_of([self.members(subject, [value.value]), one_of(predicate, [TYPE])]))
        return any_of(branches)

    def step(self, step: Role | AnyBut) -> Path:
        """The path for one step under `*`, `+` or `?`."""
        if isinstance(step, Role) and step.property != TYPE:
            return self.inner_path(step)
        if self.rules.adds_facts:
            what = "rdf:type" if isinstance(step, Role) else "a negated set"
            self.note(f"{what} under *, + or ? in a path matches only what the data states")
        return step

    def added_nodes(self, one: Node, other: Node, *, are_individuals: bool) -> Pattern:
        """The paths of length zero at the nodes that only the ontology brings in."""
        if are_individuals:
            return table([one, other], constants([each, each] for each in self.rules.things()))
        if self.rules.adds_facts:
            self.note("a path of length zero between two variables matches only the nodes that the data has")
        return NEVER


def in_hierarchy(rules: Rules, lower: Node, relation: str, upper: Node) -> Pattern:
    """The pairs of the ontology's named terms that stand in one of the relations of `HIERARCHY`."""
    is_of_classes = relation in _OF_CLASSES

    def related(term: str, upwards: bool) -> set[str]:
        if not is_of_classes:
            roles = (rules.roles_above if upwards else rules.roles_below)(Role(term))
            return {role.property for role in roles if not role.inverted}
        concepts = concepts_above(rules, term) if upwards else rules.below([term])
        if not upwards and any(map(rules.bodies.get, concepts)):
            concepts |= {each for each in terms - concepts if term in concepts_above(rules, each)}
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


def concepts_above(rules: Rules, concept: Expression) -> set[Expression]:
    """The concepts that each member of one is in."""
    found = rules.above([concept, THING])
    while new := {head for each in found for body, head in rules.heads.get(each, ()) if body <= found} - found:
        found |= rules.above(new)
    return found
