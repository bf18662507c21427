"""The second layer: the types and instances of individuals, and the clashes among them.

It looks for clashes along the constraint graph, and takes types and instances from `members.py`.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import TYPE_CHECKING

import pyoxigraph as ox

from lwonto_store.logic.constraints import Constraint
from lwonto_store.logic.vocabulary import DATATYPE
from lwonto_store.namespaces import OWL, RDF, RDFS
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.goals import Goal
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.clashes import Clashes
from lwonto_store.reasoning.completeness import Covers, judge
from lwonto_store.reasoning.layer import Layer, Problem
from lwonto_store.reasoning.lightweight import class_arcs, not_evident
from lwonto_store.reasoning.taxonomy import Taxonomy

if TYPE_CHECKING:
    from lwonto_store.reasoning.members import Found

_TYPE = ox.NamedNode(RDF + "type")
_WHO = "the layer individuals"
_SAME = OWL + "sameAs"
_AXIOM_PREDICATES = [
    *(RDFS + name for name in ("subClassOf", "subPropertyOf", "domain", "range")),
    *(OWL + name for name in ("equivalentClass", "equivalentProperty", "inverseOf", "disjointWith", "onProperty")),
    *(OWL + name for name in ("unionOf", "intersectionOf", "complementOf", "oneOf", "propertyChainAxiom")),
    *(OWL + name for name in ("assertionProperty", "hasKey", "propertyDisjointWith", "disjointUnionOf")),
]


class Individuals(Layer):
    """Reasons on the constraints and the facts. Unless they clash, facts change nothing about classes."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._facts, self._theory = problem, problem.facts(), problem.ontology.theory
        self._graph = self._theory.graph

    def _own_gaps(self) -> Iterator[str]:
        if len(self._graph.nodes.numbers) > 1:
            yield "cardinality restrictions may make individuals the same, or give them types (try --reasoner dl)"

    def _gaps_of_data(self) -> Iterator[str]:
        data = self._facts.data
        if data is not None and any(data.ask(f"ASK {{ {pattern} }}") for pattern in _AXIOMS_IN_DATA):
            yield "the data holds axioms, or owl:sameAs with a blank node, which this layer does not follow"

    def _check_all(self, goals: Sequence[Goal] = ()) -> Standing:
        """Looks for a clash among all the individuals."""
        self._problem.deadline.left(_WHO)
        Clashes(self._problem).in_all()
        own_gaps = [*self._own_gaps(), *self._gaps_of_data()]
        if any(kinds & DATATYPE for kinds in self._theory.vocabulary.values()):
            own_gaps.append("values are not checked against datatypes (use validate)")
        return judge(self._problem, Covers.FACTS, goals, own_gaps)

    def _judged(self, find: Callable[[], Found]) -> tuple[Collection[str], Standing]:
        """Types and instances assume that the facts are consistent, so that is checked only where it costs little."""
        if self._facts.is_small:
            Clashes(self._problem).in_all()
        found, gaps = find()
        return found, judge(self._problem, Covers.FACTS, own_gaps=[*self._own_gaps(), *gaps])

    def consistent(self) -> Standing:
        return self._check_all()

    def unproven(self, goals: Sequence[Goal]) -> tuple[list[Goal], Standing]:
        left = not_evident(self._problem.ontology, goals)
        return left, self._check_all(left)

    def classify(self) -> Taxonomy:
        return Taxonomy(*class_arcs(self._theory), self._check_all(), self._problem.ontology.names)

    def empty_terms(self) -> tuple[dict[str, str], Standing]:
        return {}, self._check_all()

    def relations(self, classes: Sequence[str]) -> tuple[list[Constraint], Standing]:
        return [], self._check_all()

    def types(self, individual: str) -> tuple[Collection[str], Standing]:
        return self._judged(lambda: self.types_alone(individual))

    def instances(self, of: str) -> tuple[Collection[str], Standing]:
        return self._judged(lambda: self.instances_alone(of))

    def types_alone(self, individual: str) -> Found:
        """Looks for a clash only in the triples that mention the individual, or one that is the same."""
        from lwonto_store.reasoning import members

        names, node, around = [individual], ox.NamedNode(individual), []
        reasons: dict[int, str] = {}
        clashes = Clashes(self._problem)
        for name in names:
            self._problem.deadline.left(_WHO)
            query = f"""SELECT DISTINCT ?type ?out ?in ?same WHERE {{
                {{ <{name}> a ?type }} UNION {{ <{name}> ?out ?o }} UNION {{ ?s ?in <{name}> }}
                UNION {{ <{name}> <{_SAME}> ?same }} UNION {{ ?same <{_SAME}> <{name}> }} }}"""
            for type_, outward, inward, same in self._facts.select(query, [name]):
                if isinstance(same, ox.NamedNode) and same.value not in names:
                    names.append(same.value)
                triples = ((node, _TYPE, type_), (node, outward, ox.BlankNode()), (ox.BlankNode(), inward, node))
                around += [ox.Quad(*triple) for triple in triples if all(triple)]
                reasons.update(clashes.stated(ox.NamedNode(name), type_, outward, inward))
        clashes.require_compatible(reasons)
        return members.types(self._facts, individual, around)

    def instances_alone(self, of: str) -> Found:
        """The instances, without a check for clashes."""
        from lwonto_store.reasoning import members

        self._problem.deadline.left(_WHO)
        return (
            (self._facts.everyone(), list(self._gaps_of_data())) if of == THING else members.instances(self._facts, of)
        )


_AXIOMS_IN_DATA = (
    f"?s <{_SAME}> ?o FILTER (isBlank(?s) || isBlank(?o))",
    " UNION ".join(f"{{ ?s <{predicate}> ?o }}" for predicate in _AXIOM_PREDICATES),
    " UNION ".join(
        f"{{ ?s <{RDF}type> <{OWL}{name}> }}"
        for name in ("AllDisjointClasses", "SymmetricProperty", "TransitiveProperty", "FunctionalProperty")
    ),
)
