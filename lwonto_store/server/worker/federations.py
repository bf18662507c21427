"""The sources files that the worker has read: those of `serve --sources`, and the last few that came in requests."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import count
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import urlsplit

from lwonto_store.bounded_cache import Cache
from lwonto_store.errors import ForbiddenError, LwontoError, RemoteError, StoreError, listing
from lwonto_store.server.messages import HttpError
from lwonto_store.server.settings import MIB, Settings
from lwonto_store.sparql.guard import check_host
from lwonto_store.sparql.ontology_store import OntologyStore

if TYPE_CHECKING:
    from lwonto_store.integration.data.source import Data
    from lwonto_store.integration.sources import Sources

_REMEMBER = 60.0
"""The seconds for which an endpoint's word on its vocabulary is believed."""
_numbers = count()
_listed_hosts: ContextVar[frozenset[str]] = ContextVar("listed_hosts", default=frozenset())


class Listed(NamedTuple):
    """The sources of one file, as it was read."""

    sources: Sources
    key: str
    """It differs for each reading, so what is prepared from them can be kept under it."""
    graphs: dict[str, object]
    """The state of each stored graph that the file names."""


class Federations:
    """Each is read again once a stored graph that it names has changed. Threads may share it."""

    def __init__(self, store: OntologyStore, settings: Settings) -> None:
        self._store, self._settings = store, settings
        self._files = dict(settings.sources)
        self._locks = {name: threading.Lock() for name in self._files}
        self._served: dict[str, Listed] = {}
        self._given: Cache[Listed] = Cache(8, 8 * MIB)

    def read_all(self, *, is_strict: bool) -> None:
        """Reads the served files. Unless it `is_strict`, a fault is left for the requests to that federation."""
        for name, path in self._files.items():
            with suppress(*(() if is_strict else (LwontoError,))):
                self._served[name] = self._read(path)

    def served(self, name: str) -> Listed:
        """The federation that is served under a name."""
        if name not in self._files:
            hint = f"there are {listing(self._files)}" if self._files else "start the server with --sources NAME=FILE"
            raise HttpError(404, f"there is no federation {name[:100]!r}; {hint}")
        with self._locks[name]:
            if name not in self._served or not self._is_current(self._served[name]):
                try:
                    self._served[name] = self._read(self._files[name])
                except LwontoError as error:
                    raise StoreError(f"the federation {name} cannot be read: {error}") from None
            return self._served[name]

    def given(self, text: str) -> Listed:
        """The sources that a request lists. They are stored graphs and allowed hosts, never files."""
        listed = self._given.get(text)
        if listed is None or not self._is_current(listed):
            listed = self._read(text.encode())
            self._given.put(text, listed, len(text))
        return listed

    def _read(self, source: str | bytes) -> Listed:
        from lwonto_store.integration.data.source import DEFAULT_TIMEOUT, Data
        from lwonto_store.integration.sources import Sources

        graphs: dict[str, object] = {}

        def stored(name: str) -> Data:
            graphs.setdefault(name, self._state(name))
            return Data.stored(self._store, name)

        sources = Sources.read(
            source,
            stored,
            timeout=self._settings.timeout / 3 or DEFAULT_TIMEOUT,
            allow_hosts=self._settings.allow_hosts if isinstance(source, bytes) else None,
            remember=_REMEMBER,
        )
        return Listed(sources, f"sources {next(_numbers)}", graphs)

    def _is_current(self, listed: Listed) -> bool:
        return all(self._state(name) == state for name, state in listed.graphs.items())

    def _state(self, name: str) -> object:
        """A name such as `shop@1` is read from the index while it is the latest revision, so that counts too."""
        view = self._store.graph_store.view()
        try:
            found = view.find(name)
        except LwontoError:
            return None
        return found.hash, found.details, getattr(view.head(f"<{found.graph}>"), "hash", None)


@contextmanager
def reaching(sources: Sources) -> Iterator[None]:
    """Lets the work inside reach the endpoints of a served file, which no other request may."""
    token = _listed_hosts.set(frozenset(urlsplit(each.endpoint).netloc for each in sources.sources if each.endpoint))
    try:
        yield
    finally:
        _listed_hosts.reset(token)


def check_request(url: str, allow_hosts: tuple[str, ...]) -> None:
    """Refuses a URL unless its host is allowed, or is that of a source of the federation that is being asked."""
    listed = _listed_hosts.get()
    if urlsplit(url).netloc in listed:
        return
    try:
        check_host("a request to", url, allow_hosts)
    except ForbiddenError as error:
        if listed:  # The source is at fault and not the client, so it is named, and can be left out.
            raise RemoteError(f"it redirects to another host, and {error}") from None
        raise
