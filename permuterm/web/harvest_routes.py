"""The routes that fetch a journal's records in the background: harvest."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fastapi import APIRouter, Form, Response
from pydantic import BaseModel, ConfigDict, Field

from permuterm.api.messages import Diagnostic
from permuterm.api.served_imports import checked_issn
from permuterm.web.responses import CurrentRequest, RequestContext, described
from permuterm.web.task_process import Outcome, TaskRequest

router = APIRouter(tags=["Editing"])


class HarvestForm(BaseModel):
    """It names no address, so that no request can make the server call one."""

    model_config = ConfigDict(extra="forbid")

    issn: str | None = Field(None, description="The journal. Default: what has changed at every source.")
    source: Literal["crossref", "openalex"] | None = Field(None, description="Default: crossref.")
    references: bool = Field(False, description="Look up references that are only a DOI or an OpenAlex id.")


@dataclass(frozen=True, slots=True)
class Harvest:
    """The server's latest harvest."""

    state: Literal["running", "done", "failed", "stopped"]
    issn: str | None
    stage: str
    done: int
    total: int | None
    """Of the stage, where that is known."""
    error: Diagnostic | None
    number: int | None
    """Of its import, if it is done and something had changed."""


@router.get("/harvest", responses=described(Harvest | None))
def harvest_progress(context: CurrentRequest) -> Response:
    """How far the latest harvest has come, or how it ended."""
    return context.answer(latest_harvest(context))


@router.post("/harvest", responses=described(Harvest))
def harvest(context: CurrentRequest, form: Annotated[HarvestForm, Form()]) -> Response:
    """Begin to fetch a journal's records, or what has changed since, and answer at once."""
    options = form.model_dump() | {
        "catalog": str(context.catalog),
        "issn": checked_issn(form.issn),
        "endpoint": context.request.app.state.endpoint,
    }
    context.workbench.tasks.start(TaskRequest("harvest", options))
    return context.answer(latest_harvest(context))


@router.delete("/harvest", responses=described(Harvest | None))
def stop_harvest(context: CurrentRequest) -> Response:
    """Stop the running harvest. The next goes on from where it stopped."""
    if task := context.workbench.tasks.harvest:
        task.stop()
    return context.answer(latest_harvest(context))


def latest_harvest(context: RequestContext, beside_report: bool = False) -> Harvest | None:
    """Its warnings become the request's, unless a screen has them in its report."""
    if not (task := context.workbench.tasks.harvest):
        return None
    state, progress = task.state, task.progress
    outcome = task.outcome or Outcome()
    if not (beside_report and outcome.result):
        context.reporter.warnings += outcome.warnings
    number = (outcome.result or {}).get("number") or None
    issn = task.request.options["issn"]
    return Harvest(state, issn, progress.stage, progress.done, progress.total, outcome.error, number)
