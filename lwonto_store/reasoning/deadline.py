"""A task's deadline, and the share of it that may go to finding why an ontology is inconsistent."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from typing import TypeVar

# Programs written for version 0.2.0 import InconsistentError and TimeLimitError from this module.
from lwonto_store.errors import InconsistentError as InconsistentError
from lwonto_store.errors import InputError, TimeLimitError

T = TypeVar("T")
DEFAULT_TIMEOUT = 60.0
MORE_TIME = "allow more with --timeout"
_MAX_REASON_AXIOMS = 30
"""How many axioms the reason for an inconsistency lists."""
_REASON_SECONDS, _REASON_SHARE = 20, 0.8
LONGEST = 10_000_000
"""The most seconds that can be asked for. It stands for no limit."""


class Deadline:
    """The time by which a task must end."""

    def __init__(self, seconds: float) -> None:
        if not 0 < seconds <= LONGEST:
            raise InputError(f"the timeout is a number of seconds above 0 and up to {LONGEST:,}, not {seconds:g}")
        self.seconds, self._end = seconds, time.monotonic() + seconds

    @classmethod
    def after(cls, timeout: float | None) -> Deadline:
        """The deadline for a timeout that a user may have left out."""
        return cls(DEFAULT_TIMEOUT if timeout is None else timeout)

    def in_time(self) -> bool:
        """Whether any time remains."""
        return time.monotonic() < self._end

    def left(self, who: str) -> float:
        """The seconds that remain, if any do."""
        if (left := self._end - time.monotonic()) <= 0:
            raise self.passed(who)
        return left

    def passed(self, who: str) -> TimeLimitError:
        """The error that says who ran out of time."""
        return TimeLimitError(f"unknown: {who} gave no answer within {self.seconds:g} s; {MORE_TIME}")


def reason_lines(needed: Sequence[T], untried: Sequence[T], text: Callable[[T], str]) -> list[str]:
    """The axioms behind an inconsistency, as lines. The `untried` ones are those that there was no time to rule out."""
    axioms = [*needed, *untried]
    lines = list(map(text, axioms[:_MAX_REASON_AXIOMS]))
    if more := len(axioms) - len(lines):
        lines.append(f"and {more:,} more axioms" + ("; there was no time to narrow them down" if untried else ""))
    return lines


def reason_deadline(seconds_left: float) -> Deadline:
    """The deadline for narrowing down why an ontology is inconsistent. It leaves time to report that."""
    return Deadline(min(seconds_left * _REASON_SHARE, _REASON_SECONDS))
