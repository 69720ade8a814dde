"""The lines of a run of pages as markup.

The templates are filled once for each distinct span and each distinct shape of line. Array operations then
put the lines together, so an editor can change the markup and millions of lines still cost no Python each.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from markupsafe import Markup
from numpy.typing import NDArray

from permuterm.indexes.arrays import Flags, Ints, firsts
from permuterm.model.diagnostics import PermutermError
from permuterm.typeset.design import Design
from permuterm.typeset.galley import NONE, Target
from permuterm.typeset.html.addresses import letter_id
from permuterm.typeset.pages import CONTINUED, Pages
from permuterm.typeset.pdf.columns import DASH, Columns
from permuterm.typeset.pdf.links import doi_url
from permuterm.typeset.styles import Style
from permuterm.typeset.templating import render, template_folders

STEPS = 20  # to an em: lengths are rounded to these, so that each can be a class
_END, _LEFT, _RIGHT = "\0", "\1", "\2"
_MARKS = {"end": Markup(_END), "left": Markup(_LEFT), "right": Markup(_RIGHT)}
_FRAME = r"^(?P<opening>[^\x01\x02]*)\x01(?P<middle>[^\x01\x02]*)\x02?(?P<closing>[^\x01\x02]*)$"
_KINDS = ["line", "heading", "letter", "continued", "blank", "bare"]
_STYLES = [style.name.lower() for style in Style]
_NOTHING = pa.scalar("", pa.large_string())

Addresser = Callable[[Ints], list[str]]


class Shape(NamedTuple):
    """All that `site/lines.html` is told of a line. Lengths are in STEPS."""

    kind: str
    id: str
    indent: int
    has_right: bool
    inset: int
    dashes: int
    gap: int
    """Between the leader and the right part, so that dashes line up down a column."""


class Lines:
    """`address` gives the address of each anchor, or "" to leave it unlinked."""

    def __init__(self, pages: Pages, design: Design, address: Addresser, with_dois: bool = True) -> None:
        self.pages, self.design, self.galley = pages, design, pages.galley
        self._address, self._with_dois = address, with_dois
        self._columns = Columns(pages, design, np.zeros(len(pages)))
        self._span_starts = self.galley.span_starts()

    def columns(self, after: Mapping[int, str] | None = None) -> pa.Array:
        """The markup of each column. `after` has more of it to follow some of the lines."""
        spans, count = self.galley.spans, len(self.galley.lines)
        # Each line's spans fall in two lists, its left part and its right.
        bounds = np.append(0, np.cumsum(np.bincount(2 * spans["line"] + spans["right"], minlength=2 * count)))
        parts = pc.binary_join(pa.LargeListArray.from_arrays(bounds, self._spans()), _NOTHING)
        left, right = (parts.take(np.arange(side, 2 * count, 2)) for side in (0, 1))
        opening, middle, closing = self._frames()
        which = np.zeros(count, np.int64)
        which[list(after or {})] = np.arange(1, len(after or {}) + 1)
        more = _strings(["", *(after or {}).values()]).take(which)
        lines = pc.binary_join_element_wise(opening, left, middle, right, closing, more, _NOTHING)
        return pc.binary_join(pa.LargeListArray.from_arrays(self.pages.starts, lines), _NOTHING)

    def lengths(self, start: int, stop: int) -> dict[str, list[int]]:
        """The values that these lines use, for `site/lengths.css`."""
        return {name: np.unique(values[start:stop]).tolist() for name, values in self._lengths.items()}

    def item_ends(self) -> tuple[Ints, Ints]:
        """The number of each item whose source entry is on these pages, and the last line of that entry."""
        own = np.flatnonzero(~self._continued)
        lines = self.galley.lines[own]
        items, target = np.divmod(lines["anchor"], len(Target))
        see_also = self._saying(Style.ITALIC, "see also")[self._first_runs[own]]
        bounds = np.append(
            np.flatnonzero((lines["anchor"] >= 0) | (lines["depth"] == 0) | see_also), len(own)
        )
        entries = np.flatnonzero((lines["anchor"] >= 0) & (target == Target.ITEM))
        return items[entries], own[bounds[np.searchsorted(bounds, entries, side="right")] - 1]

    def _spans(self) -> pa.Array:
        spans, texts = self.galley.spans, self.galley.texts
        (runs, links, urls), which = _distinct(spans["run"], np.maximum(spans["link"], NONE), spans["url"])
        addresses = self._address(links)
        for n in np.flatnonzero((urls != NONE) & self._with_dois).tolist():
            addresses[n] = doi_url(texts[urls[n]])
        rows = zip(
            map(_STYLES.__getitem__, self.galley.styles[runs].tolist()),
            (texts[run].replace(_END, "\ufffd") for run in runs.tolist()),
            addresses,
            strict=True,
        )
        return _strings(filled("site/spans.html", self.design, "spans", list(rows))).take(which)

    def _frames(self) -> list[pa.Array]:
        """For each line, the markup before its left part, between its parts, and after its right part."""
        lines, kinds = self.galley.lines, self._kinds()
        has_right = np.bincount(self.galley.spans["line"], self.galley.spans["right"], len(lines)) > 0
        named = np.where(kinds == _KINDS.index("letter"), lines["group"], np.maximum(lines["anchor"], NONE))
        distinct, which = _distinct(kinds, named, has_right, *self._lengths.values())
        shapes = [
            Shape(_KINDS[kind], self._id(kind, name), indent, bool(right), *others)
            for kind, name, right, indent, *others in zip(*(c.tolist() for c in distinct), strict=True)
        ]
        frames = _strings(filled("site/lines.html", self.design, "lines", shapes))
        parts = pc.extract_regex(frames, _FRAME)
        if (
            parts.null_count
            or not pc.all(pc.match_substring(frames.filter(distinct[2]), _RIGHT), min_count=0).as_py()
        ):
            raise _mistake(
                "site/lines.html", self.design, "each line needs {{ left }} and then {{ right }}, once"
            )
        return [part.take(which) for part in parts.flatten()]

    def _id(self, kind: int, name: int) -> str:
        if name == NONE:
            return ""
        return letter_id(self.galley.texts[name]) if _KINDS[kind] == "letter" else f"a{name}"

    def _kinds(self) -> Ints:
        lines, blank = self.galley.lines, self._first_runs == NONE
        large = np.isin(self.galley.styles[self._first_runs], (Style.LETTER, Style.SECTION)) & ~blank
        kinds = {
            "blank": blank,
            "bare": np.append(self.galley.spans["right"], False)[self._span_starts[:-1]],
            "continued": self._continued,
            "letter": large & firsts(large),
            "heading": (lines["depth"] == 0) & (lines["label"] != NONE),
        }
        return np.select(list(kinds.values()), list(map(_KINDS.index, kinds)))

    @cached_property
    def _first_runs(self) -> Ints:
        runs = np.append(self.galley.spans["run"], NONE)[self._span_starts[:-1]]
        return np.where(np.diff(self._span_starts) > 0, runs, NONE)

    @cached_property
    def _continued(self) -> Flags:
        """The lines at the top of a column that only repeat its headings."""
        spans, starts = self.galley.spans, self.pages.starts
        ends = spans["line"][self._saying(Style.ITALIC, CONTINUED.strip())[spans["run"]]]
        last = np.full(len(starts) - 1, NONE)
        np.maximum.at(last, np.searchsorted(starts, ends, side="right") - 1, ends)
        return np.arange(starts[-1]) <= np.repeat(last, np.diff(starts))

    def _saying(self, style: Style, text: str) -> Flags:
        """Which runs have this style and text. The last stands for NONE."""
        found, runs = np.zeros(len(self.galley.texts) + 1, bool), np.flatnonzero(self.galley.styles == style)
        found[runs] = [self.galley.texts[run].strip() == text for run in runs.tolist()]
        return found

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
            np.round(points * STEPS / self.design.size).astype(np.int64)
            for points in (lines["indent"], lines["inset"], gaps)
        )
        return {"indents": indents, "insets": insets, "dashes": dashes, "gaps": after}


def filled(template: str, design: Design, name: str, rows: Sequence[object]) -> list[str]:
    """The markup of each row. The template writes them all in one loop, far quicker than a call for each."""
    pieces = render(template, design, **{name: rows}, **_MARKS).split(_END)[:-1]
    if len(pieces) != len(rows):
        raise _mistake(template, design, f"it must write {{{{ end }}}} once for each of `{name}`")
    return pieces


def _mistake(template: str, design: Design, cause: str) -> PermutermError:
    path = template_folders(design.folder)[0] / template
    return PermutermError(f"mistake in the template: {cause}", str(path))


def _strings(texts: Iterable[str]) -> pa.Array:
    return pa.array(texts, pa.large_string())


def _distinct(*columns: NDArray[Any]) -> tuple[list[NDArray[Any]], Ints]:
    """The distinct rows, as columns, and which of them each row is."""
    which = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        coded = pa.array(which << 32 | (column.astype(np.int64) - NONE)).dictionary_encode()
        which = coded.indices.to_numpy().astype(np.int64)
    rows = np.zeros(len(coded.dictionary), np.int64)
    rows[which] = np.arange(len(which))
    return [column[rows] for column in columns], which
