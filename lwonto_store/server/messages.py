"""Requests and responses as plain values, which pass between the two processes."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import unquote_to_bytes

from lwonto_store.errors import InputError, LwontoError, MergeConflictError
from lwonto_store.ntriples.terms import is_iri

JSON = "application/json"
FORM = "application/x-www-form-urlencoded"
Headers = Sequence[tuple[str, str]]

_FEDERATION = re.compile(r"/sources/([^/]+)/sparql/?")
_MAX_FIELDS = 10_000
_MAX_MESSAGE_LENGTH = 100_000


class HttpError(LwontoError):
    """A failure with its own HTTP status, which no other error class stands for."""

    def __init__(self, status: int, message: str, headers: Headers = ()) -> None:
        super().__init__(message)
        self.status, self.headers = status, headers


class Refusal(NamedTuple):
    """Why a request may not write."""

    status: int
    message: str

    def error(self) -> HttpError:
        """The HTTP error that tells the client of it."""
        return HttpError(self.status, self.message, [("WWW-Authenticate", "Bearer")] if self.status == 401 else ())


class Request(NamedTuple):
    """An HTTP request. Header names are in lower case, and the credentials have been taken out."""

    method: str
    path: str
    query: bytes
    headers: Mapping[str, str]
    body: bytes
    refusal: Refusal | None

    @property
    def media_type(self) -> str:
        """The content type in lower case, without its parameters."""
        return self.headers.get("content-type", "").partition(";")[0].strip().lower()

    @property
    def origin(self) -> str | None:
        """The IRI by which the client knows the server, if its Host header makes one."""
        scheme = "https" if self.headers.get("x-forwarded-proto") == "https" else "http"
        iri = f"{scheme}://{self.headers.get('host', 'localhost')}"
        return iri if is_iri(iri) else None

    @property
    def endpoint(self) -> str | None:
        """The same for the SPARQL endpoint that it asks."""
        origin = self.origin
        return origin and origin + self.path.removesuffix("/")

    @property
    def federation(self) -> str | None:
        """The name of the federation that it asks, if any."""
        return federation_at(self.path)

    def fields(self, *known: str) -> Fields:
        """The parameters of the URL. Any but the known ones is refused, since a typo must not change a write."""
        fields = Fields(self.query)
        if unknown := sorted(fields.keys() - set(known)):
            raise InputError(f"{self.path} does not take {', '.join(unknown)}; it takes {', '.join(known) or 'none'}")
        return fields

    def require_write(self) -> None:
        """Raises an HTTP error unless the client may write."""
        if self.refusal:
            raise self.refusal.error()


class Fields(dict[str, list[str]]):
    """The parameters of query strings and forms, decoded once."""

    def __init__(self, *encoded: bytes) -> None:
        for text in encoded:
            if text.count(b"&") > _MAX_FIELDS:
                raise HttpError(413, f"the request has more than {_MAX_FIELDS:,} parameters")
            for field in filter(None, text.split(b"&")):
                name, _, value = field.replace(b"+", b" ").partition(b"=")
                self.setdefault(_unquoted(name), []).append(_unquoted(value))

    def one(self, name: str) -> str | None:
        """The value of a parameter that may be given at most once."""
        values = self.get(name, ())
        if len(values) > 1:
            raise InputError(f"the parameter {name} is given {len(values)} times; give it once")
        return values[0] if values else None

    def flag(self, name: str) -> bool:
        """Whether a parameter is true. One that is given with no value is."""
        value = self.one(name)
        if value is not None and value.lower() not in ("", "true", "1", "false", "0"):
            raise InputError(f"the parameter {name} is true or false, not {value!r}")
        return value is not None and value.lower() not in ("false", "0")


class Response(NamedTuple):
    """What the server sends for a request."""

    status: int
    body: bytes = b""
    media_type: str | None = None
    headers: Headers = ()
    repeatable: bool = False
    """True if the same request gets the same response until the store changes."""


def federation_at(path: str) -> str | None:
    """The NAME of the path /sources/NAME/sparql."""
    return found[1] if (found := _FEDERATION.fullmatch(path)) else None


def _unquoted(field: bytes) -> str:
    if b"%" not in field:
        return utf8(field)
    try:  # The codec for Python's own escapes is many times as fast as urllib.
        content = field.replace(b"\\", b"\\\\").replace(b"%", b"\\x").decode("unicode_escape").encode("latin-1")
    except UnicodeDecodeError:
        content = unquote_to_bytes(field)
    return utf8(content)


def utf8(content: bytes) -> str:
    """The text of a request's bytes. Bytes that are not UTF-8 are an input error."""
    try:
        return content.decode()
    except UnicodeDecodeError as error:
        raise InputError(f"the request is not UTF-8: see the byte 0x{content[error.start]:02x}") from None


def json_bytes(value: Any) -> bytes:
    """A value as indented JSON."""
    # A lone surrogate of a user's text becomes the escape that JSON has for it.
    return json.dumps(value, indent=2, ensure_ascii=False).encode(errors="backslashreplace") + b"\n"


def json_response(value: Any, status: int = 200, headers: Headers = ()) -> Response:
    """A response whose body is the value as JSON."""
    return Response(status, json_bytes(value), JSON, headers)


def error_response(error: LwontoError, headers: Mapping[str, str]) -> Response:
    """The one message: as JSON for a client that asks for JSON, and otherwise as text."""
    message = str(error)
    if len(message) > _MAX_MESSAGE_LENGTH:
        message = message[:_MAX_MESSAGE_LENGTH] + "…"
    more = [*getattr(error, "headers", ()), ("Lwonto-Error", type(error).__name__)]
    if JSON in headers.get("accept", ""):
        from lwonto_store.server.advised import advised

        conflicts = error.conflicts if isinstance(error, MergeConflictError) else None
        told = {"error": message, **({} if conflicts is None else conflicts.to_json())}
        return json_response(told | ({"options": found} if (found := advised([message])) else {}), error.status, more)
    return Response(error.status, f"{message}\n".encode(errors="backslashreplace"), "text/plain", more)
