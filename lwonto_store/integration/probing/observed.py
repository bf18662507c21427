"""The constraints that hold in some data, as an ontology in which each has the count behind it.

A constraint holds if the data has no case against it. That is evidence and no proof: more data may break it.
"""

from __future__ import annotations

from collections.abc import Iterator
from hashlib import sha256
from itertools import combinations
from typing import Any, Unpack

from lwonto_store.errors import InputError, LimitError
from lwonto_store.integration.data import Data
from lwonto_store.integration.probing.census import Census, Use
from lwonto_store.logic.cliques import MAX_CONSTRAINTS
from lwonto_store.logic.constraints import (
    AtLeast,
    Concept,
    Constraint,
    Disjoint,
    Empty,
    Inclusion,
    Role,
    RoleInclusion,
    disjoint,
    with_converses,
)
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS, DATA_VALUED, DATATYPE, OBJECT_VALUED, PROPERTY, is_built_in
from lwonto_store.namespaces import LW, OWL, RDF, RDFS, XSD
from lwonto_store.ntriples.document import Document
from lwonto_store.ontology import Ontology
from lwonto_store.operations.results.carrying import Form
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.expressions import Literal
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.theory_writer import axiom_of
from lwonto_store.owl.triple_mapping.contents import Header, write_contents

SUPPORT, OBSERVED = LW + "support", LW + "observed"
LARGEST_BOUND = 3
"""That nobody happens to have more than 37 values says nothing of the source, so only small bounds are stated."""

_CAVEAT = "These constraints were observed in data. They held in all of it, but the source does not promise them."
_TYPES = {
    CLASS: OWL + "Class",
    DATATYPE: RDFS + "Datatype",
    PROPERTY: RDF + "Property",
    PROPERTY | OBJECT_VALUED: OWL + "ObjectProperty",
    PROPERTY | DATA_VALUED: OWL + "DatatypeProperty",
}


def probe(data: Any, *, min_support: int = 1, limit: int = MAX_CONSTRAINTS, **form: Unpack[Form]) -> Ontology:
    """The ontology that is observed in a `Data`, a file or an rdflib graph.

    A class with fewer than `min_support` members, or a property with fewer subjects, is left out.
    """
    if min_support < 1:
        raise InputError(f"min_support is a number of individuals, 1 or more, so it cannot be {min_support}")
    source = Data.read(data)
    observation = _Observation(Census(source), min_support, limit)
    theory = minimize(Theory.of(observation.constraints(), observation.vocabulary))
    warnings = (*observation.warnings(), *source.gaps)
    document = Document(observation.triples(theory), dict(source.prefixes), warnings)
    return Ontology.from_document(document).written(**form)


class _Observation:
    def __init__(self, census: Census, min_support: int, limit: int) -> None:
        self._census, self._limit = census, limit
        self._classes = {iri: count for iri, count in census.members.items() if count >= min_support}
        properties = [role for role, use in census.uses.items() if not role.inverted and use.subjects >= min_support]
        self._kinds = {role.property: self._kind(role) for role in properties}
        self._left_out = len(census.members) + sum(not role.inverted for role in census.uses)
        self._left_out -= len(self._classes) + len(properties)
        self.vocabulary = {
            term: (CLASS if term in self._classes else 0) | self._kinds.get(term, 0)
            for term in (*self._classes, *self._kinds)
        }
        self._ranges = dict(self._datatype_ranges())
        self.vocabulary |= dict.fromkeys(self._ranges.values(), DATATYPE)

    def _kind(self, role: Role) -> int:
        if role.property not in self._census.literals:
            return PROPERTY | OBJECT_VALUED
        return PROPERTY if role.inverse() in self._census.uses else PROPERTY | DATA_VALUED

    def _is_kept(self, role: Role) -> bool:
        """Only a property whose values are all individuals has an inverse."""
        kind = self._kinds.get(role.property, 0)
        return bool(kind & OBJECT_VALUED if role.inverted else kind)

    def _datatype_ranges(self) -> Iterator[tuple[str, str]]:
        """The one datatype of a property's values, or xsd:decimal for a mix of numbers, if no value is ill formed."""
        candidates: dict[str, list[str]] = {}
        for term, kind in self._kinds.items():
            if kind & DATA_VALUED:
                first, *others = self._census.literals[term]
                candidates.setdefault(XSD + "decimal" if others else first, []).append(term)
        for datatype, properties in sorted(candidates.items()):
            if datatype not in self.vocabulary and (is_built_in(datatype) or not datatype.startswith((RDFS, OWL))):
                yield from ((term, datatype) for term in self._census.fitting(properties, datatype))

    def constraints(self) -> Iterator[Constraint]:
        """All that hold, with many that follow from others."""
        census = self._census
        yield from self._among_classes()
        yield from (Inclusion(AtLeast(Role(term, True)), datatype) for term, datatype in self._ranges.items())
        for role, use in census.uses.items():
            if self._is_kept(role) and use.most <= LARGEST_BOUND:
                yield Empty(AtLeast(role, use.most + 1))
        for (role, term), use in census.uses_by_class.items():
            if self._is_kept(role) and term in self._classes:
                yield from self._of_a_class(term, role, use)
        for (term, upper), links in census.shared_links.items():
            alike = term in self._kinds and self._kinds[term] == self._kinds.get(upper.property)
            if alike and self._is_kept(upper) and links == census.uses[Role(term)].links:
                yield RoleInclusion(Role(term), upper)

    def _among_classes(self) -> Iterator[Constraint]:
        shared, classes = self._census.shared_members, self._classes
        above: dict[str, set[str]] = {term: set() for term in classes}
        for (lower, upper), count in shared.items():
            if lower in classes and upper in classes and count == classes[lower]:
                yield Inclusion(lower, upper)
                if count < classes[upper]:
                    above[lower].add(upper)
        if (pairs := len(classes) * (len(classes) - 1) // 2) > self._limit:
            raise LimitError(
                f"the data has {len(classes):,} classes, and so {pairs:,} pairs that may be disjoint, which is past "
                f"the limit of {self._limit:,}; leave out the small ones with --min-support, or raise --limit"
            )

        def overlaps(one: str, others: set[str]) -> bool:
            return all(one == other or (one, other) in shared for other in others)

        # Where a class above one of two is apart from the other too, that higher pair says it already.
        for one, other in combinations(classes, 2):
            if (one, other) not in shared and overlaps(one, above[other]) and overlaps(other, above[one]):
                yield from disjoint([one, other])

    def _of_a_class(self, term: str, role: Role, use: Use) -> Iterator[Constraint]:
        if use.subjects == self._census.uses[role].subjects:
            yield Inclusion(AtLeast(role), term)
        if use.subjects == self._classes[term]:
            yield Inclusion(term, AtLeast(role, min(use.fewest, LARGEST_BOUND)))
        if use.most <= LARGEST_BOUND:
            yield from disjoint([term, AtLeast(role, use.most + 1)])

    def _support(self, constraint: Constraint) -> int:
        """How many individuals or links could have broken the constraint."""
        match constraint:
            case RoleInclusion(role, _):
                return self._census.uses[role].links
            case Disjoint((str(term), AtLeast())):
                return self._classes[term]
            case Disjoint(members):
                return sum(map(self._cases, members))
        return self._cases(constraint.concept if isinstance(constraint, Empty) else constraint.lower)

    def _cases(self, concept: Concept) -> int:
        if isinstance(concept, str):
            return self._classes[concept]
        uses = self._census.uses
        # The values of a data property are counted as links.
        return uses[concept.role].subjects if concept.role in uses else uses[concept.role.inverse()].links

    def triples(self, theory: Theory) -> bytes:
        """The theory as OWL. Its header is named by a hash of the rest, and marks it as observed."""

        def support(count: int) -> ax.Annotation:
            return ax.Annotation(SUPPORT, Literal.of(str(count), XSD + "integer"))

        axioms: list[ax.Axiom] = [ax.Declaration(term, OWL + "AnnotationProperty") for term in (OBSERVED, SUPPORT)]
        for term, count in sorted(self._classes.items()):
            axioms += ax.Declaration(term, _TYPES[CLASS]), ax.AnnotationAssertion(term, SUPPORT, support(count).value)
        axioms += (ax.Declaration(term, _TYPES[kind]) for term, kind in sorted(self._kinds.items()))
        axioms += (
            ax.Declaration(term, _TYPES[DATATYPE]) for term in sorted(self._ranges.values()) if not is_built_in(term)
        )
        for constraint, mutual in with_converses(theory.constraints):
            axioms.append(axiom_of(constraint, mutual).replace(annotations=(support(self._support(constraint)),)))
        notes = [
            ax.Annotation(OBSERVED, Literal.of("true", XSD + "boolean")),
            ax.Annotation(RDFS + "comment", Literal.of(_CAVEAT)),
        ]
        name = f"{LW}ontology:{sha256(repr(axioms).encode()).hexdigest()[:24]}"
        return write_contents(Header(name, annotations=notes), axioms, Kinds(self.vocabulary))

    def warnings(self) -> tuple[str, ...]:
        """What the ontology leaves out."""
        if self._left_out:
            return (f"{self._left_out:,} classes and properties have too little support, and were left out",)
        return () if self.vocabulary else ("the data has no class or property, so nothing was observed",)
