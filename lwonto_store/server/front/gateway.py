"""The path of every request: the guards, then the worker or the pages, then one line in the log."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping
from urllib.parse import quote

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lwonto_store.errors import LwontoError
from lwonto_store.server.front.access import Access
from lwonto_store.server.front.bodies import Bodies, Upload
from lwonto_store.server.front.supervisor import Supervisor
from lwonto_store.server.messages import FORM, Headers, HttpError, Request, Response, error_response
from lwonto_store.server.routes import Route, routes_at
from lwonto_store.server.settings import Settings

# A result may hold anything that was stored, so no browser may run XML, SVG or HTML as a page of ours.
# The pages under /pub have links to their triples, which a sandbox would otherwise refuse to download.
_NO_SCRIPTS = (b"content-security-policy", b"default-src 'none'; style-src 'unsafe-inline'; sandbox allow-downloads")


class Gateway:
    """An ASGI application. The routes of the store go straight to the worker, and all else goes to `pages`."""

    def __init__(
        self, settings: Settings, access: Access, supervisor: Supervisor, pages: ASGIApp, log: Callable[[str], None]
    ) -> None:
        self._settings, self._access, self._supervisor = settings, access, supervisor
        self._pages, self._log = pages, log
        self._bodies = Bodies(4 * max(settings.max_bytes, settings.max_query_bytes))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        started, headers = time.perf_counter(), _headers(scope)
        always = [(b"x-content-type-options", b"nosniff"), *_encoded(self._access.cors(headers))]
        status = size = 0

        async def send_for_page(message: Message) -> None:
            nonlocal status, size
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message["headers"], *always, (b"x-frame-options", b"SAMEORIGIN")]
            size += len(message.get("body", b""))
            await send(message)

        try:
            upload = Upload(receive, headers)
            response = await self._respond(scope, headers, upload)
            if response is None:
                await self._pages(scope, receive, send_for_page)
                return
            status, size = response.status, len(response.body)
            await send({"type": "http.response.start", "status": status, "headers": _head(response) + always})
            if upload.would_be_cut_off:
                await send({"type": "http.response.body", "body": response.body, "more_body": True})
                await upload.discard()
                await send({"type": "http.response.body"})
            else:
                await send({"type": "http.response.body", "body": response.body})
        finally:
            # The query string and the headers are left out: either may hold a secret.
            client = scope["client"][0] if scope.get("client") else "-"
            path = quote(scope["path"][:200], errors="replace")
            took = (time.perf_counter() - started) * 1000
            self._log(f"{client} {scope['method']} {path} {status} {size}B {took:.1f}ms")

    async def _respond(self, scope: Scope, headers: dict[str, str], upload: Upload) -> Response | None:
        method, path = scope["method"], scope["path"]
        try:
            self._access.check_host(headers)
            if method == "OPTIONS" and "access-control-request-method" in headers:
                return Response(204, headers=self._access.preflight(headers))
            routes = routes_at(path)
            if not routes:
                return None
            route = routes.get("GET" if method == "HEAD" else method)
            if route is None:
                return _other_method(method, path, routes)
            refusal = self._access.refusal(headers)
            if refusal and route.writes:
                raise refusal.error()
            headers.pop("authorization", None)
            limit = getattr(self._settings, route.limit)
            body = await self._bodies.take(upload, limit, "--" + route.limit.replace("_", "-"))
            try:
                request = Request(method, path, scope["query_string"], headers, body, refusal)
                run = self._supervisor.run_write if route.writes or _is_update(request) else self._supervisor.run
                return await run(route.handler, request)
            finally:
                self._bodies.release(body)
        except LwontoError as error:
            return error_response(error, headers)


def _headers(scope: Scope) -> dict[str, str]:
    headers: dict[str, str] = {}
    for raw_name, raw_value in scope["headers"]:
        name, value = raw_name.decode("latin-1"), raw_value.decode("latin-1")
        headers[name] = f"{headers[name]}, {value}" if name in headers else value
    return headers


def _encoded(headers: Headers) -> list[tuple[bytes, bytes]]:
    return [(name.encode(), value.encode("latin-1")) for name, value in headers]


def _head(response: Response) -> list[tuple[bytes, bytes]]:
    head = _encoded(response.headers)
    if response.status not in (204, 304):
        head.append((b"content-length", b"%d" % len(response.body)))
    if media_type := response.media_type:
        charset = "; charset=utf-8" if media_type.startswith("text/") else ""
        head.append((b"content-type", (media_type + charset).encode()))
        if "xml" in media_type or "html" in media_type:
            head.append(_NO_SCRIPTS)
    return head


def _is_update(request: Request) -> bool:
    """Guesses whether it is a SPARQL update. That only decides in which queue the request waits."""
    media_type = request.media_type
    return media_type == "application/sparql-update" or (media_type == FORM and request.body.startswith(b"update="))


def _other_method(method: str, path: str, routes: Mapping[str, Route]) -> Response:
    allowed = ", ".join([*routes, *(["HEAD"] if "GET" in routes else []), "OPTIONS"])
    if method == "OPTIONS":
        return Response(204, headers=[("Allow", allowed)])
    raise HttpError(405, f"{path} does not take {method}; it takes {allowed}", [("Allow", allowed)])
