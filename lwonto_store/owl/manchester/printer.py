"""Writes axioms and their parts as text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from typing import assert_never

from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import XSD
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import ENTITY_TYPES, FACETS

Namer = Callable[[str], str]
Printable = ex.Expression | Role | ex.Argument | ex.Atom | ex.Facet

COUNTS: dict[str, type[ex.Cardinality]] = {
    "min": ex.MinCardinality,
    "max": ex.MaxCardinality,
    "exactly": ex.ExactCardinality,
}
DECLARATIONS = {name.removeprefix("Named"): type_ for name, type_ in ENTITY_TYPES.items()}
GROUPS: dict[type, tuple[str, str]] = {
    ax.EquivalentClasses: ("EquivalentTo", "EquivalentClasses"),
    ax.DisjointClasses: ("DisjointWith", "DisjointClasses"),
    ax.EquivalentProperties: ("EquivalentTo", "EquivalentProperties"),
    ax.DisjointProperties: ("DisjointWith", "DisjointProperties"),
    ax.SameIndividual: ("SameAs", "SameIndividual"),
    ax.DifferentIndividuals: ("DifferentFrom", "DifferentIndividuals"),
}
"""The keyword between two members, and the one before any other number of them."""
VARIABLES = "urn:swrl:var#"

_COUNT_WORDS = {form: word for word, form in COUNTS.items()}
_DECLARATION_WORDS = {type_: word for word, type_ in DECLARATIONS.items()}
_FACET_WORDS = {iri: word for word, iri in FACETS.items()}
_NEED_PARENTHESES = (ex.IntersectionOf, ex.UnionOf, ex.ComplementOf, ex.Restriction)


def bracketed(iri: str) -> str:
    """The IRI in full."""
    return f"<{iri}>"


class Printer:
    """`name` writes an IRI. Without `labels` each anonymous individual is `[]`, which suits a report."""

    def __init__(self, name: Namer = bracketed, *, labels: bool = True) -> None:
        self._name, self._labels = name, labels

    def axiom(self, axiom: ax.Axiom | ax.OtherTriple | ax.Malformed) -> str:
        """One line, with the axiom's annotations first."""
        if isinstance(axiom, ax.Malformed):
            return f"{self.axiom(axiom.triple)}, with {axiom.cause}"
        if isinstance(axiom, ax.OtherTriple):
            return " ".join(map(self.part, (axiom.subject, axiom.predicate, axiom.value)))
        return self._annotations(axiom.annotations) + " ".join(filter(None, self.sides(axiom)))

    def sides(self, axiom: ax.Axiom) -> tuple[str, str, str]:
        """The left side, the keyword and the right side. A side may be empty, and a fact has its property between."""
        text = self.part
        match axiom:
            case ax.SubClassOf(lower, upper):
                return text(lower), "SubClassOf", text(upper)
            case (
                ax.EquivalentClasses()
                | ax.DisjointClasses()
                | ax.EquivalentProperties()
                | ax.DisjointProperties()
                | ax.SameIndividual()
                | ax.DifferentIndividuals()
            ):
                between, before = GROUPS[type(axiom)]
                if len(axiom.members) == 2:
                    return text(axiom.members[0]), between, text(axiom.members[1])
                return "", f"{before}:", self._listed(axiom.members)
            case ax.DisjointUnion(whole, members):
                return text(whole), "DisjointUnionOf", self._listed(members)
            case ax.HasKey(expression, roles):
                return text(expression), "HasKey", self._listed(roles)
            case ax.DatatypeDefinition(datatype, range_):
                return text(datatype), "EquivalentTo", text(range_)
            case ax.SubPropertyOf() | ax.SubAnnotationPropertyOf():
                return text(axiom.lower), "SubPropertyOf", text(axiom.upper)
            case ax.SubPropertyChain(chain, role):
                return text(role), "SubPropertyChain", " o ".join(map(text, chain))
            case ax.InverseProperties(roles):
                return text(roles[0]), "InverseOf", text(roles[1])
            case ax.PropertyDomain(of, domain) | ax.AnnotationPropertyDomain(of, domain):
                return text(of), "Domain", text(domain)
            case ax.PropertyRange(of, range_) | ax.AnnotationPropertyRange(of, range_):
                return text(of), "Range", text(range_)
            case ax.Characteristic(role):
                return text(role), type(axiom).__name__.removesuffix("Property"), ""
            case ax.Declaration(term, type_) if type_ in _DECLARATION_WORDS:
                return "", f"{_DECLARATION_WORDS[type_]}:", text(term)
            case ax.Declaration(individual, expression) | ax.ClassAssertion(individual, expression):
                return text(individual), "Type", text(expression)
            case ax.PropertyAssertion(subject, of, value) | ax.AnnotationAssertion(subject, of, value):
                return text(subject), text(of), text(value)
            case ax.NegativePropertyAssertion(subject, role, value):
                return "", "NegativeFact:", f"{text(subject)} {text(role)} {text(value)}"
            case ax.Rule(body, head):
                return "", "Rule:", f"{self._listed(body)} -> {self._listed(head)}".strip()
        assert_never(axiom)

    def part(self, part: Printable) -> str:
        """An expression, a role, a value or an atom."""
        text, inner = self.part, self._operand
        match part:
            case str():
                return self._name(part)
            case Role(term, inverted):
                return f"inverse {self._name(term)}" if inverted else self._name(term)
            case ex.SomeValuesFrom(role, filler):
                return f"{text(role)} some {inner(filler)}"
            case ex.AllValuesFrom(role, filler):
                return f"{text(role)} only {inner(filler)}"
            case ex.Cardinality(role, number, counted):
                count = f"{text(role)} {_COUNT_WORDS[type(part)]} {number}"
                return count if counted is None else f"{count} {inner(counted)}"
            case ex.HasValue(role, value):
                return f"{text(role)} value {text(value)}"
            case ex.HasSelf(role):
                return f"{text(role)} Self"
            case ex.IntersectionOf(operands):
                return " and ".join(map(inner, operands))
            case ex.UnionOf(operands):
                return " or ".join(map(inner, operands))
            case ex.ComplementOf(operand):
                return f"not {inner(operand)}"
            case ex.OneOf(members):
                return f"{{{self._listed(members)}}}"
            case ex.DatatypeRestriction(datatype, facets):
                return f"{text(datatype)}[{self._listed(facets)}]"
            case ex.Facet(name, limit):
                is_number = limit.datatype == XSD + "integer" and re.fullmatch("-?[0-9]+", limit.text)
                return f"{_FACET_WORDS.get(name) or text(name)} {limit.text if is_number else text(limit)}"
            case ex.Literal(written):
                if not written.endswith(">") or not written.startswith('"'):
                    return written
                return written[: written.rindex("<")] + self._name(part.datatype)
            case ex.Anonymous(label):
                return f"_:{label}" if self._labels else "[]"
            case ex.Variable(iri):
                word = iri.removeprefix(VARIABLES)
                return f"?{word}" if re.fullmatch(r"\w+", word) else f"?<{iri}>"
            case ex.ClassAtom(expression, argument):
                return f"{inner(expression)}({text(argument)})"
            case ex.PropertyAtom(role, subject, argument):
                return f"{text(role)}({text(subject)}, {text(argument)})"
            case ex.BuiltInAtom(name, arguments):
                return f"builtin {text(name)}({self._listed(arguments)})"
        assert_never(part)

    def _operand(self, expression: ex.Expression) -> str:
        return f"({self.part(expression)})" if isinstance(expression, _NEED_PARENTHESES) else self.part(expression)

    def _listed(self, parts: Iterable[Printable]) -> str:
        return ", ".join(map(self.part, parts))

    def _annotations(self, annotations: Sequence[ax.Annotation]) -> str:
        each = (f"{self._annotations(a.annotations)}{self.part(a.property)} {self.part(a.value)}" for a in annotations)
        return f"Annotations: {', '.join(each)} " if annotations else ""
