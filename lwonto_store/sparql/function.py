"""What a plugin exports: a sequence of `Function`s, under the entry point group `lwonto.functions`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from lwonto_store.namespaces import LW
from lwonto_store.ntriples.terms import Term
from lwonto_store.sparql.operand import Operand, StoredOperand

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.store.view import View

__all__ = ["Context", "Function", "Operand", "Parameter", "Term"]


def display_name(iri: str) -> str:
    """A function's IRI as a query would write it."""
    return f"lw:{iri.removeprefix(LW)}" if iri.startswith(LW) else f"<{iri}>"


class Parameter(NamedTuple):
    """A parameter of a function. Its kind says what the function receives.

    - `graph`: an `Operand`, for the IRI of a stored graph or the result of another call
    - `text`: a `str`, for a literal
    - `node`: the pyoxigraph term as it is
    """

    name: str
    kind: Literal["graph", "text", "node"]
    times: Literal["1", "?", "*", "+"] = "1"
    """Only the last parameters may be optional or repeated. Several repeated ones repeat together, as pairs do."""


class Function(NamedTuple):
    """An extension function. `run` takes a `Context`, then the arguments, and raises a `LwontoError` to fail.

    - `graph`: returns an `Ontology`, a `Document` or an `Operand`. The first two are cached, so they must
      depend on the arguments alone
    - `value`: returns a bool, int, float, str or pyoxigraph term, or None for no value
    - `aggregate`: has one parameter, and returns a value from the list of the group's bound values
    """

    iri: str
    kind: Literal["graph", "value", "aggregate"]
    parameters: tuple[Parameter, ...]
    doc: str
    run: Callable[..., Any]
    specialize: Callable[..., Callable[..., Any] | None] | None = None
    """A fast path for a value function, called like `run` once a query, with None for each argument that varies.

    It returns None to decline, or what to call for each row: that takes the varying arguments and returns the value,
    all as pyoxigraph terms.
    """

    @property
    def name(self) -> str:
        """The name in messages, such as `lw:union`."""
        return display_name(self.iri)

    @property
    def signature(self) -> str:
        """The name with the parameters, with `[…]` around optional ones and `…` after repeated ones."""
        forms = {"1": "{}", "?": "[{}]", "*": "[{}…]", "+": "{}…"}
        names = [forms[each.times].format(each.name) for each in self.parameters]
        if sum(each.times in ("*", "+") for each in self.parameters) > 1:
            names = [name.replace("…", "") for name in names] + ["…"]
        return f"{self.name}({', '.join(names)})"

    def parameters_for(self, count: int, last: Term | None = None) -> Sequence[Parameter] | None:
        """The parameter for each of `count` arguments, or None if the function does not take that many.

        `last` is the last argument if that is a constant, for a subclass that tells two forms of call apart by it.
        """
        single = [each for each in self.parameters if each.times in ("1", "?")]
        repeated = [each for each in self.parameters if each.times in ("*", "+")]
        if count < sum(each.times in ("1", "+") for each in self.parameters):
            return None
        if count <= len(single):
            return single[:count]
        if not repeated or (count - len(single)) % len(repeated):
            return None
        return single + repeated * ((count - len(single)) // len(repeated))


class Context(NamedTuple):
    """What a function may know of the request that calls it."""

    view: View
    """The state of the store that the query sees."""
    prefixes: Mapping[str, str]
    """The prefixes that the request itself declares."""
    settings: Mapping[str, Any]
    """The engine's settings, and the request's `allow_hosts`."""
    warn: Callable[[str], None]
    """Gives the user a warning with the result."""

    def graph(self, iri: str, revision: int | str | None = None) -> Operand:
        """A stored graph, at its head or at a revision."""
        return StoredOperand(self.view, iri, revision)

    def in_scope(self, graph: Operand) -> Ontology:
        """The graph's ontology, set to read text with the request's prefixes, then its own, then the store's."""
        return graph.with_prefixes({**self.view.prefixes, **graph.ontology.prefixes, **self.prefixes})
