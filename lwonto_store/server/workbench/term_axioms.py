"""What a file says of one term: its axioms as they are stated, and its annotations. Only its own triples are read."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any

from lwonto_store.namespaces import OWL
from lwonto_store.ntriples import lines
from lwonto_store.ntriples.nodes import is_bracketed_iri, unbracketed
from lwonto_store.ontology import Ontology
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.manchester.printer import Printer, bracketed
from lwonto_store.owl.manchester.term_first import SYMMETRIC, importance
from lwonto_store.owl.terms.description import Description
from lwonto_store.owl.terms.languages import best_language
from lwonto_store.owl.terms.properties import LABELS, PROSE
from lwonto_store.owl.triple_mapping.contents import read_contents

_PRINTER = Printer(labels=False)
_FIRST_PROPERTIES = (*LABELS, *PROSE)


class TermAxioms:
    """The statements about a term, with full IRIs. `neighbours` are terms on which its axioms may be stated too.

    A file states `A DisjointWith B` on one of the two, and it belongs on the page of each. Its
    annotations are read only for the one that it is stated on.
    """

    def __init__(self, ontology: Ontology, term: str, neighbours: Collection[str] = ()) -> None:
        self._term = term
        self.logical: list[ax.Axiom] = []
        self._notes: list[ax.Annotation] = []
        end = f" <{term}> .".encode()
        links = [
            line for line in lines.split(ontology.about(neighbours)) if is_bracketed_iri(line) and line.endswith(end)
        ]
        contents = read_contents(lines.join(sorted({*lines.split(ontology.around([term])), *links})))
        if (header := contents.header).iri == term:
            self._notes += header.annotations
            self._notes += (ax.Annotation(OWL + "versionIRI", iri) for iri in filter(None, [header.version]))
            self._notes += (ax.Annotation(OWL + "imports", iri) for iri in header.imports)
        for axiom in contents.axioms:
            match axiom:
                case ax.AnnotationAssertion(subject, name, value) | ax.PropertyAssertion(subject, (name, _), value):
                    if subject == term:
                        self._notes.append(ax.Annotation(name, value, annotations=axiom.annotations))
                case ax.Declaration():
                    pass
                case _ if self._is_its_own(axiom):
                    self.logical.append(axiom)
        self.logical.sort(key=partial(importance, term))

    def _is_its_own(self, axiom: ax.Axiom) -> bool:
        """Whether the term is the subject or a member, or is on the left of a general inclusion."""
        if isinstance(axiom, ax.SubClassOf) and not isinstance(axiom.lower, str):
            return bracketed(self._term) in _PRINTER.part(axiom.lower)
        subjects = map(_PRINTER.part, axiom.members) if isinstance(axiom, SYMMETRIC) else _PRINTER.sides(axiom)[:1]
        return any(each.removeprefix("inverse ") == bracketed(self._term) for each in subjects)

    def description(self) -> Description:
        """What the texts among its annotations say of the term."""
        texts = [(note.property, note.value.written) for note in self._notes if isinstance(note.value, ex.Literal)]
        return Description(texts)

    def annotations(self, languages: Sequence[str]) -> list[dict[str, Any]]:
        """Each annotation, with labels and definitions first.

        Of one property's texts, those in the best language for the reader and those with no language are `preferred`,
        and come first.
        """
        rows = list(map(annotation, self._notes))
        tags: dict[str, set[str]] = {}
        for row in rows:
            tags.setdefault(row["property"], set()).add(row["language"])
        best = {name: best_language(found, languages) for name, found in tags.items()}
        for row in rows:
            row["preferred"] = row["language"] in ("", best[row["property"]])

        def sort_key(row: dict[str, Any]) -> tuple[bool, int, str, bool, str]:
            rank = _rank(unbracketed(row["property"]), _FIRST_PROPERTIES)
            return not row["preferred"], rank, row["property"], not row["language"], row["value"]

        return sorted(rows, key=sort_key)


def annotation(note: ax.Annotation) -> dict[str, Any]:
    """An annotation as JSON, with its own annotations. The value is a literal's text, or else a bracketed IRI."""
    value = note.value
    return {
        "property": bracketed(note.property),
        "value": value.text if isinstance(value, ex.Literal) else _PRINTER.part(value),
        "literal": isinstance(value, ex.Literal),
        "language": value.language.lower() if isinstance(value, ex.Literal) else "",
        "annotations": list(map(annotation, note.annotations)),
    }


def _rank(item: str, first: Sequence[str]) -> int:
    return first.index(item) if item in first else len(first)
