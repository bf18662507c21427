"""What each side did to the ancestor's units: the merged units, and the conflicts that need no reasoning."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from lwonto_store.as_stated.three_way.borrowed import Borrowed, declared_by
from lwonto_store.as_stated.three_way.conflict import Conflict, Side
from lwonto_store.as_stated.three_way.units import HEADER, NAME, Unit, Versions
from lwonto_store.base_ontology import BaseOntology
from lwonto_store.namespaces import OBO, OWL, SKOS
from lwonto_store.ntriples.document import find_lines
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.annotated_terms import marks_obsolete
from lwonto_store.owl.annotations import LABELS
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.expressions import Anonymous, Literal
from lwonto_store.owl.triples import triple_of
from lwonto_store.owl.value import order

K = TypeVar("K", bound=Hashable)
Three = tuple[set[Unit], set[Unit], set[Unit]]
"""The units of the ancestor, of ours and of theirs."""

_SINGLE = {
    *LABELS,
    *(SKOS + "definition", OBO + "IAO_0000115", OBO + "IAO_0100001"),
    *(NAME, OWL + "versionIRI", OWL + "versionInfo", OWL + "deprecated"),
    *("http://purl.org/dc/terms/title", "http://purl.org/dc/elements/1.1/title"),
}
"""A term is meant to have one of each in a language, so two first values conflict. Two new synonyms do not."""


class Edits:
    """The three versions compared. `sides` are ours and theirs."""

    def __init__(self, versions: Versions, ancestor: BaseOntology, sides: Sequence[BaseOntology]) -> None:
        self._versions, self._ancestor, self._ontologies = versions, ancestor, sides
        self.base, self.ours, self.theirs = map(set, versions.units)
        self.sides = self.ours, self.theirs
        self._borrowed = Borrowed(ancestor.document())
        self._still_needed: set[Unit] = set()
        """The declarations of borrowed terms that one side ceased to use, and that the other newly uses."""
        self.outlived: list[Conflict] = []
        """The values that one side removed and the other replaced. The new value stays, so they stop no merge."""
        self.conflicts = self._conflicts()
        """The conflicts between the edits themselves."""

    def merged(self, settled: Iterable[Conflict] = (), prefer: str | None = None) -> set[Unit]:
        """Each unit that both sides have, or that either added. In a settled conflict, those of the preferred side."""
        units = (self.ours & self.theirs) | ((self.ours | self.theirs) - self.base) | self._still_needed
        winner, loser = (self.ours, self.theirs) if prefer == "ours" else (self.theirs, self.ours)
        for conflict in settled:
            disputed = {*conflict.ours, *conflict.theirs}
            units -= _with_their_nodes(disputed - winner, loser - winner)
            units |= _with_their_nodes(disputed & winner, winner)
        return units

    def changed_the_logic_twice(self, result: Collection[Unit]) -> bool:
        """If not, the result means what one of the sides does."""
        ours, theirs, merged = (
            {_bare(unit) for unit in units if not isinstance(unit, ax.AnnotationAssertion)}
            for units in (self.ours, self.theirs, result)
        )
        return merged not in (ours, theirs)

    def _conflicts(self) -> list[Conflict]:
        found = list(self._of_values())
        found += self._of_axiom_annotations({unit for each in found for unit in (*each.ours, *each.theirs)})
        found += self._of_lost_terms("ours", self.ours, self.theirs)
        found += self._of_lost_terms("theirs", self.theirs, self.ours)
        return found

    def _changed_by_both(self, key: Callable[[Unit], K | None]) -> Iterator[tuple[K, Three]]:
        """The groups of units that the two sides changed, each in its own way."""
        groups: defaultdict[K | None, Three] = defaultdict(lambda: (set(), set(), set()))
        for at, units in enumerate((self.base, self.ours, self.theirs)):
            for unit in units:
                groups[key(unit)][at].add(unit)
        for name, (base, ours, theirs) in groups.items():
            if name is not None and ours != theirs and base not in (ours, theirs):
                yield name, (base, ours, theirs)

    def _of_values(self) -> Iterator[Conflict]:
        for (subject, predicate, _), (base, ours, theirs) in self._changed_by_both(_slot):
            replaced, only_ours, only_theirs = base - ours - theirs, ours - base - theirs, theirs - base - ours
            term = None if subject == HEADER else subject
            if not replaced and (base or predicate not in _SINGLE):
                continue
            if not only_ours or not only_theirs:
                kept = set(map(_bare, only_ours | only_theirs)) - set(map(_bare, base))
                if replaced and kept and (ours <= base or theirs <= base):
                    self.outlived.append(
                        Conflict("annotation", term, other=predicate, by="theirs" if only_ours else "ours")
                    )
            elif set(map(_bare, only_ours)) != set(map(_bare, only_theirs)):
                before, one, other = (sorted(each, key=order) for each in (replaced, only_ours, only_theirs))
                conflict = Conflict("annotation", term, before, one, other, predicate, of_annotations=True)
                if term and predicate in LABELS and self._is_new(term):
                    # Two terms that got one IRI by accident must not become one because a label was preferred.
                    is_one_term = self._logic_of(term, self.ours) == self._logic_of(term, self.theirs)
                    conflict = conflict._replace(kind="created", of_annotations=is_one_term)
                yield conflict

    def _is_new(self, term: str) -> bool:
        return f"<{term}>".encode() not in self._versions.subjects[0] and term not in self._ancestor.terms

    @staticmethod
    def _logic_of(term: str, units: Iterable[Unit]) -> set[Unit]:
        return {_bare(unit) for unit in units if _slot(unit) is None and _subject(unit) == term}

    def _of_axiom_annotations(self, disputed: Collection[Unit]) -> Iterator[Conflict]:
        """A side that removed an axiom, while the other annotated it, would see it come back."""
        for bare, (base, ours, theirs) in self._changed_by_both(_bare):
            only_one_annotates = not base and {bare} in (ours, theirs)
            only_removals = ours | theirs <= base
            if not only_one_annotates and not only_removals and (ours | theirs).isdisjoint(disputed):
                before, one, other = (sorted(each, key=order) for each in (base, ours, theirs))
                yield Conflict("axiom_annotations", _subject(bare), before, one, other, of_annotations=True)

    def _of_lost_terms(self, by: Side, own: set[Unit], other: set[Unit]) -> Iterator[Conflict]:
        """The terms that one side removed or made obsolete, and that the other newly uses."""
        at, other_at = (1, 2) if by == "ours" else (2, 1)
        side, subjects = self._ontologies[at - 1], self._versions.subjects
        gone = {each[1:-1].decode() for each in subjects[0] if each not in subjects[at]} - side.terms
        marks = self._obsolete(at)
        obsolete = marks.keys() - self._obsolete(0).keys() - self._obsolete(other_at).keys()
        stated = set(map(_bare, self.base))
        uses: defaultdict[str, list[Unit]] = defaultdict(list)
        for unit in sorted(other - self.base - own, key=order):
            is_new = _bare(unit) not in stated
            for term in _annotating_terms(unit).union(unit.terms if is_new else ()):
                describes_it = _subject(unit) == term and not isinstance(unit, ax.LogicalAxiom)
                if term in gone or (term in obsolete and not describes_it):
                    uses[term].append(unit)
        for term, using in uses.items():
            # An annotation property is no term of the logic. It is still there while something is annotated with it.
            if term in gone and find_lines(b"[^ ]+ <%b> " % re.escape(term.encode()), side.document().ntriples):
                continue
            if term in gone and term in self._borrowed:
                self._still_needed.update(unit for unit in self.base & other if declared_by(unit) == term)
                continue
            marked = marks.get(term, [])
            ours, theirs = (marked, using) if by == "ours" else (using, marked)
            yield Conflict("removed" if term in gone else "obsolete", term, (), ours, theirs, by=by)

    def _obsolete(self, version: int) -> dict[str, list[Unit]]:
        """The obsolete terms of a version, with the units that make them so."""
        found = defaultdict(list)
        for unit, lines in self._versions.units[version].items():
            subject, predicate, value = triple_of(lines[0].decode())
            if marks_obsolete(predicate, value):
                found[subject].append(unit)
        return found


def _bare(unit: Unit) -> Unit:
    return unit if isinstance(unit, ax.OtherTriple) else unit.bare()


def _slot(unit: Unit) -> tuple[str, str, str | None] | None:
    """The term, the property and the language of an annotation. A header's version and a literal fact count as one."""
    match unit:
        case ax.AnnotationAssertion(str() as subject, predicate, value):
            pass
        case ax.OtherTriple(str() as subject, predicate, value) if predicate not in (OWL + "imports", TYPE):
            pass
        case ax.PropertyAssertion(str() as subject, (predicate, _), Literal() as value):
            pass
        case _:
            return None
    return subject, predicate, (value.language or None) if isinstance(value, Literal) else None


def _subject(unit: Unit) -> str | None:
    """The term that a unit is about: the first that it names."""
    first = unit.inner()[0]
    parts = [first] if isinstance(first, str) else unit.walk()
    term = getattr(first, "property", None) or next((part for part in parts if isinstance(part, str)), None)
    return None if term == HEADER else term


def _annotating_terms(unit: Unit | ax.Annotation) -> set[str]:
    notes = () if isinstance(unit, ax.OtherTriple) else unit.annotations
    return {term for note in notes for term in (*note.terms, *_annotating_terms(note))}


def _with_their_nodes(units: Collection[Unit], among: Collection[Unit]) -> set[Unit]:
    """The units, and all that is said of the anonymous individuals that they lead to."""
    found = list(units)
    for unit in found:
        notes = () if isinstance(unit, ax.OtherTriple) else unit.annotations
        if nodes := {part for each in (unit, *notes) for part in each.walk() if isinstance(part, Anonymous)}:
            found += [each for each in among if each not in found and not nodes.isdisjoint(each.walk())]
    return set(found)
