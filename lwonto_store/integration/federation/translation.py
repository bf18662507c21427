"""Writes a pattern of the queries' vocabulary in the vocabulary of one source."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import pyoxigraph as ox

from lwonto_store.integration.answering.patterns import (
    NEVER,
    Compound,
    Condition,
    Linked,
    Node,
    Path,
    Pattern,
    Stated,
    Typed,
    all_of,
    joined_path,
    named,
    table,
    variables_of,
)
from lwonto_store.integration.answering.writer import Lines, Variables, Writer, enclosed
from lwonto_store.integration.federation.pattern_analysis import NO_LINK, STAY, Leaf
from lwonto_store.integration.federation.views import View
from lwonto_store.integration.formulas.formula import NOTHING, Formula, any_of, operands
from lwonto_store.integration.formulas.patterns import Patterns, union
from lwonto_store.logic.constraints import Role
from lwonto_store.owl.built_in import TYPE


def own_path(view: View, path: Path) -> Path | None:
    """The path in the source's terms, or None if one of its steps is more there than a choice of properties."""
    if isinstance(path, Role):
        choices = operands(view.formula(path), "or")
        if any(each.kind != "role" for each in choices) or (path.property == TYPE and view.translated(of_classes=True)):
            return None
        return joined_path("|", [each.value for each in choices] or [NO_LINK])
    if path.operator == "!":
        return path if view.source.map is None and not view.is_closed else None
    parts = [own for part in path.parts if (own := own_path(view, part)) is not None]
    return Compound(path.operator, tuple(parts)) if len(parts) == len(path.parts) else None


class SourceWriter(Writer):
    """Writes the patterns that go to one source. `plain` writes them once they are in its vocabulary."""

    def __init__(self, view: View, plain: Writer) -> None:
        super().__init__({}, plain.fresh)
        self._view, self._plain = view, plain

    def term(self, node: Node) -> str:
        return self._plain.term(node)

    def leaf(self, pattern: Leaf, bound: Variables) -> Lines:
        match pattern:
            case Typed(subject, classes):
                return self._either(self._branches(any_of(map(self._view.formula, classes)), [subject], bound))
            case Stated(subject, predicate, value):
                return self._any_link(subject, predicate, value)
            case Linked(subject, Role(iri, True), value):
                return self.leaf(Linked(value, Role(iri), subject), bound)
            case Linked(subject, Role(iri), value) if iri == TYPE:
                return self._either(self._types(subject, value))
            case Linked(subject, Role() as role, value):
                return self._either(self._branches(self._view.formula(role), [subject, value], bound))
            case Linked(subject, path, value) if path == STAY:
                return self._nodes(subject, value)
        own = own_path(self._view, pattern.path)
        assert own is not None, "a source is sent only the paths that it can follow"
        return self._plain.leaf(Linked(pattern.subject, own, pattern.value), bound)

    def _either(self, branches: Sequence[Lines]) -> Lines:
        if len(branches) == 1:
            return branches[0]
        return union(branches) if branches else self._plain.group(NEVER, frozenset())

    def _group(self, *parts: Pattern) -> Lines:
        pattern = all_of(parts)
        return self._plain.group(pattern, variables_of(pattern))

    def _branches(self, formula: Formula, nodes: Sequence[Node], bound: Variables = frozenset()) -> list[Lines]:
        """The alternatives of a formula, about one node or two."""
        choices = operands(formula, "or")
        classes = tuple(each.value for each in choices if each.kind == "class")
        roles = [each.value for each in choices if each.kind == "role"]
        # The source's own ontology is folded in later, which is cheaper for a named class than for a table of them.
        lists = [(each,) for each in classes] if self._view.source.ontology else [classes]
        leaves: list[Leaf] = [Typed(nodes[0], each) for each in lists if each]
        if roles:
            leaves.append(Linked(nodes[0], joined_path("|", roles), nodes[1]))
        branches = [self._plain.leaf(each, bound if len(choices) == len(classes) else frozenset()) for each in leaves]
        return branches + [self._computed(each, nodes) for each in choices if each.kind not in ("class", "role")]

    def _computed(self, formula: Formula, nodes: Sequence[Node]) -> Lines:
        """A formula that may count or negate. It is written about distinct variables, which then equal the nodes."""
        variables: list[ox.Variable] = []
        tests: Lines = []
        for node in nodes:
            if isinstance(node, ox.Variable) and node not in variables:
                variables.append(node)
            else:
                variables.append(self.fresh("given"))
                tests.append(f"FILTER(sameTerm({variables[-1]}, {self.term(node)}))")
        patterns = Patterns(lambda iri: self.term(named(iri)), lambda: str(self.fresh("v")))
        return enclosed("{", [*patterns.of(formula, *map(str, variables)), *tests])

    def _not_among(self, node: Node, iris: Sequence[str]) -> Pattern:
        listed = ", ".join(f"{{{at}}}" for at in range(1, len(iris) + 1))
        return Condition(f"{{0}} NOT IN ({listed})", (node, *map(named, iris))) if iris else all_of([])

    def _with_term(self, lines: Lines, variable: ox.Variable, iri: str) -> Lines:
        return [*enclosed("{", lines), f"VALUES {variable} {{ {self.term(named(iri))} }}"]

    def _open(self, formulas: Mapping[str, Formula], nodes: Sequence[Node], term: ox.Variable) -> list[Lines]:
        """The branches that bind `term` to each translated class of one node, or property between two."""
        own, rows, branches = self.fresh("own"), [], []
        for iri, formula in formulas.items():
            for each in operands(formula, "or"):
                if each.kind == "class":
                    rows.append([named(each.value), named(iri)])
                elif each.kind == "role" and not each.value.inverted:
                    rows.append([named(each.value.property), named(iri)])
                else:
                    branches.append(self._with_term(self._either(self._branches(each, nodes)), term, iri))
        stated = Linked(nodes[0], Role(TYPE), own) if len(nodes) == 1 else Stated(nodes[0], own, nodes[1])
        return [self._group(table([own, term], rows), stated), *branches] if rows else branches

    def _types(self, subject: Node, value: Node) -> list[Lines]:
        view, stated = self._view, Linked(subject, Role(TYPE), value)
        if isinstance(value, ox.NamedNode):
            return self._branches(view.formula(value.value), [subject])
        branches = [] if view.is_closed else [self._group(stated, self._not_among(value, sorted(view.hidden)))]
        if isinstance(value, ox.Variable):
            branches += self._open(view.translated(of_classes=True), [subject], value)
        return branches

    def _any_link(self, subject: Node, predicate: ox.Variable, value: Node) -> Lines:
        view, stated = self._view, Stated(subject, predicate, value)
        if view.source.map is None and not view.is_closed:
            return self._plain.leaf(stated, frozenset())
        unmapped = self._not_among(predicate, [TYPE, *sorted(view.hidden)])
        branches = [] if view.is_closed else [self._group(stated, unmapped)]
        branches += self._open(view.translated(of_classes=False), [subject, value], predicate)
        branches += [self._with_term(lines, predicate, TYPE) for lines in self._types(subject, value)]
        return self._either(branches)

    def _nodes(self, one: Node, other: Node) -> Lines:
        """The paths of no step: both variables are the same subject or value."""
        predicate, far = self.fresh("property"), self.fresh("value")
        lines = union([self._any_link(one, predicate, far), self._any_link(far, predicate, one)])
        return enclosed("{", [*lines, f"BIND({one} AS {other})"]) if one != other else lines


def can_have(view: View, leaf: Leaf) -> bool:
    """Whether the source may have a match of a leaf, or a step of its path."""
    match leaf:
        case Typed(_, classes):
            return any(view.formula(each) != NOTHING for each in classes)
        case Linked(_, Role(iri), _) if iri == TYPE:
            return not view.is_closed or bool(view.translated(of_classes=True))
        case Linked(_, Role() as role, _):
            return view.formula(role) != NOTHING
        case Linked(subject, Compound(operator, parts) as path, value) if operator != "!" and path != STAY:
            return any(can_have(view, Linked(subject, part, value)) for part in parts)
    return True
