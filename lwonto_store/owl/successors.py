"""The successor of an obsolete term where it is an id in a literal, as older tools and version 0.2.0 state it."""

from __future__ import annotations

import re
from collections.abc import Container
from contextlib import suppress

from lwonto_store.errors import LwontoError
from lwonto_store.namespaces import OWL
from lwonto_store.owl.annotated_terms import CONSIDER, REPLACED_BY
from lwonto_store.owl.names import Names

SUCCESSION = (*REPLACED_BY, *CONSIDER)
"""The properties whose value is a successor."""

_ANY = "|".join(map(re.escape, SUCCESSION))
_TARGET = OWL + "annotatedTarget"
_NOTE = re.compile(rf"(?m)^(\S+) <{OWL}annotatedProperty> <(?:{_ANY})> \.$".encode())
_LITERAL = re.compile(rf'(?m)^(\S+) <({_ANY}|{_TARGET})> "([^"\s]+)" \.$'.encode())


def successor_named(text: str, names: Names) -> str | None:
    """The IRI that a successor's text stands for, if it is an id with a prefix or a URL."""
    if re.fullmatch(r"\w[\w.-]*:\S+", text):
        with suppress(LwontoError):
            return names.find(text)
    return None


def with_successors_as_iris(ntriples: bytes, terms: Container[str], names: Names) -> bytes:
    """The same lines, with an IRI for each literal that names one of these terms as a successor."""
    if not any(predicate.encode() in ntriples for predicate in SUCCESSION):
        return ntriples
    notes = set(_NOTE.findall(ntriples))

    def linked(line: re.Match[bytes]) -> bytes:
        subject, predicate, text = line.groups()
        is_successor = predicate.decode() != _TARGET or subject in notes
        if is_successor and (iri := successor_named(text.decode(), names)) and iri in terms:
            return b"%b <%b> <%b> ." % (subject, predicate, iri.encode())
        return line[0]

    return _LITERAL.sub(linked, ntriples)
