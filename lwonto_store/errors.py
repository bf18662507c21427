"""The errors that users see. Each message names the cause and, where there is one, the way out."""

from collections.abc import Iterable, Sequence
from typing import Any


class LwontoError(Exception):
    """The base of every error that this package raises."""

    status = 400
    """The HTTP status that the endpoint answers with."""
    exit_status = 2


class InputError(LwontoError):
    """A file, a constraint, a query or an argument is malformed."""


class UnknownTermError(LwontoError):
    """A term is not in the ontology, or a name fits several terms."""


class UnknownGraphError(LwontoError):
    """The store has no such graph, revision or tag."""

    status = 404


class LimitError(LwontoError):
    """The input or the result is past a stated limit."""

    status = 413


class ForbiddenError(LwontoError):
    """The request needs a permission that was not given, such as the network."""

    status = 403


class ConflictError(LwontoError):
    """The graph has moved on since the revision that a write was based on."""

    status = 412


class MissingExtraError(LwontoError):
    """An optional dependency is not installed."""

    status = 422


class GateError(LwontoError):
    """An operation found what `fail_on` forbids, so it gave no result."""

    status = 422
    exit_status = 1


class MergeConflictError(GateError):
    """A three-way merge has conflicts, so it gave no result. The message lists them."""

    status = 409

    def __init__(self, message: str, conflicts: Any = None) -> None:
        super().__init__(message)
        self.conflicts = conflicts
        """The `Conflicts`, unless the error came from a server."""


class IncompleteError(LwontoError):
    """A complete answer was required, and a stronger layer might give another."""

    status = 422
    exit_status = 3
    answer: Any = None
    """The answer that was found, if it was a question."""


class TimeLimitError(LwontoError):
    """The time ran out, so the answer is unknown."""

    status = 422


class InconsistentError(LwontoError):
    """The ontology has no model, so everything follows from it and no other answer means anything."""

    status = 422

    def __init__(self, layer: str, reason: Sequence[str]) -> None:
        super().__init__(
            "\n  ".join([f"the ontology is inconsistent, as the layer {layer} finds; mend one of:", *reason])
        )
        self.layer, self.reason = layer, list(reason)


class StoreError(LwontoError):
    """The store cannot be opened or written: it is in use, damaged, too new, or the disk is full."""

    status = 503


class RemoteError(LwontoError):
    """Another server is down or slow, refuses, or gives an answer that cannot be used."""

    status = 502


def counted(number: int, noun: str) -> str:
    """A number for a message, with a noun whose plural ends in s."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def listing(items: Iterable[str], most: int = 10) -> str:
    """The items for a message, and how many more there are."""
    listed = list(items)
    more = f" and {len(listed) - most:,} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + more
