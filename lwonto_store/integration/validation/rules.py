"""Each constraint as a rule: a description of what breaks it. Validation evaluates it, and a shape restates it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.completion import Completion
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.logic.constraints import AtLeast, Concept, Constraint, Disjoint, Empty, Inclusion, Role
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import DATATYPE
from lwonto_store.owl.built_in import LITERAL

Breach = Literal["clash", "bad value", "few values", "no type", "no link"]


class ValidationRule(NamedTuple):
    """One way in which data can break a constraint."""

    constraint: Constraint
    fault: Breach
    sides: tuple[tuple[Concept, Description], ...]
    """Concepts, each with its members. An offender is in all of them; if there are more than two, in any two."""
    wanted: Description = ds.NOTHING
    """What an offender lacks."""
    links: Description = ds.NOTHING
    """The links to check. For "no link" each must be in `wanted`; for "bad value" its value must be."""
    datatypes: Sequence[str] = ()
    """The datatypes of a "bad value". `wanted` has the built-in ones, and any literal fits the others."""

    @property
    def is_contradiction(self) -> bool:
        """Whether no further triple could mend it."""
        return self.fault in ("clash", "bad value")

    @property
    def offenders(self) -> Description:
        """The individuals, or the links, that break the constraint in this way. With more sides than two, any side."""
        members = tuple(description for _, description in self.sides)
        if self.fault == "bad value":
            return ds.all_of([self.links, ds.end(ds.VALUE, ds.all_of([*members, ds.negation(self.wanted)]))])
        if self.fault == "no link":
            return ds.all_of([self.links, ds.negation(self.wanted)])
        return ds.any_of(members) if len(members) > 2 else ds.all_of([*members, ds.negation(self.wanted)])


def rules(theory: Theory, completion: Completion, explicit: bool) -> Iterator[ValidationRule]:
    """The rules that some data could break. If `explicit`, each type and link that follows must be stated too."""
    for constraint in theory.graph.constraints():
        for rule in _rules_of(constraint, theory, completion, explicit):
            if rule.offenders != ds.NOTHING:
                yield rule
    # If a property can have no links, an individual that must have one is a contradiction, not just incomplete.
    graph, nodes = theory.graph, theory.graph.nodes
    for node in graph.empty_nodes:
        if (opposite := nodes.inverse(node)) is not None and graph.rank[opposite] < graph.rank[node]:
            concept = nodes.concept(node)
            assert isinstance(concept, AtLeast)
            members, linked = completion.members(concept), completion.counted(*concept)
            if members != linked:
                yield ValidationRule(Empty(concept), "clash", ((concept, members),), linked)


def _rules_of(
    constraint: Constraint, theory: Theory, completion: Completion, explicit: bool
) -> Iterator[ValidationRule]:
    def side(concept: Concept) -> tuple[Concept, Description]:
        return concept, completion.members(concept)

    if isinstance(constraint, Empty):
        yield ValidationRule(constraint, "clash", (side(constraint.concept),))
    elif isinstance(constraint, Disjoint):
        sides = tuple(each for each in map(side, constraint.members) if each[1] != ds.NOTHING)
        if len(sides) > 1:
            yield ValidationRule(constraint, "clash", sides)
    elif not isinstance(constraint, Inclusion):
        if explicit:
            links, wanted = map(completion.stated_links, constraint)
            yield ValidationRule(constraint, "no link", (), wanted, links)
    elif isinstance(constraint.upper, AtLeast):
        yield ValidationRule(constraint, "few values", (side(constraint.lower),), completion.counted(*constraint.upper))
    else:
        lower, upper = constraint.lower, constraint.upper
        is_datatype = theory.vocabulary[upper] & DATATYPE
        if isinstance(lower, AtLeast):
            links = ds.inverse(completion.links(lower.role))
            counted = ((lower, completion.counted(*lower)),) if lower.number > 1 else ()
            if is_datatype:
                datatypes = _datatypes_above(theory, upper)
                wanted = ds.all_of(each if ds.is_datatype(each) else LITERAL for each in datatypes)
                yield ValidationRule(constraint, "bad value", counted, wanted, links, datatypes)
            else:
                forward = ds.any_of(
                    each for each in ds.disjuncts(links) if isinstance(each, Role) and not each.inverted
                )
                yield ValidationRule(constraint, "bad value", counted, ds.negation(LITERAL), forward)
        if explicit and not is_datatype:
            stated = completion.stated_class(lower) if isinstance(lower, str) else completion.counted(*lower)
            yield ValidationRule(constraint, "no type", ((lower, stated),), completion.stated_class(upper))


def _datatypes_above(theory: Theory, datatype: str) -> list[str]:
    nodes = theory.graph.nodes
    above = map(nodes.concept, sorted(theory.graph.concepts.above([nodes.class_index[datatype]])))
    return [each for each in above if isinstance(each, str) and theory.vocabulary[each] & DATATYPE]
