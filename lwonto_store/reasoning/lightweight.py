"""The lowest layer: the constraint graph. The other layers extend it, so each says all that it says."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import TYPE_CHECKING

from ..logic.constraints import Constraint, concepts_of
from ..logic.vocabulary import CLASS
from ..owl.declarations import THING
from .answers import Standing
from .limits import Deadline
from .taxonomy import Taxonomy

if TYPE_CHECKING:
    from ..ontology import Ontology
    from .facts import Facts

Found = tuple[Collection[str], Standing]


class Lightweight:
    """One task's work. Terms are IRIs here."""

    engine: str | None = None

    def __init__(self, ontology: Ontology, layer: str, facts: Callable[[], Facts], deadline: Deadline) -> None:
        self.ontology, self.layer, self.facts, self.deadline = ontology, layer, facts, deadline
        self.theory, self.graph = ontology.theory, ontology.theory.graph

    def standing(self, gaps: Iterable[str]) -> Standing:
        return Standing(self.layer, self.engine, tuple(dict.fromkeys(map(self.ontology.names.shortened, gaps))))

    def gaps(self) -> list[str]:
        """Why something that this layer does not find may hold all the same."""
        return self._outside(len(self.ontology.report.axioms))

    def _outside(self, count: int) -> list[str]:
        outside = f"{count:,} axiom{'s are' if count > 1 else ' is'} beyond this layer (try --reasoner dl)"
        return [outside] * bool(count) + self.ontology.report.caveats()

    def consistent(self) -> Standing:
        """Raises `InconsistentError` for a clash. Constraints alone have none: all classes may be empty."""
        gaps = self.gaps()
        # The report counts no fact whose property is undeclared, though it too can clash.
        may_clash = not gaps and (self.graph.groups or self.graph.stated_empty)
        if self.facts().data is not None or (may_clash and self.facts().has_links):
            gaps.append("this layer does not look at the facts about individuals (try --reasoner individuals)")
        return self.standing(gaps)

    def entails(self, goals: Sequence[Constraint]) -> tuple[bool, Standing]:
        standing = self.consistent()
        if any(self.theory.may_add_up(concept) for goal in goals for concept in concepts_of(goal)):
            standing = self.standing([*standing.gaps, "the values of sub-properties may add up"])
        return all(map(self.theory.entails, goals)), standing

    def classify(self) -> Taxonomy:
        return Taxonomy(*self.class_arcs(), self.consistent(), self.ontology.names)

    def class_arcs(self) -> tuple[dict[str, set[str]], set[str]]:
        """The next classes above each that is not empty, also by way of restrictions; and the empty ones."""
        graph, iris, vocabulary = self.graph, self.graph.nodes.classes, self.theory.vocabulary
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

        classes = {node for node, iri in enumerate(iris) if vocabulary[iri] & CLASS}
        empty, uppers = classes.intersection(graph.empty_nodes), {}
        for node in classes - empty:
            above = (each for upper in arcs[node] for each in ((upper,) if upper < count else classes_above(upper)))
            uppers[iris[node]] = {iris[each] for each in above if each in classes}
        return uppers, {iris[node] for node in empty}

    def empty_terms(self) -> tuple[dict[str, str], Standing]:
        """The empty terms that the constraints may not show, each with its kind."""
        return {}, self.consistent()

    def relations(self, classes: Sequence[str]) -> tuple[list[Constraint], Standing]:
        """The subsumptions and disjointness among some classes that the constraints may not show."""
        return [], self.consistent()

    def classes_at(self, nodes: Iterable[int]) -> set[str]:
        iris = self.graph.nodes.classes
        return {iris[node] for node in nodes if node < len(iris) and self.theory.vocabulary[iris[node]] & CLASS}

    def _stated_only(self) -> Standing:
        return self.standing(["this layer follows only stated types up the hierarchy (try --reasoner individuals)"])

    def types(self, individual: str) -> Found:
        stated = self.facts().stated_types(individual)
        nodes = [node for node in map(self.graph.class_node, stated) if node is not None]
        return stated | self.classes_at(self.graph.concepts.above(nodes)), self._stated_only()

    def instances(self, of: str) -> Found:
        if of == THING:
            return self.facts().everyone(), self._stated_only()
        node = self.graph.class_node(of)
        below = set() if node is None else self.classes_at(self.graph.concepts.below([node]))
        return self.facts().members({of, *below}), self._stated_only()
