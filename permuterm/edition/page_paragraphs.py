"""The paragraphs on a page of a proof: what each says, where it stands, and where its links lead."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from permuterm.edition.proof_pages import PageSection
from permuterm.entries.entry_model import Paragraph
from permuterm.model.arrays import before, latest
from permuterm.model.style_marks import unmarked
from permuterm.typeset.galley import Galley


class Box(NamedTuple):
    """In points, from the top left corner of the trimmed page."""

    x: float
    y: float
    width: float
    height: float


class PageParagraph(NamedTuple):
    text: str
    """All of it, even if it begins or ends on another page."""
    boxes: list[Box]
    """One for each column that has some of it."""
    is_heading: bool
    heading: str
    """The main heading that it is or stands under."""
    heading_anchor: int
    links: list[int]
    """The anchors that it leads to, and that of the entry that it belongs to."""


def page_paragraphs(page: PageSection) -> Iterator[PageParagraph]:
    """In reading order. A heading that is repeated over a column counts as one."""
    text, printed = _GalleyText(page.galley), page.columns.galley.lines
    # A repeated heading has no line in the galley, so it takes that of the first line under it.
    own = page.first_line + np.cumsum(~printed["continued"]) - ~printed["continued"]
    starts = np.where(printed["continued"], text.heading_lines[own], text.paragraph_lines[own])
    is_shown = ~printed["continued"] | (printed["role"] == Paragraph.HEADING)
    shown = np.flatnonzero(is_shown & (printed["role"] != Paragraph.GROUP_HEAD)).tolist()
    for start, lines in groupby(shown, starts.tolist().__getitem__):
        in_columns = groupby(lines, page.columns.edge.__getitem__)
        yield text.paragraph(start, [_box(page, list(own)) for _, own in in_columns])


def _box(page: PageSection, lines: list[int]) -> Box:
    columns, design = page.columns, page.columns.design
    top = design.top + columns.row[lines[0]] * design.leading
    box = columns.edge[lines[0]], top, page.section.grid.measure, len(lines) * design.leading
    return Box(*(round(float(length), 2) for length in box))


class _GalleyText:
    def __init__(self, galley: Galley) -> None:
        self._galley, self._span_starts, lines = galley, galley.span_starts(), galley.lines
        opens = ~before(lines["turns_over"])
        self.paragraph_lines = latest(opens)
        self.heading_lines = latest(opens & (lines["role"] == Paragraph.HEADING))
        self._anchored_lines = latest((lines["anchor"] >= 0) | (lines["role"] == Paragraph.HEADING))
        self._ends = np.flatnonzero(~lines["turns_over"])

    def paragraph(self, start: int, boxes: list[Box]) -> PageParagraph:
        lines, heading = self._galley.lines, int(self.heading_lines[start])
        stop = self._ends[np.searchsorted(self._ends, start)] + 1
        links = self._galley.spans["link"][self._span_starts[start] : self._span_starts[stop]].tolist()
        if lines["role"][start] in (Paragraph.ITEM, Paragraph.DETAIL):
            links.append(int(lines["anchor"][self._anchored_lines[start]]))
        return PageParagraph(
            " ".join("".join(map(self._line, range(start, stop))).split()),
            boxes,
            start == heading,
            unmarked(self._galley.texts[lines["label"][heading]]),
            int(lines["anchor"][heading]),
            [link for link in dict.fromkeys(links) if link >= 0],
        )

    def _line(self, line: int) -> str:
        spans = self._galley.spans[self._span_starts[line] : self._span_starts[line + 1]]
        sides = (spans["run"][spans["right"] == side].tolist() for side in (False, True))
        text = " ".join("".join(map(self._galley.texts.__getitem__, runs)) for runs in sides).rstrip()
        return text if self._galley.lines["mid_word"][line] else f"{text} "
