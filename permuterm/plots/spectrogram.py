"""The spectrogram: citations by cited year, with labelled peaks, above their deviation from the median.

All is laid out in points before anything is drawn, which is how the labels are kept apart.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from permuterm.model.wording import Wording
from permuterm.plots.plotting import BLACK, DARK, GREY, PALE, TYPE_SIZE, PlotFormat, plot
from permuterm.reports.spectroscopy import Spectrum, Year
from permuterm.typeset.design import Design
from permuterm.typeset.styles import Style, Type

WIDTH, HEIGHT = 440.0, 330.0
_LABEL_SIZE, _LABEL_STEP, _GAP = 7.0, 9.5, 2.5
_TITLE_ROOM, _YEARS_ROOM, _SCALE_ROOM = 16.0, 26.0, 30.0
_LINEAR_UP_TO = 60  # citations a year; beyond it, the early peaks would vanish on a linear scale
_TAIL_SHARE = 0.13  # of the width, for a long run of nearly empty early years
_LEAST_SPAN = 10  # years


class Label(NamedTuple):
    """The label of a peak. It ends at its leader, which rises at `x` from the bar of its year."""

    text: str
    x: float
    y: float
    width: float

    @property
    def left(self) -> float:
        return self.x - _GAP - self.width


@dataclass(frozen=True)
class YearScale:
    """The x axis: linear between `years`, which stand at `places`.

    Of two segments, the first is compressed.
    """

    years: tuple[float, ...]
    places: tuple[float, ...]

    def __call__(self, year: float) -> float:
        return float(np.interp(year, self.years, self.places))

    @property
    def knee(self) -> int | None:
        """The year at which the compressed segment ends, if there is one."""
        return math.ceil(self.years[1]) if len(self.years) > 2 else None


@dataclass(frozen=True)
class CountScale:
    """The y axis: `unit` points for a count of 1."""

    unit: float
    square_root: bool

    def __call__(self, number: float) -> float:
        return self.unit * (math.copysign(math.sqrt(abs(number)), number) if self.square_root else number)


class Layout(NamedTuple):
    across: YearScale
    up: CountScale
    labels: dict[int, Label]


def spectrogram(
    spectrum: Spectrum,
    design: Design,
    format: PlotFormat,
    width: float = WIDTH,
    height: float = HEIGHT,
    margin: float = 6,
) -> bytes:
    font = Type(design).fonts[Style.TEXT]

    def measure(text: str) -> float:
        return font.width(font.legible(text)) * _LABEL_SIZE / 1000 * 1.03  # Matplotlib kerns less

    return plot(
        partial(_draw, spectrum, design.wording, measure, width, height, margin),
        design,
        format,
        width,
        height,
    )


def lay_out(spectrum: Spectrum, measure: Callable[[str], float], width: float, height: float) -> Layout:
    """The scales of the upper panel, and labels for as many peaks as two thirds of its height will hold."""
    peaks = sorted(spectrum.peaks[: int(0.66 * height / _LABEL_STEP)], key=lambda peak: peak.year)
    texts = {peak.year: _label_text(peak, measure, width / 4) for peak in peaks}
    widths = {year: measure(text) for year, text in texts.items()}
    across = _year_scale(spectrum.years, widths, width)
    tallest = max(1, *(year.count for year in spectrum.years))
    up = CountScale(1, tallest > _LINEAR_UP_TO)
    up = CountScale(0.97 * height / up(tallest), up.square_root)
    while True:
        labels = _stacked(spectrum.years, texts, widths, across, up)
        if all(label.y + _LABEL_STEP <= height for label in labels.values()):
            return Layout(across, up, labels)
        up = CountScale(0.97 * up.unit, up.square_root)


def _label_text(peak: Year, measure: Callable[[str], float], room: float) -> str:
    """The year, and the author of its leading work if that has a part in the peak."""
    lead = peak.works[0] if peak.works else None
    named = f"{lead.heading} {peak.year}" if lead and lead.heading else ""
    telling = lead and 5 * lead.citations >= peak.deviation
    return named if named and telling and measure(named) <= room else str(peak.year)


def _stacked(
    years: Sequence[Year], texts: dict[int, str], widths: dict[int, float], across: YearScale, up: CountScale
) -> dict[int, Label]:
    """The labels, placed from the left so that each clears the bars and labels under it."""
    bars = [(across(year.year - 0.5), across(year.year + 0.5), up(year.count)) for year in years]
    labels: dict[int, Label] = {}
    for year, text in texts.items():
        label = Label(text, across(year), 0, widths[year])
        under = [top + _GAP for left, right, top in bars if right > label.left - _GAP and left < label.x]
        under += [other.y + _LABEL_STEP for other in labels.values() if other.x > label.left - 2 * _GAP]
        labels[year] = label._replace(y=max(under))
    return labels


def _year_scale(years: Sequence[Year], widths: dict[int, float], width: float) -> YearScale:
    """The x axis, which begins far enough in for every label to fit on its left."""
    first, last = years[0].year, years[-1].year
    spare = max(0, _LEAST_SPAN - len(years) + 1) // 2
    ends, shares = [first - spare - 0.5, last + spare + 0.5], [0.0, 1.0]
    knee = min([_knee(years), *(year // 10 * 10 for year in widths)])
    if knee - first > max(50, 2 * _TAIL_SHARE * len(years)):
        ends.insert(1, knee - 0.5)
        shares.insert(1, _TAIL_SHARE)
    end, unit = width - _GAP, YearScale(tuple(ends), tuple(shares))
    needs = ((room + _GAP - unit(year) * end) / (1 - unit(year)) for year, room in widths.items())
    start = max([4 * _GAP, *needs])
    return YearScale(unit.years, tuple(start + share * (end - start) for share in shares))


def _knee(years: Sequence[Year]) -> int:
    """The decade from which citations are no longer strays."""
    cited = np.array([year.year for year in years if year.count] or [years[0].year])
    company = np.searchsorted(cited, cited + 20) - np.arange(len(cited))
    return int(cited[company >= min(12, 0.6 * company.max())][0]) // 10 * 10


def _draw(
    spectrum: Spectrum,
    wording: Wording,
    measure: Callable[[str], float],
    width: float,
    height: float,
    margin: float,
    figure: Figure,
) -> None:
    figure.set_layout_engine("none")
    room = height - 2 * _TITLE_ROOM - 2 * _YEARS_ROOM + 6 - 2 * margin
    across = width - _SCALE_ROOM - 2 * margin
    upper, lower = 0.72 * room, 0.28 * room

    def panel(bottom: float, depth: float) -> Axes:
        axes = figure.add_axes((margin / width, bottom / height, across / width, depth / height))
        axes.set(xlim=(0, across), autoscale_on=False)
        axes.spines["left"].set_visible(False)
        return axes

    layout = lay_out(spectrum, measure, across, upper)
    _draw_counts(panel(height - margin - _TITLE_ROOM - upper, upper), spectrum, layout, upper, wording)
    _draw_deviations(panel(margin + _YEARS_ROOM, lower), spectrum, layout, lower, wording)


def _draw_counts(axes: Axes, spectrum: Spectrum, layout: Layout, height: float, wording: Wording) -> None:
    across, up, labels = layout
    counts = [year.count for year in spectrum.years]
    _frame(axes, wording("roots.citations"), across, up, 0, height, wording)
    _bars(axes, spectrum.years, layout, up, counts)
    for year, label in labels.items():
        top = up(counts[year - spectrum.years[0].year])
        axes.plot([label.x] * 2, [top, label.y + 0.75 * _LABEL_SIZE], "-", color=BLACK, linewidth=0.3)
        ground = {"facecolor": "white", "linewidth": 0, "pad": 0.6}  # hides the grid
        axes.text(label.x - _GAP, label.y + 0.5, label.text, size=_LABEL_SIZE, ha="right", bbox=ground)


def _draw_deviations(axes: Axes, spectrum: Spectrum, layout: Layout, height: float, wording: Wording) -> None:
    deviations = [year.deviation for year in spectrum.years]
    up = CountScale(1, layout.up.square_root)
    low, high = min(0, *deviations), max(1, *deviations)
    up = CountScale(0.92 * height / (up(high) - up(low)), up.square_root)
    bottom = up(low) - 0.04 * height * (low < 0)
    title = wording("roots.deviation_axis", window=spectrum.filters.window)
    _frame(axes, title, layout.across, up, bottom, height, wording)
    _bars(axes, spectrum.years, layout, up, deviations)
    axes.axhline(0, color=DARK, linewidth=0.4)
    knee = layout.across.knee
    axes.set_xlabel(
        wording("roots.compressed_year_axis" if knee else "roots.year_axis", year=knee), labelpad=3
    )


def _bars(axes: Axes, years: Sequence[Year], layout: Layout, up: CountScale, values: list[int]) -> None:
    across = layout.across
    for labelled in False, True:
        shown = [
            (y.year, v) for y, v in zip(years, values, strict=True) if (y.year in layout.labels) == labelled
        ]
        shown = [(year, value) for year, value in shown if value]
        widths = [min(max(0.76 * (across(year + 0.5) - across(year - 0.5)), 0.6), 12) for year, _ in shown]
        heights, places = [up(value) for _, value in shown], [across(year) for year, _ in shown]
        axes.bar(places, heights, widths, color=BLACK if labelled else GREY, linewidth=0, snap=False)


def _frame(
    axes: Axes, title: str, across: YearScale, up: CountScale, bottom: float, height: float, wording: Wording
) -> None:
    axes.set_ylim(bottom, bottom + height)
    axes.set_title(title, pad=5)
    if up.square_root:
        axes.set_title(wording("roots.square_root_scale"), loc="right", pad=5, weight="normal", color=DARK)
    years = _year_ticks(across)
    axes.set_xticks(list(map(across, years)), list(map(str, years)))
    counts = [-n for n in _count_ticks(up, -bottom)[:0:-1]] + _count_ticks(up, bottom + height)
    axes.set_yticks(list(map(up, counts)), [wording.number(n).replace("-", "−") for n in counts], va="center")
    axes.tick_params("y", left=False, labelleft=False, labelright=True, pad=1)
    axes.grid(axis="y", color=PALE)
    if across.knee:
        for shift in -3.5, -1.5:  # the mark of a broken scale
            x = across(across.knee) + shift - 3
            axes.plot([x - 1, x + 1], [bottom - 2, bottom + 2], "-", color=BLACK, lw=0.4, clip_on=False)


def _year_ticks(across: YearScale) -> list[int]:
    first, last = math.ceil(across.years[-2]), int(across.years[-1])
    per_year = across(last) - across(last - 1)
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500, 10_000) if step * per_year >= 28)
    ticks = [year for year in range(first, last + 1) if year % step == 0]
    return [math.ceil(across.years[0]), *ticks] if across.knee else ticks


def _count_ticks(up: CountScale, height: float) -> list[int]:
    """Round numbers from 0, no closer than their figures allow."""
    rounds = (digit * 10**power for power in count() for digit in (1, 2, 5))
    ticks = [0]
    if not up.square_root:
        step = next(number for number in rounds if up(number) >= 2 * TYPE_SIZE)
        return list(range(0, int(height / up.unit + 1e-9) + 1, step))
    while up(number := next(rounds)) <= height:
        if up(number) - up(ticks[-1]) >= 1.4 * TYPE_SIZE:
            ticks.append(number)
    return ticks
