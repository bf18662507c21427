"""Alignments in RDF: the Alignment API's format, SSSOM's RDF, and plain triples."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple
from urllib.parse import urljoin

from lwonto_store.errors import InputError
from lwonto_store.files.options import ReadOptions
from lwonto_store.namespaces import OWL, RDF, RDFS, SKOS, XSD
from lwonto_store.ntriples import lines as nt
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
_JUSTIFICATION = SSSOM + "mapping_justification"
_DECLARATION = f"_:all <{RDF}type> <{API}Alignment> .\n"


class _Mapping(NamedTuple):
    cell: Cell
    justification: str
    parts: Sequence[str]
    """The nodes that describe it, and the triple that states it."""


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
    numbered = list(_cells(found, unused))
    whys = [(cell, found[number].get("mapping_justification", "")) for number, cell in numbered]
    return Correspondences(
        cells=[cell for _, cell in numbered],
        unused=sorted(unused.items()),
        name=name,
        text=content.decode(),
        syntax="xml",
        places=[(cell, spans.get(number, range(0))) for number, cell in numbered],
        justifications=[(cell, why) for cell, why in whys if _IRI.fullmatch(why)],
    )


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
    unused = Counter[str]()
    found = sorted(_mappings(document, unused))
    if not found and not unused and not nt.find_lines(document.ntriples, value=nt.one_of([API + "Alignment"])):
        raise InputError(
            f"{name} is no alignment: it has no cell, and no triple such as owl:equivalentClass or skos:exactMatch"
        )
    return Correspondences(
        cells=[each.cell for each in found],
        unused=sorted(unused.items()),
        name=name,
        prefixes=sorted(document.prefixes.items()),
        warnings=document.warnings,
        syntax="rdf",
        triples=document,
        justifications=[(each.cell, each.justification) for each in found if _IRI.fullmatch(each.justification)],
    )


def without(document: Document, dropped: Collection[Cell]) -> Document:
    """A map's own triples, but for those of some cells."""
    found = list(_mappings(document, Counter()))
    gone = {part for each in found if each.cell in dropped for part in each.parts}
    lines = [
        f"{subject} {predicate} {value} .\n"
        for subject, predicate, value in nt.decoded_terms(document.ntriples)
        if gone.isdisjoint((subject, value, f"{subject} {predicate} {value}"))
    ]
    if all(each.cell in dropped for each in found) and not any(f"<{API}Alignment>" in line for line in lines):
        lines.append(_DECLARATION)  # Otherwise it could not be read as a map again.
    return Document("".join(lines).encode(), document.prefixes)


def _mappings(document: Document, unused: Counter[str]) -> Iterator[_Mapping]:
    """Each mapping that gives a cell. The others are counted."""
    described = []
    stated: dict[tuple[str, str, str], list[dict[str, str]]] = {}
    """Each triple between two IRIs, with the nodes that annotate it."""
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
        fields = {unbracketed(predicate): _plain(value) for predicate, value in about} | {"node": subject}
        if of_api := {found[1]: _plain(value) for predicate, value in about if (found := _API.fullmatch(predicate))}:
            if "entity1" in of_api or "entity2" in of_api:
                described.append(of_api | fields)
        elif OWL + "annotatedProperty" in fields:
            source, predicate, target = (
                fields.get(f"{OWL}annotated{part}", "") for part in ("Source", "Property", "Target")
            )
            if re.search("(?i)(^|[/#])not$|Negated", fields.get(SSSOM + "predicate_modifier", "")):
                refused[source, predicate, target] = NEGATED
            elif predicate in EXACT and (subject in of_literals or _maps_literals(about)):
                refused[source, predicate, target] = ONE_SIDED
            stated.setdefault((source, predicate, target), []).append(fields)
        elif subject.startswith("<"):
            for predicate, value in about:
                if value.startswith("<"):
                    stated.setdefault((unbracketed(subject), unbracketed(predicate), unbracketed(value)), [])
    for number, cell in _cells(described, unused):
        yield _Mapping(cell, described[number].get(_JUSTIFICATION, ""), [described[number]["node"]])
    for (first, predicate, second), nodes in stated.items():
        why = refused.get((first, predicate, second))
        if why is None and predicate in EXACT:
            why = _why_no_terms(first, second)
        if why:
            unused[why] += 1
        elif predicate in EXACT:
            fields = nodes[-1] if nodes else {}
            cell = Cell(first, "=", second, confidence(fields.get(SSSOM + "confidence", "")))
            parts = [f"<{first}> <{predicate}> <{second}>", *(each["node"] for each in nodes)]
            yield _Mapping(cell, fields.get(_JUSTIFICATION, ""), parts)
        elif predicate in _INEXACT or predicate in (RDFS + "subClassOf", RDFS + "subPropertyOf"):
            unused[f"triples with {local_name(predicate)}"] += 1


def _maps_literals(about: Iterable[tuple[str, str]]) -> bool:
    """Whether a mapping or a mapping set says that one side is a literal, or has one there that is no full IRI."""
    for predicate, value in about:
        if predicate in (f"<{SSSOM}subject_type>", f"<{SSSOM}object_type>") and "literal" in value.lower():
            return True
        is_end = predicate in (f"<{OWL}annotatedSource>", f"<{OWL}annotatedTarget>")
        if is_end and is_literal(value) and not re.match(r"\w+://|urn:", _plain(value)):
            return True
    return False


def to_triples(alignment: Correspondences) -> Document:
    """The cells in the Alignment API's vocabulary, with SSSOM's justification for those that have one."""
    if alignment.pairs:
        raise InputError(
            f"{alignment.name} has two columns of names, which only an ontology can resolve; use it as a file"
        )
    lines, justifications = [_DECLARATION], dict(alignment.justifications)
    for number, cell in enumerate(sorted(set(alignment.cells))):
        first, relation, second, measure = cell
        about = {"entity1": f"<{first}>", "entity2": f"<{second}>", "relation": f'"{relation}"'}
        about["measure"] = f'"{measure}"^^<{XSD}float>'
        lines += (f"_:all <{API}map> _:c{number} .\n", f"_:c{number} <{RDF}type> <{API}Cell> .\n")
        lines += (f"_:c{number} <{API}{name}> {value} .\n" for name, value in about.items())
        if cell in justifications:
            lines.append(f"_:c{number} <{_JUSTIFICATION}> <{justifications[cell]}> .\n")
    left = [f"{alignment.name}: left out: {why} ({count:,})" for why, count in alignment.unused]
    return Document(
        "".join(lines).encode(), {**dict(alignment.prefixes), "align": API, "xsd": XSD}, (*alignment.warnings, *left)
    )


def _plain(term: str) -> str:
    """An IRI without its brackets, or the text of a literal."""
    if is_literal(term):
        return Literal(term).text.strip()
    return unbracketed(term) if term.startswith("<") else term
