"""Axioms as rules over numbered concepts.

The constraints are not copied: a node of the constraint graph is a concept, under the number of its representative. Its
arcs and disjointness are looked up when they are needed. So the graph and the rules each use what the other finds.

An expression on the right of an inclusion is taken apart, and one on the left is put together. An expression that EL
lacks becomes a plain name on either side. That is sound, and its axiom is listed as left out.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import count
from typing import NamedTuple, assert_never

from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import AtLeast, Role
from lwonto_store.logic.theory import Theory
from lwonto_store.namespaces import RDF, XSD
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import BOTTOM_PROPERTIES, LITERAL, NOTHING, THING, TOP
from lwonto_store.owl.kinds import Kinds
from lwonto_store.reasoning.el.roles import Roles

EVERYTHING, BOTTOM = -1, -2
"""The numbers of owl:Thing and owl:Nothing."""

_ALWAYS_WELL_FORMED = (XSD + "string", RDF + "langString")


class Some(NamedTuple):
    """`∃r.C` on the right of an inclusion, with C as the concepts whose intersection it is."""

    role: int
    fillers: frozenset[int]
    is_data: bool


class Rules:
    """The rules of some axioms, beside the constraints of a theory. All axioms are added before `close` is called."""

    def __init__(self, theory: Theory, kinds: Kinds) -> None:
        self.theory, self.kinds, self.graph, self.roles = theory, kinds, theory.graph, Roles(theory.graph)
        self.told: dict[int, list[int]] = {}
        """The concepts that each concept implies."""
        self.conjunctions: dict[int, dict[int, int]] = {}
        """For a concept and another, their intersection."""
        self.fillers: dict[int, list[tuple[int, int]]] = {}
        """For a concept C, each role r with the concept `∃r.C`."""
        self.groups: dict[int, list[int]] = {}
        """The groups of disjoint concepts that a concept is in, beside those of the graph."""
        self.existentials: dict[int, Some] = {}
        """The role and the fillers of each concept `∃r.C` on the right of an inclusion."""
        self.self_restrictions: dict[int, int] = {}
        """The role of each concept `r Self`."""
        self.individuals: dict[ex.Individual, int] = {}
        """The concept that has just this individual as its member."""
        self.values: list[tuple[int, int]] = []
        """The role and the individual of each `r value a` on the right of an inclusion."""
        self.left_out: list[ax.Axiom | ax.Malformed] = []
        """The axioms of which the rules say only a part, or nothing."""
        self.whole = True
        """Set to False whenever an expression is translated only in part."""
        self.fresh = count(len(self.graph.nodes)).__next__
        """Gives a concept that nothing is known of."""
        self._numbers: dict[Hashable, int] = {THING: EVERYTHING, NOTHING: BOTTOM}
        self._left_existentials: dict[tuple[int, int], int] = {}
        self._closed = False

    # Names

    def known(self, name: Hashable) -> int | None:
        """The concept of a class, or of an expression that stands as a name, if there is one."""
        if (concept := self._numbers.get(name)) is None and isinstance(name, str):
            if name in TOP and name != LITERAL:
                return EVERYTHING
            if (node := self.graph.class_node(name)) is not None:
                concept = self._numbers[name] = self.graph.concepts.representative[node]
        return concept

    def named(self, name: Hashable) -> int:
        """As `known`, but a new name gets a new concept."""
        if (concept := self.known(name)) is None:
            concept = self._numbers[name] = self.fresh()
        return concept

    def single(self, thing: ex.Thing) -> int:
        """The concept `{a}`, of an individual or a literal."""
        concept = self.named(("single", thing))
        if not self._closed and not isinstance(thing, ex.Literal):
            self.individuals[thing] = concept
        return concept

    def _node(self, node: int | None) -> list[int]:
        return [] if node is None else [self.graph.concepts.representative[node]]

    def _role(self, role: Role) -> int:
        if role.inverted or not self.kinds.is_logical(role):
            self.whole = False
        return self.roles.number(role)

    def _self(self, role: Role) -> int:
        concept = self.named(("self", number := self._role(role)))
        self.self_restrictions[concept] = number
        return concept

    # The right of an inclusion

    def right(self, expression: ex.Expression) -> list[int]:
        """Concepts that the expression lies inside."""
        match expression:
            case str():
                return [self.named(expression)]
            case ex.Restriction(role) if role.property in BOTTOM_PROPERTIES and _needs_a_value(expression):
                return [BOTTOM]
            case ex.SomeValuesFrom(role, filler):
                return [self._some(role, filler)]
            case ex.IntersectionOf(operands):
                return [concept for operand in operands for concept in self.right(operand)]
            case ex.HasValue(role, value):
                return [self._some(role, ex.OneOf((value,)))]
            case ex.HasSelf(role):
                return [self._self(role)]
            case ex.ComplementOf(operand):
                return [self._complement(expression, operand)]
            case ex.Cardinality():
                return self._count(expression)
            case ex.OneOf((only,)):
                self.whole = False
                return [self.single(only)]
            case ex.AllValuesFrom(role, filler) if filler == NOTHING:
                return [self._complement(expression, ex.MinCardinality(role, 1))]
            case ex.DatatypeRestriction(datatype):
                self.whole = False
                return [self.named(expression), self.named(datatype)]
            case ex.UnionOf() | ex.OneOf() | ex.AllValuesFrom():
                self.whole = False
                return [self.named(expression)]
        assert_never(expression)

    def _some(self, role: Role, filler: ex.Expression | None) -> int:
        number = self._role(role)
        is_data = self.kinds.is_data_property(role.property) or (
            filler is not None and self.kinds.is_data_range(filler)
        )
        if filler is None or self.kinds.covers_values(role, filler):
            fillers = []
        elif isinstance(filler, ex.OneOf) and len(filler.members) == 1:
            fillers = [self.single(filler.members[0])]
            if not is_data:
                self.values.append((number, fillers[0]))
        else:
            fillers = self.right(filler)
        if is_data and fillers and not self._surely_fits(role, filler):
            self.whole = False
        return self.some(Some(number, frozenset(fillers), is_data))

    def some(self, some: Some) -> int:
        """The concept of an existential restriction."""
        concept = self.named(some)
        self.existentials[concept] = some
        return concept

    def some_value(self, role: int) -> int:
        """The concept of having any value of a role of the graph."""
        term, inverted = self.graph.nodes.role(role)
        return self.some(Some(role, frozenset(), not inverted and self.kinds.is_data_property(term)))

    def _surely_fits(self, role: Role, filler: ex.Expression | None) -> bool:
        """Whether a data property can have a value in the filler. The rules know nothing of what datatypes hold."""
        match filler:
            case ex.OneOf((ex.Literal() as value,)) if value.datatype in _ALWAYS_WELL_FORMED or (
                value.datatype == XSD + "integer" and value.text.isascii() and value.text.isdecimal()
            ):
                filler = value.datatype
        return isinstance(filler, str) and self.theory.datatypes_of_values.get(role.property, set()) <= {filler}

    def _count(self, counted: ex.Cardinality) -> list[int]:
        role, number, filler = counted.role, counted.number, counted.filler
        concepts = []
        if not isinstance(counted, ex.MinCardinality):
            concepts.append(
                self._complement(ex.MaxCardinality(role, number, filler), ex.MinCardinality(role, number + 1, filler))
            )
        if number and not isinstance(counted, ex.MaxCardinality):
            concepts.append(self._some(role, filler))
            if number > 1:
                self.whole = False
                concepts.append(self.named(ex.MinCardinality(role, number, filler)))
                concepts += self._node(self.graph.nodes.least_above(AtLeast(role, number)))
        return concepts

    def _complement(self, expression: ex.Expression, denied: ex.Expression) -> int:
        """A name for an expression that is the complement of another."""
        concept = self.named(expression)
        if self._closed:
            self.whole = False  # A new rule would outdate all that is saturated.
        else:
            self._imply(self._conjunction([concept, self.left(denied)]), [BOTTOM])
        return concept

    # The left of an inclusion

    def left(self, expression: ex.Expression) -> int:
        """A concept that lies inside the expression, and is derived wherever the rules can show the expression."""
        match expression:
            case str():
                if self.kinds.is_data_range(expression):
                    self.whole = False
                return self.named(expression)
            case ex.SomeValuesFrom(role, filler) | ex.MinCardinality(role, 1, filler):
                number = self._role(role)
                if filler is not None and not self.kinds.covers_values(role, filler):
                    return self._left_some(number, self.left(filler))
                node = self.roles.domain_node(number)
                return self._left_some(number, EVERYTHING) if node is None else node
            case ex.IntersectionOf(operands):
                return self._conjunction([self.left(operand) for operand in operands])
            case ex.HasValue(role, value):
                return self.left(ex.SomeValuesFrom(role, ex.OneOf((value,))))
            case ex.MinCardinality(_, 0):
                return EVERYTHING
            case ex.UnionOf(operands):
                return self._union(expression, [self.left(operand) for operand in operands])
            case ex.OneOf(members):
                self.whole &= not any(isinstance(member, ex.Literal) for member in members)
                singles = list(map(self.single, members))
                return singles[0] if len(singles) == 1 else self._union(expression, singles)
        self.whole = False
        match expression:
            case ex.HasSelf(role):
                return self._self(role)
            case ex.MinCardinality(role, number, filler) if self.kinds.covers_values(role, filler):
                return self._union(expression, self._node(self.graph.nodes.greatest_below(AtLeast(role, number))))
            case ex.ExactCardinality(role, number, filler):
                bounds = (ex.MinCardinality(role, number, filler), ex.MaxCardinality(role, number, filler))
                return self.left(ex.IntersectionOf(bounds))
        return self.named(expression)

    def _union(self, expression: ex.Expression, concepts: Iterable[int]) -> int:
        union = self.named(expression)
        for concept in concepts:
            self._imply(concept, [union])
        return union

    def _conjunction(self, concepts: Sequence[int]) -> int:
        both, *others = sorted(set(concepts)) or [EVERYTHING]
        for other in others:
            partners = self.conjunctions.setdefault(both, {})
            if other not in partners:
                partners[other] = self.conjunctions.setdefault(other, {})[both] = self.fresh()
            both = partners[other]
        return both

    def _left_some(self, role: int, filler: int) -> int:
        if (concept := self._left_existentials.get((role, filler))) is None:
            concept = self._left_existentials[role, filler] = self.fresh()
            self.fillers.setdefault(filler, []).append((role, concept))
        return concept

    # Axioms

    def _imply(self, lower: int, uppers: Iterable[int]) -> None:
        self.told.setdefault(lower, []).extend(uppers)

    def add(self, axiom: ax.Axiom | ax.Malformed) -> None:
        """Takes in an axiom. The constraints that it was weakened to must be in the theory."""
        self.whole = True
        match axiom:
            case ax.SubClassOf(lower, ex.AllValuesFrom(role, filler)) if lower == THING:
                self._range(role, filler)
            case ax.SubClassOf(lower, upper):
                self._imply(self.left(lower), self.right(upper))
            case ax.EquivalentClasses(members):
                for place, member in enumerate(members):
                    self._imply(self.left(members[place - 1]), self.right(member))
            case ax.DisjointClasses(members):
                self._add_disjoint(map(self.left, members))
            case ax.DisjointUnion(union, members):
                self._add_disjoint(map(self.left, members))
                either = ex.joined(ex.UnionOf, list(members) or [NOTHING])
                self._imply(self.left(either), self.right(union))
                self._imply(self.left(union), self.right(either))
            case ax.PropertyDomain(role, domain):
                self._imply(self.left(ex.MinCardinality(role, 1)), self.right(domain))
            case ax.PropertyRange(role, range_):
                self._range(role, range_)
            case ax.TransitiveProperty(role):
                self._chain((role, role), role)
            case ax.SubPropertyChain(chain, implied) if len(chain) > 1:
                self._chain(chain, implied)
            case ax.ReflexiveProperty(role):
                self._imply(EVERYTHING, [self._self(role)])
            case ax.IrreflexiveProperty(role):
                self._imply(self.left(ex.HasSelf(role)), [BOTTOM])
            case ax.ClassAssertion(individual, expression):
                self._imply(self.single(individual), self.right(expression))
            case ax.PropertyAssertion(subject, role, value):
                self._link(subject, role, value)
            case ax.NegativePropertyAssertion(subject, role, value):
                self._add_disjoint([self.single(subject), self.left(ex.HasValue(role, value))])
            case ax.SameIndividual(same):
                for place, individual in enumerate(same):
                    self._imply(self.single(same[place - 1]), [self.single(individual)])
            case ax.DifferentIndividuals(different):
                self._add_disjoint(map(self.single, different))
            case _:
                self.whole = False
        if not self.whole:
            self.left_out.append(axiom)

    def _add_disjoint(self, concepts: Iterable[int]) -> None:
        group = self.fresh() + len(self.graph.groups)  # a number that no group of the graph has
        for concept, times in Counter(concepts).items():
            self.groups.setdefault(concept, []).append(group)
            if times > 1:
                self._imply(concept, [BOTTOM])

    def _range(self, role: Role, range_: ex.Expression) -> None:
        node = self.roles.range_node(self._role(role))
        if node is None or self.kinds.is_data_range(range_):
            self.whole = False
        if node is not None:
            self._imply(node, self.right(range_))

    def _chain(self, chain: Sequence[Role], implied: Role) -> None:
        for role in (*chain, implied):
            self._role(role)
        self.roles.add_chain(chain, implied)

    def _link(self, subject: ex.Individual, role: Role, value: ex.Thing) -> None:
        self._imply(self.single(subject), self.right(ex.HasValue(role, value)))
        if not isinstance(value, ex.Literal):
            backwards = Some(self.roles.number(role.inverse()), frozenset([self.single(subject)]), False)
            self._imply(self.single(value), [self.some(backwards)])

    @cached_property
    def can_clash(self) -> bool:
        """Whether an intersection of classes can be empty although none of them is."""
        said = (*self.told.values(), *(some.fillers for some in self.existentials.values()))
        return bool(self.groups or self.graph.groups or self.graph.empty_nodes) or any(BOTTOM in each for each in said)

    def close(self) -> None:
        """Adds the rules for roles that are only transitive: `∃t.∃t.C ⊑ ∃t.C`, and `∃t.C ⊑ ∃r.C` if `t ⊑ r`."""
        passed_back = set()
        for (role, filler), concept in list(self._left_existentials.items()):
            for transitive in self.roles.only_transitive:
                if role in self.roles.above(transitive):
                    passed_back.add((transitive, along := self._left_some(transitive, filler)))
                    if along != concept:
                        self._imply(along, [concept])
        for transitive, along in passed_back:
            self.fillers.setdefault(along, []).append((transitive, along))
        self._closed = True


def _needs_a_value(restriction: ex.Expression) -> bool:
    if isinstance(restriction, ex.MinCardinality | ex.ExactCardinality):
        return restriction.number > 0
    return isinstance(restriction, ex.SomeValuesFrom | ex.HasValue | ex.HasSelf)
