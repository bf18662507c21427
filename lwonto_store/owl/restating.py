"""A document's own triples with some statements taken out and some axioms put in. No other triple changes."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import count

from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.lines import bare_line_of
from lwonto_store.ntriples.nodes import Triple
from lwonto_store.owl.axioms import Axiom, OtherTriple
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.triple_mapping.contents import Contents
from lwonto_store.owl.triple_mapping.to_triples import TripleWriter


def without_statements(ntriples: bytes, contents: Contents, removed: Iterable[Axiom | OtherTriple]) -> bytes:
    """The triples without these statements, which are named as `contents` has them, with their annotations.

    A triple stays if the header or a statement that stays needs it too, as when two axioms share a restriction.
    """
    unwanted = set(removed)
    gone: set[Triple] = set()
    for content, triples in contents.statements:
        if content in unwanted:
            gone.update(triples)
    if not gone:
        return ntriples
    gone.difference_update(contents.header_triples)
    for content, triples in contents.statements:
        if content not in unwanted:
            gone.difference_update(triples)
    return without_lines(ntriples, {bare_line_of(triple).encode() for triple in gone})


def without_lines(ntriples: bytes, lines: Collection[bytes]) -> bytes:
    """The text without these lines, which are given without their line breaks."""
    return nt.join([line for line in nt.split(ntriples) if line not in lines])


def with_axioms(ntriples: bytes, added: Sequence[Axiom], kinds: Kinds) -> bytes:
    """The triples, and after them those of these axioms, on blank nodes of their own."""
    if not added:
        return ntriples
    writer = TripleWriter(kinds, unused_stem(ntriples, "n"))
    for axiom in added:
        writer.add(axiom)
    return ntriples + writer.ntriples()


def unused_stem(ntriples: bytes, letter: str) -> str:
    """A start for blank node labels that no label of these triples has."""
    return next(stem for stem in (f"{letter}{number}x" for number in count()) if f"_:{stem}".encode() not in ntriples)
