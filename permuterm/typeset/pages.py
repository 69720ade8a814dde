"""Make-up: a galley and its column breaks become pages, with continued headings and guide words."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

import numpy as np

from permuterm.entries.anchors import NONE
from permuterm.entries.row_arrays import inserted
from permuterm.model.arrays import Ints, latest
from permuterm.typeset.design import Grid
from permuterm.typeset.galley import Fill, Galley, Piece
from permuterm.typeset.line_breaking import Line, LineBreaker, filled
from permuterm.typeset.paginator import KEEP, OPENS
from permuterm.typeset.styles import Style

_DEPTHS = 3  # primary term, co-term, third term
_MOST_LINES = 3  # of one continued heading


@dataclass(frozen=True)
class Pages:
    """Finished pages of one index in one volume. Every output draws these and breaks nothing itself."""

    galley: Galley
    """The lines as printed, continued headings included."""
    starts: Ints
    """The line that each column begins with, `grid.columns` to a page, and last, the number of lines."""
    grid: Grid
    guides: list[tuple[str, str]]
    """The first and the last main heading of each page."""
    groups: list[str]
    """The letter group of each page's first line."""

    def __len__(self) -> int:
        return len(self.guides)

    def places(self) -> tuple[Ints, Ints, Ints]:
        """The page, column and row of each line."""
        return places(self.starts, self.grid, np.arange(len(self.galley.lines)))


def places(starts: Ints, grid: Grid, lines: Ints) -> tuple[Ints, Ints, Ints]:
    nth = np.searchsorted(starts, lines, side="right") - 1
    page, column = np.divmod(nth, grid.columns)
    return page, column, lines - starts[nth] + np.where(page == 0, grid.rows - grid.opening_rows, 0)


def skeleton(galley: Galley, breaker: LineBreaker) -> bytes:
    """What the paginator needs to know of each line."""
    lines = galley.lines
    heads = np.flatnonzero(lines["label"] != NONE)
    room = breaker.measure - breaker.type.width(Style.ITALIC, _continued_mark(breaker).text)
    heights = np.zeros(len(lines) + 1, np.uint8)  # the last stands for "no heading"
    heights[heads] = 1
    long = heads[lines["indent"][heads] + galley.widths[lines["label"][heads]] > room]
    heights[long] = list(map(len, _continued(galley, long, breaker)))
    carry = sum(heights[above] for above in _headings_above(galley))
    return bytes((carry | lines["keep"] * KEEP | lines["opens"] * OPENS).astype(np.uint8))


def make_up(galley: Galley, starts: Ints, grid: Grid, breaker: LineBreaker) -> Pages:
    """The pages whose columns begin at `starts`. The galley begins with a main heading, they need not."""
    opening = starts[:-1][np.diff(starts) > 0]
    above = np.stack([heads[opening] for heads in _headings_above(galley)], axis=1)
    columns, heads = np.nonzero(above != NONE)[0], above[above != NONE]
    continued = _continued(galley, heads, breaker)
    repeats = [
        (start, head, nth, line)
        for start, head, lines in zip(opening[columns].tolist(), heads.tolist(), continued, strict=True)
        for nth, line in enumerate(lines)
    ]
    before = np.array([repeat[0] for repeat in repeats], np.int64) - starts[0]
    added = galley.lines[[repeat[1] for repeat in repeats]]
    added["label"][[repeat[2] > 0 for repeat in repeats]] = NONE
    added["anchor"], added["opens"], added["fill"], added["keep"] = NONE, False, Fill.SPACE, True
    added["continued"] = True

    body = galley.cut(starts[0], starts[-1])
    body.spans["line"] += np.searchsorted(before, body.spans["line"], side="right")
    body = replace(body, lines=inserted(body.lines, before, added))
    printed = filled(body, before + np.arange(len(before)), [repeat[3] for repeat in repeats])
    starts = starts - starts[0]
    starts += np.searchsorted(before, starts)
    groups = [printed.texts[run] for run in printed.lines["group"][starts[: -1 : grid.columns]].tolist()]
    return Pages(printed, starts, grid, _guides(printed, starts[:: grid.columns]), groups)


def _headings_above(galley: Galley) -> list[Ints]:
    """For each depth, the heading of that depth that each line stands under, or NONE."""
    depth, label = galley.lines["depth"], galley.lines["label"]
    found = []
    for level in range(_DEPTHS):
        last = latest(depth <= level)
        found.append(np.where((depth > level) & (depth[last] == level) & (label[last] != NONE), last, NONE))
    return found


def _continued_mark(breaker: LineBreaker) -> Piece:
    return Piece(Style.ITALIC, f" {breaker.type.wording('entries.continued')}")


def _continued(galley: Galley, heads: Ints, breaker: LineBreaker) -> list[list[Line]]:
    """The lines that repeat each of some headings over a column."""
    mark = _continued_mark(breaker)

    @cache  # a co-term stands under many headings
    def broken(indent: float, hang: float, run: int) -> list[Line]:
        style, text = int(galley.styles[run]), galley.texts[run].strip()
        lines = breaker.lines([Piece(style, text), mark], indent, hang)
        # A long heading stands in full where it begins, and here must leave room for what is under it.
        if len(lines) > _MOST_LINES:
            text = breaker.type.shortened(style, text, breaker.measure - hang)
            lines = breaker.lines([Piece(style, text), mark], indent, hang)
        return lines[:_MOST_LINES]

    return list(map(broken, *(galley.lines[field][heads].tolist() for field in ("indent", "hang", "label"))))


def _guides(galley: Galley, page_starts: Ints) -> list[tuple[str, str]]:
    heads = np.flatnonzero(galley.lines["guide"] != NONE)
    bounds = np.searchsorted(heads, page_starts).tolist()
    labels = galley.lines["guide"][heads].tolist()
    return [
        (galley.texts[labels[first]], galley.texts[labels[last - 1]]) if last > first else ("", "")
        for first, last in pairwise(bounds)
    ]
