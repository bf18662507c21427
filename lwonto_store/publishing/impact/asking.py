"""What the patterns of a query ask of an ontology: the members of which classes, and the links of which properties."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

import pyoxigraph as ox

from lwonto_store.logic.constraints import AtLeast, Concept, Role
from lwonto_store.namespaces import RDFS
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths

_SUBCLASS, _SUBPROPERTY = RDFS + "subClassOf", RDFS + "subPropertyOf"
_Fixed = Mapping[ox.Variable, Sequence[str]]
"""The variables that can only be one of some IRIs, or below one of them."""


class Asked(NamedTuple):
    """Something that a pattern matches, and that may follow from an ontology. A `subject` of None is any."""

    what: Literal["members", "links", "subclasses", "superclasses"]
    subject: Concept | Role | None
    unnamed: bool = False
    """Whether a value that is only known to exist may match, as it does for a blank node."""


def asked_by(pattern: al.Pattern) -> dict[Asked, bool]:
    """All that a pattern asks, each with whether a further match can take an answer away, as it can under MINUS."""
    tests_for_unbound = any(isinstance(each, al.Call) and each.function == "BOUND" for each in al.within(pattern))
    found: dict[Asked, bool] = {}

    def visit(part: al.Pattern, fixed: _Fixed, is_negated: bool) -> None:
        fixed = {**fixed, **_fixed_by(part)}
        if isinstance(part, al.Triple):
            for asked in _asked_by_triple(part, fixed):
                found[asked] = found.get(asked, False) or is_negated
        negated = _negated_in(part, tests_for_unbound)
        for inner in al.patterns_in(part):
            visit(inner, {} if isinstance(inner, al.Select) else fixed, is_negated or inner in negated)

    visit(pattern, {}, False)
    return found


def _negated_in(pattern: al.Pattern, tests_for_unbound: bool) -> list[al.Pattern]:
    """Of the patterns directly inside, those that are not simply wanted. An EXISTS is if it is a whole condition."""
    if isinstance(pattern, al.Join | al.Union):
        return []
    conditions = pattern.conditions if isinstance(pattern, al.Filter | al.LeftJoin) else ()
    wanted = [each.pattern for each in conditions if isinstance(each, al.Exists)]
    negated: list[al.Pattern] = []

    def test(inner: al.Pattern) -> al.Pattern:
        if inner in wanted:
            wanted.remove(inner)
        else:
            negated.append(inner)
        return inner

    al.with_patterns(pattern, lambda inner: inner, test)
    if isinstance(pattern, al.Minus) or (isinstance(pattern, al.LeftJoin) and tests_for_unbound):
        negated.append(pattern.right)
    return negated


def _fixed_by(pattern: al.Pattern | None) -> dict[ox.Variable, Sequence[str]]:
    found: dict[ox.Variable, Sequence[al.Expression | al.Node | None]] = {}
    match pattern:
        case al.Join(parts):
            return {variable: iris for part in parts for variable, iris in _fixed_by(part).items()}
        case al.Select():
            return _fixed_by(pattern.values) if pattern.columns is None or pattern.values else {}
        case al.Values(variables, rows):
            found = {variable: [row[at] for row in rows] for at, variable in enumerate(variables)}
        case al.Extend(_, variable, expression):
            found = {variable: [expression]}
        case al.Triple(ox.Variable() as variable, predicate, value) if _goes_up(predicate):
            found = {variable: [value]}
        case al.Filter(_, conditions):
            for condition in conditions:
                match condition:
                    case al.Operation("=" | "IN", (ox.Variable() as variable, *others)):
                        found[variable] = others
    iris = {
        variable: [each.value for each in terms if isinstance(each, ox.NamedNode)] for variable, terms in found.items()
    }
    return {variable: own for variable, own in iris.items() if len(own) == len(found[variable])}


def _goes_up(predicate: paths.Path | ox.Variable) -> bool:
    steps = [] if isinstance(predicate, ox.Variable) else paths.steps_of(predicate)
    return bool(steps) and all(step in (Role(_SUBCLASS), Role(_SUBPROPERTY)) for step in steps)


def _asked_by_triple(triple: al.Triple, fixed: _Fixed) -> Iterator[Asked]:
    def iris(node: al.Node) -> Sequence[str | None]:
        if isinstance(node, ox.NamedNode):
            return [node.value]
        return (
            () if isinstance(node, ox.Literal) else fixed.get(node, [None]) if isinstance(node, ox.Variable) else [None]
        )

    subject, predicate, value = triple.fields()
    unnamed = isinstance(subject, ox.BlankNode) or isinstance(value, ox.BlankNode)
    if isinstance(predicate, ox.Variable):
        steps = [paths.AnyBut(()) if iri is None else Role(iri) for iri in iris(predicate)]
    else:
        steps = paths.steps_of(predicate)
    for step in steps:
        lower, upper = (value, subject) if step.inverted else (subject, value)
        if isinstance(step, paths.AnyBut):
            yield Asked("links", None)
            if TYPE not in step.properties:
                yield from (Asked("members", iri, unnamed) for iri in iris(upper))
        elif step.property == TYPE:
            is_last = all(each.property in (TYPE, _SUBCLASS) for each in steps if isinstance(each, Role))
            yield from (Asked("members", iri, unnamed) for iri in (iris(upper) if is_last else [None]))
        elif step.property == _SUBCLASS:
            yield from (Asked("subclasses", iri) for iri in iris(upper) if iri)
            yield from (Asked("superclasses", iri) for iri in iris(lower) if iri and isinstance(lower, ox.NamedNode))
        else:
            yield Asked("links", Role(step.property))
            if isinstance(value, ox.BlankNode):
                yield Asked("members", AtLeast(step), isinstance(subject, ox.BlankNode))
            if isinstance(subject, ox.BlankNode):
                yield Asked("members", AtLeast(step.inverse()), isinstance(value, ox.BlankNode))
