"""Writes OWL/XML."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from lwonto_store.errors import InputError
from lwonto_store.files.owl.grammar import ATTRIBUTES, Construct
from lwonto_store.files.owl.to_constructs import construct_of
from lwonto_store.files.short_names import ShortNames
from lwonto_store.files.xml_text import escaped, quoted
from lwonto_store.namespaces import OWL
from lwonto_store.ntriples.literals import xml_literal_parts
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.triple_mapping.contents import Header
from lwonto_store.problems import clipped


def owlxml_of(axioms: Iterable[ax.Axiom], kinds: Kinds) -> str:
    """An ontology of these axioms in OWL/XML. InputError if `construct_of` has no construct for one of them."""
    constructs = []
    for axiom in axioms:
        if (construct := construct_of(axiom, kinds)) is None:
            raise InputError(f"OWL/XML cannot say the axiom {clipped(repr(axiom))}")
        constructs.append(construct)
    return owlxml_document(Header(), constructs, {}, "")


def owlxml_document(header: Header, constructs: list[Construct], prefixes: Mapping[str, str], loss: str) -> str:
    """A whole document. `loss` says what it lacks, and becomes a comment."""
    names = ShortNames(prefixes)
    body: list[str] = []
    for construct in constructs:
        _add_element(body, construct, names, "    ")
    lines = ['<?xml version="1.0" encoding="UTF-8"?>']
    if loss:
        lines.append(f"<!-- {loss}. -->")
    iris = (("ontologyIRI", header.iri), ("versionIRI", header.version))
    lines.append(f'<Ontology xmlns="{OWL}"' + "".join(f" {key}={quoted(iri)}" for key, iri in iris if iri) + ">")
    lines += (f'    <Prefix name="{prefix}" IRI={quoted(iri)}/>' for prefix, iri in sorted(names.used.items()))
    return "\n".join([*lines, *body, "</Ontology>\n"])


def _add_element(lines: list[str], construct: Construct, names: ShortNames, indent: str) -> None:
    name, parts, text = construct
    if text:
        lines.append(indent + _xml_leaf(name, text, names))
        return
    attribute = ""
    if parts and parts[0].name in ATTRIBUTES:
        attribute, parts = f" {ATTRIBUTES[parts[0].name]}={quoted(parts[0].text)}", parts[1:]
    lines.append(f"{indent}<{name}{attribute}>")
    for part in parts:
        _add_element(lines, part, names, indent + "    ")
    lines.append(f"{indent}</{name}>")


def _xml_leaf(name: str, text: str, names: ShortNames) -> str:
    match name:
        case "Literal":
            value, language, datatype = xml_literal_parts(text)
            attribute = ""
            if language:
                attribute = f' xml:lang="{language}"'
            elif datatype:
                attribute = f" datatypeIRI={quoted(unbracketed(datatype))}"
            return f"<Literal{attribute}>{escaped(value)}</Literal>"
        case "AnonymousIndividual":
            label = names[f"_:{text}"].removeprefix("_:")
            return f'<{name} nodeID="{label}"/>'
        case "IRI" | "Import":
            return f"<{name}>{escaped(text)}</{name}>"
    # Every tool reads a full IRI. Looking it up declares its prefix all the same, for whoever reads the file next.
    names[f"<{text}>"]
    return f"<{name} IRI={quoted(text)}/>"
