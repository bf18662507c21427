"""The labels, comments and definitions of terms. They are fetched only for the terms that need them."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence

from lwonto_store.namespaces import OBO, OWL, RDFS, SKOS
from lwonto_store.owl.expressions import Literal

LABELS = (RDFS + "label", SKOS + "prefLabel")
COMMENTS = (
    RDFS + "comment",
    SKOS + "definition",
    OBO + "IAO_0000115",
    "http://www.w3.org/ns/prov#definition",
    "http://purl.org/dc/terms/description",
    "http://purl.org/dc/elements/1.1/description",
)
CARRIED = (*LABELS, *COMMENTS, OWL + "deprecated")
"""The annotations that a term takes along into a result, in the order in which they are written."""

TermAnnotation = tuple[str, str]
"""A predicate, and a literal as N-Triples writes it."""
Annotations = Callable[[Collection[str]], Mapping[str, set[TermAnnotation]]]
"""Gives the annotations of the terms that it is asked for."""


def from_triples(about: Callable[[Collection[str]], bytes]) -> Annotations:
    """The annotations in the N-Triples lines that `about` gives for some subjects."""

    def annotations(terms: Collection[str]) -> dict[str, set[TermAnnotation]]:
        found: dict[str, set[TermAnnotation]] = {}
        for subject, predicate, literal in re.findall(
            r'\n<([^ ]+)> <([^ ]+)> ("[^\n]*) \.', "\n" + about(terms).decode()
        ):
            if predicate in CARRIED:
                found.setdefault(subject, set()).add((predicate, literal))
        return found

    return annotations


def of_all(sources: Sequence[Annotations]) -> Annotations:
    """What any of the sources says."""

    def annotations(terms: Collection[str]) -> dict[str, set[TermAnnotation]]:
        found: dict[str, set[TermAnnotation]] = {}
        for source in sources:
            for term, own in source(terms).items():
                found.setdefault(term, set()).update(own)
        return found

    return sources[0] if len(sources) == 1 else annotations


def under_new_names(source: Annotations, names: Mapping[str, str]) -> Annotations:
    """Each term's annotations, moved to its new name."""

    def annotations(terms: Collection[str]) -> dict[str, set[TermAnnotation]]:
        wanted = set(terms)
        old = wanted.difference(names).union(term for term, new in names.items() if new in wanted)
        found: dict[str, set[TermAnnotation]] = {}
        for term, own in source(old).items():
            found.setdefault(names.get(term, term), set()).update(own)
        return found

    return annotations


def texts(annotations: Collection[TermAnnotation], predicates: Sequence[str] = LABELS) -> list[str]:
    """The values of these predicates: the English and untagged ones first."""

    def preference(annotation: TermAnnotation) -> tuple[bool, int, str]:
        predicate, literal = annotation
        suffix = literal[literal.rindex('"') + 1 :]
        return suffix.startswith("@") and suffix.split("-")[0] != "@en", predicates.index(predicate), literal

    chosen = sorted((annotation for annotation in annotations if annotation[0] in predicates), key=preference)
    return [Literal(literal).text for _, literal in chosen]
