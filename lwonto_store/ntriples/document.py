"""A set of triples held as N-Triples text, the one form in which triples pass between layers.

Text lets a regular expression pick out the few triples that a job needs, with no Python object made for the rest.
`lines` takes the text apart.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import counted
from lwonto_store.ntriples import lines as nt

_FEW = 30
"""Up to so many subjects, one search finds their lines faster than a look at each line."""


def skipped_in(whole: str, count: int) -> tuple[str, ...]:
    """The caveat for a count of `Document.skipped`, unless that is 0."""
    return (f"reading skipped or did not expand {counted(count, 'part')} of {whole}",) if count else ()


class Document(NamedTuple):
    """Triples, with the prefixes that came with them. A line may be repeated."""

    ntriples: bytes
    prefixes: Mapping[str, str] = MappingProxyType({})
    warnings: tuple[str, ...] = ()
    """What was mended, skipped or assumed on the way in."""
    missing_imports: tuple[str, ...] | None = None
    """The imports that were looked for and not found; None if imports were not followed."""
    skipped: int = 0
    """How many parts of the file were left out or not expanded. Any makes a "no" incomplete, and has a warning."""
    unexpanded: int = 0
    """How many of the `skipped` are uses of an OBO macro. These are still in the triples, so they can be compared."""
    imported: tuple[str, ...] = ()
    """The IRIs of the imports that were merged. What their headers said of them is among the triples."""
    obo: bytes = b""
    """The OBO file that it was read from, if any. Writing OBO keeps the names that only its comments give."""

    @classmethod
    def of(
        cls, triples: Iterable[ox.Triple] | Iterable[ox.Quad], prefixes: Mapping[str, str] | None = None
    ) -> Document:
        """The document of these triples, or of these quads of the default graph."""
        return cls(ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES) or b"", dict(prefixes or {}))

    def quads(self) -> Iterator[ox.Quad]:
        """The triples, as quads of the default graph, with their blank node labels."""
        return ox.parse(self.ntriples, ox.RdfFormat.N_TRIPLES, lenient=True)

    def indexed(self) -> ox.Store:
        """The triples as the default graph of a store in memory."""
        store = ox.Store()
        store.bulk_extend(self.quads())  # Unlike load, this keeps the labels of blank nodes.
        return store

    def about(self, subjects: Collection[str]) -> bytes:
        """The lines whose subject is one of these IRIs."""
        if 0 < len(subjects) <= _FEW:
            return nt.join(nt.find_lines(self.ntriples, nt.one_of(sorted(subjects))))
        wanted = {f"<{iri}>".encode() for iri in subjects}
        return nt.join([line for line in nt.split(self.ntriples) if nt.subject(line) in wanted])

    def unrecorded(self) -> tuple[str, ...]:
        """The warning for whoever hands on the triples alone, if reading left out a part that they then lack."""
        return tuple(
            f"{caveat}; the output has no record of that, so answers about it may be called complete"
            for caveat in skipped_in("the input", self.skipped - self.unexpanded)
        )

    def to_json(self) -> dict[str, object]:
        """The document as a server takes it for an operand."""
        return {
            "document": self.ntriples.decode(),
            "format": "ntriples",
            "prefixes": dict(self.prefixes),
            "missing_imports": self.missing_imports,
            # An older server refuses the key, which is better than its calling an answer complete.
            **({"skipped": self.skipped, "unexpanded": self.unexpanded} if self.skipped else {}),
            **({"imported": self.imported} if self.imported else {}),
        }

    def by_subject(self) -> dict[str, list[tuple[str, str]]]:
        """Each subject's predicates and objects, as N-Triples writes them, in order and without repeats."""
        subjects: dict[str, list[tuple[str, str]]] = {}
        for subject, predicate, value in nt.decoded_terms(self.ntriples):
            subjects.setdefault(subject, []).append((predicate, value))
        return subjects
