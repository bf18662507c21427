"""Which units of a side stand in the place of which units of the ancestor.

A file does not say that an axiom was edited: one is gone, and another is there. The new one is taken to replace the old
one if both say the same kind of thing about one term, and no other that came or went is closer to it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from lwonto_store.lazy import cached_property
from lwonto_store.operations.three_way.units import Unit, Units, anonymous_in, bare, blank_place
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex

DEFINITIONS = (ax.EquivalentClasses, ax.DisjointUnion, ax.DatatypeDefinition)
_EQUATIONS = (*DEFINITIONS, ax.EquivalentProperties, ax.SameIndividual)


class Piece:
    """What is edited as a whole: an axiom however it is annotated, or all that is said of joined anonymous nodes."""

    def __init__(self, key: Hashable, units: Units) -> None:
        self.key, self.units = key, units
        self.is_description = any(map(anonymous_in, units))
        self.form = None if self.is_description else type(next(iter(units)))

    @cached_property
    def heads(self) -> set[Hashable]:
        """What it is about. A node that no term leads to is known by its fields alone."""
        named = [unit for unit in self.units if not _is_field(unit)]
        fields = (unit for unit in self.units if not isinstance(unit, ax.ClassAssertion))
        return {head for unit in named for head in _heads(unit)} or set(map(_field, fields))

    @cached_property
    def parts(self) -> set[Hashable]:
        """The terms, values and fields that it is made of."""
        return {*self._substance, *(term for unit in self.units for term in unit.terms)}

    @cached_property
    def _substance(self) -> set[Hashable]:
        """Its parts without the properties that only link them. A node that no term leads to is a part itself."""
        found: set[Hashable] = {_field(unit) for unit in self.units if _is_field(unit) and len(anonymous_in(unit)) == 1}
        named = [unit for unit in self.units if not _is_field(unit)]
        for unit in named:
            parts = list(unit.walk())
            links = {each.role.property for each in parts if isinstance(each, ex.Restriction | ax.PropertyAssertion)}
            links.add(_link(unit))
            found.update(each for each in parts if isinstance(each, str | ex.Literal) and each not in links)
        return found if named else {*found, ex.Anonymous}

    def carries_over(self, old: Piece) -> bool:
        """Whether it may still say some of what the old piece said, as `A and C` does of `A and B`.

        A new definition always does: it says that the term is defined. So does any other equation, since a list of
        equal terms is read as pairs, and the same two may be equal through other pairs.
        """
        if self.form is old.form and any(isinstance(unit, _EQUATIONS) for unit in old.units):
            return True
        terms = {term for unit in old.units for term in unit.terms}
        return len(self._substance & old._substance) > 1 or terms <= self.parts


class CompetingEdits(NamedTuple):
    """A piece that neither side kept, with what each side alone has in its place. One of them may have nothing."""

    old: Piece
    ours: Sequence[Piece]
    theirs: Sequence[Piece]
    is_one_for_one: bool
    """Whether each side has just one piece in its place, which replaces nothing else."""


class Replacements:
    """What one side did to the pieces of the ancestor."""

    def __init__(self, ancestor: Units, side: Units) -> None:
        before, after = _grouped(ancestor), _grouped(side)
        self.removed = {key: Piece(key, units) for key, units in before.items() if key not in after}
        self.added = {key: Piece(key, units) for key, units in after.items() if key not in before}
        self._predecessors: dict[Piece, list[Piece]] = {}

    def predecessors(self, new: Piece) -> list[Piece]:
        """The pieces of the ancestor that this one replaces."""
        if new not in self._predecessors:
            related = (old for old in _with_a_head_of(new, self._removed_by_head) if _may_replace(new, old))
            self._predecessors[new] = _closest(related, new)
        return self._predecessors[new]

    def successors(self, key: Hashable) -> list[Piece]:
        """The pieces that replace the one with this key."""
        old = self.removed[key]
        found = _closest((new for new in self.added_beside(old) if old in self.predecessors(new)), old)
        return [new for new in found if new.carries_over(old)] or found

    def added_beside(self, old: Piece) -> Collection[Piece]:
        """The new pieces that are about the same thing."""
        return _with_a_head_of(old, self._added_by_head)

    def replaced_by(self, unit: Unit) -> list[Unit]:
        """The units of the ancestor that a new unit is an edit of."""
        new = self._added_by_unit.get(unit)
        return [each for old in self.predecessors(new) for each in old.units] if new else []

    @cached_property
    def _removed_by_head(self) -> Mapping[Hashable, list[Piece]]:
        return _by_head(self.removed.values())

    @cached_property
    def _added_by_head(self) -> Mapping[Hashable, list[Piece]]:
        return _by_head(self.added.values())

    @cached_property
    def _added_by_unit(self) -> Mapping[Unit, Piece]:
        return {unit: piece for piece in self.added.values() for unit in piece.units}


def competing_edits(ours: Replacements, theirs: Replacements) -> Iterator[CompetingEdits]:
    """The pieces that both sides changed, where keeping the replacements of both would undo an edit."""
    shared = ours.added.keys() & theirs.added.keys()
    for key, old in ours.removed.items():
        if key not in theirs.removed or all(new.key in shared for s in (ours, theirs) for new in s.added_beside(old)):
            continue
        found = ours.successors(key), theirs.successors(key)
        one, other = ([new for new in each if new.key not in shared] for each in found)
        agree_on_one = any(new.key in shared for each in found for new in each)
        if (one and other and not agree_on_one) or any(new.carries_over(old) for new in (*one, *other)):
            is_one_for_one = not agree_on_one and all(
                len(each) == 1 and len(side.predecessors(each[0])) == 1 for side, each in ((ours, one), (theirs, other))
            )
            yield CompetingEdits(old, one, other, is_one_for_one)


def _grouped(units: Units) -> dict[Hashable, Units]:
    """The units of each piece, under a key that is the same in every version that has the piece."""
    axioms: defaultdict[Hashable, dict[Unit, Sequence[bytes]]] = defaultdict(dict)
    described: defaultdict[bytes, dict[Unit, Sequence[bytes]]] = defaultdict(dict)
    for unit, lines in units.items():
        place = blank_place(lines)
        (described[place] if place and anonymous_in(unit) else axioms[bare(unit)])[unit] = lines
    # Nodes of which the same is said share a place, so only the count shows that one of them was edited.
    return {**axioms, **{(place, len(each)): each for place, each in described.items()}}


def _heads(unit: Unit) -> Iterable[Any]:
    """A subclass axiom and a definition share a head, since editors turn one into the other."""
    match unit:
        case ax.SubClassOf(str() as lower):
            return [lower]
        case ax.SubClassOf(lower, upper):
            return [lower, (ax.SubClassOf, upper)]
        case ax.EquivalentClasses(members):
            return members
        case ax.DisjointUnion(whole, members):
            return [whole, *((ax.DisjointClasses, member) for member in members)]
        case ax.EquivalentProperties(members):
            return [(ax.SubPropertyOf, member) for member in members]
        case ax.SubPropertyChain(chain, upper):
            return [chain, (ax.SubPropertyChain, upper)]
        case ax.Rule(body, head):
            return [*body, *head]
        case ax.PropertyAssertion() | ax.NegativePropertyAssertion() | ax.AnnotationAssertion() | ax.OtherTriple():
            return [(type(unit), *unit.fields()[:2])]
    return [(type(unit), each) for each in getattr(unit, "members", unit.fields()[:1])]


def _link(unit: Unit) -> str:
    if isinstance(unit, ax.AnnotationAssertion):
        return unit.property
    return unit.predicate if isinstance(unit, ax.OtherTriple) else ""


def _is_field(unit: Unit) -> bool:
    return isinstance(unit.fields()[0], ex.Anonymous)


def _field(unit: Unit) -> Hashable:
    """What a unit says of an anonymous node, whose label changes with each edit."""
    return unit.inner()[1:]


def _may_replace(new: Piece, old: Piece) -> bool:
    return new.form is old.form or new.carries_over(old)


def _closest(pieces: Iterable[Piece], to: Piece) -> list[Piece]:
    """The pieces that share the most parts with `to`. Two that share different parts both count."""
    shared = {piece: frozenset(piece.parts & to.parts) for piece in pieces}
    distinct = set(shared.values())
    largest = {each for each in distinct if not any(each < other for other in distinct)}
    return [piece for piece, parts in shared.items() if parts in largest]


def _by_head(pieces: Iterable[Piece]) -> dict[Hashable, list[Piece]]:
    found = defaultdict(list)
    for piece in pieces:
        for head in piece.heads:
            found[head].append(piece)
    return found


def _with_a_head_of(piece: Piece, by_head: Mapping[Hashable, list[Piece]]) -> set[Piece]:
    return {each for head in piece.heads for each in by_head.get(head, ())}
