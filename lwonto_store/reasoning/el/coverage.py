"""Finds the gaps of the EL layer: the reasons why its "no" may be wrong.

With no such reason, the contexts that are not empty form a model of the ontology, with a context in just the concepts
that were found for it. So what was not found does not follow. The argument needs every axiom to be a rule, no inverse
role and no counting, and ranges that add nothing to a value that is reached by a chain or that is an individual.

So there is a gap if a chain implies a property whose range does not follow from the range of the chain's last property,
which OWL 2 EL forbids. There is one too if a class has `p value a` and `a` is not known to be in the range of `p`,
since it would be there only if the class has a member.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import assert_never

from lwonto_store.errors import listing
from lwonto_store.logic.constraints import AtLeast, Constraint, Disjoint, Empty, Inclusion, RoleInclusion
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.goals import Goal, goal_text
from lwonto_store.owl.manchester.printer import Printer
from lwonto_store.reasoning.el.prover import Prover
from lwonto_store.reasoning.el.reductions import denials_of, inclusions_of


def left_out(prover: Prover) -> list[str]:
    """The axioms and constraints that the layer uses only in part or not at all, as sorted lines."""
    printer = Printer(labels=False)
    return sorted({*map(printer.axiom, prover.rules.left_out), *map(goal_text, _constraints_beyond(prover))})


def _constraints_beyond(prover: Prover) -> Iterator[Constraint]:
    """Those that count on the left, or that need an inverse role for more than a range."""
    weakened = {constraint for outside in prover.rest for constraint in outside.constraints}
    for constraint in prover.theory.listed:
        match constraint:
            case Inclusion(lower, upper):
                beyond = _counts_above_one(lower) or (isinstance(upper, AtLeast) and upper.role.inverted)
            case Disjoint(members):
                beyond = any(map(_counts_above_one, members))
            case Empty(concept):
                beyond = _counts_above_one(concept)
            case RoleInclusion(_, implied):
                beyond = implied.inverted
            case _:
                assert_never(constraint)
        if beyond and constraint not in weakened:
            yield constraint


def _counts_above_one(concept: object) -> bool:
    return isinstance(concept, AtLeast) and concept.number > 1


def general_gaps(prover: Prover) -> Iterator[str]:
    """The gaps that bear on every question."""
    if lines := left_out(prover):
        count = f"{len(lines):,} axioms are" if len(lines) > 1 else "1 axiom is"
        yield f"{count} beyond OWL 2 EL and used only in part or not at all: {listing(lines, 3)}"
    roles, saturation = prover.rules.roles, prover.saturation
    for last, implied in roles.chain_ends:
        if not _all_in(prover, saturation.range_of(last), saturation.range_of(implied)):
            yield "OWL 2 EL forbids a chain that implies a property with a range that the chain's last property lacks"
            break
    yield from _values_gain_ranges(prover, prover.rules.values[: prover.stated_values])


def _all_in(prover: Prover, roots: Iterable[int], concepts: Sequence[int]) -> bool:
    if not concepts:
        return True
    context = prover.saturation.context(roots)
    return context.is_empty or all(prover.has(context, concept) for concept in concepts)


def _values_gain_ranges(prover: Prover, values: Iterable[tuple[int, int]]) -> Iterator[str]:
    if not all(_all_in(prover, [single], prover.saturation.range_of(role)) for role, single in set(values)):
        yield "a class has 'p value a' where a is not known to be in the range of p, and el does not follow that"


def is_decided(prover: Prover, goal: Goal) -> bool:
    """Whether the layer is complete for a goal of this form, given that the ontology has no `general_gaps`."""
    if (denials := denials_of(goal)) is not None:
        return not any(any(general_gaps(prover.with_fact(fact))) for fact in denials)
    inclusions = inclusions_of(goal)
    return inclusions is not None and all(_is_decided(prover, *pair) for pair in inclusions)


def _is_decided(prover: Prover, lower: ex.Expression, upper: ex.Expression) -> bool:
    match lower, upper:
        case ex.UnionOf(operands), _:
            return all(_is_decided(prover, operand, upper) for operand in operands)
        case _, ex.IntersectionOf(operands):
            return all(_is_decided(prover, lower, operand) for operand in operands)
        case _, ex.ComplementOf(operand):
            return _can_be_assumed(prover, ex.IntersectionOf((lower, operand)))
        case _, ex.HasSelf(role):
            upper = ex.MinCardinality(role, 1)
    match lower:
        case ex.OneOf(members) if not any(isinstance(member, ex.Literal) for member in members):
            return _can_be_derived(prover, upper)
        case ex.MinCardinality(role, 1, None) if role.inverted:
            return _can_be_derived(prover, upper) and _can_be_assumed(prover, ex.MinCardinality(role.inverse(), 1))
    return _can_be_assumed(prover, lower) and _can_be_derived(prover, upper)


def _can_be_assumed(prover: Prover, expression: ex.Expression) -> bool:
    """Whether the rules can say all of what it means to be in the expression."""
    rules = prover.rules
    rules.whole = not rules.kinds.is_data_range(expression)
    del rules.values[prover.stated_values :]
    rules.right(expression)
    return rules.whole and not any(_values_gain_ranges(prover, rules.values[prover.stated_values :]))


def _can_be_derived(prover: Prover, expression: ex.Expression) -> bool:
    """Whether saturation finds all that is in the expression."""
    kinds = prover.rules.kinds
    match expression:
        case str() | ex.OneOf():
            return not kinds.is_data_range(expression)
        case ex.IntersectionOf(operands) | ex.UnionOf(operands):
            return all(_can_be_derived(prover, operand) for operand in operands)
        case ex.HasValue(role, value):
            return _can_be_derived(prover, ex.SomeValuesFrom(role, ex.OneOf((value,))))
        case ex.SomeValuesFrom(role, filler) | ex.MinCardinality(role, 1, filler):
            plain = kinds.is_logical(role) and not role.inverted
            return plain and (
                filler is None or prover.rules.kinds.covers_values(role, filler) or _can_be_derived(prover, filler)
            )
    return False
