"""Reads any source as a `Document`: a file, standard input, an HTTP body, a URL or an rdflib graph."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, cast

from lwonto_store.files.decoding import FileSource
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.sources import is_url, read_source
from lwonto_store.ntriples.document import Document

if TYPE_CHECKING:
    import rdflib

__all__ = ["ReadOptions", "is_url", "read_document"]
_DEFAULTS = ReadOptions()


def read_document(source: FileSource | rdflib.Graph, options: ReadOptions = _DEFAULTS) -> Document:
    """The triples and prefixes of a source. A string is a path, unless it is an http(s) URL; bytes are content."""
    # Whoever holds an rdflib graph has imported rdflib already.
    if "rdflib" in sys.modules and isinstance(source, getattr(sys.modules["rdflib"], "Graph", ())):
        from lwonto_store.files.rdflib_graphs import from_graph

        document = from_graph(cast("rdflib.Graph", source), options)
    else:
        document = read_source(cast(FileSource, source), options)
    if not options.imports:
        return document
    from lwonto_store.files.imports import with_imports

    return with_imports(document, source, options)
