"""Which file of the site holds which pages, and so the address of every page, letter and anchor."""

from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import quote

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.arrays import Ints
from permuterm.model.settings.edition import Part
from permuterm.typeset.book import REPORTS, Atlas, Book, Stretch, Volume, tab
from permuterm.typeset.html.slots import NOTHING, glued, strings

FOLDER = "pages"
# About how many lines a file holds. A source entry brings its links onward, which outweigh its own text.
_LINES, _SOURCE_LINES = 6000, 2400


class File(NamedTuple):
    name: str
    volume: Volume
    stretch: Stretch
    folios: range


class Addresses:
    """Addresses are relative to FOLDER. A file is named for its part, its volume and its first folio."""

    def __init__(self, book: Book, atlas: Atlas) -> None:
        self.book, self.atlas = book, atlas
        self.files = [
            file
            for volume in book.volumes
            for stretch in volume.stretches
            for file in _files(volume, stretch)
        ]
        self._names = strings([file.name for file in self.files])
        self._starts = np.array([_place(file.volume.number, file.folios.start) for file in self.files])

    def of_part(self, part: Part) -> list[File]:
        return [file for file in self.files if file.stretch.part == part]

    def file_numbers(self, volumes: Ints, folios: Ints) -> Ints:
        """Which of `files` holds each page; -1 for volume 0, which stands for "not printed"."""
        return np.searchsorted(self._starts, _place(volumes.astype(np.int64), folios), side="right") - 1

    def anchors(self, anchors: Ints) -> pa.Array:
        """The address of each anchor, or "" if the edition does not print it."""
        places = self.atlas.find(anchors)
        numbers = self.file_numbers(places["volume"], places["folio"])
        addresses = glued(self._names.take(np.maximum(numbers, 0)), "#a", strings(anchors))
        return pc.if_else(numbers >= 0, addresses, NOTHING)

    def anchor(self, anchor: int) -> str:
        return str(self.anchors(np.array([anchor]))[0].as_py())

    def page(self, volume: int, folio: int) -> str:
        file = self._file(volume, folio)
        return file.name if file.stretch.part in REPORTS else f"{file.name}#page-{folio}"

    def letters(self, part: Part) -> dict[str, str]:
        """Where each letter begins. Countries go under their initials, as on the thumb tabs."""
        found: dict[str, str] = {}
        for volume in self.book.volumes:
            for stretch in (stretch for stretch in volume.stretches if stretch.part == part):
                for group, folio in stretch.letters:
                    address = f"{self._file(volume.number, folio).name}#{quote(letter_id(group))}"
                    found.setdefault(letter_of(group), address)
        return found

    def _file(self, volume: int, folio: int) -> File:
        return self.files[int(self.file_numbers(np.array([volume]), np.array([folio]))[0])]


def letter_of(group: str) -> str:
    """What the letter navigation calls a letter group."""
    found = tab(group)
    return found[1] if found and found[1] != "+" else group


def letter_id(group: str) -> str:
    return "letter-" + "-".join(group.split())


def _files(volume: Volume, stretch: Stretch) -> Iterator[File]:
    folios = range(stretch.folio, stretch.folio + stretch.pages)
    if stretch.part in REPORTS:  # it flows as one web page
        yield File(f"{stretch.part}.html", volume, stretch, folios)
        return
    lines = _SOURCE_LINES if stretch.part == "source" else _LINES
    # An even number, so that each file opens on a right-hand page when it is printed on both sides.
    step = 2 * max(1, round(lines / (2 * stretch.grid.rows * stretch.grid.columns)))
    for n in range(0, len(folios), step):
        yield File(f"{stretch.part}-{volume.number}-{folios[n]}.html", volume, stretch, folios[n : n + step])


def _place(volume: int | Ints, folio: int | Ints) -> Ints:
    return np.asarray(volume * (1 << 32) + folio)
