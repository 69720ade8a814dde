"""The routes that record decisions and take them back."""

from typing import Annotated

from fastapi import APIRouter, Form, Response

from permuterm.api import review as review_api
from permuterm.api import serve as api
from permuterm.api.choices import Subject
from permuterm.web.responses import CurrentRequest, described

router = APIRouter(tags=["Editing"])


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
    """Record a decision, once it is known to be sound, and give its line."""
    if reference:
        line, subject = api.decision_line(line.strip(), *reference), "works"
    return context.answer(review_api.decide(context.catalog, line, subject=subject))


@router.post("/undo", responses=described(str | None))
def undo(
    context: CurrentRequest,
    subject: Annotated[Subject | None, Form(description="What it was about. Default: anything.")] = None,
) -> Response:
    """Take back the last decision, and give its line."""
    return context.answer(review_api.undo(context.catalog, subject=subject))
