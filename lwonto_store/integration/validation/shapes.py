"""An ontology's constraints as SHACL Core shapes, which need no reasoner to give the verdict of `validate`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from pyoxigraph import Literal

from lwonto_store.integration.formulas.completion import Completion
from lwonto_store.integration.formulas.formula import (
    LITERAL,
    NOTHING,
    Formula,
    all_of,
    any_of,
    has_link,
    inverse,
    negation,
    operands,
)
from lwonto_store.integration.validation.rules import ValidationRule, rules
from lwonto_store.logic.constraints import RoleInclusion
from lwonto_store.namespaces import LW, RDF, XSD
from lwonto_store.ntriples.document import Document
from lwonto_store.owl.constraint_text import line
from lwonto_store.queries.datatypes import values_of

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

SH = "http://www.w3.org/ns/shacl#"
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
        members = sorted((formula for _, formula in rule.sides), key=lambda each: (not _is_target(each), each.size))
        if isinstance(rule.constraint, RoleInclusion):
            # SHACL Core has no subset. But p is within q exactly if the values of (p or q) equal those of q.
            lower, upper = (
                inverse(each) if rule.constraint.upper.inverted else each for each in (rule.links, rule.wanted)
            )
            targets = _targets(has_link(lower))
            about += [("path", self._path(any_of([lower, upper]))), ("equals", f"<{upper.value.property}>")]
        elif rule.fault == "bad value":
            targets = _targets(has_link(rule.links))
            about += [
                ("path", self._path(rule.links)),
                *self._constraints(any_of([rule.wanted, *map(negation, members)])),
            ]
        else:
            focus = any_of(members) if len(members) > 2 else members[0]
            targets = _targets(focus)
            if len(members) > 2:
                only_one = [("xone", self._list(map(self._shape, members)))]
                either = [("or", self._list([self._node(only_one), self._shape(negation(focus))]))]
                about += only_one if _is_target(focus) else either
            else:
                untargeted = members[1:] if _is_target(focus) else members
                condition = any_of([negation(all_of(untargeted)), rule.wanted])
                counted = condition.parts[0] if condition.kind == "not" else condition
                about += self._counted(condition) if counted.kind == "count" else self._constraints(condition)
        kind = "PropertyShape" if any(key == "path" for key, _ in about) else "NodeShape"
        self.lines.append(f"{name} <{RDF}type> <{SH}{kind}> .\n")
        self._describe(name, [*targets, *about])

    def _constraints(self, formula: Formula) -> _Parameters:
        kind, parts = formula.kind, formula.parts
        if formula == NOTHING:
            return [("in", f"<{RDF}nil>")]
        if kind == "class":
            return [("class", f"<{formula.value}>")]
        if kind == "type":
            return self._datatype(formula.value)
        if kind == "count" or (kind == "not" and parts[0].kind == "count"):
            return [("property", self._node(self._counted(formula)))]
        if kind == "not":
            return [("nodeKind", f"<{SH}BlankNodeOrIRI>") if parts[0] == LITERAL else ("not", self._shape(parts[0]))]
        return [(kind, self._list(map(self._shape, parts)))]

    def _counted(self, formula: Formula) -> _Parameters:
        at_most = formula.kind == "not"
        count = formula.parts[0] if at_most else formula
        bound = ("maxCount", _integer(count.value - 1)) if at_most else ("minCount", _integer(count.value))
        return [("path", self._path(count.parts[0])), bound]

    def _datatype(self, datatype: str) -> _Parameters:
        datatypes, _, least, most = values_of(datatype)
        if len(datatypes) < 2:
            return [("datatype", f"<{datatypes[0]}>") if datatypes else ("nodeKind", f"<{SH}Literal>")]
        bounds = (("minInclusive", least), ("maxInclusive", most))
        either = self._list(self._node([("datatype", f"<{each}>")]) for each in datatypes)
        return [("or", either), *((name, _integer(bound)) for name, bound in bounds if bound is not None)]

    def _path(self, links: Formula) -> str:
        if links.kind == "or":
            return self._node([("alternativePath", self._list(map(self._path, links.parts)))])
        iri = f"<{links.value.property}>"
        return self._node([("inversePath", iri)]) if links.value.inverted else iri

    def _shape(self, formula: Formula) -> str:
        return self._node(self._constraints(formula))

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


def _is_target(members: Formula) -> bool:
    """Whether SHACL's targets can pick exactly these members. They cannot ask for more than one link."""
    return all(each.kind == "class" or each.value == 1 for each in operands(members, "or"))


def _targets(members: Formula) -> _Parameters:
    found = []
    for each in operands(members, "or"):
        if each.kind == "class":
            found.append(("targetClass", f"<{each.value}>"))
            continue
        for role in (link.value for link in operands(each.parts[0], "or")):
            found.append(("targetObjectsOf" if role.inverted else "targetSubjectsOf", f"<{role.property}>"))
    return list(dict.fromkeys(found))


def _integer(number: int) -> str:
    return f'"{number}"^^<{XSD}integer>'
