"""The routes that find things: lookup, record, cited and resolve."""

from collections.abc import Iterable
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response

from permuterm.api import cited as cited_api
from permuterm.api import lookup as lookup_api
from permuterm.api.lookup_output import FORMATS, Item, Lookup
from permuterm.api.report_output import Resolved
from permuterm.web.responses import CurrentRequest, Format, Limit, Period, RequestContext, described

router = APIRouter(tags=["Finding"])

RecordFormat = Literal["html", "json", "xml", "ris", "bibtex"]


@router.get("/lookup", responses=described(Lookup, "html", "xml", "ris", "bibtex"))
def lookup(
    context: CurrentRequest,
    q: Annotated[str, Query(description="Words of a title, in any order. word* finds any ending.")] = "",
    period: Period = None,
    limit: Limit = 20,
    offset: Annotated[int, Query(ge=0, le=10**9, description="How many items to pass over.")] = 0,
    format: RecordFormat = "html",
) -> Response:
    """The items that have all the words, best first, and co-terms to try next. The XML is EndNote's."""

    def ask(wait: bool) -> Lookup:
        return lookup_api.served_lookup(
            context.catalog,
            q,
            period=period,
            limit=limit or None,
            offset=offset,
            wait=wait,
            reporter=context.reporter,
        )

    if not q and format == "html":
        return context.answer(None, format)
    found = context.workbench.fallback.answer(period, ask, context.reporter)
    if format in ("html", "json"):
        return context.answer(found, format, limit=limit, offset=offset)
    return _exported(context, found.items, format)


@router.get("/record", responses=described(Item, "html", "xml", "ris", "bibtex"))
def record(
    context: CurrentRequest,
    id: Annotated[str, Query(description="The record's id, as a look-up gives it.")],
    period: Period = None,
    format: RecordFormat = "html",
) -> Response:
    """One item, with its terms, its references and its place in the Citation Index."""

    def ask(wait: bool) -> Item:
        return lookup_api.record(context.catalog, id, period=period, wait=wait, reporter=context.reporter)

    item = context.workbench.fallback.answer(period, ask, context.reporter)
    if format not in ("html", "json"):
        return _exported(context, [item], format)
    works = (
        cited_api.cited(context.catalog, item.work, period=period).works
        if item.work and format == "html"
        else ()
    )
    return context.answer(item, format, citing=works[0].citing if works else ())


@router.get("/cited", responses=described(cited_api.Cited, "html", "xml"))
def cited(
    context: CurrentRequest,
    q: Annotated[
        str,
        Query(description="An author (and year), reference, title words or DOI. Default: the most cited."),
    ] = "",
    period: Period = None,
    unparsed: Annotated[bool, Query(description="Only references that could not be parsed.")] = False,
    limit: Limit = 50,
    format: Format = "html",
) -> Response:
    """Cited works, each with its variants and the items that cite it."""
    found = cited_api.cited(
        context.catalog, q, period=period, unparsed=unparsed, limit=limit or None, reporter=context.reporter
    )
    return context.answer(found, format)


@router.get("/resolve", responses=described(list[Resolved], "html", "xml"))
def resolve(
    context: CurrentRequest,
    q: Annotated[str, Query(description="A reference, or a list of them.")] = "",
    period: Period = None,
    format: Format = "html",
) -> Response:
    """Match references with the catalog's records, with a score and a reason for each."""
    matches = cited_api.resolve(context.catalog, q, period=period, reporter=context.reporter) if q else []
    return context.answer(matches, format)


def _exported(context: RequestContext, items: Iterable[Item], format: str) -> Response:
    writer = FORMATS[format]
    return context.file("".join(writer.write(items)), format, writer.suffix)
