"""What kind of thing each IRI is. A declaration says so; where there is none, the way that axioms use it does."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import (
    CLASS,
    CONCEPT,
    DATA_VALUED,
    DATATYPE,
    OBJECT_VALUED,
    PROPERTY,
    Vocabulary,
    is_built_in,
    is_data_property,
)
from lwonto_store.namespaces import OWL, RDF, RDFS
from lwonto_store.ntriples.lines import line_of
from lwonto_store.ntriples.nodes import is_iri
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import BUILT_IN_ANNOTATIONS, EXTREMES, LITERAL, NOTHING, THING, TOP, TYPE
from lwonto_store.owl.triples import Triples

_VALUED = OBJECT_VALUED | DATA_VALUED
_DECLARES = {
    OWL + "Class": CLASS,
    RDFS + "Class": CLASS,
    OWL + "DeprecatedClass": CLASS,
    RDFS + "Datatype": DATATYPE,
    OWL + "DataRange": DATATYPE,
    OWL + "ObjectProperty": PROPERTY | OBJECT_VALUED,
    OWL + "DatatypeProperty": PROPERTY | DATA_VALUED,
    RDF + "Property": PROPERTY,
    OWL + "DeprecatedProperty": PROPERTY,
}


class Kinds:
    """The kinds of an ontology's terms: the bits of `logic.vocabulary`, and which are annotation properties."""

    def __init__(self, vocabulary: Vocabulary, annotation_properties: Collection[str] = ()) -> None:
        self.vocabulary = vocabulary
        self.annotation_properties = BUILT_IN_ANNOTATIONS.union(annotation_properties)

    def is_datatype(self, term: str) -> bool:
        """Whether it is a datatype other than rdfs:Literal."""
        return bool(self.vocabulary.get(term, 0) & DATATYPE) or is_built_in(term)

    def is_data_property(self, term: str) -> bool:
        """Whether its values are known to be literals."""
        return is_data_property(self.vocabulary.get(term, 0)) or term in (
            OWL + "topDataProperty",
            OWL + "bottomDataProperty",
        )

    def is_logical(self, role: Role) -> bool:
        """Whether the role is an ordinary one: not an annotation, nor OWL's top or bottom property."""
        return role.property not in self.annotation_properties and role.property not in EXTREMES

    def covers_values(self, role: Role, filler: ex.Expression | None) -> bool:
        """Whether every possible value of the role is in the filler, so that the filler restricts nothing."""
        if filler == LITERAL:
            return not self.vocabulary.get(role.property, 0) & OBJECT_VALUED
        return filler is None or filler in TOP

    def is_data_range(self, expression: ex.Expression) -> bool:
        """Whether it holds literals, not individuals."""
        match expression:
            case str():
                return expression == LITERAL or self.is_datatype(expression)
            case ex.IntersectionOf(operands) | ex.UnionOf(operands):
                return any(map(self.is_data_range, operands))
            case ex.ComplementOf(operand):
                return self.is_data_range(operand)
            case ex.OneOf(members):
                return any(isinstance(member, ex.Literal) for member in members)
        return isinstance(expression, ex.DatatypeRestriction)


class Inference(Kinds):
    """Collects the vocabulary while axioms are read. The order in which they come does not matter."""

    def __init__(self, vocabulary: Vocabulary, annotation_properties: Collection[str] = ()) -> None:
        self._kinds = dict(vocabulary)
        super().__init__(self._kinds, annotation_properties)
        self._shown: dict[str, int] = {}
        self._relatives: dict[str, list[str]] = {}

    @classmethod
    def declared_in(cls, triples: Triples) -> Inference:
        """Starts from the declarations among some triples."""
        kinds: dict[str, int] = {}
        for type_, kind in _DECLARES.items():
            for term in triples.typed.get(type_, ()):
                if term[0] != "_" and term not in EXTREMES:
                    kinds[term] = kinds.get(term, 0) | kind
        declared = triples.typed.get(OWL + "AnnotationProperty", ())
        annotations = BUILT_IN_ANNOTATIONS.union(term for term in declared if not kinds.get(term, 0) & _VALUED)
        for term in annotations & kinds.keys():
            if as_concept := kinds.pop(term) & CONCEPT:
                kinds[term] = as_concept
        for term in filter(is_iri, _datatypes(triples, kinds) - EXTREMES):
            kinds[term] = kinds.get(term, 0) & ~CLASS | DATATYPE
        return cls(kinds, list(filter(is_iri, annotations)))

    @classmethod
    def declared_by(cls, axioms: Iterable[ax.Axiom]) -> Inference:
        """Starts from the declarations among some axioms."""
        lines = (line_of((each.term, TYPE, each.type)) for each in axioms if isinstance(each, ax.Declaration))
        return cls.declared_in(Triples("".join(lines).encode()))

    def use(self, axiom: ax.Axiom) -> None:
        """Takes in the classes, datatypes and properties that the axiom names, and what it shows of their kinds."""
        match axiom:
            case ax.SubClassOf(one, other) | ax.DatatypeDefinition(one, other):
                self.use_expressions((one, other))
            case ax.EquivalentClasses(members) | ax.DisjointClasses(members):
                self.use_expressions(members)
            case ax.DisjointUnion(whole, members):
                self.use_expressions((whole, *members))
            case ax.ClassAssertion(_, expression):
                self.use_expressions([expression])
            case ax.HasKey(expression, roles):
                self.use_expressions([expression])
                self._use_roles(roles)
            case ax.PropertyDomain(role, expression):
                self.use_expressions([expression])
                self._use_roles([role])
            case ax.PropertyRange(role, expression):
                self.use_expressions([expression])
                self._use_roles([role], expression)
            case ax.SubPropertyOf(lower, upper):
                self._relate((lower, upper))
            case ax.EquivalentProperties(roles) | ax.DisjointProperties(roles):
                self._relate(roles)
            case ax.InverseProperties(roles):
                self._use_roles(roles, THING)
            case ax.SubPropertyChain(chain, upper):
                self._use_roles((*chain, upper), THING)
            case ax.FunctionalProperty(role) | ax.InverseFunctionalProperty(role):
                self._use_roles([role])
            case ax.Characteristic(role):
                self._use_roles([role], THING)

    def use_with_facts(self, axiom: ax.Axiom) -> None:
        """As `use`, where a fact also shows the kind of its property. In RDF it may be an annotation instead."""
        if isinstance(axiom, ax.PropertyAssertion | ax.NegativePropertyAssertion):
            axiom = ax.PropertyRange(axiom.role, ex.OneOf((axiom.value,)))
        self.use(axiom)

    def use_expressions(self, expressions: Iterable[ex.Expression]) -> None:
        """Takes in the terms that class expressions or data ranges name."""
        for expression in expressions:
            match expression:
                case str():
                    known = self._kinds.get(expression, 0)
                    if not known & CONCEPT and expression not in EXTREMES:
                        self._kinds[expression] = known | (DATATYPE if is_built_in(expression) else CLASS)
                case ex.SomeValuesFrom(role, filler) | ex.AllValuesFrom(role, filler) | ex.Cardinality(role, _, filler):
                    self.use_expressions([] if filler is None else [filler])
                    self._use_roles([role], filler)
                case ex.IntersectionOf(operands) | ex.UnionOf(operands):
                    self.use_expressions(operands)
                case ex.ComplementOf(operand) | ex.DatatypeRestriction(operand):
                    self.use_expressions([operand])
                case ex.HasValue(role, value):
                    self._use_roles([role], ex.OneOf((value,)))
                case ex.HasSelf(role):
                    self._use_roles([role], THING)

    def _use_roles(self, roles: Iterable[Role], values: ex.Expression | None = None) -> None:
        """`values` is a class or a data range that holds values of the roles."""
        for term, inverted in filter(self.is_logical, roles):
            self._kinds[term] = self._kinds.get(term, 0) | PROPERTY
            if self._kinds[term] & _VALUED:
                continue
            if values is not None and self.is_data_range(values):
                self._shown[term] = self._shown.get(term, 0) | DATA_VALUED
            elif inverted or values not in (None, RDFS + "Resource", NOTHING):
                self._shown[term] = self._shown.get(term, 0) | OBJECT_VALUED

    def _relate(self, roles: tuple[Role, ...]) -> None:
        self._use_roles(roles, THING if any(role.inverted for role in roles) else None)
        terms = [role.property for role in roles if self.is_logical(role)]
        for term in terms[1:]:
            self._relatives.setdefault(term, []).append(terms[0])
            self._relatives.setdefault(terms[0], []).append(term)

    def result(self) -> Kinds:
        """The kinds so far. A property that neither a declaration nor its use decides is like its relatives."""
        kinds = dict(self._kinds)
        for term, shown in self._shown.items():
            kinds[term] |= shown
        for kind in (DATA_VALUED, OBJECT_VALUED):
            decided = [term for term in self._relatives if kinds[term] & kind]
            for term in decided:
                for relative in self._relatives[term]:
                    if not kinds[relative] & _VALUED:
                        kinds[relative] |= kind
                        decided.append(relative)
        return Kinds(kinds, self.annotation_properties)


def _datatypes(triples: Triples, kinds: Vocabulary) -> set[str]:
    """A datatype is built in, declared, defined as one, or an undeclared range of a data property."""
    datatypes = {term for term, kind in kinds.items() if kind & DATATYPE or (kind & CLASS and is_built_in(term))}
    datatypes.update(subject for subject, _ in triples["onDatatype"])
    ranges = {value for subject, value in triples["range"] if is_data_property(kinds.get(subject, 0))}
    if ranges := {value for value in ranges if not kinds.get(value, 0) & CONCEPT}:
        used_as_classes = (node for name in ("subClassOf", "disjointWith") for pair in triples[name] for node in pair)
        datatypes |= ranges.difference(used_as_classes, (value for _, value in triples["domain"]))
    return datatypes
