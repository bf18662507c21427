"""The two ways in which a reasoner ends without an answer, and the clock for one of them."""

from __future__ import annotations

import time
from collections.abc import Sequence

from lwonto_store.errors import InputError, LwontoError

DEFAULT_TIMEOUT = 60.0
_LONGEST = 10_000_000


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


class Deadline:
    def __init__(self, seconds: float) -> None:
        if not 0 < seconds <= _LONGEST:
            raise InputError(f"the timeout is a number of seconds above 0 and up to {_LONGEST:,}, not {seconds:g}")
        self.seconds, self._end = seconds, time.monotonic() + seconds

    def left(self, who: str) -> float:
        """The seconds that remain, if any do."""
        if (left := self._end - time.monotonic()) <= 0:
            raise self.passed(who)
        return left

    def passed(self, who: str) -> TimeLimitError:
        return TimeLimitError(f"unknown: {who} gave no answer within {self.seconds:g} s; allow more with --timeout")
