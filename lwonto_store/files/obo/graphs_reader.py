"""Reads OBO Graphs JSON, by reversing the mapping with which the obographs library, and so ROBOT, writes it.

- A node is a declaration, with its `lbl` and `meta` as annotations. A `basicPropertyValue` that is a URL, or the id of
  a successor, becomes an IRI. An annotation with no `val` is left out, with a warning.
- An edge `is_a`, `subPropertyOf`, `inverseOf` or `type` is that axiom. Any other is `A SubClassOf p some B`, a fact if
  it starts at an individual, or an annotation if `p` is an annotation property.
- `logicalDefinitionAxioms`, `equivalentNodesSets`, `domainRangeAxioms` and `propertyChainAxioms` are those axioms.
- An item that does not fit the schema is an error that names it. `--lenient` skips it, or only its broken annotation.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from lwonto_store.errors import InputError, listing
from lwonto_store.files.decoding import checked_text
from lwonto_store.files.mending import FileFault, count_skipped, raise_or_warn, resolved
from lwonto_store.files.nesting import check_json, json_integer
from lwonto_store.files.obo import tags
from lwonto_store.files.obo.clause_meaning import ANNOTATION, CLASS, INDIVIDUAL, RELATION, TRUE, ClauseMeaning
from lwonto_store.files.obo.identifiers import NO_NAME, Identifiers, is_prefixed, ontology_iri
from lwonto_store.files.options import ReadOptions
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import OBO, OBO_IN_OWL, OWL, RDF, RDFS
from lwonto_store.ntriples.document import Document
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.triple_mapping.contents import Header, write_contents
from lwonto_store.problems import clipped

_DATA, _PROPERTY = OWL + "DatatypeProperty", RDF + "Property"
_TYPES = {"CLASS": CLASS, "INDIVIDUAL": INDIVIDUAL, "PROPERTY": _PROPERTY}
_PROPERTY_TYPES = {"OBJECT": RELATION, "ANNOTATION": ANNOTATION, "DATA": _DATA}
_BUILT_IN_EDGES = {
    **dict.fromkeys(("is_a", "subClassOf", "rdfs:subClassOf", RDFS + "subClassOf"), "is_a"),
    **dict.fromkeys(("subPropertyOf", "rdfs:subPropertyOf", RDFS + "subPropertyOf"), "subPropertyOf"),
    **dict.fromkeys(("inverseOf", "owl:inverseOf", OWL + "inverseOf"), "inverseOf"),
    **dict.fromkeys(("type", "rdf:type", RDF + "type"), "type"),
}
_META_KEYS = {"definition", "comments", "subsets", "xrefs", "synonyms", "basicPropertyValues", "deprecated", "version"}
_KEYS = {
    *("id", "lbl", "meta", "type", "propertyType", "sub", "subj", "pred", "obj", "val", "valType", "xrefs"),
    *("synonymType", "representativeNodeId", "nodeIds", "definedClassId", "genusIds", "restrictions", "predicateId"),
    *("domainClassIds", "rangeClassIds", "allValuesFromEdges", "chainPredicateIds"),
}
"""The keys of the objects within a graph."""
_Object = dict[str, Any]


class _ShapeError(ValueError):
    """A part of the file is not what the schema says."""


def read_graphs_json(data: bytes, name: str, options: ReadOptions) -> Document:
    """The triples of a graph document. Of several graphs, the options choose one or all."""
    check_json(data.replace(b"\\\\", b"").replace(b'\\"', b""), name, options.max_depth)
    try:
        content = json.loads(checked_text(data, name), parse_int=json_integer)
        graphs = _list(_checked(content, dict, "the file"), "graphs", dict, required=True)
        graphs = _chosen(graphs, name, options)
        reader = _Reader(_optional(graphs[0], "id") if graphs else None)
        header = reader.header(graphs[0]) if graphs else Header()
        for graph in graphs:
            reader.read(graph)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: not valid JSON at column {error.colno}: {error.msg}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: not valid OBO Graphs JSON: {clipped(str(error))}") from None
    warnings = raise_or_warn(reader.faults + reader.ids.faults, name, options.lenient)
    if reader.unknown:
        warnings += (f"{name}: these keys of a graph were skipped: {clipped(', '.join(sorted(reader.unknown)))}",)
    if reader.empty:
        places = listing(list(dict.fromkeys(reader.empty)))
        warnings += (f"{name}: the annotations that have no val were left out, in {places}",)
    skipped = count_skipped(reader.faults) + sum(not key.startswith("meta.") for key in reader.unknown)
    return Document(write_contents(header, reader.axioms(), Kinds({})), reader.ids.prefixes, warnings, skipped=skipped)


def _chosen(graphs: list[_Object], name: str, options: ReadOptions) -> list[_Object]:
    ids = clipped(", ".join(str(graph.get("id")) for graph in graphs))
    if options.graph not in (None, "default"):
        if not (graphs := [graph for graph in graphs if graph.get("id") == str(options.graph).strip("<>")]):
            raise InputError(f"{name} has no graph {options.graph}; it has {ids}")
    elif len(graphs) > 1 and not options.merge_graphs:
        raise InputError(f"{name} has several graphs: {ids}; use --input-graph IRI or --merge-graphs")
    return graphs


class _Reader:
    def __init__(self, ontology: str | None) -> None:
        self.ids = Identifiers((ontology or NO_NAME).removeprefix(OBO).removesuffix(".owl"), {})
        self.faults: list[FileFault] = []
        self.unknown: set[str] = set()
        self.empty: list[str] = []
        """The place of each annotation that has no value."""
        self._place = "meta"
        self._meaning = ClauseMeaning(self.ids)
        self._types: dict[str, str] = {}
        self._axioms: list[ax.Axiom] = []

    def header(self, graph: _Object) -> Header:
        iri, version = _optional(graph, "id"), _optional(_optional(graph, "meta", dict) or {}, "version")
        notes = self._annotations({key: graph.get(key) for key in ("lbl", "meta")})
        if version and not (iri and resolved(version)):
            notes.append(ax.Annotation(OWL + "versionInfo", ex.Literal.of(version)))
            version = None
        subject = self.ids.checked(ontology_iri(iri)) if iri else ex.Anonymous("ontology")
        return Header(subject, version or None, (), notes)

    def axioms(self) -> list[ax.Axiom]:
        """What was read, with the declarations. A property whose type is not given has the type of its uses."""
        used = [
            (term, kind) for term, kind in self._meaning.declarations() if self._types.get(term) in (None, _PROPERTY)
        ]
        typed = {term for term, kind in used if kind in (RELATION, ANNOTATION)}
        given = [(term, kind) for term, kind in self._types.items() if kind != _PROPERTY or term not in typed]
        return [*(ax.Declaration(*pair) for pair in (*given, *used)), *dict.fromkeys(self._axioms)]

    def read(self, graph: _Object) -> None:
        readers: dict[str, Callable[[_Object], Iterator[ax.Axiom]]] = {
            "nodes": self._node,
            "edges": self._edge,
            "equivalentNodesSets": self._equivalents,
            "logicalDefinitionAxioms": self._definition,
            "domainRangeAxioms": self._domain_and_range,
            "allValuesFromEdges": self._only,
            "propertyChainAxioms": self._chain,
        }
        self.unknown.update(key for key in graph.keys() - {*readers, "id", "lbl", "meta"} if graph[key])
        for key, read in readers.items():
            items = _list(graph, key, dict)
            # What an edge means depends on whether its subject is an individual, which another edge may show.
            order = sorted(range(len(items)), key=lambda place: items[place].get("pred") != "type")  # noqa: B023
            for place in order:
                self._place = f"{key}[{place}]"
                try:
                    self._axioms += list(read(items[place]))
                except _ShapeError as error:
                    self.faults.append(FileFault(None, f"{self._place}: {error}", "it was skipped"))

    def _node(self, node: _Object) -> Iterator[ax.Axiom]:
        term = self.ids[_text(node, "id")]
        type_, property_type = _optional(node, "type"), _optional(node, "propertyType")
        if type_ is not None and type_ not in _TYPES:
            raise _ShapeError(f"the type {type_!r} is none of {', '.join(_TYPES)}")
        if kind := _PROPERTY_TYPES.get(property_type or "") or _TYPES.get(type_ or ""):
            self._types[term] = kind
        for note in self._annotations(node):
            yield ax.AnnotationAssertion(term, note.property, note.value, annotations=note.annotations)

    def _edge(self, edge: _Object) -> Iterator[ax.Axiom]:
        subject, predicate, value = (
            _text(edge, "subj" if "subj" in edge else "sub"),
            _text(edge, "pred"),
            _text(edge, "obj"),
        )
        term, ids = self._meaning.term, self.ids
        types = subject_type, value_type = self._types.get(ids[subject]), self._types.get(ids[value])
        built_in = _BUILT_IN_EDGES.get(predicate)
        is_of_property = subject_type in (_PROPERTY, *_PROPERTY_TYPES.values())
        axiom: ax.Axiom
        if built_in == "subPropertyOf" or (built_in == "is_a" and is_of_property):
            if ANNOTATION in types:
                axiom = ax.SubAnnotationPropertyOf(term(subject, ANNOTATION), term(value, ANNOTATION))
            elif _DATA in types:
                axiom = ax.SubPropertyOf(Role(term(subject, _DATA)), Role(term(value, _DATA)))
            else:
                axiom = ax.SubPropertyOf(self._role(subject), self._role(value))
        elif built_in == "is_a":
            axiom = ax.SubClassOf(term(subject, CLASS), term(value, CLASS))
        elif built_in == "inverseOf":
            axiom = ax.InverseProperties((self._role(subject), self._role(value)))
        elif built_in == "type":
            self._types.setdefault(ids[subject], INDIVIDUAL)
            axiom = ax.ClassAssertion(ids[subject], term(value, CLASS))
        elif is_of_property or self._types.get(ids[predicate]) == ANNOTATION:
            axiom = ax.AnnotationAssertion(ids[subject], term(predicate, ANNOTATION), ids[value])
        elif subject_type == INDIVIDUAL or types == (None, INDIVIDUAL):
            axiom = ax.PropertyAssertion(term(subject, INDIVIDUAL), self._role(predicate), term(value, INDIVIDUAL))
        elif value_type == INDIVIDUAL:
            axiom = ax.SubClassOf(term(subject, CLASS), ex.HasValue(self._role(predicate), ids[value]))
        else:
            axiom = ax.SubClassOf(term(subject, CLASS), ex.SomeValuesFrom(self._role(predicate), term(value, CLASS)))
        yield self._annotated(axiom, edge)

    def _equivalents(self, item: _Object) -> Iterator[ax.Axiom]:
        if members := self._classes(item, "nodeIds"):
            yield self._annotated(ax.EquivalentClasses(tuple(members)), item)

    def _definition(self, item: _Object) -> Iterator[ax.Axiom]:
        operands = self._classes(item, "genusIds")
        for each in _list(item, "restrictions", dict):
            filler = self._meaning.term(_text(each, "fillerId"), CLASS)
            operands.append(ex.SomeValuesFrom(self._role(_text(each, "propertyId")), filler))
        if not operands:
            raise _ShapeError("it has neither genusIds nor restrictions")
        defined = self._meaning.term(_text(item, "definedClassId"), CLASS)
        yield self._annotated(ax.EquivalentClasses((defined, ex.joined(ex.IntersectionOf, operands))), item)

    def _domain_and_range(self, item: _Object) -> Iterator[ax.Axiom]:
        role = self._role(_text(item, "predicateId"))
        for domain in self._classes(item, "domainClassIds"):
            yield self._annotated(ax.PropertyDomain(role, domain), item)
        for range_ in self._classes(item, "rangeClassIds"):
            yield self._annotated(ax.PropertyRange(role, range_), item)
        for edge in _list(item, "allValuesFromEdges", dict):
            yield from self._only(edge)

    def _only(self, edge: _Object) -> Iterator[ax.Axiom]:
        if _text(edge, "pred") in _BUILT_IN_EDGES:
            raise _ShapeError(f"{edge['pred']} is no property of a restriction")
        lower, filler = (self._meaning.term(_text(edge, key), CLASS) for key in ("sub", "obj"))
        yield self._annotated(ax.SubClassOf(lower, ex.AllValuesFrom(self._role(edge["pred"]), filler)), edge)

    def _chain(self, item: _Object) -> Iterator[ax.Axiom]:
        chain = tuple(map(self._role, _list(item, "chainPredicateIds", str)))
        if len(chain) < 2:
            raise _ShapeError("a chain needs two chainPredicateIds or more")
        yield self._annotated(ax.SubPropertyChain(chain, self._role(_text(item, "predicateId"))), item)

    def _role(self, identifier: str) -> Role:
        return Role(self._meaning.term(identifier, RELATION))

    def _classes(self, item: _Object, key: str) -> list[ex.Expression]:
        return [self._meaning.term(each, CLASS) for each in _list(item, key, str)]

    def _annotated(self, axiom: ax.Axiom, item: _Object) -> ax.Axiom:
        return axiom.replace(annotations=notes) if (notes := self._annotations(item)) else axiom

    def _annotations(self, item: _Object) -> list[ax.Annotation]:
        """What the label and the `meta` of any object say of it."""
        tag, meta = self._meaning.tag, _optional(item, "meta", dict) or {}
        self.unknown.update(key for key in item.keys() - _KEYS if item[key])
        self.unknown.update(f"meta.{key}" for key in meta.keys() - _META_KEYS if meta[key])
        texts = [("name", _optional(item, "lbl")), *(("comment", text) for text in _list(meta, "comments", str))]
        notes = [ax.Annotation(tag(name), ex.Literal.of(text)) for name, text in texts if text is not None]
        if not meta:
            return notes
        notes += (ax.Annotation(tag("subset"), self.ids[subset]) for subset in _list(meta, "subsets", str))
        if _optional(meta, "deprecated", bool):
            notes.append(ax.Annotation(tag("is_obsolete"), TRUE))
        definitions = [meta["definition"]] if meta.get("definition") else []
        notes += self._each(definitions, lambda each: self._valued(tag("def"), each))
        notes += self._each(_optional(meta, "xrefs", list), lambda each: self._valued(tag("xref"), each))
        notes += self._each(_optional(meta, "synonyms", list), self._synonym)
        notes += self._each(_optional(meta, "basicPropertyValues", list), self._property_value)
        return notes

    def _each(self, items: list[Any] | None, read: Callable[[_Object], ax.Annotation]) -> Iterator[ax.Annotation]:
        """Reads each annotation, and skips only the broken ones. Obographs writes no `val` for an empty text."""
        for item in items or ():
            try:
                if _checked(item, dict, "an annotation").get("val") is None:
                    self.empty.append(self._place)
                else:
                    yield read(item)
            except _ShapeError as error:
                self.faults.append(FileFault(None, f"{self._place}: {error}", "the annotation was skipped"))

    def _synonym(self, item: _Object) -> ax.Annotation:
        name = _optional(item, "pred") or "hasRelatedSynonym"
        return self._valued(self._meaning.term(name if ":" in name else OBO_IN_OWL + name, ANNOTATION), item)

    def _property_value(self, item: _Object) -> ax.Annotation:
        note = self._valued(self._meaning.term(_text(item, "pred"), ANNOTATION), item)
        iri = None if item.get("valType") else self._iri_in(note.property, str(item["val"]))
        return note.replace(value=iri) if iri else note

    def _iri_in(self, predicate: str, text: str) -> str | None:
        """The format does not tell an IRI from a text, so a URL is taken for an IRI, as is the id of a successor."""
        if re.match("https?://", text):
            return resolved(text) and text
        return self.ids.if_valid(text) if tags.tag_of(predicate) in tags.SUCCESSORS and is_prefixed(text) else None

    def _valued(self, predicate: str, item: _Object) -> ax.Annotation:
        value, tag = item.get("val"), self._meaning.tag
        text = json.dumps(value) if isinstance(value, int | float) else _checked(value, str, "val")
        notes = self._annotations(item)
        notes += (ax.Annotation(tag("xref"), ex.Literal.of(xref)) for xref in _list(item, "xrefs", str))
        if type_ := _optional(item, "synonymType"):
            notes.append(ax.Annotation(tag("has_synonym_type"), self.ids[type_]))
        datatype = _optional(item, "valType")
        literal = ex.Literal.of(text, datatype and self.ids[datatype])
        return ax.Annotation(predicate, literal, annotations=tuple(notes))


def _checked(value: Any, type_: type, what: str) -> Any:
    if not isinstance(value, type_):
        expected = {dict: "an object", list: "an array", str: "a string", bool: "true or false"}[type_]
        raise _ShapeError(f"{what} is missing" if value is None else f"{what} must be {expected}")
    if isinstance(value, str) and not value.isascii() and re.search("[\ud800-\udfff]", value):
        raise _ShapeError(f"{what} has half of a surrogate pair")
    return value


def _text(item: _Object, key: str) -> str:
    if not (text := _checked(item.get(key), str, key)):
        raise _ShapeError(f"{key} is empty")
    return str(text)


def _optional(item: _Object, key: str, type_: type = str) -> Any:
    return None if item.get(key) is None else _checked(item[key], type_, key)


def _list(item: _Object, key: str, type_: type, required: bool = False) -> list[Any]:
    members = _checked(item.get(key), list, key) if required else _optional(item, key, list) or ()
    return [_checked(member, type_, f"a member of {key}") for member in members]
