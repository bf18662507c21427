"""Applies alignments to ontologies, and finds the cells that made a term of a union empty."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from lwonto_store.errors import listing
from lwonto_store.logic.constraints import Constraint, Empty, Inclusion, Role, role_inclusion
from lwonto_store.logic.editing import combined, substituted
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CONCEPT, PROPERTY, merged
from lwonto_store.operations.alignment.cells import Cell, Correspondences
from lwonto_store.operations.results.carrying import EVERYTHING
from lwonto_store.operations.warnings import empty_before
from lwonto_store.owl import choosing
from lwonto_store.owl.annotations import of_all
from lwonto_store.owl.constraint_text import line
from lwonto_store.owl.names import Names
from lwonto_store.owl.renaming import Renamable, renaming
from lwonto_store.owl.report import Cause

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

MAX_CAUSES = 500
_CLASS_OR_PROPERTY = CONCEPT | PROPERTY
_ONLY_IN_A_UNION = "cells with < or >, which only a union takes"


class Plan:
    """The new name of each renamed term. Terms that cells make equal take the name that the earliest operand has."""

    def __init__(
        self, operands: Sequence[Ontology], alignments: Sequence[Correspondences], ignore_missing: bool, for_union: bool
    ) -> None:
        self._operands = operands
        self.terms = merged(operand.theory.vocabulary for operand in operands)
        self.prefixes = choosing.merged_prefixes(operand.prefixes for operand in operands)
        names = Names(self.prefixes, self.terms, of_all([operand.annotations for operand in operands]))
        pairs = [pair for alignment in alignments for pair in alignment.pairs]
        self._paired = renaming(Renamable(names, self.terms, operands), pairs, ignore_missing)
        self.by_pairs, self.warnings = self._paired.iris, self._paired.warnings
        self.prefixes = self._paired.prefixes(self.prefixes)
        self.cells: list[Cell] = []
        for alignment in alignments:
            unused, before = Counter[str](), len(self.cells)
            for cell in alignment.cells:
                if why := self._why_unused(cell, for_union):
                    unused[why] += 1
                else:
                    self.cells.append(cell)
            self.warnings += usage_warnings(alignment, len(self.cells) - before, unused)
        self.iris = self._new_names()

    def _why_unused(self, cell: Cell, for_union: bool) -> str | None:
        kinds = [self.terms.get(term, 0) & _CLASS_OR_PROPERTY for term in (cell.first, cell.second)]
        if not all(kinds):
            return "cells about terms that the operands lack"
        if not kinds[0] & kinds[1]:
            return "cells between a class and a property"
        return None if for_union or cell.relation == "=" else _ONLY_IN_A_UNION

    def _new_names(self) -> dict[str, str]:
        def paired(term: str) -> str:
            return self.by_pairs.get(term, term)

        def place(term: str) -> tuple[int, str]:
            return next((at for at, each in enumerate(self._operands) if term in each.theory.vocabulary), -1), term

        equal: dict[str, list[str]] = {}
        for first, relation, second, _ in self.cells:
            if relation == "=":
                equal.setdefault(paired(first), []).append(paired(second))
                equal.setdefault(paired(second), []).append(paired(first))
        representative: dict[str, str] = {}
        for term in sorted(equal, key=place):
            pending = [term]
            for member in pending:
                if member not in representative:
                    representative[member] = term
                    pending += equal[member]
        iris = {
            term: representative.get(paired(term), paired(term))
            for term in (*self.by_pairs, *representative)
            if term in self.terms or term in self.by_pairs
        }
        return {old: new for old, new in iris.items() if old != new}

    def paired_cells(self) -> list[Cell]:
        """The rows of the maps with two columns, as cells. Terms that get one name that no operand has are equal."""
        cells, first_named = [], dict[str, str]()
        for old, new in self.by_pairs.items():
            first = old if new in self.terms else first_named.setdefault(new, old)
            cells.append(Cell(old, "=", new if first == old else first))
        return cells

    def vanishing(self) -> list[str]:
        """A warning of the terms of one operand that cells give one name. A pair asks for that, so it gets none."""
        short, groups = Names(self.prefixes).short, []
        for operand in self._operands:
            old_names: dict[str, list[str]] = {}
            for term in sorted(operand.terms.intersection([*self.iris, *self.iris.values()])):
                old_names.setdefault(self.iris.get(term, term), []).append(term)
            groups += [
                f"{' and '.join(map(short, old))} become {short(new)}"
                for new, old in old_names.items()
                if len({self.by_pairs.get(term, term) for term in old}) > 1
            ]
        if not groups:
            return []
        advice = "repair --conservative drops the weaker cells"
        return [f"the alignment makes one term of several that a source keeps apart: {listing(groups)}; {advice}"]

    def applied(self) -> list[Ontology]:
        """The operands under the new names."""
        results = []
        for operand in self._operands:
            if self._renames_in(operand):
                theory = substituted(operand.theory, self.iris)
                operand = operand.derived("rename", theory, renamed=self.iris, carrying=EVERYTHING)
                operand = operand.with_prefixes(self.prefixes)
            results.append(operand)
        return results

    def merged(self) -> Ontology:
        """The operands' own triples under the new names, with an axiom for each `<` and `>` cell."""
        from lwonto_store.operations.as_stated.editing import rename

        names = self._paired._replace(iris=self.iris, warnings=[])
        first, *others = (rename(each, names) if self._renames_in(each) else each for each in self._operands)
        warnings = [warning for each in (first, *others) if each not in self._operands for warning in each.warnings]
        steps = [first.merge(*others)]
        if inclusions := self.inclusions():
            steps.append(steps[0].select(list(map(line, inclusions)), as_stated=True))
        steps[-1].warnings = (
            *self.warnings,
            *self.vanishing(),
            *warnings,
            *(text for each in steps for text in each.warnings),
        )
        if self.cells and steps[-1].theory.empty_terms.keys() - empty_before(self._operands, self.iris):
            steps[-1].warnings += ("'lwonto check A B --map FILE' tells which cells make these terms empty",)
        return steps[-1]

    def _renames_in(self, operand: Ontology) -> bool:
        """Whether the operand may have a renamed term. Individuals and annotation properties are in no vocabulary."""
        return any(old in operand.theory.vocabulary or old not in self.terms for old in self.iris)

    def inclusions(self) -> list[Constraint]:
        """What the `<` and `>` cells say, under the new names."""
        return [each for cell in self.cells if cell.relation != "=" for each in self.constraints(cell, self.iris)]

    def constraints(self, cell: Cell, names: Mapping[str, str]) -> Iterator[Constraint]:
        """What a cell says, under these new names."""
        first, second = names.get(cell.first, cell.first), names.get(cell.second, cell.second)
        kinds = self.terms[cell.first] & self.terms.get(cell.second, _CLASS_OR_PROPERTY)
        for lower, upper in Cell(first, cell.relation, second).inclusions():
            if kinds & CONCEPT:
                yield Inclusion(lower, upper)
            if kinds & PROPERTY:
                yield role_inclusion(Role(lower), Role(upper))


def usage_warnings(alignment: Correspondences, used: int, unused: Mapping[str, int]) -> list[str]:
    """The warnings of reading a map, and one that counts its cells that were not used, by their reasons."""
    left = [f"{why} ({count:,})" for why, count in (*alignment.unused, *sorted(unused.items()))]
    if not left and (used or alignment.pairs):
        return list(alignment.warnings)
    if not left:
        return [*alignment.warnings, f"{alignment.name} pairs no terms"]
    total = used + sum(unused.values()) + sum(count for _, count in alignment.unused)
    return [*alignment.warnings, f"{alignment.name}: {used:,} of {total:,} used; not used: {listing(left)}"]


def aligned(
    operands: Sequence[Ontology], alignments: Sequence[Correspondences], ignore_missing: bool = False
) -> tuple[list[Ontology], list[str]]:
    """The operands with their terms renamed and their constraints otherwise as stated; and warnings."""
    if not alignments:
        return list(operands), []
    plan = Plan(operands, alignments, ignore_missing, for_union=False)
    return plan.applied(), [*plan.warnings, *plan.vanishing()]


def renamed(
    ontology: Ontology, alignments: Sequence[Correspondences], ignore_missing: bool = False, as_stated: bool = False
) -> Ontology:
    """The ontology in the other vocabulary: of each cell, the end that it has is renamed to the other end."""
    short, warnings = ontology.names.short, []
    individuals = choosing.Individuals(ontology.reading, ontology.names, ontology)

    def own_end(*ends: str) -> str | None:
        others = (end for end in ends if end in ontology.reading.annotation_properties or end in individuals.all)
        return next((end for end in ends if end in ontology.terms), None) or next(others, None)

    matches: dict[str, list[tuple[float, str]]] = {}
    for alignment in alignments:
        unused, used = Counter[str](), 0
        for first, relation, second, measure in alignment.cells:
            if relation != "=":
                unused[_ONLY_IN_A_UNION] += 1
            elif (old := own_end(first, second)) is None:
                unused["cells about terms that the ontology lacks"] += 1
            else:
                matches.setdefault(old, []).append((-measure, second if old == first else first))
                used += 1
        warnings += usage_warnings(alignment, used, unused)
    iris = {old: min(found)[1] for old, found in matches.items()}
    if several := sorted(old for old, found in matches.items() if len({new for _, new in found}) > 1):
        choices = listing(f"{short(old)} to {short(iris[old])}" for old in several)
        warnings.append(f"terms with several matches are renamed to the surest, or else the first by IRI: {choices}")
    pairs = [pair for alignment in alignments for pair in alignment.pairs]
    pairs += ((f"<{old}>", f"<{new}>") for old, new in _follow_chains(iris))
    used_prefixes = {
        prefix: namespace
        for alignment in alignments
        for prefix, namespace in alignment.prefixes
        if prefix not in ontology.prefixes and any(new.startswith(namespace) for new in iris.values())
    }
    result = ontology.with_prefixes(used_prefixes).rename(pairs, ignore_missing=ignore_missing, as_stated=as_stated)
    result.warnings = (*warnings, *result.warnings)
    return result


def _follow_chains(iris: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Each old name with the end of its chain of renamings. A cycle, such as a = b = a, ends at its least IRI."""
    for old, new in iris.items():
        way = [old]
        while new in iris and new not in way:
            way.append(new)
            new = iris[new]
        yield old, min(way[way.index(new) :]) if new in way else new


def united(
    operands: Sequence[Ontology],
    alignments: Sequence[Correspondences],
    ignore_missing: bool = False,
    as_stated: bool = False,
) -> Ontology:
    """The union of the aligned operands, with an inclusion for each `<` and `>` cell."""
    if not alignments:
        return operands[0].union(*operands[1:], as_stated=as_stated)
    plan = Plan(operands, alignments, ignore_missing, for_union=True)
    if as_stated:
        return plan.merged()
    first, *others = plan.applied()
    if inclusions := plan.inclusions():
        theory = Theory.of(inclusions, merged(each.theory.vocabulary for each in (first, *others)))
        first = first.derived("select", combined([first.theory, theory]), carrying=EVERYTHING)
    result = first.union(*others)
    causes = _causes(result, operands, plan)
    result.warnings = (*plan.warnings, *plan.vanishing(), *([] if causes else result.warnings))
    if causes:
        terms = listing(sorted(result.names.short(cause.term) for cause in causes))
        explained = {cause.term for cause in causes}
        rest = sorted(result.theory.empty_terms.keys() - explained - empty_before(operands, plan.iris))
        also = f"; also empty: {listing(map(result.names.short, rest))}" if rest else ""
        result.warnings += (f"the alignment leaves these terms empty, and check names its cells: {terms}{also}",)
        result.reading = result.reading._replace(report=result.reading.report.with_causes(causes))
    return result


def _causes(result: Ontology, operands: Sequence[Ontology], plan: Plan) -> list[Cause]:
    """The cells and the constraints that make each term of the union empty.

    The result is renamed and minimised, so it no longer shows them. They are sought in the operands as stated, under
    their old names, with each cell added as a constraint.
    """
    if not any(type(constraint) is Empty for constraint in result.theory.constraints) or not result.theory.empty_terms:
        return []
    from lwonto_store.logic.repair import why_empty

    stated = combined([operand.theory for operand in operands])
    cells: dict[Constraint, Cell] = {}
    for cell in sorted(plan.cells):
        cells |= dict.fromkeys(plan.constraints(cell, {}), cell)
    for old, new in (pair for pair in plan.by_pairs.items() if pair[0] in plan.terms):
        # All pairs rename at once, so a new name that is itself renamed away is not the old term of that name.
        names = {new: f"{new} anew"} if new in plan.by_pairs and new != old else {}
        cell = Cell(old, "=", new)
        cells |= dict.fromkeys(plan.constraints(cell, names), cell)
    joined = Theory.of([*stated.constraints, *cells], stated.vocabulary)
    causes: dict[str, Cause] = {}
    for old in joined.empty_terms:
        term = plan.iris.get(old, old)
        if term in causes or old in stated.empty_terms or term not in result.theory.empty_terms:
            continue
        chain = why_empty(joined, old)
        blamed = dict.fromkeys(cells[step] for step in chain if step in cells and step not in stated.constraints)
        texts = [f"<{first}> {relation} <{second}>" for first, relation, second, _ in blamed]
        steps = [line(step) for step in chain if step not in cells or step in stated.constraints]
        confidences = [cell.confidence for cell in blamed]
        doubted = texts[confidences.index(min(confidences))] if len(set(confidences)) > 1 else ""
        causes[term] = Cause(term, texts, steps, doubted=doubted)
        if len(causes) == MAX_CAUSES:
            break
    return list(causes.values())
