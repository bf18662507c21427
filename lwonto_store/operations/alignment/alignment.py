"""`Alignment`: reads a map from any kind of file, and applies it to ontologies."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from lwonto_store.files.options import ReadOptions
from lwonto_store.ntriples.document import Document
from lwonto_store.operations.alignment.aligning import aligned, renamed, united
from lwonto_store.operations.alignment.cells import Correspondences

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.operations.alignment.checking import AlignmentCheck
    from lwonto_store.operations.alignment.repairing import AlignmentRepair

_XML = re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|[\w.-]+(:[\w.-]+)?\s+[\w:.-]+\s*=|Alignment>)")
_NODE, _GAP = rb"(?:<[^<>\s]+>|_:[^\s<]+)", rb"(?:\s|\#.*+)*+"
_OTHER_RDF = re.compile(
    rb"""(?imx) \A \s* [{\[]                                          # JSON, or a blank node
    | ^ [ \t]* (@prefix|@base|prefix|base) \s .* <                    # a declaration of Turtle
    | ^ [ \t]* (prefix|ontology) [ ]* [(:] [ \w:=]* <                 # one of a syntax of OWL
    | ^ [ \t]* %(node)b [ ]+ <[^>\s]+> [ ]+ \S.* \. \s* $             # any triple on one line
    | ^ [ \t]* %(node)b %(gap)b (<[^>\s]+>|a) %(gap)b                 # a plain one, however it is laid out
      (%(node)b|"[^"\n]*"(@[\w-]+)?) %(gap)b (\.|[;,] %(gap)b (<|a\s))"""
    % {b"node": _NODE, b"gap": _GAP}
)


class Alignment(Correspondences):
    """A map between two vocabularies: pairs of names, or cells with a relation and a confidence."""

    __slots__ = ()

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
        from lwonto_store.files.decoding import name_of, read_bytes, read_text, to_utf8
        from lwonto_store.files.sniffing import refuse_stand_ins
        from lwonto_store.files.tables import read_pairs
        from lwonto_store.operations.alignment import rdf_alignments, sssom

        options = options or ReadOptions()
        name = options.name or name_of(source)
        options = options._replace(name=name)
        content = read_bytes(source, name, options.max_bytes)
        data = to_utf8(content, name, options.encoding)
        refuse_stand_ins(data[:4096].lstrip(), name)
        text = read_text(content, options)
        if _XML.match(data):
            found = rdf_alignments.from_xml(data, name, options)
        elif sssom.is_table(text):
            metadata_name = f"the metadata of {name}"
            if not metadata:
                metadata, metadata_name = _metadata_beside(source, options)
            found = sssom.from_table(text, name, prefixes or {}, options.lenient, (metadata, metadata_name))
            found = found._replace(metadata=metadata)
        elif (from_json := sssom.from_json(text, name, prefixes or {}, options.lenient)) is not None:
            found = from_json
        elif _OTHER_RDF.search(data[: 1 << 16]):
            from lwonto_store.files.read import read_document

            found = cls.from_document(read_document(content, options), name)
        else:
            found = cls(read_pairs(content, options), name=name)
        return cls(*found._replace(text=found.text or text))

    @classmethod
    def from_document(cls, document: Document, name: str = "the map") -> Alignment:
        """Alignment API cells, SSSOM's RDF, or plain triples with owl:equivalentClass, skos:exactMatch and the like."""
        from lwonto_store.operations.alignment.rdf_alignments import from_triples

        return cls(*from_triples(document, name))

    def document(self) -> Document:
        """The cells as RDF, which a store can hold."""
        from lwonto_store.operations.alignment.rdf_alignments import to_triples

        return to_triples(self)

    def check(
        self,
        first: Ontology,
        second: Ontology,
        *,
        conservative: bool = False,
        reasoner: str | None = None,
        timeout: float | None = None,
        ignore_missing: bool = False,
    ) -> AlignmentCheck:
        """The terms that its cells make empty, and the subsumptions that they add inside either ontology.

        The answer is true if it is coherent; with `conservative`, only if it adds no subsumption either. The
        `reasoner` is by default that of $LWONTO_REASONER, or else `el`.
        """
        from lwonto_store.operations.alignment.checking import AlignmentCheck
        from lwonto_store.operations.alignment.joint import Joint

        return AlignmentCheck(Joint(first, second, [self], reasoner, timeout, ignore_missing), conservative)

    def repair(
        self,
        first: Ontology,
        second: Ontology,
        *,
        conservative: bool = False,
        reasoner: str | None = None,
        timeout: float | None = None,
        ignore_missing: bool = False,
    ) -> AlignmentRepair[Alignment]:
        """Drops the least confident cells until `check` passes. The answer has the new `alignment`, and the reasons."""
        from lwonto_store.operations.alignment.joint import Joint
        from lwonto_store.operations.alignment.repairing import AlignmentRepair

        return AlignmentRepair(self, Joint(first, second, [self], reasoner, timeout, ignore_missing), conservative)

    def rename(self, ontology: Ontology, *, ignore_missing: bool = False, as_stated: bool = False) -> Ontology:
        """The ontology in the other vocabulary."""
        return renamed(ontology, [self], ignore_missing, as_stated)

    def align(self, *ontologies: Ontology, ignore_missing: bool = False) -> list[Ontology]:
        """The ontologies in one vocabulary, ready for intersect, difference or diff."""
        results, warnings = aligned(ontologies, [self], ignore_missing)
        results = [each.with_prefixes({}) for each in results]
        for result in results:
            result.warnings = tuple(warnings)
        return results

    def union(self, *ontologies: Ontology, ignore_missing: bool = False, as_stated: bool = False) -> Ontology:
        """Their union, which also takes the `<` and `>` cells, and remembers the cells that made a term empty."""
        return united(ontologies, [self], ignore_missing, as_stated)


def _metadata_beside(source: str | os.PathLike[str] | bytes, options: ReadOptions) -> tuple[str, str]:
    """The text and the name of an SSSOM table's metadata file; both empty if there is none."""
    from lwonto_store.files.decoding import read_text
    from lwonto_store.operations.alignment.sssom_metadata import file_beside

    path = file_beside(source) if isinstance(source, str | os.PathLike) else None
    return (read_text(path, options._replace(name=path)), path) if path else ("", "")
