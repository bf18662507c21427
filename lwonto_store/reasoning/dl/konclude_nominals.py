"""Where Konclude 0.7 may miss a clash among nominals, inverses and counts, and a way to check its answer there.

If a class names an individual, any number of unnamed ones may link to it. If that individual also has an upper bound
on such links, the bound limits the size of whole classes. A tableau needs a rule of its own for this (the NN-rule of
Horrocks and Sattler), and Konclude does not always apply it: it fails the W3C's cases "one=two" and
"Consistent-but-all-unsat". The rule is not needed if those links come from named individuals alone. Axioms that say so
only take models away, so what does not follow with them does not follow without them. The links may also go to some
individuals that are named for the purpose, since a model can give a new name to anything.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count, islice, product

from lwonto_store.logic.constraints import Role
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.reasoning.dl.probes import PROBE
from lwonto_store.reasoning.dl.structure import Signed, individuals_in, role_closure, signed_parts, values_demanded

_MAX_NEW_NAMES = 16


def only_named_links(axioms: list[ax.Axiom], *, with_new_names: bool = False) -> list[ax.Axiom]:
    """Axioms that keep the bounded links of each nominal among named individuals; none where there is no danger.

    With new names, a nominal may have as many links of a role as its largest bound allows. That is tried only for a
    few names, since the engine must guess which of them are the same.
    """
    signed = [each for axiom in axioms for each in signed_parts(axiom)]
    naming = (part for part, negated in signed if isinstance(part, ex.OneOf | ex.HasValue) and not negated)
    neighbours = {nominal: {nominal} for part in naming for nominal in individuals_in(part)}
    made = {part.role for part, sign in signed if isinstance(part, ex.Restriction) and values_demanded(part, sign)}
    bounds = dict(sorted(_bounded(signed)))
    roles = sorted(bounds.keys() & {role.inverse() for role in role_closure(axioms)(made)})
    for axiom in axioms if roles and neighbours else ():
        if isinstance(axiom, ax.PropertyAssertion | ax.ClassAssertion):
            together = individuals_in(axiom)
            for nominal in together & neighbours.keys():
                neighbours[nominal] |= together
    if with_new_names and len(neighbours) * sum(map(bounds.__getitem__, roles)) > _MAX_NEW_NAMES:
        return []
    names = (f"{PROBE}neighbour{number}" for number in count())
    found: list[ax.Axiom] = []
    for nominal, role in product(sorted(neighbours, key=str), roles):
        new = islice(names, bounds[role] if with_new_names else 0)
        found.append(ax.ClassAssertion(nominal, ex.AllValuesFrom(role, ex.OneOf((*neighbours[nominal], *new)))))
    return found


def _bounded(signed: Iterable[Signed]) -> Iterator[tuple[Role, int]]:
    """The roles of which something may be allowed only a few values, and more than none; each with that number."""
    for part, negated in signed:
        if isinstance(part, ax.FunctionalProperty):
            yield part.role, 1
        elif isinstance(part, ax.InverseFunctionalProperty):
            yield part.role.inverse(), 1
        elif isinstance(part, ex.Cardinality) and (too_many := values_demanded(part, not negated)) > 1:
            yield part.role, too_many - 1
