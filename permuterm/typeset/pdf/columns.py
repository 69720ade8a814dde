"""Drawing the columns of a run of pages, with every span of every page handled in one array operation."""

from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from permuterm.model.arrays import Ints, firsts
from permuterm.typeset.design import Design
from permuterm.typeset.galley import Fill
from permuterm.typeset.pages import Pages
from permuterm.typeset.pdf.objects import artifact, numbers
from permuterm.typeset.pdf.text_operators import TextWriter
from permuterm.typeset.styles import LOOKS, Style, Type

Floats = NDArray[np.floating[Any]]

# Glyphs, since text extraction takes a drawn leader for the gap between two columns.
DASH = "- "
_BASELINE = 0.8  # of a row's height, from its top
_LETTER_DROP = 0.5  # rows; a letter stands lower in the three rows that it has
_LEADER_CLEAR = 0.15  # ems
HAIRLINE = 0.4
_RISES = np.array([LOOKS[style].rise for style in Style])
_NEW_LINE, _NOTHING = pa.scalar(b"\n"), pa.scalar(b"")


class Marking(NamedTuple):
    """The operators that a tagged file has before and after each span and leader, in the order of drawing."""

    before: pa.Array
    after: pa.Array


class Columns:
    """Where each span of the pages stands. `lefts` has the left edge of each page's text block."""

    def __init__(self, pages: Pages, design: Design, lefts: Floats) -> None:
        self.pages, self.design, self.type, self.lefts = pages, design, Type(design), lefts
        self.galley = galley = pages.galley
        self.page, column, self.row = pages.places()
        self.edge = lefts[self.page] + column * (pages.grid.measure + design.gutter)
        drop = np.where(galley.lines["fill"] == Fill.RULE, _LETTER_DROP, 0)
        self.y = design.height - design.top - (self.row + _BASELINE + drop) * design.leading
        self.left_end = galley.lines["indent"] + galley.line_widths(right=False)
        self.right_start = pages.grid.measure - galley.lines["inset"] - galley.line_widths(right=True)

    @cached_property
    def x(self) -> Floats:
        line, widths = (
            self.galley.spans["line"],
            self.galley.widths[self.galley.spans["run"]].astype(np.float64),
        )
        before = np.cumsum(widths) - widths
        before -= before[self.galley.span_starts()[line]]
        shift = np.where(self.galley.spans["right"], (self.right_start - self.left_end)[line], 0)
        x: Floats = self.edge[line] + self.galley.lines["indent"][line] + before + shift
        return x

    def content(self, text: TextWriter, marking: Marking | None = None) -> list[bytes]:
        """The operators of each page."""
        spans, styles = self.galley.spans, self.galley.styles
        table, shown = self._runs_shown(text)
        before, dashes, dash_x = self.leaders()
        leader = len(table) + dashes - 1
        leaders = [(DASH * n).strip() for n in range(1, int(dashes.max(initial=0)) + 1)]
        operators = pa.concat_arrays(
            [table, text.all_shown(self.type.fonts[Style.TEXT], self.type.em, leaders)]
        )

        line = np.insert(spans["line"], before, spans["line"][before])
        style = np.insert(styles[spans["run"]], before, Style.TEXT)
        page, opens = self.page[line], firsts(self.page[line])
        x, y = np.insert(self.x, before, dash_x), self.y[line] + _RISES[style] * self.type.em
        columns = _steps(x, opens, b" "), _steps(y, opens, b" Td"), self._font_changes(text, style, opens)
        which = np.insert(shown, before, leader)
        bounds = np.searchsorted(page, np.arange(len(self.pages) + 1)).tolist()
        # A page at a time, since memory that is used again is quicker than fresh.
        pages = []
        for (start, stop), rules in zip(pairwise(bounds), self._rules(), strict=True):
            row = [*(column[start:stop] for column in columns), operators.take(which[start:stop])]
            if marking:
                row = [marking.before[start:stop], *row, marking.after[start:stop]]
            pages.append(b"BT\n%bET\n%b" % (_joined(*row), rules and artifact(rules)))
        return pages

    def leaders(self) -> tuple[NDArray[np.intp], NDArray[np.int64], Floats]:
        """The span that each leader comes before, its dashes and its x. Dashes line up down a column."""
        spans, pitch = self.galley.spans, self.type.width(Style.TEXT, DASH)
        opens_right = spans["right"] & firsts(spans["line"], spans["right"])
        before = np.flatnonzero(opens_right & (self.galley.lines["fill"][spans["line"]] == Fill.LEADER))
        line, clear = spans["line"][before], _LEADER_CLEAR * self.type.em
        first = np.ceil((self.left_end[line] + clear) / pitch)
        last = np.floor((self.right_start[line] - clear - self.type.width(Style.TEXT, DASH.strip())) / pitch)
        dashes = (last - first + 1).astype(np.int64)
        return before[dashes > 0], dashes[dashes > 0], (self.edge[line] + first * pitch)[dashes > 0]

    def _runs_shown(self, text: TextWriter) -> tuple[pa.Array, Ints]:
        """The operators of each run that these pages have, and which of them each span shows."""
        galley, type_ = self.galley, self.type
        used = np.flatnonzero(np.bincount(galley.spans["run"]))
        styles, tables, places = galley.styles[used], list[pa.Array](), np.zeros(len(galley.texts), np.int32)
        for style in np.flatnonzero(np.bincount(styles)).tolist():
            runs = used[styles == style]
            places[runs] = sum(map(len, tables)) + np.arange(len(runs))
            texts = list(map(galley.texts.__getitem__, runs.tolist()))
            tables.append(text.all_shown(type_.fonts[style], type_.sizes[style], texts))
        return pa.chunked_array(tables, pa.binary()).combine_chunks(), places[galley.spans["run"]]

    def _font_changes(self, text: TextWriter, style: NDArray[Any], opens: NDArray[np.bool_]) -> pa.Array:
        selects = [b""] + [text.select(self.type.fonts[s].face, self.type.sizes[s]) for s in Style]
        font = np.array([selects.index(select) for select in selects[1:]])[style]
        return pa.array(selects, pa.binary()).take(np.where(opens | firsts(font), font, 0))

    def _rules(self) -> list[bytes]:
        """A hairline from each letter to the edge of its column, and in some styles between columns."""
        design, grid = self.design, self.pages.grid
        rules = [b""] * len(self.pages)
        for line in np.flatnonzero(self.galley.lines["fill"] == Fill.RULE).tolist():
            start = self.left_end[line] + design.size / 2
            if start < grid.measure:
                rules[self.page[line]] += rule(
                    self.edge[line] + start, self.y[line], grid.measure - start, HAIRLINE
                )
        if design.ruled:
            heights = np.diff(self.pages.starts).reshape(-1, grid.columns)
            for page, column in zip(*np.nonzero(heights[:, 1:]), strict=True):
                skipped = 0 if page else grid.rows - grid.opening_rows
                height = heights[page].max() * design.leading
                x = self.lefts[page] + (column + 1) * (grid.measure + design.gutter) - design.gutter / 2
                top = design.height - design.top - skipped * design.leading
                rules[page] += rule(x - HAIRLINE / 2, top - height, HAIRLINE, height)
        return rules


def rule(x: float, y: float, width: float, height: float) -> bytes:
    return numbers(x, y, width, height) + b" re f\n"


def _joined(*columns: pa.Array) -> bytes:
    """Row after row, each on a line."""
    _, offsets, data = pc.binary_join_element_wise(*columns, _NEW_LINE, _NOTHING).buffers()
    return bytes(data[: np.frombuffer(offsets, np.int32)[len(columns[0])]])


def _steps(positions: Floats, opens: NDArray[np.bool_], after: bytes) -> pa.Array:
    """Each span's step from the one before. Steps repeat, so they compress, and few need formatting."""
    # Whole hundredths of a point, so that steps add up to positions exactly.
    hundredths = np.rint(positions * 100).astype(np.int32)
    coded = pa.array(
        np.where(opens, hundredths, np.diff(hundredths, prepend=np.int32(0)))
    ).dictionary_encode()
    texts = [numbers(step / 100) + after for step in coded.dictionary.to_pylist()]
    return pa.array(texts, pa.binary()).take(coded.indices)
