"""The second layer: the types and instances that follow from hierarchies, domains, ranges and inverses.

A question is rewritten, along the constraint graph, into plain SPARQL for the facts as they are stated.
"""

from __future__ import annotations

from collections.abc import Collection

import pyoxigraph as ox

from ..logic.constraints import AtLeast, Role
from ..logic.vocabulary import DATATYPE
from ..namespaces import OWL, RDF, RDFS
from ..owl.declarations import THING
from .answers import Standing
from .clashes import Clashes
from .facts import BUILT_IN
from .lightweight import Found, Lightweight

_SAME = OWL + "sameAs"
_BEYOND = [
    *(RDFS + name for name in ("subClassOf", "subPropertyOf", "domain", "range")),
    *(OWL + name for name in ("equivalentClass", "equivalentProperty", "inverseOf", "disjointWith", "onProperty")),
    *(OWL + name for name in ("unionOf", "intersectionOf", "complementOf", "oneOf", "propertyChainAxiom")),
    *(OWL + name for name in ("assertionProperty", "hasKey", "propertyDisjointWith", "disjointUnionOf")),
]


class Individuals(Lightweight):
    def gaps(self) -> list[str]:
        gaps = self._outside(len(self.ontology.report.axioms.beyond_facts))
        if len(self.graph.nodes.numbers) > 1:
            gaps.append("counting may make individuals the same, or give them types (try --reasoner dl)")
        data = self.facts().data
        if data is not None and any(data.ask(f"ASK {{ {pattern} }}") for pattern in _AXIOMS_IN_DATA):
            gaps.append("the data holds axioms or anonymous synonyms, which this layer does not follow")
        return gaps

    def consistent(self) -> Standing:
        self.deadline.left("the layer individuals")
        Clashes(self).in_all()
        ranges = (iri for iri, kinds in self.theory.vocabulary.items() if kinds & DATATYPE)
        return self.standing(self.gaps() + ["values are not checked against datatypes (use validate)"] * any(ranges))

    def types(self, individual: str) -> Found:
        if self.facts().is_small:
            Clashes(self).in_all()
        return self.types_alone(individual), self.standing(self.gaps())

    def types_alone(self, individual: str) -> set[str]:
        """Reads only the triples that mention the individual, or one that is the same."""
        names, stated = [individual], set()
        reasons: dict[int, str] = {}
        clashes = Clashes(self)
        for name in names:
            self.deadline.left("the layer individuals")
            query = f"""SELECT DISTINCT ?type ?out ?in ?same WHERE {{
                {{ <{name}> a ?type }} UNION {{ <{name}> ?out ?o }} UNION {{ ?s ?in <{name}> }}
                UNION {{ <{name}> <{_SAME}> ?same }} UNION {{ ?same <{_SAME}> <{name}> }} }}"""
            for *stating, same in self.facts().select(query, [name]):
                if isinstance(same, ox.NamedNode) and same.value not in names:
                    names.append(same.value)
                if isinstance(stating[0], ox.NamedNode) and not stating[0].value.startswith(BUILT_IN):
                    stated.add(stating[0].value)
                reasons.update(clashes.stated(ox.NamedNode(name), *stating))
        clashes.require_compatible(reasons)
        return stated | self.classes_at(self.graph.concepts.above(reasons))

    def instances(self, of: str) -> Found:
        if self.facts().is_small:
            Clashes(self).in_all()
        return self.instances_alone(of), self.standing(self.gaps())

    def instances_alone(self, of: str) -> set[str]:
        facts, node = self.facts(), self.graph.class_node(of)
        if of == THING:
            return facts.everyone()
        below = set() if node is None else self.graph.concepts.below([node])
        concepts = map(self.graph.nodes.concept, below)
        roles: list[Role] = [each.role for each in concepts if isinstance(each, AtLeast) and each.number == 1]
        found = facts.members({of, *self.classes_at(below)})
        found |= facts.matching("?x ?v ?y", [role.property for role in roles if not role.inverted])
        found |= facts.matching("?y ?v ?x", [role.property for role in roles if role.inverted])
        return self._with_synonyms(found) if facts.ask(f"ASK {{ ?x <{_SAME}> ?y }}") else found

    def _with_synonyms(self, individuals: Collection[str]) -> set[str]:
        found, new = set(individuals), set(individuals)
        while new:
            self.deadline.left("the layer individuals")
            new = self.facts().matching(f"{{ ?x <{_SAME}> ?v }} UNION {{ ?v <{_SAME}> ?x }}", new) - found
            found |= new
        return found


_AXIOMS_IN_DATA = (
    f"?s <{_SAME}> ?o FILTER (isBlank(?s) || isBlank(?o))",
    " UNION ".join(f"{{ ?s <{predicate}> ?o }}" for predicate in _BEYOND),
    " UNION ".join(
        f"{{ ?s <{RDF}type> <{OWL}{name}> }}"
        for name in ("AllDisjointClasses", "SymmetricProperty", "TransitiveProperty", "FunctionalProperty")
    ),
)
