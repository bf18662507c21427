"""Finds the cells behind a harm. It looks in the module of the harm's terms, so the size of the rest does not count."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from lwonto_store.operations.alignment.cells import Cell
from lwonto_store.operations.alignment.joint import Joint
from lwonto_store.owl.axioms import LogicalAxiom
from lwonto_store.owl.goals import Goal, iris_in
from lwonto_store.owl.modules.extraction import LogicalAxioms, star_module

T = TypeVar("T")


class Conflict(NamedTuple):
    """Cells that together entail a harm, none of which can be spared. The most trusted is first."""

    cells: Sequence[Cell]
    harm: Goal


class Blamer:
    """Finds conflicts among some cells, which come with the most trusted first, for some of these harms."""

    def __init__(self, joint: Joint, cells: Sequence[Cell], harms: Sequence[Goal]) -> None:
        stated, said = joint.part_for(harms, cells)
        self._joint, self._rank = joint, {cell: rank for rank, cell in enumerate(cells)}
        saying: dict[LogicalAxiom, list[Cell]] = {}
        for cell in cells:
            for axiom in said.get(cell, ()):
                if axiom not in stated:
                    saying.setdefault(axiom, []).append(cell)
        self._saying, self._all = saying, LogicalAxioms(lambda: [*stated, *saying], joint.kinds)

    def _module(self, harm: Goal, is_taken: Callable[[Cell], bool]) -> list[LogicalAxiom]:
        terms, saying = iris_in([harm]), self._saying
        present = (
            each for each in self._all.bearing_on(terms) if each not in saying or any(map(is_taken, saying[each]))
        )
        return star_module(present, terms, self._joint.kinds)

    def in_module(self, harm: Goal, without: Collection[Cell] = ()) -> Conflict | None:
        """A conflict among the other cells. None if the layer finds none in the module."""
        joint, module = self._joint, self._module(harm, lambda cell: cell not in without)
        stated = [axiom for axiom in module if axiom not in self._saying]
        suspects = {cell for axiom in module for cell in self._saying.get(axiom, ()) if cell not in without}

        def is_enough(cells: Sequence[Cell]) -> bool:
            return bool(joint.entailed([harm], [*stated, *(axiom for cell in cells for axiom in joint.axioms[cell])]))

        ranked = sorted(suspects, key=self._rank.__getitem__)
        return Conflict(needed(ranked, is_enough), harm) if ranked and is_enough(ranked) else None

    def conflict(self, harm: Goal) -> Conflict:
        """A conflict for a harm that is known to follow from all the cells.

        A layer may find more in a whole document than in its axioms, as when it counts the values of an individual.
        """
        is_enough = partial(self._joint.follows_under, harm)
        return self.in_module(harm) or Conflict(needed(list(self._rank), is_enough), harm)

    def clashing_with(self, cells: Sequence[Cell], harm: Goal) -> list[LogicalAxiom]:
        """A minimal set of the sources' axioms that entails the harm together with the cells of its conflict."""
        justifier, said = self._joint.justifier, [axiom for cell in cells for axiom in self._joint.axioms[cell]]
        found = justifier.why([harm], self._module(harm, cells.__contains__)) or justifier.why(
            [harm], [*said, *justifier.stated.bearing_on(iris_in([harm, *said]))]
        )
        return [axiom for axiom in (found.axioms if found else ()) if axiom not in self._saying]


def needed(members: Sequence[T], is_enough: Callable[[Sequence[T]], bool]) -> list[T]:
    """A minimal part that is enough, and that ends as early as any. All are enough, and none are not.

    This is Junker's QuickXplain (AAAI 2004), which takes about 2k log(n/k) tests to find k of n.

    >>> needed("abcdefg", lambda some: {"b", "e"} <= set(some) or "g" in some)
    ['b', 'e']
    """

    def among(given: list[T], has_grown: bool, candidates: Sequence[T]) -> list[T]:
        if has_grown and is_enough(given):
            return []
        if len(candidates) < 2:
            return list(candidates)
        early, late = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        of_late = among([*given, *early], True, late)
        return among([*given, *of_late], bool(of_late), early) + of_late

    return among([], False, members)
