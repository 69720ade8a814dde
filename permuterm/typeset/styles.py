"""The kinds of text on an index page, and the fonts that they are set in."""

from enum import IntEnum
from functools import cache, partial
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from permuterm.typeset.design import Design
from permuterm.typeset.fonts.shaping import Font


class Style(IntEnum):
    TEXT = 0
    TERM = 1
    """A co-term or a locator: plain, but kept on one line if it fits on any."""
    HEADING = 2
    SUBHEADING = 3
    ITALIC = 4
    LETTER = 5
    SECTION = 6
    TITLE = 7
    DOT = 8
    BOLD_ITALIC = 9
    SUB = 10
    SUP = 11
    BOLD_SUB = 12
    BOLD_SUP = 13


class Look(NamedTuple):
    weight: int
    italic: bool = False
    scale: float = 1.0
    rise: float = 0.0
    """Above the baseline, in ems of the text around it."""


LOOKS = {
    Style.TEXT: Look(400),
    Style.TERM: Look(400),
    Style.HEADING: Look(700),
    Style.SUBHEADING: Look(500),
    Style.ITALIC: Look(400, italic=True),
    Style.LETTER: Look(700, scale=2.0),
    Style.SECTION: Look(700, scale=1.25),
    Style.TITLE: Look(500, scale=3.0),
    Style.DOT: Look(700, scale=1.25),
    Style.BOLD_ITALIC: Look(700, italic=True),
    Style.SUB: Look(400, scale=0.75, rise=-0.15),
    Style.SUP: Look(400, scale=0.75, rise=0.3),
    Style.BOLD_SUB: Look(700, scale=0.75, rise=-0.15),
    Style.BOLD_SUP: Look(700, scale=0.75, rise=0.3),
}
_LOOKS_IN_ORDER = [LOOKS[style] for style in Style]


class Type:
    """The font and the size of each style, under one design."""

    def __init__(self, design: Design, scale: float = 1.0) -> None:
        self.em, self.wording = design.size * scale, design.wording
        self.letter_heads = design.letter_heads
        self.fonts = _fonts(design.typeface, design.fallback_fonts, design.folder)
        self.sizes = [self.em * look.scale for look in _LOOKS_IN_ORDER]

    def width(self, style: int, text: str) -> float:
        return self.fonts[style].width(text) * self.sizes[style] / 1000

    def widths(self, styles: NDArray[np.uint8], texts: list[str]) -> NDArray[np.float32]:
        widths = np.zeros(len(texts), np.float32)
        for style in np.flatnonzero(np.bincount(styles)).tolist():
            chosen = styles == style
            widths[chosen] = (
                self.fonts[style].widths(list(compress(texts, chosen.tolist()))) * self.sizes[style] / 1000
            )
        return widths

    def shortened(self, style: int, text: str, room: float) -> str:
        """`text`, ending in an ellipsis if it must. Only for repeats of what stands in full elsewhere."""
        if self.width(style, text) <= room:
            return text
        text = text[: int(10 * room / self.sizes[style])]
        while text and self.width(style, text + "…") > room:
            text = text[:-1]
        return text.rstrip() + "…"


@cache
def _fonts(typeface: str, fallbacks: tuple[str, ...], folder: Path) -> tuple[Font, ...]:
    """The font of each style. Styles of one weight and slant share theirs."""
    font = cache(partial(Font, typeface, fallbacks, folder))
    return tuple(font(look.weight, look.italic) for look in _LOOKS_IN_ORDER)
