"""Reads RDF/XML: at the parser's own speed if the file is plain, else through a full XML parser first."""

from __future__ import annotations

import io
import re
from contextlib import suppress

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.files.mending import FileFault, count_skipped, mended_iri, mended_language, raise_or_warn, resolved
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.rdf.expansion import text_of
from lwonto_store.files.xml_text import Xml, has_break_in_attribute, occurs, rewritten, without_rewriting
from lwonto_store.namespaces import RDF
from lwonto_store.ntriples.document import Document
from lwonto_store.problems import clipped

_NO_LANGUAGE = "x-lwonto-none"
"""Stands for ``xml:lang=""``, which the parser refuses."""
_FORMERLY_UNPREFIXED = ("about", "ID", "resource", "parseType", "type")


def read_rdfxml(xml: Xml, name: str, base: str, options: ReadOptions) -> Document:
    """The triples and prefixes of RDF/XML."""

    def ntriples_of(source: bytes | io.BytesIO) -> bytes:
        quads = ox.parse(source, ox.RdfFormat.RDF_XML, base_iri=base)
        return text_of(quads, ox.RdfFormat.N_TRIPLES, xml.data, name, options)

    if (plain := without_rewriting(xml, options)) is not None and not _would_be_misread(plain):
        with suppress(SyntaxError):
            return Document(ntriples_of(plain), _prefixes(xml), _doubts(xml, name))
    mender = _Mender(base)
    text = rewritten(xml, name, options, mender.edit)
    if not mender.rdf_prefixes:
        raise InputError(f"{name} is XML with the root element <{xml.root}>, but neither RDF/XML nor OWL/XML")
    warnings = raise_or_warn(mender.faults, name, options.lenient)
    lines = _Lines(text)
    try:
        ntriples = ntriples_of(lines)
    except SyntaxError as error:
        line = text.count(b"\n", 0, max(lines.tell() - 1, 0)) + 1
        raise InputError(f"{name}, line {line}: not valid RDF/XML: {clipped(error.msg)}") from None
    ntriples = ntriples.replace(f'"@{_NO_LANGUAGE} .\n'.encode(), b'" .\n')
    return Document(ntriples, _prefixes(xml), warnings, skipped=count_skipped(mender.faults))


def _doubts(xml: Xml, name: str) -> tuple[str, ...]:
    """Much XML that was never meant as RDF happens to fit its grammar."""
    if RDF in xml.attributes.values() or RDF.encode() in xml.data:
        return ()
    return (f"{name} may not be RDF: it is XML with the root <{xml.root}>, and never names RDF's namespace",)


def _would_be_misread(data: bytes) -> bool:
    """The parser drops blanks beside CDATA, keeps line breaks in attributes, and passes on bad blank node labels."""
    if has_break_in_attribute(data):
        return True
    if occurs(b"<![CDATA[", data, b"[") and re.search(rb"<!\[CDATA\[(?<=\s.{9})|\]\]>\s", data, re.S):
        return True
    return occurs(b":nodeID", data, b"D") and bool(re.search(rb""":nodeID\s*=\s*["'][^"']*\.["']""", data))


class _Lines(io.BytesIO):
    """Hands the parser a line at a time, since its errors do not say where it was."""

    def read(self, size: int | None = -1, /) -> bytes:
        return self.readline(size)


class _Mender:
    def __init__(self, base: str) -> None:
        self.faults: list[FileFault] = []
        self.rdf_prefixes: list[str] = []
        self._bases = [base]
        self._identified: set[tuple[str, str]] = set()
        self._literal_depth: int | None = None

    def edit(self, element: str, attributes: dict[str, str], depth: int, line: int) -> None:
        if self._literal_depth is not None and depth > self._literal_depth:
            return
        self._literal_depth = None
        del self._bases[depth + 1 :]
        base = self._bases[-1]
        if "xml:base" in attributes:
            base = resolved(mended_iri(attributes["xml:base"], base, line, self.faults), base) or base
            attributes["xml:base"] = base
        self._bases.append(base)
        if "xml:lang" in attributes:
            tag = attributes["xml:lang"]
            attributes["xml:lang"] = (tag and mended_language(tag, line, self.faults)) or _NO_LANGUAGE
        for key, value in attributes.items():
            if key.startswith("xmlns") and value == RDF and _declared_prefix(key) not in self.rdf_prefixes:
                self.rdf_prefixes.append(_declared_prefix(key))
            elif key.startswith("xmlns") and value and resolved(value) is None:
                attributes[key] = resolved(mended_iri(value, base, line, self.faults), base) or value
        for key in list(attributes):
            prefix, _, local = key.rpartition(":")
            if key in _FORMERLY_UNPREFIXED:
                # The first version of RDF/XML allowed these with no prefix, and parsers must still take them.
                prefix = "lwonto-rdf"
                attributes |= {f"xmlns:{prefix}": RDF, f"{prefix}:{local}": attributes.pop(key)}
            elif not prefix and not key.lower().startswith("xml") and self.rdf_prefixes:
                self.faults.append(FileFault(line, f"the attribute {key} has no namespace", "left out"))
                del attributes[key]
                continue
            elif not prefix or prefix not in self.rdf_prefixes:
                continue
            self._mend_attribute(attributes, prefix, local, depth, line)

    def _mend_attribute(self, attributes: dict[str, str], prefix: str, local: str, depth: int, line: int) -> None:
        key, base = f"{prefix}:{local}", self._bases[-1]
        value = attributes[key]
        if local in ("about", "resource", "datatype", "type"):
            attributes[key] = mended_iri(value, base, line, self.faults)
        elif local == "parseType" and value not in ("Resource", "Collection", "Triple"):
            self._literal_depth = depth
            if value == "daml:collection":
                attributes[key], self._literal_depth = "Collection", None
        elif local == "nodeID" and value.endswith("."):
            attributes[key] = value + "_lwonto"
        elif local == "ID":
            repeated = (base, value) in self._identified
            self._identified.add((base, value))
            if repeated or not re.fullmatch(r"[^\W\d][\w.\u00b7\u0300-\u036f-]*", value):
                del attributes[key]
                iri = attributes[f"{prefix}:about"] = mended_iri("#" + value, base, line, [])
                cause = f"rdf:ID {value!r} is " + ("used twice" if repeated else "not an XML name")
                self.faults.append(FileFault(line, cause, f"read as rdf:about={iri!r}", skips=False))


def _declared_prefix(attribute: str) -> str:
    """The prefix of `xmlns:name`. That of `xmlns` is empty."""
    return attribute[len("xmlns:") :]


def _prefixes(xml: Xml) -> dict[str, str]:
    """The root's namespaces, then those of inner elements; the first of each name stands."""
    prefixes = {
        _declared_prefix(key): value for key, value in xml.attributes.items() if key.partition(":")[0] == "xmlns"
    }
    declaration = re.compile(rb"""xmlns:([\w.-]+)\s*=\s*(["'])([^"'&<>]*)\2""")
    at = xml.root_offset
    while (at := xml.data.find(b" xmlns:", at) + 1) > 0:
        if found := declaration.match(xml.data, at):
            prefixes.setdefault(found[1].decode(), found[3].decode(errors="replace"))
    return prefixes
