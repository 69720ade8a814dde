"""The routes that make a catalog in a folder that has none, and that lead every other screen to them."""

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from permuterm.api import catalog as api
from permuterm.web.responses import CurrentRequest, Workbench, described

router = APIRouter(tags=["Editing"])


class NoCatalogYet(Exception):
    """Raised when a browser asks for a screen before the catalog has been made."""


def can_make_catalog(workbench: Workbench) -> bool:
    return workbench.access.writable and api.is_vacant(workbench.catalog)


async def needs_catalog(request: Request) -> None:
    if can_make_catalog(request.app.state.workbench):
        if request.method == "GET" and "text/html" in request.headers.get("accept", ""):
            raise NoCatalogYet
        raise HTTPException(422, "the folder has no catalog yet")


def to_offer(request: Request, error: Exception) -> Response:
    return RedirectResponse("/init")


@router.get("/init", response_class=HTMLResponse)
def offer(context: CurrentRequest) -> Response:
    """The offer to make a catalog, if the folder has none."""
    if not can_make_catalog(context.workbench):
        return RedirectResponse("/status")
    # Given an `error`, even none, a screen is shown without the catalog's title.
    return context.answer(None, "html", folder=context.catalog.resolve(), error=None)


@router.post("/init", responses=described(str))
def init(context: CurrentRequest) -> Response:
    """Make a catalog in the folder that is served, beside any files that it holds, and give its name."""
    return context.answer(api.init(context.catalog).resolve().name)
