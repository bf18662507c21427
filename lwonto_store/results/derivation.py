"""How a result came about, and the triples that follow from that. Nothing is fetched before it is asked for."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, Protocol

from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Constraint
from lwonto_store.logic.vocabulary import PROPERTY
from lwonto_store.ntriples import lines as text
from lwonto_store.ntriples.canonical import canonicalize
from lwonto_store.ntriples.iris import with_iris_replaced
from lwonto_store.owl import theory_writer as writing
from lwonto_store.owl.annotations import CARRIED, Annotations
from lwonto_store.owl.axioms import Axiom
from lwonto_store.owl.built_in import RESERVED_NAMESPACES
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.report import Report
from lwonto_store.owl.theory_reader import Reading, read_axioms
from lwonto_store.owl.triple_mapping.contents import Header, write_contents
from lwonto_store.progress import step
from lwonto_store.results import header
from lwonto_store.results.around import HEADER
from lwonto_store.results.carrying import Carrying, Form, LeftOut
from lwonto_store.results.parents import named_inclusions
from lwonto_store.results.parts import Parts
from lwonto_store.results.selection import Selection, Taken

_WITHOUT_PARENTS = ("minimize", "difference", "strictDifference", "closure")
"""These write their constraints as they are. The closure has every parent already."""


class Operand(Protocol):
    """An ontology as a result draws on it."""

    reading: Reading

    @property
    def report(self) -> Report:
        """The report of what it holds itself."""

    def around(self, subjects: Collection[str] | None) -> bytes:
        """As `Surroundings.around`."""


class _Body(NamedTuple):
    ntriples: bytes
    left_out: LeftOut
    lost: int
    """The axioms that were left out or lost earlier, and that may bear on an answer."""


class Derivation:
    """A theory and what it takes along from its operands; or with `triples`, these triples."""

    def __init__(
        self,
        verb: str,
        reading: Reading,
        operands: Sequence[Operand],
        carrying: Carrying,
        renamed: Mapping[str, str] | None = None,
        adding: Sequence[Axiom] = (),
        triples: bytes | None = None,
        lost: int = 0,
    ) -> None:
        self.carrying = carrying
        self._verb, self._reading, self._theory, self._operands = verb, reading, reading.theory, operands
        self._renamed, self._adding, self._triples, self._lost = renamed or {}, adding, triples, lost

    def left_out(self, form: Form) -> LeftOut:
        """What the operands hold and the result does not."""
        if not form.get("constraints_only"):
            return self._body.left_out
        counts = self._reading.report.axioms.counts
        return LeftOut(counts.beyond_facts, counts.total - counts.beyond_facts)

    def report(self, read: Report, form: Form) -> Report:
        """The report of what the result holds, from that of how its sources were `read`."""
        if form.get("constraints_only"):
            return Report(read.kept, lost_in_sources=read.losses, causes=read.causes)
        held = read_axioms(self._body.ntriples).report.axioms
        return read._replace(axioms=held, lost_in_sources=self._body.lost, unread_imports=self._imports(read))

    def ntriples(self, operation: str, reading: Reading, annotations: Annotations, form: Form) -> bytes:
        """The header, and after it all else."""
        report, terms = reading.report, self._theory.vocabulary
        if form.get("constraints_only"):
            body, used = writing.write_constraints(self._theory, annotations)
            said = writing.Provenance(operation, reading.iris, report.losses, report.causes)
        else:
            body, used = self._body.ntriples, set()
            imports = self._imports(report)
            lost = self._body.lost + len(report.unread_imports) - len(imports)
            said = writing.Provenance(operation, reading.iris, lost, report.causes, imports)
            said = said._replace(licences=self._headers.licences, lines=self._headers.of_licences)
        if form.get("keep_header"):
            said = said._replace(subject=self._headers.subject, lines=[*self._headers.own, *said.lines])
        head = writing.write_header(said, body, used, terms)
        return header.named(head, form.get("ontology_iri"), form.get("version_iri")) + body

    def _imports(self, read: Report) -> tuple[str, ...]:
        """A result that carries all else also imports what its operands do. A fragment stands alone."""
        return read.unread_imports if self.carrying.rest == "all" else ()

    @cached_property
    def _headers(self) -> header.Headers:
        return header.of_operands([self._parts(operand, ()) for operand in self._operands], self._reading.report)

    def _parts(self, operand: Operand, subjects: Collection[str] | None) -> Parts:
        ntriples = operand.around(None if subjects is None else {HEADER, *operand.reading.iris, *subjects})
        if subjects is not None or self.carrying.rest != "all":
            return Parts(ntriples, operand.reading.theory, operand.reading.kinds)
        if self._renamed:
            ntriples = _canonical(with_iris_replaced(ntriples, self._renamed))
        return Parts(ntriples, self._theory, self._kinds)

    @cached_property
    def _kinds(self) -> Kinds:
        vocabulary = self._theory.vocabulary
        annotating = [term for term in self._reading.annotation_properties if not vocabulary.get(term, 0) & PROPERTY]
        return Kinds(vocabulary, annotating)

    @cached_property
    def _body(self) -> _Body:
        reports = [operand.report for operand in self._operands]
        lost = sum(report.lost_in_sources for report in reports) + self._lost
        if self._triples is not None:
            return _Body(self._triples, LeftOut(), lost)
        theory, rest = self._theory, self.carrying.rest
        with step("Gathering what the result carries"):
            named = set() if self._verb in _WITHOUT_PARENTS else named_inclusions(theory)
            stated: dict[Constraint, None] = dict.fromkeys((*theory.listed, *named))
            selection = Selection(self.carrying, theory.vocabulary, stated)
            subjects = None if rest in ("all", "common") else {*theory.terms, *self.carrying.chosen}
            operands = [self._parts(operand, subjects) for operand in self._operands]
            self._headers = header.of_operands(operands, self._reading.report)  # saves a second look at each operand
            taken = selection.taken(operands)
            added = [selection.everything(self._added())] if self._adding else []
        axioms = facts = 0
        for report, each in zip(reports, taken, strict=True) if rest != "all" else ():
            counts, held = report.axioms.counts, [one.outside for one in each.axioms if not one.whole]
            beyond = counts.beyond_facts - sum(not one.is_fact for one in held)
            total = counts.total - len(held) - each.facts
            axioms, facts = axioms + max(beyond, 0), facts + max(total - beyond, 0)
            lost += max(total, 0) if report.axioms.bears_on_meaning else 0
        left_out = LeftOut(axioms, facts, sum(each.unstated for each in taken))
        return _Body(self._written([*taken, *added], stated, named), left_out, lost)

    def _added(self) -> Parts:
        return Parts(_canonical(write_contents(Header(), self._adding, self._kinds)), self._theory, self._kinds)

    def _written(self, taken: Sequence[Taken], stated: Collection[Constraint], named: Collection[Constraint]) -> bytes:
        """An axiom that is carried stands in place of its constraints, but a named parent is always a triple."""
        axioms = [axiom for each in taken for axiom in each.axioms]
        replaced = {each for axiom in axioms for each in axiom.constraints if axiom.whole or each not in named}
        constraints = [each for each in stated if each not in replaced]
        lines = set().union(*(each.lines for each in taken))
        predicates = {predicate[1:-1] for predicate in {line.split(" ", 2)[1] for line in lines}}
        lines.update(map(writing.annotation_declaration, filter(self._is_to_be_declared, predicates)))
        return writing.write_terms(self._theory, constraints, sorted(lines), predicates)

    def _is_to_be_declared(self, predicate: str) -> bool:
        """A fragment declares the annotation properties that it uses, unless an import may make them something else."""
        readings = [operand.reading for operand in self._operands]
        if predicate.startswith(RESERVED_NAMESPACES) or predicate in self._theory.vocabulary:
            return False
        if predicate in CARRIED or predicate in self._kinds.annotation_properties:
            return True
        return self.carrying.rest != "all" and not any(
            predicate in each.theory.vocabulary or each.report.unread_imports for each in readings
        )


def _canonical(ntriples: bytes) -> bytes:
    return text.join(canonicalize(text.split(ntriples))[0])
