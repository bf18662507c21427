"""Where Konclude 0.7 may miss a clash among nominals, inverses and counts, and a way to check its answer there.

If a class names an individual, any number of unnamed ones may link to it. If that individual also has an upper bound
on such links, the bound limits the size of whole classes. A tableau needs a rule of its own for this (the NN-rule of
Horrocks and Sattler), and Konclude does not always apply it: it fails the W3C's cases "one=two" and
"Consistent-but-all-unsat". The rule is not needed if those links come from named individuals alone. Axioms that say so
only take models away, so what does not follow with them does not follow without them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from lwonto_store.files.owl.rdf_to_owl import Node
from lwonto_store.reasoning.dl.given_axioms import parts_of, signed_parts, values_demanded


def only_named_links(axioms: list[Node]) -> list[Node]:
    """Axioms that keep the bounded links of each nominal among named individuals; none where there is no danger."""
    signed = [each for axiom in axioms if axiom[0] != "Declaration" for each in signed_parts(axiom)]
    naming = (node for node, negated in signed if node[0] in ("ObjectOneOf", "ObjectHasValue") and not negated)
    nominals = {individual for node in naming for individual in _individuals(node)}
    if not nominals:
        return []
    made = {_role_of(node) for node, negated in signed if node[0][0] == "O" and values_demanded(node, negated)}
    roles = sorted(set(_bounded(signed)).intersection(map(_inverse, _with_uppers(made, axioms))))
    if not roles:
        return []
    neighbours = {nominal: {nominal} for nominal in nominals}
    for axiom in axioms:
        if axiom[0] in ("ObjectPropertyAssertion", "ClassAssertion"):
            together = _individuals(axiom)
            for nominal in together & nominals:
                neighbours[nominal] |= together
    return [
        ("ClassAssertion", ("ObjectAllValuesFrom", role, ("ObjectOneOf", *sorted(named))), nominal)
        for nominal, named in sorted(neighbours.items())
        for role in roles
    ]


def _individuals(node: Node) -> set[Node]:
    return {part for part in parts_of(node) if part[0] in ("NamedIndividual", "AnonymousIndividual")}


def _inverse(role: Node) -> Node:
    inverse: Node = role[1] if role[0] == "ObjectInverseOf" else ("ObjectInverseOf", role)
    return inverse


def _role_of(restriction: Node) -> Node:
    role: Node = restriction[2 if restriction[0].endswith("Cardinality") else 1]
    return role


def _bounded(signed: Iterable[tuple[Node, bool]]) -> Iterator[Node]:
    """The roles of which something may be allowed only a few values, and more than none."""
    for node, negated in signed:
        if node[0] == "FunctionalObjectProperty":
            yield node[1]
        elif node[0] == "InverseFunctionalObjectProperty":
            yield _inverse(node[1])
        elif node[0].startswith("Object") and values_demanded(node, not negated) > 1:
            yield _role_of(node)


def _with_uppers(roles: set[Node], axioms: list[Node]) -> set[Node]:
    uppers: dict[Node, set[Node]] = defaultdict(set)
    for kind, *parts in axioms:
        if kind == "SubObjectPropertyOf":
            pairs = [(parts[0], parts[1])]
        elif kind == "EquivalentObjectProperties":
            pairs = [(one, other) for one in parts for other in parts]
        elif kind in ("InverseObjectProperties", "SymmetricObjectProperty"):
            pairs = [(parts[0], _inverse(parts[-1])), (parts[-1], _inverse(parts[0]))]
        else:
            continue
        for lower, upper in pairs:
            uppers[lower].add(upper)
            uppers[_inverse(lower)].add(_inverse(upper))
    found, new = set(roles), roles
    while new := {upper for role in new for upper in uppers[role]} - found:
        found |= new
    return found
