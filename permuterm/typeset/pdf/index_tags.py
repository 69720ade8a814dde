"""The tags of an index: its title, letters and main headings as headings, and its entries as paragraphs."""

import numpy as np
import pyarrow as pa

from permuterm.entries.anchors import NONE
from permuterm.entries.entry_model import Paragraph
from permuterm.model.arrays import Flags, after, before, firsts
from permuterm.typeset.galley import Galley
from permuterm.typeset.pdf.columns import Columns, Marking
from permuterm.typeset.pdf.structure import (
    BOOK_RANK,
    LETTER_RANK,
    MAIN_HEADING_RANK,
    PART_RANK,
    Element,
    Structure,
)
from permuterm.typeset.pdf.text_operators import TextWriter

_OPENING_RANKS = {"heading": BOOK_RANK, "title": PART_RANK}
_ARTIFACT = b"/Artifact BMC "


class IndexTags:
    """The elements of as much of an index as one volume has. Ask for them in the order of reading."""

    def __init__(self, structure: Structure, galley: Galley) -> None:
        self._structure, self._lines = structure, galley.lines
        self._part = self._group = structure.document.child(b"Sect")
        own = np.flatnonzero(~galley.lines["continued"])
        self._paragraphs = np.full(len(galley.lines), NONE)
        self._paragraphs[own] = np.cumsum(~before(galley.lines["turns_over"][own]))
        self._numbers, self._roles = self._paragraphs.tolist(), galley.lines["role"].tolist()
        self._latest = NONE, self._part

    def opening(self, kind: str) -> Element:
        """A title or a note above the columns. `kind` is that of an OpeningLine."""
        if kind in _OPENING_RANKS:
            return self._structure.heading(self._part, _OPENING_RANKS[kind])
        return self._part.child(b"P")

    def paragraph(self, line: int) -> Element | None:
        """The element that a line belongs to, or None if the line only repeats a heading."""
        number, role = self._numbers[line], self._roles[line]
        if number == NONE:
            return None
        if number != self._latest[0]:
            if role == Paragraph.GROUP_HEAD:
                self._group = self._part.child(b"Sect")
                element = self._structure.heading(self._group, LETTER_RANK)
            elif role == Paragraph.HEADING:
                element = self._structure.heading(self._group, MAIN_HEADING_RANK)
            else:
                element = self._group.child(b"P")
            self._latest = number, element
        return self._latest[1]

    def marking(
        self, columns: Columns, pages: list[bytes], links: dict[int, bytes], text: TextWriter
    ) -> Marking:
        """Tag the columns. `pages` has the reference to each page, and `links` the annotations, by span."""
        galley, leaders = columns.galley, columns.leaders()[0]
        spans, line = galley.spans, galley.spans["line"]
        linked, led = np.zeros(len(spans), bool), np.zeros(len(spans), bool)
        linked[list(links)], led[leaders] = True, True
        # A stretch of spans is marked as one: it has one page, paragraph and link, and no leader within it.
        elsewhere = firsts(self._paragraphs[line], spans["link"] * linked, spans["url"] * linked, linked)
        opens = elsewhere | firsts(columns.page[line]) | led
        starts = np.flatnonzero(opens)
        spaced = self._spaced(galley)
        marks = [self._structure.page_marks(page) for page in pages]
        runs, spaces = spans["run"].tolist(), spaced.tolist()

        openers, owner = [b""], self._part
        stretches = starts, np.append(starts[1:], len(spans)), line[starts], columns.page[line[starts]]
        for start, stop, at, page, new in zip(
            *(each.tolist() for each in (*stretches, elsewhere[starts])), strict=True
        ):
            if (paragraph := self.paragraph(at)) is None:
                openers.append(_ARTIFACT)
                continue
            if start not in links:
                owner = paragraph
            elif new:
                owner = paragraph.child(b"Link")
            openers.append(b"/%b<</MCID %d>>BDC " % (owner.tag, marks[page].add(owner)))
            if start in links:
                for span in range(start, stop):
                    owner.text += galley.texts[runs[span]] + " " * spaces[span]
                    self._structure.annotate(owner, pages[page], links[span])

        type_, styles = columns.type, galley.styles[spans["run"]]
        endings = [b"", b" EMC"]
        ending = np.append(opens[1:], True).astype(np.int64)
        for style in np.unique(styles[spaced]).tolist():
            space = text.shown(type_.fonts[style], type_.sizes[style], " ")
            ending[spaced & (styles == style)] += len(endings)
            endings += [space, space + b" EMC"]
        opener = np.insert(np.cumsum(opens) * opens, leaders, len(openers))
        return Marking(
            pa.array([*openers, _ARTIFACT], pa.binary()).take(opener),
            pa.array(endings, pa.binary()).take(np.insert(ending, leaders, 1)),
        )

    def _spaced(self, galley: Galley) -> Flags:
        """Which spans need a word space after them, since on the page only a gap or a turnover follows."""
        spans, lines = galley.spans, self._lines
        ends_line = np.append(firsts(spans["line"])[1:], True)
        turns = (lines["turns_over"] & ~lines["mid_word"])[spans["line"]]
        needed: Flags = np.where(ends_line, turns, after(spans["right"]) & ~spans["right"])
        runs, which = np.unique(spans["run"][needed], return_inverse=True)
        needed[needed] = np.array([not galley.texts[run].endswith(" ") for run in runs.tolist()], bool)[which]
        return needed
