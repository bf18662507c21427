"""Which triples are facts about individuals, and whether those can bear on a question about classes and properties."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import DATA_VALUED, OBJECT_VALUED, PROPERTY
from lwonto_store.owl.built_in import BOTTOM_PROPERTIES, TOP_PROPERTIES
from lwonto_store.owl.triple_mapping.from_triples import AxiomReader
from lwonto_store.owl.triples import Triple

_VALUED = OBJECT_VALUED | DATA_VALUED


class Facts(NamedTuple):
    """The triples that each give an individual a named class or a value, or compare two named ones."""

    facts: Sequence[Triple]


def facts_of(reader: AxiomReader, theory: Theory, memberships: Iterable[Triple]) -> Facts:
    """The facts among the reader's triples, of which it has already given the `memberships`."""
    return Facts([*memberships, *_values(reader, theory)])


def _values(reader: AxiomReader, theory: Theory) -> Iterable[Triple]:
    """The facts that give a value. A property of no declared kind may just annotate, unless its values can clash."""
    properties = [
        term
        for term, kinds in reader.kinds.vocabulary.items()
        if kinds & PROPERTY and (kinds & _VALUED or theory.facts_may_clash(term))
    ]
    found = reader.triples.others([*properties, *TOP_PROPERTIES, *BOTTOM_PROPERTIES])
    return (triple for triple in found if triple[0] not in reader.ontologies)
