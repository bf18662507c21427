"""A map between two releases, or for a whole series, where each row applies at the release that made that change."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from lwonto_store.errors import InputError, UnknownTermError, listing
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import CONCEPT, PROPERTY, merged
from lwonto_store.operations.alignment.cells import Correspondences
from lwonto_store.owl.annotations import of_all
from lwonto_store.owl.choosing import merged_prefixes
from lwonto_store.owl.names import Names
from lwonto_store.owl.renaming import Renamable, names_an_inverse, renaming
from lwonto_store.owl.terms.description import Description

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

Maps = Mapping[str, str] | Correspondences | Sequence[Correspondences]


def as_maps(given: Maps) -> Sequence[Correspondences]:
    """A dictionary of names, a map or several, as a list of maps."""
    if isinstance(given, Mapping):
        return [Correspondences([*given.items()])]
    return [given] if isinstance(given, Correspondences) else given


class Decisions:
    """The successors that some maps give. An old name is read in the old release, and a new name in the new one.

    A new name is an inverse if `^` stands before it.
    `moved` gives the IRI that a term of the old release would have in the new one.
    """

    def __init__(
        self, old: Ontology, new: Ontology, maps: Maps, ignore_missing: bool, moved: Callable[[str], str]
    ) -> None:
        self.entries: dict[str, list[Role]] = {}
        self.warnings: list[str] = []
        self.targets: set[str] = set()
        self._by_row: dict[str, Role] = {}
        self._old, self._new, self._moved = old, new, moved
        if not (listed := as_maps(maps)):
            return
        self._before, self._after, self._both = _renamable(old), _renamable(new), _renamable(old, new)
        missing = []
        for each in listed:
            self.warnings += each.warnings
            for was, now in each.pairs:
                if not self._add_pair(str(was), str(now)):
                    missing.append(was)
            for cell in (cell for cell in each.cells if cell.relation == "="):
                self._add_cell(cell.first, cell.second)
        if missing and not ignore_missing:
            raise UnknownTermError(f"the map does not fit the old release: {self._before.all_names.lacks(missing)}")
        if missing:
            self.warnings.append(f"not renamed, since the old release lacks them: {listing(missing)}")
        if absent := sorted(iri for iri in self.targets if iri not in self._after):
            self.warnings.append(
                f"the map leads to terms that the new release lacks: {listing(map(new.names.short, absent))}"
            )

    def _add_pair(self, was: str, now: str) -> bool:
        now, is_inverse = now.removeprefix("^").strip(), names_an_inverse(now)
        if was.rstrip(">").endswith((*"#/_:", "*")) and (iris := renaming(self._both, [(was, now)], True).iris):
            # A term's own row comes before that of its namespace.
            fitting = {one: other for one, other in iris.items() if other in self._after}
            self.entries = {one: [Role(other)] for one, other in fitting.items()} | self.entries
            return True
        if (source := self._before.find(was) or self._after.find(was)) is None:
            return False
        known = self._before.find(now)
        target = self._after.find(now) or (known and self._moved(known)) or self._new.names.iris([now])[0]
        kinds = self._old.theory.vocabulary.get(source, 0)
        if is_inverse and kinds & CONCEPT and not kinds & PROPERTY:
            raise InputError(f"the map makes {was} an inverse, but it is a class")
        if self._by_row.setdefault(source, role := Role(target, is_inverse)) != role:
            raise InputError(f"the map gives {was} two successors; keep one of the two")
        self.entries[source] = [role]
        self.targets.add(target)
        return True

    def _add_cell(self, first: str, second: str) -> None:
        """A cell has no direction, so it leads to the end that only the new release has, or that it has kept."""
        for was, now in ((first, second), (second, first)):
            if was in self._before and now in self._after and (was not in self._after or now not in self._before):
                self.entries.setdefault(was, []).append(Role(now))
                return
        marks = self._new.annotations([first, second])
        obsolete = [iri for iri in (first, second) if Description(marks.get(iri, ())).is_obsolete]
        if len(obsolete) == 1:
            self.entries.setdefault(obsolete[0], []).append(Role(second if obsolete == [first] else first))


class Renames:
    """The maps, and which of their rows have not fitted any release yet."""

    def __init__(self, maps: Sequence[Correspondences]) -> None:
        self._pairs = [pair for each in maps for pair in each.pairs if not names_an_inverse(pair[1])]
        self._cells = [cell for each in maps for cell in each.cells if cell.relation == "="]
        self.missing = dict.fromkeys(self._pairs)

    def between(self, old: Ontology, new: Ontology) -> dict[str, str]:
        """The new IRI of all that a row renames, if the old release has it and the new one has only its new name."""
        if not self._pairs and not self._cells:
            return {}
        before, after, both = _renamable(old), _renamable(new), _renamable(old, new)
        fitting = []
        for pair in self._pairs:
            with suppress(UnknownTermError):  # The row may use a prefix that only another release declares.
                if renaming(both, [pair], ignore_missing=True).iris:
                    fitting.append(pair)
                    self.missing.pop(pair, None)
        cells = sorted(self._cells, key=lambda cell: (cell.confidence, cell))
        candidates = [pair for cell in cells for pair in ((cell.first, cell.second), (cell.second, cell.first))]
        candidates += renaming(both, fitting, ignore_missing=True).iris.items()

        def is_gone(iri: str) -> bool:
            return iri not in new.terms if iri in old.terms else iri in before and iri not in after

        return {was: now for was, now in candidates if is_gone(was) and now in after}


def has_inverses(maps: Sequence[Correspondences]) -> bool:
    """Whether a row leads to an inverse."""
    return any(names_an_inverse(new) for each in maps for _, new in each.pairs)


def _renamable(*releases: Ontology) -> Renamable:
    terms = merged(each.theory.vocabulary for each in releases)
    prefixes = merged_prefixes(each.prefixes for each in releases)
    return Renamable(Names(prefixes, terms, of_all([each.annotations for each in releases])), terms, releases)
