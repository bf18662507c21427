"""The header of a result: one that says how it was derived, or an operand's own; and under the name that was asked."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from pyoxigraph import NamedNode

from lwonto_store.errors import InputError
from lwonto_store.namespaces import OWL
from lwonto_store.ntriples.document import find_lines
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.report import Report
from lwonto_store.owl.theory_reader import EMPTIED_BY, LOST_IN_SOURCES
from lwonto_store.owl.triples import is_blank, triple_of, written
from lwonto_store.results.parts import Line, Parts

LICENCES = (
    *("http://purl.org/dc/terms/" + name for name in ("license", "rights", "rightsHolder")),
    *("http://purl.org/dc/elements/1.1/" + name for name in ("license", "rights")),
    "http://creativecommons.org/ns#license",
    "http://web.resource.org/cc/license",
    "http://schema.org/license",
    "https://schema.org/license",
    "http://usefulinc.com/ns/doap#license",
    "http://www.w3.org/1999/xhtml/vocab#license",
)
"""The properties by which a header gives the terms of its use."""

_IS_AN_ONTOLOGY = f" <{TYPE}> <{OWL}Ontology> ."
_IMPORTS, _VERSION = f" <{OWL}imports> ", f" <{OWL}versionIRI> "


def checked_iri(option: str, iri: str | None) -> str | None:
    """The IRI that a user gave, with or without angle brackets."""
    try:
        return None if iri is None else NamedNode(str(iri).removeprefix("<").removesuffix(">")).value
    except ValueError as fault:
        raise InputError(f"{option} must be an absolute IRI, and {iri!r} is not: {fault}") from None


class Headers(NamedTuple):
    """What a result may take from the headers of its operands."""

    licences: Sequence[tuple[str, str]]
    """Each predicate with its object, as N-Triples writes that."""
    of_licences: Sequence[Line]
    """The lines of those objects that are blank nodes."""
    subject: str | None
    own: Sequence[Line]
    """The first operand's header, without the imports that were merged and with no word of what it once lost."""


def of_operands(operands: Sequence[Parts], report: Report) -> Headers:
    """The headers among the lines of each operand."""
    licences, of_licences = set(), set()
    for parts in operands:
        for line in (line for subject in parts.ontologies for line in parts.about[subject]):
            _, predicate, value = triple_of(line)
            if predicate in LICENCES:
                licences.add((predicate, written(value)))
                of_licences |= parts.closure(parts.about.get(value, ()) if is_blank(value) else ())

    def stays(line: Line) -> bool:
        _, predicate, value = triple_of(line)
        if predicate == OWL + "imports":
            return value in report.unread_imports
        return predicate not in (LOST_IN_SOURCES, EMPTIED_BY)

    if not operands:
        return Headers((), (), None, ())
    first = operands[0]
    subject = _main(first.ontologies, [line for each in first.ontologies for line in first.about[each]])
    own = first.closure(filter(stays, first.about[subject])) if subject else set()
    return Headers(sorted(licences), sorted(of_licences), subject, sorted(own))


def _main(ontologies: Sequence[str], lines: Sequence[Line]) -> str | None:
    """Of several ontologies, the header is that which no other imports and of which the most is said."""
    imported = {line[:-2].split(" ", 2)[2] for line in lines if _IMPORTS in line}

    def rank(subject: str) -> tuple[bool, int, str]:
        return subject in imported, -sum(line.startswith(f"{subject} ") for line in lines), subject

    return min(ontologies, key=rank, default=None)


def named(ntriples: bytes, iri: str | None, version: str | None) -> bytes:
    """The triples with this ontology IRI and version IRI. A new ontology IRI ends the old version IRI."""
    if iri is None and version is None:
        return ntriples
    ontologies = [line.split()[0].decode() for line in find_lines(b"[^ ]+" + _IS_AN_ONTOLOGY.encode(), ntriples)]
    lines = ntriples.decode().split("\n")[:-1]
    starts = tuple(f"{subject} " for subject in ontologies)
    old = _main(ontologies, [line for line in lines if line.startswith(starts)])
    if iri is None and (old is None or old[0] == "_"):
        raise InputError("an ontology without an IRI can have no version IRI; give --ontology-iri too")
    new = f"<{iri}>" if iri else old
    outdated = f"{old}{_VERSION}" if version or new != old else "\n"
    header = [f"{new}{_IS_AN_ONTOLOGY}", *([f"{new}{_VERSION}<{version}> ."] if version else [])]
    annotating = f" <{OWL}annotatedSource> {old} ."
    others = []
    for line in lines:
        if line.startswith(f"{old} "):
            header += [] if line.startswith(outdated) else [f"{new} {line.partition(' ')[2]}"]
        else:
            others.append(line.replace(f"> {old} .", f"> {new} .") if line.endswith(annotating) else line)
    return "".join(f"{line}\n" for line in (*dict.fromkeys(header), *others)).encode()
