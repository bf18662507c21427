"""Alignments in RDF: the Alignment API's format, SSSOM's RDF, and plain triples."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from urllib.parse import urljoin

from lwonto_store.errors import InputError
from lwonto_store.files.options import ReadOptions
from lwonto_store.namespaces import OWL, RDF, RDFS, SKOS, XSD
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.nodes import is_literal, unbracketed
from lwonto_store.operations.alignment.cells import Cell, Correspondences, confidence
from lwonto_store.operations.alignment.sssom import EXACT, NEGATED, NO_TERM_FOUND, ONE_SIDED, SSSOM
from lwonto_store.owl.expressions import Literal
from lwonto_store.owl.names import local_name
from lwonto_store.problems import listed

API = "http://knowledgeweb.semanticweb.org/heterogeneity/alignment#"
_API = re.compile(r"<http://knowledgeweb\.semanticweb\.org/heterogeneity/alignment#?(\w+)>")
_RELATIONS = {"=": "=", "<": "<", ">": ">", "equivalence": "=", "equivrelation": "=", "≡": "="}
_RELATIONS |= {"subsumedby": "<", "subsumedrelation": "<", "subsumes": ">", "subsumerelation": ">"}
_INEXACT = frozenset(SKOS + name + "Match" for name in ("close", "broad", "narrow", "related"))
_IRI = re.compile(r'[A-Za-z][\w+.-]*:[^\s<>"{}|^`\\]*')
_COMPLEX = "cells that are not between two named terms"


def from_xml(data: bytes, name: str, options: ReadOptions) -> Correspondences:
    """The Alignment API's files are read as XML, since few of them are valid RDF/XML."""
    from xml.parsers.expat import ParserCreate

    from lwonto_store.files.read import read_document
    from lwonto_store.files.xml_text import opened, rewritten

    if not re.search(rb"<(\w+:)?(Alignment|Cell)[\s>/]", data):
        return from_triples(read_document(data, options._replace(encoding="utf-8")), name)
    options = options._replace(lenient=False)
    xml = opened(data, name, options)
    parser = ParserCreate("utf-8")
    path = ["", ""]  # The open elements, after two placeholders so that each has a parent and a grandparent.
    found: list[dict[str, str]] = []
    starts: list[int] = []
    spans: dict[int, range] = {}
    content = rewritten(xml, name, options, lambda *_: None)

    def start(element: str, attributes: dict[str, str]) -> None:
        path.append(element.rpartition(":")[2])
        starts.append(parser.CurrentByteIndex)
        given = {key.rpartition(":")[2]: value.strip() for key, value in attributes.items()}
        grandparent, parent, own = path[-3:]
        if own == "Cell":
            found.append({**given, "line": str(parser.CurrentLineNumber)})
        elif parent == "Cell":
            found[-1][own] = given.get("resource", "")
        elif grandparent == "Cell" and parent.startswith("entity"):
            found[-1][parent] = given.get("about", "")

    def text(characters: str) -> None:
        if path[-2] == "Cell":
            found[-1][path[-1]] += characters.strip()

    def end(_: str) -> None:
        own, span = path.pop(), range(starts.pop(), content.index(b">", parser.CurrentByteIndex) + 1)
        last = len(found) - 1
        # A cell takes its `map` element along, unless that holds other cells too.
        if own == "Cell" or (own == "map" and is_inside(last, span) and not is_inside(last - 1, span)):
            spans[last] = span

    def is_inside(number: int, span: range) -> bool:
        return number in spans and spans[number].start in span

    parser.StartElementHandler, parser.CharacterDataHandler, parser.EndElementHandler = start, text, end
    parser.Parse(content, True)
    if problems := [
        f"line {cell['line']}: the cell lacks {key}"
        for cell in found
        for key in ("entity1", "entity2")
        if key not in cell
    ]:
        raise InputError(listed(name, problems))
    if base := xml.attributes.get("xml:base"):
        for cell in found:
            cell |= {
                key: urljoin(base, cell[key]) for key in ("entity1", "entity2") if cell[key] and ":" not in cell[key]
            }
    unused = Counter[str]()
    places = [(cell, spans.get(number, range(0))) for number, cell in _cells(found, unused)]
    cells = [cell for cell, _ in places]
    return Correspondences((), cells, sorted(unused.items()), name, text=content.decode(), syntax="xml", places=places)


def _cells(described: list[dict[str, str]], unused: Counter[str]) -> Iterator[tuple[int, Cell]]:
    """Each cell that can be used, with its index. The others are counted."""
    for number, each in enumerate(described):
        written = each.get("relation") or "="
        relation = _RELATIONS.get(re.split("[.#/]", written)[-1].lower())
        ends = each.get("entity1", ""), each.get("entity2", "")
        if why := _why_no_terms(*ends):
            unused[why] += 1
        elif relation is None:
            unused[f"cells with the relation {written[:40]!r}"] += 1
        else:
            yield number, Cell(ends[0], relation, ends[1], confidence(each.get("measure", "")))


def _why_no_terms(first: str, second: str) -> str | None:
    """Why the ends of a cell are not two terms; None if they are."""
    if not NO_TERM_FOUND.isdisjoint((first, second)):
        return ONE_SIDED
    return None if _IRI.fullmatch(first) and _IRI.fullmatch(second) else _COMPLEX


def from_triples(document: Document, name: str) -> Correspondences:
    """The Alignment API's cells, SSSOM's annotated axioms, and plain triples that say that two terms match."""
    described, unused = [], Counter[str]()
    stated: dict[tuple[str, str, str], float] = {}
    refused: dict[tuple[str, str, str], str] = {}
    subjects = document.by_subject()
    of_literals = {
        mapping
        for about in subjects.values()
        if _maps_literals(about)
        for predicate, mapping in about
        if predicate == f"<{SSSOM}mappings>"
    }
    for subject, about in sorted(subjects.items()):
        if fields := {found[1]: _plain(value) for predicate, value in about if (found := _API.fullmatch(predicate))}:
            if "entity1" in fields or "entity2" in fields:
                described.append(fields)
            continue
        fields = {unbracketed(predicate): _plain(value) for predicate, value in about}
        if OWL + "annotatedProperty" in fields:
            source, predicate, target = (
                fields.get(f"{OWL}annotated{part}", "") for part in ("Source", "Property", "Target")
            )
            if re.search("(?i)(^|[/#])not$|Negated", fields.get(SSSOM + "predicate_modifier", "")):
                refused[source, predicate, target] = NEGATED
            elif predicate in EXACT and (subject in of_literals or _maps_literals(about)):
                refused[source, predicate, target] = ONE_SIDED
            stated[source, predicate, target] = confidence(fields.get(SSSOM + "confidence", ""))
        elif subject.startswith("<"):
            for predicate, value in about:
                if value.startswith("<"):
                    stated.setdefault((unbracketed(subject), unbracketed(predicate), unbracketed(value)), 1.0)
    cells = [cell for _, cell in _cells(described, unused)]
    for (first, predicate, second), measure in stated.items():
        why = refused.get((first, predicate, second))
        if why is None and predicate in EXACT:
            why = _why_no_terms(first, second)
        if why:
            unused[why] += 1
        elif predicate in EXACT:
            cells.append(Cell(first, "=", second, measure))
        elif predicate in _INEXACT or predicate in (RDFS + "subClassOf", RDFS + "subPropertyOf"):
            unused[f"triples with {local_name(predicate)}"] += 1
    is_declared = any((f"<{RDF}type>", f"<{API}Alignment>") in about for about in subjects.values())
    if not cells and not unused and not is_declared:
        raise InputError(
            f"{name} is no alignment: it has no cell, and no triple such as owl:equivalentClass or skos:exactMatch"
        )
    prefixes = sorted(document.prefixes.items())
    return Correspondences((), sorted(cells), sorted(unused.items()), name, prefixes, warnings=document.warnings)


def _maps_literals(about: Iterable[tuple[str, str]]) -> bool:
    """Whether a mapping or a mapping set says that one side is a literal, or has one there that is no full IRI."""
    for predicate, value in about:
        if predicate in (f"<{SSSOM}subject_type>", f"<{SSSOM}object_type>") and "literal" in value.lower():
            return True
        is_end = predicate in (f"<{OWL}annotatedSource>", f"<{OWL}annotatedTarget>")
        if is_end and is_literal(value) and not re.match(r"\w+://|urn:", _plain(value)):
            return True
    return False


def to_triples(alignment: Correspondences, justifications: Mapping[Cell, str] | None = None) -> Document:
    """The cells in the Alignment API's vocabulary, with SSSOM's justification for those that have one."""
    if alignment.pairs:
        raise InputError(
            f"{alignment.name} has two columns of names, which only an ontology can resolve; use it as a file"
        )
    lines = [f"_:all <{RDF}type> <{API}Alignment> .\n"]
    for number, cell in enumerate(sorted(set(alignment.cells))):
        first, relation, second, measure = cell
        about = {"entity1": f"<{first}>", "entity2": f"<{second}>", "relation": f'"{relation}"'}
        about["measure"] = f'"{measure}"^^<{XSD}float>'
        lines += (f"_:all <{API}map> _:c{number} .\n", f"_:c{number} <{RDF}type> <{API}Cell> .\n")
        lines += (f"_:c{number} <{API}{name}> {value} .\n" for name, value in about.items())
        if justifications and cell in justifications:
            lines.append(f"_:c{number} <{SSSOM}mapping_justification> <{justifications[cell]}> .\n")
    left = [f"{alignment.name}: left out: {why} ({count:,})" for why, count in alignment.unused]
    return Document(
        "".join(lines).encode(), {**dict(alignment.prefixes), "align": API, "xsd": XSD}, (*alignment.warnings, *left)
    )


def _plain(term: str) -> str:
    """An IRI without its brackets, or the text of a literal."""
    if is_literal(term):
        return Literal(term).text.strip()
    return unbracketed(term) if term.startswith("<") else term
