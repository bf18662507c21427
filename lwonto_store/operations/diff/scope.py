"""Which changes a diff reports when it is limited to some namespaces."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from lwonto_store.errors import UnknownTermError
from lwonto_store.logic.constraints import Constraint, Disjoint, Empty, concepts_of, term_of
from lwonto_store.operations.diff.one_way import OneWay
from lwonto_store.owl.choosing import relatives_of
from lwonto_store.owl.rest import Outside

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


class Scope:
    """The terms whose IRIs begin with one of some namespaces; with no namespace, all terms.

    A namespace that `moves` counts under both its names.
    """

    def __init__(self, namespaces: Sequence[str], releases: Sequence[Ontology], moves: Mapping[str, str]) -> None:
        starts = [start for each in namespaces for start in _starts(each, releases)]
        starts += [end for move in moves.items() if not set(move).isdisjoint(starts) for end in move]
        self.starts = tuple(dict.fromkeys(starts))

    def __contains__(self, term: str) -> bool:
        return not self.starts or term.startswith(self.starts)

    def of(self, way: OneWay, ontology: Ontology) -> OneWay:
        """The changes that name a term of the scope, and the constraints that link two such terms through others."""
        if not self.starts or not way.size:
            return way
        own = [term for term in ontology.terms if term in self]
        above, below = (relatives_of(ontology.theory, own, downwards) for downwards in (False, True))

        def names_one(constraint: Constraint) -> bool:
            return any(term_of(concept) in self for concept in concepts_of(constraint))

        def bears_on_them(constraint: Constraint) -> bool:
            terms = list(map(term_of, concepts_of(constraint)))
            if isinstance(constraint, Disjoint | Empty):
                return sum(term in above for term in terms) >= min(2, len(terms))
            return terms[0] in above and terms[1] in below

        def axioms(listed: Iterable[Outside]) -> list[Outside]:
            return [each for each in listed if any(term in self for term in each.axiom.terms)]

        meaning, consequences = (
            {each for each in constraints if names_one(each) or bears_on_them(each)}
            for constraints in (way.meaning, way.consequences)
        )
        if not meaning:
            # What is lost only as a consequence of a change elsewhere is lost all the same.
            meaning, consequences = consequences, meaning
        wording = set(filter(names_one, way.wording))
        limited = way._replace(
            meaning=meaning,
            consequences=consequences,
            wording=wording,
            axioms=axioms(way.axioms),
            axioms_without_effect=axioms(way.axioms_without_effect),
            unknown=axioms(way.unknown),
        )
        return limited if limited.has_effect else limited._replace(gaps=())


def _starts(namespace: str, releases: Sequence[Ontology]) -> list[str]:
    """A namespace that no release uses is an error, since a gate would then let everything pass."""
    starts = [release.names.namespace(namespace) for release in releases]
    for start, release in zip(starts, releases, strict=True):
        if any(term.startswith(start) for term in release.terms) or f"<{start}".encode() in release.document().ntriples:
            return starts
    raise UnknownTermError(f"no term of either release is in the namespace {namespace}")
