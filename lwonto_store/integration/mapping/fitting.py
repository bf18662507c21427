"""The answers to whether a mapping fits its target, and to what would make it fit."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from lwonto_store.answer import Answer
from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.completion import Completion
from lwonto_store.integration.mapping.definitions import DefinedTerm, Resolver, iri_of, term_in
from lwonto_store.integration.mapping.guarantees import Guarantees, obligations
from lwonto_store.integration.mapping.mapping_lines import written
from lwonto_store.integration.mapping.refutation import ProofOutcome, Refuter, described
from lwonto_store.integration.mapping.revised_text import rewritten
from lwonto_store.integration.mapping.revising import Obstacle, Reviser
from lwonto_store.logic.constraints import Constraint, Inclusion, Role, RoleInclusion
from lwonto_store.logic.vocabulary import DATATYPE
from lwonto_store.owl.constraint_text import line
from lwonto_store.owl.names import Names
from lwonto_store.owl.report import combined
from lwonto_store.owl.spelling import Spelling

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

M = TypeVar("M")
_MOST_SHOWN = 12
"""How many facts about a counterexample are shown."""


class Unguaranteed(NamedTuple):
    """A constraint of the target that published data could break, and why."""

    constraint: str
    reason: str


def _names(resolved: Resolver, source: Ontology, target: Ontology) -> Names:
    own = set(resolved.prefixes.values())
    theirs = {prefix: iri for prefix, iri in {**source.prefixes, **target.prefixes}.items() if iri not in own}
    return Names({**theirs, **resolved.prefixes})


def _undefined(constraint: Constraint, resolved: Resolver, target: Ontology) -> str | None:
    """The term that an inclusion asks for, if the mapping leaves it empty."""
    if not isinstance(constraint, Inclusion | RoleInclusion):
        return None
    term = term_in(constraint.upper)
    is_given = term in resolved.definitions.descriptions or target.theory.vocabulary[iri_of(term)] & DATATYPE
    return None if is_given else iri_of(term)


def _caveats(resolved: Resolver, source: Ontology, target: Ontology) -> tuple[str, ...]:
    completion, definitions = Completion(source.theory), resolved.definitions
    used = {each for term in definitions.terms for each in ds.within(definitions.written_out(term))}
    inferred = any(completion.of(each) != each for each in used if isinstance(each, ds.Name))
    found = []
    if inferred:
        found.append(
            "if the source data leaves out types or links that follow, give --source to mapping apply and construct"
        )
    if lost := target.report.losses:
        found.append(f"only the target's constraints are looked at, and {lost:,} of its axioms are outside the logic")
    return tuple(found)


class MappingCheck(Answer):
    """The constraints of the target that are not guaranteed. True if there is none."""

    spelling = Spelling()

    def __init__(self, resolved: Resolver, source: Ontology, target: Ontology) -> None:
        self._names, self.report = _names(resolved, source, target), combined([source.report, target.report])
        guarantees = Guarantees(Refuter(source.theory), resolved.definitions, target.theory.vocabulary)
        self.guaranteed: list[str] = []
        """The guaranteed constraints about a defined term. The others hold because their terms are left empty."""
        self.unguaranteed: list[Unguaranteed] = []
        for constraint in dict.fromkeys(obligations(target.theory, resolved.definitions)):
            text, verdict = line(constraint, self._names.short), guarantees.verdict(constraint)
            if verdict.is_empty:
                self.guaranteed.append(text)
                continue
            if undefined := _undefined(constraint, resolved, target):
                reason = f"the mapping does not define {self._names.short(undefined)}"
            else:
                reason = self._reason(verdict, isinstance(constraint, RoleInclusion))
            self.unguaranteed.append(Unguaranteed(text, reason))
        empty = [
            self._names.short(iri_of(term)) for term in resolved.definitions.descriptions if guarantees.is_empty(term)
        ]
        self.warnings = _caveats(resolved, source, target) + tuple(
            f"{term} is defined so that it is always empty" for term in empty
        )

    def _reason(self, verdict: ProofOutcome, is_links: bool) -> str:
        if verdict.gave_up:
            return "the search for a proof was given up as too long, so it may still hold; simplify the definitions"
        example = described(verdict.example)[:_MOST_SHOWN]
        text = written(example, lambda name: self._names.short(iri_of(name)), is_links)
        return f"the source does not rule out {'a link' if is_links else 'something'} in: {text}"

    def __bool__(self) -> bool:
        return not self.unguaranteed

    def to_text(self) -> str:
        """Each constraint that is not guaranteed, with its reason."""
        if self:
            return "Every constraint of the target is guaranteed."
        count = len(self.unguaranteed)
        lines = [f"{count:,} constraint{' is' if count == 1 else 's are'} not guaranteed"]
        for constraint, reason in self.unguaranteed:
            lines += ["", constraint, f"    {reason}"]
        return "\n".join(lines)

    def to_json(self) -> dict[str, Any]:
        """The verdict, both lists of constraints, and the report of reading."""
        return {
            "fits": bool(self),
            "not_guaranteed": [each._asdict() for each in self.unguaranteed],
            "guaranteed": self.guaranteed,
            **self.report.to_json(),
        }


class MappingRevision(Answer, Generic[M]):
    """`mapping` guarantees every constraint of the target. If it is None, `obstacles` says why.

    `make` gives a mapping from its text and its name.
    """

    def __init__(self, resolved: Resolver, source: Ontology, target: Ontology, make: Callable[[str, str], M]) -> None:
        self._short = short = _names(resolved, source, target).short
        reviser = Reviser(source.theory, target.theory, resolved.definitions)
        self.obstacles = [
            Unguaranteed(
                line(each.constraint, short), self._reason(each, _undefined(each.constraint, resolved, target), reviser)
            )
            for each in reviser.obstacles
        ]
        self.mapping: M | None = None
        self.changed: list[str] = []
        self.added: list[str] = []
        self.warnings = _caveats(resolved, source, target)
        if self.obstacles:
            self.warnings += (f"there is no revision: {'; '.join(each.constraint for each in self.obstacles[:10])}",)
            return
        text = rewritten(resolved, [source, target], reviser.conditions, reviser.added)
        name = "the revised mapping"
        # The new text is checked, rather than the descriptions, since it is what the user gets.
        if not (check := MappingCheck(Resolver(text, name, source, target), source, target)):
            self.obstacles = check.unguaranteed
            return
        self.mapping = make(text, name)
        self.changed = [short(iri_of(term)) for term in reviser.conditions if term not in reviser.added]
        self.added = [short(iri_of(term)) for term in reviser.added]

    def _reason(self, obstacle: Obstacle, undefined: str | None, reviser: Reviser) -> str:
        if obstacle.emptied is None:
            return (
                "narrowing one definition for it breaks another constraint, without end; clean the source data instead"
            )
        emptied = self._short(iri_of(obstacle.emptied))
        defined: set[DefinedTerm] = set(reviser.added)
        if undefined and defined.isdisjoint((undefined, Role(undefined))):
            return f"it needs {self._short(undefined)}, which the mapping does not define; define it, or drop {emptied}"
        return f"narrowed to satisfy it, {emptied} would always be empty; change that definition, or drop it"

    def __bool__(self) -> bool:
        return self.mapping is not None

    def to_text(self) -> str:
        """The revised mapping, or the obstacles as comments."""
        if self.mapping is not None:
            return str(self.mapping)
        reasons = (f"# {constraint}\n#     {reason}" for constraint, reason in self.obstacles)
        return "\n".join(["# No revision guarantees every constraint of the target.", *reasons])

    def to_json(self) -> dict[str, Any]:
        """The revised text, the changed and added terms, and the obstacles."""
        return {
            "mapping": self.mapping and str(self.mapping),
            "changed": self.changed,
            "added": self.added,
            "obstacles": [each._asdict() for each in self.obstacles],
        }
