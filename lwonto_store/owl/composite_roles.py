"""OWL 2 DL forbids counting a property that is transitive, or above a transitive or a chained one.

It allows `p some owl:Thing`, which means the same as `p min 1`. So a constraint on such a property is spelled that way.

The triples of a closure leave out the consequences that count such a property above 1. They still follow.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable

from lwonto_store.logic.constraints import AtLeast, Constraint, Role, RoleInclusion, concepts_of
from lwonto_store.logic.walks import following, reachable
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import NOTHING, THING


def made_composite(axioms: Iterable[object]) -> list[Role]:
    """The roles that the axioms make transitive, or put above a chain."""
    roles = []
    for axiom in axioms:
        match axiom:
            case ax.TransitiveProperty(role) | ax.SubPropertyChain(_, role):
                roles.append(role)
    return roles


def composite_properties(axioms: Iterable[object], constraints: Iterable[Constraint]) -> set[str]:
    """The properties that the axioms make transitive or chained, with those that the constraints put above them."""
    roles = made_composite(axioms)
    above: dict[str, list[str]] = {}
    for constraint in constraints if roles else ():
        if isinstance(constraint, RoleInclusion):
            above.setdefault(constraint.lower.property, []).append(constraint.upper.property)
    return reachable(following(above), (role.property for role in roles))


def counts_any(constraint: Constraint, composite: Collection[str]) -> bool:
    """Whether the constraint counts one of the properties above 1, which no spelling brings into OWL 2 DL."""
    counted = (each for each in concepts_of(constraint) if isinstance(each, AtLeast))
    return any(each.number > 1 and each.role.property in composite for each in counted)


def without_counts(axiom: ax.Axiom, composite: Collection[str]) -> ax.Axiom:
    """The axiom of a constraint, with `some` and `only` in place of `min 1` and `max 0` on these properties."""

    def spelled(expression: ex.Expression) -> ex.Expression:
        match expression:
            case ex.MinCardinality(role, 1) if role.property in composite:
                return ex.SomeValuesFrom(role, THING)
            case ex.MaxCardinality(role, 0) if role.property in composite:
                return ex.AllValuesFrom(role, NOTHING)
        return expression

    match axiom:
        case ax.SubClassOf(lower, upper):
            return ax.SubClassOf(spelled(lower), spelled(upper))
        case ax.EquivalentClasses(members) | ax.DisjointClasses(members):
            return axiom.replace(members=tuple(map(spelled, members)))
        case ax.PropertyDomain(role, domain):
            return ax.PropertyDomain(role, spelled(domain))
        case ax.PropertyRange(role, range_):
            return ax.PropertyRange(role, spelled(range_))
    return axiom
