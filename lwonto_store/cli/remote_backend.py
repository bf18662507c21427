"""The commands' work on the store of a running server. Files are read here, and their triples are sent along."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import urlencode

import pyoxigraph as ox

from lwonto_store import errors
from lwonto_store.cli.backend import Backend, FileOrGraph, Json, Target, VerbCall, VerbOutput, access_token
from lwonto_store.errors import InputError, LwontoError, RemoteError, UnknownGraphError
from lwonto_store.files import web
from lwonto_store.ntriples.document import Document
from lwonto_store.server.messages import JSON
from lwonto_store.server.worker.documents import WHOLE
from lwonto_store.server.worker.notes import NOTED, PREFERENCE

_RESULTS = "application/sparql-results+json"
_DAY = 24 * 3600  # The server's own --timeout is what ends a request.


class RemoteBackend(Backend):
    """The store of the server at a URL."""

    def __init__(self, url: str) -> None:
        url = url if "://" in url else f"http://{url}"
        if not re.fullmatch(r"https?://[^/?#@\s]+(/[^?#\s]*)?", url):
            raise InputError("--server takes the URL that 'lwonto serve' shows, such as http://127.0.0.1:7878")
        self._url = url.rstrip("/").removesuffix("/sparql")

    def close(self) -> None:
        """No connection is kept."""

    def has(self, name: str) -> bool:
        try:
            self._send("GET", "/store", {"graph": name}, headers={"If-None-Match": "*"})
        except UnknownGraphError:
            return False
        return True

    def graphs(self) -> list[Json]:
        return list(self._json("GET", "/graphs"))

    def log(self, name: str) -> list[Json]:
        return list(self._json("GET", "/history", {"graph": name}))

    def prefixes(self) -> Mapping[str, str]:
        return dict(self._json("GET", "/prefixes"))

    def skipped(self) -> Mapping[str, int]:
        rows = self._json("GET", "/graphs", {"default": True})
        return {row["graph"]: row["skipped"] for row in rows if "skipped" in row}

    def export(self, name: str) -> Document:
        return self._document("/store", graph=name)

    def find_import(self, iri: str) -> Document | None:
        try:
            return self._document("/imports", iri=iri)
        except UnknownGraphError:
            return None

    def save(self, document: Document, target: Target) -> Json:
        fields = {"graph": target.name, "tag": target.tag, "message": target.message, "unversioned": target.unversioned}
        written = self._json("PUT", "/store", fields, (WHOLE.media_type, json.dumps(document.to_json())))
        return {**written, "warnings": list(document.warnings)}

    def tag(self, name: str, tag: str, move: bool) -> Json:
        return dict(self._json("POST", "/tag", {"graph": name, "tag": tag, "move": move}))

    def untag(self, name: str, tag: str) -> Json:
        return dict(self._json("DELETE", "/tag", {"graph": name, "tag": tag}))

    def restore(self, name: str, tag: str | None, message: str | None) -> Json:
        return dict(self._json("POST", "/restore", {"graph": name, "tag": tag, "message": message}))

    def drop(self, name: str) -> None:
        self._send("DELETE", "/store", {"graph": name})

    def prune(self, name: str, keep: int | None, all: bool) -> Json:
        return dict(
            self._json("POST", "/prune", {"graph": name, "keep": None if keep is None else str(keep), "all": all})
        )

    def query(self, text: str, prefixes: Mapping[str, str], warn: Callable[[str], None]) -> Any:
        notes, content = self._sparql("query", text, prefixes, None, warn)
        if notes.get("media_type") == _RESULTS:
            return ox.parse_query_results(content, ox.QueryResultsFormat.JSON)
        return Document(content).quads()

    def update(self, text: str, prefixes: Mapping[str, str], message: str | None, warn: Callable[[str], None]) -> None:
        self._sparql("update", text, prefixes, message, warn)

    def _sparql(
        self, kind: str, text: str, prefixes: Mapping[str, str], message: str | None, warn: Callable[[str], None]
    ) -> tuple[Json, bytes]:
        fields = {"prefix": [f"{prefix}: {iri}" for prefix, iri in prefixes.items()], "message": message}
        accept = {"Accept": f"{_RESULTS}, application/n-triples"}
        notes, content = self._send("POST", "/sparql", fields, (f"application/sparql-{kind}", text), accept)
        for warning in notes.get("warnings", ()):
            warn(warning)
        return notes, content

    def apply(self, call: VerbCall) -> VerbOutput:
        if any(each.kind == "uses" for each in call.verb.parameters):
            # Uses are read one by one, and written back as they were saved, so they stay in this process.
            output = self._apply_here(call._replace(into=None, format="" if call.into else call.format))
            answer: Any = output.answer
            return output if call.into is None else output._replace(written=self.save(answer.document(), call.into))
        reads_the_store = any(each.document is None for each in call.inputs)
        if call.into is None and (not reads_the_store or call.overwritten is not None or _needs_this_machine(call)):
            return self._apply_here(call)
        given = {name: _as_json(value) for name, value in call.arguments.items()}
        given |= {"operands": _as_json(list(call.operands)), "prefixes": dict(call.prefixes), "format": call.format}
        if call.into is not None:
            given |= dict(zip(("into", "tag", "message", "unversioned"), call.into, strict=True))
        notes, content = self._send("POST", f"/operations/{call.verb.name}", body=(JSON, json.dumps(given)))
        output = VerbOutput(
            content, notes.get("answer") is not False, notes.get("reports", ()), notes.get("warnings", ())
        )
        return output if call.into is None else output._replace(content=b"", written=json.loads(content))

    def _apply_here(self, call: VerbCall) -> VerbOutput:
        """Runs the verb in this process, after fetching each stored graph that it needs."""
        from lwonto_store.cli.local_backend import LocalBackend

        def fetched(value: Any) -> Any:
            if isinstance(value, list):
                return list(map(fetched, value))
            is_stored = isinstance(value, FileOrGraph) and value.document is None
            return FileOrGraph(value.name, self.export(value.name)) if is_stored else value

        arguments = {name: fetched(value) for name, value in call.arguments.items()}
        return LocalBackend("").apply(call._replace(operands=list(map(fetched, call.operands)), arguments=arguments))

    def _document(self, path: str, **fields: str) -> Document:
        sent = self._json("GET", path, {**fields, "format": WHOLE.format})
        missing = None if sent["missing_imports"] is None else tuple(sent["missing_imports"])
        details = sent.get("skipped", 0), sent.get("unexpanded", 0), tuple(sent.get("imported", ()))
        return Document(sent["document"].encode(), sent["prefixes"], (), missing, *details)

    def _json(
        self, method: str, path: str, fields: Mapping[str, Any] | None = None, body: tuple[str, str] | None = None
    ) -> Any:
        try:
            return json.loads(self._send(method, path, fields, body)[1])
        except ValueError:
            raise RemoteError(f"{self._url} is not a lwonto server: its {path} is not JSON") from None

    def _send(
        self,
        method: str,
        path: str,
        fields: Mapping[str, Any] | None = None,
        body: tuple[str, str] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> tuple[Json, bytes]:
        """The notes and the content of the answer. `body` is a media type and a text."""
        sent = {"Prefer": PREFERENCE, **(headers or {}), **({"Content-Type": body[0]} if body else {})}
        if token := access_token():
            sent["Authorization"] = f"Bearer {token}"
        given = {name: value for name, value in (fields or {}).items() if value is not None and value is not False}
        url = f"{self._url}{path}?{urlencode(given, doseq=True)}".removesuffix("?")
        content = body[1].encode(errors="replace") if body else b"" if method == "POST" else None
        try:
            answer = web.request(url, method=method, headers=sent, body=content, timeout=_DAY, max_bytes=1 << 40)
        except RemoteError as error:
            raise RemoteError(f"{str(error).replace(url, self._url)}; is 'lwonto serve' running there?") from None
        if answer.status >= 400:
            raise self._failure(answer)
        if answer.headers.get("content-type") == NOTED:
            line, _, rest = answer.body.partition(b"\n")
            return json.loads(line), rest
        if path.startswith(("/sparql", "/operations")):
            raise RemoteError(f"{self._url} is not a lwonto server; for another SPARQL store, use pull and push")
        return {}, answer.body

    def _failure(self, answer: web.Response) -> LwontoError:
        """The error that the server raised, as the class that it had there."""
        if "lwonto-error" not in answer.headers:
            return RemoteError(f"{self._url} answered {answer.status} {answer.reason}; is it a lwonto server?")
        message = answer.body.decode(errors="replace").removesuffix("\n")
        kind = getattr(errors, answer.headers["lwonto-error"], None)
        if answer.status == 401:
            return errors.ForbiddenError(f"{self._url} needs its token for a write; set $LWONTO_TOKEN to it")
        return kind(message) if isinstance(kind, type) and issubclass(kind, LwontoError) else RemoteError(message)


def _needs_this_machine(call: VerbCall) -> bool:
    """Whether the call lifts a limit or names another host, which a server would refuse."""
    given = [(each, call.arguments[each.name]) for each in call.verb.parameters if each.name in call.arguments]
    return any(
        "://" in value if each.name == "reasoner" else each.local and each.name != "timeout" for each, value in given
    )


def _as_json(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_as_json, value))
    if isinstance(value, FileOrGraph):
        return value.name if value.document is None else {**value.document.to_json(), "name": value.name}
    if hasattr(value, "pairs"):
        if value.text is None:
            return list(value.pairs)
        # The server parses the text again. If rows were skipped here, with a warning, it must skip them too.
        needed = {"metadata": value.metadata, "lenient": bool(value.warnings)}
        return {"text": value.text, "name": value.name} | {key: each for key, each in needed.items() if each}
    return value
