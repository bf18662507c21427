"""What the front process answers itself, as it needs no store: /health, the OpenAPI docs, and the pages."""

from __future__ import annotations

from functools import cache
from importlib.metadata import version

from fastapi import FastAPI, Request
from fastapi.responses import JSONResponse, Response
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException

from lwonto_store.server import openapi
from lwonto_store.server.front.access import Access
from lwonto_store.server.front.supervisor import Supervisor
from lwonto_store.server.messages import HttpError, error_response
from lwonto_store.server.settings import Settings
from lwonto_store.server.workbench.static_files import mount


def create_pages(settings: Settings, access: Access, supervisor: Supervisor) -> FastAPI:
    """The application for these routes. The gateway checks the Host first, and has the routes that need the store."""
    release = version("lwonto-store")
    # Swagger UI would otherwise send the document's address to a validator on the internet.
    app = FastAPIOffline(title="lwonto-store", redoc_url=None, swagger_ui_parameters={"validatorUrl": None})
    app.openapi = cache(lambda: openapi.document(release))  # type: ignore[method-assign]

    @app.api_route("/health", methods=["GET", "HEAD"])
    async def health(request: Request) -> Response:
        state = {
            "status": "down" if supervisor.failure else "ok",
            "version": release,
            "read_only": access.read_only is not None,
            "read_only_because": access.read_only,
            "needs_token": access.needs_token,
            "may_write": access.refusal(dict(request.headers)) is None,
            "timeout": settings.timeout,
        }
        return JSONResponse(state, 503 if supervisor.failure else 200, {"Cache-Control": "no-store"})

    @app.exception_handler(HTTPException)
    async def refuse(request: Request, error: HTTPException) -> Response:
        message = f"there is no route {request.method} {request.url.path[:200]}; /docs lists the routes"
        response = error_response(HttpError(error.status_code, message), request.headers)
        return Response(response.body, response.status, error.headers, response.media_type)

    mount(app)
    return app
