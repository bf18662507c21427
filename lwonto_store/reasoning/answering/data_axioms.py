"""The axioms that data holds among its facts, such as a subclass of its own."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import pyoxigraph as ox

from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL
from lwonto_store.ntriples.document import Document
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import FACETS, SAME_AS
from lwonto_store.owl.value import order
from lwonto_store.queries import algebra as al
from lwonto_store.reasoning.answering.datasets import Dataset, may_match, rows_of
from lwonto_store.reasoning.answering.rewriting import Scope
from lwonto_store.reasoning.answering.rules import Gap, Rules, axioms_of
from lwonto_store.reasoning.answering.sets import IS_A, all_of, any_of, one_of

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

MAX_FETCHED = 50_000
"""How many triples of axioms are read from data that is elsewhere."""
_S, _P, _O = map(ox.Variable, "spo")


def _in(namespace: str, names: str) -> list[str]:
    return [namespace + name for name in names.split()]


_STATING = [
    *_in(RDFS, "subClassOf subPropertyOf domain range"),
    *_in(OWL, "equivalentClass equivalentProperty inverseOf disjointUnionOf hasKey propertyChainAxiom onProperty"),
    *_in(OWL, "unionOf intersectionOf complementOf oneOf"),
]
_STATING_TYPES = [
    *_in(OWL, "SymmetricProperty TransitiveProperty ReflexiveProperty FunctionalProperty InverseFunctionalProperty"),
    SWRL + "Imp",
]
_PARTS = [
    *FACETS.values(),
    *_in(RDF, "first rest"),
    *_in(OWL, "someValuesFrom allValuesFrom hasValue hasSelf onClass onDataRange onDatatype withRestrictions"),
    *_in(OWL, "cardinality minCardinality maxCardinality qualifiedCardinality"),
    *_in(OWL, "minQualifiedCardinality maxQualifiedCardinality datatypeComplementOf"),
]
_PART_TYPES = [*_in(OWL, "Class Restriction ObjectProperty DatatypeProperty AnnotationProperty"), RDFS + "Datatype"]
STATING: tuple[str | Role, ...] = (*map(Role, _STATING), *_STATING_TYPES)
"""The properties and the classes, of which data that holds such an axiom uses one."""
_STATES_AN_AXIOM = any_of(
    al.Triple(_S, each, _O) if isinstance(each, Role) else al.Triple(_S, IS_A, al.named(each)) for each in STATING
)


def holds_axioms(data: Dataset, scope: Scope) -> bool:
    """Whether a graph that a query reads has an axiom that can add an answer."""
    # Oxigraph looks up each branch of a plain union, but reads all types to join them with a table of classes.
    pattern = _STATES_AN_AXIOM if data.is_here else al.Distinct(_STATES_AN_AXIOM, ())
    return may_match(data, scope, scope.anywhere(pattern))


def gaps_below_built_ins(rules: Rules, data: Dataset, scope: Scope) -> list[Gap]:
    """The gaps of the links in the data that state a type, an equality or an axiom, but by a sub-property."""
    gaps = []
    for upper in (IS_A, Role(SAME_AS), *map(Role, _STATING)):
        for role in sorted(rules.roles_below(upper) - {upper, upper.inverse()}):
            if may_match(data, scope, scope.anywhere(al.Distinct(al.Triple(_S, Role(role.property), _O), ()))):
                gaps.append(Gap(f"the data uses <{role.property}>, which does not count as <{upper.property}> here"))
    return gaps


def axioms_in(data: Dataset, scope: Scope) -> Document | None:
    """The triples of the axioms that can add an answer, in the graphs that a query reads. None if too many."""
    if not holds_axioms(data, scope):
        return Document(b"")
    typed, is_a = al.Triple(_S, IS_A, _O), one_of(_P, [IS_A.property])
    pattern = any_of(
        [
            all_of([one_of(_P, [*_STATING, *_PARTS]), al.Triple(_S, _P, _O)]),
            all_of([one_of(_O, [*_STATING_TYPES, *_PART_TYPES]), typed, is_a]),
            all_of([al.where(typed, al.call("ISBLANK", _O)), is_a]),
        ]
    )
    limit = None if data.is_here else MAX_FETCHED
    select = al.Select(scope.anywhere(al.Distinct(pattern, (_S, _P, _O))), (_S, _P, _O), limit=limit)
    rows, gaps = rows_of(data, scope, select)
    return None if gaps or len(rows) == limit else Document.of([ox.Triple(*row) for row in rows])


def gaps_of(triples: Document | None, ontology: Ontology, known: Iterable[ax.Axiom]) -> list[Gap]:
    """The gaps if the axioms that `axioms_in` gave are not used. One that names its axiom is closed by using it."""
    if triples is None:
        return [Gap(f"the data holds axioms that could not be read whole; the limit is {MAX_FETCHED:,} triples")]
    if not triples.ntriples:
        return []
    own = ontology.from_document(triples)
    new = sorted(set(axioms_of(own, with_facts=False)).difference(known), key=order)
    can_equate = bool(Rules(new, own.reading.kinds).equating)
    cause = "is an axiom in the data, which is used only by a query that reads one graph"
    gaps = [Gap(cause, each, None if can_equate else each.terms) for each in new if not isinstance(each, ax.Rule)]
    return [*gaps, Gap("the data holds a rule")] if f"<{SWRL}Imp> .".encode() in triples.ntriples else gaps
