"""Reference Publication Year Spectroscopy (Thor et al. 2016): citations by the year of the work cited."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from permuterm.catalog.scope import Scope
from permuterm.indexes.cited_works import CitedWorks
from permuterm.indexes.text_columns import numbers
from permuterm.model.arrays import Ints
from permuterm.model.diagnostics import PermutermError, UsageError
from permuterm.model.tabular import Row
from permuterm.reports.work_search import find_works, short_form

Listing = Literal["peaks", "years", "works", "histories"]

_LEAST_PROMINENCE = 2  # standard deviations
_CLASSIC = 10  # citations
_YEAR_COLUMNS = ["year", "count", "median", "deviation"]
_WORK_COLUMNS = ["citations", "share_of_year", "share_of_all", "short_form", "text", "work"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Filters:
    """Which citations a spectrum counts."""

    window: int = 5
    """The years over which the median is taken."""
    first: int | None = None
    last: int | None = None
    """`first` and `last` only crop the view: no figure changes with them."""
    min_citations: int = 1
    min_share: float = 0
    """Per cent of the work's year."""
    without: tuple[str, ...] = ()
    citing: tuple[str, ...] = ()
    """Count only the items that cite one of these works."""

    def __post_init__(self) -> None:
        if self.window % 2 == 0 or not 3 <= self.window <= 999:
            message = f"a window of {self.window} years cannot be centred on a year and its neighbours"
            raise UsageError(message, hint="give an odd number from 3 to 999")
        if not 0 <= self.min_share <= 100:
            raise UsageError(f"{self.min_share:g} is not a share", hint="give a percentage from 0 to 100")


@dataclass(frozen=True, slots=True)
class Root:
    """A cited work, as a part of its year."""

    work: str
    text: str
    short_form: str
    heading: str | None
    source: str | None
    volume: str | None
    page: str | None
    doi: str | None
    title: str | None
    record: str | None
    citations: int
    share_of_year: float
    share_of_all: float
    """Both are percentages."""
    by_year: dict[int, int]
    """Its citations by the year of the citing item, where that has one."""


@dataclass(frozen=True, slots=True)
class Year:
    year: int
    count: int
    median: int
    deviation: int
    peak: int | None
    """Its rank among the peaks, from 1 for the most prominent."""
    cited_works: int
    works: tuple[Root, ...]
    """Most cited first, up to the limit."""

    @property
    def behind_peak(self) -> list[Root]:
        """The works behind this year's peak, if it has one: those cited more than once."""
        return [root for root in self.works if self.peak and root.citations > 1]


@dataclass(frozen=True, slots=True)
class Spectrum:
    years: tuple[Year, ...]
    """Every year from the first cited to the last, the empty ones too."""
    items: int
    """The citing items. This and the next two figures take in all years, whatever the view."""
    citations: int
    undated: int
    """Citations of works that have no year, which the spectrum leaves out."""
    basis: str
    """A sentence or two to show with it: what it counts, and all that it leaves out."""
    filters: Filters

    @property
    def peaks(self) -> list[Year]:
        """The years that have peaks, the most prominent first."""
        return sorted((year for year in self.years if year.peak), key=lambda year: year.peak or 0)


def spectrum(
    scope: Scope, cited: CitedWorks, filters: Filters | None = None, limit: int | None = 3
) -> Spectrum:
    """The spectrum of the period's references, with up to `limit` works for each year."""
    filters = filters or Filters()
    dates = numbers(cited.works["year"])
    work, item = _chosen(scope, cited, filters)
    dated = dates[work] > 0
    work, item = _frequent(work[dated], item[dated], dates, filters)
    counts = np.bincount(dates[work])
    medians = _medians(counts, filters.window)
    shown = _view(counts, filters)
    leading = np.zeros(len(counts), np.int64)
    np.maximum.at(leading, dates[work], np.bincount(work)[work])
    peaks = _ranked_peaks(shown, counts, medians, leading)
    roots = _roots(scope, cited, work, item, shown, limit)
    breadth = np.bincount(dates[np.unique(work)]).tolist()
    years = tuple(
        Year(year, count, median, count - median, peaks.get(year), breadth[year], tuple(roots.get(year, ())))
        for year, count, median in zip(shown, counts[shown].tolist(), medians[shown].tolist(), strict=True)
    )
    totals = len(np.unique(item)), len(work), int(np.sum(~dated))
    return Spectrum(years, *totals, _basis(scope, cited, filters, *totals), filters)


def _basis(
    scope: Scope, cited: CitedWorks, filters: Filters, items: int, citations: int, undated: int
) -> str:
    """A sentence that says what the spectrum counts, and another for all that it leaves out."""
    wording = scope.wording

    def say(key: str, **values: object) -> str:
        return wording(f"roots.basis.{key}", **values)

    def quoted(text: str) -> str:
        return wording("signs.quoted", text=_in_short(scope, cited, text))

    omitted = list(map(quoted, filters.without))
    if filters.min_citations > 1:
        omitted.append(say("rare_works", count=filters.min_citations))
    if filters.min_share:
        omitted.append(say("minor_works", share=wording.number(filters.min_share, "g")))
    if undated:
        omitted.append(say("undated", citations=wording("counts.citations", count=undated)))
    works = say("or").join(map(quoted, filters.citing))
    text = say(
        "counts",
        citations=wording("counts.citations", count=citations),
        items=wording("counts.items", count=items),
        period=say("period", period=scope.period.printed(wording)) if scope.period else "",
        citing=say("citing", works=works) if works else "",
    )
    return f"{text} {say('leaves_out', things='; '.join(omitted))}" if omitted else text


def _in_short(scope: Scope, cited: CitedWorks, text: str) -> str:
    """The short form of the work whose id or preferred variant this is. Any other text stays as typed."""
    works = cited.works.take(find_works(scope, cited, text)[:1]).to_pylist()
    is_exact = works and text in (works[0]["work"], works[0]["record"], works[0]["text"])
    return short_form(works[0], scope.name_lists) if is_exact else text


def _chosen(scope: Scope, cited: CitedWorks, filters: Filters) -> tuple[Ints, Ints]:
    """The work and the citing item of each citation that `citing` and `without` leave."""
    work, item = numbers(cited.citations["work"]), numbers(cited.citations["item"])
    kept = ~np.isin(work, _named(scope, cited, filters.without))
    if filters.citing:
        kept &= np.isin(item, item[np.isin(work, _named(scope, cited, filters.citing))])
    return work[kept], item[kept]


def _named(scope: Scope, cited: CitedWorks, texts: Sequence[str]) -> list[int]:
    rows: list[int] = []
    for text in texts:
        if not len(found := find_works(scope, cited, text)):
            raise PermutermError(f"no cited work is {text!r}", hint="look for it with `permuterm cited`")
        rows += found.tolist()
    return rows


def _frequent(work: Ints, item: Ints, dates: Ints, filters: Filters) -> tuple[Ints, Ints]:
    """The citations that `min_citations` and `min_share` leave."""
    times, in_year = np.bincount(work)[work], np.bincount(dates[work])[dates[work]]
    # Shares are compared as they are printed, so that 18.64 finds a work that is listed with 18.64.
    kept = (times >= filters.min_citations) & (np.round(100 * times / in_year, 2) >= filters.min_share)
    return work[kept], item[kept]


def _medians(counts: Ints, window: int) -> Ints:
    """The median of the window around each year.

    Years without citations count as zero, beyond either end too.
    """
    if not len(counts):
        return counts
    medians: Ints = np.median(sliding_window_view(np.pad(counts, window // 2), window), axis=1)
    return medians.astype(np.int64)


def _view(counts: Ints, filters: Filters) -> range:
    """The years to show."""
    if not len(counts):
        return range(0)
    first, last = int(np.flatnonzero(counts)[0]), len(counts) - 1
    return range(
        max(first, filters.first or 0), (last if filters.last is None else min(last, filters.last)) + 1
    )


def _ranked_peaks(years: range, counts: Ints, medians: Ints, leading: Ints) -> dict[int, int]:
    """The rank of each peak.

    Peaks are measured against chance, or crowded recent years would hide the early ones. `leading` has the
    citations of each year's most cited work. One that is cited once makes no peak, and one that has half of
    its year makes a peak of any rise.
    """
    # On Anscombe's scale a Poisson count varies by about 1, whatever its size.
    prominence = 2 * (np.sqrt(counts + 3 / 8) - np.sqrt(medians + 3 / 8))
    classic = (leading >= _CLASSIC) & (2 * leading >= counts) & (counts > medians)
    peaks = [y for y in years if (leading[y] > 1 and prominence[y] >= _LEAST_PROMINENCE) or classic[y]]
    return {year: rank for rank, year in enumerate(sorted(peaks, key=lambda year: -prominence[year]), 1)}


def _roots(
    scope: Scope, cited: CitedWorks, work: Ints, item: Ints, years: range, limit: int | None
) -> dict[int, list[Root]]:
    """The most cited works of each year."""
    dates = numbers(cited.works["year"])
    in_year, times = np.bincount(dates[work]).tolist(), np.bincount(work, minlength=len(dates))
    rows = _leading(cited, times, years, limit)
    histories = _histories(work, numbers(scope.items["year"])[item], rows)
    columns = ["work", "text", "heading", "source", "volume", "page", "doi", "title", "record"]
    roots: dict[int, list[Root]] = {}
    for row, fields in zip(rows.tolist(), cited.works.take(rows).to_pylist(), strict=True):
        year, count = int(dates[row]), int(times[row])
        root = Root(
            **{name: fields[name] for name in columns},
            short_form=short_form(fields, scope.name_lists),
            citations=count,
            share_of_year=round(100 * count / in_year[year], 2),
            share_of_all=round(100 * count / len(work), 4),
            by_year=histories.get(row, {}),
        )
        roots.setdefault(year, []).append(root)
    return roots


def _leading(cited: CitedWorks, times: Ints, years: range, limit: int | None) -> Ints:
    """The rows of each year's most cited works, by year."""
    dates = numbers(cited.works["year"])
    rows = np.flatnonzero((times > 0) & (dates >= years.start) & (dates < years.stop))
    rows = rows[np.lexsort((-times[rows], dates[rows]))]
    place = np.arange(len(rows)) - np.searchsorted(dates[rows], dates[rows])
    return rows if limit is None else rows[place < limit]


def _histories(work: Ints, citing_year: Ints, rows: Ints) -> dict[int, dict[int, int]]:
    """For each work at `rows`, its citations by the year of the citing item."""
    wanted = np.isin(work, rows) & (citing_year > 0)
    pairs, counts = np.unique(work[wanted] << 32 | citing_year[wanted], return_counts=True)
    histories: dict[int, dict[int, int]] = {}
    for pair, count in zip(pairs.tolist(), counts.tolist(), strict=True):
        histories.setdefault(pair >> 32, {})[pair & 0xFFFFFFFF] = count
    return histories


def spectrum_table(spectrum: Spectrum, listing: Listing) -> tuple[list[str], Iterator[Row]]:
    """The columns and the rows of one of the spectrum's tables."""
    if listing == "years":
        return _YEAR_COLUMNS, ({name: getattr(y, name) for name in _YEAR_COLUMNS} for y in spectrum.years)
    pairs = [
        (year, root)
        for year in spectrum.years
        for root in (year.behind_peak if listing == "peaks" else year.works)
    ]
    citing = sorted({when for _, root in pairs for when in root.by_year}) if listing == "histories" else []
    rows = (
        {"year": year.year, "count": year.count, "deviation": year.deviation}
        | {name: getattr(root, name) for name in _WORK_COLUMNS}
        | {str(when): root.by_year.get(when, 0) for when in citing}
        for year, root in pairs
    )
    if listing == "histories":
        return ["year", "citations", *map(str, citing), "short_form", "text", "work"], rows
    return ["year", "count", "deviation", *_WORK_COLUMNS], rows
