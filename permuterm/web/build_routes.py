"""The routes that make and give out editions: build and editions."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

import msgspec
from fastapi import APIRouter, Form, HTTPException, Response
from fastapi.responses import FileResponse
from pydantic import Field

from permuterm.api import serve as api
from permuterm.api import status as status_api
from permuterm.api.choices import Part, Period
from permuterm.api.messages import Diagnostic
from permuterm.web.guard import DOCUMENT_POLICY
from permuterm.web.look_form import Look
from permuterm.web.responses import CurrentRequest, Format, described
from permuterm.web.screens import media_type
from permuterm.web.task_process import TaskRequest
from permuterm.web.tasks import Task

router = APIRouter(tags=["Building"])


class BuildForm(Look):
    parts: list[Part] = Field([], description="The parts, in order. May be repeated.")
    max_pages: int | None = Field(None, ge=1, le=10**9, description="Economize until the edition fits.")


@dataclass(frozen=True, slots=True)
class Build:
    """The server's latest build."""

    state: Literal["running", "done", "failed", "stopped"]
    period: str | None
    stage: str
    done: int
    total: int | None
    """Of the stage, where that is known."""
    seconds: float
    error: Diagnostic | None


@router.get("/build", responses=described(Build | None, "html", "xml"))
def progress(context: CurrentRequest, format: Format = "html") -> Response:
    """How far the latest build has come, or how it ended."""
    years = status_api.status(context.catalog, brief=True).years if format == "html" else ()
    latest = _latest(context.workbench.tasks.build)
    return context.answer(
        latest, format, years=years, editions=api.editions(context.catalog) if format == "html" else ()
    )


@router.post("/build", responses=described(Build))
def build(context: CurrentRequest, form: Annotated[BuildForm, Form()]) -> Response:
    """Begin to build an edition into the catalog's `output` folder, and answer at once."""
    options = {
        "catalog": str(context.catalog),
        "period": str(Period.parse(form.period)) if form.period else None,
        "settings": form.settings() | {"edition.parts": form.parts or None},
        "max_pages": form.max_pages,
    }
    return context.answer(_latest(context.workbench.tasks.start(TaskRequest("build", options))))


@router.delete("/build", responses=described(Build | None))
def stop(context: CurrentRequest) -> Response:
    """Stop the running build. The edition before it stays as it was."""
    if task := context.workbench.tasks.build:
        task.stop()
    return context.answer(_latest(task))


@router.get("/editions", responses=described(list[api.Published], "html", "xml"))
def editions(context: CurrentRequest, format: Format = "html") -> Response:
    """The editions in the catalog's `output` folder, the latest first."""
    return context.answer(api.editions(context.catalog), format)


@router.get("/editions/{name}/{file:path}", response_class=FileResponse)
def edition_file(context: CurrentRequest, name: str, file: str) -> Response:
    """A file of an edition, such as volume-1.pdf or index.html."""
    path = api.edition_file(context.catalog, name, file or "index.html")
    if path is None:
        raise HTTPException(404, "no edition has such a file")
    return FileResponse(path, headers=DOCUMENT_POLICY, media_type=media_type(path))


def _latest(task: Task | None) -> Build | None:
    if task is None:
        return None
    outcome, (stage, done, total) = task.outcome, msgspec.structs.astuple(task.progress)
    running = Build(
        "running", task.request.options["period"], stage, done, total, round(task.seconds, 1), None
    )
    if outcome is None:
        return running
    if outcome.error:
        return replace(running, state="failed", error=outcome.error)
    return replace(running, state="done" if outcome.result else "stopped")
