"""The reading report: which of an ontology's axioms its constraints keep, weaken or ignore. Every answer has it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from lwonto_store.errors import counted, listing
from lwonto_store.ntriples.document import skipped_in
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.owl.rest import Rest

_INHERITED = " | inherited"
_DOUBTED = " | least confident: "


class Cause(NamedTuple):
    """Why an operation made a term empty: the cells of its alignment, if any, and the constraints that clashed."""

    term: str
    cells: Sequence[str]
    constraints: Sequence[str]
    inherited: bool = False
    """True if it was no root cause. A result just states that each such term is empty, which would hide that."""
    doubted: str = ""
    """The least confident of the cells, if they differ in that."""

    def to_line(self) -> str:
        """The cause as one line, which `from_line` reads back."""
        text = " | ".join([f"<{self.term}>", "; ".join(self.cells), "; ".join(self.constraints)])
        if self.doubted:
            text += _DOUBTED + self.doubted
        return text + _INHERITED if self.inherited else text

    @classmethod
    def from_line(cls, text: str) -> Cause:
        """The cause that `to_line` wrote."""
        term, _, rest = text.partition(" | ")
        cells, _, rest = rest.partition(" | ")
        constraints, _, _ = rest.partition(" | ")
        listed = (cells.split("; ") if cells else [], constraints.split("; ") if constraints else [])
        doubted = text.removesuffix(_INHERITED).partition(_DOUBTED)[2]
        return cls(unbracketed(term), *listed, text.endswith(_INHERITED), doubted)


class Report(NamedTuple):
    """What became of each axiom, and what else may make a "no" incomplete."""

    kept: int = 0
    axioms: Rest = Rest.of()
    """Those that were not kept whole."""
    unread_imports: tuple[str, ...] = ()
    imports_followed: bool = False
    counted_superproperties: tuple[str, ...] = ()
    lost_in_sources: int = 0
    """What the triples lack: the axioms and imports that the sources of a result lost, and what was `skipped`."""
    causes: tuple[str, ...] = ()
    """Each `Cause` as a line, which is how it travels in a result's header."""
    skipped: int = 0
    """How many of `lost_in_sources` are parts of a file that its reader left out or did not expand."""

    def with_causes(self, causes: Sequence[Cause]) -> Report:
        """The report with these causes in place of any others of their terms. An inherited one stays so."""
        by_term = {cause.term: cause for cause in map(Cause.from_line, self.causes)}
        for new in causes:
            old = by_term.get(new.term, new)
            by_term[new.term] = (new if new.cells or new.constraints else old)._replace(
                inherited=new.inherited or old.inherited
            )
        return self._replace(causes=tuple(sorted(cause.to_line() for cause in by_term.values())))

    def with_terms_renamed(self, iris: Mapping[str, str]) -> Report:
        """The report with its axioms and causes under new names."""
        causes = (cause._replace(term=iris.get(cause.term, cause.term)) for cause in map(Cause.from_line, self.causes))
        axioms = self.axioms.renamed(lambda iri: iris.get(iri, iri)) if iris else self.axioms
        return self._replace(axioms=axioms, causes=tuple(sorted(cause.to_line() for cause in causes)))

    @property
    def weakened(self) -> int:
        """How many axioms the constraints hold only in part."""
        return self.axioms.counts.weakened

    @property
    def ignored(self) -> int:
        """How many axioms gave no constraint, though they may bear on one."""
        return self.axioms.bearing - self.weakened

    @property
    def losses(self) -> int:
        """All the axioms and imports that a result of this ontology does not wholly reflect."""
        return self.axioms.bearing + len(self.unread_imports) + self.lost_in_sources

    @property
    def beyond_constraints(self) -> int:
        """The `losses` with the harmless facts and the header's metadata: all that the constraints alone lack."""
        counts = self.axioms.counts
        return counts.total + counts.metadata + len(self.unread_imports) + self.lost_in_sources

    @property
    def complete(self) -> bool:
        """Whether the reading has no caveat. Whether an answer is complete is for `reasoning.completeness` to say."""
        return not self.losses and not self.counted_superproperties

    def caveats(self) -> list[str]:
        """What the counts do not tell."""
        found = []
        if self.unread_imports:
            why = "not found" if self.imports_followed else "not followed (use --imports)"
            found.append(f"imports {why}: {listing(f'<{iri}>' for iri in self.unread_imports)}")
        found += skipped_in("the input", self.skipped)
        if lost := self.lost_in_sources - self.skipped:
            found.append(f"derived from sources of which {lost:,} axioms were weakened or ignored")
        if self.counted_superproperties:
            listed = listing((f"<{iri}>" for iri in self.counted_superproperties), 3)
            found.append(
                'a "no" may be incomplete, since the values of sub-properties are not added up '
                f"toward a cardinality restriction on {listed}"
            )
        return found

    def summary(self) -> str:
        """The report in one line."""
        counts = f"{counted(self.kept, 'axiom')} kept, {self.weakened:,} weakened, {self.ignored:,} ignored"
        if facts := len(self.axioms) - self.axioms.bearing:
            counts += f"; {counted(facts, 'fact')} that cannot clash"
        return "; ".join([counts, *self.caveats()])

    def to_json(self) -> dict[str, Any]:
        """The fields that an answer's JSON takes from the report."""
        return {
            "kept": self.kept,
            "weakened": self.weakened,
            "ignored": self.ignored,
            "complete": self.complete,
            "unread_imports": list(self.unread_imports),
            "caveats": self.caveats(),
        }


def combined(reports: Sequence[Report]) -> Report:
    """The report of a result, from those of its operands."""
    if len(reports) == 1:
        return reports[0]
    return Report(
        sum(report.kept for report in reports),
        Rest.united([report.axioms for report in reports]),
        tuple(sorted({iri for report in reports for iri in report.unread_imports})),
        all(report.imports_followed for report in reports if report.unread_imports),
        tuple(sorted({iri for report in reports for iri in report.counted_superproperties})),
        sum(report.lost_in_sources for report in reports),
        tuple(sorted({cause for report in reports for cause in report.causes})),
        sum(report.skipped for report in reports),
    )
