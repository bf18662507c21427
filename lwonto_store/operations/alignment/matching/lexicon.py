"""What the matcher knows of each term of one ontology: its names as words, its identifiers and its neighbours."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import unquote

from lwonto_store.logic.constraints import AtLeast, Inclusion, Role, RoleInclusion
from lwonto_store.logic.vocabulary import CLASS, PROPERTY
from lwonto_store.namespaces import OBO, OBO_IN_OWL, OWL, RDFS, SKOS
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.literals import literal_parts
from lwonto_store.ntriples.nodes import Node, is_iri, is_literal
from lwonto_store.operations.alignment.matching.words import FOREIGN, Name, words_of
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.names import local_name
from lwonto_store.owl.terms.description import Description, describe
from lwonto_store.owl.terms.languages import without_region
from lwonto_store.owl.terms.properties import LABELS, SYNONYMS

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_TRUST = {"exact synonym": 0.95, "synonym": 0.95, "related synonym": 0.9, "narrow synonym": 0.7, "broad synonym": 0.7}
"""How surely a synonym of each sort names its term. The preferred label and the local name have 1."""
_OTHER_LABEL = 0.95
_REFERENCES = (
    OBO_IN_OWL + "hasDbXref",
    OBO_IN_OWL + "hasAlternativeId",
    SKOS + "exactMatch",
    *(OWL + name for name in ("sameAs", "equivalentClass", "equivalentProperty")),
)


class Entry(NamedTuple):
    """A class or a property."""

    kinds: int
    names: Mapping[Name, float]
    """Each with how surely it names the term, the surest first."""
    spelling: str
    """Its preferred label, or else its local name, letter by letter."""
    references: frozenset[str]
    """The identifiers of the terms elsewhere that it is said to match."""
    links: dict[str, set[str]]
    """Its neighbours: those `above` and `below` it, and the classes of its `domain` and `range`."""

    @property
    def noun(self) -> str:
        """The last word of a class's best name, which in English says what sort of thing it is."""
        return next(iter(self.names))[-1] if self.names and self.kinds & CLASS else ""


Lexicon = Mapping[str, Entry]


def lexicons_of(first: Ontology, second: Ontology) -> tuple[Lexicon, Lexicon]:
    """An entry for each class and property that is not obsolete, in the order of their IRIs."""
    ours, theirs = (describe(each.document().ntriples, [*LABELS, *SYNONYMS, *_REFERENCES]) for each in (first, second))
    return _lexicon(first, ours, _languages(theirs)), _lexicon(second, theirs, _languages(ours))


def _languages(described: Mapping[str, Description]) -> set[str]:
    """Those in which an ontology has names. Its local names and its labels with no tag may well be English."""
    tags = {tag for description in described.values() for tag in description.label_languages}
    return {"", "en", *(without_region(tag.lower()) for tag in tags)}


def _lexicon(ontology: Ontology, described: Mapping[str, Description], known: Collection[str]) -> Lexicon:
    """`known` are the languages of the other ontology."""
    ntriples = ontology.document().ntriples
    # Early translations of OBO give a synonym or a cross-reference a node of its own, whose label is its text.
    texts: dict[Node, list[Node]] = {}
    for line in nt.find_lines(ntriples, predicate=nt.one_of([RDFS + "label"]), value=b'"'):
        node, _, text = nt.triple_of(line.decode())
        if node not in ontology.terms:
            texts.setdefault(node, []).append(text)
    entries = {}
    for term in sorted(ontology.terms):
        kinds, description = ontology.theory.vocabulary[term], described.get(term, Description(()))
        if kinds & (CLASS | PROPERTY) and not description.is_obsolete:
            said = [(key, each) for key, value in description.statements for each in (value, *texts.get(value, ()))]
            label = description.label()
            references = frozenset(_reference(value) for key, value in said if key in _REFERENCES) - {""}
            spelling = "".join(filter(str.isalnum, (label or local_name(term)).casefold()))
            entries[term] = Entry(kinds, _names(term, label, said, known), spelling, references, {})
    for lower, link, upper in _links(ontology):
        if lower in entries and upper in entries and lower != upper:
            entries[lower].links.setdefault(link, set()).add(upper)
            if link == "above":
                entries[upper].links.setdefault("below", set()).add(lower)
    return entries


def _names(term: str, label: str | None, said: list[tuple[str, Node]], known: Collection[str]) -> dict[Name, float]:
    found = [(label, 1.0)] if label else []
    # Beside a label, a local name with a digit is a serial number.
    if not label or not re.search(r"\d", local_name(term)):
        found.append((unquote(local_name(term.rstrip("/#"))), 1.0))
    for key, value in said:
        if is_literal(value) and (key in SYNONYMS or key in LABELS):
            text, language, _ = literal_parts(value)
            trust = _TRUST[SYNONYMS[key]] if key in SYNONYMS else _OTHER_LABEL
            if text != label:
                found.append((text, trust if without_region(language.lower()) in known else FOREIGN))
    names: dict[Name, float] = {}
    for text, trust in sorted(found, key=lambda each: (-each[1], each[0])):
        if name := words_of(text):
            names.setdefault(name, trust)
    return names


def _reference(value: Node) -> str:
    if is_literal(value):
        text = literal_parts(value).text.strip()
        return identifier(text) if ":" in text else ""
    return identifier(value) if is_iri(value) else ""


def identifier(text: str) -> str:
    """One spelling for an IRI and the OBO id that stands for it."""
    return text.removeprefix(OBO).replace("_", ":", 1).lower() if text.startswith(OBO) else text.lower()


def _links(ontology: Ontology) -> Iterator[tuple[str, str, str]]:
    """What a class must have a value in counts as above it: it tells as much about the class as a parent does."""
    for constraint in ontology.theory.listed:
        match constraint:
            case Inclusion(str(lower), str(upper)) | RoleInclusion(Role(lower, False), Role(upper, False)):
                yield lower, "above", upper
            case Inclusion(AtLeast(Role(name, inverted), 1), str(upper)):
                yield name, "range" if inverted else "domain", upper
    for outside in ontology.report.axioms.axioms:
        match outside.axiom:
            case ax.SubClassOf(str(lower), ex.SomeValuesFrom(_, str(filler))):
                yield lower, "above", filler
            case ax.PropertyDomain(Role(name), classes):
                yield from ((name, "domain", each) for each in _members(classes))
            case ax.PropertyRange(Role(name), classes):
                yield from ((name, "range", each) for each in _members(classes))


def _members(expression: ex.Expression) -> Iterator[str]:
    if isinstance(expression, ex.UnionOf):
        yield from (each for each in expression.operands if isinstance(each, str))
