"""Citation analysis: spectroscopy of the cited years, and measures of impact."""

import re

from permuterm.api.arguments import StrPath, Texts, check_counts, joined, listed, open_scope
from permuterm.catalog.scope import Scope
from permuterm.indexes.cited_works import cited_works
from permuterm.model.diagnostics import Diagnostic, Reporter, UsageError
from permuterm.reports.measures import Kind, Measures, measure
from permuterm.reports.selection import Selector
from permuterm.reports.spectroscopy import Filters, Spectrum, spectrum

_YEARS = re.compile(r"(\d{4})?\s*([-–])?\s*(\d{4})?", re.ASCII)


def rpys(
    catalog: StrPath,
    *,
    period: str | None = None,
    years: str | None = None,
    window: int = 5,
    min_citations: int = 1,
    min_share: float = 0,
    without: Texts = (),
    citing: Texts = (),
    limit: int | None = 3,
    reporter: Reporter | None = None,
) -> Spectrum:
    """Citations by cited year, with the peaks marked and up to `limit` works for each year.

    `period` chooses the citing items, and `years` ("1955", "1900-1960", "-1960") the cited years to show.
    `without` and `citing` name works as `cited` takes them. `min_share` is per cent of the work's year.
    """
    first, last = _years(str(years)) if years is not None else (None, None)
    filters = Filters(
        window=window,
        first=first,
        last=last,
        min_citations=min_citations,
        min_share=min_share,
        without=tuple(listed(without)),
        citing=tuple(listed(citing)),
    )
    reporter = reporter or Reporter()
    scope = _scope(catalog, period, limit, reporter)
    return spectrum(scope, cited_works(scope, reporter), filters, limit)


def measures(
    catalog: StrPath,
    words: Texts | None = None,
    *,
    author: str | None = None,
    journal: str | None = None,
    period: str | None = None,
    limit: int | None = 10,
    reporter: Reporter | None = None,
) -> Measures:
    """The citation measures of a look-up, an author or a journal; with none, of the whole catalog.

    Only citations from the items of `period` count, but they may be to items of any earlier date.
    """
    subjects: dict[Kind, Texts | None] = {"words": words, "author": author, "journal": journal}
    given = [(kind, joined(text)) for kind, text in subjects.items() if text is not None]
    if len(given) > 1:
        raise UsageError("measures are of one thing at a time", hint="give words, an author or a journal")
    if given and not given[0][1]:
        raise UsageError("there is nothing to measure", hint="give words, an author or a journal")
    reporter = reporter or Reporter()
    scope = _scope(catalog, period, limit, reporter)
    kind, subject = given[0] if given else ("catalog", "")
    return measure(Selector(scope, reporter), kind, subject, limit)


def _scope(catalog: StrPath, period: str | None, limit: int | None, reporter: Reporter) -> Scope:
    check_counts(limit=limit)
    scope = open_scope(catalog, period, reporter)
    span = scope.period
    if not len(scope.rows):
        reporter.warn(Diagnostic(f"the catalog has no items{f' in {span}' if span else ''}"))
    elif not scope.items["references_held"].to_numpy()[scope.rows].any():
        message = f"no item{f' of {span}' if span else ''} has references, so there are no citations to count"
        reporter.warn(Diagnostic(message, hint="export the records with their cited references"))
    return scope


def _years(text: str) -> tuple[int | None, int | None]:
    found = _YEARS.fullmatch(text.strip())
    if not found or not (found[1] or found[3]) or (found[3] and not found[2]):
        raise UsageError(f"{text!r} is not a run of years", hint="write 1955, 1900-1960, 1900- or -1960")
    first, last = (int(year) if year else None for year in (found[1], found[3] if found[2] else found[1]))
    if first is not None and last is not None and last < first:
        raise UsageError(f"the years {text!r} end before they begin", hint=f"write {last}-{first}")
    return first, last
