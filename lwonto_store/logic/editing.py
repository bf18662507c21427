"""The operations that work on stated constraints: union, select, deprecate and rename.

Union and deprecation are defined on the stated constraints ([Algebra], Definition 1), as are select and rename. So each
edits that set, and minimising it keeps its meaning.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence

from lwonto_store.logic.cliques import cliques
from lwonto_store.logic.constraints import Concept, Constraint, Disjoint, renamed
from lwonto_store.logic.graph import bits
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import merged


def combined(theories: Sequence[Theory]) -> Theory:
    """All the terms and all the stated constraints, with nothing minimised."""
    constraints = (constraint for theory in theories for constraint in theory.listed)
    return Theory(merged(theory.vocabulary for theory in theories), constraints)


def union(theories: Sequence[Theory]) -> Theory:
    """All that the theories say, together.

    >>> from lwonto_store.logic.constraints import Inclusion
    >>> union([Theory.of([Inclusion("A", "B")]), Theory.of([Inclusion("B", "C")])]).entails(Inclusion("A", "C"))
    True
    """
    return minimize(combined(theories))


def select(theory: Theory, constraints: Iterable[Constraint]) -> Theory:
    """The theory with these constraints added, and their terms."""
    return union([theory, Theory.of(constraints, theory.vocabulary)])


def without(theory: Theory, constraints: Collection[Constraint]) -> Theory:
    """Deprecation, before it is minimised: the stated constraints except these. A pair is also taken out of a group.

    >>> sorted(without(Theory.of([Disjoint(("A", "B", "C"))]), [Disjoint(("A", "B"))]).constraints)
    [Disjoint(members=('A', 'C')), Disjoint(members=('B', 'C'))]
    """
    dropped: dict[Concept, list[Disjoint]] = {}
    for constraint in constraints:
        if isinstance(constraint, Disjoint):
            for member in constraint.members:
                dropped.setdefault(member, []).append(constraint)
    unwanted = set(constraints)
    kept: list[Constraint] = []
    for constraint in (each for each in theory.listed if each not in unwanted):
        if isinstance(constraint, Disjoint) and sum(member in dropped for member in constraint.members) > 1:
            members = constraint.members
            place = {member: at for at, member in enumerate(members)}
            everyone = bits(range(len(members)))
            masks = [everyone & ~(1 << at) for at in range(len(members))]
            for group in {group for member in members for group in dropped.get(member, ())}:
                inside = [place[member] for member in group.members if member in place]
                mask = bits(inside)
                for at in inside:
                    masks[at] &= ~mask
            kept += (Disjoint(tuple(members[at] for at in part)) for part in cliques(masks))
        else:
            kept.append(constraint)
    return Theory(theory.vocabulary, kept)


def is_among(stated: Collection[Constraint], constraint: Constraint) -> bool:
    """Whether dropping the constraint would change what is stated. Two members of a disjoint group count."""
    if constraint in stated or not isinstance(constraint, Disjoint):
        return constraint in stated
    members = set(constraint.members)
    return any(isinstance(other, Disjoint) and len(members.intersection(other.members)) > 1 for other in stated)


def substituted(theory: Theory, names: Mapping[str, str]) -> Theory:
    """The stated constraints under new names, with nothing minimised. All terms are renamed at once."""

    def name(term: str) -> str:
        return names.get(term, term)

    vocabulary: dict[str, int] = {}
    for term, kinds in theory.vocabulary.items():
        vocabulary[name(term)] = vocabulary.get(name(term), 0) | kinds
    return Theory(vocabulary, (new for constraint in theory.listed for new in renamed(constraint, name)))


def rename(theory: Theory, names: Mapping[str, str]) -> Theory:
    """The theory under new names. Two terms may merge.

    >>> set(rename(Theory.of([Disjoint(("A", "B"))]), {"B": "A"}).constraints)
    {Empty(concept='A')}
    """
    return minimize(substituted(theory, names))
