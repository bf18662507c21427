"""Reads OWL/XML."""

from __future__ import annotations

import re
from pyexpat import ParserCreate

from lwonto_store.errors import InputError
from lwonto_store.files.nesting import too_deep
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.owl.builder import Builder, Part
from lwonto_store.files.owl.term_reader import GrammarError, TermReader
from lwonto_store.files.xml_text import Xml, feed
from lwonto_store.ntriples.document import Document
from lwonto_store.owl.built_in import ENTITY_TYPES
from lwonto_store.owl.expressions import Anonymous
from lwonto_store.problems import clipped

_LEAVES = (*ENTITY_TYPES, "Variable", "Literal", "AnonymousIndividual", "IRI", "AbbreviatedIRI", "Import", "Prefix")


def read_owlxml(xml: Xml, name: str, base: str, options: ReadOptions) -> Document:
    """The triples of a document."""
    return _Reader(xml, name, base, options).read()


class _Reader:
    def __init__(self, xml: Xml, name: str, base: str, options: ReadOptions) -> None:
        self._xml, self._name, self._max_depth = xml, name, options.max_depth
        self._parser = ParserCreate("utf-8")
        self._line = 1
        self._terms = TermReader(name, base, len(xml.data), options, lambda: self._line)
        self._base = self._terms.iri(xml.attributes.get("xml:base") or xml.attributes.get("ontologyIRI") or base)
        self._builder = Builder(strict=False)
        self._open: list[tuple[dict[str, str], int, list[Part]]] = []
        """The attributes, the line and the parts so far of each open element."""
        self._texts: list[str] = []

    def read(self) -> Document:
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._texts.append
        iri, version = (self._xml.attributes.get(key) for key in ("ontologyIRI", "versionIRI"))
        subject = self._terms.iri(iri) if iri else Anonymous("")
        version = self._iri(version) if version else None
        try:
            feed(parser, self._xml.data, self._name)
        except GrammarError as fault:
            raise InputError(f"{self._name}, line {self._line}: {fault}") from None
        ntriples = self._builder.finish(subject, version)
        return self._terms.document(ntriples, self._builder.warnings(self._name), self._builder.skipped.total())

    def _start(self, element: str, attributes: dict[str, str]) -> None:
        self._line = self._parser.CurrentLineNumber
        if len(self._open) > self._max_depth:
            raise too_deep(f"{self._name}, line {self._line}", self._max_depth)
        if not self._open and element.rpartition(":")[2] != "Ontology":
            raise GrammarError(f"the root of OWL/XML is Ontology, not {clipped(element)}")
        if self._xml.has_doctype:  # It can give each element long attributes by default.
            self._terms.spend(sum(map(len, attributes.values())))
        self._texts.clear()
        self._open.append((attributes, self._line, []))

    def _end(self, element: str) -> None:
        attributes, self._line, parts = self._open.pop()
        name = element.rpartition(":")[2]
        if not self._open:
            return
        if parts and name in _LEAVES:
            raise GrammarError(f"{name} cannot hold other elements")
        if name == "Prefix":
            self._terms.prefixes[attributes.get("name", "").removesuffix(":")] = _needed(name, attributes, "IRI")
        elif len(self._open) == 1:
            self._builder.add(self._part(name, attributes, parts))
        else:
            self._open[-1][2].append(self._part(name, attributes, parts))

    def _part(self, name: str, attributes: dict[str, str], parts: list[Part]) -> Part:
        text = "".join(self._texts)
        if name == "Literal":
            datatype = attributes.get("datatypeIRI")
            return Part(name, self._terms.literal(text, attributes.get("xml:lang"), datatype and self._iri(datatype)))
        if name == "AnonymousIndividual":
            return Part(name, Anonymous("_:" + _needed(name, attributes, "nodeID").removeprefix("_:")))
        if name in ("IRI", "Import"):
            return Part(name, self._iri(text.strip()))
        if name == "AbbreviatedIRI":
            return Part("IRI", self._terms.expanded(text.strip()))
        if name.endswith("Cardinality"):
            if not re.fullmatch(r"\s*\+?[0-9]{1,100}\s*", number := _needed(name, attributes, "cardinality")):
                raise GrammarError(f"the cardinality {clipped(number)!r} is not a whole number")
            parts.insert(0, Part("cardinality", int(number)))
        elif name == "FacetRestriction":
            parts.insert(0, Part("IRI", self._iri(_needed(name, attributes, "facet"))))
        elif "abbreviatedIRI" in attributes:
            parts.insert(0, Part("IRI", self._terms.expanded(attributes["abbreviatedIRI"])))
        elif name in _LEAVES or name == "BuiltInAtom":
            parts.insert(0, Part("IRI", self._iri(_needed(name, attributes, "IRI"))))
        return self._builder.build(name, parts, len(self._open) - 1)

    def _iri(self, text: str) -> str:
        if not re.match(r"\s*[A-Za-z][\w+.-]*:|_:genid", text):
            # Protégé shortens an IRI by cutting the base off its start, which resolution does not always undo.
            text = self._base.removesuffix("#") + text if text.startswith("#") else self._base + text
        return self._terms.iri(text)


def _needed(element: str, attributes: dict[str, str], key: str) -> str:
    if key not in attributes:
        raise GrammarError(f"{element} needs the attribute {key}")
    return attributes[key]
