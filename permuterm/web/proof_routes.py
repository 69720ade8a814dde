"""The routes that show pages before they are built."""

import json
from typing import Annotated, Literal

import msgspec
from fastapi import APIRouter, Query, Response
from pydantic import Field

from permuterm.api import decisions as decisions_api
from permuterm.api import preview as preview_api
from permuterm.api import proof as proof_api
from permuterm.api import serve as api
from permuterm.api.choices import IndexName
from permuterm.api.messages import counted
from permuterm.web.look_form import Look
from permuterm.web.responses import CurrentRequest, Format, Period, RequestContext, described

router = APIRouter(tags=["Building"])

_LAST_PAGE = 10**6
_LATEST = 5  # decisions beside the proof
_IN_HEADER = 12  # warnings; browsers and proxies refuse long headers


class PreviewQuery(Look):
    part: IndexName = Field("subject", description="The index to show.")
    page: int = Field(1, ge=1, le=_LAST_PAGE, description="Counted from its opening.")
    max_pages: int | None = Field(None, ge=1, le=10**9, description="Economize until the edition fits.")
    format: Literal["png", "pdf"] = "png"


@router.get(
    "/preview",
    response_class=Response,
    responses={200: {"content": {"image/png": {}, "application/pdf": {}}}},
)
def preview(context: CurrentRequest, query: Annotated[PreviewQuery, Query()]) -> Response:
    """One page as a build would print it.

    The header Permuterm-Page gives its number, at most the last, and Permuterm-Warnings any warnings as JSON.
    """
    shown = preview_api.preview(
        context.catalog,
        query.part,
        page=query.page,
        period=query.period,
        settings=query.settings(),
        max_pages=query.max_pages,
        format=query.format,
        reporter=context.reporter,
    )
    response = context.file(shown.content, query.format, save=False)
    response.headers.update({"Permuterm-Page": str(shown.page), "Permuterm-Warnings": _warnings(context)})
    return response


@router.get("/proof", responses=described(proof_api.ProofPage, "html", "xml"))
def proof(
    context: CurrentRequest,
    part: Annotated[IndexName | None, Query(description="The index. Default: the edition's first.")] = None,
    page: Annotated[int | None, Query(ge=1, le=_LAST_PAGE, description="Counted from its opening.")] = None,
    q: Annotated[str, Query(max_length=1000, description="A heading to go to, or its beginning.")] = "",
    period: Period = None,
    format: Format = "html",
) -> Response:
    """One page under the catalog's settings, with the terms, people and records of each entry."""
    if format == "html" and api.overview(context.catalog).empty:
        return context.answer(None, format)
    shown = proof_api.proof(
        context.catalog, part, page=page, heading=q.strip(), period=period, reporter=context.reporter
    )
    latest = decisions_api.decisions(context.catalog, limit=_LATEST) if format == "html" else None
    return context.answer(shown, format, decisions=latest, entries=msgspec.to_builtins(shown.entries))


def _warnings(context: RequestContext) -> str:
    """The warnings that a JSON answer would have, in ASCII."""
    warnings = json.loads(bytes(context.answer(None).body))["warnings"]
    if rest := len(warnings[_IN_HEADER:]):
        message = f"a build would give {counted(rest, 'more warning')}"
        warnings[_IN_HEADER:] = [{"message": message, "file": None, "line": None, "hint": None}]
    return json.dumps(warnings)
