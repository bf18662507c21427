"""A revision in HTTP: its ETag, the conditional headers of a request, and the response to a write.

Two points depart from RFC 9110, so that a client can chain its writes: a PUT is answered with a tag although the body
is not stored byte for byte, and `If-Match` accepts a tag that a compressing proxy has made weak.
"""

from __future__ import annotations

from collections.abc import Mapping
from hashlib import sha256
from importlib.metadata import version
from typing import Any
from urllib.parse import quote

from lwonto_store.errors import ConflictError
from lwonto_store.server.messages import Request, Response, json_response
from lwonto_store.server.worker.notes import PREFERENCE
from lwonto_store.server.worker.session import Session
from lwonto_store.store.graph_names import DEFAULT, short
from lwonto_store.store.records import Revision, Written

_VERSION = version("lwonto-store")


def entity_tag(revision: Revision, media_type: str, request: Request) -> str:
    """A strong validator (RFC 9110, 8.8.1): the revision's hash, and a digest of all else that decides the bytes."""
    details, noted = revision.details, PREFERENCE in request.headers.get("prefer", "")
    form = repr(
        (
            media_type,
            noted,
            list(details.prefixes.items()),
            details.missing_imports,
            details.skipped,
            details.unexpanded,
            details.imported,
            _VERSION,
        )
    )
    return f"{revision.hash}-{sha256(form.encode()).hexdigest()[:12]}"


def tags(request: Request, header: str) -> set[str] | None:
    """The tags, or `*`, of If-Match or If-None-Match. A proxy that compresses makes a tag weak, so those count."""
    if header not in request.headers:
        return None
    return {tag.strip().removeprefix("W/").strip('"') for tag in request.headers[header].split(",")}


def hashes(request: Request, header: str) -> set[str] | None:
    """The hashes in those tags. A write is guarded by the revision, in whatever syntax that was read."""
    given = tags(request, header)
    return given and {tag.partition("-")[0] for tag in given}


def check_conditions(session: Session, request: Request, name: str) -> None:
    """Refuses a write whose If-Match or If-None-Match fails. The caller has the write lock."""
    if (wanted := hashes(request, "if-match")) is not None:
        with session.store.graph_store.transaction() as transaction:
            transaction.require(name, wanted)
    head = session.store.graph_store.view().head(name)
    if head and {"*", head.hash} & (hashes(request, "if-none-match") or set()):
        raise ConflictError(f"{short(head.graph)} exists already. Nothing was changed.")


def written_response(written: Written, status: int | None = None, more: Mapping[str, Any] | None = None) -> Response:
    """The response to a write, with the revision's ETag and, if it is new, the graph's location."""
    location = "/store?default" if written.graph == DEFAULT else f"/store?graph={quote(written.graph, safe=':/')}"
    status = status or (201 if written.created else 200)
    headers = [("ETag", f'"{written.hash}"')]
    if status == 201:
        headers.append(("Location", location))
    return json_response(written.to_json() | dict(more or {}), status, headers)
