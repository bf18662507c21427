"""Receives the bodies of requests, within a limit for each and one for all that are held at a time."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from typing import Any

from lwonto_store.errors import LimitError
from lwonto_store.server.messages import HttpError

Receive = Callable[[], Awaitable[Mapping[str, Any]]]

_IDLE_SECONDS = 30
_DISCARD_SECONDS = 3


class Upload:
    """The body of one request, as it arrives."""

    def __init__(self, receive: Receive, headers: Mapping[str, str]) -> None:
        self._receive, self._headers = receive, headers
        self.declared = int(headers.get("content-length", 0))
        self.has_more = self.declared > 0 or "transfer-encoding" in headers

    async def part(self) -> bytes:
        """The next piece of the body."""
        try:
            async with asyncio.timeout(_IDLE_SECONDS):
                message = await self._receive()
        except TimeoutError:
            self.has_more = False
            raise HttpError(408, f"the body stopped for {_IDLE_SECONDS} s", [("Connection", "close")]) from None
        self.has_more = message.get("more_body", False)
        if message["type"] != "http.request":
            raise HttpError(400, "the client left before the end of its request")
        return bytes(message.get("body", b""))

    @property
    def would_be_cut_off(self) -> bool:
        """Whether the connection closes after our answer, so that a client that is still sending would not see it."""
        return self.has_more and "close" in self._headers.get("connection", "").lower()

    async def discard(self) -> None:
        """Reads the rest of the body and drops it, for a limited time."""
        with suppress(TimeoutError, HttpError):
            async with asyncio.timeout(_DISCARD_SECONDS):
                while self.has_more:
                    await self.part()


class Bodies:
    """Counts the bytes of all the request bodies that are in memory."""

    def __init__(self, capacity: int) -> None:
        self._room = capacity

    async def take(self, upload: Upload, limit: int, flag: str) -> bytes:
        """The whole body. The caller gives it back with `release`."""
        parts: list[bytes] = []
        size = 0
        try:
            while upload.has_more and max(size, upload.declared) <= limit:
                if parts and self._room < 0:
                    raise HttpError(429, "the server holds too many uploads; try again later", [("Retry-After", "5")])
                parts.append(await upload.part())
                size += len(parts[-1])
                self._room -= len(parts[-1])
            if max(size, upload.declared) > limit:
                raise LimitError(f"the body is larger than the limit of {limit:,} bytes; the server's {flag} sets it")
        except BaseException:
            self._room += size
            raise
        return b"".join(parts)

    def release(self, body: bytes) -> None:
        """Frees the room that a body took."""
        self._room += len(body)
