"""Lines of type as arrays: the one form that the paginator, the PDF and the HTML all work from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from permuterm.entries.anchors import NONE
from permuterm.entries.row_arrays import concatenated, copied
from permuterm.model.arrays import Ints


class Fill(IntEnum):
    """What stands between the text of a line and its right edge."""

    SPACE = 0
    LEADER = 1
    RULE = 2
    """The line heads a letter group."""


LINE = np.dtype(
    [
        ("indent", "f4"),
        ("hang", "f4"),  # the indent of its turnovers
        ("inset", "f4"),  # from the right edge
        ("fill", "u1"),
        ("role", "u1"),  # of its paragraph
        ("continued", "?"),  # it only repeats a heading at the top of a column
        ("turns_over", "?"),  # its paragraph goes on in the next line
        ("mid_word", "?"),  # and does so with no space between, as after a hyphen
        ("depth", "u1"),  # how many headings it can stand under
        ("keep", "?"),  # with the next line
        ("opens", "?"),  # a main heading, or the letter above it: a volume may begin here
        ("label", "i4"),  # if it is a heading, the run to repeat over a column that opens under it
        ("guide", "i4"),  # if it is a main heading, the run that stands for it in guide words and ranges
        ("anchor", "i4"),
        ("group", "i4"),  # the run that names its letter group
    ]
)


class Piece(NamedTuple):
    """One span, for the few lines that are worked on one at a time."""

    style: int
    text: str
    link: int = NONE
    url: int = NONE
    right: bool = False


@dataclass(frozen=True)
class Galley:
    """Lines made of spans. A span shows a run: a text in one style, measured once however often it is used.

    Spans are in reading order. Those marked `right` come last in their line, and end at its right edge.
    """

    texts: list[str]
    styles: NDArray[np.uint8]
    widths: NDArray[np.float32]
    lines: NDArray[Any]
    spans: NDArray[Any]

    @classmethod
    def joined(cls, galleys: Sequence[Self]) -> Self:
        texts: list[str] = []
        lines, spans, line_count = [], [], 0
        for galley in galleys:
            lines.append(_renumbered(galley.lines, ("label", "guide", "group"), len(texts)))
            spans.append(_renumbered(galley.spans, ("run", "url"), len(texts)))
            spans[-1]["line"] += line_count
            texts += galley.texts
            line_count += len(galley.lines)
        styles, widths = (
            np.concatenate([g.styles for g in galleys]),
            np.concatenate([g.widths for g in galleys]),
        )
        return cls(texts, styles, widths, concatenated(lines), concatenated(spans))

    def cut(self, start: int, stop: int) -> Self:
        first, last = np.searchsorted(self.spans["line"], [start, stop])
        spans = copied(self.spans[first:last])
        spans["line"] -= start
        return replace(self, lines=self.lines[start:stop], spans=spans)

    def span_starts(self) -> Ints:
        """Where the spans of each line begin, and last, where they end."""
        return np.append(0, np.cumsum(np.bincount(self.spans["line"], minlength=len(self.lines))))

    def line_widths(self, right: bool) -> NDArray[Any]:
        """How wide the left or the right part of each line is."""
        widths = self.widths[self.spans["run"]] * (self.spans["right"] == right)
        return np.bincount(self.spans["line"], widths, minlength=len(self.lines))


def _renumbered(rows: NDArray[Any], fields: tuple[str, ...], by: int) -> NDArray[Any]:
    rows = copied(rows)
    for field in fields:
        rows[field] += by * (rows[field] != NONE)
    return rows
