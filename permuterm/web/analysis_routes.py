"""The routes for citation analysis and alerts: rpys, measures, alerts and watch."""

from typing import Annotated, Literal

from fastapi import APIRouter, Form, Query, Response

from permuterm.api import alerts as alerts_api
from permuterm.api import analysis as analysis_api
from permuterm.api.render import render
from permuterm.api.report_output import Alert, Listing, Measures, Spectrum, spectrum_table
from permuterm.web.responses import CurrentRequest, Format, Limit, Period, described

router = APIRouter(tags=["Analysis"])


@router.get("/rpys", responses=described(Spectrum, "html", "xml", "csv", "svg", "png", "pdf"))
def rpys(
    context: CurrentRequest,
    period: Period = None,
    years: Annotated[
        str | None, Query(description="The cited years to show: 1955, 1900-1960, 1900-.")
    ] = None,
    window: Annotated[int, Query(description="The years over which the median is taken.")] = 5,
    min_citations: Annotated[int, Query(ge=1, le=10**9, description="Leave out works cited less often.")] = 1,
    min_share: Annotated[
        float, Query(description="Leave out works with a lower percentage of their year.")
    ] = 0,
    without: Annotated[tuple[str, ...], Query(description="Leave out this work. May be repeated.")] = (),
    citing: Annotated[
        tuple[str, ...], Query(description="Only items that cite this work. May be repeated.")
    ] = (),
    listing: Annotated[Listing, Query(alias="list", description="The table to give as CSV.")] = "peaks",
    limit: Annotated[Limit, Query(description="The most works of a year; 0 for all.")] = 3,
    format: Literal["html", "json", "xml", "csv", "svg", "png", "pdf"] = "html",
) -> Response:
    """Citations by cited year, and the works behind the peaks. SVG, PNG and PDF draw the spectrogram."""
    spectrum = analysis_api.rpys(
        context.catalog,
        period=period,
        years=years,
        window=window,
        min_citations=min_citations,
        min_share=min_share,
        without=without,
        citing=citing,
        limit=limit or None,
        reporter=context.reporter,
    )
    match format:
        case "csv":
            return context.csv(*spectrum_table(spectrum, listing))
        case "svg" | "png" | "pdf":
            return context.file(
                render(context.catalog, spectrum, format=format, reporter=context.reporter), format
            )
    return context.answer(spectrum, format)


@router.get("/measures", responses=described(Measures, "html", "xml"))
def measures(
    context: CurrentRequest,
    q: Annotated[str | None, Query(description="Title words, as for a look-up.")] = None,
    author: Annotated[str | None, Query(description="An author, as in Lind A.")] = None,
    journal: Annotated[str | None, Query(description="A journal's title or abbreviation.")] = None,
    period: Period = None,
    limit: Limit = 10,
    format: Format = "html",
) -> Response:
    """Citations, h-index and impact factor of a topic, an author, a journal, or the whole catalog."""
    found = analysis_api.measures(
        context.catalog,
        q,
        author=author,
        journal=journal,
        period=period,
        limit=limit or None,
        reporter=context.reporter,
    )
    return context.answer(found, format)


@router.get("/alerts", responses=described(list[Alert], "html", "xml", "atom", "rss"))
def alerts(
    context: CurrentRequest,
    name: Annotated[tuple[str, ...], Query(description="A profile. May be repeated. Default: all.")] = (),
    limit: Limit = 50,
    format: Literal["html", "json", "xml", "atom", "rss"] = "html",
) -> Response:
    """The items that meet each profile, the latest first: in a feed, by arrival. None is marked as seen."""
    found = alerts_api.alerts(
        context.catalog,
        name,
        everything=True,
        by_arrival=format in ("atom", "rss"),
        limit=limit or None,
        reporter=context.reporter,
    )
    if format == "atom" or format == "rss":
        feed = render(context.catalog, found, format=format, link=str(context.request.url))
        return context.file(feed, format, save=False)
    if format != "html":
        return context.answer(found, format)
    unseen = alerts_api.alerts(context.catalog, name, limit=limit or None, reporter=context.reporter)
    return context.answer(found, format, unseen={alert.profile: alert for alert in unseen})


@router.post("/alerts", responses=described(list[Alert]))
def mark_seen(
    context: CurrentRequest,
    name: Annotated[tuple[str, ...], Form(description="A profile. May be repeated. Default: all.")] = (),
) -> Response:
    """Give the items that are new to each profile, and mark them as seen."""
    found = alerts_api.alerts(context.catalog, name, deliver=lambda alerts: None, reporter=context.reporter)
    return context.answer(found)


@router.post("/watch", responses=described(alerts_api.Watched))
def watch(
    context: CurrentRequest,
    name: Annotated[str, Form(description="The profile.")],
    author: Annotated[tuple[str, ...], Form(description="Items by this author, or citing them.")] = (),
    work: Annotated[tuple[str, ...], Form(description="Items that cite this work.")] = (),
    words: Annotated[tuple[str, ...], Form(description="Items with these title words.")] = (),
    remove: Annotated[bool, Form(description="Take these from the profile, or with none delete it.")] = False,
) -> Response:
    """Save a profile, add to one or take from it."""
    authors, works, topics = (list(filter(str.strip, texts)) for texts in (author, work, words))
    watched = alerts_api.watch(
        context.catalog,
        name,
        authors=authors,
        works=works,
        words=topics,
        remove=remove,
        reporter=context.reporter,
    )
    return context.answer(watched)
