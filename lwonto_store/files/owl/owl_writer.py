"""Writes the axioms of a document in OWL/XML or functional syntax, and tells of the triples that are in none."""

from __future__ import annotations

from collections.abc import Callable

from lwonto_store.files.formats import Format
from lwonto_store.files.owl.rdf_to_owl import Axioms, Node, Triple, axioms_of
from lwonto_store.files.short_names import ShortNames
from lwonto_store.files.xml_text import escaped, quoted
from lwonto_store.namespaces import OWL
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.literals import literal_parts, xml_literal_parts
from lwonto_store.problems import clipped

_SHOWN = 10


def write_owl(document: Document, syntax: Format, warn: Callable[[str], None]) -> bytes:
    axioms = axioms_of(document)
    # An annotation becomes the very same triple again in RDF, so it keeps what OWL 2 has no axiom for.
    kept = [triple for triple in axioms.left_over if _fits_an_annotation(triple)]
    lost = [triple for triple in axioms.left_over if not _fits_an_annotation(triple)]
    annotations = [
        ("AnnotationAssertion", ("AnnotationProperty", p), ("IRI", s), ("IRI" if o[0] == "<" else "Literal", o))
        for s, p, o in kept
    ]
    fates = {"written as annotations, which lwonto reads back but reasoners pass over": kept, "left out": lost}
    told = {
        f"{len(triples):,} triple{' is' if len(triples) == 1 else 's are'} in no OWL 2 axiom, and {fate}": triples
        for fate, triples in fates.items()
        if triples
    }
    write = owlxml_text if syntax.name == "owlxml" else _functional
    axioms = axioms._replace(components=[*axioms.components, *annotations])
    text = write(axioms, ShortNames(document.prefixes), "; ".join(told))
    for loss, triples in told.items():
        lines = _shown(triples, ShortNames(document.prefixes))
        warn("\n  ".join([f"{syntax.title}: {loss}; Turtle and RDF/XML hold every triple as it is:", *lines]))
    return text.encode()


def _fits_an_annotation(triple: Triple) -> bool:
    subject, _, value = triple
    return subject[0] == "<" and (value[0] == "<" or (value[0] == '"' and "--" not in literal_parts(value).language))


def _shown(triples: list[Triple], names: ShortNames) -> list[str]:
    # Those with a named subject say best what is meant.
    first = sorted(triples, key=lambda triple: triple[0][0] == "_")[:_SHOWN]
    lines = [clipped(" ".join(names[term] if term[0] == "<" else term for term in each), 160) for each in first]
    return lines + [f"and {len(triples) - _SHOWN:,} more"] * (len(triples) > _SHOWN)


def _functional(axioms: Axioms, names: ShortNames, loss: str) -> str:
    def name(term: str) -> str:
        # The grammar has no prefixed name without a local part.
        return term if term[0] != "<" or names[term].endswith(":") else names[term]

    def text(node: Node) -> str:
        kind, first, *_ = node
        if kind == "Literal":
            value, language, datatype = literal_parts(first)
            string = '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
            return string + (f"@{language}" if language else f"^^{name(datatype)}" if datatype else "")
        if isinstance(first, str):
            return f"Import({first})" if kind == "Import" else name(first)
        parts = [text(part) for part in node[1:]]
        if kind == "Declaration":
            parts[-1] = f"{node[-1][0]}({parts[-1]})"
        elif kind == "HasKey":
            data_keys = len(parts) - sum(part[0] == "DataProperty" for part in node[1:])
            keys = sum(part[0] == "Annotation" for part in node[1:]) + 1
            parts[keys:] = [f"({' '.join(each)})" for each in (parts[keys:data_keys], parts[data_keys:])]
        return " ".join(parts) if kind == "FacetRestriction" else f"{kind}({' '.join(parts)})"

    body = [text(component) for component in axioms.components]
    prefixes = [f"Prefix({prefix}:=<{iri}>)" for prefix, iri in sorted(names.used.items())]
    header = f"Ontology({' '.join(filter(None, (axioms.iri, axioms.version)))}"
    return "\n".join([*prefixes, f"# {loss}." if loss else "", header, *body, ")\n"]).lstrip()


def owlxml_text(axioms: Axioms, names: ShortNames, loss: str) -> str:
    lines: list[str] = []

    def leaf(kind: str, term: str) -> str:
        if kind == "Literal":
            value, language, datatype = xml_literal_parts(term)
            attribute = f' xml:lang="{language}"' if language else datatype and f" datatypeIRI={quoted(datatype[1:-1])}"
            return f"<Literal{attribute}>{escaped(value)}</Literal>"
        if kind == "AnonymousIndividual":
            return f'<{kind} nodeID="{term[2:]}"/>'
        if kind in ("IRI", "Import"):
            return f"<{kind}>{escaped(term[1:-1])}</{kind}>"
        # Every tool reads a full IRI. The prefix is declared all the same, for whoever reads the file next.
        names[term]
        return f"<{kind} IRI={quoted(term[1:-1])}/>"

    def add(node: Node, indent: str) -> None:
        kind, *parts = node
        if isinstance(parts[0], str):
            lines.append(indent + leaf(kind, parts[0]))
            return
        attribute = ""
        if parts[0][0] in ("cardinality", "facet"):
            key, value = parts.pop(0)
            attribute = f" {key}={quoted(value.strip('<>'))}"
        lines.append(f"{indent}<{kind}{attribute}>")
        for part in parts:
            add(part, indent + "    ")
        lines.append(f"{indent}</{kind}>")

    for component in axioms.components:
        add(component, "    ")
    iris = (("ontologyIRI", axioms.iri), ("versionIRI", axioms.version))
    header = f'<Ontology xmlns="{OWL}"' + "".join(f" {key}={quoted(iri[1:-1])}" for key, iri in iris if iri) + ">"
    prefixes = [f'    <Prefix name="{prefix}" IRI={quoted(iri)}/>' for prefix, iri in sorted(names.used.items())]
    start = ['<?xml version="1.0" encoding="UTF-8"?>', *[f"<!-- {loss}. -->"] * bool(loss), header]
    return "\n".join([*start, *prefixes, *lines, "</Ontology>\n"])
