"""Constraints shown as text, one a line. Each line is an axiom that `owl.manchester` reads back."""

from __future__ import annotations

from collections.abc import Collection

from lwonto_store.logic.constraints import (
    MAX_SPELLED_OUT,
    AtLeast,
    Concept,
    Constraint,
    Disjoint,
    Empty,
    Inclusion,
    Role,
    RoleInclusion,
    pairwise,
    with_converses,
)
from lwonto_store.owl.built_in import NOTHING
from lwonto_store.owl.expressions import Expression, MaxCardinality, MinCardinality
from lwonto_store.owl.manchester.printer import Namer, Printer, bracketed


def lines(constraints: Collection[Constraint], name: Namer = bracketed) -> list[str]:
    """The constraints in the fixed order. Two inclusions that make an equivalence or an inverse take one line."""
    found = []
    for constraint, mutual in with_converses(set(pairwise(constraints, MAX_SPELLED_OUT))):
        if not mutual or isinstance(constraint, Disjoint | Empty):
            found.append(line(constraint, name))
        elif isinstance(constraint, Inclusion):
            found.append(" EquivalentTo ".join(concept_text(concept, name) for concept in constraint))
        elif constraint.upper.inverted:
            found.append(f"{name(constraint.lower.property)} InverseOf {name(constraint.upper.property)}")
        else:
            found += [line(constraint, name), line(RoleInclusion(constraint.upper, constraint.lower), name)]
    return found


def line(constraint: Constraint, name: Namer = bracketed) -> str:
    """One constraint."""
    return " ".join(filter(None, parts(constraint, name)))


def parts(constraint: Constraint, name: Namer = bracketed) -> tuple[str, str, str]:
    """The left side, the keyword and the right side. A side may be empty."""
    if isinstance(constraint, Inclusion):
        lower, upper = constraint
        if isinstance(lower, AtLeast) and lower.number == 1 and isinstance(upper, str):
            return name(lower.role.property), "Range" if lower.role.inverted else "Domain", name(upper)
        return concept_text(lower, name), "SubClassOf", concept_text(upper, name)
    if isinstance(constraint, Empty):
        concept = constraint.concept
        if isinstance(concept, AtLeast) and concept.number == 2:
            return name(concept.role.property), "InverseFunctional" if concept.role.inverted else "Functional", ""
        return concept_text(concept, name), "SubClassOf", name(NOTHING)
    if isinstance(constraint, Disjoint):
        if len(constraint.members) > 2:
            return "", "DisjointClasses:", ", ".join(concept_text(member, name) for member in constraint.members)
        one, other = constraint.members
        if isinstance(other, AtLeast) and other.number > 1:
            return (
                concept_text(one, name),
                "SubClassOf",
                Printer(name).part(MaxCardinality(other.role, other.number - 1)),
            )
        return concept_text(other, name), "DisjointWith", concept_text(one, name)
    return role_text(constraint.lower, name), "SubPropertyOf", role_text(constraint.upper, name)


def expression_of(concept: Concept) -> Expression:
    """The concept as a class expression."""
    return concept if isinstance(concept, str) else MinCardinality(concept.role, concept.number)


def concept_text(concept: Concept, name: Namer = bracketed) -> str:
    """A class or a restriction."""
    return name(concept) if isinstance(concept, str) else Printer(name).part(expression_of(concept))


def role_text(role: Role, name: Namer = bracketed) -> str:
    """A property or its inverse."""
    return Printer(name).part(role)
