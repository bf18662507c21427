"""The worker process: it holds the store, and runs the requests of each channel on a thread of its own."""

from __future__ import annotations

import fcntl
import os
import resource
import select
import signal
import sys
import threading
import traceback
from contextlib import suppress
from importlib import import_module
from typing import Any

from lwonto_store.errors import LimitError, LwontoError
from lwonto_store.server import frames
from lwonto_store.server.messages import HttpError, Request, Response, error_response
from lwonto_store.server.settings import MIB, Settings
from lwonto_store.server.worker.federations import Federations, check_request
from lwonto_store.server.worker.session import FrontChannel, Handler, Session, read_options
from lwonto_store.sparql.engine import Engine
from lwonto_store.sparql.ontology_store import OntologyStore

_EAGER = ("integration.data", "operations.alignment", "operations.diff")
"""The packages that import their own modules. If one thread imported such a package while another imported one of its
modules, Python would end their wait for each other by handing out a module that is half done."""


def main(lifeline: int, *descriptors: int) -> None:
    """Runs the worker process, on the channels with these file descriptors."""
    _die_with_the_front_process(lifeline)
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: None)  # An init system signals every process; the front one leads the stop.
    channels = [FrontChannel(descriptor) for descriptor in descriptors]
    settings, url, is_first = channels[0].receive()
    max_memory = settings.max_memory or _available_memory() // 2
    threading.Thread(target=_watch, args=(lifeline, max_memory), daemon=True).start()
    try:
        store = _open(settings, url)
        federations = Federations(store, settings)
        federations.read_all(is_strict=is_first)  # A file that was spoilt since then must not stop all else.
    except LwontoError as error:
        channels[0].send(frames.DONE, str(error))
        return
    if settings.allow_hosts or settings.sources:
        _restrict_hosts(settings.allow_hosts)
    sys.setswitchinterval(0.001)  # A quick request waits this long for the interpreter, each time that it needs it.
    threading.stack_size(16 * MIB)  # Oxigraph recurses on a query, and some systems give a thread very little.
    for package in _EAGER:
        import_module(f"lwonto_store.{package}")
    write_lock = threading.Lock()
    sessions = [Session(store, federations, settings, each, write_lock) for each in channels]
    threads = [threading.Thread(target=_serve, args=(each,)) for each in sessions]
    with store:
        for thread in threads:
            thread.start()
        channels[0].send(frames.DONE)
        for thread in threads:
            thread.join()


def _open(settings: Settings, url: str) -> OntologyStore:
    store = OntologyStore(settings.store)
    store.announce(url)
    given = {"read_options": read_options(settings), "reasoner_timeout": settings.task_timeout or None}
    store.engine = Engine(store.graph_store, limits=settings.limits, settings=given)
    store.graph_store.index  # noqa: B018  Opening it may mend it, which must not count as a request's time.
    return store


def _restrict_hosts(hosts: tuple[str, ...]) -> None:
    """Checks each URL that Python opens, so that no verb follows a redirect from an allowed host to another."""

    def check(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "urllib.Request":
            check_request(arguments[0], hosts)

    sys.addaudithook(check)


def _serve(session: Session) -> None:
    with suppress(EOFError, ConnectionError):
        while True:
            session.channel.send(frames.DONE, tuple(_respond(session, *session.channel.receive())))


def _respond(session: Session, handler: Handler, request: Request) -> Response:
    try:
        response = handler(session, request)
        if len(response.body) > session.settings.max_result_bytes and request.method != "HEAD":
            raise session.result_too_large()
        return response
    except LwontoError as error:
        return error_response(error, request.headers)
    except (MemoryError, RecursionError):
        return error_response(LimitError("the request is too large or too deeply nested"), request.headers)
    except BaseException as error:  # A panic in Oxigraph is no Exception.
        traceback.print_exc()
        failure = HttpError(500, f"the server failed on this request ({type(error).__name__}); its log has the cause")
        return error_response(failure, request.headers)


def _die_with_the_front_process(lifeline: int) -> None:
    """The front process holds the pipe's other end. When that closes, Linux itself ends our whole process group."""
    os.set_inheritable(lifeline, False)
    with suppress(OSError):
        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpgrp())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, fcntl.fcntl(lifeline, fcntl.F_GETFL) | os.O_ASYNC)


def _watch(lifeline: int, max_memory: int) -> None:
    """Ends the worker when it passes its memory limit, or when the front process is gone and SIGIO did not end it."""
    closed = select.poll()
    closed.register(lifeline, select.POLLIN)
    while not closed.poll(50):
        if _resident() > max_memory:
            os._exit(frames.OUT_OF_MEMORY)
    os.killpg(0, signal.SIGKILL)


def _resident() -> int:
    try:
        with open("/proc/self/statm", "rb", buffering=0) as file:
            _, resident, from_files, *_ = file.read().split()
        return (int(resident) - int(from_files)) * resource.getpagesize()
    except OSError:  # The peak will do. On Linux it would not: there it starts at the peak of the front process.
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def _available_memory() -> int:
    physical = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    with suppress(OSError, ValueError), open("/sys/fs/cgroup/memory.max") as file:
        return min(physical, int(file.read()))
    return physical


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
