"""The W3C's mapping from RDF to the axioms of OWL 2, widened to plain RDFS and to terms that are never declared."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import PROPERTY
from lwonto_store.namespaces import LW, OWL, RDFS, SWRL
from lwonto_store.ntriples.nodes import Node, Triple, is_blank, is_iri
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import (
    BOTTOM_PROPERTIES,
    DECLARING_TYPES,
    DIFFERENT_FROM,
    NOTHING,
    RESERVED_NAMESPACES,
    SAME_AS,
    THING,
    TOP_PROPERTIES,
    TYPE,
)
from lwonto_store.owl.kinds import Inference
from lwonto_store.owl.triple_mapping.node_reader import CONNECTIVES, CONSTRUCTORS, MalformedError, NodeReader
from lwonto_store.owl.triples import LOCAL_NAMES, PREDICATES, Triples

_OF_CLASSES = ("subClassOf", "equivalentClass", "disjointWith", "disjointUnionOf", "hasKey")
_OF_PROPERTIES = (
    *("domain", "range", "subPropertyOf", "equivalentProperty"),
    *("inverseOf", "propertyDisjointWith", "propertyChainAxiom"),
)
_CHARACTERISTICS = {OWL + form.__name__: form for form in ax.CHARACTERISTICS.values()}
NODE_TYPES = (
    *(OWL + name for name in ("AllDisjointClasses", "AllDisjointProperties", "AllDifferent")),
    *(OWL + "NegativePropertyAssertion", SWRL + "Imp"),
)
"""The types of the nodes that stand for a whole axiom, and that carry its annotations themselves."""
PUNNED_LINKS: dict[type, str] = {
    ax.AnnotationPropertyDomain: LW + "annotationDomain",
    ax.AnnotationPropertyRange: LW + "annotationRange",
    ax.SubAnnotationPropertyOf: LW + "subAnnotationPropertyOf",
}
"""The predicates of these axioms where the annotation property is an object or data property too.

The W3C's mapping would give the triple of a logical axiom, and so entailments that nobody stated.
"""
_PUNNED_FORMS = {predicate: form for form, predicate in PUNNED_LINKS.items()}


class AxiomReader:
    """Each axiom has one main triple, which states it. Read those of `of_terms` first: they show the kinds."""

    def __init__(self, triples: Triples, label: Callable[[Node], str] = lambda node: node[2:]) -> None:
        self.triples = triples
        self.nodes = NodeReader(triples, label)
        self.kinds = Inference.declared_in(triples)
        self.ontologies = set(triples.typed.get(OWL + "Ontology", ()))

    def of_terms(self, fewer: Mapping[str, list[tuple[Node, Node]]] | None = None) -> Iterator[Triple]:
        """The main triples of all logical axioms but plain facts. `fewer` replaces the pairs of a predicate."""
        triples = self.triples
        for name in (*_OF_CLASSES, *_OF_PROPERTIES):
            pairs = (fewer or {}).get(name, triples[name])
            yield from ((subject, PREDICATES[name], value) for subject, value in pairs)
        restrictions: dict[Node, Triple] = {}
        for name in CONSTRUCTORS:
            for node, value in (pair for pair in triples[name] if is_iri(pair[0])):
                if name in CONNECTIVES:
                    yield node, PREDICATES[name], value
                else:
                    restrictions[node] = node, PREDICATES[name], value
        yield from restrictions.values()
        for type_, subjects in triples.typed.items():
            if type_ in _CHARACTERISTICS or type_ in NODE_TYPES or not is_iri(type_):
                yield from ((subject, TYPE, type_) for subject in subjects)
        yield from (triple for triple in self._comparisons() if not is_iri(triple[0]) or not is_iri(triple[2]))

    def memberships(self) -> Iterator[Triple]:
        """The triples that give an individual a named class, or compare two named ones. Each is a whole axiom."""
        triples = self.triples
        for type_, subjects in triples.typed.items():
            if is_iri(type_) and (type_ == NOTHING or not type_.startswith(RESERVED_NAMESPACES)):
                if individuals := [subject for subject in subjects if subject not in self.ontologies]:
                    self.kinds.use_expressions([type_])
                yield from ((individual, TYPE, type_) for individual in individuals)
        yield from (triple for triple in self._comparisons() if is_iri(triple[0]) and is_iri(triple[2]))

    def _comparisons(self) -> Iterator[Triple]:
        for name in ("sameAs", "differentFrom"):
            yield from ((one, PREDICATES[name], other) for one, other in self.triples[name])

    def read(self, triple: Triple) -> ax.Axiom | ax.Malformed | None:
        """The axiom that the triple states, without annotations. None if it is no main triple."""
        self.nodes.visited = []
        try:
            axiom = self._axiom(*triple)
        except MalformedError as fault:
            if is_iri(triple[0]) and LOCAL_NAMES.get(triple[1]) in (*_OF_CLASSES, *CONSTRUCTORS):
                self.kinds.use_expressions([triple[0]])
            return ax.Malformed(self.other(triple), str(fault))
        if axiom is not None:
            self.kinds.use(axiom)
        return axiom

    def other(self, triple: Triple) -> ax.OtherTriple:
        """The triple as it is."""
        return ax.OtherTriple(self.nodes.individual(triple[0]), triple[1], self.nodes.value(triple[2]))

    def _axiom(self, subject: Node, predicate: str, value: Node) -> ax.Axiom | None:
        name, nodes = LOCAL_NAMES.get(predicate), self.nodes
        if name in _OF_CLASSES:
            return self._of_class(nodes.expression(subject), name, value)
        if name in _OF_PROPERTIES:
            return self._of_property(subject, name, value)
        if name == "type":
            return self._of_type(subject, value)
        if name in CONNECTIVES:
            return self._equivalence(subject, nodes.connective(subject, name, value)) if is_iri(subject) else None
        if name in CONSTRUCTORS:
            return self._equivalence(subject, nodes.definition(subject)) if is_iri(subject) else None
        if predicate == SAME_AS:
            return ax.SameIndividual((nodes.individual(subject), nodes.individual(value)))
        if predicate == DIFFERENT_FROM:
            return ax.DifferentIndividuals((nodes.individual(subject), nodes.individual(value)))
        if name is not None or value[0] == "<":
            return None
        if predicate in _PUNNED_FORMS and is_iri(subject) and is_iri(value):
            punned: ax.Axiom = _PUNNED_FORMS[predicate](subject, value)
            return punned
        is_property = self.kinds.vocabulary.get(predicate, 0) & PROPERTY
        if (is_property or predicate in TOP_PROPERTIES | BOTTOM_PROPERTIES) and subject not in self.ontologies:
            return ax.PropertyAssertion(nodes.individual(subject), Role(predicate), nodes.value(value))
        if self.may_annotate(predicate):
            return ax.AnnotationAssertion(nodes.individual(subject), predicate, nodes.value(value))
        return None

    def may_annotate(self, predicate: str) -> bool:
        """Whether it can be the property of an annotation."""
        return predicate in self.kinds.annotation_properties or not (
            predicate.startswith(RESERVED_NAMESPACES) or predicate in LOCAL_NAMES
        )

    def _of_class(self, subject: ex.Expression, name: str, value: Node) -> ax.Axiom:
        nodes = self.nodes
        if name == "subClassOf":
            return ax.SubClassOf(subject, nodes.expression(value))
        if name == "equivalentClass":
            return self._equivalence(subject, nodes.expression(value))
        if name == "disjointWith":
            return ax.DisjointClasses((subject, nodes.expression(value)))
        if name == "disjointUnionOf":
            return ax.DisjointUnion(subject, tuple(set(map(nodes.expression, nodes.items(value)))))
        return ax.HasKey(subject, tuple(map(nodes.role, nodes.items(value))))

    def _equivalence(self, one: ex.Expression, other: ex.Expression) -> ax.Axiom:
        if isinstance(one, str) and self.kinds.is_datatype(one):
            return ax.DatatypeDefinition(one, other)
        return ax.EquivalentClasses((one, other))

    def _of_property(self, subject: Node, name: str, value: Node) -> ax.Axiom | None:
        nodes, annotations = self.nodes, self.kinds.annotation_properties
        if subject in annotations or (name == "subPropertyOf" and value in annotations):
            forms: dict[str, Callable[[str, str], ax.Axiom]] = {
                "subPropertyOf": ax.SubAnnotationPropertyOf,
                "domain": ax.AnnotationPropertyDomain,
                "range": ax.AnnotationPropertyRange,
            }
            return forms[name](subject, value) if name in forms and is_iri(subject) and is_iri(value) else None
        if name == "inverseOf" and is_blank(subject):
            return None
        role = nodes.role(subject)
        match name:
            case "domain":
                return ax.PropertyDomain(role, nodes.expression(value))
            case "range":
                return ax.PropertyRange(role, nodes.expression(value))
            case "subPropertyOf":
                return ax.SubPropertyOf(role, nodes.role(value))
            case "equivalentProperty":
                return ax.EquivalentProperties((role, nodes.role(value)))
            case "inverseOf":
                return ax.InverseProperties((role, nodes.role(value)))
            case "propertyDisjointWith":
                return ax.DisjointProperties((role, nodes.role(value)))
        if not (chain := tuple(map(nodes.role, nodes.items(value)))):
            raise MalformedError("a chain of no properties")
        return ax.SubPropertyChain(chain, role)

    def _of_type(self, subject: Node, type_: Node) -> ax.Axiom | None:
        nodes = self.nodes
        if type_ in DECLARING_TYPES:
            return ax.Declaration(subject, type_) if is_iri(subject) else None
        if type_ in _CHARACTERISTICS:
            return None if subject in self.kinds.annotation_properties else _CHARACTERISTICS[type_](nodes.role(subject))
        if type_ in NODE_TYPES:
            return self._of_node(subject, type_.rpartition("#")[2])
        is_class = type_ in (THING, NOTHING, RDFS + "Resource") or not type_.startswith(RESERVED_NAMESPACES)
        if is_class and subject not in self.ontologies:
            return ax.ClassAssertion(nodes.individual(subject), nodes.expression(type_))
        return None

    def _of_node(self, node: Node, type_: str) -> ax.Axiom:
        nodes = self.nodes
        if type_ == "Imp":
            body, head = (tuple(map(nodes.atom, nodes.items(nodes.part(node, half)))) for half in ("body", "head"))
            return ax.Rule(body, head)
        if type_ == "NegativePropertyAssertion":
            return ax.NegativePropertyAssertion(
                nodes.individual(nodes.part(node, "sourceIndividual")),
                nodes.role(nodes.part(node, "assertionProperty")),
                nodes.value(nodes.part(node, "targetIndividual", "targetValue")),
            )
        # OWL reads these lists as sets.
        members = nodes.items(nodes.part(node, "members", "distinctMembers"))
        if type_ == "AllDisjointClasses":
            return ax.DisjointClasses(tuple(set(map(nodes.expression, members))))
        if type_ == "AllDisjointProperties":
            return ax.DisjointProperties(tuple(set(map(nodes.role, members))))
        return ax.DifferentIndividuals(tuple(set(map(nodes.individual, members))))
