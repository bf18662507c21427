"""`Diff`: the answer to what a new release changes, with its gate and its formats.

`owl.facts` decides whether the value of a property with no declared kind is compared as a fact or as an annotation.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

from lwonto_store.errors import InputError, counted
from lwonto_store.files.rdf_answer import RdfAnswer
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Inclusion
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.operations.diff.bump import Level, Reason, reasons_for_bump
from lwonto_store.operations.diff.findings import Findings
from lwonto_store.operations.diff.macros import unexpanded
from lwonto_store.operations.diff.one_way import OneWay
from lwonto_store.operations.diff.renames import Maps
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.operations.diff.term_changes import TermChange
from lwonto_store.operations.diff.wording import Entry, Notes, Section, Wording, as_markdown, as_text, code
from lwonto_store.owl.constraint_text import line, lines
from lwonto_store.owl.names import Names, Texts, as_list, before_local_name
from lwonto_store.owl.rest import Outside
from lwonto_store.owl.spelling import Spelling
from lwonto_store.reasoning.layer import LayerFor

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

GATES = ("change", "lost", "gained", "breaking", "never")

_TITLES = {
    "lost": "Lost: the old release entailed these, and the new one does not",
    "gained": "Gained: the new release entails these, and the old one did not",
    "also_lost": "Also lost: stated in the old release, where they followed from other constraints",
    "also_gained": "Also gained: stated in the new release, where they follow from other constraints",
    "subsumptions_lost": "Subsumptions that went",
    "subsumptions_gained": "Subsumptions that came",
    "outside_removed": "Axioms outside the logic that were removed: their effect is not known",
    "outside_added": "Axioms outside the logic that were added: their effect is not known",
    "removed_without_effect": "Removed with no effect: still entailed",
    "added_without_effect": "Added with no effect: entailed before",
}
"""The titles of the sections of axioms, in the order in which they are shown."""
_OF_OLD = ("lost", "also_lost", "subsumptions_lost", "outside_removed", "removed_without_effect")
_OF_NEW = ("gained", "also_gained", "subsumptions_gained", "outside_added", "added_without_effect")
_AS_NODES = ("lost", "gained", "subsumptions_lost", "subsumptions_gained")
"""In RDF, each entry of these sections is a node. Those of the others are texts."""
_VERDICTS = {
    (False, False): ("equivalent", "both entail the same constraints"),
    (False, True): ("stronger", "it only gains constraints"),
    (True, False): ("weaker", "it only loses constraints"),
    (True, True): ("incomparable", "it both loses and gains constraints"),
}
"""By whether something is lost and whether something is gained: the verdict, and what it means."""
_MARKDOWN_LINES = 100
"""The most lines in a section, since a comment on a pull request is limited in size."""


class Diff(RdfAnswer):
    """What is lost and gained, the verdict, the terms that changed, and the `bump` that all this calls for.

    It is true if the gate `fail_on` lets the release pass. `layer_for` gives a layer that is stronger than the default.
    """

    def __init__(
        self,
        old: Ontology,
        new: Ontology,
        layer_for: LayerFor | None = None,
        *,
        fail_on: str = "change",
        term_namespaces: Texts = (),
        names: str = "curies",
        replaced_by: Texts = (),
        successors: Maps = (),
    ) -> None:
        if fail_on not in GATES:
            raise InputError(f"fail_on must be {', '.join(GATES[:-1])} or {GATES[-1]}, not {fail_on!r}")
        self._fail_on, self._style = fail_on, names
        rule = Successors(old, new, successors, replaced_by, ignore_missing=True)
        self._findings = found = Findings(rule, layer_for, as_list(term_namespaces))
        old = found.old
        # Each side is written with its own prefixes, so that it can be explained in its own release.
        self._old_spelling, self._new_spelling = (
            Spelling([a.names, b.names], names) for a, b in ((old, new), (new, old))
        )
        self.verdict, self._meaning = _VERDICTS[found.loses, found.gains]
        self.terms_removed = sorted(term for term in old.terms - new.terms if term in found.scope)
        self.terms_added = sorted(term for term in new.terms - old.terms if term in found.scope)
        self.sections = {
            **dict(zip(_OF_OLD, _sections(found.old_only, found.subsumptions_lost, old.names), strict=True)),
            **dict(zip(_OF_NEW, _sections(found.new_only, found.subsumptions_gained, new.names), strict=True)),
            "terms_removed": list(map(old.names.short, self.terms_removed)),
            "terms_added": list(map(new.names.short, self.terms_added)),
        }
        self.lost, self.gained = self.sections["lost"], self.sections["gained"]
        self._unknown = sum(len(way.unknown) + len(way.unread) for way in (found.old_only, found.new_only))
        self._doubts = tuple(self._find_doubts())
        is_in_part = any(release.report.lost_in_sources > unexpanded(release) for release in (old, new))
        self.complete = not (self._doubts or self._unknown or is_in_part)
        self._notes = tuple(self._find_notes())
        unknown = [f"{self._unknown_text()}; the verdict does not cover that"] if self._unknown else []
        self.warnings = (*self._doubts, *unknown, *self._notes, *rule.warnings)

    def _find_doubts(self) -> Iterator[str]:
        if gaps := self._findings.old_only.gaps:
            yield f"what is listed as lost may still follow from the new release: {'; '.join(gaps)}"
        if gaps := self._findings.new_only.gaps:
            yield f"what is listed as gained may follow from the old release too: {'; '.join(gaps)}"
        for way, release in ((self._findings.old_only, "old"), (self._findings.new_only, "new")):
            if way.skipped:
                yield f"what was skipped on reading the {release} release could not be compared"
        if why := self._findings.why_not_classified:
            yield f"the subsumptions and the empty classes could not be compared: {why}"

    def _find_notes(self) -> Iterator[str]:
        if not self._findings.lists_all_subsumptions:
            yield "so many subsumptions changed that only those nearest to the changed axioms are listed"
        if count := self._findings.left_out:
            yield f"changed axioms that name no term of the namespace are left out: {count:,}"

    def _unknown_text(self) -> str:
        are = "changed axiom is" if self._unknown == 1 else "changed axioms are"
        return f"{self._unknown:,} {are} outside the logic"

    def __bool__(self) -> bool:
        found = self._findings
        if self._fail_on == "breaking":
            return self.bump != "major"
        failures = {
            "change": found.loses or found.gains or found.old_only.unknown_count or found.new_only.unknown_count,
            "lost": found.loses or found.old_only.unknown_count,
            "gained": found.gains,
        }
        return not (failures.get(self._fail_on) or (found.moved and self._fail_on in ("change", "lost")))

    # The curator's view

    @property
    def terms(self) -> list[TermChange]:
        """Each term that came, went, was made obsolete or changed otherwise."""
        return self._findings.terms

    @cached_property
    def _reasons(self) -> list[Reason]:
        return reasons_for_bump(self._findings)

    @property
    def bump(self) -> Level:
        """The part of a version number that the new release should raise: major, minor, patch or none."""
        return self._reasons[0].level if self._reasons else "none"

    @property
    def bump_reasons(self) -> list[str]:
        """Why the bump is no smaller, with a case of each reason."""
        return [f"{what} {case}".rstrip() for what, case in self._reasons_with_a_case(for_people=False)]

    def _reasons_with_a_case(self, for_people: bool = True) -> Iterator[tuple[str, str]]:
        for _, what, cases, in_old in self._reasons:
            if not cases:
                yield what, ""
                continue
            case = (self._findings.old if in_old else self._findings.new).names.shortened(cases[0])
            if for_people:
                case = (self._old_spelling if in_old else self._new_spelling)(case)
            yield f"{what} ({len(cases):,}){':' if len(cases) == 1 else ', such as'}", case

    @property
    def obsoleted(self) -> list[dict[str, Any]]:
        """The terms that were made obsolete, each with what replaces it and what to consider."""
        return [
            {
                "term": each.term,
                "label": self._findings.labels.get(each.term),
                "replaced_by": list(map(_as_node, each.replaced_by)),
                "consider": list(map(_as_node, each.consider)),
            }
            for each in self.terms
            if each.status == "obsoleted"
        ]

    @property
    def moved(self) -> list[dict[str, Any]]:
        """Each namespace that moved, with the number of its terms that are compared under their new names."""
        sizes = Counter(before_local_name(was) for was in self._findings.moved)
        moves = self._findings.successors.moves
        return [{"from": start, "to": moves[start], "terms": size} for start, size in sorted(sizes.items())]

    @property
    def successors(self) -> list[dict[str, Any]]:
        """The one successor of each term that was removed or made obsolete, if it has one."""
        found = self._findings.replaced.items()
        return [{"term": term, "successor": role.property, "inverse": role.inverted} for term, role in found]

    @property
    def annotations_changed(self) -> list[dict[str, Any]]:
        """Each changed annotation of a term that both releases have. That of the header has no term."""
        return [
            {"term": each.term or None, "label": self._findings.labels.get(each.term)}
            | {"property": change.property, "old": change.old, "new": change.new, "on": change.on or None}
            for each in self.terms
            if each.status in ("changed", "obsoleted")
            for change in each.annotations
        ]

    # Formats

    def _headline(self) -> tuple[str, str]:
        """The verdict for people, and what it means. They never read "equivalent" unless that is certain."""
        within = ", within the namespace" if self._findings.scope.starts else ""
        within += ", under the new names" if self._findings.moved else ""
        if self.verdict == "equivalent" and not self.complete:
            why = self._unknown_text() if self._unknown else "not all could be compared"
            return "unknown", f"no loss or gain was found{within}, but {why}"
        return self.verdict, self._meaning + within + (f", but {self._unknown_text()}" if self._unknown else "")

    def _axiom_sections(self) -> Iterator[Section]:
        for key, title in _TITLES.items():
            sign, spelling = ("-", self._old_spelling) if key in _OF_OLD else ("+", self._new_spelling)
            if found := self.sections[key]:
                yield Section(title, sign, list(map(Entry, spelling.lines(found))))

    def _term_sections(self) -> Iterator[Section]:
        if moves := [
            Entry("<{from}> -> <{to}>".format_map(each), counted(each["terms"], "term")) for each in self.moved
        ]:
            yield Section("Namespaces that moved, and are compared under the new name", "~", moves, of_terms=True)
        yield from Wording(self._findings, self._style).term_sections()

    def to_text(self) -> str:
        text = ["Verdict: {} ({})".format(*self._headline()), f"Bump: {self.bump}"]
        text += (f"  {what} {case}".rstrip() for what, case in self._reasons_with_a_case())
        return "\n".join(text + as_text([*self._axiom_sections(), *self._term_sections()]))

    def to_markdown(self) -> str:
        """The diff for a comment on a pull request."""
        text = [f"## Change of meaning: {self._headline()[0]}", "", *self._summary()]
        text += as_markdown([*self._axiom_sections(), *self._term_sections()], _MARKDOWN_LINES)
        text += ["", *self._caveats()]
        for side, release in (("Old", self._findings.old), ("New", self._findings.new)):
            text.append(f"- {side} release: {code(release.report_line())}")
        return "\n".join(text)

    def notes(self) -> Notes:
        """The diff as a release's notes have it: the terms first, and nothing cut short."""
        sections = [*self._term_sections(), *self._axiom_sections()]
        return Notes(
            self._headline()[1], self.bump, [*self._reasons_with_a_case()], sections, self._doubts, self._notes
        )

    def release_notes(self, first: Sequence[Section] = ()) -> list[str]:
        """The `notes` as the lines of Markdown below a release's heading, with these sections before their own."""
        caveats, sections = self._caveats(), as_markdown([*first, *self.notes().sections])
        return [*self._summary(), *sections, *(["", *caveats] if caveats else [])]

    def _summary(self) -> list[str]:
        reasons = [f"- {what} {code(case) if case else ''}".rstrip() for what, case in self._reasons_with_a_case()]
        bump = f"The bump is **{self.bump}**" + (", since:" if reasons else ".")
        return [f"{self._headline()[1].capitalize()}. {bump}", *(["", *reasons] if reasons else [])]

    def _caveats(self) -> list[str]:
        return [f"- Not certain: {code(each)}" for each in self._doubts] + [f"- Note: {each}" for each in self._notes]

    def to_json(self) -> dict[str, Any]:
        found = self._findings
        return {
            "verdict": self.verdict,
            "complete": self.complete,
            "warnings": list(self.warnings),
            "bump": self.bump,
            "bump_reasons": self.bump_reasons,
            **self.sections,
            "terms_removed": self.terms_removed,
            "terms_added": self.terms_added,
            "newly_empty": found.newly_empty,
            "obsoleted": self.obsoleted,
            "moved": self.moved,
            "successors": self.successors,
            "annotations_changed": self.annotations_changed,
            "terms": [
                {"term": each.term, "label": found.labels.get(each.term), "status": each.status}
                for each in self.terms
                if each.term
            ],
            "old": found.old.report.to_json(),
            "new": found.new.report.to_json(),
        }

    def document(self) -> Document:
        """The diff as RDF: one node of type `lw:Diff`."""
        from lwonto_store.operations.diff.diff_graph import diff_triples

        found = self._findings
        values: dict[str, Sequence[str | bool]] = {"verdict": [self.verdict], "complete": [self.complete]}
        values |= {"bump": [self.bump], "bump_reason": self.bump_reasons}
        values |= {key: self.sections[key] for key in _TITLES if key not in _AS_NODES}
        terms = {"term_removed": self.terms_removed, "term_added": self.terms_added, "newly_empty": found.newly_empty}
        prefixes = {**found.old.names.prefixes, **found.new.names.prefixes}
        return Document(diff_triples(found, values, terms), prefixes, self.warnings)


def _sections(way: OneWay, subsumptions: Sequence[Inclusion], names: Names) -> list[list[str]]:
    """The lines of one release, in the order of `_OF_OLD` or `_OF_NEW`."""
    short = cache(names.short)

    def texts(axioms: Iterable[Outside]) -> list[str]:
        return list(map(names.shortened, sorted(each.text for each in axioms)))

    return [
        lines(way.meaning, short) + texts(way.axioms),
        lines(way.consequences, short),
        [line(each, short) for each in subsumptions],
        list(map(names.shortened, way.unknown_lines)),
        lines(way.wording, short) + texts(way.axioms_without_effect),
    ]


def _as_node(value: str) -> str:
    """An IRI as itself. A literal that names no term stays as N-Triples writes it."""
    return unbracketed(value) if value.startswith("<") else value
