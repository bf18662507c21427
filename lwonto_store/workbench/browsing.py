"""An ontology a page at a time, as JSON: its summary, its tree, a search, one term, its constraints, its report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar

from lwonto_store.drawing.constraint_graph import Drawing
from lwonto_store.errors import InputError, LimitError, LwontoError
from lwonto_store.logic.vocabulary import CLASS, PROPERTY
from lwonto_store.owl.annotations import COMMENTS, texts
from lwonto_store.owl.rest import Outside
from lwonto_store.workbench import term_constraints as about
from lwonto_store.workbench.forest import Forest
from lwonto_store.workbench.term_index import BRACKETED, KINDS, Directory, directory_of

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

Page = dict[str, Any]
Row = TypeVar("Row")

MAX_ROWS = 1000
ROWS = 100
MAX_DRAWN_BELOW = 10
MAX_DRAWN = 400
MAX_PATH = 100


def summary(ontology: Ontology) -> Page:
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
    ontology: Ontology, kind: str = "class", parent: str | None = None, offset: int = 0, limit: int = ROWS
) -> Page:
    directory = directory_of(ontology)
    forest = directory.forest(kind)
    above = None if parent is None else directory.resolve(parent)
    if above is not None and above not in forest:
        raise InputError(f"{parent} is no {kind}")
    terms = sorted(forest.children(above), key=directory.order)
    cards = [_branch(directory, forest, term) for term in _page(terms, offset, limit)]
    return {"total": len(terms), "terms": cards}


def search(ontology: Ontology, text: str = "", kind: str | None = None, limit: int = ROWS) -> Page:
    directory, vocabulary = directory_of(ontology), ontology.theory.vocabulary
    _check_page(0, limit)
    found = (term for term in directory.search(text) if kind is None or vocabulary[term] & KINDS[kind])
    terms = list(islice(found, limit + 1))
    return {"terms": list(map(directory.card, terms[:limit])), "more": len(terms) > limit}


def names(ontology: Ontology, terms: Sequence[str] = ()) -> Page:
    """The card of each of these names that stands for a term."""
    directory, cards = directory_of(ontology), {}
    _check_page(0, len(terms))
    for name in terms:
        with suppress(LwontoError):
            if iri := ontology.names.find(name):
                cards[name] = directory.card(iri)
    return {"terms": cards}


def term(ontology: Ontology, term: str, limit: int = ROWS) -> Page:
    directory, graph = directory_of(ontology), ontology.theory.graph
    iri = directory.resolve(term)
    kind = "class" if iri in graph.nodes.class_index else "property"
    forest = directory.forest(kind)
    way = forest.path(iri) if iri in forest else []
    path = [min(same, key=directory.order) for same in way] if len(way) <= MAX_PATH else []
    lists = {part.__name__: part(graph, iri) for part in (about.stated, about.entailed, about.uses)}
    shown = {key: _page(found, 0, limit) for key, found in lists.items()}
    outside = [axiom for axiom in ontology.report.axioms if f"<{iri}>" in axiom.text]
    outside.sort(key=lambda axiom: not axiom.text.startswith(f"<{iri}>"))
    axioms = _axioms(directory, outside, 0, limit)
    annotations = ontology.annotations([iri]).get(iri, ())
    return {
        **_branch(directory, forest, iri),
        "comments": [text for predicate in reversed(COMMENTS) for text in texts(annotations, [predicate])[:1]],
        "tree": kind,
        "path": [_branch(directory, forest, above) for above in path],
        **{
            key: {"total": len(lists[key]), "constraints": list(map(ontology.names.shortened, shown[key]))}
            for key in lists
        },
        "terms": axioms.pop("terms") | directory.cards_in(text for found in shown.values() for text in found),
        "outside": axioms,
    }


def constraints(ontology: Ontology, text: str = "", offset: int = 0, limit: int = ROWS) -> Page:
    """The stated constraints; with a text, those with a term that a search finds, or with that keyword."""
    directory = directory_of(ontology)
    found = directory.lines
    if text.strip():
        terms, keyword = set(directory.search(text)), text.strip().casefold()
        found = [
            line
            for line in found
            if not terms.isdisjoint(BRACKETED.findall(line)) or keyword in line.casefold().split(" ")
        ]
    shown = _page(found, offset, limit)
    return {
        "total": len(found),
        "constraints": list(map(ontology.names.shortened, shown)),
        "terms": directory.cards_in(shown),
    }


def report(ontology: Ontology, kind: str | None = None, offset: int = 0, limit: int = ROWS) -> Page:
    """The weakened and ignored axioms, and how many there are of each kind."""
    axioms = ontology.report.axioms
    counts = Counter((axiom.kind, axiom.status) for axiom in axioms)
    kinds = [
        {"kind": name, "weakened": counts[name, "weakened"], "ignored": counts[name, "ignored"]}
        for name in sorted({name for name, _ in counts})
    ]
    chosen = [axiom for axiom in axioms if kind in (None, axiom.kind)]
    return {"kinds": kinds, **_axioms(directory_of(ontology), chosen, offset, limit)}


def drawing(ontology: Ontology, term: str, depth: int = 1, names: str = "curies") -> Page:
    """As the verb `graph`, but with only so many concepts on each level below the term."""
    name = directory_of(ontology).title if names == "labels" else ontology.names.short
    drawn = Drawing(ontology, [term], depth, name=name, most_below=MAX_DRAWN_BELOW)
    if (count := len(drawn.picture.nodes)) > MAX_DRAWN:
        raise LimitError(f"{count:,} concepts are more than the {MAX_DRAWN} that are drawn here; use 'lwonto graph'")
    return {"svg": drawn.to_svg(), "left_out": drawn.left_out, "disjoint_left_out": drawn.disjoint_left_out}


def _branch(directory: Directory, forest: Forest, term: str) -> Page:
    return directory.card(term) | {"children": len(forest.children(term)) if term in forest else 0}


def _axioms(directory: Directory, axioms: Sequence[Outside], offset: int, limit: int) -> Page:
    shown = _page(axioms, offset, limit)
    return {
        "total": len(axioms),
        "axioms": [axiom.to_json(directory.names.shortened) for axiom in shown],
        "terms": directory.cards_in(axiom.text for axiom in shown),
    }


def _page(rows: Sequence[Row], offset: int, limit: int) -> Sequence[Row]:
    _check_page(offset, limit)
    return rows[offset : offset + limit]


def _check_page(offset: int, limit: int) -> None:
    if offset < 0 or not 0 <= limit <= MAX_ROWS:
        raise InputError(f"a page starts at an offset of 0 or more, and has at most {MAX_ROWS:,} rows")
