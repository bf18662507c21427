"""What a server is started with. The token is no setting, so that it never reaches the worker or a log."""

from __future__ import annotations

from typing import NamedTuple

from lwonto_store.queries.limits import Limits

MIB = 1 << 20


class Settings(NamedTuple):
    """The options of a server."""

    store: str
    host: str = "127.0.0.1"
    port: int = 7878
    timeout: float = 60.0
    """The seconds that a request may compute; 0 for no limit."""
    read_only: bool = False
    allow_hosts: tuple[str, ...] = ()
    cors: tuple[str, ...] = ()
    server_names: tuple[str, ...] = ()
    max_bytes: int = 128 * MIB
    max_query_bytes: int = 8 * MIB
    max_result_bytes: int = 256 * MIB
    max_memory: int = 0
    """In bytes; 0 for half of what the machine, or its container, has."""
    threads: int = 32
    limits: Limits = Limits()
    sources: tuple[tuple[str, str], ...] = ()
    """The name of each federation that is served, with the path of its sources file."""

    @property
    def task_timeout(self) -> float:
        """The time limit of a reasoner or of sources. It is below `timeout`, so that the reply can name the cause."""
        return 0.9 * self.timeout
