"""The members of a class and the classes of an individual, as the function that answers queries finds them.

If the ontology has only constraints and the data no axioms, a type follows from one triple. The names that owl:sameAs
links can then be added afterwards, and the types of an individual come from the triples that mention it.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import Any
from weakref import WeakKeyDictionary

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.owl.built_in import SAME_AS
from lwonto_store.queries import algebra as al
from lwonto_store.reasoning.answering.answerer import Answerer
from lwonto_store.reasoning.answering.data_axioms import holds_axioms
from lwonto_store.reasoning.answering.datasets import Dataset, Graphs, OneGraph
from lwonto_store.reasoning.answering.equality import SameAs
from lwonto_store.reasoning.answering.rewriting import Scope
from lwonto_store.reasoning.answering.sets import IS_A
from lwonto_store.reasoning.facts import BUILT_IN, Facts

Found = tuple[set[str], Sequence[str]]
"""IRIs, and the reasons why there may be more."""
_FOUND = ox.Variable("found")
_answerers: WeakKeyDictionary[Facts, dict[tuple[bool, SameAs], Answerer]] = WeakKeyDictionary()


def instances(facts: Facts, of: str) -> Found:
    """The named individuals of a class, each under all its names."""
    query, is_shallow = _selecting(al.Triple(_FOUND, IS_A, al.named(of))), _is_shallow(facts)
    answerer = _answerer(facts, has_facts=facts.data is None, same_as="none" if is_shallow else "stated")
    results, standing, representatives = answerer.answer(query, _dataset(facts))
    members = {row[0] for row in results}
    del results
    members.update(name for name, representative in representatives.items() if representative in members)
    found = _with_same_as(facts, _iris(members).difference(facts.ontology.reading.iris))
    return found, _blank_same_as(facts) if is_shallow else standing.gaps


def types(facts: Facts, individual: str, around: Iterable[ox.Quad]) -> Found:
    """The named classes of an individual. `around` has a triple for each of its stated classes and roles."""
    query, gaps = _selecting(al.Triple(al.named(individual), IS_A, _FOUND)), _blank_same_as(facts)
    if not _is_shallow(facts):
        try:
            answerer = _answerer(facts, has_facts=facts.data is None, same_as="stated")
            results, standing, _ = answerer.answer(query, _dataset(facts))
            return _classes(results), standing.gaps
        except LimitError as error:
            gaps = [f"only the triples that mention the individual were used, as {error}"]
    store = ox.Store()
    store.extend(around)
    near = Graphs(store.query, name=object(), may_hold_axioms=False)
    return _classes(_answerer(facts, has_facts=True, same_as="stated").answer(query, near, derives=True).results), gaps


def _selecting(pattern: al.Pattern) -> al.Query:
    return al.Query("SELECT", al.Select(pattern, (_FOUND,)))


def _iris(terms: Iterable[Any]) -> set[str]:
    return {each.value for each in terms if isinstance(each, ox.NamedNode)}


def _classes(results: Any) -> set[str]:
    return {iri for iri in _iris(row[0] for row in results) if not iri.startswith(BUILT_IN)}


def _dataset(facts: Facts) -> Dataset:
    return Graphs(facts.of_ontology, may_hold_axioms=False) if facts.data is None else OneGraph(facts.data)


def _answerer(facts: Facts, *, has_facts: bool, same_as: SameAs) -> Answerer:
    new = Answerer(facts.ontology, has_facts=has_facts, same_as=same_as)
    return _answerers.setdefault(facts, {}).setdefault((has_facts, same_as), new)


def _is_shallow(facts: Facts) -> bool:
    if facts.ontology.report.axioms.counts.beyond_facts:
        return False
    return facts.data is None or not holds_axioms(
        OneGraph(facts.data), Scope(_selecting(al.Triple(_FOUND, IS_A, _FOUND)))
    )


def _blank_same_as(facts: Facts) -> Sequence[str]:
    query = f"ASK {{ ?s <{SAME_AS}> ?o FILTER (isBlank(?s) || isBlank(?o)) }}"
    has_any = facts.data is not None and facts.data.ask(query)
    return ["the data has owl:sameAs with a blank node, which this layer does not follow"] if has_any else []


def _with_same_as(facts: Facts, individuals: Collection[str]) -> set[str]:
    found = set(individuals)
    new = set(individuals) if facts.ask(f"ASK {{ ?x <{SAME_AS}> ?y }}") else set()
    while new:
        new = facts.matching(f"{{ ?x <{SAME_AS}> ?v }} UNION {{ ?v <{SAME_AS}> ?x }}", new) - found
        found |= new
    return found
