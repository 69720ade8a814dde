"""The term reports: lists, the dictionary of new terms and the history of a term, as data or typeset."""

import os
from typing import TYPE_CHECKING, Literal, get_args

from permuterm.catalog.store import Catalog
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.model.periods import Period
from permuterm.reports.lookup.keeping import consult
from permuterm.reports.terms.history import history
from permuterm.reports.terms.results import Kind, Novelty, TermHistory, TermList

if TYPE_CHECKING:
    from permuterm.catalog.scope import Scope


def terms(
    catalog: str | os.PathLike[str],
    kind: Kind = "terms",
    *,
    period: str | None = None,
    new: bool = False,
    unseen: bool = False,
    against: str | None = None,
    min_items: int | None = None,
    limit: int | None = None,
    reporter: Reporter | None = None,
) -> TermList:
    """A list of the period's terms, phrases or pairs, or the dictionary of its new terms.

    `new` keeps those in at most one title of the year before, and `unseen` those in no earlier title,
    as the dictionary does by default.
    `against` names an earlier period, since which terms rose or fell. With any of these, and for the
    dictionary, the default period is the latest year. `min_items` is 1 by default, and 2 for pairs.
    """
    from permuterm.reports.terms.census import Census
    from permuterm.reports.terms.lists import Request, term_list

    if kind not in get_args(Kind):
        raise UsageError(f"there is no list of {kind!r}", hint=f"use one of {', '.join(get_args(Kind))}")
    _check_counts(limit=limit, min_items=min_items)
    novelty: Novelty | None = "unseen" if unseen else "new" if new else None
    if kind == "dictionary":
        novelty = novelty or "unseen"
    if novelty and against:
        raise UsageError("new terms are not found by comparing two periods", hint="leave out --against")
    span, earlier = _period(period), _period(against)
    scope, reporter = Catalog.open(catalog).scope(span), reporter or Reporter()
    if span is None and (novelty or earlier):
        scope = scope.catalog.scope(span := _latest_year(scope))
    if span and earlier and (earlier.last, earlier.quarter or 4) >= (span.first, span.quarter or 1):
        raise UsageError(
            f"{earlier} does not end before {span} begins", hint="compare with an earlier period"
        )
    for omission in scope.omissions():
        reporter.warn(omission)
    request = Request(kind, span, novelty, earlier, min_items or (2 if kind == "pairs" else 1), limit)
    return term_list(Census(scope, reporter), request)


def term_history(
    catalog: str | os.PathLike[str],
    term: str,
    *,
    period: str | None = None,
    limit: int | None = 50,
    wait: bool = True,
    reporter: Reporter | None = None,
) -> TermHistory:
    """A term year by year, with its companions and `limit` of its titles. `wait` is as for `lookup`."""
    _check_counts(limit=limit)
    span, words = _period(period), " ".join(term.split())
    opened, reporter = Catalog.open(catalog), reporter or Reporter()
    return consult(opened, None, reporter, lambda index: history(index, words, span, limit), wait)


def typeset_terms(
    catalog: str | os.PathLike[str],
    report: TermList | TermHistory,
    format: Literal["html", "pdf"] = "pdf",
    *,
    reporter: Reporter | None = None,
) -> bytes:
    """A report as one file, with its plots, on the catalog's paper and in its typeface."""
    from permuterm.typeset.design import Design
    from permuterm.typeset.term_reports import report_html, report_pdf

    if format not in ("html", "pdf"):
        raise UsageError(f"{format!r} is not a typeset format", hint="use html or pdf")
    opened = Catalog.open(catalog)
    design = Design.of(opened.settings, opened.path)
    html = report_html(report, design, _collection(opened, report.period))
    return html.encode() if format == "html" else report_pdf(html, design, reporter or Reporter())


def _collection(catalog: Catalog, period: str | None) -> str:
    """What a report is of: the edition's title or a few periodicals, and the years if it has no period."""
    scope = catalog.scope(_period(period))
    periodicals = scope.periodicals()
    few = len(periodicals) <= 3 and sum(each.items for each in periodicals) == len(scope.rows)
    name = catalog.settings.edition.title or "; ".join(each.title for each in periodicals if few)
    years = scope.items["filed_year"].drop_null().to_numpy()
    span = Period(int(years.min()), int(years.max())).in_words if len(years) and not period else ""
    return ", ".join(filter(None, [name, span]))


def _period(text: str | None) -> Period | None:
    return Period.parse(text) if text else None


def _latest_year(scope: "Scope") -> Period:
    year = int(scope.items["filed_year"].fill_null(0).to_numpy().max(initial=0))
    if not year:
        raise PermutermError("no record has a year, so no term is new, rising or falling")
    return Period(year, year)


def _check_counts(**counts: int | None) -> None:
    for name, count in counts.items():
        if count is not None and count < 1:
            raise UsageError(f"{name} is {count}", hint="give 1 or more")
