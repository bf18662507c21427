"""The conflicts of a merge for a person, term by term, and as JSON."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any, assert_never

from lwonto_store.answer import Answer
from lwonto_store.errors import counted
from lwonto_store.operations.three_way.conflict import Conflict
from lwonto_store.operations.three_way.units import HEADER, NAME, Unit
from lwonto_store.owl.manchester.printer import Printer
from lwonto_store.owl.names import Names, in_quotes
from lwonto_store.owl.spelling import Spelling
from lwonto_store.owl.value import order
from lwonto_store.reasoning.answers import Standing

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_PLACEHOLDERS = {HEADER: "(the ontology)", NAME: "IRI"}
_NO_UNITS = "(none)"


class Conflicts(Answer):
    """The conflicts of a three-way merge. It is true if there are none."""

    spelling = Spelling()

    def __init__(
        self,
        conflicts: Sequence[Conflict],
        versions: Sequence[Ontology],
        standing: Standing | None,
        mentioned: Sequence[Conflict] = (),
    ) -> None:
        """`mentioned` are those that stop nothing, but whose terms a warning names."""
        self.conflicts = sorted(conflicts, key=_sort_key)
        self.standing = standing
        """The layer that looked for conflicts of meaning. None if at most one side changed the logic."""
        self._names = Names({key: iri for each in reversed(versions) for key, iri in each.prefixes.items()})
        self._printer = Printer(self.short)
        wanted = {term for each in (*conflicts, *mentioned) for term in (each.term, each.other) if term}
        wanted.update(*(unit.terms for each in conflicts for unit in _units_of(each)))
        self._labels = {term: text for each in reversed(versions) for term, text in each.names.labels(wanted).items()}

    def __bool__(self) -> bool:
        return not self.conflicts

    @property
    def complete(self) -> bool:
        """Whether there can be no further conflict."""
        return self.standing is None or self.standing.complete

    def short(self, iri: str) -> str:
        """The name under which a term is shown."""
        return _PLACEHOLDERS.get(iri) or self._names.short(iri)

    def named(self, term: str | None) -> str:
        """A term with its label."""
        label = self._labels.get(term or "")
        return self.short(term or HEADER) + (f" {_quoted(label)}" if label else "")

    def message(self, conflict: Conflict) -> str:
        """What happened."""
        other = self.named(conflict.other)
        user = "theirs" if conflict.by == "ours" else "ours"
        match conflict.kind:
            case "annotation" if not (conflict.ours and conflict.theirs):
                return f"one side removed its {other}, and the other gave that text another property or language"
            case "annotation":
                return f"both sides changed its {other}, to different values"
            case "axiom" if not conflict.ancestor:
                return "both sides defined it, in different ways"
            case "axiom" if conflict.ours and conflict.theirs:
                return "both sides changed one axiom, in ways that do not fit together"
            case "axiom":
                return "one side removed an axiom that the other changed"
            case "axiom_annotations" if conflict.ours and conflict.theirs:
                return "both sides changed the annotations of one axiom, in different ways"
            case "axiom_annotations":
                return "one side removed an axiom whose annotations the other changed"
            case "created":
                return "both sides created it, with different labels"
            case "removed":
                return f"{conflict.by} removed it, and {user} newly uses it"
            case "obsolete":
                return f"{conflict.by} made it obsolete, and {user} newly uses it"
            case "empty":
                return "it is empty in the merge, but on neither side"
            case "equivalent":
                return f"it is equivalent to {other} in the merge, but on neither side"
            case "clash":
                return "it is inconsistent in the merge, but on neither side"
        assert_never(conflict.kind)

    def _lines(self, conflict: Conflict) -> Iterator[str]:
        yield f"  {self.message(conflict)}"
        if conflict.explanation:
            for unit in conflict.explanation:
                side = "ours" if unit in conflict.ours else "theirs" if unit in conflict.theirs else "both"
                yield self._row(side, unit, with_labels=True)
        else:
            for side in ("ancestor", "ours", "theirs"):
                units = getattr(conflict, side)
                yield from (self._row(side, unit, with_labels=conflict.by is not None) for unit in units)
                if not units and conflict.kind in ("axiom", "axiom_annotations"):
                    yield f"    {side + ':':<10}{_NO_UNITS}"
        yield from (f"    {line}" for line in conflict.note)
        yield f"    to decide: {_decision(conflict)}"

    def _row(self, side: str, unit: Unit, with_labels: bool) -> str:
        text = self._printer.axiom(unit)
        labelled = Printer(self._label_or_name).axiom(unit) if with_labels else text
        return f"    {side + ':':<10}{text}" + (f"  # {labelled}" if labelled != text else "")

    def _label_or_name(self, iri: str) -> str:
        return _quoted(self._labels[iri]) if iri in self._labels else self.short(iri)

    def to_text(self) -> str:
        lines = [f"the merge has {counted(len(self.conflicts), 'conflict') if self.conflicts else 'no conflicts'}"]
        for term, conflicts in groupby(self.conflicts, lambda each: each.term):
            lines += ["", self.named(term), *(line for each in conflicts for line in self._lines(each))]
        return "\n".join(lines)

    def to_json(self) -> dict[str, Any]:
        standing = self.standing.to_json() if self.standing else {"layer": None, "complete": True, "gaps": []}
        return {"conflicts": list(map(self._json, self.conflicts)), **standing, "warnings": list(self.warnings)}

    def _json(self, conflict: Conflict) -> dict[str, Any]:
        lists = ("ancestor", "ours", "theirs", "explanation")
        terms = {conflict.other, *(term for unit in _units_of(conflict) for term in unit.terms)}
        return {
            "kind": conflict.kind,
            "term": conflict.term,
            "label": self._labels.get(conflict.term or ""),
            "other": conflict.other,
            "by": conflict.by,
            "message": self.message(conflict),
            "decide": _decision(conflict),
            "of_annotations": conflict.of_annotations,
            **{name: list(map(self._printer.axiom, getattr(conflict, name))) for name in lists},
            "note": list(conflict.note),
            "labels": {term: self._labels[term] for term in sorted(self._labels.keys() & terms)},
        }


def _sort_key(conflict: Conflict) -> tuple[Any, ...]:
    return conflict.term or "", conflict.kind, conflict.other or "", order(tuple(_units_of(conflict)))


def _units_of(conflict: Conflict) -> list[Unit]:
    return [*conflict.ancestor, *conflict.ours, *conflict.theirs, *conflict.explanation]


def _quoted(label: str) -> str:
    return in_quotes(" ".join(label.split()))


def _decision(conflict: Conflict) -> str:
    if conflict.of_annotations:
        return "which to keep; --prefer ours or --prefer theirs settles it"
    if conflict.kind == "created":
        return "if these are two terms, give one another IRI; if they are one, give it one label"
    if conflict.kind == "axiom":
        return "which to keep, or what to write in place of both"
    if conflict.by:
        return "whether to keep the term, or to use another in its place"
    return "which of these axioms to drop or change"
