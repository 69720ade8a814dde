"""The plan of a set of volumes: which lines fall on which pages. Every output is drawn from this."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple, Self

import numpy as np

from permuterm.model.arrays import Ints
from permuterm.model.part_table import Part
from permuterm.model.wording import Wording
from permuterm.typeset.design import MM, Design, Grid


class PartName(NamedTuple):
    title: str
    short: str
    note: str
    """A reminder under the title of how the entries read."""


def part_name(part: Part, wording: Wording) -> PartName:
    return PartName(*(wording(f"parts.{part}.{name}") for name in PartName._fields))


TABS = 28  # figures, A to Z, and all that follows Z


class OpeningLine(NamedTuple):
    """A line across the page, above the columns of an index."""

    kind: Literal["heading", "headnote", "title", "note"]
    text: str
    baseline: float
    """In rows, from the top of the opening."""


class Opening(NamedTuple):
    """What stands above the columns of an index in an edition without front matter."""

    lines: tuple[OpeningLine, ...]
    rows: int


@dataclass(frozen=True)
class VolumeSection:
    """As much of one part as falls in one volume."""

    part: Part
    grid: Grid
    starts: Ints
    """The line of the part that each column begins with, and last, the line after the end."""
    folio: int
    """The number printed on its first page. It may share that page with the section before."""
    first: str
    last: str
    whole: bool
    letters: list[tuple[str, int]]
    """Each letter group, with the folio where it begins or is taken up."""
    name: PartName
    wording: Wording
    opening: Opening | None = None
    """None for the usual title and rule."""
    top: int = 0
    """The rows of its first page that the section before has taken."""

    @property
    def pages(self) -> int:
        return (len(self.starts) - 1) // self.grid.columns

    @property
    def range(self) -> str:
        """ "Subject Index: ABDOMEN to GLUCOSE"."""
        if self.whole or not self.first:
            return self.name.short
        ends = self.wording("book.range", first=self.first, last=self.last) if self.last != self.first else ""
        return self.wording("book.part_range", part=self.name.short, range=ends or self.first)

    @property
    def note(self) -> str:
        """What stands under the title: how the entries read, or else which headings this volume has."""
        return self.name.note if self.whole else self.wording("book.range", first=self.first, last=self.last)


@dataclass(frozen=True)
class Volume:
    number: int
    front_pages: int
    sections: list[VolumeSection]
    multiple: int = 2
    """The pages in one of the printer's folded sheets."""

    @property
    def pages(self) -> int:
        last = self.sections[-1]
        filled = self.page_of(last.folio) + last.pages
        return filled + -filled % self.multiple

    @property
    def first_folio(self) -> int:
        return self.sections[0].folio

    def page_of(self, folio: int) -> int:
        """Which page of the file has a folio, counting from 0."""
        return self.front_pages + folio - self.first_folio

    @property
    def stretches(self) -> list[VolumeSection]:
        """`sections`, under the name that templates from release 1.0.0 use."""
        return self.sections

    def spine(self, leaf_mm: float) -> float:
        """Its width in points."""
        return self.pages / 2 * leaf_mm * MM


@dataclass(frozen=True)
class Book:
    title: str
    period: str
    """In words; empty if no item has a date."""
    design: Design
    volumes: list[Volume] = field(default_factory=list)
    heading: str = ""
    """Without front matter, what heads the first page: "Index to Volume 41"."""
    headnote: str = ""
    locator_note: str = ""
    """How to read a locator."""

    def running_head(self, section: VolumeSection, recto: bool, guides: tuple[str, str]) -> str:
        """The editor's running head, filled in."""
        named = {"title": self.title, "period": self.period, "heading": self.heading or self.title}
        return self.design.heads[recto].format(
            **named, part=section.name.title, first=guides[0], last=guides[1]
        )

    def file(self, volume: int) -> str:
        return f"volume-{volume:0{len(str(len(self.volumes)))}}.pdf"

    def cover_file(self, volume: int) -> str:
        return f"covers/{self.file(volume).replace('volume', 'cover')}"

    def caption(self, volume: int) -> str:
        """The edition and the volume in one line."""
        total = len(self.volumes)
        which = self.design.wording("book.volume_of", number=volume, total=total) if total > 1 else ""
        return " · ".join(filter(None, [self.title, self.period, which]))

    @property
    def pages(self) -> int:
        return sum(volume.pages for volume in self.volumes)


class AnchorPositions:
    """Where every anchor is printed."""

    PLACE = np.dtype([("volume", "i2"), ("folio", "i4"), ("section", "u1"), ("column", "u1"), ("row", "u2")])

    def __init__(self, places: np.ndarray) -> None:
        self._places = places  # by anchor; volume 0 where nothing printed has it

    @classmethod
    def load(cls, path: Path) -> Self:
        return cls(np.load(path, mmap_mode="r"))

    def save(self, path: Path) -> None:
        np.save(path, self._places)

    def find(self, anchors: Ints) -> np.ndarray:
        """The PLACE of each anchor. `section` counts within the volume, which is 0 if there is none."""
        found = np.zeros(len(anchors), self.PLACE)
        known = (anchors >= 0) & (anchors < len(self._places))
        found[known] = self._places[anchors[known]]
        return found


def even(pages: int) -> int:
    return pages + pages % 2


def tab(group: str, wording: Wording) -> tuple[int, str] | None:
    """The height, counted in tabs, and the mark of a letter group's thumb tab."""
    if not group:
        return None
    if group == "0–9":
        return 0, group
    if wording.alphabet.is_letter(group):  # Å shares the height of Z, and a Cyrillic letter has the last
        near = wording.alphabet.key(group)[:1] if group < "\u0370" else ""
        return (ord(near) - ord("a") + 1 if "a" <= near <= "z" else TABS - 1), group
    follows_z = group == "CJK" or group in wording.table("groups").values()
    if "A" <= group[0] <= "Z" and group.isupper() and not follows_z:  # a country
        return ord(group[0]) - ord("A") + 1, group[0]
    return TABS - 1, "+"


def roman(number: int) -> str:
    numerals = {"m": 1000, "cm": 900, "d": 500, "cd": 400, "c": 100, "xc": 90, "l": 50, "xl": 40}
    text = ""
    for numeral, value in (numerals | {"x": 10, "ix": 9, "v": 5, "iv": 4, "i": 1}).items():
        count, number = divmod(number, value)
        text += numeral * count
    return text


def letter_of(group: str, wording: Wording) -> str:
    """What the letter navigation calls a letter group."""
    found = tab(group, wording)
    return found[1] if found and found[1] != "+" else group


def letter_id(group: str) -> str:
    return "letter-" + "-".join(group.split())
