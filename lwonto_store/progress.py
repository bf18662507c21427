"""Names the long work under way, so that a front end can show it. Nothing here prints."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

watched: ContextVar[list[str] | None] = ContextVar("watched", default=None)
"""A front end sets this to a list, which then holds the steps under way, the outermost first."""


@contextmanager
def step(label: str) -> Iterator[None]:
    """Mark bulk work. The cycle collector pauses meanwhile: it would rescan millions of tuples and free none."""
    steps = watched.get()
    if steps is None:
        steps = []
    depth = len(steps)
    collecting = gc.isenabled()
    gc.disable()
    steps.append(label)
    try:
        yield
    finally:
        # A step inside a generator can end late, when the steps around it are already gone.
        del steps[depth:]
        if collecting:
            gc.enable()
