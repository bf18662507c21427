"""Runs the front process: binds the port, starts the worker, serves, and stops cleanly on a signal."""

from __future__ import annotations

import asyncio
import ipaddress
import signal
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

import uvicorn
import uvloop

from lwonto_store.errors import InputError
from lwonto_store.server.front.access import Access
from lwonto_store.server.front.connections import BoundedHttpProtocol
from lwonto_store.server.front.gateway import Gateway
from lwonto_store.server.front.pages import create_pages
from lwonto_store.server.front.supervisor import Supervisor
from lwonto_store.server.settings import Settings

_SHUTDOWN_SECONDS = 3
"""The seconds that the requests under way get once the server is told to stop."""


def serve(settings: Settings, token: str | None, log: TextIO, ready: Callable[[str], None] | None = None) -> None:
    """Serves until SIGTERM or SIGINT. `ready` is called with the URL once requests are taken."""
    with _bound(settings.host, settings.port) as listener:
        uvloop.run(_serve(settings, token, listener, _Log(log), ready))


async def _serve(
    settings: Settings, token: str | None, listener: socket.socket, log: _Log, ready: Callable[[str], None] | None
) -> None:
    address, port = listener.getsockname()[:2]
    ip = ipaddress.ip_address(address)
    loopback = "127.0.0.1" if ip.version == 4 else "::1"
    reachable = loopback if ip.is_unspecified else address
    url = f"http://[{reachable}]:{port}" if ip.version == 6 else f"http://{reachable}:{port}"
    access = Access(settings, token, ip.is_loopback)
    supervisor = Supervisor(settings, url, log)
    gateway = Gateway(settings, access, supervisor, create_pages(settings, access, supervisor), log)
    server = _Server(
        uvicorn.Config(
            gateway,
            http=BoundedHttpProtocol,
            ws="none",
            lifespan="off",
            interface="asgi3",
            log_level="error",
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_keep_alive=75,  # longer than a proxy's, so that it never sends into a closing connection
            timeout_graceful_shutdown=3 * _SHUTDOWN_SECONDS,
        )
    )
    loop = asyncio.get_running_loop()

    def stop() -> None:
        loop.call_later(0 if server.should_exit else _SHUTDOWN_SECONDS, supervisor.interrupt)
        server.should_exit = True

    try:
        await supervisor.start()
        for number in (signal.SIGTERM, signal.SIGINT):
            loop.add_signal_handler(number, stop)
        everywhere = f" and on port {port} of every other address" if ip.is_unspecified else ""
        log.plain(f"Serving {settings.store} at {url}{everywhere}")
        for name, path in settings.sources:
            log.plain(f"Serving {path} at {url}/sources/{name}/sparql")
        if access.read_only:
            log.plain(f"The server is read-only: {access.read_only}.")
        elif access.needs_token:
            log.plain("Every write needs the token.")
        if ready:
            ready(url)
        await server.serve([listener])
        await supervisor.stop()
        log("stopped")
    finally:
        log.flush()


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """uvicorn would raise the signal again at its end, and a clean stop would not exit with 0."""
        yield


class _Log:
    """The request log. It buffers lines for a moment, so that no request waits for the write."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._lines: list[tuple[float, str]] = []

    def __call__(self, line: str) -> None:
        if not self._lines:
            asyncio.get_running_loop().call_later(0.02, self.flush)
        self._lines.append((time.time(), line))

    def flush(self) -> None:
        lines, self._lines = self._lines, []
        if lines:
            self.plain(
                "\n".join(f"{time.strftime('%Y-%m-%dT%H:%M:%SZ', time.gmtime(at))} {line}" for at, line in lines)
            )

    def plain(self, text: str) -> None:
        with suppress(OSError):  # A full disk or a closed pipe is no reason to stop serving.
            print(text, file=self._stream, flush=True)


def _bound(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host.strip("[]"), port, type=socket.SOCK_STREAM, proto=socket.IPPROTO_TCP)
        family, kind, protocol, _, address = min(found, key=lambda each: each[0] != socket.AF_INET)
        listener = socket.socket(family, kind, protocol)
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
        listener.listen(2048)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot listen on {host}, port {port}: {cause}; choose another --host or --port") from None
    return listener
