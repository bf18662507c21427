"""`Alignment`: what a map says, whichever kind of file it came from."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.files.options import ReadOptions
from lwonto_store.ntriples.document import Document

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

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
    metadata: str = ""
    """The external metadata of an SSSOM table, for a server to read."""
    warnings: Sequence[str] = ()
    """What was skipped or doubtful in the file."""

    @classmethod
    def read(
        cls,
        source: str | os.PathLike[str] | bytes,
        options: ReadOptions | None = None,
        *,
        prefixes: Mapping[str, str] | None = None,
        metadata: str = "",
    ) -> Alignment:
        """Two columns, SSSOM as a table or JSON, or RDF such as the Alignment API's; the content tells which.

        `prefixes` adds to those that an SSSOM file declares. `metadata` is the YAML of a table that has no
        `curie_map`; by default that of the `.sssom.yml` file beside it.
        """
        from lwonto_store.alignment import rdf_alignments as graphs
        from lwonto_store.alignment import sssom
        from lwonto_store.files.decoding import name_of, read_bytes, read_text, to_utf8
        from lwonto_store.files.sniffing import refuse_stand_ins
        from lwonto_store.files.tables import read_pairs

        options = options or ReadOptions()
        options = options._replace(name=(name := options.name or name_of(source)))
        content = read_bytes(source, name, options.max_bytes)
        data = to_utf8(content, name, options.encoding)
        refuse_stand_ins(data[:4096].lstrip(), name)
        text = read_text(content, options)
        if _XML.match(data):
            found = graphs.from_xml(data, name, options)
        elif sssom.is_table(text):
            beside = (metadata, f"the metadata of {name}") if metadata else _metadata_beside(source, options)
            found = sssom.from_table(text, name, prefixes or {}, options.lenient, beside)._replace(metadata=beside[0])
        elif (from_json := sssom.from_json(text, name, prefixes or {}, options.lenient)) is not None:
            found = from_json
        elif _OTHER_RDF.search(data[: 1 << 16]):
            from lwonto_store.files.read import read_document

            found = cls.from_document(read_document(content, options), name)
        else:
            found = cls(read_pairs(content, options), name=name)
        return found._replace(text=text)

    @classmethod
    def from_document(cls, document: Document, name: str = "the map") -> Alignment:
        """Alignment API cells, SSSOM's RDF, or plain triples with owl:equivalentClass, skos:exactMatch and the like."""
        from lwonto_store.alignment.rdf_alignments import from_triples

        return from_triples(document, name)

    def document(self) -> Document:
        """The cells as RDF, which a store can hold."""
        from lwonto_store.alignment.rdf_alignments import to_triples

        return to_triples(self)

    def rename(self, ontology: Ontology, *, ignore_missing: bool = False) -> Ontology:
        """The ontology in the other vocabulary."""
        from lwonto_store.alignment.aligning import renamed

        return renamed(ontology, [self], ignore_missing)

    def align(self, *ontologies: Ontology, ignore_missing: bool = False) -> list[Ontology]:
        """The ontologies in one vocabulary, ready for intersect, difference or diff."""
        from lwonto_store.alignment.aligning import aligned

        results, warnings = aligned(ontologies, [self], ignore_missing)
        results = [each.with_prefixes({}) for each in results]
        for result in results:
            result.warnings = tuple(warnings)
        return results

    def union(self, *ontologies: Ontology, ignore_missing: bool = False) -> Ontology:
        """Their union, which also takes the `<` and `>` cells, and remembers the cells that made a term empty."""
        from lwonto_store.alignment.aligning import united

        return united(ontologies, [self], ignore_missing)


def _metadata_beside(source: str | os.PathLike[str] | bytes, options: ReadOptions) -> tuple[str, str]:
    """The text and the name of an SSSOM table's metadata file; both empty if there is none."""
    from lwonto_store.alignment.sssom_metadata import file_beside
    from lwonto_store.files.decoding import read_text

    path = file_beside(source) if isinstance(source, str | os.PathLike) else None
    return (read_text(path, options._replace(name=path)), path) if path else ("", "")


def is_number(text: str) -> bool:
    """Whether it is a confidence, with a decimal point or a decimal comma."""
    return bool(re.fullmatch(r"[0-9]*[.,]?[0-9]+([eE][-+]?[0-9]{1,2})?", text))


def confidence(text: str) -> float:
    """The number; 1 where none is given."""
    return float(text.replace(",", ".")) if is_number(text) else 1.0
