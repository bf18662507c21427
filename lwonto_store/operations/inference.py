"""`infer`: adds to an ontology the direct parents that follow, and can fail on equivalences that are not stated."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from lwonto_store.errors import GateError, InputError, counted, listing
from lwonto_store.logic.hierarchy import Hierarchy
from lwonto_store.namespaces import OWL, RDFS
from lwonto_store.ntriples import lines as nt
from lwonto_store.owl.axioms import Axiom, EquivalentClasses, SubClassOf
from lwonto_store.owl.built_in import NOTHING
from lwonto_store.reasoning.taxonomy import Taxonomy

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


def fails_on_equivalence(fail_on: str) -> bool:
    """Checks the value of `fail_on`, and says whether it turns the gate on."""
    if fail_on not in ("equivalence", "never"):
        raise InputError(f"fail_on must be one of equivalence, never, not {fail_on!r}")
    return fail_on == "equivalence"


def infer(ontology: Ontology, taxonomy: Taxonomy, gated: bool) -> Ontology:
    """Adds each direct parent, equivalence and emptiness that no triple states."""
    equivalences = unstated_equivalences(ontology, taxonomy)
    told = [equivalences_text(equivalences, ontology.names.short)] if equivalences else []
    if told and gated:
        raise GateError(f"failed: {told[0]}; 'lwonto explain' with the same reasoner says why")
    stated = _stated_pairs(ontology, RDFS + "subClassOf")
    pairs = ((iri, parent) for iri in taxonomy.classes for parent in taxonomy.parents(iri))
    added: list[Axiom] = [SubClassOf(*pair) for pair in pairs if pair not in stated]
    count = f"added {counted(len(added), 'direct parent')}: {taxonomy.standing}"
    added += (SubClassOf(*pair) if pair[1] == NOTHING else EquivalentClasses(pair) for pair in equivalences)
    return ontology.restated("infer", add=added, warnings=[*told, count])


def unstated_equivalences(ontology: Ontology, taxonomy: Taxonomy) -> list[tuple[str, str]]:
    """Pairs of classes that are equivalent but not stated to be. An empty class is paired with owl:Nothing."""
    groups = [same for iri in taxonomy.classes if len(same := taxonomy.equivalents(iri)) > 1 and same[0] == iri]
    if not groups and not taxonomy.empty:
        return []
    stated = _stated_pairs(ontology, OWL + "equivalentClass")
    stated.update(pair for pair in _stated_pairs(ontology, RDFS + "subClassOf") if pair[1] == NOTHING)
    groups.append([NOTHING, *taxonomy.empty])
    number = {iri: place for place, iri in enumerate(iri for group in groups for iri in group)}
    arcs: list[set[int]] = [set() for _ in number]
    for one, other in stated:
        if one != other and one in number and other in number:
            arcs[number[one]].add(number[other])
            arcs[number[other]].add(number[one])
    representative = Hierarchy(list(map(sorted, arcs))).representative
    return [(iri, first) for first, *others in groups for iri in others if representative[number[iri]] == number[iri]]


def equivalences_text(pairs: Sequence[tuple[str, str]], name: Callable[[str], str]) -> str:
    """One line that lists them."""
    count = f"{len(pairs):,} equivalences follow that are" if len(pairs) > 1 else "1 equivalence follows that is"
    return f"{count} not stated: {listing(f'{name(one)} EquivalentTo {name(other)}' for one, other in pairs)}"


def _stated_pairs(ontology: Ontology, predicate: str) -> set[tuple[str, str]]:
    return {(one, other) for one, _, other in nt.find_triples(ontology.document().ntriples, [predicate], nt.IRI)}
