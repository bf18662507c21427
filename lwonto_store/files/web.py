"""A small HTTP client: http and https only, with a deadline and a size limit. The caller checks permission."""

from __future__ import annotations

import http.client
import io
import socket
import ssl
import time
import urllib.request
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from urllib.parse import quote, urljoin, urlsplit

from lwonto_store.errors import InputError, LimitError, RemoteError
from lwonto_store.files.ports import check_port

_REDIRECTS = 10
_DROPPED = (ConnectionResetError, ConnectionAbortedError, BrokenPipeError, ssl.SSLEOFError)


class TimedOutError(RemoteError):
    """The whole answer did not come before the deadline."""


class DroppedError(RemoteError):
    """The server took the connection, and then reset or closed it. It may have acted on the request."""


class Response(NamedTuple):
    """An answer of any status, from `url` once redirects are followed. Header names are in lower case."""

    url: str
    status: int
    reason: str
    headers: Mapping[str, str]
    body: bytes


def request(
    url: str,
    *,
    method: str = "GET",
    headers: Mapping[str, str] | None = None,
    body: bytes | None = None,
    timeout: float = 120.0,
    max_bytes: int = 1 << 30,
    check_url: Callable[[str], None] | None = None,
) -> Response:
    """Sends a request and follows redirects. `check_url` sees each address before it is used, and may raise.

    A request with a body follows only the redirects that keep it, and credentials never go to another origin.
    """
    deadline = time.monotonic() + timeout
    sent = {"User-Agent": "lwonto-store", **(headers or {})}
    try:
        for _ in range(_REDIRECTS + 1):
            parts = urlsplit(url)
            if parts.scheme not in ("http", "https") or not parts.hostname:
                raise RemoteError(f"{url!r} is not an http or https URL")
            check_port(parts.netloc)
            if check_url:
                check_url(url)
            address = parts._replace(path=_ascii(parts.path), query=_ascii(parts.query), fragment="").geturl()
            outgoing = urllib.request.Request(address, body, sent, method=method)
            with _opener(deadline).open(outgoing, timeout=_time_left(deadline)) as answer:
                received = {key.lower(): value for key, value in answer.headers.items()}
                followed = (301, 302, 303, 307, 308) if method in ("GET", "HEAD") else (307, 308)
                if answer.status not in followed or "location" not in received:
                    content = _content(answer, url, max_bytes)
                    return Response(address, answer.status, answer.reason, received, content)
            url = urljoin(url, received["location"])
            if urlsplit(url)[:2] != parts[:2]:
                sent = {key: value for key, value in sent.items() if key.lower() not in ("authorization", "cookie")}
    except (InputError, OSError, ValueError, OverflowError, http.client.HTTPException) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, TimeoutError):
            raise TimedOutError(f"{url} did not answer in full within {timeout:g} s") from None
        kind = DroppedError if isinstance(cause, _DROPPED) or isinstance(error, _DROPPED) else RemoteError
        raise kind(f"{url} cannot be reached: {getattr(cause, 'strerror', None) or cause}") from None
    raise RemoteError(f"{url}: more than {_REDIRECTS} redirects")


class _TimedReader(io.RawIOBase):
    """A socket's own time-out starts afresh with each byte, so a server that trickles would never meet it."""

    def __init__(self, connection: socket.socket, deadline: float) -> None:
        self._connection, self._deadline = connection, deadline
        self._file = connection.makefile("rb", buffering=0)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any, /) -> int | None:
        self._connection.settimeout(_time_left(self._deadline))
        return self._file.readinto(buffer)

    def close(self) -> None:
        self._file.close()
        super().close()


class _HearsRefusals(http.client.HTTPConnection):
    """A server may refuse a long body and hang up while it is being sent, as when it asks for credentials."""

    _interruption: OSError | None = None

    def request(self, *arguments: Any, **options: Any) -> None:
        self.connect()
        try:
            super().request(*arguments, **options)
        except _DROPPED as error:
            self._interruption = error

    def getresponse(self) -> http.client.HTTPResponse:
        answer = super().getresponse()
        if self._interruption and answer.status < 300:
            answer.close()
            raise self._interruption
        return answer


def _opener(deadline: float) -> urllib.request.OpenerDirector:
    class TimedResponse(http.client.HTTPResponse):
        def __init__(self, connection: socket.socket, *arguments: Any, **options: Any) -> None:
            super().__init__(connection, *arguments, **options)
            untimed, self.fp = self.fp, io.BufferedReader(_TimedReader(connection, deadline))
            untimed.close()

    class Handler(urllib.request.HTTPHandler, urllib.request.HTTPSHandler):
        def do_open(self, http_class: Any, req: urllib.request.Request, **options: Any) -> http.client.HTTPResponse:
            check_port(req.host)  # By now it may be that of a proxy.
            timed: Any = type("Timed", (_HearsRefusals, http_class), {"response_class": TimedResponse})
            return super().do_open(timed, req, **options)

    # The default opener would also follow ftp: and file: addresses.
    opener = urllib.request.OpenerDirector()
    opener.add_handler(urllib.request.ProxyHandler())
    opener.add_handler(Handler())
    return opener


def _ascii(part: str) -> str:
    return quote(part, safe="%/:?@!$&'()*+,;=~[]")


def _time_left(deadline: float) -> float:
    if (left := deadline - time.monotonic()) <= 0:
        raise TimeoutError
    return left


def _content(answer: http.client.HTTPResponse, url: str, max_bytes: int) -> bytes:
    content = io.BytesIO()
    while content.tell() + (answer.length or 0) <= max_bytes:
        if not content.write(answer.read1(1 << 20)):
            if answer.length:
                raise RemoteError(f"{url}: the answer was cut short, {answer.length:,} bytes before its end")
            return content.getvalue()
    raise LimitError(f"{url} is larger than the limit of {max_bytes:,} bytes; raise it with --max-bytes")
