"""The W3C mapping from RDF to the axioms of OWL 2, with an exact account of the triples that are in no axiom.

py-horned-owl's RDF reader is not used: it drops some axioms, and does not tell Python which.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from lwonto_store.files.owl import owl_vocabulary as words
from lwonto_store.files.owl.owl_vocabulary import owl, rdf, rdfs
from lwonto_store.files.owl.property_kinds import is_data_range, property_kinds
from lwonto_store.namespaces import SWRL
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.literals import literal_parts

Node = tuple[Any, ...]
"""A construct, by its name in OWL/XML, and its parts. A leaf has one part: a term as N-Triples writes it."""
Triple = tuple[str, str, str]

_RESERVED = (*words.BUILT_IN, f"<{SWRL}")
_DECLARATIONS = {rdfs.Class: "Class", **{kind: name for name, kind in words.ENTITIES.items()}}
_CHARACTERISTICS = {kind: name for name, kind in words.CHARACTERISTICS.items()}
_CONNECTIVES = {**{p: name for name, p in words.CONNECTIVES.items()}, owl.complementOf: "ComplementOf"}
_OF_CLASSES = {
    rdfs.subClassOf: "SubClassOf",
    owl.equivalentClass: "EquivalentClasses",
    owl.disjointWith: "DisjointClasses",
}
_OF_PROPERTIES = {
    rdfs.subPropertyOf: "Sub{}PropertyOf",
    owl.equivalentProperty: "Equivalent{}Properties",
    owl.propertyDisjointWith: "Disjoint{}Properties",
    owl.inverseOf: "Inverse{}Properties",
    rdfs.domain: "{}PropertyDomain",
    rdfs.range: "{}PropertyRange",
}
_NAMES = {*words.BINARY, *words.EQUIVALENCES, *words.DISJOINTNESS}
_REIFYING = (owl.annotatedSource, owl.annotatedProperty, owl.annotatedTarget)
_DEEPEST = 100


class Axioms(NamedTuple):
    iri: str | None
    version: str | None
    components: list[Node]
    """Imports, annotations of the ontology, declarations and then the other axioms."""
    left_over: list[Triple]


def axioms_of(document: Document) -> Axioms:
    return _Mapper(document).axioms()


class _NoAxiom(Exception):
    pass


class _Mapper:
    def __init__(self, document: Document) -> None:
        self._graph = document.by_subject()
        self._kinds = property_kinds(self._graph)
        self._triples = [(s, p, o) for s, pairs in self._graph.items() for p, o in pairs]
        self._read: set[Triple] = set()
        self._trail: list[Triple] = []
        """The triples of the axiom in hand. They count as read only if all of it can be."""
        self._annotated = {self._reified(s): s for s, p, o in self._triples if (p, o) == (rdf.type, owl.Annotation)}

    def axioms(self) -> Axioms:
        ontologies = [s for s, p, o in self._triples if (p, o) == (rdf.type, owl.Ontology)]
        ontology = ontologies[0] if ontologies else ""
        version = next((o for p, o in self._graph.get(ontology, ()) if p == owl.versionIRI and o[0] == "<"), None)
        version = version if ontology.startswith("<") else None
        self._read |= {(ontology, rdf.type, owl.Ontology), (ontology, owl.versionIRI, version or "")}
        found: dict[Node, None] = {}
        for triple in self._triples:
            self._trail = [triple]
            try:
                found[self._of_header(*triple) if triple[0] == ontology else self._axiom(*triple)] = None
            except _NoAxiom:
                continue
            self._read.update(self._trail)
        # A triple and the node that annotates it are one axiom.
        bare = {_without_annotations(node) for node in found if node[1][0] == "Annotation" != node[0]}
        rank = {"Import": 0, "Annotation": 1, "Declaration": 2}
        components = sorted((node for node in found if node not in bare), key=lambda node: rank.get(node[0], 3))
        left_over = [triple for triple in self._triples if triple not in self._read]
        return Axioms(ontology if ontology.startswith("<") else None, version, components, left_over)

    def _of_header(self, subject: str, predicate: str, value: str) -> Node:
        if predicate == owl.imports and value[0] == "<":
            return ("Import", value)
        return (
            self._axiom(subject, predicate, value)
            if predicate == rdf.type
            else self._annotation(subject, predicate, value)
        )

    def _axiom(self, s: str, p: str, o: str) -> Node:
        if p == rdf.type:
            return self._of_type(s, o)
        if p in _OF_PROPERTIES and not (p == owl.inverseOf and s[0] == "_"):
            return self._first(s, partial(self._of_property, s, p, o))
        if p == owl.equivalentClass and is_data_range(s, self._graph):
            return ("DatatypeDefinition", _named("Datatype", s), self._range("Data", o))
        if p in _OF_CLASSES:
            return (_OF_CLASSES[p], self._range("Object", s), self._range("Object", o))
        if p in (owl.sameAs, owl.differentFrom):
            name = "SameIndividual" if p == owl.sameAs else "DifferentIndividuals"
            return (name, self._value("Object", s), self._value("Object", o))
        if p in _CONNECTIVES and s[0] == "<":
            return ("EquivalentClasses", self._range("Object", s), self._connective("Object", p, o, 0))
        if p == owl.disjointUnionOf:
            return ("DisjointUnion", _named("Class", s), *(self._range("Object", each) for each in self._list(o, 2)))
        if p == owl.propertyChainAxiom:
            chain = (self._role("Object", each) for each in self._list(o, 2))
            return ("SubObjectPropertyOf", ("ObjectPropertyChain", *chain), self._role("Object", s))
        if p == owl.hasKey:
            keys = [self._first(key, partial(self._role, term=key), "Object") for key in self._list(o, 1)]
            return ("HasKey", self._range("Object", s), *sorted(keys, key=lambda key: key[0] == "DataProperty"))
        return self._first(p, partial(self._assertion, s, p, o), "Annotation")

    def _of_type(self, s: str, o: str) -> Node:
        if s[0] == "<" and o in _DECLARATIONS:
            return (
                "Declaration",
                ("Datatype" if o == rdfs.Class and is_data_range(s, self._graph) else _DECLARATIONS[o], s),
            )
        if s[0] == "<" and o == rdf.Property:
            return ("Declaration", (f"{self._kinds[s][0]}Property", s))
        if o == owl.FunctionalProperty and self._kinds.get(s) == ["Data"]:
            return ("FunctionalDataProperty", self._role("Data", s))
        if o in _CHARACTERISTICS:
            return (_CHARACTERISTICS[o], self._role("Object", s))
        if o == owl.Axiom:
            stated = [self._take(s, p) for p in _REIFYING]
            _require(stated[2] != owl.Axiom and stated[0] in self._graph)
            name, *parts = self._axiom(*stated)
        elif o == owl.AllDisjointClasses:
            name, parts = "DisjointClasses", [self._range("Object", each) for each in self._members(s)]
        elif o == owl.AllDifferent:
            name, parts = "DifferentIndividuals", [self._value("Object", each) for each in self._members(s)]
        elif o == owl.AllDisjointProperties:
            members = self._members(s)
            kind = "Data" if any(self._kinds.get(each) == ["Data"] for each in members) else "Object"
            name, parts = f"Disjoint{kind}Properties", [self._role(kind, each) for each in members]
        elif o == owl.NegativePropertyAssertion:
            kind = "Data" if self._has(s, owl.targetValue) else "Object"
            target = self._take(s, owl.targetValue if kind == "Data" else owl.targetIndividual)
            name, *parts = self._assertion(
                self._take(s, owl.sourceIndividual), self._take(s, owl.assertionProperty), target, kind
            )
            name = "Negative" + name
        else:
            _require(o in (owl.Thing, owl.Nothing, rdfs.Resource) or not o.startswith(_RESERVED))
            return ("ClassAssertion", self._range("Object", o), self._value("Object", s))
        return (name, *self._annotations(s), *parts)

    def _of_property(self, s: str, p: str, o: str, kind: str) -> Node:
        name = _OF_PROPERTIES[p].format(kind)
        _require(name in _NAMES and (kind != "Annotation" or o[0] == "<"))
        if p not in (rdfs.domain, rdfs.range):
            return (name, self._role(kind, s), self._role(kind, o))
        if kind == "Annotation":
            return (name, self._role(kind, s), ("IRI", o))
        return (name, self._role(kind, s), self._range(kind if p == rdfs.range else "Object", o))

    def _assertion(self, s: str, p: str, o: str, kind: str) -> Node:
        subject = self._value("Annotation" if kind == "Annotation" else "Object", s)
        name = "AnnotationAssertion" if kind == "Annotation" else f"{kind}PropertyAssertion"
        return (name, self._role(kind, p), subject, self._value(kind, o))

    def _annotations(self, node: str) -> list[Node]:
        pairs = ((p, o) for p, o in self._graph[node] if p in self._kinds or not p.startswith(_RESERVED))
        return [self._annotation(node, p, o) for p, o in pairs]

    def _annotation(self, s: str, p: str, o: str) -> Node:
        _require(p in self._kinds or not p.startswith(_RESERVED))
        self._trail.append((s, p, o))
        inner = []
        if node := self._annotated.pop((s, p, o), None):
            self._trail += [
                (node, key, value) for key, value in self._graph[node] if key == rdf.type or key in _REIFYING
            ]
            inner = self._annotations(node)
        return ("Annotation", *inner, ("AnnotationProperty", p), self._value("Annotation", o))

    def _first(self, role: str, build: Callable[[str], Node], otherwise: str = "Object") -> Node:
        """What can be built with the first of a property's kinds that fits."""
        mark = len(self._trail)
        for kind in self._kinds.get(role, [otherwise]):
            try:
                return build(kind)
            except _NoAxiom:
                del self._trail[mark:]
        raise _NoAxiom

    def _role(self, kind: str, term: str) -> Node:
        if term[0] == "_" and kind == "Object":
            self._skip_types(term, owl.ObjectProperty)
            return ("ObjectInverseOf", self._role(kind, _named("", self._take(term, owl.inverseOf))[1]))
        _require(kind in self._kinds[term] if term in self._kinds else not term.startswith(_RESERVED))
        return _named(f"{kind}Property", term)

    def _value(self, kind: str, term: str) -> Node:
        if term[0] == '"':
            _require(kind != "Object" and "--" not in literal_parts(term).language)
            return ("Literal", term)
        _require(kind != "Data")
        if term[0] == "<":
            return ("IRI" if kind == "Annotation" else "NamedIndividual", term)
        for p, o in self._graph.get(term, ()):
            is_part_of_an_axiom = (
                o.startswith(_RESERVED) and o != owl.Thing if p == rdf.type else p.startswith(_RESERVED)
            )
            _require(not is_part_of_an_axiom or p in self._kinds or p in (owl.sameAs, owl.differentFrom))
        return ("AnonymousIndividual", term)

    def _range(self, kind: str, term: str, depth: int = 0) -> Node:
        """A class expression if the kind is ``Object``, else a data range."""
        if term[0] != "_":
            term = owl.Thing if term == rdfs.Resource else term
            is_data = is_data_range(term, self._graph)
            if kind == "Data":
                _require(
                    is_data or (rdf.type, owl.Class) not in self._graph.get(term, ()) and not term.startswith(_RESERVED)
                )
            else:
                # OWL 2 DL forbids rdfs:Class or rdf:List as a class, but its tools read them, and the meaning stays.
                _require(not is_data)
            return _named("Datatype" if kind == "Data" else "Class", term)
        _require(depth < _DEEPEST)
        self._skip_types(term, owl.Class, rdfs.Class, owl.Restriction, rdfs.Datatype, owl.DataRange)
        if kind == "Object" and self._has(term, owl.onProperty):
            role = self._take(term, owl.onProperty)
            return self._first(role, partial(self._restriction, term, role, depth + 1))
        if kind == "Data" and self._has(term, owl.onDatatype):
            facets = [self._facet(each) for each in self._list(self._take(term, owl.withRestrictions), 1)]
            return ("DatatypeRestriction", _named("Datatype", self._take(term, owl.onDatatype)), *facets)
        if kind == "Data" and self._has(term, owl.datatypeComplementOf):
            return self._connective(kind, owl.complementOf, self._take(term, owl.datatypeComplementOf), depth)
        connectives = [p for p in _CONNECTIVES if self._has(term, p)]
        _require(len(connectives) == 1)
        return self._connective(kind, connectives[0], self._take(term, connectives[0]), depth)

    def _connective(self, kind: str, predicate: str, value: str, depth: int) -> Node:
        name = kind + _CONNECTIVES[predicate]
        if predicate == owl.complementOf:
            return (name, self._range(kind, value, depth + 1))
        if predicate == owl.oneOf:
            return (name, *(self._value(kind, each) for each in self._list(value, 1)))
        parts = [self._range(kind, each, depth + 1) for each in self._list(value, 1)]
        return (name, *parts) if parts[1:] else parts[0]

    def _restriction(self, node: str, role: str, depth: int, kind: str) -> Node:
        _require(kind != "Annotation")
        on = self._role(kind, role)
        found: list[Node] = []
        for name, predicate in words.QUANTIFIERS.items():
            if self._has(node, predicate):
                term = self._take(node, predicate)
                found.append(
                    (kind + name, on, self._value(kind, term) if name == "HasValue" else self._range(kind, term, depth))
                )
        for name, (plain, qualified) in words.CARDINALITIES.items():
            if self._has(node, plain):
                found.append((kind + name, self._number(node, plain), on))
            if self._has(node, qualified):
                filler = self._take(node, owl.onClass if self._has(node, owl.onClass) else owl.onDataRange)
                found.append((kind + name, self._number(node, qualified), on, self._range(kind, filler, depth)))
        if kind == "Object" and self._has(node, owl.hasSelf):
            _require(self._take(node, owl.hasSelf).startswith(('"true"', '"1"')))
            found.append(("ObjectHasSelf", on))
        _require(len(found) == 1)
        return found[0]

    def _number(self, node: str, predicate: str) -> Node:
        term = self._take(node, predicate)
        digits = literal_parts(term).text.strip().removeprefix("+") if term[0] == '"' else ""
        _require(digits.isascii() and digits.isdigit() and len(digits) < 10)
        return ("cardinality", str(int(digits)))

    def _facet(self, node: str) -> Node:
        _require(len(self._graph.get(node, ())) == 1)
        [(facet, _)] = self._graph[node]
        return ("FacetRestriction", ("facet", facet), self._value("Data", self._take(node, facet)))

    def _members(self, node: str) -> list[str]:
        return self._list(self._take(node, owl.members if self._has(node, owl.members) else owl.distinctMembers), 2)

    def _list(self, node: str, shortest: int) -> list[str]:
        members: dict[str, str] = {}
        while node != rdf.nil:
            _require(node not in members)
            self._skip_types(node, rdf.List)
            members[node] = self._take(node, rdf.first)
            node = self._take(node, rdf.rest)
        _require(len(members) >= shortest)
        return list(members.values())

    def _has(self, subject: str, predicate: str) -> bool:
        return any(p == predicate for p, _ in self._graph.get(subject, ()))

    def _take(self, subject: str, predicate: str) -> str:
        values = [o for p, o in self._graph.get(subject, ()) if p == predicate]
        # Shared nodes are written out at each use, which could otherwise grow without bound.
        _require(len(values) == 1 and len(self._trail) < 4 * len(self._triples))
        self._trail.append((subject, predicate, values[0]))
        return values[0]

    def _skip_types(self, node: str, *kinds: str) -> None:
        self._trail += [(node, p, o) for p, o in self._graph.get(node, ()) if p == rdf.type and o in kinds]

    def _reified(self, node: str) -> tuple[str | None, ...]:
        return tuple(map(dict(self._graph[node]).get, _REIFYING))


def _require(condition: bool) -> None:
    if not condition:
        raise _NoAxiom


def _named(kind: str, term: str) -> Node:
    _require(term[0] == "<")
    return (kind, term)


def _without_annotations(node: Node) -> Node:
    return (node[0], *(part for part in node[1:] if part[0] != "Annotation"))
