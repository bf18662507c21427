"""The direct subsumptions among one source's terms, in a hierarchy that holds another source's terms too.

No layer classifies properties. Most of their inclusions are constraints. For the others, a class is defined as the
subjects of each property: p can only be below q if its subjects are below those of q, so few pairs are left to ask.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from lwonto_store.logic.constraints import Constraint, Inclusion, Role, role_inclusion
from lwonto_store.logic.hierarchy import Hierarchy
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import DATA_VALUED
from lwonto_store.namespaces import LW
from lwonto_store.ntriples.bracketed import owl, rdf, rdfs
from lwonto_store.operations.alignment.cells import comparable
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.kinds import Kinds
from lwonto_store.reasoning.taxonomy import Taxonomy

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_SUBJECTS = LW + "subjects:"


def has_loops_or_nominals(ontology: Ontology) -> bool:
    """In OWL 2 EL, only these can put one property below another where no constraint does."""
    parts = (
        part
        for each in ontology.report.axioms.axioms
        if isinstance(each.axiom, ax.LogicalAxiom)
        for part in each.axiom.walk()
    )
    return any(isinstance(part, ax.ReflexiveProperty | ex.HasSelf | ex.OneOf | ex.HasValue) for part in parts)


def classes_of_subjects(properties: Iterable[str], kinds: Kinds) -> str:
    """N-Triples that define a class for each property, of all that has a value for it."""
    return "".join(
        f"<{_SUBJECTS}{iri}> {rdf.type} {owl.Class} .\n"
        f"<{_SUBJECTS}{iri}> {owl.equivalentClass} _:s{number} .\n"
        f"_:s{number} {rdf.type} {owl.Restriction} .\n"
        f"_:s{number} {owl.onProperty} <{iri}> .\n"
        f"_:s{number} {owl.someValuesFrom} {rdfs.Literal if kinds.is_data_property(iri) else owl.Thing} .\n"
        for number, iri in enumerate(properties)
    )


def possible_inclusions(taxonomy: Taxonomy, theory: Theory, properties: Collection[str]) -> Iterator[Constraint]:
    """The inclusions among some properties that are no constraints, and that the classes of their subjects allow."""
    graph, vocabulary = theory.graph, theory.vocabulary

    def is_possible(lower: str, upper: str) -> bool:
        if not comparable(vocabulary[lower], vocabulary[upper]):
            return False
        if not (vocabulary[lower] | vocabulary[upper]) & DATA_VALUED:
            return True
        # Data properties have no chains. They come to share a value when a property above both is counted.
        one, other = (set(graph.roles.above([graph.nodes.role_index(Role(iri))])) for iri in (lower, upper))
        return not one.isdisjoint(other)

    named = {_SUBJECTS + iri: iri for iri in sorted(properties) if _SUBJECTS + iri in taxonomy}
    for subjects, lower in named.items():
        for upper in sorted(named[each] for each in taxonomy.above(subjects) if each in named):
            inclusion = role_inclusion(Role(lower), Role(upper))
            if is_possible(lower, upper) and not theory.entails(inclusion):
                yield inclusion


def direct_subsumptions(
    taxonomy: Taxonomy, theory: Theory, vocabularies: Sequence[Collection[str]]
) -> list[list[Constraint]]:
    """For each vocabulary, subsumptions from which all others among its terms follow. Empty terms are left out.

    Those of classes come from the taxonomy, and those of properties from the theory's constraints.
    """
    number = {iri: node for node, iri in enumerate(taxonomy.classes)}
    arcs: list[list[int]] = []
    for node, iri in enumerate(taxonomy.classes):
        same = taxonomy.equivalents(iri)
        uppers = [*same[1:], *taxonomy.parents(iri)] if number[same[0]] == node else same[:1]
        arcs.append([number[upper] for upper in uppers])
    classes, graph = Hierarchy(arcs), theory.graph
    roles = {iri: graph.nodes.role_index(Role(iri)) for iri in graph.nodes.property_index}
    found: list[list[Constraint]] = []
    for terms in vocabularies:
        own_classes = {iri: node for iri, node in number.items() if iri in terms}
        own_roles = {iri: role for iri, role in roles.items() if iri in terms and not graph.role_is_empty(role)}
        found.append(
            [
                *(Inclusion(lower, upper) for lower, upper in _direct(classes, own_classes)),
                *(role_inclusion(Role(lower), Role(upper)) for lower, upper in _direct(graph.roles, own_roles)),
            ]
        )
    return found


def _direct(hierarchy: Hierarchy, nodes: Mapping[str, int]) -> Iterator[tuple[str, str]]:
    """The transitive reduction on some named nodes. The first of several equivalent terms stands for them all."""
    groups: dict[int, list[str]] = {}
    for term in sorted(nodes):
        groups.setdefault(hierarchy.representative[nodes[term]], []).append(term)
    place = {node: at for at, node in enumerate(groups)}
    nearest: dict[int, set[int]] = {}  # For a node, the places of the next groups strictly above it.
    for node in hierarchy.top_down(set(hierarchy.representative)):
        above = ({place[parent]} if parent in place else nearest[parent] for parent in hierarchy.parents[node])
        nearest[node] = set[int]().union(*above)
    members, reduced = list(groups.values()), Hierarchy([sorted(nearest[node]) for node in groups])
    for at, (first, *others) in enumerate(members):
        for other in others:
            yield from ((first, other), (other, first))
        yield from ((first, members[parent][0]) for parent in reduced.direct_parents(at))
