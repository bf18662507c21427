"""Reads an ontology's constraints from triples. Each axiom is kept whole, weakened to what it entails, or ignored."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from lwonto_store.logic.constraints import AtLeast, Constraint, Inclusion, Role
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS, DATA_VALUED, OBJECT_VALUED, PROPERTY, Vocabulary
from lwonto_store.namespaces import LW
from lwonto_store.ntriples.nodes import Node, is_iri
from lwonto_store.owl.axioms import LogicalAxiom, Malformed, PropertyDomain, PropertyRange, SubClassOf
from lwonto_store.owl.built_in import BOTTOM_PROPERTIES, BUILT_IN_ANNOTATIONS, TOP_PROPERTIES
from lwonto_store.owl.expressions import Literal
from lwonto_store.owl.facts import rest_of
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.report import Report
from lwonto_store.owl.rest import Outside, fact_of
from lwonto_store.owl.triple_mapping.from_triples import AxiomReader
from lwonto_store.owl.triples import Triples, without_annotations
from lwonto_store.owl.weakening import Weakening
from lwonto_store.progress import step

LOST_IN_SOURCES = LW + "lostInSources"
EMPTIED_BY = LW + "emptiedBy"
_VALUED = OBJECT_VALUED | DATA_VALUED


class Reading(NamedTuple):
    """An ontology's constraints, with the report of how they were read."""

    theory: Theory
    report: Report
    iris: tuple[str, ...] = ()
    """The IRIs of the ontology and of its version."""
    annotation_properties: tuple[str, ...] = ()
    logical: Callable[[], Sequence[LogicalAxiom]] | None = None
    """Gives each logical axiom of the triples, without annotations. Only a fresh reading has it."""

    @property
    def kinds(self) -> Kinds:
        """The kinds of its terms."""
        return Kinds(self.theory.vocabulary, self.annotation_properties)

    def with_missing_imports(self, missing: Iterable[str] | None) -> Reading:
        """The reading of a document whose imports were followed, but for these. None if they were not followed."""
        if missing is None:
            return self
        return self._replace(report=self.report._replace(unread_imports=tuple(sorted(missing)), imports_followed=True))

    def with_skipped(self, skipped: int) -> Reading:
        """The reading of a document whose reader left out so many parts of its file."""
        lost = self.report.lost_in_sources - self.report.skipped + skipped
        return self._replace(report=self.report._replace(lost_in_sources=lost, skipped=skipped))


def read_axioms(ntriples: bytes, missing_imports: Iterable[str] | None = None) -> Reading:
    """The constraints of these triples, whatever their order and their blank node labels."""
    with step("Reading the axioms"):
        logical = without_annotations(ntriples)
        return _read(Triples(logical), f" <{LW}".encode() in logical).with_missing_imports(missing_imports)


def _read(triples: Triples, is_derived: bool) -> Reading:
    reader = AxiomReader(triples)
    weakening = Weakening(reader.kinds)
    constraints, general = _between_declared_terms(triples, reader.kinds.vocabulary)
    kept, outside = len(constraints), []
    named, axioms = constraints.copy(), []
    for axiom in map(reader.read, reader.of_terms(general)):
        if isinstance(axiom, Malformed):
            outside.append(Outside(axiom))
        elif isinstance(axiom, LogicalAxiom):
            axioms.append(axiom)
            meaning = weakening.meaning(axiom)
            constraints += meaning.constraints
            if meaning.whole:
                kept += 1
            else:
                outside.append(Outside(axiom, meaning.constraints))
    memberships = list(reader.memberships())
    theory = Theory(reader.kinds.result().vocabulary, constraints)

    iris = sorted(filter(is_iri, reader.ontologies)) + sorted(v for _, v in triples["versionIRI"] if is_iri(v))
    lost, causes = (_texts(triples, name) if is_derived else [] for name in (LOST_IN_SOURCES, EMPTIED_BY))
    report = Report(
        kept,
        rest_of(reader, theory, outside, memberships),
        unread_imports=tuple(sorted({value for _, value in triples["imports"] if is_iri(value)}.difference(iris))),
        counted_superproperties=tuple(theory.counted_superproperties),
        lost_in_sources=sum(int(count) for count in lost if count.isdecimal() and len(count) < 19),
        causes=tuple(sorted(causes)),
    )
    annotation_properties = tuple(sorted(reader.kinds.annotation_properties - BUILT_IN_ANNOTATIONS))
    properties = [term for term, kinds in theory.vocabulary.items() if kinds & PROPERTY]
    values, headers = triples.others([*properties, *TOP_PROPERTIES, *BOTTOM_PROPERTIES]), reader.ontologies

    @cache
    def logical() -> list[LogicalAxiom]:
        plain = [*memberships, *(triple for triple in values if triple[0] not in headers and triple[2][0] != "<")]
        return [*map(_named_axiom, named), *axioms, *map(fact_of, plain)]

    return Reading(theory, report, tuple(iris), annotation_properties, logical)


def _named_axiom(constraint: Constraint) -> LogicalAxiom:
    """The axiom that `_between_declared_terms` read as this constraint."""
    assert isinstance(constraint, Inclusion) and isinstance(constraint.upper, str)
    if isinstance(lower := constraint.lower, str):
        return SubClassOf(lower, constraint.upper)
    return (PropertyRange if lower.role.inverted else PropertyDomain)(Role(lower.role.property), constraint.upper)


def _between_declared_terms(
    triples: Triples, declared: Vocabulary
) -> tuple[list[Constraint], dict[str, list[tuple[Node, Node]]]]:
    """The parents, domains and ranges that are named, and by predicate the pairs that are left for the general rules.

    These are most of the axioms of a large ontology, and they never become values of the model.
    """
    constraints: list[Constraint] = []
    general: dict[str, list[tuple[Node, Node]]] = {"subClassOf": [], "domain": [], "range": []}
    for lower, upper in triples["subClassOf"]:
        if declared.get(lower) == CLASS == declared.get(upper) and lower != upper:
            constraints.append(Inclusion(lower, upper))
        else:
            general["subClassOf"].append((lower, upper))
    for name in ("domain", "range"):
        for term, upper in triples[name]:
            if declared.get(term, 0) & _VALUED and declared.get(upper) == CLASS:
                constraints.append(Inclusion(AtLeast(Role(term, name == "range")), upper))
            else:
                general[name].append((term, upper))
    return constraints, general


def _texts(triples: Triples, predicate: str) -> list[str]:
    return [Literal(value).text for _, _, value in triples.others([predicate]) if value[0] == '"']
