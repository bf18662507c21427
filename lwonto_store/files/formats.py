"""The syntaxes that we read and write: their names, extensions and media types."""

from __future__ import annotations

import os
from typing import NamedTuple

from lwonto_store.errors import InputError


class Format(NamedTuple):
    """A syntax. Its first extension and first media type are the usual ones."""

    name: str
    title: str
    extensions: tuple[str, ...]
    media_types: tuple[str, ...]
    aliases: tuple[str, ...] = ()
    writable: bool = True

    @property
    def extension(self) -> str:
        """The usual extension, with its dot."""
        return self.extensions[0]

    @property
    def media_type(self) -> str:
        """The usual media type."""
        return self.media_types[0]


FORMATS = (
    Format("turtle", "Turtle", (".ttl", ".turtle"), ("text/turtle", "application/x-turtle", "application/turtle")),
    Format(
        "rdfxml", "RDF/XML", (".rdf", ".owl", ".xml", ".rdfs"), ("application/rdf+xml", "application/xml", "text/xml")
    ),
    Format("ntriples", "N-Triples", (".nt",), ("application/n-triples",)),
    Format("jsonld", "JSON-LD", (".jsonld", ".json"), ("application/ld+json", "application/json")),
    Format("nquads", "N-Quads", (".nq",), ("application/n-quads", "text/x-nquads")),
    Format("trig", "TriG", (".trig",), ("application/trig", "application/x-trig")),
    Format("n3", "N3", (".n3",), ("text/n3", "text/rdf+n3"), ("notation3",)),
    Format("owlxml", "OWL/XML", (".owx",), ("application/owl+xml",)),
    Format("functional", "OWL functional syntax", (".ofn",), ("text/owl-functional",), ("ofs",)),
    Format("manchester", "Manchester syntax", (".omn",), ("text/owl-manchester",)),
    Format("obo", "OBO", (".obo",), ("text/obo",)),
    Format("obographs", "OBO Graphs JSON", (".obojson",), ("application/obographs+json",)),
)
READABLE = tuple(each.name for each in FORMATS)
WRITABLE = tuple(each.name for each in FORMATS if each.writable)


def by_name(name: str) -> Format:
    """The syntax of a name as users write it: ``turtle``, ``ttl``, ``RDF/XML``, ``json-ld`` or a media type."""
    word = "".join(filter(str.isalnum, name.lower()))
    for each in FORMATS:
        if word == each.name or word in each.aliases or "." + word in each.extensions:
            return each
    if found := by_media_type(name):
        return found
    raise InputError(f"unknown syntax {name!r}; use one of {', '.join(READABLE)}")


def by_extension(path: str | os.PathLike[str]) -> Format | None:
    """The syntax that a file's name suggests, with or without ``.gz``."""
    extension = os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]
    return next((each for each in FORMATS if extension in each.extensions), None)


def by_media_type(media_type: str) -> Format | None:
    """The syntax of a ``Content-Type``, whatever its parameters."""
    bare = media_type.partition(";")[0].strip().lower()
    return next((each for each in FORMATS if bare in each.media_types), None)
