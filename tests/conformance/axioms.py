"""A constraint as an OWL axiom in functional syntax, written without the product's writers."""

from lwonto_store.logic.constraints import AtLeast, Disjoint, Empty, RoleInclusion
from lwonto_store.namespaces import OWL, RDFS, XSD


class NotInOwl(Exception):
    """OWL 2 DL has no axiom for the constraint, given the kinds of its terms."""


class Signature:
    """The kind of each term, as the OWL API tells it."""

    def __init__(self, entities):
        self._classes = set(entities["Class"])
        self._datatypes = set(entities["Datatype"])
        self._properties = {
            **dict.fromkeys(entities["DataProperty"], "Data"),
            **dict.fromkeys(entities["ObjectProperty"], "Object"),
        }
        self._data = set(entities["DataProperty"])

    def axiom(self, constraint):
        """The usual form, so that an axiom that the file states is known without a reasoner."""
        if isinstance(constraint, RoleInclusion):
            kind = "Data" if all(role.property in self._data for role in constraint) else "Object"
            return f"Sub{kind}PropertyOf({' '.join(self._role(role, kind) for role in constraint)})"
        if isinstance(constraint, Disjoint):
            return f"DisjointClasses({' '.join(map(self._concept, constraint.members))})"
        if isinstance(constraint, Empty):
            return f"SubClassOf({self._concept(constraint.concept)} <{OWL}Nothing>)"
        lower, upper = constraint
        if not (isinstance(lower, AtLeast) and lower.number == 1 and isinstance(upper, str)):
            return f"SubClassOf({self._concept(lower)} {self._concept(upper)})"
        term, inverted = lower.role
        if inverted and term in self._data and (upper in self._datatypes or upper.startswith(XSD)):
            return f"DataPropertyRange(<{term}> <{upper}>)"
        self._concept(lower)
        return f"{self._properties[term]}Property{'Range' if inverted else 'Domain'}(<{term}> {self._concept(upper)})"

    def _concept(self, concept):
        if isinstance(concept, str):
            if concept in self._datatypes and concept not in self._classes:
                raise NotInOwl("a datatype is used as a class")
            return f"<{concept}>"
        kind = self._properties.get(concept.role.property)
        role = self._role(concept.role, kind)
        if concept.number > 1:
            return f"{kind}MinCardinality({concept.number} {role})"
        # Unlike a cardinality, this is allowed on a transitive property.
        return f"{kind}SomeValuesFrom({role} <{OWL + 'Thing' if kind == 'Object' else RDFS + 'Literal'}>)"

    def _role(self, role, kind):
        if role.property not in self._properties:
            raise NotInOwl("the OWL API takes the property for an annotation")
        if kind == "Object" != self._properties[role.property]:
            raise NotInOwl("a data property and an object property are related")
        if kind == "Data" and role.inverted:
            raise NotInOwl("a data property is inverted, or has a class as its range")
        return f"ObjectInverseOf(<{role.property}>)" if role.inverted else f"<{role.property}>"
