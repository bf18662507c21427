"""Names the long work under way, so that a front end can show it. Nothing here prints."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

watched: ContextVar[list[str] | None] = ContextVar("watched", default=None)
"""A front end sets this to a list, which then holds the steps under way, the outermost first."""

listener: ContextVar[Callable[[str], object] | None] = ContextVar("listener", default=None)
"""A front end sets this to a function, which is then given each message of `notify`."""


def notify(message: str) -> None:
    """Says why work stands still, which the user must learn even where no steps are shown."""
    if tell := listener.get():
        tell(message)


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
