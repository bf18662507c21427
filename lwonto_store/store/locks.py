"""Locks between processes, shared or exclusive, and the wait for one.

They are SQLite's file locks. Those work on every system, also between two openers in one process, and die with their
holder. Versions 0.1.0 and 0.2.0 take the same lock, always exclusively.
"""

from __future__ import annotations

import sqlite3
import time
from collections.abc import Callable
from enum import Enum, auto

from lwonto_store.progress import notify, step

_POLL_SECONDS = 0.02
_NOTIFY_AFTER_SECONDS = 2.0


class Attempt(Enum):
    """The outcome of one attempt to take a lock."""

    TAKEN = auto()
    QUEUED = auto()
    """A process that queues holds it, and will release it when its work is done."""
    REFUSED = auto()
    """Some other process holds it, and may never release it."""


class Lock:
    """The lock on a file. With `queue`, a second file is locked first, so that queueing processes know each other."""

    def __init__(self, path: str, *, queue: bool) -> None:
        self._path, self._queue = path, queue
        self._held: list[sqlite3.Connection] = []

    def attempt(self, *, shared: bool = False) -> Attempt:
        """Takes the lock if it is free now."""
        attempt = Attempt.REFUSED
        try:
            if self._queue and not self._take_turn(shared):
                attempt = Attempt.QUEUED
            elif self._take(self._path, shared):
                attempt = Attempt.TAKEN
            return attempt
        finally:
            if attempt is not Attempt.TAKEN:
                self.release()

    def _take_turn(self, shared: bool) -> bool:
        try:
            return self._take(self._path + "-queue", shared)
        except sqlite3.Error as error:
            if error.sqlite_errorname != "SQLITE_CANTOPEN":
                raise
            return True  # A read-only directory that lacks this file can still be read, under the lock itself.

    def _take(self, path: str, shared: bool) -> bool:
        connection = sqlite3.connect(path, timeout=0, isolation_level=None, check_same_thread=False)
        self._held.append(connection)
        begin = "BEGIN; SELECT count(*) FROM sqlite_master" if shared else "BEGIN EXCLUSIVE"
        try:
            connection.executescript(f"PRAGMA journal_mode = OFF; {begin}")
        except sqlite3.Error as error:
            if error.sqlite_errorname != "SQLITE_BUSY":
                raise
            return False
        return True

    def release(self) -> None:
        """Gives up the lock, if it is held."""
        while self._held:
            self._held.pop().close()


def wait_for(attempt: Callable[[], Attempt], seconds: float, store: str) -> bool:
    """Tries until a lock is taken, or has been refused for this long.

    The time in a queue does not count. Since it has no limit, the user is told of it once.
    """
    refused = queued = 0.0
    with step("Waiting for another process to finish with the store"):
        while True:
            start, outcome = time.monotonic(), attempt()
            if outcome is Attempt.TAKEN:
                return True
            if outcome is Attempt.REFUSED and refused >= seconds:
                return False
            time.sleep(_POLL_SECONDS)
            elapsed = time.monotonic() - start
            if outcome is Attempt.REFUSED:
                refused += elapsed
            else:
                if queued < _NOTIFY_AFTER_SECONDS <= queued + elapsed:
                    notify(f"waiting for another command to finish with the store at {store}")
                queued += elapsed
