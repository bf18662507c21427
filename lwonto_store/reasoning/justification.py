"""Finds a minimal set of stated axioms that entails a goal, by asking a layer about smaller and smaller parts.

The layer is a black box, so this works with any of them. The search starts from the star module of the goal, drops
blocks of axioms for as long as the goal still follows, and takes the module again after each step.

With `dl` each test is a run of the engine, so `el` is asked first and settles each test on which it is sure. The axioms
are listed from the goal's left side on, each after those that bring up its terms.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.errors import InconsistentError, TimeLimitError
from lwonto_store.logic.constraints import Constraint, Empty, Inclusion, RoleInclusion, concepts_of, term_of
from lwonto_store.logic.editing import is_among
from lwonto_store.logic.explanation import explain
from lwonto_store.logic.theory import Theory
from lwonto_store.ntriples.document import Document
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import NOTHING
from lwonto_store.owl.goals import Goal, iris_in
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.modules.extraction import bottom_module, declarations_for, star_module
from lwonto_store.owl.modules.locality import Entity, Locality, entities_named, signature_of
from lwonto_store.owl.triple_mapping.contents import Header, write_contents
from lwonto_store.owl.value import order
from lwonto_store.owl.weakening import Weakening
from lwonto_store.reasoning.deadline import DEFAULT_TIMEOUT, Deadline
from lwonto_store.reasoning.layer import LayerFor
from lwonto_store.reasoning.stated_axioms import logical_axioms

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

Axioms = Sequence[ax.LogicalAxiom]

_WHO = "the search for an explanation"
_FEW = 8
"""Of so few axioms most are needed, so they are tried one by one."""


class Justification(NamedTuple):
    """Stated axioms that entail a goal, in the order of an argument."""

    axioms: Axioms
    minimal: bool = True
    """False if the time ran out before each axiom was shown to be needed."""


class Justifier:
    """Explains what a layer finds in a consistent ontology. `layer_for` starts that layer on a part of it.

    `quick` is a weaker layer that costs less. It is asked first, and settles each test on which it is sure.
    """

    def __init__(
        self,
        ontology: Ontology,
        layer_for: LayerFor,
        deadline: Deadline | None = None,
        quick: LayerFor | None = None,
    ) -> None:
        self._ontology, self.stated = ontology, logical_axioms(ontology)
        self._kinds = self.stated.kinds
        self._layers = [layer_for] if quick is None else [quick, layer_for]
        self.deadline = deadline or Deadline(DEFAULT_TIMEOUT)

    def why(self, goals: Sequence[Goal], among: Axioms | None = None) -> Justification | None:
        """A minimal set of the stated axioms, or of those given, that entails all the goals. None if they do not."""
        iris = iris_in(goals)
        module = self.stated.bearing_on(iris) if among is None else bottom_module(among, iris, self._kinds)
        if among is None and (chain := self._chain_of_parents(goals, module)):
            return Justification(chain)
        itself = [axiom for axiom in module if axiom in goals]
        starts: list[Axioms] = [itself] if len(itself) == len(goals) else []
        if (clash := self._clash_of_constraints(goals, module)) and all(map(_is_between_names, clash)):
            return Justification(clash)
        starts += [clash] if clash else []
        starts.append(star_module(module, iris, self._kinds))
        attempts = [(start, self._layers[:count]) for count in range(1, len(self._layers) + 1) for start in starts]
        if len(starts[-1]) < len(module):
            attempts.append((module, self._layers))
        for start, layers in attempts:
            if self._entails(start, goals, layers):
                found = self._shrunk(_nearest_first(start, goals), goals, layers)
                if found.minimal and layers != self._layers:
                    found = self._shrunk(found.axioms, goals, self._layers)
                if found.minimal:
                    found = found._replace(axioms=in_reading_order(found.axioms, goals, self._kinds))
                return found
        return None

    def entailed(self, axioms: Axioms, goals: Sequence[Goal]) -> list[Goal]:
        """Those of the goals that follow from these axioms alone."""
        return self._proven(bottom_module(axioms, iris_in(goals), self._kinds), goals, self._layers)

    def _chain_of_parents(self, goals: Sequence[Goal], module: Axioms) -> Axioms | None:
        """A path of stated parents that proves the goal. It is minimal on every layer, so none needs to be asked."""
        match goals:
            case [Inclusion(str(), str()) as goal] if steps := explain(
                self._ontology.theory, [goal], self.deadline.in_time
            ):
                named = (each for each in steps if isinstance(each, Inclusion))
                chain = [ax.SubClassOf(low, up) for low, up in named if isinstance(low, str) and isinstance(up, str)]
                if len(chain) == len(steps) and set(module).issuperset(chain):
                    return chain
        return None

    def _clash_of_constraints(self, goals: Sequence[Goal], module: Axioms) -> Axioms | None:
        """If the constraints alone make a term empty, the axioms from which those of one explanation were read."""
        if len(goals) != 1 or not isinstance(goal := goals[0], Empty):
            return None
        meaning, sources = Weakening(self._kinds).meaning, dict[Constraint, ax.LogicalAxiom]()
        for axiom in sorted(module, key=lambda each: (not _is_between_names(each), order(each))):
            for constraint in meaning(axiom).constraints:
                sources.setdefault(constraint, axiom)

        def source(step: Constraint) -> ax.LogicalAxiom:
            return sources.get(step) or next(axiom for group, axiom in sources.items() if is_among([group], step))

        steps = explain(Theory.of(sources), [goal], self.deadline.in_time)
        self.deadline.left(_WHO)
        return list(dict.fromkeys(map(source, steps))) if steps else None

    def _shrunk(self, axioms: Axioms, goals: Sequence[Goal], layers: Sequence[LayerFor]) -> Justification:
        """Drops blocks from the end. A block doubles after it could go, and is halved after it could not."""
        needed: list[ax.LogicalAxiom] = []
        rest, iris = list(axioms), iris_in(goals)
        size = len(axioms) // 2 if len(axioms) > _FEW else 1
        while rest:
            size = max(1, min(size, len(rest) // 2))
            # A star module may lose an entailment that depends on the size of the domain, so it proves no axiom needed.
            trial = (star_module if size > 1 else bottom_module)([*needed, *rest[:-size]], iris, self._kinds)
            try:
                is_enough = set(trial).issuperset(needed) and self._entails(trial, goals, layers)
            except TimeLimitError:
                return Justification([*rest, *needed], minimal=False)
            if is_enough:
                left = set(trial)
                rest, size = [axiom for axiom in rest if axiom in left], size * 2
            elif size == 1:
                needed.append(rest.pop())
            else:
                size //= 2
        return Justification(needed[::-1])

    def _entails(self, axioms: Axioms, goals: Sequence[Goal], layers: Sequence[LayerFor]) -> bool:
        return len(self._proven(axioms, goals, layers)) == len(goals)

    def _proven(self, axioms: Axioms, goals: Sequence[Goal], layers: Sequence[LayerFor]) -> list[Goal]:
        self.deadline.left(_WHO)
        declared = declarations_for({*iris_in(goals), *iris_in(axioms)}, self._kinds)
        part = self._ontology.from_document(Document(write_contents(Header(), [*declared, *axioms], self._kinds)))
        unproven = list(goals)
        for layer_for in layers:
            try:
                unproven, standing = layer_for(part).unproven(unproven)
            except InconsistentError:
                return list(goals)
            if not unproven or standing.complete:
                break
        left = set(unproven)
        return [goal for goal in goals if goal not in left]


def _is_between_names(axiom: ax.LogicalAxiom) -> bool:
    """Such an axiom is one constraint, and no layer finds more in a set of them than the constraints do."""
    match axiom:
        case ax.SubClassOf(str(), str()) | ax.DisjointClasses((str(), str())):
            return True
    return False


def _starting_points(goals: Iterable[Goal]) -> set[Entity]:
    """The entities that an argument for the goals sets out from: those on the left."""
    iris: set[str] = set()
    for goal in goals:
        match goal:
            case Inclusion() | RoleInclusion():
                iris.add(term_of(concepts_of(goal)[0]))
            case ax.SubClassOf(left) | ax.ClassAssertion(left) | ax.PropertyAssertion(left):
                iris |= {left} if isinstance(left, str) else left.terms
            case _:
                iris.update(iris_in([goal]))
    return entities_named(iris)


def _nearest_first(axioms: Axioms, goals: Sequence[Goal]) -> Axioms:
    """A fixed order, by the count of steps over shared entities from the goals. The search drops far axioms first."""
    signatures = {axiom: signature_of(axiom) for axiom in axioms}
    naming: dict[Entity, list[ax.LogicalAxiom]] = {}
    for axiom, signature in signatures.items():
        for entity in signature:
            naming.setdefault(entity, []).append(axiom)
    found: list[ax.LogicalAxiom] = []
    entities = entities_named(iris_in(goals))
    while ring := {axiom for entity in entities for axiom in naming.pop(entity, ()) if axiom in signatures}:
        found += sorted(ring, key=order)
        entities = {entity for axiom in ring for entity in signatures.pop(axiom)}
    return found + sorted(signatures, key=order)


def in_reading_order(axioms: Axioms, goals: Sequence[Goal], kinds: Kinds) -> Axioms:
    """The axioms in the order of an argument: each follows those that bring up its terms, the newest term first.

    An axiom that states a clash, or names what is to be shown, comes as late as it can, since it ends the argument.
    """
    came_up = dict.fromkeys(_starting_points(goals), 1)
    aims = entities_named(iris_in(goals)) - came_up.keys()
    applies = Locality(came_up, kinds)
    left = {axiom: signature_of(axiom) for axiom in sorted(axioms, key=order)}

    def urgency(axiom: ax.LogicalAxiom) -> tuple[bool, bool, bool, bool, int]:
        newest = max((came_up.get(entity, 0) for entity in left[axiom]), default=0)
        clashes = isinstance(axiom, ax.DisjointClasses) or NOTHING in left[axiom]
        return newest > 0, aims.isdisjoint(left[axiom]), not clashes, not applies.is_local(axiom), newest

    found = []
    while left:
        axiom = max(left, key=urgency)
        found.append(axiom)
        for entity in left.pop(axiom):
            came_up.setdefault(entity, len(found) + 1)
    return found
