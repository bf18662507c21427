"""Clashes among individuals: one in disjoint or empty classes, with too many values, or different from itself."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, NoReturn

import pyoxigraph as ox

from lwonto_store.errors import InconsistentError
from lwonto_store.logic.constraints import AtLeast, Constraint, Empty, Role, disjoint
from lwonto_store.logic.explanation import explain
from lwonto_store.namespaces import OWL, RDF, XSD
from lwonto_store.owl.built_in import NOTHING
from lwonto_store.owl.constraint_text import line, role_text
from lwonto_store.reasoning.facts import values
from lwonto_store.reasoning.layer import Problem

_NUMBERS = re.compile(re.escape(XSD) + r"(decimal|int|long|short|byte|\w*[iI]nteger|unsigned\w+)")
_WHO = "the layer individuals"


class Clashes:
    """Looks for clashes. A check that finds one raises `InconsistentError`, with its facts and constraints."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._facts, self._theory = problem, problem.facts(), problem.ontology.theory
        self._graph, self._nodes = self._theory.graph, self._theory.graph.nodes
        self._same: dict[Any, Any] = {}
        self._groups: dict[Any, set[Any]] = {}
        """For an individual, the axioms that say it differs from their other members."""

    def _name(self, term: Any) -> str:
        return "[]" if isinstance(term, ox.BlankNode) else self._facts.names.shortened(str(term))

    def _node(self, type_: Any, out: Any, in_: Any) -> int | None:
        if type_ is not None:
            return self._graph.class_node(type_.value) if isinstance(type_, ox.NamedNode) else None
        link = out or in_
        return self._nodes.least_above(AtLeast(Role(link.value, out is None))) if link else None

    def stated(self, individual: Any, type_: Any, out: Any, in_: Any) -> dict[int, str]:
        """The node that one fact puts an individual in, with the fact as text.

        The fact gives it the class `type_`, a value of the property `out`, or makes it a value of `in_`.
        """
        name, term = self._name(individual), self._name(type_ or out or in_)
        relation = "Type" if type_ else "has a value of" if out else "is a value of"
        text = f"{name} {relation} {term}"
        if type_ == ox.NamedNode(NOTHING):
            self._fail([text])
        return {} if (node := self._node(type_, out, in_)) is None else {node: text}

    def _fail(self, facts: Iterable[str], goals: Iterable[Constraint] = ()) -> NoReturn:
        steps = explain(self._theory, list(goals)) or []
        raise InconsistentError(self._problem.layer, [*facts, *(line(each, self._facts.names.short) for each in steps)])

    def _clash(self, nodes: Iterable[int]) -> tuple[int, ...]:
        """An empty node, or two that are disjoint, or nothing."""
        met: dict[int, tuple[int, int]] = {}
        for node in sorted(nodes):
            if self._graph.is_empty(node):
                return (node,)
            for group, side in self._graph.sides(node).items():
                if met.setdefault(group, (side, node))[0] != side:
                    return met[group][1], node
        return ()

    def require_compatible(self, reasons: Mapping[int, str]) -> None:
        """Checks that one individual can be in all these nodes. Each comes with the fact that puts it there."""
        if clash := self._clash(reasons):
            concepts = list(map(self._nodes.concept, clash))
            self._fail(map(reasons.__getitem__, clash), disjoint(concepts) if len(clash) > 1 else [Empty(concepts[0])])

    def _can_clash(self, node: int | None) -> bool:
        return node is not None and (self._graph.is_empty(node) or bool(self._graph.members_above(node)))

    def _representative(self, individual: Any) -> Any:
        while (other := self._same.get(individual, individual)) != individual:
            self._same[individual] = self._same.get(other, other)
            individual = other
        return individual

    def _read_identity(self) -> None:
        for one, other in self._facts.select(f"SELECT ?x ?y WHERE {{ ?x <{OWL}sameAs> ?y }}"):
            self._same[self._representative(one)] = self._representative(other)
        groups: dict[Any, list[Any]] = {}
        for pair in self._facts.select(f"SELECT ?x ?y WHERE {{ ?x <{OWL}differentFrom> ?y }}"):
            groups[pair] = list(pair)
        members = f"(<{OWL}members>|<{OWL}distinctMembers>)/<{RDF}rest>*/<{RDF}first>"
        if self._facts.ask(f"ASK {{ ?g a <{OWL}AllDifferent> }}"):
            query = f"SELECT DISTINCT ?g ?x WHERE {{ ?g a <{OWL}AllDifferent> . ?g {members} ?x }}"
            for group, member in self._facts.select(query):
                groups.setdefault(group, []).append(member)
        for group, listed in groups.items():
            seen: dict[Any, Any] = {}
            for member in listed:
                if (same := self._representative(member)) in seen:
                    names = self._name(seen[same]), self._name(member)
                    self._fail([" DifferentFrom ".join(names), " SameAs ".join(names)])
                seen[same] = member
                self._groups.setdefault(same, set()).add(group)

    def in_all(self) -> None:
        """Looks at every individual, but fetches only the facts that can take part in a clash."""
        graph, nodes, facts = self._graph, self._nodes, self._facts
        self._read_identity()
        used = facts.iris("SELECT DISTINCT ?c WHERE { ?x a ?c }")
        parts = [("type", "?x a ?type", [c for c in used if c == NOTHING or self._can_clash(graph.class_node(c))])]
        directions = (("out", "?x ?out ?y", False), ("in", "?y ?in ?x FILTER (!isLiteral(?x))", True))
        for variable, pattern, inverted in directions:
            starts = ((iri, nodes.index(AtLeast(Role(iri, inverted)))) for iri in nodes.properties)
            parts.append((variable, pattern, [iri for iri, node in starts if self._can_clash(node)]))
        # One query, since the label of a blank node holds only within one result.
        union = " UNION ".join(f"{{ {values(name, iris)} {pattern} }}" for name, pattern, iris in parts if iris)
        found: dict[Any, dict[int, tuple[Any, ...]]] = {}
        headers = set(map(ox.NamedNode, self._problem.ontology.reading.iris))
        for row in facts.select(f"SELECT DISTINCT ?x ?type ?out ?in WHERE {{ {union} }}") if union else ():
            if (node := self._node(*row[1:])) is None:
                self.stated(*row)
            elif row[0] not in headers:
                found.setdefault(self._representative(row[0]), {})[node] = row
        checked = set()
        for rows in sorted(found.values(), key=lambda rows: str(next(iter(rows.values()))[0])):
            if (signature := frozenset(rows)) not in checked:
                self._problem.deadline.left(_WHO)
                checked.add(signature)
                self.require_compatible(self._reasons(rows))
        for role in range(nodes.role_count):
            if counted := [node for node in nodes.of_role(role)[1:] if self._bounds(node)]:
                self._count(role, counted, found)

    def _reasons(self, rows: Mapping[int, tuple[Any, ...]]) -> dict[int, str]:
        return {node: text for row in rows.values() for node, text in self.stated(*row).items()}

    def _bounds(self, node: int) -> bool:
        """Whether `≥n r` can clash with more than `∃r` can."""
        graph = self._graph
        return graph.is_empty(node) != graph.is_empty(node - 1) or graph.sides(node) != graph.sides(node - 1)

    def _count(self, role: int, counted: list[int], found: Mapping[Any, Mapping[int, tuple[Any, ...]]]) -> None:
        """Names alone do not make two individuals different, so only values that are known to differ are counted."""
        self._problem.deadline.left(_WHO)
        roles = map(self._nodes.role, self._graph.roles.below([role]))
        union = " UNION ".join(
            f"{{ ?y <{each.property}> ?x }}" if each.inverted else f"{{ ?x <{each.property}> ?y }}" for each in roles
        )
        linked: dict[Any, list[Any]] = {}
        for owner, value in self._facts.select(f"SELECT DISTINCT ?x ?y WHERE {{ {union} FILTER (!isLiteral(?x)) }}"):
            linked.setdefault(self._representative(owner), []).append(value)
        counts = self._nodes.role(role)
        for owner, all_values in linked.items():
            if len(all_values) < 2 or len(different := self._different(all_values)) < 2:
                continue
            if node := self._nodes.least_above(AtLeast(counts, len(different))):
                shown = ", ".join(map(self._name, different[:10])) + (", …" if len(different) > 10 else "")
                name = role_text(counts, self._facts.names.short)
                text = f"{self._name(owner)} has {len(different)} different values of {name}: {shown}"
                # A blank node's label may differ between two results of an endpoint, and so name another node.
                known = {} if isinstance(owner, ox.BlankNode) else found.get(owner, {})
                self.require_compatible({**self._reasons(known), node: text})

    def _different(self, terms: list[Any]) -> list[Any]:
        """Some of the terms, of which no two can be the same."""
        terms = sorted(terms, key=str)
        literals = {key: each for each in terms if isinstance(each, ox.Literal) and (key := _value(each)) is not None}
        chosen: list[Any] = []
        for term in dict.fromkeys(map(self._representative, terms)):
            if term in self._groups and all(self._groups[term] & self._groups[other] for other in chosen):
                chosen.append(term)
        return max(list(literals.values()), chosen, key=len)


def _value(literal: ox.Literal) -> object:
    """What is equal for two literals exactly when their values are; None where that is not known."""
    datatype, text = literal.datatype.value, literal.value
    if literal.language or datatype == XSD + "string":
        return text, literal.language
    if _NUMBERS.fullmatch(datatype) and re.fullmatch(r"[+-]?[0-9]+(\.[0-9]*)?", text):
        return Decimal(text)
    if datatype == XSD + "boolean" and text in ("true", "false", "1", "0"):
        return datatype, text in ("true", "1")
    return (datatype, text) if datatype == XSD + "date" and re.fullmatch(r"\d{4}-\d\d-\d\d", text) else None
