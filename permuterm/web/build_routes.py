"""The routes that make and give out editions: build and editions."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import IO, Annotated, Literal

import msgspec
from fastapi import APIRouter, Form, HTTPException, Query, Response
from fastapi.responses import FileResponse, StreamingResponse
from pydantic import Field

from permuterm.api import serve as api
from permuterm.api import status as status_api
from permuterm.api.choices import Part, Period
from permuterm.api.messages import Diagnostic, PermutermError
from permuterm.web import edition_wording
from permuterm.web.guard import DOCUMENT_POLICY, MEGABYTE
from permuterm.web.look_form import Look
from permuterm.web.responses import CurrentRequest, Format, RequestContext, described
from permuterm.web.responses import Period as PeriodQuery
from permuterm.web.screens import media_type
from permuterm.web.setting_controls import CONTROLS
from permuterm.web.settings_routes import offered_settings
from permuterm.web.task_process import Progress, TaskRequest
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
def progress(context: CurrentRequest, period: PeriodQuery = None, format: Format = "html") -> Response:
    """How far the latest build has come, or how it ended. The screen offers to build `period`."""
    task = context.workbench.tasks.build
    latest = _latest(task)
    # On a screen, an edition shows its own warnings.
    if task and task.outcome and (format != "html" or not _has_published(task)):
        for warning in task.outcome.warnings:
            context.reporter.warn(warning)
    return context.answer(latest, format, **_build_screen(context, period) if format == "html" else {})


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
    """Stop the running build. The edition before it stays as it was, unless the state is `done`."""
    if task := context.workbench.tasks.build:
        task.stop()
    return context.answer(_latest(task))


@router.get("/editions", responses=described(list[api.Published], "html", "xml"))
def editions(
    context: CurrentRequest,
    name: Annotated[str | None, Query(description="Only this one, with all its warnings.")] = None,
    format: Format = "html",
) -> Response:
    """The editions in the catalog's `output` folder, the latest first, and whether each is out of date."""
    found = [each for each in api.editions(context.catalog, context.reporter) if name in (None, each.name)]
    return context.answer(found, format, edition_wording=edition_wording)


@router.get("/editions/{name}/{file:path}", response_class=FileResponse)
def edition_file(context: CurrentRequest, name: str, file: str) -> Response:
    """A file of an edition, such as volume-1.pdf or index.html; or latex.zip, with all that LaTeX needs."""
    if file == api.LATEX_ARCHIVE and (archive := api.latex_archive(context.catalog, name)):
        return StreamingResponse(_blocks(archive), media_type="application/zip")
    path = api.edition_file(context.catalog, name, file or "index.html")
    if path is None:
        raise HTTPException(404, "no edition has such a file")
    return FileResponse(path, headers=DOCUMENT_POLICY, media_type=media_type(path))


def _blocks(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        while block := file.read(MEGABYTE):
            yield block


def _build_screen(context: RequestContext, period: str | None) -> dict[str, object]:
    published = api.editions(context.catalog, context.reporter)
    return {
        "years": status_api.status(context.catalog, brief=True).years,
        "settings": offered_settings(context),
        "controls": CONTROLS,
        "editions": published,
        "replaced": _edition_of(period, published),
        "edition_wording": edition_wording,
    }


def _edition_of(period: str | None, published: list[api.Published]) -> api.Published | None:
    try:
        name = str(Period.parse(period)) if period else "all"
    except PermutermError:  # the preview says what is wrong, beside the field in which to mend it
        return None
    return next((each for each in published if each.name == name), None)


def _has_published(task: Task) -> bool:
    """Whether the new edition is in place, even if the build was stopped or killed a moment later."""
    return task.progress == Progress(api.PUBLISHING, 1, 1)


def _latest(task: Task | None) -> Build | None:
    if task is None:
        return None
    outcome, (stage, done, total) = task.outcome, msgspec.structs.astuple(task.progress)
    running = Build(
        "running", task.request.options["period"], stage, done, total, round(task.seconds, 1), None
    )
    if outcome is None:
        return running
    if outcome.result or _has_published(task):
        return replace(running, state="done")
    return replace(running, state="failed" if outcome.error else "stopped", error=outcome.error)
