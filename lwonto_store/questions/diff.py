"""What a new release of an ontology changes in meaning."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any

import pyoxigraph as ox

from lwonto_store.base_ontology import BaseOntology
from lwonto_store.errors import InputError
from lwonto_store.files.rdf_answer import RdfAnswer
from lwonto_store.logic.change import Change, change
from lwonto_store.logic.constraints import Constraint, Disjoint, Empty, concepts_of, constraint_order, term_of
from lwonto_store.namespaces import LW, RDF
from lwonto_store.ntriples.document import Document
from lwonto_store.owl.constraint_text import line, lines
from lwonto_store.owl.names import Names
from lwonto_store.owl.report import Report
from lwonto_store.progress import step
from lwonto_store.reasoning.layer import Layer
from lwonto_store.reasoning.lightweight import default_layer

_SECTIONS = {
    "lost": "Lost: the old release entailed these, and the new one does not",
    "gained": "Gained: the new release entails these, and the old one did not",
    "also_lost": "Also lost: stated in the old release, where they followed from other constraints",
    "also_gained": "Also gained: stated in the new release, where they follow from other constraints",
    "terms_removed": "Terms removed",
    "terms_added": "Terms added",
    "outside_removed": "Axioms outside the logic that were removed: their effect is not known",
    "outside_added": "Axioms outside the logic that were added: their effect is not known",
    "removed_without_effect": "Removed with no effect: still entailed",
    "added_without_effect": "Added with no effect: entailed before",
}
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
    """The lost and gained constraints, the verdict, and the changes that the logic sees no meaning in.

    It is true if the gate `fail_on` lets the release pass. The default gate also stops at a changed axiom that is
    outside the logic, since that may change the meaning.
    """

    def __init__(
        self,
        old: BaseOntology,
        new: BaseOntology,
        fail_on: str = "change",
        layer_for: Callable[[BaseOntology], Layer] = default_layer,
    ) -> None:
        if fail_on not in ("change", "lost", "gained", "never"):
            raise InputError(f"fail_on must be change, lost, gained or never, not {fail_on!r}")
        self._fail_on = fail_on
        self._reports = {"old": old.report, "new": new.report}
        # Each side is written with its own prefixes, so that it can be explained in its own release.
        self._names = before, after = old.names, new.names
        with step("Comparing"):
            lost, lost_doubt = _change(
                old, new, layer_for, "what is listed as lost may still follow from the new release"
            )
            gained, gained_doubt = _change(
                new, old, layer_for, "what is listed as gained may follow from the old release too"
            )
        self._changes = lost, gained
        self._doubts = self.warnings = (*lost_doubt, *gained_doubt)
        self.lost, self.gained = lines(lost.meaning, before.short), lines(gained.meaning, after.short)
        self.verdict, self._meaning = _VERDICTS[bool(self.lost), bool(self.gained)]
        self.terms_removed = sorted(old.theory.terms - new.theory.terms)
        self.terms_added = sorted(new.theory.terms - old.theory.terms)
        self.sections = {
            "lost": self.lost,
            "gained": self.gained,
            "also_lost": lines(lost.consequences, before.short),
            "also_gained": lines(gained.consequences, after.short),
            "terms_removed": list(map(before.short, self.terms_removed)),
            "terms_added": list(map(after.short, self.terms_added)),
            "outside_removed": _outside(old.report, new.report, before),
            "outside_added": _outside(new.report, old.report, after),
            "removed_without_effect": lines(lost.wording, before.short),
            "added_without_effect": lines(gained.wording, after.short),
        }
        self._outside = len(self.sections["outside_removed"]) + len(self.sections["outside_added"])
        if self._outside:
            self.warnings += (
                f"{self._outside:,} changed axioms are outside the logic; the verdict does not cover them",
            )
        self.complete = not self.warnings and not (old.report.lost_in_sources or new.report.lost_in_sources)

    def __bool__(self) -> bool:
        failures = {"change": self.lost or self.gained or self._outside, "lost": self.lost, "gained": self.gained}
        return not failures.get(self._fail_on)

    def _headline(self) -> str:
        caveat = f", but {self._outside:,} changed axioms are outside the logic" if self._outside else ""
        return self._meaning + caveat

    def _listed(self) -> Iterator[tuple[str, str, list[str]]]:
        """Each section that has something: its title, its sign and its lines."""
        for key, title in _SECTIONS.items():
            if found := self.sections[key]:
                yield f"{title} ({len(found):,})", "-" if "lost" in key or "removed" in key else "+", found

    def to_text(self) -> str:
        text = [f"Verdict: {self.verdict} ({self._headline()})"]
        for title, sign, found in self._listed():
            text += ["", title, *(f"  {sign} {each}" for each in found)]
        return "\n".join(text)

    def to_markdown(self) -> str:
        """The diff for a comment on a pull request."""
        text = [f"## Change of meaning: {self.verdict}", "", f"{self._headline().capitalize()}."]
        for title, sign, found in self._listed():
            shown = [f"{sign} {each}" for each in found[:_MARKDOWN_LINES]]
            # The fence is longer than any run of backticks inside, so that no literal can close it.
            fence = "`" * max([3, *(len(run) + 1 for each in shown for run in re.findall("`+", each))])
            text += ["", f"### {title}", "", f"{fence}diff", *shown, fence]
            if len(found) > len(shown):
                text += ["", f"And {len(found) - len(shown):,} more; the text and JSON formats list them all."]
        text.append("")
        text += (f"- Not certain: `` {doubt} ``" for doubt in self._doubts)
        for (side, report), names in zip(self._reports.items(), self._names, strict=True):
            text.append(f"- {side.capitalize()} release: `` {names.shortened(report.summary())} ``")
        return "\n".join(text)

    def to_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "complete": self.complete,
            "warnings": list(self.warnings),
            **self.sections,
            "terms_removed": self.terms_removed,
            "terms_added": self.terms_added,
            **{side: report.to_json() for side, report in self._reports.items()},
        }

    def document(self) -> Document:
        """The diff as RDF: one node of type `lw:Diff`, with a node for each lost and gained constraint."""
        diff = ox.BlankNode("diff")
        triples = [ox.Triple(diff, ox.NamedNode(RDF + "type"), _lw("Diff"))]
        triples.append(ox.Triple(diff, _lw("verdict"), ox.Literal(self.verdict)))
        for key, one_way, names in zip(("lost", "gained"), self._changes, self._names, strict=True):
            for number, constraint in enumerate(sorted(one_way.meaning, key=constraint_order)):
                node = ox.BlankNode(f"{key}{number}")
                triples.append(ox.Triple(diff, _lw(key), node))
                triples += (ox.Triple(node, _lw(name), value) for name, value in _described(constraint, names))
        for key, terms in (("termRemoved", self.terms_removed), ("termAdded", self.terms_added)):
            triples += (ox.Triple(diff, _lw(key), ox.NamedNode(term)) for term in terms)
        for key, found in self.sections.items():
            if key not in ("lost", "gained", "terms_removed", "terms_added"):
                name = re.sub("_(.)", lambda match: match[1].upper(), key)
                triples += (ox.Triple(diff, _lw(name), ox.Literal(text)) for text in found)
        document = Document.of(triples, {**self._names[0].prefixes, **self._names[1].prefixes})
        return document._replace(warnings=self.warnings)


def _change(
    ours: BaseOntology, theirs: BaseOntology, layer_for: Callable[[BaseOntology], Layer], doubt: str
) -> tuple[Change, list[str]]:
    """Our constraints that the layer does not find in the other ontology, with a warning if it may have missed some."""
    found = change(ours.theory, theirs.theory)
    if not found.meaning:
        return found, []
    missing = found.meaning | found.consequences
    unproven, standing = layer_for(theirs).unproven(list(missing))
    proven = missing.difference(unproven)
    still_said = found.wording | (proven & ours.theory.constraints)
    warnings = standing.caveat(doubt) if unproven else []
    return Change(found.meaning - proven, found.consequences - proven, still_said), warnings


def _lw(name: str) -> ox.NamedNode:
    return ox.NamedNode(LW + name)


def _described(constraint: Constraint, names: Names) -> Iterator[tuple[str, ox.NamedNode | ox.Literal]]:
    yield "text", ox.Literal(line(constraint, names.short))
    kind = "Disjointness" if isinstance(constraint, Disjoint) else "Emptiness" if isinstance(constraint, Empty) else ""
    yield "kind", _lw(kind or type(constraint).__name__)
    yield from (("term", ox.NamedNode(term)) for term in dict.fromkeys(map(term_of, concepts_of(constraint))))


def _outside(ours: Report, theirs: Report, names: Names) -> list[str]:
    """The weakened and ignored axioms, and the unread imports, that only we have."""

    def texts(report: Report) -> set[str]:
        return {axiom.text for axiom in report.axioms}.union(f"Import: <{iri}>" for iri in report.unread_imports)

    return [names.shortened(text) for text in sorted(texts(ours) - texts(theirs))]
