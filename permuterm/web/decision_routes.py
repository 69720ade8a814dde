"""The routes that record decisions, list them, take them back and make them again."""

from typing import Annotated

from fastapi import APIRouter, Form, Query, Response

from permuterm.api import decisions as decisions_api
from permuterm.api import review as review_api
from permuterm.api import serve as api
from permuterm.api.choices import Subject
from permuterm.web.responses import CurrentRequest, Format, Limit, described

router = APIRouter(tags=["Editing"])

_Line = Annotated[
    str | None,
    Form(description="The decision's line, or on records a correction's number. Default: the last."),
]
_Subject = Annotated[Subject | None, Form(description="What it was about. Default: anything.")]


@router.get("/decisions", responses=described(decisions_api.Decisions, "html", "xml"))
def decisions(
    context: CurrentRequest,
    subject: Annotated[Subject | None, Query(description="What they are about. Default: anything.")] = None,
    limit: Limit = 200,
    format: Format = "html",
) -> Response:
    """The decisions and corrections that stand, and those that can be redone, in plain words."""
    return context.answer(
        decisions_api.decisions(context.catalog, subject=subject, limit=limit or None), format
    )


@router.post("/decide", responses=described(str))
def decide(
    context: CurrentRequest,
    line: Annotated[str, Form(description='A line for a decision file, such as "bind HEART FAILURE".')],
    reference: Annotated[
        tuple[str, ...],
        Form(description='References to follow a line of one word, such as "same". May be repeated.'),
    ] = (),
    subject: Annotated[
        Subject | None, Form(description="What it is about. Default: as the line's first word tells.")
    ] = None,
) -> Response:
    """Record a decision, once it is known to be sound, and give its line. None is stored twice."""
    if reference:
        line, subject = api.decision_line(line.strip(), *reference), "works"
    return context.answer(
        review_api.decide(context.catalog, line, subject=subject, reporter=context.reporter)
    )


@router.post("/undo", responses=described(str | None))
def undo(context: CurrentRequest, line: _Line = None, subject: _Subject = None) -> Response:
    """Take back a decision, and give its line; or null if it is gone already."""
    return context.answer(review_api.undo(context.catalog, line, subject=subject, reporter=context.reporter))


@router.post("/redo", responses=described(str | None))
def redo(context: CurrentRequest, line: _Line = None, subject: _Subject = None) -> Response:
    """Make a decision that was taken back again, and give its line; or null if there is none such."""
    return context.answer(
        decisions_api.redo(context.catalog, line, subject=subject, reporter=context.reporter)
    )
