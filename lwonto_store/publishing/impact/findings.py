"""Judges one use against two releases: what breaks it, and what its owner should only know."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, Literal, NamedTuple

from lwonto_store.errors import InconsistentError, LwontoError, counted
from lwonto_store.integration.data import Data
from lwonto_store.integration.validation.validation import Validation, Violation
from lwonto_store.lazy import cached_property
from lwonto_store.logic.cliques import MAX_CONSTRAINTS
from lwonto_store.logic.constraints import Constraint, Inclusion, Role, renamed, term_of
from lwonto_store.logic.projection import restricted
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import DATA_VALUED, OBJECT_VALUED
from lwonto_store.ntriples.nodes import is_iri
from lwonto_store.ontology import Ontology
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.goals import Goal, goal_text, iris_in
from lwonto_store.owl.names import Names
from lwonto_store.owl.value import Value
from lwonto_store.publishing.impact.asking import Asked, asked_by
from lwonto_store.publishing.impact.endpoint_use import EndpointUse
from lwonto_store.publishing.impact.hierarchy import LostPairs
from lwonto_store.publishing.impact.losses import Losses, Lost, Side
from lwonto_store.publishing.impact.triple_use import TripleUse
from lwonto_store.publishing.impact.use import EXAMPLES, Place, Use
from lwonto_store.reasoning.layer import LayerFor
from lwonto_store.reasoning.lightweight import all_empty_terms, default_layer

FindingKind = Literal[
    "removed", "empty", "entailment_lost", "answers_lost", "invalid", "obsolete", "mapped", "answers_gained"
]
_MOST_APART = 3
_SORTS = {OBJECT_VALUED: "an object property", DATA_VALUED: "a data property"}


class Finding(NamedTuple):
    """One way in which a release touches a use. It `breaks` the use, or else is a notice."""

    kind: FindingKind
    breaks: bool
    terms: Sequence[str]
    why: str
    """One sentence."""
    place: Place = Place()
    successor: str | None = None
    """That of the first of its terms that has one."""
    inverse: bool = False
    suggestions: Sequence[str] = ()
    mended: bool = False
    """Whether it is gone once the use, and the data that a query runs on, are migrated."""
    certain: bool = True
    """False if it rests on an axiom that the layer cannot reason with."""

    def to_json(self) -> dict[str, Any]:
        """The finding as plain values."""
        fields = self._asdict() | {"terms": list(self.terms), "suggestions": list(self.suggestions)}
        del fields["place"]
        return fields | self.place.to_json()


class Judge:
    """Compares two releases once, for many uses. `layer_for` gives a layer that is stronger than the default."""

    def __init__(self, successors: Successors, layer_for: LayerFor | None) -> None:
        self.successors, self._layer_for = successors, layer_for
        self._old, self._new = (Side(each, layer_for and layer_for(each)) for each in (successors.old, successors.new))
        self.losses, self.gains = Losses(self._old, self._new), Losses(self._new, self._old)
        self._pairs = {each: LostPairs(each) for each in (self.losses, self.gains)}
        self.terms = successors.known | successors.changed
        """All that a use may mention of the old release."""
        (before, self.old_standing), (after, self.standing) = (
            all_empty_terms(side.ontology, side.layer or default_layer(side.ontology))
            for side in (self._old, self._new)
        )
        self._were_empty, self._are_empty = before, after
        self.gaps: list[str] = []
        """Why a use may be broken in more ways, besides those of the two standings."""

    def findings(self, use: Use, places: Mapping[str, Place], in_data: Collection[str] | None) -> list[Finding]:
        """The breaks, then the notices. `in_data` has the terms of all the data among the uses, if there is any."""
        found = [*self._of_terms(places)]
        told: set[Goal] = set()
        found += self._of_patterns(use, places, in_data, told)
        found += self._of_entailments(places, told)
        if isinstance(use, TripleUse) and use.kind == "ontology":
            found += self._of_own_terms(use, places)
        if isinstance(use, TripleUse | EndpointUse) and use.kind in ("data", "ontology"):
            found += [*self._of_data(use, places)] or self._of_contradictions(use, places)
        return sorted(found, key=lambda each: not each.breaks)

    def _finding(
        self, kind: FindingKind, breaks: bool, terms: Iterable[str], why: str, places: Mapping[str, Place], **more: Any
    ) -> Finding:
        listed = list(dict.fromkeys(terms))
        role = next(filter(None, map(self.successors.of, listed)), None)
        place = Place.of_all(places[term] for term in listed if term in places)
        return Finding(kind, breaks, listed, why, place, role and role.property, bool(role and role.inverted), **more)

    def _text(self, goal: Goal, names: Names | None = None) -> str:
        return goal_text(goal, (names or self.successors.old.names).short)

    # Terms

    def _of_terms(self, places: Mapping[str, Place]) -> Iterator[Finding]:
        successors = self.successors
        for term in sorted(places):
            role, is_removed = successors.of(term), term in successors.removed
            if term in successors.changed:
                kind: FindingKind = "removed" if is_removed else "obsolete" if term in successors.obsolete else "mapped"
                more = {"suggestions": successors.suggestions(term), "mended": role is not None}
                yield self._finding(kind, is_removed, [term], successors.fate(term), places, **more)
            elif change := self._change_of_values(term):
                yield self._finding("removed", True, [term], change, places)
            current = role.property if role and is_removed else term
            if current in self._are_empty and term not in self._were_empty:
                what = "value" if self._are_empty[current] == "property" else "instance"
                mended = role is not None and role.property not in self._are_empty
                why = f"{successors.new.names.short(current)} can no longer have any {what}"
                yield self._finding("empty", True, [term], why, places, mended=mended)

    def _change_of_values(self, term: str) -> str | None:
        """An object property that has become a data property, or the reverse, is no longer the one that was used."""
        was, now = (
            _SORTS.get(side.ontology.theory.vocabulary.get(term, 0) & (OBJECT_VALUED | DATA_VALUED))
            for side in (self._old, self._new)
        )
        if was and now and was != now:
            return f"{self.successors.old.names.short(term)} was {was}, and is now {now}"
        return None

    def _of_own_terms(self, use: TripleUse, places: Mapping[str, Place]) -> Iterator[Finding]:
        """Another ontology's own classes and properties that are empty together with the new release."""
        if not self.gains:
            return
        own = Ontology.from_document(use.document)

        def empty_with(release: Ontology) -> set[str]:
            if self._layer_for:
                both = own.merge(release)
                try:
                    return set(all_empty_terms(both, self._layer_for(both))[0])
                except InconsistentError:
                    return set(both.terms)  # With no model, nothing has an instance.
            shared = {term: release.theory.vocabulary[term] for term in own.terms & release.terms}
            part = restricted(release.theory, shared, MAX_CONSTRAINTS)
            return set(Theory.of([*own.theory.listed, *part.listed], own.theory.vocabulary).empty_terms)

        if not self._layer_for and not own.report.complete:
            self.gaps.append(f"of {use.name}, only the constraints were reasoned with")
        if empty := (empty_with(self._new.ontology) & own.terms) - self._are_empty.keys():
            empty -= empty_with(self._old.ontology)
        for term, place in sorted(use.places(empty).items()):
            why = f"{own.names.short(term)} is empty together with the new release"
            yield self._finding("empty", True, [term], why, {term: place})

    # Entailments

    def _is_mended(self, goal: Goal) -> bool:
        """Whether it follows from the new release under the successors' names."""
        if not any(map(self.successors.of, iris_in([goal]))):
            return False
        return not self._new.unproven(_under_new_names(goal, self.successors))

    def _says_more(self, goal: Goal, places: Mapping[str, Place]) -> bool:
        """That a removed term has lost its axioms is no news, unless its successor lacks them too."""
        removed = [term for term in iris_in([goal]) if term in places and term in self.successors.removed]
        return not removed or (all(map(self.successors.of, removed)) and not self._is_mended(goal))

    def _of_entailments(self, places: Mapping[str, Place], told: Collection[Goal]) -> Iterator[Finding]:
        live = {term for term in places if term not in self.successors.removed or self.successors.of(term)}
        alike: dict[tuple[object, bool, bool], list[Goal]] = {}
        for goal in self.losses.among(live):
            if goal not in told and self._says_more(goal, places):
                certain = isinstance(goal, Constraint) or bool(self._new.layer and self._new.layer.judges(goal))
                key = goal.upper if isinstance(goal, Inclusion) else goal
                alike.setdefault((key, self._is_mended(goal), certain), []).append(goal)
        # Many classes that have lost one parent are one finding.
        for (_, mended, certain), goals in alike.items():
            for some in [goals] if len(goals) > _MOST_APART else ([goal] for goal in goals):
                ending = "is no longer stated" if not certain else _follow(some, "no longer")
                terms = (term for term in iris_in(some) if term in places)
                why = f"{self._cases(some)} {ending}"
                yield self._finding("entailment_lost", True, terms, why, places, mended=mended, certain=certain)

    # Queries

    def _of_patterns(
        self, use: Use, places: Mapping[str, Place], in_data: Collection[str] | None, told: set[Goal]
    ) -> Iterator[Finding]:
        asked: dict[Asked, bool] = {}
        for pattern in use.patterns():
            asked |= {each: is_negated or asked.get(each, False) for each, is_negated in asked_by(pattern).items()}
        if asked and self.losses and self._old.rules and self._old.rules.gaps:
            self.gaps.append("some axioms of the old release give answers in ways that no rule of a query follows")
        gained: set[Goal] = set()
        for each, is_negated in asked.items():
            term = _term_of(each)
            if term is None or term in self.terms:
                yield from self._answers_lost(each, places, in_data, told)
                if term not in self.successors.removed:
                    yield from self._answers_gained(each, is_negated, places, gained)

    def _lost(self, losses: Losses, asked: Asked, *, by_rules: bool = True) -> Lost:
        if asked.what in ("subclasses", "subproperties"):
            return Lost(self._pairs[losses].of(asked), [])
        return losses.of(asked, by_rules=by_rules)

    def _answers_lost(
        self, asked: Asked, places: Mapping[str, Place], in_data: Collection[str] | None, told: set[Goal]
    ) -> Iterator[Finding]:
        term, lost = _term_of(asked), self._lost(self.losses, asked)
        if term in self.successors.removed and not self.successors.of(term):
            return
        for certain, goals in ((True, lost.certain), (False, lost.possible)):
            fresh = {goal: self._is_mended(goal) for goal in goals if goal not in told}
            told.update(goals if certain else ())
            for mended in (False, True) if term not in self.successors.removed else (False,):
                if not (some := [goal for goal, is_mended in fresh.items() if is_mended == mended]):
                    continue
                told.update(some)
                terms = iris_in(some)
                # Data with an old name is the only loss then, and the data that was given may have none.
                retired = self.successors.changed.intersection(terms)
                breaks = not mended or in_data is None or any(each in in_data or each in places for each in retired)
                why = f"{self._pattern(asked)} {'loses' if certain else 'may lose'} answers"
                why += " on data that is not migrated" if mended else ""
                why += f", since {self._cases(some)} {_follow(some, 'no longer')}"
                own = {term: places[term]} if term and term in places else {}
                yield self._finding("answers_lost", breaks, [*own, *terms], why, own, mended=mended, certain=certain)
            if not all(fresh.values()):
                return  # That it may lose more adds nothing.

    def _answers_gained(
        self, asked: Asked, is_negated: bool, places: Mapping[str, Place], told: set[Goal]
    ) -> Iterator[Finding]:
        gained, term = self._lost(self.gains, asked, by_rules=is_negated), _term_of(asked)
        goals = [*gained.certain, *(gained.possible if is_negated else ())]
        some = [
            goal
            for goal in goals
            if (is_negated or goal not in told) and self._only_new_names.isdisjoint(iris_in([goal]))
        ]
        if some:
            told.update(some)
            certain = some[0] in gained.certain
            why = f"{self._pattern(asked)} {'gains' if certain else 'may gain'} answers"
            why += ", which the query takes away from its own" if is_negated else ""
            why += f", since {self._cases(some, self.successors.new.names)} {_follow(some, 'now')}"
            own = {term: places[term]} if term and term in places else {}
            yield self._finding("answers_gained", is_negated, [*own, *iris_in(some)], why, own, certain=certain)

    @cached_property
    def _only_new_names(self) -> set[str]:
        """The successors that the old release lacked. What follows of them is no gain."""
        roles = filter(None, map(self.successors.of, self.successors.changed))
        return {role.property for role in roles} - self.successors.known

    def _pattern(self, asked: Asked) -> str:
        if (term := _term_of(asked)) is None:
            return f"a pattern for any {'property' if asked.what in ('links', 'subproperties') else 'class'}"
        return f"the pattern on {self.successors.old.names.short(term)}"

    def _cases(self, goals: Sequence[Goal], names: Names | None = None) -> str:
        more = f" and {len(goals) - 2:,} more" if goals[2:] else ""
        return (", " if more else " and ").join(self._text(goal, names) for goal in goals[:2]) + more

    # Data

    def _of_data(self, use: TripleUse | EndpointUse, places: Mapping[str, Place]) -> Iterator[Finding]:
        old, new = self._old.ontology, self._new.ontology
        if not (self.losses or self.gains) or not (places or use.places(new.terms)):
            return
        data = use.data if isinstance(use, EndpointUse) else Data.of(use.document)
        after = Validation(new.with_prefixes({**old.prefixes, **new.prefixes}), data)
        if not after.violations:
            return
        before = self.successors.old_after_the_moves.with_prefixes({**old.prefixes, **new.prefixes})
        earlier = Validation(before, data).violations + (
            Validation(old, data).violations if before.theory is not old.theory else []
        )
        known, invalid = {each[:2] for each in earlier}, {(each.individual, each.kind) for each in earlier}
        fresh: dict[str, list[Violation]] = {}
        for each in (each for each in after.violations if each[:2] not in known):
            fresh.setdefault(each.constraint, []).append(each)
        names = Names({**data.prefixes, **old.prefixes, **new.prefixes})
        for constraint, violations in sorted(fresh.items()):
            goals: list[Goal] = []
            with suppress(LwontoError):
                goals = new.with_prefixes(names.prefixes).goals(constraint)
            if goals and not Side(before, None).unproven(goals):
                violations = [each for each in violations if (each.individual, each.kind) not in invalid]
            if individuals := {each.individual: each.reason for each in violations}:
                shown = [
                    f"{names.short(one) if is_iri(one) else one}: {why}"
                    for one, why in list(individuals.items())[:EXAMPLES]
                ]
                breaking = "break" if len(individuals) > 1 else "breaks"
                why = f"{counted(len(individuals), 'individual')} now {breaking} {constraint}"
                finding = self._finding("invalid", True, iris_in(goals), why, {})
                yield finding._replace(place=Place(len(individuals), (), shown))

    def _of_contradictions(self, use: TripleUse | EndpointUse, places: Mapping[str, Place]) -> Iterator[Finding]:
        """Validation sees only the constraints, so a stronger layer is asked whether the data still has a model."""
        if not self._layer_for or not self.gains or not (places or use.places(self._new.ontology.terms)):
            return
        if isinstance(use, EndpointUse):
            self.gaps.append(f"the data of {use.name} is validated against the constraints alone")
            return
        own = Ontology.from_document(use.document)
        try:
            standing = self._layer_for(self._new.ontology.merge(own)).consistent()
            self.gaps += (f"with {use.name}, {gap}" for gap in standing.gaps if gap not in self.standing.gaps)
        except InconsistentError as error:
            try:
                self._layer_for(self._old.ontology.merge(own)).consistent()
            except InconsistentError:
                self.gaps.append(f"{use.name} contradicts the old release too, which hides any new contradiction")
                return
            place = Place(1, (), ["; ".join(error.reason)])
            yield Finding("invalid", True, (), "it contradicts the new release", place)


def _follow(goals: Sequence[Goal], when: str) -> str:
    return f"{when} {'follow' if goals[1:] else 'follows'}"


def _under_new_names(goal: Goal, successors: Successors) -> list[Goal]:
    def name(term: str) -> str:
        return (successors.of(term) or Role(term)).property

    def turned(part: Any) -> Any:
        if isinstance(part, Role):
            return part.inverse() if successors.is_inverse(part.property) else part
        if isinstance(part, Value):
            return type(part)(*map(turned, part.fields()))
        if isinstance(part, tuple):
            return tuple(map(turned, part)) if type(part) is tuple else type(part)(*map(turned, part))
        return part

    if isinstance(goal, Constraint):
        return [*renamed(turned(goal), name)]
    # An axiom outside the logic is found only as it is stated, which is with no inverse where none is needed.
    match axiom := turned(goal).renamed(name):
        case ax.PropertyDomain(Role(iri, True), concept):
            return [ax.PropertyRange(Role(iri), concept)]
        case ax.PropertyRange(Role(iri, True), concept):
            return [ax.PropertyDomain(Role(iri), concept)]
        case ax.TransitiveProperty(Role(iri)) | ax.AsymmetricProperty(Role(iri)) | ax.IrreflexiveProperty(Role(iri)):
            return [axiom.replace(role=Role(iri))]
    return [axiom]


def _term_of(asked: Asked) -> str | None:
    subject = asked.subject or asked.lower
    return subject.property if isinstance(subject, Role) else None if subject is None else term_of(subject)
