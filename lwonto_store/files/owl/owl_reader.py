"""Reads OWL/XML, functional syntax, Manchester syntax and OBO, through the libraries of the extras."""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
from importlib.util import find_spec

from lwonto_store.errors import InputError, MissingExtraError
from lwonto_store.files import formats
from lwonto_store.files.decoding import checked_text, line_at
from lwonto_store.files.mending import FileFault, mended_iri, mended_language, mended_text, resolved, settled
from lwonto_store.files.nesting import check_brackets, too_deep
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.owl.functional_reader import read_functional
from lwonto_store.files.owl.grammar import SHAPES, Several
from lwonto_store.files.owl.manchester_sections import in_standard_frames
from lwonto_store.files.xml_text import Xml, rewritten
from lwonto_store.namespaces import OWL, RDF, RDFS, XSD
from lwonto_store.ntriples.document import Document
from lwonto_store.problems import clipped

_PREDEFINED = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD}
_BINARY = {"InverseObjectProperties"}.union(
    name
    for name, shape in SHAPES.items()
    if len(shape.fields) == 2 and not any(isinstance(slot, Several) for slot in shape.fields.values())
) - {"FacetRestriction", "DataSomeValuesFrom", "DataAllValuesFrom"}
"""The elements with exactly two operands. A facet has one as an attribute, and data restrictions may have more."""


def read_owl_text(data: bytes, syntax: str, name: str, base: str, options: ReadOptions) -> Document:
    """Reads ``functional``, ``manchester`` or ``obo``."""
    text = checked_text(data, name)
    if syntax == "functional":
        return read_functional(text, name, base, options)
    faults: list[FileFault] = []
    if syntax != "obo":
        check_brackets(data, "owl", name, options.max_depth)
        text = _with_usual_prefixes(mended_text(text, base, faults, owl=True), syntax, base)
    if syntax == "manchester":
        text = in_standard_frames(text)
    return _converted(text.encode(), syntax, name, faults, options)


def read_owlxml(xml: Xml, name: str, base: str, options: ReadOptions) -> Document:
    """Reads OWL/XML. Its IRIs are made absolute first, and its operands counted."""
    faults: list[FileFault] = []
    own_base = xml.attributes.get("xml:base") or xml.attributes.get("ontologyIRI") or base
    own_base = resolved(mended_iri(own_base, base, None, faults), base) or base
    prefixes: dict[str, str] = {}
    open_elements: list[tuple[str, int, list[str]]] = []
    line = 0

    def absolute(iri: str) -> str:
        if resolved(iri) is None and not re.match(r"[A-Za-z][\w+.-]*:|_:genid", iri):
            # Protégé shortens an IRI by cutting the base off its start, which resolution does not always undo.
            iri = own_base.removesuffix("#") + iri if iri.startswith("#") else own_base + iri
        return mended_iri(iri, base, line, faults)

    def edit(element: str, attributes: dict[str, str], depth: int, here: int) -> None:
        nonlocal line
        line, element = here, element.rpartition(":")[2]
        if depth > options.max_depth:
            raise too_deep(f"{name}, line {line}", options.max_depth)
        if open_elements and element != "Annotation":
            open_elements[-1][2].append(element)
        open_elements.append((element, line, []))
        for key in {"IRI", "datatypeIRI", "ontologyIRI", "versionIRI"}.intersection(attributes):
            attributes[key] = absolute(attributes[key])
        if "xml:lang" in attributes:
            tag = attributes.pop("xml:lang")
            if tag := tag and mended_language(tag, line, faults):
                attributes["xml:lang"] = tag
        if element == "Prefix":
            prefixes[attributes.get("name", "")] = attributes.get("IRI", "")
        elif "abbreviatedIRI" in attributes:
            attributes["IRI"] = expanded(attributes.pop("abbreviatedIRI"))

    def expanded(curie: str) -> str:
        prefix, _, local = curie.partition(":") if ":" in curie else ("", "", curie)
        if (namespace := prefixes.get(prefix) or _PREDEFINED.get(prefix)) is None:
            raise InputError(f"{name}, line {line}: the prefix of {clipped(curie)} is not declared")
        return absolute(namespace + local)

    def retext(text: str) -> str:
        element, start, parts = open_elements.pop()
        # The library reads the first two and passes over the rest.
        if element in _BINARY and len(parts) != 2:
            raise InputError(f"{name}, line {start}: {element} takes two operands, and has {len(parts)}")
        if element == "AbbreviatedIRI":
            expanded(text.strip())
        return absolute(text.strip()) if element in ("IRI", "Import") else text

    document = _converted(rewritten(xml, name, options, edit, retext), "owlxml", name, faults, options)
    return document._replace(prefixes={**document.prefixes, **prefixes})


def _with_usual_prefixes(text: str, syntax: str, base: str) -> str:
    """The standard declares these in every document, and the library does not. They go on the first line."""
    declared = set(re.findall(r"Prefix\s*[(:]\s*([\w.-]*):", text))
    usual = {**_PREDEFINED}
    if syntax == "manchester":
        ontology = re.search(r"Ontology:\s*<([^<>#]*)", text)
        usual[""] = (ontology[1] if ontology else base) + "#"
        # The OWL API names the built-ins of rules so, and does not declare the prefix.
        if "swrlb:" in text:
            usual["swrlb"] = "http://www.w3.org/2003/11/swrlb#"
    form = "Prefix({}:=<{}>) " if syntax == "functional" else "Prefix: {}: <{}> "
    return "".join(form.format(prefix, iri) for prefix, iri in usual.items() if prefix not in declared) + text


def _converted(data: bytes, syntax: str, name: str, faults: list[FileFault], options: ReadOptions) -> Document:
    described = formats.by_name(syntax)
    missing = MissingExtraError(
        f"{name} is in {described.title}, which needs an extra: pip install 'lwonto-store[{described.extra}]'"
    )
    if find_spec("fastobo" if syntax == "obo" else "pyhornedowl") is None:
        raise missing
    if not options.lenient:
        settled(faults, name, False)
    command = [sys.executable, "-P", "-m", "lwonto_store.files.owl.parser_process", syntax]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    done = subprocess.run(command, input=data, capture_output=True, env=environment, check=False)
    if done.returncode:
        last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        cause = last_words or "its expressions nest too deeply, or memory ran out"
        raise InputError(f"{name}: the parser of {described.title} gave up: {clipped(cause)}")
    first_line, _, ntriples = done.stdout.partition(b"\n")
    outcome = json.loads(first_line)
    if "missing" in outcome:
        raise missing
    if "error" in outcome:
        raise _explained(outcome["error"], data, name, described)
    warnings = settled(faults + [FileFault(*fault) for fault in outcome.get("faults", ())], name, options.lenient)
    if outcome["unmapped"]:
        counts = ", ".join(f"{count} with {kind}" for kind, count in outcome["unmapped"].items())
        warnings += (f"{name}: axioms that have no form in RDF were skipped: {counts}",)
    return Document(ntriples, outcome["prefixes"], warnings)


def _explained(message: str, data: bytes, name: str, syntax: formats.Format) -> InputError:
    """The library's errors are dumps of its own structures, with the place as an offset."""
    place = re.search(r"Byte(?:Position|Span)\((\d+)(?:\.\.(\d+))?\)+$", message)
    if not place:
        cause = message.removeprefix("Failed to open ontology: ")
        return InputError(f"{name}: not valid {syntax.title}: {clipped(cause)}")
    start = int(place[1])
    said = re.search(r'(?:ValidityError\(|message: )"((?:[^"\\]|\\.)*)"', message)
    found = data[start : int(place[2] or start + 60)].decode(errors="replace").strip().partition("\n")[0]
    if not found:
        cause = "the file ends too early; it may be cut short"
    elif said:
        cause = said[1] + (f" in {found}" if place[2] else "")
    else:
        cause = f"unexpected {found!r}"
    return InputError(f"{name}, line {line_at(data, start)}: not valid {syntax.title}: {clipped(cause)}")
