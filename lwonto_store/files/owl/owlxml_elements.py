"""Reads the plain OWL/XML into which py-horned-owl turns every OWL syntax.

The library's own RDF writer is not used: of three disjoint classes it loses one of the three pairs.
"""

from __future__ import annotations

import io
from collections import Counter
from functools import cache
from xml.etree.ElementTree import Element, iterparse

import pyoxigraph as ox

from lwonto_store.files.owl.from_constructs import ConstructReader
from lwonto_store.files.owl.grammar import ATTRIBUTES, Construct
from lwonto_store.namespaces import RDF
from lwonto_store.ntriples.literals import literal
from lwonto_store.owl.expressions import Anonymous

_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


def owlxml_triples(owlxml: str, *, with_header: bool = True) -> tuple[bytes, Counter[str]]:
    """The N-Triples of an ontology, and the constructs that have none, with their counts."""
    reader, depth = ConstructReader(), 0
    prefixes: dict[str, str] = {}
    # An XML parser would turn a carriage return in a literal into a line feed.
    for event, element in iterparse(io.StringIO(owlxml.replace("\r", "&#13;")), ("start", "end")):
        depth += 1 if event == "start" else -1
        if event == "start":
            element.tag = element.tag.rpartition("}")[2]
        elif element.tag == "Prefix":
            prefixes[element.attrib["name"]] = element.attrib["IRI"]
        elif depth == 1:
            reader.add(_construct(element, prefixes))
            element.clear()
    # The last element to end is the root.
    iri, version = element.get("ontologyIRI"), element.get("versionIRI")
    subject = _iri(iri) if iri else Anonymous("")
    return reader.ntriples(subject if with_header else None, version and _iri(version)), reader.skipped


def _construct(element: Element, prefixes: dict[str, str]) -> Construct:
    name, attributes, text = element.tag, element.attrib, element.text or ""
    if name == "Literal":
        language, datatype = attributes.get(_LANGUAGE) or None, attributes.get("datatypeIRI")
        if language or not datatype or datatype == RDF + "PlainLiteral":
            return Construct(name, text=literal(text, language=language))
        return Construct(name, text=literal(text, f"<{_iri(datatype)}>"))
    if name == "AnonymousIndividual":
        return Construct(name, text=attributes["nodeID"])
    if name in ("IRI", "Import"):
        return Construct(name, text=_iri(text))
    if name == "AbbreviatedIRI":
        return Construct("IRI", text=_expanded(text, prefixes))
    if "abbreviatedIRI" in attributes:
        attributes["IRI"] = _expanded(attributes["abbreviatedIRI"], prefixes)
    if "IRI" in attributes and name != "BuiltInAtom":
        return Construct(name, text=_iri(attributes["IRI"]))
    parts = [
        Construct(leaf, text=attributes[key] if leaf == "cardinality" else _iri(attributes[key]))
        for leaf, key in ATTRIBUTES.items()
        if key in attributes
    ]
    return Construct(name, (*parts, *(_construct(part, prefixes) for part in element)))


def _expanded(curie: str, prefixes: dict[str, str]) -> str:
    prefix, _, local = curie.partition(":") if ":" in curie else ("", "", curie)
    return _iri(prefixes[prefix] + local)


@cache
def _iri(text: str) -> str:
    try:
        return ox.NamedNode(text.strip()).value
    except ValueError:
        raise ValueError(f"<{text}> is not a valid IRI") from None
