"""An ontology as the logic sees it: a vocabulary and a set of constraints."""

from __future__ import annotations

from collections.abc import Iterable

from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import AtLeast, Concept, Constraint, is_tautology, term_of
from lwonto_store.logic.graph import ConstraintGraph
from lwonto_store.logic.nodes import Nodes
from lwonto_store.logic.vocabulary import CLASS, DATATYPE, PROPERTY, Vocabulary, covering, is_built_in


class Theory:
    """A vocabulary and constraints over it, none of which is a tautology. It is immutable.

    >>> from lwonto_store.logic.constraints import Inclusion
    >>> Theory.of([Inclusion("A", "B"), Inclusion("B", "C")]).entails(Inclusion("A", "C"))
    True
    """

    def __init__(self, vocabulary: Vocabulary, constraints: Iterable[Constraint]) -> None:
        self.vocabulary = vocabulary
        self.listed = tuple(constraints)

    @classmethod
    def of(cls, constraints: Iterable[Constraint], vocabulary: Vocabulary | None = None) -> Theory:
        """The theory of any constraints: tautologies go, and the vocabulary gains the terms that it lacks."""
        listed = list(constraints)
        return cls(covering(listed, vocabulary or {}), (each for each in listed if not is_tautology(each)))

    @classmethod
    def from_graph(cls, graph: ConstraintGraph) -> Theory:
        """The theory of a graph that is already built. Its constraints are listed only if they are asked for."""
        theory = cls.__new__(cls)  # __init__ would list the constraints
        theory.vocabulary, theory.graph = graph.nodes.vocabulary, graph
        return theory

    @cached_property
    def listed(self) -> tuple[Constraint, ...]:
        """The constraints as given, perhaps repeated. Loops use this tuple, which is faster to read than the set."""
        return tuple(self.graph.constraints())

    @cached_property
    def constraints(self) -> frozenset[Constraint]:
        """The stated constraints, as a set."""
        return frozenset(self.listed)

    @cached_property
    def graph(self) -> ConstraintGraph:
        """The constraint graph, built when it is first needed."""
        return ConstraintGraph(Nodes(self.vocabulary, self.listed), self.listed)

    @cached_property
    def terms(self) -> frozenset[str]:
        """The vocabulary without the built-in datatypes."""
        return frozenset(
            term for term, kinds in self.vocabulary.items() if not (kinds & DATATYPE and is_built_in(term))
        )

    def entails(self, constraint: Constraint) -> bool:
        """Whether the constraint follows. It may name terms and numbers that the theory does not."""
        return self.graph.entails(constraint)

    def equivalent(self, other: Theory) -> bool:
        """Whether the two entail the same constraints. Terms that have none do not count."""
        return all(map(other.entails, self.constraints - other.constraints)) and all(
            map(self.entails, other.constraints - self.constraints)
        )

    @cached_property
    def empty_terms(self) -> dict[str, int]:
        """For each class or property that can have no instance, its empty node of least rank; root causes first."""
        graph, nodes = self.graph, self.graph.nodes
        found = []
        for node in graph.empty_nodes:
            if (role := nodes.role_of(node)) is None:
                if self.vocabulary[nodes.classes[node]] & CLASS:
                    found.append((graph.rank[node], nodes.classes[node], node))
            elif nodes.role_start[role] == node:
                found.append((graph.rank[node], nodes.property_of(role), node))
        result: dict[str, int] = {}
        for _, term, node in sorted(found):
            result.setdefault(term, node)
        return result

    @cached_property
    def counted_superproperties(self) -> list[str]:
        """The properties that have a proper sub-property and occur in some `≥n r` with n > 1.

        Values of two sub-properties may add up in their parent, which reachability does not see. Where this list is
        not empty, a "no" may be incomplete.
        """
        graph, nodes = self.graph, self.graph.nodes
        if len(nodes.numbers) == 1 or not self._parent_roles:
            return []
        named = {node for node, uppers in enumerate(graph.stated) if uppers}
        named.update(graph.stated_empty, *graph.stated, *graph.groups)
        counted = map(nodes.concept, filter(nodes.counts_above_one, named))
        return sorted({term_of(concept) for concept in counted if self.may_add_up(concept)})

    def may_add_up(self, concept: Concept) -> bool:
        """Whether it is `≥n r` with n > 1, where `r` has a proper sub-property."""
        nodes = self.graph.nodes
        if isinstance(concept, str) or concept.number == 1 or concept.role.property not in nodes.property_index:
            return False
        return self.graph.roles.representative[nodes.role_index(concept.role)] in self._parent_roles

    @cached_property
    def datatypes_of_values(self) -> dict[str, set[str]]:
        """For each property that is not empty, the built-in datatypes that its values are in, if there are any."""
        graph, nodes = self.graph, self.graph.nodes
        found: dict[str, set[str]] = {}
        for datatype in nodes.built_in:
            for node in graph.concepts.below([datatype]):
                concept = nodes.concept(node)
                if isinstance(concept, AtLeast) and concept.role.inverted and not graph.is_empty(node):
                    found.setdefault(concept.role.property, set()).add(nodes.classes[datatype])
        return found

    def facts_may_clash(self, term: str) -> bool:
        """Whether a triple with this property can lead to a contradiction."""
        graph = self.graph
        return term in self.datatypes_of_values or any(
            graph.is_empty(node) or graph.members_above(node) for node in graph.nodes.of_term(term, PROPERTY)
        )

    @cached_property
    def _parent_roles(self) -> set[int]:
        graph = self.graph
        return {
            parent
            for role, parents in enumerate(graph.roles.parents)
            if not graph.role_is_empty(role)
            for parent in parents
        }
