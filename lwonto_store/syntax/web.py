"""A small HTTP client: http and https only, with a deadline and a size limit. The caller holds the permission."""

from __future__ import annotations

import http.client
import io
import time
import urllib.request
from collections.abc import Callable, Mapping
from typing import NamedTuple
from urllib.parse import quote, urljoin, urlsplit

from lwonto_store.errors import LimitError, RemoteError

_REDIRECTS = 10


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
            if check_url:
                check_url(url)
            address = parts._replace(path=_ascii(parts.path), query=_ascii(parts.query), fragment="").geturl()
            outgoing = urllib.request.Request(address, body, sent, method=method)
            with _opener().open(outgoing, timeout=_time_left(deadline)) as answer:
                received = {key.lower(): value for key, value in answer.headers.items()}
                followed = (301, 302, 303, 307, 308) if method in ("GET", "HEAD") else (307, 308)
                if answer.status not in followed or "location" not in received:
                    content = _content(answer, url, deadline, max_bytes)
                    return Response(address, answer.status, answer.reason, received, content)
            url = urljoin(url, received["location"])
            if urlsplit(url)[:2] != parts[:2]:
                sent = {key: value for key, value in sent.items() if key.lower() not in ("authorization", "cookie")}
    except (OSError, ValueError, OverflowError, http.client.HTTPException) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, TimeoutError):
            raise RemoteError(f"{url} did not answer in full within {timeout:g} s") from None
        raise RemoteError(f"{url} cannot be reached: {getattr(cause, 'strerror', None) or cause}") from None
    raise RemoteError(f"{url}: more than {_REDIRECTS} redirects")


def _opener() -> urllib.request.OpenerDirector:
    # The default opener would also follow ftp: and file: addresses.
    opener = urllib.request.OpenerDirector()
    for handler in (urllib.request.ProxyHandler, urllib.request.HTTPHandler, urllib.request.HTTPSHandler):
        opener.add_handler(handler())
    return opener


def _ascii(part: str) -> str:
    return quote(part, safe="%/:?@!$&'()*+,;=~[]")


def _time_left(deadline: float) -> float:
    if (left := deadline - time.monotonic()) <= 0:
        raise TimeoutError
    return left


def _content(answer: http.client.HTTPResponse, url: str, deadline: float, max_bytes: int) -> bytes:
    content = io.BytesIO()
    while content.tell() + (answer.length or 0) <= max_bytes:
        _time_left(deadline)
        if not content.write(answer.read1(1 << 20)):
            if answer.length:
                raise RemoteError(f"{url}: the answer was cut short, {answer.length:,} bytes before its end")
            return content.getvalue()
    raise LimitError(f"{url} is larger than the limit of {max_bytes:,} bytes; raise it with --max-bytes")
