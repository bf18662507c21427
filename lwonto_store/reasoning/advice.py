"""The "try --reasoner …" hint: which layer to suggest for the axioms or the question that a weaker one skips."""

from __future__ import annotations

from collections.abc import Iterable

from lwonto_store.logic.constraints import Role
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.rest import Rest
from lwonto_store.owl.value import Value

_MOST_LOOKED_AT = 500
_EITHER = "(try --reasoner el, or dl for full OWL)"
_IN_EL = (
    *(str, Role, ex.Anonymous, ex.Literal, ex.IntersectionOf, ex.SomeValuesFrom, ex.HasValue, ex.HasSelf),
    *(ax.SubClassOf, ax.EquivalentClasses, ax.DisjointClasses, ax.PropertyDomain, ax.PropertyRange),
    *(ax.SubPropertyChain, ax.TransitiveProperty, ax.ReflexiveProperty, ax.Assertion),
)


def for_rest(rest: Rest) -> str:
    """The advice for an ontology. A large one is not looked through, since a stored one would have to be unpacked."""
    if not rest.counts.beyond_facts:
        return "(try --reasoner individuals)"
    return _EITHER if rest.counts.beyond_facts > _MOST_LOOKED_AT else for_axioms(each.axiom for each in rest.axioms)


def for_axioms(axioms: Iterable[Value]) -> str:
    """The advice for some axioms, by their forms alone."""
    in_el = {all(isinstance(part, _IN_EL) and not _is_inverse(part) for part in axiom.walk()) for axiom in axioms}
    if in_el == {True, False}:
        return _EITHER
    return "(try --reasoner el)" if in_el == {True} else "(try --reasoner dl)"


def _is_inverse(part: object) -> bool:
    return isinstance(part, Role) and part.inverted
