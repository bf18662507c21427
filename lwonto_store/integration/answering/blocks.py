"""Rewrites one block of triple patterns: a basic graph pattern, with its property paths."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import pyoxigraph as ox

from lwonto_store.integration.answering import open_terms
from lwonto_store.integration.answering.blank_nodes import Tree, as_tree, components
from lwonto_store.integration.answering.patterns import (
    NEVER,
    Compound,
    Condition,
    Linked,
    Node,
    Path,
    Pattern,
    all_of,
    any_of,
    joined_path,
    named,
    steps_of,
    table,
)
from lwonto_store.integration.answering.rules import Rules
from lwonto_store.integration.answering.saturation import ANY_VALUE
from lwonto_store.integration.answering.triples import TriplePattern, TripleReader
from lwonto_store.integration.answering.unfolding import Unfolding
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import OWL, RDF, RDFS
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import BUILT_IN_ANNOTATIONS, NOTHING, THING, TYPE

EVERY_TERM = "*"
"""Among the terms that a query asks for, this stands for all."""
_PLAIN = {TYPE, THING, NOTHING, RDFS + "Resource", RDF + "first", RDF + "rest", RDF + "value", *BUILT_IN_ANNOTATIONS}


class Block:
    """The triples of one block, with its sequences cut into steps and its blank nodes rolled up."""

    def __init__(self, reader: TripleReader, fresh: Callable[[str], ox.Variable]) -> None:
        self.written, self._blanks, self._fresh = reader.triples, set(reader.blanks.values()), fresh
        nodes = (node for triple in self.written for node in triple if isinstance(node, ox.Variable))
        self.variables = [node for node in dict.fromkeys(nodes) if node not in self._blanks]
        self.middles: list[ox.Variable] = []
        """The nodes inside sequences. SPARQL gives a solution once for each way through them."""
        self._triples = [step for triple in self.written for step in self._steps(triple)]
        self._trees: list[Tree] = []
        self._not_in_trees: list[TriplePattern] = []
        self.asked: set[str] = set()
        """The classes and properties on which its answers depend directly."""

    @property
    def has_blanks(self) -> bool:
        """Whether it has blank nodes."""
        return bool(self._blanks)

    def _steps(self, triple: TriplePattern) -> Iterator[TriplePattern]:
        subject, path, value = triple
        if isinstance(path, Role) and path.inverted:
            yield TriplePattern(value, path.inverse(), subject)
        elif isinstance(path, Compound) and path.operator == "/":
            middles = [self._fresh("step") for _ in path.parts[1:]]
            self.middles += middles
            for step in zip([subject, *middles], path.parts, [*middles, value], strict=True):
                yield from self._steps(TriplePattern(*step))
        else:
            yield triple

    def roll_up(self, rules: Rules) -> None:
        """Replaces each tree of blank nodes by a concept, and adds that to the rules. Call it before `saturate`."""
        for group in components(self._triples, self._blanks):
            if (tree := as_tree(group, self._blanks)) is None:
                self._not_in_trees += group
                continue
            self._triples = [triple for triple in self._triples if triple not in group]
            concept = rules.seek(tree.concept)
            self.asked |= {concept} if isinstance(concept, str) else concept.terms
            if tree.root is None:
                # The concept has a member if something is in it, or has an unnamed value that is, and so on.
                somewhere = ex.UnionOf((concept, ANY_VALUE.property))
                rules.include(concept, somewhere)
                further = ex.SomeValuesFrom(ANY_VALUE, somewhere)
                rules.sought.add(further)
                rules.include(further, somewhere)
                concept = somewhere
                self.asked.add(EVERY_TERM)
            self._trees.append(Tree(tree.root, concept))

    def pattern(self, unfolding: Unfolding) -> Pattern:
        """The pattern with the same solutions on the data as the block has on all that follows from it."""
        if self._not_in_trees and _may_be_unnamed(unfolding.rules, self._not_in_trees):
            unfolding.note(
                "blank nodes that join variables, form a cycle or meet a path match only values that the data has"
            )
        implied: dict[Node, set[ex.Expression]] = {}
        for subject, role, _ in self._triples:
            if isinstance(role, Role) and role.property != TYPE:
                implied.setdefault(subject, set()).update(unfolding.implied(role))
        parts = []
        for subject, path, value in self._triples:
            if path == Role(TYPE) and isinstance(value, ox.NamedNode) and value.value in implied.get(subject, ()):
                continue
            parts.append(self._triple(unfolding, subject, path, value))
        parts += [unfolding.members(root or self._fresh("blank"), [concept]) for root, concept in self._trees]
        return all_of(parts)

    def _triple(self, unfolding: Unfolding, subject: Node, path: Path | ox.Variable, value: Node) -> Pattern:
        if isinstance(path, ox.Variable):
            self.asked.add(EVERY_TERM)
            in_data = open_terms.any_property(unfolding, subject, path, value)
            return any_of([in_data, self._about_terms(unfolding, subject, path, value)])
        if isinstance(path, Compound):
            return self._compound(unfolding, subject, path, value)
        if path.inverted:
            return self._triple(unfolding, value, path.inverse(), subject)
        if path.property == TYPE:
            self._ask(unfolding, value.value if isinstance(value, ox.NamedNode) else EVERY_TERM)
            return open_terms.typed(unfolding, subject, value)
        self._ask(unfolding, path.property)
        stated = unfolding.links(subject, path, value)
        if path.property in open_terms.HIERARCHY:
            return any_of([open_terms.in_hierarchy(unfolding.rules, subject, path.property, value), stated])
        return stated

    def _about_terms(self, unfolding: Unfolding, subject: Node, predicate: ox.Variable, value: Node) -> Pattern:
        """What a variable property matches in the ontology's hierarchy. That is listed only where a term is named."""
        terms = unfolding.rules.kinds.vocabulary
        constants = [end for end in (subject, value) if not isinstance(end, ox.Variable)]
        if any(isinstance(end, ox.Literal) or (end.value != THING and end.value not in terms) for end in constants):
            return NEVER
        if not terms or not self._individuals.isdisjoint((subject, value)):
            return NEVER
        if not constants:
            unfolding.note("a variable property between two variables does not match the ontology's own hierarchy")
            return NEVER
        unfolding.note("of the ontology's own axioms, a variable property matches only the hierarchy of named terms")
        return any_of(
            all_of(
                [open_terms.in_hierarchy(unfolding.rules, subject, each, value), table([predicate], [[named(each)]])]
            )
            for each in sorted(open_terms.HIERARCHY)
        )

    @property
    def _individuals(self) -> set[Node]:
        """The variables that another triple of the block shows to stand for data, and so for no class or property."""
        found: set[Node] = set()
        for subject, path, value in self._triples:
            if path == Role(TYPE):
                found.add(subject)
            elif not isinstance(path, ox.Variable) and _is_of_data(path):
                found.update((subject, value))
        return {node for node in found if isinstance(node, ox.Variable)}

    def _ask(self, unfolding: Unfolding, term: str) -> None:
        self.asked.add(term)
        if term in open_terms.HIERARCHY:
            unfolding.note(f"a pattern with <{term}> finds named terms only, and passes over those that are empty")
        elif term.startswith((OWL, RDF, RDFS)) and term not in _PLAIN:
            unfolding.note(f"a pattern with <{term}> matches only what the data states")

    def _compound(self, unfolding: Unfolding, subject: Node, path: Compound, value: Node) -> Pattern:
        if path.operator == "|":
            return any_of(self._triple(unfolding, subject, part, value) for part in path.parts)
        if path.operator == "/":
            middles = [self._fresh("step") for _ in path.parts[1:]]
            steps = zip([subject, *middles], path.parts, [*middles, value], strict=True)
            return all_of([self._triple(unfolding, *step) for step in steps])
        if path.operator == "!":
            branches = []
            for ends, is_inverted in (((subject, value), False), ((value, subject), True)):
                if excluded := [named(step.property) for step in steps_of(path) if step.inverted == is_inverted]:
                    predicate = self._fresh("property")
                    listed = ", ".join(f"{{{at}}}" for at in range(1, len(excluded) + 1))
                    condition = Condition(f"{{0}} NOT IN ({listed})", (predicate, *excluded))
                    branches.append(all_of([self._triple(unfolding, ends[0], predicate, ends[1]), condition]))
            return any_of(branches)
        (inner,) = path.parts
        if isinstance(inner, Role) and inner.property in open_terms.HIERARCHY:
            return any_of([self._triple(unfolding, subject, inner, value), Linked(subject, path, value)])
        return Linked(subject, self._repeated(unfolding, path), value)

    def _repeated(self, unfolding: Unfolding, path: Path) -> Path:
        """A path under `*`, `+` or `?`, which must stay a path."""
        if isinstance(path, Role):
            self._ask(unfolding, path.property)
            if path.property == TYPE:
                unfolding.note("rdf:type under *, + or ? in a path matches only what the data states")
            return unfolding.inner_path(path)
        if path.operator == "!":
            unfolding.note("a negated set under *, + or ? in a path matches only what the data states")
            return path
        parts = tuple(self._repeated(unfolding, part) for part in path.parts)
        if path.operator in ("|", "/"):
            return joined_path(path.operator, parts)
        if isinstance(parts[0], Compound) and parts[0].operator == "+":
            return Compound("+" if path.operator == "+" else "*", parts[0].parts)
        return Compound(path.operator, parts)


def _may_be_unnamed(rules: Rules, triples: list[TriplePattern]) -> bool:
    """Whether the ontology calls for a value that one of these blank nodes could stand for."""
    given = [each.role for each in rules.given if isinstance(each, ex.SomeValuesFrom)]
    properties = {upper.property for role in given for upper in rules.roles_above(role)}
    for _, path, _ in triples:
        if isinstance(path, ox.Variable | Compound) or path.property == TYPE or path.property in properties:
            return bool(given)
    return False


def _is_of_data(path: Path) -> bool:
    """Whether each match of the path has a link at both ends whose property is not built in."""
    if isinstance(path, Role):
        return not path.property.startswith((OWL, RDF, RDFS))
    return path.operator in ("|", "/", "+") and all(map(_is_of_data, path.parts))
