"""What a layer of reasoning is given and what it must answer, and the table of layers.

To add a layer, write a module with a class that implements `Layer`, and add its row to `LAYERS`.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Collection, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, NoReturn, Protocol

from lwonto_store.errors import InputError
from lwonto_store.logic.constraints import Constraint
from lwonto_store.owl.goals import Goal
from lwonto_store.reasoning.deadline import DEFAULT_TIMEOUT, Deadline

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.reasoning.answers import Standing
    from lwonto_store.reasoning.facts import Facts
    from lwonto_store.reasoning.taxonomy import Taxonomy

LAYERS = {
    "lightweight": "lwonto_store.reasoning.lightweight.Lightweight",
    "individuals": "lwonto_store.reasoning.individuals.Individuals",
    "dl": "lwonto_store.reasoning.dl.full_owl.FullOwl",
}
"""The class of each layer, the cheapest first. It is imported only when the layer is chosen."""
_REMOTE = "lwonto_store.reasoning.remote_layer.Remote"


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


def layer_class(name: str) -> Callable[[Problem], Layer]:
    """The class of the layer with this name, or of the layer that asks the server at this URL."""
    path = _REMOTE if name.lower().startswith(("http://", "https://")) else LAYERS.get(name)
    if path is None:
        from difflib import get_close_matches

        close = "".join(f" (did you mean {each}?)" for each in get_close_matches(name.lower(), LAYERS, n=1))
        raise InputError(f"there is no reasoner {name!r}{close}; use {', '.join(LAYERS)} or a server's http(s) URL")
    module, _, attribute = path.rpartition(".")
    found: Callable[[Problem], Layer] = getattr(import_module(module), attribute)
    return found


def default_layer(ontology: Ontology) -> Layer:
    """The layer for a question about classes and properties for which no reasoner was chosen."""
    return layer_class("lightweight")(Problem(ontology, "lightweight", Deadline(DEFAULT_TIMEOUT), _no_facts))


def _no_facts() -> NoReturn:
    raise AssertionError("a question about individuals goes through Reasoner")
