"""What each side did to the ancestor's units: the merged units, and the conflicts that need no reasoning.

Annotations conflict if both sides replaced one value, in one language, by different values; if both gave a term its
first label, definition, title, replacement or version, and these differ; or if one gave a text another property or
language, as in a synonym's new scope, and the other removed it or changed it differently. A removed unit conflicts with
an edit of it only if that would bring a part of it back. A new annotation on an obsolete term is no new use of it, nor
is an edit of an axiom that used it already.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import DC, DCTERMS, OWL, XSD
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.canonical import canonicalize
from lwonto_store.ntriples.lines import triple_of
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.operations.three_way.borrowed import Borrowed, declared_by
from lwonto_store.operations.three_way.conflict import Conflict, Side
from lwonto_store.operations.three_way.inside_axioms import write_merged
from lwonto_store.operations.three_way.replacements import CompetingEdits, Piece, Replacements, competing_edits
from lwonto_store.operations.three_way.units import HEADER, NAME, Unit, Versions, anonymous_in, bare
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.expressions import Literal
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.terms.description import marks_obsolete
from lwonto_store.owl.terms.properties import DEFINITIONS, DEPRECATED, LABELS, REPLACED_BY
from lwonto_store.owl.triple_mapping.to_triples import TripleWriter
from lwonto_store.owl.value import order

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

K = TypeVar("K", bound=Hashable)
Three = tuple[set[Unit], set[Unit], set[Unit]]
"""The units of the ancestor, of ours and of theirs."""
_Slot = tuple[str, str, str | None]
"""A term, a property and a language. Two annotations compete only if they have the same slot."""
_ANCESTOR, _OURS, _THEIRS = range(3)
"""The order of the versions."""

_SINGLE_VALUED = {
    *(*LABELS, *DEFINITIONS, *REPLACED_BY, DEPRECATED),
    *(NAME, OWL + "versionIRI", OWL + "versionInfo", DCTERMS + "title", DC + "title"),
}
"""A term is meant to have one of each in a language, so two first values conflict. Two new synonyms do not."""


class Edits:
    """The three versions compared. `sides` are ours and theirs."""

    def __init__(self, versions: Versions, ancestor: Ontology, sides: Sequence[Ontology]) -> None:
        self._versions, self._ontologies = versions, (ancestor, *sides)
        self.base, self.ours, self.theirs = map(set, versions.units)
        self.sides = self.ours, self.theirs
        self._borrowed = Borrowed(ancestor.document())
        self._still_needed: set[Unit] = set()
        """The declarations of borrowed terms that one side ceased to use, and that the other newly uses."""
        self.removed_and_replaced: list[Conflict] = []
        """The values that one side removed and the other replaced. The new value stays, so they stop no merge."""
        self._replacements = {
            at: Replacements(versions.units[_ANCESTOR], versions.units[at]) for at in (_OURS, _THEIRS)
        }
        self.joined_lines: list[bytes] = []
        """The lines of the units that both sides edited, each with both edits."""
        self._joined: dict[Unit, bytes] = {}
        """The units that those lines stand for, each with the text of its own."""
        self._competing = [each for each in competing_edits(*self._replacements.values()) if not _is_of_a_value(each)]
        self._join()
        self.conflicts = self._conflicts()
        """The conflicts between the edits themselves."""

    def merged(self, settled: Iterable[Conflict] = (), prefer: str | None = None) -> set[Unit]:
        """Each unit that both sides have, or that either added, but for those that `joined_lines` stand for.

        In a settled conflict, they are those of the preferred side.
        """
        units = (self.ours & self.theirs) | ((self.ours | self.theirs) - self.base) | self._still_needed
        units -= self._joined.keys()
        winner, loser = (self.ours, self.theirs) if prefer == "ours" else (self.theirs, self.ours)
        for conflict in settled:
            disputed = {*conflict.ours, *conflict.theirs}
            units -= _with_their_nodes(disputed - winner, loser - winner)
            units |= _with_their_nodes(disputed & winner, winner)
        return units

    def changed_the_logic_twice(self, result: Collection[Unit]) -> bool:
        """Whether the result's logical axioms differ from those of both sides. If not, it needs no reasoning."""
        ours, theirs, merged = (
            {bare(unit) for unit in units if not isinstance(unit, ax.AnnotationAssertion)}
            for units in (self.ours, self.theirs, result)
        )
        return merged not in (ours, theirs)

    def _join(self) -> None:
        """Merges competing edits inside their unit, where that is possible. Those that remain are conflicts."""
        if not self._competing:
            return
        ours, theirs = (self._ontologies[at].reading for at in (_OURS, _THEIRS))
        vocabulary = {**theirs.theory.vocabulary, **ours.theory.vocabulary}
        kinds = Kinds(vocabulary, ours.annotation_properties)
        remaining, written = [], []
        for at, edits in enumerate(self._competing):
            writer = TripleWriter(kinds, f"joined{at}x")
            if write_merged(edits, writer):
                text = writer.ntriples()
                written.append(text)
                self._joined |= dict.fromkeys(_units_of([edits.old, *edits.ours, *edits.theirs]), text)
            else:
                remaining.append(edits)
        # Canonical labels give the same bytes in each run. Their first letter keeps them apart from other units'.
        self.joined_lines = nt.relabel(
            canonicalize(nt.split(b"".join(written)))[0], lambda label: b"_:j" + label.removeprefix(b"_:")
        )
        self._competing = remaining

    def _conflicts(self) -> list[Conflict]:
        found = list(self._of_values())
        moved = list(self._of_moved_texts())
        places = {(each.term, each.other) for each in moved}
        self.removed_and_replaced = [
            each for each in self.removed_and_replaced if (each.term, each.other) not in places
        ]
        found += moved
        found += self._of_axiom_annotations(_disputed(found))
        of_axioms = list(self._of_axioms(_disputed(found)))
        found += self._of_lost_terms("ours", self.ours, self.theirs, _disputed(of_axioms))
        found += self._of_lost_terms("theirs", self.theirs, self.ours, _disputed(of_axioms))
        return found + of_axioms

    def _changed_by_both(self, key: Callable[[Unit], K | None]) -> Iterator[tuple[K, Three]]:
        """The groups of units that the two sides changed, each in its own way."""
        groups: defaultdict[K | None, Three] = defaultdict(lambda: (set(), set(), set()))
        for at, units in enumerate((self.base, self.ours, self.theirs)):
            for unit in units - self._joined.keys():
                groups[key(unit)][at].add(unit)
        for name, (base, ours, theirs) in groups.items():
            if name is not None and ours != theirs and base not in (ours, theirs):
                yield name, (base, ours, theirs)

    def _of_values(self) -> Iterator[Conflict]:
        for (subject, predicate, _), (base, ours, theirs) in self._changed_by_both(_slot):
            replaced, only_ours, only_theirs = base - ours - theirs, ours - base - theirs, theirs - base - ours
            term = None if subject == HEADER else subject
            if not replaced and (base or predicate not in _SINGLE_VALUED):
                continue
            if not only_ours or not only_theirs:
                kept = set(map(bare, only_ours | only_theirs)) - set(map(bare, base))
                if replaced and kept and (ours <= base or theirs <= base):
                    self.removed_and_replaced.append(
                        Conflict("annotation", term, other=predicate, by="theirs" if only_ours else "ours")
                    )
            elif set(map(bare, only_ours)) != set(map(bare, only_theirs)):
                before, one, other = (sorted(each, key=order) for each in (replaced, only_ours, only_theirs))
                conflict = Conflict("annotation", term, before, one, other, predicate, of_annotations=True)
                if term and predicate in LABELS and self._is_new(term):
                    # Two terms that got one IRI by accident must not become one because a label was preferred.
                    is_one_term = self._logic_of(term, self.ours) == self._logic_of(term, self.theirs)
                    conflict = conflict._replace(kind="created", of_annotations=is_one_term)
                yield conflict

    def _of_moved_texts(self) -> Iterator[Conflict]:
        """One side gave a text another property or language, as in a synonym's new scope, and the other did not."""
        for _, (base, *sides) in self._changed_by_both(_text):
            kept = {_slot(unit) for side in sides for unit in side}
            for old in base:
                if (slot := _slot(old)) is None or slot in kept:
                    continue
                subject, predicate, _ = slot
                replacing = [new.get(slot, set()) for new in self._new_values]
                # A side that has a new label, and keeps the old one as a synonym, has replaced the label.
                moved = [
                    set() if new and predicate in _SINGLE_VALUED else side - base
                    for side, new in zip(sides, replacing, strict=True)
                ]
                if any(moved) and set(map(_slot, moved[0])).isdisjoint(map(_slot, moved[1])):
                    one, other = (sorted(a or b, key=order) for a, b in zip(moved, replacing, strict=True))
                    term = None if subject == HEADER else subject
                    yield Conflict("annotation", term, [old], one, other, predicate, of_annotations=True)

    @cached_property
    def _new_values(self) -> list[dict[_Slot | None, set[Unit]]]:
        """The annotations that each side added."""
        found: list[dict[_Slot | None, set[Unit]]] = [{}, {}]
        for side, slots in zip(self.sides, found, strict=True):
            for unit in side - self.base:
                slots.setdefault(_slot(unit), set()).add(unit)
        return found

    def _is_new(self, term: str) -> bool:
        return (
            f"<{term}>".encode() not in self._versions.subjects[_ANCESTOR]
            and term not in self._ontologies[_ANCESTOR].terms
        )

    @staticmethod
    def _logic_of(term: str, units: Iterable[Unit]) -> set[Unit]:
        return {bare(unit) for unit in units if _slot(unit) is None and _subject(unit) == term}

    def _of_axiom_annotations(self, disputed: Collection[Unit]) -> Iterator[Conflict]:
        """A side that removed an axiom, while the other annotated it, would see it come back."""
        for axiom, (base, ours, theirs) in self._changed_by_both(bare):
            only_one_annotates = not base and {axiom} in (ours, theirs)
            only_removals = ours | theirs <= base
            if not only_one_annotates and not only_removals and (ours | theirs).isdisjoint(disputed):
                before, one, other = (sorted(each, key=order) for each in (base, ours, theirs))
                yield Conflict("axiom_annotations", _subject(axiom), before, one, other, of_annotations=True)

    def _of_axioms(self, disputed: set[Unit]) -> Iterator[Conflict]:
        """Two first definitions of one term, and the competing edits that are no conflict of annotations already."""
        for term, (base, *sides) in self._changed_by_both(_defined_term):
            first, second = (set(map(bare, side)) for side in sides)
            if not base and first - second and second - first:
                yield Conflict("axiom", term, (), sorted(sides[0], key=order), sorted(sides[1], key=order))
        for old, ours, theirs, _ in self._competing:
            if any(disputed.isdisjoint(new.units) for new in (*ours, *theirs)):
                before, one, other = map(_units_of, ([old], ours, theirs))
                yield Conflict("axiom", _subject(before[0]), before, one, other)

    def _of_lost_terms(self, by: Side, own: set[Unit], other: set[Unit], disputed: set[Unit]) -> Iterator[Conflict]:
        """The terms that one side removed or made obsolete, and that the other newly uses."""
        at, other_at = (_OURS, _THEIRS) if by == "ours" else (_THEIRS, _OURS)
        side, subjects = self._ontologies[at], self._versions.subjects
        gone = {unbracketed(each).decode() for each in subjects[_ANCESTOR] if each not in subjects[at]} - side.terms
        marks = self._obsolete(at)
        obsolete = marks.keys() - self._obsolete(_ANCESTOR).keys() - self._obsolete(other_at).keys()
        stated = set(map(bare, self.base))
        uses: defaultdict[str, list[Unit]] = defaultdict(list)
        for unit in sorted(other - self.base - own, key=order):
            is_new = bare(unit) not in stated
            for term in _annotating_terms(unit).union(unit.terms if is_new else ()):
                describes_it = _subject(unit) == term and not isinstance(unit, ax.LogicalAxiom)
                if not (term in gone or (term in obsolete and not describes_it)):
                    continue
                if unit in self._joined and f"<{term}>".encode() not in self._joined[unit]:
                    continue
                # An edit of an old use is no new one. But if this side dropped that use, the edit would bring it back.
                old_uses = [old for old in self._replacements[other_at].replaced_by(unit) if _uses(old, term)]
                if not any(old in own or old in self._joined or unit in disputed for old in old_uses):
                    uses[term].append(unit)
        for term, using in uses.items():
            # An annotation property is no term of the logic. It is still there while something is annotated with it.
            if term in gone and nt.find_lines(side.document().ntriples, predicate=nt.one_of([term])):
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


def _disputed(conflicts: Iterable[Conflict]) -> set[Unit]:
    return {unit for each in conflicts for unit in (*each.ours, *each.theirs)}


def _units_of(pieces: Iterable[Piece]) -> list[Unit]:
    """Those that are said of a term come before those that are said of an anonymous node."""
    units = (unit for piece in pieces for unit in piece.units)
    return sorted(units, key=lambda unit: (not isinstance(unit.fields()[0], str), order(unit)))


def _is_of_a_value(edits: CompetingEdits) -> bool:
    """Whether the edits are of a plain annotation or a literal fact, which have rules of their own."""
    return not edits.old.is_description and all(map(_slot, edits.old.units))


def _defined_term(unit: Unit) -> str | None:
    """The class that a unit defines by an expression."""
    match unit:
        case ax.EquivalentClasses((str() as term, expression)) if not isinstance(expression, str):
            return term
    return None


def _uses(unit: Unit, term: str) -> bool:
    return term in unit.terms or term in _annotating_terms(unit)


def _slot(unit: Unit) -> _Slot | None:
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


def _text(unit: Unit) -> tuple[str, str] | None:
    """The term and the text of an annotation whose value is a string."""
    slot, value = _slot(unit), getattr(unit, "value", None)
    if slot and isinstance(value, Literal) and (value.language or value.datatype == XSD + "string"):
        return slot[0], value.text
    return None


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
        if nodes := anonymous_in(unit):
            found += [each for each in among if each not in found and not nodes.isdisjoint(each.walk())]
    return set(found)
