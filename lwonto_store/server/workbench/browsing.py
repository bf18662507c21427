"""An ontology a page at a time, as JSON: its summary, its tree, a search, one term, its constraints, its report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, TypeVar

from lwonto_store.errors import InputError, LimitError, LwontoError, listing
from lwonto_store.logic.forest import Forest
from lwonto_store.logic.vocabulary import CLASS, PROPERTY
from lwonto_store.ontology import Ontology
from lwonto_store.operations.drawing.constraint_graph import Drawing
from lwonto_store.operations.questions import term_constraints as about
from lwonto_store.owl.axioms import Malformed
from lwonto_store.owl.manchester.term_first import text_from
from lwonto_store.owl.rest import Outside
from lwonto_store.server.workbench.term_axioms import TermAxioms, annotation
from lwonto_store.server.workbench.term_index import BRACKETED, KINDS, OTHER_KINDS, TermIndex, index_of

Page = dict[str, Any]
Languages = Sequence[str]
"""Language tags, the one that the reader likes best first."""
T = TypeVar("T")

MAX_ROWS = 1000
ROWS = 100
MAX_DRAWN_BELOW = 10
MAX_DRAWN = 400
MAX_PATH = 100
_ON_EITHER_TERM = ("DisjointWith", "EquivalentTo", "InverseOf")


def summary(ontology: Ontology) -> Page:
    """How many terms it has of each kind, its prefixes, its report, and what a result leaves out."""
    kinds = Counter(ontology.theory.vocabulary.values())
    return {
        "iris": list(ontology.reading.iris),
        "classes": sum(count for kind, count in kinds.items() if kind & CLASS),
        "properties": sum(count for kind, count in kinds.items() if kind & PROPERTY),
        "empty": len(ontology.theory.empty_terms),
        "prefixes": dict(ontology.prefixes),
        "report": ontology.report.to_json(),
        "left_out": str(ontology.left_out),
    }


def tree(
    ontology: Ontology,
    kind: str = "class",
    parent: str | None = None,
    offset: int = 0,
    limit: int = ROWS,
    languages: Languages = (),
) -> Page:
    """The terms directly below a parent, or the roots. The annotation properties follow the other roots."""
    index = index_of(ontology, languages)
    forest = index.forest(kind)
    above = None if parent is None else index.resolve(parent)
    if above is not None and above not in forest:
        raise InputError(f"{parent} is no {kind}")
    terms = sorted(forest.children(above), key=index.order)
    notes = index.annotation_properties if kind == "property" and above is None else []
    terms += notes
    cards = [
        _leaf(index, term, "annotation property") if term in notes else _branch(index, forest, term)
        for term in _page(terms, offset, limit)
    ]
    return {"total": len(terms), "terms": cards}


def search(
    ontology: Ontology,
    text: str = "",
    kind: str | None = None,
    limit: int = ROWS,
    languages: Languages = (),
    also: Sequence[str] = (),
) -> Page:
    """The terms whose name, label or synonym holds each word of the text. `also` names some of the `OTHER_KINDS`."""
    index, vocabulary = index_of(ontology, languages), ontology.theory.vocabulary
    _check_page(0, limit)
    if unknown := set(also).difference(OTHER_KINDS):
        raise InputError(f"also takes {', '.join(OTHER_KINDS)}, not {listing(sorted(unknown))}")
    others = index.others(ontology)

    def is_wanted(iri: str) -> bool:
        return (kind is None or bool(vocabulary[iri] & KINDS[kind])) if iri in vocabulary else others[iri] in also

    found = list(islice(filter(is_wanted, index.search(ontology, text)), limit + 1))
    cards = [index.card(iri) if iri in vocabulary else _leaf(index, iri, others[iri]) for iri in found[:limit]]
    return {
        "terms": [card | {"synonym": index.synonym_for(card["iri"], text)} for card in cards],
        "more": len(found) > limit,
    }


def names(ontology: Ontology, terms: Sequence[str] = (), languages: Languages = ()) -> Page:
    """The card of each of these names that stands for a term."""
    found = {}
    _check_page(0, len(terms))
    for name in terms:
        with suppress(LwontoError):
            if iri := ontology.names.find(name):
                found[name] = iri
    return {"terms": dict(zip(found, index_of(ontology, languages).cards(found.values()), strict=True))}


def individuals(
    ontology: Ontology, text: str = "", offset: int = 0, limit: int = ROWS, languages: Languages = ()
) -> Page:
    """The named individuals; with a text, those whose name or label holds each word of it."""
    words, index = text.casefold().split(), index_of(ontology, languages)
    found = [
        iri
        for iri in index.individuals(ontology)
        if all(word in f"{index.curie(iri)} {index.title(iri)}".casefold() for word in words)
    ]
    return {"total": len(found), "terms": [_leaf(index, iri, "individual") for iri in _page(found, offset, limit)]}


def axiom(ontology: Ontology, text: str, languages: Languages = ()) -> Page:
    """An axiom that was typed as the pages show one, with names in place of its labels of several words."""
    return {"text": index_of(ontology, languages).with_names(ontology, text)}


def term(ontology: Ontology, term: str, limit: int = ROWS, languages: Languages = ()) -> Page:
    """One term: its place in the tree, what the file says of it, and the constraints about it."""
    index, graph = index_of(ontology, languages), ontology.theory.graph
    if other := index.resolve_other(ontology, term):
        return _other(ontology, index, *other, limit, languages)
    iri = index.resolve(term)
    kind = "class" if iri in graph.nodes.class_index else "property"
    forest = index.forest(kind)
    way = forest.path(iri) if iri in forest else []
    path = [min(same, key=index.order) for same in way] if len(way) <= MAX_PATH else []
    lists = {"stated": about.stated(graph, iri), "entailed": about.entailed(graph, iri), "uses": about.uses(graph, iri)}
    shown = {key: _page(found, 0, limit) for key, found in lists.items()}
    outside = _axioms(index, index.outside(ontology, iri), 0, limit)
    said = _as_stated(ontology, index, iri, lists["stated"], limit, languages)
    cards = outside.pop("terms") | said.pop("terms") | index.cards_in(text for each in shown.values() for text in each)
    return {
        **_branch(index, forest, iri),
        **said,
        "tree": kind,
        "path": [_branch(index, forest, above) for above in path],
        **{
            key: {"total": len(lists[key]), "constraints": list(map(ontology.names.shortened, shown[key]))}
            for key in lists
        },
        "terms": cards,
        "outside": outside,
    }


def _other(ontology: Ontology, index: TermIndex, iri: str, kind: str, limit: int, languages: Languages) -> Page:
    """As `term`, for an individual, an annotation property or the header. No constraint is about one of those."""
    return {
        **_leaf(index, iri, kind),
        **_as_stated(ontology, index, iri, (), limit, languages),
        "tree": {"individual": "individual", "annotation property": "property"}.get(kind),
        "path": [],
        **{key: {"total": 0, "constraints": []} for key in ("stated", "entailed", "uses")},
        "outside": {"total": 0, "axioms": []},
    }


def _as_stated(
    ontology: Ontology, index: TermIndex, iri: str, constraints: Sequence[str], limit: int, languages: Languages
) -> Page:
    """The term's own axioms and annotations. Its `constraints` and its other axioms tell where else to look."""
    outside = index.outside(ontology, iri)
    lines = [*constraints, *(each.text for each in outside if each.kind in _ON_EITHER_TERM)]
    pairs = (named for named in map(BRACKETED.findall, lines) if len(named) == 2)
    own = TermAxioms(ontology, iri, {each for pair in islice(pairs, MAX_ROWS) for each in pair})
    status = {each.axiom.bare(): each.status for each in outside if not isinstance(each.axiom, Malformed)}
    named: list[str] = []

    def short(text: str) -> str:
        named.append(text)
        return ontology.names.shortened(text)

    def shortened(note: Page) -> Page:
        value = note["value"] if note["literal"] else short(note["value"])
        inner = list(map(shortened, note["annotations"]))
        return note | {"property": short(note["property"]), "value": value, "annotations": inner}

    axioms = [
        {
            "axiom": short(text_from(iri, axiom)),
            "status": status.get(axiom.bare(), "kept"),
            "annotations": [shortened(annotation(note)) for note in axiom.annotations],
        }
        for axiom in _page(own.logical, 0, limit)
    ]
    languages = [*languages, index.language]
    notes = own.annotations(languages)
    return {
        "comments": own.description().prose(languages),
        "as_stated": {"total": len(own.logical), "axioms": axioms},
        "annotations": {"total": len(notes), "annotations": list(map(shortened, _page(notes, 0, limit)))},
        "terms": index.cards_in(named),
    }


def constraints(
    ontology: Ontology, text: str = "", offset: int = 0, limit: int = ROWS, languages: Languages = ()
) -> Page:
    """The stated constraints; with a text, those with a term that a search finds, or with that keyword.

    `read_from` has the axiom for each that is not stated as such, but was read from a stronger one.
    """
    index = index_of(ontology, languages)
    found = index.lines
    if text.strip():
        terms, keyword = set(index.search(ontology, text)), text.strip().casefold()
        found = [
            line
            for line in found
            if not terms.isdisjoint(BRACKETED.findall(line)) or keyword in line.casefold().split(" ")
        ]
    shown, short, weakened = _page(found, offset, limit), ontology.names.shortened, index.read_from(ontology)
    read_from = {line: weakened[line] for line in shown if line in weakened}
    return {
        "total": len(found),
        "constraints": list(map(short, shown)),
        "read_from": {short(line): short(axiom) for line, axiom in read_from.items()},
        "terms": index.cards_in([*shown, *read_from.values()]),
    }


def report(
    ontology: Ontology, kind: str | None = None, offset: int = 0, limit: int = ROWS, languages: Languages = ()
) -> Page:
    """The weakened and ignored axioms, and how many there are of each kind."""
    axioms = ontology.report.axioms
    counts = Counter((axiom.kind, axiom.status) for axiom in axioms)
    kinds = [
        {"kind": name, "weakened": counts[name, "weakened"], "ignored": counts[name, "ignored"]}
        for name in sorted({name for name, _ in counts})
    ]
    chosen = [axiom for axiom in axioms if kind in (None, axiom.kind)]
    return {"kinds": kinds, **_axioms(index_of(ontology, languages), chosen, offset, limit)}


def drawing(ontology: Ontology, term: str, depth: int = 1, names: str = "curies", languages: Languages = ()) -> Page:
    """As the verb `graph`, but with at most `MAX_DRAWN_BELOW` concepts on each level below the term."""
    index = index_of(ontology, languages)
    name = index.title if names == "labels" else index.curie
    drawn = Drawing(ontology, [term], depth, name=name, most_below=MAX_DRAWN_BELOW)
    if (count := len(drawn.picture.nodes)) > MAX_DRAWN:
        raise LimitError(f"{count:,} concepts are more than the {MAX_DRAWN} that are drawn here; use 'lwonto graph'")
    return {"svg": drawn.to_svg(), "left_out": drawn.left_out, "disjoint_left_out": drawn.disjoint_left_out}


def _branch(index: TermIndex, forest: Forest, term: str) -> Page:
    return index.card(term) | {"children": len(forest.children(term)) if term in forest else 0}


def _leaf(index: TermIndex, iri: str, kind: str) -> Page:
    return next(index.cards([iri])) | {"kind": kind, "children": 0}


def _axioms(index: TermIndex, axioms: Sequence[Outside], offset: int, limit: int) -> Page:
    shown = _page(axioms, offset, limit)
    return {
        "total": len(axioms),
        "axioms": [axiom.to_json(index.names.shortened) for axiom in shown],
        "terms": index.cards_in(axiom.text for axiom in shown),
    }


def _page(rows: Sequence[T], offset: int, limit: int) -> Sequence[T]:
    _check_page(offset, limit)
    return rows[offset : offset + limit]


def _check_page(offset: int, limit: int) -> None:
    if offset < 0 or not 0 <= limit <= MAX_ROWS:
        raise InputError(f"a page starts at an offset of 0 or more, and has at most {MAX_ROWS:,} rows")
