"""What data says once an ontology's inclusions are applied to it, as descriptions over the triples that it states."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.logic.constraints import Concept, Role
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import DATATYPE


class Completion:
    """Builds the descriptions for one theory.

    `classes` and `properties`, if given, keep them to the terms that the data uses. `classes` maps a class to the used
    classes that count as it: itself, and those below it by the data's own rdfs:subClassOf. `further` has the members of
    classes that no inclusion gives.
    """

    def __init__(
        self,
        theory: Theory,
        classes: Mapping[str, Collection[str]] | None = None,
        properties: Collection[str] | None = None,
        further: Mapping[str, Collection[bytes]] | None = None,
    ) -> None:
        self._theory, self._graph, self._nodes = theory, theory.graph, theory.graph.nodes
        self._classes, self._properties = classes, properties
        self._further = {iri: ds.Listed(iri, frozenset(found)) for iri, found in (further or {}).items() if found}
        self._members: dict[int, Description] = {}
        self._links: dict[Role, Description] = {}
        self._live: set[int] | None = None
        if classes is not None and properties is not None:
            used = (node for term in (*classes, *properties, *self._further) for node in self._nodes.of_term(term))
            self._live = self._graph.concepts.above(used)

    def stated_class(self, iri: str) -> Description:
        """What the data states to be of the class."""
        used = [iri] if self._classes is None else sorted(self._classes.get(iri, ()))
        return ds.any_of(used)

    def stated_links(self, role: Role) -> Description:
        """The links that the data states for the role itself."""
        is_used = self._properties is None or role.property in self._properties
        return role if is_used else ds.NOTHING

    def links(self, role: Role) -> Description:
        """The links of the role and of each one below it."""
        if role not in self._links:
            below = [role]
            if role.property in self._nodes.property_index:
                below += map(self._nodes.role, sorted(self._graph.roles.below([self._nodes.role_index(role)])))
            self._links[role] = ds.any_of(map(self.stated_links, below))
        return self._links[role]

    def members(self, concept: Concept) -> Description:
        """What is in the concept by a type or by its links. It is an `or` of classes and counts."""
        node = self._nodes.greatest_below(concept)
        if node is None:
            return (
                self.stated_class(concept) if isinstance(concept, str) else self.counted(concept.role, concept.number)
            )
        if node not in self._members:
            below = self._graph.concepts.below([node]) if self._live is None or node in self._live else set()
            self._members[node] = ds.any_of(map(self._own, [node, *self._nodes.least_of(below)]))
        return self._members[node]

    def counted(self, role: Role, number: int) -> Description:
        """What has at least so many links of the role and of those below it."""
        return ds.at_least(number, self.links(role))

    def _own(self, node: int) -> Description:
        concept = self._nodes.concept(node)
        if not isinstance(concept, str):
            return self.counted(*concept)
        if self._theory.vocabulary[concept] & DATATYPE:
            return ds.NOTHING
        return ds.any_of([self.stated_class(concept), self._further.get(concept, ds.NOTHING)])

    def of(self, description: Description) -> Description:
        """The description that gives, on the data as stated, what this one gives on the completed data."""

        def completed(name: ds.Name) -> Description:
            if isinstance(name, Role):
                return self.links(name)
            return self.members(name) if isinstance(name, str) and not ds.is_datatype(name) else name

        return ds.substituted(description, completed)
