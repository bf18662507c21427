"""The header of a result: one that says how it was derived, or an operand's own; and under the name that was asked.

A licence is a value of `license`, `rights` or `rightsHolder` in Dublin Core, or of `license` in the Creative Commons,
schema.org, DOAP or XHTML vocabulary.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from pyoxigraph import NamedNode

from lwonto_store.errors import InputError
from lwonto_store.namespaces import OWL
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.bracketed import owl, rdf
from lwonto_store.ntriples.lines import triple_of
from lwonto_store.ntriples.nodes import is_blank, written
from lwonto_store.operations.results.parts import Line, Parts
from lwonto_store.owl.restating import unused_stem
from lwonto_store.owl.theory_reader import EMPTIED_BY, LOST_IN_SOURCES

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


def checked_iri(option: str, iri: str | None) -> str | None:
    """The IRI that a user gave, with or without angle brackets."""
    try:
        return None if iri is None else NamedNode(str(iri).removeprefix("<").removesuffix(">")).value
    except ValueError as fault:
        raise InputError(f"{option} must be an absolute IRI, and {iri!r} is not: {fault}") from None


class Licences(NamedTuple):
    """The terms of use that some headers name."""

    named: Sequence[tuple[str, str]]
    """Each predicate with its object, as N-Triples writes that."""
    lines: Sequence[Line]
    """The lines of those objects that are blank nodes."""


def licences(operands: Iterable[Parts]) -> Licences:
    """Those of all the headers among the lines of each operand."""
    named, lines = set(), set[Line]()
    for parts in operands:
        for line in (line for subject in parts.ontologies for line in parts.about[subject]):
            _, predicate, value = triple_of(line)
            if predicate in LICENCES:
                named.add((predicate, written(value)))
                lines |= parts.closure(parts.about.get(value, ()) if is_blank(value) else ())
    return Licences(sorted(named), sorted(lines))


def own(parts: Parts, imports: Collection[str]) -> tuple[str | None, list[Line]]:
    """The subject and the lines of an operand's header, with only these imports, and no word of what it once lost."""

    def stays(line: Line) -> bool:
        _, predicate, value = triple_of(line)
        return value in imports if predicate == OWL + "imports" else predicate not in (LOST_IN_SOURCES, EMPTIED_BY)

    subject = _main(parts.ontologies, [line for each in parts.ontologies for line in parts.about[each]])
    return subject, sorted(parts.closure(filter(stays, parts.about[subject]))) if subject else []


def _main(ontologies: Sequence[str], lines: Sequence[Line]) -> str | None:
    """Of several ontologies, the header is that which no other imports and of which the most is said."""
    imported = {value for _, predicate, value in map(nt.terms, lines) if predicate == owl.imports}

    def rank(subject: str) -> tuple[bool, int, str]:
        return subject in imported, -sum(line.startswith(f"{subject} ") for line in lines), subject

    return min(ontologies, key=rank, default=None)


def _subject(ntriples: bytes, lines: Sequence[Line]) -> str | None:
    ontologies = [subject.decode() for subject in nt.ontology_subjects(ntriples)]
    starts = tuple(f"{subject} " for subject in ontologies)
    return _main(ontologies, [line for line in lines if line.startswith(starts)])


def with_annotation(ntriples: bytes, predicate: str, value: str) -> bytes:
    """The triples, with a header in which this is the predicate's only value. It is given as N-Triples writes it."""
    lines = nt.decoded(ntriples)
    subject = _subject(ntriples, lines) or f"_:{unused_stem(ntriples, 'h')}"

    def nodes_with(end: str) -> set[str]:
        return {nt.terms(line)[0] for line in lines if line.endswith(end)}

    # The annotations of an old value go with it.
    notes = nodes_with(f" {owl.annotatedSource} {subject} .") & nodes_with(f" {owl.annotatedProperty} <{predicate}> .")
    old = (f"{subject} <{predicate}> ", *(f"{node} " for node in notes))
    header = (f"{subject} {rdf.type} {owl.Ontology} .", f"{subject} <{predicate}> {value} .")
    others = (line for line in lines if not line.startswith(old) and line != header[0])
    return "".join(f"{line}\n" for line in (*header, *others)).encode()


def named(ntriples: bytes, iri: str | None, version: str | None) -> bytes:
    """The triples with this ontology IRI and version IRI. A new ontology IRI ends the old version IRI."""
    if iri is None and version is None:
        return ntriples
    lines = nt.decoded(ntriples)
    old = _subject(ntriples, lines)
    if iri is None and (old is None or is_blank(old)):
        raise InputError("an ontology without an IRI can have no version IRI; give --ontology-iri too")
    new = f"<{iri}>" if iri else old
    header = [f"{new} {rdf.type} {owl.Ontology} ."]
    if version:
        header.append(f"{new} {owl.versionIRI} <{version}> .")
    keeps_its_version = not version and new == old
    others = []
    for line in lines:
        if old is None or old not in line:
            others.append(line)
            continue
        subject, predicate, value = nt.terms(line)
        if subject != old:
            others.append(
                f"{subject} {predicate} {new} ." if (predicate, value) == (owl.annotatedSource, old) else line
            )
        elif keeps_its_version or predicate != owl.versionIRI:
            header.append(f"{new} {predicate} {value} .")
    return "".join(f"{line}\n" for line in (*dict.fromkeys(header), *others)).encode()
