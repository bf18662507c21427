"""The messages between the front process and the worker: each is a kind, a length and a pickle.

Each end of a channel is ours, and no client's bytes are ever read as a pickle.
"""

from __future__ import annotations

import pickle
import struct

HEAD = struct.Struct("<BQ")

# To the worker
OPEN = 1  # the settings and the server's URL
RUN = 2  # a handler and its request
GO = 3  # commit: the worker will not be ended before it has answered
# From the worker
DONE = 4  # the response
WAITING = 5  # it waits for the write lock, which does not count towards the time-out
WRITING = 6  # it now has the write lock
COMMIT = 7  # all is computed; may it be stored?

OUT_OF_MEMORY = 75
"""The exit status of a worker that has passed its limit."""


def frame(kind: int, value: object = None) -> bytes:
    """The bytes of one message: its kind, its length and its pickled value."""
    content = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    return HEAD.pack(kind, len(content)) + content
