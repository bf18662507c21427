"""Restores the stored lexical form of the literals that an update copies.

A solution has only Oxigraph's normalised form of a literal, and does not say which triple it came from. So we collect
every stored triple that it can have come from. If they all have the same lexical form, that is used; if not, we warn.

We also warn if `COALESCE`, `IF`, `MIN`, `MAX` or `SAMPLE` chose the literal. It then keeps Oxigraph's form.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import pyoxigraph as ox

from lwonto_store.namespaces import RDF
from lwonto_store.queries.grammar import assignment
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import Token, flatten
from lwonto_store.sparql.operand import Operand
from lwonto_store.store.graph_names import graph_term
from lwonto_store.store.lexical_forms import LexicalForms, may_be_normalized, with_indexed_values

_UNNAMED_SUBJECT = {"blank", "[", "(", "/", "*", "+", "?", "|", "<<", "SELECT"}
_UNNAMED_PREDICATE = {"(", "!", "<<", "SELECT"}
_CHOOSES_AN_ARGUMENT = {"COALESCE", "IF", "SAMPLE", "MIN", "MAX", "OBJECT", "expression"}

Uses = set[tuple[Any, Any]]
"""Predicates, each with an object as it was written."""


class WherePattern:
    """What the text of a WHERE clause tells of the triples that its solutions come from."""

    def __init__(self, where: Token, prologue: Prologue) -> None:
        self._prologue = prologue
        self._kinds: set[str] = set()
        self.iris: set[ox.NamedNode] = set()
        self.matched: set[ox.Variable] = set()
        """The variables that take their values from triples."""
        self.chosen: set[ox.Variable] = set()
        """Those that an expression such as COALESCE binds, to a stored value or to another."""
        self._computed: set[ox.Variable] = set()
        self._read(where.children)
        if not self._kinds.isdisjoint(("UNION", "OPTIONAL")):  # One branch may match what another computes.
            self.chosen |= self.matched & self._computed
        self.names_subjects = self._kinds.isdisjoint(_UNNAMED_SUBJECT)
        """Whether the subject of each matched triple is in the text or in the solution."""
        self.names_predicates = self._kinds.isdisjoint(_UNNAMED_PREDICATE)

    def _read(self, tokens: Sequence[Token]) -> None:
        if tokens and tokens[0].kind == "SELECT":
            self._kinds.add("SELECT")
            group = next(token for token in tokens if token.kind == "{")
            tokens = [group, *(token for token in tokens if token.kind == "expression")]
        skipping = False
        for at, token in enumerate(tokens):
            if at and tokens[at - 1].kind == "VALUES":
                self._computed.update(_variable(each) for each in flatten([token]) if each.kind == "variable")
            if skipping or token.kind in ("VALUES", "SERVICE", "MINUS", "EXISTS"):
                skipping = token.kind != "{"
            elif token.kind == "expression":
                if found := assignment(token):
                    self._read_binding(ox.Variable(found[0]), found[1])
            elif token.kind == "variable":
                self.matched.add(_variable(token))
            elif token.kind in ("iri", "name"):
                self.iris.add(ox.NamedNode(self._prologue.iri(token)))
            elif token.text == "a":
                self.iris.add(ox.NamedNode(RDF + "type"))
            else:
                self._kinds.add(token.kind)
                self._read(token.children)

    def _read_binding(self, target: ox.Variable, expression: Sequence[Token]) -> None:
        first = expression[0]
        if len(expression) == 1 and first.kind == "variable":
            for variables in (self.matched, self.chosen):
                if _variable(first) in variables:
                    variables.add(target)
        elif len(expression) <= 2 and first.kind in _CHOOSES_AN_ARGUMENT:
            self.chosen.add(target)
        else:
            self._computed.add(target)


def _variable(token: Token) -> ox.Variable:
    return ox.Variable(token.text[1:])


class CopiedLiterals:
    """The literals that one operation copies. `stored` and `derived` are the graphs that its pattern has read."""

    def __init__(
        self, pattern: WherePattern, index: ox.Store, stored: Mapping[str, LexicalForms], derived: Collection[Operand]
    ) -> None:
        self._pattern, self._index, self._stored, self._derived = pattern, index, stored, derived
        self._anywhere: dict[Any, Uses] = {}
        self._unsure: dict[Any, set[Any]] = {}
        self.restored: set[Any] = set()
        """The literals that are known to be as they were stored."""

    def restore(self, solution: Any, variables: Iterable[ox.Variable], wanted: Iterable[ox.Variable]) -> Any:
        """The solution, with the values of the `wanted` variables as they were written."""
        pattern = self._pattern
        copied = [
            variable
            for variable in wanted
            if (variable in pattern.matched or variable in pattern.chosen) and may_be_normalized(solution[variable])
        ]
        if not copied:
            return solution
        row = defaultdict(lambda: None, {variable: solution[variable] for variable in variables})
        nodes = pattern.iris | {term for term in row.values() if isinstance(term, ox.NamedNode | ox.BlankNode)}
        for variable in copied:
            value = row[variable]
            uses = self._uses_by(nodes, value) if pattern.names_subjects else self._uses_anywhere(value)
            forms = {
                written
                for predicate, written in uses | self._uses_in_derived.get(value, set())
                if predicate in nodes or not pattern.names_predicates
            }
            if len(forms) == 1 and variable not in pattern.chosen:
                row[variable] = forms.pop()
                self.restored.add(row[variable])
            elif forms - {value}:
                self._unsure.setdefault(value, set()).update(forms - {value})
        return row

    def warnings(self) -> list[str]:
        """A warning for each literal that may not have been copied as it was written."""
        return [
            f"{value} was inserted in this normalised form, though it may be a copy of "
            f"{' or '.join(sorted(map(str, forms))[:3])}; ADD, COPY and INSERT DATA keep a literal as it is written"
            for value, forms in self._unsure.items()
        ]

    def _uses_by(self, subjects: Collection[Any], value: Any) -> Uses:
        return {
            (triple.predicate, triple.object)
            for forms in self._stored.values()
            for subject in subjects
            for triple in forms.of(subject, value)
        }

    def _uses_anywhere(self, value: Any) -> Uses:
        if value not in self._anywhere:
            uses = self._anywhere[value] = set()
            for graph, forms in self._stored.items():
                quads: list[Any] = list(self._index.quads_for_pattern(None, None, value, graph_term(graph)))
                uses.update((one.predicate, one.object) for quad in quads for one in forms.of(quad.subject, value))
        return self._anywhere[value]

    @cached_property
    def _uses_in_derived(self) -> dict[Any, Uses]:
        uses: dict[Any, Uses] = {}
        for operand in self._derived:
            for triple, value in with_indexed_values(operand.document().ntriples.split(b"\n")):
                uses.setdefault(value, set()).add((triple.predicate, triple.object))
        return uses
