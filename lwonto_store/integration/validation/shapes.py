"""An ontology's constraints as SHACL Core shapes, which need no reasoner to give the verdict of `validate`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, assert_never

from pyoxigraph import Literal

from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.completion import Completion
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.integration.validation.rules import ValidationRule, rules
from lwonto_store.logic.constraints import Role, RoleInclusion
from lwonto_store.namespaces import LW, RDF, SH, XSD
from lwonto_store.ntriples.document import Document
from lwonto_store.owl.built_in import LITERAL
from lwonto_store.owl.constraint_text import line
from lwonto_store.owl.expressions import ComplementOf, IntersectionOf, UnionOf
from lwonto_store.queries.datatypes import values_of

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_Parameters = list[tuple[str, str]]
"""What is said of a shape: local names of SHACL's properties, each with a value as N-Triples writes it."""


def shacl(ontology: Ontology, *, explicit: bool = False) -> Document:
    """One shape for each way to break a constraint. A contradiction is a sh:Violation, and a lack a sh:Warning."""
    writer = _ShapeWriter()
    for number, rule in enumerate(rules(ontology.theory, Completion(ontology.theory), explicit), 1):
        writer.rule(f"<{LW}shape:{number}>", rule, line(rule.constraint, ontology.names.short))
    prefixes = {"sh": SH, "shape": LW + "shape:"}
    return Document("".join(writer.lines).encode(), {**prefixes, **ontology.names.prefixes})


class _ShapeWriter:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self._blanks = 0

    def rule(self, name: str, rule: ValidationRule, text: str) -> None:
        severity = f"<{SH}{'Violation' if rule.is_contradiction else 'Warning'}>"
        about = [("message", str(Literal(text))), ("severity", severity)]
        members = sorted(
            (description for _, description in rule.sides),
            key=lambda each: (not _is_target(each), len(list(ds.within(each)))),
        )
        if isinstance(rule.constraint, RoleInclusion):
            # SHACL Core has no subset. But p is within q exactly if the values of (p or q) equal those of q.
            lower, upper = (
                ds.inverse(each) if rule.constraint.upper.inverted else each for each in (rule.links, rule.wanted)
            )
            targets = _targets(ds.Count(lower))
            about += [
                ("path", self._path(ds.any_of([lower, upper]))),
                ("equals", f"<{rule.constraint.upper.property}>"),
            ]
        elif rule.fault == "bad value":
            targets = _targets(ds.Count(rule.links))
            about += [
                ("path", self._path(rule.links)),
                *self._constraints(ds.any_of([rule.wanted, *map(ds.negation, members)])),
            ]
        else:
            focus = ds.any_of(members) if len(members) > 2 else members[0]
            targets = _targets(focus)
            if len(members) > 2:
                only_one = [("xone", self._list(map(self._shape, members)))]
                either = [("or", self._list([self._node(only_one), self._shape(ds.negation(focus))]))]
                about += only_one if _is_target(focus) else either
            else:
                untargeted = members[1:] if _is_target(focus) else members
                condition = ds.any_of([ds.negation(ds.all_of(untargeted)), rule.wanted])
                about += self._counted(condition) or self._constraints(condition)
        kind = "PropertyShape" if any(key == "path" for key, _ in about) else "NodeShape"
        self.lines.append(f"{name} <{RDF}type> <{SH}{kind}> .\n")
        self._describe(name, [*targets, *about])

    def _constraints(self, description: Description) -> _Parameters:
        if counted := self._counted(description):
            return [("property", self._node(counted))]
        parts = ds.parts_of(description)
        match description:
            case str():
                return self._datatype(description) if ds.is_datatype(description) else [("class", f"<{description}>")]
            case ComplementOf():
                return [
                    ("nodeKind", f"<{SH}BlankNodeOrIRI>") if parts[0] == LITERAL else ("not", self._shape(parts[0]))
                ]
            case IntersectionOf():
                return [("and", self._list(map(self._shape, parts)))]
            case UnionOf():
                return [("or", self._list(map(self._shape, parts))) if parts else ("in", f"<{RDF}nil>")]
            case Role() | ds.Count() | ds.End() | ds.Defined() | ds.Listed():
                raise AssertionError(f"no rule asks {description} of an individual")
        assert_never(description)

    def _counted(self, description: Description) -> _Parameters:
        """The path and the bound, if it is a count or the complement of one."""
        if isinstance(description, ds.Count):
            return [("path", self._path(description.links)), ("minCount", _integer(description.number))]
        if isinstance(description, ComplementOf) and isinstance(count := ds.negation(description), ds.Count):
            return [("path", self._path(count.links)), ("maxCount", _integer(count.number - 1))]
        return []

    def _datatype(self, datatype: str) -> _Parameters:
        datatypes, _, least, most = values_of(datatype)
        if len(datatypes) < 2:
            return [("datatype", f"<{datatypes[0]}>") if datatypes else ("nodeKind", f"<{SH}Literal>")]
        bounds = (("minInclusive", least), ("maxInclusive", most))
        either = self._list(self._node([("datatype", f"<{each}>")]) for each in datatypes)
        return [("or", either), *((name, _integer(bound)) for name, bound in bounds if bound is not None)]

    def _path(self, links: Description) -> str:
        if not isinstance(links, Role):
            return self._node([("alternativePath", self._list(map(self._path, ds.parts_of(links))))])
        iri = f"<{links.property}>"
        return self._node([("inversePath", iri)]) if links.inverted else iri

    def _shape(self, description: Description) -> str:
        return self._node(self._constraints(description))

    def _node(self, about: _Parameters) -> str:
        self._blanks += 1
        self._describe(label := f"_:s{self._blanks}", about)
        return label

    def _describe(self, subject: str, about: _Parameters) -> None:
        self.lines += (f"{subject} <{SH}{predicate}> {value} .\n" for predicate, value in about)

    def _list(self, items: Iterable[str]) -> str:
        rest = f"<{RDF}nil>"
        for item in reversed(list(items)):
            cell = self._node([])
            self.lines += (f"{cell} <{RDF}first> {item} .\n", f"{cell} <{RDF}rest> {rest} .\n")
            rest = cell
        return rest


def _is_target(members: Description) -> bool:
    """Whether SHACL's targets can pick exactly these members. They cannot ask for more than one link."""
    return all(not isinstance(each, ds.Count) or each.number == 1 for each in ds.disjuncts(members))


def _targets(members: Description) -> _Parameters:
    found = []
    for each in ds.within(members):
        if isinstance(each, str):
            found.append(("targetClass", f"<{each}>"))
        elif isinstance(each, Role):
            found.append(("targetObjectsOf" if each.inverted else "targetSubjectsOf", f"<{each.property}>"))
    return list(dict.fromkeys(found))


def _integer(number: int) -> str:
    return f'"{number}"^^<{XSD}integer>'
