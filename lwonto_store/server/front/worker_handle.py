"""One worker process from start to end, as the front process sees it: its requests and their time-outs."""

from __future__ import annotations

import asyncio
import os
import signal
import socket
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from lwonto_store.errors import StoreError
from lwonto_store.server import frames
from lwonto_store.server.front.channel import WorkerChannel
from lwonto_store.server.front.result_cache import ResultCache
from lwonto_store.server.messages import Response
from lwonto_store.server.settings import Settings

_GRACE_SECONDS = 0.5
"""The seconds that other requests get to finish beside a runaway, which spares most of them a second run."""
_SECRETS = ("LWONTO_TOKEN", "LWONTO_REMOTE_")
"""The worker acts for any client, so it gets neither our token nor the operator's credentials for other stores."""


class TimedOut(Exception):
    """The request has used up its time."""


class Interrupted(Exception):
    """The worker ended under the request. `status` is its exit status, or None if we ended it."""

    def __init__(self, status: int | None, committing: bool) -> None:
        self.status, self.committing = status, committing


class _Job:
    """A request in progress. It is a runaway if it has timed out and the worker is still computing it."""

    def __init__(self, outcome: asyncio.Future[Response], seconds: float) -> None:
        self.outcome, self.seconds = outcome, seconds
        self.timer: asyncio.TimerHandle | None = None
        self.writing = self.committing = self.runaway = False

    def stop_timer(self) -> None:
        if self.timer:
            self.seconds = max(self.timer.when() - self.outcome.get_loop().time(), 0.01)
            self.timer.cancel()
            self.timer = None

    def fail(self, error: Exception) -> None:
        if not self.outcome.done():
            self.outcome.set_exception(error)


class WorkerHandle:
    """One worker process, replaced after a time-out or a crash. It calls `changed` when a channel comes free."""

    def __init__(self, settings: Settings, changed: Callable[[], None]) -> None:
        self._settings, self._changed = settings, changed
        self._loop = asyncio.get_running_loop()
        self._channels: list[WorkerChannel] = []
        self._free: list[WorkerChannel] = []
        self._jobs: dict[WorkerChannel, _Job] = {}
        self._grace: asyncio.TimerHandle | None = None
        self._ending = self._killed = False
        self.results: ResultCache | None = ResultCache()
        """None from the start of a commit to its end, and once another process could have had the store."""

    async def start(self, url: str, *, is_first: bool = False) -> None:
        """Returns when the worker has the store open. The first one also fails on a bad sources file."""
        pairs = [socket.socketpair() for _ in range(self._settings.threads)]
        worker_end, self._lifeline = os.pipe()
        descriptors = [worker_end, *(far.fileno() for _, far in pairs)]
        environment = {name: value for name, value in os.environ.items() if not name.startswith(_SECRETS)}
        try:
            self._process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", "lwonto_store.server.worker.process", *map(str, descriptors)),
                stdin=asyncio.subprocess.DEVNULL,
                pass_fds=descriptors,
                env=environment | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
                start_new_session=True,
            )
        except OSError as error:
            os.close(self._lifeline)
            raise StoreError(f"the worker process cannot be started: {error.strerror}") from None
        finally:
            os.close(worker_end)
            for _, far in pairs:
                far.close()
        self._opened: asyncio.Future[str | None] = self._loop.create_future()
        for near, _ in pairs:
            _, channel = await self._loop.create_unix_connection(lambda: WorkerChannel(self._on_frame), sock=near)
            self._channels.append(channel)
        self.ended = asyncio.create_task(self._wait_and_clean_up())
        self._channels[0].send(frames.frame(frames.OPEN, (self._settings, url, is_first)))
        if failure := await self._opened:
            await self.ended
            raise StoreError(failure)
        self._free = list(self._channels)

    @property
    def has_room(self) -> bool:
        """Whether it can take another request now."""
        return bool(self._free) and not self._killed

    def run(self, frame: bytes) -> asyncio.Future[Response]:
        """Starts a request, if `has_room`. It may fail with `TimedOut` or `Interrupted`."""
        channel = self._free.pop()
        channel.send(frame)
        job = self._jobs[channel] = _Job(self._loop.create_future(), self._settings.timeout)
        self._start_timer(job)
        return job.outcome

    def end(self) -> None:
        """Ends the worker as soon as no write is being committed. Until then it serves on, but starts no commit."""
        self._ending = True
        if not self._killed and not any(job.committing for job in self._jobs.values()):
            self._killed = True
            if self._process.returncode is None:
                self._kill()

    async def close(self) -> None:
        """Lets an idle worker close the store, and ends a busy one."""
        if self._jobs or not self._free:
            self.end()
        else:
            self._ending = self._killed = True
            for channel in self._channels:
                channel.close()
        await self.ended

    def _start_timer(self, job: _Job) -> None:
        if job.seconds and not job.timer and not job.runaway:
            job.timer = self._loop.call_later(job.seconds, self._time_out, job)

    def _time_out(self, job: _Job) -> None:
        job.runaway, job.timer = True, None
        job.fail(TimedOut())
        self._grace = self._grace or self._loop.call_later(_GRACE_SECONDS, self.end)
        self._end_if_due()

    def _end_if_due(self) -> None:
        runaways = [job for job in self._jobs.values() if job.runaway]
        # Others may be waiting for a runaway that writes, so a grace would only use up their time.
        if self._ending or (runaways and len(runaways) == len(self._jobs)) or any(job.writing for job in runaways):
            self.end()
        elif self._grace and not runaways:
            self._grace.cancel()
            self._grace = None

    def _on_frame(self, channel: WorkerChannel, kind: int, value: Any) -> None:
        job = self._jobs.get(channel)
        if job is None:
            if not self._opened.done():
                self._opened.set_result(value)
            return
        if kind == frames.DONE:
            if not job.outcome.done():
                job.outcome.set_result(Response(*value))
            job.stop_timer()
            del self._jobs[channel]
            if job.committing and not self._killed and not any(other.committing for other in self._jobs.values()):
                self.results = ResultCache()
            self._free.append(channel)
            self._changed()
        elif kind == frames.WAITING:
            job.stop_timer()
        elif kind == frames.WRITING:
            job.writing = True
            self._start_timer(job)
        elif kind == frames.COMMIT:
            job.stop_timer()
            if not self._ending and not job.runaway:
                job.committing, self.results = True, None
                channel.send(frames.frame(frames.GO))
        if self._grace or self._ending:
            self._end_if_due()

    def _kill(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)

    async def _wait_and_clean_up(self) -> int | None:
        """Waits for the worker's end, and gives its exit status unless we ended it."""
        status = await self._process.wait()
        crash = None if self._killed else status
        self.results = None
        self._ending = self._killed = True
        self._kill()  # The worker may have left child processes.
        os.close(self._lifeline)
        for job in self._jobs.values():
            job.stop_timer()
        for channel in self._channels:
            await channel.closed.wait()  # Its last answers may still be on their way.
        for job in self._jobs.values():
            job.fail(Interrupted(crash, job.committing))
        self._jobs.clear()
        if not self._opened.done():
            hint = "it needs a larger --max-memory" if status == frames.OUT_OF_MEMORY else f"its status was {status}"
            self._opened.set_result(f"the worker process ended while it opened the store; {hint}")
        return crash
