"""What the pages need to know of a whole release: its header, its terms, their names and their labels.

It is worked out once for each ontology. After that a term's page costs the same however large the ontology is.

The ontology's own namespace is that of `vann:preferredNamespaceUri`, or else that of its IRI, or else the commonest. A
term of another namespace has an entry if the ontology describes it. If its local name is taken, it gets a suffix.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection
from hashlib import sha256
from weakref import WeakKeyDictionary

from lwonto_store.lazy import cached_property
from lwonto_store.logic.forest import Forest
from lwonto_store.logic.vocabulary import CLASS, PROPERTY, is_data_property
from lwonto_store.namespaces import DC, DCTERMS, OBO, OWL, RDF, RDFS
from lwonto_store.ntriples import lines as nt
from lwonto_store.ontology import Ontology
from lwonto_store.operations.diff.own_triples import namespace_of
from lwonto_store.owl.built_in import RESERVED_NAMESPACES, TYPE
from lwonto_store.owl.expressions import Literal
from lwonto_store.owl.names import before_local_name, local_name
from lwonto_store.owl.terms.description import describe
from lwonto_store.owl.terms.languages import without_region
from lwonto_store.owl.terms.properties import LABELS
from lwonto_store.owl.triple_mapping.contents import read_contents
from lwonto_store.progress import step
from lwonto_store.publishing.site.domains import Domains
from lwonto_store.publishing.site.mentions import Mentions

TITLES = (DCTERMS + "title", DC + "title", *LABELS, "http://schema.org/name", "https://schema.org/name")
_PREFERRED_NAMESPACE = "http://purl.org/vocab/vann/preferredNamespaceUri"
_NOT_TERMS = (OWL + "Ontology", RDF + "Statement")
_OFFERED_SHARE = 0.2
"""A language is offered if it has this share of the labels that the commonest one has."""
_INDEXES: WeakKeyDictionary[Ontology, ReleaseIndex] = WeakKeyDictionary()


def index_of(ontology: Ontology) -> ReleaseIndex:
    """The ontology's index, which is made on first use."""
    if ontology not in _INDEXES:
        with step("Listing the terms"):
            _INDEXES[ontology] = ReleaseIndex(ontology)
    return _INDEXES[ontology]


class ReleaseIndex:
    """The terms of one release. It does not refer to the ontology, so the two are freed together."""

    def __init__(self, ontology: Ontology) -> None:
        self.theory = ontology.theory
        self.header_contents = read_contents(ontology.header_triples())
        """The header, with what is said of the blank nodes in it."""
        self.header = self.header_contents.header
        ntriples = ontology.document().ntriples
        self._descriptions = describe(ntriples, LABELS)
        self.obsolete = {term for term, each in self._descriptions.items() if each.is_obsolete}
        placed = nt.find_triples(ntriples, (TYPE, RDFS + "subClassOf"))
        self._described = self._descriptions.keys() | {subject for subject, _, _ in placed}
        self.domains, self.mentions = Domains(ntriples), Mentions(ntriples)
        typed = {subject for subject, predicate, value in placed if predicate == TYPE and value not in _NOT_TERMS}
        individuals = typed - set(ontology.reading.iris)
        self.kinds = dict.fromkeys(individuals, "individual")
        self.kinds |= dict.fromkeys(ontology.reading.annotation_properties, "annotation property")
        self.kinds |= {term: _kind(bits) for term, bits in self.theory.vocabulary.items()}
        self.namespace = self._namespace()
        """How the IRIs of the ontology's own terms begin; empty if it has no terms."""
        self.own = {term for term in self.kinds if self._is_own(term)}
        self.slugs = self._slugs(self.own | (self.kinds.keys() & self._described))
        """The name of each term that has an entry, as its anchor and the end of its address."""
        self.by_slug = {slug: term for term, slug in self.slugs.items()}

    def _namespace(self) -> str:
        """The one that the header prefers, or else that of the ontology's IRI, or else the commonest."""
        base = (self.header.iri or "").rstrip("#/")
        candidates = [
            each.value.text if isinstance(each.value, Literal) else str(each.value)
            for each in self.header.annotations
            if each.property == _PREFERRED_NAMESPACE
        ]
        if obo := re.match(re.escape(OBO) + "([A-Za-z]+)", base):
            candidates += [f"{OBO}{obo[1].upper()}_", f"{OBO}{obo[1]}_"]
        if base:
            for stem in (base, re.sub(r"\.(owl|ttl|rdf)$", "", base)):
                candidates += [stem + "#", stem + "/"]
        for candidate in candidates:
            if candidate.endswith(("#", "/", "_", ":")) and any(term.startswith(candidate) for term in self.kinds):
                return candidate
        terms = [term for term in self.kinds if not term.startswith(RESERVED_NAMESPACES)]
        counts = Counter(map(namespace_of, [term for term in terms if term in self._described] or terms))
        return min(counts, key=lambda each: (-counts[each], each), default="")

    def _is_own(self, term: str) -> bool:
        return bool(self.namespace) and term.startswith(self.namespace) and term != self.namespace

    @property
    def stem(self) -> str:
        """What comes before the slug in the IRI of an own term. An OBO term's slug includes its ID space."""
        return before_local_name(self.namespace)

    def _slugs(self, terms: Collection[str]) -> dict[str, str]:
        """An own term always gets its local name. Another gets it if it is free."""
        stem = self.stem
        slugs = {term: term[len(stem) :] for term in sorted(self.own)}
        taken = set(slugs.values())
        for term in sorted(set(terms) - self.own):
            slug = local_name(term.rstrip("/#"))
            if slug in taken or not slug.strip("."):
                slug = f"{slug}-{digest(term)}"
            slugs[term] = slug
            taken.add(slug)
        return slugs

    @cached_property
    def languages(self) -> list[str]:
        """The languages that many of the labels are in: English first, and then the commonest."""
        described = (self._descriptions[term] for term in self.slugs if term in self._descriptions)
        counts = Counter(language for each in described for language in each.label_languages)
        if untagged := counts.pop("", 0):
            counts["en"] += untagged
        least = _OFFERED_SHARE * max(counts.values(), default=0)
        offered = (language for language, count in counts.items() if count >= least)
        return sorted(offered, key=lambda each: (without_region(each) != "en", -counts[each], each)) or ["en"]

    @cached_property
    def all_languages(self) -> set[str]:
        """The languages of all labels."""
        return {tag for each in self._descriptions.values() for tag in each.label_languages if tag} | {*self.languages}

    @cached_property
    def forests(self) -> tuple[Forest, Forest]:
        """The trees of the classes and of the properties."""
        return Forest(self.theory, "class"), Forest(self.theory, "property")

    def label(self, term: str, language: str = "en") -> str | None:
        """The term's label in this language, in English or in none."""
        return self._descriptions[term].readable_label([language]) if term in self._descriptions else None


def digest(text: str) -> str:
    """A few characters that tell two texts apart."""
    return sha256(text.encode()).hexdigest()[:8]


def _kind(bits: int) -> str:
    if bits & CLASS:
        return "class"
    if is_data_property(bits):
        return "data property"
    return "property" if bits & PROPERTY else "datatype"
