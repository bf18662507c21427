"""Converts rdflib's graphs and terms to ours and back, with literals as they were written."""

from __future__ import annotations

import re
from typing import Any

import pyoxigraph as ox
import rdflib
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.term import Node

from lwonto_store.errors import InputError
from lwonto_store.files.mending import FileFault, count_skipped, mended_iri, raise_or_warn, resolved
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.parsing import DEFAULT_BASE
from lwonto_store.files.rdf.named_graphs import one_graph
from lwonto_store.namespaces import XSD
from lwonto_store.ntriples.document import Document

_OxTerm = ox.NamedNode | ox.BlankNode | ox.Literal
_ENCODED = "x--"
"""Starts the label of a blank node whose label in rdflib is not one that N-Triples allows."""
_DEFAULTS = ReadOptions()


def from_term(term: Node) -> _OxTerm:
    """An rdflib term as a pyoxigraph one."""
    try:
        if isinstance(term, rdflib.URIRef):
            return ox.NamedNode(str(term))
        if isinstance(term, rdflib.BNode):
            plain = re.fullmatch(r"[A-Za-z0-9_][A-Za-z0-9_-]*", term)
            return ox.BlankNode(str(term) if plain else _ENCODED + term.encode().hex())
        if isinstance(term, rdflib.Literal):
            datatype = None if term.datatype is None else ox.NamedNode(str(term.datatype))
            return ox.Literal(str(term), language=term.language, datatype=datatype)
    except ValueError as error:
        raise InputError(f"{term!r} is not a valid RDF term: {error}") from None
    raise InputError(f"{term!r} is not an RDF term; formulas and variables of N3 cannot be stored")


def to_term(term: _OxTerm | ox.Triple) -> rdflib.URIRef | rdflib.BNode | rdflib.Literal:
    """A pyoxigraph term as an rdflib one."""
    if isinstance(term, ox.NamedNode):
        return rdflib.URIRef(term.value)
    if isinstance(term, ox.BlankNode):
        encoded = re.fullmatch(_ENCODED + "((?:[0-9a-f]{2})*)", term.value)
        return rdflib.BNode(bytes.fromhex(encoded[1]).decode(errors="replace") if encoded else term.value)
    if isinstance(term, ox.Triple):
        raise InputError(f"rdflib cannot hold the triple term <<( {term} )>>")
    if term.language or term.datatype.value == XSD + "string":
        return rdflib.Literal(term.value, lang=term.language)
    return rdflib.Literal(term.value, datatype=rdflib.URIRef(term.datatype.value), normalize=False)


def from_graph(graph: rdflib.Graph, options: ReadOptions = _DEFAULTS) -> Document:
    """The triples of a graph or dataset, with its prefixes less those that rdflib binds unasked and nothing uses."""
    name, base = options.name or "the rdflib graph", options.base or DEFAULT_BASE
    faults: list[FileFault] = []

    def converted(term: Node) -> Any:
        if isinstance(term, rdflib.URIRef) and resolved(str(term)) is None:
            term = rdflib.URIRef(resolved(mended_iri(str(term), base, None, faults), base) or term)
        return from_term(term)

    def quad(subject: Node, predicate: Node, value: Node, context: Any = None) -> ox.Quad:
        context = getattr(context, "identifier", context)
        place = None if context in (None, DATASET_DEFAULT_GRAPH_ID) else converted(context)
        try:
            return ox.Quad(converted(subject), converted(predicate), converted(value), place)
        except TypeError:
            raise InputError(f"{name}: {subject!r} {predicate!r} {value!r} is not an RDF triple") from None

    is_dataset = isinstance(graph, rdflib.ConjunctiveGraph)
    rows = graph.quads() if isinstance(graph, rdflib.ConjunctiveGraph) else graph
    # rdflib yields triples in the order of their hashes, which changes from run to run.
    lines = (ox.serialize((quad(*row) for row in rows), format=ox.RdfFormat.N_QUADS) or b"").split(b"\n")
    text = b"".join(line + b"\n" for line in sorted(lines) if line)
    text, merged = one_graph(text, name, options) if is_dataset else (text, ())
    unasked = set(rdflib.Graph().namespaces())
    prefixes = {
        prefix: str(iri)
        for prefix, iri in sorted(graph.namespaces())
        if (prefix, iri) not in unasked or f"<{iri}".encode() in text
    }
    return Document(
        text, prefixes, raise_or_warn(faults, name, options.lenient) + merged, skipped=count_skipped(faults)
    )


def to_graph(document: Document) -> rdflib.Graph:
    """A new rdflib graph with the document's triples and prefixes."""
    graph = rdflib.Graph(bind_namespaces="core")
    for prefix, iri in document.prefixes.items():
        graph.bind(prefix, iri, replace=True)
    graph.addN((to_term(q.subject), to_term(q.predicate), to_term(q.object), graph) for q in document.quads())
    return graph
