"""An ontology's terms by name: their labels, and a search among them. It is built once for each ontology."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any
from weakref import WeakKeyDictionary

from lwonto_store.errors import UnknownTermError
from lwonto_store.lazy import cached_property
from lwonto_store.logic.forest import Forest
from lwonto_store.logic.vocabulary import CLASS, CONCEPT, DATATYPE, PROPERTY, is_data_property
from lwonto_store.ontology import Ontology
from lwonto_store.owl.choosing import Individuals
from lwonto_store.owl.constraint_text import lines
from lwonto_store.owl.names import local_name
from lwonto_store.owl.rest import Outside
from lwonto_store.owl.spelling import Spelling
from lwonto_store.owl.terms.description import Description, describe
from lwonto_store.owl.terms.languages import matching_language
from lwonto_store.owl.terms.properties import LABELS
from lwonto_store.progress import step

KINDS = {"class": CONCEPT, "property": PROPERTY}
BRACKETED = re.compile(r"<([^<>\s]+)>")

_INDEXES: WeakKeyDictionary[Ontology, dict[str, TermIndex]] = WeakKeyDictionary()


def index_of(ontology: Ontology, languages: Sequence[str] = ()) -> TermIndex:
    """The ontology's index, with labels in the first of these languages that it has. It is built on first use."""
    indexes = _INDEXES.setdefault(ontology, {})
    with step("Listing the terms"):
        if "en" not in indexes:
            indexes["en"] = TermIndex(ontology, "en", _descriptions(ontology))
        english = indexes["en"]
        language = matching_language(english.languages | {"en"}, languages) or "en"
        if language not in indexes:
            indexes[language] = TermIndex(ontology, language, english.descriptions)
    return indexes[language]


class TermIndex:
    """The labels and trees of an ontology's terms. It does not refer to the ontology, so the two are freed together."""

    def __init__(self, ontology: Ontology, language: str, descriptions: Mapping[str, Description]) -> None:
        self.theory, self.names = ontology.theory, ontology.names
        self.language, self.descriptions = language, descriptions
        self._spelling = Spelling([self.names])
        self._labels = {term: labels for term, each in descriptions.items() if (labels := each.labels([language]))}
        self._obsolete = {term for term, each in descriptions.items() if each.is_obsolete}
        self._forests: dict[str, Forest] = {}
        self._outside: dict[str, list[Outside]] | None = None
        self._individuals: list[dict[str, Any]] | None = None

    @cached_property
    def languages(self) -> set[str]:
        """The tags that its labels have."""
        return {tag for each in self.descriptions.values() for tag in each.label_languages}

    def outside(self, ontology: Ontology, term: str) -> Sequence[Outside]:
        """The weakened and ignored axioms of its ontology that name the term, those that begin with it first."""
        if self._outside is None:
            found: dict[str, list[Outside]] = {}
            for axiom in ontology.report.axioms:
                for named in set(BRACKETED.findall(axiom.text)):
                    found.setdefault(named, []).append(axiom)
            self._outside = found
        return sorted(self._outside.get(term, ()), key=lambda axiom: not axiom.text.startswith(f"<{term}>"))

    def individuals(self, ontology: Ontology) -> list[dict[str, Any]]:
        """The card of each named individual of its ontology, by title."""
        if self._individuals is None:
            found = Individuals(ontology.reading._replace(report=ontology.report), self.names, ontology).all
            cards = (card | {"kind": "individual", "children": 0} for card in self.cards(found))
            self._individuals = sorted(cards, key=lambda card: (card["title"].casefold(), card["iri"]))
        return self._individuals

    def curie(self, term: str) -> str:
        """The short name for a reader, which for an OBO term is its ID whatever prefixes are declared."""
        return self._spelling(self.names.short(term))

    def forest(self, kind: str) -> Forest:
        """The tree of the kind "class" or "property"."""
        if kind not in self._forests:
            with step("Arranging the tree"):
                self._forests[kind] = Forest(self.theory, kind)
        return self._forests[kind]

    @cached_property
    def lines(self) -> list[str]:
        """The stated constraints, with full IRIs."""
        return lines(self.theory.constraints)

    def resolve(self, name: str) -> str:
        """The IRI of a term that the ontology has."""
        term = self.names.find(name)
        if term is None or term not in self.theory.vocabulary:
            raise UnknownTermError(self.names.lacks([name]))
        return term

    def label(self, term: str) -> str | None:
        """The term's preferred label, if it has one."""
        return self._labels[term][0] if term in self._labels else None

    def title(self, term: str) -> str:
        """The briefest name for a reader: the label, a CURIE, or the end of the IRI. A shared label gets both."""
        label = self.label(term) or ""
        if label and self._label_key(term) not in self._shared_labels:
            return label
        short = self.curie(term)
        name = _last_two_segments(term) if short.startswith("<") else short.removeprefix(":")
        if not label or label in (name, local_name(term)):
            return name
        return f"{label} ({name})"

    def _label_key(self, term: str) -> tuple[str, int]:
        """A class and a property often share a label, but are never taken for each other."""
        return self._labels[term][0], self.theory.vocabulary[term] & CLASS

    @cached_property
    def _shared_labels(self) -> set[tuple[str, int]]:
        return {key for key, count in Counter(map(self._label_key, self._labels)).items() if count > 1}

    def order(self, term: str) -> tuple[bool, bool, bool, str, str]:
        """By label. Terms with none, which are mostly borrowed, come later; then datatypes; then obsolete terms."""
        label, is_datatype = self.label(term), self.theory.vocabulary[term] == DATATYPE
        return term in self._obsolete, is_datatype, label is None, (label or local_name(term)).casefold(), term

    def card(self, term: str) -> dict[str, Any]:
        """What a list shows of a term."""
        empty = self.theory.empty_terms.get(term)
        return {
            "iri": term,
            "name": self.names.short(term),
            "curie": self.curie(term),
            "label": self.label(term),
            "title": self.title(term),
            "kind": _kind(self.theory.vocabulary.get(term, 0)),
            "rank": None if empty is None else self.theory.graph.rank[empty],
            "deprecated": term in self._obsolete,
        }

    def cards_in(self, bracketed_lines: Iterable[str]) -> dict[str, dict[str, Any]]:
        """The card of each term in these lines, by its short name."""
        terms = dict.fromkeys(term for line in bracketed_lines for term in BRACKETED.findall(line))
        return {card["name"]: card for card in self.cards(terms)}

    def cards(self, iris: Collection[str]) -> Iterator[dict[str, Any]]:
        """The card of each. The labels of those that are no terms, such as annotation properties, are looked up."""
        labels = self.names.labels([iri for iri in iris if iri not in self.theory.vocabulary])
        for iri in iris:
            yield self.card(iri) | ({"label": labels[iri], "title": labels[iri]} if iri in labels else {})

    def search(self, text: str) -> Iterator[str]:
        """The terms whose name or label holds every word: exact ones first, then by how it starts, then the rest."""
        seen = set()
        for term in self._matches(" ".join(text.casefold().split())):
            if term not in seen:
                seen.add(term)
                yield term

    def _matches(self, text: str) -> Iterator[str]:
        terms, entries, starts, whole = self._search_text
        if ":" in text and " " not in text:
            prefix, _, local = text.strip("<>").partition(":")
            spaces = [iri.casefold() for name, iri in self.names.prefixes.items() if name.casefold() == prefix]
            heads = (text.strip("<>"), *(space + local for space in spaces))
            found = (term for term in terms if term.casefold().startswith(heads))
            yield from sorted(found, key=lambda term: (len(term), term))
            yield from self._matches(f"{prefix}_{local}".replace(":", "_"))
        words = text.split() or [""]
        # Each name and label stands between tabs. So these find a whole one, its start, a word's start, and any part.
        for needle in (f"\t{text}\t", f"\t{text}", f" {text}", max(words, key=len) or "\t"):
            at = whole.find(needle)
            while at >= 0:
                place = bisect_right(starts, at) - 1
                if all(word in entries[place] for word in words):
                    yield terms[place]
                at = whole.find(needle, starts[place + 1])

    @cached_property
    def _search_text(self) -> tuple[list[str], list[str], list[int], str]:
        """One text for all the terms, those with short labels first: `str.find` then does the searching."""
        labels, obsolete = self._labels, self._obsolete

        def position(term: str) -> tuple[bool, bool, int, str]:
            return term in obsolete, term not in labels, len(labels[term][0] if term in labels else term), term

        with step("Indexing the terms"):
            terms = sorted(self.theory.vocabulary, key=position)
            entries = ["\t".join(["", local_name(term), *labels.get(term, ()), "\n"]).casefold() for term in terms]
        return terms, entries, [0, *accumulate(map(len, entries))], "".join(entries)


def _last_two_segments(iri: str) -> str:
    """The end of an IRI, such as `zoo#Cat`."""
    return "".join(re.split("([/#])", iri.rstrip("/#"))[-3:])


def _kind(bits: int) -> str | None:
    if bits & CLASS:
        return "class"
    if is_data_property(bits):
        return "data property"
    if bits & PROPERTY:
        return "property"
    return "datatype" if bits else None


def _descriptions(ontology: Ontology) -> dict[str, Description]:
    """The labels and the status of each term."""
    vocabulary = ontology.theory.vocabulary
    if ontology.source is None:
        # A result's triples have not been written yet, so its operands are asked.
        found = {term: Description(statements) for term, statements in ontology.annotations(vocabulary).items()}
    else:
        found = describe(ontology.document().ntriples, LABELS)
    return {term: description for term, description in found.items() if term in vocabulary}
