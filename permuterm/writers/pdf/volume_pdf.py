"""One volume as a PDF, and its cover."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from permuterm.typeset.book import AnchorPositions, Book, Volume, VolumeSection, roman
from permuterm.typeset.design import Design
from permuterm.typeset.pages import Pages
from permuterm.typeset.pdf.columns import Columns
from permuterm.typeset.pdf.index_tags import IndexTags
from permuterm.typeset.pdf.links import Linker
from permuterm.typeset.pdf.page_furniture import PageFurniture
from permuterm.typeset.pdf.pdf_file import Bookmark, PdfFile
from permuterm.typeset.pdf.sheet_copier import SheetCopier
from permuterm.typeset.pdf.structure import BOOK_RANK, PART_RANK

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

    def __init__(
        self, book: Book, volume: Volume, positions: AnchorPositions, linked: bool, tagged: bool = False
    ) -> None:
        self.book, self.volume, self.design, self.linked = book, volume, book.design, linked
        self.file = _file(book.design, tagged)
        self.file.label_pages(volume.front_pages, volume.first_folio)
        self._furniture = PageFurniture(book, volume, self.file.text)
        self._linker = Linker(self.file, book, volume, positions)
        self._pages: list[_Page] = []
        """The latest, which is held back since the next index may run on in it."""
        self._runs_on = False

    def add_front(self, front: FrontMatter) -> None:
        if not front.starts:
            return
        sheets = SheetCopier(self.file, front.document, BOOK_RANK)
        for title, pages in front.sections(self.volume.number):
            self.file.bookmarks.append(Bookmark(title, self.file.page_count))
            for page in pages:
                folio = self.file.page_count + 1
                foot = self._furniture.text_page(roman(folio), folio % 2 == 1) if folio > _UNNUMBERED else b""
                links = self._linker.of_sheet(front.document.sheets[page].links)
                self.file.add_page(foot, *sheets.copy(page, self.file.page_count, links))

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
        links: list[list[bytes]] = [[]] * len(pages)
        opening = marking = None
        if structure := self.file.structure:
            tags = IndexTags(structure, pages.galley)
            references = [self.file.page_reference(self.volume.page_of(folio)) for folio in folios]
            opening = b"".join(
                structure.page_marks(references[0]).around(tags.opening(kind), operators)
                for kind, operators in self._furniture.opening(section)
            )
            by_span = self._linker.of_spans(columns) if self.linked else {}
            marking = tags.marking(columns, references, by_span, self.file.text)
        elif self.linked:
            links = self._linker.of_columns(columns)
        for n, content in enumerate(columns.content(self.file.text, marking)):
            furniture = self._furniture.index_page(
                section, folios[n], pages.guides[n], pages.groups[n], opening
            )
            self._add(_Page(furniture + content, [], links[n]))

    def add_report(self, section: VolumeSection, document: Document) -> None:
        sheets = SheetCopier(self.file, document, PART_RANK)
        for folio, page in enumerate(range(section.starts[0], section.starts[-1]), section.folio):
            self._add_sheet(sheets, page, folio, self._furniture.text_page(str(folio), folio % 2 == 1))

    def add_set_columns(self, section: VolumeSection, pages: Pages, chunks: Iterable[Document]) -> None:
        """The pages of an index as WeasyPrint has set them, a few to a document."""
        tags = IndexTags(self.file.structure, pages.galley) if self.file.structure else None
        done = 0
        for chunk in chunks:
            first_line = int(pages.starts[done * pages.grid.columns])
            sheets = SheetCopier(self.file, chunk, PART_RANK, tags, first_line)
            for page in range(len(chunk.sheets)):
                self._add_sheet(sheets, page, section.folio + done + page)
            done += len(chunk.sheets)

    def write(self, path: Path, date: datetime | None) -> None:
        self._blank_pages(self.volume.pages)
        with path.open("wb") as output:
            self.file.write(output, self.book.caption(self.volume.number), date)

    def _add_sheet(self, sheets: SheetCopier, page: int, folio: int, foot: bytes = b"") -> None:
        links = self._linker.of_sheet(sheets.document.sheets[page].links) if self.linked else {}
        self._add(_Page(foot, *sheets.copy(page, self.volume.page_of(folio), links)))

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
    path: Path, book: Book, volume: Volume, document: Document, date: datetime | None, tagged: bool
) -> None:
    """The template draws the cover with its bleed, as one page: back, spine and front."""
    design, page = book.design, volume.number - 1
    file = _file(design, tagged)
    sheets = SheetCopier(file, document, BOOK_RANK)
    file.width, file.height = (side - 2 * design.bleed for side in sheets.importer.size(page))
    file.add_page(b"", *sheets.copy(page, 0, {}), form_has_bleed=True)
    with path.open("wb") as output:
        file.write(output, f"{book.caption(volume.number)} · {design.wording('book.cover')}", date)


def _file(design: Design, tagged: bool) -> PdfFile:
    language = design.wording.language if tagged else None
    return PdfFile(design.width, design.height, design.profile, design.bleed, language)
