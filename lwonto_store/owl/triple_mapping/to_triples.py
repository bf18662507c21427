"""The W3C's mapping from the axioms of OWL 2 to RDF, as lines of N-Triples."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import assert_never

from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import PROPERTY
from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL, XSD
from lwonto_store.ntriples.lines import line_of
from lwonto_store.ntriples.nodes import Node, Triple
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.triple_mapping.from_triples import PUNNED_LINKS
from lwonto_store.owl.triple_mapping.node_reader import COMPARISONS
from lwonto_store.owl.triples import PREDICATES

_COUNTS: dict[type, tuple[str, str]] = {
    ex.MinCardinality: ("minCardinality", "minQualifiedCardinality"),
    ex.MaxCardinality: ("maxCardinality", "maxQualifiedCardinality"),
    ex.ExactCardinality: ("cardinality", "qualifiedCardinality"),
}
_FEW = 16
"""So many lines are quicker to search for than to count in a table. A reader of OBO asks once for each stanza."""
_COMPARING_ATOMS = {predicate: type_ for type_, predicate in COMPARISONS.items()}


class TripleWriter:
    """Numbers blank nodes in the order in which it makes them, so the same axioms always give the same lines.

    The kinds say which expressions are data ranges, since RDF spells those differently.
    """

    def __init__(self, kinds: Kinds, blank_prefix: str = "b") -> None:
        self.lines: list[str] = []
        """Where the lines go. A caller may put another list here between two axioms."""
        self.annotated: list[str] = []
        """The main line of each axiom that has annotations."""
        self._kinds, self._prefix = kinds, blank_prefix
        self._blanks = 0
        self._anonymous: dict[ex.Anonymous, Node] = {}

    def ntriples(self) -> bytes:
        """The lines so far, without repeats."""
        return "".join(dict.fromkeys(self.lines)).encode()

    def absorbed(self) -> list[str]:
        """The lines of the axioms that were added both with and without annotations. RDF holds only the former."""
        if len(self.annotated) < _FEW and all(self.lines.count(line) == 1 for line in self.annotated):
            return []
        annotated = Counter(self.annotated)
        return list(Counter(line for line in self.lines if line in annotated) - annotated)

    def add(self, axiom: ax.Axiom | ax.OtherTriple) -> None:
        """Writes an axiom with its annotations, or a triple as it is."""
        if isinstance(axiom, ax.OtherTriple):
            self.state((self.value(axiom.subject), axiom.predicate, self.value(axiom.value)))
        elif (node := self._own_node(axiom)) is not None:
            self.annotate(node, axiom.annotations)
        else:
            for subject, predicate, value in self._main_triples(axiom):
                self.state((subject, PREDICATES.get(predicate, predicate), value), axiom.annotations)

    def state(self, triple: Triple, annotations: Sequence[ax.Annotation] = (), type_: str = OWL + "Axiom") -> None:
        """Writes a triple, and a node of this type that carries its annotations."""
        self.lines.append(line_of(triple))
        if annotations:
            self.annotated.append(self.lines[-1])
            node = self.blank(type=type_)
            for name, part in zip(("Source", "Property", "Target"), triple, strict=True):
                self.state((node, f"{OWL}annotated{name}", part))
            self.annotate(node, annotations)

    def annotate(self, node: Node, annotations: Iterable[ax.Annotation]) -> None:
        """Writes annotations of a node, with their own annotations."""
        for each in annotations:
            self.state((node, each.property, self.value(each.value)), each.annotations, OWL + "Annotation")

    def blank(self, **parts: Node) -> Node:
        """A new blank node with these objects, by the local names of their predicates."""
        self._blanks += 1
        node = f"_:{self._prefix}{self._blanks}"
        self.lines += (line_of((node, PREDICATES[name], value)) for name, value in parts.items())
        return node

    def value(self, value: ex.Argument) -> Node:
        """The node of an IRI, a literal, an anonymous individual or a variable."""
        if isinstance(value, str):
            return value
        if isinstance(value, ex.Literal):
            return value.written
        if isinstance(value, ex.Variable):
            self.state((value.iri, TYPE, SWRL + "Variable"))
            return value.iri
        if value not in self._anonymous:
            self._anonymous[value] = self.blank()
        return self._anonymous[value]

    def _own_node(self, axiom: ax.Axiom) -> Node | None:
        """Writes an axiom that a node stands for. None if triples between its parts state it."""
        match axiom:
            case ax.DisjointClasses(members) if _is_group(members):
                return self._group("AllDisjointClasses", members)
            case ax.DisjointProperties(roles) if _is_group(roles):
                return self._group("AllDisjointProperties", roles)
            case ax.DifferentIndividuals(individuals) if _is_group(individuals):
                return self._group("AllDifferent", individuals)
            case ax.NegativePropertyAssertion(subject, role, value):
                return self.blank(
                    type=OWL + "NegativePropertyAssertion",
                    sourceIndividual=self.value(subject),
                    assertionProperty=self._role(role),
                    **{"targetValue" if isinstance(value, ex.Literal) else "targetIndividual": self.value(value)},
                )
            case ax.Rule(body, head):
                return self.blank(type=SWRL + "Imp", body=self._list(body), head=self._list(head))
        return None

    def _group(self, type_: str, members: Sequence[_Part]) -> Node:
        node = self.blank(type=OWL + type_)
        self.state((node, OWL + "members", self._list(members)))
        return node

    def _main_triples(self, axiom: ax.Axiom) -> list[Triple]:
        """Their predicates may be local names."""
        node = self.node
        match axiom:
            case ax.SubClassOf(lower, upper):
                value = node(upper)
                return [(node(lower), "subClassOf", value)]
            case ax.AnnotationAssertion(subject, predicate, thing):
                return [(self.value(subject), predicate, self.value(thing))]
            case ax.Declaration(term, type_):
                return [(term, "type", type_)]
            case ax.AnnotationPropertyDomain(term, iri) if self._is_punned(term):
                return [(term, PUNNED_LINKS[type(axiom)], iri)]
            case ax.AnnotationPropertyRange(term, iri) if self._is_punned(term):
                return [(term, PUNNED_LINKS[type(axiom)], iri)]
            case ax.SubAnnotationPropertyOf(term, iri) if self._is_punned(term) and self._is_punned(iri):
                return [(term, PUNNED_LINKS[type(axiom)], iri)]
            case ax.EquivalentClasses() | ax.EquivalentProperties() | ax.SameIndividual():
                first, *others = axiom.members
                return [(node(first), PAIR_LINKS[type(axiom)], node(other)) for other in others or [first]]
            case ax.DisjointClasses() | ax.DisjointProperties() | ax.DifferentIndividuals():
                return [
                    (node(one), PAIR_LINKS[type(axiom)], node(other)) for one, other in combinations(axiom.members, 2)
                ]
            case ax.DisjointUnion(whole, members):
                # A reader takes the list for a set, so a member that is there twice is said to be empty beside it.
                twice = {one: None for one, other in zip(members, members[1:], strict=False) if one == other}
                empty = [(node(member), "disjointWith", node(member)) for member in twice]
                return [(node(whole), "disjointUnionOf", self._list(list(dict.fromkeys(members)))), *empty]
            case ax.HasKey(expression, roles):
                return [(node(expression), "hasKey", self._list(roles))]
            case ax.DatatypeDefinition(datatype, range_):
                return [(datatype, "equivalentClass", node(range_))]
            case ax.SubPropertyOf() | ax.SubAnnotationPropertyOf():
                return [(node(axiom.lower), "subPropertyOf", node(axiom.upper))]
            case ax.SubPropertyChain(chain, role):
                return [(node(role), "propertyChainAxiom", self._list(chain))]
            case ax.InverseProperties():
                # An owl:inverseOf with a blank subject is a property expression, so the subject must be a name.
                one, other = sorted(axiom.members, key=lambda role: role.inverted)
                return [(one.property, "inverseOf", node(other.inverse() if one.inverted else other))]
            case ax.PropertyDomain(of, domain) | ax.AnnotationPropertyDomain(of, domain):
                return [(node(of), "domain", node(domain))]
            case ax.PropertyRange(of, range_) | ax.AnnotationPropertyRange(of, range_):
                return [(node(of), "range", node(range_))]
            case ax.Characteristic(role):
                return [(node(role), "type", OWL + type(axiom).__name__)]
            case ax.ClassAssertion(individual, expression):
                return [(node(individual), "type", node(expression))]
            case ax.PropertyAssertion(subject, role, thing):
                ends = (thing, subject) if role.inverted else (subject, thing)
                return [(node(ends[0]), role.property, node(ends[1]))]
            case ax.NegativePropertyAssertion() | ax.Rule():
                raise AssertionError("these have a node of their own")
        assert_never(axiom)

    def _is_punned(self, term: str) -> bool:
        """Whether a reader of the triples takes this annotation property for an object or data property."""
        return bool(self._kinds.vocabulary.get(term, 0) & PROPERTY) and term not in self._kinds.annotation_properties

    def _role(self, role: Role) -> Node:
        return self.blank(inverseOf=role.property) if role.inverted else role.property

    def _list(self, members: Sequence[_Part]) -> Node:
        head = RDF + "nil"
        for member in reversed(members):
            head = self.blank(first=self.node(member), rest=head)
        return head

    def node(self, part: _Part) -> Node:
        """Writes any part of an axiom, and gives the node that stands for it."""
        match part:
            case str() | ex.Literal() | ex.Anonymous() | ex.Variable():
                return self.value(part)
            case Role():
                return self._role(part)
            case ex.SomeValuesFrom() | ex.AllValuesFrom() | ex.HasValue() | ex.HasSelf() | ex.Cardinality():
                return self.blank(type=OWL + "Restriction", onProperty=self._role(part.role), **self._restricts(part))
            case ex.Facet(name, value):
                self.state((facet := self.blank(), name, value.written))
                return facet
            case ex.ClassAtom() | ex.PropertyAtom() | ex.BuiltInAtom():
                return self._atom(part)
        is_data = self._kinds.is_data_range(part)
        type_ = RDFS + "Datatype" if is_data else OWL + "Class"
        match part:
            case ex.IntersectionOf(operands):
                return self.blank(type=type_, intersectionOf=self._list(operands))
            case ex.UnionOf(operands):
                return self.blank(type=type_, unionOf=self._list(operands))
            case ex.OneOf(members):
                return self.blank(type=type_, oneOf=self._list(members))
            case ex.ComplementOf(operand):
                predicate = "datatypeComplementOf" if is_data else "complementOf"
                return self.blank(type=type_, **{predicate: self.node(operand)})
            case ex.DatatypeRestriction(datatype, facets):
                return self.blank(type=type_, onDatatype=datatype, withRestrictions=self._list(facets))
        assert_never(part)

    def _restricts(self, restriction: ex.Restriction) -> dict[str, Node]:
        match restriction:
            case ex.SomeValuesFrom(_, filler):
                return {"someValuesFrom": self.node(filler)}
            case ex.AllValuesFrom(_, filler):
                return {"allValuesFrom": self.node(filler)}
            case ex.HasValue(_, value):
                return {"hasValue": self.value(value)}
            case ex.Cardinality(_, number, counted):
                plain, qualified = _COUNTS[type(restriction)]
                count = f'"{number}"^^<{XSD}nonNegativeInteger>'
                if counted is None:
                    return {plain: count}
                on = "onDataRange" if self._kinds.is_data_range(counted) else "onClass"
                return {qualified: count, on: self.node(counted)}
        return {"hasSelf": f'"true"^^<{XSD}boolean>'}

    def _atom(self, atom: ex.Atom) -> Node:
        if isinstance(atom, ex.BuiltInAtom):
            return self.blank(type=SWRL + "BuiltinAtom", builtin=atom.name, arguments=self._list(atom.arguments))
        if isinstance(atom, ex.ClassAtom):
            expression, argument = self.node(atom.expression), self.value(atom.argument)
            if self._kinds.is_data_range(atom.expression):
                return self.blank(type=SWRL + "DataRangeAtom", dataRange=expression, argument1=argument)
            return self.blank(type=SWRL + "ClassAtom", classPredicate=expression, argument1=argument)
        ends = {"argument1": self.value(atom.subject), "argument2": self.value(atom.value)}
        if atom.role.property in _COMPARING_ATOMS:
            return self.blank(type=_COMPARING_ATOMS[atom.role.property], **ends)
        is_data = isinstance(atom.value, ex.Literal) or self._kinds.is_data_property(atom.role.property)
        type_ = "DatavaluedPropertyAtom" if is_data else "IndividualPropertyAtom"
        return self.blank(type=SWRL + type_, propertyPredicate=self._role(atom.role), **ends)


_Part = ex.Expression | Role | ex.Argument | ex.Facet | ex.Atom
PAIR_LINKS: dict[type, str] = {
    ax.EquivalentClasses: "equivalentClass",
    ax.EquivalentProperties: "equivalentProperty",
    ax.SameIndividual: "sameAs",
    ax.DisjointClasses: "disjointWith",
    ax.DisjointProperties: "propertyDisjointWith",
    ax.DifferentIndividuals: "differentFrom",
    ax.InverseProperties: "inverseOf",
}
"""For each symmetric form, the local name in owl: of the predicate that states it of two members."""


def _is_group(members: Sequence[_Part]) -> bool:
    """Whether they go into a list. Two make one triple, and a list could not say that a member is there twice."""
    return len(members) != 2 and len(set(members)) == len(members)
