"""The route of the open questions."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from permuterm.api import review as review_api
from permuterm.api.choices import Question
from permuterm.web.responses import CurrentRequest, Format, Limit, Period, described

router = APIRouter(tags=["Editing"])


@router.get("/review", responses=described(list[Question], "html", "xml"))
def review(
    context: CurrentRequest,
    kind: Annotated[
        tuple[str, ...], Query(description="terms, works, records, or a kind of question. Default: all.")
    ] = (),
    period: Period = None,
    limit: Annotated[Limit, Query(description="The most questions of each kind; 0 for all.")] = 50,
    format: Format = "html",
) -> Response:
    """The open questions. Each of a question's choices has the line that records it."""
    questions = review_api.review(
        context.catalog, kinds=kind, period=period, limit=limit or None, reporter=context.reporter
    )
    return context.answer(questions, format, limit=limit)
