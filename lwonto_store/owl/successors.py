"""The successors of obsolete terms. Older tools and version 0.2.0 state one as an id in a literal, not as an IRI."""

from __future__ import annotations

import re
from collections.abc import Collection, Container, Iterable
from contextlib import suppress

from lwonto_store.errors import LwontoError, listing
from lwonto_store.namespaces import OWL
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.nodes import Node, is_iri
from lwonto_store.owl.expressions import Literal
from lwonto_store.owl.names import Names, local_name
from lwonto_store.owl.terms.description import Description, describe
from lwonto_store.owl.terms.properties import SUCCESSORS

_MOST_WARNINGS = 10
_TARGET = OWL + "annotatedTarget"


def successor(value: Node, names: Names) -> Node:
    """The IRI that a literal names by an id, a URL or a local name. Any other value stays as it is."""
    if value.startswith('"') and re.fullmatch(r"\S+", text := Literal(value).text):
        with suppress(LwontoError):
            iri = names.find(text)
            if iri and (":" in text or local_name(iri) == text):
                return iri
    return value


def successors(values: Iterable[Node], names: Names) -> set[Node]:
    """The same for several values, of which two may name one term."""
    return {successor(value, names) for value in values}


def obsolete_warnings(terms: Collection[str], about: bytes, names: Names) -> list[str]:
    """A warning for each of the terms that these lines make obsolete, with what replaces it."""

    def listed(values: Iterable[Node]) -> str:
        found = successors(values, names)
        return listing(sorted(names.short(each) if is_iri(each) else Literal(each).text for each in found))

    def warning(term: str, description: Description) -> str:
        if replacements := description.replaced_by:
            return f"{names.short(term)} is obsolete, and is replaced by {listed(replacements)}"
        if others := description.consider:
            return f"{names.short(term)} is obsolete; consider {listed(others)}"
        return f"{names.short(term)} is obsolete, with no replacement"

    described = describe(about, SUCCESSORS)
    obsolete = sorted(term for term in terms if term in described and described[term].is_obsolete)
    warnings = [warning(term, described[term]) for term in obsolete[:_MOST_WARNINGS]]
    if len(obsolete) > _MOST_WARNINGS:
        warnings.append(f"{len(obsolete) - _MOST_WARNINGS:,} more chosen terms are obsolete")
    return warnings


def with_successors_as_iris(ntriples: bytes, terms: Container[str], names: Names) -> bytes:
    """The same lines, with an IRI for each literal that names one of these terms as a successor."""
    if not any(predicate.encode() in ntriples for predicate in SUCCESSORS):
        return ntriples
    naming = nt.find_lines(ntriples, predicate=nt.one_of([OWL + "annotatedProperty"]), value=nt.one_of(SUCCESSORS))
    notes = set(map(nt.subject, naming))
    linked = {}
    for line in nt.find_lines(ntriples, predicate=nt.one_of([*SUCCESSORS, _TARGET]), value=rb'"[^"\s]+"'):
        subject, predicate, value = nt.triple_of(line.decode())
        if (predicate != _TARGET or nt.subject(line) in notes) and (iri := successor(value, names)) in terms:
            linked[line] = nt.bare_line_of((subject, predicate, iri)).encode()
    return nt.join([linked.get(line, line) for line in nt.split(ntriples)]) if linked else ntriples
