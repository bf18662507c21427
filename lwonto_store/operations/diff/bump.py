"""Which part of a version number a release should raise, and why."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from lwonto_store.errors import counted
from lwonto_store.logic.constraints import Constraint
from lwonto_store.logic.vocabulary import CLASS, DATA_VALUED, OBJECT_VALUED, PROPERTY
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.operations.diff.findings import Findings
from lwonto_store.operations.diff.one_way import OneWay
from lwonto_store.operations.diff.ownership import Ownership
from lwonto_store.operations.diff.restrictions import new_restrictions
from lwonto_store.operations.diff.term_changes import TermChange
from lwonto_store.owl.built_in import RESERVED_NAMESPACES, TYPE
from lwonto_store.owl.constraint_text import lines
from lwonto_store.owl.goals import goal_text

Level = Literal["major", "minor", "patch", "none"]
_VALUED = OBJECT_VALUED | DATA_VALUED


class Reason(NamedTuple):
    """One kind of change that calls for a level."""

    level: Level
    what: str
    cases: list[str] | None
    """The terms or axioms, with IRIs in brackets. None for a reason that holds with no case to show."""
    in_old: bool = False
    """Whether the cases are of the old release, and so take its prefixes."""


def reasons_for_bump(findings: Findings) -> list[Reason]:
    """The reasons for the highest level that has any. There is none for the level `none`."""
    for reasons in (_major, _minor, _patch):
        if found := [reason for reason in reasons(findings) if reason.cases != []]:
            return found
    return []


def _terms(findings: Findings, status: str) -> list[str]:
    return [f"<{each.term}>" for each in findings.terms if each.status == status]


def _with_effect(way: OneWay) -> list[str]:
    return lines(way.meaning) + [each.text for each in way.axioms]


def _skipped(count: int, release: str) -> str:
    return f"{counted(count, 'part')} of the {release} release that reading skipped"


def _major(findings: Findings) -> Iterator[Reason]:
    old_only = findings.old_only
    if findings.moved:
        yield Reason("major", f"{counted(len(findings.moved), 'term')} moved to another namespace", None)
    lost = _with_effect(old_only) or lines(findings.subsumptions_lost)
    yield Reason("major", "entailments are lost", lost, in_old=True)
    yield Reason(
        "major", "entailments may be lost, with axioms whose effect is not known", old_only.unknown_lines, in_old=True
    )
    if old_only.skipped:
        yield Reason("major", f"entailments may be lost, with {_skipped(old_only.skipped, 'old')}", None)
    yield Reason("major", "terms are removed", _removed(findings), in_old=True)
    yield Reason("major", "terms are no longer of their kind", _of_another_kind(findings), in_old=True)
    yield Reason("major", "terms are newly empty", [f"<{term}>" for term in findings.newly_empty])
    if findings.why_not_classified:
        added = _with_effect(findings.new_only) + [each.text for each in findings.new_only.unknown]
        yield Reason("major", "terms may be newly empty, since the layer gave no hierarchy with the new axioms", added)
    yield Reason("major", "new axioms restrict terms of the old release", _restrictions(findings))


def _minor(findings: Findings) -> Iterator[Reason]:
    new_only = findings.new_only
    gained = _with_effect(new_only) or lines(findings.subsumptions_gained)
    yield Reason("minor", "entailments are gained", gained)
    yield Reason("minor", "entailments may be gained, with axioms whose effect is not known", new_only.unknown_lines)
    if new_only.skipped:
        yield Reason("minor", f"entailments may be gained, with {_skipped(new_only.skipped, 'new')}", None)
    yield Reason("minor", "terms are added", _terms(findings, "added"))
    yield Reason("minor", "terms are made obsolete", _terms(findings, "obsoleted"))


def _patch(findings: Findings) -> Iterator[Reason]:
    reasons = []
    if any(each.annotations for each in findings.terms):
        reasons.append("annotations changed")
    if findings.old_only.size or findings.new_only.size:
        reasons.append("axioms changed with no effect")
    if _terms(findings, "removed"):
        reasons.append("terms that were only borrowed are no longer declared")
    if not reasons and findings.has_other_triples:
        reasons.append("only triples outside the namespace changed" if findings.scope.starts else "the triples differ")
    return (Reason("patch", what, None) for what in reasons)


def _removed(findings: Findings) -> list[str]:
    """The terms that the ontology withdraws. The axioms that went with any other term count by themselves."""
    removed = [each for each in findings.terms if each.status == "removed"]
    if not removed:
        return []
    ownership = Ownership(findings.old, findings.scope.starts)
    return [f"<{each.term}>" for each in removed if _is_offered(each, findings, ownership)]


def _is_offered(removed: TermChange, findings: Findings, ownership: Ownership) -> bool:
    """Whether a removed term was its own, and not just a part of the header such as a SHACL prefix declaration."""
    if removed.term in findings.old.terms:
        return ownership.is_own(removed.term)
    # The types of an individual that only the header mentions are no facts, so they are among its annotations.
    types = [unbracketed(each.old) for each in removed.annotations if each.property == TYPE and each.old]
    classes = [iri for iri in types if not iri.startswith(RESERVED_NAMESPACES)]
    return ownership.is_own(removed.term) and (not classes or any(map(ownership.is_own, classes)))


def _of_another_kind(findings: Findings) -> list[str]:
    """The own terms that are still there, but no longer as a class, as a property, or with values of their sort."""
    before, after = findings.old.theory.vocabulary, findings.new.theory.vocabulary

    def has_changed(term: str) -> bool:
        old_only, new_only = before[term] & ~after.get(term, 0), after.get(term, 0) & ~before[term]
        return bool(old_only & (CLASS | PROPERTY) or (old_only & _VALUED and new_only & _VALUED))

    changed = set(filter(has_changed, findings.old.terms))
    changed -= {each.term for each in findings.terms if each.status == "removed"}
    if not changed:
        return []
    ownership = Ownership(findings.old, findings.scope.starts)
    return [f"<{term}>" for term in sorted(changed) if ownership.is_own(term)]


def _restrictions(findings: Findings) -> list[str]:
    found = new_restrictions(findings)
    constraints = {each for each in found if isinstance(each, Constraint)}
    return lines(constraints) + [goal_text(each) for each in found if each not in constraints]
