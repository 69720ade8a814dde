"""The route for the term reports."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response

from permuterm.api import serve as api
from permuterm.api import terms as terms_api
from permuterm.api.lookup_output import record_text
from permuterm.api.messages import UsageError
from permuterm.api.render import render
from permuterm.api.term_output import (
    Aspect,
    ContextOrder,
    EntryOrder,
    Kind,
    Measure,
    Side,
    TermHistory,
    TermList,
    history_table,
    list_table,
    years_abreast,
)
from permuterm.web.responses import CurrentRequest, Limit, Period, described

router = APIRouter(tags=["Finding"])


@router.get("/terms", responses=described(TermList | TermHistory, "html", "xml", "csv", "pdf"))
def terms(
    context: CurrentRequest,
    q: Annotated[str, Query(description="A word, phrase or pattern, for its history. Default: a list.")] = "",
    kind: Annotated[Kind, Query(alias="list", description="What to list.")] = "terms",
    period: Period = None,
    new: Annotated[bool, Query(description="Only those in at most one title of the year before.")] = False,
    unseen: Annotated[bool, Query(description="Only those in no earlier title.")] = False,
    against: Annotated[
        str | None, Query(description="An earlier period, since which terms rose or fell.")
    ] = None,
    versus: Annotated[tuple[str, ...], Query(description="A term to set beside q. May be repeated.")] = (),
    journal: Annotated[str | None, Query(description="Only this journal.")] = None,
    against_journal: Annotated[str | None, Query(description="A journal to compare it with.")] = None,
    window: Annotated[
        int | None, Query(description="Seek collocates within so many words. Default: 4.")
    ] = None,
    side: Annotated[Side | None, Query(description="Where to seek collocates. Default: both.")] = None,
    measure: Annotated[Measure | None, Query(description="How to rank collocates. Default: logdice.")] = None,
    sort: Annotated[
        Literal[ContextOrder, EntryOrder] | None,
        Query(description="The order of contexts, or of the dictionary."),
    ] = None,
    everything: Annotated[
        bool, Query(alias="all", description="Keep ordinary words, names and identifiers in the dictionary.")
    ] = False,
    table: Annotated[Aspect, Query(description="The table of a history to give as CSV.")] = "years",
    min_items: Annotated[int | None, Query(description="Only those in so many titles.")] = None,
    limit: Limit = 100,
    format: Literal["html", "json", "xml", "csv", "pdf"] = "html",
) -> Response:
    """Terms, phrases or pairs with their counts; the new, rising and falling ones; or histories of some."""
    catalog, reporter = context.catalog, context.reporter
    of_terms = terms_api.given(
        versus=list(filter(str.strip, versus)) or None, window=window, side=side, measure=measure
    )
    of_lists = terms_api.given(new=new, unseen=unseen, against=against, everything=everything)
    shared = terms_api.given(
        period=period, journal=journal, against_journal=against_journal, sort=sort, min_items=min_items
    )
    shared |= {"limit": limit or None, "reporter": reporter}
    if (of_lists or kind != "terms") if q else of_terms:
        raise UsageError(
            "a term's history is not a list",
            hint="leave out either the term or the list's options" if q else "give a term",
        )
    if format == "html" and api.overview(catalog).empty:
        return context.answer(None, format)

    def ask(wait: bool) -> TermHistory:
        return terms_api.served_history(catalog, q, **shared, **of_terms, wait=wait)

    report: TermList | TermHistory
    if q:
        report = context.workbench.fallback.answer("terms", ask, reporter)
    else:
        report = terms_api.terms(catalog, kind, **shared, **of_lists)
    if format == "pdf":
        return context.file(render(catalog, report, format=format, reporter=reporter), format)
    if format == "csv":
        citing = record_text(catalog)
        rows = (
            list_table(report, citing)
            if isinstance(report, TermList)
            else history_table(report, table, citing)
        )
        return context.csv(*rows)
    return context.answer(report, format, years_abreast=years_abreast)
