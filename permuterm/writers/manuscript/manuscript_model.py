"""The paragraphs and tables of a manuscript. Each piece of text names its style, and says no more."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from permuterm.entries.entry_model import Emphasis
from permuterm.model.part_table import Part
from permuterm.typeset.book import PartName

# Controls, private-use characters, surrogates, non-characters and line separators: XML or TeX refuses some.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\uf8ff\ufffe\uffff]")


class Run(NamedTuple):
    style: str
    """The name of a character style, or empty for none."""
    text: str
    emphasis: Emphasis = Emphasis.NONE


class StyledParagraph(NamedTuple):
    style: str
    runs: Sequence[Run]
    lead: Sequence[Run] = ()
    """What hangs to the left of the indent: an item's ordinal, or the words before a keyword."""
    right: Sequence[Run] = ()
    """What stands at the right edge."""
    guide: str = ""
    """Of a heading, what stands for it in guide words."""


class Cell(NamedTuple):
    style: str
    runs: Sequence[Run]


class Table(NamedTuple):
    head: list[list[Cell]]
    body: list[list[Cell]]
    widths: list[float]
    """Of each column, as a share of the text's width."""


Block = StyledParagraph | Table


class ManuscriptPart(NamedTuple):
    part: Part
    name: PartName
    columns: int
    new_page: bool
    """It begins a right-hand page, and does not run on."""
    guides: tuple[str, str]
    """Its first and last heading."""
    blocks: Iterable[Block]
    """They can be read only once."""


def printable(text: str) -> str:
    """`text`, with the code of each character that stands for no sign in its place, as the PDF has it."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else f"[U+{ord(found[0]):04X}]", text)
