"""Which constraints the data that a mapping publishes is sure to satisfy, if the source data satisfies the source.

Each term of the target stands for its definition, written out in the source's terms. So the published data breaks a
constraint exactly if the source data has a counterexample: for `A SubClassOf B`, something in A's definition and not
in B's. The constraint is guaranteed if the prover (refutation.py) shows that no source data has one.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, permutations
from typing import TypeGuard

from lwonto_store.errors import LimitError
from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.definitions import DefinedTerm, Definitions, iri_of, term_in
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.integration.mapping.refutation import ProofOutcome, Refuter
from lwonto_store.logic.constraints import (
    AtLeast,
    Concept,
    Constraint,
    Disjoint,
    Empty,
    Inclusion,
    Role,
    RoleInclusion,
    disjoint,
    empty,
    is_tautology,
    role_inclusion,
)
from lwonto_store.logic.editing import substituted
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.projection import project
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import (
    CLASS,
    DATA_VALUED,
    DATATYPE,
    OBJECT_VALUED,
    PROPERTY,
    Vocabulary,
    is_built_in,
    is_value,
)
from lwonto_store.owl.built_in import LITERAL

MAX_PAIRS = 2_000_000


class Guarantees:
    """Decides constraints of the target. `vocabulary` is the target's, which tells its datatypes from its classes."""

    def __init__(self, refuter: Refuter, definitions: Definitions, vocabulary: Vocabulary) -> None:
        self._refuter, self._definitions, self._vocabulary = refuter, definitions, vocabulary

    def members(self, concept: Concept) -> Description:
        """What is in a concept of the target, in the source's terms."""
        if isinstance(concept, str) and self._vocabulary.get(concept, 0) & DATATYPE:
            return concept if is_built_in(concept) else LITERAL
        return self._definitions.members(concept)

    def verdict(self, constraint: Constraint) -> ProofOutcome:
        """The prover's verdict on the constraint's counterexamples. A disjointness must have just two members."""
        if isinstance(constraint, RoleInclusion):
            lower, upper = map(self._definitions.written_out, constraint)
            return self._refuter.verdict(ds.all_of([lower, ds.negation(upper)]), is_links=True)
        if isinstance(constraint, Inclusion):
            return self._refuter.verdict(
                ds.all_of([self.members(constraint.lower), ds.negation(self.members(constraint.upper))])
            )
        members = constraint.members if isinstance(constraint, Disjoint) else constraint
        return self._refuter.verdict(ds.all_of(map(self.members, members)))

    def holds(self, constraint: Constraint) -> bool:
        """Whether the constraint is proved to hold of all published data."""
        return self.verdict(constraint).is_empty

    def is_empty(self, term: DefinedTerm) -> bool:
        """Whether the mapping is proved to publish nothing for the term."""
        return self.holds(Empty(term if isinstance(term, str) else AtLeast(term)))


def obligations(target: Theory, definitions: Definitions) -> Iterator[Constraint]:
    """The target's constraints that published data could break, with disjointness in pairs.

    Data states no members of a datatype. So a range is checked against its datatype and each one above that.
    """
    nodes, vocabulary = target.graph.nodes, target.vocabulary

    def is_datatype(concept: Concept) -> bool:
        return isinstance(concept, str) and bool(vocabulary[concept] & DATATYPE)

    def has_members(concept: Concept) -> bool:
        return not is_datatype(concept) and definitions.members(concept) != ds.NOTHING

    for constraint in target.graph.constraints():
        if isinstance(constraint, Disjoint):
            yield from map(Disjoint, combinations(filter(has_members, constraint.members), 2))
        elif not has_members(AtLeast(constraint.lower) if isinstance(constraint, RoleInclusion) else constraint[0]):
            continue
        elif isinstance(constraint, Inclusion) and is_datatype(constraint.upper):
            above = map(nodes.concept, sorted(target.graph.concepts.above([nodes.index(constraint.upper)])))
            yield from (Inclusion(constraint.lower, each) for each in above if is_datatype(each))
        else:
            yield constraint


def endogenous(source: Theory, definitions: Definitions) -> Theory:
    """The constraints over the defined terms that the source guarantees, for the numbers in it and in the mapping."""
    published = {term: definitions.written_out(term) for term in definitions.descriptions}
    plain = {term: description for term, description in published.items() if _is_term(description)}
    vocabulary: dict[str, int] = {}
    for term, description in published.items():
        vocabulary[iri_of(term)] = vocabulary.get(iri_of(term), 0) | _kinds(term, description, source.vocabulary)
    vocabulary |= {term: DATATYPE for term in source.vocabulary if is_built_in(term)}
    numbers = {each.number for some in published.values() for each in ds.within(some) if isinstance(each, ds.Count)}
    roles = [role for term in published if isinstance(term, Role) for role in (term, term.inverse())]
    concepts: list[Concept] = [term for term in published if isinstance(term, str)]
    concepts += (AtLeast(role, n) for role in roles for n in sorted({*source.graph.nodes.numbers, *numbers}))

    def is_plain(concept: Concept) -> bool:
        return term_in(concept) in plain

    guarantees = Guarantees(Refuter(source), definitions, vocabulary)
    # Constraints between terms that only rename come from a projection. Only the others need the prover.
    hard = [concept for concept in concepts if not is_plain(concept)]
    if len(hard) * len(concepts) > MAX_PAIRS:
        raise LimitError(f"the mapping has over {MAX_PAIRS:,} pairs of concepts to compare; use mapping check instead")
    found: list[Constraint] = [empty(concept) for concept in hard if guarantees.holds(Empty(concept))]
    live = [concept for concept in concepts if not guarantees.holds(Empty(concept))] if hard else []
    datatypes = [term for term, kinds in vocabulary.items() if kinds & DATATYPE]
    # That a literal is no individual goes without saying, and OWL cannot say it.
    individuals = [concept for concept in live if not is_value(concept, vocabulary)]
    candidates: list[Constraint] = []
    for one in (concept for concept in live if not is_plain(concept)):
        candidates += (Inclusion(one, datatype) for datatype in datatypes if not isinstance(one, str))
        if is_value(one, vocabulary):
            continue
        for other in individuals:
            candidates += [Inclusion(one, other), Inclusion(other, one), *disjoint({one, other})]
    if hard:
        pairs = (pair for pair in permutations(roles, 2) if not all(is_plain(AtLeast(role)) for role in pair))
        candidates += (role_inclusion(*pair) for pair in pairs)
    found += (each for each in dict.fromkeys(candidates) if not is_tautology(each) and guarantees.holds(each))
    return minimize(Theory.of([*found, *_renamed(source, plain).constraints], vocabulary))


def _is_term(description: Description) -> TypeGuard[DefinedTerm]:
    return isinstance(description, str | Role) and not ds.is_datatype(description)


def _kinds(term: DefinedTerm, description: Description, vocabulary: Vocabulary) -> int:
    if isinstance(term, str):
        return CLASS
    role = next((each for each in ds.within(description) if isinstance(each, Role)), None)
    if role is None:
        return PROPERTY
    kinds = OBJECT_VALUED if role.inverted else vocabulary.get(role.property, 0)
    return PROPERTY | (kinds & (OBJECT_VALUED | DATA_VALUED))


def _renamed(source: Theory, plain: dict[DefinedTerm, DefinedTerm]) -> Theory:
    """The source projected on the terms that only rename. They get temporary names, as the source may have theirs."""
    names = {f"defined {iri_of(term)}": iri_of(term) for term in plain}
    equivalences: list[Constraint] = []
    for term, old in plain.items():
        name = f"defined {iri_of(term)}"
        if isinstance(old, str):
            equivalences += [Inclusion(name, old), Inclusion(old, name)]
        else:
            equivalences += [role_inclusion(Role(name), old), role_inclusion(old, Role(name))]
    return substituted(project(Theory.of([*source.constraints, *equivalences], source.vocabulary), names), names)
