"""Rewrites one block: the triple patterns and paths that a group joins.

A block gives a solution once for each node that its variables and blank nodes match, and, as in Oxigraph, for each node
inside a sequence and each property of a negated set.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol, assert_never

import pyoxigraph as ox

from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import OWL, RDF, RDFS
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import BUILT_IN_ANNOTATIONS, NOTHING, THING, TYPE
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths
from lwonto_store.queries.algebra import ALWAYS, NEVER, Node, Pattern, Triple
from lwonto_store.queries.paths import Path
from lwonto_store.queries.scope import in_order, mentioned
from lwonto_store.reasoning.answering.blank_nodes import Tree, as_tree, components, may_be_unnamed, somewhere
from lwonto_store.reasoning.answering.open_terms import HIERARCHY, in_hierarchy
from lwonto_store.reasoning.answering.relevance import EVERY_TERM
from lwonto_store.reasoning.answering.rules import Gap, Rules
from lwonto_store.reasoning.answering.sets import IS_A, all_of, any_of, none_of, one_of, table

_PLAIN = {TYPE, THING, NOTHING, RDFS + "Resource", RDF + "first", RDF + "rest", RDF + "value", *BUILT_IN_ANNOTATIONS}


class Finder(Protocol):
    """Gives the pattern that finds what follows: in the data as stated, or in data to which that has been added."""

    rules: Rules
    gaps: list[Gap]
    fresh: Callable[[str], ox.Variable]

    def members(self, node: Node, goals: Sequence[ex.Expression]) -> Pattern:
        """The node is in one of the concepts."""

    def links(self, subject: Node, role: Role, value: Node) -> Pattern:
        """The role links the subject to the value."""

    def any_type(self, node: Node, type_: ox.Variable) -> Pattern:
        """`node a ?type`."""

    def any_link(self, subject: Node, predicate: ox.Variable, value: Node) -> Pattern:
        """`subject ?predicate value`."""

    def step(self, step: Role | paths.AnyBut) -> Path:
        """The path for one step under `*`, `+` or `?`."""

    def added_nodes(self, one: Node, other: Node, *, are_individuals: bool) -> Pattern:
        """Both variables are a node that only the ontology brings in, which a path of length zero then matches."""

    def implied(self, role: Role) -> set[ex.Expression]:
        """The concepts that whatever has a value of the role is in."""


class Block:
    """The triples of one block, with its sequences cut into steps, and with the trees of its blank nodes set apart."""

    def __init__(self, triples: Sequence[Triple], rules: Rules, fresh: Callable[[str], ox.Variable]) -> None:
        self._fresh = fresh
        self._triples = [step for triple in triples for step in self._steps(triple)]
        self._counted = mentioned(self._triples)
        self._variables: dict[Node, ox.Variable] = {}
        self.trees: list[Tree] = []
        self.gaps: list[Gap] = []
        self.asked: set[ex.Expression] = set()
        """The concepts and properties on which its answers depend directly."""
        for group in components(self._triples):
            if not may_be_unnamed(rules, group):
                continue
            if (tree := as_tree(group)) is None:
                self._note(
                    "blank nodes that join variables, form a cycle or meet a path match only values that the data has"
                )
            else:
                self.trees.append(tree)
                self._triples = [triple for triple in self._triples if triple not in group]
        self._triples = [al.with_terms(triple, self._counting) for triple in self._triples]

    def _steps(self, triple: Triple) -> Iterator[Triple]:
        subject, path, value = triple.fields()
        if isinstance(path, Role) and path.inverted:
            yield Triple(value, path.inverse(), subject)
        elif isinstance(path, paths.Chain):
            middles = [self._fresh("step") for _ in path.parts[1:]]
            for step in zip([subject, *middles], path.parts, [*middles, value], strict=True):
                yield from self._steps(Triple(*step))
        else:
            yield triple

    def _counting(self, node: Node) -> Node:
        """The node; for a blank one, a variable by which the solutions are told apart."""
        if isinstance(node, ox.BlankNode) and node not in self._variables:
            self._counted.add(self._variables.setdefault(node, self._fresh("blank")))
        return self._variables.get(node, node)

    def _note(self, cause: str) -> None:
        self.gaps.append(Gap(cause))

    def pattern(self, finder: Finder) -> al.Distinct:
        """The pattern with the same solutions on the data as the block has on all that follows from it."""
        implied: dict[Node, set[ex.Expression]] = {}
        for subject, role, _ in map(Triple.fields, self._triples):
            if isinstance(role, Role) and role != IS_A:
                implied.setdefault(subject, set()).update(finder.implied(role))
        parts = []
        for subject, path, value in map(Triple.fields, self._triples):
            if isinstance(path, paths.AnyBut) and mentioned([subject, value]):
                self._counted.add(predicate := self._fresh("property"))
                parts.append(self._any_but(finder, subject, path, value, predicate))
            elif path != IS_A or not isinstance(value, ox.NamedNode) or value.value not in implied.get(subject, ()):
                parts.append(self._triple(finder, subject, path, value))
        parts += [self._tree(finder, tree) for tree in self.trees]
        return al.Distinct(all_of(parts), tuple(in_order(self._counted)))

    # Blank nodes

    def _tree(self, finder: Finder, tree: Tree) -> Pattern:
        if not isinstance(tree.node, ox.BlankNode):
            return self._below(finder, tree, tree.node, self._counting)
        self.asked.add(EVERY_TERM)

        def in_data(name: Callable[[Node], Node]) -> Pattern:
            return self._below(finder, tree, name(tree.node), name)

        exists = al.Exists(finder.members(self._fresh("value"), [somewhere(tree.concept)]))
        return self._or_else(in_data, NEVER if exists.pattern == NEVER else al.where(ALWAYS, exists))

    def _below(self, finder: Finder, tree: Tree, node: Node, name: Callable[[Node], Node]) -> Pattern:
        """What a tree says of its node. `name` gives the variable for a blank node."""
        parts = [self._triple(finder, node, IS_A, al.named(each)) for each in tree.classes]
        for role, branch in tree.branches:

            def in_data(name: Callable[[Node], Node], role: Role = role, branch: Tree = branch) -> Pattern:
                value = name(branch.node)
                return all_of([self._triple(finder, node, role, value), self._below(finder, branch, value, name)])

            if isinstance(branch.node, ox.BlankNode):
                self.asked.add(concept := ex.SomeValuesFrom(role, branch.concept))
                parts.append(self._or_else(in_data, finder.members(node, [concept]), name))
            else:
                parts.append(in_data(name))
        return all_of(parts)

    def _or_else(
        self,
        in_data: Callable[[Callable[[Node], Node]], Pattern],
        known_to_exist: Pattern,
        name: Callable[[Node], Node] | None = None,
    ) -> Pattern:
        """A solution for each match of a blank node in the data; or else one, if a match is known to exist."""

        def unshared(node: Node) -> Node:
            return self._fresh("blank") if isinstance(node, ox.BlankNode) else node

        has_none = al.operation("!", al.Exists(in_data(unshared)))
        return any_of([in_data(name or self._counting), al.where(known_to_exist, has_none)])

    # Triples and paths

    def _triple(self, finder: Finder, subject: Node, path: Path | ox.Variable, value: Node) -> Pattern:
        match path:
            case ox.Variable():
                self.asked.add(EVERY_TERM)
                return any_of([finder.any_link(subject, path, value), self._about_terms(finder, subject, path, value)])
            case Role(_, True):
                return self._triple(finder, value, path.inverse(), subject)
            case Role() if path == IS_A:
                return self._typed(finder, subject, value)
            case Role(iri):
                self._ask(iri)
                stated = finder.links(subject, path, value)
                return any_of([in_hierarchy(finder.rules, subject, iri, value), stated]) if iri in HIERARCHY else stated
            case paths.Choice(parts):
                return any_of(self._triple(finder, subject, part, value) for part in parts)
            case paths.Chain():
                return all_of(
                    self._triple(finder, *step.fields()) for step in self._steps(Triple(subject, path, value))
                )
            case paths.AnyBut():
                return self._any_but(finder, subject, path, value, self._fresh("property"))
            case paths.Repeat():
                return self._repeated(finder, subject, path, value)
        assert_never(path)

    def _typed(self, finder: Finder, node: Node, type_: Node) -> Pattern:
        if isinstance(type_, ox.NamedNode):
            self._ask(type_.value)
            return finder.members(node, [THING if type_.value == RDFS + "Resource" else type_.value])
        self._ask(EVERY_TERM)
        return finder.any_type(node, type_) if isinstance(type_, ox.Variable) else Triple(node, IS_A, type_)

    def _any_but(
        self, finder: Finder, subject: Node, path: paths.AnyBut, value: Node, predicate: ox.Variable
    ) -> Pattern:
        one, other = (value, subject) if path.inverted else (subject, value)
        return none_of(self._triple(finder, one, predicate, other), predicate, path.properties)

    def _repeated(self, finder: Finder, subject: Node, path: paths.Repeat, value: Node) -> Pattern:
        """A path under `*`, `+` or `?`, which must stay a path."""
        for step in paths.steps_of(path):
            self._ask(step.property if isinstance(step, Role) and step.property != TYPE else EVERY_TERM)
        branches: list[Pattern] = [Triple(subject, paths.with_steps(path, finder.step), value)]
        if isinstance(path.path, Role) and path.path.property in HIERARCHY:
            branches.append(self._triple(finder, subject, path.path, value))
        if paths.may_stay(path):
            # Oxigraph finds no path of length zero from a constant that is in no triple.
            if fixed := [end for end in (subject, value) if isinstance(end, al.Constant)]:
                branches.append(table([subject, value], [[fixed[0], fixed[0]]]))
            elif isinstance(subject, ox.Variable) and isinstance(value, ox.Variable):
                are_individuals = not self._individuals.isdisjoint((subject, value))
                branches.append(finder.added_nodes(subject, value, are_individuals=are_individuals))
        return any_of(branches)

    def _about_terms(self, finder: Finder, subject: Node, predicate: ox.Variable, value: Node) -> Pattern:
        """What a variable property matches in the ontology's hierarchy. That is listed only where a term is named."""
        terms = finder.rules.kinds.vocabulary
        fixed = [end for end in (subject, value) if not isinstance(end, ox.Variable)]
        if not all(isinstance(end, ox.NamedNode) and (end.value == THING or end.value in terms) for end in fixed):
            return NEVER
        if not terms or not fixed or not self._individuals.isdisjoint((subject, value)):
            return NEVER
        self._note("of the ontology's own axioms, a variable property matches only the hierarchy of named terms")
        return any_of(
            all_of([in_hierarchy(finder.rules, subject, each, value), one_of(predicate, [each])])
            for each in sorted(HIERARCHY)
        )

    @property
    def _individuals(self) -> set[Node]:
        """The variables that another triple of the block shows to stand for data, and so for no class or property."""
        found: set[Node] = set()
        for subject, path, value in map(Triple.fields, self._triples):
            if path == IS_A:
                found.add(subject)
            elif not isinstance(path, ox.Variable) and _is_of_data(path):
                found.update((subject, value))
        return {node for node in found if isinstance(node, ox.Variable)}

    def _ask(self, term: str) -> None:
        self.asked.add(term)
        if term in HIERARCHY:
            self._note(f"a pattern with <{term}> finds named terms only, and passes over those that are empty")
        elif term.startswith((OWL, RDF, RDFS)) and term not in _PLAIN:
            self._note(f"a pattern with <{term}> matches only what the data states")


def _is_of_data(path: Path) -> bool:
    """Whether each match of the path has a link at both ends whose property is not built in."""
    steps = paths.steps_of(path)
    is_own = all(isinstance(step, Role) and not step.property.startswith((OWL, RDF, RDFS)) for step in steps)
    return is_own and not paths.may_stay(path)
