"""Drops the stated axioms that follow from the others.

Annotated axioms stay, and so do the direct named parents of a class. If an equivalence and an inclusion between its
members are both stated, the equivalence stays and the inclusion goes.

The constraints settle most axioms in one step: it takes a group out, and drops those of its members that follow from
what is left. A stronger layer then tries the others.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.errors import TimeLimitError, counted
from lwonto_store.logic.constraints import Constraint
from lwonto_store.logic.minimization import irredundant
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import is_built_in
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import ENTITY_TYPES, EXTREMES, LITERAL, NOTHING, THING
from lwonto_store.owl.expressions import is_about_anonymous
from lwonto_store.owl.value import order
from lwonto_store.owl.weakening import Weakening
from lwonto_store.reasoning.deadline import MORE_TIME, Deadline
from lwonto_store.reasoning.lightweight import default_layer
from lwonto_store.reasoning.redundancy import Axioms, Entailed, Redundancy
from lwonto_store.reasoning.taxonomy import Taxonomy

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_MAX_CONSTRAINTS_READ = 300_000
"""A bound on the work of trying axioms one by one, since each try reads all the constraints again."""
_DECLARED_BY = {LITERAL: ENTITY_TYPES["DataProperty"], THING: ENTITY_TYPES["ObjectProperty"]}


class StrongerLayer(NamedTuple):
    """A layer of reasoning, as minimising needs it."""

    taxonomy: Taxonomy
    entailed: Entailed | None
    """It puts questions about parts of the ontology to the layer. `el` needs none."""


def minimize(ontology: Ontology, deadline: Deadline, layer: StrongerLayer | None = None) -> Ontology:
    """The ontology without its redundant axioms, as far as the time allows. A layer finds more of them."""
    logical = [each for each in ontology.contents.axioms if isinstance(each, ax.LogicalAxiom)]
    stated = sorted({axiom.bare() for axiom in logical}, key=order)
    taxonomy = layer.taxonomy if layer else default_layer(ontology).classify()
    annotated, empty = {axiom.bare() for axiom in logical if axiom.annotations}, set(taxonomy.empty)
    declared = {(each.term, each.type) for each in ontology.contents.axioms if isinstance(each, ax.Declaration)}
    restated = _restated_equivalences(stated)
    staying = annotated.union(*restated.values())
    candidates = [
        axiom
        for axiom in stated
        if axiom not in staying
        and can_be_asked(axiom)
        and (axiom in restated or not is_direct_parent(axiom, taxonomy, empty))
        and not _tells_a_kind(axiom, declared)
    ]
    dropped, untried = _by_constraints(ontology, stated, candidates, deadline, only_if_all_fit=layer is not None)
    warnings = []
    if layer:
        left = [each for each in stated if each not in dropped]
        search = Redundancy(left, ontology.reading.kinds, deadline, layer.entailed)
        try:
            search.search([each for each in candidates if each not in dropped])
        except TimeLimitError:
            warnings = [_out_of_time(len(set(candidates) - dropped - search.dropped - search.needed), deadline)]
        warnings += taxonomy.standing.caveat("more axioms may follow from the others")
        dropped |= search.dropped
    elif untried and not deadline.in_time():
        warnings = [_out_of_time(untried, deadline)]
    elif untried:
        warnings = [
            f"{untried:,} of the axioms that stay may follow from the others, as the ontology is too large to try each "
            "by itself; --reasoner el or --reasoner dl tries them all"
        ]
    return ontology.restated("minimize", remove=except_last_mentions(ontology, dropped), warnings=warnings)


def _out_of_time(count: int, deadline: Deadline) -> str:
    return (
        f"time ran out after {deadline.seconds:g} s, so {counted(count, 'axiom')} that may follow from the others "
        f"stayed; {MORE_TIME}"
    )


def _restated_equivalences(stated: Axioms) -> dict[ax.LogicalAxiom, set[ax.LogicalAxiom]]:
    """Each inclusion between two members of an equivalence, with those equivalences."""
    naming: dict[object, set[ax.LogicalAxiom]] = {}
    for axiom in stated:
        match axiom:
            case ax.EquivalentClasses(members) | ax.EquivalentProperties(members):
                sides: Iterable[object] = members
            case ax.InverseProperties((one, other)):
                sides = (one, one.inverse(), other, other.inverse())
            case _:
                continue
        for side in sides:
            naming.setdefault(side, set()).add(axiom)
    return {
        axiom: both
        for axiom in stated
        if isinstance(axiom, ax.SubClassOf | ax.SubPropertyOf)
        and axiom.lower != axiom.upper
        and (both := naming.get(axiom.lower, set()) & naming.get(axiom.upper, set()))
    }


def can_be_asked(axiom: ax.LogicalAxiom) -> bool:
    """A blank node in a question would stand for any individual, and not for that of the document."""
    return not isinstance(axiom, ax.Rule) and not is_about_anonymous(axiom)


def _tells_a_kind(axiom: ax.LogicalAxiom, declared: Collection[tuple[str, str]]) -> bool:
    """Whether a trivial axiom, such as a range of rdfs:Literal, may be all that tells data from object properties."""
    match axiom:
        case ax.PropertyRange(role, str(values)) if values in _DECLARED_BY:
            return (role.property, _DECLARED_BY[values]) not in declared
    return LITERAL in axiom.terms


def is_direct_parent(axiom: ax.LogicalAxiom, taxonomy: Taxonomy, empty: Collection[str]) -> bool:
    """An empty class keeps all its parents, since they are what one mends."""
    match axiom:
        case ax.SubClassOf(str(lower), str(upper)) if lower not in (upper, THING, NOTHING):
            if lower in empty or lower not in taxonomy:
                return True
            parents = taxonomy.parents(lower)
            return upper in parents or taxonomy.are_equivalent(lower, upper) or (upper == THING and not parents)
    return False


def _by_constraints(
    ontology: Ontology, stated: Axioms, candidates: Axioms, deadline: Deadline, *, only_if_all_fit: bool
) -> tuple[set[ax.LogicalAxiom], int]:
    """The candidates that the constraints of the other axioms entail, and how many were never tried one by one."""
    meaning = Weakening(ontology.reading.kinds).meaning
    meanings = {axiom: meaning(axiom) for axiom in stated}
    given = {axiom: constraints for axiom, (constraints, _) in meanings.items()}
    whole = [axiom for axiom in candidates if meanings[axiom].whole]
    dropped: set[ax.LogicalAxiom] = set()
    if not whole:
        return dropped, 0

    def drop(group: Collection[ax.LogicalAxiom]) -> None:
        out = dropped.union(group)
        rest = Theory.of((c for axiom in stated if axiom not in out for c in given[axiom]), ontology.theory.vocabulary)
        dropped.update(axiom for axiom in group if all(map(rest.entails, given[axiom])))

    redundant = _likely_redundant(Theory.of(c for axiom in stated for c in given[axiom]), given, whole)
    drop(redundant)
    # An irredundant set may word a constraint as no axiom does, or pick the wrong one of two that are equivalent.
    doubtful = [axiom for axiom in dict.fromkeys([*redundant, *whole]) if axiom not in dropped]
    tries = _MAX_CONSTRAINTS_READ // (len(ontology.theory.listed) + len(ontology.terms) + 1)
    if only_if_all_fit and tries < len(doubtful):
        tries = 0
    for done, axiom in enumerate(doubtful[:tries]):
        if not deadline.in_time():
            return dropped, len(doubtful) - done
        drop([axiom])
    return dropped, len(doubtful[tries:])


def _likely_redundant(
    theory: Theory, given: Mapping[ax.LogicalAxiom, Sequence[Constraint]], candidates: Axioms
) -> Axioms:
    """The candidates without which each constraint of an irredundant set is still stated."""
    needed, free = set(irredundant(theory.graph, stated_cycles=True)), set(candidates)
    needed.difference_update(*(constraints for axiom, constraints in given.items() if axiom not in free))
    redundant = []
    for axiom in sorted(candidates, key=lambda each: -len(given[each])):
        if needed.isdisjoint(given[axiom]):
            redundant.append(axiom)
        needed.difference_update(given[axiom])
    return redundant


def except_last_mentions(
    ontology: Ontology, dropped: Collection[ax.LogicalAxiom], added: Axioms = ()
) -> Iterable[ax.LogicalAxiom]:
    """The dropped axioms, except for any that is the last to mention a term, which would otherwise disappear."""
    axioms = (*ontology.contents.axioms, *added) if dropped else ()
    mentions = Counter(term for axiom in axioms if not isinstance(axiom, ax.AnnotationAxiom) for term in axiom.terms)
    for axiom in sorted(dropped, key=order):
        if all(mentions[term] > 1 or term in EXTREMES or is_built_in(term) for term in axiom.terms):
            mentions.subtract(axiom.terms)
            yield axiom
