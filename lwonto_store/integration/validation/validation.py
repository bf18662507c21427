"""Data against constraints: each violation, with the individual, the constraint and the reason."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import lru_cache, partial
from itertools import combinations
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.answer import Answer
from lwonto_store.errors import InputError, counted
from lwonto_store.integration.data import Data
from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.completion import Completion
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.integration.mapping.on_sets import canonical_literals
from lwonto_store.integration.term_warnings import TermWarnings
from lwonto_store.integration.validation.evaluators import SUBCLASS, Evaluator, evaluator_for
from lwonto_store.integration.validation.further import Further, further_members, may_have_further_members
from lwonto_store.integration.validation.rules import ValidationRule, rules
from lwonto_store.logic.constraints import AtLeast, Concept, Disjoint, Role, RoleInclusion
from lwonto_store.logic.walks import following, reachable
from lwonto_store.ntriples.nodes import is_bracketed_iri, is_iri, unbracketed
from lwonto_store.owl.constraint_text import concept_text, line, role_text
from lwonto_store.owl.names import Names
from lwonto_store.owl.spelling import Spelling
from lwonto_store.progress import step

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

FAIL_ON = ("violation", "contradiction", "never")
_Stated = Mapping[str | Role, set[bytes]]


class Violation(NamedTuple):
    """One individual that breaks one constraint."""

    individual: str
    """An IRI without brackets; or a blank node or a literal, as N-Triples writes it."""
    constraint: str
    kind: str
    """"contradiction", which no further triple can mend, or "missing"."""
    reason: str


class Validation(Answer):
    """The violations of an ontology's constraints in some data. True if there is none that `fail_on` counts."""

    spelling = Spelling()

    def __init__(
        self, ontology: Ontology, data: Data | Any, *, explicit: bool = False, fail_on: str = "violation"
    ) -> None:
        if fail_on not in FAIL_ON:
            raise InputError(f"fail_on is one of {', '.join(FAIL_ON)}, not {fail_on!r}")
        data = Data.read(data)
        self.report, self._fail_on = ontology.report, fail_on
        self._names = Names({**data.prefixes, **ontology.prefixes})
        with step("Validating"):
            evaluator = evaluator_for(data)
            classes, properties = evaluator.terms()
            subclasses = evaluator.links(SUBCLASS) if SUBCLASS.property in properties else ()
            below = _used_below(classes, subclasses)
            completion, further = partial(Completion, ontology.theory, below, properties), Further({}, {}, ())
            if may_have_further_members(ontology, below, properties):
                if data.revision is not None and not data.is_in_memory:
                    # A set can list blank nodes, and a query cannot.
                    data = Data.of(data.document())
                    evaluator = evaluator_for(data)
                further = further_members(ontology, data, evaluator, completion())
            checked = list(rules(ontology.theory, completion(further.of_one_name), explicit))
            if further.of_any_name != further.of_one_name:
                # What is missing under one name may be stated under the other, but a contradiction stands.
                clashes = rules(ontology.theory, completion(further.of_any_name), explicit)
                checked = [each for each in checked if each.fault != "clash"]
                checked += (each for each in clashes if each.fault == "clash")
            reasons = _Reasons(self._names)
            found = {violation for rule in checked for violation in reasons.violations(rule, evaluator)}
        self._data_gaps = (*data.gaps, *dict.fromkeys([*evaluator.gaps, *further.gaps]))
        self.violations = sorted(found, key=lambda each: (each.kind, each))
        if not properties:
            self.warnings = ("the data holds no triples, so nothing was checked; is it the right graph?",)
        elif ontology.terms.isdisjoint([*below, *properties]):
            self.warnings = ("the data uses no term of the ontology, so nothing was checked; do the namespaces match?",)
        self.warnings += (*TermWarnings(ontology).obsolete({*classes, *properties}), *self._data_gaps)

    @property
    def contradictions(self) -> int:
        """The number of violations that no further triple can mend."""
        return sum(each.kind == "contradiction" for each in self.violations)

    @property
    def complete(self) -> bool:
        """Whether the constraints that were checked are all that the ontology says, and all of the data was read."""
        return not self.gaps

    @property
    def gaps(self) -> tuple[str, ...]:
        """Why it is not `complete`."""
        unchecked = () if self.report.complete else (f"only the constraints were checked ({self.report.summary()})",)
        return unchecked + self._data_gaps

    def __bool__(self) -> bool:
        if self._fail_on == "contradiction":
            return not self.contradictions
        return self._fail_on == "never" or not self.violations

    def to_text(self) -> str:
        """The counts, then each violation with its reason."""
        total, contradictions = len(self.violations), self.contradictions
        if not total:
            data = "the data that was read" if self._data_gaps else "the data"
            return f"Valid: {data} breaks no constraint" + ("." if self.report.complete else " that was read.")
        lines = [f"{counted(total, 'violation')}: {contradictions:,} contradictory, {total - contradictions:,} missing"]
        for each in self.violations:
            name = self._names.short(each.individual) if is_iri(each.individual) else each.individual
            lines += ["", f"{each.kind}: {name} breaks {each.constraint}", f"    {each.reason}"]
        return "\n".join(lines)

    def to_json(self) -> dict[str, Any]:
        """The counts, the violations, the report of reading and the warnings."""
        return {
            "valid": not self.violations,
            "contradictions": self.contradictions,
            "missing": len(self.violations) - self.contradictions,
            "violations": [each._asdict() for each in self.violations],
            **self.report.to_json(),
            "complete": self.complete,
            "warnings": list(self.warnings),
        }


def _used_below(classes: Collection[str], subclasses: Iterable[tuple[bytes, bytes]]) -> dict[str, set[str]]:
    """For each class, the used classes that count as it in SHACL: itself and its subclasses in the data."""
    parents: dict[bytes, list[bytes]] = {}
    for lower, upper in subclasses:
        parents.setdefault(lower, []).append(upper)
    below: dict[str, set[str]] = {}
    for used in classes:
        for term in reachable(following(parents), [f"<{used}>".encode()]):
            below.setdefault(unbracketed(term).decode(), set()).add(used)
    return below


class _Reasons:
    """Puts into words why an individual breaks a rule."""

    def __init__(self, names: Names) -> None:
        self._names = names
        self._short = lru_cache(maxsize=4096)(names.short)

    def violations(self, rule: ValidationRule, evaluator: Evaluator) -> Iterator[Violation]:
        kind = "contradiction" if rule.is_contradiction else "missing"
        if rule.fault in ("bad value", "no link"):
            text = line(rule.constraint, self._short)
            for subject, value in evaluator.links(rule.offenders):
                yield Violation(_individual(subject), text, kind, self._of_link(rule, value))
            return
        for individual, stated in evaluator.facts(rule).items():
            evidence = [
                (concept, self._evidence(concept, members, stated) or self._inference(concept, members, individual))
                for concept, members in rule.sides
            ]
            if len(evidence) > 2:
                evidence = [(concept, fact) for concept, fact in evidence if fact]
            for some in combinations(evidence, min(2, len(rule.sides))):
                broken = Disjoint(tuple(concept for concept, _ in some)) if len(some) > 1 else rule.constraint
                reason = ", and ".join(fact or f"is in {concept_text(each, self._short)}" for each, fact in some)
                yield Violation(
                    _individual(individual), line(broken, self._short), kind, f"it {reason}{self._lack(rule, stated)}"
                )

    def _of_link(self, rule: ValidationRule, value: bytes) -> str:
        if isinstance(rule.constraint, RoleInclusion):
            lower, upper = map(self._role, rule.constraint)
            return f"it has {lower} {self._term(value)}, but that is not stated with {upper}"
        wanted = " and ".join(map(self._short, rule.datatypes))
        return f"its value {self._term(value)} is " + (f"no {wanted}" if wanted else "a literal, not an individual")

    def _lack(self, rule: ValidationRule, stated: _Stated) -> str:
        if rule.fault == "no type":
            return ", but that type is not stated"
        if rule.fault == "clash":
            return ""
        upper = rule.constraint[-1]
        assert isinstance(upper, AtLeast)
        count = len(_values(rule.wanted, stated))
        values = f"only {counted(count, 'value')}" if count else "no value"
        return f", but has {values} of {self._role(upper.role)}"

    def _evidence(self, concept: Concept, members: Description, stated: _Stated) -> str | None:
        """The stated fact that puts an individual in the concept."""
        sources = (each for each in ds.disjuncts(members) if each in stated or isinstance(each, ds.Count))
        for source in sorted(sources, key=lambda each: not _is_own(each, concept)):
            if not isinstance(source, ds.Count):
                fact, is_direct = f"is a {self._short(source)}", source == concept
            elif len(values := _values(source, stated)) < source.number:
                continue
            else:
                roles = [each for each in ds.within(source) if isinstance(each, Role) and each in stated]
                roles.sort(key=lambda each: not _is_own(each, concept))
                shown = ", ".join(map(self._term, sorted(values)[:3])) + (", …" if len(values) > 3 else "")
                how_many = counted(len(values), "value")
                fact = f"has {how_many} of {' or '.join(map(self._role, roles))} ({shown})"
                is_direct = isinstance(concept, AtLeast) and roles == [concept.role]
            if is_direct:
                return fact
            return f"{fact}, {self._so(concept)}"
        return None

    def _inference(self, concept: Concept, members: Description, individual: bytes) -> str | None:
        """The class that an individual was found to be in, and that puts it in the concept."""
        found = [
            each.iri for each in ds.disjuncts(members) if isinstance(each, ds.Listed) and individual in each.members
        ]
        if concept in found:
            return f"is inferred to be a {concept_text(concept, self._short)}"
        return f"is inferred to be a {self._short(min(found))}, {self._so(concept)}" if found else None

    def _so(self, concept: Concept) -> str:
        return f"so {'a' if isinstance(concept, str) else 'in'} {concept_text(concept, self._short)}"

    def _role(self, role: Role) -> str:
        return role_text(role, self._short)

    def _term(self, term: bytes) -> str:
        text = self._names.shortened(term.decode())
        return text if len(text) <= 200 else text[:200] + "…"


def _is_own(source: Description, concept: Concept) -> bool:
    return source == concept if isinstance(concept, str) else concept.role in ds.within(source)


def _values(counted: Description, stated: _Stated) -> set[bytes]:
    values = set[bytes]().union(*(stated.get(each, ()) for each in ds.within(counted) if isinstance(each, Role)))
    canonical = canonical_literals(values)
    return {canonical.get(value, value) for value in values}


def _individual(term: bytes) -> str:
    return (unbracketed(term) if is_bracketed_iri(term) else term).decode()
