"""An ontology's terms by name: their labels, and a search among them. It is built once for each ontology."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from lwonto_store.errors import UnknownTermError
from lwonto_store.lazy import cached_property
from lwonto_store.logic.forest import Forest
from lwonto_store.logic.vocabulary import CLASS, CONCEPT, DATATYPE, PROPERTY, is_data_property
from lwonto_store.ntriples.literals import literal_parts
from lwonto_store.ntriples.nodes import is_literal
from lwonto_store.ontology import Ontology
from lwonto_store.owl.choosing import Individuals
from lwonto_store.owl.constraint_text import lines
from lwonto_store.owl.names import local_name
from lwonto_store.owl.rest import Outside
from lwonto_store.owl.spelling import Spelling
from lwonto_store.owl.terms.description import Description, describe
from lwonto_store.owl.terms.languages import is_readable, matching_language
from lwonto_store.owl.terms.properties import LABELS, SYNONYMS
from lwonto_store.progress import step
from lwonto_store.server.workbench.term_search import TermSearch

KINDS = {"class": CONCEPT, "property": PROPERTY}
BRACKETED = re.compile(r"<([^<>\s]+)>")

_QUOTED = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
OTHER_KINDS = ("individual", "annotation property", "ontology")
"""What a file names beside the terms of its logic."""


class Described(NamedTuple):
    """What one pass over the triples tells."""

    descriptions: Mapping[str, Description]
    """The labels, the synonyms and the status of each IRI."""
    declares_individuals: bool


_INDEXES: WeakKeyDictionary[Ontology, dict[str, TermIndex]] = WeakKeyDictionary()


def index_of(ontology: Ontology, languages: Sequence[str] = ()) -> TermIndex:
    """The ontology's index, with labels in the first of these languages that it has. It is built on first use."""
    indexes = _INDEXES.setdefault(ontology, {})
    with step("Listing the terms"):
        if "en" not in indexes:
            indexes["en"] = TermIndex(ontology, "en", _described(ontology))
        english = indexes["en"]
        language = matching_language(english.languages | {"en"}, languages) or "en"
        if language not in indexes:
            indexes[language] = TermIndex(ontology, language, english.described)
    return indexes[language]


class TermIndex:
    """The labels and trees of an ontology's terms. It does not refer to the ontology, so the two are freed together."""

    def __init__(self, ontology: Ontology, language: str, described: Described) -> None:
        self.theory, self.names = ontology.theory, ontology.names
        self.language, self.described = language, described
        self.descriptions = descriptions = described.descriptions
        self._annotation_properties, self._header = ontology.reading.annotation_properties, ontology.reading.iris[:1]
        self._spelling = Spelling([self.names])
        self._labels = {term: labels for term, each in descriptions.items() if (labels := each.labels([language]))}
        self._has_foreign_labels = not all(is_readable(tag, [language]) for tag in self.languages)
        self._obsolete = {term for term, each in descriptions.items() if each.is_obsolete}
        self._forests: dict[str, Forest] = {}
        self._outside: dict[str, list[Outside]] | None = None
        self._individuals: list[str] | None = None
        self._search: TermSearch | None = None
        self._read_from: dict[str, str] | None = None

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

    def read_from(self, ontology: Ontology) -> Mapping[str, str]:
        """For each constraint that an axiom of its ontology was weakened to, that axiom."""
        if self._read_from is None:
            self._read_from = {line: axiom.text for axiom in ontology.report.axioms.axioms for line in axiom.kept}
        return self._read_from

    def individuals(self, ontology: Ontology) -> list[str]:
        """The named individuals of its ontology, by title."""
        if self._individuals is None:
            found = Individuals(ontology.reading._replace(report=ontology.report), self.names, ontology).all
            self._individuals = sorted(found, key=lambda iri: (self.title(iri).casefold(), iri))
        return self._individuals

    @cached_property
    def annotation_properties(self) -> list[str]:
        """Those that its ontology declares."""
        return sorted(set(self._annotation_properties).difference(self.theory.vocabulary), key=self.order)

    def others(self, ontology: Ontology) -> dict[str, str]:
        """Each IRI of its ontology that is of one of the `OTHER_KINDS`, with that kind."""
        counts = ontology.report.axioms.counts
        # To list the individuals takes another pass over the triples, and most large ontologies have none.
        has_some = self.described.declares_individuals or counts.total > counts.beyond_facts or counts.metadata
        groups = (self.individuals(ontology) if has_some else (), self.annotation_properties, self._header)
        return {iri: kind for kind, group in zip(OTHER_KINDS, groups, strict=True) for iri in group}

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

    def resolve_other(self, ontology: Ontology, name: str) -> tuple[str, str] | None:
        """The IRI and the kind for a name that is no term's, but that of one of the `others`."""
        if self.names.find(name) in self.theory.vocabulary:
            return None
        others = dict.fromkeys(self.individuals(ontology), "individual") | self.others(ontology)
        iri = self.names.among(others).find(name)
        return (iri, others[iri]) if iri in others else None

    def label(self, term: str) -> str | None:
        """The term's preferred label, if it has one that the reader can be expected to read."""
        if self._has_foreign_labels and term in self._labels:
            return self.descriptions[term].readable_label([self.language])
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
        return self._labels[term][0], self.theory.vocabulary.get(term, 0) & CLASS

    @cached_property
    def _shared_labels(self) -> set[tuple[str, int]]:
        keys = (self._label_key(term) for term in self._labels if term in self.theory.vocabulary)
        return {key for key, count in Counter(keys).items() if count > 1}

    def order(self, term: str) -> tuple[bool, bool, bool, str, str]:
        """By label. Terms with none, which are mostly borrowed, come later; then datatypes; then obsolete terms."""
        label, is_datatype = self.label(term), self.theory.vocabulary.get(term) == DATATYPE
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
        """The card of each. Of a result only the terms are described, so other labels are looked up."""
        others = [iri for iri in iris if iri not in self.theory.vocabulary and iri not in self._labels]
        labels = self.names.labels(others, readable=True)
        for iri in iris:
            yield self.card(iri) | ({"label": labels[iri], "title": labels[iri]} if iri in labels else {})

    def search(self, ontology: Ontology, text: str) -> Iterator[str]:
        """The terms and the `others` whose name, label or synonym holds every word, the best first."""
        labels, obsolete, vocabulary = self._labels, self._obsolete, self.theory.vocabulary

        def position(term: str) -> tuple[bool, bool, bool, int, str]:
            length = len(labels[term][0] if term in labels else term)
            return term in obsolete, term not in vocabulary, term not in labels, length, term

        if self._search is None:
            with step("Indexing the terms"):
                terms = sorted({*vocabulary, *self.others(ontology)}, key=position)
                names = {term: [local_name(term.rstrip("/#")), *labels.get(term, ())] for term in terms}
                synonyms = {term: found for term in terms if (found := self._synonyms(term))}
                self._search = TermSearch(names, synonyms, self.names.prefixes)
        return self._search.find(text)

    def _synonyms(self, term: str) -> list[str]:
        """In no order, which is faster than `Description.synonyms`."""
        statements = self.descriptions[term].statements if term in self.descriptions else ()
        return [literal_parts(value).text for each, value in statements if each in SYNONYMS and is_literal(value)]

    def synonym_for(self, term: str, text: str) -> str | None:
        """The synonym by which a search found the term, if neither its name nor its title shows why it fits."""
        words = text.casefold().split()
        if all(word in f"{self.curie(term)} {self.title(term)}".casefold() for word in words):
            return None
        texts = [*self._labels.get(term, ()), *self._synonyms(term)]
        return min(
            (each for each in sorted(texts) if all(word in each.casefold() for word in words)), key=len, default=None
        )

    def with_names(self, ontology: Ontology, text: str) -> str:
        """The text with a term's name for each run of words that is its title. The longest run counts."""
        titles: dict[str, list[str]] = {}
        for term in (*self.theory.vocabulary, *self.others(ontology)):
            if " " in (title := self.title(term)) and title in text:
                titles.setdefault(title, []).append(term)
        unique = sorted((title for title, terms in titles.items() if len(terms) == 1), key=len, reverse=True)
        runs = "".join(rf"|(?<![^\s({{,])({re.escape(title)})(?![^\s)}},])" for title in unique)
        # What is in quotes already stays as it is.
        return re.sub(
            rf"{_QUOTED}{runs}", lambda run: self.names.short(titles[run[0]][0]) if run.lastindex else run[0], text
        )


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


def _described(ontology: Ontology) -> Described:
    if ontology.source is None:
        # A result's triples have not been written yet, so its operands are asked.
        found = ontology.annotations(ontology.theory.vocabulary)
        return Described({term: Description(statements) for term, statements in found.items()}, False)
    ntriples = ontology.document().ntriples
    return Described(describe(ntriples, [*LABELS, *SYNONYMS]), b"#NamedIndividual> ." in ntriples)
