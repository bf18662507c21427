"""A bounded cache that threads share."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Hashable
from threading import Lock
from typing import Generic, TypeVar

T = TypeVar("T")
_ALWAYS_KEPT = 4
"""This many entries stay whatever their weight, so that a large union outlasts the projections taken from it."""


class Cache(Generic[T]):
    """A least-recently-used cache with two bounds: the number of entries, and the sum of their weights."""

    def __init__(self, entries: int, weight: int) -> None:
        self._max_entries, self._max_weight = entries, weight
        self._entries: OrderedDict[Hashable, tuple[T, int]] = OrderedDict()
        self._weight = 0
        self._lock = Lock()

    def __len__(self) -> int:
        return len(self._entries)

    def get(self, key: Hashable) -> T | None:
        """The value under a key, which then counts as recently used; or None."""
        with self._lock:
            if (entry := self._entries.get(key)) is None:
                return None
            self._entries.move_to_end(key)
            return entry[0]

    def put(self, key: Hashable, value: T, weight: int) -> None:
        """Keeps a value, and evicts the least recently used while the cache is over its bounds."""
        with self._lock:
            _, old_weight = self._entries.pop(key, (value, 0))
            self._weight += weight - old_weight
            self._entries[key] = value, weight
            while len(self._entries) > _ALWAYS_KEPT and (
                len(self._entries) > self._max_entries or self._weight > self._max_weight
            ):
                _, (_, evicted_weight) = self._entries.popitem(last=False)
                self._weight -= evicted_weight
