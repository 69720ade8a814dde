"""Composition: giving entries their type styles and indents, and breaking them into the lines of a galley."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from permuterm.entries.anchors import NONE
from permuterm.entries.entry_model import PARAGRAPH, Entries, Paragraph, Role
from permuterm.entries.row_arrays import copied
from permuterm.model.arrays import Ints, before
from permuterm.typeset.galley import LINE, Fill, Galley, Piece
from permuterm.typeset.line_breaking import LineBreaker, turned_over
from permuterm.typeset.styles import LOOKS, Style

_HEAD_LINES = 3  # a group head, and a blank line above and below it

STYLES = {
    Role.TEXT: Style.TEXT,
    Role.LETTER: Style.LETTER,
    Role.GROUP_NAME: Style.SECTION,
    Role.HEADING: Style.HEADING,
    Role.SUBHEADING: Style.SUBHEADING,
    Role.TERM: Style.TERM,
    Role.LOCATOR: Style.TERM,
    Role.FIRST_MARK: Style.DOT,
    Role.SEE: Style.ITALIC,
    Role.TARGET: Style.TERM,
    Role.NOTE: Style.ITALIC,
    Role.NUMBER: Style.HEADING,
    Role.AUTHORS: Style.TEXT,
    Role.TITLE: Style.TEXT,
    Role.VENUE: Style.ITALIC,
    Role.DETAILS: Style.TEXT,
    Role.TYPE: Style.TERM,
    Role.ADDRESS: Style.TEXT,
    Role.IDENTIFIER: Style.TERM,
}


def _emphasized(style: Style) -> list[Style]:
    """The style under each emphasis."""
    if LOOKS[style].weight > 500:
        return [style, Style.BOLD_ITALIC, Style.BOLD_SUB, Style.BOLD_SUP]
    return [style, Style.TEXT if LOOKS[style].italic else Style.ITALIC, Style.SUB, Style.SUP]


_EMPHASIZED = np.array(list(map(_emphasized, Style)), np.uint8)


class Indent(NamedTuple):
    """Of a paragraph's first line, and of its turnovers, in ems."""

    first: float
    hang: float


class Composition:
    """Entries as one unbroken line to a paragraph. A part may change `lines` and `spans` before `galley`.

    With `leaders`, a leader runs to whatever stands at the right edge.
    """

    def __init__(
        self,
        entries: Entries,
        breaker: LineBreaker,
        indents: Mapping[Paragraph, Indent],
        styles: Mapping[Role, Style] = STYLES,
        leaders: bool = False,
    ) -> None:
        self.breaker, self.em, self.measure = breaker, breaker.type.em, breaker.measure
        self._texts = list(entries.texts)
        self._styles = np.array([0, *map(styles.__getitem__, Role)], np.uint8)[entries.roles]
        self._styles = _EMPHASIZED[self._styles, entries.emphases]
        self._opens_part = entries.opens_part
        self._widths = breaker.type.widths(self._styles, self._texts)
        self.spans = copied(entries.spans)
        self.lines = np.zeros(len(entries.paragraphs), LINE)
        for name in PARAGRAPH.names or ():
            self.lines[name] = entries.paragraphs[name]
        roles = np.flatnonzero(np.bincount(self.lines["role"])).tolist()
        for role in set(map(Paragraph, roles)) - {Paragraph.GROUP_HEAD}:
            chosen = self.lines["role"] == role
            self.lines["indent"][chosen], self.lines["hang"][chosen] = (
                ems * self.em for ems in indents[role]
            )
        if leaders:
            self.lines["fill"][self.spans["line"][self.spans["right"]]] = Fill.LEADER

    def add_runs(self, style: Style, texts: Iterable[str]) -> Ints:
        """Number some new runs of text."""
        return self.add_pieces([Piece(style, text) for text in texts])

    def add_pieces(self, pieces: list[Piece]) -> Ints:
        """The same, for texts in several styles."""
        new, styles = [piece.text for piece in pieces], np.array([piece.style for piece in pieces], np.uint8)
        self._texts += new
        self._styles = np.append(self._styles, styles)
        self._widths = np.append(self._widths, self.breaker.type.widths(styles, new))
        return np.arange(len(self._texts) - len(new), len(self._texts))

    def pieces(self, start: int, stop: int) -> list[Piece]:
        """The style and the text of some spans."""
        return [
            Piece(int(self._styles[run]), self._texts[run]) for run in self.spans["run"][start:stop].tolist()
        ]

    def widths(self, runs: Ints) -> NDArray[np.float32]:
        """The width of each run in points, and 0 for NONE."""
        widths: NDArray[np.float32] = self._widths[runs] * (runs != NONE)
        return widths

    def galley(self) -> Galley:
        """Put space around each group head, and turn over the lines that are too long."""
        lines, spans = self.lines, self.spans
        heights = np.where(lines["role"] == Paragraph.GROUP_HEAD, _HEAD_LINES, 1)
        if not self.breaker.type.letter_heads:
            letters = self._styles[spans["run"]] == Style.LETTER
            heights[spans["line"][letters]] = (spans["line"][letters] > 0) | (not self._opens_part)
            spans = spans.compress(~letters)
        lines, spans = _with_spaced_heads(lines, spans, heights)
        return turned_over(Galley(self._texts, self._styles, self._widths, lines, spans), self.breaker)


def _with_spaced_heads(
    lines: NDArray[Any], spans: NDArray[Any], heights: Ints
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Give each line its height, and each full group head its rule; and mark where a volume may open."""
    is_head, is_ruled = (lines["role"] == Paragraph.GROUP_HEAD) & (heights > 0), heights == _HEAD_LINES
    starts = np.cumsum(heights) - heights
    spaced, moved = np.repeat(lines, heights), starts + is_ruled
    spaced["fill"][moved[is_ruled]] = Fill.RULE
    # A blank line between letters may end a column, but must not open one.
    blanks = starts[is_head & ~is_ruled & (starts > 0)]
    spaced["keep"][blanks], spaced["keep"][blanks - 1] = False, True
    spaced["opens"][starts[is_head | ((lines["role"] == Paragraph.HEADING) & ~before(is_head))]] = True
    spans = copied(spans)
    spans["line"] = moved[spans["line"]]
    return spaced, spans
