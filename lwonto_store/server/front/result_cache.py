"""The results of recent queries, kept in the front process until the next write."""

from __future__ import annotations

from collections.abc import Hashable

from lwonto_store.bounded_cache import Cache
from lwonto_store.server.messages import Request, Response
from lwonto_store.server.settings import MIB

_ENTRIES = 512
_BYTES = 32 * MIB


class ResultCache:
    """Responses for one state of the store. A write replaces this object, so a late response is never served."""

    def __init__(self) -> None:
        self._responses: Cache[Response] = Cache(_ENTRIES, _BYTES)

    def get(self, request: Request) -> Response | None:
        """The kept response to a request, if there is one and the client allows it."""
        if request.path != "/sparql" or "no-cache" in request.headers.get("cache-control", ""):
            return None
        return self._responses.get(_key(request))

    def keep(self, request: Request, response: Response) -> None:
        """Keeps a response that is repeatable and small enough."""
        if response.repeatable:
            size = len(request.query) + len(request.body) + len(response.body)
            if size <= _BYTES // 16:
                self._responses.put(_key(request), response, size)


def _key(request: Request) -> Hashable:
    get = request.headers.get
    headers = get("host"), get("x-forwarded-proto"), get("content-type"), get("accept"), get("prefer")
    return request.method, request.query, request.body, headers
