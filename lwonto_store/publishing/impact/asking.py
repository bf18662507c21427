"""What the patterns of a query ask of an ontology: the members of which classes, and the links of which properties."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, assert_never

import pyoxigraph as ox

from lwonto_store.logic.constraints import AtLeast, Concept, Role
from lwonto_store.namespaces import OWL, RDFS
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths

_SUBCLASS, _SUBPROPERTY = RDFS + "subClassOf", RDFS + "subPropertyOf"
_OF_CLASSES = (_SUBCLASS, OWL + "equivalentClass")
_OF_PROPERTIES = (_SUBPROPERTY, OWL + "equivalentProperty")
_TESTS_FOR_UNBOUND = ("BOUND", "COALESCE")


class _Range(NamedTuple):
    """What a node can be: this IRI, or with `or_below` also any term below it. With no IRI it can be anything."""

    iri: str | None = None
    or_below: bool = False


_ANYTHING = (_Range(),)
_Fixed = Mapping[ox.Variable, Sequence[_Range]]


class Asked(NamedTuple):
    """Something that a pattern matches, and that may follow from an ontology. A `subject` of None is any."""

    what: Literal["members", "links", "subclasses", "subproperties"]
    subject: Concept | Role | None
    unnamed: bool = False
    """Whether a value that is only known to exist may match, as it does for a blank node."""
    or_below: bool = False
    """Whether the same is asked of each term below the subject."""
    lower: str | None = None
    """The one subclass or subproperty that may match."""
    equivalent: bool = False
    """Whether only those match that are also above the subject."""


def asked_by(pattern: al.Pattern) -> dict[Asked, bool]:
    """All that a pattern asks, each with whether a further match can take an answer away, as it can under MINUS."""
    tests_for_unbound = any(
        isinstance(each, al.Call) and each.function in _TESTS_FOR_UNBOUND for each in al.within(pattern)
    )
    found: dict[Asked, bool] = {}

    def visit(part: al.Pattern, fixed: _Fixed, is_negated: bool) -> None:
        fixed = {**fixed, **_fixed_by(part)}
        if isinstance(part, al.Triple):
            for asked in _asked_by_triple(part, fixed):
                found[asked] = found.get(asked, False) or is_negated
        negated = _negated_in(part, tests_for_unbound)
        for inner in al.patterns_in(part):
            visit(inner, _fixed_inside(part, inner, fixed), is_negated or inner in negated)

    visit(pattern, {}, False)
    return found


def _fixed_inside(outer: al.Pattern, inner: al.Pattern, fixed: _Fixed) -> _Fixed:
    """A sub-query has variables of its own, and what follows MINUS shares only those that stand before it."""
    if isinstance(outer, al.Minus) and inner is outer.right:
        return _fixed_by(outer.left)
    return {} if isinstance(inner, al.Select) else fixed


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


def _fixed_by(pattern: al.Pattern | None) -> _Fixed:
    found: dict[ox.Variable, Sequence[al.Expression | al.Node | None]] = {}
    match pattern:
        case al.Join(parts):
            shared = (part for part in parts if not isinstance(part, al.Select))
            return {variable: own for part in shared for variable, own in _fixed_by(part).items()}
        case al.Select():
            return _fixed_by(pattern.values)
        case al.Values(variables, rows):
            found = {variable: [row[at] for row in rows] for at, variable in enumerate(variables)}
        case al.Extend(_, variable, expression):
            found = {variable: [expression]}
        case al.Triple(ox.Variable() as variable, predicate, ox.NamedNode() as upper) if _goes_up(predicate):
            return {variable: [_Range(upper.value, or_below=True)]}
        case al.Filter(_, conditions):
            for condition in conditions:
                match condition:
                    case al.Operation("=" | "IN", (ox.Variable() as variable, *others)):
                        found[variable] = others
    iris = {
        variable: [_Range(each.value) for each in terms if isinstance(each, ox.NamedNode)]
        for variable, terms in found.items()
    }
    return {variable: own for variable, own in iris.items() if len(own) == len(found[variable])}


def _goes_up(predicate: paths.Path | ox.Variable) -> bool:
    steps = [] if isinstance(predicate, ox.Variable) else paths.steps_of(predicate)
    return bool(steps) and all(step in (Role(_SUBCLASS), Role(_SUBPROPERTY)) for step in steps)


def _asked_by_triple(triple: al.Triple, fixed: _Fixed) -> Iterator[Asked]:
    def ranges(node: al.Node) -> Sequence[_Range]:
        if isinstance(node, ox.NamedNode):
            return [_Range(node.value)]
        if isinstance(node, ox.Variable):
            return fixed.get(node, _ANYTHING)
        return () if isinstance(node, ox.Literal) else _ANYTHING

    subject, predicate, value = triple.fields()
    unnamed = isinstance(subject, ox.BlankNode) or isinstance(value, ox.BlankNode)
    alternatives: list[tuple[paths.Path, bool]] = (
        [(Role(iri) if iri else paths.AnyBut(()), below) for iri, below in ranges(predicate)]
        if isinstance(predicate, ox.Variable)
        else [(predicate, False)]
    )
    links = ((*link, below) for path, below in alternatives for link in _links(path, ranges(subject), ranges(value)))
    for step, lowers, uppers, or_below in links:
        if isinstance(step, paths.AnyBut):
            yield Asked("links", None)
            if TYPE not in step.properties:
                yield from (Asked("members", iri, unnamed, below) for iri, below in uppers)
        elif step.property == TYPE:
            yield from (Asked("members", iri, unnamed, below) for iri, below in uppers)
        elif step.property in (*_OF_CLASSES, *_OF_PROPERTIES):
            yield from (_of_the_hierarchy(step.property, lower, upper) for lower in lowers for upper in uppers)
        else:
            yield Asked("links", Role(step.property), or_below=or_below)
            if isinstance(value, ox.BlankNode):
                yield Asked("members", AtLeast(step), isinstance(subject, ox.BlankNode))
            if isinstance(subject, ox.BlankNode):
                yield Asked("members", AtLeast(step.inverse()), isinstance(value, ox.BlankNode))


def _links(
    path: paths.Path, start: Sequence[_Range], end: Sequence[_Range]
) -> Iterator[tuple[Role | paths.AnyBut, Sequence[_Range], Sequence[_Range]]]:
    """Each step of a path, with what the subject and the object of its triple can be."""
    match path:
        case Role() | paths.AnyBut():
            yield (path, end, start) if path.inverted else (path, start, end)
        case paths.Choice(parts):
            yield from (link for part in parts for link in _links(part, start, end))
        case paths.Repeat(inner):
            # The hierarchy is transitive, so one step along it reaches all that several do.
            ends = (start, end) if _goes_up(inner) else (_ANYTHING, _ANYTHING)
            yield from _links(inner, *ends)
        case paths.Chain(parts):
            for at, part in reversed(list(enumerate(parts))):
                yield from _links(part, _ANYTHING if at else start, end)
                end = end if _goes_up(part) else _ANYTHING
        case _:
            assert_never(path)


def _of_the_hierarchy(predicate: str, lower: _Range, upper: _Range) -> Asked:
    asked = Asked("subclasses", upper.iri, or_below=upper.or_below, lower=None if lower.or_below else lower.iri)
    if predicate in _OF_PROPERTIES:
        asked = asked._replace(what="subproperties", subject=Role(upper.iri) if upper.iri else None)
    return asked._replace(equivalent=predicate not in (_SUBCLASS, _SUBPROPERTY))
