"""A SPARQL query as an immutable tree, after section 18 of SPARQL 1.1, with what Oxigraph adds: LATERAL and RDF 1.2.

`parser.parse` makes a tree, and `printer.printed` makes text again. Whatever changes a query is a function from tree
to tree between the two. Terms and variables are pyoxigraph's.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Literal, TypeVar

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.owl.value import Value
from lwonto_store.queries.paths import Path

Constant = ox.NamedNode | ox.Literal


class TripleTerm(Value):
    """A triple that is used as a term, as RDF 1.2 allows."""

    subject: Node
    predicate: ox.NamedNode | ox.Variable
    value: Node


Node = ox.Variable | Constant | ox.BlankNode | TripleTerm
Operator = Literal["||", "&&", "=", "!=", "<", "<=", ">", ">=", "IN", "NOT IN", "+", "-", "*", "/", "!"]


class Operation(Value):
    """An operator with its operands. `||` and `&&` take any number, and `IN` takes a value and then the list."""

    operator: Operator
    operands: tuple[Expression, ...]


class Call(Value):
    """A call of a function or an aggregate. A built-in one has its name in upper case. `COUNT(*)` has no argument."""

    function: str | ox.NamedNode
    arguments: tuple[Expression, ...]
    distinct: bool = False
    separator: ox.Literal | None = None


class Exists(Value):
    """Whether a pattern has a solution, with the values of the current row in place of its variables."""

    pattern: Pattern


Expression = ox.Variable | Constant | TripleTerm | Operation | Call | Exists


class Triple(Value):
    """A triple pattern, or a path between two nodes."""

    subject: Node
    predicate: Path | ox.Variable
    value: Node


class Values(Value):
    """A table of solutions. None is UNDEF."""

    variables: tuple[ox.Variable, ...]
    rows: tuple[tuple[Constant | TripleTerm | None, ...], ...]


class Join(Value):
    """The solutions that agree with one of each part. With no parts, it has the one solution that binds nothing."""

    parts: tuple[Pattern, ...]


class Union(Value):
    """The solutions of all the parts. With no parts, it has none."""

    parts: tuple[Pattern, ...]


class Filter(Value):
    """The solutions that meet every condition."""

    pattern: Pattern
    conditions: tuple[Expression, ...]


class LeftJoin(Value):
    """OPTIONAL. The conditions see the variables of both sides."""

    left: Pattern
    right: Pattern
    conditions: tuple[Expression, ...] = ()


class Minus(Value):
    """MINUS."""

    left: Pattern
    right: Pattern


class Lateral(Value):
    """LATERAL, which evaluates its right side for each solution of its left."""

    left: Pattern
    right: Pattern


class Extend(Value):
    """BIND."""

    pattern: Pattern
    variable: ox.Variable
    expression: Expression


class Graph(Value):
    """GRAPH."""

    name: ox.NamedNode | ox.Variable
    pattern: Pattern


class Service(Value):
    """SERVICE."""

    name: ox.NamedNode | ox.Variable
    pattern: Pattern
    silent: bool = False


class Distinct(Value):
    """Each solution once, with only these variables.

    No text is parsed to this. It marks a part that we made, in which only the set of solutions counts, so that a later
    pass may reorder what is inside, or send it elsewhere.
    """

    pattern: Pattern
    variables: tuple[ox.Variable, ...]


class Binding(Value):
    """`(expression AS ?variable)`, as a column or as a key of GROUP BY."""

    expression: Expression
    variable: ox.Variable


class Ordering(Value):
    """A key of ORDER BY."""

    expression: Expression
    descending: bool = False


class Select(Value):
    """A pattern with the modifiers of its solutions: a sub-query, or the body of a query. `columns` is None for `*`."""

    pattern: Pattern
    columns: tuple[ox.Variable | Binding, ...] | None = None
    duplicates: Literal["DISTINCT", "REDUCED"] | None = None
    group_by: tuple[Expression | Binding, ...] = ()
    having: tuple[Expression, ...] = ()
    order_by: tuple[Ordering, ...] = ()
    offset: int = 0
    limit: int | None = None
    values: Values | None = None


Pattern = (
    Triple | Values | Join | Union | Filter | LeftJoin | Minus | Lateral | Extend | Graph | Service | Distinct | Select
)


class Query(Value):
    """A whole query. Only a SELECT has columns in its `select`."""

    form: Literal["SELECT", "ASK", "CONSTRUCT", "DESCRIBE"]
    select: Select
    template: tuple[Triple, ...] = ()
    described: tuple[ox.NamedNode | ox.Variable, ...] = ()
    """What a DESCRIBE names. It is empty for `*`."""
    default_graphs: tuple[ox.NamedNode, ...] = ()
    named_graphs: tuple[ox.NamedNode, ...] = ()
    base: str | None = None
    prefixes: tuple[tuple[str, str], ...] = ()
    """The declared prefixes. The tree has whole IRIs, but an lw: function reads the names in its strings by these."""


ALWAYS, NEVER = Join(()), Union(())
_Form = TypeVar("_Form", bound=Value)


def named(iri: str) -> ox.NamedNode:
    """An IRI as a term. One that could end its brackets in a query is refused."""
    try:
        return ox.NamedNode(iri)
    except ValueError as error:
        raise InputError(f"the term {iri!r} is not a valid IRI, so no query can name it: {error}") from None


def joined_parts(pattern: Pattern) -> tuple[Pattern, ...]:
    """The parts of a join. Any other pattern is its own one part."""
    return pattern.parts if isinstance(pattern, Join) else (pattern,)


def branches_of(pattern: Pattern) -> tuple[Pattern, ...]:
    """The parts of a union. Any other pattern is its own one branch."""
    return pattern.parts if isinstance(pattern, Union) else (pattern,)


def join(parts: Iterable[Pattern]) -> Pattern:
    """The join of the parts, flattened."""
    flat = tuple(each for part in parts for each in joined_parts(part))
    return flat[0] if len(flat) == 1 else Join(flat)


def union(parts: Iterable[Pattern]) -> Pattern:
    """The union of the parts, flattened."""
    flat = tuple(each for part in parts for each in branches_of(part))
    return flat[0] if len(flat) == 1 else Union(flat)


def where(pattern: Pattern, *conditions: Expression) -> Pattern:
    """The pattern with these further conditions."""
    if not conditions or pattern == NEVER:
        return pattern
    if isinstance(pattern, Filter):
        return Filter(pattern.pattern, (*pattern.conditions, *conditions))
    return Filter(pattern, conditions)


def call(function: str | ox.NamedNode, *arguments: Expression) -> Call:
    """The call of a function."""
    return Call(function, arguments)


def operation(operator: Operator, *operands: Expression) -> Expression:
    """An operator with its operands. `||` or `&&` of one operand is that operand."""
    return operands[0] if operator in ("||", "&&") and len(operands) == 1 else Operation(operator, operands)


def with_patterns(
    form: _Form, change: Callable[[Pattern], Pattern], change_test: Callable[[Pattern], Pattern] | None = None
) -> _Form:
    """A copy in which `change` has replaced the patterns directly inside, or `change_test` those of an EXISTS."""

    def changed(part: Any) -> Any:
        if isinstance(part, Pattern):
            return change(part)
        if isinstance(part, Exists):
            return Exists((change_test or change)(part.pattern))
        if isinstance(part, Value):
            return with_patterns(part, change, change_test)
        return tuple(map(changed, part)) if type(part) is tuple else part

    return form if isinstance(form, Triple | Values) else type(form)(*map(changed, form.fields()))


def patterns_in(form: Value) -> list[Pattern]:
    """The patterns that are directly inside, those of its EXISTS too."""
    found: list[Pattern] = []

    def listed(pattern: Pattern) -> Pattern:
        found.append(pattern)
        return pattern

    with_patterns(form, listed)
    return found


def with_terms(
    form: _Form, change: Callable[[Node], Node], change_inner: Callable[[Pattern], Pattern] | None = None
) -> _Form:
    """A copy in which `change` has replaced each variable and term, at any depth. Paths and functions stay.

    With `change_inner`, the patterns inside are left to that.
    """

    def changed(part: Any) -> Any:
        if change_inner and part is not form and isinstance(part, Pattern):
            return change_inner(part)
        if isinstance(part, ox.Variable | Constant | ox.BlankNode):
            return change(part)
        if isinstance(part, Call):
            return part.replace(arguments=changed(part.arguments))
        if isinstance(part, Value):
            return type(part)(*map(changed, part.fields()))
        return tuple(map(changed, part)) if type(part) is tuple else part

    return changed(form)  # type: ignore[no-any-return]


def within(form: Value | Expression | Sequence[Any]) -> Iterator[Any]:
    """The form, and every form, role, variable and term inside it, in the order of their fields."""
    pending: list[Any] = [form]
    while pending:
        part = pending.pop()
        if isinstance(part, Value):
            yield part
            pending += reversed(part.fields())
        elif type(part) in (tuple, list):
            pending += reversed(part)
        elif part is not None and not isinstance(part, str | int):
            yield part
