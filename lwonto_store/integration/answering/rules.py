"""Reads axioms as Horn rules, and notes each part of an axiom that is no such rule.

A concept is a class expression that stands for itself. One on the left of an axiom is *sought*, and rules say how
something comes to be in it. One on the right is *given*, and rules say what follows from being in it.
Axioms that only forbid, such as disjointness, add no answer on consistent data. They give no rule and no gap.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import permutations
from typing import NamedTuple

from lwonto_store.logic.constraints import Role
from lwonto_store.logic.walks import following, reachable
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import NOTHING, SAME_AS, THING, TOP, TOP_PROPERTIES
from lwonto_store.owl.expressions import Expression, SomeValuesFrom
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.value import Value

_SAME = "may make two names mean one individual"
_NO_RULE = "cannot be folded into a query"


class Gap(NamedTuple):
    """A reason why more may follow than the rules give."""

    cause: str
    axiom: ax.Axiom | None = None
    terms: frozenset[str] | None = None
    """The classes and properties that may have more members for it. None stands for all."""


def having(role: Role) -> SomeValuesFrom:
    """The concept of whatever has a value of the role."""
    return SomeValuesFrom(role, THING)


class Rules:
    """The rules of some axioms. Set `has_facts` if the data holds their facts, which then need no rules."""

    def __init__(self, axioms: Iterable[ax.Axiom], kinds: Kinds, *, has_facts: bool = False) -> None:
        self.kinds, self._has_facts = kinds, has_facts
        self.uppers: dict[Expression, set[Expression]] = defaultdict(set)
        self.lowers: dict[Expression, set[Expression]] = defaultdict(set)
        self.bodies: dict[Expression, set[frozenset[Expression]]] = defaultdict(set)
        """For a concept, the sets of two or more concepts whose common members are in it."""
        self.heads: dict[Expression, list[tuple[frozenset[Expression], Expression]]] = defaultdict(list)
        """The same rules, under each concept of their bodies."""
        self.sought: set[Expression] = set()
        self.given: set[Expression] = set()
        self.upper_roles: dict[Role, set[Role]] = defaultdict(set)
        self.lower_roles: dict[Role, set[Role]] = defaultdict(set)
        self.chains: dict[Role, set[tuple[Role, ...]]] = defaultdict(set)
        """The chains below each role. Transitivity is the chain of a role with itself."""
        self.facts: dict[Role, list[tuple[ex.Thing, ex.Thing]]] = defaultdict(list)
        self.gaps: list[Gap] = []
        self.sources: dict[Expression, ax.Axiom] = {}
        """The first axiom that seeks each compound concept, for messages."""
        self.counted: list[tuple[Role, ax.Axiom]] = []
        """The data properties whose values are limited in number."""
        self._axiom: ax.Axiom | None = None
        """The axiom that is being read."""
        for axiom in axioms:
            self._axiom = axiom
            self._read(axiom)
        self._axiom = None

    def include(self, lower: Expression, upper: Expression) -> None:
        """Adds the rule that each member of one concept is in another."""
        if lower != upper and upper != THING:
            self.uppers[lower].add(upper)
            self.lowers[upper].add(lower)

    def add(self, concepts: Iterable[Expression], head: Expression) -> bool:
        """Adds the rule that what is in all the concepts is in the head. False if that says nothing new."""
        body = frozenset(concepts) - {THING} or frozenset([THING])
        if head in body or not body.isdisjoint(self.lowers.get(head, ())):
            return False
        if len(body) == 1:
            self.include(next(iter(body)), head)
            return head != THING
        if any(other <= body for other in self.bodies[head]):
            return False
        self.bodies[head].add(body)
        for concept in body:
            self.heads[concept].append((body, head))
        return True

    def above(self, concepts: Iterable[Expression]) -> set[Expression]:
        """The concepts, and those that any one of them is included in."""
        return reachable(following(self.uppers), concepts)

    def below(self, concepts: Iterable[Expression], avoiding: Collection[Expression] = ()) -> set[Expression]:
        """The concepts, and those that are included in one of them."""
        return reachable(following(self.lowers), concepts, avoiding)

    def roles_above(self, role: Role) -> set[Role]:
        """The role and its super-properties."""
        return reachable(following(self.upper_roles), [role])

    def roles_below(self, role: Role) -> set[Role]:
        """The role and its sub-properties."""
        return reachable(following(self.lower_roles), [role])

    def seek(self, expression: Expression) -> Expression:
        """The concept for an expression, with the rules by which something comes to be in it."""
        concept = _plain(expression)
        if isinstance(concept, str):
            if self.kinds.is_datatype(concept) and concept != THING:
                self._gap("asks for the values of a datatype")
            return concept
        if concept in self.sought:
            if not _is_positive(concept):
                self._gap(_NO_RULE)
            return concept
        self.sought.add(concept)
        if self._axiom:
            self.sources[concept] = self._axiom
        match concept:
            case ex.IntersectionOf(operands):
                self.add(map(self.seek, operands), concept)
            case ex.UnionOf(operands):
                for operand in operands:
                    self.include(self.seek(operand), concept)
            case SomeValuesFrom(_, filler):
                self.seek(filler)
            case ex.OneOf(members) if len(members) > 1:
                for member in members:
                    self.include(self.seek(ex.OneOf((member,))), concept)
            case ex.OneOf() | ex.HasSelf():
                pass
            case ex.MinCardinality():
                self._gap("counts values, and two names may mean one individual")
            case _:
                self._gap(_NO_RULE)
        return concept

    def _give(self, expression: Expression) -> Expression:
        """The concept for an expression, with the rules for what follows from being in it."""
        concept = _plain(expression)
        if isinstance(concept, str) or concept in self.given:
            return concept  # A gap that it has was noted with the first axiom, which has the concept's terms too.
        self.given.add(concept)
        match concept:
            case ex.IntersectionOf(operands):
                for operand in operands:
                    self.include(concept, self._give(operand))
            case SomeValuesFrom(_, ex.OneOf([_])) | ex.HasSelf():
                pass
            case SomeValuesFrom(_, filler):
                self._give(filler)
            case ex.MinCardinality(role, _, filler):
                self.include(concept, self._give(SomeValuesFrom(role, filler or THING)))
            case ex.ExactCardinality(role, number, filler):
                self.include(concept, self._give(ex.MinCardinality(role, number, filler)))
                self.include(concept, self._give(ex.MaxCardinality(role, number, filler)))
            case ex.AllValuesFrom(_, filler):
                if not self.kinds.is_data_range(filler):
                    self._only(concept)
            case ex.ComplementOf(operand) if _is_positive(operand):
                pass
            case ex.MaxCardinality(_, 0, filler) if _is_positive(filler or THING):
                pass
            case ex.MaxCardinality(role):
                self._limit(role)
            case _ if not self.kinds.is_data_range(concept):
                self._gap(_SAME if _may_equate(concept) else _NO_RULE)
        return concept

    def _subclass(self, lower: Expression, upper: Expression) -> None:
        self.include(self.seek(lower), self._give(upper))

    def _only(self, concept: ex.AllValuesFrom) -> None:
        """The values of whatever is known to be in the concept are in its filler. The concept itself is not sought."""
        values = SomeValuesFrom(concept.role.inverse(), concept)
        self.sought.add(values)
        if self._axiom:
            self.sources.setdefault(values, self._axiom)
        self.include(values, self._give(concept.filler))

    def _subproperty(self, lower: Role, upper: Role) -> None:
        for one, other in ((lower, upper), (lower.inverse(), upper.inverse())):
            self.upper_roles[one].add(other)
            self.lower_roles[other].add(one)

    def _chain(self, chain: tuple[Role, ...], upper: Role) -> None:
        if len(chain) == 1:
            self._subproperty(chain[0], upper)
            return
        self.chains[upper].add(chain)
        self.chains[upper.inverse()].add(tuple(role.inverse() for role in reversed(chain)))

    def _limit(self, role: Role) -> None:
        if self.kinds.is_data_property(role.property) and not role.inverted and self._axiom:
            self.counted.append((role, self._axiom))
        else:
            self._gap(_SAME)

    def _gap(self, cause: str) -> None:
        axiom = self._axiom
        is_local = axiom is not None and cause != _SAME and not (cause == _NO_RULE and _may_equate(axiom))
        self.gaps.append(Gap(cause, axiom, axiom.terms if axiom and is_local else None))

    def _read(self, axiom: ax.Axiom) -> None:
        match axiom:
            case ax.SubClassOf(str(lower), str(upper)):
                self._subclass(lower, upper)
                return
            case ax.SubPropertyOf(_, upper) if upper.property in TOP_PROPERTIES:
                return
            case _ if not isinstance(axiom, ax.LogicalAxiom):
                return
        if not TOP_PROPERTIES.isdisjoint(axiom.terms):
            self.gaps.append(Gap("uses the property that links everything", axiom))
        if isinstance(axiom, ax.Assertion):
            self._read_fact(axiom)
        elif isinstance(axiom, ax.PropertyAxiom):
            self._read_of_properties(axiom)
        else:
            self._read_of_classes(axiom)

    def _read_of_classes(self, axiom: ax.Axiom) -> None:
        match axiom:
            case ax.SubClassOf(lower, upper):
                self._subclass(lower, upper)
            case ax.EquivalentClasses(members):
                for lower, upper in permutations(members, 2):
                    self._subclass(lower, upper)
            case ax.DisjointUnion(whole, members):
                self._read_of_classes(ax.EquivalentClasses((whole, ex.joined(ex.UnionOf, list(members)))))
            case ax.DisjointClasses(members) if all(map(_is_positive, members)):
                pass
            case ax.DatatypeDefinition():
                pass
            case _:
                self._gap(_SAME if isinstance(axiom, ax.HasKey) else _NO_RULE)

    def _read_of_properties(self, axiom: ax.PropertyAxiom) -> None:
        match axiom:
            case ax.SubPropertyOf(lower, upper):
                self._subproperty(lower, upper)
            case ax.EquivalentProperties(members):
                for lower, upper in permutations(members, 2):
                    self._subproperty(lower, upper)
            case ax.InverseProperties(members):
                self._subproperty(members[0], members[-1].inverse())
                self._subproperty(members[-1].inverse(), members[0])
            case ax.SymmetricProperty(role):
                self._subproperty(role, role.inverse())
            case ax.SubPropertyChain(chain, upper):
                self._chain(chain, upper)
            case ax.TransitiveProperty(role):
                self._chain((role, role), role)
            case ax.PropertyDomain(role, domain):
                self._subclass(having(role), domain)
            case ax.PropertyRange(role, values) if not self.kinds.is_data_range(values):
                self._subclass(having(role.inverse()), values)
            case ax.ReflexiveProperty(role):
                self._subclass(THING, ex.HasSelf(role))
            case ax.FunctionalProperty(role):
                self._limit(role)
            case ax.InverseFunctionalProperty(role):
                self._limit(role.inverse())

    def _read_fact(self, axiom: ax.Assertion) -> None:
        match axiom:
            case ax.ClassAssertion(_, str()) | ax.PropertyAssertion() if self._has_facts:
                pass
            case ax.ClassAssertion(str(individual), expression):
                self._subclass(ex.OneOf((individual,)), expression)
            case ax.PropertyAssertion(str(subject), role, str() | ex.Literal() as value):
                self.facts[role].append((subject, value))
                self.facts[role.inverse()].append((value, subject))
            case ax.ClassAssertion() | ax.PropertyAssertion():
                self.gaps.append(Gap("is about an individual with no name", axiom, axiom.terms))
            case ax.SameIndividual():
                self._gap(_SAME)


def _plain(expression: Expression) -> Expression:
    """One spelling for what has several: `value` and `min 1` become `some`, and each top class becomes owl:Thing."""
    match expression:
        case str():
            return THING if expression in TOP else expression
        case ex.HasValue(role, value):
            return SomeValuesFrom(role, ex.OneOf((value,)))
        case ex.MinCardinality(_, 0):
            return THING
        case ex.MinCardinality(role, 1, filler) | SomeValuesFrom(role, filler):
            return SomeValuesFrom(role, _plain(filler or THING))
        case ex.MinCardinality(role, number, filler):
            return ex.MinCardinality(role, number, _plain(filler or THING))
        case ex.IntersectionOf([only]) | ex.UnionOf([only]):
            return _plain(only)
        case ex.OneOf([]) | ex.UnionOf([]):
            return NOTHING
    return expression


def _is_positive(expression: Expression) -> bool:
    """Whether more facts can only add to its members, with no need to tell individuals apart."""
    match _plain(expression):
        case ex.IntersectionOf(operands) | ex.UnionOf(operands):
            return all(map(_is_positive, operands))
        case SomeValuesFrom(_, filler):
            return _is_positive(filler)
        case other:
            return isinstance(other, str | ex.OneOf | ex.HasSelf)


def _may_equate(value: Value) -> bool:
    """Whether it counts, lists individuals or compares them, and so may force two to be the same."""
    return any(isinstance(part, ex.Cardinality | ex.OneOf | ex.HasValue) or part == SAME_AS for part in value.walk())
