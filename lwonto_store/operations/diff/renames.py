"""One map for a whole series of releases: each of its rows applies at the release that made that change."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from lwonto_store.errors import UnknownTermError
from lwonto_store.logic.vocabulary import merged
from lwonto_store.operations.alignment.cells import Correspondences
from lwonto_store.operations.diff.wording import Entry, Section
from lwonto_store.owl.annotations import of_all
from lwonto_store.owl.choosing import merged_prefixes
from lwonto_store.owl.names import Names, local_name
from lwonto_store.owl.renaming import Renamable, renaming

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_FEWEST_IN_A_MOVE = 3


class Renames:
    """The maps, and which of their rows have not fitted any release yet."""

    def __init__(self, maps: Sequence[Correspondences]) -> None:
        self._pairs = [pair for each in maps for pair in each.pairs]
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


def _renamable(*releases: Ontology) -> Renamable:
    terms = merged(each.theory.vocabulary for each in releases)
    prefixes = merged_prefixes(each.prefixes for each in releases)
    return Renamable(Names(prefixes, terms, of_all([each.annotations for each in releases])), terms, releases)


def renamed_section(renamed: Mapping[str, str], old: Names, new: Names) -> Iterator[Section]:
    """What was renamed, if anything was. Terms that moved together to another namespace take one line."""

    def move_of(was: str) -> tuple[str, str] | None:
        name, now = local_name(was), renamed[was]
        return (was.removesuffix(name), now.removesuffix(name)) if name == local_name(now) else None

    moves = Counter(filter(None, map(move_of, renamed)))
    whole = {move: count for move, count in sorted(moves.items()) if count >= _FEWEST_IN_A_MOVE}
    entries = [Entry(f"<{was}> -> <{now}>", f"{count:,} terms") for (was, now), count in whole.items()]
    single = (was for was in sorted(renamed) if move_of(was) not in whole)
    entries += (Entry(f"{old.short(was)} -> {new.short(renamed[was])}", term=renamed[was]) for was in single)
    if entries:
        yield Section("Renamed, and compared under the new name", "~", entries, of_terms=True)
