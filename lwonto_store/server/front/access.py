"""Decides who may read and who may write, by the token, the Host header and a web page's origin."""

from __future__ import annotations

import hmac
import ipaddress
from collections.abc import Mapping
from functools import lru_cache

from lwonto_store.server.messages import Headers, HttpError, Refusal
from lwonto_store.server.settings import Settings

_EXPOSED = (
    "ETag, Location, Lwonto-Answer, Lwonto-Complete, Lwonto-Error, Lwonto-Report, Lwonto-Warning, Preference-Applied"
)
_FORWARDED = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip")


class Access:
    """The server's rules of access, as its settings and its token decide them."""

    def __init__(self, settings: Settings, token: str | None, on_loopback: bool) -> None:
        self._token = token.encode(errors="surrogateescape") if token else None
        self._names = {name.lower() for name in (*settings.server_names, settings.host)}
        self._checks_host = on_loopback or bool(settings.server_names)
        self._origins = {origin.lower().rstrip("/") for origin in settings.cors}
        self.needs_token = bool(token)
        self.read_only: str | None = None
        """Why nobody may write, if so."""
        if settings.read_only:
            self.read_only = "it was started with --read-only"
        elif not token and not on_loopback:
            self.read_only = "it listens beyond loopback, and $LWONTO_TOKEN is not set"
        elif not token and settings.server_names:
            self.read_only = "it has a public --server-name, and $LWONTO_TOKEN is not set"

    def check_host(self, headers: Mapping[str, str]) -> None:
        """Guards against DNS rebinding: a page whose name was pointed at 127.0.0.1 still sends that name as Host."""
        host = headers.get("host", "localhost")
        if not self._checks_host:
            return
        if len(host) < 300:
            name, is_local = _host_name(host)
            if is_local or name in self._names:
                return
        raise HttpError(
            403, f"this server is not called {host[:100]!r}; behind a proxy, start it with --server-name NAME"
        )

    def refusal(self, headers: Mapping[str, str]) -> Refusal | None:
        """Why this request may not write, if so."""
        if self.read_only:
            return Refusal(403, f"the server is read-only: {self.read_only}")
        if self._token:
            scheme, _, given = headers.get("authorization", "").partition(" ")
            if scheme.lower() != "bearer":
                return Refusal(401, "a write needs the header Authorization: Bearer, with the server's $LWONTO_TOKEN")
            if not hmac.compare_digest(given.strip().encode("latin-1"), self._token):
                return Refusal(401, "the token is not the server's $LWONTO_TOKEN")
        elif not headers.keys().isdisjoint(_FORWARDED):
            return Refusal(403, "the server is read-only through a proxy, since $LWONTO_TOKEN is not set")
        if _is_from_another_origin(headers):
            named = headers.get("origin", "").lower() in self._origins - {"*"}
            if not named and not (self._token and "*" in self._origins):
                return Refusal(403, "a web page of another origin may not write, unless --cors names that origin")
        return None

    def cors(self, headers: Mapping[str, str]) -> Headers:
        """The CORS headers that let a page of another origin read the response."""
        if not self._origins:
            return ()
        origin = headers.get("origin", "")
        if not origin or self._origins.isdisjoint((origin.lower(), "*")):
            return [("Vary", "Origin")]
        allowed = origin if origin.lower() in self._origins else "*"
        return [
            ("Vary", "Origin"),
            ("Access-Control-Allow-Origin", allowed),
            ("Access-Control-Expose-Headers", _EXPOSED),
        ]

    def preflight(self, headers: Mapping[str, str]) -> Headers:
        """The headers that answer a CORS preflight. An origin that is not allowed gets a 403."""
        if self._origins.isdisjoint((headers.get("origin", "").lower(), "*")):
            raise HttpError(
                403, "a web page of another origin may not use this server, unless --cors names that origin"
            )
        return [
            ("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, DELETE"),
            ("Access-Control-Allow-Headers", "Accept, Authorization, Content-Type, If-Match, If-None-Match, Prefer"),
            ("Access-Control-Max-Age", "600"),
        ]


@lru_cache(64)
def _host_name(host: str) -> tuple[str, bool]:
    """The name in a Host header, and whether it is localhost or an IP address, which DNS cannot redirect."""
    name = (host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]).lower().removesuffix(".")
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return name, name == "localhost" or name.endswith(".localhost")
    return name, True


def _is_from_another_origin(headers: Mapping[str, str]) -> bool:
    site, origin = headers.get("sec-fetch-site"), headers.get("origin")
    if site is not None and site != "none":  # A browser sets this one itself, and knows of no proxy.
        return site != "same-origin"
    return origin is not None and origin.lower().partition("://")[2] != headers.get("host", "").lower()
