"""Analyses axioms for the checks on an engine: the polarity of expressions, the role hierarchy, and simple roles."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from lwonto_store.logic.constraints import Role, RoleInclusion
from lwonto_store.logic.walks import following, reachable
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import TOP_PROPERTIES
from lwonto_store.owl.composite_roles import made_composite
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.weakening import Weakening

Part = ax.Axiom | ex.Expression
Signed = tuple[Part, bool]
"""An axiom or an expression, and whether it occurs negatively."""


def signed_parts(whole: Part, negated: bool = False) -> list[Signed]:
    """The whole and each expression in it. One with both polarities, as in a definition, comes twice."""
    found, seen = [(whole, negated)], set()
    for part, sign in found:
        new = [each for each in _operands(part, sign) if each not in seen]
        found += new
        seen.update(new)
    return found


def _operands(part: Part, negated: bool) -> list[Signed]:
    match part:
        case ax.SubClassOf(lower, upper):
            return [(lower, True), (upper, False)]
        case ax.EquivalentClasses(members) | ax.DisjointUnion(_, members):
            return [(each, sign) for each in members for sign in (False, True)]
        case ax.DisjointClasses(members):
            return [(each, True) for each in members]
        case ax.ClassAssertion(_, inner) | ax.PropertyDomain(_, inner) | ax.PropertyRange(_, inner):
            return [(inner, False)]
        case ex.IntersectionOf(members) | ex.UnionOf(members):
            return [(each, negated) for each in members]
        case ex.SomeValuesFrom(_, inner) | ex.AllValuesFrom(_, inner) | ex.DatatypeRestriction(inner):
            return [(inner, negated)]
        case ex.ComplementOf(inner):
            return [(inner, not negated)]
        case ex.ExactCardinality(filler=filler) if filler is not None:
            return [(filler, False), (filler, True)]
        case ex.Cardinality(filler=filler) if filler is not None:
            return [(filler, negated != isinstance(part, ex.MaxCardinality))]
    return []


def things_in(part: Part) -> Sequence[ex.Thing]:
    """The individuals and literals that the part itself names, without those of the expressions in it."""
    match part:
        case ex.OneOf(members) | ax.SameIndividual(members) | ax.DifferentIndividuals(members):
            return members
        case ex.HasValue(_, thing) | ax.ClassAssertion(thing):
            return [thing]
        case ax.PropertyAssertion(subject, _, value) | ax.NegativePropertyAssertion(subject, _, value):
            return [subject, value]
    return []


def individuals_in(whole: Part) -> set[ex.Individual]:
    """The individuals that it names, at any depth."""
    return {each for part, _ in signed_parts(whole) for each in things_in(part) if not isinstance(each, ex.Literal)}


def values_demanded(part: Part, negated: bool) -> int:
    """How many values of its role a restriction may call for; 0 for any other part."""
    if isinstance(part, ex.SomeValuesFrom | ex.HasValue | ex.AllValuesFrom):
        return int(negated == isinstance(part, ex.AllValuesFrom))
    if isinstance(part, ex.ExactCardinality | ex.MaxCardinality) and negated:
        return part.number + 1
    return part.number if isinstance(part, ex.ExactCardinality | ex.MinCardinality) and not negated else 0


def is_below_top(axiom: ax.Axiom) -> bool:
    """Whether it only puts a property below the top one, as editors do. That says nothing."""
    return isinstance(axiom, ax.SubPropertyOf) and axiom.upper.property in TOP_PROPERTIES


def role_closure(axioms: Iterable[ax.Axiom]) -> Callable[[Iterable[Role]], set[Role]]:
    """A function that gives some roles, and all that the axioms put above them."""
    uppers: dict[Role, set[Role]] = defaultdict(set)
    meaning = Weakening(Kinds({})).meaning
    for axiom in axioms:
        for each in meaning(axiom).constraints if isinstance(axiom, ax.PropertyAxiom) else ():
            if isinstance(each, RoleInclusion):
                uppers[each.lower].add(each.upper)
                uppers[each.lower.inverse()].add(each.upper.inverse())
    return lambda roles: reachable(following(uppers), roles)


def misused_non_simple(axioms: Sequence[ax.Axiom]) -> list[str]:
    """The properties that OWL 2 DL calls non-simple, and that stand where only simple ones may."""
    composite = made_composite(axioms)
    counted = {role.property for role in _must_be_simple(axioms)} if composite else set()
    return sorted(counted.intersection(role.property for role in role_closure(axioms)(composite)))


def circular_chains(axioms: Sequence[ax.Axiom]) -> list[str]:
    """The properties whose chains depend on themselves, which OWL 2 DL allows only as the first or the last link."""
    needs = []
    for chain, upper in ((each.chain, each.upper) for each in axioms if isinstance(each, ax.SubPropertyChain)):
        if chain[-1] == upper:
            others = chain[:-1]
        elif chain[0] == upper:
            others = chain[1:]
        else:
            others = chain
        needs += [ax.SubPropertyOf(link, upper) for link in others if chain != (upper, upper)]
    above = role_closure([*axioms, *needs])
    return sorted({each.upper.property for each in needs if above([each.upper]) & {each.lower, each.lower.inverse()}})


def _must_be_simple(axioms: Iterable[ax.Axiom]) -> Iterator[Role]:
    for part in (part for axiom in axioms for part in axiom.walk()):
        match part:
            case ex.Cardinality(role) | ex.HasSelf(role) | ax.IrreflexiveProperty(role) | ax.AsymmetricProperty(role):
                yield role
            case ax.FunctionalProperty(role) | ax.InverseFunctionalProperty(role):
                yield role
            case ax.DisjointProperties(members):
                yield from members
