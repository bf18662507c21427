"""Decides goals and classifies, by looking at saturated contexts. It needs no `Ontology`, so it is cheap to make."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Self

from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import AtLeast, Constraint, Role
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS, DATATYPE, covering
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.goals import Goal
from lwonto_store.owl.kinds import Inference, Kinds
from lwonto_store.owl.rest import Outside
from lwonto_store.owl.weakening import Weakening
from lwonto_store.reasoning.el.reductions import MARKED, both, denials_of, inclusions_of
from lwonto_store.reasoning.el.rules import Rules
from lwonto_store.reasoning.el.saturation import Context, Saturation

_AXIOMS_BETWEEN_CHECKS = 4096


def no_limit() -> None:
    """The `check_time` that sets no limit."""


class Prover:
    """Reasons on a theory and the axioms outside it. A "yes" is always right; `coverage` says when a "no" is.

    >>> some = ex.SomeValuesFrom(Role("p"), "B")
    >>> Prover.of([ax.SubClassOf("A", some), ax.SubClassOf(some, "C")], Kinds({})).entails(Inclusion("A", "C"))
    True
    """

    def __init__(
        self,
        theory: Theory,
        kinds: Kinds,
        rest: Sequence[Outside],
        check_time: Callable[[], object] = no_limit,
        rules: Rules | None = None,
    ) -> None:
        """`check_time` is called now and then, and may raise an error to end the work. `rules` are still empty."""
        self.theory, self.rest, self.rules = theory, rest, rules or Rules(theory, kinds)
        self._graph, self._roles = theory.graph, self.rules.roles
        for place, outside in enumerate(rest):
            if place % _AXIOMS_BETWEEN_CHECKS == 0:
                check_time()
            self.rules.add(outside.axiom)
        self.rules.close()
        self.stated_values = len(self.rules.values)
        """How many of the rules' `values` come from axioms, and not from goals."""
        self._unfilled = _unfilled_roles(theory, rest)
        self.saturation = Saturation(self.rules, self._unfilled, check_time)

    @classmethod
    def of(
        cls,
        axioms: Iterable[ax.Axiom | Constraint],
        kinds: Kinds,
        check_time: Callable[[], object] = no_limit,
        terms: Iterable[str] = (),
    ) -> Self:
        """The prover for some axioms or constraints, and more `terms`. Its cost does not grow with `kinds`."""
        theory, rest = theory_of(axioms, kinds, terms)
        return cls(theory, kinds, rest, check_time)

    def forget(self) -> None:
        """Drops all that is saturated. That is needed after `check_time` has raised an error."""
        self.saturation = Saturation(self.rules, self._unfilled, self.saturation.check_time)

    # Contexts

    def context_of(self, expression: ex.Expression) -> Context:
        """The context of anything that is in the expression."""
        match expression:
            case ex.OneOf((only,)) if not isinstance(only, ex.Literal):
                return self.saturation.context([self.rules.single(only)])
        # A value's context knows nothing of its subject, so it would not show that there can be no such subject.
        for role in _inverses_needed(expression):
            if (subject := self.context_of(ex.MinCardinality(role.inverse(), 1))).is_empty:
                return subject
        return self.saturation.context(self.rules.right(expression), is_data=self._holds_literals(expression))

    def _holds_literals(self, expression: ex.Expression) -> bool:
        match expression:
            case ex.IntersectionOf(operands):
                return any(map(self._holds_literals, operands))
            case ex.Restriction(role):
                return role.inverted and self.rules.kinds.is_data_property(role.property)
        return self.rules.kinds.is_data_range(expression)

    @cached_property
    def clash(self) -> ex.Expression | None:
        """owl:Thing, or `{a}` for an individual, if it is found to be empty. Then there is no model."""
        candidates: list[ex.Expression] = [THING, *(ex.OneOf((each,)) for each in self.rules.individuals)]
        return next((each for each in candidates if self.context_of(each).is_empty), None)

    def nodes_of(self, context: Context) -> set[int]:
        """All the nodes of the constraint graph that a context is in."""
        size = len(self._graph.nodes)
        return self._graph.concepts.above(node for node in context.found if 0 <= node < size)

    def classes_of(self, context: Context) -> set[str]:
        """The named classes that a context that is not empty is in."""
        iris, vocabulary = self._graph.nodes.classes, self.theory.vocabulary
        return {iris[node] for node in self.nodes_of(context) if node < len(iris) and vocabulary[iris[node]] & CLASS}

    def has(self, context: Context, concept: int | None) -> bool:
        """Whether a context is in a concept that has a name."""
        if concept is None:
            return False
        if concept in context.found:
            return True
        size, reaches = len(self._graph.nodes), self._graph.concepts.reaches
        return 0 <= concept < size and any(reaches(node, concept) for node in context.found if 0 <= node < size)

    def values(self, context: Context, role: Role) -> Iterator[Context]:
        """The contexts of the values that anything in this context must have."""
        number = self._roles.number(role)
        seen = {link.target for link in context.links if number in link.above}
        yield from seen
        for transitive in self._roles.only_transitive:
            if number in self._roles.above(transitive):
                path, reached = [context], set[Context]()
                for each in path:
                    new = {link.target for link in each.links if transitive in link.above} - reached
                    reached |= new
                    path += new
                    yield from new - seen
                seen |= reached

    def _is_in(self, context: Context, expression: ex.Expression, memo: dict[object, bool]) -> bool:
        if (known := memo.get((context, expression))) is None:
            self.saturation.check_time()
            known = self.has(context, self.rules.known(expression)) or self._is_in_by_parts(context, expression, memo)
            memo[context, expression] = known
        return known

    def _is_in_by_parts(self, context: Context, expression: ex.Expression, memo: dict[object, bool]) -> bool:
        """Whether the context is in the expression because of the expression's parts."""
        rules = self.rules
        match expression:
            case ex.IntersectionOf(operands):
                return all(self._is_in(context, operand, memo) for operand in operands)
            case ex.UnionOf(operands):
                return any(self._is_in(context, operand, memo) for operand in operands)
            case ex.OneOf(members):
                return any(rules.single(member) in context.found for member in members)
            case ex.HasValue(role, value):
                return self._is_in_by_parts(context, ex.SomeValuesFrom(role, ex.OneOf((value,))), memo)
            case ex.HasSelf(role):
                looped = (
                    rules.self_restrictions[concept] for concept in rules.self_restrictions.keys() & context.found
                )
                return any(self._roles.number(role) in self._roles.above(each) for each in looped)
            case ex.MinCardinality(_, 0):
                return True
            case ex.SomeValuesFrom(role, filler) | ex.MinCardinality(role, 1, filler):
                if filler is None or rules.kinds.covers_values(role, filler):
                    domain = self._roles.domain_node(self._roles.number(role))
                    return self.has(context, domain) or any(self.values(context, role))
                return any(self._is_in(value, filler, memo) for value in self.values(context, role))
            case ex.MinCardinality(role, number, filler) if rules.kinds.covers_values(role, filler):
                node = self._graph.nodes.greatest_below(AtLeast(role, number))
                return node is not None and self.has(context, self._graph.concepts.representative[node])
        return False

    # Goals

    def entails(self, goal: Goal) -> bool:
        """Whether the goal is found to follow. Everything follows if there is no model."""
        if self.clash is not None or (isinstance(goal, Constraint) and self.theory.entails(goal)):
            return True
        inclusions = inclusions_of(goal)
        if inclusions is not None and all(self.is_below(*pair) for pair in inclusions):
            return True
        denials = denials_of(goal)
        return denials is not None and all(self.with_fact(fact).clash is not None for fact in denials)

    def with_fact(self, fact: ax.Assertion) -> Prover:
        """A new prover, which also has this fact."""
        return Prover(self.theory, self.rules.kinds, [*self.rest, Outside(fact)], self.saturation.check_time)

    def is_below(self, lower: ex.Expression, upper: ex.Expression) -> bool:
        """Whether the one expression is found to lie inside the other."""
        match lower, upper:
            case ex.UnionOf(operands), _:
                return all(self.is_below(operand, upper) for operand in operands)
            case ex.OneOf(members), _ if len(members) != 1:
                return all(self.is_below(ex.OneOf((member,)), upper) for member in members)
            case _, ex.IntersectionOf(operands):
                return all(self.is_below(lower, operand) for operand in operands)
        context = self.context_of(lower)
        if context.is_empty or self._is_in(context, upper, {}):
            return True
        match lower, upper:
            case ex.OneOf((only,)), ex.HasSelf(role):
                return self.is_below(lower, ex.HasValue(role, only))
            case _, ex.HasSelf(role):
                return self.is_below(both(lower, MARKED), ex.SomeValuesFrom(role, MARKED))
            case _, ex.ComplementOf(operand):
                return self.context_of(both(lower, operand)).is_empty
            case _, ex.MaxCardinality(role, number, filler):
                return self.context_of(both(lower, ex.MinCardinality(role, number + 1, filler))).is_empty
            case _, ex.ExactCardinality(role, number, filler):
                bounds = both(ex.MinCardinality(role, number, filler), ex.MaxCardinality(role, number, filler))
                return self.is_below(lower, bounds)
            case _, ex.AllValuesFrom(role, filler):
                return self.is_below(ex.MinCardinality(role.inverse(), 1), filler) or self.is_below(
                    lower, ex.MaxCardinality(role, 0)
                )
        return False

    # Classifying

    def class_arcs(self) -> tuple[dict[str, set[str]], set[str]]:
        """Arcs from each class that is not empty, whose transitive closure is the hierarchy; and the empty classes."""
        graph, iris, vocabulary = self._graph, self._graph.nodes.classes, self.theory.vocabulary
        order, size = graph.concepts, len(graph.nodes)
        is_class = [bool(vocabulary[iri] & CLASS) for iri in iris]
        members: dict[int, list[str]] = {}
        for node, iri in enumerate(iris):
            if is_class[node]:
                members.setdefault(order.representative[node], []).append(iri)
        beyond: dict[int, list[str]] = {representative: same[:1] for representative, same in members.items()}

        def next_classes(node: int) -> list[str]:
            if node not in beyond:
                beyond[node] = [members[each][0] for each in order.nearest(node, members.__contains__)]
            return beyond[node]

        uppers: dict[str, set[str]] = {}
        empty: set[str] = set()
        found: dict[int, set[int]] = {}
        for representative in order.top_down(members):
            context = self.saturation.shared_context(representative)
            same, parents = members[representative], order.parents[representative]
            if context.is_empty:
                empty.update(same)
                continue
            found[representative] = context.found
            new = context.found.difference(*(found[parent] for parent in parents if parent in found))
            above = {iri for node in (*new, *parents) if 0 <= node < size for iri in next_classes(node)}
            uppers.update((iri, {same[0]}) for iri in same[1:])
            uppers[same[0]] = above.union(same)
        return uppers, empty


def theory_of(
    axioms: Iterable[ax.Axiom | Constraint], kinds: Kinds, terms: Iterable[str] = (), used_by: Iterable[ax.Axiom] = ()
) -> tuple[Theory, list[Outside]]:
    """The constraints of some axioms, and the axioms outside them. It also has `terms`, and those of `used_by`."""
    meaning, used = Weakening(kinds).meaning, Inference({}, kinds.annotation_properties)
    constraints: list[Constraint] = []
    rest = []
    for axiom in axioms:
        if isinstance(axiom, Constraint):
            constraints.append(axiom)
            continue
        weakened, whole = meaning(axiom)
        constraints += weakened
        if not whole:
            rest.append(Outside(axiom.bare(), weakened))
            used.use(axiom)
    for axiom in used_by:
        used.use(axiom)
    named = dict.fromkeys(filter(kinds.vocabulary.get, terms), 0) | dict(covering(constraints, used.vocabulary))
    vocabulary = {term: _with_kinds(kind, kinds.vocabulary.get(term, 0)) for term, kind in named.items()}
    return Theory.of(constraints, vocabulary), rest


def _inverses_needed(expression: ex.Expression) -> Iterator[Role]:
    """The inverse roles of which anything in the expression has a value."""
    match expression:
        case ex.IntersectionOf(operands):
            for operand in operands:
                yield from _inverses_needed(operand)
        case ex.MinCardinality(_, 0):
            return
        case ex.SomeValuesFrom(role) | ex.MinCardinality(role) | ex.HasValue(role) if role.inverted:
            yield role


def _with_kinds(used: int, declared: int) -> int:
    """Use alone cannot tell an ontology's own datatype from a class."""
    return (used & ~CLASS if declared & DATATYPE else used) | declared


def _unfilled_roles(theory: Theory, rest: Iterable[Outside]) -> Collection[int]:
    """The roles of which a constraint demands a value, unless it was weakened from an axiom that says more."""
    graph, nodes = theory.graph, theory.graph.nodes
    classes = len(nodes.classes)
    described = {constraint for outside in rest for constraint in outside.constraints}
    concepts = [nodes.concept(node) for node in range(classes, len(nodes))]
    return {
        graph.roles.representative[nodes.roles[upper - classes]]
        for lower, uppers in enumerate(graph.stated)
        for upper in uppers
        if upper >= classes and (nodes.concept(lower), concepts[upper - classes]) not in described
    }
