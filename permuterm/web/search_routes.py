"""The routes that find things: lookup, record, related, cited and resolve."""

from collections.abc import Iterable
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import RedirectResponse

from permuterm.api import cited as cited_api
from permuterm.api import lookup as lookup_api
from permuterm.api.lookup_output import FORMATS, Item, Lookup, Related, as_words
from permuterm.api.report_output import Resolved
from permuterm.web.responses import CurrentRequest, Format, Limit, Period, RequestContext, described

router = APIRouter(tags=["Finding"])

_RELATED = 10  # on a record's screen

RecordFormat = Literal["html", "json", "xml", "ris", "bibtex"]


@router.get("/lookup", responses=described(Lookup, "html", "xml", "ris", "bibtex"))
def lookup(
    context: CurrentRequest,
    q: Annotated[
        str,
        Query(
            description='Title words; also "a phrase", OR, NOT, ( ), *, a DOI, author: journal: year: type:'
        ),
    ] = "",
    ranked: Annotated[
        bool, Query(description="Take a question, and rank items that have some of its words.")
    ] = False,
    term: Annotated[
        tuple[str, ...], Query(description="Only items indexed under this very term. May be repeated.")
    ] = (),
    period: Period = None,
    limit: Limit = 20,
    offset: Annotated[int, Query(ge=0, le=10**9, description="How many items to pass over.")] = 0,
    format: RecordFormat = "html",
) -> Response:
    """The items that meet the query, best first, and co-terms to try next. The XML is EndNote's."""

    def ask(wait: bool) -> Lookup:
        return lookup_api.served_lookup(
            context.catalog,
            q,
            ranked=ranked,
            period=period,
            limit=limit or None,
            offset=offset,
            terms=term,
            wait=wait,
            reporter=context.reporter,
        )

    if not (q or term) and format == "html":
        return context.answer(None, format)
    found = context.workbench.fallback.answer(period, ask, context.reporter, lambda each: each.found > 0)
    if format != "html":
        return context.answer(found) if format == "json" else _exported(context, found.items, format)
    catalog, is_lost, is_topic = (
        context.catalog,
        not (found.found or ranked or term),
        found.found and not ranked,
    )
    nearest = lookup_api.nearest(catalog, q, period=period, wait=False) if is_lost else ()
    years = lookup_api.years_found(catalog, q, terms=term, period=period, wait=False) if is_topic else ()
    return context.answer(
        found, format, limit=limit, offset=offset, nearest=nearest, ranked=ranked, years=years
    )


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
        cited_api.cited(context.catalog, item.work, period=period, reporter=context.reporter).works
        if item.work and format == "html"
        else ()
    )
    related = lookup_api.served_related(context.catalog, id, period=period, limit=_RELATED, wait=False)
    return context.answer(
        item, format, citing=works[0].citing if works else (), related=related, as_words=as_words
    )


@router.get("/related", responses=described(Related, "html", "xml", "ris", "bibtex"))
def related(
    context: CurrentRequest,
    record: Annotated[list[str], Query(description="An id, DOI or article code. May be repeated.")],
    period: Period = None,
    limit: Limit = 50,
    format: RecordFormat = "html",
) -> Response:
    """The items that cite some records, are cited by them, share their references or are cited with them."""

    def ask(wait: bool) -> Related:
        return lookup_api.served_related(
            context.catalog, record, period=period, limit=limit or None, wait=wait, reporter=context.reporter
        )

    found = context.workbench.fallback.answer(period, ask, context.reporter)
    if format in ("html", "json"):
        return context.answer(found, format)
    return _exported(context, (relation.item for relation in found.relations), format)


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
    if format == "html" and found.found == 1 and q in ((work := found.works[0]).work, work.record):
        # An id says nothing in a search box, and a work's is lost when it is joined to another.
        return RedirectResponse(f"/cited?{context.request.url.include_query_params(q=work.text).query}")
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
