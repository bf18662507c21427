"""The second layer: the types and instances that follow from hierarchies, domains, ranges and inverses.

A question is rewritten, along the constraint graph, into plain SPARQL for the facts as they are stated.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

import pyoxigraph as ox

from lwonto_store.logic.constraints import AtLeast, Constraint, Role
from lwonto_store.logic.vocabulary import DATATYPE
from lwonto_store.namespaces import OWL, RDF, RDFS
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.goals import Goal
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.clashes import Clashes
from lwonto_store.reasoning.completeness import Covers, judge
from lwonto_store.reasoning.facts import BUILT_IN
from lwonto_store.reasoning.layer import Layer, Problem
from lwonto_store.reasoning.lightweight import class_arcs, classes_at, not_evident
from lwonto_store.reasoning.taxonomy import Taxonomy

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
        data = self._facts.data
        if data is not None and any(data.ask(f"ASK {{ {pattern} }}") for pattern in _AXIOMS_IN_DATA):
            yield "the data holds axioms, or owl:sameAs with a blank node, which this layer does not follow"

    def _check_all(self, goals: Sequence[Goal] = ()) -> Standing:
        """Looks for a clash among all the individuals."""
        self._problem.deadline.left(_WHO)
        Clashes(self._problem).in_all()
        own_gaps = list(self._own_gaps())
        if any(kinds & DATATYPE for kinds in self._theory.vocabulary.values()):
            own_gaps.append("values are not checked against datatypes (use validate)")
        return judge(self._problem, Covers.FACTS, goals, own_gaps)

    def _check_if_small(self) -> Standing:
        """Types and instances assume that the facts are consistent, so that is checked only where it costs little."""
        if self._facts.is_small:
            Clashes(self._problem).in_all()
        return judge(self._problem, Covers.FACTS, own_gaps=self._own_gaps())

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
        standing = self._check_if_small()
        return self.types_alone(individual), standing

    def instances(self, of: str) -> tuple[Collection[str], Standing]:
        standing = self._check_if_small()
        return self.instances_alone(of), standing

    def types_alone(self, individual: str) -> set[str]:
        """Reads only the triples that mention the individual, or one that is the same."""
        names, stated = [individual], set()
        reasons: dict[int, str] = {}
        clashes = Clashes(self._problem)
        for name in names:
            self._problem.deadline.left(_WHO)
            query = f"""SELECT DISTINCT ?type ?out ?in ?same WHERE {{
                {{ <{name}> a ?type }} UNION {{ <{name}> ?out ?o }} UNION {{ ?s ?in <{name}> }}
                UNION {{ <{name}> <{_SAME}> ?same }} UNION {{ ?same <{_SAME}> <{name}> }} }}"""
            for *stating, same in self._facts.select(query, [name]):
                if isinstance(same, ox.NamedNode) and same.value not in names:
                    names.append(same.value)
                if isinstance(stating[0], ox.NamedNode) and not stating[0].value.startswith(BUILT_IN):
                    stated.add(stating[0].value)
                reasons.update(clashes.stated(ox.NamedNode(name), *stating))
        clashes.require_compatible(reasons)
        return stated | classes_at(self._theory, self._graph.concepts.above(reasons))

    def instances_alone(self, of: str) -> set[str]:
        """The instances, without a check for clashes."""
        facts, node = self._facts, self._graph.class_node(of)
        if of == THING:
            return facts.everyone()
        below = set() if node is None else self._graph.concepts.below([node])
        concepts = map(self._graph.nodes.concept, below)
        roles: list[Role] = [each.role for each in concepts if isinstance(each, AtLeast) and each.number == 1]
        found = facts.members({of, *classes_at(self._theory, below)})
        found |= facts.matching("?x ?v ?y", [role.property for role in roles if not role.inverted])
        found |= facts.matching("?y ?v ?x", [role.property for role in roles if role.inverted])
        return self._with_same_as(found) if facts.ask(f"ASK {{ ?x <{_SAME}> ?y }}") else found

    def _with_same_as(self, individuals: Collection[str]) -> set[str]:
        found, new = set(individuals), set(individuals)
        while new:
            self._problem.deadline.left(_WHO)
            new = self._facts.matching(f"{{ ?x <{_SAME}> ?v }} UNION {{ ?v <{_SAME}> ?x }}", new) - found
            found |= new
        return found


_AXIOMS_IN_DATA = (
    f"?s <{_SAME}> ?o FILTER (isBlank(?s) || isBlank(?o))",
    " UNION ".join(f"{{ ?s <{predicate}> ?o }}" for predicate in _AXIOM_PREDICATES),
    " UNION ".join(
        f"{{ ?s <{RDF}type> <{OWL}{name}> }}"
        for name in ("AllDisjointClasses", "SymmetricProperty", "TransitiveProperty", "FunctionalProperty")
    ),
)
