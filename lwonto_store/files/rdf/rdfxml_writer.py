"""Writes RDF/XML, one element a subject, and refuses what XML cannot hold rather than write a broken file."""

from __future__ import annotations

import re
from functools import cache

from lwonto_store.errors import InputError
from lwonto_store.files.short_names import usable_prefixes
from lwonto_store.files.xml_text import escaped, quoted
from lwonto_store.namespaces import OWL, RDF, RDFS
from lwonto_store.ntriples.bracketed import rdf
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.literals import xml_literal_parts
from lwonto_store.ntriples.nodes import unbracketed

_RESERVED = frozenset(
    f"<{RDF}{name}>"
    for name in ("RDF", "ID", "about", "parseType", "resource", "nodeID", "datatype", "Description", "li", "bagID")
)


def write_rdfxml(document: Document) -> bytes:
    """The document as RDF/XML. InputError if XML cannot hold one of its predicates or literals."""
    namespaces = {
        name: iri for name, iri in usable_prefixes(document.prefixes).items() if not re.match("(?i)xml", name)
    }
    prefix_of = {iri: name for name, iri in {**namespaces, "rdf": RDF}.items()}
    used = {"rdf": RDF}

    @cache
    def element(term: str) -> str:
        iri = unbracketed(term)
        # The local name is matched backwards, since a search for the end of a long IRI takes quadratic time.
        found = re.match(r"[\w.-]*[^\W\d]", iri[::-1])
        if not found or term in _RESERVED:
            raise InputError(f"RDF/XML cannot hold the predicate {term}, which ends in no XML name; write Turtle")
        local = found[0][::-1]
        namespace = iri.removesuffix(local)
        if namespace not in prefix_of:
            free = (f"ns{number}" for number in range(len(prefix_of), 1 << 30) if f"ns{number}" not in namespaces)
            prefix_of[namespace] = name = next(each for each in free if each not in used)
            used[name] = namespace
        used[prefix_of[namespace]] = namespace
        return f"{prefix_of[namespace]}:{local}".removeprefix(":")

    blank_nodes: dict[str, int] = {}

    def reference(attribute: str, node: str) -> str:
        if node[0] == "_":
            # Parsers label blank nodes at random, so they are numbered in order of appearance.
            return f'rdf:nodeID="b{blank_nodes.setdefault(node, len(blank_nodes) + 1)}"'
        return f"rdf:{attribute}={quoted(node[1:-1])}"

    # Most statements with a resource recur, such as a type or the property of an annotated axiom.
    @cache
    def link(predicate: str, node: str) -> str:
        return f"        <{element(predicate)} {reference('resource', node)}/>"

    lines = []
    for subject, pairs in document.by_subject().items():
        kinds = (o for p, o in pairs if p == rdf.type and o.startswith((f"<{OWL}", f"<{RDFS}")) and o[-2].isalpha())
        kind = next(kinds, None)
        tag = element(kind) if kind else "rdf:Description"
        start = f"    <{tag} {reference('about', subject)}"
        inner = [_literal(element(p), o) if o[0] == '"' else link(p, o) for p, o in pairs if o != kind or p != rdf.type]
        lines += [start + ">", *inner, f"    </{tag}>"] if inner else [start + "/>"]
    # Prefixes that only subjects and objects use are kept for whoever reads the file next.
    for name, iri in namespaces.items():
        if name not in used and f"<{iri}".encode() in document.ntriples:
            used[name] = iri
    declarations = "".join(f"\n    {f'xmlns:{name}'.rstrip(':')}={quoted(iri)}" for name, iri in sorted(used.items()))
    return "\n".join(
        ['<?xml version="1.0" encoding="UTF-8"?>', f"<rdf:RDF{declarations}>", *lines, "</rdf:RDF>\n"]
    ).encode()


def _literal(tag: str, value: str) -> str:
    if value[-1] == '"' and "\\" not in value and value.isprintable():
        return f"        <{tag}>{escaped(value[1:-1])}</{tag}>"
    text, language, datatype = xml_literal_parts(value)
    attribute = ""
    if language:
        attribute = f' xml:lang="{language}"'
    elif datatype:
        attribute = f" rdf:datatype={quoted(unbracketed(datatype))}"
    return f"        <{tag}{attribute}>{escaped(text)}</{tag}>"
