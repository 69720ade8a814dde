"""The pages of one index in a proof: where each lies, which has a heading, and the make-up of one."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from permuterm.edition.composed_parts import ComposedPart
from permuterm.model.arrays import Ints
from permuterm.model.part_table import PARTS, REPORTS, Part
from permuterm.model.style_marks import unmarked
from permuterm.typeset.book import Book, Volume, VolumeSection
from permuterm.typeset.galley import Galley
from permuterm.typeset.line_breaking import LineBreaker
from permuterm.typeset.pages import make_up
from permuterm.typeset.paginator import OPENS, flags
from permuterm.typeset.pdf.columns import Columns
from permuterm.typeset.styles import Type
from permuterm.workers.scratch import Scratch


class PagePlace(NamedTuple):
    volume: Volume
    folio: int
    first_line: int
    """Of the index, on this page."""


class FoundHeading(NamedTuple):
    text: str | None
    """None if there is no such heading. `pages` is then where it would stand."""
    pages: range


@dataclass(frozen=True)
class PageSection:
    """As much of one index as stands on a page. Two share a page where the second runs on."""

    section: VolumeSection
    columns: Columns
    galley: Galley
    """It has the whole of each paragraph and heading that the page has a part of."""
    first_line: int
    """The page's first, in `galley`."""


@dataclass(frozen=True)
class MadeUpPage:
    book: Book
    volume: Volume
    folio: int
    sections: list[PageSection]


@dataclass(frozen=True)
class IndexPages:
    """Pages are counted from 1 at the opening of the index, through all its volumes."""

    part: Part
    book: Book
    composed: list[ComposedPart]
    """Every part of `book`."""
    scratch: Scratch
    has_more: bool = False
    """Whether only the beginning of the index has been set."""

    @cached_property
    def places(self) -> list[PagePlace]:
        places = [
            PagePlace(volume, folio, line)
            for volume in self.book.volumes
            for section in volume.sections
            if section.part == self.part
            for folio, line in enumerate(section.starts[: -1 : section.grid.columns].tolist(), section.folio)
        ]
        return places[:-1] if self.has_more else places  # the last is not yet full

    @cached_property
    def headings(self) -> list[str]:
        return list(map(unmarked, self._composed(self.part).outline.headings.to_pylist()))

    def first_headings(self) -> list[str]:
        """The heading that each page opens with or under."""
        lines = [place.first_line for place in self.places]
        return [self.headings[n - 1] for n in np.searchsorted(self._heading_lines, lines, "right").tolist()]

    def find(self, text: str) -> FoundHeading | None:
        """The heading that reads or begins so, or else its place in the alphabet if the index is in one."""
        number = self._number_of(text)
        if number is not None:
            first, stop = self._heading_lines[number : number + 2]
            return FoundHeading(
                self.headings[number], range(self._page_of(first), self._page_of(stop - 1) + 1)
            )
        if not PARTS[self.part].guide_words:
            return None
        line = self._heading_lines[bisect_left(self._keys, self.book.design.wording.alphabet.key(text))]
        return FoundHeading(None, range(self._page_of(line - 1), self._page_of(line) + 1))

    def reaches(self, page: int, heading: str = "") -> bool:
        """Whether enough is set to show this page and this heading, and to turn over."""
        found = self.find(heading) if heading else FoundHeading(None, range(1, 2))
        return found is not None and max(page, found.pages[-1]) < len(self.places)

    def made_up(self, page: int) -> MadeUpPage:
        volume, folio, _ = self.places[page - 1]
        sections = [
            self._on_page(section, volume, folio)
            for section in volume.sections
            if section.part not in REPORTS and 0 <= folio - section.folio < section.pages
        ]
        return MadeUpPage(self.book, volume, folio, sections)

    def _on_page(self, section: VolumeSection, volume: Volume, folio: int) -> PageSection:
        design, grid, nth = self.book.design, section.grid, folio - section.folio
        starts = section.starts[nth * grid.columns : (nth + 1) * grid.columns + 1]
        galley, offset = self._composed(section.part).galleys.load(self.scratch, starts[0], starts[-1])
        grid = grid._replace(opening_rows=grid.rows) if nth else grid
        pages = make_up(galley, starts - offset, grid, LineBreaker(Type(design), grid.measure))
        columns = Columns(pages, design, np.array([design.left(folio % 2 == 1, volume.pages)]))
        return PageSection(section, columns, galley, int(starts[0] - offset))

    def _composed(self, part: Part) -> ComposedPart:
        return next(each for each in self.composed if each.part == part)

    @cached_property
    def _heading_lines(self) -> Ints:
        """The first line of each heading, and last, the number of lines."""
        skeleton = self._composed(self.part).outline.skeleton
        return np.append(np.flatnonzero(flags(skeleton, OPENS)), len(skeleton))

    @cached_property
    def _keys(self) -> list[str]:
        return list(map(self.book.design.wording.alphabet.key, self.headings))

    def _number_of(self, text: str) -> int | None:
        if text in self.headings:
            return self.headings.index(text)
        if (key := self.book.design.wording.alphabet.key(text)) in self._keys:
            return self._keys.index(key)
        return next((n for n, own in enumerate(self._keys) if key and own.startswith(key)), None)

    def _page_of(self, line: int) -> int:
        return max(1, bisect_left(self.places, line + 1, key=lambda place: place.first_line))
