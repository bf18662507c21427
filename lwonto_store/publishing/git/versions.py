"""Reads a version of a file that git hands over.

History cannot be corrected, and real files have had an invalid IRI for years. So IRIs and language tags are mended for
the comparison. No statement is ever skipped, since a check of the axioms would be blind to what became of it.
"""

from __future__ import annotations

import re

from lwonto_store.errors import InputError
from lwonto_store.files import formats
from lwonto_store.files.decoding import checked_text, read_bytes, to_utf8
from lwonto_store.files.mending import FileFault, mended_text, settled
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.parsing import DEFAULT_BASE
from lwonto_store.files.read import read_document
from lwonto_store.files.sniffing import candidates
from lwonto_store.ntriples.document import Document

GZIP = b"\x1f\x8b"
_OWL_XML = re.compile(rb"(?s)(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\])?\s*>)*+<(?:\w+:)?Ontology[\s>]")
_NEVER_SKIPPING = ("functional", "manchester", "owlxml", "rdfxml", "jsonld")
"""The syntaxes whose lenient readers skip no statement."""
_LIKE_TURTLE = ("turtle", "ntriples", "trig", "nquads", "n3")


def unpacked(content: bytes, name: str) -> bytes:
    """The content, without any gzip around it."""
    return read_bytes(content, name, ReadOptions().max_bytes) if content.startswith(GZIP) else content


def syntax_of(text: bytes, name: str) -> str:
    """The name of the syntax that the text is in."""
    hint, text = formats.by_extension(name), to_utf8(text, name, None)
    syntax = candidates(text, name, hint and hint.name)[0]
    return syntax if syntax != "xml" else "owlxml" if _OWL_XML.match(text) else "rdfxml"


def read_version(content: bytes, options: ReadOptions) -> Document:
    """Its triples. The warnings tell what was mended."""
    name = options.name or "the file"
    text = unpacked(content, name)
    syntax = syntax_of(text, name)
    try:
        return read_document(text, options._replace(lenient=syntax in _NEVER_SKIPPING))
    except InputError:
        if syntax not in _LIKE_TURTLE:
            raise
    faults: list[FileFault] = []
    mended = mended_text(checked_text(to_utf8(text, name, None), name), DEFAULT_BASE, faults)
    document = read_document(mended.encode(), options)
    return document._replace(warnings=(*settled(faults, name, lenient=True), *document.warnings))
