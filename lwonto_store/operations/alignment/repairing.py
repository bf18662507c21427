"""`repair` of an alignment: drops cells until they harm neither ontology, and keeps the most confident.

The result is that of adding the cells by falling confidence, and leaving out each one that would do harm. Testing each
cell would be slow, so the choice is made from the conflicts that are known so far, and then tested as a whole. A test
that fails gives more conflicts. In the end each dropped cell completes a conflict with cells that are kept, so none can
be put back. Among equally confident cells, those in the fewest conflicts are added first, and then those that are not
on the harmed term itself: a cell further up has more that depends on it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Generic, TypeVar

from lwonto_store.errors import counted, listing
from lwonto_store.files.rdf_answer import RdfAnswer
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Empty
from lwonto_store.ntriples.document import Document
from lwonto_store.operations.alignment import rdf_alignments, writing
from lwonto_store.operations.alignment.blame import Blamer, Conflict
from lwonto_store.operations.alignment.cells import Cell, Correspondences, cell_json, cell_text
from lwonto_store.operations.alignment.joint import NO_MODEL, Joint, weakest
from lwonto_store.operations.alignment.root_causes import term_in
from lwonto_store.owl.goals import Goal, goal_text, iris_in
from lwonto_store.owl.names import in_quotes, local_name
from lwonto_store.progress import step
from lwonto_store.reasoning.answers import Reasoned, Standing

Given = TypeVar("Given", bound=Correspondences)
_SSSOM = ("table", "json")


def cells_to_drop(joint: Joint, conservative: bool) -> tuple[dict[Cell, Conflict], Standing]:
    """Each cell that must go, with the conflict that it would complete; and whether the layer may have missed one."""
    conflicts: list[Conflict] = []
    with step("Repairing the alignment"):
        while True:
            kept, dropped = _choose(list(joint.axioms), conflicts)
            harms, standing = joint.emptied(kept)
            if harms:
                harms = [group[0] for group in joint.grouped(harms)[0]]
            elif conservative:
                added, of_added = joint.added(kept)
                harms, standing = list(added), weakest(standing, of_added)
            if not harms:
                return dropped, standing
            conflicts += _conflicts(joint, kept, harms)


def _choose(cells: Sequence[Cell], conflicts: Sequence[Conflict]) -> tuple[list[Cell], dict[Cell, Conflict]]:
    """The cells that complete no known conflict, the most trusted first; and the others."""
    known: dict[Cell, list[Conflict]] = {cell: [] for cell in cells}
    for conflict in conflicts:
        for cell in conflict.cells:
            known[cell].append(conflict)

    def turn(cell: Cell) -> tuple[object, ...]:
        is_on_a_harmed_term = any(not set(cell.ends).isdisjoint(iris_in([each.harm])) for each in known[cell])
        return -cell.confidence, len(known[cell]), is_on_a_harmed_term, cell

    kept: dict[Cell, None] = {}
    dropped = {}
    for cell in sorted(cells, key=turn):
        completed = [each for each in known[cell] if all(other in kept or other == cell for other in each.cells)]
        if completed:
            dropped[cell] = completed[0]
        else:
            kept[cell] = None
    return list(kept), dropped


def _conflicts(joint: Joint, kept: Sequence[Cell], harms: Sequence[Goal]) -> list[Conflict]:
    """One or more conflicts among the cells. The weakest cell of each is set aside, so that the next is another."""
    blamer, found, set_aside = Blamer(joint, kept, harms), [], set[Cell]()
    for harm in harms:
        while conflict := blamer.in_module(harm, set_aside):
            found.append(conflict)
            set_aside.add(conflict.cells[-1])
    return found or [blamer.conflict(harms[0])]


class AlignmentRepair(Reasoned, RdfAnswer, Generic[Given]):
    """An alignment without the cells that had to go. As text it is SSSOM, and its warnings give the reasons."""

    spelling = str

    def __init__(self, given: Given, joint: Joint, conservative: bool) -> None:
        dropped, standing = cells_to_drop(joint, conservative)
        self._given, self._joint = given, joint
        self.dropped: Mapping[Cell, Conflict] = dict(sorted(dropped.items()))
        """Each cell that went, with the cells and the harm that it went for."""
        self.cells = [cell for cell in (*given.cells, *joint.pairs) if cell not in dropped]
        """Those that stay, with any that could not be judged."""
        ends = {end for conflict in dropped.values() for cell in conflict.cells for end in cell.ends}
        self._labels = joint.names.labels(ends.union(iris_in([conflict.harm for conflict in dropped.values()])))
        reasons = [f"dropped {cell_text(cell, self._name)}: {self.why_dropped(cell)}" for cell in self.dropped]
        caveat = standing.caveat(f"a stronger layer than {standing.layer} might find more cells to drop")
        super().__init__(standing, [*joint.warnings, *reasons, *self._losses(), *caveat])
        self.figures = (f"{given.name}: kept {len(self.cells):,} of {counted(len(self.cells) + len(dropped), 'cell')}",)

    def _losses(self) -> list[str]:
        """What a table that is made from RDF cannot hold."""
        given, notes = self._given, []
        if given.syntax not in _SSSOM:
            if given.unused:
                left = listing(f"{why} ({count:,})" for why, count in given.unused)
                keeps = "the format rdfxml keeps" if given.syntax == "xml" else "the formats turtle and rdfxml keep"
                notes.append(f"{given.name}: only {keeps} these: {left}")
            if any(cell.relation != "=" for cell in self.cells):
                notes.append("--map does not use the cells with < or > from SSSOM, but does from turtle and rdfxml")
        return notes

    def _name(self, term: str) -> str:
        """A term's short name, and its label if that name is a serial number."""
        short, label = self._joint.names.short(term), " ".join(self._labels.get(term, "").split())
        return f"{short} {in_quotes(label)}" if label and any(map(str.isdigit, local_name(term))) else short

    def why_dropped(self, cell: Cell) -> str:
        """Why a cell was dropped."""
        cells, harm = self.dropped[cell]
        others = [cell_text(other, self._name) for other in cells if other != cell]
        company = f"with {listing(others)}" if others else "by itself"
        if harm == NO_MODEL:
            return f"{company}, it entails that the two ontologies are inconsistent"
        what = f"{self._name(term_in(harm))} is empty" if isinstance(harm, Empty) else goal_text(harm, self._name)
        return f"{company}, it entails that {what}"

    @cached_property
    def alignment(self) -> Given:
        """The cells that stay, to be used as a map."""
        kept = self._given._replace(pairs=(), cells=self.cells)
        return kept._replace(text=None, metadata="", syntax="", places=(), triples=None)

    def _mapping_set(self) -> dict[str, Any]:
        if self._given.syntax in _SSSOM:
            return writing.json_without(self._given, self.dropped)
        properties = {iri for source in self._joint.sources for iri in source.properties}
        return writing.mapping_set(self.alignment, self._joint.names, properties)

    def to_text(self) -> str:
        """SSSOM as a table. A given table keeps all its other lines as they are."""
        if self._given.syntax == "table":
            return writing.table_without(self._given, self.dropped)
        return writing.table_of(self._mapping_set())

    def to_tsv(self) -> str:
        """The same as the text."""
        return self.to_text()

    def to_json(self) -> dict[str, Any]:
        """SSSOM as JSON, with the cells that were dropped and the reason for each."""
        return self._mapping_set() | self._json(kept=len(self.cells), dropped=self.dropped_json())

    def dropped_json(self) -> list[dict[str, Any]]:
        """Each cell that went, with its reason and the cells that it conflicts with."""
        return [
            cell_json(cell, self._labels)
            | {
                "reason": self.why_dropped(cell),
                "with": [cell_json(other, self._labels) for other in conflict.cells if other != cell],
            }
            for cell, conflict in self.dropped.items()
        ]

    def document(self) -> Document:
        """The cells that stay, in the Alignment API's vocabulary."""
        return rdf_alignments.to_triples(self.alignment._replace(warnings=()))

    def to_turtle(self) -> str:
        """The same as Turtle. A map that was given as triples keeps all its others, and so its own vocabulary."""
        return self._triples_as("turtle")

    def to_rdfxml(self) -> str:
        """The same as RDF/XML. A given file of the Alignment API keeps all its other elements."""
        if self._given.syntax == "xml":
            return writing.xml_without(self._given, self.dropped)
        return self._triples_as("rdfxml")

    def _triples_as(self, format: str) -> str:
        from lwonto_store.files.write import write_document

        given = self._given.triples
        return write_document(
            rdf_alignments.without(given, self.dropped) if given else self.document(), format
        ).decode()
