"""Writes OBO Graphs JSON with the nodes, the edges, the order and the layout that ROBOT gives it.

The format holds less than OWL, and a warning counts what is left out. ROBOT also writes a definition without the
conjuncts that it has no place for. That would say more than the ontology does, so we leave out the whole definition.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from json.encoder import encode_basestring
from typing import Any

from lwonto_store.files.obo import tags
from lwonto_store.files.obo.annotation_clauses import is_foreign
from lwonto_store.files.obo.clause_meaning import TRUE
from lwonto_store.files.owl.arrangement import Arrangement, Key, TermKeys, split_iri
from lwonto_store.files.owl.grammar import Construct
from lwonto_store.files.owl.owl_writer import axioms_with_constructs, without_directions
from lwonto_store.logic.constraints import Role
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.literals import literal_parts
from lwonto_store.ntriples.nodes import is_literal, unbracketed
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.triple_mapping.plain_classes import (
    PARENT,
    Note,
    Said,
    divided,
    has_plain_notes,
    notes_of,
    said_by,
)

_Object = dict[str, Any]
_TYPES = {
    "Class": {"type": "CLASS"},
    "ObjectProperty": {"type": "PROPERTY", "propertyType": "OBJECT"},
    "DataProperty": {"type": "PROPERTY", "propertyType": "DATA"},
    "NamedIndividual": {"type": "INDIVIDUAL"},
    "AnnotationProperty": {"type": "PROPERTY", "propertyType": "ANNOTATION"},
}
_META = ("definition", "comments", "subsets", "synonyms", "xrefs", "basicPropertyValues", "version", "deprecated")
_TAGS = {
    f"<{tags.property_of(tag)}>": tag
    for tag in ("id", "name", "def", "comment", "subset", "xref", "is_obsolete", "has_synonym_type", *tags.SCOPES)
}
_SUBCLASS, _MEMBER, _FACT, _SUBPROPERTY, _INVERSE = range(5)
"""The kinds of edge, in their order."""
_OF_AXIOMS, _SECOND, _DETAILS = "annotations of axioms", "further labels and definitions", "language tags and datatypes"


def write_graphs_json(document: Document, warn: Callable[[str], None]) -> bytes:
    """The document as one graph. What the format has no place for is passed to `warn`."""
    writer = _Writer(document)
    graph = writer.graph()
    if left_out := +writer.left_out:
        counts = (f"{what}: {count:,}" for what, count in sorted(left_out.items()))
        warn("\n  ".join(["OBO Graphs JSON has no place for these, so they are left out; OWL holds them:", *counts]))
    return _text({"graphs": [graph]}, "\n").encode()


class _Writer:
    def __init__(self, document: Document) -> None:
        ntriples, directed = without_directions(document.ntriples)
        self._said, self._contents = divided(ntriples)
        """The annotations and the plain parents of each IRI."""
        axioms, others = axioms_with_constructs(self._contents)
        self._axioms = dict(sorted(axioms, key=lambda pair: pair[1], reverse=True))
        """An axiom that is stated in both directions counts once."""
        self.left_out = Counter({"triples in no axiom": len(directed) + len(others)})
        self._keys = TermKeys()
        self._types = self._declared()
        """The nodes, in their order."""
        self._edges: list[tuple[Key, _Object]] = []
        self._lists: dict[str, list[tuple[Key, _Object]]] = {}
        """The other axioms, by the key under which they are written."""

    def graph(self) -> _Object:
        for axiom, construct in self._axioms.items():
            if not isinstance(axiom, ax.Declaration) and not self._add(axiom, construct):
                self.left_out[f"{construct.name} axioms"] += 1
            elif not has_plain_notes(axiom) or (axiom.annotations and isinstance(axiom, ax.Declaration)):
                self.left_out[_OF_AXIOMS] += 1
        for term, said in self._said.items():
            for predicate, value, notes in said:
                if predicate == PARENT:
                    self._add_edge(_SUBCLASS, term, "is_a", unbracketed(value), notes)
        edges = _in_order(self._edges)
        self._add_undeclared_nodes()
        header = self._contents.header
        self.left_out["imports"] = len(header.imports)
        said = list(filter(None, map(said_by, header.annotations)))
        self.left_out[_OF_AXIOMS] += sum(len(note.annotations) for note in header.annotations)
        self.left_out["anonymous values in the header"] = len(header.annotations) - len(said)
        return _filled(
            id=header.iri,
            meta=self._meta({each[:2] for each in said}, header.version),
            nodes=list(map(self._node, self._types)),
            edges=edges,
            equivalentNodesSets=self._listed("equivalentNodesSets"),
            logicalDefinitionAxioms=self._listed("logicalDefinitionAxioms"),
            domainRangeAxioms=self._domains_and_ranges(),
            propertyChainAxioms=self._listed("propertyChainAxioms"),
        )

    def _declared(self) -> dict[str, dict[str, str]]:
        """Of the kinds of a term, the last stands."""
        declarations = Arrangement(self._axioms.values()).declarations
        entities = {("Class", term) for term in self._said} | {
            (each.parts[-1].name, each.parts[-1].text) for each in declarations
        }
        types = {}
        for kind, type_ in _TYPES.items():
            types.update(dict.fromkeys(sorted((term for name, term in entities if name == kind), key=split_iri), type_))
        return types

    def _add_undeclared_nodes(self) -> None:
        """The subject of an edge or an annotation is a node, and so is the class of an individual."""
        for (kind, *_), edge in self._edges:
            if kind in (_SUBCLASS, _MEMBER, _FACT):
                self._types.setdefault(edge["sub"], _TYPES["Class"] if kind == _SUBCLASS else {})
            if kind == _MEMBER:
                self._types.setdefault(edge["obj"], {})
        self._types.update((term, {}) for term in sorted(self._said.keys() - self._types.keys(), key=split_iri))

    def _add(self, axiom: ax.Axiom, construct: Construct) -> bool:
        """Whether the format has a place for the axiom."""
        notes = notes_of(axiom)
        if any(part.name.startswith("Data") for part in (construct, *construct.operands)):
            return False
        match axiom:
            case ax.AnnotationAssertion(str(subject)) if said := said_by(axiom):
                self._said.setdefault(subject, []).append(said)
            case ax.SubClassOf(str(lower), str(upper)):
                self._add_edge(_SUBCLASS, lower, "is_a", upper, notes)
            case ax.SubClassOf(str(lower), ex.SomeValuesFrom(Role(relation, False), str(filler))):
                self._add_edge(_SUBCLASS, lower, relation, filler, notes)
            case ax.ClassAssertion(str(individual), str(name)):
                self._add_edge(_MEMBER, individual, "type", name, notes)
            case ax.PropertyAssertion(str(subject), Role(relation, False), str(value)):
                self._add_edge(_FACT, subject, relation, value, notes)
            case ax.SubPropertyOf(Role(lower, False), Role(upper, False)):
                self._add_edge(_SUBPROPERTY, lower, "subPropertyOf", upper, notes)
            case ax.InverseProperties((Role(_, False), Role(_, False))):
                one, other = construct.operands
                self._add_edge(_INVERSE, one.text, "inverseOf", other.text, notes)
            case ax.EquivalentClasses(members) if all(isinstance(member, str) for member in members):
                names = sorted(map(str, members), key=split_iri)
                self._list("equivalentNodesSets", names, _filled(nodeIds=names, meta=self._meta(notes)))
            case ax.SubClassOf(str(lower), ex.AllValuesFrom(Role(relation, False), str(filler))):
                edge = _filled(sub=lower, pred=relation, obj=filler, meta=self._meta(notes))
                self._list("allValuesFromEdges", (lower, relation, filler), {relation: edge})
            case _:
                is_added = self._add_without_meta(axiom)
                self.left_out[_OF_AXIOMS] += len(notes) if is_added else 0
                return is_added
        return True

    def _add_without_meta(self, axiom: ax.Axiom) -> bool:
        match axiom:
            case ax.PropertyDomain(Role(relation, False), str(name)):
                self._list("domainClassIds", (relation, name), {relation: name})
            case ax.PropertyRange(Role(relation, False), str(name)):
                self._list("rangeClassIds", (relation, name), {relation: name})
            case ax.SubPropertyChain(chain, Role(relation, False)) if not any(role.inverted for role in chain):
                links = [role.property for role in chain]
                self._list(
                    "propertyChainAxioms", (*links, relation), _filled(predicateId=relation, chainPredicateIds=links)
                )
            case ax.EquivalentClasses((str(name), ex.IntersectionOf(operands))):
                return self._add_definition(name, operands)
            case _:
                return False
        return True

    def _add_definition(self, name: str, operands: Sequence[ex.Expression]) -> bool:
        genera, pairs, kinds = [], [], self._contents.kinds
        for operand in operands:
            match operand:
                case str():
                    genera.append(operand)
                case ex.SomeValuesFrom(Role(relation, False), str(filler)) if not kinds.is_data_property(relation):
                    pairs.append((relation, filler))
                case _:
                    return False
        genera.sort(key=split_iri)
        pairs.sort(key=lambda pair: tuple(map(split_iri, pair)))
        restrictions = [{"propertyId": relation, "fillerId": filler} for relation, filler in pairs]
        item = _filled(definedClassId=name, genusIds=genera, restrictions=restrictions)
        self._list("logicalDefinitionAxioms", (name, *genera, *(term for pair in pairs for term in pair)), item)
        return True

    def _add_edge(self, kind: int, subject: str, predicate: str, value: str, notes: Sequence[Note]) -> None:
        relation = split_iri(predicate) if ":" in predicate else ()
        key = (kind, split_iri(subject), relation, split_iri(value), sorted(map(self._keys.of_note, notes)))
        self._edges.append((key, _filled(sub=subject, pred=predicate, obj=value, meta=notes and self._meta(notes))))

    def _list(self, name: str, terms: Iterable[str], item: _Object) -> None:
        self._lists.setdefault(name, []).append(((*map(split_iri, terms), ("", str(item))), item))

    def _listed(self, name: str) -> list[_Object]:
        return _in_order(self._lists.get(name, []))

    def _domains_and_ranges(self) -> list[_Object]:
        """One item for each relation."""
        items: dict[str, _Object] = {}
        for name in ("allValuesFromEdges", "domainClassIds", "rangeClassIds"):
            for entry in self._listed(name):
                ((relation, value),) = entry.items()
                empty = {"predicateId": relation, "domainClassIds": [], "rangeClassIds": [], "allValuesFromEdges": []}
                items.setdefault(relation, empty)[name].append(value)
        return [_filled(**item) for item in items.values()]

    def _node(self, term: str) -> _Object:
        meta: _Object = {}
        single: dict[str, list[Said]] = {"name": [], "def": []}
        for said in sorted(self._said.get(term, ()), key=self._keys.of_said):
            predicate, value, notes = said
            tag = _TAGS.get(predicate, "")
            if predicate == PARENT or tag == "id":
                continue
            if not is_literal(value) and tag != "subset":
                tag = ""
            if tag in single:
                single[tag].append(said)
            elif tag in tags.SCOPES:
                meta.setdefault("synonyms", []).append(self._cited(said, f"has{tag.title()}Synonym"))
            else:
                self.left_out[_OF_AXIOMS] += len(notes)
                if tag == "comment":
                    meta.setdefault("comments", []).append(self._value(value))
                else:
                    self._add_to_meta(meta, tag, predicate, value)
        name, definition = map(self._chosen, single.values())
        if name:
            self.left_out[_OF_AXIOMS] += len(name[2])
        meta["definition"] = definition and self._cited(definition, None)
        return _filled(id=term, lbl=name and self._value(name[1]), **self._types[term], meta=_ordered(meta))

    def _chosen(self, candidates: list[Said]) -> Said | None:
        """The last, as in ROBOT, but not one in another language if there is one in English."""
        if len(candidates) > 1:
            self.left_out[_SECOND] += len(candidates) - 1
            candidates.sort(key=lambda said: not is_foreign(said[1]))
        return candidates[-1] if candidates else None

    def _cited(self, said: Said, scope: str | None) -> _Object:
        """A definition, or a synonym of this scope."""
        _, value, notes = said
        xrefs, type_ = [], None
        for predicate, text in sorted(notes, key=self._keys.of_note):
            if _TAGS.get(predicate) == "xref":
                xrefs.append(self._value(text))
            elif scope and not type_ and _TAGS.get(predicate) == "has_synonym_type":
                type_ = self._value(text)
            else:
                self.left_out[_OF_AXIOMS] += 1
        return {**_filled(synonymType=type_, pred=scope), "val": self._value(value), **_filled(xrefs=xrefs)}

    def _meta(self, notes: Iterable[Note], version: str | None = None) -> _Object:
        """That of an edge, another axiom or the graph."""
        meta: _Object = {"version": version}
        for predicate, value in sorted(notes, key=self._keys.of_note):
            self._add_to_meta(meta, _TAGS.get(predicate, ""), predicate, value)
        return _ordered(meta)

    def _add_to_meta(self, meta: _Object, tag: str, predicate: str, value: str) -> None:
        if tag == "is_obsolete" and value == TRUE.written:
            meta["deprecated"] = True
        elif tag == "subset":
            meta.setdefault("subsets", []).append(self._value(value))
        elif tag == "xref":
            meta.setdefault("xrefs", []).append({"val": self._value(value)})
        else:
            meta.setdefault("basicPropertyValues", []).append(
                {"pred": unbracketed(predicate), "val": self._value(value)}
            )

    def _value(self, term: str) -> str:
        if not is_literal(term):
            return unbracketed(term)
        text, language, datatype = literal_parts(term)
        if language or datatype:
            self.left_out[_DETAILS] += 1
        return text


def _filled(**fields: Any) -> _Object:
    return {key: value for key, value in fields.items() if value}


def _ordered(meta: _Object) -> _Object:
    return {key: meta[key] for key in _META if meta.get(key)}


def _in_order(items: list[tuple[Key, _Object]]) -> list[_Object]:
    items.sort(key=lambda item: item[0])
    return [item for _, item in items]


def _text(value: Any, line_start: str) -> str:
    """JSON in the layout of the library Jackson, where only the fields of objects get lines of their own."""
    if isinstance(value, str):
        return encode_basestring(value)
    if isinstance(value, list):
        return f"[ {', '.join([_text(each, line_start) for each in value])} ]"
    if isinstance(value, dict):
        inner = line_start + "  "
        fields = ",".join([f'{inner}"{key}" : {_text(each, inner)}' for key, each in value.items()])
        return f"{{{fields}{line_start}}}" if fields else "{ }"
    return "true"
