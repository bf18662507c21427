"""A constraint as class expressions that are all empty exactly when it follows, so that one run decides many."""

from __future__ import annotations

from collections.abc import Collection
from itertools import combinations

from lwonto_store.files.owl.rdf_to_owl import Node
from lwonto_store.logic.constraints import AtLeast, Concept, Constraint, Disjoint, Empty, Inclusion, Role
from lwonto_store.logic.vocabulary import DATATYPE, Vocabulary, is_built_in
from lwonto_store.namespaces import LW, RDFS
from lwonto_store.owl.built_in import THING

PROBE = LW + "probe:"
"""The namespace of the classes that are made up for a question."""


class _NoClass(Exception):
    pass


def named(iri: str) -> Node:
    return ("Class", f"<{iri}>")


class Probes:
    def __init__(self, vocabulary: Vocabulary, data_properties: Collection[str]) -> None:
        self._vocabulary, self._data_properties = vocabulary, data_properties

    def against(self, goal: Constraint) -> list[Node] | None:
        """Its counter-examples. None if they are data values, of which no class can speak."""
        try:
            return self._against(goal)
        except _NoClass:
            return None

    def _against(self, goal: Constraint) -> list[Node]:
        if isinstance(goal, Empty):
            return [self._concept(goal.concept)]
        if isinstance(goal, Disjoint):
            return [("ObjectIntersectionOf", *pair) for pair in combinations(map(self._concept, goal.members), 2)]
        if isinstance(goal, Inclusion):
            lower, upper = goal
            if isinstance(upper, str) and self._is_datatype(upper) and isinstance(lower, AtLeast):
                if lower.number > 1 or not lower.role.inverted or lower.role.property not in self._data_properties:
                    raise _NoClass
                outside = ("DataComplementOf", ("Datatype", f"<{upper}>"))
                return [("DataSomeValuesFrom", ("DataProperty", f"<{lower.role.property}>"), outside)]
            inside, other = self._concept(lower), self._concept(upper)
        else:
            # If r has a pair that s lacks, a new class can be made to hold just the second of that pair.
            inside, other = (("ObjectSomeValuesFrom", self._role(role), named(PROBE + "value")) for role in goal)
        return [("ObjectIntersectionOf", inside, ("ObjectComplementOf", other))]

    def _is_datatype(self, term: str) -> bool:
        return bool(self._vocabulary.get(term, 0) & DATATYPE) or is_built_in(term)

    def _role(self, role: Role) -> Node:
        if role.property in self._data_properties:
            raise _NoClass
        node = ("ObjectProperty", f"<{role.property}>")
        return ("ObjectInverseOf", node) if role.inverted else node

    def _concept(self, concept: Concept) -> Node:
        if isinstance(concept, str):
            if self._is_datatype(concept):
                raise _NoClass
            return named(concept)
        role, number = concept
        if role.property in self._data_properties and not role.inverted:
            kind, on, anything = "Data", ("DataProperty", f"<{role.property}>"), ("Datatype", f"<{RDFS}Literal>")
        else:
            kind, on, anything = "Object", self._role(role), named(THING)
        if number >= 1 << 31:
            raise _NoClass
        if number == 1:
            return (f"{kind}SomeValuesFrom", on, anything)
        return (f"{kind}MinCardinality", ("cardinality", str(number)), on)
