"""Repairs or refuses the XML results that Oxigraph writes, since it does not escape control characters."""

from __future__ import annotations

import re

from lwonto_store.errors import InputError

_NOT_IN_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]")


def well_formed(results: bytes) -> bytes:
    """The results as XML 1.0 that a parser reads back unchanged."""
    if found := _NOT_IN_XML.search(results):
        raise InputError(
            f"the results hold the character U+{ord(found[0].decode()):04X}, which XML cannot hold; "
            "ask for the format json (application/sparql-results+json) or tsv"
        )
    return results.replace(b"\r", b"&#13;")  # A parser would read a bare carriage return as a line feed.
