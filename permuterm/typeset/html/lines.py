"""The lines of a run of pages as markup."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.entries.anchors import ITEM, NONE
from permuterm.entries.entry_model import Paragraph
from permuterm.model.arrays import Ints, firsts
from permuterm.model.identifiers import doi_url
from permuterm.typeset.book import letter_id
from permuterm.typeset.design import Design
from permuterm.typeset.html.slots import distinct, escaped, filled, gathered, glued, strings
from permuterm.typeset.pages import Pages
from permuterm.typeset.pdf.columns import DASH, Columns
from permuterm.typeset.styles import Style

STEPS = 20  # to an em: lengths are rounded to these, so that each can be a class
_KINDS = ["line", "heading", "letter", "continued", "blank", "bare"]
_STYLES = [*(style.name.lower() for style in Style), "space"]

UrlFinder = Callable[[Ints], pa.Array]


class Shape(NamedTuple):
    """What `site/lines.html` sees of a line. Lengths are in STEPS."""

    kind: str
    has_id: bool
    has_right: bool
    indent: int
    inset: int
    dashes: int
    gap: int
    """Between the leader and the right part, so that dashes line up down a column."""


class Lines:
    """Writes lines as HTML. `url` gives the URL of each anchor, or "" to leave it unlinked."""

    def __init__(self, pages: Pages, design: Design, url: UrlFinder, with_dois: bool = True) -> None:
        self.pages, self.design, self.galley = pages, design, pages.galley
        self._url, self._with_dois = url, with_dois
        self._columns = Columns(pages, design, np.zeros(len(pages)))
        self._span_starts = self.galley.span_starts()

    def columns(self, after: pa.Array | None = None) -> pa.Array:
        """The markup of each column. `after` has more of it to follow each line."""
        lines = self._lines()
        return gathered(lines if after is None else glued(lines, after), self.pages.starts)

    def lengths(self, start: int, stop: int) -> dict[str, list[int]]:
        """The values that these lines use, for `site/lengths.css`."""
        return {
            name: np.flatnonzero(np.bincount(values[start:stop])).tolist()
            for name, values in self._lengths.items()
        }

    def item_ends(self) -> tuple[Ints, Ints]:
        """The number of each item whose source entry is on these pages, and the last line of that entry."""
        own = np.flatnonzero(~self.galley.lines["continued"])
        lines = self.galley.lines.take(own)
        items = ITEM.numbers(lines["anchor"])
        outside = np.isin(lines["role"], (Paragraph.GROUP_HEAD, Paragraph.HEADING, Paragraph.CROSS_REFERENCE))
        bounds = np.append(np.flatnonzero((lines["anchor"] >= 0) | outside), len(own))
        entries = np.flatnonzero(items != NONE)
        return items[entries], own[bounds[np.searchsorted(bounds, entries, side="right")] - 1]

    def _spans(self) -> pa.Array:
        spans, texts = self.galley.spans, self.galley.texts
        urls, to_web = self._url(spans["link"]), (spans["url"] != NONE) & self._with_dois
        if to_web.any():
            dois = strings([doi_url(texts[run]) for run in spans["url"][to_web].tolist()])
            urls = pc.replace_with_mask(urls, to_web, dois)
        # On screen a line is a flex box, which drops white space that has no element of its own.
        runs, styles = strings(texts), self.galley.styles
        is_space = np.isin(styles, (Style.TEXT, Style.TERM)) & np.asarray(pc.utf8_is_space(runs))
        styles = np.where(is_space, _STYLES.index("space"), styles)
        kinds, which = distinct(styles[spans["run"]], pc.binary_length(urls).to_numpy() > 0)
        shapes = [(_STYLES[style], bool(linked)) for style, linked in kinds]
        text = escaped(runs).take(spans["run"])
        return filled("site/spans.html", self.design, shapes, which, ["text"], text=text, url=urls)

    def _lines(self) -> pa.Array:
        lines, spans, kinds = self.galley.lines, self.galley.spans, self._kinds()
        # The spans of a line fall in two lists, its left part and its right.
        sizes = np.bincount(2 * spans["line"] + spans["right"], minlength=2 * len(lines))
        parts = gathered(self._spans(), np.append(0, np.cumsum(sizes)))
        left, right = (parts.take(np.arange(side, len(parts), 2)) for side in (0, 1))
        letters = kinds == _KINDS.index("letter")
        names = [letter_id(self.galley.texts[run]) for run in lines["group"][letters].tolist()]
        ids = pc.replace_with_mask(glued("a", strings(lines["anchor"])), letters, escaped(strings(names)))
        rows, which = distinct(
            kinds, letters | (lines["anchor"] >= 0), sizes[1::2] > 0, *self._lengths.values()
        )
        shapes = [
            Shape(_KINDS[kind], bool(named), bool(has_right), *rest) for kind, named, has_right, *rest in rows
        ]
        return filled(
            "site/lines.html", self.design, shapes, which, ["left", "right"], id=ids, left=left, right=right
        )

    def _kinds(self) -> Ints:
        lines, blank = self.galley.lines, self._first_runs == NONE
        large = np.isin(self.galley.styles[self._first_runs], (Style.LETTER, Style.SECTION)) & ~blank
        kinds = {
            "blank": blank,
            "bare": np.append(self.galley.spans["right"], False)[self._span_starts[:-1]],
            "continued": lines["continued"],
            "letter": large & firsts(large),
            "heading": (lines["depth"] == 0) & (lines["label"] != NONE),
        }
        return np.select(list(kinds.values()), list(map(_KINDS.index, kinds)))

    @cached_property
    def _first_runs(self) -> Ints:
        runs = np.append(self.galley.spans["run"], NONE)[self._span_starts[:-1]]
        return np.where(np.diff(self._span_starts) > 0, runs, NONE)

    @cached_property
    def _lengths(self) -> dict[str, Ints]:
        lines, columns = self.galley.lines, self._columns
        before, counts, x = columns.leaders()
        led = self.galley.spans["line"][before]
        pitch, dash = (columns.type.width(Style.TEXT, text) for text in (DASH, DASH.strip()))
        dashes, gaps = np.zeros(len(lines), np.int64), np.zeros(len(lines))
        dashes[led] = counts
        gaps[led] = columns.edge[led] + columns.right_start[led] - (x + (counts - 1) * pitch + dash)
        indents, insets, after = (
            np.round(np.maximum(points, 0) * STEPS / self.design.size).astype(np.int64)
            for points in (lines["indent"], lines["inset"], gaps)
        )
        return {"indents": indents, "insets": insets, "dashes": dashes, "gaps": after}
