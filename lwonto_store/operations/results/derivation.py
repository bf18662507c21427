"""How a result came about, and the triples that follow from that. Nothing is fetched before it is asked for."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Constraint, RoleInclusion
from lwonto_store.logic.vocabulary import DATA_VALUED, OBJECT_VALUED, PROPERTY, PROPERTY_KINDS
from lwonto_store.namespaces import OWL, RDF, SWRL
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.canonical import canonical_text
from lwonto_store.ntriples.iris import with_iris_replaced
from lwonto_store.operations.results import header
from lwonto_store.operations.results.carrying import EVERYTHING, Carrying, Form, LeftOut
from lwonto_store.operations.results.definitions import definitions_for
from lwonto_store.operations.results.parents import named_inclusions
from lwonto_store.operations.results.parts import Parts, without_plain_axioms
from lwonto_store.operations.results.selection import Selection, Taken
from lwonto_store.owl import theory_writer as writing
from lwonto_store.owl.annotations import CARRIED, Annotations
from lwonto_store.owl.axioms import Axiom
from lwonto_store.owl.built_in import RESERVED_NAMESPACES
from lwonto_store.owl.composite_roles import composite_properties, counts_any
from lwonto_store.owl.expressions import is_about_anonymous
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.report import Report
from lwonto_store.owl.rest import Rest
from lwonto_store.owl.successors import with_successors_as_iris
from lwonto_store.owl.theory_reader import Reading, read_axioms
from lwonto_store.owl.triple_mapping.contents import Header, write_contents
from lwonto_store.owl.value import order
from lwonto_store.progress import step

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_ARGUMENT = nt.iri_objects(SWRL + "argument1", SWRL + "argument2", RDF + "first")
_WITHOUT_PARENTS = ("minimize", "difference", "strictDifference", "closure")
"""These write their constraints as they are. The closure has every parent already."""


class _Body(NamedTuple):
    ntriples: bytes
    left_out: LeftOut
    lost: int
    """The axioms that were left out here, and that may bear on an answer."""
    licences: header.Licences


class Derivation:
    """A theory, and what it takes along from its operands. `reading` has the theory, and how the operands were read."""

    def __init__(
        self,
        verb: str,
        reading: Reading,
        operands: Sequence[Ontology],
        carrying: Carrying,
        renamed: Mapping[str, str] | None = None,
        adding: Sequence[Axiom] = (),
    ) -> None:
        self.carrying = carrying
        self._verb, self._reading, self._theory, self._operands = verb, reading, reading.theory, operands
        self._renamed, self._adding = renamed or {}, adding
        self._is_unchanged = carrying == EVERYTHING and not renamed and not adding
        """Whether it carries just what its operands hold."""

    def left_out(self, form: Form) -> LeftOut:
        """What the operands hold and the result does not."""
        if not form.get("constraints_only"):
            return self._body.left_out
        counts = self._reading.report.axioms.counts
        return LeftOut(counts.beyond_facts, counts.total - counts.beyond_facts)

    def report(self, read: Report, form: Form) -> Report:
        """The report of what the result holds, from that of how its sources were `read`."""
        if form.get("constraints_only"):
            return Report(read.kept, lost_in_sources=read.beyond_constraints, causes=read.causes)
        held = self._held_by_the_operands() if self._is_unchanged else None
        if held is None:
            held = read_axioms(self._body.ntriples).report.axioms
        return read._replace(axioms=held, lost_in_sources=self._lost(), unread_imports=self._imports())

    def _held_by_the_operands(self) -> Rest | None:
        """Their rest, if it is the result's too. In a union, facts may come to clash and annotations become facts."""
        rests = [operand.report.axioms for operand in self._operands]
        if len(rests) == 1 and self._theory.vocabulary == self._operands[0].reading.theory.vocabulary:
            return None if self._verb == "select" else rests[0]
        if any(rest.counts.total > rest.counts.beyond_facts for rest in rests):
            return None
        properties = {term: kinds for term, kinds in self._theory.vocabulary.items() if kinds & PROPERTY}
        for operand in self._operands:
            own = operand.reading.theory.vocabulary
            new = {term for term in properties if not own.get(term, 0) & (OBJECT_VALUED | DATA_VALUED)}
            if new and not new.isdisjoint(nt.predicate_iris(nt.decoded(operand.around(None)))):
                return None
        return Rest.united(rests)

    def around(self, subjects: Collection[str] | None) -> bytes | None:
        """What the next operation needs of this result, if the operands can give that without its being written."""
        if not self._is_unchanged:
            return None
        return b"".join(operand.around(subjects) for operand in self._operands)

    def ntriples(self, operation: str, reading: Reading, annotations: Annotations, form: Form) -> bytes:
        """The header, and after it all else."""
        report = reading.report
        said = writing.Provenance(operation, reading.iris, report.beyond_constraints, report.causes)
        if form.get("constraints_only"):
            body, used = writing.write_constraints(self._theory, annotations)
        else:
            body, used, licences = self._body.ntriples, set(), self._body.licences
            said = said._replace(lost_in_sources=self._lost(), imports=self._imports())
            said = said._replace(licences=licences.named, lines=licences.lines)
        if form.get("keep_header") and self._operands:
            first = self._operands[0]
            parts = Parts(first.header_triples(), first.reading.theory, first.reading.kinds)
            subject, lines = header.own(parts, report.unread_imports)
            said = said._replace(subject=subject, lines=[*lines, *said.lines])
        head = writing.write_header(said, body, used, self._theory.vocabulary)
        return header.named(head, form.get("ontology_iri"), form.get("version_iri")) + body

    def _imports(self) -> tuple[str, ...]:
        """A result that carries all else also imports what its operands do. A fragment stands alone."""
        unread = {iri for operand in self._operands for iri in operand.report.unread_imports}
        # An operand that another imports is no longer missing.
        return tuple(sorted(unread.difference(self._reading.iris))) if self.carrying.rest == "all" else ()

    def _lost(self) -> int:
        """The axioms and imports that the result lacks of its sources, and that may bear on an answer."""
        reports = [operand.report for operand in self._operands]
        lost = sum(report.lost_in_sources for report in reports)
        if self.carrying.rest == "all":
            return lost
        return lost + self._body.lost + len({iri for report in reports for iri in report.unread_imports})

    def _parts(self, operand: Ontology) -> Parts:
        if self.carrying.rest != "all":
            subjects = None if self.carrying.rest == "common" else self._theory.terms | self.carrying.chosen
            # Listed axioms are written anew, so the operand has only to give their annotations.
            ntriples = operand.around(subjects, without_plain_axioms if self.carrying.rest == "listed" else iter)
            if subjects is not None and SWRL.encode() in ntriples and (arguments := _ARGUMENT.findall(ntriples)):
                # Only its declaration tells a rule's variable from an individual.
                about = operand.around({iri.decode() for iri in arguments})
                ntriples += nt.join(nt.find_lines(about, value=nt.one_of([SWRL + "Variable"])))
            return Parts(ntriples, operand.reading.theory, operand.reading.kinds)
        ntriples = operand.around(None)
        if self._renamed:
            ntriples = with_successors_as_iris(ntriples, self._renamed, operand.names)
            ntriples = canonical_text(with_iris_replaced(ntriples, self._renamed))
        return Parts(ntriples, self._theory, self._kinds)

    @cached_property
    def _kinds(self) -> Kinds:
        vocabulary = self._theory.vocabulary
        annotating = [term for term in self._reading.annotation_properties if not vocabulary.get(term, 0) & PROPERTY]
        return Kinds(vocabulary, annotating)

    @cached_property
    def _body(self) -> _Body:
        theory, is_listed = self._theory, self.carrying.rest == "listed"
        with step("Gathering what the result carries"):
            named = set() if is_listed or self._verb in _WITHOUT_PARENTS else named_inclusions(theory)
            stated: dict[Constraint, None] = {} if is_listed else dict.fromkeys((*theory.listed, *named))
            selection = Selection(self.carrying, theory.vocabulary, stated)
            operands = list(map(self._parts, self._operands))
            taken = selection.taken(operands)
            left_out, lost = self._counted(taken)
            if self.carrying.rest != "all":
                for operand, each in zip(self._operands, taken, strict=True):
                    each.lines.update(definitions_for(each.lines, operand.around, self._kinds))
            if is_listed:
                taken.append(self._listed(operands, taken))
            elif self._adding:
                taken.append(selection.everything(Parts(self._triples_of(self._adding), theory, self._kinds)))
        return _Body(self._written(operands, taken, stated, named), left_out, lost, header.licences(operands))

    def _counted(self, taken: Sequence[Taken]) -> tuple[LeftOut, int]:
        """What is left out, and how much of that may bear on an answer. A list of axioms leaves none out."""
        axioms = facts = lost = 0
        for operand, each in zip(self._operands, taken, strict=True):
            if self.carrying.rest not in ("all", "listed"):
                rest, held = operand.report.axioms, [one.outside for one in each.axioms if not one.whole]
                beyond = max(0, rest.counts.beyond_facts - sum(not one.is_fact for one in held))
                total = max(beyond, rest.counts.total - len(held) - each.facts)
                axioms, facts, lost = axioms + beyond, facts + total - beyond, lost + min(total, rest.bearing)
        return LeftOut(axioms, facts, len({axiom for each in taken for axiom in each.unstated})), lost

    def _listed(self, operands: Sequence[Parts], taken: Sequence[Taken]) -> Taken:
        """The lines of the listed axioms that were not `taken` with their annotations; and the annotations of facts."""
        others = self.carrying.listed.difference(one.outside.axiom for each in taken for one in each.axioms)
        lines = set(nt.decoded(self._triples_of(self._with_annotated_anonymous(others))))
        return Taken(lines.union(*(parts.closure(lines & parts.facts) for parts in operands)), (), 0, ())

    def _with_annotated_anonymous(self, axioms: frozenset[Axiom]) -> frozenset[Axiom]:
        """Axioms about an anonymous individual are all written anew, with their annotations, so that it stays one."""
        if not (anonymous := set(filter(is_about_anonymous, axioms))):
            return axioms
        stated = (axiom for operand in self._operands for axiom in operand.contents.axioms)
        annotated = [axiom for axiom in stated if axiom.annotations and axiom.bare() in anonymous]
        return axioms.difference(axiom.bare() for axiom in annotated).union(annotated)

    def _triples_of(self, axioms: Iterable[Axiom]) -> bytes:
        """The order fixes the labels of the blank nodes, which look like none of an operand's canonical ones."""
        return write_contents(Header(), sorted(axioms, key=order), self._kinds)

    def _written(
        self,
        operands: Sequence[Parts],
        taken: Sequence[Taken],
        stated: Collection[Constraint],
        named: Collection[Constraint],
    ) -> bytes:
        """An axiom that is carried stands in place of its constraints, but a named parent is always a triple."""
        axioms = [axiom for each in taken for axiom in each.axioms]
        replaced = {each for axiom in axioms for each in axiom.constraints if axiom.whole or each not in named}
        constraints = [each for each in stated if each not in replaced]
        composite = composite_properties((axiom.outside.axiom for axiom in axioms), self._theory.listed)
        given = (each for operand in self._operands for each in operand.reading.theory.listed)
        if composite and self._verb == "closure" and not any(counts_any(each, composite) for each in given):
            # Such a consequence follows from the rest all the same, and written out it would leave OWL 2 DL.
            constraints = [each for each in constraints if not counts_any(each, composite)]
        lines = set[str]().union(*(each.lines for each in taken))
        predicates = nt.predicate_iris(lines)
        lines.update(map(writing.annotation_declaration, filter(self._is_to_be_declared, predicates)))
        kindless = self._kindless(operands, predicates)
        return writing.write_terms(self._theory, constraints, sorted(lines), kindless, composite)

    def _kindless(self, operands: Sequence[Parts], used: set[str]) -> set[str]:
        """The used properties that get no kind, since with one each annotation that uses them would become a fact.

        Where all is carried, so is whatever showed the kind of a plain `rdf:Property`.
        """

        def typed(*types: str) -> set[str]:
            return {term for parts in operands for type_ in types for term in parts.typed(type_)}

        vocabulary = self._theory.vocabulary
        found = {term for term in used if vocabulary.get(term, 0) & PROPERTY_KINDS == PROPERTY}
        relatives: dict[str, list[str]] = {}
        for lower, upper in (each for each in self._theory.listed if found and isinstance(each, RoleInclusion)):
            relatives.setdefault(lower.property, []).append(upper.property)
            relatives.setdefault(upper.property, []).append(lower.property)
        pending = list(found)
        for term in pending:  # A reader would give each the kind of the properties above and below it.
            fresh = [other for other in relatives.pop(term, ()) if vocabulary[other] & PROPERTY_KINDS == PROPERTY]
            found.update(fresh)
            pending += fresh
        if self.carrying.rest != "all":
            return found
        plain = typed(RDF + "Property") - typed(OWL + "ObjectProperty", OWL + "DatatypeProperty")
        return found | (used & plain).difference(*(axiom.terms for axiom in self._adding))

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
