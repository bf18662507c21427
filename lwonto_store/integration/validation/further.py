"""The members that classes have beyond what the constraints give: by definitions, by the data's axioms, by owl:sameAs.

They come from the function that answers queries, so that `validate` sees the members that `instances` names.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.integration.data import Data
from lwonto_store.integration.mapping.completion import Completion
from lwonto_store.integration.validation.evaluators import SUBCLASS, Evaluator
from lwonto_store.logic.constraints import Role
from lwonto_store.owl.axioms import Axiom, Malformed
from lwonto_store.owl.built_in import SAME_AS
from lwonto_store.queries import algebra as al
from lwonto_store.reasoning.answering.answerer import Answerer
from lwonto_store.reasoning.answering.data_axioms import STATING
from lwonto_store.reasoning.answering.datasets import OneGraph
from lwonto_store.reasoning.answering.sets import IS_A

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

MAX_FETCHED = 10_000
"""How many pairs of an individual and its class are read from an endpoint."""
_MEMBER, _CLASS = ox.Variable("member"), ox.Variable("class")


class Further(NamedTuple):
    """The further members of each class, and the reasons why there may be more."""

    of_any_name: Mapping[str, Collection[bytes]]
    of_one_name: Mapping[str, Collection[bytes]]
    """Without those that may be described elsewhere: under a second name, or in the ontology, which names them."""
    gaps: Sequence[str]


def may_have_further_members(ontology: Ontology, classes: Collection[str], properties: Collection[str]) -> bool:
    """Whether data that uses these terms can have any. The data's own subclasses are read without reasoning."""
    used = {*classes, *map(Role, properties)} - {SUBCLASS}
    if not used.isdisjoint([*STATING, Role(SAME_AS)]):
        return True
    if not (outside := ontology.report.axioms.axioms):
        return False
    graph = ontology.theory.graph
    above = graph.concepts.above(node for term in (*classes, *properties) for node in graph.nodes.of_term(term))
    reached = {each if isinstance(each, str) else each.role.property for each in map(graph.nodes.concept, above)}
    reached.update(classes, properties)
    return any(not reached.isdisjoint(_terms(each.axiom)) for each in outside)


def _terms(axiom: Axiom | Malformed) -> frozenset[str]:
    return frozenset() if isinstance(axiom, Malformed) else axiom.terms


def further_members(ontology: Ontology, data: Data, evaluator: Evaluator, completion: Completion) -> Further:
    """All the members of the ontology's classes, less those that the completion describes."""
    is_here = data.revision is not None
    select = al.Select(al.Triple(_MEMBER, IS_A, _CLASS), (_MEMBER, _CLASS), limit=None if is_here else MAX_FETCHED)
    answerer = Answerer(ontology, has_facts=True, same_as="stated")
    try:
        results, standing, representatives = answerer.answer(al.Query("SELECT", select), OneGraph(data), derives=True)
    except LimitError as error:
        return Further({}, {}, [f"only the constraints gave classes their members, as {error}"])
    rows = list(map(tuple, results))
    del results
    gaps = list(standing.gaps if ontology.report.complete else ())  # Otherwise it is incomplete in any case.
    if len(rows) == select.limit:
        gaps.append(f"of the types that follow from more than the constraints, only {MAX_FETCHED:,} were checked")

    names: dict[Any, set[Any]] = defaultdict(set)
    for name, representative in representatives.items():
        names[representative] |= {name, representative}
    unchecked = {str(name).encode() for equal in names.values() if len(equal) > 1 for name in equal}
    unchecked.update(f"<{iri}>".encode() for each in ontology.report.axioms.axioms for iri in _terms(each.axiom))
    members: dict[str, set[bytes]] = defaultdict(set)
    for member, of in rows:
        if isinstance(of, ox.NamedNode) and of.value in ontology.terms:
            listable = (each for each in names.get(member, [member]) if is_here or isinstance(each, ox.NamedNode))
            members[of.value].update(str(each).encode() for each in listable)
    further = {iri: found - evaluator.members(completion.members(iri)) for iri, found in members.items()}
    return Further(further, {iri: found - unchecked for iri, found in further.items()}, gaps)
