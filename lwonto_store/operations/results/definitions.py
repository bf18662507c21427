"""What a fragment's annotations need beside them: the definitions of their subsets, synonym types and OBO tags."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from lwonto_store.namespaces import OBO_IN_OWL, RDFS
from lwonto_store.ntriples.lines import triple_of
from lwonto_store.operations.results.parts import Line, Lines
from lwonto_store.owl.kinds import Kinds

_IS_A_TAG = OBO_IN_OWL + "is_metadata_tag"
_NAMING_CLASSES = (RDFS + "domain", RDFS + "range")


def definitions_for(lines: Iterable[Line], around: Callable[[Collection[str]], bytes], kinds: Kinds) -> set[Line]:
    """What is said of each annotation property that is a value in these lines, or a predicate with an OBO stanza.

    Its domain and range are left out, since they may name terms that the fragment lacks.
    """
    predicates, values = _annotation_properties(lines, kinds)
    found, seen = set[Line](), set[str]()
    while fresh := (predicates | values) - seen:
        said = Lines(around(fresh))
        roots: list[Line] = []
        for iri in fresh:
            own = {line: triple_of(line)[1] for line in said.about.get(f"<{iri}>", ())}
            if iri in values or _IS_A_TAG in own.values():
                roots += (line for line, predicate in own.items() if predicate not in _NAMING_CLASSES)
                seen.add(iri)
        new = said.closure(roots) - found
        found |= new
        predicates, values = _annotation_properties(new, kinds)
    return found


def _annotation_properties(lines: Iterable[Line], kinds: Kinds) -> tuple[set[str], set[str]]:
    """Those that are predicates of the lines, and those that are their values."""
    triples, known = list(map(triple_of, lines)), kinds.annotation_properties
    return {predicate for _, predicate, _ in triples} & known, {value for _, _, value in triples} & known
