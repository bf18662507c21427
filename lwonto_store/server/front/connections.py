"""Extends uvicorn's HTTP parser: it limits the head of a request, and ignores an offer to upgrade the protocol."""

from __future__ import annotations

import asyncio
from typing import Any

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

MAX_URL = 65_000
_MAX_HEAD = 2 * MAX_URL
_HEAD_SECONDS = 30


class _Parser(httptools.HttpRequestParser):
    """Java's HTTP client, and so Jena, offers HTTP/2 with a request. The parser would then skip its body."""

    plain_head = b""
    """The head of such a request without the offer, which is parsed in its place."""

    def feed_data(self, data: Any) -> None:
        while True:
            try:
                return super().feed_data(data)
            except httptools.HttpParserUpgrade as offer:
                if not self.plain_head:
                    raise
                data, self.plain_head = self.plain_head + data[offer.args[0] :], b""


class BoundedHttpProtocol(HttpToolsProtocol):
    """uvicorn's HTTP protocol, with limits on the size of a request's head and on the time that it takes."""

    parser: _Parser
    _head_bytes: int | None = 0  # None within a body
    _timer: asyncio.TimerHandle | None = None
    _refused = False

    def connection_made(self, transport: Any) -> None:
        super().connection_made(transport)
        self.parser = _Parser(self)
        self.parser.set_dangerous_leniencies(lenient_data_after_close=True)  # as uvicorn does with its own
        self._timer = self.loop.call_later(_HEAD_SECONDS, transport.close)

    def connection_lost(self, exc: Exception | None) -> None:
        if self._timer:
            self._timer.cancel()
        super().connection_lost(exc)

    def data_received(self, data: bytes) -> None:
        if self._refused:
            return
        in_head, cycle = self._head_bytes is not None, self.cycle
        super().data_received(data)
        if in_head and self._head_bytes is not None and self.cycle is cycle and not self._refused:
            self._head_bytes += len(data)
            self._timer = self._timer or self.loop.call_later(_HEAD_SECONDS, self.transport.close)
            if self._head_bytes > _MAX_HEAD:
                self._refuse(b"431 Request Header Fields Too Large", f"the headers are larger than {_MAX_HEAD:,} bytes")

    def on_url(self, url: bytes) -> None:
        super().on_url(url)
        if len(self.url) > MAX_URL and not self._refused:
            self._refuse(b"414 URI Too Long", f"the URL is longer than {MAX_URL:,} bytes; send a long query by POST")

    def on_headers_complete(self) -> None:
        self._head_bytes = None
        if self.parser.should_upgrade() and self.parser.get_method() != b"CONNECT":
            lines = [b"%s: %s\r\n" % header for header in self.headers if header[0] not in (b"upgrade", b"connection")]
            self.parser.plain_head = b"%s %s HTTP/1.1\r\n%s\r\n" % (self.parser.get_method(), self.url, b"".join(lines))
        elif not self._refused:
            if self._timer:
                self._timer.cancel()
                self._timer = None
            super().on_headers_complete()

    def on_body(self, body: bytes) -> None:
        if not self._refused:
            super().on_body(body)

    def on_message_complete(self) -> None:
        self._head_bytes = 0
        if not self._refused and not self.parser.plain_head:
            super().on_message_complete()

    def _refuse(self, status: bytes, message: str) -> None:
        """Sends an error and closes. Further input is dropped for a moment, so that the client can read the answer."""
        self._refused = True
        head = b"HTTP/1.1 %s\r\ncontent-type: text/plain\r\ncontent-length: %d\r\nconnection: close\r\n\r\n"
        self.transport.write(head % (status, len(message) + 1) + message.encode() + b"\n")
        self.loop.call_later(2, self.transport.close)
