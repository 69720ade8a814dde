"""The chart that goes with each term report."""

import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, cycle
from math import ceil
from statistics import median_high
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from permuterm.model.diagnostics import shortened
from permuterm.model.periods import Period
from permuterm.model.wording import Wording
from permuterm.plots.plotting import BLACK, DARK, GREY, PALE, TYPE_SIZE, data_uri, plot, year_axis
from permuterm.reports.terms.term_results import Curve, TermCount, TermHistory, TermList, Year
from permuterm.reports.terms.term_tables import years_abreast
from permuterm.typeset.design import Design

Report = TermList | TermHistory
_LEAST_YEARS = 3  # for a curve to say anything
_YEARS_BEFORE = 2  # the first use, so that a curve is seen to rise from nothing
_LINES = [(tint, dashes) for dashes in ("-", "--", ":", "-.") for tint in (BLACK, GREY)]
_LINES += [(DARK, dashes) for dashes in ("-", "--", ":", "-.")]
_BARS = 12
_PANEL_WIDTH, _PANEL_HEIGHT, _PANEL_LETTERS = 110, 72, 22
_FEW_TITLES = 0.05  # of a usual year's; the rate in a year with fewer is mostly chance


@dataclass(frozen=True)
class Plot:
    source: str
    caption: str


class _Chart(NamedTuple):
    draw: Callable[[Figure], object]
    height: float
    """In points."""
    caption: str
    """Its key in the wording."""


def plot_of(design: Design, width: float, report: Report) -> Plot | None:
    """The chart that suits the report, or None if it has too little to show."""
    if isinstance(report, TermHistory):
        chart = _history_chart(report, design.wording)
    else:
        chart = _list_chart(report, design.wording, width)
    if not chart:
        return None
    svg = plot(chart.draw, design, "svg", width, chart.height)
    return Plot(data_uri(svg), design.wording(f"terms.plots.{chart.caption}"))


def _history_chart(report: TermHistory, wording: Wording) -> _Chart | None:
    if len(years_abreast(report) if report.versus else report.years) <= 1:
        return None
    if report.versus:
        height = 150 + 11 * ceil(len(report.usages) / 2)  # the legend has two columns
        return _Chart(partial(_draw_versus, report), height, "versus")
    return _Chart(partial(_draw_history, report.years, wording), 125, "history")


def _list_chart(report: TermList, wording: Wording, width: float) -> _Chart | None:
    if not report.terms:
        return None
    if report.novelty and len(report.growth) >= _LEAST_YEARS:
        noun = "terms" if report.kind == "dictionary" else report.kind
        return _Chart(partial(_draw_growth, report), 105, f"growth.{noun}")
    if report.curves and len(report.curves[0].years) >= _LEAST_YEARS:
        across, curves = 4 if width >= 4 * _PANEL_WIDTH else 2, report.curves
        if across == 2 and report.compares:
            curves = curves[:2] + curves[4:6]  # two that rise, and two that fall
        curves = curves[: 2 * across]
        caption = "changes" if report.against else "journals" if report.compares else "leaders"
        height = _PANEL_HEIGHT * ceil(len(curves) / across)
        return _Chart(partial(_draw_curves, curves, across), height, caption)
    measure = (lambda count: abs(count.keyness)) if report.compares else (lambda count: count.items)
    leading = sorted(report.terms, key=measure, reverse=True)[:_BARS]
    return _Chart(partial(_draw_bars, leading, wording), 25 + 11 * len(leading), "bars")


def _draw_history(years: Sequence[Year], wording: Wording, figure: Figure) -> None:
    counts, rates = figure.subplots(1, 2)
    counts.bar([year.year for year in years], [year.items for year in years], color=DARK, width=0.75)
    _rates(rates, years)
    for axes, title in (counts, "terms.titles"), (rates, "terms.plots.per_thousand"):
        axes.set_title(wording(title))
        _scales(axes, years, ticks=8, whole=axes is counts)


def _draw_versus(report: TermHistory, figure: Figure) -> None:
    axes, first = figure.subplots(), years_abreast(report)[0][0] - _YEARS_BEFORE
    spans = [[year for year in usage.years if year.year >= first] for usage in report.usages]
    lines = [_line(axes, years, *look) for years, look in zip(spans, cycle(_LINES))]
    _scales(axes, sorted(chain(*spans), key=lambda year: year.year), ticks=12, whole=False)
    labels = [f"({number}) {shortened(label, 40)}" for number, label in enumerate(report.labels, 1)]
    figure.legend(lines, labels, loc="outside lower left", ncols=2, handlelength=3.5)
    axes.grid(axis="y")


def _draw_growth(report: TermList, figure: Figure) -> None:
    axes, years = figure.subplots(), report.growth[1:]
    first = Period.parse(report.period).first if report.period else 0
    tints = [BLACK if year.year >= first else GREY for year in years]
    axes.bar([year.year for year in years], [year.items for year in years], color=tints, width=0.75)
    _scales(axes, years, ticks=14, whole=True)


def _draw_curves(curves: Sequence[Curve], across: int, figure: Figure) -> None:
    for place, curve in enumerate(curves, 1):
        axes = figure.add_subplot(ceil(len(curves) / across), across, place)
        _rates(axes, curve.years)
        if curve.other_years:
            _line(axes, curve.other_years, DARK, "--")
        _scales(
            axes, sorted(curve.years + curve.other_years, key=lambda year: year.year), ticks=4, whole=False
        )
        axes.tick_params(labelsize=TYPE_SIZE - 1.5)
        axes.set_title(_panel_title(curve.term), fontsize=TYPE_SIZE - 1)


def _draw_bars(counts: Sequence[TermCount], wording: Wording, figure: Figure) -> None:
    axes, compared = figure.subplots(), counts[0].keyness is not None
    values = sorted(((c.keyness or c.items, c) for c in counts), key=lambda pair: -pair[0])
    axes.barh(range(len(values)), [value for value, _ in values], color=DARK, height=0.65)
    names = [_label(" + ".join(filter(None, [count.term, count.coterm])), 30) for _, count in values]
    axes.set_yticks(range(len(values)), names)
    axes.set_ylim(len(values) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=True))
    axes.set_xlabel(wording("terms.plots.keyness" if compared else "terms.titles"))
    axes.grid(axis="x")


def _rates(axes: Axes, years: Sequence[Year]) -> None:
    line = _line(axes, years, BLACK, "-")
    axes.fill_between(np.asarray(line.get_xdata()), np.asarray(line.get_ydata()), color=PALE, linewidth=0)


def _line(axes: Axes, years: Sequence[Year], tint: str, dashes: str) -> Line2D:
    """Draw the rate per thousand titles, year by year."""
    usual = median_high(year.total_items for year in years) if years else 0
    known = {year.year: year.per_thousand for year in years if year.total_items >= _FEW_TITLES * usual}
    span = range(years[0].year, years[-1].year + 1) if years else range(0)
    rates = [known.get(year, float("nan")) for year in span]  # the line breaks where the catalog has a gap
    lone = [n for n, year in enumerate(span) if year in known and not known.keys() & {year - 1, year + 1}]
    marker = "o" if lone else ""
    (line,) = axes.plot(span, rates, color=tint, ls=dashes, marker=marker, markevery=lone, clip_on=False)
    return line


def _scales(axes: Axes, years: Sequence[Year], ticks: int, whole: bool) -> None:
    """Set both axes. With `whole`, the y axis is marked only at whole numbers."""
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
