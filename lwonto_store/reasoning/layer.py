"""What a layer of reasoning is given, and what it must answer. The table of layers is in `layers.py`."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Collection, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from lwonto_store.logic.constraints import Constraint
from lwonto_store.owl.goals import Goal
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.deadline import Deadline
from lwonto_store.reasoning.taxonomy import Taxonomy

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.reasoning.facts import Facts


class Problem(NamedTuple):
    """What a layer is given for one task."""

    ontology: Ontology
    layer: str
    """The layer's name, or a server's URL."""
    deadline: Deadline
    facts: Callable[[], Facts]
    """What the ontology and the data say of individuals."""
    has_data: bool = False
    """Whether there are facts besides the ontology's own."""
    skipped_in_data: int = 0
    """How many parts of the file of those facts its reader left out."""
    needs_reason: bool = True
    """False if an `InconsistentError` may come without its reason, for which a layer would search long."""


class Layer(Protocol):
    """One way to reason. Its class is called with a `Problem`, and its terms are IRIs.

    What a layer finds must be sound, and must include what the constraints alone entail. Each method also returns
    the `Standing` from `completeness.judge`, which says whether more may hold. A method raises `InconsistentError`
    if it finds that there is no model.
    """

    engine: str | None = None
    """The program that does the work, if it is not this one."""

    @abstractmethod
    def consistent(self) -> Standing:
        """Looks for a clash, and returns if it finds none."""

    @abstractmethod
    def unproven(self, goals: Sequence[Goal]) -> tuple[list[Goal], Standing]:
        """The goals that the layer does not find to follow. One that it cannot decide is unproven, with a gap."""

    def judges(self, goal: Goal) -> bool:
        """Whether `unproven` reasons about a goal of this form, and does more than look whether it is stated."""
        return isinstance(goal, Constraint)

    @abstractmethod
    def classify(self) -> Taxonomy:
        """The hierarchy of classes."""

    @abstractmethod
    def empty_terms(self) -> tuple[dict[str, str], Standing]:
        """The empty terms, each as "class" or "property". Those that the constraints show may be left out."""

    @abstractmethod
    def relations(self, classes: Sequence[str]) -> tuple[list[Constraint], Standing]:
        """The subsumptions and disjointness among classes. Those that the constraints show may be left out."""

    @abstractmethod
    def types(self, individual: str) -> tuple[Collection[str], Standing]:
        """The named classes that an individual is in, but for `owl:Thing`."""

    @abstractmethod
    def instances(self, of: str) -> tuple[Collection[str], Standing]:
        """The named individuals that are in a class."""


LayerFor = Callable[["Ontology"], Layer]
"""Starts one layer on any ontology."""
