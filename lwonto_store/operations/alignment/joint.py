"""Two ontologies, reasoned on together under some cells: what the cells harm, and which of them are to blame."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from lwonto_store.errors import InconsistentError, listing
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Empty, Role, term_of
from lwonto_store.logic.vocabulary import CLASS, PROPERTY, Vocabulary
from lwonto_store.ntriples.bracketed import rdfs
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.lines import relabelled
from lwonto_store.operations.alignment.aligning import Plan, usage_warnings
from lwonto_store.operations.alignment.cells import Cell, Correspondences, comparable
from lwonto_store.operations.alignment.subsumptions import direct_subsumptions
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.annotations import of_all
from lwonto_store.owl.built_in import NOTHING, THING
from lwonto_store.owl.choosing import merged_prefixes
from lwonto_store.owl.goals import Goal, goal_text, iris_in
from lwonto_store.owl.modules.extraction import LogicalAxioms, star_module
from lwonto_store.owl.names import Names
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.choice import preferred_layer
from lwonto_store.reasoning.deadline import Deadline
from lwonto_store.reasoning.el.prover import Prover
from lwonto_store.reasoning.empty_terms import goals_for
from lwonto_store.reasoning.facts import Facts
from lwonto_store.reasoning.justification import Justifier
from lwonto_store.reasoning.layer import Layer, Problem
from lwonto_store.reasoning.layers import layer_class
from lwonto_store.reasoning.lightweight import BY_CONSTRAINTS, all_empty_terms

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

T = TypeVar("T")

NO_MODEL: Goal = ax.SubClassOf(THING, NOTHING)
"""The harm of cells that make the two ontologies inconsistent, so that every term is empty."""
SIDES = ("first", "second")
_OF_TWO_KINDS = "cells that are not between two classes, two object properties or two data properties"
_WHO = "the search for the cells to blame"


class Conflict(NamedTuple):
    """Cells that together entail a harm, none of which can be spared. A harm is an emptiness or a subsumption."""

    cells: Sequence[Cell]
    harm: Goal


class Joint:
    """Two ontologies and the cells between them. What follows from the two with no cell is never a harm."""

    def __init__(
        self,
        first: Ontology,
        second: Ontology,
        alignments: Sequence[Correspondences],
        reasoner: str | None = None,
        timeout: float | None = None,
        ignore_missing: bool = False,
    ) -> None:
        self.sources = first, second
        self.layer = reasoner or preferred_layer() or "el"
        layer_class(self.layer)  # An unknown name fails before any work.
        self.deadline = Deadline.after(timeout)
        plan = Plan(self.sources, [each for each in alignments if each.pairs], ignore_missing, for_union=True)
        self.prefixes = merged_prefixes([plan.prefixes, *(dict(each.prefixes) for each in alignments)])
        self.names = Names(self.prefixes, plan.terms, of_all([first.annotations, second.annotations]))
        self.warnings = list(plan.warnings)
        self.pairs = plan.paired_cells()
        self.axioms: dict[Cell, list[ax.LogicalAxiom]] = {}
        """What each cell says, but for those that cannot be judged."""
        terms = {**plan.terms, THING: CLASS, NOTHING: CLASS}
        for alignment in alignments:
            if alignment.cells or not alignment.pairs:
                self._take(alignment, terms)
        if self.pairs:
            self._take(Correspondences((), self.pairs), terms)
        self.own_empty: dict[str, list[str]] = {}
        """The terms that are empty with no cell: in the `first` ontology, in the `second`, or in the two `together`."""
        self._empty_before: Collection[str] | None = None
        self._last: tuple[Sequence[Cell], Ontology] | None = None

    def _take(self, alignment: Correspondences, terms: Vocabulary) -> None:
        unused = Counter[str]()
        for cell in alignment.cells:
            one, other = terms.get(cell.first, 0), terms.get(cell.second, 0)
            if axioms := list(_axioms_of(cell, comparable(one, other))):
                self.axioms[cell] = axioms
            else:
                unused[_OF_TWO_KINDS if one and other else "cells about terms that the operands lack"] += 1
        self.warnings += usage_warnings(alignment, len(alignment.cells) - unused.total(), unused)

    # The ontologies

    @cached_property
    def _document(self) -> Document:
        one, other = (source.document() for source in self.sources)
        were_followed = one.missing_imports is not None and other.missing_imports is not None
        return Document(
            relabelled(one.ntriples, b"a") + relabelled(other.ntriples, b"b"),
            self.prefixes,
            missing_imports=(*(one.missing_imports or ()), *(other.missing_imports or ())) if were_followed else None,
            skipped=one.skipped + other.skipped,
        )

    @cached_property
    def _unaligned(self) -> Ontology:
        return self.sources[0].from_document(self._document)

    def under(self, cells: Sequence[Cell]) -> Ontology:
        """The two ontologies as one, with an axiom for each direction of each cell."""
        if not cells:
            return self._unaligned
        if self._last is None or self._last[0] != cells:
            stated = "".join(_line(axiom) for cell in cells for axiom in self.axioms[cell]).encode()
            document = self._document._replace(ntriples=self._document.ntriples + stated)
            self._last = list(cells), self.sources[0].from_document(document)
        return self._last[1]

    def _start(self, ontology: Ontology, layer: str | None = None) -> Layer:
        name = layer or self.layer
        return layer_class(name)(Problem(ontology, name, self.deadline, cache(lambda: Facts(ontology))))

    @cached_property
    def justifier(self) -> Justifier:
        """Asks the layer about parts of the two ontologies, to which the axioms of cells may be added."""
        is_costly = self.layer not in (*BY_CONSTRAINTS, "el")
        quick = partial(self._start, layer="el") if is_costly else None
        return Justifier(self._unaligned, self._start, self.deadline, quick)

    # The harm

    def emptied(self, cells: Sequence[Cell]) -> tuple[list[Goal], Standing]:
        """The emptiness of each term that the cells make empty; or only `NO_MODEL`."""
        ontology = self.under(cells)
        try:
            empty, standing = all_empty_terms(ontology, self._start(ontology))
        except InconsistentError:
            if self._falls_back():
                return self.emptied(cells)
            return [NO_MODEL], Standing(self.layer)
        if empty and self._empty_before is None:
            self._empty_before = self._find_own_empty()
        return [goal for term, goal in goals_for(empty).items() if term not in (self._empty_before or ())], standing

    def _falls_back(self) -> bool:
        """If the ontologies have no model even with no cell, only their constraints can still tell cells apart."""
        try:
            self._start(self._unaligned).consistent()
        except InconsistentError as error:
            self.layer = "lightweight"
            self.warnings.append(
                "the ontologies are inconsistent with no cell, so the cells were judged by the constraints alone; "
                f"mend one of: {'; '.join(error.reason)}"
            )
            return True
        return False

    def _find_own_empty(self) -> Collection[str]:
        before = all_empty_terms(self._unaligned, self._start(self._unaligned))[0]
        if not before:
            return ()
        alone = [all_empty_terms(source, self._start(source))[0].keys() for source in self.sources]
        found = {**dict(zip(SIDES, alone, strict=True)), "together": before.keys() - alone[0] - alone[1]}
        self.own_empty = {where: sorted(terms) for where, terms in found.items() if terms}
        for where, terms in self.own_empty.items():
            place = "the two ontologies together" if where == "together" else f"the {where} ontology"
            named = listing(map(self.names.short, terms))
            self.warnings.append(f"empty in {place} with no cell, so no cell is blamed for them: {named}")
        return before

    def added(self, cells: Sequence[Cell]) -> tuple[dict[Goal, str], Standing]:
        """The direct subsumptions that the cells add among the terms that are not empty, each with its side."""
        ontology = self.under(cells)
        taxonomy = self._start(ontology).classify()
        direct = direct_subsumptions(taxonomy, ontology.theory, [source.terms for source in self.sources])
        sides: dict[Goal, str] = {goal: side for side, goals in zip(SIDES, direct, strict=True) for goal in goals}
        new, standing = self._start(self._unaligned).unproven(list(sides))
        return {goal: sides[goal] for goal in new}, standing if taxonomy.standing.complete else taxonomy.standing

    def warn_of_shared_terms(self) -> None:
        """Warns of the subsumptions that one ontology adds to the other with no cell, through terms that both have."""
        first, second = self.sources
        if first.terms.isdisjoint(second.terms):
            return
        taxonomy = self._start(self._unaligned).classify()
        direct = direct_subsumptions(taxonomy, self._unaligned.theory, [first.terms, second.terms])
        for side, source, goals in zip(SIDES, self.sources, direct, strict=True):
            if new := self._start(source).unproven(goals)[0]:
                texts = listing((goal_text(goal, self.names.short) for goal in new), 3)
                self.warnings.append(
                    f"added to the {side} ontology by the terms that the two share, and by no cell: {texts}"
                )

    def harm_text(self, harm: Goal) -> str:
        """A harm in words."""
        if isinstance(harm, Empty):
            return f"{self.names.short(term_of(harm.concept))} is empty"
        return "the two ontologies are inconsistent" if harm == NO_MODEL else goal_text(harm, self.names.short)

    # The blame

    @cached_property
    def _stated(self) -> frozenset[ax.LogicalAxiom]:
        return frozenset(axiom for axiom in self.justifier.stated.all if not isinstance(axiom, ax.Assertion))

    def blamer(self, cells: Iterable[Cell]) -> Blamer:
        """What finds conflicts among these cells, which come with the most trusted first."""
        return Blamer(self, {cell: self.axioms[cell] for cell in cells}, self._stated)

    def clashing_with(self, cells: Sequence[Cell], harm: Goal) -> list[ax.LogicalAxiom]:
        """A minimal set of the sources' axioms that entails the harm together with the cells of its conflict."""
        said = [axiom for cell in cells for axiom in self.axioms[cell]]
        module = self.justifier.stated.bearing_on(iris_in([harm, *said]))
        general = [axiom for axiom in module if axiom in self._stated]
        found = self.justifier.why([harm], [*said, *general]) or self.justifier.why([harm], [*said, *module])
        return [axiom for axiom in (found.axioms if found else ()) if axiom not in said]

    def follows_from(self, harm: Goal, axioms: Sequence[ax.LogicalAxiom]) -> bool:
        """Whether the layer finds that these axioms alone entail the harm."""
        if self.layer != "el":
            return bool(self.justifier.entailed(axioms, [harm]))
        # The same answer, without writing the axioms as triples and reading them back.
        check_time = partial(self.deadline.left, _WHO)
        check_time()
        return Prover.of(axioms, self.justifier.stated.kinds, check_time, iris_in([harm])).entails(harm)

    def follows_under(self, harm: Goal, cells: Sequence[Cell]) -> bool:
        """Whether the layer finds that the whole ontologies and these cells entail the harm."""
        try:
            return not self._start(self.under(cells)).unproven([harm])[0]
        except InconsistentError:
            return True


class Blamer:
    """Finds the cells behind a harm in the module of its terms, so the cost does not grow with the ontologies."""

    def __init__(
        self, joint: Joint, axioms: dict[Cell, list[ax.LogicalAxiom]], stated: frozenset[ax.LogicalAxiom]
    ) -> None:
        self._joint, self._axioms, self._stated = joint, axioms, stated
        self._rank = {cell: rank for rank, cell in enumerate(axioms)}
        self._saying: dict[ax.LogicalAxiom, list[Cell]] = {}
        for cell, own in axioms.items():
            for axiom in own:
                self._saying.setdefault(axiom, []).append(cell)
        self._all = LogicalAxioms(lambda: [*stated, *self._saying], joint.justifier.stated.kinds)

    def in_module(self, harm: Goal, without: Collection[Cell] = ()) -> Conflict | None:
        """A conflict among the other cells. None if there is none, or if it needs facts about individuals."""
        terms = iris_in([harm])
        present = (
            axiom
            for axiom in self._all.bearing_on(terms)
            if axiom in self._stated or any(cell not in without for cell in self._saying[axiom])
        )
        module = star_module(present, terms, self._all.kinds)
        stated = [axiom for axiom in module if axiom in self._stated]
        suspects = {cell for axiom in module for cell in self._saying.get(axiom, ()) if cell not in without}

        def is_enough(cells: Sequence[Cell]) -> bool:
            return self._joint.follows_from(harm, [*stated, *(each for cell in cells for each in self._axioms[cell])])

        ranked = sorted(suspects, key=self._rank.__getitem__)
        return Conflict(needed(ranked, is_enough), harm) if ranked and is_enough(ranked) else None

    def conflict(self, harm: Goal) -> Conflict:
        """A conflict for a harm that is known to follow from all the cells."""
        is_enough = partial(self._joint.follows_under, harm)
        return self.in_module(harm) or Conflict(needed(list(self._axioms), is_enough), harm)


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


def _axioms_of(cell: Cell, kinds: int) -> Iterator[ax.LogicalAxiom]:
    """What a cell says of its ends as classes, as properties, or as both."""
    for lower, upper in cell.inclusions():
        if kinds & CLASS:
            yield ax.SubClassOf(lower, upper)
        if kinds & PROPERTY:
            yield ax.SubPropertyOf(Role(lower), Role(upper))


def _line(axiom: ax.LogicalAxiom) -> str:
    """The axiom of a cell as a line of N-Triples."""
    if isinstance(axiom, ax.SubPropertyOf):
        return f"<{axiom.lower.property}> {rdfs.subPropertyOf} <{axiom.upper.property}> .\n"
    assert isinstance(axiom, ax.SubClassOf)
    return f"<{axiom.lower}> {rdfs.subClassOf} <{axiom.upper}> .\n"
