"""`impact`: for each use of an ontology, what a new release breaks."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from lwonto_store.errors import LwontoError, TimeLimitError, counted, listing
from lwonto_store.files.rdf_answer import RdfAnswer
from lwonto_store.namespaces import LW
from lwonto_store.ntriples.bracketed import rdf, xsd
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.literals import literal
from lwonto_store.ontology import Ontology
from lwonto_store.operations.diff.renames import Maps
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.operations.diff.wording import code, plain
from lwonto_store.operations.reasoner import Reasoner
from lwonto_store.owl.names import Texts, before_local_name
from lwonto_store.progress import step
from lwonto_store.publishing.impact.findings import Finding, Judge
from lwonto_store.publishing.impact.inputs import Given, as_given, failure, read
from lwonto_store.publishing.impact.use import Place, Use
from lwonto_store.reasoning.answers import Reasoned
from lwonto_store.reasoning.choice import complete
from lwonto_store.reasoning.completeness import not_read

_MARKDOWN_LINES = 50


class Judged(NamedTuple):
    """One use with its findings, or with the `error` for which it could not be judged."""

    name: str
    kind: str | None = None
    findings: Sequence[Finding] = ()
    error: str | None = None
    graph: str | None = None
    """Its IRI, if it is a graph of a store."""
    terms: int = 0
    """How many terms of the old release it mentions."""

    @property
    def broken(self) -> bool:
        """Whether a finding breaks it."""
        return any(each.breaks for each in self.findings)

    def to_json(self) -> dict[str, Any]:
        """The use as plain values."""
        return self._asdict() | {"broken": self.broken, "findings": [each.to_json() for each in self.findings]}


class Impact(Reasoned, RdfAnswer):
    """The `uses`, each with its findings. It is true if all were read and none is broken."""

    def __init__(
        self, successors: Successors, given: Sequence[Given], reasoner: Reasoner, warnings: Sequence[str]
    ) -> None:
        self._successors, self._warnings = successors, [*warnings, *successors.warnings]
        with step("Comparing the releases"):
            judge = Judge(successors, None if reasoner.layer == "lightweight" else reasoner.layer_for())
        self._gaps: list[str] = []
        # A query is judged last, when it is known which terms the data has.
        judged: dict[int, Judged] = {}
        queries: dict[int, Use] = {}
        in_data: set[str] | None = None
        for at, each in enumerate(given):
            judged[at] = Judged(each.name, graph=each.graph)
            try:
                with step(f"Judging {each.name}"):
                    if (use := read(each, successors)).kind in ("query", "update"):
                        queries[at] = use
                        continue
                    places = use.places(judge.terms)
                    judged[at] = self._judged(judged[at], use, places, judge.findings(use, places, None))
                    if use.kind in ("data", "ontology"):
                        in_data = {*(in_data or ()), *places}
            except TimeLimitError:
                raise
            except LwontoError as error:
                judged[at] = judged[at]._replace(error=failure(each, error))
        for at, use in queries.items():
            places = use.places(judge.terms)
            judged[at] = self._judged(judged[at], use, places, judge.findings(use, places, in_data))
        self.uses = list(judged.values())
        self.errors = tuple(each.error for each in self.uses if each.error)
        gaps = [*not_read(successors.old.report, successors.new.report), *self._gaps]
        if judge.losses or judge.gains or successors.old.report.unread_imports != successors.new.report.unread_imports:
            gaps += (f"in the old release, {gap}" for gap in judge.old_standing.gaps if gap not in judge.standing.gaps)
            gaps += (
                gap if gap in judge.old_standing.gaps else f"in the new release, {gap}" for gap in judge.standing.gaps
            )
            gaps += judge.gaps
        gaps += (f"{each.name} could not be read" for each in self.uses if each.error)
        super().__init__(judge.standing._replace(gaps=tuple(dict.fromkeys(gaps))), dict.fromkeys(self._warnings))

    def _judged(self, row: Judged, use: Use, places: dict[str, Place], findings: Sequence[Finding]) -> Judged:
        self._gaps += use.gaps
        self._warnings += use.warnings
        return row._replace(kind=use.kind, findings=findings, terms=len(places))

    def __bool__(self) -> bool:
        return not self.errors and not any(each.broken for each in self.uses)

    def _summary(self) -> str:
        broken, total = sum(each.broken for each in self.uses), len(self.uses) - len(self.errors)
        unread = f" {len(self.errors):,} more could not be read." if self.errors else ""
        return f"The new release breaks {f'{broken:,}' if broken else 'none'} of {counted(total, 'use')}.{unread}"

    def _lines(self, use: Judged) -> Iterator[tuple[str, str, str]]:
        """A word, a sentence and a place for each finding. The terms that only moved take one line together."""
        moves: dict[str, list[Finding]] = {}
        for each in use.findings:
            if (
                each.kind == "removed"
                and self._successors.moved.get(term := each.terms[0]) == each.successor is not None
            ):
                moves.setdefault(before_local_name(term), []).append(each)
        together = {start: some for start, some in moves.items() if some[1:]}
        for start, some in together.items():
            why = f"{len(some):,} terms move with their namespace, from <{start}> to <{self._successors.moves[start]}>"
            yield "break", why, str(Place.of_all(each.place for each in some))
        told = {id(each) for some in together.values() for each in some}
        for each in (each for each in use.findings if id(each) not in told):
            where = f"such as {each.place.examples[0]}" if each.kind == "invalid" else str(each.place)
            yield "break" if each.breaks else "notice", each.why, where

    def _verdict(self, use: Judged) -> str:
        if use.error:
            return "cannot be read"
        return "breaks" if use.broken else "holds" if use.terms else "names no term of the old release"

    def to_text(self) -> str:
        lines = [self._summary(), ""]
        for use in self.uses:
            lines.append(f"{use.name}{f' ({use.kind})' if use.kind else ''}: {self._verdict(use)}")
            for word, why, where in self._lines(use):
                lines += [f"  {word}: {why}", *([f"      {where}"] if where else [])]
        return self._text(lines)

    def to_markdown(self) -> str:
        """The report for a comment on a pull request."""
        lines = ["## Impact of the new release", "", self._summary()]
        for use in (each for each in self.uses if each.findings or each.error):
            rows = [
                f"- **{word}**: {code(self.spelling(why))}" + (f", {code(self.spelling(where))}" if where else "")
                for word, why, where in self._lines(use)
            ]
            if len(rows) > _MARKDOWN_LINES:
                rows[_MARKDOWN_LINES:] = [
                    "",
                    f"And {len(rows) - _MARKDOWN_LINES:,} more; the text and JSON formats list them all.",
                ]
            lines += ["", f"### {plain(use.name)}: {self._verdict(use)}", "", *(rows or [plain(use.error or "")])]
        if untouched := [
            code(" ".join(each.name.split())) for each in self.uses if not each.findings and not each.error
        ]:
            lines += ["", f"Not touched: {listing(untouched, _MARKDOWN_LINES)}."]
        return "\n".join([*lines, "", f"Judged by {plain(str(self.standing))}."])

    def to_json(self) -> dict[str, Any]:
        return self._json(broken=any(each.broken for each in self.uses), uses=[each.to_json() for each in self.uses])

    def document(self) -> Document:
        """The report as RDF: one node of type `lw:Impact`, whose properties are named after the keys of the JSON."""
        lines = [f"_:impact {rdf.type} <{LW}Impact>"]

        def describe(node: str, **values: Any) -> None:
            for key, value in values.items():
                for each in value if isinstance(value, list | tuple) else [] if value is None else [value]:
                    lines.append(f"{node} <{LW}{key}> {_written(key, each)}")

        describe(
            "_:impact",
            broken=any(each.broken for each in self.uses),
            complete=self.complete,
            layer=self.layer,
            gap=self.standing.gaps,
        )
        for at, use in enumerate(self.uses):
            lines.append(f"_:impact <{LW}use> _:use{at}")
            describe(f"_:use{at}", name=use.name, kind=use.kind, graph=use.graph, broken=use.broken, error=use.error)
            for number, finding in enumerate(use.findings):
                lines.append(f"_:use{at} <{LW}finding> _:finding{at}x{number}")
                describe(
                    f"_:finding{at}x{number}",
                    **{_SINGULAR.get(key, key): value for key, value in finding.to_json().items()},
                )
        prefixes = {**self._successors.old.names.prefixes, **self._successors.new.names.prefixes}
        return Document(
            "".join(f"{line} .\n" for line in lines).encode(),
            prefixes,
            (*self.warnings, *self.standing.caveat("more may be broken")),
        )


_SINGULAR = {"terms": "term", "suggestions": "suggestion", "lines": "line", "examples": "example"}


def _written(key: str, value: str | bool | int) -> str:
    if not isinstance(value, str):
        return literal(json.dumps(value), xsd.boolean if isinstance(value, bool) else xsd.integer)
    return f"<{value}>" if key in ("term", "successor", "suggestion", "graph") else literal(value)


def impact(
    old: Ontology,
    new: Ontology,
    uses: Any,
    *,
    map: Maps = (),
    replaced_by: Texts = (),
    ignore_missing: bool = False,
    reasoner: str | None = None,
    timeout: float | None = None,
    require_complete: bool = False,
) -> Impact:
    """What the new release breaks for each use: a query or update, data, shapes, an alignment, terms or an ontology.

    `uses` is one or a list of these: the path of a file or a folder; a file's bytes; an `Ontology`, a `Data` or an
    rdflib graph; an `OntologyStore`, for its graphs but the two releases; a dictionary from names to texts or triples.

    >>> new = Ontology.from_text("<urn:Dog> SubClassOf <urn:Pet>")
    >>> old = new.select("<urn:Cat> SubClassOf <urn:Pet>")
    >>> (use,) = impact(old, new, {"pets": "ASK { ?x a <urn:Pet> }"}).uses
    >>> print(*(each.kind for each in use.findings))
    answers_lost
    """
    warnings: list[str] = []
    releases = {origin.graph for release in (old, new) for origin in release.origin}
    given = [each for each in as_given(uses, warnings.append) if not (each.is_unasked and each.graph in releases)]
    successors = Successors(old, new, map, replaced_by, ignore_missing)
    answer = Impact(successors, given, Reasoner(old, reasoner, timeout=timeout), warnings)
    return complete(answer) if require_complete else answer
