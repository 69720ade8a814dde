"""Which file of the site holds which pages, and so the URL of every page, letter and anchor."""

from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import quote

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.arrays import Ints
from permuterm.model.part_table import REPORTS, Part
from permuterm.typeset.book import AnchorPositions, Book, Volume, VolumeSection, letter_id, letter_of
from permuterm.typeset.html.slots import NOTHING, glued, strings

FOLDER = "pages"
_LAST = 255  # of the sections of a volume
# About how many lines a file holds. The links under a source entry outweigh its own text.
_LINES, _SOURCE_LINES = 6000, 2400


class File(NamedTuple):
    name: str
    volume: Volume
    section: VolumeSection
    folios: range

    @property
    def stretch(self) -> VolumeSection:
        """`section`, under the name that templates from release 1.0.0 use."""
        return self.section


class SiteUrls:
    """The site's URLs, relative to FOLDER. A file is named for its part, its volume and its first folio."""

    def __init__(self, book: Book, positions: AnchorPositions) -> None:
        self.book, self.positions = book, positions
        self.files = [
            file for volume in book.volumes for section in volume.sections for file in _files(volume, section)
        ]
        self._names = strings([file.name for file in self.files])
        self._starts = np.array(
            [
                _place(
                    file.volume.number,
                    file.folios.start,
                    [each.part for each in file.volume.sections].index(file.section.part),
                )
                for file in self.files
            ]
        )

    def of_part(self, part: Part) -> list[File]:
        return [file for file in self.files if file.section.part == part]

    def file_numbers(self, volumes: Ints, folios: Ints, sections: Ints | int = _LAST) -> Ints:
        """Which of `files` holds each page; -1 for volume 0, which stands for "not printed"."""
        return (
            np.searchsorted(self._starts, _place(volumes.astype(np.int64), folios, sections), side="right")
            - 1
        )

    def anchors(self, anchors: Ints) -> pa.Array:
        """The URL of each anchor, or "" if the edition does not print it."""
        coded = pa.array(anchors).dictionary_encode()
        distinct = coded.dictionary.to_numpy()
        places = self.positions.find(distinct)
        numbers = self.file_numbers(places["volume"], places["folio"], places["section"])
        urls = glued(self._names.take(np.maximum(numbers, 0)), "#a", strings(distinct))
        return pc.if_else(numbers >= 0, urls, NOTHING).take(coded.indices)

    def anchor(self, anchor: int) -> str:
        return str(self.anchors(np.array([anchor]))[0].as_py())

    def page(self, volume: int, folio: int, part: Part | None = None) -> str:
        """Of two parts that share the page, it leads to `part`, or else to the later."""
        file = self._file(volume, folio, part)
        return file.name if file.section.part in REPORTS else f"{file.name}#page-{folio}"

    def letters(self, part: Part) -> dict[str, str]:
        """Where each letter begins. Countries go under their initials, as on the thumb tabs."""
        found: dict[str, str] = {}
        for volume in self.book.volumes:
            for section in (section for section in volume.sections if section.part == part):
                for group, folio in section.letters:
                    url = f"{self._file(volume.number, folio, part).name}#{quote(letter_id(group))}"
                    if not self.book.design.letter_heads:
                        url = self.page(volume.number, folio, part)
                    found.setdefault(letter_of(group, self.book.design.wording), url)
        return found

    def _file(self, volume: int, folio: int, part: Part | None) -> File:
        parts = [section.part for section in self.book.volumes[volume - 1].sections]
        section = parts.index(part) if part else _LAST
        return self.files[int(self.file_numbers(np.array([volume]), np.array([folio]), section)[0])]


def _files(volume: Volume, section: VolumeSection) -> Iterator[File]:
    folios = range(section.folio, section.folio + section.pages)
    if section.part in REPORTS:  # it flows as one web page
        yield File(f"{section.part}.html", volume, section, folios)
        return
    lines = _SOURCE_LINES if section.part == "source" else _LINES
    # An even number, so that each file opens on a right-hand page when it is printed on both sides.
    step = 2 * max(1, round(lines / (2 * section.grid.rows * section.grid.columns)))
    for n in range(0, len(folios), step):
        yield File(f"{section.part}-{volume.number}-{folios[n]}.html", volume, section, folios[n : n + step])


def _place(volume: int | Ints, folio: int | Ints, section: int | Ints) -> Ints:
    return np.asarray((volume * (1 << 32) + folio) * (_LAST + 1) + section)
