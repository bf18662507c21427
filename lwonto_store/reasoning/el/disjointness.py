"""Which of some classes are disjoint, without saturating the intersection of every pair.

The union of two finished contexts is finished too, unless a rule has one premise in each. Bit masks over the classes
find the pairs for which that can be so, and pass over a pair below one that is known to be disjoint.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from functools import reduce
from operator import or_

from lwonto_store.reasoning.el.prover import Prover
from lwonto_store.reasoning.el.saturation import Context

MAX_TRIALS = 20_000


def disjoint_pairs(
    prover: Prover, contexts: Mapping[str, Context], above: Mapping[str, set[str]]
) -> tuple[list[tuple[str, str]], bool]:
    """Pairs from which the disjointness of the others follows, and whether all that could be disjoint were tried.

    `above` has for each class itself and those of the others that it is below.
    """
    rules = prover.rules
    if not rules.can_clash:
        return [], True
    iris = sorted(contexts, key=lambda iri: (len(above[iri]), iri))
    having: dict[int, int] = defaultdict(int)
    below: dict[str, int] = defaultdict(int)
    for place, iri in enumerate(iris):
        for concept in contexts[iri].found:
            having[concept] |= 1 << place
        for upper in above[iri]:
            below[upper] |= 1 << place
    in_group: dict[int, int] = defaultdict(int)
    for concept, mask in having.items():
        for group in prover.saturation.groups_of(concept):
            in_group[group] |= mask
    loops = [having[concept] for concept in rules.self_restrictions.keys() & having.keys()]

    pairs, trials = [], 0
    apart: dict[str, int] = {}
    for place, iri in enumerate(iris):
        # Masks of the other classes: `clashing` ones are on another side of a group, and so are disjoint from this
        # one. With `meeting` ones a rule has a premise in each class, so the pair must be tried.
        found, clashing = contexts[iri].found, 0
        meeting = reduce(or_, (~mask if mask >> place & 1 else mask for mask in loops), 0)
        for concept in found:
            for group in prover.saturation.groups_of(concept):
                clashing |= in_group[group] & ~having[concept]
            if partners := rules.conjunctions.get(concept):
                others = (having[other] for other in partners.keys() & having.keys() if other not in found)
                meeting |= reduce(or_, others, 0) & ~having[concept]
        known = reduce(or_, (apart.get(upper, 0) for upper in above[iri]), 0)
        later = (1 << len(iris)) - (2 << place)  # the bits after this class's own
        untried = (clashing | meeting) & later & ~known
        while untried:
            bit = untried & -untried
            untried ^= bit
            other = iris[bit.bit_length() - 1]
            if not bit & clashing:
                trials += 1
                if trials > MAX_TRIALS:
                    untried &= clashing
                    continue
                if not prover.saturation.is_empty([rules.named(iri), rules.named(other)]):
                    continue
            pairs.append((iri, other))
            known |= below[other]
            untried &= ~known
            apart[other] = apart.get(other, 0) | below[iri]
        apart[iri] = known
        prover.saturation.check_time()
    return pairs, trials <= MAX_TRIALS
