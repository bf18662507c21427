"""How HTTP speaks of a revision: its ETag, the conditions on a request, and the answer to a write."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from ..errors import ConflictError
from ..store.names import DEFAULT, short
from ..store.records import Written
from .messages import Request, Response, json_response
from .session import Session


def etag(hash: str) -> tuple[str, str]:
    return "ETag", f'"{hash}"'


def hashes(request: Request, header: str) -> set[str] | None:
    """The hashes, or `*`, of If-Match or If-None-Match. A proxy that compresses makes a tag weak, so those count."""
    if header not in request.headers:
        return None
    return {tag.strip().removeprefix("W/").strip('"') for tag in request.headers[header].split(",")}


def check_conditions(session: Session, request: Request, name: str) -> None:
    """Refuses a write whose If-Match or If-None-Match fails. The caller has the writer's turn."""
    if (wanted := hashes(request, "if-match")) is not None:
        with session.store.graph_store.transaction() as transaction:
            transaction.require(name, wanted)
    head = session.store.graph_store.view().head(name)
    if head and {"*", head.hash} & (hashes(request, "if-none-match") or set()):
        raise ConflictError(f"{short(head.graph)} exists already, with the hash {head.hash}. Nothing was changed.")


def written_response(written: Written, status: int | None = None, more: Mapping[str, Any] | None = None) -> Response:
    location = "/store?default" if written.graph == DEFAULT else f"/store?graph={quote(written.graph, safe=':/')}"
    status = status or (201 if written.created else 200)
    headers = [etag(written.hash), *([("Location", location)] if status == 201 else [])]
    return json_response(written.to_json() | dict(more or {}), status, headers)
