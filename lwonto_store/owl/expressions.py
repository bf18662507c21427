"""What axioms are made of, after sections 5 to 8 of the W3C's structural specification of OWL 2.

A class, a datatype or a named individual is its IRI, a string, and a property expression is a `Role`. The specification
has an object and a data variant of most forms. Here each pair is one form, because RDF often does not say which is
meant and the meaning is the same. `Kinds` tells the variant where a syntax needs it.
"""

from __future__ import annotations

from typing import Any, Self

from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import RDF, XSD
from lwonto_store.ntriples.literals import literal, literal_parts
from lwonto_store.ntriples.nodes import is_literal
from lwonto_store.owl.value import Atomic, Renaming, Value, as_set


class Literal(Value):
    """A data value."""

    written: str
    """The literal as N-Triples writes it."""

    @classmethod
    def of(cls, text: str, datatype: str | None = None, language: str | None = None) -> Self:
        """The literal with this text. ValueError if the datatype is no IRI, or the language no tag."""
        return cls(literal(text, datatype and f"<{datatype}>", language))

    @property
    def text(self) -> str:
        """Its lexical form. A triple term, which has none, gives itself."""
        return literal_parts(self.written).text if is_literal(self.written) else self.written

    @property
    def language(self) -> str:
        """Its language tag, or the empty string."""
        return literal_parts(self.written).language if is_literal(self.written) else ""

    @property
    def datatype(self) -> str:
        """The IRI of its datatype."""
        if self.written.endswith(">"):
            return self.written[self.written.rindex("<") + 1 : -1]
        return XSD + "string" if self.written.endswith('"') else RDF + "langString"

    def inner(self) -> tuple[Any, ...]:
        return (self.datatype,)

    def renamed(self, name: Renaming) -> Self:
        if self.written.endswith(">") and (datatype := name(self.datatype)) != self.datatype:
            return self.of(self.text, datatype)
        return self


class Anonymous(Atomic):
    """An individual without an IRI. Read from a document, its label depends only on what is said of it."""

    label: str


def is_about_anonymous(value: Value) -> bool:
    """Whether an axiom or an expression names an individual that has no IRI."""
    return any(isinstance(part, Anonymous) for part in value.walk())


Individual = str | Anonymous
Thing = str | Anonymous | Literal
"""What can be the value of a property."""


class IntersectionOf(Value):
    """`A and B`."""

    operands: tuple[Expression, ...] = as_set()


class UnionOf(Value):
    """`A or B`."""

    operands: tuple[Expression, ...] = as_set()


class ComplementOf(Value):
    """`not A`."""

    operand: Expression


class OneOf(Value):
    """`{a, b}`."""

    members: tuple[Thing, ...] = as_set()


class Facet(Value):
    """A limit on the values of a datatype, such as `xsd:minInclusive 1`."""

    name: str
    value: Literal


class DatatypeRestriction(Value):
    """`xsd:int[>= 1]`."""

    datatype: str
    facets: tuple[Facet, ...] = as_set()


class Restriction(Value):
    """A class that is described by the values that its members have of one role."""

    role: Role


class SomeValuesFrom(Restriction):
    """`p some A`."""

    filler: Expression


class AllValuesFrom(Restriction):
    """`p only A`."""

    filler: Expression


class HasValue(Restriction):
    """`p value a`."""

    value: Thing


class HasSelf(Restriction):
    """`p Self`."""


class Cardinality(Restriction):
    """A restriction that counts values: those in the filler, or all if it has none."""

    number: int
    filler: Expression | None = None


class MinCardinality(Cardinality):
    """`p min 2 A`."""


class MaxCardinality(Cardinality):
    """`p max 2 A`."""


class ExactCardinality(Cardinality):
    """`p exactly 2 A`."""


Expression = (
    str
    | IntersectionOf
    | UnionOf
    | ComplementOf
    | OneOf
    | DatatypeRestriction
    | SomeValuesFrom
    | AllValuesFrom
    | HasValue
    | HasSelf
    | Cardinality
)
"""A class expression or a data range."""

MAX_NESTING = 150
"""No reader builds an expression that nests deeper, so code may recurse on one."""


def joined(form: type[IntersectionOf | UnionOf], operands: list[Expression]) -> Expression:
    """The intersection or union. That of one expression is that expression."""
    return operands[0] if len(set(operands)) == 1 else form(tuple(operands))


# The atoms of SWRL rules.


class Variable(Atomic):
    """A variable of a rule."""

    iri: str


Argument = Thing | Variable


class ClassAtom(Value):
    """`A(?x)`, where A is a class expression or a data range."""

    expression: Expression
    argument: Argument


class PropertyAtom(Value):
    """`p(?x, ?y)`. With owl:sameAs or owl:differentFrom as its property, it compares two individuals."""

    role: Role
    subject: Argument
    value: Argument


class BuiltInAtom(Value):
    """`swrlb:add(?x, ?y, 1)`."""

    name: str
    arguments: tuple[Argument, ...]


Atom = ClassAtom | PropertyAtom | BuiltInAtom
