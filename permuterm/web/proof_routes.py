"""The routes that show pages before they are built."""

import json
from typing import Annotated, Literal

import msgspec
from fastapi import APIRouter, Query, Response
from pydantic import Field

from permuterm.api import preview as preview_api
from permuterm.api.choices import IndexName
from permuterm.web.look_form import Look
from permuterm.web.responses import CurrentRequest

router = APIRouter(tags=["Building"])


class PreviewQuery(Look):
    part: IndexName = Field("subject", description="The index to show.")
    page: int = Field(1, ge=1, le=100, description="Counted from its opening.")
    format: Literal["png", "pdf"] = "png"


@router.get(
    "/preview",
    response_class=Response,
    responses={200: {"content": {"image/png": {}, "application/pdf": {}}}},
)
def preview(context: CurrentRequest, query: Annotated[PreviewQuery, Query()]) -> Response:
    """One page as a build would set it. The header Permuterm-Page gives its number, at most the last."""
    shown = preview_api.preview(
        context.catalog,
        query.part,
        page=query.page,
        period=query.period,
        settings=query.settings(),
        format=query.format,
        reporter=context.reporter,
    )
    response = context.file(shown.content, query.format, save=False)
    response.headers["Permuterm-Page"] = str(shown.page)
    response.headers["Permuterm-Warnings"] = json.dumps(msgspec.to_builtins(context._warnings))
    return response
