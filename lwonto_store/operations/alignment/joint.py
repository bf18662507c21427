"""Two ontologies, reasoned on together under some cells: the harm that the cells do to them.

A harm is a goal that follows with the cells and not without them: that a term is empty, or a new subsumption.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.errors import InconsistentError, TimeLimitError, listing
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import CLASS, PROPERTY, Vocabulary
from lwonto_store.ntriples.bracketed import rdfs
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.lines import relabelled
from lwonto_store.operations.alignment import root_causes
from lwonto_store.operations.alignment.aligning import Plan, usage_warnings
from lwonto_store.operations.alignment.cells import Cell, Correspondences, comparable
from lwonto_store.operations.alignment.root_causes import term_in
from lwonto_store.operations.alignment.subsumptions import (
    classes_of_subjects,
    direct_subsumptions,
    has_loops_or_nominals,
    possible_inclusions,
)
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.annotations import of_all
from lwonto_store.owl.built_in import NOTHING, THING
from lwonto_store.owl.choosing import merged_prefixes
from lwonto_store.owl.goals import Goal, goal_text, iris_in
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.modules.extraction import bottom_module
from lwonto_store.owl.names import Names
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.choice import preferred_layer
from lwonto_store.reasoning.deadline import MORE_TIME, Deadline
from lwonto_store.reasoning.el.prover import Prover
from lwonto_store.reasoning.empty_terms import facts_can_bear_on, goals_for
from lwonto_store.reasoning.facts import Facts
from lwonto_store.reasoning.justification import Justifier
from lwonto_store.reasoning.layer import Layer, Problem
from lwonto_store.reasoning.layers import layer_class
from lwonto_store.reasoning.lightweight import BY_CONSTRAINTS, all_empty_terms

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

NO_MODEL: Goal = ax.SubClassOf(THING, NOTHING)
"""The harm of cells that make the two ontologies inconsistent, so that every term is empty."""
SIDES = ("first", "second")
_OF_TWO_KINDS = "cells that are not between two classes, two object properties or two data properties"
_WHO = "the layer el"


class Part(NamedTuple):
    """Some axioms of the two ontologies, and what some cells say."""

    stated: frozenset[ax.LogicalAxiom]
    said: Mapping[Cell, Sequence[ax.LogicalAxiom]]

    def axioms(self, cells: Iterable[Cell]) -> list[ax.LogicalAxiom]:
        """The stated axioms, and those of these cells."""
        return [*self.stated, *(axiom for cell in cells for axiom in self.said.get(cell, ()))]


class _Tested(NamedTuple):
    """What the layer found in the whole of both ontologies under some cells."""

    cells: frozenset[Cell]
    harms: list[Goal]
    standing: Standing
    ontology: Ontology
    part: Part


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
            name = listing(each.name for each in alignments if each.pairs)
            self._take(Correspondences((), self.pairs, name=name), terms)
        self.own_empty: dict[str, list[str]] = {}
        """The terms that are empty with no cell: in the `first` ontology, in the `second`, or in the two `together`."""
        self._widest: _Tested | None = None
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
            self._last = list(cells), self._read_with(cells)
        return self._last[1]

    def _read_with(self, cells: Sequence[Cell], more_lines: str = "") -> Ontology:
        lines = "".join(_line(axiom) for cell in cells for axiom in self.axioms[cell]) + more_lines
        return self.sources[0].from_document(self._document._replace(ntriples=self._document.ntriples + lines.encode()))

    def _start(
        self,
        ontology: Ontology,
        layer: str | None = None,
        *,
        needs_reason: bool = False,
        deadline: Deadline | None = None,
    ) -> Layer:
        name, facts = layer or self.layer, cache(lambda: Facts(ontology))
        return layer_class(name)(Problem(ontology, name, deadline or self.deadline, facts, needs_reason=needs_reason))

    @cached_property
    def justifier(self) -> Justifier:
        """Asks the layer about parts of the two ontologies, to which the axioms of cells may be added."""
        is_costly = self.layer not in (*BY_CONSTRAINTS, "el")
        quick = partial(self._start, layer="el") if is_costly else None
        return Justifier(self._unaligned, self._start, self.deadline, quick)

    # The harm

    def emptied(self, cells: Sequence[Cell]) -> tuple[list[Goal], Standing]:
        """The emptiness of each term that the cells make empty; or only `NO_MODEL`."""
        if self._widest is not None and self._widest.cells.issuperset(cells):
            # Fewer cells can only make fewer terms empty.
            harms, standing = self._widest.harms, self._widest.standing
            return self.entailed(harms, self.part_for(harms, cells).axioms(cells)) if harms else [], standing
        ontology, self._widest = self.under(cells), None
        try:
            empty, standing = all_empty_terms(ontology, self._start(ontology))
        except InconsistentError:
            return self.emptied(cells) if self._falls_back() else ([NO_MODEL], Standing(self.layer))
        harms, part = list(goals_for(empty).values()), Part(frozenset(), {})
        if harms:
            part = self.part_for(harms, cells)
            if before := set(self.entailed(harms, part.axioms(()))):
                harms = [harm for harm in harms if harm not in before]
                self._warn_of_own_empty(set(map(term_in, before)))
        self._widest = _Tested(frozenset(cells), harms, standing, ontology, part)
        return harms, standing

    def grouped(self, harms: Sequence[Goal]) -> tuple[list[list[Goal]], dict[Goal, Goal]]:
        """`root_causes.grouped`, for harms that `emptied` has given."""
        if self._widest is None or harms == [NO_MODEL]:
            return [[harm] for harm in harms], {harm: harm for harm in harms}
        return root_causes.grouped(self._widest.ontology, harms)

    def _falls_back(self) -> bool:
        """If the ontologies have no model even with no cell, only their constraints can still tell cells apart."""
        try:
            self._start(self._unaligned, needs_reason=True).consistent()
        except InconsistentError as error:
            self.layer = "lightweight"
            self.warnings.append(
                "the ontologies are inconsistent with no cell, so the cells were judged by the constraints alone; "
                f"mend one of: {'; '.join(error.reason)}"
            )
            return True
        return False

    def _warn_of_own_empty(self, before: set[str]) -> None:
        if self.own_empty:
            return
        alone = [before.intersection(all_empty_terms(source, self._start(source))[0]) for source in self.sources]
        found = {**dict(zip(SIDES, alone, strict=True)), "together": before - alone[0] - alone[1]}
        self.own_empty = {where: sorted(terms) for where, terms in found.items() if terms}
        for where, terms in self.own_empty.items():
            place = "the two ontologies together" if where == "together" else f"the {where} ontology"
            named = listing(map(self.names.short, terms))
            self.warnings.append(f"empty in {place} with no cell, so no cell is blamed for them: {named}")

    def added(self, cells: Sequence[Cell]) -> tuple[dict[Goal, str], Standing]:
        """The direct subsumptions that the cells add among the terms that are not empty, each with its side."""
        ontology = self.under(cells)
        taxonomy = self._start(ontology).classify()
        direct = direct_subsumptions(taxonomy, ontology.theory, [source.terms for source in self.sources])
        sides: dict[Goal, str] = {goal: side for side, goals in zip(SIDES, direct, strict=True) for goal in goals}
        of_properties = taxonomy.standing
        if self.layer not in BY_CONSTRAINTS and (self.layer != "el" or has_loops_or_nominals(ontology)):
            further, of_properties = self._further_inclusions(cells)
            sides |= further
        new, standing = self._start(self._unaligned).unproven(list(sides))
        return {goal: sides[goal] for goal in new}, weakest(taxonomy.standing, of_properties, standing)

    def _further_inclusions(self, cells: Sequence[Cell]) -> tuple[dict[Goal, str], Standing]:
        """The inclusions of properties that follow and are no constraints. They are rare, so they get little time."""
        ontology = self._read_with(cells, classes_of_subjects(self._unaligned.properties, self.kinds))
        try:
            layer = self._start(ontology, deadline=Deadline(self.deadline.left(f"the layer {self.layer}") / 4))
            taxonomy = layer.classify()
            possible: dict[Goal, str] = {
                goal: side
                for side, source in zip(SIDES, self.sources, strict=True)
                for goal in possible_inclusions(taxonomy, ontology.theory, source.properties)
            }
            unproven, standing = layer.unproven(list(possible))
        except TimeLimitError:
            return {}, Standing(self.layer, gaps=(f"the time ran out in comparing the properties; {MORE_TIME}",))
        for goal in unproven:
            del possible[goal]
        return possible, weakest(taxonomy.standing, standing)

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

    # Parts of the ontologies

    @property
    def kinds(self) -> Kinds:
        """The kinds of the terms of both."""
        return self._unaligned.reading.kinds

    def part_for(self, harms: Sequence[Goal], cells: Sequence[Cell]) -> Part:
        """All that bears on the harms under these cells or fewer. Facts are left out unless they can matter."""
        if self._widest and self._widest.cells.issuperset(cells) and set(self._widest.harms).issuperset(harms):
            return self._widest.part
        stated = self._stated if harms == [NO_MODEL] else self._stated_about_terms
        module = set(bottom_module(Part(stated, self.axioms).axioms(cells), iris_in(harms), self.kinds))
        said = {cell: self.axioms[cell] for cell in cells if not module.isdisjoint(self.axioms[cell])}
        return Part(stated & module, said)

    @cached_property
    def _stated(self) -> frozenset[ax.LogicalAxiom]:
        logical = self._unaligned.reading.logical
        return frozenset(logical() if logical else ())

    @cached_property
    def _stated_about_terms(self) -> frozenset[ax.LogicalAxiom]:
        general = frozenset(axiom for axiom in self._stated if not isinstance(axiom, ax.Assertion))
        return self._stated if facts_can_bear_on(general) else general

    def entailed(self, harms: Sequence[Goal], axioms: Sequence[ax.LogicalAxiom]) -> list[Goal]:
        """Those of the harms that the layer finds to follow from these axioms alone."""
        if self.layer != "el":
            return self.justifier.entailed(axioms, harms)
        # The same answer, without writing the axioms as triples and reading them back.
        prover = Prover.of(axioms, self.kinds, partial(self.deadline.left, _WHO), iris_in(harms))
        self.deadline.left(_WHO)
        return list(filter(prover.entails, harms))

    def follows_under(self, harm: Goal, cells: Sequence[Cell]) -> bool:
        """Whether the layer finds that the whole ontologies and these cells entail the harm."""
        try:
            return not self._start(self.under(cells)).unproven([harm])[0]
        except InconsistentError:
            return True


def weakest(*standings: Standing) -> Standing:
    """The first that has a gap, or else the last."""
    return next((each for each in standings if not each.complete), standings[-1])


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
