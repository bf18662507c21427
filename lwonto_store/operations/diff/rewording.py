"""Drops from an axiom what a property's range says anyway, so that two wordings of it compare as equal."""

from __future__ import annotations

from lwonto_store.logic.constraints import AtLeast, Inclusion, Role
from lwonto_store.logic.theory import Theory
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.anonymous import Stated
from lwonto_store.owl.built_in import TOP


def without_ranges(axiom: Stated, theory: Theory) -> Stated:
    """The axiom with `p min 1` for `p some C`, and so on, where C is a range of p. In the theory it means the same."""
    match axiom:
        case ax.SubClassOf(lower, upper):
            return ax.SubClassOf(_shortened(lower, theory), _shortened(upper, theory))
        case ax.EquivalentClasses(members):
            return ax.EquivalentClasses(tuple(_shortened(member, theory) for member in members))
    return axiom


def _shortened(expression: ex.Expression, theory: Theory) -> ex.Expression:
    match expression:
        case ex.IntersectionOf(operands) | ex.UnionOf(operands):
            return ex.joined(type(expression), [_shortened(operand, theory) for operand in operands])
        case ex.ComplementOf(operand):
            return ex.ComplementOf(_shortened(operand, theory))
        case ex.SomeValuesFrom(role, filler):
            return ex.MinCardinality(role, 1, _beyond_the_range(filler, role, theory))
        case ex.AllValuesFrom(role, filler):
            return ex.AllValuesFrom(role, _beyond_the_range(filler, role, theory) or filler)
        case ex.Cardinality(role, number, counted) if counted is not None:
            return type(expression)(role, number, _beyond_the_range(counted, role, theory))
    return expression


def _beyond_the_range(filler: ex.Expression, role: Role, theory: Theory) -> ex.Expression | None:
    def is_range(part: ex.Expression) -> bool:
        return isinstance(part, str) and (part in TOP or theory.entails(Inclusion(AtLeast(role.inverse()), part)))

    parts = [_shortened(part, theory) for part in conjuncts(filler) if not is_range(part)]
    return ex.joined(ex.IntersectionOf, parts) if parts else None


def conjuncts(expression: ex.Expression) -> list[ex.Expression]:
    """The operands of an intersection, also of nested ones; any other expression alone."""
    if isinstance(expression, ex.IntersectionOf):
        return [part for operand in expression.operands for part in conjuncts(operand)]
    return [expression]
