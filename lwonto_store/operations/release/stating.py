"""The subclass axioms of a release: the direct parents and the edges of definitions, without those that are redundant.

Only subclass axioms make one another redundant, along the properties that are stated to be transitive. So a user who
reads the parents and edges alone loses nothing to a definition, a domain or a sub-property.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.operations.as_stated.minimizing import can_be_asked, except_last_mentions, is_direct_parent
from lwonto_store.operations.inference import unstated_equivalences
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import EXTREMES, THING
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.value import order
from lwonto_store.reasoning.deadline import Deadline
from lwonto_store.reasoning.redundancy import Redundancy
from lwonto_store.reasoning.taxonomy import Taxonomy

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


class Changes(NamedTuple):
    """The axioms that a release has and its source lacks, and the reverse."""

    added: Sequence[ax.LogicalAxiom]
    dropped: Sequence[ax.LogicalAxiom]


def changes_for(ontology: Ontology, taxonomy: Taxonomy, deadline: Deadline) -> Changes:
    """What makes a full release of an ontology that has this hierarchy, and no empty class."""
    axioms, kinds = ontology.contents.axioms, ontology.reading.kinds
    subclass_axioms = [axiom for axiom in axioms if isinstance(axiom, ax.SubClassOf)]
    stated = {axiom.bare() for axiom in subclass_axioms}
    annotated = {axiom.bare() for axiom in subclass_axioms if axiom.annotations}
    transitive = {axiom.bare() for axiom in axioms if isinstance(axiom, ax.TransitiveProperty)}
    parents = {ax.SubClassOf(iri, parent) for iri in taxonomy.classes for parent in taxonomy.parents(iri)} - stated
    edges = sorted(set(edges_of_definitions(axioms, kinds)) - stated, key=order)
    doubted = [
        axiom for axiom in stated - annotated if not is_direct_parent(axiom, taxonomy, ()) and can_be_asked(axiom)
    ]
    search = Redundancy([*stated, *parents, *edges, *transitive], kinds, deadline)
    # Of two axioms that imply each other the stated one stays, so that a release of a release is the same.
    search.search([*edges, *sorted(doubted, key=order)], first=edges)
    equivalences = [ax.EquivalentClasses(pair) for pair in unstated_equivalences(ontology, taxonomy)]
    added = [*sorted(parents, key=order), *(edge for edge in edges if edge not in search.dropped)]
    return Changes([*added, *equivalences], list(except_last_mentions(ontology, search.dropped & stated, added)))


def is_definition(axiom: object) -> bool:
    """Whether it makes something equivalent to a class expression."""
    return isinstance(axiom, ax.EquivalentClasses) and not all(isinstance(each, str) for each in axiom.members)


def edges_of_definitions(axioms: Iterable[ax.Axiom], kinds: Kinds) -> Iterator[ax.SubClassOf]:
    """Each `A SubClassOf p some B` that a conjunct of A's definition gives. A named conjunct is above A in any case."""
    for axiom in axioms:
        if isinstance(axiom, ax.EquivalentClasses):
            uppers = [upper for member in axiom.members for upper in needed_values(member, kinds)]
            named = (member for member in axiom.members if isinstance(member, str) and member not in EXTREMES)
            yield from filter(can_be_asked, (ax.SubClassOf(lower, upper) for lower in named for upper in uppers))


def needed_values(expression: ex.Expression, kinds: Kinds) -> Iterator[ex.SomeValuesFrom]:
    """A `some` restriction for each conjunct that asks for a value of an object property."""
    match expression:
        case ex.IntersectionOf(operands):
            for operand in operands:
                yield from needed_values(operand, kinds)
        case ex.Restriction(role) if kinds.is_data_property(role.property):
            return
        case ex.SomeValuesFrom():
            yield expression
        case ex.MinCardinality(role, number, filler) | ex.ExactCardinality(role, number, filler) if number:
            yield ex.SomeValuesFrom(role, filler or THING)
