"""The headings and notes above each index of an edition that has no front matter, broken into lines."""

import math
from typing import Literal, NamedTuple

from permuterm.typeset.book import Opening, OpeningLine, PartName
from permuterm.typeset.design import Design
from permuterm.typeset.galley import Piece
from permuterm.typeset.line_breaking import LineBreaker
from permuterm.typeset.styles import Style, Type

Kind = Literal["heading", "headnote", "title", "note"]


class OpeningType(NamedTuple):
    style: Style
    scale: float
    rows: float
    """For each line."""
    after: float


OPENING_TYPE: dict[Kind, OpeningType] = {
    "heading": OpeningType(Style.TEXT, 1.9, 1.9, 0.7),
    "headnote": OpeningType(Style.TEXT, 1.0, 1.0, 1.0),
    "title": OpeningType(Style.HEADING, 1.3, 1.3, 0.3),
    "note": OpeningType(Style.ITALIC, 1.0, 1.0, 0.0),
}
_ABOVE_COLUMNS = 0.7  # rows


def opening_of(design: Design, name: PartName, heading: str = "", headnote: str = "") -> Opening:
    texts: dict[Kind, str] = {
        "heading": heading,
        "headnote": headnote,
        "title": name.title,
        "note": name.note,
    }
    lines, row = [], 0.0
    for kind, text in texts.items():
        style, scale, rows, after = OPENING_TYPE[kind]
        breaker = LineBreaker(Type(design, scale), design.text_width)
        for paragraph in filter(None, (" ".join(each.split()) for each in text.splitlines())):
            for line in breaker.lines([Piece(style, paragraph)], 0, 0):
                row += rows
                lines.append(OpeningLine(kind, line.pieces[0].text, round(row - 0.2 * rows, 2)))
        row += after * bool(text)
    return Opening(tuple(lines), math.ceil(row + _ABOVE_COLUMNS))
