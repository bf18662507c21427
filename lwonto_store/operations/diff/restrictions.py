"""Finds the new entailments about old terms that can rule out data: disjointness, bounds, domains and ranges.

`logic.change` finds the constraints among these. Here they are joined by the bounds that are outside the logic.

The search uses the constraints, the stated bounds and the layer's subsumptions. So it misses what follows only by
joining other axioms, as when a class gets `p some C` and another is disjoint from that.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice, permutations
from typing import TYPE_CHECKING

from lwonto_store.errors import LwontoError
from lwonto_store.lazy import cached_property
from lwonto_store.logic.change import Gains
from lwonto_store.logic.constraints import AtLeast, Concept, Empty, Inclusion, Role, disjoint, empty, term_of
from lwonto_store.logic.theory import Theory
from lwonto_store.operations.diff.findings import Findings
from lwonto_store.operations.diff.rewording import conjuncts
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.anonymous import Stated
from lwonto_store.owl.built_in import EXTREMES, NOTHING, TOP
from lwonto_store.owl.choosing import relatives_of
from lwonto_store.owl.constraint_text import expression_of
from lwonto_store.owl.goals import Goal, goals_of
from lwonto_store.owl.rest import Outside
from lwonto_store.owl.value import Value, order
from lwonto_store.reasoning.lightweight import not_evident

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

MAX_RESTRICTIONS = 1_000
"""The search stops at this number, since the pairs of disjoint classes can be quadratic in number."""

_FORBIDDING = (
    *(ax.DisjointProperties, ax.IrreflexiveProperty, ax.AsymmetricProperty, ax.HasKey),
    *(ax.FunctionalProperty, ax.InverseFunctionalProperty),
)
_COUNTING = (ex.AllValuesFrom, ex.MaxCardinality, ex.ExactCardinality)

_Bound = tuple[ex.Expression, ex.Expression]
"""An inclusion whose upper side rules something out."""


def new_restrictions(findings: Findings) -> list[Goal]:
    """The restrictions that the new release entails, and that the layer does not find in the old."""
    new_only, theory = findings.new_only, findings.new.theory
    axioms = [*new_only.axioms, *new_only.unknown]
    # A layer may find a class below another by a definition, and so below what that one is disjoint from.
    if by_layer := [each for each in findings.subsumptions_gained if not theory.entails(each)]:
        theory = Theory(theory.vocabulary, [*theory.listed, *by_layer])
    gained = {
        *new_only.meaning,
        *new_only.consequences,
        *by_layer,
        *(part for each in axioms for part in each.constraints),
    }
    if not gained and not axioms:
        return []
    gains = Gains(gained, findings.old.theory, theory)
    constraints = (c for c in gains.restrictions() if type(c) is not Empty or term_of(c.concept) in findings.scope)
    every = chain(constraints, _Bounds(findings.old, findings.new, gains).newly_following(axioms))
    found: list[Goal] = list(islice(every, MAX_RESTRICTIONS))
    if not 0 < len(found) < MAX_RESTRICTIONS or not findings.old.report.axioms.bearing:
        return found
    try:
        return findings.not_in_old(found)
    except LwontoError:
        return found  # A layer that gives up has shown none of them to be old.


class _Bounds:
    """The bounds of the axioms outside the logic, moved down to the old terms that they newly hold of."""

    def __init__(self, old: Ontology, new: Ontology, gains: Gains) -> None:
        self._old, self._new, self._gains = old, new, gains

    def newly_following(self, gained: Sequence[Outside]) -> Iterator[Goal]:
        """Those of the gained axioms, and those of any axiom that an old term has come to lie below."""
        found: set[ax.LogicalAxiom] = set()
        for axiom in (each.axiom for each in gained):
            if isinstance(axiom, _FORBIDDING) and self._is_near(axiom):
                found.add(axiom.renamed(self._old_name))
            found.update(self._missing(bound for bound in _bounds_of(axiom) if self._is_old(bound[0])))
        for each in self._new.report.axioms.axioms if self._gains.risen else ():
            found.update(self._for_sub_properties(each.axiom))
            for lower, upper in _bounds_of(each.axiom):
                found.update(self._missing(self._moved_down(lower, upper)))
                found.update(self._domains_above(lower, upper))
        goals = goals_of(sorted(found, key=order), self._new.reading.kinds, is_stated=self._old.report.axioms.states)
        yield from not_evident(self._old, goals)

    def _moved_down(self, lower: ex.Expression, upper: ex.Expression) -> Iterator[_Bound]:
        """The bound for the old concepts newly below its lower side, and for the roles newly below its property."""
        if (concept := _concept(lower)) is not None:
            for risen in self._gains.risen_below(concept):
                yield from _bounds(expression_of(risen), upper)
        if isinstance(upper, _COUNTING) and self._is_old(lower):
            yield from ((lower, upper.replace(role=role)) for role in self._gains.risen_roles_below(upper.role))

    def _for_sub_properties(self, axiom: Stated) -> Iterator[ax.LogicalAxiom]:
        """What is forbidden to a property is forbidden to those that are newly below it."""
        if isinstance(axiom, _FORBIDDING):
            for term in axiom.terms:
                for role in self._gains.risen_roles_below(Role(term)):
                    narrowed = axiom.renamed(partial(_replaced, term, role.property))
                    if not role.inverted and self._is_near(narrowed):
                        yield narrowed.renamed(self._old_name)

    def _domains_above(self, lower: ex.Expression, upper: ex.Expression) -> Iterator[ax.LogicalAxiom]:
        """A domain that is a union gives each old class that has come to lie above all its members."""
        if isinstance(upper, ex.UnionOf) and self._is_old(lower):
            classes = [each for each in upper.operands if isinstance(each, str)]
            if len(classes) == len(upper.operands):
                now, before = (_above_all(release.theory, classes) for release in (self._new, self._old))
                yield from (_axiom_of(lower, name) for name in (now - before) & self._old.terms)

    def _missing(self, bounds: Iterable[_Bound]) -> Iterator[ax.LogicalAxiom]:
        """Each bound on old terms that the old release does not state of them, or of something above them."""
        for bound in bounds:
            if isinstance(bound[1], _COUNTING) and not self._is_near(bound[1].role.property):
                continue
            if isinstance(bound[1], ex.ComplementOf) and not self._is_near(bound[1]):
                continue
            lower, upper = (self._old_name(s) if isinstance(s, str) else s.renamed(self._old_name) for s in bound)
            known = [*self._bounded_before.get(upper, ()), *(upper.operands if isinstance(upper, ex.UnionOf) else ())]
            if not any(self._was_below(lower, other) for other in known) and not self._was_met(lower, upper):
                yield _axiom_of(lower, upper)

    def _was_met(self, lower: ex.Expression, upper: ex.Expression) -> bool:
        """Whether an old range, or an old bound on all values, says as much."""
        match upper:
            case ex.AllValuesFrom(role, filler):
                return self._was_below(ex.MinCardinality(role.inverse(), 1), filler)
            case ex.MaxCardinality(role, number):
                concept, more = _concept(lower), AtLeast(role, number + 1)
                needed = [empty(more)] if concept is None else disjoint([concept, more])
                return all(map(self._old.theory.entails, needed))
        return False

    @cached_property
    def _bounded_before(self) -> dict[ex.Expression, list[ex.Expression]]:
        found = defaultdict(list)
        for each in self._old.report.axioms.axioms:
            for lower, upper in _bounds_of(each.axiom):
                found[upper].append(lower)
        return found

    def _was_below(self, lower: ex.Expression, upper: ex.Expression) -> bool:
        one, other = _concept(lower), _concept(upper)
        if one is None or other is None:
            return lower == upper or upper in TOP
        return upper in TOP or self._old.theory.entails(Inclusion(one, other))

    def _old_name(self, term: str) -> str:
        return self._gains.predecessors.get(term, term)

    def _is_old(self, lower: ex.Expression) -> bool:
        """A new class or property has its bounds moved down. A compound one is taken to hold old members."""
        if (concept := _concept(lower)) is None:
            return self._is_near(lower)
        return term_of(concept) in self._old.terms or concept in TOP

    def _is_near(self, part: Value | str) -> bool:
        return self._near.issuperset([part] if isinstance(part, str) else part.terms)

    @cached_property
    def _near(self) -> frozenset[str]:
        """The old terms, and the new ones above them."""
        return self._old.terms | relatives_of(self._new.theory, self._old.terms, downwards=False) | EXTREMES


def _replaced(old: str, new: str, term: str) -> str:
    return new if term == old else term


def _above_all(theory: Theory, classes: Sequence[str]) -> set[str]:
    return set.intersection(*(relatives_of(theory, [name], downwards=False) for name in classes))


def _bounds_of(axiom: Stated) -> Iterator[_Bound]:
    match axiom:
        case ax.PropertyDomain(role, upper) | ax.PropertyRange(role, upper):
            yield from _bounds(
                ex.MinCardinality(role if type(axiom) is ax.PropertyDomain else role.inverse(), 1), upper
            )
        case ax.SubClassOf(lower, upper):
            yield from _bounds(lower, upper)
        case ax.EquivalentClasses(members):
            yield from (bound for pair in permutations(members, 2) for bound in _bounds(*pair))
        case ax.DisjointClasses(members) | ax.DisjointUnion(_, members):
            # Two named classes make a constraint.
            for compound in (member for member in members if not isinstance(member, str)):
                for other in (member for member in members if member is not compound):
                    yield from ((compound, ex.ComplementOf(other)), (other, ex.ComplementOf(compound)))


def _bounds(lower: ex.Expression, upper: ex.Expression) -> Iterator[_Bound]:
    """All that is said of everything is a bound, and so is each domain and range that is no constraint."""
    if isinstance(lower, ex.UnionOf):
        yield from (bound for member in lower.operands for bound in _bounds(member, upper))
        return
    if isinstance(lower, ex.IntersectionOf) and len(lower.operands) > 1 and upper == NOTHING:
        for member in lower.operands:
            yield member, ex.ComplementOf(ex.joined(ex.IntersectionOf, [o for o in lower.operands if o is not member]))
        return
    concept = _concept(lower)
    is_domain = isinstance(concept, AtLeast) and concept.number == 1
    for part in conjuncts(upper):
        if isinstance(part, str):
            is_bound = part == NOTHING or lower in TOP
        else:
            is_bound = is_domain or lower in TOP or isinstance(part, (*_COUNTING, ex.OneOf, ex.ComplementOf))
        if isinstance(part, ex.ExactCardinality) and not (is_domain or lower in TOP):
            yield lower, ex.MaxCardinality(part.role, part.number, part.filler)
        elif is_bound:
            yield lower, part


def _concept(expression: ex.Expression) -> Concept | None:
    match expression:
        case str():
            return expression
        case ex.SomeValuesFrom(role, filler) if filler in TOP:
            return AtLeast(role)
        case ex.MinCardinality(role, number, None) if number:
            return AtLeast(role, number)
    return None


def _axiom_of(lower: ex.Expression, upper: ex.Expression) -> ax.LogicalAxiom:
    match _concept(lower):
        case AtLeast(role, 1):
            return ax.PropertyRange(role.inverse(), upper) if role.inverted else ax.PropertyDomain(role, upper)
    return ax.SubClassOf(lower, upper)
