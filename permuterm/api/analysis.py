"""What the citations tell: spectroscopy of the cited years, and measures of impact."""

import os
import re
from collections.abc import Sequence
from typing import Literal

from permuterm.catalog.scope import Scope
from permuterm.catalog.store import Catalog
from permuterm.indexes.works import cited_works
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, UsageError
from permuterm.model.periods import Period
from permuterm.reports.measures import Kind, Measures, measure
from permuterm.reports.selection import Selector
from permuterm.reports.spectroscopy import Filters, Spectrum, spectrum

_YEARS = re.compile(r"(\d{4})?\s*([-–])?\s*(\d{4})?", re.ASCII)
_PICTURES = ("svg", "png", "pdf", "html")


def rpys(
    catalog: str | os.PathLike[str],
    *,
    period: str | None = None,
    years: str | None = None,
    window: int = 5,
    min_citations: int = 1,
    min_share: float = 0,
    without: Sequence[str] | str = (),
    citing: Sequence[str] | str = (),
    limit: int | None = 3,
    reporter: Reporter | None = None,
) -> Spectrum:
    """Citations by cited year, with the peaks marked and up to `limit` works for each year.

    `period` chooses the citing items, and `years` ("1955", "1900-1960", "-1960") the cited years to show.
    `without` and `citing` name works as `cited` takes them. `min_share` is per cent of the work's year.
    """
    first, last = _years(years) if years is not None else (None, None)
    filters = Filters(
        window=window,
        first=first,
        last=last,
        min_citations=min_citations,
        min_share=min_share,
        without=(without,) if isinstance(without, str) else tuple(without),
        citing=(citing,) if isinstance(citing, str) else tuple(citing),
    )
    reporter = reporter or Reporter()
    scope = _scope(catalog, period, limit, reporter)
    return spectrum(scope, cited_works(scope, reporter), filters, limit)


def spectrogram(
    catalog: str | os.PathLike[str],
    spectrum: Spectrum,
    *,
    format: Literal["svg", "png", "pdf", "html"] = "svg",
) -> bytes:
    """A picture of `spectrum` in the catalog's typeface. As HTML it comes with the works behind the peaks."""
    from permuterm.typeset.design import Design
    from permuterm.typeset.roots import roots_html
    from permuterm.typeset.spectrogram import spectrogram

    if format not in _PICTURES:
        raise UsageError(f"a spectrogram cannot be {format!r}", hint=f"use one of {', '.join(_PICTURES)}")
    if not any(year.count for year in spectrum.years):
        raise PermutermError("there are no citations of dated works to draw")
    opened = Catalog.open(catalog)
    design = Design.of(opened.settings, opened.path)
    return (
        roots_html(spectrum, design).encode() if format == "html" else spectrogram(spectrum, design, format)
    )


def measures(
    catalog: str | os.PathLike[str],
    words: str | None = None,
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
    subjects: dict[Kind, str | None] = {"words": words, "author": author, "journal": journal}
    given = [(kind, " ".join(text.split())) for kind, text in subjects.items() if text is not None]
    if len(given) > 1:
        raise UsageError("measures are of one thing at a time", hint="give words, an author or a journal")
    if given and not given[0][1]:
        raise UsageError("there is nothing to measure", hint="give words, an author or a journal")
    reporter = reporter or Reporter()
    scope = _scope(catalog, period, limit, reporter)
    kind, subject = given[0] if given else ("catalog", "")
    return measure(Selector(scope, reporter), kind, subject, limit)


def _scope(
    catalog: str | os.PathLike[str], period: str | None, limit: int | None, reporter: Reporter
) -> Scope:
    if limit is not None and limit < 1:
        raise UsageError(f"a limit of {limit} would show nothing", hint="give 1 or more")
    span = Period.parse(period) if period is not None else None
    scope = Catalog.open(catalog).scope(span)
    for omission in scope.omissions():
        reporter.warn(omission)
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
