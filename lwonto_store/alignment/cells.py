"""`Alignment`: what a map says, whichever kind of file it came from."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..syntax.document import Document
from ..syntax.options import ReadOptions

if TYPE_CHECKING:
    from ..ontology import Ontology

_XML = re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|[\w.-]+(:[\w.-]+)?\s+[\w:.-]+\s*=|Alignment>)")
_OTHER_RDF = re.compile(
    rb"(?im)\A\s*[{\[]|^[ \t]*(@prefix|@base|prefix|base)\s[^\n]*<|^\s*(<[^>\s]+>|_:\S+) +<[^>\s]+> +\S[^\n]*\.\s*$"
)


class Cell(NamedTuple):
    """A correspondence between two IRIs. The relation is `=`, `<` (the first is narrower) or `>`."""

    first: str
    relation: str
    second: str
    confidence: float = 1.0


class Alignment(NamedTuple):
    """Pairs rename their first name to their second, and must fit. Cells apply in either direction, where they fit."""

    pairs: Sequence[tuple[str, str]] = ()
    cells: Sequence[Cell] = ()
    unused: Sequence[tuple[str, int]] = ()
    """Each kind of row that gave no cell, with its count."""
    name: str = "the map"
    prefixes: Sequence[tuple[str, str]] = ()
    text: str | None = None
    """The file's content, for a server to read."""

    @classmethod
    def read(cls, source: str | os.PathLike[str] | bytes, options: ReadOptions | None = None) -> Alignment:
        """Two columns, SSSOM TSV, or RDF such as the Alignment API's; the content tells which."""
        from ..syntax.decoding import name_of, read_bytes, read_text, to_utf8
        from ..syntax.sniffing import refuse_stand_ins
        from ..syntax.tables import read_pairs
        from . import graphs, sssom

        options = options or ReadOptions()
        options = options._replace(name=(name := options.name or name_of(source)))
        content = read_bytes(source, name, options.max_bytes)
        data = to_utf8(content, name, options.encoding)
        refuse_stand_ins(data[:4096].lstrip(), name)
        text = read_text(content, options)
        if _XML.match(data):
            found = graphs.from_xml(data, name, options)
        elif sssom.is_sssom(text):
            found = sssom.from_text(text, name)
        elif _OTHER_RDF.search(data[: 1 << 16]):
            from ..syntax.read import read_document

            found = cls.from_document(read_document(content, options), name)
        else:
            found = cls(read_pairs(content, options), name=name)
        return found._replace(text=text)

    @classmethod
    def from_document(cls, document: Document, name: str = "the map") -> Alignment:
        """Alignment API cells, SSSOM's RDF, or plain triples with owl:equivalentClass, skos:exactMatch and the like."""
        from .graphs import from_triples

        return from_triples(document, name)

    def document(self) -> Document:
        """The cells as RDF, which a store can hold."""
        from .graphs import to_triples

        return to_triples(self)

    def rename(self, ontology: Ontology, *, ignore_missing: bool = False) -> Ontology:
        """The ontology in the other vocabulary."""
        from .aligning import renamed

        return renamed(ontology, [self], ignore_missing)

    def align(self, *ontologies: Ontology, ignore_missing: bool = False) -> list[Ontology]:
        """The ontologies in one vocabulary, ready for intersect, difference or diff."""
        from .aligning import aligned

        results, warnings = aligned(ontologies, [self], ignore_missing)
        results = [each.with_prefixes({}) for each in results]
        for result in results:
            result.warnings = tuple(warnings)
        return results

    def union(self, *ontologies: Ontology, ignore_missing: bool = False) -> Ontology:
        """Their union, which also takes the `<` and `>` cells, and remembers the cells that made a term empty."""
        from .aligning import united

        return united(ontologies, [self], ignore_missing)


def confidence(text: str) -> float:
    """1 where none is given."""
    return float(text.replace(",", ".")) if re.fullmatch(r"[0-9]*[.,]?[0-9]+([eE]-?[0-9]{1,2})?", text) else 1.0
