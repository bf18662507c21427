"""The front process's end of a channel: a socket to one thread of the worker, which runs one request at a time."""

from __future__ import annotations

import asyncio
import pickle
from collections.abc import Callable
from typing import Any

from lwonto_store.server import frames


class WorkerChannel(asyncio.Protocol):
    """Calls `on_frame` with itself and the kind and value of each frame."""

    def __init__(self, on_frame: Callable[[WorkerChannel, int, Any], None]) -> None:
        self._on_frame = on_frame
        self._received = bytearray()
        self.closed = asyncio.Event()

    def connection_made(self, transport: Any) -> None:
        self._transport: asyncio.Transport = transport

    def connection_lost(self, exc: Exception | None) -> None:
        self.closed.set()

    def data_received(self, data: bytes) -> None:
        received, start = self._received, frames.HEAD.size
        received += data
        while len(received) >= start:
            kind, length = frames.HEAD.unpack_from(received)
            if len(received) < start + length:
                return
            value = pickle.loads(memoryview(received)[start : start + length])
            del received[: start + length]
            self._on_frame(self, kind, value)

    def send(self, frame: bytes) -> None:
        """Sends a frame, unless the channel is closing."""
        if not self._transport.is_closing():
            self._transport.write(frame)

    def close(self) -> None:
        """Closes the channel."""
        self._transport.close()
