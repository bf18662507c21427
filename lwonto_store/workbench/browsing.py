"""An ontology a page at a time, as JSON: its summary, its tree, a search, one term, its constraints, its report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, TypeVar

from lwonto_store.base_ontology import BaseOntology
from lwonto_store.drawing.constraint_graph import Drawing
from lwonto_store.errors import InputError, LimitError, LwontoError
from lwonto_store.logic.vocabulary import CLASS, PROPERTY
from lwonto_store.owl.annotations import COMMENTS, texts
from lwonto_store.owl.rest import Outside
from lwonto_store.workbench import term_constraints as about
from lwonto_store.workbench.forest import Forest
from lwonto_store.workbench.term_index import BRACKETED, KINDS, TermIndex, index_of

Page = dict[str, Any]
T = TypeVar("T")

MAX_ROWS = 1000
ROWS = 100
MAX_DRAWN_BELOW = 10
MAX_DRAWN = 400
MAX_PATH = 100


def summary(ontology: BaseOntology) -> Page:
    """How many terms it has of each kind, its prefixes and its report."""
    kinds = Counter(ontology.theory.vocabulary.values())
    return {
        "iris": list(ontology.reading.iris),
        "classes": sum(count for kind, count in kinds.items() if kind & CLASS),
        "properties": sum(count for kind, count in kinds.items() if kind & PROPERTY),
        "empty": len(ontology.theory.empty_terms),
        "prefixes": dict(ontology.prefixes),
        "report": ontology.report.to_json(),
    }


def tree(
    ontology: BaseOntology, kind: str = "class", parent: str | None = None, offset: int = 0, limit: int = ROWS
) -> Page:
    """The terms directly below a parent, or the roots."""
    index = index_of(ontology)
    forest = index.forest(kind)
    above = None if parent is None else index.resolve(parent)
    if above is not None and above not in forest:
        raise InputError(f"{parent} is no {kind}")
    terms = sorted(forest.children(above), key=index.order)
    cards = [_branch(index, forest, term) for term in _page(terms, offset, limit)]
    return {"total": len(terms), "terms": cards}


def search(ontology: BaseOntology, text: str = "", kind: str | None = None, limit: int = ROWS) -> Page:
    """The terms whose name or label holds each word of the text."""
    index, vocabulary = index_of(ontology), ontology.theory.vocabulary
    _check_page(0, limit)
    found = (term for term in index.search(text) if kind is None or vocabulary[term] & KINDS[kind])
    terms = list(islice(found, limit + 1))
    return {"terms": list(map(index.card, terms[:limit])), "more": len(terms) > limit}


def names(ontology: BaseOntology, terms: Sequence[str] = ()) -> Page:
    """The card of each of these names that stands for a term."""
    index, cards = index_of(ontology), {}
    _check_page(0, len(terms))
    for name in terms:
        with suppress(LwontoError):
            if iri := ontology.names.find(name):
                cards[name] = index.card(iri)
    return {"terms": cards}


def term(ontology: BaseOntology, term: str, limit: int = ROWS) -> Page:
    """One term: its place in the tree, its comments, and the constraints and other axioms about it."""
    index, graph = index_of(ontology), ontology.theory.graph
    iri = index.resolve(term)
    kind = "class" if iri in graph.nodes.class_index else "property"
    forest = index.forest(kind)
    way = forest.path(iri) if iri in forest else []
    path = [min(same, key=index.order) for same in way] if len(way) <= MAX_PATH else []
    lists = {part.__name__: part(graph, iri) for part in (about.stated, about.entailed, about.uses)}
    shown = {key: _page(found, 0, limit) for key, found in lists.items()}
    outside = [axiom for axiom in ontology.report.axioms if f"<{iri}>" in axiom.text]
    outside.sort(key=lambda axiom: not axiom.text.startswith(f"<{iri}>"))
    axioms = _axioms(index, outside, 0, limit)
    annotations = ontology.annotations([iri]).get(iri, ())
    return {
        **_branch(index, forest, iri),
        "comments": [text for predicate in reversed(COMMENTS) for text in texts(annotations, [predicate])[:1]],
        "tree": kind,
        "path": [_branch(index, forest, above) for above in path],
        **{
            key: {"total": len(lists[key]), "constraints": list(map(ontology.names.shortened, shown[key]))}
            for key in lists
        },
        "terms": axioms.pop("terms") | index.cards_in(text for found in shown.values() for text in found),
        "outside": axioms,
    }


def constraints(ontology: BaseOntology, text: str = "", offset: int = 0, limit: int = ROWS) -> Page:
    """The stated constraints; with a text, those with a term that a search finds, or with that keyword."""
    index = index_of(ontology)
    found = index.lines
    if text.strip():
        terms, keyword = set(index.search(text)), text.strip().casefold()
        found = [
            line
            for line in found
            if not terms.isdisjoint(BRACKETED.findall(line)) or keyword in line.casefold().split(" ")
        ]
    shown = _page(found, offset, limit)
    return {
        "total": len(found),
        "constraints": list(map(ontology.names.shortened, shown)),
        "terms": index.cards_in(shown),
    }


def report(ontology: BaseOntology, kind: str | None = None, offset: int = 0, limit: int = ROWS) -> Page:
    """The weakened and ignored axioms, and how many there are of each kind."""
    axioms = ontology.report.axioms
    counts = Counter((axiom.kind, axiom.status) for axiom in axioms)
    kinds = [
        {"kind": name, "weakened": counts[name, "weakened"], "ignored": counts[name, "ignored"]}
        for name in sorted({name for name, _ in counts})
    ]
    chosen = [axiom for axiom in axioms if kind in (None, axiom.kind)]
    return {"kinds": kinds, **_axioms(index_of(ontology), chosen, offset, limit)}


def drawing(ontology: BaseOntology, term: str, depth: int = 1, names: str = "curies") -> Page:
    """As the verb `graph`, but with only so many concepts on each level below the term."""
    name = index_of(ontology).title if names == "labels" else ontology.names.short
    drawn = Drawing(ontology, [term], depth, name=name, most_below=MAX_DRAWN_BELOW)
    if (count := len(drawn.picture.nodes)) > MAX_DRAWN:
        raise LimitError(f"{count:,} concepts are more than the {MAX_DRAWN} that are drawn here; use 'lwonto graph'")
    return {"svg": drawn.to_svg(), "left_out": drawn.left_out, "disjoint_left_out": drawn.disjoint_left_out}


def _branch(index: TermIndex, forest: Forest, term: str) -> Page:
    return index.card(term) | {"children": len(forest.children(term)) if term in forest else 0}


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
