"""The FastAPI application: its routes, wrapped in the security guard."""

import os
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from pathlib import Path

from fastapi import APIRouter, Depends, FastAPI, HTTPException, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, RedirectResponse
from starlette.exceptions import HTTPException as Refusal

from permuterm.api.serve import overview
from permuterm.api.served_imports import checked_endpoint
from permuterm.web import (
    analysis_routes,
    build_routes,
    catalog_routes,
    correction_routes,
    decision_routes,
    harvest_routes,
    init_routes,
    proof_routes,
    review_routes,
    screens,
    search_routes,
    settings_routes,
    term_routes,
)
from permuterm.web.guard import Access, Guard
from permuterm.web.responses import CurrentRequest, Failure, Workbench, explain

_DESCRIPTION = """Each route is named as its command is. A GET changes nothing, and gives a screen unless \
`format` asks for something else. A POST takes a form and gives JSON."""

_frame = APIRouter(include_in_schema=False)


def create_app(
    catalog: str | os.PathLike[str],
    access: Access | None = None,
    debug: bool = False,
    endpoint: str | None = None,
) -> FastAPI:
    """`endpoint` is as for `harvest`. No request can name one."""
    workbench = Workbench(Path(catalog).absolute(), access or Access(), debug)
    if not init_routes.can_make_catalog(workbench):
        overview(workbench.catalog)  # a folder that is no catalog is refused now, not at every request

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        yield
        workbench.tasks.close()

    app = FastAPI(
        title="Permuterm workbench",
        description=_DESCRIPTION,
        version=version("permuterm"),
        docs_url=None,  # FastAPI's own pages load their scripts from elsewhere
        redoc_url=None,
        lifespan=lifespan,
        responses={"default": {"model": Failure, "description": "Failure"}},
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.workbench, app.state.endpoint = workbench, checked_endpoint(endpoint)
    app.include_router(_frame)
    app.include_router(init_routes.router)
    for router in (
        search_routes.router,
        term_routes.router,
        analysis_routes.router,
        catalog_routes.router,
        harvest_routes.router,
        correction_routes.router,
        review_routes.router,
        decision_routes.router,
        settings_routes.router,
        proof_routes.router,
        build_routes.router,
    ):
        app.include_router(router, dependencies=[Depends(init_routes.needs_catalog)])
    app.add_exception_handler(init_routes.NoCatalogYet, init_routes.to_offer)
    for failure in Refusal, RequestValidationError:
        app.add_exception_handler(failure, explain)
    app.add_middleware(Guard, access=workbench.access, explain=explain)
    return app


@_frame.get("/")
def home() -> Response:
    return RedirectResponse("/status")


@_frame.get("/openapi", dependencies=[Depends(init_routes.needs_catalog)])
def openapi(context: CurrentRequest) -> Response:
    return context.answer(context.request.app.openapi(), "html")


@_frame.get("/assets/{name}")
def asset(name: str) -> Response:
    if not (path := screens.assets().get(name)):
        raise HTTPException(404)
    cache_headers = {"Cache-Control": "max-age=86400"} if path.suffix == ".ttf" else None
    return FileResponse(path, headers=cache_headers, media_type=screens.media_type(path))
