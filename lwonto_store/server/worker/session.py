"""What a handler has in the worker: the store, the settings, and the one way to write."""

from __future__ import annotations

import pickle
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from lwonto_store.errors import LimitError
from lwonto_store.files.options import ReadOptions
from lwonto_store.server import frames
from lwonto_store.server.messages import Request, Response
from lwonto_store.server.settings import MIB, Settings
from lwonto_store.server.worker.federations import Federations
from lwonto_store.sparql.ontology_store import OntologyStore


class FrontChannel:
    """The worker's end of a channel."""

    def __init__(self, descriptor: int) -> None:
        self._socket = socket.socket(fileno=descriptor)
        self._socket.set_inheritable(False)
        self._socket.setblocking(True)
        self._reader = self._socket.makefile("rb")

    def send(self, kind: int, value: object = None) -> None:
        """Sends one message to the front process."""
        self._socket.sendall(frames.frame(kind, value))

    def receive(self) -> Any:
        """The next value. Raises EOFError once the front process has hung up."""
        head = self._reader.read(frames.HEAD.size)
        if len(head) < frames.HEAD.size:
            raise EOFError
        return pickle.loads(self._reader.read(frames.HEAD.unpack(head)[1]))


class Session:
    """A handler's access to the store. Each thread of the worker has one."""

    def __init__(
        self,
        store: OntologyStore,
        federations: Federations,
        settings: Settings,
        channel: FrontChannel,
        lock: threading.Lock,
    ) -> None:
        self.store, self.federations, self.settings, self.channel = store, federations, settings, channel
        self._write_lock = lock

    @contextmanager
    def writing(self, request: Request) -> Iterator[Callable[[], None]]:
        """Takes the write lock, if the request may write, and gives what must be called just before the commit.

        Until that call the request may be ended and run again. After it, the worker lives until it has answered.
        """
        request.require_write()
        if not self._write_lock.acquire(blocking=False):
            self.channel.send(frames.WAITING)
            self._write_lock.acquire()
        try:
            self.channel.send(frames.WRITING)
            yield self._before_commit
        finally:
            self._write_lock.release()

    @contextmanager
    def committing(self, request: Request) -> Iterator[None]:
        """As `writing`, for a block that only stores what has been computed."""
        with self.writing(request) as before_commit:
            before_commit()
            yield

    def result_too_large(self) -> LimitError:
        """The error for a result that is over the server's limit."""
        return LimitError(
            f"the result is larger than the limit of {self.settings.max_result_bytes:,} bytes; "
            "ask for less, or start the server with a larger --max-result-bytes"
        )

    def _before_commit(self) -> None:
        self.channel.send(frames.COMMIT)
        self.channel.receive()


Handler = Callable[[Session, Request], Response]
"""A function at the top of a module. It runs in the worker, and runs again if the worker is replaced under it."""


def read_options(settings: Settings) -> ReadOptions:
    """How content from a client is read: bounded, and with no import followed and nothing fetched."""
    return ReadOptions(
        max_bytes=settings.max_bytes,
        max_entity_bytes=min(settings.max_bytes, 64 * MIB),
        network_timeout=settings.timeout or 120,
    )
