"""Two settings that apply to every question: the default layer, and `--require-complete`."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TypeVar

from lwonto_store.errors import IncompleteError

T = TypeVar("T")


def preferred_layer() -> str | None:
    """The layer that $LWONTO_REASONER names."""
    return os.environ.get("LWONTO_REASONER", "").strip() or None


def incomplete(gaps: Sequence[str]) -> IncompleteError:
    """The error for an answer with these gaps."""
    why = "; ".join(gaps) or "this layer does not take all axioms into account (try --reasoner auto)"
    return IncompleteError(f"incomplete: the answer might change with a stronger layer: {why}")


def complete(answer: T) -> T:
    """The answer, unless it says that it is not complete. One that involves no reasoning does not say."""
    if getattr(answer, "complete", True):
        return answer
    standing = getattr(answer, "standing", None) or answer
    error = incomplete(getattr(standing, "gaps", getattr(answer, "warnings", ())))
    error.answer = answer
    raise error
