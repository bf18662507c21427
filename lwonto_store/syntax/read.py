"""The one way in: files, standard input, HTTP bodies, URLs and Python objects become a `Document`."""

from __future__ import annotations

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.syntax import formats
from lwonto_store.syntax.decoding import FileSource, name_of, read_bytes, to_utf8
from lwonto_store.syntax.document import Document
from lwonto_store.syntax.options import ReadOptions
from lwonto_store.syntax.sniffing import candidates

__all__ = ["ReadOptions", "read_document"]
_DEFAULTS = ReadOptions()


def read_document(source: FileSource, options: ReadOptions = _DEFAULTS) -> Document:
    """The triples and prefixes of a path, of bytes or of an open file."""
    name = options.name or name_of(source)
    data = to_utf8(read_bytes(source, name, options.max_bytes), name, options.encoding)
    hint = formats.by_extension(name)
    syntax = formats.by_name(options.format or candidates(data, name, hint.name if hint else None)[0])
    parser = ox.parse(
        data, ox.RdfFormat.from_media_type(syntax.media_type), base_iri=options.base or "http://lwonto.invalid/ontology"
    )
    try:
        document = Document.of(quad.triple for quad in parser)
    except SyntaxError as error:
        raise InputError(f"{name}: {error.msg}") from None
    prefixes = dict(parser.prefixes)
    if syntax.name == "rdfxml":
        import re

        prefixes = {a.decode(): b.decode() for a, b in re.findall(rb'xmlns:(\w+)="([^"&]*)"', data[:8192])}
    return document._replace(prefixes=dict(sorted(prefixes.items())))
