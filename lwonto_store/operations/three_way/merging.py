"""`ThreeWay`: the merge of two branches, with its conflicts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from lwonto_store.errors import InputError, MergeConflictError
from lwonto_store.files.imports import ontology_subjects
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.operations.three_way.edits import Edits
from lwonto_store.operations.three_way.meaning import MeaningCheck, Reasoning
from lwonto_store.operations.three_way.report import Conflicts
from lwonto_store.operations.three_way.units import split
from lwonto_store.owl.restating import without_lines
from lwonto_store.progress import step

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_LIGHTWEIGHT = Reasoning()


class ThreeWay:
    """The result has each unit that both sides have, or that either added. `prefer` settles conflicts of annotations.

    >>> from lwonto_store import Ontology
    >>> ancestor, ours, theirs = (
    ...     Ontology.from_text(text, {"": "urn:"}) for text in ("Class: :A", ":A SubClassOf :B", ":A DisjointWith :B")
    ... )
    >>> [(each.kind, each.term) for each in ThreeWay(ancestor, ours, theirs).conflicts.conflicts]
    [('empty', 'urn:A')]
    """

    def __init__(
        self,
        ancestor: Ontology,
        ours: Ontology,
        theirs: Ontology,
        prefer: str | None = None,
        reasoning: Reasoning = _LIGHTWEIGHT,
    ) -> None:
        if prefer not in (None, "ours", "theirs"):
            raise InputError(f"prefer must be one of ours, theirs, not {prefer!r}")
        with step("Merging"):
            documents = [_document_of(each) for each in (ancestor, ours, theirs)]
            versions = split(documents)
            edits = Edits(versions, ancestor, (ours, theirs))
            found = edits.conflicts
            settled = [each for each in found if prefer and each.of_annotations]
            units = edits.merged(settled, prefer)
            ntriples = versions.ntriples(units, edits.joined_lines)
            document = Document(ntriples, _prefixes(documents), missing_imports=_missing_imports(documents[1:]))
            self._merged = ours.with_document("merge3", document, [theirs, ancestor])
        remaining, standing = [each for each in found if each not in settled], None
        # A side may have changed the logic in a part that reading left out.
        if edits.changed_the_logic_twice(units) or any(each.skipped > each.unexpanded for each in documents[1:]):
            with step("Looking for conflicts of meaning"):
                of_meaning, standing = MeaningCheck(self._merged, (ours, theirs), edits, reasoning).conflicts()
            remaining += of_meaning
        self.conflicts = report = Conflicts(
            remaining, (ours, theirs, ancestor), standing, [*settled, *edits.removed_and_replaced]
        )
        warnings = sorted(f"kept {prefer} for {report.named(each.term)}: {report.message(each)}" for each in settled)
        warnings += sorted(
            f"{each.by} removed the {report.named(each.other)} of {report.named(each.term)}; the other's new one stays"
            for each in edits.removed_and_replaced
        )
        if standing:
            warnings += standing.caveat(f"the layer {standing.layer} may have missed a conflict of meaning")
        self._merged.warnings = report.warnings = tuple(map(report.spelling, warnings))

    def result(self) -> Ontology:
        """The merged ontology. It raises `MergeConflictError` if there is a conflict."""
        if not self.conflicts:
            raise MergeConflictError(str(self.conflicts), self.conflicts)
        return self._merged


def merge_branches(
    ancestor: Ontology | None, ours: Ontology, others: Sequence[Ontology], prefer: str | None
) -> Ontology:
    """The three-way merge for the arguments of `Ontology.merge`."""
    if ancestor is None:
        raise InputError("prefer is for the three-way merge; give the common ancestor too")
    return ThreeWay(ancestor, ours, the_other_branch(others), prefer).result()


def the_other_branch(others: Sequence[Ontology]) -> Ontology:
    """Theirs, which must be the only operand after ours."""
    if len(others) != 1:
        raise InputError(f"a merge with an ancestor takes two operands, ours and theirs, but got {len(others) + 1}")
    return others[0]


def _document_of(ontology: Ontology) -> Document:
    """The header of an operation's result only tells how that was derived, which is no edit to merge."""
    document = ontology.document()
    if ontology.source is not None or ontology.form:
        return document
    headers = [unbracketed(subject).decode() for subject in ontology_subjects(document)]
    return document._replace(ntriples=without_lines(document.ntriples, set(nt.split(document.about(headers)))))


def _prefixes(documents: Sequence[Document]) -> Mapping[str, str]:
    """Those of both sides. Where they differ, ours counts unless only theirs changed it."""
    before, ours, theirs = (each.prefixes for each in documents)
    return {**theirs, **{key: iri for key, iri in ours.items() if key not in theirs or before.get(key) != iri}}


def _missing_imports(sides: Sequence[Document]) -> tuple[str, ...] | None:
    if any(each.missing_imports is None for each in sides):
        return None
    return tuple(dict.fromkeys(iri for each in sides for iri in each.missing_imports or ()))
