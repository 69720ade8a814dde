"""The term reports as typeset documents, with their plots."""

import re
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from permuterm.model.diagnostics import Diagnostic, Reporter, shortened
from permuterm.model.filing import letter_group
from permuterm.model.periods import Period
from permuterm.model.record import Record
from permuterm.reports.lookup import citing
from permuterm.reports.terms.results import Curve, TermCount, TermHistory, TermList, Year
from permuterm.typeset.design import Design
from permuterm.typeset.documents import PANGO_HINT, set_document, weasyprint_works
from permuterm.typeset.plots import BLACK, DARK, GREY, PALE, TYPE_SIZE, data_uri, plot, year_axis
from permuterm.typeset.styles import Style, Type
from permuterm.typeset.templating import render

Report = TermList | TermHistory

_LEAST_YEARS = 3  # for a curve to say anything
_BARS = 12
_PANEL_WIDTH, _PANEL_HEIGHT, _PANEL_LETTERS = 110, 72, 22
# The concordance, in points, as terms.css sets it.
_CONTEXT_SIZE, _SOURCE_SIZE, _SOURCE_WIDTH, _YEAR_WIDTH = 8, 7, 84, 22
_BEFORE_INITIALS = re.compile(r" (?=(?:[A-Z]{1,4}|al)(?:,|$))")
_FEW_TITLES = 0.05  # of a usual year's; the rate in a year with fewer is mostly chance


@dataclass(frozen=True)
class Plot:
    source: str
    caption: str


def report_html(report: Report, design: Design, collection: str) -> str:
    """One report as a document of its own. `collection` names the catalog, and may be empty."""
    return _html([report], design, collection=collection, locators={}, appendix=False)


def digest_html(reports: Sequence[Report], design: Design, locators: Mapping[str, str]) -> str:
    """Several reports as a part of an edition, which numbers the pages. `locators` are by record id."""
    return _html(reports, design, collection="", locators=locators, appendix=True)


def report_pdf(html: str, design: Design, reporter: Reporter) -> bytes:
    if not weasyprint_works():
        reporter.warn(Diagnostic("the report is set plainly and without its plots", hint=PANGO_HINT))
    with reporter.stage("Setting the report"):
        return set_document(html, design).pdf


def _html(reports: Sequence[Report], design: Design, **context: object) -> str:
    margin = max(design.inside + design.binding, design.outside + 6)
    width = design.width - 2 * margin
    return render(
        "reports/terms.html",
        design,
        reports=reports,
        margin=margin,
        width=width,
        plot_of=partial(_plot_of, design, width),
        fitted=partial(_fitted, Type(design), (width - _SOURCE_WIDTH - _YEAR_WIDTH) / _CONTEXT_SIZE),
        by_letter=lambda terms: groupby(terms, lambda count: letter_group(count.term)),
        in_words=lambda period: Period.parse(period).in_words,
        year_before=_year_before,
        citing=citing,
        with_initials=partial(_BEFORE_INITIALS.sub, "\u00a0"),
        source=partial(_source, Type(design)),
        **context,
    )


def _year_before(period: str) -> str:
    span = Period.parse(period)
    return "the year before" if span.quarter else str(span.first - 1)


def _source(type_: Type, record: Record) -> str:
    """Enough to find the title of a context: its periodical, or else its author, and its volume and page."""
    place = ":".join(filter(None, [record.volume, (record.pages or "").partition("-")[0]]))
    name = record.venue_abbreviation or record.venue or citing.authors_of(record, 1)
    room = _SOURCE_WIDTH - type_.width(Style.TEXT, f" {place}") * _SOURCE_SIZE / type_.em
    return f"{type_.shortened(Style.TEXT, name, max(room, 20) * type_.em / _SOURCE_SIZE)} {place}"


def _fitted(type_: Type, ems: float, text: str, share: float, keep_end: bool, beside: str = "") -> str:
    """As many whole words of a context as fill its share of the line, with an ellipsis for the rest."""
    room = 1000 * share * ems - type_.fonts[Style.HEADING].width(beside)
    width = type_.fonts[Style.TEXT].width
    if width(text) <= room:
        return text
    step = -1 if keep_end else 1
    kept = text[::step][: int(room / 150)]
    while kept and width(kept[::step] + " …") > room:
        kept = kept.rpartition(" ")[0] if " " in kept else kept[:-1]
    return (kept + " …")[::step]


def _plot_of(design: Design, width: float, report: Report) -> Plot | None:
    def drawn(draw: Callable[[Figure], object], height: float, caption: str) -> Plot:
        return Plot(data_uri(plot(draw, design, "svg", width, height)), caption)

    if isinstance(report, TermHistory):
        caption = "The titles that have it, year by year, in all and in every thousand."
        return drawn(partial(_history, report.years), 125, caption) if len(report.years) > 1 else None
    if not report.terms:
        return None
    if report.novelty and len(report.growth) >= _LEAST_YEARS:
        noun = "terms" if report.kind == "dictionary" else report.kind
        caption = f"The {noun} first seen in each year. The opening year, in which all were, is left out."
        return drawn(partial(_growth, report), 105, caption)
    if report.curves and len(report.curves[0].years) >= _LEAST_YEARS:
        across = 4 if width >= 4 * _PANEL_WIDTH else 2
        curves = (
            report.curves if across == 4 or not report.against else report.curves[:2] + report.curves[4:6]
        )
        curves, which = curves[: 2 * across], "sharpest changes" if report.against else "leading headings"
        caption = f"The {which}, year by year, in titles per thousand. Each has its own scale."
        return drawn(partial(_curves, curves, across), _PANEL_HEIGHT * -(-len(curves) // across), caption)
    measure = (lambda count: abs(count.keyness)) if report.against else (lambda count: count.items)
    leading = sorted(report.terms, key=measure, reverse=True)[:_BARS]
    return drawn(partial(_bars, leading), 25 + 11 * len(leading), "The leading entries of the list.")


def _history(years: Sequence[Year], figure: Figure) -> None:
    counts, rates = figure.subplots(1, 2)
    counts.bar([year.year for year in years], [year.items for year in years], color=DARK, width=0.75)
    _rates(rates, years)
    for axes, title in (counts, "Titles"), (rates, "Per thousand titles"):
        axes.set_title(title)
        _scales(axes, years, ticks=8, whole=axes is counts)


def _growth(report: TermList, figure: Figure) -> None:
    axes, years = figure.subplots(), report.growth[1:]
    first = Period.parse(report.period).first if report.period else 0
    tints = [BLACK if year.year >= first else GREY for year in years]
    axes.bar([year.year for year in years], [year.items for year in years], color=tints, width=0.75)
    _scales(axes, years, ticks=14, whole=True)


def _curves(curves: Sequence[Curve], across: int, figure: Figure) -> None:
    for place, curve in enumerate(curves, 1):
        axes = figure.add_subplot(-(-len(curves) // across), across, place)
        _rates(axes, curve.years)
        _scales(axes, curve.years, ticks=4, whole=False)
        axes.tick_params(labelsize=TYPE_SIZE - 1.5)
        axes.set_title(_panel_title(curve.term), fontsize=TYPE_SIZE - 1)


def _bars(counts: Sequence[TermCount], figure: Figure) -> None:
    axes, compared = figure.subplots(), counts[0].keyness is not None
    values = sorted(((c.keyness or c.items, c) for c in counts), key=lambda pair: -pair[0])
    axes.barh(range(len(values)), [value for value, _ in values], color=DARK, height=0.65)
    names = [_label(" + ".join(filter(None, [count.term, count.coterm])), 30) for _, count in values]
    axes.set_yticks(range(len(values)), names)
    axes.set_ylim(len(values) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=True))
    axes.set_xlabel("Keyness, G²" if compared else "Titles")
    axes.grid(axis="x")


def _rates(axes: Axes, years: Sequence[Year]) -> None:
    usual = sorted(year.total_items for year in years)[len(years) // 2]
    known = {year.year: year.per_thousand for year in years if year.total_items >= _FEW_TITLES * usual}
    span = range(years[0].year, years[-1].year + 1)
    rates = [known.get(year, float("nan")) for year in span]  # the line breaks where the catalog has a gap
    lone = [n for n, year in enumerate(span) if year in known and not known.keys() & {year - 1, year + 1}]
    axes.fill_between(span, rates, color=PALE, linewidth=0)
    axes.plot(span, rates, color=BLACK, marker="o", markevery=lone, clip_on=False)


def _scales(axes: Axes, years: Sequence[Year], ticks: int, whole: bool) -> None:
    year_axis(axes, years[0].year, years[-1].year, ticks)
    axes.set_ylim(0, max(axes.get_ylim()[1], 1 if whole else 0.1))
    axes.yaxis.set_major_locator(MaxNLocator(5 if ticks > 4 else 4, steps=[1, 2, 5, 10], integer=whole))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))


def _panel_title(name: str) -> str:
    if " + " in name:
        return _label(name, _PANEL_LETTERS).replace(" + ", "\n+ ")
    return textwrap.fill(name, _PANEL_LETTERS, max_lines=2, placeholder="…")


def _label(name: str, most: int) -> str:
    """Shortened if it must be, which only a plot may do: the list beside it has the terms in full."""
    return " + ".join(shortened(term, most) for term in name.split(" + "))
