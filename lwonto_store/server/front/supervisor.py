"""Keeps a worker running, queues requests for it, and retries those that were running when it ended."""

from __future__ import annotations

import asyncio
from collections.abc import Callable

from lwonto_store.errors import LimitError, LwontoError, StoreError
from lwonto_store.server import frames
from lwonto_store.server.front.worker_handle import Interrupted, TimedOut, WorkerHandle
from lwonto_store.server.messages import HttpError, Request, Response
from lwonto_store.server.settings import Settings
from lwonto_store.server.worker.session import Handler

_MAX_QUEUED = 1000
_RETRY = [("Retry-After", "1")]


class Supervisor:
    """Runs requests in the current worker, and starts the next when that one ends."""

    def __init__(self, settings: Settings, url: str, log: Callable[[str], None]) -> None:
        self._settings, self._url, self._log = settings, url, log
        self._change = asyncio.Event()
        self._waiting = 0
        self._stopping = False
        self._retry_lock = asyncio.Lock()
        self._writers = asyncio.Semaphore(max(settings.threads // 2, 1))
        self._worker = WorkerHandle(settings, self._wake)
        self.failure: str | None = None
        """Why there is no worker, while a new one cannot open the store."""

    async def start(self) -> None:
        """Starts the worker, and restarts it from then on whenever it ends."""
        await self._worker.start(self._url, is_first=True)
        self._restarter = asyncio.create_task(self._keep_running())

    def interrupt(self) -> None:
        """Fails the requests that have not begun to commit, and starts no new worker."""
        self._stopping = True
        self._worker.end()
        self._wake()

    async def stop(self) -> None:
        """Stops the worker for good."""
        self._stopping = True
        await self._worker.close()
        await self._restarter

    async def run_write(self, handler: Handler, request: Request) -> Response:
        """As `run`. Writes wait for each other, so they get only half of the channels."""
        async with self._writers:
            return await self.run(handler, request)

    async def run(self, handler: Handler, request: Request) -> Response:
        """The handler's response. If the worker ends before the request commits, it is retried with a new time-out."""
        results = self._worker.results
        response = results.get(request) if results else None
        if response is None:
            response = await self._run(frames.frame(frames.RUN, (handler, request)), request)
            if results:
                results.keep(request, response)
        return response

    async def _run(self, frame: bytes, request: Request) -> Response:
        suspect = False
        while True:
            try:
                if not suspect:
                    return await self._attempt(frame)
                # After a crash, requests are retried one at a time, so that a second crash shows which one caused it.
                async with self._retry_lock:
                    return await self._attempt(frame)
            except TimedOut:
                raise self._too_slow(request) from None
            except Interrupted as end:
                if end.committing or (suspect and end.status is not None):
                    raise _crashed(end) from None
                suspect = suspect or end.status is not None

    async def _attempt(self, frame: bytes) -> Response:
        if not self._worker.has_room:
            await self._wait_in_queue()
        return await self._worker.run(frame)

    async def _wait_in_queue(self) -> None:
        self._waiting += 1
        try:
            while not self._worker.has_room:
                if self._stopping:
                    raise HttpError(503, "the server is stopping, and nothing was changed; try again later", _RETRY)
                if self.failure:
                    raise StoreError(self.failure)
                if self._waiting > _MAX_QUEUED:
                    raise HttpError(429, "the server has too many requests waiting; try again later", _RETRY)
                await self._change.wait()
        finally:
            self._waiting -= 1

    def _wake(self) -> None:
        if self._waiting:
            self._change.set()
            self._change.clear()

    async def _keep_running(self) -> None:
        while True:
            status = await self._worker.ended
            if self.failure:
                await asyncio.sleep(1)
            if self._stopping:
                return
            if not self.failure:
                self._log(f"starting a new worker: {_cause(status)}")
            await self._replace()
            self._wake()

    async def _replace(self) -> None:
        worker = WorkerHandle(self._settings, self._wake)
        try:
            await worker.start(self._url)
        except StoreError as error:
            if self.failure != str(error):
                self._log(f"no worker: {error}")
            self.failure = str(error)
            return
        self._worker, self.failure = worker, None
        if self._stopping:
            await worker.close()

    def _too_slow(self, request: Request) -> HttpError:
        # A browser takes 408 for a stale connection, and would send the runaway again.
        return HttpError(
            503 if "sec-fetch-site" in request.headers else 408,
            f"the request timed out after {self._settings.timeout:g} s and was stopped, and nothing was changed; "
            "ask for less, or start the server with a longer --timeout",
        )


def _cause(status: int | None) -> str:
    if status is None:
        return "a request timed out"
    return "the last one passed --max-memory" if status == frames.OUT_OF_MEMORY else f"the last one ended with {status}"


def _crashed(end: Interrupted) -> LwontoError:
    if end.committing:
        return HttpError(
            503,
            "the worker ended while it stored this write, which was made wholly or not at all; /history tells which",
        )
    if end.status == frames.OUT_OF_MEMORY:
        return LimitError(
            "the request needs more memory than the limit, and nothing was changed; "
            "ask for less, or start the server with a larger --max-memory"
        )
    return HttpError(422, "the request crashed the worker twice and was given up; nothing was changed")
