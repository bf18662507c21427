"""Conditions, written so that Virtuoso judges them as SPARQL does.

Virtuoso compares literals of any two types, takes `true` for 1, keeps `"k"^^xsd:string` apart from `"k"`, and after
`?n = 1` shows 1 in the place of 1.0. So each test of a literal first tests its type.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence, Set

import pyoxigraph as ox

from lwonto_store.integration.data.endpoint import ABSENT_GRAPH
from lwonto_store.integration.data.virtuoso_literals import TYPED_STRING
from lwonto_store.namespaces import XSD
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import Expression, call, named, operation
from lwonto_store.queries.datatypes import LANG_STRING, values_of
from lwonto_store.queries.printer import Printer

Variables = Set[ox.Variable]
_STRING, _BOOLEAN = named(XSD + "string"), named(XSD + "boolean")
_INTEGERS = tuple(map(named, values_of(XSD + "integer").datatypes))
_NUMBERS = (*_INTEGERS, named(XSD + "decimal"), named(XSD + "double"))
_ORDERED = (named(XSD + "date"), named(XSD + "dateTime"))
_MIRRORED: dict[str, al.Operator] = {"=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
_KINDS = ("ISIRI", "ISURI", "ISBLANK", "ISLITERAL")
_NO_TERM = named(ABSENT_GRAPH)
_NO_LANGUAGE, _ONE, _ZERO = ox.Literal(""), ox.Literal(1), ox.Literal(0)


class MisjudgedError(Exception):
    """A query has a shape with which Virtuoso cannot be trusted. The message names the shape."""


class Conditions:
    """Rewrites the conditions of one group.

    There `bound` is always bound, `optional` is bound by an OPTIONAL, and `nodes` is never a literal.
    """

    def __init__(
        self, bound: Variables, optional: Variables, nodes: Variables, exists: Callable[[al.Pattern], Expression]
    ) -> None:
        self._bound, self._optional, self._nodes, self._exists = bound, optional, nodes, exists

    def holding(self, condition: Expression) -> Expression:
        """A condition that is true of the same rows. It may be false where the original is an error."""
        if (table := _as_table(condition)) and table[0] in self._bound:
            return one_of(*table)
        match condition:
            case al.Operation("||", operands) if any(isinstance(part, al.Exists) for part in al.within(operands)):
                return any_of(list(map(self.holding, operands)))
            case al.Operation("&&" | "||" as operator, operands):
                return operation(operator, *map(self.holding, operands))
            case al.Operation(operator, [ox.Literal() | ox.NamedNode() as constant, other]) if (
                operator in _MIRRORED and not _is_choice(other)
            ):
                condition = al.Operation(_MIRRORED[operator], (other, constant))
        tested = [each for each in al.within(condition) if isinstance(each, ox.Variable)]
        if len(tested) == 1 and tested[0] in self._bound and (test := _of_literal(condition, tested[0])):
            return test
        return self._decided(condition)

    def _decided(self, condition: Expression) -> Expression:
        """A condition that is never an error, and so may be negated."""
        match condition:
            case al.Operation("!", [al.Call("SAMETERM", [ox.Variable(), ox.Variable()] as both)]):
                return self._decided(operation("!=", *both))
            case al.Operation("||", operands):
                return any_of(list(map(self._decided, operands)))
            case al.Operation("&&" | "!" as operator, operands):
                return operation(operator, *map(self._decided, operands))
            case al.Exists(pattern):
                return self._exists(pattern)
            case al.Operation("=", [first, choice]) if first == _ONE and _is_choice(choice):
                return operation("=", _ONE, self._choice(choice))
            case al.Call("BOUND", [variable]) if variable in self._optional:
                return condition
            case al.Call(function, [variable]) if function in _KINDS and variable in self._bound:
                return condition
            case al.Operation("=" | "!=" | "IN" | "NOT IN", [variable, *iris]) if variable in self._bound and iris:
                if all(isinstance(each, ox.NamedNode) for each in iris):
                    if condition.operator in ("=", "IN"):
                        return _is_listed(variable, iris)
                    return operation("&&", *(operation("!=", variable, each) for each in iris))
                if condition.operator == "!=" and iris[0] in self._bound and {variable, iris[0]} & self._nodes:
                    return condition
        raise MisjudgedError(f"the condition {' '.join(Printer().expression(condition).split())[:100]}")

    def _choice(self, choice: Expression) -> Expression:
        match choice:
            case al.Call("IF", [test, _, otherwise]):
                return call("IF", self._decided(test), _ONE, self._choice(otherwise))
        return choice


def _as_table(condition: Expression) -> tuple[ox.Variable, list[al.Constant]] | None:
    """The variable and the terms, if the condition asks only whether it is the same term as one of them."""
    tests = condition.operands if isinstance(condition, al.Operation) and condition.operator == "||" else (condition,)
    variables, terms = set[ox.Variable](), list[al.Constant]()
    for test in tests:
        match test:
            case al.Call("SAMETERM", [ox.Variable() as variable, ox.NamedNode() | ox.Literal() as term]):
                variables.add(variable)
                terms.append(term)
            case _:
                return None
    return (variables.pop(), terms) if len(variables) == 1 else None


def _is_choice(expression: Expression) -> bool:
    """Whether it is a chain of IF that gives 1 for the first test that holds, and else 0."""
    match expression:
        case al.Call("IF", [_, then, otherwise]):
            return then == _ONE and (otherwise == _ZERO or _is_choice(otherwise))
    return False


def _of_literal(condition: Expression, variable: ox.Variable) -> Expression | None:
    """The test, if it is one of those on a literal's value, text or language that Virtuoso can be made to get right."""
    text, language = call("STR", variable), call("LANG", variable)
    match condition:
        case al.Operation("=" | "IN", [tested, *terms]) if tested == variable and terms and all(map(_is_text, terms)):
            return one_of(variable, terms)  # type: ignore[arg-type]
        case al.Operation("IN", [tested, *terms]) if tested == variable and terms and all(map(_is_numeral, terms)):
            return _guarded(is_number(variable), condition)
        case al.Operation(operator, [tested, ox.Literal() as value]) if tested == variable and operator in _MIRRORED:
            if operator != "!=" and value.datatype in _NUMBERS:
                return _guarded(is_number(variable), condition)
            if operator != "!=" and value.datatype in _ORDERED:
                return _guarded(_has_type(variable, value.datatype), condition)
        case al.Call("ISNUMERIC", [tested]) if tested == variable:
            return _guarded(is_number(variable))
        case al.Operation("=", [tested, value]) | al.Call("LANGMATCHES", [tested, value]) if tested == language:
            return operation("&&", call("ISLITERAL", variable), condition) if _is_plain(value) else None
        case al.Operation("=", [tested, value]) if tested == text and _is_plain(value):
            return _guarded(operation("!", call("ISBLANK", variable)), condition)
        case al.Operation("=" | "IN" | "NOT IN", [tested, *datatypes]) if tested == call("DATATYPE", variable):
            # Virtuoso gives no datatype for a literal with a language.
            if all(isinstance(each, ox.NamedNode) and each.value != LANG_STRING for each in datatypes):
                is_tagged = operation("!=", language, _NO_LANGUAGE)
                test = any_of([is_tagged, condition]) if condition.operator == "NOT IN" else condition
                return _guarded(call("ISLITERAL", variable), test)
        case al.Call("CONTAINS" | "STRSTARTS" | "STRENDS" | "REGEX" as function, [tested, *more]):
            guard = {text: operation("!", call("ISBLANK", variable)), variable: _is_string(variable)}.get(tested)
            if guard and all(map(_is_plain, more)):
                return _guarded(guard, call(function, text, *more))
    return None


def _is_plain(term: Expression) -> bool:
    return isinstance(term, ox.Literal) and term.datatype == _STRING


def _is_numeral(term: Expression) -> bool:
    return isinstance(term, ox.Literal) and term.datatype in _NUMBERS


def _is_text(term: Expression) -> bool:
    return _is_plain(term) or (isinstance(term, ox.Literal) and bool(term.language))


def _has_type(variable: ox.Variable, *datatypes: ox.NamedNode) -> Expression:
    return operation("&&", call("ISLITERAL", variable), operation("IN", call("DATATYPE", variable), *datatypes))


def has_type_in(variable: ox.Variable, datatypes: Iterable[str]) -> Expression:
    """Whether the variable has a literal of one of these datatypes."""
    return _guarded(_has_type(variable, *map(named, datatypes)))


def is_number(variable: ox.Variable) -> Expression:
    """Whether the variable has a number. Virtuoso's own test passes some booleans."""
    return operation("&&", call("ISNUMERIC", variable), operation("!=", call("DATATYPE", variable), _BOOLEAN))


def any_of(tests: Sequence[Expression]) -> Expression:
    """Whether one of the tests holds. Virtuoso loses rows with || between two EXISTS."""
    found: Expression = _ZERO
    for test in reversed(tests):
        found = call("IF", test, _ONE, found)
    return tests[0] if len(tests) == 1 else operation("=", _ONE, found)


def _guarded(*tests: Expression) -> Expression:
    """Whether all hold. Each is evaluated only after those before it, and none through an index, which mixes types."""
    found: Expression = _ONE
    for test in reversed(tests):
        found = call("IF", test, found, _ZERO)
    return operation("=", _ONE, found)


def _is_string(variable: ox.Variable) -> Expression:
    has_language = operation("!=", call("LANG", variable), _NO_LANGUAGE)
    is_plain = operation("=", call("DATATYPE", variable), _STRING)
    return operation("&&", call("ISLITERAL", variable), operation("||", has_language, is_plain))


def one_of(variable: ox.Variable, terms: Iterable[al.Constant]) -> Expression:
    """Whether the variable has one of these terms, of which there is at least one."""
    listed, values = list[al.Constant](), dict[tuple[ox.NamedNode, ...], list[ox.Literal]]()
    for term in terms:
        if isinstance(term, ox.NamedNode) or term.language:
            listed.append(term)
        elif term.datatype == _STRING:
            listed += [term, ox.Literal(term.value, datatype=TYPED_STRING)]
        elif term.datatype in (*_NUMBERS, *_ORDERED, _BOOLEAN):
            values.setdefault(_INTEGERS if term.datatype in _INTEGERS else (term.datatype,), []).append(term)
        else:
            raise MisjudgedError(f"the literal {term}")
    tests = [_guarded(_has_type(variable, *kind), operation("IN", variable, *some)) for kind, some in values.items()]
    return operation("||", *([_is_listed(variable, listed)] if listed else []), *tests)


def _is_listed(variable: Expression, terms: Sequence[Expression]) -> Expression:
    """Virtuoso puts a lone term in the variable's place, also outside the group, so the list always has two."""
    return operation("IN", variable, *terms, *([] if len(set(terms)) > 1 else [_NO_TERM]))


def joins_wrongly(variable: ox.Variable) -> Expression:
    """Whether the variable has a literal that Virtuoso joins with another term, or does not join with its equal."""
    is_untagged = operation("=", call("LANG", variable), _NO_LANGUAGE)
    is_plain = operation("=", variable, call("STR", variable))
    return operation("&&", call("ISLITERAL", variable), is_untagged, operation("!", is_plain))


def respelled(variable: ox.Variable) -> Expression:
    """The variable's value, with a string in the plain one of its two spellings."""
    return call("IF", _has_type(variable, _STRING), call("STR", variable), variable)
