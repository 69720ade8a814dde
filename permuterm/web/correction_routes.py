"""The routes that correct records: edit, new, join and part."""

from typing import Annotated

from fastapi import APIRouter, Form, Query, Response
from fastapi.responses import HTMLResponse

from permuterm.api import corrections as api
from permuterm.api.choices import TYPE_LETTERS
from permuterm.web.responses import CurrentRequest, Format, described

router = APIRouter(tags=["Editing"])

_RECORD = "An id, DOI, article code or database identifier."
RecordField = Annotated[str, Form(description=_RECORD)]


@router.get("/edit", responses=described(api.Corrected, "html", "xml"))
def details(
    context: CurrentRequest,
    record: Annotated[str, Query(description=_RECORD)],
    format: Format = "json",
) -> Response:
    """One record, with where each of its values came from. A browser that names no format gets the screen."""
    if context.wants_screen:
        format = "html"
    found = api.edit(context.catalog, record)
    return context.answer(found, format, texts=api.field_texts(found.records[0]), types=TYPE_LETTERS)


@router.post("/edit", responses=described(api.Corrected))
def edit(
    context: CurrentRequest,
    record: RecordField,
    change: Annotated[
        tuple[str, ...], Form(description="As pages=12-19, or pages= to blank. May be repeated.")
    ],
) -> Response:
    """Change some fields of a record. No later import overrides them."""
    return context.answer(api.edit(context.catalog, record, change, reporter=context.reporter))


@router.get("/new", response_class=HTMLResponse)
def blank(context: CurrentRequest) -> Response:
    """The form in which a record is typed in."""
    return context.answer(None, "html", types=TYPE_LETTERS)


@router.post("/new", responses=described(api.Entered))
def enter(
    context: CurrentRequest,
    change: Annotated[tuple[str, ...], Form(description="As title=Kelp forests. May be repeated.")],
) -> Response:
    """Add one record that has these fields, as an import of its own."""
    return context.answer(api.enter(context.catalog, change, reporter=context.reporter))


@router.post("/join", responses=described(api.Corrected))
def join(context: CurrentRequest, record: RecordField, other: RecordField) -> Response:
    """Make two records one. The first keeps its id and its values."""
    return context.answer(api.join(context.catalog, record, other, reporter=context.reporter))


@router.post("/part", responses=described(api.Corrected))
def part(
    context: CurrentRequest,
    record: RecordField,
    other: Annotated[str | None, Form(description="Another record, which is a different item.")] = None,
    source: Annotated[
        tuple[int, ...], Form(description="The number of a source to take out. May be repeated.")
    ] = (),
) -> Response:
    """Make two records of one that was merged, or say that two records are different items."""
    return context.answer(api.part(context.catalog, record, other, sources=source, reporter=context.reporter))
