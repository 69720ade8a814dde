"""One volume as a PDF, and its cover."""

from __future__ import annotations

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from permuterm.typeset.book import AnchorPositions, Book, Volume, VolumeSection, roman
from permuterm.typeset.pages import Pages
from permuterm.typeset.pdf.columns import Columns
from permuterm.typeset.pdf.links import Linker
from permuterm.typeset.pdf.page_furniture import PageFurniture
from permuterm.typeset.pdf.pdf_file import Bookmark, PdfFile

if TYPE_CHECKING:
    from permuterm.typeset.document import Document
    from permuterm.typeset.front_matter import FrontMatter

_UNNUMBERED = 2  # the title page and its back


class _Page(NamedTuple):
    content: bytes
    forms: list[bytes]
    links: list[bytes]


class VolumePdf:
    """Add the front matter, then each section in order."""

    def __init__(self, book: Book, volume: Volume, positions: AnchorPositions, linked: bool) -> None:
        self.book, self.volume, self.design, self.linked = book, volume, book.design, linked
        self.file = PdfFile(book.design.width, book.design.height, book.design.profile, book.design.bleed)
        self.file.label_pages(volume.front_pages, volume.first_folio)
        self._furniture = PageFurniture(book, volume, self.file.text)
        self._linker = Linker(self.file, book, volume, positions)
        self._pages: list[_Page] = []
        """The latest, which is held back since the next index may run on in it."""
        self._runs_on = False

    def add_front(self, front: FrontMatter) -> None:
        if not front.starts:
            return
        importer = self.file.importer(front.document.pdf)
        for title, pages in front.sections(self.volume.number):
            self.file.bookmarks.append(Bookmark(title, self.file.page_count))
            for page in pages:
                folio = self.file.page_count + 1
                foot = self._furniture.text_page(roman(folio), folio % 2 == 1) if folio > _UNNUMBERED else b""
                self.file.add_page(
                    foot, [importer.form(page)], self._linker.of_sheet(front.document.sheets[page].links)
                )

    def begin(self, section: VolumeSection) -> None:
        page_of = self.volume.page_of
        self._runs_on = section.top > 0
        if not self._runs_on:
            self._blank_pages(page_of(section.folio))
        letters = [Bookmark(letter, page_of(folio)) for letter, folio in section.letters]
        self.file.bookmarks.append(Bookmark(section.name.title, page_of(section.folio), letters))

    def add_columns(self, section: VolumeSection, pages: Pages) -> None:
        folios = range(section.folio, section.folio + len(pages))
        lefts = np.array([self.design.left(folio % 2 == 1, self.volume.pages) for folio in folios])
        columns = Columns(pages, self.design, lefts)
        links = self._linker.of_columns(columns) if self.linked else [[]] * len(pages)
        for n, content in enumerate(columns.content(self.file.text)):
            furniture = self._furniture.index_page(section, folios[n], pages.guides[n], pages.groups[n])
            self._add(_Page(furniture + content, [], links[n]))

    def add_sheets(self, document: Document, pages: range, with_folios: bool) -> None:
        """Pages that were set from HTML."""
        importer = self.file.importer(document.pdf)
        for page in pages:
            folio = self.file.page_count + len(self._pages) - self.volume.page_of(0)
            foot = self._furniture.text_page(str(folio), folio % 2 == 1) if with_folios else b""
            links = self._linker.of_sheet(document.sheets[page].links) if self.linked else []
            self._add(_Page(foot, [importer.form(page)], links))

    def write(self, path: Path, date: datetime | None) -> None:
        self._blank_pages(self.volume.pages)
        with path.open("wb") as output:
            self.file.write(output, self.book.caption(self.volume.number), date)

    def _add(self, page: _Page) -> None:
        if self._runs_on:
            shared = self._pages.pop()
            page = _Page(shared.content + page.content, shared.forms + page.forms, shared.links + page.links)
        self._flush()
        self._pages, self._runs_on = [page], False

    def _flush(self) -> None:
        while self._pages:
            self.file.add_page(*self._pages.pop())

    def _blank_pages(self, until: int) -> None:
        self._flush()
        assert self.file.page_count <= until, "more pages than were planned"
        while self.file.page_count < until:
            self.file.add_page()


def write_cover(
    path: Path, book: Book, volume: Volume, document: Document, page: int, date: datetime | None
) -> None:
    """The template draws the cover with its bleed, as one page: back, spine and front."""
    design = book.design
    file = PdfFile(0, 0, design.profile, design.bleed)
    importer = file.importer(document.pdf)
    file.width, file.height = (side - 2 * design.bleed for side in importer.size(page))
    file.add_page(forms=[importer.form(page)], form_has_bleed=True)
    with path.open("wb") as output:
        file.write(output, f"{book.caption(volume.number)} · {design.wording('book.cover')}", date)
