"""Serves the workbench's page at / and its files under /workbench/, with a strict Content-Security-Policy."""

from __future__ import annotations

from hashlib import sha256
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.responses import Response
from starlette.exceptions import HTTPException

from lwonto_store.publishing.site.styles import SHARED_STYLES

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_FOLDER = Path(__file__).parent / "static"
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def mount(app: FastAPI) -> None:
    """Adds the routes. Only files that are listed now are served, so no path of a request reaches the disk."""
    files = {path.relative_to(_FOLDER).as_posix(): path for path in _FOLDER.rglob("*") if path.suffix in _MEDIA_TYPES}
    files |= {f"css/{path.name}": path for path in SHARED_STYLES}
    page = files.pop("index.html")

    @app.api_route("/", methods=["GET", "HEAD"])
    async def index(request: Request) -> Response:
        return _served(page, request)

    @app.api_route("/workbench/{name:path}", methods=["GET", "HEAD"])
    async def file(name: str, request: Request) -> Response:
        if name not in files:
            raise HTTPException(404)
        return _served(files[name], request)


def _served(path: Path, request: Request) -> Response:
    content = path.read_bytes()
    tag = f'"{sha256(content).hexdigest()[:32]}"'
    headers = {"ETag": tag, "Cache-Control": "no-cache", "Content-Security-Policy": POLICY}
    headers["Referrer-Policy"] = "no-referrer"
    if tag in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[path.suffix])
