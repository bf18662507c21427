"""Reads a version of a file that git hands over.

History cannot be corrected, and real files have had an invalid IRI for years. So IRIs and language tags are mended for
the comparison. A statement that is not valid is never skipped, since a check of the axioms would be blind to
what became of it.

Bytes in an OBO file that are not UTF-8 are mended too. A merged file keeps each mended IRI, tag and byte as it was
written.
"""

from __future__ import annotations

import re

from lwonto_store.errors import InputError
from lwonto_store.files import formats
from lwonto_store.files.decoding import checked_text, read_bytes, text_despite_faults, to_utf8
from lwonto_store.files.mending import FileFault, mended_text, raise_or_warn
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.parsing import DEFAULT_BASE
from lwonto_store.files.read import read_document
from lwonto_store.files.sniffing import candidates
from lwonto_store.ntriples.document import Document

_NOT_UTF8 = re.compile("[\udc80-\udcff]")
_OWL_XML = re.compile(rb"(?s)(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\])?\s*>)*+<(?:\w+:)?Ontology[\s>]")
_NEVER_SKIPPING = ("functional", "manchester", "owlxml", "rdfxml", "jsonld")
"""The syntaxes whose lenient readers skip no statement."""
_LIKE_TURTLE = ("turtle", "ntriples", "trig", "nquads", "n3")


def unpacked(content: bytes, name: str) -> bytes:
    """The content, decompressed."""
    return read_bytes(content, name, ReadOptions().max_bytes)


def syntax_of(text: bytes, name: str) -> str:
    """The name of the syntax that the text is in."""
    hint, text = formats.by_extension(name), to_utf8(text, name, None)
    syntax = candidates(text, name, hint and hint.name)[0]
    if syntax == "xml":
        return "owlxml" if _OWL_XML.match(text) else "rdfxml"
    return syntax


def read_version(content: bytes, options: ReadOptions) -> Document:
    """The triples of a version. The document's warnings say what was mended."""
    name = options.name or "the file"
    text = unpacked(content, name)
    syntax = syntax_of(text, name)
    if syntax == "obo":
        return _read_obo(to_utf8(text, name, None), name, options)
    try:
        return read_document(text, options._replace(lenient=syntax in _NEVER_SKIPPING))
    except InputError:
        if syntax not in _LIKE_TURTLE:
            raise
    faults: list[FileFault] = []
    mended = mended_text(checked_text(to_utf8(text, name, None), name), DEFAULT_BASE, faults)
    document = read_document(mended.encode(), options)
    return document._replace(warnings=(*raise_or_warn(faults, name, lenient=True), *document.warnings))


def _read_obo(text: bytes, name: str, options: ReadOptions) -> Document:
    """The reader takes every byte that is not UTF-8 for U+FFFD. Its number is put after that, so that edits show."""
    if warnings := text_despite_faults(text, name)[1]:
        escaped = text.decode(errors="surrogateescape")
        text = _NOT_UTF8.sub(lambda byte: f"\ufffd{ord(byte[0]) & 0xFF:02X}", escaped).encode()
    document = read_document(text, options)
    return document._replace(warnings=(*warnings, *document.warnings))
