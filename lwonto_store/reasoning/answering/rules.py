"""Reads axioms as Horn rules, and notes each part of an axiom that is no such rule.

A concept is a class expression that stands for itself. One on the left of an axiom is *sought*, and rules say how
something comes to be in it. One on the right is *given*, and rules say what follows from being in it.
Axioms that only forbid, such as disjointness, add no answer on consistent data. They give no rule and no gap.
Axioms that can make two names mean one individual are listed in `equating`, since it takes data to tell if they do.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import permutations
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.logic.constraints import AtLeast, Constraint, Inclusion, Role
from lwonto_store.logic.walks import following, reachable
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import NOTHING, SAME_AS, THING, TOP, TOP_PROPERTIES
from lwonto_store.owl.expressions import Expression, SomeValuesFrom
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.rest import fact_of
from lwonto_store.owl.theory_writer import axiom_of
from lwonto_store.owl.value import Value, order

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

SAME = "may make two names mean one individual"
_MOST_MERGED = 200
"""With more unnamed values under a limit, they are gaps. Their rules would make saturation take quadratic time."""
_NO_NAME = "is about an individual with no name"
_NO_RULE = "cannot be folded into a query"


class Gap(NamedTuple):
    """A reason why more may follow than the rules give."""

    cause: str
    axiom: ax.Axiom | None = None
    terms: frozenset[str] | None = None
    """The classes and properties that may have more members for it. None stands for all."""
    is_derivable: bool = False
    """True if only a rewriting has this gap, and deriving the facts closes it."""


class Limit(NamedTuple):
    """Each member of `owner` has at most `number` values of the role in `filler`."""

    owner: Expression
    role: Role
    number: int
    filler: Expression


class Key(NamedTuple):
    """Two named members of `owner` that share a value of each role are one."""

    owner: Expression
    roles: tuple[Role, ...]


class Listed(NamedTuple):
    """Each member of `owner` is one of those that it lists."""

    owner: ex.OneOf


class Same(NamedTuple):
    """These individuals are stated to be one."""

    members: tuple[ex.Individual, ...]


Equating = Limit | Key | Listed | Same


def roles_of(equating: Equating) -> tuple[Role, ...]:
    """The roles whose values it compares."""
    if isinstance(equating, Key):
        return equating.roles
    return (equating.role,) if isinstance(equating, Limit) else ()


def fixed_value(concept: Expression) -> ex.Thing | None:
    """The individual or the literal of `p value a`."""
    if isinstance(concept, SomeValuesFrom) and isinstance(concept.filler, ex.OneOf) and not concept.filler.members[1:]:
        return concept.filler.members[0]
    return None


def having(role: Role) -> SomeValuesFrom:
    """The concept of whatever has a value of the role."""
    return SomeValuesFrom(role, THING)


def axioms_of(ontology: Ontology, *, with_facts: bool) -> list[ax.Axiom]:
    """Axioms that say all that an ontology does. They come from its constraints and its rest, which are at hand."""
    rest = ontology.report.axioms
    weakened = {each for outside in rest.axioms for each in outside.constraints if _needs_a_value(each)}
    found = {axiom_of(each) for each in ontology.theory.listed if each not in weakened}
    found.update(each.axiom for each in rest.axioms if isinstance(each.axiom, ax.LogicalAxiom))
    if with_facts:
        found.update(map(fact_of, [*rest.facts(), *rest.metadata()]))
    return sorted(found, key=order)


def _needs_a_value(constraint: Constraint) -> bool:
    """Such a constraint says less than the axiom that was weakened to it, and would call for a second unnamed value."""
    return isinstance(constraint, Inclusion) and isinstance(constraint.upper, AtLeast)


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
        self.equating: dict[Equating, ax.Axiom] = {}
        self._axiom: ax.Axiom | None = None
        """The axiom that is being read."""
        for axiom in axioms:
            self._axiom = axiom
            self._read(axiom)
        self._merge_values()
        self._axiom = None

    def unnamed(self) -> list[SomeValuesFrom]:
        """The given concepts that call for a value without saying which."""
        given = (each for each in self.given if isinstance(each, SomeValuesFrom))
        return sorted((each for each in given if fixed_value(each) is None), key=order)

    @property
    def adds_facts(self) -> bool:
        """Whether any type or link can follow."""
        return any(any(each.values()) for each in (self.uppers, self.bodies, self.upper_roles, self.chains, self.facts))

    def things(self) -> set[ex.Thing]:
        """The individuals and literals that the axioms mention."""
        concepts = (each.filler if isinstance(each, SomeValuesFrom) else each for each in self.sought | self.given)
        listed = {one for each in concepts if isinstance(each, ex.OneOf) for one in each.members}
        return listed.union(one for pairs in self.facts.values() for one, _ in pairs)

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
        concept = plain(expression)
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
        concept = plain(expression)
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
            case ex.MaxCardinality(role, number, filler):
                self._limit(role, concept, number, filler)
            case ex.OneOf() if not self.kinds.is_data_range(concept):
                self._equate(Listed(concept))
            case _ if not self.kinds.is_data_range(concept):
                self._gap(SAME if _may_equate(concept) else _NO_RULE)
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

    def _limit(self, role: Role, owner: Expression = THING, number: int = 1, filler: Expression | None = None) -> None:
        if self.kinds.is_data_property(role.property) and not role.inverted and self._axiom:
            self.counted.append((role, self._axiom))
        else:
            self._equate(Limit(owner, role, number, self.seek(filler or THING)))

    def _equate(self, equating: Equating) -> None:
        assert self._axiom is not None
        self.equating.setdefault(equating, self._axiom)

    def _merge_values(self) -> None:
        """Under a limit, a value that is only known to exist may be one that the data has."""
        by_role: dict[Role, list[SomeValuesFrom]] = defaultdict(list)
        for concept in self.unnamed():
            by_role[concept.role].append(concept)
        limits = (each for each in self.equating if isinstance(each, Limit))
        pairs = [
            (limit, each) for limit in limits for role in sorted(self.roles_below(limit.role)) for each in by_role[role]
        ]
        for limit, concept in pairs:
            self._axiom, is_same_role = self.equating[limit], concept.role in self.roles_above(limit.role)
            if not is_same_role or (limit.number, limit.filler) != (1, THING) or len(pairs) > _MOST_MERGED:
                terms = ex.UnionOf((concept.filler,)).terms if is_same_role else concept.terms
                self.gaps.append(Gap("may make a value that is known to exist a stated one", self._axiom, terms))
            elif concept.filler != THING:
                self.add([limit.owner, concept], self._give(ex.AllValuesFrom(limit.role, concept.filler)))

    def _gap(self, cause: str) -> None:
        axiom = self._axiom
        is_local = axiom is not None and cause != SAME and not (cause == _NO_RULE and _may_equate(axiom))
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
            case ax.HasKey(expression, roles):
                self._equate(Key(self.seek(expression), roles))
            case _:
                self._gap(_NO_RULE)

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
                return
            case ax.ClassAssertion(ex.Anonymous()) if self._has_facts:
                self._gap(_NO_NAME)  # Its label here does not tell which node of the data it is.
                return
            case ax.ClassAssertion(individual, expression):
                self._subclass(ex.OneOf((individual,)), expression)
            case ax.PropertyAssertion(subject, role, value):
                self.facts[role].append((subject, value))
                self.facts[role.inverse()].append((value, subject))
            case ax.SameIndividual(members):
                self._equate(Same(members))
        if isinstance(axiom, ax.ClassAssertion | ax.PropertyAssertion) and ex.is_about_anonymous(axiom):
            self.gaps.append(Gap(_NO_NAME, axiom, axiom.terms, is_derivable=True))


def plain(expression: Expression) -> Expression:
    """One spelling for what has several: `value` and `min 1` become `some`, and each top class becomes owl:Thing."""
    match expression:
        case str():
            return THING if expression in TOP else expression
        case ex.HasValue(role, value):
            return SomeValuesFrom(role, ex.OneOf((value,)))
        case ex.MinCardinality(_, 0):
            return THING
        case ex.MinCardinality(role, 1, filler) | SomeValuesFrom(role, filler):
            return SomeValuesFrom(role, plain(filler or THING))
        case ex.MinCardinality(role, number, filler):
            return ex.MinCardinality(role, number, plain(filler or THING))
        case ex.IntersectionOf([only]) | ex.UnionOf([only]):
            return plain(only)
        case ex.OneOf([]) | ex.UnionOf([]):
            return NOTHING
    return expression


def _is_positive(expression: Expression) -> bool:
    """Whether more facts can only add to its members, with no need to tell individuals apart."""
    match plain(expression):
        case ex.IntersectionOf(operands) | ex.UnionOf(operands):
            return all(map(_is_positive, operands))
        case SomeValuesFrom(_, filler):
            return _is_positive(filler)
        case other:
            return isinstance(other, str | ex.OneOf | ex.HasSelf)


def _may_equate(value: Value) -> bool:
    """Whether it counts, lists individuals or compares them, and so may force two to be the same."""
    return any(isinstance(part, ex.Cardinality | ex.OneOf | ex.HasValue) or part == SAME_AS for part in value.walk())
