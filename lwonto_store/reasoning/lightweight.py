"""The lowest layer: what the constraint graph shows. The other layers use its functions too."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING, NoReturn

from lwonto_store.logic.constraints import Constraint
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.goals import Goal
from lwonto_store.owl.rest import fact_of
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.completeness import Covers, judge
from lwonto_store.reasoning.deadline import DEFAULT_TIMEOUT, Deadline
from lwonto_store.reasoning.layer import Layer, Problem
from lwonto_store.reasoning.taxonomy import Taxonomy

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

BY_CONSTRAINTS = ("lightweight", "individuals")
"""The layers that find nothing about classes and properties but what the constraints entail."""
_STATED_ONLY = "this layer follows only stated types up the hierarchy (try --reasoner individuals)"


class Lightweight(Layer):
    """Reasons on the constraints alone. They never clash, since all classes may be empty."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._theory = problem, problem.ontology.theory

    def _standing(self, goals: Sequence[Goal] = (), own_gaps: Iterable[str] = ()) -> Standing:
        return judge(self._problem, Covers.CONSTRAINTS_ONLY, goals, own_gaps)

    def consistent(self) -> Standing:
        return self._standing()

    def unproven(self, goals: Sequence[Goal]) -> tuple[list[Goal], Standing]:
        left = not_evident(self._problem.ontology, goals)
        return left, self._standing(left)

    def classify(self) -> Taxonomy:
        return Taxonomy(*class_arcs(self._theory), self._standing(), self._problem.ontology.names)

    def empty_terms(self) -> tuple[dict[str, str], Standing]:
        return {}, self._standing()

    def relations(self, classes: Sequence[str]) -> tuple[list[Constraint], Standing]:
        return [], self._standing()

    def types(self, individual: str) -> tuple[Collection[str], Standing]:
        graph, stated = self._theory.graph, self._problem.facts().stated_types(individual)
        nodes = [node for node in map(graph.class_node, stated) if node is not None]
        return stated | classes_at(self._theory, graph.concepts.above(nodes)), self._standing(own_gaps=[_STATED_ONLY])

    def instances(self, of: str) -> tuple[Collection[str], Standing]:
        graph, facts, standing = self._theory.graph, self._problem.facts(), self._standing(own_gaps=[_STATED_ONLY])
        if of == THING:
            return facts.everyone(), standing
        node = graph.class_node(of)
        below = set() if node is None else classes_at(self._theory, graph.concepts.below([node]))
        return facts.members({of, *below}), standing


def default_layer(ontology: Ontology) -> Layer:
    """The layer for a question about classes and properties for which no reasoner was chosen."""
    return Lightweight(Problem(ontology, "lightweight", Deadline(DEFAULT_TIMEOUT), _no_facts))


def _no_facts() -> NoReturn:
    raise AssertionError("a question about individuals goes through Reasoner")


def not_evident(ontology: Ontology, goals: Iterable[Goal]) -> list[Goal]:
    """The goals that neither follow from the constraints nor are stated."""
    rest = ontology.report.axioms

    def is_evident(goal: Goal) -> bool:
        if isinstance(goal, Constraint):
            return ontology.theory.entails(goal)
        return rest.states(goal) or any(goal.bare() == fact_of(each) for each in rest.metadata())

    return [goal for goal in goals if not is_evident(goal)]


def all_empty_terms(ontology: Ontology, layer: Layer) -> tuple[dict[str, str], Standing]:
    """The terms that the layer or the constraints show to be empty, each as "class" or "property"."""
    kinds, standing = layer.empty_terms()
    role_of, nodes = ontology.theory.graph.nodes.role_of, ontology.theory.empty_terms
    return kinds | {term: "class" if role_of(node) is None else "property" for term, node in nodes.items()}, standing


def classes_at(theory: Theory, nodes: Iterable[int]) -> set[str]:
    """The classes among these nodes of the constraint graph."""
    iris = theory.graph.nodes.classes
    return {iris[node] for node in nodes if node < len(iris) and theory.vocabulary[iris[node]] & CLASS}


def class_arcs(theory: Theory) -> tuple[dict[str, set[str]], set[str]]:
    """The next classes above each that is not empty, also by way of restrictions; and the empty ones."""
    graph, iris = theory.graph, theory.graph.nodes.classes
    arcs, count = graph.concepts.arcs, len(iris)
    beyond: dict[int, set[int]] = {}

    def classes_above(node: int) -> set[int]:
        if node not in beyond:
            pending, seen = [node], {node}
            for each in pending:
                new = set(arcs[each]) - seen
                seen |= new
                pending += [upper for upper in new if upper >= count]
            beyond[node] = {each for each in seen if each < count}
        return beyond[node]

    classes = {node for node, iri in enumerate(iris) if theory.vocabulary[iri] & CLASS}
    empty, uppers = classes.intersection(graph.empty_nodes), {}
    for node in classes - empty:
        above = (each for upper in arcs[node] for each in ((upper,) if upper < count else classes_above(upper)))
        uppers[iris[node]] = {iris[each] for each in above if each in classes}
    return uppers, {iris[node] for node in empty}
