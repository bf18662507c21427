"""Requests to another store: credentials from the environment, and one clear error for each way to fail."""

from __future__ import annotations

import base64
import hashlib
import json
import os
import re
import secrets
import time
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from email.utils import mktime_tz, parsedate_tz
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, quote_plus, urlencode, urlsplit
from urllib.request import parse_http_list, parse_keqv_list

from lwonto_store.errors import InputError, LimitError, RemoteError
from lwonto_store.files.ports import check_port
from lwonto_store.files.web import DroppedError, Response, TimedOutError, request

TOKEN, USER, PASSWORD = "LWONTO_REMOTE_TOKEN", "LWONTO_REMOTE_USER", "LWONTO_REMOTE_PASSWORD"
RETRY_PAUSES = (0.5, 1.0, 2.0)
"""The seconds before each further try of a read, unless the server names them."""
_BUSY = (429, 503)
_HASHES = {"MD5": "md5", "SHA-256": "sha256"}
_HTML = re.compile(rb"(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body)\b", re.I)
_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


@contextmanager
def finishing_within(seconds: float | None) -> Iterator[None]:
    """Ends all the requests inside within this time. None may take all that is left, so others can follow a failure."""
    token = _deadline.set(None if seconds is None else time.monotonic() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


class Credentials(NamedTuple):
    """A token, or a user and a password, for one server."""

    token: str = ""
    user: str = ""
    password: str = ""

    def __repr__(self) -> str:
        return "Credentials(…)"


class RefusedError(RemoteError):
    """The server answered with an error, which another request might not get."""


class WrongProtocolError(RefusedError):
    """The answer suggests that the address is that of another service, such as a graph store."""


class Connection:
    """One server. A token goes with each request; a password only when that server asks for it.

    Without `credentials`, those of the environment are used.
    """

    def __init__(self, url: str, timeout: float, credentials: Credentials | None = None) -> None:
        try:
            parts = urlsplit(url)
        except ValueError:
            raise InputError("the address of the other store is not a URL") from None
        if "@" in parts.netloc:
            raise InputError(f"the URL must not hold credentials; put them in ${USER} and ${PASSWORD}")
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise InputError(f"{url!r} is not an http or https URL; give the address of a SPARQL endpoint")
        check_port(parts.netloc)
        if not 0 < timeout < 1e9:
            raise InputError(f"the time-out is a number of seconds above 0, not {timeout:g}")
        self.url = url
        self._timeout = timeout
        given = credentials or Credentials(*(os.environ.get(name, "") for name in (TOKEN, USER, PASSWORD)))
        self._token, self._user, self._password = given.token.strip(), given.user, given.password
        self._basic = base64.b64encode(f"{self._user}:{self._password}".encode(errors="surrogateescape")).decode()
        self._whence = "its own settings" if credentials else f"${TOKEN}, or ${USER} and ${PASSWORD}"
        if not re.fullmatch(r"[ -~]*", self._token):
            name = f"the token for {url}" if credentials else f"${TOKEN}"
            raise InputError(f"{name} holds a character that cannot be sent in a header")

    def get(self, url: str, accept: str) -> Response:
        """The answer to a GET, whatever its status."""
        return self._read("GET", url, {"Accept": accept})

    def send(self, method: str, url: str, headers: Mapping[str, str], body: bytes | None = None) -> Response:
        """The answer, whatever its status. The request may be a write, so it is repeated only to give credentials."""
        bearer = {"Authorization": f"Bearer {self._token}"} if self._token else {}
        response = self._request(method, url, {**headers, **bearer}, body)
        same_server = urlsplit(response.url)[:2] == urlsplit(self.url)[:2]
        if response.status == 401 and self._user and same_server:
            answer = self._answer(response.headers.get("www-authenticate", ""), method, response.url)
            response = self._request(method, response.url, {**headers, "Authorization": answer}, body)
        return response

    def post_form(self, url: str, form: Mapping[str, str], accept: str) -> Response:
        """The answer to a form that holds a query, whatever its status."""
        parts = urlsplit(url)
        # QLever refuses a form whose URL has parameters, and takes its token in the form instead.
        if re.fullmatch(r"access-token=[^&]*", parts.query):
            url, form = parts._replace(query="").geturl(), {**dict(parse_qsl(parts.query)), **form}
        media_type = with_charset("application/x-www-form-urlencoded", "".join(form.values()))
        return self._read("POST", url, {"Accept": accept, "Content-Type": media_type}, urlencode(form).encode())

    def _read(self, method: str, url: str, headers: Mapping[str, str], body: bytes | None = None) -> Response:
        """Sends a request that changes nothing, and tries again if the connection is dropped or the server is busy."""
        for pause in RETRY_PAUSES:
            try:
                response = self.send(method, url, headers, body)
            except DroppedError:
                time.sleep(min(pause, self._time_allowed()))
                continue
            if response.status not in _BUSY:
                return response
            wanted = _retry_after(response)
            if wanted is not None and wanted > self._time_allowed():
                raise RemoteError(
                    f"{self.url} is busy ({response.status}) and asks to wait {wanted:,.0f} s, which is longer than "
                    "the time-out; try again then, or raise --timeout"
                )
            time.sleep(min(pause, self._time_allowed()) if wanted is None else wanted)
        return self.send(method, url, headers, body)

    def _time_allowed(self) -> float:
        if (deadline := _deadline.get()) is None:
            return self._timeout
        return min(self._timeout, max(0.0, round(0.8 * (deadline - time.monotonic()), 2)))

    def _request(self, method: str, url: str, headers: Mapping[str, str], body: bytes | None) -> Response:
        try:
            return request(url, method=method, headers=headers, body=body, timeout=self._time_allowed())
        except LimitError:
            raise LimitError(f"the answer of {self.url} is larger than 1 GiB; ask for one graph with --graph") from None
        except RemoteError as error:
            hint = "; raise --timeout" if isinstance(error, TimedOutError) else ""
            message = self.url.join(map(self.without_secrets, str(error).split(url)))  # It may quote a redirect.
            raise type(error)(message + hint) from None

    def _answer(self, challenge: str, method: str, url: str) -> str:
        """The Authorization header for a challenge: Digest (RFC 7616) if that is asked for, otherwise Basic."""
        scheme, _, rest = challenge.partition(" ")
        if scheme.lower() != "digest":
            return f"Basic {self._basic}"
        asked = parse_keqv_list([item for item in parse_http_list(rest) if re.match(r"\w+=.", item)])
        algorithm = asked.get("algorithm", "MD5").upper()
        if algorithm not in _HASHES or "nonce" not in asked or not re.fullmatch(r"[ -~]*", self._user):
            raise RemoteError(f"{self.url} asks for a kind of Digest authentication that is not supported")

        def digest(*parts: str) -> str:
            return hashlib.new(_HASHES[algorithm], ":".join(parts).encode()).hexdigest()

        path = urlsplit(url)._replace(scheme="", netloc="").geturl() or "/"
        realm, nonce, own = asked.get("realm", ""), asked["nonce"], secrets.token_hex(8)
        qop_fields = ("00000001", own, "auth") if "qop" in asked else ()
        proof = digest(digest(self._user, realm, self._password), nonce, *qop_fields, digest(method, path))
        quoted = {"username": self._user, "realm": realm, "nonce": nonce, "uri": path, "response": proof}
        if "opaque" in asked:
            quoted["opaque"] = asked["opaque"]
        fields = ['{}="{}"'.format(name, re.sub(r'["\\]', r"\\\g<0>", value)) for name, value in quoted.items()]
        fields.append(f"algorithm={algorithm}")
        if qop_fields:
            fields += ["qop=auth", "nc=00000001", f'cnonce="{own}"']
        return "Digest " + ", ".join(fields)

    def accepted(self, response: Response, statuses: Collection[int] = (200,)) -> Response:
        """The response, if it is a whole answer from a store."""
        status = f"{response.status} {self._quoted(response.reason)}".strip()
        if response.status in (401, 403):
            given = self._token or self._user
            way = "check the credentials in" if given else "give credentials in"
            raise RemoteError(f"{self.url} refuses ({status}); {way} {self._whence}")
        if response.headers.get("x-sql-state") == "S1TAT" or response.status == 206:
            raise RemoteError(f"{self.url} ran out of time and gave only a part of its answer; raise its time limit")
        if response.status not in statuses:
            if "location" in response.headers:
                raise RemoteError(f"{self.url} has moved ({status}); use {self._quoted(response.headers['location'])}")
            said = "" if is_html(response) else self._quoted(response.body.lstrip()[: 1 << 20].decode(errors="replace"))
            kind = RemoteError if response.status in _BUSY else RefusedError
            kind = WrongProtocolError if response.status in (400, 404, 405, 406, 415, 501) else kind
            raise kind(f"{self.url} answered {status}" + (f": {said}" if said else "; check the address"))
        return response

    def without_secrets(self, text: str) -> str:
        """A message in which a server may have echoed our credentials: plainly, in a header, in a URL or in JSON."""
        for secret in filter(None, (self._user and self._basic, self._token, self._password)):
            in_urls = (quote(secret, safe, errors="replace") for safe in ("", "/"))
            in_headers = secret.encode(errors="replace").decode("latin-1")
            for form in (secret, in_headers, *in_urls, quote_plus(secret, errors="replace"), json.dumps(secret)[1:-1]):
                text = text.replace(form, "…")
        return text

    def _quoted(self, text: str) -> str:
        """A server's words, on one short line and without our secrets."""
        line = self.without_secrets(text).strip().partition("\n")[0]
        return "".join(character for character in line if character.isprintable())[:300]


def _retry_after(response: Response) -> float | None:
    """The seconds that the server asks to wait, which it gives as a number or as a date."""
    text = response.headers.get("retry-after", "").strip()
    if text.isascii() and text.isdecimal():
        return float(text)
    try:
        date = parsedate_tz(text)
        return max(0.0, mktime_tz(date) - time.time()) if date else None
    except (ValueError, OverflowError):
        return None


def with_charset(media_type: str, text: str) -> str:
    """The Content-Type for this text. Java's servers read a body as Latin-1 unless they are told otherwise."""
    return media_type if text.isascii() else f"{media_type}; charset=utf-8"


def is_html(response: Response) -> bool:
    """Whether the answer is a web page, by its header or its content."""
    return "html" in response.headers.get("content-type", "").lower() or bool(_HTML.match(response.body[:2000]))
