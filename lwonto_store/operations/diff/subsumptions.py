"""The subsumptions between named classes that one classification has and another lacks."""

from __future__ import annotations

from lwonto_store.logic.constraints import Inclusion
from lwonto_store.reasoning.taxonomy import Taxonomy

MAX_SUBSUMPTIONS = 10_000
_MAX_STEPS = 5_000_000
"""The ancestors that are visited. In a deep hierarchy all of them together are quadratic in number."""


def subsumptions_beyond(ours: Taxonomy, theirs: Taxonomy) -> tuple[list[Inclusion], bool]:
    """Those among the classes that both have and neither finds empty; and False if a limit cut the list short.

    Only a class at or below one whose next classes differ can have other ancestors. Those come first, so that
    a list that is cut short has the changes from which the others follow.
    """
    shared = set(ours.classes).intersection(theirs.classes)
    next_above = {iri: _next_above(ours, iri) for iri in ours.classes}
    pending = [iri for iri, above in next_above.items() if iri not in shared or not above <= _next_above(theirs, iri)]
    below: dict[str, list[str]] = {}
    for iri, above in next_above.items():
        for upper in above:
            below.setdefault(upper, []).append(iri)
    found: list[Inclusion] = []
    seen, steps = set(pending), 0
    for iri in pending:
        if len(found) >= MAX_SUBSUMPTIONS or steps >= _MAX_STEPS:
            return sorted(found), False
        if iri in shared:
            above = ours.above(iri)
            steps += len(above)
            missing = (above & shared) - theirs.above(iri)
            found += (Inclusion(iri, upper) for upper in missing)
            if not missing:
                continue  # What is below this class loses nothing by way of it.
        fresh = [lower for lower in below.get(iri, ()) if lower not in seen]
        seen.update(fresh)
        pending += fresh
    return sorted(found), True


def _next_above(taxonomy: Taxonomy, iri: str) -> set[str]:
    """The direct parents and the equivalent classes."""
    return {*taxonomy.parents(iri), *taxonomy.equivalents(iri)} - {iri}
