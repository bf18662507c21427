"""Which part of a version number a release should raise, and why."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from lwonto_store.logic.constraints import (
    AtLeast,
    Constraint,
    Disjoint,
    Empty,
    Inclusion,
    Role,
    concepts_of,
    term_of,
)
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import EXTREMES, NOTHING, TOP
from lwonto_store.owl.choosing import relatives_of
from lwonto_store.owl.constraint_text import lines
from lwonto_store.owl.value import Value
from lwonto_store.questions.diff.findings import Findings

Level = Literal["major", "minor", "patch", "none"]

_FORBIDDING = (
    *(ax.DisjointProperties, ax.IrreflexiveProperty, ax.AsymmetricProperty, ax.HasKey),
    *(ax.FunctionalProperty, ax.InverseFunctionalProperty),
)


class Reason(NamedTuple):
    """One kind of change that calls for a level."""

    level: Level
    what: str
    cases: list[str]
    """The terms or axioms, with IRIs in brackets."""
    in_old: bool = False
    """Whether the cases are of the old release, and so take its prefixes."""


def reasons_for_bump(findings: Findings) -> list[Reason]:
    """The reasons for the highest level that has any. There is none for the level `none`."""
    for reasons in (_major, _minor, _patch):
        if found := [reason for reason in reasons(findings) if reason.cases or reason.level == "patch"]:
            return found
    return []


def _terms(findings: Findings, status: str) -> list[str]:
    return [f"<{each.term}>" for each in findings.terms if each.status == status]


def _major(findings: Findings) -> Iterator[Reason]:
    went = findings.went
    lost = lines(went.meaning) + [each.text for each in went.axioms] or lines(findings.subsumptions_lost)
    yield Reason("major", "entailments are lost", lost, in_old=True)
    unknown = [each.text for each in went.unknown] + [f"Import: <{iri}>" for iri in went.imports]
    yield Reason("major", "entailments may be lost, with axioms whose effect is not known", unknown, in_old=True)
    yield Reason("major", "terms are removed", _terms(findings, "removed"), in_old=True)
    yield Reason("major", "terms are newly empty", [f"<{term}>" for term in findings.newly_empty])
    if findings.why_not_classified:
        added = lines(findings.came.meaning) + [each.text for each in (*findings.came.axioms, *findings.came.unknown)]
        yield Reason("major", "terms may be newly empty, since the layer gave no hierarchy with the new axioms", added)
    yield Reason("major", "new axioms restrict terms of the old release", _restrictions(findings))


def _minor(findings: Findings) -> Iterator[Reason]:
    came = findings.came
    gained = lines(came.meaning) + [each.text for each in came.axioms] or lines(findings.subsumptions_gained)
    yield Reason("minor", "entailments are gained", gained)
    unknown = [each.text for each in came.unknown] + [f"Import: <{iri}>" for iri in came.imports]
    yield Reason("minor", "entailments may be gained, with axioms whose effect is not known", unknown)
    yield Reason("minor", "terms are added", _terms(findings, "added"))
    yield Reason("minor", "terms are made obsolete", _terms(findings, "obsoleted"))


def _patch(findings: Findings) -> Iterator[Reason]:
    reasons = []
    if any(each.annotations for each in findings.terms):
        reasons.append("annotations changed")
    if findings.went.size or findings.came.size:
        reasons.append("axioms changed with no effect")
    if not reasons and findings.has_other_triples:
        reasons.append("only triples outside the namespace changed" if findings.scope.starts else "the triples differ")
    return (Reason("patch", what, []) for what in reasons)


def _restrictions(findings: Findings) -> list[str]:
    """The new axioms that can rule out data which uses only the old terms."""
    came, theory = findings.came, findings.new.theory
    if not came.has_effect and not came.unknown:
        return []
    # What restricts a new term also restricts the old terms below it.
    old = findings.old.terms | relatives_of(theory, findings.old.terms & theory.terms, downwards=False) | EXTREMES
    constraints = [each for each in came.meaning | came.consequences if _constraint_restricts(each, old)]
    axioms = (
        each
        for each in (*came.axioms, *came.unknown)
        if _axiom_restricts(each.axiom, old)
        or any(_constraint_restricts(c, old) and not findings.old.theory.entails(c) for c in each.constraints)
    )
    return lines(constraints) + [each.text for each in axioms]


def _constraint_restricts(constraint: Constraint, old: Collection[str]) -> bool:
    count = sum(term_of(concept) in old for concept in concepts_of(constraint))
    match constraint:
        case Disjoint():
            return count >= 2
        case Empty():
            return count == 1
        case Inclusion(AtLeast(Role(term), 1), str()):
            return term in old
    return False


def _axiom_restricts(axiom: ax.Axiom | ax.Malformed, old: Collection[str]) -> bool:
    def is_old(part: Value | str) -> bool:
        return all(term in old for term in ([part] if isinstance(part, str) else part.terms))

    def narrows(upper: ex.Expression) -> bool:
        """A bound on the values of an old property, whatever their class; or any other bound among old terms."""
        if isinstance(upper, ex.IntersectionOf):
            return any(map(narrows, upper.operands))
        if isinstance(upper, ex.AllValuesFrom | ex.MaxCardinality | ex.ExactCardinality):
            return upper.role.property in old
        return upper == NOTHING or isinstance(upper, ex.OneOf) or (isinstance(upper, ex.ComplementOf) and is_old(upper))

    match axiom:
        case ax.PropertyDomain(role) | ax.PropertyRange(role):
            return role.property in old
        case ax.SubClassOf(lower, upper):
            return is_old(lower) and (narrows(upper) or lower in TOP)
        case ax.EquivalentClasses(members):
            return any(is_old(one) and narrows(other) for one in members for other in members if one != other)
        case ax.DisjointClasses(members) | ax.DisjointUnion(_, members):
            return sum(map(is_old, members)) >= 2
    return isinstance(axiom, _FORBIDDING) and is_old(axiom)
